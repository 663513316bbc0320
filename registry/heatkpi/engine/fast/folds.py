"""Reduces a series stretch by stretch, with the same last bit as if it were whole."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from heatkpi.engine.arrays.applying import BySlot, computed
from heatkpi.engine.arrays.grid import Floats, Grid
from heatkpi.engine.plan import Operation

# NumPy sums this many values in one go. It halves a longer series, and adds the two sums.
SUMMED_AT_ONCE = 128
# In one go, it keeps this many running sums.
RUNNING = 8
# With fewer lanes, it is quicker to let NumPy sum each lane.
_FEWEST_LANES = 200
# How the results for two stretches are joined.
JOINS = {"sum": np.add, "mean": np.add, "minimum": np.minimum, "maximum": np.maximum}
# Places of a series, each with the number of additions that follow it.
_Steps = list[tuple[int, int]]


def halves(places: range) -> tuple[range, range]:
    middle = len(places) // 2 // RUNNING * RUNNING
    return places[:middle], places[middle:]


def folded(operation: Operation, grid: Grid, values: BySlot) -> Floats:
    """The result for one stretch. For a mean it is the sum, and a sum may be infinite."""
    if JOINS[operation.name] is not np.add:
        return computed(operation, grid, values)
    dim, series = grid.dim(operation.along[0]), values[operation.operands[0]]
    rows = grid.spread(series, operation.along).swapaxes(0, dim)
    with np.errstate(over="ignore"):
        if rows[0].size >= _FEWEST_LANES and rows.flags.c_contiguous:
            return _sum_of_rows(rows)[None].swapaxes(0, dim)
        return np.asarray(np.ascontiguousarray(rows.swapaxes(0, dim)).sum(dim, keepdims=True))


def sum_into(
    out: Floats, series: Floats, dim: int, scratch: Callable[[tuple[int, ...]], Floats]
) -> bool:
    """The plain kernel's sum along one dimension, if that need not be moved to the end for it."""
    length = series.shape[dim]
    if length == 1 or series.dtype != np.float64 or not series.flags.c_contiguous:
        return False
    if math.prod(series.shape[dim:]) == length:
        np.add.reduce(series, dim, out=out, keepdims=True)
        return True
    if out.size < _FEWEST_LANES or not can_sum_in_stretches(length):
        return False
    rows = series.swapaxes(0, dim)
    out.swapaxes(0, dim)[0] = _sum_of_rows(rows, scratch((RUNNING, *rows.shape[1:])))
    return True


def _sum_of_rows(rows: Floats, scratch: Floats | None = None) -> Floats:
    """Adds along the first dimension, in the order in which NumPy adds along the last."""
    if len(rows) > SUMMED_AT_ONCE:
        a, b = (_sum_of_rows(rows[own.start : own.stop]) for own in halves(range(len(rows))))
        return a + b
    whole = len(rows) // RUNNING * RUNNING
    if whole > 2 * RUNNING:
        sums = rows[:whole].reshape(-1, RUNNING, *rows.shape[1:]).sum(axis=0, out=scratch)
    elif whole > RUNNING:
        sums = np.add(rows[:RUNNING], rows[RUNNING:whole], scratch)
    else:
        sums = rows[: whole or 1]
    while len(sums) > 1:
        sums = sums[::2] + sums[1::2]
    return np.asarray(sum(rows[whole or 1 :], sums[0]))


def order_of_sum(length: int) -> list[tuple[int, int, tuple[int, ...]]]:
    """The places of a series in an order in which NumPy's sum needs only a stack of totals.

    Each comes with the level that it takes on the stack, and with the levels below that then
    take up the total above them, one after the other.
    """

    def added(a: _Steps, b: _Steps) -> _Steps:
        return [*a, *b[:-1], (b[-1][0], b[-1][1] + 1)]

    def in_turn(first: _Steps, places: range) -> _Steps:
        return [*first, *((place, 1) for place in places)]

    def steps_of(places: range) -> _Steps:
        if len(places) > SUMMED_AT_ONCE:
            return added(*map(steps_of, halves(places)))
        if (whole := len(places) // RUNNING * RUNNING) == 0:
            return in_turn([(places[0], 0)], places[1:])
        lanes = (places[lane:whole:RUNNING] for lane in range(RUNNING))
        sums = [in_turn([(lane[0], 0)], lane[1:]) for lane in lanes]
        while len(sums) > 1:
            sums = list(map(added, sums[::2], sums[1::2]))
        return in_turn(sums[0], places[whole:])

    order, level = [], 0
    for place, joins in steps_of(range(length)):
        order.append((place, level, tuple(range(level - 1, level - 1 - joins, -1))))
        level += 1 - joins
    return order


@lru_cache(maxsize=64)
def can_sum_in_stretches(length: int) -> bool:
    """Whether NumPy adds a series up as this module assumes. It does not promise to."""
    probe = np.sin(np.arange(8.0 * length)).reshape(8, length)
    return np.array_equal(_sum_of_rows(probe.T.copy()), probe.sum(axis=1))
