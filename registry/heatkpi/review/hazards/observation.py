"""A run of some cases, with the branches that they take and the reliability of their values."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.grid import Floats, Mask, per_case
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.plan import NOISE, Operation
from heatkpi.engine.results import diagnosis
from heatkpi.model.objects import Range
from heatkpi.model.ranges import is_outside
from heatkpi.review import cancellation
from heatkpi.review.hazards.candidates import Candidate
from heatkpi.review.hazards.cases import Sample, is_admissible
from heatkpi.review.hazards.search_space import SearchSpace

_UNDERFLOW = 1e-150
# Beyond what the engine takes for the noise of a difference.
_ABSORBED = 10 * NOISE


def step_aside(positions: Floats) -> Floats:
    """A step that is much larger than rounding noise, but too small to matter otherwise."""
    return 1e-7 * np.where(positions == 0, 1.0, np.abs(positions))


@dataclass(frozen=True)
class Observation:
    space: SearchSpace
    cases: Sample

    @cached_property
    def run(self) -> Run:
        return run(self.space.plan, self.cases.values, self.space.lengths)

    @cached_property
    def magnitudes(self) -> list[Floats]:
        return cancellation.magnitudes(self.run)

    @cached_property
    def _needed(self) -> trace.Masks:
        plan = self.space.plan
        wanted = diagnosis.wanted(self.run, np.array([True]), plan.targets)
        # What defined() asks about is meant to be undefined at times.
        return trace.needed(
            self.run, wanted, stops_at=lambda slot: plan.operations[slot].name == "defined"
        )

    def needed(self, slot: int) -> Mask:
        return self._needed[slot] if slot in self._needed else self.run.grid.single(False)

    def reaches(self, candidate: Candidate) -> Mask:
        """The cases that take this candidate's branch, and have no fault before they reach it."""
        operands = self.space.plan.operations[candidate.slot].operands
        spoilt = reduce(np.logical_or, (self._spoilt[slot] for slot in operands), np.array([False]))
        if candidate.hazard.type == "out_of_range":
            spoilt = spoilt | self._is_blurred(
                self.space.plan.operations[candidate.slot], candidate.slot
            )
        return np.broadcast_to(per_case(self.needed(candidate.slot)) & ~spoilt, len(self.cases))

    @cached_property
    def neighbours(self) -> tuple[Run, ...]:
        """The runs with each case's mover a little lower and a little higher, within its range."""
        space, positions = self.space, self.cases.positions()
        runs = []
        for sign in (-1, 1):
            values = dict(self.cases.moved(positions + sign * step_aside(positions)).values)
            for id, own in self.cases.values.items():
                if values[id] is not own:
                    refused = ~is_admissible(space, id, values[id])
                    values[id][refused] = own[refused]
            runs.append(run(space.plan, values, space.lengths))
        return tuple(runs)

    def leaves(self, slot: int, allowed: Range) -> Mask:
        """Where a value is outside a range by more than cancellation can explain."""
        values = self.run.values[slot]
        outside: Mask = is_outside(values, allowed) | self.run.grid.single(False)
        for end, is_open in (
            (allowed.low, allowed.low_is_open),
            (allowed.high, allowed.high_is_open),
        ):
            if end is not None and outside.any():
                is_near = np.abs(values - end) <= cancellation.AGREEMENT * self.magnitudes[slot]
                outside = outside & (~is_near | (is_open & (values == end)))
        return outside

    @cached_property
    def _spoilt(self) -> list[Mask]:
        """For each slot, the cases whose value is unreliable and so cannot show a later hazard.

        An input is refused, floats ran out of digits, or the fault began at an earlier range.
        """
        plan, found = self.space.plan, list[Mask]()
        for slot, operation in enumerate(plan.operations):
            step = plan.steps[operation.step]
            own = self._is_blurred(operation, slot)
            if operation.name == "input" and step.id in self.cases.values:
                own = ~is_admissible(self.space, step.id, self.cases.values[step.id])
            elif slot == step.slot and step.id and step.uses and not step.overlays:
                allowed = self.space.ground.catalogue.quantity(step.id).range
                own = own | per_case(self.leaves(slot, allowed))
            found.append(reduce(np.logical_or, (found[each] for each in operation.operands), own))
        return found

    def _is_blurred(self, operation: Operation, slot: int) -> Mask:
        """Whether a number vanished, as in exp(-1000) or 1 + 1e-20, or a divisor is only noise."""
        values = self.run.values
        if operation.name in ("add", "subtract"):
            a, b = (np.abs(values[each]) for each in operation.operands)
            small = np.minimum(a, b)
            return per_case((small > 0) & (small < _ABSORBED * np.maximum(a, b)))
        if not operation.op.may_underflow:
            return np.array([False])
        is_lost = np.abs(values[slot]) < _UNDERFLOW
        if operation.name in ("power", "exp"):
            is_one = np.abs(values[slot] - 1) < _ABSORBED
            is_lost = is_lost | (is_one & (np.abs(values[operation.operands[0]]) != 1))
        for each in operation.operands if is_lost.any() else ():
            is_lost = is_lost & (values[each] != 0)
        if operation.name == "divide":
            divisor = operation.operands[1]
            size = np.abs(values[divisor])
            is_lost = is_lost | ((size > 0) & (size <= NOISE * self.magnitudes[divisor]))
        return per_case(is_lost)
