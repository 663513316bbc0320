"""Runs both sides on the same cases, and measures how far their results lie apart."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask, per_case
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.batches.batch import is_refused
from heatkpi.engine.plan import Plan
from heatkpi.engine.planning.inputs import (
    asked_about_in,
    gather_inputs,
    inputs_read,
    steps_for_targets,
)
from heatkpi.model.objects import Quantity
from heatkpi.review import cancellation
from heatkpi.review.case_inputs import lacks_an_input
from heatkpi.review.diff.sides import Side, are_comparable, carried
from heatkpi.review.sampling import (
    Values,
    Variable,
    constants_of,
    most_places,
    usual_lengths,
    variables_of,
)

# A difference of this share counts as large. Beyond it, being realistic matters more.
LARGE = 0.25
# A result that is undefined on one side is shown only if no two numbers differ.
_UNDEFINED_SCORE = 1e-10
_VALUES_AT_ONCE = 1_000_000
# e^345 is 1e150, so that a product of two such numbers still fits into a float.
_LARGEST_EXPONENT = 345


@dataclass(frozen=True)
class Trial:
    """Both sides, ready to run. An input has the old side's unit if that side knows it."""

    sides: tuple[Side, Side]
    plans: tuple[Plan, Plan]
    targets: Sequence[str]
    variables: Mapping[str, Variable]
    lengths: tuple[Mapping[str, int], Mapping[str, int]]

    @cached_property
    def places(self) -> int:
        return max(map(most_places, self.plans, self.lengths))

    def runs(self, values: Values) -> list[tuple[Run, Mask]]:
        """Each side's run, with the cases that its evaluator would accept."""
        return [self._run(index, values) for index in (0, 1)]

    def _run(self, index: int, values: Values) -> tuple[Run, Mask]:
        side, plan = self.sides[index], self.plans[index]
        own, refused = {}, np.array([False])
        for id in values.keys() & side.quantities.keys():
            quantity = side.quantities[id]
            own[id] = array = carried(values[id], self.variables[id].quantity, quantity)
            refused = refused | is_refused(array, quantity)
            if quantity.choices:
                refused = refused | per_case(array < 0)
                own[id] = np.where(array < 0, np.nan, array)
        done = run(plan, own, self.lengths[index])
        return done, ~(refused | lacks_an_input(done, plan.targets))

    def scores(self, values: Values, size: int) -> Floats:
        """For each case, the mean relative difference of the targets. 0 if nothing differs."""
        block = max(1, _VALUES_AT_ONCE // self.places)
        parts = []
        for start in range(0, size, block):
            own = {id: a[start : start + block] if len(a) > 1 else a for id, a in values.items()}
            parts.append(self._scores(own, min(block, size - start)))
        return np.concatenate(parts)

    def _scores(self, values: Values, size: int) -> Floats:
        (old, old_ok), (new, new_ok) = self.runs(values)
        sizes = cancellation.magnitudes(old), cancellation.magnitudes(new)
        is_sound = old_ok & new_ok
        for done, large in zip((old, new), sizes, strict=True):
            is_sound = is_sound & ~cancellation.divides_by_noise(done, large) & ~_overflows(done)
        total = np.zeros(size)
        for index, id in enumerate(self.targets):
            first, second = (side.quantities[id] for side in self.sides)
            steps = old.plan.targets[index], new.plan.targets[index]
            a, b = old.along_its_axes(steps[0]), new.along_its_axes(steps[1])
            behind = [
                done.grid.taken(large[done.plan.steps[step].slot], first.axes)
                for done, large, step in zip((old, new), sizes, steps, strict=True)
            ]
            behind[1] = behind[1] * float(second.measure.scale / first.measure.scale)
            total = total + _apart(a, carried(b, second, first), behind, first)
        return np.where(is_sound, total / len(self.targets), 0.0)


def _overflows(done: Run) -> Mask:
    """The cases in which a power may overflow. In floats, 2^-x and 1/2^x would differ there."""
    found = np.array([False])
    for operation in done.plan.operations:
        if operation.name in ("exp", "power"):
            *base, exponent = (done.values[slot] for slot in operation.operands)
            with np.errstate(all="ignore"):
                size = np.abs(exponent * (np.log(np.abs(base[0])) if base else 1))
            found = found | per_case(np.isfinite(size) & (size > _LARGEST_EXPONENT))
    return found


def _apart(a: Floats, b: Floats, behind: Sequence[Floats], quantity: Quantity) -> Floats:
    if a.shape[1:] != b.shape[1:]:
        return np.array([LARGE])
    with np.errstate(all="ignore"):
        gap = np.abs(a - b)
        share = LARGE if quantity.choices else gap / np.maximum(np.abs(a), np.abs(b))
        differs = gap > cancellation.AGREEMENT * np.maximum(*behind)
        score = np.where(differs, np.minimum(share, LARGE), 0.0)
    score = np.where(np.isnan(a) != np.isnan(b), _UNDEFINED_SCORE, score)
    return np.asarray(score.reshape(len(score), -1).max(axis=1))


def open_inputs(side: Side, targets: Sequence[str], supplied: Collection[str]) -> dict[str, bool]:
    """The inputs that the targets take, each with whether it may be left out."""
    steps = steps_for_targets(side.plan(targets, supplied))
    asked = asked_about_in(side.catalogue, steps)
    return gather_inputs(side.catalogue, inputs_read(steps), asked, {*supplied} - {*asked})


def trial_of(old: Side, new: Side, targets: Sequence[str], cut: Collection[str]) -> Trial | None:
    """`cut` are computed quantities to supply. None if the sides can share no case."""
    first, second = (open_inputs(side, targets, cut) for side in (old, new))
    is_optional = {id: first.get(id, True) and second.get(id, True) for id in first | second}
    known = {**new.quantities, **old.quantities}
    if not all(are_comparable(known[id], new.quantities.get(id, known[id])) for id in is_optional):
        return None
    partial = [id for id in is_optional if is_optional[id]]
    plans = old.plan(targets, first, partial), new.plan(targets, second, partial)
    # NaN stands for `undefined`, and would spoil the sorting.
    constants = [number for number in constants_of(*plans) if not np.isnan(number)]
    # A branch may hold only between two limits that lie close together.
    constants += [a / 2 + b / 2 for a, b in pairwise(sorted(constants))]
    variables = variables_of(known.__getitem__, is_optional, constants)
    fixed = [plan.fixed_lengths for plan in plans]
    free = usual_lengths(old.catalogue, plans[0]) | usual_lengths(new.catalogue, plans[1])
    lengths = free | fixed[1] | fixed[0], free | fixed[0] | fixed[1]
    if any(lengths[0].get(a) != lengths[1].get(a) for id in variables for a in known[id].axes):
        return None
    return Trial((old, new), plans, targets, variables, lengths)
