"""Runs a specialised plan on one block of cases after another, doing nothing twice.

What all cases share is computed once, and what varies only with choices once per combination.
Series are computed for a few cases at a time, in memory that is used again and again.
"""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, cast

import numpy as np

from heatkpi.engine.arrays.applying import raising
from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.batches.coded import Stored, floats_of
from heatkpi.engine.fast.combinations import Group
from heatkpi.engine.fast.compiled.fused import can_fuse_series
from heatkpi.engine.fast.compiled.library import Library
from heatkpi.engine.fast.conditions import Values
from heatkpi.engine.fast.layout import CASE, Layout, cut
from heatkpi.engine.fast.rows import from_first_case, whole
from heatkpi.engine.fast.schedule import Schedule
from heatkpi.engine.fast.specialising import Form, Specialised
from heatkpi.engine.fast.stages import COMBINATION, Stage, Staged
from heatkpi.engine.fast.tasks import BySlot, Frame, perform
from heatkpi.engine.fast.trace_filter import TraceFilter
from heatkpi.engine.fast.zero_places import ZeroPlaces
from heatkpi.engine.plan import Plan

_BUFFER = 1024


class Program:
    """In its runs, only the slots that `trace_filter` keeps have their values.

    The others have just their shapes, for the trace, and a condition may be booleans. A run holds
    until its room is used again. `width` is about the most values of one case that a block
    holds in one array, and `arrays_held` is the number of its arrays. If it `is_compiled`, some
    compiled loop may run along the cases.
    """

    def __init__(
        self,
        plan: Plan,
        layout: Layout,
        forms: Mapping[int, Form],
        compiled: Collection[Stage] = (),
    ) -> None:
        """As far as they can, the `compiled` stages run as C."""
        self._plan, self._layout, library = plan, layout, Library()
        special = Specialised(plan, layout.grid, forms)
        outline = special.outline()
        partial = {s.id for s in plan.steps if s.slot in forms and forms[s.slot].has_gaps}
        self.trace_filter = TraceFilter(plan, layout.grid, partial, outline)
        kept, gates = self.trace_filter.kept, self.trace_filter.gates
        if not (layout.has_long_rows and can_fuse_series(special)):
            compiled = {*compiled} - {Stage.TILE}
        self._staged = staged = Staged(special, forms, layout, kept, gates, Stage.TILE in compiled)
        self._blank = list(outline.run.values)
        for slot in staged.false:
            self._blank[slot] = np.broadcast_to(False, self._blank[slot].shape)
        self._holders = {s: own for s, own in staged.holders.items() if own not in staged.known}
        self._schedules: dict[Stage, Schedule] = {}
        wanted = set(self._holders.values())
        self._gathered = [slot for slot in wanted if staged.stages[slot] is Stage.TILE]
        self._zero_places = ZeroPlaces.of(staged, self._gathered)
        for stage in (Stage.TILE, Stage.BLOCK, Stage.COMBINATION, Stage.CALL):
            own = library if stage in compiled else None
            self._schedules[stage] = Schedule(staged, stage, wanted, own)
            wanted = wanted | self._schedules[stage].reads
        library.load()
        self.is_compiled = bool(library.functions) and Stage.BLOCK in compiled
        self._known = {s: layout.from_grid(staged.known[s]) for s in wanted & staged.known.keys()}
        for schedule in self._schedules.values():
            self._known |= schedule.numbers
        self._column = tuple(-1 if dim == CASE else 1 for dim in layout.order)
        self._inputs = {
            stage: {
                s: plan.steps[plan.operations[s].step].axes
                for s in staged.inputs
                if staged.stages[s] is stage
            }
            for stage in Stage
        }
        self._cut = [
            slot
            for slot in self._schedules[Stage.TILE].reads
            if staged.stages[slot] is Stage.BLOCK and CASE in staged.dims[slot]
        ]
        held = (*self._gathered, *self._inputs[Stage.BLOCK])
        self.arrays_held = self._schedules[Stage.BLOCK].arrays_held
        self.width = max((math.prod(layout.shape(staged.dims[s], 1)) for s in held), default=1)

    def shared_by(self, group: Group, room: Room) -> BySlot:
        """The values that all blocks of a group read. They last as long as the room is borrowed."""
        shared: BySlot = dict(self._known)
        self._perform(Stage.CALL, room, shared, group.inputs, 1)
        if self._inputs[Stage.COMBINATION]:
            choices = group.combinations.values()
            self._perform(Stage.COMBINATION, room, shared, choices, group.combinations.count)
        return shared

    def run(self, group: Group, shared: BySlot, part: range, room: Room, tile: int) -> Run:
        """For the block at these places of the group. A tile has so many cases."""
        cases, values, inputs = slice(part.start, part.stop), dict(shared), group.inputs
        if self._inputs[Stage.COMBINATION]:
            kind = np.uint16 if self.is_compiled else np.intp
            values[COMBINATION] = group.combinations.of(cases).astype(kind).reshape(self._column)
        if len(part) < len(group.cases):
            inputs = {slot: inputs[slot][cases] for slot in self._inputs[Stage.BLOCK]}
        self._perform(Stage.BLOCK, room, values, inputs, len(part))
        if self._gathered:
            values |= self._in_tiles(room, values, len(part), tile)
        return _BlockRun(
            self._plan, self._layout.grid, cast("Sequence[Floats]", _Kept(self, values))
        )

    def values_per_call(self, block: int, tile: int) -> int:
        """About how many values a NumPy call works on, if a block and a tile have so many cases."""
        if not self._gathered:
            return block
        if self._layout.has_long_rows:
            return min(block, tile)
        dims = (self._staged.dims[task.slot] for task in self._schedules[Stage.TILE].tasks)
        return max(math.prod(self._layout.shape(own, min(block, tile))) for own in dims)

    def value_of(self, slot: int, values: BySlot, read: Callable[[Any], Values] = whole) -> Floats:
        """The value of a slot of the plan, with the dimensions of the grid."""
        if (holder := self._holders.get(slot)) is None:
            return self._blank[slot]
        return self._layout.to_grid(read(values[holder]))

    def _perform(
        self, stage: Stage, room: Room, values: BySlot, inputs: Mapping[int, Stored], cases: int
    ) -> None:
        for slot, axes in self._inputs[stage].items():
            own = floats_of(inputs[slot])
            values[slot] = self._placed(own, axes) if axes else own.reshape(self._column)
        if (schedule := self._schedules[stage]).tasks:
            frame = Frame(room, schedule.arrays(room, self._layout, cases), values, cases)
            with self._computing(stage):
                perform(schedule.tasks, frame, values)

    def _computing(self, stage: Stage) -> AbstractContextManager[object]:
        return _with_small_buffer() if self._schedules[stage].is_wide else raising()

    def _placed(self, values: Values, axes: tuple[str, ...]) -> Values:
        return np.ascontiguousarray(self._layout.from_grid(self._layout.grid.placed(values, axes)))

    def _in_tiles(self, room: Room, values: BySlot, size: int, most: int) -> BySlot:
        schedule, dim = self._schedules[Stage.TILE], self._layout.dim(CASE)
        layout, total = self._layout, None
        if self._zero_places:
            values = {slot: values[slot] for slot in schedule.reads} | schedule.numbers
            if fewer := self._zero_places.left_out(values, size):
                layout, values, total = fewer
                most = most * self._layout.grid.lengths[layout.order[-1]] // len(total.places)
        own, tiles = dict(values), even_parts(size, most, 1)
        frames = {
            n: Frame(room, schedule.arrays(room, layout, n), values, n, total)
            for n in {*map(len, tiles)}
        }
        parts: dict[int, list[Floats]] = {slot: [] for slot in self._gathered}
        with self._computing(Stage.TILE):
            for tile in tiles:
                frame, cases = frames[len(tile)], cut(dim, tile.start, tile.stop)
                for slot in self._cut if len(tiles) > 1 else ():
                    own[slot] = values[slot][cases]
                perform(schedule.tasks, frame, own)
                if len(tiles) == 1:
                    return {slot: own[slot] for slot in parts}
                for slot, found in parts.items():
                    found.append(whole(own[slot]).copy())
        return {slot: np.concatenate(found, dim) for slot, found in parts.items()}


class _Kept(dict[int, Floats]):
    """The values of a run by their slots. Each is put together when it is first read."""

    def __init__(self, program: Program, values: BySlot) -> None:
        self._program, self._values = program, values

    def __missing__(self, slot: int) -> Floats:
        found = self[slot] = self._program.value_of(slot, self._values)
        return found

    def of_first_case(self, slot: int) -> Floats:
        return self._program.value_of(slot, self._values, from_first_case)[:1]


class _BlockRun(Run):
    """It reads the first case of a gate without putting the gate's rows together."""

    def of_first_case(self, slot: int) -> Floats:
        return cast("_Kept", self.values).of_first_case(slot)


def even_parts(size: int, most: int, fewest: int = 2) -> list[range]:
    """Each has several cases unless `fewest` is 1, because in a run the size 1 stands for all."""
    count = max(1, min(size // fewest, math.ceil(size / max(most, 1))))
    return [range(size * n // count, size * (n + 1) // count) for n in range(count)]


@contextmanager
def _with_small_buffer() -> Iterator[None]:
    with raising():
        # NumPy copies broadcast operands whose rows are shorter than its buffer. It takes its
        # old size again on leaving.
        np.setbufsize(_BUFFER)
        yield
