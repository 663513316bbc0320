"""Whoever follows the mend of a unit error gets the number of the source's formula."""

import re

import pytest
from support import demo, only_fault

INPUTS = "T: {unit: degF}\nU: {unit: degF}\nC: {unit: degC}\nP: {unit: kW}\n"
VALUES = {"T": 95, "U": 77, "C": 20, "P": 2}


def formula(expr, unit, more=""):
    return f'{INPUTS}{more}\ny: {{expr: "{expr}", unit: "{unit}"}}'


def result(text):
    return demo(text).evaluate("demo.y", VALUES)["demo.y"]


@pytest.mark.parametrize(
    ("expr", "number", "unit", "expected"),
    [
        ("T - 65", "65", "delta_degF", 30),
        ("T - 65", "65", "K", 30 / 1.8),
        ("Max(T, 99)", "99", "degF", 99),
        ("Piecewise((1, T > 65), (0, True))", "65", "-", 1),
        ("(T + U)/2 - 65", "65", "delta_degF", 21),
        ("Min(T - U, 9)", "9", "delta_degF", 9),
        ("(T - U)/(9 + (T - U))", "9", "-", 18 / 27),
        ("(T - U)^2/(76 + (T - U)^2)", "76", "-", 0.81),
        ("C - 15", "15", "K", 5),
    ],
)
def test_a_number_gets_the_formulas_own_degrees(expr, number, unit, expected):
    amount = re.search(r"Write (\d+\[.*?\])", only_fault(formula(expr, unit)))[1]
    assert result(formula(expr.replace(number, amount), unit)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("expr", "expected"),
    [
        ("5.2 - 0.03*T", 2.35),
        ("0.03*T", 2.85),
        ("T^2/1000", 9.025),
        ("T/U", 95 / 77),
        ("0.5*(T - U)", 9),
        ("exp((T - U)/18)", 2.718281828),
        ("5.2 - 0.03*C", 4.6),
    ],
)
def test_a_fit_gets_the_bare_numbers_of_its_own_scale(expr, expected):
    fault = only_fault(formula(expr, "-"))
    assert ("degC" in fault) == ("C" in expr)
    scale = re.search(r"add `numeric_in`, with (\w+) for each temperature", fault)[1]
    units = ", ".join(f"{name}: {scale}" for name in "TUC" if name in expr)
    mended = f'{INPUTS}y: {{expr: "{expr}", numeric_in: {{{units}}}}}'
    assert result(mended) == pytest.approx(expected)


def test_a_missing_factor_is_per_degree_fahrenheit():
    unit = re.search(r"missing factor in (\S+)\. ", only_fault(formula("P + (T - U)", "kW")))[1]
    mended = formula("P + k*(T - U)", "kW", f"k: {{unit: {unit}, value: 0.5}}")
    assert result(mended) == pytest.approx(11)


def test_a_result_that_is_a_bare_temperature_is_put_back_on_its_scale():
    assert "number in degF, add `numeric_in`" in only_fault(formula("P/P*70", "degF"))
    assert result(f"{INPUTS}y: {{expr: P/P*70, unit: degF, numeric_in: {{P: kW}}}}") == 70


@pytest.mark.parametrize("expr", ["(T + C)/2 - 65", "kelvin(T) - 300"])
def test_no_unit_is_offered_where_the_formula_has_both_scales(expr):
    fault = only_fault(formula(expr, "K"))
    assert "in the unit that the source means" in fault
    assert not re.search(r"Write \d+\[\w", fault)
