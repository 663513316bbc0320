"""What is certain about each slot of a plan: its bounds, and its form as a weighted sum."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from heatkpi.engine.plan import Operation
from heatkpi.model.objects import Range
from heatkpi.model.ranges import is_outside
from heatkpi.operations import Bounds, Shape
from heatkpi.review.hazards.candidates import Candidate, pole_of
from heatkpi.review.hazards.intervals import ANY, bounds_of
from heatkpi.review.hazards.search_space import SearchSpace

# For each slot that is taken as an unknown, its weight. UNIT has the constant term.
Form = Mapping[int, float]

UNIT = -1
_MOST_TERMS = 8


@dataclass
class Knowledge:
    """Slots that are computed alike share one unknown. `choices` counts those of a choice."""

    forms: list[Form] = field(default_factory=list)
    bounds: list[Bounds] = field(default_factory=list)
    twins: list[int] = field(default_factory=list)
    ranges: dict[int, Range] = field(default_factory=dict)
    choices: dict[int, int] = field(default_factory=dict)
    positive: set[int] = field(default_factory=set)


def knowledge_of(space: SearchSpace) -> Knowledge:
    known, plan, first = Knowledge(), space.plan, dict[object, int]()
    for slot, operation in enumerate(plan.operations):
        step = plan.steps[operation.step]
        operands = tuple(known.twins[each] for each in operation.operands)
        identity = (operation.name, operands, operation.numbers, operation.options, operation.along)
        is_free = operation.op.shape is Shape.FREE
        twin = first.setdefault(slot if is_free else identity, slot)
        bounds = bounds_of(operation, [known.bounds[each] for each in operation.operands], operands)
        if operation.name == "input":
            allowed = known.ranges[slot] = space.ground.catalogue.quantity(step.id).range
            low, high = allowed.low, allowed.high
            bounds = (-math.inf if low is None else low, math.inf if high is None else high)
        if slot == step.slot and step.choices:
            known.choices[twin] = len(step.choices)
        form = _form(operation, [known.forms[each] for each in operation.operands])
        is_usable = form and len(form) <= _MOST_TERMS and all(map(math.isfinite, form.values()))
        known.forms.append(form if form and is_usable else {twin: 1.0, UNIT: 0.0})
        known.bounds.append(ANY if any(map(math.isnan, bounds)) else bounds)
        known.twins.append(twin)
        if _is_positive(operation, slot, known):
            known.positive.add(slot)
    return known


def _is_positive(operation: Operation, slot: int, known: Knowledge) -> bool:
    """Whether the value is strictly positive. Bounds alone cannot tell `above: 0` from `min: 0`."""
    low, each = known.bounds[slot][0], [operand in known.positive for operand in operation.operands]
    if low != 0:
        return low > 0
    if picked := operation.op.picks_from:
        return all(each[picked])
    match operation.name:
        case "input":
            return known.ranges[slot].low_is_open
        case "multiply" | "divide" | "min" | "sum" | "cumsum" | "sqrt" | "abs":
            return all(each)
        case "add" | "max":
            return any(each) and all(
                known.bounds[operand][0] >= 0 for operand in operation.operands
            )
    return operation.name == "exp"


def narrowed(candidate: Candidate, space: SearchSpace, known: Knowledge) -> Candidate | None:
    """The candidate without the edges that no case can reach, or None if it is safe."""
    if candidate.hazard.type == "zero_divisor":
        divisor = pole_of(space.plan.operations[candidate.slot])
        if divisor in known.positive or known.bounds[divisor][1] < 0:
            return None
        return replace(
            candidate, edges=tuple(e for e in candidate.edges if e.slot not in known.positive)
        )
    if candidate.hazard.type != "out_of_range":
        return candidate
    allowed = space.ground.catalogue.quantity(candidate.hazard.id).range
    low, high = known.bounds[candidate.slot]
    low = max(low, math.ulp(0)) if candidate.slot in known.positive else low
    ends = (
        (allowed.low, is_outside(low, replace(allowed, high=None))),
        (allowed.high, is_outside(high, replace(allowed, low=None))),
    )
    edges = tuple(edge for edge in candidate.edges if (edge.level, True) in ends)
    return replace(candidate, edges=edges) if edges else None


def combined(first: Form, second: Form, weight: float) -> Form:
    """Return first + weight*second, without the terms that cancel to rounding noise."""
    total = dict(first)
    for key, own in second.items():
        is_cancelled = math.isclose(total.get(key, 0.0), -weight * own, rel_tol=1e-13)
        total[key] = 0.0 if is_cancelled else total.get(key, 0.0) + weight * own
    return {UNIT: 0.0} | {key: own for key, own in total.items() if own}


def _form(operation: Operation, forms: list[Form]) -> Form | None:
    match operation.name:
        case "constant" if not operation.along:
            return {UNIT: operation.numbers[0]}
        case "copy" | "net":
            return forms[0]
        case "negative":
            return combined({}, forms[0], -1)
        case "add" | "subtract":
            return combined(forms[0], forms[1], 1 if operation.name == "add" else -1)
        case "multiply" if min(map(len, forms)) == 1:
            factor, other = sorted(forms, key=len)
            return combined({}, other, factor[UNIT])
        case "divide" if len(forms[1]) == 1 and forms[1][UNIT]:
            return combined({}, forms[0], 1 / forms[1][UNIT])
    return None
