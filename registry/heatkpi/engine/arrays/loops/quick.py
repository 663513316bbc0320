"""Runs only the cycle of a loop place by place, and the rest of its body for all places at once."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from heatkpi.engine.arrays import applying
from heatkpi.engine.arrays.applying import computed
from heatkpi.engine.arrays.grid import Floats, Grid
from heatkpi.engine.arrays.loops import lanes, on_floats, on_rows
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.plan import Operation
from heatkpi.engine.planning.cycles import Cycle, cycle_of
from heatkpi.engine.planning.loops import Loop
from heatkpi.operations import ROOTS

# With more lanes than this, one call of NumPy for all is quicker than Python for each.
MOST_LANES_ON_FLOATS = 16

# The first value of each state of a loop, by the slot of the state.
Starts = Mapping[int, Floats]


# Each slot to compute, with those that nothing reads after it.
_Tasks = Mapping[int, tuple[int, ...]]


@dataclass(frozen=True)
class QuickLoop:
    """`after_states` is what is left to compute once the states are known.

    `after_cycle` is what is left once the `stored` slots of the cycle are known too.
    """

    operations: tuple[Operation, ...]
    loop: Loop
    cycle: Cycle
    after_states: _Tasks
    after_cycle: _Tasks
    stored: frozenset[int]

    def run(
        self, grid: Grid, values: dict[int, Floats], starts: Starts, room: Room
    ) -> Starts | None:
        """Sets the wanted slots, and gives the states after the last place. None if it gave up."""
        cycle, axis = self.cycle, self.loop.axis
        try:
            laid_out = lanes.lanes_of(cycle, grid, axis, values, starts)
        except FloatingPointError:
            return None
        if laid_out is None:
            return None
        if laid_out.count > MOST_LANES_ON_FLOATS:
            if not applying.HAS_FLAGS:
                return None
            if (found := on_rows.series_of(cycle, laid_out, self.stored, room)) is None:
                return None
            self._complete(grid, values, found[0], self.after_cycle)
            return {each.slot: found[1][cycle.stand_ins[each.slot]] for each in self.loop.states}
        for states in on_floats.proposals(cycle, laid_out):
            self._complete(grid, values, states, self.after_states)
            if self._follow_each_other(values, laid_out.dim):
                return ends_of(self.loop, grid, values)
        return None

    def _complete(
        self, grid: Grid, values: dict[int, Floats], known: Mapping[int, Floats], tasks: _Tasks
    ) -> None:
        values.update(known)
        stand_ins = self.cycle.stand_ins
        for slot, done_with in tasks.items():
            operation = self.operations[slot]
            operands = {each: values[stand_ins.get(each, each)] for each in operation.operands}
            values[slot] = computed(operation, grid, operands)
            for each in done_with:
                del values[each]
        values |= {slot: values[own] for slot, own in stand_ins.items() if own in values}

    def _follow_each_other(self, values: Mapping[int, Floats], dim: int) -> bool:
        """Whether each state is its next value of the place before. Then all of them are right."""
        for state in self.cycle.states:
            own, following = (values[slot].swapaxes(0, dim) for slot in (state.slot, state.next))
            a, b = own[1:], np.broadcast_to(following, own.shape)[:-1]
            if not ((a == b).all() or np.array_equal(a, b, equal_nan=True)):
                return False
        return True


@lru_cache(maxsize=64)
def quick_loop(
    operations: tuple[Operation, ...], loop: Loop, wanted: frozenset[int]
) -> QuickLoop | None:
    """None if the loop has a root, or if its cycle works along another axis."""
    if any(operations[slot].name in ROOTS for slot in loop.body):
        return None
    cycle = cycle_of(operations, loop)
    if not lanes.can_run_in_lanes(cycle):
        return None

    ends = {cycle.stand_ins[slot] for slot in wanted}
    checked = ends.union(*((state.slot, state.next) for state in cycle.states))

    def tasks(kept: set[int], known: Collection[int]) -> tuple[_Tasks, frozenset[int]]:
        found, read = {}, set(kept)
        for slot in reversed(loop.body):
            if slot in read and slot not in known:
                own = {cycle.stand_ins.get(each) for each in operations[slot].operands}
                found[slot] = tuple(each for each in own - read if each is not None)
                read.update(found[slot])
        return dict(reversed(found.items())), frozenset(read - found.keys())

    return QuickLoop(operations, loop, cycle, tasks(checked, ())[0], *tasks(ends, cycle.operations))


def ends_of(loop: Loop, grid: Grid, values: Mapping[int, Floats]) -> Starts:
    """The states after the last place."""
    last = grid.place(loop.axis, grid.lengths[loop.axis] - 1)
    return {s.slot: grid.spread(values[s.next], [loop.axis])[last].copy() for s in loop.states}
