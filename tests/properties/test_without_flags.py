"""Under WebAssembly NumPy never raises FloatingPointError. The answers must be the same there."""

import random

import numpy as np
import pytest
from properties.test_fast_ways import columns, formulas_of, told
from random_methods import random_cases, random_method
from support import demo

from heatkpi.engine.arrays import applying
from heatkpi.engine.fast import blocks


def never_raise(monkeypatch):
    real = np.errstate
    monkeypatch.setattr(np, "errstate", lambda **_: real(all="ignore"))
    assert not applying._raises_on_infinity()
    monkeypatch.setattr(applying, "HAS_FLAGS", False)


def test_the_flags_are_found_where_they_exist():
    assert applying.HAS_FLAGS


@pytest.mark.parametrize("seed", range(8))
def test_a_batch_of_a_random_method(seed, monkeypatch):
    registry, inputs = random_method(seed), columns(random_cases(seed, 120), random.Random(seed))
    call = registry.evaluate, formulas_of(registry, "demo"), inputs
    monkeypatch.setattr(blocks, "FEWEST_VALUES", 1)
    expected = told(*call)

    never_raise(monkeypatch)

    assert told(*call) == expected


@pytest.mark.parametrize("cases", [2, 500])
@pytest.mark.parametrize(
    "formula",
    [
        "Min(1/(x - a), 5)",
        "1/(1e300*x*1e9^a)",
        "Max(log(x - a), -1) + Min(exp(800*a), 1)",
        "Min(previous(y, 1)/(x - a), 3)",
        "Min(previous(y, 1)*1e200*1e200^a, 3) + x",
    ],
)
def test_no_infinite_value_turns_into_a_number(formula, cases, monkeypatch):
    registry = demo(f"a: {{}}\nx: {{axes: t}}\ny: {{axes: t, expr: '{formula}'}}", "axes: {t: {}}")
    call = registry.evaluate, "demo.y", {"a": np.arange(cases) % 2.0, "x": np.arange(10.0, 0, -1)}
    expected = told(*call)

    never_raise(monkeypatch)

    assert told(*call) == expected
    assert "undefined" in str(expected["warnings"])
