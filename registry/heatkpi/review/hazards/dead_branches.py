"""Proves that no case takes a branch. Sampling could mistake a narrow branch for a dead one.

Conditions become linear inequalities, in which any other part is an unknown within its bounds.
That admits more cases than there are, so a contradiction is certain.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from heatkpi.engine.plan import Plan
from heatkpi.model.objects import Range
from heatkpi.operations import COMPARISONS, TRUE_FOR
from heatkpi.review.hazards.candidates import is_piecewise
from heatkpi.review.hazards.linear_forms import UNIT, Form, Knowledge, combined
from heatkpi.review.hazards.search_space import SearchSpace

# A condition's slot, and whether it is to hold.
_Demand = tuple[int, bool]
# A weighted sum that is below 0, if the flag is set, or else at most 0.
_Limit = tuple[dict[int, Fraction], bool]

# Beyond these a branch counts as alive.
_MOST_STEPS, _MOST_LIMITS, _MOST_DEMANDS = 400, 200, 60


def dead_branches(
    space: SearchSpace, known: Knowledge
) -> dict[tuple[str, str], list[frozenset[int]]]:
    """For each target and the variant that sets it, the dead branches of each of its Piecewise."""
    plan, found = space.plan, dict[tuple[str, str], list[frozenset[int]]]()
    slots: dict[int, list[int]] = {index: [] for index in plan.targets}
    for slot, operation in enumerate(plan.operations):
        if operation.step in slots and is_piecewise(operation):
            slots[operation.step].append(slot)
    for step, own in ((plan.steps[index], own) for index, own in slots.items() if own):
        dead = list(_dead_in(plan, known, step.slot))
        found[step.id, step.set_by] = [frozenset(n for at, n in dead if at == slot) for slot in own]
    return found


def _dead_in(plan: Plan, known: Knowledge, last: int) -> Iterator[tuple[int, int]]:
    pending: list[tuple[int, tuple[_Demand, ...]]] = [(last, ())]
    while pending:
        slot, context = pending.pop()
        operation = plan.operations[slot]
        if operation.step != plan.operations[last].step:
            continue
        if operation.name != "select" or not operation.options:
            # Along an axis, the conditions of one place say nothing about another.
            pending += [(each, () if operation.along else context) for each in operation.operands]
            continue
        branches = zip(operation.operands[::2], operation.operands[1::2], strict=True)
        for number, (condition, value) in enumerate(branches):
            demands = (*context[-_MOST_DEMANDS:], (condition, True))
            if _Proof(plan, known).is_possible(demands):
                pending.append((value, demands))
            elif not any(map(math.isnan, plan.operations[value].numbers)):
                yield slot, number
            context = (*context[-_MOST_DEMANDS:], (condition, False))


@dataclass
class _Proof:
    plan: Plan
    known: Knowledge
    steps: int = 0

    def is_possible(self, demands: Sequence[_Demand]) -> bool:
        paths: list[tuple[tuple[_Demand, ...], tuple[_Limit, ...]]] = [((*demands,), ())]
        while paths:
            self.steps += 1
            if self.steps > _MOST_STEPS:
                return True
            left, limits = paths.pop()
            ways = list(self._ways(*left[-1])) if left else []
            if len(ways) != 1 and not self._can_meet(limits):
                continue
            if not left:
                return True
            paths += [((*left[:-1], *more), (*limits, *own)) for more, own in ways]
        return False

    def _ways(self, slot: int, holds: bool) -> Iterator[tuple[list[_Demand], list[_Limit]]]:
        """Each way to meet a demand: further demands, and limits."""
        operation, forms = self.plan.operations[slot], self.known.forms
        operands = operation.operands
        if operation.name in ("not", "copy"):
            yield [(operands[0], holds != (operation.name == "not"))], []
        elif operation.name in ("and", "or") and holds == (operation.name == "and"):
            yield [(each, holds) for each in operands], []
        elif operation.name in ("and", "or"):
            yield from (([(each, holds)], []) for each in operands)
        elif operation.name in COMPARISONS and max(len(forms[each]) for each in operands) > 1:
            signs = TRUE_FOR[operation.name] if holds else {-1, 0, 1} - TRUE_FOR[operation.name]
            difference = combined(forms[operands[0]], forms[operands[1]], -1)
            for part in ({-1}, {1}) if signs == {-1, 1} else (signs,):
                yield [], _limits(difference, part)
        elif operation.name == "constant" and self.plan.steps[operation.step].origin == "parameter":
            # A parameter that only picks a branch is a switch, and is meant to be supplied.
            yield [], []
        else:
            yield [], _limits(combined(forms[slot], {UNIT: 1.0}, -float(holds)), {0})

    def _can_meet(self, limits: Sequence[_Limit]) -> bool:
        unknowns = sorted({key for weights, _ in limits for key in weights} - {UNIT})
        limits = [*limits, *(limit for key in unknowns for limit in self._bounds(key))]
        choices = [key for key in unknowns if key in self.known.choices]
        if math.prod(self.known.choices[key] for key in choices) > _MOST_DEMANDS:
            choices = []
        for codes in product(*(range(self.known.choices[key]) for key in choices)):
            forms = ({key: 1.0, UNIT: -code} for key, code in zip(choices, codes, strict=True))
            if _is_solvable([*limits, *(e for f in forms for e in _limits(f, {0}))], unknowns):
                return True
        return False

    def _bounds(self, key: int) -> Iterator[_Limit]:
        allowed, (low, high) = self.known.ranges.get(key, Range()), self.known.bounds[key]
        if math.isfinite(low):
            is_open = allowed.low_is_open or (low == 0 and key in self.known.positive)
            yield from _limits({key: 1.0, UNIT: -low}, {1} if is_open else {0, 1})
        if math.isfinite(high):
            yield from _limits({key: 1.0, UNIT: -high}, {-1} if allowed.high_is_open else {-1, 0})


def _limits(form: Form, signs: set[int]) -> list[_Limit]:
    """Inequalities that give the form one of these signs, to twelve digits as in a comparison."""
    scale = abs(form[max(form)]) or 1.0
    if not all(math.isfinite(own / scale) for own in form.values()):
        return []
    weights = {key: Fraction(f"{own / scale:.12g}") for key, own in form.items()}
    return [
        ({key: sign * own for key, own in weights.items()}, 0 not in signs)
        for sign in (1, -1)
        if sign not in signs
    ]


def _is_solvable(limits: list[_Limit], unknowns: Sequence[int]) -> bool:
    """Fourier-Motzkin elimination: each upper limit of an unknown meets each lower one."""
    for key in unknowns:
        upper = [limit for limit in limits if limit[0].get(key, 0) > 0]
        lower = [limit for limit in limits if limit[0].get(key, 0) < 0]
        if len(upper) * len(lower) > _MOST_LIMITS:
            return True
        limits = [limit for limit in limits if not limit[0].get(key)]
        for (a, a_is_strict), (b, b_is_strict) in product(upper, lower):
            weights = {k: a.get(k, 0) / a[key] - b.get(k, 0) / b[key] for k in a.keys() | b.keys()}
            limits.append((weights, a_is_strict or b_is_strict))
    return all(w[UNIT] < 0 if is_strict else w[UNIT] <= 0 for w, is_strict in limits)
