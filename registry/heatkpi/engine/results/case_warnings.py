"""Collects each case's warnings: those that formulas declare, and why a result is undefined."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.grid import Mask, both, has_any, holds, per_case
from heatkpi.engine.arrays.run import Run, computed
from heatkpi.engine.batches.batch import Batch
from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.loops import loop_axes
from heatkpi.engine.results import diagnosis
from heatkpi.engine.results.outcome import CASES_NAMED, CaseList
from heatkpi.ids import local_name
from heatkpi.model.terms import APPLIES
from heatkpi.operations.properties import TOO_LARGE
from heatkpi.wording import listing

# The numbers, in the batch, of the cases of a run.
Numbers = range | NDArray[np.intp]
_NEAR = 1024


@dataclass(frozen=True)
class Finding:
    """`slot` is where an undefined value began, at these `places` of `axis`.

    For a declared warning it is negative, and such that these come first, in their order.
    """

    step: int
    text: str
    slot: int
    cases: Mask
    axis: str = ""
    places: Mask | None = None

    @property
    def key(self) -> tuple[int, str, bool]:
        return self.step, self.text, self.slot < 0


def declared_warnings(run: Run, needed: trace.Masks, accepted: Mask) -> Iterator[Finding]:
    is_told = not needed.keys().isdisjoint(run.plan.warned_slots)
    for rank, warning in enumerate(run.plan.warnings if is_told else (), -len(run.plan.warnings)):
        step = run.plan.steps[warning.step]
        if step.slot in needed:
            mask = needed[step.slot]
            if step.origin in ("formula", "table"):
                mask = diagnosis.where_defined_by_formula(run, step.slot, mask)
            fires = both(per_case(both(mask, holds(run.values[warning.slot]))), accepted)
            yield Finding(warning.step, warning.message.rstrip("."), rank, fires)


def all_warnings(run: Run, needed: trace.Masks, accepted: Mask) -> list[Finding]:
    """The run must have the values of all its slots."""
    declared = list(declared_warnings(run, needed, accepted))
    wanted = diagnosis.wanted(run, accepted, run.plan.targets)
    for step in run.plan.targets if wanted else ():
        slot = run.plan.steps[step].slot
        wanted[slot] = wanted[slot] & ~diagnosis.does_not_apply(run, slot)
    origins = trace.undefined_origins(run, wanted, lambda slot: _is_outside_table(run, slot))
    undefined, in_loops = [], loop_axes(run.plan) if origins else {}
    for slot, mask in origins.items():
        operation = run.plan.operations[slot]
        found = partial(_undefined, run, slot, in_loops.get(slot, ""))
        # Where a formula says `undefined`, its own warning is the best account of why.
        for index, own in enumerate(declared):
            if own.step == operation.step and operation.name == "constant":
                fires = run.grid.placed(own.cases, ())
                undefined.append(found(own.text, mask & fires))
                declared[index] = replace(own, cases=own.cases & ~per_case(mask))
                mask = mask & ~fires
        if operation.name == "divide":
            is_zero = run.values[operation.operands[1]] == 0
            undefined.append(found(TOO_LARGE, mask & ~is_zero))
            mask = mask & is_zero
        undefined.append(found(_cause(run.plan, operation), mask))
    return [*declared, *undefined]


def _undefined(run: Run, slot: int, loop_axis: str, cause: str, mask: Mask) -> Finding:
    step = run.plan.operations[slot].step
    if loop_axis in run.grid.lengths:
        others = tuple(dim for dim in range(mask.ndim) if dim != run.grid.dim(loop_axis))
        return Finding(step, cause, slot, per_case(mask), loop_axis, np.asarray(mask.any(others)))
    axes = [axis for axis in run.plan.steps[step].axes if axis in run.grid.lengths]
    if len(axes) != 1:
        return Finding(step, cause, slot, per_case(mask))
    others = tuple(dim for dim in range(mask.ndim) if dim != run.grid.dim(axes[0]))
    places = np.asarray((mask & np.isnan(run.of_step(step))).any(axis=others))
    return Finding(step, cause, slot, per_case(mask), axes[0], places)


def _cause(plan: Plan, operation: Operation) -> str:
    if operation.name == "constant" and plan.steps[operation.step].origin == "table":
        return "its table has no value for this case. Supply it if you know it"
    if operation.options == (APPLIES,):
        return "it does not apply to this case"
    if operation.name == "root" and operation.options[0] != "only":
        return "its range holds no root"
    if operation.name == "divide" and _is_tangent(plan, operation):
        return "the tangent of 90° has no value"
    return operation.op.undefined


def _is_tangent(plan: Plan, quotient: Operation) -> bool:
    """tan(x) is planned as sin(x)/cos(x), each inside a step that removes rounding noise."""
    sides = [plan.operations[slot] for slot in quotient.operands]
    sine, cosine = (plan.operations[s.operands[0]] if s.name == "net" else s for s in sides)
    is_quotient = (sine.name, cosine.name) == ("sin", "cos")
    return is_quotient and _are_alike(plan, sine.operands[0], cosine.operands[0])


def _are_alike(plan: Plan, first: int, second: int) -> bool:
    """Whether two slots hold the same part of one formula. Each use of a part has its own slot."""
    a, b = plan.operations[first], plan.operations[second]
    return first == second or (
        a.step == b.step
        and (a.name, a.numbers, len(a.operands)) == (b.name, b.numbers, len(b.operands))
        and all(map(partial(_are_alike, plan), a.operands, b.operands))
    )


def _is_outside_table(run: Run, slot: int) -> Mask | None:
    """A hole elsewhere in a table is not to blame for a value that lies outside it."""
    operation = run.plan.operations[slot]
    if operation.name not in ("interp", "lookup"):
        return None
    x, xs, ys, where = operation.operands
    values = list(run.values)
    values[ys] = run.grid.single(0.0)
    dims = run.grid.dims(operation.along)
    has_gap = np.isnan(values[where]) | (np.isnan(values[xs]) & (values[where] == 1))
    with np.errstate(all="ignore"):
        is_undefined = np.isnan(computed(operation, run.grid, values))
    return np.asarray(is_undefined & ~np.isnan(values[x]) & ~has_gap.any(axis=dims, keepdims=True))


@dataclass
class _Total:
    """`digest` is the same for two totals if their cases are."""

    slot: int
    axis: str
    places: Mask = field(default_factory=lambda: np.array([False]))
    first: list[int] = field(default_factory=list)
    count: int = 0
    digest: int = 0

    def add(self, cases: Mask, numbers: Numbers) -> None:
        if len(cases) < len(numbers):
            cases = np.ones(len(numbers), np.bool_)
        self.count += int(np.count_nonzero(cases))
        self.digest = hash((self.digest, numbers[0], len(numbers), np.packbits(cases).tobytes()))
        # Most warnings have their first cases near the start.
        places = cases[:_NEAR].nonzero()[0]
        places = places if len(places) >= CASES_NAMED else cases.nonzero()[0]
        own = [int(numbers[place]) for place in places[:CASES_NAMED].tolist()]
        self.first = sorted([*self.first, *own])[:CASES_NAMED]

    def join(self, later: _Total) -> None:
        self.slot, self.places = min(self.slot, later.slot), self.places | later.places
        self.first = sorted([*self.first, *later.first])[:CASES_NAMED]
        self.count += later.count
        self.digest = hash((self.digest, later.digest))

    def opening(self) -> str:
        """A series is undefined at some places, counted from 1, unless that is everywhere."""
        if self.slot < 0:
            return ": "
        places = listing((np.flatnonzero(self.places) + 1).tolist(), most=5)
        where = f" at {local_name(self.axis)} {places}" if places and not self.places.all() else ""
        return f" is undefined{where}: "


class Tally:
    """Adds up the findings of a batch's runs, in memory that does not grow with the cases."""

    def __init__(self) -> None:
        self._totals: dict[tuple[int, str, bool], _Total] = {}

    def add(self, findings: list[Finding], numbers: Numbers) -> None:
        cases: dict[tuple[int, str, bool], Mask] = {}
        for found in findings:
            if has_any(found.cases):
                key = found.key
                cases[key] = cases[key] | found.cases if key in cases else found.cases
                if (total := self._totals.get(key)) is None:
                    total = self._totals[key] = _Total(found.slot, found.axis)
                total.slot = min(total.slot, found.slot)
                if found.places is not None:
                    total.places = total.places | found.places
        for key, mask in cases.items():
            self._totals[key].add(mask, numbers)

    def join(self, later: Tally) -> None:
        """Adds the findings of other cases. `later` must not be used again."""
        for key, total in later._totals.items():
            if self._totals.setdefault(key, total) is not total:
                self._totals[key].join(total)

    def warnings(self, plan: Plan, batch: Batch) -> dict[str, CaseList]:
        """Steps with the same message for the same cases share one warning."""
        groups: dict[tuple[str, int], tuple[_Total, dict[str, None]]] = {}
        in_order = sorted(self._totals.items(), key=lambda item: (item[1].slot, item[0]))
        for (step, text, _), total in in_order:
            _, labels = groups.setdefault((total.opening() + text, total.digest), (total, {}))
            labels[plan.steps[step].label] = None
        told = {}
        for (message, _), (total, labels) in groups.items():
            verb = message if len(labels) == 1 else re.sub("^ is ", " are ", message)
            told[listing(labels) + verb] = replace(
                CaseList.at(total.first, batch), count=total.count
            )
        return told
