"""Follows a run backwards, through the branches that each case took.

This tells which inputs a case needed, which warnings bear on it, and where an undefined began.
"""

import heapq
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask, both
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.plan import Operation
from heatkpi.operations import Op, Role, Rules, Shape

Masks = dict[int, Mask]


def needed(
    run: Run,
    slots: Mapping[int, Mask],
    *,
    past_undecided: bool = False,
    stops_at: Callable[[int], bool] | None = None,
) -> Masks:
    """For each slot, where its value is needed for those given. A slot never needed is left out.

    With `past_undecided`, an undefined condition is taken to need all its branches.
    """
    reached = dict(slots)
    for slot in _latest_first(reached):
        if stops_at is None or slot in slots or not stops_at(slot):
            for operand, mask in passed_on(run, slot, reached[slot], past_undecided=past_undecided):
                merge(reached, operand, mask)
    return reached


def _latest_first(reached: Masks) -> Iterator[int]:
    """The slots from last to first, including those that are added on the way."""
    heap = [-slot for slot in reached]
    heapq.heapify(heap)
    while heap:
        known = len(reached)
        yield -heapq.heappop(heap)
        for _, slot in zip(range(len(reached) - known), reversed(reached), strict=False):
            heapq.heappush(heap, -slot)


def merge(reached: Masks, slot: int, mask: Mask) -> None:
    if mask.any():
        known = reached.get(slot)
        reached[slot] = mask if known is None or known is mask else known | mask


def undefined_origins(
    run: Run, slots: Mapping[int, Mask], is_own_fault: Callable[[int], Mask | None]
) -> Masks:
    """The slots at which the undefined values among those given first arose.

    `is_own_fault` may say where an operation is undefined whatever its undefined operands are.
    """
    reached: Masks = {}
    for slot, mask in slots.items():
        merge(reached, slot, mask & np.isnan(run.values[slot]))
    origins: Masks = {}
    for slot in _latest_first(reached):
        mask = reached[slot]
        own = is_own_fault(slot)
        inherited = run.grid.single(False)
        for operand, part in passed_on(run, slot, mask if own is None else mask & ~own):
            part = part & np.isnan(run.values[operand])
            merge(reached, operand, part)
            inherited = inherited | part.any(axis=tuple(range(1, part.ndim)), keepdims=True)
        merge(origins, slot, mask & ~inherited)
    return origins


def passed_on(
    run: Run, slot: int, mask: Mask, *, past_undecided: bool = False
) -> Iterator[tuple[int, Mask]]:
    """Where each operand is needed, if the slot is needed at `mask`."""
    operation = run.plan.operations[slot]
    gates = _Gates(run, operation, past_undecided)
    for operand, part in _RULES[operation.name](gates, mask):
        yield operand, _narrowed(part, run.values[operand])


def _narrowed(mask: Mask, *arrays: Floats) -> Mask:
    """Without the axes along which none of the arrays varies."""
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
        for place, element in enumerate(self.operation.operands):
            yield element, grid.spread(mask, along).take([place], axis=grid.dim(along[0]))

    def element(self, mask: Mask) -> Passed:
        grid, along = self.run.grid, self.operation.along
        series, place = self.operation.operands
        is_it = np.arange(grid.lengths[along[0]]) == self.run.values[place].item()
        yield series, mask & grid.placed(is_it[None], along)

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
}
_RULES = Rules("the trace", _SPECIAL, _by_roles)
