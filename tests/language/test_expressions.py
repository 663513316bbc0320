import math
import re

import pytest
import sympy
from support import ROOT, demo, only_fault

from heatkpi.language.functions import FUNCTIONS
from heatkpi.model.typecheck.checker import RULES


def value(expr, x=3):
    return demo(f"x: {{}}\ny:\n  expr: |-\n    {expr}").evaluate("demo.y", {"x": x})["y"]


@pytest.mark.parametrize(
    ("expr", "expected"),
    [
        ("2*x^2 + 1", 19),
        ("-x^2", -9),
        ("2^x^2", 512),
        ("x**-1*6", 2),
        ("12/x/2", 2),
        ("12 - x - 2", 7),
        ("12 - (x - 2)", 11),
        ("2*-x", -6),
        ("x × 2 − 1", 5),
        ("log(8, 2) + log(exp(x)) + sqrt(x*3) + Abs(-x)", 12),
        ("Min(x, 5, 4) + Max(1, 2, x)", 6),
        ("2*pi", math.tau),
        ("Max(x-1,0) + Max(0,1-(x))", 2),
        ("ceiling(0.1*x - 0.3) + sqrt(0.3 - 0.1*x) + 1", 1),
        ("floor(0.1*x*10) + ceiling(0.1*x*10)", 6),
        ("floor(1.15*100)", 115),
        ("floor(-2.5) + ceiling(-2.5)", -5),
        ("round(2.675, 2)", 2.68),
        ("round(-2.5)", -3),
        ("round(1250, -2)", 1300),
        ("round(1000000000001)", 1000000000001),
    ],
)
def test_arithmetic_reads_as_on_paper(expr, expected):
    assert value(expr) == pytest.approx(expected, rel=1e-15)


@pytest.mark.parametrize(
    "expr",
    [
        "1.15*100 >= 115",
        "not 1.15*100 < 115",
        "0.1*x == 0.3",
        "1 < x <= 3 != 4",
        "x > 0 & x < 5",
        "x > 5 or x > 2 and x < 4",
        "~(x > 5) | False",
        "And(Eq(x, 3), Ne(x, 4), Lt(x, 4), Le(x, 3), Gt(x, 2), Ge(x, 3), Or(False, Not(False)))",
        "Implies(x > 5, 1/0 > 1) and Equivalent(x > 5, x > 6)",
        "defined(x) and not defined(x/0) and given(x)",
        "1 + 1e-11 > 1",
        "0.1*x - 0.3 == 0 and not 0.1 + 0.2 - 0.3 > 0 and Max(0.1*x - 0.3, 0) == 0",
        "x + 1e-10 - x > 0",
    ],
)
def test_conditions(expr):
    assert value(expr) is True


@pytest.mark.parametrize(
    "expr",
    [
        "x/x",
        "0*(1/x)",
        "1/(1/x)",
        "Min(1/x, 1)",
        "Max(1, 1/x)",
        "(1/x)^0",
        "1^(1/x)",
        "x^-1",
        "log(x)",
        "sqrt(x - 1)",
        "(x - 8)^(1/3)",
        "1/exp(1000 + x)",
        "Piecewise((1, 1/x > 0), (2, True))",
        "Piecewise((1, x > 0))",
        "Piecewise((1, x > 0 and 1/x > 0), (2, True))",
        "Piecewise((undefined, x == 0), (1, True))",
    ],
)
def test_undefined_passes_through_everything(expr):
    assert math.isnan(value(expr, x=0))


@pytest.mark.parametrize(
    ("expr", "words"),
    [
        ("2x", "Write \\* between"),
        ("x + 5 kWh", "square brackets"),
        ("x*92 %", "fraction"),
        ("x²", "x\\*\\*2"),
        ("(x + 1", "never closed"),
        ("x +", "found the end"),
        ("y = x", "right-hand side"),
        ("Max(0,5*x, 1)", "decimal comma"),
        ("0,5*x", "decimal comma"),
        ("Max(exp(0,5), 1)", "decimal comma"),
        ("Piecewise((0,5, x > 1))", "decimal comma"),
        ("bessel(x)", "lists the functions"),
        ("x*(0, 5)", "only in Piecewise"),
        ("η*x", "Greek"),
        ("ln(x)", r"Did you mean log\("),
        ("min(x, 1)", r"Did you mean Min\("),
        ("Min(x)", "cannot take 1 argument"),
        ("Piecewise(x, (1, True))", "needs a value and a condition"),
        ("Piecewise((1, x))", "a condition must stand here"),
        ("1 + (x > 1)", "a condition is no number"),
        ("x == undefined", r"defined\(x\)"),
        ("__import__('os').system('x')", "expected an operator"),
        ("x.__class__", "does not exist at the boundary"),
        ("open('f')", "unknown function"),
        ("x^1001", "limit of 1000"),
        ("9**9**9", "limit of 1000"),
        ("(9**999)**999", "limit of 1e308"),
        ("(" * 65 + "x" + ")" * 65, "limit of 64"),
        ("-" * 5000 + "x", "limit of 64"),
        ("x^" * 5000 + "x", "limit of 64"),
        ("x + " * 5000 + "x", "limit of 20000"),
        ("1" * 65, "limit of 64"),
        ("reference(x)", "needs a variant named reference"),
        ("nondecreasing(x, x)", "whole statement of a claim"),
    ],
)
def test_a_bad_expression_is_told_how_to_mend(expr, words):
    assert re.search(words, only_fault(f"x: {{}}\ny:\n  expr: |-\n    {expr}"))


def test_nested_chains_of_comparisons_do_not_double_the_work():
    expr = "x"
    for _ in range(20):
        expr = f"Piecewise((x, 0 < {expr} < 5))"
    assert value(expr) == 3


def test_a_sum_of_thousands_of_terms_works():
    assert value("+".join(["x"] * 9000)) == 27000


def test_the_sympy_form_cancels_nothing_and_serves_algebra(registry):
    x = sympy.Symbol("demo.x")
    assert demo("x: {}\ny: {expr: x/x}")["demo.y"].expr.free_symbols == {x}
    Q_sol, Q_nonsol = sympy.symbols("tsm.Q_sol tsm.Q_nonsol")
    assert sympy.diff(registry["tsm.eta_sol"].expr, Q_sol).doit() == 1 / Q_nonsol
    assert registry["tsm.Q_sol"].expr is None


def test_every_function_has_a_unit_rule_and_a_row_in_the_manual():
    manual = "".join(path.read_text("utf-8") for path in (ROOT / "docs").rglob("*.md"))
    assert RULES.keys() == FUNCTIONS.keys()
    assert [name for name in FUNCTIONS if f"`{name}(" not in manual] == []


def test_a_condition_that_is_a_piecewise_has_a_sympy_form():
    expr = "Piecewise((0, Piecewise((T <= L, L > 0), (False, True))), (1, True))"
    form = demo(f"T: {{}}\nL: {{}}\ny: {{expr: '{expr}'}}")["demo.y"].expr
    cases = [{"demo.T": T, "demo.L": L} for T, L in [(1, 2), (3, 2), (-3, -2)]]
    assert [form.subs(case) for case in cases] == [0, 1, 1]
    guarded = demo(f"T: {{}}\nL: {{}}\ny: {{expr: '{expr.replace('L > 0', 'given(L)')}'}}")
    assert "given(demo.L)" in str(guarded["demo.y"].expr)
