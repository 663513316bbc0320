"""Series that are computed row by row give the results and the warnings of the plain way."""

import random

import numpy as np
import pytest
from properties.test_fast_ways import both_ways, calls_of
from support import demo

from heatkpi.engine.fast import blocks, folds, layout, sweep, trace_filter

INPUTS = """
a: {}
b: {}
x: {axes: t}
z: {axes: t}
on: {choices: [true, false], axes: t}
k: {axes: t, value: [0, 1, 0.3, -2, 1, 5, 0, 0.1, 7]}
d: {default: 0.3}
e: {default: 2*d, warnings: [{when: e > 1, message: It is large}]}
w: {expr: a - b, warnings: [{when: w < 0, message: It is negative}]}
"""
# Ties, noise, gaps, zero divisors and overflow.
ODD = [0, 1, 0.3, 0.1 + 0.2, -2, 1 + 1e-13, 1e308, np.nan]


@pytest.fixture(autouse=True)
def sweeps(monkeypatch):
    monkeypatch.setattr(layout, "LONG_ROW", 1)
    return calls_of(monkeypatch, sweep.Sweep, "__call__")


def number(rng, names, depth):
    if not depth:
        return rng.choice([*names, *names[-2:], "1", "0.3"])
    x, y, z = (number(rng, names, rng.randrange(depth)) for _ in range(3))
    c, other = (condition(rng, names, depth - 1) for _ in range(2))
    return rng.choice(
        [
            *(f"({x} {sign} {y})" for sign in "+-**/"),
            f"Max({x} - {y}, 0)",
            f"Min({x}, Abs({y})^2)",
            f"Piecewise((1, {c}), (0, True))*{x}",
            f"Piecewise(({x}, {c}), ({y}, True))",
            f"Piecewise(({x}, {c}), ({y}, {other}), ({z}, True))",
            f"Piecewise(({x}, {c}), ({y}, {other}))",
        ]
    )


def condition(rng, names, depth):
    x, y = rng.choice(names), number(rng, names, depth)
    simple = f"{x} {rng.choice(['<', '<=', '>', '>=', '==', '!='])} {y}"
    if not depth or rng.random() < 0.5:
        return rng.choice([simple] * 4 + ["on", "k > 0.5", f"defined({x})"])
    c = condition(rng, names, depth - 1)
    return rng.choice([f"({simple} and {c})", f"({simple} or not ({c}))"])


def inputs_of(rng, odd):
    def drawn(*shape):
        usual = rng.uniform(0.5, 1.5, shape) * (rng.choice([-3, 1, 3], 9) if shape[1:] else 1)
        return np.where(rng.random(shape) < odd, rng.choice(ODD, shape), usual)

    given = {"a": drawn(24), "b": drawn(24), "x": drawn(24, 9), "z": drawn(1, 9)[0]}
    given["on"] = (rng.random((24, 9)) < rng.choice([0, 0.5, 1], 9)).tolist()
    return given | ({"e": np.where(rng.random(24) < 0.5, np.nan, drawn(24))} if odd else {})


@pytest.mark.parametrize("seed", range(40))
def test_random_formulas_along_an_axis(seed, sweeps, monkeypatch):
    rng, names, lines = random.Random(seed), ["a", "b", "d", "e", "w", "k", "z", "x"], [INPUTS]
    for count in range(4):
        lines.append(f"y{count}: {{axes: t, expr: '{number(rng, names, 2)} + x'}}")
        names.append(f"y{count}")
    lines.append(f"total: {{expr: 'sum(y3, where={condition(rng, names, 1)})'}}")
    lines.append(f"holds: {{axes: t, expr: '{condition(rng, names, 1)} or x > 2'}}")
    registry = demo("\n".join(lines), "axes: {t: {}}")
    for odd, tile, targets in (
        (0, 999, ["demo.total"]),
        (0.1, 999, ["demo.total"]),
        (0.03, 90, ["demo.holds", "demo.y2"]),
    ):
        monkeypatch.setattr(blocks, "TILE_VALUES", tile)
        inputs = inputs_of(np.random.default_rng(seed), odd)
        assert isinstance(both_ways(monkeypatch, 99, registry.evaluate, targets, inputs), dict)

    assert sweeps


def test_a_chain_of_branches_deeper_than_python_can_nest(sweeps, monkeypatch):
    chain = [
        f"y{n + 1}: {{axes: t, expr: 'Piecewise((0, x > 9), (y{n} + a, True))'}}"
        for n in range(130)
    ]
    registry = demo("\n".join([INPUTS, "y0: {axes: t, expr: x}", *chain]), "axes: {t: {}}")

    both_ways(
        monkeypatch, 99, registry.evaluate, "demo.y130", inputs_of(np.random.default_rng(0), 0)
    )

    assert len(sweeps) > 1


@pytest.mark.parametrize("using", [[], [0], [17], [0, 17]])
def test_a_default_in_a_branch_is_told_only_if_some_case_takes_that_branch(using, monkeypatch):
    registry = demo(
        f"{INPUTS}y: {{expr: 'sum(Piecewise((d, x > 0), (a, True)))'}}", "axes: {t: {}}"
    )
    firsts = calls_of(monkeypatch, trace_filter.TraceFilter, "_defaults_of_first")
    x, a = np.full((24, 9), -1.0), np.arange(24.0)
    x[using, 4] = 1

    # The second case finds what the first has left behind, and the third begins with a refusal.
    for inputs in ({"x": -x, "a": a}, {"x": x, "a": a}, {"x": x, "a": [np.inf, *a[1:]]}):
        both_ways(monkeypatch, 99, registry.evaluate, "demo.y", inputs)

    assert len(firsts) == 2


@pytest.mark.parametrize("length", [2, 7, 8, 9, 18, 46, 128, 129, 140])
def test_the_order_of_a_sum_is_that_of_numpy(length):
    terms, stack = np.random.default_rng(0).normal(size=(50, length)), {}
    for place, level, joins in folds.order_of_sum(length):
        stack[level] = terms[:, place]
        for lower in joins:
            stack[lower] = stack[lower] + stack.pop(lower + 1)

    np.testing.assert_equal(stack, {0: terms.sum(axis=1)})
