"""Compares another calculator's answers with ours. Arrays are (case, *axes)."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.grid import Floats, Mask, per_case
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.batches.batch import Batch, axis_lengths
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.plan import NOISE, ROOT_SCAN_STEPS, Plan
from heatkpi.engine.results import diagnosis
from heatkpi.engine.results.case_warnings import declared_warnings
from heatkpi.ids import local_name
from heatkpi.model.objects import Quantity
from heatkpi.review.cancellation import magnitudes
from heatkpi.review.conformance.tolerances import Tolerances
from heatkpi.wording import listing

_VALUES_AT_ONCE = 200_000
# What a spreadsheet, or heatkpi's own table, shows for a result that has no value.
_UNDEFINED = ("undefined", "#div/0!", "#num!", "#n/a")


@dataclass(frozen=True)
class Answer:
    """Their values, in the unit in which ours are held. NaN is an empty cell.

    `unreadable` has the text of each cell that is neither empty nor a value. `scale` is the size
    of the unit that they wrote in.
    """

    quantity: Quantity
    values: Floats
    unreadable: Mapping[int, str] = field(default_factory=dict)
    scale: float = 1.0

    @property
    def is_filled(self) -> Mask:
        filled = per_case(~np.isnan(self.values)).copy()
        filled[list(self.unreadable)] = True
        return filled

    def of_rows(self, rows: list[int]) -> Answer:
        texts = {
            new: self.unreadable[old] for new, old in enumerate(rows) if old in self.unreadable
        }
        return replace(self, values=self.values[rows], unreadable=texts)


@dataclass(frozen=True)
class Pair:
    """`noise` is how far rounding in binary may have moved our values."""

    answer: Answer
    ours: Floats
    noise: Floats

    @property
    def theirs(self) -> Floats | None:
        """In the shape of ours, or None if their series have another length."""
        values = self.answer.values
        if values.ndim == 1:
            values = values.reshape((-1,) + (1,) * (self.ours.ndim - 1))
        elif self.ours.ndim == 1:
            return values
        elif values.shape != self.ours.shape:
            return None
        return np.broadcast_to(values, self.ours.shape)

    @property
    def distance(self) -> Floats:
        """The largest relative difference in each case. An undefined value counts as 0."""
        if (theirs := self.theirs) is None:
            return np.zeros(len(self.ours))
        with np.errstate(all="ignore"):
            errors = np.nan_to_num(np.abs(theirs / _like(self.ours, theirs) - 1))
        return np.asarray(errors.reshape(len(errors), -1).max(axis=1, initial=0))

    def differs(self, allowed: Floats | float) -> Mask:
        """At each place."""
        if (theirs := self.theirs) is None:
            found = self.answer.is_filled | per_case(~np.isnan(self.ours))
        else:
            ours, limit = (_like(array, theirs) for array in (self.ours, allowed + self.noise))
            with np.errstate(all="ignore"):
                is_near = np.abs(theirs - ours) <= (0 if self.answer.quantity.choices else limit)
            found = ~(is_near | (np.isnan(theirs) & np.isnan(ours)))
        texts = self.answer.unreadable.items()
        found[[case for case, text in texts if text.lower() not in _UNDEFINED]] = True
        return found

    def differs_beyond(self, tolerances: Tolerances) -> Mask:
        return self.differs(tolerances.of(self.answer.quantity).around(self.ours))


@dataclass(frozen=True)
class Comparison:
    """`pairs` are in the order of the plan. A refused case cannot be computed, and never agrees.

    `warnings` has the cases in which each of the method's own warnings fires.
    """

    plan: Plan
    batch: Batch
    lengths: Mapping[str, int]
    pairs: Mapping[str, Pair]
    refused: Mapping[int, str]
    warnings: Mapping[str, Mask]

    @property
    def is_accepted(self) -> Mask:
        accepted = np.ones(self.batch.size, dtype=np.bool_)
        accepted[list(self.refused)] = False
        return accepted

    def differing(self, tolerances: Tolerances) -> dict[str, Mask]:
        accepted = self.is_accepted
        return {
            id: per_case(p.differs_beyond(tolerances)) & accepted for id, p in self.pairs.items()
        }

    def agrees(self, tolerances: Tolerances) -> Mask:
        differs = np.any(list(self.differing(tolerances).values()), axis=0)
        return np.asarray(self.is_accepted & ~differs)

    def agreeing(self, tolerances: Tolerances) -> int:
        return int(np.sum(self.agrees(tolerances)))

    def run_of(self, case: int) -> Run:
        return run_rows(self.plan, self.batch, self.lengths, slice(case, case + 1))


def aimed_at(calculation: Calculation, targets: list[str]) -> Calculation:
    request = replace(calculation.request, targets=tuple(targets))
    return replace(calculation, request=request, optional=frozenset())


def compare(calculation: Calculation, batch: Batch, answers: Mapping[str, Answer]) -> Comparison:
    plan = calculation.plan(batch.values, batch.partial)
    lengths, _ = axis_lengths(plan, batch, calculation.catalogue)
    refused = {case: " ".join(reasons) for case, reasons in batch.refused.items()}
    blocks: dict[int, list[tuple[Floats, Floats]]] = {step: [] for step in sorted(plan.targets)}
    warnings: dict[str, Mask] = {}
    for rows in row_blocks(plan, batch, lengths):
        done, size = run_rows(plan, batch, lengths, rows), rows.stop - rows.start
        large = replace(done, values=magnitudes(done))
        for step, parts in blocks.items():
            ours, behind = (each.along_its_axes(step) for each in (done, large))
            shape = (size, *ours.shape[1:])
            parts.append((np.broadcast_to(ours, shape), np.broadcast_to(NOISE * behind, shape)))
        needed = _needed(done, answers, rows)
        for found in declared_warnings(done, needed, np.ones(size, np.bool_)):
            text = f"{local_name(plan.steps[found.step].id)}: {found.text}."
            warnings.setdefault(text, np.zeros(batch.size, np.bool_))[rows] |= found.cases
        for case, ids in _lacking(done, needed).items():
            verb = "is" if len(ids) == 1 else "are"
            refused.setdefault(rows.start + case, f"{listing(ids)} {verb} missing.")
    pairs = {
        (id := plan.steps[step].id): Pair(
            answers[id], *map(np.concatenate, zip(*parts, strict=True))
        )
        for step, parts in blocks.items()
    }
    return Comparison(plan, batch, lengths, pairs, dict(sorted(refused.items())), warnings)


def row_blocks(plan: Plan, batch: Batch, lengths: Mapping[str, int]) -> list[slice]:
    """A run keeps every value on the way, so a long file runs in parts."""
    places = max(math.prod(lengths.get(axis, 1) for axis in step.axes) for step in plan.steps) * (
        ROOT_SCAN_STEPS // 100 if any(step.is_in_root for step in plan.steps) else 1
    )
    size = max(1, _VALUES_AT_ONCE // max(places, 10))
    return [slice(start, min(start + size, batch.size)) for start in range(0, batch.size, size)]


def run_rows(plan: Plan, batch: Batch, lengths: Mapping[str, int], rows: slice) -> Run:
    return run(plan, {id: v[rows] if len(v) > 1 else v for id, v in batch.values.items()}, lengths)


def answered(done: Run, step: int, answer: Answer, rows: slice) -> Mask:
    """Mask of the values that the other calculator gave for a step, on the grid of a run."""
    axes, values = done.plan.steps[step].axes, answer.values[rows]
    if axes and values.shape[1:] == tuple(done.grid.lengths.get(axis) for axis in axes):
        return done.grid.placed(~np.isnan(values), axes)
    return done.grid.placed(answer.is_filled[rows], ())


def _needed(done: Run, answers: Mapping[str, Answer], rows: slice) -> trace.Masks:
    """What the answers need. An empty answer needs nothing, unless all of them are empty."""
    plan = done.plan
    is_blank = ~np.any([answer.is_filled[rows] for answer in answers.values()], axis=0)
    wanted = {
        plan.steps[step].slot: answered(done, step, answers[plan.steps[step].id], rows)
        | done.grid.placed(is_blank, ())
        for step in plan.targets
    }
    needed = trace.needed(done, wanted)
    diagnosis.check_lengths(done, needed, ~is_blank)
    return needed


def _lacking(done: Run, needed: trace.Masks) -> dict[int, list[str]]:
    """The absent inputs of each case."""
    plan = done.plan
    found: dict[int, list[str]] = {}
    for step, cases in diagnosis.lacking_inputs(done, needed).items():
        for case in np.flatnonzero(cases).tolist():
            found.setdefault(case, []).append(plan.steps[step].id)
    return found


def _like(values: Floats, other: Floats) -> Floats:
    return values.reshape(values.shape + (1,) * (other.ndim - values.ndim))
