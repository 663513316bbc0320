"""A method's own functions."""

import pytest
from support import demo, only_fault

LINE = """
functions:
  line:
    of: [x, x1, y1, x2, y2]
    expr: y1 + (y2 - y1)*(x - x1)/(x2 - x1)
"""
POINTS = "T: {unit: degC}\nq_17: {unit: kW, default: 4}\nq_47: {unit: kW, default: 10}\n"


def functions(**formulas):
    lines = [f'  {name}: {{of: [x], expr: "{expr}"}}' for name, expr in formulas.items()]
    return "\n".join(["functions:", *lines])


def value(expr, rest, more="a: {default: 3}", **inputs):
    return demo(f'{more}\ny: {{expr: "{expr}"}}', rest).evaluate("demo.y", inputs)["demo.y"]


def test_a_function_takes_the_units_of_each_use():
    expr = "line(T, 17[degF], q_17, 47[degF], q_47)/1[kW] + line(1,0,0,2,10)"
    assert value(expr, LINE, POINTS, T=0) == pytest.approx(7 + 5)


@pytest.mark.parametrize(
    ("expr", "formulas", "expected"),
    [
        ("f(a + 1)", {"f": "2*x"}, 8),
        ("f(f(a))", {"f": "g(x) + 1", "g": "x^2"}, 101),
        ("f(2)", {"f": "a*x"}, 6),
        ("f(a)", {"f": "Piecewise((1, given(x)), (x, True))"}, 3),
        ("exp(a)", {"exp": "x + 1"}, 4),
        ("a(a)", {"a": "x + a"}, 6),
    ],
)
def test_a_call_is_its_formula_with_the_arguments_put_in(expr, formulas, expected):
    assert value(expr, functions(**formulas)) == expected


def test_a_parameter_hides_a_quantity_only_in_its_own_function():
    assert value("f(2)", functions(f="g(x + 1)", g="x*a"), "x: {}\na: {default: 5}") == 15


def test_a_function_works_along_the_axes_of_its_arguments():
    rest = f"axes: {{t: {{}}}}\n{functions(rms='sqrt(mean(x^2))')}"
    assert value("rms(s)", rest, "s: {axes: t}", s=[1, 7]) == 5


def test_an_explanation_puts_each_argument_in_once():
    rest = functions(f="x*x + a", g="x - reference(2*x)") + "\nvariants: {reference: {set: {b: 1}}}"
    registry = demo("a: {default: 3}\nb: {}\ny: {expr: f(b) + a}\nz: {expr: g(b)}", rest)
    assert "= f(2) + 3\n" in registry.evaluate("demo.y", {"b": 2}).explain()
    assert "\n  f(x) = x*x + a\n" in registry.evaluate("demo.y", {"b": 2}).explain()
    assert "= g(b)\n" in registry.evaluate("demo.z", {"b": 2}).explain()


def test_a_fault_points_at_the_use_and_at_the_definition():
    fault = only_fault(f'{POINTS}y: {{expr: "line(T, q_17, 1, T, 2)"}}', LINE)
    use, definition = (line for line in fault.splitlines() if "^" in line)
    assert (use.count("^"), definition.count("^")) == (len("q_17"), len("x - x1"))
    assert "note: the fault arises in the function line(x, x1, y1, x2, y2)" in fault


def test_a_fault_within_an_argument_does_not_blame_the_function():
    assert "note:" not in only_fault(f'{POINTS}y: {{expr: "line(T + q_17, T, 1, T, 2)"}}', LINE)


DOUBLING = {"f0": "x"} | {f"f{n}": f"f{n - 1}(x) + f{n - 1}(x)" for n in range(1, 61)}
NESTING = {"f0": "x + 1"} | {f"f{n}": f"f{n - 1}(f{n - 1}(x))" for n in range(1, 61)}


@pytest.mark.parametrize(
    ("expr", "formulas", "words"),
    [
        ("f(1)", {"f": "f(x) + 1"}, "the function f calls itself: f -> f"),
        ("1", {"f": "g(x)", "g": "h(x)", "h": "f(x)"}, "calls itself: f -> g -> h -> f"),
        ("f60(1)", DOUBLING, "more parts than the limit of 10000"),
        ("f60(1)", NESTING, "nests deeper than the limit of 64"),
        ("f(" * 30 + "1" + ")" * 30, {"f": "x + x"}, "more parts than the limit"),
        ("f(1, 2)", {"f": "x"}, "Write f(x)."),
        ("1", {"f": "x + b"}, "function f: unknown name 'b'"),
        ("f(1)", {"f": "x +"}, "expected a name or a number"),
        ("f(y + 1)", {"f": "x"}, "y needs itself"),
        ("f(2*a)", {"f": "given(x)"}, "a name must stand here"),
    ],
)
def test_a_bad_function_is_refused(expr, formulas, words):
    assert words in only_fault(f'a: {{}}\ny: {{expr: "{expr}"}}', functions(**formulas))


def test_the_fingerprint_covers_the_formula_of_a_function():
    def fingerprint(name, formula):
        registry = demo(f"y: {{expr: {name}(2)}}", functions(**{name: formula}))
        return registry.evaluate("demo.y", {}).fingerprint

    assert fingerprint("f", "x + 1") == fingerprint("g", "x+1") != fingerprint("f", "x + 2")
