"""Turns the operations of one stage into tasks, and shares out as few arrays as possible."""

import math
from collections import defaultdict
from collections.abc import Collection
from functools import partial

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.fast import kernels
from heatkpi.engine.fast.compiled.fused import Fused, fused_axis_of
from heatkpi.engine.fast.compiled.library import Library
from heatkpi.engine.fast.layout import Dims, Layout
from heatkpi.engine.fast.stages import COMBINATION, Stage, Staged
from heatkpi.engine.fast.stretches import Stretches, long_axis_of, total_of
from heatkpi.engine.fast.sweep import Part, Sweep, parts_of, short_axis_of
from heatkpi.engine.fast.tasks import SCRATCH, BySlot, Task


class Schedule:
    """`tasks` leave the `kept` slots with their values, and need those in `reads` to begin with.

    They also need the `numbers`, whose keys are no slots. If it `is_wide`, some task computes
    a whole array of several dimensions. With `stretch`, it computes just these slots, for
    one stretch of a long series. With a `library`, it adds compiled loops to that.
    """

    def __init__(
        self,
        staged: Staged,
        stage: Stage,
        kept: Collection[int],
        library: Library | None,
        stretch: list[int] | None = None,
    ) -> None:
        self._staged, self._library = staged, library
        # A room that outlives the schedule keeps only this key alive.
        self._stage, self._key = stage, object()
        self._is_stretch = stretch is not None
        # What runs once for each call is compiled only in its stretches.
        self._has_loops = self._is_stretch or stage is not Stage.CALL
        # Each array is a row of memory, or None for the scratch, in the shape of some dimensions.
        self._arrays: dict[tuple[int | None, Dims], int] = {}
        self._free: dict[int, list[int]] = defaultdict(list)
        self._count: dict[int, int] = defaultdict(int)
        self._held: dict[int, int] = {}
        slots = self._needed(kept) if stretch is None else stretch
        parts = self._parts(slots)
        reads = [
            {s for slot in own for s in staged.reads(slot)}.difference(own) for _, own in parts
        ]
        last = {slot: number for number, own in enumerate(reads) for slot in own}
        passing = set(slots).difference(kept)
        self.tasks: list[Task] = []
        self.numbers: BySlot = {}
        for number, (axis, own) in enumerate(parts):
            frees = tuple(s for s in reads[number] if last[s] == number and s in passing)
            if axis is None:
                self.tasks.append(self._task(own[0], frees))
            else:
                outputs = [slot for slot in own if slot in last or slot not in passing]
                gates = [slot for slot in outputs if slot in staged.gates and slot not in last]
                self.tasks.append(self._together(axis, own, outputs, gates, frees))
            for each in frees:
                if each in self._held:
                    self._free[len(staged.dims[each])].append(self._held.pop(each))
        self.reads = last.keys() - set(slots)
        self.is_wide = any(axis is None and len(staged.dims[own[0]]) > 1 for axis, own in parts)
        self.arrays_held = sum(self._count.values())
        self._kinds = {dims for _, dims in self._arrays}
        self._filled = {dims for row, dims in self._arrays if row is not None}

    def arrays(self, room: Room, layout: Layout, cases: int) -> list[Floats]:
        key = self._key, cases, *layout.grid.lengths.values()
        return room.views(key, lambda: self._cut(room, layout, cases))

    def _cut(self, room: Room, layout: Layout, cases: int) -> list[Floats]:
        """Arrays with equally many dimensions are the rows of one piece of memory."""
        shapes = {dims: layout.shape(dims, cases) for dims in self._kinds}
        sizes = {dims: math.prod(shape) for dims, shape in shapes.items()}
        rows = {}
        for rank, count in self._count.items():
            width = max(size for dims, size in sizes.items() if len(dims) == rank)
            rows[rank] = room.array((self._stage, rank), (count, width + -width % 8))
        views = {d: rows[len(d)][:, : sizes[d]].reshape(-1, *shapes[d]) for d in self._filled}
        return [
            room.array(SCRATCH, shapes[dims]) if row is None else views[dims][row]
            for row, dims in self._arrays
        ]

    def _needed(self, kept: Collection[int]) -> list[int]:
        staged, needed, slots = self._staged, set(kept), []
        for slot in reversed(staged.operations):
            if slot in needed and staged.stages[slot] is self._stage:
                slots.append(slot)
                needed.update(staged.reads(slot))
        return slots[::-1]

    def _parts(self, slots: list[int]) -> list[Part]:
        staged = self._staged
        if self._library and self._has_loops:
            return parts_of(staged, slots, fused_axis_of)
        if self._is_stretch:
            return _one_by_one(slots)
        if self._stage is Stage.TILE and staged.layout.has_long_rows:
            return parts_of(staged, slots, short_axis_of)
        if self._stage is Stage.CALL and any(long_axis_of(staged, slot) for slot in slots):
            parts = parts_of(staged, slots, long_axis_of)
            return [Part(axis if len(own) > 1 else None, own) for axis, own in parts]
        return _one_by_one(slots)

    def _task(self, slot: int, frees: tuple[int, ...]) -> Task:
        staged, held = self._staged, self._held
        operation, dims = staged.operations[slot], staged.dims[slot]
        if self._is_stretch and operation.name == "sum":
            total = partial(total_of, operation.operands[0])
            return Task(slot, total, None, self._array(None, dims), frees)
        ufunc, (kernel, fills) = kernels.ufunc_of(operation), kernels.kernel_of(staged, slot)
        spare = operation.operands if ufunc else ()
        if operation.name == "net" and operation.operands[0] not in operation.operands[1:]:
            spare = operation.operands[:1]
        spare = tuple(s for s in spare if s in frees and s in held and staged.dims[s] == dims)
        if fills:
            held[slot] = held.pop(spare[0]) if spare else self._memory(dims)
        array = self._array(held.get(slot), dims)
        if arithmetic := kernels.arithmetic_of(staged, slot):
            a, b = (self._plainest(each) for each in operation.operands)
            return Task(slot, arithmetic, (a, b), array, frees)
        return Task(slot, kernel, None, array, frees)

    def _plainest(self, slot: int) -> int:
        """NumPy starts quicker if a single number has no dimensions."""
        if slot not in self._staged.known or self._staged.dims[slot]:
            return slot
        self.numbers[key := COMBINATION - 1 - slot] = self._staged.known[slot].reshape(())
        return key

    def _together(
        self,
        axis: str,
        slots: list[int],
        outputs: list[int],
        gates: list[int],
        frees: tuple[int, ...],
    ) -> Task:
        arrays = {}
        for slot in outputs:
            self._held[slot] = self._memory(dims := self._staged.dims[slot])
            arrays[slot] = self._array(self._held[slot], dims)
        kernel: Fused | Sweep | Stretches
        if self._library and self._has_loops:
            kernel = Fused(self._staged, self._library, axis, slots, arrays, self._is_stretch)
        elif self._stage is Stage.TILE:
            kernel = Sweep(self._staged, axis, slots, arrays, gates)
        else:
            stretch = Schedule(self._staged, self._stage, outputs, self._library, slots)
            kernel = Stretches(self._staged, axis, stretch, arrays)
        return Task(outputs[-1], kernel, None, arrays[outputs[-1]], frees)

    def _memory(self, dims: Dims) -> int:
        """What was freed last is most likely still in the processor's cache."""
        if free := self._free[len(dims)]:
            return free.pop()
        self._count[len(dims)] += 1
        return self._count[len(dims)] - 1

    def _array(self, row: int | None, dims: Dims) -> int:
        return self._arrays.setdefault((row, dims), len(self._arrays))


def _one_by_one(slots: list[int]) -> list[Part]:
    return [Part(None, [slot]) for slot in slots]
