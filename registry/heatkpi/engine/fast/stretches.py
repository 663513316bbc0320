"""Computes a very long series stretch by stretch, in the cache and in threads."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, Protocol

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Grid
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.fast import folds, kernels
from heatkpi.engine.fast.conditions import as_floats
from heatkpi.engine.fast.layout import Layout, cut
from heatkpi.engine.fast.rooms import borrowed_room
from heatkpi.engine.fast.stages import Staged
from heatkpi.engine.fast.tasks import BySlot, Frame, Task, perform
from heatkpi.engine.threads import in_order

# A series with more places than LONG is cut into stretches of at most MOST_PLACES.
LONG = 200_000
MOST_PLACES = 140_000
# With fewer stretches, starting a thread takes longer than it saves.
FEWEST_SHARED = 8
# Longer than NumPy's buffer, so that a sum which NumPy made in pieces would show.
_PROBED = 10_000


def long_axis_of(staged: Staged, slot: int) -> str | None:
    """The axis along which an operation can run in stretches, if it has one."""
    operation, dims = staged.operations[slot], staged.dims[slot]
    if operation.name == "sum":
        dims = staged.dims[operation.operands[0]]
    elif not kernels.is_pointwise(operation):
        return None
    if len(dims) != 1 or staged.layout.grid.lengths.get(axis := min(dims), 0) <= LONG:
        return None
    if operation.name != "sum":
        return axis
    return axis if operation.along == (axis,) and folds.can_sum_in_stretches(_PROBED) else None


class _Schedule(Protocol):
    tasks: list[Task]
    numbers: BySlot
    reads: set[int]

    def arrays(self, room: Room, layout: Layout, cases: int) -> list[Floats]: ...


class Stretches:
    """A kernel that sets the values of the `outputs`, and gives that of the last one.

    Each output has the number of a frame's array. The `schedule` computes one stretch.
    """

    def __init__(
        self,
        staged: Staged,
        axis: str,
        schedule: _Schedule,
        outputs: Mapping[int, int],
    ) -> None:
        self._layout, self._axis = staged.layout, axis
        self._schedule, self._outputs = schedule, outputs
        self._sums = [slot for slot in outputs if staged.operations[slot].name == "sum"]
        self._series = [slot for slot in outputs if slot not in self._sums]
        self._cut = [slot for slot in schedule.reads if staged.dims[slot]]
        self._single = schedule.reads.difference(self._cut)

    def __call__(self, frame: Frame, values: BySlot, _: Floats) -> Any:
        single = {slot: values[slot] for slot in self._single} | self._schedule.numbers
        values |= {slot: frame.arrays[array] for slot, array in self._outputs.items()}
        dim, schedule = self._layout.dim(self._axis), self._schedule

        def totals_of(places: range) -> list[float]:
            stretch = cut(dim, places.start, places.stop)
            own = single | {slot: values[slot][stretch] for slot in self._cut}
            with borrowed_room() as room:
                arrays = schedule.arrays(room, self._shortened(len(places)), 1)
                perform(
                    schedule.tasks, Frame(room, arrays, frame.earlier, 1, sizes=frame.sizes), own
                )
                for slot in self._series:
                    values[slot][stretch] = own[slot]
            return [own[slot] for slot in self._sums]

        whole, found = range(self._layout.grid.lengths[self._axis]), list[list[float]]()
        if len(stretches := _stretches(whole)) >= FEWEST_SHARED:
            in_order(totals_of, stretches, found.append)
        else:
            found += map(totals_of, stretches)
        for slot, totals in zip(self._sums, zip(*found, strict=True), strict=True):
            total = _added(whole, iter(totals))
            values[slot][...] = total if math.isfinite(total) else math.nan
        return values[[*self._outputs][-1]]

    def _shortened(self, length: int) -> Layout:
        grid = self._layout.grid
        return Layout(Grid(grid.axes, {**grid.lengths, self._axis: length}), self._layout.order)


def _stretches(places: range) -> list[range]:
    """It halves the series where NumPy's sum does, which gives the same last bit."""
    if len(places) <= MOST_PLACES:
        return [places]
    return [stretch for half in folds.halves(places) for stretch in _stretches(half)]


def _added(places: range, totals: Iterator[float]) -> float:
    """The sum over these places, from the totals of their stretches."""
    if len(places) <= MOST_PLACES:
        return next(totals)
    first, second = folds.halves(places)
    return _added(first, totals) + _added(second, totals)


def total_of(terms: int, frame: Frame, values: BySlot, _: Floats) -> float:
    """The kernel of a sum within one stretch."""
    try:
        return float(np.add.reduce(as_floats(values[terms]).ravel()))
    except FloatingPointError:
        return math.nan
