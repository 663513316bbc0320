"""The search, with what readers type."""

import re

import pytest
from support import ROOT, load_files

from heatkpi.locales import localized
from heatkpi.publish.site.addresses import quantity_page

# Each query with the pages that may come first. An id stands for its page.
QUERIES = {
    "primary energy ratio for cooling": "task48.PER.C",
    "Task 48 SPF": "task48.SPF_el.sys",
    "tsm equation 12": "tsm.f_curve_wh",
    "Eq. (4) tsm": "tsm.eta_sol",
    "errata tsm": "tsm/index.html#errata",
    "claims of task48": "task48/index.html#claims",
    "task48.PER.C": "task48.PER.C",
    "η_sol": "tsm.eta_sol",
    "eta sol": "tsm.eta_sol",
    "SCOP": "ecodesign.SCOP",
    "seasonal COP": "ecodesign.SCOP",
    "how is the SCOP calculated": "ecodesign.SCOP",
    "spf cooling trihp": "trihp.SPF_cooling",
    "INTERNAL rates": "trihp.IRR",
    "solar fractions water": "tsm.k_wh",
    "seasonal coeficient of perfomance": "ecodesign.SCOP",
    "integrated part val": "ahri550590.IPLV",
    "Jahresarbeitszahl": "trihp.SPF_heating task48.SPF_el.sys",
    "payback": "trihp.PB trihp.PB_simple",
    "yearly electricit bought from the grid": "trihp.El_grid",
    "ISO 9806": "iso9806/index.html",
    "ecodesign calculator": "ecodesign/calculator.html",
}
OWN = """
method: m
title: Heat pumps
quantities:
  Q: {title: Heat delivered, unit: kWh}
  W: {title: Electricity used, unit: kWh, ref: eq. 4.2-2}
  d: {title: The del operator}
  r:
    title: {en: Performance factor, de: Arbeitszahl}
    also_called: [annual COP]
    expr: Q/W
    number: "4.2-2"
  s: {title: Saving, expr: 1 - 1/r, number: "4.2-20"}
claims: {sign: {title: A saving stays below the whole, statement: s < 1, when: r > 0}}
"""


@pytest.fixture(scope="module")
def own_search(publish):
    return publish(load_files(m=OWN), ["m"]) / "search.html"


def found(page, query):
    page.fill(".search input", query)
    return page.locator(".hits a").evaluate_all("all => all.map((a) => a.getAttribute('href'))")


def test_a_readers_query_finds_the_right_page_first(visit):
    page, wrong = visit("search.html"), {}
    for query, right in QUERIES.items():
        first = found(page, query)[:1]
        if not {each if "/" in each else quantity_page(each) for each in right.split()} & {*first}:
            wrong[query] = first
    assert wrong == {}


def test_the_manuals_queries_are_among_those_tried():
    manual = (ROOT / "docs/publishing/site.md").read_text("utf-8")
    table = manual.partition("| to find |")[2].partition("\n\n")[0]
    typed = {
        query
        for row in table.splitlines()
        for query in re.findall("`(.*?)`", row.rpartition(" | ")[2])
    }
    assert typed - set(QUERIES) == {"difference between SCOP and SPF"}


def test_a_query_with_several_answers_finds_them_all_before_the_rest(visit, axe, registry):
    page = visit("search.html")
    twelves = {
        quantity_page(id)
        for id in registry
        if registry[id].role == "formula" and registry[id].definition.number == "12"
    }
    assert quantity_page("tsm.f_curve_wh") in twelves
    for query in ("equation 12", "eq. 12", "Eq12", "formula (12)"):
        assert set(found(page, query)[: len(twelves)]) == twelves, query
    assert "tsm/index.html#errata" in found(page, "errata")[: len(registry.methods)]
    assert "tsm/index.html#erratum:tsm.vertex" in found(page, "tsm erratum")
    assert {*map(quantity_page, ["task48.fsav.sys", "tsm.fsav_wh"])} <= {*found(page, "savings")}
    for query in ("SPF", "COP", "difference between SCOP and SPF"):
        assert found(page, query)[0].startswith("compare.html#"), query
    assert axe(page) == []


def test_a_users_method_is_found_by_numbers_claims_and_other_names(visit, own_search):
    page = visit(own_search)
    assert found(page, "equation 4.2-2")[0] == found(page, "4.2-2")[0] == "m/r.html"
    assert "m/s.html" not in found(page, "equation 4.2-2")
    assert found(page, "annual cop")[0] == found(page, "Arbeitszahl")[0] == "m/r.html"
    assert found(page, "savings below whole")[0] == "m/index.html#claim:m.sign"
    assert found(page, "delivering zebra")[0] == quantity_page("m.Q")
    assert "None has all of these words." in page.inner_text("#count")


def test_a_half_typed_word_is_completed_even_if_an_entry_has_it_whole(visit, own_search):
    page = visit(own_search)
    assert found(page, "del")[:2] == ["m/d.html", quantity_page("m.Q")]
    assert found(page, "electricit")[0] == quantity_page("m.W")


def test_a_strange_query_stays_text(visit, own_search):
    page = visit(own_search)
    for query in ("<img src=z> & # $ \\", "*", "zebra:^~2 +", "{most}zebra zebra2", "__proto__"):
        found(page, query)
        assert f"“{query}”" in page.inner_text("#count")


def test_a_german_site_stems_german_words(visit, publish):
    registry = load_files(m="method: m\nquantities: {n: {title: Zahl der Häuser}, x: {}}")
    with localized("de"):
        folder = publish(registry, ["m"])
    assert found(visit(folder / "search.html"), "Haus")[0] == "m/n.html"


def test_going_back_shows_the_results_again(visit, own_search):
    page = visit(own_search)
    found(page, "saving")
    page.click(".hits a")
    page.wait_for_url("**/m/s.html")
    page.go_back()
    assert page.inner_text(".hits small").startswith("m.s ")
