"""A long series that is computed in stretches gives what the plain evaluator gives, to the bit."""

import numpy as np
import pytest
from benchmarks import speed_series
from properties.test_fast_ways import both_ways, calls_of, formulas_of
from support import load_files

from heatkpi.engine.fast import stretches

METHOD = """
method: demo
axes: {t: {}}
quantities:
  x: {unit: "1", axes: [t]}
  w: {unit: "1", axes: [t], default: 2}
  c: {unit: "1"}
  gap: {unit: "1", axes: [t], expr: x - w + 1}
  share:
    unit: "1"
    axes: [t]
    expr: Piecewise((w/x, x > 0.5), (sqrt(Abs(gap)), gap < w), (0, True))
  total: {unit: "1", expr: sum(share*x) + sum(x)}
  part: {unit: "1", expr: "sum(exp(x)*w, where=x < 1)/sum(Max(gap, 0))"}
  spread: {unit: "1", expr: sum((x - sum(x*w)/sum(w))^2)*c}
  scaled: {unit: "1", axes: [t], expr: "Min(gap*w, total)"}
  huge: {unit: "1", expr: sum(x*x*1e306)}
"""


@pytest.fixture
def calls(monkeypatch):
    monkeypatch.setattr(stretches, "LONG", 100)
    monkeypatch.setattr(stretches, "MOST_PLACES", 130)
    return calls_of(monkeypatch, stretches.Stretches, "__call__")


@pytest.mark.parametrize("seed", range(6))
def test_series_with_gaps_branches_and_overflow(seed, calls, monkeypatch):
    registry, rng = load_files(demo=METHOD), np.random.default_rng(seed)
    x, w = rng.normal(size=(2, rng.integers(101, 1500))).round(rng.choice([1, 15]))
    w[rng.random(len(w)) < seed % 2 / 10] = np.nan
    x[-3] = {2: np.nan, 4: 1e200}.get(seed, 1)
    formulas = formulas_of(registry, "demo")
    for targets in (formulas, *formulas):
        inputs = {"x": x, "w": w, "c": [1, 2, 3] if seed > 2 else 1}
        answer = both_ways(monkeypatch, 1000, registry.evaluate, targets, inputs)
        assert isinstance(answer, dict) or seed == 2

    assert calls


def test_cover_factors_at_the_real_lengths(registry, monkeypatch):
    found = calls_of(monkeypatch, stretches.Stretches, "__call__")
    log = speed_series.log_of(stretches.LONG + 12_345)
    both_ways(monkeypatch, 1000, registry.evaluate, speed_series.COVER_FACTORS, log)

    assert found
