import json
import math
from pathlib import Path
from statistics import NormalDist

import pytest
from support import ROOT, demo

import heatkpi

PLANT = """
    Q: {unit: kWh/a, range: {min: 0}}
    eta: {unit: "%", range: {above: 0, max: 2}, default: 80 %}
    T: {unit: degC, default: 20}
    COP: {default: 3}
    E: {expr: Q/eta, unit: kWh/a}
    all: {expr: E*COP*kelvin(T), unit: kWh*K/a}
"""


def of_x(expr, value, allowed="title: x"):
    found = demo(f'x: {{{allowed}}}\ny: {{expr: "{expr}"}}').sensitivity("demo.y", {"x": value})
    return found.results["demo.y"], " ".join(found.warnings)


def by_name(found, target):
    return {each.id.partition(".")[2]: each for each in found.results[target].influences}


def test_inputs_and_defaults_are_ranked_by_elasticity():
    methods = demo("a: {title: a}\nb: {default: 2}\nc: {title: c}\ny: {expr: sqrt(a)*c/b^3}")
    ranked = methods.sensitivity("demo.y", {"a": 4, "c": 8}).results["demo.y"].influences
    assert [(each.id, each.is_default) for each in ranked] == [
        ("demo.b", True),
        ("demo.c", False),
        ("demo.a", False),
    ]
    assert [each.elasticity for each in ranked] == pytest.approx([-3, 1, 0.5], rel=1e-14)
    assert [each.derivative for each in ranked] == pytest.approx([-3, 0.25, 0.25], rel=1e-14)
    assert all(each.is_exact for each in ranked)


def test_an_input_acts_through_a_default_that_is_computed_from_it():
    methods = demo("a: {title: a}\nb: {default: 2*a}\ny: {expr: a*b}")
    found = by_name(methods.sensitivity("demo.y", {"a": 3}), "demo.y")
    assert (found["a"].derivative, found["b"].derivative) == (12, 3)


def test_a_series_is_scaled_as_a_whole_and_temperatures_are_shifted():
    methods = demo(
        """
        h: {axes: bin, default: [1, 3]}
        T: {axes: bin, unit: degC}
        y: {expr: sum(h^2*kelvin(T)), unit: K}
        """,
        "axes: {bin: {title: Bins}}",
    )
    found = by_name(methods.sensitivity("demo.y", {"T": [0, 10]}), "demo.y")
    assert (found["h"].series, found["h"].elasticity) == ("scaled", pytest.approx(2))
    assert (found["T"].series, found["T"].derivative, found["T"].elasticity) == (
        "shifted",
        10,
        None,
    )
    offset = methods.sensitivity("demo.y", {"T": 0, "h": {"value": [1, 3], "uncertainty": 0.01}})
    assert offset.results["demo.y"].linear.uncertainty == pytest.approx(8 * 273.15 * 0.01)
    alone = by_name(methods.sensitivity("demo.y", {"T": 0}), "demo.y")
    assert alone["h"].elasticity == pytest.approx(2)


def test_a_root_has_an_exact_derivative():
    methods = demo('a: {title: a}\nx: {default: 1}\ny: {expr: "root(x^2 - a, x, 0, 10)"}')
    slope = by_name(methods.sensitivity("demo.y", {"a": 2}), "demo.y")["a"]
    assert (slope.derivative, slope.is_exact) == (pytest.approx(0.5 / math.sqrt(2)), True)


@pytest.mark.parametrize(
    ("expr", "value", "derivative", "shape", "warning"),
    [
        ("Max(x, 3*x - 2)", 1, 3, "kink", "has a kink"),
        ("Abs(x)", 0, -1, "kink", "has a kink"),
        ("floor(x)", 2, None, "jump", "jumps"),
        ("sqrt(x)", 0, None, "jump", "no finite slope"),
        ("Min(x, 3)", 5, 0, "smooth", "a limit decides"),
        ("round(x, 1)", 0.52, 0, "smooth", "moves in steps"),
    ],
)
def test_a_misleading_derivative_is_pointed_out(expr, value, derivative, shape, warning):
    outcome, warnings = of_x(expr, value)
    (influence,) = outcome.influences
    assert (influence.derivative, influence.shape) == (pytest.approx(derivative), shape)
    assert warning in warnings


@pytest.mark.parametrize(("expr", "value"), [("x^2", 0), ("x^3", 0), ("(x - 3)^2 + 1", 3)])
def test_a_smooth_turn_is_no_kink(expr, value):
    outcome, warnings = of_x(expr, value)
    assert (outcome.influences[0].derivative, warnings) == (0, "")


def test_both_intervals_agree_with_the_normal_law_for_a_sum():
    methods = demo("a: {title: a}\nb: {title: b}\ny: {expr: a + b}")
    found = methods.sensitivity("demo.y", {"a": "10±3", "b": "20±4"})
    outcome, expected = found.results["demo.y"], (30 - 1.96 * 5, 30 + 1.96 * 5)
    assert (outcome.linear.low, outcome.linear.high) == pytest.approx(expected, abs=0.001)
    assert (outcome.monte_carlo.low, outcome.monte_carlo.high) == pytest.approx(expected, abs=0.3)
    assert found.warnings == ()


def test_at_a_turn_only_monte_carlo_sees_the_spread():
    outcome, warnings = of_x("x^2", "0±1")
    # The 97.5 % point of chi-squared with one degree of freedom.
    assert (outcome.linear.high, outcome.monte_carlo.high) == (0, pytest.approx(5.024, abs=0.02))
    assert "disagree" in warnings


def test_samples_outside_a_range_or_undefined_are_counted_and_left_out():
    below = round(20000 * NormalDist().cdf(-1))
    outcome, warnings = of_x("x", "1±1", "range: {min: 0}")
    assert (outcome.samples_used, outcome.monte_carlo.low > 0) == (
        pytest.approx(20000 - below, abs=1),
        True,
    )
    assert "outside its range" in warnings
    outcome, warnings = of_x("sqrt(x)", "1±1")
    assert outcome.samples_undefined == pytest.approx(below, abs=1)
    assert "is undefined in" in warnings


def test_a_class_gets_the_share_of_samples_in_each(registry):
    inputs = {"eta_s": "150.5 % ± 1 %", "application": "medium"}
    found = registry.sensitivity("ecodesign.class_eta_s", inputs)
    # A+++ begins at 149.5 %, one deviation below.
    shares = found.results["ecodesign.class_eta_s"].shares
    assert shares == pytest.approx({"A+++": 0.8413, "A++": 0.1587}, abs=0.0002)


def test_the_seed_decides_the_samples_and_the_order_of_inputs_does_not():
    methods, inputs = demo(PLANT), {"Q": "100±5", "eta": "0.8±0.1"}
    first, turned, other = (
        methods.sensitivity("demo.E", each, seed=seed, samples=500).results["demo.E"].monte_carlo
        for each, seed in ((inputs, 1), (dict(reversed(inputs.items())), 1), (inputs, 2))
    )
    assert first == turned != other


@pytest.mark.parametrize(
    ("name", "text", "value", "size", "is_relative"),
    [
        ("Q", "1095±50 kWh/a", 1095, 50, False),
        ("Q", "1.2+-0.05 MWh/a", 1200, 50, False),
        ("Q", "(1.2 +/- 0.05) MWh/a", 1200, 50, False),
        ("Q", "1.2 MWh/a ± 50 kWh/a", 1200, 50, False),
        ("Q", "1e+3+-5%", 1000, 0.05, True),
        ("Q", {"value": 1.2, "unit": "MWh/a", "uncertainty": 0.05}, 1200, 50, False),
        ("Q", {"value": "1.2±0.05", "unit": "MWh/a"}, 1200, 50, False),
        ("eta", "92 % ± 2 %", 0.92, 0.02, False),
        ("eta", "92±2 %", 0.92, 0.02, False),
        ("eta", "0.92±0.02", 0.92, 0.02, False),
        ("COP", "3.5 ± 2 %", 3.5, 0.02, True),
        ("T", "-7±0.5 °C", -7, 0.5, False),
        ("T", "20 ± 0.5 K", 20, 0.5, False),
        ("T", "68 degF ± 1.8 degF", 20, 1, False),
    ],
)
def test_an_uncertainty_is_read_as_it_is_meant(name, text, value, size, is_relative):
    found = demo(PLANT).sensitivity("demo.all", {"Q": 1} | {name: text}, samples=100)
    read = by_name(found, "demo.all")[name]
    assert (read.value, read.uncertainty) == pytest.approx((value, size))
    assert read.uncertainty_is_relative == is_relative


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("eta", "0.92 ± 2 %", "fraction or a percentage"),
        ("eta", "92 % ± 2", "which unit"),
        ("Q", "1.2 MWh/a ± 50", "which unit"),
        ("T", "20 °C ± 5 %", "percentage of a temperature"),
        ("Q", "5 ± -1", "negative"),
        ("Q", "5 ±", "one after it"),
        ("Q", "5 kWh/a ± 1 kW", "cannot convert"),
        ("Q", "5 ± much", "not a number"),
        ("Q", "-5 ± 1", "outside its range"),
    ],
)
def test_an_unclear_uncertainty_is_refused(name, text, message):
    with pytest.raises(heatkpi.InputError, match=message):
        demo(PLANT).sensitivity("demo.all", {"Q": 1} | {name: text})


def test_uncertainties_come_from_a_file_and_a_direct_value_replaces_them(cli):
    Path("case.yaml").write_text("Q_sol: 1000 ± 30 kWh/a\nQ_nonsol: 2000 ± 5 %\n", "utf-8")
    run = cli("sensitivity tsm.eta_sol --input case.yaml tsm.Q_nonsol=1000 --format json")
    assert json.loads(run.out)["results"]["tsm.eta_sol"]["linear"]["uncertainty"] == pytest.approx(
        0.03
    )


@pytest.mark.parametrize("name", ["solarbin", "tsm"])
def test_a_whole_method_gives_plain_data_for_its_single_results(cli, name):
    run = cli(f"sensitivity {name} --input {ROOT.as_posix()}/examples/{name}.yaml --format json")
    assert any(each["influences"] for each in json.loads(run.out)["results"].values())


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "there is no target"),
        ("tsm.eta_sol Q_sol=1+-1", "missing"),
        ("tsm.eta_sol Q_sol=1 Q_nonsol=1 --samples 5", "from 100"),
        ("tsm.eta_sol Q_sol=1 Q_nonsol=1 --seed -1", "the seed"),
        ("tsm.eta_sol Q_sol=1 ± 5 Q_nonsol=1", "stands apart"),
        ("tsm.eta_sol 'Q_sol=[1, 2]' Q_nonsol=1", "several cases"),
        ("tsm.f_sol_wh climate=1+-1", "a choice has no uncertainty"),
        ("ecodesign.COP_j", "is a series"),
    ],
)
def test_a_bad_call_gets_a_message(cli, line, message):
    run = cli(f"sensitivity {line}")
    assert (run.status, run.out) == (2, "")
    assert message in run.err


@pytest.mark.parametrize(("series", "derivative"), [([-1, 3], 4), ([0, 0], 0)])
def test_a_series_may_hold_negative_numbers_or_only_zeros(series, derivative):
    methods = demo("h: {axes: bin}\ny: {expr: sum(Abs(h))}", "axes: {bin: {title: Bins}}")
    slope = by_name(methods.sensitivity("demo.y", {"h": series}), "demo.y")["h"]
    assert (slope.derivative, slope.is_exact) == (derivative, True)
