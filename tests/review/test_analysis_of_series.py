"""`solve` and `sensitivity` with series files, recurrences, roots and the newer features."""

import json
import math

import numpy as np
import pytest
from support import demo, load_files, method

from heatkpi.cli import main

TIME = "axes:\n  time: {}\n"
STORE = """
net: {axes: time}
size: {range: {min: 0}}
E: {axes: time, expr: 'Min(size, Max(0, previous(E, 0) + net))'}
lack: {expr: 'sum(Max(0, -net - previous(E, 0)))'}
"""
# Each day brings 3 and then takes 1 and 1.5, so a store of 2.5 covers all.
DAY = [3, -1, -1.5]


def store(days):
    return demo(STORE, TIME), {"net": DAY * days}


@pytest.mark.parametrize("days", [2, 60])
def test_a_size_and_a_plateau_are_found_through_a_recurrence(days):
    registry, inputs = store(days)
    answer = registry.solve("demo.lack", 0.75 * days, inputs)
    assert [(s.value, s.is_stretch) for s in answer.solutions] == [(1.75, False)]
    assert answer.is_complete
    assert ("points" in answer.searched) == (days == 60)
    (plateau,) = registry.solve("demo.lack", 0, inputs).solutions
    assert (plateau.low, plateau.includes_low, plateau.high) == (2.5, True, None)
    missed = registry.solve("demo.lack", -1, inputs)
    assert not missed.solutions
    assert (missed.closest.value, missed.closest.solutions[0].low) == (0, 2.5)


def long_curve(expr, goal, keys=""):
    """The answer for a formula in x, which a long series sends to the search with few runs."""
    registry = demo(f"x: {{{keys}}}\ns: {{axes: time}}\ny: {{expr: 'mean(s)*({expr})'}}", TIME)
    answer = registry.solve("demo.y", goal, {"s": np.ones(2001)})
    assert "points" in answer.searched
    return answer


@pytest.mark.parametrize(
    ("expr", "goal", "ends"),
    [
        ("x^2", 2, [(-math.sqrt(2),) * 2, (math.sqrt(2),) * 2]),
        ("(x - 37.3)^2", 0.01, [(37.2, 37.2), (37.4, 37.4)]),
        ("1 + (x - 37.3)^2", 1, [(37.3, 37.3)]),
        ("floor(x/3)", 4, [(12, 15)]),
        ("Min(x, 7)", 7, [(7, math.inf)]),
        ("3*x", 0, [(0, 0)]),
        ("1e9*(x - 5.1)", 1, [(5.100000001, 5.100000001)]),
        ("1 - 1/(1 + x^2)", 1, []),
        ("1/(x - 4.4)", 0, []),
    ],
)
def test_the_search_with_few_runs_tells_points_from_stretches(expr, goal, ends):
    found = [
        (each.low, math.inf if each.high is None else each.high)
        for each in long_curve(expr, goal).solutions
    ]
    assert found == [pytest.approx(each, rel=1e-7) for each in ends]


def test_the_search_with_few_runs_tells_steps_ends_and_peaks():
    (stair,) = long_curve("floor(x/3)", 4).solutions
    assert (stair.includes_low, stair.includes_high) == (True, False)
    jumped = long_curve("floor(x/3)", 4.25)
    assert not jumped.solutions
    assert jumped.closest.value == 4
    assert "demo.y jumps from 4 to 5 at demo.x = 15" in jumped.warnings
    peak = long_curve("5 - (x - 37.3)^2", 6)
    assert (peak.closest.value, peak.closest.solutions[0].value) == pytest.approx((5, 37.3))
    assert not peak.is_complete
    assert "tends to 1 at the open end" in str(long_curve("x/(1 + x)", 2, "range: {min: 0}"))
    assert "demo.y is undefined for demo.x < 3" in long_curve("sqrt(x - 3)", 2).warnings


def influences(registry, target, inputs):
    (outcome,) = registry.sensitivity(target, inputs).results.values()
    return {each.id.partition(".")[2]: each for each in outcome.influences}


@pytest.mark.parametrize(
    "quantities",
    [
        "E: {axes: time, expr: 'k*previous(E, k) + s'}",
        "E: {axes: time, expr: 'previous(previous(E, 1), k)*k + previous(F, 0)'}\n"
        "F: {axes: time, expr: 'sin(E*s)'}",
        "L: {axes: [time, layer], expr: 'k*previous(L, k, time) + previous(M, s, layer)'}\n"
        "M: {axes: [time, layer], expr: 'previous(L, 0, time)^2/9'}\n"
        "E: {axes: time, expr: 'sum(L*position(layer), layer)'}",
        "u: {axes: time}\nE: {axes: time, expr: 'root(u^3 + k*u - s, u, 0, 9)'}",
        "u: {axes: time}\nE: {axes: time, expr: 'root(u^3 + k*u - s - previous(E, k), u, 0, 9)'}",
        "u: {}\nF: {axes: time, expr: 'k*previous(F, 0) + u^2*s'}\n"
        "r: {expr: 'root(sum(F) - 20, u, 0, 9)'}\nE: {axes: time, expr: r*s}",
    ],
)
def test_exact_derivatives_pass_through_loops_and_roots(quantities):
    registry = demo(
        f"k: {{}}\ns: {{axes: time}}\ny: {{expr: sum(E)}}\n{quantities}",
        TIME + "  layer: {length: 2}\n",
    )
    inputs = {"k": 0.6, "s": [1, 2, 0.5, 3, 1.5]}
    less, more = (
        registry.evaluate("demo.y", inputs | {"k": 0.6 + d})["demo.y"] for d in (-1e-6, 1e-6)
    )
    found = influences(registry, "demo.y", inputs)
    assert found["k"].is_exact
    assert found["s"].is_exact
    assert found["k"].derivative == pytest.approx((more - less) / 2e-6, rel=1e-7)


def test_many_small_steps_are_not_taken_for_a_plateau():
    registry = demo("s: {axes: time}\nk: {}\ny: {expr: count(s < k)}", TIME)
    found = registry.sensitivity("demo.y", {"s": np.arange(3000.0), "k": 1000.5})
    assert any("1 % more of demo.k, it goes from 991 to 1011" in text for text in found.warnings)
    registry, inputs = store(60)
    assert not registry.sensitivity("demo.lack", inputs | {"size": 2}).warnings


def test_instances_fits_angles_and_conditions():
    registry = load_files(
        demo=method("""
            beta: {unit: deg, range: {min: 0, max: 90}}
            P: {unit: kW, range: {min: 0}}
            y:
              expr: P*cos(beta*pi/180)/500
              numeric_in: {P: W, beta: deg}
              applies_when: beta < 80[deg]
        """),
        plant="method: plant\nuses: {a: demo}\nquantities: {z: {expr: 2*a.y}}",
    )
    answer = registry.solve("plant.z", 2, {"a.P": 1}, "a.beta")
    assert [each.value for each in answer.solutions] == [60]
    assert not registry.solve("plant.a.y", 0.1, {"a.P": 1}).solutions
    found = influences(registry, "plant.z", {"a.P": 1, "a.beta": 60})
    assert found["a.P"].derivative == pytest.approx(2)
    assert found["a.beta"].derivative == pytest.approx(-4 * math.sin(math.pi / 3) * math.pi / 180)


@pytest.fixture
def command(tmp_path, capsys):
    (tmp_path / "demo.yaml").write_text(method(STORE, TIME))
    (tmp_path / "days.csv").write_text("Bilanz;other\n" + "3;0\n-1;0\n-1,5;0\n" * 2)
    files = ["--formulas", str(tmp_path / "demo.yaml"), "--series", str(tmp_path / "days.csv")]

    def run(*words):
        status = main([*words, *files, "--column", "net=Bilanz", "--format", "json"])
        out, err = capsys.readouterr()
        return status, json.loads(out) if out else err

    return run


def test_solve_reads_a_series_file(command):
    status, answer = command("solve", "demo.lack=1.5")
    assert (status, answer["solutions"][0]["value"]) == (0, 1.75)
    status, error = command("solve", "demo.lack=1.5", "--by", "month")
    assert status == 2
    assert "--from and --to" in error


def test_sensitivity_reads_a_series_file_with_an_uncertainty(command):
    status, found = command("sensitivity", "demo.lack", "size=2", "net=+-1%", "--samples", "200")
    rows = {each["id"]: each for each in found["results"]["demo.lack"]["influences"]}
    assert status == 0
    assert rows["demo.size"]["derivative"] == pytest.approx(-2)
    assert rows["demo.net"]["contribution"] == pytest.approx(0.05)
