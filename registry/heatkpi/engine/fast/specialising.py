"""Simplifies a plan for what is known of its inputs: their shapes, choices and gaps.

Constants are folded, dead branches are dropped, and repeated operations are merged. No rule here
changes a result, except for the sign of a zero.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from heatkpi.engine.arrays.applying import computed_from, raising
from heatkpi.engine.arrays.grid import Floats, Grid
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.arrays.series_kernels import lacks_length
from heatkpi.engine.fast.conditions import Values, as_floats, compacted
from heatkpi.engine.fast.layout import CASE, Dims
from heatkpi.engine.fast.trace_filter import Outline
from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.slots import result_axes
from heatkpi.operations import Shape


class Form(NamedTuple):
    """What is known of a supplied input. It has a `value` if all cases share a choice or a 1.

    An input that `is_combined` is one of the choices that are worked out once per combination.
    """

    dims: Dims
    has_gaps: bool = False
    is_absent: bool = False
    value: float | None = None
    is_combined: bool = False


class Specialised:
    """`operations` are those left to do, in order. They read each other and the `known` values.

    `stand_ins` has, for each slot of the plan, the slot that holds its value here. `dims` says
    along what each value varies. The plan has no root and no loop.
    """

    def __init__(self, plan: Plan, grid: Grid, forms: Mapping[int, Form]) -> None:
        self._plan, self._grid, self._forms = plan, grid, forms
        self._long = frozenset([CASE, *(a for a in grid.axes if grid.lengths.get(a, 1) > 1)])
        self._first: dict[object, int] = {}
        self.operations: dict[int, Operation] = {}
        self.known: dict[int, Values] = {}
        self.dims: dict[int, Dims] = {}
        self.stand_ins: list[int] = []
        self.complete = {slot for slot, form in forms.items() if not form.has_gaps}
        with raising():
            for slot, operation in enumerate(plan.operations):
                if operation.name == "input":
                    self.stand_ins.append(self._input(slot, operation))
                else:
                    operands = tuple(self.stand_ins[each] for each in operation.operands)
                    self.stand_ins.append(self._simplified(operation, operands))

    def outline(self) -> Outline:
        grid, values = self._grid, list[Floats]()
        spans: list[Dims] = []
        blanks: dict[Dims, Floats] = {}
        for operation, own in zip(self._plan.operations, self.stand_ins, strict=True):
            operands = operation.operands
            if operation.name == "select":
                operands = operands[: self._reachable([self.stand_ins[s] for s in operands])]
            if own in self.known or not operands:
                span = self.dims[own] - {CASE}
            else:
                span = self._dims_of(operation, [spans[each] for each in operands])
            if span not in blanks:
                blanks[span] = grid.spread(grid.single(np.nan), tuple(span))
            spans.append(span)
            values.append(self.known.get(own, blanks[span]))
        never = {slot for slot, own in enumerate(self.stand_ins) if self.is_never_true(own)}
        fixed = {slot for slot, own in enumerate(self.stand_ins) if own in self.known}
        return Outline(Run(self._plan, grid, values), fixed, never)

    def _input(self, slot: int, operation: Operation) -> int:
        form = self._forms.get(slot)
        if form is None or form.is_absent:
            return self._number(np.nan)
        if form.value is not None:
            return self._number(form.value)
        self.operations[slot], self.dims[slot] = operation, form.dims
        return slot

    def _simplified(self, operation: Operation, operands: tuple[int, ...]) -> int:
        name = operation.name
        if lacks_length(operation, self._grid):
            return self._number(np.nan)
        if name == "copy":
            return operands[0]
        if all(each in self.known for each in operands):
            return self._folded(operation, operands)
        if name == "select":
            return self._select(operation, operands)
        if (same := self._shortcut(name, operands)) is not None:
            return same
        if (mapped := self._mapped(operation, operands)) is not None:
            return mapped
        if name in ("and", "or"):
            operands = tuple(map(self._condition, operands))
        return self._added(operation, operands)

    def _shortcut(self, name: str, operands: tuple[int, ...]) -> int | None:
        first, last = self._single(operands[0]), self._single(operands[-1])
        if name in ("given", "defined", "fallback") and operands[0] in self.complete:
            return operands[0] if name == "fallback" else self._number(1.0)
        if name == "fallback" and first is not None:
            return operands[1 if np.isnan(first) else 0]
        if name == "choose" and first is not None:
            is_listed = first in range(len(operands) - 1)
            return operands[1 + int(first)] if is_listed else self._number(np.nan)
        if name in ("multiply", "divide") and last == 1:
            return operands[0]
        return operands[1] if name == "multiply" and first == 1 else None

    def _select(self, operation: Operation, operands: Sequence[int]) -> int:
        left: list[int] = []
        for place in range(0, self._reachable(operands), 2):
            condition, value = operands[place : place + 2]
            if self.is_never_true(condition):
                # All that it can do is to be undefined, unless an earlier one is so too.
                if self._tests(condition) not in map(self._tests, left[::2]):
                    left += condition, self._number(np.nan)
            elif (truth := self._single(condition)) is None:
                left += self._condition(condition), value
            elif truth == 1:
                left += self._condition(self._number(1.0)), value
        if not left:
            return self._number(np.nan)
        return left[1] if self._single(left[0]) == 1 else self._added(operation, tuple(left))

    def _reachable(self, operands: Sequence[int]) -> int:
        """How many operands of a select count. Those behind a condition that is never 0 do not."""
        for place in range(0, len(operands), 2):
            if self._single(operands[place]) not in (None, 0):
                return place + 2
        return len(operands)

    def _mapped(self, operation: Operation, operands: tuple[int, ...]) -> int | None:
        """A test or a table on selects among numbers is a select among its outcomes."""
        is_test = operation.op.is_condition and operation.name not in ("given", "defined")
        if not (is_test or operation.name == "choose") or not (tests := self._tests(operands[0])):
            return None
        columns = []
        for each in operands:
            if self._is_number(each):
                columns.append((each,) * len(tests))
            elif (is_test and self._tests(each) == tests) or each == operands[0]:
                columns.append(self.operations[each].operands[1::2])
            else:
                return None
        inner = self.operations[operands[0]]
        branches = list(inner.operands)
        branches[1::2] = [self._folded(operation, row) for row in zip(*columns, strict=True)]
        return self._added(inner, tuple(branches))

    def _tests(self, slot: int) -> tuple[int, ...]:
        """The conditions of a select among numbers. Any other value has none."""
        operation = self.operations.get(slot)
        if operation is None or operation.name != "select":
            return ()
        return (
            operation.operands[::2] if all(map(self._is_number, operation.operands[1::2])) else ()
        )

    def _is_number(self, slot: int) -> bool:
        return slot in self.known and not self.dims[slot]

    def is_never_true(self, slot: int) -> bool:
        """Whether the slot is 0 wherever it is defined."""
        values = self.operations[slot].operands[1::2] if self._tests(slot) else ()
        return bool(values) and all(self._single(each) == 0 for each in values)

    def _single(self, slot: int) -> float | None:
        """The value of a slot, if it is known and is the same at all places."""
        if (values := self.known.get(slot)) is None:
            return None
        first = float(values.flat[0])
        return first if values.size == 1 or (values == first).all() else None

    def _folded(self, operation: Operation, operands: Sequence[int]) -> int:
        values = [as_floats(self.known[each]) for each in operands]
        return self._constant(computed_from(operation, self._grid, values))

    def _condition(self, slot: int) -> int:
        return self._constant(compacted(self.known[slot])) if slot in self.known else slot

    def _number(self, number: float) -> int:
        return self._constant(self._grid.single(number))

    def _constant(self, values: Values) -> int:
        slot = self._slot_of((values.dtype, values.shape, values.tobytes()))
        if slot not in self.known:
            sizes = zip(self._grid.axes, values.shape[1:], strict=True)
            self.known[slot], self.dims[slot] = values, frozenset(a for a, n in sizes if n > 1)
        return slot

    def _added(self, operation: Operation, operands: tuple[int, ...]) -> int:
        options = () if operation.name == "select" else operation.options
        slot = self._slot_of((operation.name, operands, options, operation.along))
        if slot not in self.operations:
            self.operations[slot] = replace(operation, operands=operands)
            self.dims[slot] = self._dims_of(operation, [self.dims[each] for each in operands])
        return slot

    def _slot_of(self, identity: object) -> int:
        return self._first.setdefault(identity, len(self._plan.operations) + len(self._first))

    def _dims_of(self, operation: Operation, operands: list[Dims]) -> Dims:
        dims = result_axes(operation, operands)
        if operation.op.shape is Shape.BINS:
            dims |= {CASE}.intersection(frozenset().union(*operands))
        if operation.name == "quantile":
            dims |= operands[1]
        return dims & self._long
