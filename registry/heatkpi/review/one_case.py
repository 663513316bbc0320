"""A user's single case, to be run again and again with some inputs changed."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.batch_run import BatchRun
from heatkpi.engine.batches.batch import Batch, axis_lengths
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.plan import ROOT_SCAN_STEPS, Plan
from heatkpi.engine.planning.loops import loops_of
from heatkpi.engine.planning.slots import axes_of_slots
from heatkpi.engine.results.outcome import citation, cited
from heatkpi.engine.results.result import Result
from heatkpi.errors import InputError
from heatkpi.model.objects import TRUTH, Quantity
from heatkpi.model.ranges import amount_text

Plain = float | str | bool | None

# Sixteen times the precision of a float: what a chain of operations loses of its largest term.
ROUNDING = 16 * float(np.finfo(np.float64).eps)

_VALUES_AT_ONCE = 5_000_000
# In operations that run one after the other, in places, and in roots.
_LONG_LOOP, _LONG_SERIES, _MANY_ROOTS = 600, 2000, 3


@dataclass(frozen=True)
class OneCase:
    calculation: Calculation
    batch: Batch

    def __post_init__(self) -> None:
        if self.batch.shape:
            raise InputError(
                "the inputs hold several cases, and this works on one",
                "Give one value for each input, and a list only for a series.",
            )

    @cached_property
    def plan(self) -> Plan:
        return self.calculation.plan(self.batch.values, self.batch.partial)

    @cached_property
    def lengths(self) -> dict[str, int]:
        return axis_lengths(self.plan, self.batch, self.calculation.catalogue)[0]

    def quantity(self, id: str) -> Quantity:
        return self.calculation.catalogue.quantity(id)

    def having(self, id: str, value: Floats | float) -> OneCase:
        """A copy of the case with this input set. A series has the dimensions (1, *axes)."""
        values = {**self.batch.values, id: np.atleast_1d(np.asarray(value, dtype=np.float64))}
        series, axes = dict(self.batch.series), self.quantity(id).axes
        # A default that is replaced may be all that gave an axis its length.
        if axes and all(axis in self.lengths for axis in axes):
            series[id] = tuple(self.lengths[axis] for axis in axes)
        return replace(self, batch=replace(self.batch, values=values, series=series))

    def without(self, ids: Iterable[str]) -> OneCase:
        gone = set(ids)
        values = {id: value for id, value in self.batch.values.items() if id not in gone}
        return replace(self, batch=replace(self.batch, values=values))

    def evaluate(self) -> Result:
        return self.calculation.evaluate(self.batch)

    def run(self, changes: Mapping[str, Floats]) -> Run:
        """Each change is to a supplied quantity, and has a row for each new case."""
        return run(self.plan, {**self.batch.values, **changes}, self.lengths)

    @cached_property
    def as_given(self) -> Run:
        return self.run({})

    def results(
        self, changes: Mapping[str, Floats], count: int
    ) -> tuple[dict[int, Floats], list[str]]:
        """As `run`, but the quickest way: only each target's values, and the missing inputs."""
        batch = replace(self.batch, shape=(count,), values={**self.batch.values, **changes})
        found = BatchRun(self.plan, batch, self.lengths)
        return found.results, [self.plan.steps[step].id for step in found.lacking]

    @cached_property
    def is_long(self) -> bool:
        """Whether long series, a recurrence or a root for each place make every run slow."""
        operations, lengths = self.plan.operations, self.lengths
        for loop in loops_of(self.plan):
            has_root = any(operations[slot].name == "root" for slot in loop.body)
            if has_root or lengths.get(loop.axis, 0) * len(loop.body) > _LONG_LOOP:
                return True
        places = [math.prod(lengths.get(a, 1) for a in axes) for axes in axes_of_slots(self.plan)]
        roots = (n for n, each in zip(places, operations, strict=True) if each.name == "root")
        return max(places) > _LONG_SERIES or max(roots, default=1) > _MANY_ROOTS

    def effort(self, ids: Iterable[str]) -> int:
        """About how many values each further case computes, if these inputs vary."""
        done = self.run({id: np.repeat(self.batch.values[id], 2, axis=0) for id in ids})
        return 1 + sum(
            values[0].size * (ROOT_SCAN_STEPS if self.plan.steps[each.step].is_in_root else 1)
            for each, values in zip(self.plan.operations, done.values, strict=True)
            if len(values) > 1
        )

    def runs(
        self, changes: Callable[[slice], Mapping[str, Floats]], count: int, effort: int
    ) -> Iterator[tuple[Run, int]]:
        """`count` cases in blocks that fit in memory, each with its number of cases."""
        block = max(2, _VALUES_AT_ONCE // effort)
        for start in range(0, count, block):
            stop = min(start + block, count)
            yield self.run(changes(slice(start, stop))), stop - start


def per_row(values: Floats, count: int) -> Floats:
    """Broadcast a slot without axes to one value for each case."""
    return np.broadcast_to(values.reshape(-1), count)


def plain(quantity: Quantity, value: float) -> Plain:
    """Convert a float to the Python value that a result would hold."""
    if not np.isfinite(value):
        return None
    if quantity.choices == TRUTH:
        return bool(value)
    return quantity.choices[int(value)] if quantity.choices else float(value) + 0.0


def text_of(quantity: Quantity, value: Plain, digits: int = 5) -> str:
    if isinstance(value, float):
        return amount_text(value, quantity.measure, digits)
    if value is None:
        return "undefined"
    return str(value).lower() if isinstance(value, bool) else value


def digits_apart(quantity: Quantity, values: list[Plain]) -> int:
    """Enough digits that unlike values do not read alike."""
    unlike = set(values)
    tries = range(6, 17)
    return next(
        (n for n in tries if len({text_of(quantity, v, n) for v in unlike}) == len(unlike)), 17
    )


@dataclass(frozen=True)
class Cited:
    """The variants, editions and fingerprint of the formulas behind an answer."""

    text: str
    variants: tuple[str, ...]
    editions: tuple[tuple[str, str], ...]
    fingerprint: str

    @staticmethod
    def of(result: Result) -> Cited:
        editions = tuple(result.editions.items())
        return Cited(citation(result), tuple(result.variants), editions, result.fingerprint)

    def to_dict(self) -> dict[str, Any]:
        return cited(self)
