"""What exported Python, JavaScript and C do besides computing the engine's numbers."""

import re
import runpy
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from export.oracle import expectations, random_job, selection
from export.runners import c, js, python
from support import demo, program

import heatkpi
from heatkpi.engine import plan
from heatkpi.engine.arrays import roots, series_kernels
from heatkpi.export.formats import export

SCRIPTS = pytest.mark.parametrize("runner", [python, js], ids=["python", "js"])

SEASON = """
    kind: {choices: [air, brine]}
    eta: {unit: "%", range: {above: 0, max: 6}}
    T: {unit: degC, axes: bin, order: ascending, default: [-5, 0, 5]}
    P: {unit: kW, axes: bin}
    P_pump: {unit: kW}
    T_mean: {unit: degC, expr: mean(T)}
    P_all: {unit: kW, expr: 'sum(P)/eta + Piecewise((P_pump, kind == "brine"), (0, True))'}
    P_peak: {unit: kW, expr: maximum(P)}
    has_pump: {expr: defined(P_pump/eta)}
"""
CASE = {"demo.kind": "air", "demo.eta": 0.5, "demo.P": [1.0, 2.0, 3.0]}
REFUSED = [
    ({"demo.eta": 92}, "outside its range (above 0 % and at most 600 %)"),
    ({"demo.eta": 0}, "outside its range"),
    ({"demo.kind": "Air"}, "not one of its choices"),
    ({"demo.T": [0, 0, 5]}, "not ascending"),
    ({"demo.T": [-274, 0, 5]}, "outside its range (at least -273.15 degC)"),
    ({"demo.P": [1.0] * 9}, "places"),
]


@pytest.fixture(scope="module")
def season():
    return demo(SEASON, "axes: {bin: {max_length: 8}}")


def told(runner, registry, targets, cases, folder, **options):
    return runner.reports([(selection(registry, targets, **options), cases)], folder)[0]


@SCRIPTS
def test_a_bad_input_is_refused_by_name(runner, season, tmp_path):
    faults = [
        *REFUSED,
        ({"demo.eta": "50 %"}, "not a number"),
        ({"demo.eta": True}, "not a number"),
        ({"demo.eta": [0.5, 0.6]}, "where one value belongs"),
        ({"demo.T": [1, 2]}, "it has 2 values, and demo.bin has 3"),
        ({"demo.P": []}, "cannot have 0 places"),
        ({"demo.etta": 0.5}, "no input here"),
        ({"demo.P_peak": 3}, "--given"),
        ({"constructor": 3}, "no input here"),
    ]
    answers = told(runner, season, "demo", [CASE | change for change, _ in faults], tmp_path)
    for (change, words), answer in zip(faults, answers, strict=True):
        assert list(answer["errors"]) == list(change)
        assert words in answer["evaluate"]
        assert answer["results"] == {}


def test_c_refuses_the_same_inputs(season, tmp_path):
    library = c.Library(selection(season, "demo"), tmp_path, "season")
    as_fraction = ({"demo.eta": 92}, "outside its range (above 0 and at most 6)")
    for change, words in [as_fraction, *REFUSED[1:], ({"demo.eta": float("inf")}, "outside")]:
        status, message, _ = library.call(CASE | change)
        assert (status, words in message) == (1, True), message
    assert library.call(CASE | {"demo.eta": 6 * (1 + 1e-13)})[0] == 0


@SCRIPTS
def test_only_the_branch_taken_misses_its_input(runner, season, tmp_path):
    cases = [CASE, CASE | {"demo.kind": "brine", "demo.eta": None}, CASE | {"demo.T": 1}]
    air, brine, with_unused = told(runner, season, "demo.P_all", cases, tmp_path)
    assert air["evaluate"] == with_unused["evaluate"] == {"demo.P_all": 12}
    assert brine["missing"] == {"demo.P_all": ["demo.eta", "demo.P_pump"]}
    assert "demo.P_pump: [kW]" in brine["evaluate"]


@SCRIPTS
def test_a_whole_method_gives_what_the_inputs_allow(runner, season, tmp_path):
    cases = [
        CASE,
        {"demo.P": [4, 1, 2]},
        {"demo.T": [1, 3], "demo.P": 2},
        {"demo.T": 1, "demo.P": 2},
    ]
    for case, answer in zip(cases, told(runner, season, "demo", cases, tmp_path), strict=True):
        assert answer["evaluate"] == dict(season.evaluate("demo", case))


@SCRIPTS
def test_a_length_that_is_unknown_or_unlike_a_defaults_is_missed(runner, season, tmp_path):
    cases = [CASE | {"demo.T": 1, "demo.P": 2}, CASE | {"demo.P": [1, 2]}]
    single, short = told(runner, season, ["demo.P_all", "demo.T_mean"], cases, tmp_path)
    assert single["missing"] == {"demo.P_all": ["demo.bin"]}
    assert short["missing"] == {"demo.T_mean": ["demo.bin"]}
    assert "its length" in short["evaluate"]


def test_c_tells_of_missing_inputs_and_takes_any_length(season, tmp_path):
    named = c.Library(selection(season, "demo.P_all"), tmp_path, "named")
    assert named.call(CASE | {"demo.eta": None})[:2] == (2, "demo.eta is missing")
    assert named.call(CASE | {"demo.kind": "brine"}) == (0, "", {"demo.P_all": None})
    whole = c.Library(selection(season, "demo"), tmp_path, "whole")
    assert whole.call({"demo.eta": 1})[2] == dict.fromkeys(whole.call(CASE)[2]) | {"demo.T_mean": 0}
    longer = whole.call(CASE | {"demo.P": [1.0] * 8})[2]
    assert (longer["demo.P_all"], longer["demo.T_mean"]) == (16, None)


@SCRIPTS
def test_the_examples_give_the_engines_results_and_warnings(runner, registry, tmp_path):
    jobs, results = [], []
    for name in registry.methods:
        for example in list(registry.method(name).examples.values())[::9]:
            targets = [each.quantity for each in example.expectations]
            result = registry.evaluate(targets, example.inputs, example.variants)
            steps = [] if result.shape else result.steps()
            case = {step["id"]: step["value"] for step in steps if step["origin"] == "supplied"}
            # An input that only given() asks for is in no step.
            for id in example.inputs.keys() - case.keys():
                if any(f"given({id.partition('.')[2]})" in step["formula"] for step in steps):
                    own = registry.evaluate(id, {id: example.inputs[id]})
                    case[id] = own.to_dict()["results"][id]["value"]
            if case and not set(case) & set(targets):
                jobs.append((selection(registry, targets, [*case], None, example.variants), [case]))
                results.append(result)
    assert len(jobs) > 12
    for result, (answer,) in zip(results, runner.reports(jobs, tmp_path), strict=True):
        for id, entry in result.to_dict()["results"].items():
            assert repr(rounded(answer["evaluate"][id])) == repr(rounded(entry["value"]))
        # The engine also leaves out what only the unneeded places of a series read.
        labels, needed = (
            [s["label"] for s in steps] for steps in (answer["steps"], result.steps())
        )
        has_series = any(isinstance(step["value"], list) for step in answer["steps"])
        assert set(labels) >= set(needed) if has_series else set(labels) == set(needed)
        for warning in answer["warnings"]:
            message = warning["message"].removeprefix("it is ")
            assert any(message in text for text in result.warnings), result.warnings


def rounded(value):
    if isinstance(value, list):
        return [*map(rounded, value)]
    return float(f"{value:.9g}") if type(value) in (int, float) else value


@SCRIPTS
def test_missing_inputs_and_warnings_are_the_engines_on_random_files(runner, tmp_path):
    jobs = [random_job(seed, cases=15) for seed in range(20, 24)]
    fired = 0
    for (own, cases), answers in zip(jobs, runner.reports(jobs, tmp_path), strict=True):
        expected = expectations(own, cases)
        for number, (case, answer) in enumerate(zip(cases, answers, strict=True)):
            for id, missing in answer["missing"].items():
                assert expected[id].lacking[number], (id, missing, case)
            if not any(each.lacking[number] for each in expected.values()):
                texts = own.calculation.evaluate(own.calculation.read(case)).warnings
                declared = {w["message"] for w in answer["warnings"]} - {"it is undefined"}
                if (outside := "it does not apply to this case") in declared:
                    assert any(outside in text for text in texts)
                    declared.remove(outside)
                messages = {warning.message for warning in own.plan.warnings}
                assert declared == {m for m in messages if any(m in text for text in texts)}
                fired += len(declared)
    assert fired


@SCRIPTS
def test_a_condition_may_be_a_digit_or_a_word(runner, tmp_path):
    own = demo("is_on: {choices: [true, false]}\ny: {expr: 'Piecewise((3, is_on), (4, True))'}")
    given = [True, 1, 1.0, "true", "TRUE", False, 0, "False", 2, "perhaps"]
    answers = told(runner, own, "demo.y", [{"demo.is_on": each} for each in given], tmp_path)
    assert [each["results"].get("demo.y") for each in answers] == [3] * 5 + [4] * 3 + [None] * 2


def test_python_takes_a_row_of_a_frame_and_names_an_unknown_result(season, tmp_path):
    pandas = pytest.importorskip("pandas")
    export(selection(season, "demo.P_all"), "python", tmp_path / "season.py")
    module = runpy.run_path(str(tmp_path / "season.py"))
    row = pandas.Series(CASE | {"demo.P_pump": pandas.NA})
    assert module["evaluate"](row) == {"demo.P_all": 12}
    with pytest.raises(module["InputError"], match="P_al is no result"):
        module["report"](row, ["demo.P_al"])


def test_a_header_tells_odd_choices_apart_and_keeps_clear_of_macros(tmp_path):
    own = demo("""
        size: {choices: ["<5", ">5", "*/"]}
        DECIMAL_DIG: {unit: "%", range: {min: 0, max: 0.1}}
        M_El: {expr: DECIMAL_DIG*rank(size)}
    """)
    case = {"demo.size": ">5", "demo.DECIMAL_DIG": 0.05}
    assert c.Library(selection(own, "demo"), tmp_path, "a").call(case)[2] == {"demo.M_El": 0.1}
    header = (tmp_path / "a.h").read_text("utf-8")
    assert re.findall(r"A_size_\w*, /\* (.*) \*/", header) == ["<5", ">5", "* /"]
    assert "[-], 0 to 0.1 */" in header
    command = [program("gcc"), *c.STRICT, "-D_GNU_SOURCE", "-fsyntax-only", "a.c"]
    assert subprocess.run(command, cwd=tmp_path).returncode == 0


def test_defined_does_not_hide_a_missing_input(season, tmp_path):
    cases = [
        {"demo.eta": 1, "demo.P_pump": 1},
        {"demo.eta": 1},
        {"demo.eta": 1e-300, "demo.P_pump": 1e300},
    ]
    for runner in (python, js, c):
        (answers,) = runner.run([(selection(season, "demo"), cases)], tmp_path)
        assert [answer.get("demo.has_pump") for answer in answers] == [True, None, False]


def test_long_formulas_and_chains_stay_within_the_compilers_limits(tmp_path):
    branches = ", ".join(f"({n}, x < {n})" for n in range(400))
    lines = [
        "x: {}",
        f"y0: {{expr: {' + '.join(['x'] * 1500)}}}",
        f"steps: {{expr: 'Piecewise({branches})'}}",
        *(f"y{n + 1}: {{expr: y{n} + 1}}" for n in range(1100)),
    ]
    job = (selection(demo("\n".join(lines)), ["demo.y1100", "demo.steps"]), [{"demo.x": 2.0}])
    for runner in (python, js, c):
        assert runner.run([job], tmp_path) == [[{"demo.y1100": 4100, "demo.steps": 3}]]


def test_exported_python_passes_a_strict_type_check(tmp_path):
    pytest.importorskip("mypy")
    files = [tmp_path / f"seed{seed}.py" for seed in range(8)]
    for seed, file in enumerate(files):
        export(random_job(seed)[0], "python", file)
    command = [sys.executable, "-m", "mypy", "--strict", "--config-file=", *files]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stdout


def test_c_stays_clean_when_optimised_and_allocates_nothing(registry, tmp_path):
    export(selection(registry, "tdhp"), "c", tmp_path / "tdhp.c")
    command = [program("gcc"), *c.STRICT, "-O2", "-c", "tdhp.c"]
    assert subprocess.run(command, cwd=tmp_path).returncode == 0
    assert not re.search(r"alloca?\(|qsort", (tmp_path / "tdhp.c").read_text("utf-8"))
    assert subprocess.run([*command, "-ffast-math"], cwd=tmp_path, capture_output=True).returncode


@pytest.mark.parametrize(("to", "name"), [("python", "a.py"), ("js", "a.js"), ("c", "a.c")])
def test_each_line_has_its_title_unit_and_source(cli, tmp_path, registry, to, name):
    run = cli(f"export tsm.f_sol_wh --given GTY --to {to} --output {name}")
    text = (tmp_path / name).read_text("utf-8")
    case = {"GTY": 1, "climate": "average", "load_profile": "M"}
    assert f"tsm 2024, fingerprint {registry.evaluate('tsm.f_sol_wh', case).fingerprint}" in text
    assert "tsm.Q_wh_sol: Yearly demand for solar water heating [kWh/a] (eq. 13, printed)" in text
    assert re.search(r"Q_wh_sol = 0.6 \* q\W+days_per_year \* \(q\W+Q_ref \+ q\W+Q_extra\)", text)
    assert (run.status, "3 inputs and 1 result" in run.out) == (0, True)
    assert cli(f"export tsm --to {to} --output a.txt").status == 2


@pytest.mark.parametrize(
    ("folder", "suffix"), [("engine/codegen", "py"), ("export/code", "js"), ("export/code", "c")]
)
def test_each_runtime_has_the_engines_constants(folder, suffix):
    files = Path(heatkpi.__file__).parent.joinpath(folder).glob(f"*runtime.{suffix}")
    text = "".join(file.read_text("utf-8") for file in files)
    found = re.findall(r"(?m)^(?:const |#define )?([A-Z_]+) (?:= )?(\d[\de.-]*);?$", text)
    assert {name: float(number) for name, number in found} == {
        "NOISE": plan.NOISE,
        "SCAN_STEPS": plan.ROOT_SCAN_STEPS,
        "HALVINGS": roots.HALVINGS,
        "RESIDUAL_SHARE": roots.RESIDUAL_SHARE,
        "QUANTILE_SLACK": series_kernels.QUANTILE_SLACK,
    }


@pytest.mark.parametrize("name", ["a.py", "a.js", "a.c", "a.sql", "a.xlsx", "a.json"])
@pytest.mark.parametrize("evidence", ["inferred", "equivalent", "widened", "printed"])
def test_every_format_says_what_no_committee_has_confirmed(tmp_path, name, evidence):
    own = demo(f"x: {{}}\ny: {{expr: 2*x, ref: eq. 1, evidence: {evidence}}}")
    file = tmp_path / name
    own.export("demo.y", {".py": "python"}.get(file.suffix, file.suffix[1:]), file)
    is_zipped = zipfile.is_zipfile(file)
    data = zipfile.ZipFile(file).read("xl/sharedStrings.xml") if is_zipped else file.read_bytes()
    assert evidence.encode() in data
    assert (b"confirmed" in data) == (evidence != "printed")


def test_a_seed_reaches_the_vectors(registry, cli, tmp_path):
    cli("export tsm.f_sol_wh --given GTY --to vectors --seed 5 --output a.csv")
    for seed in (0, 5):
        registry.export("tsm.f_sol_wh", "vectors", tmp_path / f"{seed}.csv", given="GTY", seed=seed)
    first, same, other = ((tmp_path / f"{name}.csv").read_bytes() for name in "a50")
    assert first == same != other


def test_python_can_export_too(registry, tmp_path):
    facts = registry.export("tsm.f_sol_wh", "js", tmp_path / "a.mjs", given="GTY")
    assert (facts["results"], len(facts["files"])) == (["tsm.f_sol_wh"], 2)
    with pytest.raises(heatkpi.Error, match="Did you mean python"):
        registry.export("tsm", "pyhton", tmp_path / "a.py")
