"""Runs a plan with loops on many cases, one stretch of the loops' axis after the other.

A loop is quick only with many cases at once, and their whole series would fill the memory. So what
varies with both the cases and the places is computed for a stretch, added up, and dropped.
"""

import math
from collections.abc import Collection, Mapping
from contextlib import suppress

import numpy as np

from heatkpi.engine.arrays import kernels
from heatkpi.engine.arrays.grid import Floats, Grid
from heatkpi.engine.arrays.loops.quick import QuickLoop, ends_of, quick_loop
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.arrays.run import AtPlaces, Run, Runner, computed, placed_inputs, raising
from heatkpi.engine.fast import folds
from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.loops import Loop, loops_of
from heatkpi.engine.planning.slots import axes_of_slots
from heatkpi.operations import Shape

# The values of one array in a stretch, and of all whole series of a block together.
STRETCH_VALUES = 150_000
_MOST_HELD = 40_000_000
# With more lanes, the rows of a loop no longer stay in the processor's cache.
_MOST_LANES = 2_000


class Stream:
    """In its runs, the `kept` slots have their values. The plan has no root.

    The `early` slots are computed first. The `streamed` ones follow stretch by stretch, and the
    `folded` ones reduce those along the axis. The `late` ones come last, and may read the `held`
    ones as whole series.
    """

    def __init__(
        self, plan: Plan, grid: Grid, inputs: Mapping[str, Floats], kept: Collection[int]
    ) -> None:
        self._plan, self._grid = plan, grid
        self._loops = {loop.slot: loop for loop in loops_of(plan)}
        self._axis = max((each.axis for each in self._loops.values()), key=self._length)
        self._in_bodies = {slot for loop in self._loops.values() for slot in loop.slots}
        self._axes = axes_of_slots(plan)
        self._early: list[int] = []
        self._streamed: list[int] = []
        self._folded: list[int] = []
        self._late: list[int] = []
        given = placed_inputs(plan, grid, inputs)
        self._varying = self._sort({slot: len(values) > 1 for slot, values in given.items()})
        self._held = sorted(self._reads(self._late).union(kept).intersection(self._streamed))
        self._sweeps = self._streamed_loops()
        inside = {slot for loop, _ in self._sweeps.values() for slot in loop.slots}
        self._tasks = [slot for slot in self._streamed if slot not in inside]
        whole = self._varying.intersection([*self._early, *self._held, *self._late])
        lanes = max((self._size(self._axes[s] - {self._axis}) for s in self._streamed), default=1)
        per_case = 1 + sum(self._size(self._axes[slot]) for slot in whole)
        self._lanes = lanes
        self._rooms = {slot: Room() for slot in self._tasks}
        most_lanes = max(_MOST_LANES, STRETCH_VALUES // self._length(self._axis))
        self.most_cases = min(most_lanes // lanes, _MOST_HELD // per_case)

    def __call__(self, inputs: Mapping[str, Floats]) -> Run:
        plan, grid = self._plan, self._grid
        values = placed_inputs(plan, grid, inputs)
        cases = max(map(len, values.values()), default=1)
        runner = Runner(plan, grid)
        with raising():
            runner.compute(self._early, values)
            if self._streamed:
                loops = (loop for loop, _ in self._sweeps.values())
                carried = {s.slot: values[s.start] for loop in loops for s in loop.states}
                most = max(folds.SUMMED_AT_ONCE, STRETCH_VALUES // (cases * self._lanes))
                length = self._length(self._axis)
                found = {slot: np.empty(self._shape(slot, cases)) for slot in self._held}
                for slot, own in self._over(range(length), most, values, carried, found).items():
                    own = own / length if plan.operations[slot].name == "mean" else own
                    values[slot] = np.where(np.isinf(own), np.nan, own)
                # For the trace, a slot that was dropped keeps its shape.
                values |= {s: np.broadcast_to(np.nan, self._shape(s, 1)) for s in self._streamed}
                values |= found
            runner.compute(self._late, values)
        return Run(plan, grid, [values[slot] for slot in range(len(plan.operations))])

    def _length(self, axis: str) -> int:
        return self._grid.lengths.get(axis, 0) or 1

    def _size(self, axes: Collection[str]) -> int:
        return math.prod(map(self._length, axes))

    def _reads(self, slots: Collection[int]) -> set[int]:
        return {each for slot in slots for each in self._plan.operations[slot].operands}

    def _streamed_loops(self) -> dict[int, tuple[Loop, QuickLoop | None]]:
        """Several loops are run as one if that can be a quick one: they then pass on no series."""
        loops = [self._loops[slot] for slot in self._streamed if slot in self._loops]
        states = tuple(state for loop in loops for state in loop.states)
        if len(loops) > 1 and len({self._axes[state.slot] for state in states}) == 1:
            moving, body = {state.slot for state in states}, []
            for slot in sorted(self._streamed):
                is_open = slot < loops[-1].slot and slot not in moving and slot not in self._loops
                if is_open and not moving.isdisjoint(self._plan.operations[slot].operands):
                    moving.add(slot)
                    body.append(slot)
            joint = Loop(loops[-1].slot, self._axis, states, tuple(body))
            if quick := self._quick(joint):
                return {joint.slot: (joint, quick)}
        return {loop.slot: (loop, self._quick(loop)) for loop in loops}

    def _quick(self, loop: Loop) -> QuickLoop | None:
        readers = {*self._streamed, *self._folded}.difference(loop.slots, self._loops)
        wanted = self._reads(readers).union(self._held).intersection(loop.slots)
        return quick_loop(self._plan.operations, loop, frozenset(wanted))

    def _sort(self, given: Mapping[int, bool]) -> set[int]:
        """Gives the slots that may vary with the cases. `given` says which inputs do."""
        operations, axis = self._plan.operations, self._axis
        varying = {slot for slot, varies in given.items() if varies}
        streamed, after = set[int](), set[int]()
        for slot, operation in enumerate(operations):
            if slot in given or slot in self._in_bodies:
                continue
            loop = self._loops.get(slot)
            own = [*loop.slots, slot] if loop else [slot]
            reads = self._reads(own)
            varying.update(own if reads & varying else ())
            if loop:
                can_stream = loop.axis == axis
            else:
                is_wide = slot in varying and axis in self._axes[slot]
                can_stream = axis not in operation.along and (is_wide or bool(reads & streamed))
            if reads & after:
                group = self._late
            elif can_stream and self._length(axis) > 1:
                group = self._streamed
            elif reads & streamed and self._can_fold(operation):
                group = self._folded
            else:
                group = self._late if reads & streamed or loop else self._early
            group += own
            if group is not self._early:
                (streamed if group is self._streamed else after).update(own)
        return varying

    def _can_fold(self, operation: Operation) -> bool:
        """Whether the results for the stretches can be joined, with the same last bit."""
        if operation.name not in folds.JOINS or operation.along != (self._axis,):
            return False
        series, *where = operation.operands
        if any(self._plan.operations[slot].numbers != (1.0,) for slot in where):
            return False
        is_innermost = max(self._axes[series], key=self._grid.dim) == self._axis
        is_sum = folds.JOINS[operation.name] is np.add
        return not is_sum or (is_innermost and folds.can_sum_in_stretches(self._length(self._axis)))

    def _over(
        self,
        places: range,
        most: int,
        values: Mapping[int, Floats],
        carried: dict[int, Floats],
        found: dict[int, Floats],
    ) -> dict[int, Floats]:
        """Gives the folded slots for these places, and puts the others into `found`."""
        operations, dim = self._plan.operations, self._grid.dim(self._axis)
        if len(places) > most:
            a, b = (self._over(half, most, values, carried, found) for half in folds.halves(places))
            with np.errstate(over="ignore"):
                return {slot: folds.JOINS[operations[slot].name](a[slot], b[slot]) for slot in a}
        grid = Grid(self._grid.axes, {**self._grid.lengths, self._axis: len(places)})
        cut = (*[slice(None)] * dim, slice(places.start, places.stop))
        here = AtPlaces(values, cut)
        self._compute(grid, here, carried)
        for slot in self._held:
            found[slot][cut] = here[slot]
        return {slot: folds.folded(operations[slot], grid, here) for slot in self._folded}

    def _compute(self, grid: Grid, here: dict[int, Floats], carried: dict[int, Floats]) -> None:
        dim = grid.dim(self._axis)
        for slot in self._tasks:
            operation = self._plan.operations[slot]
            if slot in self._sweeps:
                loop, quick = self._sweeps[slot]
                ends = quick.run(grid, here, carried, self._rooms[slot]) if quick else None
                if ends is None:
                    Runner(self._plan, grid).run_plainly(loop, here, carried)
                carried.update(ends or ends_of(loop, grid, here))
            elif operation.op.shape is Shape.POINTWISE:
                # A loop wants the cases of one place side by side in memory.
                turned = {each: here[each].swapaxes(0, dim) for each in operation.operands}
                here[slot] = self._value_by_value(slot, grid, turned).swapaxes(0, dim)
            elif slot not in self._loops:
                here[slot] = computed(operation, grid, here)

    def _value_by_value(self, slot: int, grid: Grid, values: Mapping[int, Floats]) -> Floats:
        operation = self._plan.operations[slot]
        if isinstance(kernel := kernels.KERNELS[operation.name], np.ufunc):
            operands = [values[each] for each in operation.operands]
            out = self._rooms[slot].array("result", np.broadcast(*operands).shape)
            with suppress(FloatingPointError):
                return np.asarray(kernel(*operands, out=out))
        return computed(operation, grid, values)

    def _shape(self, slot: int, cases: int) -> tuple[int, ...]:
        sizes = (self._length(a) if a in self._axes[slot] else 1 for a in self._grid.axes)
        return (cases if slot in self._varying else 1, *sizes)
