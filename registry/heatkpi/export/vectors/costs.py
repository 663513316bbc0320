"""Rates each case for each goal. The cheapest case is the one that a person would choose."""

from collections.abc import Collection, Sequence
from functools import reduce

import numpy as np

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.grid import Floats, Mask, is_close, per_case
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.results import diagnosis
from heatkpi.export.vectors.goals import Goal
from heatkpi.model.objects import Catalogue
from heatkpi.model.ranges import is_outside

# From this cost on, a case does not reach the goal.
MISSED = 1e4
# It is reached, but no final result would show a mistake there.
_HIDDEN = 100.0
_FAR = 100.0
NOT_NEEDED = MISSED * (1 + _FAR)


def costs(done: Run, goals: Sequence[Goal], oddness: Floats) -> Floats:
    """An array of (goal, case)."""
    plan = done.plan
    needed = diagnosis.needed_for(done, plan.targets)
    shown = _shown(done)
    found = np.full((len(goals), len(oddness)), NOT_NEEDED)
    with np.errstate(all="ignore"):
        for row, goal in zip(found, goals, strict=True):
            for slot, gap_of in goal.ways:
                if slot in needed:
                    gap = np.fmin(np.where(needed[slot], gap_of(done), _FAR), _FAR)
                    least = gap.reshape(len(gap), -1).min(axis=1)
                    is_shown = per_case((gap == 0) & shown.get(slot, False))
                    cost = np.where(least == 0, _HIDDEN * ~is_shown, MISSED * (1 + least))
                    np.minimum(row, cost, out=row)
    return np.asarray(found + oddness)


def lacks_inputs(done: Run, optional: Collection[str]) -> Mask:
    """The cases that lack a needed input. An `optional` target may stay undefined instead."""
    plan = done.plan
    wanted = {
        step.slot: ~np.isnan(done.values[step.slot]) | (step.id not in optional)
        for step in map(plan.steps.__getitem__, plan.targets)
    }
    lacking = diagnosis.lacking_inputs(done, trace.needed(done, wanted))
    return reduce(np.logical_or, lacking.values(), np.array([False]))


def odd_results(done: Run, catalogue: Catalogue) -> Floats:
    """For each case, how much of what it computes is undefined, out of range or warned of."""
    plan = done.plan
    undefined, outside, untypical, warned = np.zeros((4, 1))
    for index in plan.targets:
        undefined = undefined + per_case(np.isnan(done.of_step(index)))
    for step in plan.steps:
        if step.id and step.origin == "formula" and not step.choices:
            quantity, values = catalogue.quantity(step.id), done.values[step.slot]
            outside = outside + per_case(np.isinf(values) | is_outside(values, quantity.range))
            if quantity.typical and quantity.typical[0] < quantity.typical[1]:
                low, high = quantity.typical
                untypical = untypical + per_case((values < low) | (values > high))
    for warning in plan.warnings:
        warned = warned + per_case(done.values[warning.slot] == 1)
    odd = np.log1p(undefined) + 2 * np.log1p(outside) + np.log1p(untypical + warned) / 3
    return np.asarray(odd)


def _shown(done: Run) -> trace.Masks:
    """Where a mistake at each slot would change a result that nothing else is computed from."""
    plan = done.plan
    read = {use.step for step in plan.steps if step.id for use in step.uses}
    shown: trace.Masks = {}
    for index in set(plan.targets) - read:
        trace.merge(shown, plan.steps[index].slot, ~np.isnan(done.of_step(index)))
    for slot in reversed(range(len(plan.operations))):
        if slot not in shown:
            continue
        if plan.operations[slot].name in ("min", "max", "multiply", "divide"):
            for side, operand in enumerate(plan.operations[slot].operands):
                trace.merge(
                    shown, operand, _fitted(shown[slot] & _tells(done, slot, side), done, operand)
                )
        else:
            for operand, mask in trace.passed_on(done, slot, shown[slot]):
                trace.merge(shown, operand, mask)
    return shown


def _tells(done: Run, slot: int, side: int) -> Mask:
    operation = done.plan.operations[slot]
    own, other = (done.values[operation.operands[each]] for each in (side, 1 - side))
    if operation.name in ("min", "max"):
        return np.asarray((own == done.values[slot]) & ~is_close(own, other))
    return np.asarray(other != 0)


def _fitted(mask: Mask, done: Run, slot: int) -> Mask:
    shape = done.values[slot].shape
    spread = tuple(dim for dim in range(1, mask.ndim) if shape[dim] == 1)
    return np.asarray(mask.any(axis=spread, keepdims=True))
