"""A user's single case, to be run again and again with some inputs changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.batches.batch import Batch, axis_lengths
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.plan import ROOT_SCAN_STEPS, Plan
from heatkpi.engine.results.outcome import citation, cited
from heatkpi.engine.results.result import Result
from heatkpi.errors import InputError
from heatkpi.model.objects import TRUTH, Quantity
from heatkpi.model.ranges import amount_text

Plain = float | str | bool | None

# Sixteen times the precision of a float: what a chain of operations loses of its largest term.
ROUNDING = 16 * float(np.finfo(np.float64).eps)

_VALUES_AT_ONCE = 5_000_000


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
