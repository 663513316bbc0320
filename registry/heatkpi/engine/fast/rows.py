"""Kernels for one row: the values of many cases at one place of an axis.

A row of numbers is an array, and has no dimensions if all cases share one number. A condition is
True or False if all cases agree, booleans if they do not, and floats if it is undefined in some.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from heatkpi.engine.arrays import kernels
from heatkpi.engine.arrays.applying import computed_from
from heatkpi.engine.arrays.grid import Floats, Grid, Mask
from heatkpi.engine.arrays.grid import extent as extent
from heatkpi.engine.arrays.series_kernels import Places
from heatkpi.engine.fast import conditions
from heatkpi.engine.fast.conditions import Values
from heatkpi.engine.fast.conditions import as_floats as as_floats
from heatkpi.engine.fast.tasks import Arithmetic
from heatkpi.engine.plan import NOISE, Operation

Truth = bool | Values

ZERO, ONE, UNDEFINED = np.array(0.0), np.array(1.0), np.array(np.nan)
# The outcome of a comparison whose left side is below, equal to and above its right side.
OUTCOMES = {
    "less": (True, False, False),
    "less_equal": (True, True, False),
    "greater": (False, False, True),
    "greater_equal": (False, True, True),
    "equal": (False, True, False),
    "not_equal": (True, False, True),
}
ARITHMETIC: dict[str, Arithmetic] = {
    "add": np.add,
    "subtract": np.subtract,
    "multiply": np.multiply,
    "divide": np.divide,
    **conditions.LIMITS,
}
_NO_AXES = Grid((), {})


class Rows(NamedTuple):
    """A condition at each place, or None where it was not read, and `memory` for its array."""

    truths: list[Truth | None]
    memory: Floats

    def whole(self) -> Values:
        """The array has booleans, unless the condition is undefined somewhere."""
        arrays = [(n, row) for n, row in enumerate(self.truths) if type(row) is np.ndarray]
        array: Values = self.memory.reshape(-1)
        if all(row.dtype == np.bool_ for _, row in arrays):
            array = array.view(np.bool_)[: self.memory.size]
        by_place = array.reshape(len(self.truths), -1)
        by_place[...] = np.array([row is True for row in self.truths])[:, None]
        for place, row in arrays:
            by_place[place] = row
        return array.reshape(self.memory.shape)


def whole(value: Values | Rows) -> Values:
    return value.whole() if isinstance(value, Rows) else value


def from_first_case(value: Values | Rows) -> Values:
    """An array that has at least the first case. The cases are the last dimension of `Rows`."""
    if not isinstance(value, Rows):
        return value
    first = [row.item(0) if type(row) is np.ndarray else row is True for row in value.truths]
    return np.array(first, np.float64).reshape(*value.memory.shape[:-1], 1)


@lru_cache(maxsize=4096)
def row_of(number: float) -> Floats:
    """Equal numbers share one array, which then stays in the processor's cache."""
    return ZERO if number == 0 else ONE if number == 1 else np.array(number, np.float64)


def without_noise(bound: float, total: Floats, *terms: Floats) -> Floats:
    """The kernel `net`. No noise is beyond the bound. The result is the total, or a new array."""
    if total.item(total.argmin()) > bound:
        return total
    if not total.ndim or math.isnan(bound):
        return kernels.net(total, *terms)
    near = (np.abs(total) <= bound).nonzero()[0]
    if not np.count_nonzero(small := total.take(near)):
        return total
    result = total.copy()
    result[near] = kernels.net(small, *(_of_cases(term, near) for term in terms))
    return result


def _of_cases(row: Floats, cases: Places) -> Floats:
    return row.take(cases) if row.ndim else row


def largest(row: Values) -> float:
    """In magnitude, among the defined values. An undefined one makes its own result undefined."""
    size = conditions.largest(row)
    return float(np.fmax.reduce(np.abs(row), None)) if math.isnan(size) else size


def has_nan(row: Floats) -> bool:
    """As `grid.has_nan`, whose tests of size and layout would take as long as the search."""
    return math.isnan(row.item(row.argmin()))


def number_of(condition: Truth) -> Floats:
    if isinstance(condition, bool):
        return ONE if condition else ZERO
    return condition.astype(np.float64, copy=False)


def truth_of(row: Values) -> Truth:
    """The result shares no memory with the row, which may be overwritten."""
    row = np.asarray(conditions.compacted(row))
    found = settled(row) if row.dtype == np.bool_ else row
    return found if isinstance(found, bool) else found.copy()


def settled(mask: Mask) -> Truth:
    count = np.count_nonzero(mask)
    return False if not count else True if count == mask.size else mask


def plain(operation: Operation, *operands: Floats) -> Floats:
    return np.asarray(computed_from(operation, _NO_AXES, operands))


def selected(condition: Values, a: Floats, b: Floats, out: Floats, scratch: Floats) -> Floats:
    """`a` where the condition holds, and `b` where it fails."""
    if condition.dtype == np.bool_:
        if a is not ZERO and b is not ZERO:
            return conditions.blend(condition, a, b, out, scratch)
        kept, mask = (a, condition) if b is ZERO else (b, ~condition)
        np.multiply(kept.view(np.uint64), mask, out.view(np.uint64))
        return out
    conditions.blend(condition == 1, a, b, out, scratch)
    return conditions.blend(np.isnan(condition), UNDEFINED, out, out, scratch)


def selected_truth(condition: Values, a: Truth, b: Truth) -> Truth:
    if not (_is_defined(condition) and _is_defined(a) and _is_defined(b)):
        branches = (number_of(each) for each in (condition, a, True, b))
        return truth_of(kernels.KERNELS["select"](*branches))
    if isinstance(a, bool) and isinstance(b, bool):
        return a if a is b else condition if a else ~condition
    if isinstance(a, bool):
        return settled(condition | b if a else np.greater(b, condition))
    if isinstance(b, bool):
        return settled(a >= condition if b else condition & a)
    return settled((condition & a) | (b > condition))


def joined(name: str, a: Truth, b: Truth) -> Truth:
    """`and` or `or`, which are undefined if either side is."""
    neutral = name == "and"
    if a is neutral or b is neutral:
        return b if a is neutral else a
    if not (_is_defined(a) and _is_defined(b)):
        return truth_of(kernels.KERNELS[name](number_of(a), number_of(b)))
    if isinstance(a, bool) or isinstance(b, bool):
        return not neutral
    return settled(a & b if neutral else a | b)


def negated(a: Truth) -> Truth:
    return not a if isinstance(a, bool) else ~a if _is_defined(a) else np.asarray(1 - a)


def _is_defined(condition: Truth) -> bool:
    return isinstance(condition, bool) or condition.dtype == np.bool_


def compared_with_ends(
    name: str, row: Floats, ends: tuple[float, float], span: tuple[float, float] | None
) -> Truth | None:
    """With a number that equals the floats within `ends`. `span` is the row's extent."""
    least = span[0] if span else row.item(row.argmin())
    if least > ends[1]:
        return OUTCOMES[name][2]
    (low, high), (below, _, _) = ends, OUTCOMES[name]
    if math.isnan(least) or math.isnan(low):
        if math.isnan(low) or not row.ndim:
            return None
        return conditions.with_gaps_of(row, conditions.AGAINST_ENDS[name](row, low, high))
    if (span[1] if span else row.item(row.argmax())) < low:
        return below
    return settled(conditions.AGAINST_ENDS[name](row, low, high))


def compared(operation: Operation, a: Floats, b: Floats, difference: Floats, size: float) -> Truth:
    """`size` bounds the magnitudes of one side."""
    slack, (below, _, above) = 2 * NOISE * size, OUTCOMES[operation.name]
    if difference.item(0) > slack:
        if difference.item(difference.argmin()) > slack:
            return above
    elif difference.item(difference.argmax()) < -slack:
        return below
    is_below, is_above = difference < -slack, difference > slack
    unclear = difference.size - np.count_nonzero(is_below) - np.count_nonzero(is_above)
    if not unclear and below is not above:
        # Both sides occur, or one of the tests above would have held.
        return is_below if below else is_above
    found = conditions.FROM_SIDES[operation.name](is_below, is_above)
    if not unclear or (unclear == np.count_nonzero(difference == 0) and not math.isnan(size)):
        return settled(found)
    near, result = (is_below == is_above).nonzero()[0], found.astype(np.float64)
    result[near] = plain(operation, _of_cases(a, near), _of_cases(b, near))
    return truth_of(result)
