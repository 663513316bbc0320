"""No fast way changes a result, a warning, a refusal or a default used.

The plain way is one `run` and one trace of the whole batch. Results must agree to the last bit.
"""

import math
import random
from types import MappingProxyType

import numpy as np
import pandas as pd
import pytest
from random_methods import random_cases, random_method

import heatkpi
from heatkpi.engine.fast import blocks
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
    assert told(*call) == plain
    return plain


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
        answers.append(both_ways(monkeypatch, rng.choice([3, 17, 50, 1000]), *call))
        both_ways(monkeypatch, 1000, *call[:2], rng.choice(cases))
    assert not all(isinstance(answer, str) for answer in answers)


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
    groups = [rng.choice(formulas, count, replace=False).tolist() for count in [1] * 12 + [5] * 3]
    answers = [
        both_ways(monkeypatch, 80, registry.evaluate, targets, drawn(registry, targets, 200, rng))
        for targets in groups
    ]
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
