"""Numbers with units, and numerical value equations."""

import math

import pytest
from support import demo, only_fault

INPUTS = """
T: {unit: degC, default: -5}
dT: {unit: K, default: 10}
P: {unit: kW, default: 2}
q: {unit: Btu/h, default: 24000}
eta: {unit: "%", default: 90 %}
n: {default: 3}
"""


def value(entry, rest="", **inputs):
    return demo(f"{INPUTS}y: {entry}", rest).evaluate("demo.y", inputs)["demo.y"]


@pytest.mark.parametrize(
    ("expr", "unit", "expected"),
    [
        ("P + 500[W]", "kW", 2.5),
        ("P + 500 [W]", "kW", 2.5),
        ("T - -7[degC]", "K", 2),
        ("T -7[degC]", "K", -12),
        ("T - (-40[degF])", "K", 35),
        ("T + 9[delta_degF]", "degC", 0),
        ("(T + 41[°F])/2", "degC", 0),
        ("-7[degC]", "degF", 19.4),
        ("-2[m]^2", "m2", -4),
        ("eta - 3[%]", "%", 0.87),
        ("P*1e3[h/a]", "MWh/a", 2),
        ("25[%]*T + 75[%]*15[degC]", "degC", 10),
        ("kelvin(0[degC])/1[K]", "-", 273.15),
    ],
)
def test_a_number_is_converted_from_its_unit(expr, unit, expected):
    assert value(f'{{expr: "{expr}", unit: "{unit}"}}') == pytest.approx(expected)


def test_a_default_may_be_a_number_with_a_unit():
    assert value('{unit: kW, default: "500[W]"}') == 0.5


def test_noise_decides_nothing_beside_a_zero_with_a_unit():
    assert value('{expr: "0.1*P + 0.2*P - 0.3*P > 0[kW]"}', P=1) is False


@pytest.mark.parametrize(
    ("expr", "words"),
    [
        ("P + 3[kWh]", "cannot add kWh"),
        ("P + 0[kWh]", "cannot add kWh"),
        ("P + 3[kWw]", "unknown unit"),
        ("P*(T + 5[degC])/1[K]", "weights of its temperatures"),
        ("P*(T + -300[degC])/1[K]", "below absolute zero"),
        ("P[kW]", "Square ones hold the unit of a number"),
        ("(1 + 2)[kW]", "Square ones hold the unit of a number"),
        ("P + 3 kW", "A unit goes in square brackets"),
        ("P + 1,5[kW]", "decimal comma"),
    ],
)
def test_a_number_whose_unit_does_not_fit_is_refused(expr, words):
    assert words in only_fault(f'{INPUTS}y: {{expr: "{expr}", unit: kW}}')


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("{expr: 120 + 3.5*T, unit: W, numeric_in: {T: degF}}", 200.5),
        ("{expr: T, numeric_in: {T: K}}", 268.15),
        ("{expr: dT, numeric_in: {dT: delta_degF}}", 18),
        ("{expr: T + 10, unit: degF, numeric_in: {T: degC}}", 5),
        ("{expr: q/(3.413*P), numeric_in: {q: Btu/h, P: W}}", 24000 / 6826),
        ("{expr: eta - n, unit: '%', numeric_in: {eta: '%'}}", 0.87),
        ("{expr: eta, unit: '%', numeric_in: {eta: '-'}}", 0.009),
        ("{expr: 5*n, unit: kW, numeric_in: {}}", 15),
        ("{expr: log(P), numeric_in: {P: W}}", math.log(2000)),
        ("{expr: P > 1999, numeric_in: {P: W}}", True),
        ("{expr: 'Piecewise((1, given(P)), (n, True))', unit: kW, numeric_in: {}}", 3),
        ("{expr: P/3, unit: '%', round_to: 10 %, numeric_in: {P: W}}", 6.7),
    ],
)
def test_a_numerical_equation_takes_and_gives_bare_numbers(entry, expected):
    assert value(entry) == pytest.approx(expected)


def test_each_entry_of_a_numerical_table_is_a_bare_number():
    entry = "{unit: '%', by: c, values: {a: 5, b: eta - 3}, numeric_in: {eta: '%'}}"
    entry += "\nc: {choices: [a, b]}"
    assert [value(entry, c=c) for c in "ab"] == pytest.approx([0.05, 0.87])


def test_a_variant_says_for_itself_whether_it_is_numerical():
    rest = "variants: {plain: {set: {y: 2*P}}, fit: {set: {y: {expr: P, numeric_in: {P: MW}}}}}"
    registry = demo(f"{INPUTS}y: {{expr: P, unit: kW, numeric_in: {{P: W}}}}", rest)
    results = [registry.evaluate("demo.y", {}, variant=v)["demo.y"] for v in ("plain", "fit")]
    assert results == pytest.approx([4, 0.002])


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("{expr: q/P, numeric_in: {q: W}}", "in which unit the formula takes P"),
        ("{expr: eta - 3, numeric_in: {}}", "in which unit the formula takes eta"),
        ("{expr: P, numeric_in: {P: kWh}}", "cannot convert"),
        ("{expr: dT, numeric_in: {dT: degC}}", "Give a difference in K"),
        ("{expr: T, numeric_in: {T: delta_degF}}", "Give a temperature"),
        ("{expr: P, numeric_in: {Q: kW, P: kW}}", "unknown name 'Q'"),
        ("{expr: 'P*2[h]', unit: kWh, numeric_in: {P: kW}}", "must give a bare number"),
        ("{expr: 'root(P - 1, P, 0, 9)', numeric_in: {P: W}}", "root() cannot stand"),
        ("{value: 3, numeric_in: {P: W}}", "is for a formula"),
    ],
)
def test_a_numerical_equation_leaves_no_unit_open(entry, words):
    assert words in only_fault(f"{INPUTS}y: {entry}")


def test_the_fingerprint_covers_the_units_of_numbers():
    entries = [
        "{expr: 'eta*1[%]', unit: '%'}",
        "{expr: 'eta*1[-]', unit: '%'}",
        "{expr: eta, unit: '%'}",
        "{expr: eta, unit: '%', numeric_in: {eta: '%'}}",
        "{expr: eta, unit: '%', numeric_in: {eta: '-'}}",
        "{expr: eta, numeric_in: {eta: '-'}}",
    ]
    results = (demo(f"{INPUTS}y: {entry}").evaluate("demo.y", {}) for entry in entries)
    assert len({result.fingerprint for result in results}) == len(entries)


OWN = "units: {CHF: currency, stere: 1500 kWh}"


def test_a_method_has_units_of_its_own():
    entry = "{expr: '(wood + 1[stere])*0.1[CHF/kWh]', unit: kCHF}\nwood: {unit: kWh}"
    assert value(entry, OWN, wood="3 stere") == pytest.approx(0.6)


def test_each_currency_stands_alone():
    assert "cannot add EUR" in only_fault("y: {expr: '1[CHF] + 1[EUR]', unit: CHF}", OWN)


def test_a_fault_in_a_unit_has_its_line():
    assert ":4:9: error" in only_fault("y: {}", "units: {kWh: 3 MJ}")


@pytest.mark.parametrize(
    ("expr", "expected"), [("cos(b*1[deg])", 0.5), ("cos(b*pi/180)", 0.5), ("b/1[-]", 60)]
)
def test_an_angle_in_a_numerical_equation_is_converted_by_its_author(expr, expected):
    entry = f"{{expr: '{expr}', numeric_in: {{b: deg}}}}\nb: {{unit: rad}}"
    assert value(entry, b="60 deg") == pytest.approx(expected)


def test_degrees_are_not_taken_for_radians():
    quantities = "b: {unit: deg}\ny: {expr: sin(b), numeric_in: {b: deg}}"
    assert "would take this number in deg as radians" in only_fault(quantities)


def test_an_explanation_puts_in_the_bare_numbers():
    entry = "y: {expr: q/(3.413*P), numeric_in: {q: Btu/h, P: W}}"
    text = demo(INPUTS + entry).evaluate("demo.y", {}).explain()
    assert "= 24000/(3.413*2000)\n" in text
    assert "with q in Btu/h, P in W and the result as a plain number." in text
