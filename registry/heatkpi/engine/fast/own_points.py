"""An `interp` in which each case has its own few points, with the cases side by side in memory.

The arithmetic is that of `series_kernels.table_of`. The points are sorted and searched only once
for all the tables that share them. Every array here has the cases as its second dimension.
"""

from dataclasses import dataclass

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.arrays.series_kernels import Places, is_out_of_order
from heatkpi.engine.plan import NOISE

MOST_POINTS = 16
# So many values at a time stay in the processor's cache.
_STRETCH_VALUES = 17_000


@dataclass(frozen=True)
class Points:
    """A case has a line for an x that has reached 0, 1, 2, ... points, and one on each point.

    `lines` has the flat index of each x's line, and `offset` how far x is from its left end.
    `left`, `right` and `last` are the flat indices of y values: those at a line's two ends,
    and that at the last point reached. `above` has the flat indices of the lines beyond the table.
    """

    lines: Places
    offset: Floats
    left: Places
    right: Places
    last: Places
    width: Floats
    above: Places
    is_broken: Mask

    def values(self, ys: Floats, below: str, above: str, out: Floats, scratch: Floats) -> None:
        ys = np.where(self.is_broken, np.nan, ys)
        # The second half of each has the lines on the points, which are level.
        width, rise, start = np.empty((3, 2, *self.width.shape))
        for own, places in ((start[0], self.left), (start[1], self.last), (rise[0], self.right)):
            ys.take(places, None, own, "clip")
        width[0], width[1], rise[1] = self.width, np.inf, 0
        bound = NOISE * np.fmax.reduce(np.abs(ys), None)
        with np.errstate(all="ignore"):
            rise[0] -= start[0]
            for rule, beyond in ((below, np.arange(ys.shape[1])), (above, self.above)):
                if rule == "hold":
                    width.put(beyond, np.inf)
                    rise.put(beyond, 0)
                if rule != "extend":
                    start.put(beyond, start[1].take(beyond) if rule == "hold" else np.nan)
            for rows in _stretches(*out.shape):
                lines, own = self.lines[rows], out[rows]
                spare = scratch[: len(own)]
                np.divide(self.offset[rows], width.take(lines, None, spare, "clip"), own)
                own *= rise.take(lines, None, spare, "clip")
                own += start.take(lines, None, spare, "clip")
                if not np.fmin.reduce(own, None) > bound or np.isinf(np.fmax.reduce(own, None)):
                    own[np.abs(own) <= NOISE * np.abs(spare)] = 0.0
                    own[np.isinf(own)] = np.nan


def _stretches(places: int, cases: int) -> list[slice]:
    step = max(1, _STRETCH_VALUES // cases)
    return [slice(first, first + step) for first in range(0, places, step)]


def points_of(x: Floats, xs: Floats, where: Floats, order: str) -> Points:
    """`xs` and `where` have a row for each point, and `x` one for each place."""
    points, cases = xs.shape
    kept, lanes = where == 1, np.arange(cases)
    count = kept.sum(axis=0)
    is_broken = (np.isnan(where) | (kept & np.isnan(xs))).any(axis=0) | (count == 0)
    xs = np.where(kept, xs, np.inf)
    arranged = _sorted(np.fmin(xs, np.inf) if order == "any" else ~kept)
    # For each number of points reached, and each number of points that count.
    reached, counts = np.arange(points + 1)[:, None], np.arange(points + 1)
    last = np.maximum(np.minimum(reached, counts) - 1, 0)
    left = np.minimum(last, np.maximum(counts - 2, 0))
    right = np.minimum(left + 1, np.maximum(counts - 1, 0))
    last, left, right = (
        arranged.take((own * cases).take(count, 1) + lanes) for own in (last, left, right)
    )
    edges, x_last, x0, x1 = (xs.take(own) for own in (arranged, last, left, right))
    with np.errstate(all="ignore"):
        is_broken |= is_out_of_order(edges.T, ties_too=order == "any")
        on_point = x_last + NOISE * np.abs(x_last)
        on_point[0] = -np.inf
        generous, line = x + NOISE * np.abs(x), np.zeros((len(x), cases), np.uint8)
        for edge in edges:
            line += (edge <= generous).view(np.uint8)
        left_ends = np.concatenate([x0, x_last])
        lines, offset = line.astype(np.intp), np.empty(line.shape)
        for rows in _stretches(*line.shape):
            own, spare = lines[rows], offset[rows]
            own *= cases
            own += lanes
            is_on_point = x[rows] <= on_point.take(own, None, spare, "clip")
            own.ravel()[np.flatnonzero(is_on_point)] += x0.size
            np.subtract(x[rows], left_ends.take(own, None, spare, "clip"), spare)
        width = np.where(x1 == x0, np.nan, x1 - x0)
    return Points(
        lines, offset, left, right, last, width, np.flatnonzero(reached >= count), is_broken
    )


def _sorted(keys: Floats | Mask) -> Places:
    """The flat indices that sort each column, and keep the order of equal keys.

    With few rows it is quicker to compare all pairs than to sort column by column.
    """
    ranks = np.zeros(keys.shape, np.uint8)
    for gap in range(1, len(keys)):
        is_swapped = keys[:-gap] > keys[gap:]
        ranks[:-gap] += is_swapped.view(np.uint8)
        ranks[gap:] += (~is_swapped).view(np.uint8)
    cases, arranged = keys.shape[1], np.empty(keys.shape, np.intp)
    arranged.put(ranks.astype(np.intp) * cases + np.arange(cases), np.arange(keys.size))
    return arranged
