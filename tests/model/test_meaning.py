"""Units, temperatures and kinds in formulas."""

import re

import pytest
from support import demo, only_fault

import heatkpi

INPUTS = """
E_k: {unit: kWh}
E_w: {unit: Wh}
P: {unit: kW}
A: {unit: cm2}
T_1: {unit: degC}
T_2: {unit: degC}
T_f: {unit: degF}
dT: {unit: K}
w: {unit: "%"}
m_1: {unit: kg}
m_2: {unit: g}
Q: {unit: kWh_th}
W: {unit: kWh_el}
COP: {kind: th/el}
"""
VALUES = {"E_k": 1, "E_w": 500, "P": 2, "A": 400, "T_1": 20, "T_2": 60, "T_f": 50, "dT": 5}
VALUES |= {"w": 0.25, "m_1": 3, "m_2": 1000, "Q": 12, "W": 3, "COP": 4}


def formula(expr, unit, more=""):
    return f'{INPUTS}y:\n  expr: {expr}\n  unit: "{unit}"\n  {more}'


@pytest.mark.parametrize(
    ("expr", "unit", "expected"),
    [
        ("E_k + E_w", "kWh", 1.5),
        ("E_w + E_k", "MJ", 5.4),
        ("Max(E_w, E_k, 0)", "Wh", 1000),
        ("Piecewise((E_w, E_w < E_k), (E_k, True))", "kWh", 0.5),
        ("E_w/P", "min", 15),
        ("1 + E_w/E_k", "%", 1.5),
        ("floor(E_k/E_w)", "-", 2),
        ("2^(E_k/E_w)", "-", 4),
        ("(E_k/E_w)^(w*4)", "-", 2),
        ("sqrt(A)", "m", 0.2),
        ("A^1.5", "l", 8),
        ("T_1 + dT", "degC", 25),
        ("T_1 - T_f", "K", 10),
        ("T_1", "degF", 68),
        ("(T_1 + T_f)/2", "degC", 15),
        ("0.3*T_1 + 0.7*T_2", "degC", 48),
        ("2*T_2 - T_1", "degC", 100),
        ("w*T_1 + (1 - w)*T_2", "degC", 50),
        ("(m_1*T_1 + m_2*T_2)/(m_1 + m_2)", "degC", 30),
        ("Min(T_1, T_f)", "degC", 10),
        ("Max(T_1 - T_2, 0)", "K", 0),
        ("Piecewise((1, T_1 > 0), (0, True))", "-", 1),
        ("kelvin(T_2)/(T_2 - T_1)", "-", 333.15 / 40),
        ("celsius(2*kelvin(T_f))", "degC", 293.15),
        ("Q + COP*W", "kWh_th", 24),
        ("Q + E_k", "kWh_th", 13),
        ("E_k/COP", "kWh_el", 0.25),
        ("Piecewise((1, Q/W > 1), (0, True))", "-", 1),
    ],
)
def test_units_are_converted(expr, unit, expected):
    result = demo(formula(expr, unit)).evaluate("demo.y", VALUES)
    assert result["y"] == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("expr", "unit", "words"),
    [
        ("E_k + P", "kWh", "cannot add kW"),
        ("E_k + 1", "kWh", r"Write 1\[kWh\]"),
        ("Min(E_k, P)", "kWh", "cannot compare"),
        ("Piecewise((E_k, w > 0), (P, True))", "kWh", "cannot choose between"),
        ("E_k", "kWh/a", "declared unit is kWh/a"),
        ("exp(P)", "-", "only a plain number"),
        ("floor(P)", "kW", "only a plain number"),
        ("round(P, 1)", "kW", "round_to"),
        ("P^w", "kW", "only a plain number"),
        ("P^100", "kW", "limit of 24"),
        ("T_1 + T_2", "degC", "They total 2"),
        ("2*T_1", "degC", "They total 2"),
        ("w*T_1", "degC", "weights"),
        ("dT - T_1", "K", "They total -1"),
        ("T_1 - T_2", "degC", "Declare a difference in K"),
        ("T_1 + dT", "K", "gives degC"),
        ("T_1/T_2", "-", "kelvin"),
        ("T_1*T_2", "K2", "kelvin"),
        ("T_1^2", "K2", "kelvin"),
        ("Abs(T_1)", "degC", "zero is arbitrary"),
        ("Max(T_1, dT)", "degC", "K a difference"),
        ("Max(T_f, 0)", "degF", "0 degC or 0 degF"),
        ("kelvin(dT)", "K", "takes a temperature"),
        ("Q + W", "kWh", "different kinds"),
        ("Q + E_k + W", "kWh", "different kinds"),
        ("Max(Q, W)", "kWh", "different kinds"),
        ("w*Q", "kWh_el", "is th, but el is declared"),
        ("W/Q + COP", "-", "different kinds"),
    ],
)
def test_a_unit_slip_is_a_load_error(expr, unit, words):
    assert re.search(words, only_fault(formula(expr, unit)))


def test_a_kind_is_inferred_through_formulas_in_any_order():
    assert "different kinds" in only_fault(
        f"z: {{expr: y + W, unit: kWh}}{formula('COP*W', 'kWh')}"
    )


def test_a_balance_may_mix_kinds_if_it_says_why():
    registry = demo(formula("Q - W", "kWh_th", "mixes: a balance"))
    result = registry.evaluate("demo.y", {"Q": 12, "W": 3})
    assert (result["y"], result.unit("y"), registry["demo.y"].kind) == (9, "kWh", "th")


@pytest.mark.parametrize(
    ("unit", "step", "supplied", "expected"),
    [
        ("%", "1 %", [1.495, 1.4949, 0.065], [1.5, 1.49, 0.07]),
        ("kW", "100 W", [0.25, -0.25, 0.04], [0.3, -0.3, 0]),
        ("kWh", "5", [12.5, 12.4, 1], [15, 10, 0]),
        ("degC", "0.5 K", [20.25, 20.2, -0.25], [20.5, 20, -0.5]),
    ],
)
def test_declared_rounding_sends_ties_away_from_zero(unit, step, supplied, expected):
    registry = demo(f'x: {{unit: "{unit}"}}\ny: {{expr: x, unit: "{unit}", round_to: {step}}}')
    assert registry.evaluate("demo.y", {"x": supplied})["y"].tolist() == expected


def test_formulas_may_give_choices_and_conditions():
    registry = demo(
        """
        size: {choices: [M, 3XL]}
        other: {choices: [3XL, L, M]}
        has_tank: {choices: [true, false], default: false}
        same: {expr: size == other}
        bonus: {by: has_tank, values: {true: 2, false: 0}}
        grade:
          choices: [good, poor]
          expr: Piecewise(("poor", same and not has_tank), ("good", True))
        place: {expr: rank(grade) + bonus}
        """
    )
    inputs = {"size": "3XL", "other": ["3XL", "M", "3XL"], "has_tank": [None, False, True]}
    result = registry.evaluate(["demo.same", "demo.grade", "demo.place"], inputs)
    assert result["same"].tolist() == [True, False, True]
    assert result["grade"].tolist() == ["poor", "good", "good"]
    assert result["place"].tolist() == [2, 1, 3]


def test_a_mean_temperature_may_have_a_named_total():
    mixed = formula("(m_1*T_1 + m_2*T_2)/M", "degC") + "\nM: {expr: m_1 + m_2, unit: t}"
    assert demo(mixed).evaluate("demo.y", VALUES)["y"] == pytest.approx(30)


def test_a_fuels_factor_cannot_be_applied_to_electricity():
    assert "left over" in only_fault(formula("W*f", "kg") + "\nf: {unit: kg/kWh_fuel}")


@pytest.mark.parametrize("keys", ["value: 92", "default: 92", "range: {max: 100}"])
def test_a_percentage_without_its_sign_is_noticed(keys):
    with pytest.warns(heatkpi.Notice, match="demo.yaml:3: x: .* Add % if you mean percent"):
        demo(f'x: {{unit: "%", {keys}}}')
