"""Sums a series of which only some places are not 0, with the last bit of NumPy's whole sum.

NumPy adds each place to one of many running sums, which are called lanes here. It then adds up
the lanes in pairs. A 0 changes no lane, so it can be left out.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.arrays.series_kernels import Places
from heatkpi.engine.fast.folds import RUNNING, SUMMED_AT_ONCE, halves

_BUFFER = 64


@dataclass(frozen=True)
class SparseSum:
    """It takes the values at the `places`, in that order, along the last dimension.

    First comes the first value of each lane, then the second, and so on. The fullest lanes come
    first, and `widths` says how many have each. `lanes` puts them back in their order.
    The places that NumPy adds singly come last.
    """

    places: Places
    widths: list[int]
    lanes: Places

    @staticmethod
    def of(is_needed: Mask) -> "SparseSum":
        length = len(is_needed)
        table = _lanes(length)
        is_kept = np.append(is_needed, False)[table]
        # A tile needs at least one place.
        is_kept[0, -1] = True
        ranks = is_kept.cumsum(axis=0, dtype=np.intp)
        lanes = np.empty(table.shape[1], np.intp)
        lanes[np.argsort(-ranks[-1].astype(np.int8), kind="stable")] = np.arange(len(lanes))
        widths = np.bincount(ranks[-1])[:0:-1].cumsum()[::-1]
        starts = np.concatenate([[0, 0], widths.cumsum()])
        places, kept = np.empty(starts[-1], np.intp), np.flatnonzero(is_kept)
        places[(starts.take(ranks) + lanes).take(kept)] = table.take(kept)
        singles = np.arange(length - length % RUNNING, length)
        return SparseSum(np.concatenate([places, singles]), widths.tolist(), lanes)

    def __call__(self, series: Floats, scratch: Callable[[tuple[int, ...]], Floats]) -> Floats:
        rows, (start, *widths) = series.reshape(-1, series.shape[-1]), self.widths
        count = len(self.lanes)
        by_size, totals = scratch((2, len(rows), count))
        by_size[:, :start], by_size[:, start:] = rows[:, :start], 0
        with np.errstate(over="ignore"):
            # NumPy would copy rows that are shorter than its buffer.
            np.setbufsize(_BUFFER)
            for width in widths:
                np.add(own := by_size[:, :width], rows[:, start : start + width], own)
                start += width
            by_size.take(self.lanes, 1, totals, "clip")
            for _ in range(RUNNING.bit_length() - 1):
                count //= 2
                np.add(own := totals[:, :count], totals[:, count : 2 * count], own)
            stretches = own.T.copy()
            for single in rows.T[start:]:
                stretches[-1] += single
            while count := count // 2:
                stretches[:count] += stretches[count : 2 * count]
        sums = stretches[0].reshape(*series.shape[:-1], 1)
        return np.where(np.isinf(sums), np.nan, sums)


@lru_cache(maxsize=16)
def _lanes(length: int) -> Places:
    """A column of places for each lane, filled up with `length`.

    The order is such that NumPy's pairs always lie in the first and the second half.
    """
    stretches = [range(length)]
    while max(map(len, stretches)) > SUMMED_AT_ONCE:
        pairs = [halves(own) if len(own) > SUMMED_AT_ONCE else (range(0), own) for own in stretches]
        stretches = [pair[side] for side in (0, 1) for pair in pairs]
    table = np.full((max(map(len, stretches)) // RUNNING, RUNNING, len(stretches)), length)
    for number, own in enumerate(stretches):
        whole = np.array(own[: len(own) // RUNNING * RUNNING]).reshape(-1, RUNNING)
        table[: len(whole), :, number] = whole[:, [0, 4, 2, 6, 1, 5, 3, 7]]
    return table.reshape(len(table), -1)
