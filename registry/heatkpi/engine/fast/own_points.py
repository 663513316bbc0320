"""An `interp` in which each case has its own few points, with the cases side by side in memory.

The arithmetic is that of `series_kernels.table_of`. The points are sorted and searched only once
for all the tables that share them. Every array here has the cases as its second dimension.
"""

from dataclasses import dataclass, replace

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.arrays.series_kernels import Places, is_out_of_order
from heatkpi.engine.plan import NOISE

MOST_POINTS = 16
# So many values at a time stay in the processor's cache.
_STRETCH_VALUES = 17_000
# From so many cases on, it pays to look for cases that have the same points.
FEWEST_TO_COMPARE = 1_000
_MIXER = 0x9E3779B97F4A7C15


@dataclass(frozen=True)
class Points:
    """A case has a line for an x that has reached 0, 1, 2, ... points, and one on each point.

    `lines` has the flat index of each x's line, and `offset` how far x is from its left end.
    `left`, `right` and `last` are the flat indices of y values: those at a line's two ends,
    and that at the last point reached. `above` has the flat indices of the lines beyond the table.

    Cases with the same points are of one kind. If `kinds` has the kind of each case, `offset`,
    `width`, `kind_lines` and `kind_above` have a column for each kind, and not for each case.
    """

    lines: Places
    offset: Floats
    left: Places
    right: Places
    last: Places
    width: Floats
    above: Places
    is_broken: Mask
    kind_lines: Places
    kind_above: Places
    kinds: Places | None = None

    def values(self, ys: Floats, below: str, above: str, out: Floats, scratch: Floats) -> None:
        ys = np.where(self.is_broken, np.nan, ys)
        # The second half of each has the lines on the points, which are level.
        rise, start = np.empty((2, 2, *self.left.shape))
        width = np.empty((2, *self.width.shape))
        for own, places in ((start[0], self.left), (start[1], self.last), (rise[0], self.right)):
            ys.take(places, None, own, "clip")
        width[0], width[1], rise[1] = self.width, np.inf, 0
        bound = NOISE * np.fmax.reduce(np.abs(ys), None)
        with np.errstate(all="ignore"):
            rise[0] -= start[0]
            lowest = np.arange(ys.shape[1])
            for rule, beyond, of_kinds in (
                (below, lowest, lowest[: width.shape[2]]),
                (above, self.above, self.kind_above),
            ):
                if rule == "hold":
                    width.put(of_kinds, np.inf)
                    rise.put(beyond, 0)
                if rule != "extend":
                    start.put(beyond, start[1].take(beyond) if rule == "hold" else np.nan)
            shares = (
                self.offset if self.kinds is None else self.offset / width.take(self.kind_lines)
            )
            for rows in _stretches(*out.shape):
                lines, own = self.lines[rows], out[rows]
                spare = scratch[: len(own)]
                if self.kinds is None:
                    np.divide(self.offset[rows], width.take(lines, None, spare, "clip"), own)
                else:
                    shares[rows].take(self.kinds, 1, own, "clip")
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
    cases = xs.shape[1]
    if x.shape[1] > 1 or cases < FEWEST_TO_COMPARE or (found := _kinds_of(xs, where)) is None:
        return _points_of(x, xs, where, order)
    (examples, kinds), lanes = found, np.arange(cases)
    few = _points_of(x, xs.take(examples, 1), where.take(examples, 1), order)

    def by_case(flat: Places) -> Places:
        spread: Places = (flat // len(examples) * cases).take(kinds, 1, None, "clip")
        spread += lanes
        return spread

    is_above = np.zeros(few.width.shape, np.bool_)
    is_above.put(few.above, True)
    return replace(
        few,
        lines=by_case(few.lines),
        left=by_case(few.left),
        right=by_case(few.right),
        last=by_case(few.last),
        above=np.flatnonzero(is_above.take(kinds, 1)),
        is_broken=few.is_broken.take(kinds),
        kinds=kinds,
    )


def _kinds_of(xs: Floats, where: Floats) -> tuple[Places, Places] | None:
    """One case of each kind, and the kind of each case. It is None if most cases differ."""
    bits = np.concatenate([xs, where]).view(np.uint64)
    digests = np.zeros(xs.shape[1], np.uint64)
    for row in bits:
        digests ^= row
        digests ^= digests >> np.uint64(32)
        digests *= np.uint64(_MIXER)
    distinct = np.sort(digests)
    distinct = distinct[np.append(True, distinct[1:] != distinct[:-1])]
    if len(distinct) > len(digests) // 3:
        return None
    kinds, examples = distinct.searchsorted(digests), np.empty(len(distinct), np.intp)
    examples[kinds] = np.arange(len(kinds))
    is_right = np.array_equal(bits.take(examples, 1).take(kinds, 1, None, "clip"), bits)
    return (examples, kinds) if is_right else None


def _points_of(x: Floats, xs: Floats, where: Floats, order: str) -> Points:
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
    above = np.flatnonzero(reached >= count)
    return Points(lines, offset, left, right, last, width, above, is_broken, lines, above)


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
