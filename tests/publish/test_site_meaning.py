"""What the site says of a KPI: its description, its boundary, its flows and its likes."""

import re
import sys
from html import unescape

import pytest
import yaml
from support import ROOT, load_files

import heatkpi
from heatkpi.language.algebra import to_sympy
from heatkpi.publish.documents import blocks
from heatkpi.publish.site.build import site_files
from heatkpi.publish.site.flows import with_flows
from heatkpi.publish.site.markup import Printer
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.plain import plain

PLANT = """
method: plant
results: [SPF.all, SPF.hp]
components: {grid: Grid, HP: Heat pump, BU: Backup heater, use: Radiators}
flows:
  - {from: grid, to: HP, quantity: E_hp}
  - {from: grid, to: BU, quantity: E_bu}
  - {from: HP, to: use, quantity: Q_hp}
  - {from: BU, to: use, quantity: Q_bu}
boundaries:
  hp: {title: Heat pump alone, inside: [HP]}
  all: {title: With the backup, contains: [hp], inside: [HP, BU]}
quantities:
  E_hp: {unit: kWh}
  E_bu: {unit: kWh}
  Q_hp: {unit: kWh}
  Q_bu: {unit: kWh}
  Q: {boundaries: [hp, all], expr: "flow(inside, use)", unit: kWh}
  E: {boundaries: [hp, all], expr: "flow(grid, inside)", unit: kWh}
  SPF:
    title: Seasonal performance factor
    description: "It is measured, e.g. by Eq. 7. It counts pumps.\\n\\nThe source has a misprint."
    boundaries: [hp, all]
    expr: Q/E
    number: 7
    differs_from: {lab.SCOP: SCOP is tested.}
  gain: {boundary: all, expr: Q.all - E.all, unit: kWh}
  saved: {boundary: all, expr: reference(E.all) - E.all, unit: kWh}
  rounded: {boundary: all, expr: Q_hp + Q_bu, unit: kWh, round_to: 10}
  given: {boundary: all, default: Q_hp + Q_bu, unit: kWh}
  kept: {boundary: all, expr: rounded/given}
variants: {reference: {set: {E.all: Q.all}}}
"""
LAB = "method: lab\nquantities: {x: {}, SCOP: {expr: 2*x, description: It is a rating.}}"


@pytest.fixture(scope="module")
def plant():
    return load_files(plant=PLANT, lab=LAB)


@pytest.fixture(scope="module")
def pages(plant):
    return {k: v.decode() for k, v in site_files(plant._calculations, ["plant", "lab"]).items()}


def text_of(html):
    return " ".join(unescape(re.sub("<[^>]*>", "", html)).split())


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("SPF.hp", "Q_hp/E_hp"),
        ("SPF.all", "(Q_hp + Q_bu)/(E_hp + E_bu)"),
        ("gain", "Q_hp + Q_bu − (E_hp + E_bu)"),
        # Under a variant, a rounding or a supplied value, the sum of flows would be wrong.
        ("saved", "E_all^ref − (E_hp + E_bu)"),
        ("kept", None),
        ("Q.all", None),
    ],
)
def test_flows_are_put_in_where_that_keeps_the_value(plant, name, formula):
    catalogue = plant._library.catalogue(["plant"])
    tree = with_flows(catalogue.methods["plant"], plant[f"plant.{name}"])
    assert (tree and plain(Notation(catalogue, "plant").formula(tree))) == formula


def test_the_shipped_formulas_with_flows_give_the_results_of_an_example(registry):
    method = registry._library.catalogue(["task48"]).methods["task48"]
    inputs = yaml.safe_load((ROOT / "examples/task48.yaml").read_text("utf-8"))
    for id in (f"task48.{name}.{at}" for name in ("SPF_el", "PER") for at in ("sys", "C", "SH")):
        formula = to_sympy(with_flows(method, registry[id]))
        results = registry.evaluate([id, *map(str, formula.free_symbols)], inputs)
        values = {symbol: results[str(symbol)] for symbol in formula.free_symbols}
        assert float(formula.subs(values)) == pytest.approx(results[id], rel=1e-12), id


def test_a_page_at_a_boundary_shows_that_boundary_alone(pages):
    page = pages["plant/SPF-7.hp.html"]
    assert re.findall(r'<svg [^>]*aria-label="(.*?)"', page) == ["hp holds HP."]
    assert "InsideHeat pump (HP)OutsideGrid (grid); Backup heater (BU)" in text_of(page)
    assert "With the flows put in" in page
    assert "<svg" not in pages["plant/E_hp-1.html"]


def test_the_home_page_has_a_kpis_first_sentence_and_the_comparison_its_first_paragraph(pages):
    home, comparison = text_of(pages["index.html"]), text_of(pages["compare.html"])
    assert "Seasonal performance factor: With the backupIt is measured, e.g. by Eq. 7. " in home
    assert "pumps" not in home
    assert comparison.count("It counts pumps.") == comparison.count("It is a rating.") == 1
    assert "misprint" not in comparison


def test_both_kpis_pages_say_once_how_they_differ(pages):
    for address in ("plant/SPF-7.hp.html", "plant/SPF-7.all.html", "lab/SCOP-f.html"):
        assert pages[address].count("SCOP is tested.") == 1, address


def test_the_sources_number_is_shown_and_linked_and_ours_are_marked(pages):
    numbers = re.findall(r'<span class="(?:given|counted)"[^>]*>(.*?)<', pages["plant/index.html"])
    assert [each for each in numbers if not each.startswith("(R")] == ["(7)"]
    assert "(R1)" in numbers
    assert ">(7)<" in pages["plant/SPF-7.all.html"]
    for address in ("plant/index.html", "plant/SPF-7.all.html", "compare.html"):
        (anchor,) = re.findall(r'href="[^"]*#([^"]*)">Eq\. 7<', pages[address])
        assert re.search(rf'id="{anchor}"[^\n]*>\(7\)<', pages["plant/index.html"]), address


def test_a_list_keeps_its_levels_and_labels():
    texts = (("one",), (blocks.Emphasis("<in>"),), ("two",))
    html = Printer().content([blocks.Items(texts, (0, 1, 0), ("a)", "", "b)"))])
    assert re.sub(r' class=".*?"|</?span.*?>', "", html) == (
        "<ul><li>a) one<ul><li><em>&lt;in&gt;</em></li></ul></li><li>b) two</li></ul>"
    )


def test_a_rule_stands_between_the_parts_of_a_table_that_is_set_abreast():
    head, row = (("bin",), ("T",)) * 2, (("1",), ("16",), ("2",), ("17",))
    html = Printer().content([blocks.Table(head, (row,), "lrlr")])
    assert re.findall(r'class="fold[^>]*>(.*?)<', html) == ["bin", "2"]


def test_a_missing_search_library_is_named(plant, monkeypatch):
    monkeypatch.setitem(sys.modules, "mkdocs", None)
    with pytest.raises(heatkpi.Error, match="mkdocs"):
        site_files(plant._calculations, ["lab"])


def test_the_home_page_skips_remarks_and_keeps_degrees_with_their_number():
    registry = load_files(
        m="""
        method: m
        results: [a, b]
        quantities:
          x: {}
          a: {expr: 2*x, description: Remark. The source has a misprint.}
          b: {expr: 3*x, description: It is the yield at 25 °C.}
        """
    )
    home = site_files(registry._calculations, ["m"])["index.html"].decode()
    assert "Remark" not in home
    assert "25\u00a0°C" in home
