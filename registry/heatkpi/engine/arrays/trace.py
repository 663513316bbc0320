"""Follows a run backwards, through the branches that each case took.

This tells which inputs a case needed, which warnings bear on it, and where an undefined began.
"""

import heapq
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask, both
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.plan import Operation
from heatkpi.engine.planning.loops import loop_axes, next_slot
from heatkpi.operations import Op, Role, Rules, Shape

Masks = dict[int, Mask]


def needed(
    run: Run,
    slots: Mapping[int, Mask],
    *,
    past_undecided: bool = False,
    stops_at: Callable[[int], bool] | None = None,
    within: Container[int] | None = None,
) -> Masks:
    """For each slot, where its value is needed for those given. A slot never needed is left out.

    With `past_undecided`, an undefined condition is taken to need all its branches.
    With `within`, the trace goes to no other slots.
    """
    walk = _Walk(slots)
    for slot, mask in walk:
        if stops_at is None or slot in slots or not stops_at(slot):
            operation = run.plan.operations[slot]
            gates = _Gates(run, slot, operation, past_undecided)
            for operand, part in _RULES[operation.name](gates, mask):
                if within is None or operand in within:
                    walk.add(operand, _narrowed(part, run.values[operand]))
    return walk.reached


class _Walk:
    """The slots from last to first, with their masks, including those that are added on the way.

    A state leads back to a later slot. That slot comes up again if its mask has grown.
    """

    def __init__(self, slots: Mapping[int, Mask]) -> None:
        self.reached = dict(slots)
        self._waiting = set(slots)
        self._heap = sorted(-slot for slot in slots)

    def __iter__(self) -> Iterator[tuple[int, Mask]]:
        while self._heap:
            self._waiting.remove(slot := -heapq.heappop(self._heap))
            yield slot, self.reached[slot]

    def add(self, slot: int, mask: Mask) -> None:
        known = self.reached.get(slot)
        if slot not in self._waiting:
            if not np.count_nonzero(mask if known is None else mask & ~known):
                return
            self._waiting.add(slot)
            heapq.heappush(self._heap, -slot)
        if known is None:
            self.reached[slot] = mask
        else:
            merge(self.reached, slot, mask)


def merge(reached: Masks, slot: int, mask: Mask) -> None:
    if np.count_nonzero(mask):
        known = reached.get(slot)
        reached[slot] = mask if known is None or known is mask else known | mask


def undefined_origins(
    run: Run, slots: Mapping[int, Mask], is_own_fault: Callable[[int], Mask | None]
) -> Masks:
    """The slots at which the undefined values among those given first arose.

    `is_own_fault` may say where an operation is undefined whatever its undefined operands are.
    """
    walk, in_loops = _Walk({}), loop_axes(run.plan)
    for slot, mask in slots.items():
        walk.add(slot, mask & np.isnan(run.values[slot]))
    origins: Masks = {}
    for slot, mask in walk:
        own = is_own_fault(slot)
        inherited = run.grid.single(False)
        # In a loop, an operation gets its own undefined value back at the later places.
        apart = run.grid.dim(in_loops[slot]) if slot in in_loops else 0
        others = tuple(dim for dim in range(1, mask.ndim) if dim != apart)
        for operand, part in passed_on(run, slot, mask if own is None else mask & ~own):
            part = part & np.isnan(run.values[operand])
            walk.add(operand, part)
            inherited = inherited | part.any(axis=others, keepdims=True)
        merge(origins, slot, mask & ~inherited)
    return origins


def passed_on(
    run: Run, slot: int, mask: Mask, *, past_undecided: bool = False
) -> Iterator[tuple[int, Mask]]:
    """Where each operand is needed, if the slot is needed at `mask`.

    For a state, the slot of its next value counts as an operand.
    """
    operation = run.plan.operations[slot]
    gates = _Gates(run, slot, operation, past_undecided)
    for operand, part in _RULES[operation.name](gates, mask):
        yield operand, _narrowed(part, run.values[operand])


def _narrowed(mask: Mask, *arrays: Floats) -> Mask:
    """Without the axes along which none of the arrays varies."""
    if mask.shape[1:] == arrays[0].shape[1:]:
        return mask
    spread = tuple(
        dim
        for dim in range(1, mask.ndim)
        if mask.shape[dim] > 1 and all(array.shape[dim] == 1 for array in arrays)
    )
    return np.asarray(mask.any(axis=spread, keepdims=True)) if spread else mask


def unguarded(operation: Operation) -> int:
    """How many of its first operands are needed whenever the operation is."""
    roles = operation.op.roles(len(operation.operands))
    return len(list(takewhile((Role.VALUE, Role.SERIES, Role.SELECTOR).__contains__, roles)))


def gates_of(operation: Operation) -> tuple[int, ...]:
    """The operands whose values decide where the others are needed."""
    return operation.operands_as(Role.SELECTOR, Role.OPTIONAL, Role.MASK)


Passed = Iterator[tuple[int, Mask]]


@dataclass(frozen=True)
class _Gates:
    run: Run
    slot: int
    operation: Operation
    past_undecided: bool

    def _is(self, slot: int, code: int) -> Mask:
        values: Floats = self.run.values[slot]
        if values.dtype == np.bool_ and code < 2:
            return np.asarray(values if code else np.logical_not(values), dtype=np.bool_)
        matches: Mask = values == code
        return matches | np.isnan(values) if self.past_undecided else matches

    def _anywhere(self, mask: Mask) -> Mask:
        return np.asarray(mask.any(axis=self.run.grid.dims(self.operation.along), keepdims=True))

    def all_of(self, mask: Mask) -> Passed:
        return ((operand, mask) for operand in self.operation.operands)

    def values(self, mask: Mask) -> Passed:
        return ((operand, mask) for operand in self.operation.operands_as(Role.VALUE))

    def select(self, mask: Mask) -> Passed:
        operands = self.operation.operands
        for condition, value in zip(operands[::2], operands[1::2], strict=True):
            yield condition, mask
            yield value, both(mask, self._is(condition, 1))
            mask = both(mask, self._is(condition, 0))

    def choose(self, mask: Mask) -> Passed:
        choice, *cells = self.operation.operands
        yield choice, mask
        for code, cell in enumerate(cells):
            numbers = self.run.plan.operations[cell].numbers
            if not numbers or np.isnan(numbers).any():
                yield cell, both(mask, self._is(choice, code))

    def fallback(self, mask: Mask) -> Passed:
        supplied, otherwise = self.operation.operands
        is_absent = np.isnan(self.run.values[supplied])
        yield supplied, mask & ~is_absent
        yield otherwise, mask & is_absent

    def stack(self, mask: Mask) -> Passed:
        grid, along = self.run.grid, self.operation.along
        whole = grid.spread(mask, along)
        for place, element in enumerate(self.operation.operands):
            yield element, whole[grid.place(along[0], place)]

    def element(self, mask: Mask) -> Passed:
        grid, along = self.run.grid, self.operation.along
        series, place = self.operation.operands
        is_it = np.arange(grid.lengths[along[0]]) == self.run.values[place].item()
        # NumPy is slow if its innermost loop is short.
        order: Literal["F", "K"] = "F" if len(mask) > len(is_it) else "K"
        yield series, np.logical_and(mask, grid.placed(is_it[None], along), order=order)

    def masked(self, mask: Mask) -> Passed:
        series, where = self.operation.operands
        yield where, mask
        yield series, mask & self._is(where, 1)

    def first(self, mask: Mask) -> Passed:
        series, where = self.operation.operands
        stops = self.run.values[where] != 0
        dim = self.run.grid.dim(self.operation.along[0])
        is_open = mask & (np.cumsum(stops, axis=dim) - stops == 0)
        yield where, is_open
        yield series, is_open & self._is(where, 1)

    def running(self, mask: Mask) -> Passed:
        return self.all_of(self._anywhere(mask))

    def previous(self, mask: Mask) -> Passed:
        value, start = self.operation.operands
        at_first, one_earlier = self._shifted(mask)
        yield from ((value, one_earlier), (start, at_first))

    def state(self, mask: Mask) -> Passed:
        """A loop runs from the first place, so one place of a state needs all earlier ones."""
        at_first, one_earlier = self._shifted(mask)
        dim = self.run.grid.dim(self.operation.along[0])
        earlier = np.flip(np.logical_or.accumulate(np.flip(one_earlier, dim), dim), dim)
        yield self.operation.operands[0], at_first
        yield next_slot(self.run.plan, self.slot), earlier

    def _shifted(self, mask: Mask) -> tuple[Mask, Mask]:
        """The mask at the first place, and the mask moved one place back."""
        grid, (axis,) = self.run.grid, self.operation.along
        if not grid.lengths.get(axis):
            return mask, mask
        mask = grid.spread(mask, [axis])
        moved = np.roll(mask, -1, axis=grid.dim(axis))
        moved[grid.place(axis, grid.lengths[axis] - 1)] = False
        return mask[grid.place(axis, 0)], moved

    def lookup(self, mask: Mask) -> Passed:
        x, xs, ys, where = self.operation.operands
        table = _narrowed(self._anywhere(mask), *(self.run.values[s] for s in (xs, ys, where)))
        yield from ((x, mask), (where, table))
        yield from ((points, table & self._is(where, 1)) for points in (xs, ys))

    def binned(self, mask: Mask) -> Passed:
        weight, where, *sides = self.operation.operands
        mask = self._anywhere(mask)
        yield from ((slot, mask) for slot in (where, *sides[1::2]))
        yield from ((slot, mask & self._is(where, 1)) for slot in (weight, *sides[::2]))


_Rule = Callable[[_Gates, Mask], Passed]


def _by_roles(op: Op) -> _Rule | None:
    if op.is_strict:
        return _Gates.running if op.shape is Shape.RUNNING else _Gates.all_of
    return _Gates.values if {*op.operands} <= {Role.VALUE, Role.UNREAD} else None


_SPECIAL: dict[str, _Rule] = {
    "select": _Gates.select,
    "choose": _Gates.choose,
    "fallback": _Gates.fallback,
    "stack": _Gates.stack,
    "element": _Gates.element,
    **dict.fromkeys(("mean", "minimum", "maximum"), _Gates.masked),
    "first": _Gates.first,
    **dict.fromkeys(("interp", "lookup"), _Gates.lookup),
    "binned": _Gates.binned,
    "previous": _Gates.previous,
    "state": _Gates.state,
}
_RULES = Rules("the trace", _SPECIAL, _by_roles)
