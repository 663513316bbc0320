"""The quick loops give what the plain loop gives: the same bits, warnings and refusals."""

import math
import random

import numpy as np
import pytest
from support import demo

import heatkpi
from heatkpi.engine.arrays import run
from heatkpi.engine.arrays.loops import quick
from heatkpi.engine.fast import blocks, stream

AXES = "axes: {time: {}, layer: {length: 2}, point: {length: 3}}"
INPUTS = """
Q: {axes: time}
x: {axes: time}
k: {range: {min: -5}}
d: {default: 2}
mode: {choices: [slow, fast]}
z: {axes: layer, value: [1, 2]}
xs: {axes: point, value: [-3, 0, 4]}
ys: {axes: point, expr: [0, 1, k]}
gain: {axes: time, by: mode, values: {slow: Q/2, fast: "previous(a, 0)/3"}}
"""
PATTERNS = [
    *("{} + {}", "{} - {}", "{}*{}/9", "{}/{}", "-{}", "Abs({})", "Min({}, {})", "Max({}, {})") * 2,
    *("floor({})", "ceiling({})", "round({}, 1)", "Mod({}, 3)", "sign({} - {})", "({})^2/9"),
    *("exp(-Abs({}))", "tanh({})", "sqrt({})", "log({})", "Abs({})^0.3", "1e200*{}"),
    *(
        f"Piecewise(({{}}, {{}} {sign} {{}}), ({{}}, True))"
        for sign in ("<", "<=", ">", ">=", "==")
    ),
    "Piecewise(({}, {} > 1 and not {} >= 3), ({}, 2 > {} or on), (0, True))",
    "Piecewise(({}, {} < 4))",
    "Piecewise((x, given(x)), ({}, True))",
    "Piecewise((1, defined({}/{})), ({}, True))",
    'interp({}, xs, ys, ends="hold")',
    'lookup({}, xs, ys, below="hold")',
]
LEAVES = ["Q", "Q", "k", "d", "1", "0.1", "gain", "position(time)/50", "previous(Q*k, 0)"]
OTHERS = """
on: {axes: time, expr: "previous(a, 0) > 2 or (previous(on, False) and Q > -1)"}
layers: {axes: [layer, time], expr: "previous(layers, z, time)/2 + b*z"}
mixed:
  axes: [time, layer]
  expr: previous(mixed, z, time) - mean(previous(mixed, z, time), layer) + a
late: {axes: time, expr: "previous(late, maximum(a))/2 + previous(b, 0) + cumsum(c)"}
warned:
  axes: time
  expr: Max(c, previous(warned, d)/2)
  warnings: [{when: warned > 3, message: It is high.}]
sums: {expr: "sum(a*b) + mean(c/3) + minimum(a) + maximum(b) + count(on)"}
by_layer: {expr: "sum(sum(layers, time)) + sum(layers, layer, time) + sum(mixed, layer, time)"}
some: {expr: "mean(warned, where=Q > 0) + sum(late)"}
"""
TARGETS = ["a", "b", "c", "on", "layers", "mixed", "late", "warned", "sums", "by_layer", "some"]


def formula(rng, leaves, depth):
    if not depth:
        return rng.choice(leaves)
    pattern = rng.choice(PATTERNS)
    parts = (formula(rng, leaves, rng.randrange(depth)) for _ in range(pattern.count("{}")))
    return f"({pattern.format(*parts)})"


def method(rng):
    lines = []
    for count, name in enumerate("abc"):
        earlier = [f"previous({each}, {rng.choice('1kd')})" for each in rng.sample("abc", 2)]
        own = formula(rng, [*LEAVES, *earlier * 4, *"abc"[:count]], 3)
        expr = f"Min(9, Max(-9, previous({name}, 1)/2 + Q + {own}))"
        lines.append(f"{name}: {{axes: time, expr: '{expr}'}}\n")
    return demo(INPUTS + "".join(lines) + OTHERS, AXES)


def inputs(rng, cases, length):
    """Round numbers make ties and divisors of 0. Some series have gaps."""
    numbers = np.random.default_rng(rng.randrange(1000))
    Q = numbers.normal(0, 2, (cases, length) if cases and rng.random() < 0.3 else length)
    found = {"Q": Q.round(rng.choice([0, 1, 9])), "mode": rng.choice(["slow", "fast"])}
    found["k"] = numbers.normal(0, 2.5, cases).round(1) if cases else 1.5
    if rng.random() < 0.5:
        found["x"] = np.where(numbers.random(length) < 0.8, np.nan, 1.0)
    if cases and rng.random() < 0.3:
        found["d"] = np.where(numbers.random(cases) < 0.5, np.nan, 3.0)
    if rng.random() < 0.1:
        found["Q"].flat[-rng.choice([1, 5])] = np.nan
    return found


def told(registry, targets, given):
    try:
        return registry.evaluate([f"demo.{name}" for name in targets], given).to_dict()
    except heatkpi.Error as error:
        return str(error)


@pytest.mark.parametrize("seed", range(20))
def test_random_recurrences(seed, monkeypatch):
    rng = random.Random(seed)
    registry = method(rng)
    for cases, length in [(0, 140), (3, 12), (20, 150)]:
        call = registry, rng.sample(TARGETS, rng.choice([1, 2, 4])), inputs(rng, cases, length)
        with monkeypatch.context() as patch:
            patch.setattr(blocks, "FEWEST_VALUES", math.inf)
            patch.setattr(run, "FEWEST_PLACES", math.inf)
            plain = told(*call)
        monkeypatch.setattr(stream, "STRETCH_VALUES", 1)
        for fewest in (math.inf, 1):
            monkeypatch.setattr(blocks, "FEWEST_VALUES", fewest)
            assert told(*call) == plain


@pytest.mark.parametrize("cases", [1, quick.MOST_LANES_ON_FLOATS + 1])
@pytest.mark.parametrize(
    "pattern", [each for each in dict.fromkeys(PATTERNS) if "e200" not in each]
)
def test_no_usual_operation_needs_the_plain_loop(pattern, cases, monkeypatch):
    """A quick loop that gave up would still be right, so the test above would not notice."""
    step = pattern.format(*["(previous(a, 1)/9 + 2)", "Abs(Q) + k"] * 3)
    on = "on: {axes: time, expr: Q > 0}"
    registry = demo(f"{INPUTS}a: {{axes: time, expr: 'Min(9, Q + {step})'}}\n{on}", AXES)
    given = {"Q": np.sin(np.arange(30)), "k": np.linspace(1, 2, cases), "x": [None, 1] * 15}
    with monkeypatch.context() as patch:
        patch.setattr(run, "FEWEST_PLACES", math.inf)
        plain = told(registry, "a", given)
    monkeypatch.delattr(run.Runner, "run_plainly")
    assert told(registry, "a", given) == plain
    assert not isinstance(plain, str)


@pytest.mark.parametrize("cases", [1, 20])
def test_a_difference_within_the_noise_decides_nothing(cases):
    expr = "Piecewise((previous(a, 0.1) + 0.2, previous(a, 0.1) <= {}), (0.1, True)) + 0*Q"
    for limit in ("0.3", "k"):
        registry = demo(f"{INPUTS}a: {{axes: time, expr: '{expr.format(limit)}'}}", AXES)
        found = registry.evaluate("demo.a", {"Q": [0] * 9, "k": [0.3] * cases})["a"]
        assert found[-1] == pytest.approx([0.3, 0.5, 0.1] * 3)


@pytest.mark.parametrize("cases", [1, 20])
@pytest.mark.parametrize("scale", [1, 1e15])
def test_a_store_that_is_drained_to_within_the_noise_is_empty(cases, scale):
    registry = demo(INPUTS + "a: {axes: time, expr: 'Max(0, previous(a, 0) + k*Q)'}", AXES)
    given = {"Q": [0.1, 0.2, -0.3] * 3, "k": [scale * 1.1] * cases}
    assert registry.evaluate("demo.a", given)["a"][:, 2::3].tolist() == [[0, 0, 0]] * cases


@pytest.mark.parametrize("length", [21, 300])
def test_the_sums_of_many_cases_keep_their_last_bit(length, monkeypatch):
    cycles = "".join(f"{x}: {{axes: time, expr: 'previous({x}, 1)/3 + k*Q'}}\n" for x in "abc")
    registry, rng = demo(INPUTS + cycles + OTHERS, AXES), np.random.default_rng(0)
    given = {"Q": rng.normal(0, 2, length), "k": rng.random(250)}
    monkeypatch.setattr(stream, "STRETCH_VALUES", 1)
    streamed = told(registry, ["sums", "by_layer"], given)
    monkeypatch.setattr(blocks, "FEWEST_VALUES", math.inf)
    assert told(registry, ["sums", "by_layer"], given) == streamed
    assert not isinstance(streamed, str)
    assert not streamed["warnings"]
