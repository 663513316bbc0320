"""To leave out the places at which the terms of a sum are 0 changes no result."""

import numpy as np
import pytest
from benchmarks import speed_collectors
from properties.test_fast_ways import both_ways, calls_of
from support import demo

from heatkpi.engine.fast import zero_places
from heatkpi.engine.fast.sparse_sum import SparseSum


@pytest.mark.parametrize("length", [8, 130, 1000, 1037, 2056, 4125, 8760])
@pytest.mark.parametrize("share", [0, 0.02, 0.5, 1])
def test_a_sparse_sum_has_the_last_bit_of_the_whole_one(length, share):
    rng = np.random.default_rng(0)
    is_needed = rng.random(length) < share
    series = rng.normal(size=(2, 3, length)) * is_needed

    total = SparseSum.of(is_needed)

    found = total(series.take(total.places, -1), np.empty)
    np.testing.assert_equal(found, series.sum(axis=-1, keepdims=True))


@pytest.mark.parametrize(
    "terms",
    [
        "Max(a*x - b, 0)",
        "Min(-a*x + b/2, 0)*x",
        "Max(x/a - b, 0)/b",
        "Max(a*x*1e307 - b, 0)",
        "Max(x - b, 0)/(a*x*1e307)",
        "Max(x, 0)*(a - b)",
        "Max(interp(x, xs, ys) - b, 0)",
    ],
)
def test_terms_that_are_often_zero(terms, monkeypatch):
    quantities = "a: {}\nb: {}\nx: {axes: t}\nys: {axes: p}\nxs: {axes: p, value: [-90, 0, 9]}"
    registry = demo(f"{quantities}\ny: {{expr: 'sum({terms}, t)'}}", "axes: {t: {}, p: {}}")
    sparse, rng = calls_of(monkeypatch, SparseSum, "__call__"), np.random.default_rng(0)
    x, b = rng.uniform(-6, 4, 1037), rng.uniform(1, 2, 24)

    for odd_a, odd_x in ((1, 0.5), (0, 1), (-1, 1), (np.nan, 1), (1, -80), (1, -99), (1, 0)):
        a, x[500] = np.append(odd_a, rng.uniform(0.5, 1, 23)), odd_x
        inputs = {"a": a, "b": b, "x": x, "ys": np.outer(a, [-1, 0, 9])}
        both_ways(monkeypatch, 99, registry.evaluate, "demo.y", inputs)

    assert sparse


def test_collectors_gain_nothing_at_night(registry, monkeypatch):
    sheets = {name: values[:6] for name, values in speed_collectors.datasheets().items()}
    inputs = speed_collectors.SITE | speed_collectors.weather() | sheets | {"iam": "table"}
    monkeypatch.setattr(zero_places, "FEWEST_CASES", 1)
    sparse = calls_of(monkeypatch, SparseSum, "__call__")

    both_ways(monkeypatch, 1000, registry.evaluate, "iso9806.GTY_A", inputs)

    assert len(sparse[0][0].places) < speed_collectors.HOURS / 2
