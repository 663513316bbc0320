"""Makes a case that shows a hazard plain: only the inputs that it needs, in round numbers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.plan import Step
from heatkpi.engine.results import diagnosis
from heatkpi.review.case_inputs import supplied_for
from heatkpi.review.hazards.candidates import Candidate
from heatkpi.review.hazards.cases import Sample, is_admissible
from heatkpi.review.hazards.observation import Observation
from heatkpi.review.hazards.search import Symptom, Witness
from heatkpi.review.sampling import Variable, roundings, simpler_than

# Operations that may be run for one method's sake. Each of thousands of findings in one chain
# would otherwise run that chain again.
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
        """None if the case does not stand up when its target runs on its own."""
        if self.budget <= 0:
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
        for id in () if is_brief else 2 * list(_inputs(seen)):
            if self.budget > 0:
                seen = self._simpler(seen, candidate, witness.symptom, id)
        return Shown(candidate, space.ground.variants, _inputs(seen), seen)

    def _simpler(
        self, seen: Observation, candidate: Candidate, symptom: Symptom, id: str
    ) -> Observation:
        space, current = seen.space, seen.cases.values[id][0]
        rows = simpler_than(current, _candidates(space.variables[id], current))
        if not (rows := rows[: space.size]):
            return seen
        self.budget -= len(space.plan.operations)
        tried = seen.cases.taken([0] * len(rows))
        tried = replace(tried, values={**tried.values, id: np.array(rows)})
        holds = _holds(Observation(space, tried), candidate, symptom)
        return Observation(space, tried.taken([int(np.argmax(holds))])) if holds.any() else seen


def _candidates(variable: Variable, value: Floats) -> Iterator[Floats]:
    if np.isnan(value).all():
        return
    if variable.is_optional and (variable.quantity.role != "input" or np.all(value != 0)):
        yield np.full_like(value, np.nan)
    # Where anything will do, 1 makes a more telling case than 0.
    simple = variable.simple_values()
    simple = simple if variable.quantity.choices else sorted(simple, key=lambda each: each == 0)
    yield from (np.full_like(value, each) for each in simple)
    if variable.quantity.order:
        steps = np.arange(1.0, value.size + 1)
        yield steps if variable.quantity.order == "ascending" else steps[::-1]
    yield from roundings(value)


def _holds(seen: Observation, candidate: Candidate, symptom: Symptom) -> Mask:
    holds = symptom(seen, candidate)
    for id, values in seen.cases.values.items():
        holds = holds & is_admissible(seen.space, id, values)
    needed = diagnosis.needed_for(seen.run, seen.run.plan.targets)
    for cases in diagnosis.lacking_inputs(seen.run, needed).values():
        holds = holds & ~cases
    return holds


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
