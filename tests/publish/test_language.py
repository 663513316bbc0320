"""Functions, instances, bare numbers, conditions and recurrences, as people read them."""

import html
import json
import re
from pathlib import Path

import pytest
from serving import running
from support import demo, load_files

import heatkpi
from heatkpi.publish.citations import cite_quantity, quantity_fingerprints
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import all_anchors, every_block, plain_text
from heatkpi.publish.documents.method import method_document
from heatkpi.publish.site.build import site_files
from heatkpi.typeset.plain import plain

UNIT = """
method: unit
title: One heat pump
source: Its standard
quantities:
  zone: {title: Zone, choices: {north: "Cold <b>", south: Warm south}}
  P: {title: Design load, unit: kW}
  hours: {unit: h, by: zone, values: {north: 3000, south: 1000}}
  margin: {title: Margin, default: 1}
  Q: {title: Yearly heat, unit: kWh, expr: margin*P*hours}
  spare: {title: Spare figure, expr: 2*margin}
variants:
  reference: {title: Doubled, set: {margin: 2}}
"""
PLANT = """
method: plant
units: {CHF: currency, stere: 1500 kWh, tariff: 2 CHF/kg}
axes: {time: {title: Hours}}
functions:
  half: {title: Half of a value, of: [x], expr: x/2}
uses:
  lead: {title: First unit, method: unit, set: {zone: site}}
  lag: {method: unit, set: {zone: site, P: half(lead.P)}}
quantities:
  site: {title: Site, choices: {north: Helsinki, south: Athens}}
  Q: {title: Heat of the plant, unit: kWh, expr: lead.Q + lag.Q}
  T: {title: Outdoor temperature, unit: degC}
  eta: {title: Efficiency, unit: "%"}
  fit: {title: Fit, unit: kW, expr: half(T) + eta, numeric_in: {T: degF, eta: "%"}}
  wind: {title: Wind}
  frost: {title: Frost loss, expr: 2*wind, applies_when: site == "north"}
  worse: {expr: frost + 1}
  gain: {axes: time}
  E: {title: Content, axes: time, expr: old + gain}
  old: {axes: time, expr: "previous(E, 10)"}
"""
CASE = {"site": "south", "lead": {"P": 8}, "T": 10, "eta": "92 %"}


@pytest.fixture(scope="module")
def plant():
    return load_files(unit=UNIT, plant=PLANT)


@pytest.fixture(scope="module")
def document(plant):
    return method_document(plant._library.catalogue(["plant"]), "plant")


@pytest.fixture
def run(cli):
    Path("f").mkdir()
    Path("f/unit.yaml").write_text(UNIT, "utf-8")
    Path("f/plant.yaml").write_text(PLANT, "utf-8")
    return lambda line: cli(f"{line} --formulas f")


def lines_of(document):
    lines = []
    for block, _ in every_block(document.sections):
        if isinstance(block, blocks.Equation):
            lines.append(plain(block.math))
        elif isinstance(block, blocks.Paragraph | blocks.Note):
            lines.append(plain_text(block.text))
        elif isinstance(block, blocks.Table | blocks.Where):
            lines += ["|".join(map(plain_text, row)) for row in block.rows]
    return [line.replace("\u00a0", " ") for line in lines]


def text_of(markup):
    return re.sub(r"\s+", "", html.unescape(re.sub(r"<[^>]*>", "", markup)))


@pytest.mark.parametrize(
    "line",
    [
        "half(x) = x/2",
        "This is a numerical value equation. It takes T in °F and η in %, and gives fit in kW.",
        "T|Outdoor temperature, in °F",
        "It applies only if site = “north”.",
        "site|north|Helsinki",
        "CHF|a currency",
        "stere|1500 kWh",
        "tariff|2 CHF/kg",
        "lead|First unit|unit, One heat pump|zone^lead = site",
        "P^lag = half(P^lead)",
        "P|Design load (lead.P)|kW|",
        "margin|Margin (lead.margin, lag.margin)|–|1",
        "Q^lead|Yearly heat, of “lead”, in kWh",
        "old = E[time − 1; start 10]",
        "Some quantities need each other's earlier values. Calculate them one place at a time, "
        "in this order: old and E.",
    ],
)
def test_a_document_says_it_once(document, line):
    assert lines_of(document).count(line) == 1


def test_each_call_leads_to_its_function(document):
    assert lines_of(document).count("half|Half of a value (see 4.1)") == 2


def test_a_document_does_not_print_the_formulas_or_variants_of_instances(document):
    assert not [line for line in lines_of(document) if "hours" in line or "Spare" in line]
    assert not [anchor for anchor in all_anchors(document) if anchor.startswith("variant:")]


def test_the_site_has_no_pages_for_copies_and_no_broken_links(plant):
    files = {k: v.decode() for k, v in site_files(plant._calculations, ["plant"]).items()}
    assert not [name for name in files if "lead" in name]
    assert "plant.lead" not in files["symbols.html"] + files["compare.html"]
    assert "plant.lead.P" in files["search.html"]
    assert 'href="../unit/index.html"' in files["plant/index.html"]
    assert "one place earlier" in files["plant/old.html"]
    assert not [name for name in files if name.endswith(".html") and "Cold <b>" in files[name]]
    for name in (each for each in files if each.endswith(".html")):
        for target, anchor in re.findall(r'<a [^>]*href="\.\./([^"#]+)#?([^"]*)"', files[name]):
            assert "=" in anchor or not anchor or f'id="{anchor}"' in files[target]
            assert target in files


def test_the_fingerprints_of_a_cycle_are_those_of_its_results(plant):
    catalogue, ids = plant._library.catalogue(["plant"]), ["plant.E", "plant.old", "plant.fit"]
    alone = {id: cite_quantity(catalogue, plant[id])["fingerprint"] for id in ids}
    assert quantity_fingerprints(catalogue, ids) == alone


def test_a_report_puts_in_bare_numbers_and_leaves_out_what_does_not_apply(plant, tmp_path):
    targets = ["plant.fit", "plant.frost", "plant.Q"]
    plant.report(plant.evaluate(targets, CASE), tmp_path / "report.html")
    text = text_of((tmp_path / "report.html").read_text("utf-8").partition("<body")[2])
    assert "half(50)+92" in text
    assert "=117kW" in text
    assert "Halfofavalue" in text
    assert "south:Athens" in text
    assert "Frost" not in text


def test_a_whole_method_gives_its_own_results_that_apply(plant):
    assert list(plant.evaluate("plant", CASE)) == ["plant.Q", "plant.fit"]
    assert not plant.evaluate("plant", {"site": "south", "T": 10, "eta": 1}).warnings
    north = plant.evaluate("plant", CASE | {"site": "north", "wind": 3})
    assert (north["plant.frost"], north["plant.worse"]) == (6, 7)


def test_a_table_keeps_a_result_that_applies_to_a_later_row(run):
    Path("rows.csv").write_text("site,wind,lead.P\nsouth,1,8\nnorth,3,8\n")
    rows = json.loads(run("eval plant --input rows.csv --format json").out)["results"]
    assert rows["plant.frost"]["value"] == [None, 6]
    assert rows["plant.Q"]["value"] == [12000, 36000]


def test_a_header_that_fits_two_instances_is_refused(run):
    Path("rows.csv").write_text("site,P,margin\nsouth,8,2\n")
    assert "plant.lead.margin or plant.lag.margin" in run("eval plant.Q --input rows.csv").err


@pytest.mark.parametrize("text", ["lead: {P: 8000 W}", "plant.lead:\\n  P: 8", "lead.P: 8"])
def test_an_input_file_may_nest_the_inputs_of_an_instance(run, text):
    Path("case.yaml").write_text("site: south\n" + text.replace("\\n", "\n"))
    assert "12000 kWh" in run("eval plant.Q --input case.yaml").out


def test_a_nested_input_has_its_own_line_and_is_given_once(run, plant):
    Path("case.yaml").write_text("lead:\n  P: 8\n  margn: 1\n")
    assert "case.yaml:3" in run("eval plant.Q --input case.yaml").err
    with pytest.raises(heatkpi.InputError, match=r"lead\.P is supplied twice"):
        plant.evaluate("plant.Q", CASE | {"lead.P": 1})


def test_list_and_show_tell_of_instances_without_their_formulas(run):
    listed = run("list plant").out
    assert "plant.lead.P " in listed
    assert "plant.lead.Q" not in listed
    shown = json.loads(run("show plant --format json").out)
    assert shown["instances"][1]["set"]["plant.lag.P"] == "half(lead.P)"
    assert (shown["units"]["stere"], shown["variants"]) == ("1500 kWh", [])
    assert "north: Helsinki" in run("show plant.site").out
    assert "T in degF" in run("show plant.fit").out
    assert "Its standard" in run("show plant.lead.Q --cite").out


def test_a_table_of_formulas_is_a_result_and_a_table_of_values_is_not():
    registry = demo("""
        mode: {choices: [a, b]}
        x: {}
        factor: {by: mode, values: {a: 1, b: 2}}
        rating: {by: mode, values: {a: 3, b: factor*x}}
    """)
    assert list(registry.evaluate("demo", {"mode": "b", "x": 2})) == ["demo.rating"]


def test_the_server_takes_nested_inputs_and_tells_the_titles_of_choices(run):
    cases = [{"lead": {"P": 8}}, {"lead": {"P": {"value": 4000, "unit": "W"}}}]
    body = {"targets": "plant.Q", "inputs": {"site": "south"}, "cases": cases}
    with running("--formulas", Path("f").resolve()) as server, server.client() as client:
        answer = client.post("/api/v1/evaluate", json=body).json()
        site = client.get("/api/v1/quantities/plant.site").json()
    assert answer["results"]["plant.Q"]["value"] == [12000, 6000]
    assert site["schema"]["x-titles"] == {"north": "Helsinki", "south": "Athens"}
