import re

import networkx as nx
import pytest
from support import ROOT, demo, load_files

from heatkpi.engine.planning import planner
from heatkpi.publish.citations import cite_quantity, quantity_fingerprints
from heatkpi.publish.diagrams.dependencies import Branch, needs_of
from heatkpi.publish.site.addresses import calculator_page, method_page, quantity_page
from heatkpi.publish.site.build import site_files
from heatkpi.publish.site.likeness import like_named

DEVICES = {"con", "prn", "aux", "nul", "com1", "lpt9"}


def groups_of(registry, names):
    catalogue = registry._library.catalogue(names).used_by(names)
    return like_named(catalogue, registry.graph())


def test_addresses_stay_apart_where_letter_case_is_ignored_and_name_no_device():
    names = ["q", "Q", "qa", "qA", "Qa", "q_1", "CON", "con", "Nul", "com1", "index", "calculator"]
    methods = ["m", "M", "aux", "assets"]
    ids = [f"{m}.{name}{at}" for m in methods for name in names for at in ("", ".c", ".C")]
    pages = [*map(quantity_page, ids), *map(method_page, methods), *map(calculator_page, methods)]
    parts = {part.partition(".")[0].lower() for page in pages for part in page.split("/")}
    assert len({page.lower() for page in pages}) == len(pages)
    assert not parts & {*DEVICES, "assets"}


@pytest.mark.parametrize(
    ("title", "members", "strangers"),
    [
        (
            "SPF, SEER, SCOP, SEER2 and HSPF2",
            {"task48.SPF_el.C", "tdhp.SPF.unit", "trihp.SPF_heating", "ecodesign.SCOP"},
            {"trihp.COP", "task48.PER.sys"},
        ),
        ("Solar fraction", {"solarbin.F_sol", "tdhp.F_sol", "tsm.k", "tsm.k_wh"}, {"tsm.f_sol_wh"}),
        (
            "Fractional saving",
            {"task48.fsav.C", "solarbin.fsav_el", "tdhp.fsav_el", "trihp.fsav_PE", "tsm.fsav_wh"},
            {"task48.PER.C"},
        ),
    ],
)
def test_the_shipped_kpis_that_people_mix_up_are_grouped(registry, title, members, strangers):
    (group,) = (each for each in groups_of(registry, registry.methods) if each.title == title)
    ids = {member.id for member in group.members}
    assert members <= ids
    assert not strangers & ids


def test_a_users_kpis_are_grouped_by_name_or_title_but_not_by_one_letter_or_across_dimensions():
    registry = load_files(
        one="""
        method: one
        quantities:
          x: {unit: "-"}
          price: {unit: EUR/kWh}
          JAZ_wp: {expr: 2*x, unit: "-"}
          cover: {title: Degree of self-use, expr: 3*x, unit: "-"}
          r: {title: Rate, expr: 4*x, unit: "-"}
          own: {title: Own share of the load, expr: 5*x, unit: "-"}
          LCOH: {expr: price, unit: EUR/kWh}
        """,
        two="""
        method: two
        quantities:
          x: {unit: "-"}
          price: {unit: ct/kWh}
          JAZ: {expr: 2*x, unit: "-"}
          r: {title: Ratio, expr: 4*x, unit: "-"}
          s: {title: Own share in winter, expr: 5*x, unit: "-"}
          LCOH: {expr: price, unit: ct/kWh}
          LCOH_ratio: {expr: x, unit: "-"}
        """,
    )
    groups = groups_of(registry, ["one", "two"])
    assert [(group.title, [member.id for member in group.members]) for group in groups] == [
        ("JAZ_wp", ["one.JAZ_wp", "two.JAZ"]),
        ("Own share", ["one.own", "two.s"]),
        ("LCOH", ["one.LCOH", "two.LCOH"]),
    ]


def test_kpis_at_one_boundary_of_one_method_are_not_set_side_by_side():
    registry = demo('x: {unit: "-"}\nSPF_a: {expr: x, unit: "-"}\nSPF_b: {expr: x, unit: "-"}')
    assert groups_of(registry, ["demo"]) == []


def test_the_graph_opens_the_small_branches_and_counts_what_it_leaves_out():
    graph = nx.DiGraph([("large", "top"), ("small", "top"), ("a", "small"), ("deep", "a")])
    graph.add_edges_from((f"x{n}", "large") for n in range(30))
    assert needs_of(graph, "top") == (
        Branch("large", "top", hidden=30),
        Branch("small", "top", (Branch("a", "small", hidden=1),)),
    )


def test_the_manual_gives_the_right_addresses():
    manual = (ROOT / "docs/publishing/site.md").read_text("utf-8")
    rows = re.findall(r"^\| `(\w+\.[\w.]+)` \| `(.+\.html)` \|$", manual, re.MULTILINE)
    assert len(rows) == 3
    assert [(id, quantity_page(id)) for id, _ in rows] == rows


def pages_of(registry):
    files = site_files(registry._calculations, ["demo"])
    return {path: content.decode() for path, content in files.items()}


def test_a_symbol_never_links_to_the_page_of_another_boundary():
    pages = pages_of(
        load_files(
            demo="""
            method: demo
            boundaries: {sys: {title: System}, C: {title: Cooling}}
            quantities:
              Q_use: {unit: kWh, boundaries: [sys, C]}
              E_in: {unit: kWh, boundaries: [sys, C], expr: Q_use/3, description: A third of Q_use}
              E_cold: {unit: kWh, expr: 2*E_in.C}
            """
        )
    )
    method = pages["demo/index.html"]

    def links(page):
        found = re.findall(r'<a class="symbol" href="(?:\.\./demo/)?(.*?)" title="(.*?)"', page)
        return {(title, address) for address, title in found}

    assert {pair for pair in links(method) if pair[0].startswith("E_in")} == {
        ("E_in,b", "#demo.E_in.sys"),
        ("E_in,C", "E_in-1.C-1.html"),
    }
    assert links(pages["demo/E_in-1.C-1.html"]) == {
        ("Q_use,b", "index.html#demo.Q_use.sys"),
        ("Q_use,C", "Q_use-1.C-1.html"),
    }
    assert '<a href="../demo/E_in-1.C-1.html">C</a>' in method
    assert '<a href="../demo/E_in-1.sys.html">sys</a>' in method


@pytest.mark.parametrize("name", ["solarbin", "trihp", "tsm"])
def test_the_fingerprints_from_one_plan_are_those_of_each_quantitys_own_plan(registry, name):
    catalogue = registry._library.catalogue([name])
    quantities = catalogue.methods[name].quantities
    alone = {id: cite_quantity(catalogue, q)["fingerprint"] for id, q in quantities.items()}
    assert quantity_fingerprints(catalogue, list(quantities)) == alone


def test_a_quantity_beyond_the_planners_limit_cites_its_method(monkeypatch, empty_cache):
    registry = demo("a: {}\nb: {expr: 2*a}\nc: {expr: 2*b}")
    own = registry.evaluate("demo.b", {"a": 1}).fingerprint
    monkeypatch.setattr(planner.limits, "STEPS", 2)

    pages = pages_of(registry)

    assert re.search(rf"As demo\.b in .*fingerprint {own}", pages["demo/b.html"])
    assert re.search(rf"As demo in .*{registry.fingerprint('demo')}", pages["demo/c.html"])


def test_ten_times_the_formulas_take_ten_times_the_planning(monkeypatch, empty_cache):
    steps, plan = [], planner._Planner.plan

    def counted(self):
        steps.append(len((made := plan(self)).steps))
        return made

    def planned(count):
        steps.clear()
        lines = (f"q{n + 1}: {{expr: 2*q{n}}}" for n in range(count))
        pages_of(demo("\n".join(["q0: {}", *lines])))
        return sum(steps)

    monkeypatch.setattr(planner._Planner, "plan", counted)
    assert planned(60) <= 10 * planned(6)
