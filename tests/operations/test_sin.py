"""`sin` in each task. The random methods take it through every export."""

import math

import numpy as np
import pytest
import sympy
from support import demo, method

import heatkpi

QUANTITIES = "x: {range: {min: 0, max: 3}}\ny: {expr: 2*sin(x)}"


def test_it_evaluates_one_case_and_many():
    rate = demo(QUANTITIES).compile("demo.y", ["x"])
    # From the fifth call on, a single case runs as printed Python.
    assert [rate({"x": math.pi / 6})["y"] for _ in range(6)] == [pytest.approx(1)] * 6
    x = np.linspace(0, 3, 10_000)
    assert rate({"x": x})["y"] == pytest.approx([2 * math.sin(each) for each in x])


def test_it_is_undefined_where_excel_has_no_value():
    result = demo("x: {}\ny: {expr: sin(x)}").evaluate("demo.y", {"x": 2**27})
    assert math.isnan(result["y"])
    assert "too large" in result.warnings[0]


def test_it_explains_and_has_a_sympy_form():
    registry = demo(QUANTITIES)
    assert "2*sin(0.5)" in str(registry.evaluate("demo.y", {"x": 0.5}).explain())
    assert registry["demo.y"].expr.doit() == 2 * sympy.sin(sympy.Symbol("demo.x"))


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("y <= 2", "proved"),
        ("y <= 2*x", "tested"),
        ("y <= 1.99", "refuted"),
        ("nondecreasing(y, x)", "refuted"),
    ],
)
def test_claims_about_it_get_their_verdicts(claim, verdict):
    report = demo(QUANTITIES, f"claims:\n  it: {claim}").check()
    assert report.claims["demo.it"].verdict == verdict


def test_it_is_differentiated_and_solved():
    registry = demo(QUANTITIES)
    (result,) = registry.sensitivity("demo.y", {"x": 1}).to_dict()["results"].values()
    assert result["influences"][0]["derivative"] == pytest.approx(2 * math.cos(1), rel=1e-14)
    found = [each["value"] for each in registry.solve("demo.y", 1).to_dict()["solutions"]]
    assert found == pytest.approx([math.pi / 6, 5 * math.pi / 6])


def test_a_quantity_may_still_be_called_sin():
    assert demo("sin: {}\ny: {expr: sin*sin(0) + sin}").evaluate("demo.y", {"sin": 3})["y"] == 3


@pytest.mark.parametrize(("new", "is_same"), [("sin(x) + sin(x)", True), ("sin(2*x)", False)])
def test_an_amendment_to_it_is_told_from_a_rewrite(tmp_path, new, is_same):
    for name, formula in (("old", "2*sin(x)"), ("new", new)):
        (tmp_path / name).mkdir()
        (tmp_path / name / "demo.yaml").write_text(method(QUANTITIES.replace("2*sin(x)", formula)))
    assert heatkpi.diff(tmp_path / "old", tmp_path / "new").ok is is_same
