"""The places in a plan where something can go wrong, and the edges near which it would."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, islice
from typing import NamedTuple

from heatkpi.engine.plan import Operation, Plan
from heatkpi.model.objects import Catalogue, Range
from heatkpi.model.terms import APPLIES
from heatkpi.operations import COMPARISONS

INEQUALITIES = ("less", "less_equal", "greater", "greater_equal")

_MOST_VISITED = 200
_MOST_FACTORS = 12
_MOST_CLASSES = 30
# These are 0 where their first operand is.
_KEEP_ZERO = ("copy", "net", "negative", "abs", "sqrt", "power", "divide")
_LOGIC = ("and", "or", "not", "copy", "fallback", "select", "choose", "minimum", "maximum")


class Hazard(NamedTuple):
    """A type of fault in a quantity. `variant` is the variant that sets its formula, if any."""

    type: str
    id: str
    variant: str = ""


class Edge(NamedTuple):
    """The points where value[slot] - value[other] == level. Without `other`, 0 is subtracted."""

    slot: int
    other: int | None = None
    level: float = 0.0


@dataclass(frozen=True, eq=False)
class Candidate:
    """A possible hazard, seen by evaluating `target`. `branches` are two that may overlap.

    `name` identifies the candidate among those of its hazard, and is the same in every plan.
    """

    hazard: Hazard
    target: str
    slot: int
    name: tuple[object, ...]
    edges: tuple[Edge, ...] = ()
    branches: tuple[int, ...] = ()


def candidates_of(catalogue: Catalogue, plan: Plan) -> list[Candidate]:
    targets = {index: plan.steps[index].id for index in plan.targets}
    # A step inside reference() or under() shows through the formula that reads it.
    for index in range(len(plan.steps) - 1, -1, -1):
        for use in plan.steps[index].uses if index in targets else ():
            if plan.steps[use.step].overlays:
                targets.setdefault(use.step, targets[index])
    candidates, starts, is_scanned = [], dict[int, int](), list[bool]()
    for slot, operation in enumerate(plan.operations):
        is_inside = any(is_scanned[each] for each in operation.operands)
        is_scanned.append(operation.name == "unknown" or (is_inside and operation.name != "root"))
        step = plan.steps[operation.step]
        offset = slot - starts.setdefault(operation.step, slot)
        if operation.step not in targets or is_scanned[slot]:
            continue
        found = list(_at_operation(plan, operation))
        if slot == step.slot and (step.uses or step.set_by or step.origin == "formula"):
            found += _at_result(slot, catalogue.quantity(step.id).range)
        for type, edges, branches in found:
            if not step.overlays or step.set_by in step.overlays or type != "out_of_range":
                hazard = Hazard(type, step.id, step.set_by)
                name = (step.overlays, offset, branches)
                candidates.append(
                    Candidate(hazard, targets[operation.step], slot, name, edges, branches)
                )
    return candidates


_Found = Iterator[tuple[str, tuple[Edge, ...], tuple[int, ...]]]


def _at_result(slot: int, allowed: Range) -> _Found:
    if ends := [end for end in (allowed.low, allowed.high) if end is not None]:
        yield "out_of_range", tuple(Edge(slot, None, end) for end in ends), ()


def pole_of(operation: Operation) -> int:
    """The slot of the divisor, or of the base of a power."""
    assert operation.op.pole is not None
    return operation.operands[operation.op.pole]


def is_piecewise(operation: Operation) -> bool:
    """Whether the author wrote this as a Piecewise. Other features also become a `select`."""
    return operation.name == "select" and operation.options not in ((), (APPLIES,))


def _at_operation(plan: Plan, operation: Operation) -> _Found:
    if operation.op.pole is not None:
        divisor = pole_of(operation)
        last = plan.operations[operation.operands[1]].numbers
        if not last or min(last) < 0 or (operation.name == "divide" and 0 in last):
            factors = islice(_factors(plan, divisor), _MOST_FACTORS)
            yield "zero_divisor", tuple(map(Edge, factors)), ()
    elif operation.name == "classify":
        yield "class_overlap", (), ()
        if operation.options != ("open",):
            yield "class_gap", (Edge(*operation.operands[:2]),), ()
    elif is_piecewise(operation):
        tests = [plan.operations[slot] for slot in comparisons(plan, operation.operands[::2])]
        edges = tuple(Edge(test.operands[0], test.operands[1]) for test in tests)
        if operation.options == ("numbers",):
            yield "gap", edges, ()
            crossed = tuple(e for e, t in zip(edges, tests, strict=True) if t.name in INEQUALITIES)
            crossed += tuple(end for edge in crossed for end in _ends_of_step(plan, edge))
            yield from [("jump", crossed, ())] if crossed else []
        else:
            yield "class_gap", edges, ()
            yield from (("class_overlap", (), pair) for pair in _rival_classes(plan, operation))


def _ends_of_step(plan: Plan, edge: Edge) -> Iterator[Edge]:
    """The edges at both ends of the interval in which a rounded value equals a limit."""
    assert edge.other is not None
    for slot, limit in ((edge.slot, edge.other), (edge.other, edge.slot)):
        operation = plan.operations[slot]
        while operation.name in ("copy", "fallback"):
            operation = plan.operations[operation.operands[-1]]
        if operation.op.stair is None:
            continue
        # A tie belongs to the next step, so these lie just inside the ends.
        ends = [end - math.copysign(1e-8, end) if end else 0.0 for end in operation.op.stair]
        raw, *step = operation.operands
        for size in plan.operations[step[0]].numbers[:1] if step else (1.0,):
            yield from (Edge(raw, limit, size * end) for end in ends)


def _factors(plan: Plan, divisor: int) -> Iterator[int]:
    """The factors of a divisor. A factor changes sign at 0, even where its square does not."""
    pending = [divisor]
    for slot in islice(pending, _MOST_VISITED):
        operation = plan.operations[slot]
        if operation.name in _KEEP_ZERO:
            pending.append(operation.operands[0])
        elif operation.name == "multiply":
            pending += operation.operands
        elif operation.name != "constant":
            yield slot
            if operation.name == "add":
                terms = operation.operands
                pending += [t for t in terms if plan.operations[t].name in ("abs", "power")]
    if len(pending) > _MOST_VISITED:
        yield divisor


def comparisons(plan: Plan, conditions: tuple[int, ...]) -> list[int]:
    """The comparisons that decide these conditions, also in the quantities that they name."""
    pending, found = list(conditions), dict[int, None]()
    for slot in islice(pending, _MOST_VISITED + len(conditions)):
        operation = plan.operations[slot]
        if operation.name in COMPARISONS:
            found[slot] = None
        elif operation.name in _LOGIC:
            pending += operation.operands
    return list(found)


def limits_of(plan: Plan, condition: int) -> list[int]:
    """The inequalities that a condition joins with `and`."""
    pending, found = [condition], []
    for slot in islice(pending, _MOST_VISITED):
        operation = plan.operations[slot]
        if operation.name in INEQUALITIES:
            found.append(slot)
        elif operation.name in ("and", "copy"):
            pending += operation.operands
    return found


def _rival_classes(plan: Plan, select: Operation) -> Iterator[tuple[int, int]]:
    """The pairs of branches that together bound the same value from above and from below."""
    conditions = select.operands[::2][:_MOST_CLASSES]
    sides = [_limited_sides(plan, condition) for condition in conditions]
    for first, second in combinations(range(len(conditions)), 2):
        shared = sides[first].keys() & sides[second].keys()
        if any(len(sides[first][value] | sides[second][value]) == 2 for value in shared):
            yield first, second


def _limited_sides(plan: Plan, condition: int) -> dict[object, set[bool]]:
    """For a value that stands in every limit of the condition, whether they are upper ones."""
    tests = [plan.operations[slot] for slot in limits_of(plan, condition)]
    uses: dict[object, list[bool]] = {}
    for test in tests:
        for place, slot in enumerate(test.operands):
            step = plan.steps[plan.operations[slot].step]
            if plan.operations[slot].name != "constant" and step.origin != "table":
                is_upper = test.name.startswith("less") == (place == 0)
                uses.setdefault(_as_written(plan, slot, test.step), []).append(is_upper)
    return {value: set(sides) for value, sides in uses.items() if len(sides) == len(tests)}


def _as_written(plan: Plan, slot: int, step: int, depth: int = 8) -> object:
    """A key that is equal for two parts of a formula that are written alike."""
    operation = plan.operations[slot]
    if operation.step != step or not depth:
        return slot
    parts = tuple(_as_written(plan, each, step, depth - 1) for each in operation.operands)
    return operation.name, operation.numbers, operation.options, parts
