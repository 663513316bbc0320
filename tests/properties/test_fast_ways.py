"""No fast way changes a result, a warning, a refusal or a default used.

The plain way is one `run` and one trace of the whole batch. Results must agree to the last bit.
"""

import math
import random
from types import MappingProxyType

import numpy as np
import pandas as pd
import pytest
from benchmarks import speed_collectors, speed_ratings, speed_series
from random_methods import random_cases, random_method
from support import demo, shared

import heatkpi
from heatkpi.engine.fast import (
    blocks,
    groups,
    layout,
    own_points,
    prepared,
    rows,
    shared_points,
    stretches,
)
from heatkpi.review.sampling import variable_of

METHODS = heatkpi.load().methods


def told(evaluate, *arguments):
    """All that a user learns from a call."""
    try:
        return evaluate(*arguments).to_dict()
    except heatkpi.Error as error:
        return str(error)


def both_ways(monkeypatch, block, *call):
    monkeypatch.setattr(blocks, "FEWEST_VALUES", math.inf)
    plain = told(*call)
    monkeypatch.setattr(blocks, "FEWEST_VALUES", 1)
    monkeypatch.setattr(blocks, "BLOCK_CASES", block)
    monkeypatch.setattr(blocks, "_JOINED_BLOCKS", 1)
    assert told(*call) == plain
    return plain


def vary_the_way(monkeypatch, rng):
    """Small batches are sorted by their choices too, and cut into tiles and rows of any size."""
    monkeypatch.setattr(groups, "FEWEST_VALUES", int(rng.choice([1, 1, 10**9])))
    monkeypatch.setattr(prepared, "LEAST_SHARE", 0)
    monkeypatch.setattr(blocks, "TILE_VALUES", int(rng.choice([40, 400, 10**5])))
    monkeypatch.setattr(layout, "LONG_ROW", int(rng.choice([1, 1, 10**9])))
    monkeypatch.setattr(stretches, "LONG", int(rng.choice([1, 1, 10**9])))
    monkeypatch.setattr(blocks, "LONG_CALL", 1)
    monkeypatch.setattr(own_points, "FEWEST_TO_COMPARE", 1)
    monkeypatch.setenv("HEATKPI_THREADS", str(rng.choice([1, 3])))


def calls_of(monkeypatch, owner, name):
    """A list that gets the arguments of each call."""
    calls, function = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: calls.append(given) or function(*given))
    return calls


def columns(cases, rng):
    """Some inputs are left out, some are the same for all cases, and some are never absent."""
    inputs = {}
    for id in cases[0]:
        values, luck = [case[id] for case in cases], rng.random()
        present = [value for value in values if value is not None]
        gap = np.full(np.shape(present[0]), None).tolist()
        values = [(rng.choice(present) if luck < 0.6 else gap) if v is None else v for v in values]
        if luck < 0.1:
            inputs[id] = present[0]
        elif luck < 0.95:
            is_text = isinstance(present[0], str)
            inputs[id] = pd.Categorical(values) if is_text and rng.random() < 0.5 else values
    inputs["demo.c"] = [-1 if rng.random() < 0.02 else case["demo.c"] for case in cases]
    return inputs


def formulas_of(registry, method):
    return [id for id, each in registry.method(method).quantities.items() if each.role == "formula"]


@pytest.mark.parametrize("seed", range(30))
def test_a_batch_of_a_random_method(seed, monkeypatch):
    registry, rng = random_method(seed), random.Random(seed)
    cases, formulas = random_cases(seed, 120), formulas_of(registry, "demo")
    answers = []
    for count in (1, 1, 1, 2, 3, len(formulas)):
        call = registry.evaluate, rng.sample(formulas, count), columns(cases, rng)
        vary_the_way(monkeypatch, rng)
        answers.append(both_ways(monkeypatch, rng.choice([3, 17, 50, 1000]), *call))
        both_ways(monkeypatch, 1000, *call[:2], rng.choice(cases))
    assert not all(isinstance(answer, str) for answer in answers)


def test_random_methods_are_sorted_into_groups_and_swept_row_by_row(monkeypatch):
    found, cut = calls_of(monkeypatch, groups, "_group"), calls_of(monkeypatch, rows, "settled")
    monkeypatch.setattr(groups, "FEWEST_VALUES", 1)
    monkeypatch.setattr(prepared, "LEAST_SHARE", 0)
    monkeypatch.setattr(layout, "LONG_ROW", 1)
    for seed in range(30, 42):
        registry, rng = random_method(seed), random.Random(seed)
        inputs = columns(random_cases(seed, 120), rng)
        both_ways(monkeypatch, 1000, registry.evaluate, formulas_of(registry, "demo"), inputs)

    assert any(not isinstance(cases, range) for _, cases, *_ in found)
    assert cut


@pytest.mark.parametrize("seed", range(3))
def test_heat_pumps_with_gaps_faults_and_warnings(registry, seed, monkeypatch):
    units, rng = speed_ratings.drawn(300), np.random.default_rng(seed)
    units.loc[rng.random(300) < 0.2, "duty"] = "cooling_only"
    for name in rng.choice(units.columns[2:], 10, replace=False):
        units[name] *= rng.choice([1, 0.3, 3, -1, np.nan], 300, p=[0.9, 0.04, 0.04, 0.01, 0.01])
    found = calls_of(monkeypatch, groups, "_group")
    monkeypatch.setattr(groups, "FEWEST_VALUES", 1)
    monkeypatch.setattr(layout, "LONG_ROW", 1)

    answer = both_ways(monkeypatch, 1000, registry.evaluate, speed_ratings.TARGETS, units)

    assert len(found) >= 3
    assert "refused" in str(answer["warnings"])


@pytest.mark.parametrize("iam", ["table", ["table", "b0"] * 3])
def test_collectors_over_a_year(registry, iam, monkeypatch):
    sheets = {name: values[:6] for name, values in speed_collectors.datasheets().items()}
    inputs = speed_collectors.SITE | speed_collectors.weather() | sheets | {"iam": iam, "K50": 0.9}
    inputs["K_tab"][2, 3], inputs["T_a"][::7] = np.nan, 25
    lines = calls_of(monkeypatch, shared_points.Lines, "values")

    answer = both_ways(monkeypatch, 1000, registry.evaluate, "iso9806.GTY_A", inputs)

    assert lines
    assert "refused case 2" in str(answer["warnings"])


@pytest.mark.parametrize("ends", ["", ', below="hold", above="extend"'])
@pytest.mark.parametrize(
    "formula", ["{}", "Piecewise((7, x > 2.5), ({}, True))", "Max({} - 0.1 - 0.2, 0)"]
)
def test_tables_with_shared_points(formula, ends, monkeypatch):
    y = formula.format(f"interp(x, xs, ys{ends})")
    registry = demo(
        f"x: {{axes: t}}\nxs: {{axes: p}}\nys: {{axes: p}}\ny: {{axes: t, expr: '{y}'}}",
        "axes: {t: {}, p: {}}",
    )
    rng, x = np.random.default_rng(0), [*np.arange(-10, 50) / 10, 1 + 1e-13, 1 - 1e-13]
    lines = calls_of(monkeypatch, shared_points.Lines, "values")
    for values in ([1, 2, 3], [0, 0.3, -0.3, 0.1, -0.9, 1e308, -1e308, np.nan]):
        inputs = {"x": x, "xs": [0, 1, 1, 3], "ys": rng.choice(values, (30, 4))}
        both_ways(monkeypatch, 1000, registry.evaluate, "demo.y", inputs)

    assert {each.may_cancel for each, *_ in lines} >= {True}


@pytest.mark.parametrize(
    "options",
    ["", ', below="hold", above="extend"', ', below="extend", above="hold", where=ys != 2'],
)
@pytest.mark.parametrize("order", ["", ", order: ascending"])
def test_tables_whose_points_differ_by_case(order, options, monkeypatch):
    y = f'interp(x, xs, ys{options}) + 0*interp(x, xs, xs, below="hold", above="hold")'
    registry = demo(
        f"x: {{axes: t}}\nxs: {{axes: p{order}}}\nys: {{axes: p}}\ny: {{axes: t, expr: '{y}'}}",
        "axes: {t: {}, p: {}}",
    )
    rng, x = np.random.default_rng(0), [*np.arange(-10, 50, 2) / 10, 1 + 1e-13, 1 - 1e-13]
    tables = calls_of(monkeypatch, own_points.Points, "values")
    monkeypatch.setattr(own_points, "FEWEST_TO_COMPARE", 1)
    for values in ([1, 2, 3], [0, 0.3, -0.3, 0.1, -0.9, 2, 1e308, -1e308, np.nan]):
        xs = rng.permuted(np.tile([0, 0.5, 1, 1, 2, 3, 4.2, 1e308], (200, 1)), axis=1)[:, :4]
        xs[::2].sort()
        xs[7, 1] = np.nan
        alike = xs[rng.integers(30, size=200)]
        for own, points in ((x, xs), (x, alike), (rng.choice([*x, np.nan], (200, 5)), alike)):
            inputs = {"x": own, "xs": points, "ys": rng.choice(values, (200, 4))}
            assert "results" in both_ways(monkeypatch, 1000, registry.evaluate, "demo.y", inputs)

    assert tables


def test_certificates_with_their_own_test_points(registry, monkeypatch):
    shared("data", "keymark", "certificates.csv")
    monkeypatch.setattr(layout, "LONG_ROW", 1)
    table = speed_series.certificates(registry)[:900]

    answer = both_ways(monkeypatch, 1000, registry.evaluate, "ecodesign.SCOP", table)

    assert len(answer["warnings"]) > 3


def drawn(registry, targets, size, rng):
    """Mostly usual values, with some on edges and some absent. An open axis has 12 places."""
    calculation = registry._calculations.prepare(targets)
    ids = calculation.inputs([])
    lengths, inputs = calculation.plan(ids).fixed_lengths, {}
    for quantity in map(registry.__getitem__, ids):
        if quantity.definition and rng.random() < 0.5:
            continue
        shape = (size, *(lengths.get(axis, 12) for axis in quantity.axes))
        wildness = rng.choice([0, 0, 0, 0.3], size).reshape(-1, *[1] * len(quantity.axes))
        values = variable_of(quantity, False, ()).draw(shape, wildness, rng)
        values[rng.random(size) < rng.choice([0, 0, 0.05])] = np.nan
        if quantity.choices:
            codes = np.fmin(values, len(quantity.choices)).astype(int)
            values = np.array([*quantity.choices, ""])[codes]
        inputs[quantity.id] = values
    return inputs


@pytest.mark.parametrize("method", METHODS)
def test_a_batch_of_a_shipped_method(registry, method, monkeypatch):
    rng, formulas = np.random.default_rng(0), formulas_of(registry, method)
    asked = [rng.choice(formulas, count, replace=False).tolist() for count in [1] * 12 + [5] * 3]
    answers = []
    for targets in asked:
        inputs = drawn(registry, targets, 200, rng)
        vary_the_way(monkeypatch, random.Random(len(answers)))
        answers.append(both_ways(monkeypatch, 80, registry.evaluate, targets, inputs))
    assert sum(not isinstance(answer, str) for answer in answers) >= 10


def one_by_one(registry, targets, cases):
    """Gives how many of the cases took the fast way, which only a dict can take."""
    fast = 0
    for case in cases:
        plain = told(registry.evaluate, targets, MappingProxyType(case))
        assert told(registry.evaluate, targets, case) == plain
        if not isinstance(plain, str):
            result = registry.evaluate(targets, case)
            fast += type(result) is not heatkpi.Result
            values = {id: None if value != value else value for id, value in result.items()}
            assert values == {id: each["value"] for id, each in plain["results"].items()}
    return fast


def without_series(registry, method):
    prepare = registry._calculations.prepare
    return [id for id in formulas_of(registry, method) if not prepare(id).plan([]).axes]


def test_single_cases_of_random_methods():
    fast = 0
    for seed in range(40):
        registry, rng = random_method(seed), random.Random(seed)
        cases = random_cases(seed, 60)
        for target in without_series(registry, "demo"):
            ids = [id for id in cases[0] if not registry[id].axes and rng.random() < 0.85]
            own = [{id: case[id] for id in ids} for case in cases]
            fast += one_by_one(registry, target, [c for c in own if None not in c.values()])
    assert fast > 200


def test_single_cases_of_the_shipped_methods(registry):
    rng, fast = np.random.default_rng(0), 0
    for method in METHODS:
        for target in rng.permutation(without_series(registry, method))[-6:].tolist():
            inputs = {id: v.tolist() for id, v in drawn(registry, [target], 25, rng).items()}
            cases = [{id: values[n] for id, values in inputs.items()} for n in range(25)]
            fast += one_by_one(registry, target, cases)
    assert fast > 200


@pytest.mark.parametrize("limited", ["Min(x, top)", "Max(1/top, x)", "Max(0.5, Min(x, 1))"])
def test_a_limit_that_holds_for_some_choices(limited, monkeypatch):
    registry = demo(
        "x: {}\nk: {choices: [a, b, c, d]}\ntop: {by: k, values: {a: 1, b: 0, c: -2, d: 3}}\n"
        f"y: {{expr: 'Piecewise(({limited}, 1/(top - 3) < -0.3), (x, True))'}}"
    )
    rng, size = np.random.default_rng(0), 300
    x = rng.choice([-1.7e308, -3, 0, 0.7, 2, 1.7e308, np.nan], size)
    inputs = {"x": x, "k": rng.choice([*"abcd"], size)}

    assert "results" in both_ways(monkeypatch, size, registry.evaluate, "demo.y", inputs)
