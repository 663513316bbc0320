"""Trigonometry, `sign` and `Mod`. The random methods take them through every export."""

import math

import numpy as np
import pytest
from support import demo

import heatkpi
from heatkpi.language.functions import mend_for_unknown

INPUTS = """
x: {}
z: {}
phi: {unit: deg}
turn: {unit: rad, value: 360 deg}
t: {unit: min}
day: {unit: h, value: 24}
T: {unit: degC}
"""
NAN = math.nan


def formula(text, unit="-", rest=""):
    return demo(f'{INPUTS}y: {{unit: "{unit}", expr: "{text}"}}', rest)


@pytest.mark.parametrize(
    ("text", "unit", "cases"),
    [
        ("sin(phi)", "-", {30: 0.5, 180: 0, -720: 0, 1e-20: math.radians(1e-20)}),
        ("cos(phi)", "-", {60: 0.5, 90: 0, 270: 0, 180: -1}),
        ("tan(phi)", "-", {45: 1, 90: NAN, -270: NAN, 180: 0}),
        ("sin(x*pi)", "-", {1: 0, 0.5: 1}),
        ("cos(turn*t/day)", "-", {360: 0, 720: -1}),
        ("asin(x)", "deg", {0.5: 30, 1 + 2e-16: 90, -1 - 2e-16: -90, 1.001: NAN}),
        ("acos(x)", "rad", {-1: math.pi, 1 + 2e-16: 0, 1 - 2e-16: 0, -1.001: NAN}),
        ("atan(x)", "deg", {1: 45, -1e300: -90}),
        ("sinh(x)", "-", {1: math.sinh(1), -709: NAN}),
        ("cosh(x)", "-", {-1: math.cosh(1), 709: NAN}),
        ("tanh(x)", "-", {1: math.tanh(1), -1e300: -1}),
        ("sign(x + 0.2 - 0.3)", "-", {0.1: 0, 0.2: 1, 0: -1}),
        ("sign(phi)", "-", {1e-300: 1, 0: 0}),
        ("Mod(phi, turn)", "deg", {360: 0, -90: 270, 725: 5, -1e-14: 0}),
        ("Mod(t, day)", "h", {1500: 1}),
        ("Mod(x, 0.1)", "-", {0.3: 0, -0.3: 0, 0.35: 0.05}),
        ("Mod(x, 2)", "-", {1e13 + 1: 1}),
        ("Mod(7, x)", "-", {-3: -2, 0: NAN}),
        ("atan2(x, x)", "deg", {0: NAN, 1e-200: 45, -1e200: -135}),
        ("atan2(sin(phi), cos(phi))", "deg", {180: 180, -180: 180, 270: -90, 90: 90}),
    ],
)
def test_values_are_free_of_noise_in_every_evaluator(text, unit, cases):
    name = next(name for name in ("phi", "t/", "t,", "x") if name in text).strip("/,")
    rate = formula(text, unit).compile("demo.y", [name])
    expected = pytest.approx(list(cases.values()), rel=1e-13, abs=0, nan_ok=True)
    # From the fifth call on, a single case runs as printed Python.
    for _ in range(6):
        assert [rate({name: value})["y"] for value in cases] == expected
    assert list(rate({name: np.tile(list(map(float, cases)), 3000)})["y"][: len(cases)]) == expected


def test_atan2_and_mod_agree_with_numpy():
    x, z = np.random.default_rng(1).normal(size=(2, 500))
    for text, unit, function in (("atan2(x, z)", "rad", np.arctan2), ("Mod(x, z)", "-", np.mod)):
        result = formula(text, unit).evaluate("demo.y", {"x": x, "z": z})
        assert result["y"] == pytest.approx(function(x, z), abs=1e-14)


@pytest.mark.parametrize(
    ("text", "unit", "words"),
    [
        ("sin(t)", "-", "takes an angle, or a plain number in radians, not min"),
        ("cos(phi*phi)", "-", "takes an angle"),
        ("sinh(phi)", "-", "only a plain number"),
        ("asin(phi)", "deg", "only a plain number"),
        ("asin(x)", "-", "gives deg .an angle."),
        ("x", "deg", "declared unit is deg"),
        ("Mod(phi, 360)", "deg", "remainder of deg .an angle. by a plain number"),
        ("atan2(t, phi)", "deg", "cannot divide min"),
        ("sign(T)", "-", "its zero is arbitrary"),
        ("Mod(" * 30 + "x" + ", 2)" * 30, "-", "a quantity of its own"),
    ],
)
def test_units_that_do_not_fit_are_refused(text, unit, words):
    with pytest.raises(heatkpi.Error, match=words):
        formula(text, unit).evaluate("demo.y", {})


@pytest.mark.parametrize(
    ("text", "unit", "at", "slope"),
    [
        ("cos(phi)", "-", {"phi": 90}, -math.pi / 180),
        ("tan(phi)", "-", {"phi": 45}, math.pi / 90),
        ("asin(x)", "rad", {"x": 0.6}, 1.25),
        ("acos(x)", "rad", {"x": 0.6}, -1.25),
        ("atan(x)", "rad", {"x": 2}, 0.2),
        ("atan2(2, x)", "rad", {"x": 0}, -0.5),
        ("atan2(x, -2)", "rad", {"x": 1}, -0.4),
        ("sinh(x) + cosh(x)", "-", {"x": 1}, math.e),
        ("tanh(x)", "-", {"x": 1}, 1 - math.tanh(1) ** 2),
        ("Mod(7, x)", "-", {"x": 3}, -2),
        ("x*sign(x)", "-", {"x": -3}, -1),
    ],
)
def test_derivatives(text, unit, at, slope):
    (result,) = formula(text, unit).sensitivity("demo.y", at).to_dict()["results"].values()
    assert result["influences"][0]["derivative"] == pytest.approx(slope, rel=1e-12)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("cos(phi) <= 1", "proved"),
        ("0 <= acos(x) <= half", "proved"),
        ("acos(x) < half", "refuted"),
        ("Abs(asin(x)) <= half/2", "proved"),
        ("Abs(asin(x)) < half/2", "refuted"),
        ("nondecreasing(up, x)", "proved"),
        ("-half <= atan2(x, -1) <= half", "proved"),
        ("0 <= Mod(x, 0.25) < 0.25", "proved"),
        ("x*sign(x) == Abs(x)", "proved"),
        ("cosh(x) >= 1", "proved"),
        ("cos(phi) > 0", "refuted"),
        ("defined(tan(phi))", "refuted"),
        ("cos(phi) >= 0", "tested"),
    ],
)
def test_claims(claim, verdict):
    quantities = """
x: {range: {min: -1, max: 1}}
phi: {unit: deg, range: {min: 0, max: 90}}
half: {unit: deg, value: 180}
up: {unit: deg, expr: asin(x)}
"""
    report = demo(quantities, f'claims:\n  it: "{claim}"').check()
    assert report.claims["demo.it"].verdict == verdict


def test_the_pole_of_tan_is_no_solution():
    registry = demo("phi: {unit: deg, range: {min: 0, max: 180}}\ny: {expr: tan(phi)}")
    found = [each["value"] for each in registry.solve("demo.y", -1).to_dict()["solutions"]]
    assert found == pytest.approx([135])


def test_quantities_may_have_the_names_of_functions():
    registry = demo("sign: {}\ncos: {}\ny: {expr: sign*sign(cos) + cos(0)}")
    assert registry.evaluate("demo.y", {"sign": 3, "cos": -2})["y"] == -2


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("arcsin", "mean asin(x)"),
        ("ASIN", "mean asin(x)"),
        ("mod", "mean Mod(x"),
        ("sgn", "mean sign(x)"),
        ("sqtr", "mean sqrt(x)"),
        ("Picewise", "mean Piecewise("),
        ("lines", "mean line(x)"),
        ("radians", "unit deg or rad"),
        ("asinh", "log(x + sqrt"),
        *((name, "The manual") for name in ("sinc", "erf", "gamma", "cosec", "median")),
    ],
)
def test_an_unknown_function_suggests_only_what_could_be_meant(name, words):
    assert words in mend_for_unknown(name, {"line": "line(x)"})
