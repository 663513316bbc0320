"""previous() and a root for each place in exported Python, JavaScript and C."""

import subprocess
import sys
from dataclasses import replace

import pytest
from export.oracle import disagreements, expectations, selection
from export.runners import c, js, python
from support import demo

import heatkpi
from heatkpi.export.formats import export

SCRIPTS = pytest.mark.parametrize("runner", [python, js], ids=["python", "js"])
ALL = pytest.mark.parametrize("runner", [python, js, c], ids=["python", "js", "c"])

AXES = "axes: {time: {}, layer: {}, point: {length: 3}}"
FORMULAS = """
Q: {axes: time}
x: {axes: time}
size: {default: 9}
start: {}
T_0: {axes: layer}
z: {axes: layer}
w: {axes: [layer, time]}
xs: {axes: point, value: [0, 5, 10]}
ys: {axes: point, expr: [0, 1, size]}
E: {axes: time, expr: "Min(size, Max(0, previous(E, start) + Q))"}
shift: {axes: time, expr: "Q - previous(2*Q + sum(xs*Q, point), start)"}
twice: {axes: time, expr: "previous(twice, 1) + previous(previous(twice, 1), 0) + 0*Q"}
after: {axes: time, expr: "previous(after, mean(E)) + E + position(time) + cumsum(Q)"}
on: {axes: time, expr: "Q > 5 or (previous(on, False) and Q > -10)"}
a0: {axes: time, expr: "previous(a, 50)"}
b0: {axes: time, expr: "previous(b, 20)"}
a: {axes: time, expr: a0 + Q - 0.2*(a0 - b0)}
b: {axes: time, expr: 'b0 + 0.1*(a0 - b0) - interp(b0, xs, ys, ends="hold")'}
is_same: {axes: time, expr: a - a0 == 0}
ratio: {axes: time, expr: "Q/previous(ratio, 1)"}
ratio_total: {expr: sum(ratio)}
reset: {axes: time, expr: "Piecewise((x, given(x)), (previous(reset, 0) + Q, True))"}
healed:
  axes: time
  expr: "Piecewise((Q/previous(healed, 1), defined(Q/previous(healed, 1))), (7, True))"
is_known: {axes: time, expr: "defined(previous(Q, start)) and defined(E)"}
old: {axes: [layer, time], expr: "previous(T, T_0, time)"}
above: {axes: [layer, time], expr: "cumsum(old, layer)"}
T:
  axes: [layer, time]
  expr: old + 0.3*(previous(old, Q, layer) - old) - 0.01*sum(old*old, layer) + above/50
listed: {axes: [point, time], expr: [Q, "previous(picked, 0, time)", 1]}
picked: {axes: time, expr: "sum(listed, point)/2"}
each_root: {axes: time, expr: "root(x^2 - size*Q*sum(xs)/15, x, 0, Abs(Q) + 9)"}
has_root: {axes: time, expr: "defined(root(x - Q - sum(T_0), x, -99, 99))"}
two_roots: {axes: time, expr: 'root((x - Q)*(x - 30), x, -40, 41, pick="smallest")'}
before: {axes: time, expr: "previous(implicit, 2)"}
loss: {axes: time, expr: x^2/10}
implicit: {axes: time, expr: "root(x - before - Q + loss, x, 0, 50)"}
layered:
  axes: [layer, time]
  expr: root(w + w^3/100 - previous(layered, T_0, time) - Q, w, -99, 99)
capacity: {expr: "root(sum(E) - 12, size, 0, 10)"}
filled: {axes: [time, layer], expr: "previous(filled, z, time)/2 + Q"}
start_of_layer: {axes: layer, expr: "root(sum(filled, time) - T_0, z, -99, 99)"}
"""
FULL = {"Q": [3.0, -1.0, 8.0, -20.0, 4.0], "start": 1.0, "T_0": [6.0, 4.0], "z": [1.0, 2.0]}
CASES = [
    {f"demo.{name}": value for name, value in (FULL | change).items()}
    for change in [
        {},
        {"Q": [2.0, 0.0, 1.0, 1.0, 1.0], "size": 4.0},
        {"Q": [1.0, 2.0, None, 1.0, 1.0], "x": [None, None, None, 5.0, None]},
        {"start": None, "T_0": [None, 1.0]},
    ]
]
LENGTHS = {"time": 5, "layer": 2}


@pytest.fixture(scope="module")
def registry():
    return demo(FORMULAS, AXES)


def told(runner, registry, targets, cases, folder):
    named = [{f"demo.{name}": value for name, value in case.items()} for case in cases]
    return runner.reports([(selection(registry, targets), named)], folder)[0]


@ALL
def test_the_results_are_those_of_the_engine(runner, registry, tmp_path):
    fixed = selection(registry, "demo", lengths=LENGTHS)
    opened = replace(fixed, lengths=selection(registry, "demo").lengths)
    cases = [{id: case[id] for id in fixed.inputs if id in case} for case in CASES]
    expected = expectations(fixed, cases)
    assert not any(own.lacking[0] for id, own in expected.items() if id != "demo.loss")
    for answers in runner.run([(fixed, cases[:1]), (opened, cases)], tmp_path):
        assert not list(disagreements(fixed, cases[: len(answers)], expected, answers))
        assert answers[0].keys() >= expected.keys() - {"demo.loss"}


@SCRIPTS
def test_a_report_names_what_a_loop_lacks(runner, registry, tmp_path):
    cases = [{"Q": [1, None, 2], "start": 0}, {"Q": [1, 2]}, {"Q": 1, "start": 0}]
    answers = told(runner, registry, ["demo.E"], cases, tmp_path)
    lacks = [answer["missing"]["demo.E"] for answer in answers]
    assert lacks == [["demo.Q"], ["demo.start"], ["demo.time"]]


@SCRIPTS
@pytest.mark.parametrize(
    ("target", "origin", "series"),
    [("ratio_total", "ratio", [2, 0, 1, 1]), ("before", "implicit", [3, -20, 1, 1])],
)
def test_a_report_names_the_step_at_which_a_cycle_became_undefined(
    runner, registry, tmp_path, target, origin, series
):
    (answer,) = told(runner, registry, [f"demo.{target}"], [{"Q": series}], tmp_path)
    assert answer["warnings"] == [{"label": f"demo.{origin}", "message": "it is undefined"}]
    assert f"demo.{origin}" in [step["label"] for step in answer["steps"]]


def test_the_python_is_typed(registry, tmp_path):
    export(selection(registry, "demo"), "python", tmp_path / "store.py")
    command = [sys.executable, "-m", "mypy", "--strict", "--cache-dir=", "store.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


PLANT = """
method: plant
units: {CHF: currency, stere: 1500 kWh}
axes: {month: {length: 2}}
uses: {lead: pump, lag: pump}
quantities:
  lead_Q: {unit: stere}
  price: {unit: CHF/kWh}
  site: {choices: [cold, warm]}
  T: {unit: degC, axes: month}
  cost: {unit: CHF, expr: price*(lead.W + lag.W + lead_Q)}
  frost: {unit: CHF, expr: price*lead_Q, applies_when: site == "cold"}
  twice: {unit: CHF, expr: 2*frost}
  fit: {axes: month, expr: 1/T, numeric_in: {T: degC}, applies_when: "T < 10[degC]"}
"""
PUMP = "method: pump\nquantities: {Q: {unit: kWh}, W: {unit: kWh, expr: Q/4}}"


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plant")
    (folder / "plant.yaml").write_text(PLANT, "utf-8")
    (folder / "pump.yaml").write_text(PUMP, "utf-8")
    return heatkpi.load(folder / "plant.yaml", folder / "pump.yaml")


@ALL
def test_instances_and_own_units_keep_their_ids_apart(runner, plant, tmp_path):
    case = {"plant.lead.Q": 4.0, "plant.lag.Q": 40.0, "plant.lead_Q": 1.0, "plant.price": 2.0}
    job = selection(plant, ["plant.cost"]), [case]
    assert runner.run([job], tmp_path) == [[{"plant.cost": 3022.0}]]
    text = "".join(file.read_text("utf-8") for file in tmp_path.glob("job0.[pmc]*"))
    assert "1 stere is 1500 kWh" in text
    assert "CHF is a currency" in text


@SCRIPTS
def test_a_result_that_does_not_apply_is_silent_and_needs_nothing(runner, plant, tmp_path):
    cases = [{"plant.site": "warm", "plant.T": T} for T in ([5, 20], [0, 20], [20, 20])]
    jobs = [(selection(plant, ["plant.frost", "plant.fit"]), cases)]
    jobs += [(selection(plant, ["plant.twice"]), [{"plant.site": s} for s in ("warm", "cold")])]
    (partly, spoilt, nowhere), (reading, lacking) = runner.reports(jobs, tmp_path)
    assert partly["results"] == {"plant.frost": None, "plant.fit": [0.2, None]}
    assert (partly["warnings"], partly["not_applicable"]) == ([], ["plant.frost"])
    assert spoilt["warnings"] == [{"label": "plant.fit", "message": "it is undefined"}]
    assert nowhere["not_applicable"] == ["plant.frost", "plant.fit"]
    message = "it does not apply to this case"
    assert reading["warnings"] == [{"label": "plant.frost", "message": message}]
    assert lacking["missing"] == {"plant.twice": ["plant.lead_Q", "plant.price"]}


@pytest.mark.parametrize(("to", "name"), [("python", "a.py"), ("js", "a.mjs"), ("c", "a.c")])
def test_a_comment_states_the_units_of_a_fit_and_its_condition(plant, tmp_path, to, name):
    export(selection(plant, ["plant.fit"]), to, tmp_path / name)
    text = (tmp_path / name).read_text("utf-8")
    assert "with T in degC and the result as a plain number. It applies only when T < 10" in text
