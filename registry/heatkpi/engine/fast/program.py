"""Runs a plan on one block of cases after another, doing nothing twice.

What does not vary is computed once, and what varies only with choices once per combination.
The rest is done for each block, in the place of an operand that nothing reads again.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from heatkpi.engine.arrays import kernels
from heatkpi.engine.arrays.grid import Grid
from heatkpi.engine.arrays.run import Run, computed, raising
from heatkpi.engine.batches.coded import Coded, Stored, floats_of
from heatkpi.engine.fast import conditions, passes
from heatkpi.engine.fast.combinations import Combinations
from heatkpi.engine.fast.conditions import Values, as_floats
from heatkpi.engine.fast.passes import Varies
from heatkpi.engine.plan import Operation, Plan
from heatkpi.operations import Shape


@dataclass(frozen=True, slots=True)
class _Task:
    """`looks_up` are the tables that it is the first to read, and `frees` what it reads last."""

    slot: int
    operation: Operation
    ufunc: np.ufunc | None
    quick: Callable[..., Values | None] | None
    looks_up: tuple[int, ...]
    frees: tuple[int, ...]
    may_overwrite: tuple[int, ...]


class Program:
    """In its runs, only the `kept` slots have their values, and a condition may be booleans.

    The others keep just their shapes, for the trace. The plan has no root.
    """

    def __init__(
        self,
        plan: Plan,
        inputs: Mapping[str, Stored],
        grid: Grid,
        kept: Collection[int],
        block: int,
    ) -> None:
        self._plan, self._grid = plan, grid
        self._operations, self._stand_ins = passes.without_repeats(plan)
        self._inputs = {
            slot: inputs[id]
            for slot, operation in self._operations.items()
            if operation.name == "input" and (id := plan.steps[operation.step].id) in inputs
        }
        # A lone case has nothing to share, but its long series gain from being worked in place.
        varying = {
            slot: values
            for slot, values in self._inputs.items()
            if len(values) > 1 or (block == 1 and max(values.shape) > 1)
        }
        coded = {slot: values for slot, values in varying.items() if isinstance(values, Coded)}
        self._combinations = Combinations.within(coded, block // 2)
        self._varies = passes.variation(
            self._operations,
            dict.fromkeys(varying, Varies.WITH_CASES)
            | dict.fromkeys(self._combinations.columns, Varies.WITH_CHOICES),
        )
        self._by_case = [slot for slot in varying if slot not in self._combinations.columns]
        self._husks: dict[tuple[int, ...], Values] = {}
        self._start, self._tables = self._in_advance()
        self._tasks, self._last_look_ups = self._scheduled({self._stand_ins[s] for s in kept})

    def __call__(self, cases: slice) -> Run:
        values, tables = list(self._start), self._tables
        for slot in self._by_case:
            values[slot] = self._placed(slot, self._inputs[slot][cases])
        index = self._combinations.of(cases) if tables else 0
        with raising():
            for task in self._tasks:
                for slot in task.looks_up:
                    values[slot] = tables[slot].take(index, axis=0, mode="wrap")
                values[task.slot] = self._result(task, values)
                for slot in task.frees:
                    values[slot] = self._husk(values[slot])
        for slot in self._last_look_ups:
            values[slot] = tables[slot].take(index, axis=0, mode="wrap")
        return Run(self._plan, self._grid, [values[slot] for slot in self._stand_ins])

    def _placed(self, slot: int, values: Stored) -> Values:
        step = self._plan.steps[self._operations[slot].step]
        return self._grid.placed(floats_of(values), step.axes)

    def _husk(self, values: Values) -> Values:
        """What is left of a value that nothing reads again: along which axes it varies."""
        shape = values.shape[1:]
        if (husk := self._husks.get(shape)) is None:
            husk = self._husks[shape] = np.broadcast_to(np.nan, (1, *shape))
        return husk

    def _in_advance(self) -> tuple[list[Any], dict[int, Values]]:
        """The values that never vary, and for those that vary with choices a table."""
        values: list[Any] = [None] * len(self._plan.operations)
        given = self._inputs | self._combinations.values()
        early = [slot for slot, varies in self._varies.items() if varies < Varies.WITH_CASES]
        with raising():
            for slot in early:
                if slot in given:
                    values[slot] = self._placed(slot, given[slot])
                else:
                    values[slot] = computed(self._operations[slot], self._grid, values)
        tables, count = {}, self._combinations.count
        for slot in early:
            if self._operations[slot].op.is_condition:
                values[slot] = conditions.compacted(values[slot])
            if self._varies[slot] is Varies.WITH_CHOICES:
                own = values[slot]
                tables[slot] = own if len(own) == count else own.repeat(count, axis=0)
                values[slot] = self._husk(own)
        return values, tables

    def _scheduled(self, kept: set[int]) -> tuple[list[_Task], list[int]]:
        operations = self._operations
        slots = [
            slot
            for slot, varies in self._varies.items()
            if varies is Varies.WITH_CASES and slot not in self._inputs
        ]
        last = passes.last_readers(operations, slots)
        # An array that two slots may hold must not be overwritten.
        passing = [slot for slot in slots if operations[slot].name in kernels.ALIASING]
        shared = {*passing, *passes.last_readers(operations, passing), *self._by_case}
        waiting, tasks = set(self._tables), []
        for slot in slots:
            operation = operations[slot]
            operands = dict.fromkeys(operation.operands)
            looks_up = tuple(each for each in operands if each in waiting)
            waiting.difference_update(looks_up)
            frees = tuple(
                each
                for each in operands
                if last[each] == slot and each not in kept and self._varies[each]
            )
            is_pointwise = operation.op.shape is Shape.POINTWISE
            kernel = kernels.KERNELS[operation.name] if is_pointwise else None
            quick = conditions.KERNELS.get(operation.name)
            ufunc = kernel if isinstance(kernel, np.ufunc) and quick is None else None
            spare = tuple(each for each in frees if each not in shared)
            tasks.append(_Task(slot, operation, ufunc, quick, looks_up, frees, spare))
        return tasks, sorted(waiting & kept)

    def _result(self, task: _Task, values: list[Values]) -> Values:
        operands = [values[slot] for slot in task.operation.operands]
        if task.ufunc:
            a, b = operands[0], operands[-1]
            shape = a.shape if b.size == 1 or a.shape == b.shape else np.broadcast(a, b).shape
            for slot in task.may_overwrite:
                if (out := values[slot]).shape == shape and out.dtype == np.float64:
                    break
            else:
                out = np.empty(shape)
            try:
                task.ufunc(*operands, out=out, dtype=np.float64)
            except FloatingPointError:
                out[np.isinf(out)] = np.nan
            return out
        try:
            if task.quick and (result := task.quick(*operands)) is not None:
                return result
        except FloatingPointError:
            pass
        as_plain = dict(zip(task.operation.operands, map(as_floats, operands), strict=True))
        return computed(task.operation, self._grid, as_plain)
