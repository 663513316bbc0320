"""Shrinks a case that shows a hazard to the inputs that it needs, in round numbers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.plan import Step
from heatkpi.review.case_inputs import lacks_an_input, supplied_for
from heatkpi.review.hazards.candidates import Candidate
from heatkpi.review.hazards.cases import Sample, is_admissible
from heatkpi.review.hazards.observation import Observation
from heatkpi.review.hazards.search import Symptom, Witness
from heatkpi.review.hazards.search_space import SearchSpace
from heatkpi.review.sampling import Values, Variable
from heatkpi.review.shrinking import repeated, roundings, shrink

# The most operations to run while shrinking one method's cases. Without a limit, each of thousands
# of findings in a chain of formulas would run the whole chain again.
_BUDGET = 100_000


@dataclass(frozen=True)
class Shown:
    """`seen` is a run of this one case for the candidate's target, if the budget allowed one."""

    candidate: Candidate
    variants: tuple[str, ...]
    inputs: Mapping[str, tuple[Step, Floats]]
    seen: Observation | None


@dataclass
class Simplifier:
    budget: int = _BUDGET

    def shown(self, witness: Witness, *, is_brief: bool) -> Shown | None:
        """Shrink the case. Return None if the hazard vanishes when its target is run alone."""
        if self.budget <= 0 and not witness.space.shortened:
            return _as_found(witness)
        space = witness.space.ground.space([witness.candidate.target])
        # The same lengths, though the lists that fixed them may not be in this plan.
        space.lengths.update({axis: witness.space.lengths[axis] for axis in space.lengths})
        name = (witness.candidate.hazard, witness.candidate.name)
        candidate = next(
            (each for each in space.candidates if (each.hazard, each.name) == name), None
        )
        values = {id: witness.cases.values[id][[witness.row]] for id in space.ids}
        seen = Observation(space, Sample(values, witness.cases.movers[[witness.row]]))
        self.budget -= 4 * len(space.plan.operations)
        if candidate is None or not _holds(seen, candidate, witness.symptom).all():
            return None
        if not is_brief:
            seen = self._shrunk(seen, candidate, witness.symptom)
        if shortened := witness.space.shortened:
            seen = _at_full_length(seen, shortened)
            if not _holds(seen, candidate, witness.symptom).all():
                return None
        return Shown(candidate, space.ground.variants, _inputs(seen), seen)

    def _shrunk(self, seen: Observation, candidate: Candidate, symptom: Symptom) -> Observation:
        space, movers = seen.space, seen.cases.movers

        def observed(values: Values, size: int) -> Observation:
            return Observation(space, Sample(repeated(values, size), movers.repeat(size)))

        def candidates(variable: Variable, value: Floats) -> Iterator[Floats | float]:
            return islice(_candidates(variable, value), space.size if self.budget > 0 else 0)

        def holds(values: Values, size: int) -> Mask:
            self.budget -= len(space.plan.operations)
            return _holds(observed(values, size), candidate, symptom)

        variables = [(id, space.variables[id]) for id in _inputs(seen)]
        return observed(shrink(seen.cases.values, 2 * variables, candidates, holds), 1)


def _at_full_length(seen: Observation, lengths: Mapping[str, int]) -> Observation:
    """The case in which each shortened series goes on with its last value."""
    space, values = SearchSpace(seen.space.ground, seen.space.plan), {}
    space.lengths.update(seen.space.lengths | dict(lengths))
    for id, own in seen.cases.values.items():
        sizes = zip(space.variables[id].quantity.axes, own.shape[1:], strict=True)
        added = [(0, lengths.get(axis, size) - size) for axis, size in sizes]
        values[id] = np.pad(own, [(0, 0), *added], mode="edge")
    return Observation(space, Sample(values, seen.cases.movers))


def _candidates(variable: Variable, value: Floats) -> Iterator[Floats | float]:
    if np.isnan(value).all():
        return
    if variable.is_optional and (variable.quantity.role != "input" or np.all(value != 0)):
        yield np.nan
    # Where anything will do, 1 makes a more telling case than 0.
    simple = variable.simple_values()
    yield from simple if variable.quantity.choices else sorted(simple, key=lambda each: each == 0)
    if variable.quantity.order:
        steps = np.arange(1.0, value.shape[-1] + 1)
        yield steps if variable.quantity.order == "ascending" else steps[::-1]
    yield from roundings(value)


def _holds(seen: Observation, candidate: Candidate, symptom: Symptom) -> Mask:
    holds = symptom(seen, candidate)
    for id, values in seen.cases.values.items():
        holds = holds & is_admissible(seen.space, id, values)
    return holds & ~lacks_an_input(seen.run, seen.run.plan.targets)


def _inputs(seen: Observation) -> dict[str, tuple[Step, Floats]]:
    supplied = supplied_for(seen.run, seen.run.plan.targets)
    return {step.id: (step, seen.cases.values[step.id][0]) for step, _ in supplied}


def _as_found(witness: Witness) -> Shown:
    space, inputs = witness.space, {}
    for place in reversed(space.behind(space.slots[witness.candidate.target])):
        id = space.ids[place]
        if not np.isnan(values := witness.cases.values[id][witness.row]).all():
            quantity = space.variables[id].quantity
            step = Step(id, 0, "supplied", unit=quantity.measure, choices=quantity.choices)
            inputs[id] = (step, values)
    return Shown(witness.candidate, space.ground.variants, inputs, None)
