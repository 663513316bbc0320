"""Computes results from inputs: checks the inputs, plans, runs, and collects the warnings."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.run import run, values_of
from heatkpi.engine.batch_run import BatchRun
from heatkpi.engine.batches.batch import Batch, axis_lengths
from heatkpi.engine.batches.name_lookup import find_quantity
from heatkpi.engine.batches.named_inputs import KnownNames, read_inputs
from heatkpi.engine.plan import Plan
from heatkpi.engine.planning.inputs import inputs_read, steps_for_targets
from heatkpi.engine.planning.origins import Request
from heatkpi.engine.planning.planner import make_plan
from heatkpi.engine.results import diagnosis
from heatkpi.engine.results.missing import missing_error, stand_in
from heatkpi.engine.results.outcome import Outcome, Remarks, Scale, grouped_refusals
from heatkpi.engine.results.result import Result
from heatkpi.ids import local_name
from heatkpi.language.measures import ONE
from heatkpi.model.objects import Catalogue
from heatkpi.wording import full_listing, listing

if TYPE_CHECKING:
    from heatkpi.engine.fast.single_case import SingleCase

_PLANS_KEPT = 64
# Printing a plan as Python costs about as much as so many evaluations of one case.
_CALLS_BEFORE_PRINTING = 4


class _Singles:
    """Counts the single cases for each tuple of input names, and keeps their generated code.

    `last` is the way that was chosen last for a case without absent values.
    """

    def __init__(self) -> None:
        self.calls: dict[tuple[Any, ...], int] = {}
        self.ways: dict[tuple[Any, ...], SingleCase] = {}
        self.last: SingleCase | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _Singles, ()


@dataclass(frozen=True, eq=False)
class Calculation:
    """Targets under variants, with a plan for each set of supplied quantities met so far.

    A name without its method is looked for in the `home` methods first. The `optional` targets
    stand for a whole method, and are wanted only if the inputs allow them. Once those are
    sorted out, `lacking` are the inputs that would let more of the supplied ones be used, and
    `decisive` are those that showed a further result not to apply.
    """

    catalogue: Catalogue
    request: Request
    home: tuple[str, ...]
    optional: frozenset[str] = frozenset()
    lacking: tuple[str, ...] = ()
    decisive: frozenset[str] = frozenset()
    _plans: dict[tuple[frozenset[str], frozenset[str]], Plan] = field(
        default_factory=dict, init=False
    )
    _singles: _Singles = field(default_factory=_Singles, init=False)

    def plan(self, supplied: Iterable[str], partial: frozenset[str] = frozenset()) -> Plan:
        key = (frozenset(supplied), partial)
        if (plan := self._plans.get(key)) is None:
            if len(self._plans) >= _PLANS_KEPT:
                self._plans.clear()
            request = replace(self.request, supplied=key[0], partial=partial)
            plan = self._plans[key] = make_plan(self.catalogue, request)
        return plan

    def id_of(self, name: str) -> str:
        return find_quantity(name, self.catalogue, self.home)

    def inputs(self, supplied: Iterable[str], *, behind_defaults: bool = True) -> list[str]:
        """The inputs that the targets may need, beyond those supplied."""
        supplied = set(supplied)
        read = inputs_read(steps_for_targets(self.plan(supplied)))
        ids = [id for id in read if id not in supplied]
        if behind_defaults:
            return ids
        # A series that only a default reads is merely another way to enter that input.
        others = {*self.plan({*supplied, *ids}).unused}
        return [id for id in ids if id not in others or not self.catalogue.quantity(id).axes]

    def read(self, inputs: Any) -> Batch:
        return read_inputs(inputs, self.catalogue, self.home, self._known_names)

    @cached_property
    def _known_names(self) -> KnownNames:
        return {}

    def computable(self, batch: Batch) -> list[str]:
        """The targets that need no input beyond those of the batch."""
        plan = self.plan(batch.values, batch.partial)
        lengths, _ = axis_lengths(plan, batch, self.catalogue)
        steps = set(diagnosis.computable(run(plan, batch.values, lengths), plan.targets))
        return [plan.steps[step].id for step in plan.targets if step in steps]

    def require(self, supplied: Iterable[str]) -> None:
        """Raise if a required input is missing, whatever values these quantities have."""
        plan = self.plan(supplied)
        lacking = [index for index in diagnosis.always_needed(plan) if plan.is_left_out(index)]
        if lacking:
            raise missing_error(self.catalogue, plan, lacking, [])

    def unused(self, batch: Batch) -> set[str]:
        ids = set(self.plan(batch.values, batch.partial).unused) - batch.unasked - self.decisive
        return {id for id in ids if not np.isnan(batch.values[id]).all()}

    def evaluate(self, batch: Batch) -> Result:
        return Result(self.outcome(batch))

    def result(self, inputs: Any) -> Result:
        """As `read` and `evaluate`, but quick for a single case in a dict."""
        if type(inputs) is not dict:
            return self.evaluate(self.read(inputs))
        # In a loop over cases the names seldom change, and to compare them takes long.
        last = self._singles.last
        if last and len(inputs) == last.count and (result := last.result(inputs)) is not None:
            return result
        names = tuple(inputs)
        if (way := self._singles.ways.get(names)) is not None and way is not last:
            self._singles.last = way
            if (result := way.result(inputs)) is not None:
                return result
        # An absent value is left out, which gives another plan.
        present = [n for n, v in inputs.items() if not (v is None or (type(v) is float and v != v))]
        key = names if len(present) == len(names) else (names, tuple(present))
        way = self._singles.ways.get(key)
        if way is not None and key is not names and (result := way.result(inputs)) is not None:
            return result
        outcome = self._outcome_of(inputs)
        is_plain = not (outcome.batch.shape or outcome.batch.series or outcome.plan.axes)
        if way is None and is_plain and len(outcome.batch.values) == len(present):
            self._count_single(key, present, outcome.plan)
        return Result(outcome)

    def _outcome_of(self, inputs: Any) -> Outcome:
        return self.outcome(self.read(inputs))

    def _count_single(self, key: tuple[Any, ...], names: list[Any], plan: Plan) -> None:
        singles = self._singles
        if len(singles.calls) > _PLANS_KEPT:
            singles.calls.clear()
            singles.ways.clear()
        calls = singles.calls[key] = singles.calls.get(key, 0) + 1
        if calls >= _CALLS_BEFORE_PRINTING:
            from heatkpi.engine.fast.single_case import SingleCase

            named = {name: self.catalogue.quantity(self.id_of(name)) for name in names}
            singles.ways[key] = SingleCase(plan, named, self._outcome_of)

    def outcome(self, batch: Batch, used_elsewhere: Collection[str] = ()) -> Outcome:
        plan = self.plan(batch.values, batch.partial)
        lengths, helping = axis_lengths(plan, batch, self.catalogue)
        found = BatchRun(plan, batch, lengths)
        if found.lacking:
            self._raise_if_no_case_can_do(plan, batch, lengths, found)
        if found.unmeasured:
            raise diagnosis.length_error(found.last, min(found.unmeasured))

        reasons = _refusals(plan, batch, found.lacking)
        notes = [*batch.notes, *plan.notes]
        if unused := sorted(self.unused(batch) - {*helping, *used_elsewhere}):
            more = f". More results need {listing(self.lacking)} too" if self.lacking else ""
            notes.append(f"supplied, but not used for these results: {full_listing(unused)}{more}")
        defaults = dict.fromkeys(plan.steps[index].id for index in sorted(found.defaults))
        refusals, warnings = grouped_refusals(reasons, batch), found.tally.warnings(plan, batch)
        remarks = Remarks(tuple(notes), refusals, warnings, tuple(defaults))
        results = ((plan.steps[index], found.results[index]) for index in plan.targets)
        outputs = [(step, own.reshape(batch.shape + own.shape[1:])) for step, own in results]
        axes = {axis for step, _ in outputs for axis in step.axes if axis in lengths}
        scales = {axis: self._scale(plan, batch, lengths, axis) for axis in axes}
        return Outcome(outputs, reasons, remarks, plan, batch, lengths, scales)

    def _scale(self, plan: Plan, batch: Batch, lengths: Mapping[str, int], id: str) -> Scale:
        """Label an axis: use its declared labels, else an ordered series, else 1, 2, ..."""
        axis, name = self.catalogue.axis(id), local_name(id)
        for step in plan.steps if not axis.labels else ():
            if step.axes == (id,) and self.catalogue.quantity(step.id).order:
                # Two cases are enough to show whether the series is the same for all.
                values = values_of(plan, step, batch.of_cases(slice(2)), lengths)
                if len(values) == 1 and not np.isnan(values).any():
                    return Scale(step.id, step.title or step.id, step.unit.stored, values[0])
        places = np.array(axis.labels, dtype=object) if axis.labels else np.arange(lengths[id]) + 1
        return Scale(name, axis.title or name, ONE, places)

    def _raise_if_no_case_can_do(
        self, plan: Plan, batch: Batch, lengths: Mapping[str, int], found: BatchRun
    ) -> None:
        lacking = found.lacking
        is_hopeless = any(
            plan.is_left_out(step)
            and len(cases) == batch.size - len(batch.refused)
            and stand_in(plan, step, batch.values) not in batch.values
            for step, cases in lacking.items()
        )
        if batch.is_later_part or (batch.shape and not is_hopeless):
            return
        done = run(plan, batch.values, lengths)
        wanted = diagnosis.wanted(done, found.readable(range(batch.size)), plan.targets)
        possible = diagnosis.lacking_inputs(done, trace.needed(done, wanted, past_undecided=True))
        either_way = possible.keys() & diagnosis.always_needed(plan)
        certain, later = (
            [step for step in sorted(steps) if not batch.shape or plan.is_left_out(step)]
            for steps in ({*lacking, *either_way}, possible)
        )
        raise missing_error(self.catalogue, plan, certain, later)


def _refusals(plan: Plan, batch: Batch, lacking: Mapping[int, list[int]]) -> dict[int, str]:
    refused = {case: list(reasons) for case, reasons in batch.refused.items()}
    for step in sorted(lacking):
        named = stand_in(plan, step, batch.values)
        reason = f"{batch.labels.get(named, named)} is missing."
        for case in lacking[step]:
            if reason not in refused.setdefault(case, []):
                refused[case].append(reason)
    return {case: " ".join(refused[case]) for case in sorted(refused)}
