"""Makes a counterexample small: short series, defaults where they do, and round numbers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.review.sampling import Variable, roundings, simpler_than
from heatkpi.review.trial import GROWN, Cases, Trial

_PASSES = 3
_MOST_CUTS = 12
_LONGEST_SHRUNK_BY_ELEMENT = 6


def shrunk(trial: Trial, case: Cases) -> Cases:
    """`case` is one case that refutes the claim, and so is the result."""
    variables = {key: each for key, each in trial.sampled.items() if key not in trial.pins}
    case = _shortened(trial, case)
    is_long = max(case.lengths.values(), default=0) > _MOST_CUTS
    for _ in range(_PASSES):
        before = case
        for key, variable in variables.items():
            case = _first_refuting(trial, case, key, _simpler(variable, case.values[key][0]))
            value = case.values[key][0]
            if 1 < value.size <= _LONGEST_SHRUNK_BY_ELEMENT and np.ptp(value) > 0:
                for place in np.ndindex(value.shape):
                    candidates = _with_element(variable, case.values[key][0], place)
                    case = _first_refuting(trial, case, key, candidates)
        if case is before:
            break
    return _narrowed(trial, _shortened(trial, case) if is_long else case)


def _narrowed(trial: Trial, case: Cases) -> Cases:
    """Two neighbouring round numbers show where a trend breaks better than two distant ones."""
    trend = trial.claim.trend
    if not trend or (variable := trial.sampled[GROWN]).quantity.axes:
        return case
    simple = variable.simple_values()
    pairs = sorted(pairwise(sorted(simple)), key=lambda pair: max(map(simple.index, pair)))
    if not pairs:
        return case
    low, high = np.array([simple[:2], *pairs]).T
    return _first_of(trial, case, {trend.quantity: low, GROWN: high})


def _simpler(variable: Variable, value: Floats) -> Iterator[Floats]:
    default = variable.quantity.definition
    if variable.is_optional and not (default and default.needs):
        yield np.full_like(value, np.nan)
    yield from (np.full_like(value, simple) for simple in variable.simple_values())
    yield from roundings(value)


def _with_element(variable: Variable, value: Floats, place: tuple[int, ...]) -> Iterator[Floats]:
    for element in _simpler(replace(variable, is_optional=False), np.array(value[place])):
        changed = value.copy()
        changed[place] = element
        yield changed


def _first_refuting(trial: Trial, case: Cases, key: str, candidates: Iterator[Floats]) -> Cases:
    rows = simpler_than(case.values[key][0], candidates)
    return _first_of(trial, case, {key: np.array(rows)}) if rows else case


def _first_of(trial: Trial, case: Cases, changes: dict[str, Floats]) -> Cases:
    """The case with the first row of `changes` that refutes the claim, if one does."""
    size = len(next(iter(changes.values())))
    values = {id: np.repeat(array, size, axis=0) for id, array in case.values.items()}
    tried = replace(case, values=values | changes, size=size)
    refuted = trial.outcome(tried).refuted
    return tried.only(int(np.argmax(refuted))) if refuted.any() else case


def _shortened(trial: Trial, case: Cases) -> Cases:
    """Cuts stretches out of each series: long ones first, and single places once it is short."""
    axes = {key: each.quantity.axes for key, each in trial.sampled.items()}

    def without(axis: str, start: int, size: int) -> Cases:
        cut = np.arange(start, start + size)
        values = {
            key: np.delete(array, cut, 1 + axes[key].index(axis)) if axis in axes[key] else array
            for key, array in case.values.items()
        }
        lengths = {**case.lengths, axis: case.lengths[axis] - size}
        return replace(case, values=values, lengths=lengths)

    for axis in sorted(case.lengths.keys() - {fixed.axis for fixed in trial.plan.lengths}):
        size = case.lengths[axis]
        while size > 1:
            size = 1 if case.lengths[axis] <= _MOST_CUTS else (size + 1) // 2
            for start in range(case.lengths[axis] - size, -1, -size)[:_MOST_CUTS]:
                if case.lengths[axis] > size:
                    shorter = without(axis, start, size)
                    case = shorter if trial.outcome(shorter).refuted.any() else case
    return case
