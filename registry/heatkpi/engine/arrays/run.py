"""Runs a plan on arrays."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from heatkpi.engine.arrays import roots
from heatkpi.engine.arrays.applying import computed as computed
from heatkpi.engine.arrays.applying import computed_from as computed_from
from heatkpi.engine.arrays.applying import raising as raising
from heatkpi.engine.arrays.grid import Floats, Grid, joined
from heatkpi.engine.arrays.loops.quick import Starts, quick_loop
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.plan import SCAN, Operation, Plan, Step
from heatkpi.engine.planning.loops import Loop, loops_of
from heatkpi.engine.planning.slots import root_body, slots_behind
from heatkpi.operations import ROOTS

_SCAN_BLOCK_VALUES = 1_000_000
# A shorter loop is over before a quick one could be set up.
FEWEST_PLACES = 8


@dataclass(frozen=True)
class Run:
    """`values` has the array of each slot."""

    plan: Plan
    grid: Grid
    values: Sequence[Floats]

    def of_step(self, step: int) -> Floats:
        return self.values[self.plan.steps[step].slot]

    def of_first_case(self, slot: int) -> Floats:
        return self.values[slot][:1]

    def along_its_axes(self, step: int) -> Floats:
        """With the dimensions (case, *axes), less any axis on which nothing is a series."""
        axes = [axis for axis in self.plan.steps[step].axes if axis in self.grid.lengths]
        return self.grid.taken(self.of_step(step), axes)


def run(plan: Plan, inputs: Mapping[str, Floats], lengths: Mapping[str, int]) -> Run:
    """Each input has the dimensions (case, *its axes), any of which may have the size 1."""
    grid = Grid(plan.axes, lengths)
    values, slots = placed_inputs(plan, grid, inputs), range(len(plan.operations))
    with raising():
        Runner(plan, grid).compute([slot for slot in slots if slot not in values], values)
    return Run(plan, grid, [values[slot] for slot in slots])


def values_of(
    plan: Plan, step: Step, inputs: Mapping[str, Floats], lengths: Mapping[str, int]
) -> Floats:
    """Runs only what one step reads. The values have the dimensions (case, *its axes)."""
    grid = Grid(plan.axes, lengths)
    values = placed_inputs(plan, grid, inputs)
    with raising():
        Runner(plan, grid).compute(sorted(slots_behind(plan, [step.slot]) - values.keys()), values)
    return grid.taken(values[step.slot], step.axes)


def placed_inputs(plan: Plan, grid: Grid, inputs: Mapping[str, Floats]) -> dict[int, Floats]:
    return {
        step.slot: grid.placed(inputs[step.id], step.axes)
        for step in plan.steps
        if step.id in inputs and plan.operations[step.slot].name == "input"
    }


class AtPlaces(dict[int, Floats]):
    """The values at some places of a loop. Those from outside it are cut out of their series."""

    def __init__(self, whole: Mapping[int, Floats], place: tuple[slice, ...]) -> None:
        self._whole, self._place = whole, place

    def __missing__(self, slot: int) -> Floats:
        values = self._whole[slot]
        return values if values.shape[len(self._place) - 1] == 1 else values[self._place]


class Runner:
    """Computes slots in order. A root and a loop each compute their own body many times."""

    def __init__(self, plan: Plan, grid: Grid) -> None:
        self._operations, self._grid = plan.operations, grid
        self._body_of: Callable[[Operation], list[int]] = cache(partial(root_body, plan))
        # Along an axis without a length, the states are undefined like any other value.
        self._loops = {each.slot: each for each in loops_of(plan) if grid.lengths.get(each.axis)}

    def compute(self, slots: Sequence[int], values: dict[int, Floats]) -> None:
        """The body of a loop waits for its closing operation, if that is among the slots."""
        scans: dict[tuple[int, ...], roots.Scan] = {}
        waiting = self._waiting(slots) if self._loops else ()
        for slot in slots:
            if slot in waiting:
                continue
            operation = self._operations[slot]
            if operation.name in ROOTS:
                with np.errstate(over="ignore", divide="ignore"):
                    values[slot] = self._solved(operation, values, scans)
                continue
            if slot in self._loops:
                loop = self._loops[slot]
                starts = {state.slot: values[state.start] for state in loop.states}
                self._run_loop(loop, values, starts)
            values[slot] = computed(operation, self._grid, values)

    def _waiting(self, slots: Sequence[int]) -> set[int]:
        return {each for slot in slots if slot in self._loops for each in self._loops[slot].body}

    def _run_loop(self, loop: Loop, values: dict[int, Floats], starts: Starts) -> None:
        """Sets the states and the body."""
        is_long = self._grid.lengths[loop.axis] >= FEWEST_PLACES
        quick = quick_loop(self._operations, loop, frozenset(loop.slots)) if is_long else None
        if not (quick and quick.run(self._grid, values, starts, Room())):
            self.run_plainly(loop, values, starts)

    def run_plainly(self, loop: Loop, values: dict[int, Floats], starts: Starts) -> None:
        grid, states = self._grid, [state.slot for state in loop.states]
        kept: dict[int, list[Floats]] = {slot: [] for slot in (*states, *loop.body)}
        for root in (self._operations[slot] for slot in loop.body):
            if root.name in ROOTS:
                kept |= {slot: [] for slot in (root.operands[1], *self._body_of(root))}
        carried = [starts[slot] for slot in states]
        for place in range(grid.lengths[loop.axis]):
            here = AtPlaces(values, grid.place(loop.axis, place))
            here.update(zip(states, carried, strict=True))
            self.compute(loop.body, here)
            for slot, series in kept.items():
                series.append(here[slot])
            carried = [here[state.next] for state in loop.states]
        for slot in list(kept):
            values[slot] = joined(kept.pop(slot), grid.dim(loop.axis))

    def _solved(
        self,
        operation: Operation,
        values: dict[int, Floats],
        scans: dict[tuple[int, ...], roots.Scan],
    ) -> Floats:
        function, unknown, *ends = operation.operands
        body, dim = self._body_of(operation), self._grid.dim(SCAN)
        # The root finder has the values that it tries along the last dimension.
        low, high = (values[end].swapaxes(dim, -1) for end in ends)

        def at(points: Floats) -> Floats:
            values[unknown] = points.swapaxes(dim, -1)
            with np.errstate(over="raise", divide="raise"):
                self.compute(body, values)
            scanned = values[function].swapaxes(dim, -1)
            if scanned.shape == points.shape:
                return scanned
            return np.broadcast_to(scanned, np.broadcast_shapes(scanned.shape, points.shape))

        pick, spacing = operation.options
        if operation.operands not in scans:
            at(low + 0 * high)
            size = max(values[slot].size for slot in [unknown, *body])
            block = max(1, _SCAN_BLOCK_VALUES // max(size, 1))
            scans[operation.operands] = roots.scan(at, low, high, spacing, block)
        found = scans[operation.operands]
        if operation.name == "crossings":
            result = found.crossings.sum(axis=-1, keepdims=True).astype(np.float64)
        else:
            result = roots.refined(at, found, pick)
        # The body is left at the root, or else mid-range, for those who ask what was needed.
        middle = (low + high) / 2
        at(np.where(np.isnan(result), middle, result) if operation.name == "root" else middle)
        return np.asarray(result.swapaxes(dim, -1))
