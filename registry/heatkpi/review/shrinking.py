"""Shrinks a case: makes its inputs simpler, as long as it still shows what it was found for.

`shrink` serves every search. `shrunk` applies it to a claim's counterexample, and also shortens
its series.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise, takewhile

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.review.sampling import SLOW_RUN, Values, Variable, loop_work, significant
from heatkpi.review.trial import GROWN, Cases, Trial

# The values to try in place of an input's value, simplest first. A number fills a whole series.
Candidates = Callable[[Variable, Floats], Iterable[Floats | float]]
# Takes some cases and their number, and tells which of them still show the finding.
# An input that does not vary has only one row.
Test = Callable[[Values, int], Mask]

_PASSES = 3
_MOST_CUTS = 12
_MOST_DIGITS = 10
_LONGEST_SHRUNK_BY_ELEMENT = 6


def shrink(
    case: Values,
    variables: Iterable[tuple[str, Variable]],
    candidates: Candidates,
    test: Test,
    *,
    by_element: bool = False,
) -> Values:
    """Give each variable in turn the simplest candidate with which the case passes the test.

    With `by_element`, the elements of a short series are also tried one at a time.
    The result is `case` itself if nothing has changed.
    """
    for id, variable in variables:
        rows = _simpler_than(case[id][0], candidates(variable, case[id][0]))
        case = _first_passing(case, {id: rows}, test)
        value = case[id][0]
        if by_element and 1 < value.size <= _LONGEST_SHRUNK_BY_ELEMENT and np.ptp(value) > 0:
            for place in np.ndindex(value.shape):
                element, required = np.array(value[place]), replace(variable, is_optional=False)
                tried = _simpler_than(element, candidates(required, element))
                rows = np.repeat(case[id], len(tried), axis=0)
                rows[:, *place] = tried
                case = _first_passing(case, {id: rows}, test)
    return case


def _simpler_than(value: Floats, candidates: Iterable[Floats | float]) -> Floats:
    """One row for each candidate that comes before the present value."""
    rows = (np.full_like(value, each) for each in candidates)
    return np.array([*takewhile(lambda row: not np.array_equal(row, value, equal_nan=True), rows)])


def _first_passing(case: Values, changes: Values, test: Test) -> Values:
    """The case with the first row of `changes` that passes the test, or else the case itself."""
    size = min(map(len, changes.values()))
    if not size or not (passes := test({**case, **changes}, size)).any():
        return case
    return {**case, **{id: rows[[int(np.argmax(passes))]] for id, rows in changes.items()}}


def repeated(cases: Values, size: int) -> Values:
    """Give every input `size` rows."""
    return {id: np.repeat(rows, size // len(rows), axis=0) for id, rows in cases.items()}


def roundings(value: Floats) -> Iterator[Floats]:
    """Nearby numbers, roundest first. Both neighbours count, as one may be beyond a limit."""
    for digits in range(1, _MOST_DIGITS + 1):
        yield (rounded := significant(value, digits))
        with np.errstate(all="ignore"):
            last_digit = 10.0 ** (np.floor(np.log10(np.abs(value))) + 1 - digits)
            others = [rounded + step * last_digit for step in (1, -1)]
        yield from (significant(other, digits) for other in others)


def shrunk(trial: Trial, case: Cases) -> Cases:
    """Shrink one case that refutes the claim: short series, defaults, and round numbers."""
    variables = [(key, each) for key, each in trial.sampled.items() if key not in trial.pins]
    case = _shortened(trial, case)
    for _ in range(1 if _is_slow(trial, case) else _PASSES):
        test = partial(_refutes, trial, case)
        values = shrink(case.values, variables, _candidates, test, by_element=True)
        if values is case.values:
            break
        case = replace(case, values=values)
    is_long = max(case.lengths.values(), default=0) > _MOST_CUTS
    return _narrowed(trial, _shortened(trial, case) if is_long else case)


def _is_slow(trial: Trial, case: Cases) -> bool:
    return loop_work(trial.plan, case.lengths) > SLOW_RUN // _MOST_CUTS


def _refutes(trial: Trial, case: Cases, values: Values, size: int) -> Mask:
    return trial.outcome(replace(case, values=repeated(values, size), size=size)).refuted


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
    ends = {trend.quantity: low, GROWN: high}
    return replace(case, values=_first_passing(case.values, ends, partial(_refutes, trial, case)))


def _candidates(variable: Variable, value: Floats) -> Iterator[Floats | float]:
    default = variable.quantity.definition
    if variable.is_optional and not (default and default.needs):
        yield np.nan
    yield from variable.simple_values()
    yield from roundings(value)


def _shortened(trial: Trial, case: Cases) -> Cases:
    """Cuts stretches out of each series: long ones first, and single places once it is short.

    A long recurrence is too slow for that. It is only cut off after the place at which it fails.
    """
    axes = {key: each.quantity.axes for key, each in trial.sampled.items()}

    def without(axis: str, start: int, size: int) -> Cases:
        cut = np.arange(start, start + size)
        values = {
            key: np.delete(array, cut, 1 + axes[key].index(axis)) if axis in axes[key] else array
            for key, array in case.values.items()
        }
        lengths = {**case.lengths, axis: case.lengths[axis] - size}
        return replace(case, values=values, lengths=lengths)

    def fails_within(axis: str, length: int) -> bool:
        return bool(trial.outcome(without(axis, length, case.lengths[axis] - length)).refuted.any())

    for axis in sorted(case.lengths.keys() - {fixed.axis for fixed in trial.plan.lengths}):
        if _is_slow(trial, case):
            size = case.lengths[axis]
            # The search ends at a length that fails, or else at the whole.
            kept = 1 + bisect_left(range(1, size), True, key=partial(fails_within, axis))
            case = without(axis, kept, size - kept)
        size = case.lengths[axis]
        while size > 1 and not _is_slow(trial, case):
            size = 1 if case.lengths[axis] <= _MOST_CUTS else (size + 1) // 2
            for start in range(case.lengths[axis] - size, -1, -size)[:_MOST_CUTS]:
                if case.lengths[axis] > size:
                    shorter = without(axis, start, size)
                    case = shorter if trial.outcome(shorter).refuted.any() else case
    return case
