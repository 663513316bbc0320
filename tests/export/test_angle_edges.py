"""Every export treats the edges of trigonometry, `sign` and `Mod` as the engine does."""

import importlib

import pytest
from export.oracle import disagreements, expectations, selection
from support import demo

# Some have the names of functions in the exported code.
QUANTITIES = """
x: {}
quarter: {unit: deg, value: 90}
phi: {unit: deg, expr: x*quarter}
sine: {expr: sin(phi)}
cosine: {expr: cos(phi)}
tan: {expr: tan(phi)}
is_day: {expr: "cos(phi) > 0"}
asin: {unit: deg, expr: asin(x)}
arc_cosine: {unit: rad, expr: acos(x)}
atan: {unit: deg, expr: atan(x)}
bearing: {unit: deg, expr: "atan2(sine, cosine)"}
diagonal: {unit: deg, expr: "atan2(x, x)"}
sinh: {expr: sinh(x)}
cosh: {expr: cosh(x)}
tanh: {expr: tanh(x)}
sign: {expr: "sign(x + 0.2 - 0.3)"}
wrapped: {unit: deg, expr: "Mod(phi, 4*quarter)"}
tenths: {expr: "Mod(x, -0.1)"}
"""
VALUES = [
    0,
    1e-200,
    1e-15,
    0.1,
    0.3,
    0.35,
    1 - 2e-16,
    1,
    1 + 2e-16,
    1.001,
    2,
    3,
    4,
    708,
    709,
    1e200,
]


@pytest.fixture(scope="module")
def job():
    own = selection(demo(QUANTITIES), "demo")
    cases = [{"demo.x": sign * x} for x in VALUES for sign in (1, -1)]
    return own, cases, expectations(own, cases)


@pytest.mark.parametrize("runner", ["python", "js", "c", "json", "xlsx", "duckdb", "postgresql"])
def test_each_export_agrees_at_the_edges(job, runner, tmp_path):
    own, cases, expected = job
    (answers,) = importlib.import_module(f"export.runners.{runner}").run([(own, cases)], tmp_path)
    assert list(disagreements(own, cases, expected, answers, set())) == []
