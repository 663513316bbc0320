"""Recurrences, instances, own units and their like in the workbook, SQL, JSON and test vectors."""

import importlib
import json
import re
from graphlib import TopologicalSorter

import jsonschema
import numpy as np
import openpyxl
import pytest
from export.oracle import disagreements, expectations, selection
from export.plan_reading import plan_from_data
from export.test_json import closed
from openpyxl.formula import Tokenizer
from support import demo, load_files

import heatkpi
from heatkpi.export.formats import export
from heatkpi.export.json.command import document
from heatkpi.export.json.schema import export_schema_text
from heatkpi.export.sql.query import query_of

AXES = "axes: {time: {}, layer: {length: 3}}"
INPUTS = """
    Q: {axes: time}
    x: {axes: time}
    size: {range: {min: 0}, default: 9}
    start: {default: 1}
"""
STORE = """
    E: {axes: time, expr: "Min(size, Max(0, previous(E, start) + Q))"}
    total: {expr: sum(E)}
"""
SHIFTS = """
    rise: {axes: time, expr: "Q - previous(Q, start)"}
    older: {axes: time, expr: "previous(previous(2*Q, 0), size)"}
    was_high: {axes: time, expr: "previous(Q > 2, False)"}
    level: {axes: time, expr: "previous(size, 0, time)"}
    T_0: {axes: layer, value: [60, 40, 20]}
    earlier: {axes: [time, layer], expr: "previous(Q*T_0, T_0, time)"}
    above: {axes: [time, layer], expr: "previous(earlier, Q, layer)"}
"""
CYCLES = """
    fibonacci: {axes: time, expr: "previous(fibonacci, 1) + previous(previous(fibonacci, 1), 0)"}
    alone: {axes: time, expr: "previous(2*alone + Q, 0)"}
    on: {axes: time, expr: "Q > 5 or (previous(on, False) and Q > -10)"}
    mode:
      axes: time
      choices: [idle, heat]
      expr: 'Piecewise(("heat", Q > 5), (previous(mode, "idle"), True))'
    old: {axes: [layer, time], expr: "previous(T, T_0, time)"}
    T:
      axes: [layer, time]
      expr: old + 0.3*(previous(old, Q, layer) - old) - 0.01*sum(old, layer)
    curve:
      axes: time
      expr: Q + interp(previous(curve, 0), 10*position(layer), T_0, ends="extend")/9
    limited: {axes: time, expr: "Min(previous(limited, 0), 5) + Q", applies_when: Q > -10}
"""
ROOTS = """
    side: {axes: time, expr: "root(x^2 - size*Q, x, 0, Abs(Q) + 9)"}
    T: {axes: time, expr: "root(x - previous(T, 2) - Q + x^2/10, x, 0, 50)"}
    needed: {expr: "root(total - 9, size, 0, 10)"}
"""
Q = [3.0, -1.0, 8.0, -20.0, 4.0, 2.5]
CASES = [{"Q": Q}, {"Q": Q[::-1], "size": 4, "start": 3}, {"Q": [1, 6, None, 2, 3, 4]}]

PUMP = """
method: pump
units: {stere: 1500 kWh}
quantities:
  climate: {choices: {average: Strasbourg, colder: Helsinki}}
  lift: {unit: K, range: {min: 0}}
  wood: {unit: stere, range: {min: 0}, default: 2}
  COP: {expr: 6.81 - 0.121*lift, numeric_in: {lift: delta_degF}}
  bonus: {by: climate, values: {average: 1, colder: 1.1}}
  W: {unit: kWh, expr: bonus*wood/COP}
examples:
  usual: {inputs: {lift: 20, climate: average}, expect: {COP: 2.454}}
"""
PLANT = """
method: demo
units: {CHF: currency}
functions:
  line: {title: A straight line, of: [x, slope], expr: 1 + slope*x}
uses:
  lead: {method: pump, title: For the radiators, set: {climate: site}}
  lag: {method: pump, set: {climate: site, lift: "lead.lift - 9[delta_degF]"}}
quantities:
  site: {choices: {average: Strasbourg, colder: "=Helsinki"}}
  price: {unit: CHF/kWh, default: 0.3}
  cost: {unit: CHF, expr: "price*(lead.W + lag.W)*line(lead.COP, 0.01)"}
  gain: {expr: lag.COP/lead.COP, applies_when: site == "colder"}
  least: {expr: "Min(gain, 9)"}
"""


def series_job(formulas, cases=CASES, places=None):
    places = places or len(cases[0]["Q"])
    own = selection(demo(INPUTS + formulas, AXES), "demo", lengths={"time": places})
    return own, [{f"demo.{name}": v for name, v in case.items()} for case in cases]


@pytest.fixture(scope="module")
def plant():
    return load_files(pump=PUMP, demo=PLANT)


def plant_job(plant):
    cases = [{"demo.site": site, "demo.lead.lift": 20} for site in ("colder", "average", None)]
    return selection(plant, "demo"), cases


def assert_agreement(to, jobs, folder):
    found = importlib.import_module(f"export.runners.{to}").run(jobs, folder)
    for (own, cases), answers in zip(jobs, found, strict=True):
        assert not list(disagreements(own, cases, expectations(own, cases), answers))
    return found


def workbook(own, folder, **options):
    export(own, "xlsx", folder / "book.xlsx")
    return openpyxl.load_workbook(folder / "book.xlsx", **options)


def rows(sheet):
    heads, *others = sheet.values
    return {row[0]: dict(zip(heads, row, strict=True)) for row in others}


def test_libreoffice_computes_what_the_evaluator_does(plant, tmp_path):
    jobs = [
        series_job(STORE + SHIFTS + CYCLES),
        series_job(STORE + SHIFTS + CYCLES, [{"Q": [7.0]}]),
        series_job(STORE + ROOTS, [{"Q": [3.0, 8.0]}, {"Q": [8.0, -1.0]}]),
        plant_job(plant),
    ]
    colder, average, blank = assert_agreement("xlsx", jobs, tmp_path)[-1]
    assert colder["demo.gain"] == colder["demo.least"] == pytest.approx(3.543 / 2.454)
    assert [(case["demo.gain"], case["demo.least"]) for case in (average, blank)] == [
        ("does not apply", None),
        (None, None),
    ]


@pytest.mark.parametrize("database", ["duckdb", "postgresql"])
def test_a_query_computes_what_the_evaluator_does(database, plant, tmp_path):
    assert_agreement(database, [series_job(SHIFTS), plant_job(plant)], tmp_path)


def test_previous_is_the_row_above(tmp_path):
    sheet = workbook(series_job(STORE + SHIFTS)[0], tmp_path)["Results time"]
    columns = {cells[0].value: cells for cells in sheet.columns}
    E, Q, before = (columns[head] for head in ("demo.E", "checked demo.Q", "previous(demo.E)"))
    (formula,) = {cell.value for cell in E[5:]}
    assert formula.startswith("=MIN(size,MAX(0,")
    assert formula.endswith("E_before+_Q)))")
    assert [cell.value for cell in before[5:]] == ["=start", *(f"={c.coordinate}" for c in E[5:-1])]
    assert columns["demo.rise"][6].value == f"=(_Q-{Q[5].coordinate})"


def test_no_cell_reads_a_range_that_depends_on_it(tmp_path):
    """LibreOffice forgives such a range inside INDEX or an untaken branch. Excel may not."""
    book = workbook(series_job(STORE + SHIFTS + CYCLES)[0], tmp_path)
    names = {name: each.attr_text for name, each in book.defined_names.items()}

    def read_by(cell):
        for token in Tokenizer(cell.value).items if cell.data_type == "f" else ():
            if token.subtype == "RANGE" and "10485" not in token.value:
                own = re.sub(r"(\$[A-Z]+)1$", rf"\g<1>{cell.row}", names.get(token.value, ""))
                name, _, area = (own or token.value).rpartition("!")
                cells = (book[name.strip("'")] if name else cell.parent)[area.replace("$", "")]
                yield from np.ravel(np.array(cells, dtype=object))

    cells = [cell for sheet in book for row in sheet.rows for cell in row]
    reads = {cell: list(read_by(cell)) for cell in cells}
    assert sum(map(len, reads.values())) > 1000
    TopologicalSorter(reads).prepare()


def test_a_long_root_for_each_place_is_refused_alone(tmp_path):
    formulas = STORE + ROOTS.replace("total - 9", "size^2 - start")
    own, _ = series_job(formulas, places=101)
    facts = export(own, "xlsx", tmp_path / "book.xlsx").facts
    assert list(facts["left_out"]) == ["demo.side", "demo.T"]
    assert "demo.needed" in facts["results"]


def test_a_query_leaves_out_just_the_results_behind_a_cycle():
    own, _ = series_job(STORE + SHIFTS)
    query = query_of(own)
    assert list(query.fitted.left_out) == ["demo.E", "demo.total"]
    assert "demo.rise" in query.results
    registry, lengths = demo(INPUTS + STORE, AXES), {"time": 3}
    message = r"(?s)demo.total needs previous\(\) in a cycle for demo.E.*--given demo.E"
    with pytest.raises(heatkpi.InputError, match=message):
        query_of(selection(registry, "demo.total", lengths=lengths))
    assert list(query_of(selection(registry, "demo.total", "demo.E", lengths)).inputs) == ["demo.E"]


def test_a_workbook_explains_instances_units_and_choices(plant, tmp_path):
    book = workbook(selection(plant, "demo"), tmp_path, data_only=True)
    inputs, results, steps = (rows(book[name]) for name in ("Inputs", "Results", "Steps"))
    text = "as the method writes it"
    assert inputs["demo.site"]["allowed"] == "average: Strasbourg\ncolder: =Helsinki"
    assert (inputs["demo.lead.lift"]["name"], inputs["demo.lead.lift"]["value"]) == (
        "lead_lift",
        20,
    )
    assert inputs["demo.lag.wood"]["unit"] == "stere"
    assert results["demo.cost"][text].endswith("\nline(x, slope) = 1 + slope*x")
    assert results["demo.gain"][text].endswith('\nIt applies only when site == "colder".')
    assert "with lift in delta_degF" in (steps | results)["demo.lag.COP"][text]
    assert [results[f"demo.{n}"]["value"] for n in ("gain", "least")] == ["does not apply", "#N/A"]
    assert {
        "demo.lead is an instance of pump: For the radiators",
        "In pump, 1 stere is 1500 kWh.",
        "In demo, CHF is a currency.",
    } <= {text for _, text in book["About"].values}


def test_the_head_of_a_query_explains_them(plant):
    query = query_of(selection(plant, "demo"))
    assert query.inputs["demo.lead.lift"] == "demo.lead.lift"
    for words in ("average (Strasbourg)", "1 stere is 1500 kWh", 'NULL unless site == "colder"'):
        assert words in query.text


def test_the_json_export_has_them_and_keeps_to_its_schema(plant):
    schema = jsonschema.Draft202012Validator(json.loads(export_schema_text(), object_hook=closed))
    for own in (series_job(STORE + SHIFTS + CYCLES)[0], selection(plant, "demo")):
        schema.validate(data := json.loads(json.dumps(document(own))))
        assert plan_from_data(data["plan"]).steps == own.plan.steps
    method = data["methods"]["demo"]
    quantities = method["quantities"]
    assert method["functions"]["demo.line"]["parameters"] == ["x", "slope"]
    assert method["instances"]["lag"]["bound"] == ["demo.lag.climate", "demo.lag.lift"]
    stere = data["methods"]["pump"]["units"]["stere"]
    assert (stere["number"], stere["unit"], method["units"]["CHF"]["is_currency"]) == (
        1500,
        "kWh",
        True,
    )
    assert quantities["demo.site"]["choice_titles"] == ["Strasbourg", "=Helsinki"]
    assert quantities["demo.gain"]["definition"]["applies_when"] == 'site == "colder"'
    COP = quantities["demo.lag.COP"]
    assert (COP["instance"], COP["original"]) == ("lag", "pump.COP")
    assert COP["definition"]["numeric_in"] == {"demo.lag.lift": "delta_degF"}


def test_vectors_reach_the_branches_of_a_cycle_that_lie_after_the_result():
    formulas = """
    old: {axes: time, expr: "previous(E, start)"}
    E: {axes: time, expr: "Min(size, old + Max(Q, previous(E, 0)/9))"}
    """
    vectors = demo(INPUTS + formulas, AXES).vectors("demo.old")
    assert not vectors.unreached
    assert "demo.E: Max(Q, previous(E) / 9) gives Q" in vectors.reached
    assert "demo.E" in vectors.results


def test_vectors_have_a_case_in_which_a_result_does_not_apply(plant):
    vectors = plant.vectors("demo.gain")
    case, *_ = vectors.reached["demo.gain: does not apply"]
    assert (vectors.inputs["demo.site"][case], vectors.results["demo.gain"][case]) == (
        "average",
        None,
    )


def test_the_argument_of_an_inverse_cosine_has_its_goals_once():
    vectors = demo("a: {}\ny: {unit: deg, expr: 'acos(Min(a, 0.5))'}").vectors("demo.y")
    assert [*vectors.reached, *vectors.unreached] == [
        "demo.y: Min(a, 0.5) gives a",
        "demo.y: Min(a, 0.5) gives 0.5",
        "demo.y: has a value",
    ]


def test_the_noise_of_a_remainder_is_no_goal():
    assert not demo("a: {}\nb: {}\ny: {expr: 'Mod(a, b)'}").vectors("demo.y").unreached
