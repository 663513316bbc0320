"""Workbooks are filled as other programs do it: with openpyxl, and then through LibreOffice."""

import json
import re
import subprocess
import zipfile
from itertools import accumulate

import numpy as np
import openpyxl
import pytest
from export.oracle import disagreements, expectations, selection
from export.runners import xlsx as runner
from openpyxl.formula import Tokenizer
from support import demo, load_files, method

import heatkpi
from heatkpi.export.formats import export
from heatkpi.operations import ELEMENTARY

NA = "#N/A"
LENGTHS = {
    "tsm": {},
    "ecodesign": {},
    "solarbin": {"time": 7},
    "task48": {},
    "tdhp": {},
    "trihp": {"time": 5, "year": 3},
}
# All of these are in Excel 2007.
_USUAL = """ABS AND AVERAGE CHAR CHOOSE COUNT COUNTA COUNTIF EXACT IF IFERROR INDEX INT ISERROR
ISLOGICAL ISNA ISNUMBER ISTEXT LOWER MATCH MAX MIN NA NOT OR ROUND SIGN SMALL SUM SUMIFS SUMPRODUCT
TRIM"""
FUNCTIONS = [*_USUAL.split(), *(about.xlsx for about in ELEMENTARY.values())]

BOILER = method("""
    x: {range: {above: 0, max: 10}}
    y: {}
    T: {unit: degC}
    eta: {unit: "%", range: {min: 0.1, max: 6}, default: 92 %}
    climate: {choices: [average, colder]}
    size: {choices: [35, 55]}
    backup: {choices: [yes, no]}
    is_on: {choices: [true, false]}
    extra: {}
    hours: {by: climate, values: {average: 2066, colder: undefined}}
    rated: {expr: x*eta}
    ratio: {expr: x/y}
    square: {expr: -x^2}
    cube_root: {expr: y^(1/3)}
    power: {expr: y^y}
    yearly: {expr: hours*x}
    branch: {expr: "Piecewise((x, is_on), (y, True))"}
    bonus: {expr: "Piecewise((extra, given(extra)), (7, True))"}
    has_ratio: {expr: defined(ratio)}
    is_reached: {expr: x*100 >= 115}
    whole: {expr: floor(x*100)}
    code: {expr: 10*rank(size) + rank(backup)}
    warm: {expr: T, unit: degC}
""")
SOUND = {"x": 2, "y": 4, "T": 20, "climate": "average", "size": "35", "backup": "no", "is_on": True}

ODD_CHOICES = [
    "=cmd",
    'say "hi"',
    "a,b",
    "two\nlines",
    "a",
    "A",
    "*",
    "#N/A",
    "1e3",
    "TRUE",
    "<r>x</r>",
]
ODD_NAMES = [
    "A1",
    "R1C1",
    "TRUE",
    "q",
    "Q",
    "r",
    "noise",
    "inputs_ok",
    "SUM",
    "XFD7",
    "q_2",
    "lambda",
]
ODD_TITLE = "=HYPERLINK(\"x\"), */ 'a'\n+1"
ODD = json.dumps(
    {
        "method": "demo",
        "title": ODD_TITLE,
        "edition": "=1&2",
        "quantities": {
            **{name: {"title": ODD_TITLE, "ref": "@ref"} for name in ODD_NAMES},
            "pick": {"choices": ODD_CHOICES},
            "place": {"expr": "rank(pick)"},
            "echo": {"expr": "pick"},
            "is_small": {"expr": 'pick == "a"'},
            "total": {"expr": "+".join(f"{2**n}*{name}" for n, name in enumerate(ODD_NAMES))},
        },
    }
)

LARGE = method(f"""
    x: {{}}
    kind: {{choices: {[f"kind_{n}" for n in range(300)]}}}
    table: {{by: kind, values: {json.dumps({f"kind_{n}": n * n for n in range(300)})}}}
    stairs: {{expr: "Piecewise({", ".join(f"({n}, x < {n})" for n in range(200))})"}}
    long: {{expr: "{" + ".join(f"x/{n}" for n in range(1, 1500))}"}}
    least: {{expr: "Min({", ".join(f"x + {n}" for n in range(300))})"}}
""")

LOG = method(
    """
    P: {axes: time, range: {min: 0}}
    w: {axes: time, default: 1}
    T: {axes: bin, order: ascending}
    total: {expr: sum(P*w)}
    running: {axes: time, expr: cumsum(P)}
    stored: {axes: time, expr: "Min(previous(stored, 0)/2 + P, 1500)"}
    median: {expr: "quantile(P, 0.5, w)"}
    counts: {axes: bin, expr: "binned(w, P, T, ends='hold')"}
    """,
    "axes: {time: {}, bin: {length: 3}}",
)
HOURS = [float(hour * 37 % 1001) for hour in range(8760)]


def exported(text, path, **options):
    export(selection(load_files(demo=text), "demo", **options), "xlsx", path)
    return path


def values(book, sheet="Results"):
    return {row[0].partition(".")[2]: row[1] for row in list(book[sheet].values)[1:]}


def close_to(expected, tolerance):
    return {
        key: pytest.approx(value, rel=tolerance) if type(value) in (int, float) else value
        for key, value in expected.items()
    }


def series(book, sheet, name):
    return next(c[5:] for c in book[sheet].iter_cols(values_only=True) if c[0] == f"demo.{name}")


def fill(source, target, inputs, columns=()):
    """Clears every single value that is not given."""
    book = openpyxl.load_workbook(source)
    for id, cell in book["Inputs"].iter_rows(min_row=2, max_col=2):
        cell.value = inputs.get(id.value.partition(".")[2])
        if isinstance(cell.value, str):
            cell.data_type = "e" if cell.value == "#DIV/0!" else "s"
    for sheet, name, numbers in columns:
        across = next(cell.column for cell in book[sheet][1] if cell.value == f"demo.{name}")
        for row, number in enumerate(numbers, 6):
            book[sheet].cell(row, across).value = number
    book.save(target)
    runner.drop_print_titles(target)


def recalculate(paths, folder):
    """The new workbooks go to the folder `out` in it."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    options = [profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([runner.soffice(), *options, *paths], check=True, capture_output=True)


SINGLE_CASES = {
    "sound": ({}, {"rated": 1.84, "square": -4, "yearly": 4132, "bonus": 7, "code": 12}),
    "optional": ({"eta": 0.5, "extra": 0}, {"rated": 1, "bonus": 0}),
    "blank": ({"x": None}, {"rated": NA, "square": NA, "whole": NA, "has_ratio": NA, "code": 12}),
    "spaces": ({"x": " ", "eta": " "}, {"rated": NA, "code": 12}),
    "untaken": ({"y": None}, {"branch": 2, "ratio": NA}),
    "undecided": ({"is_on": None, "climate": None}, {"branch": NA, "yearly": NA}),
    "zero": ({"y": 0}, {"ratio": NA, "has_ratio": False, "power": 1}),
    "negative": ({"y": -8}, {"cube_root": NA, "power": 8**-8, "has_ratio": True}),
    "underflow": ({"y": -2000}, {"power": 0}),
    "overflow": ({"y": 2000}, {"power": NA}),
    "no entry": ({"climate": "colder"}, {"yearly": NA, "rated": 1.84}),
    "noise": ({"x": 1.15 * (1 - 1e-13)}, {"is_reached": True, "whole": 115}),
    "no noise": ({"x": 1.15 * (1 - 1e-11)}, {"is_reached": False, "whole": 114}),
    "edge": ({"x": 10 * (1 + 1e-13), "eta": 0.1}, {"rated": 1}),
    "other types": ({"size": 55, "backup": True, "is_on": "false"}, {"code": 21, "branch": 4}),
    "false": ({"is_on": False}, {"branch": 4}),
}
REFUSED = [
    *(("x", value) for value in (0, 10.001, "2", "much", True, "#DIV/0!")),
    *(("climate", value) for value in ("polar", "Average", "*", 1)),
    *(("eta", value) for value in (92, "92 %")),
    ("extra", "some"),
    ("is_on", "perhaps"),
    ("is_on", 2),
    ("T", -300),
]
SHORT_LOG = [("Inputs time", "P", [1, 5, 9, 2]), ("Inputs bin", "T", [0, 5, 10])]
REFUSED_SERIES = [
    ("Inputs time", "P", [1, -5, 9, 2]),
    ("Inputs time", "P", [1, 5, 9, 2, 3]),
    ("Inputs time", "w", [1, "x"]),
    ("Inputs bin", "T", [0, 5, 5]),
]


@pytest.fixture(scope="module")
def shipped(registry, tmp_path_factory):
    folder = tmp_path_factory.mktemp("shipped")
    for name, lengths in LENGTHS.items():
        export(selection(registry, name, lengths=lengths), "xlsx", folder / f"{name}.xlsx")
    return {name: folder / f"{name}.xlsx" for name in LENGTHS}


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    texts = {"boiler": BOILER, "odd": ODD, "large": LARGE}
    paths = {name: exported(text, folder / f"{name}.xlsx") for name, text in texts.items()}
    return paths | {"log": exported(LOG, folder / "log.xlsx", lengths={"time": 4})}


@pytest.fixture(scope="module")
def recalculated(shipped, own, tmp_path_factory):
    """Gives a workbook by its name. LibreOffice starts once for all of them."""
    folder = tmp_path_factory.mktemp("filled")
    jobs = {name: ("boiler", SOUND | case) for name, (case, _) in SINGLE_CASES.items()}
    jobs |= {f"refused {n}": ("boiler", SOUND | dict([bad])) for n, bad in enumerate(REFUSED)}
    digits = {name: n % 2 for n, name in enumerate(ODD_NAMES)}
    jobs |= {f"odd {n}": ("odd", digits | {"pick": text}) for n, text in enumerate(ODD_CHOICES)}
    jobs |= {f"log {n}": ("log", {}, [*SHORT_LOG, bad]) for n, bad in enumerate(REFUSED_SERIES)}
    jobs["large"] = ("large", {"x": 150.5, "kind": "kind_287"})
    jobs["spread"] = ("log", {"P": 4, "w": 2}, SHORT_LOG)
    jobs["gap"] = ("log", {}, [*SHORT_LOG, ("Inputs time", "P", [1, 5, None])])
    jobs["pasted over"] = ("log", {}, [("Inputs time", "P", [71, 72])])
    for name, (source, *filling) in jobs.items():
        fill(own[source], folder / f"{name}.xlsx", *filling)
    for name, path in shipped.items():
        # openpyxl drops the stored values.
        openpyxl.load_workbook(path).save(folder / f"{name}.xlsx")
    recalculate(folder.glob("*.xlsx"), folder)
    return lambda name: openpyxl.load_workbook(folder / "out" / f"{name}.xlsx", data_only=True)


@pytest.mark.parametrize("name", SINGLE_CASES)
def test_a_filled_workbook_computes_as_the_language_says(recalculated, name):
    expected, found = SINGLE_CASES[name][1], values(recalculated(name))
    assert {id: found[id] for id in expected} == close_to(expected, 1e-12)


@pytest.mark.parametrize("number", range(len(REFUSED)), ids=map(str, REFUSED))
def test_one_bad_value_leaves_no_result_and_is_marked(recalculated, number):
    book = recalculated(f"refused {number}")
    assert set(values(book).values()) == {NA}
    marked = [row[0] for row in book["Inputs"].values if row[3] == "refused"]
    assert marked == [f"demo.{REFUSED[number][0]}"]
    assert "An input is refused" in book["Results"]["D1"].value


@pytest.mark.parametrize("number", range(len(REFUSED_SERIES)))
def test_a_bad_series_leaves_no_result(recalculated, number):
    book = recalculated(f"log {number}")
    assert {values(book)["total"], *series(book, "Results bin", "counts")} == {NA}


def test_a_single_value_holds_for_every_place(recalculated):
    book = recalculated("spread")
    assert (values(book)["total"], series(book, "Results bin", "counts")) == (32, (0, 8, 0))


def test_rows_that_are_left_of_the_example_are_pointed_out(recalculated):
    book, message = recalculated("pasted over"), "ends with rows of the example"
    checks = {row[0]: row[3] for row in book["Inputs"].values}
    assert (checks["demo.P"], checks["demo.T"]) == ("ends as example", "series as example")
    assert message in book["Results"]["D1"].value
    assert message not in recalculated("solarbin")["Results"]["D1"].value


def test_a_blank_place_is_not_0(recalculated):
    book = recalculated("gap")
    assert (values(book)["total"], series(book, "Results time", "running")) == (NA, (1, 6, NA, NA))


@pytest.mark.parametrize("number", range(len(ODD_CHOICES)), ids=ODD_CHOICES)
def test_odd_names_and_choices_keep_apart(recalculated, number):
    choice = ODD_CHOICES[number]
    expected = {"place": number + 1, "echo": choice, "is_small": choice == "a"}
    assert values(recalculated(f"odd {number}")) == expected | {"total": 0b101010101010}


def test_titles_and_choices_stay_text(own):
    book = openpyxl.load_workbook(own["odd"])
    cells = [cell for sheet in book for row in sheet.rows for cell in row]
    texts = {cell.value for cell in cells if cell.data_type == "s"}
    assert {ODD_TITLE, "=1&2", "@ref", *ODD_CHOICES} <= texts
    assert not [
        cell for cell in cells if cell.data_type == "f" and re.search("cmd|LINK", cell.value)
    ]


def test_formulas_beyond_the_size_of_a_cell_are_split(recalculated):
    harmonic = sum(1 / n for n in range(1, 1500))
    expected = {"stairs": 151, "long": 150.5 * harmonic, "least": 150.5}
    assert values(recalculated("large")) == close_to(expected, 1e-12)


@pytest.mark.parametrize("name", LENGTHS)
def test_the_stored_values_are_those_that_a_recalculation_gives(shipped, recalculated, name):
    stored, fresh = openpyxl.load_workbook(shipped[name], data_only=True), recalculated(name)
    for sheet in stored:
        cells = [cell for row in sheet.rows for cell in row if cell.value is not None]
        found = {cell.coordinate: fresh[sheet.title][cell.coordinate].value for cell in cells}
        expected = {cell.coordinate: cell.value for cell in cells}
        assert found == close_to(expected, 1e-9), sheet.title
    results = list(values(stored).values())
    assert None not in results
    assert results.count(NA) < len(results) / 5


def excel_faults(formula, names):
    depth, counts = 0, []
    for token in Tokenizer(formula).items:
        if token.type in ("FUNC", "ARRAY") and token.subtype == "OPEN":
            counts.append(1)
            depth = max(depth, len(counts))
            if token.type == "FUNC" and token.value[:-1] not in FUNCTIONS:
                yield token.value
        elif token.type == "SEP":
            counts[-1] += 1
        elif token.type in ("FUNC", "ARRAY") and counts.pop() > 255:
            yield "too many arguments"
        elif token.subtype == "TEXT" and len(token.value) > 255:
            yield "too long a text"
        elif token.subtype == "RANGE" and not re.search(r"(^|[!$])[A-Z]+\$?\d+$", token.value):
            yield from {token.value} - names
    if len(formula) > 8192 or depth > 64 or re.search(r"[=(,]-[\w.]+\^", formula):
        yield formula


@pytest.mark.parametrize("name", [*LENGTHS, "boiler", "odd", "large", "log"])
def test_a_workbook_keeps_to_what_excel_2016_has(shipped, own, name):
    path = (shipped | own)[name]
    book = openpyxl.load_workbook(path)
    names = set(book.defined_names)
    cells = (cell for sheet in book for row in sheet.iter_rows(max_row=400) for cell in row)
    formulas = {cell.value for cell in cells if cell.data_type == "f"}
    assert [fault for formula in formulas for fault in excel_faults(formula, names)] == []
    assert len({name.lower() for name in names}) == len(names)
    assert [n for n in names if re.fullmatch(r"(?i)[a-z]{1,3}\d+|r\d*(c\d*)?|c\d*|true", n)] == []
    rules = [rule for sheet in book for rule in sheet.data_validations.dataValidation]
    assert max(len(text) for rule in rules for text in (rule.formula1, rule.error)) <= 257
    assert [part for part in zipfile.ZipFile(path).namelist() if "vba" in part.lower()] == []


def test_a_row_reads_as_the_method_does(shipped):
    rows = {row[0]: row[1:] for row in openpyxl.load_workbook(shipped["tsm"])["Results"].values}
    assert rows["tsm.Q_wh_sol"][:4] == (
        "=0.6*days_per_year*(Q_ref+Q_extra)",
        "kWh_th/a",
        "Yearly demand for solar water heating",
        "eq. 13, printed",
    )


def test_inputs_offer_their_choices_and_ranges(own):
    sheet = openpyxl.load_workbook(own["boiler"])["Inputs"]
    rules = {
        sheet[f"A{str(rule.sqref)[1:]}"].value: (rule.type, rule.formula1, rule.formula2)
        for rule in sheet.data_validations.dataValidation
    }
    assert rules["demo.climate"] == ("list", '"average,colder"', None)
    assert rules["demo.eta"] == ("decimal", "0.1", "6.0")


def test_no_optional_value_is_prefilled(shipped, own):
    ecodesign, boiler = (openpyxl.load_workbook(p) for p in (shipped["ecodesign"], own["boiler"]))
    entered = values(ecodesign, "Inputs") | values(boiler, "Inputs")
    assert {entered[id] for id in ("Cdh_A", "Pdh_G", "A_sol", "eta", "extra")} == {None}
    assert None not in (entered["P_designh"], entered["x"])


def test_no_series_lies_in_wait_behind_a_cleared_value(shipped):
    book = openpyxl.load_workbook(shipped["task48"])
    columns = book["Inputs month"].iter_cols(values_only=True)
    assert {v for column in columns if column[0].startswith("task48.") for v in column[5:]} == {
        None
    }


def test_a_year_of_hours_has_a_row_for_each(tmp_path):
    registry = load_files(demo=LOG)
    year = selection(registry, "demo", lengths={"time": 8760})
    ((found,),) = runner.run([(year, [{"demo.P": HOURS, "demo.T": [0, 500, 1000]}])], tmp_path)
    assert found == {
        "demo.total": sum(HOURS),
        "demo.running": np.cumsum(HOURS).tolist(),
        "demo.stored": pytest.approx(list(accumulate(HOURS, lambda E, P: min(E / 2 + P, 1500)))),
        "demo.median": sorted(HOURS)[4379],
        "demo.counts": np.histogram(HOURS, [0, 250, 750, 1001])[0].tolist(),
    }


def test_a_root_is_found_as_the_engine_finds_it(registry, tmp_path):
    flows = [[30, 40, 50], [230, -132, 0], [-1, -1, -1], [100, 0, 0], [30, None, 50]]
    cases = [{"trihp.I_net": 100, "trihp.C": flow} for flow in flows]
    rate = selection(registry, "trihp.IRR", given=["I_net", "C"], lengths={"year": 3})
    (found,) = runner.run([(rate, cases)], tmp_path)
    # 100 = 230/1.2 - 132/1.2^2, and the root at 10 % is the smaller one.
    expected = [max(np.roots([-100, 30, 40, 50]).real) - 1, 0.2, None, 0, None]
    assert [case["trihp.IRR"] for case in found] == pytest.approx(expected, abs=1e-12)


def test_a_root_over_a_long_series_is_left_out_or_refused(cli, tmp_path):
    quantities = (
        "x: {axes: time}\nr: {}\ntotal: {expr: sum(x)}\nrate: {expr: 'root(sum(x*r) - 1, r, 0, 9)'}"
    )
    (tmp_path / "demo.yaml").write_text(method(quantities, "axes: {time: {length: 101}}"))
    whole = cli("export demo --to xlsx --output a.xlsx --formulas .")
    about = [row[1] for row in openpyxl.load_workbook("a.xlsx")["About"].values]
    note = next(line for line in whole.out.splitlines() if line.startswith("Left out: demo.rate"))
    assert (whole.status, note in about) == (0, True)
    named = cli("export demo.rate --to xlsx --output b.xlsx --formulas .")
    assert (named.status, "100 places" in named.err) == (2, True)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solarbin --output a.xlsx --length tyme=3", "have no axis"),
        ("solarbin --output a.xlsx --length time=2000000", "does not fit on a sheet"),
        ("tsm --output a.xls", "end in .xlsx"),
        ("tsm --output nowhere/a.xlsx", "cannot write"),
    ],
)
def test_a_mistake_is_told_and_writes_nothing(cli, tmp_path, line, words):
    run = cli(f"export {line} --to xlsx")
    assert (run.status, words in run.err, list(tmp_path.iterdir())) == (2, True, [])


def test_a_workbook_can_be_cited_and_made_again(cli, shipped, tmp_path):
    facts = json.loads(cli("export tsm --to xlsx --output a.xlsx --format json").out)
    about = dict(openpyxl.load_workbook("a.xlsx")["About"].values)
    plan = selection(heatkpi.load(), "tsm").plan
    assert (about["edition"], about["fingerprint"]) == ("2024", plan.fingerprint)
    assert facts["fingerprint"] == plan.fingerprint
    assert (tmp_path / "a.xlsx").read_bytes() == shipped["tsm"].read_bytes()


RARE = method(
    """
    mode: {choices: [low, LOW, "3"], axes: row, default: low}
    only: {choices: [one]}
    is_up: {choices: [true, false], axes: row}
    x: {axes: lone, order: descending}
    cube: {axes: [row, lone, side]}
    gain: {by: mode, axes: row, values: {low: 1, LOW: 2, "3": undefined}}
    again: {axes: row, expr: mode}
    ups: {expr: count(is_up)/2 + rank(only)}
    picked: {expr: "first(mode, is_up)"}
    across: {axes: [side, lone], expr: "sum(cube*gain, row)"}
    down: {axes: [side, row, lone], expr: "cumsum(cube, row)"}
    line: {axes: side, expr: "interp(position(side), x, 2*x, ends='hold')"}
    longer: {axes: side, expr: "interp(position(side), x, 2*x, ends='extend')"}
    heap: {axes: lone, expr: "binned(gain, position(row), x)"}
    """,
    "axes: {row: {length: 2}, lone: {length: 1}, side: {labels: [left, right]}}",
)


def test_series_of_choices_three_axes_and_a_lone_place_agree_with_the_engine(tmp_path):
    rare = selection(load_files(demo=RARE), "demo")
    fixed = {"demo.only": "one", "demo.x": [2], "demo.cube": [[[1, 2]], [[3, 5]]]}
    modes = [["LOW", None], ["low", "3"], None]
    cases = [fixed | {"demo.mode": mode, "demo.is_up": [False, True]} for mode in modes]
    (found,) = runner.run([(rare, cases)], tmp_path)
    assert list(disagreements(rare, cases, expectations(rare, cases), found)) == []
    assert found[0]["demo.across"] == [[5], [9]]


def test_extreme_numbers_and_names_like_them_are_written_so_that_excel_reads_them(tmp_path):
    text = """
        inf: {range: {min: -1.7e308, max: 1.7e308}, typical: {min: 1, max: 2}}
        loss: {expr: -inf, title: <r>a & b</r>}
        large: {value: 1.5e308}
        y: {expr: 1e308/large*loss}
        never: {expr: 1/(large - large)}
    """
    own = selection(load_files(demo=method(text)), ["demo.y", "demo.never"])
    ((answer,),) = runner.run([(own, [{"demo.inf": 3}])], tmp_path)
    assert answer == {"demo.y": pytest.approx(-2), "demo.never": None}
    book = openpyxl.load_workbook(tmp_path / "0.xlsx")
    texts = [cell.value for sheet in book for row in sheet.rows for cell in row]
    assert "<r>a & b</r>" in texts
    formulas = [text for text in texts if str(text).startswith("=")]
    formulas += [rule.formula1 for rule in book["Inputs"].data_validations.dataValidation]
    assert [formula for formula in formulas if "E+308" in formula.upper()] == []


def test_a_result_without_inputs_makes_a_workbook(cli):
    assert cli("export tsm.f_max_sh --to xlsx --output a.xlsx").status == 0
    assert values(openpyxl.load_workbook("a.xlsx", data_only=True)) == {"f_max_sh": 3}


def test_a_length_from_the_examples_needs_a_series_that_fills_it(tmp_path):
    registry = demo(
        "P: {axes: pump}\nn: {axes: pump, default: 1}\nx: {}\n"
        "total: {expr: sum(n*P)}\nunits: {expr: sum(n)}\n"
        "run: {axes: pump, expr: 'previous(run, 0) + n*position(pump)'}\n"
        "peak: {expr: maximum(run)}\ny: {expr: 2*x}\nhas: {expr: defined(peak + units)}",
        "axes: {pump: {}}\nexamples: {a: {inputs: {P: [1, 2, 3]}, expect: {total: 6}}}",
    )
    own = selection(registry, "demo")
    facts = export(own, "xlsx", tmp_path / "a.xlsx").facts
    assert facts["lengths"] == {"demo.pump": 3}
    none = [None] * 3
    cases = {
        "full": ({"n": 2}, [4, 5, 6], none),
        "nothing": ({}, none, none),
        "single": ({"P": 4}, [1, 2, 3], none),
        "short": ({}, none, [2, 2]),
        "long": ({}, [4, 5, 6, 7], none),
        "example": ({"n": 2}, [], none),
        "pasted over": ({}, [4, 5], none),
        "beside the example": ({}, [], [2, 2]),
        "confirmed": ({}, [4, 5], [2, 2, 2]),
    }
    for name, (singles, P, n) in cases.items():
        columns = [("Inputs pump", "P", P), ("Inputs pump", "n", n)]
        fill(tmp_path / "a.xlsx", tmp_path / f"{name}.xlsx", singles | {"x": 1}, columns)
    recalculate([tmp_path / f"{name}.xlsx" for name in cases], tmp_path)
    books = (openpyxl.load_workbook(tmp_path / "out" / f"{n}.xlsx", data_only=True) for n in cases)
    results = list(map(values, books))
    totals = [(each["units"], each["peak"], each["has"]) for each in results[:2]]
    assert totals == [(6, 12, True), (NA, NA, NA)]
    found = [(each["total"], each["y"]) for each in results]
    assert found == [
        (30, 2),
        (NA, 2),
        (NA, NA),
        (NA, NA),
        (NA, NA),
        (12, 2),
        (NA, NA),
        (NA, NA),
        (24, 2),
    ]
