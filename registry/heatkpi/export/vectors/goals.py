"""Lists what test cases should reach: the branches, table rows and limits of a plan."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.slots import slots_behind
from heatkpi.export.selection import Selection
from heatkpi.export.vectors import gaps
from heatkpi.export.vectors.spelling import spelt
from heatkpi.ids import local_name
from heatkpi.model.ranges import amount_text
from heatkpi.model.terms import APPLIES
from heatkpi.operations import COMPARISONS, ROOTS, Rules
from heatkpi.wording import figure

Gap = Callable[[Run], Floats]
Outcomes = Iterator[tuple[str, Gap]]


@dataclass(frozen=True)
class Goal:
    """A branch, row or limit. A case reaches it if a slot in `ways` is needed and its gap is 0.

    A formula has several ways if reference() computes it again. `movers` are the inputs that bear
    on the goal, and `marks` are values that may put one of them right on it.
    """

    text: str
    ways: tuple[tuple[int, Gap], ...]
    movers: frozenset[str]
    marks: tuple[float, ...] = ()
    is_range_edge: bool = False


def goals_of(selection: Selection, lengths: Mapping[str, int]) -> list[Goal]:
    plan = selection.plan
    reading = _Reading(selection, lengths)
    behind = _slots_behind(plan)
    found: dict[object, Goal] = {}
    first_slots: dict[int, int] = {}
    for slot, operation in enumerate(plan.operations):
        step, movers = plan.steps[operation.step], reading.movers[slot]
        place = slot - first_slots.setdefault(operation.step, slot)
        if slot not in behind or not movers:
            continue
        for number, (text, gap) in enumerate(reading.outcomes(slot)):
            key = (step.id, step.origin, step.set_by, place, number)
            known = found.get(key, Goal(f"{step.id}: {text}", (), movers, reading.marks(slot)))
            ways = (*known.ways, (slot, gap))
            found[key] = Goal(known.text, ways, known.movers | movers, known.marks)
    return [*found.values(), *_values(plan, reading), *_range_edges(selection)]


def _slots_behind(plan: Plan) -> set[int]:
    """The slots that the targets read, except in warnings and in branches that cannot be taken."""
    results = (plan.steps[index].slot for index in plan.targets)
    return slots_behind(plan, results, partial(_open_operands, plan))


def _open_operands(plan: Plan, operation: Operation) -> Iterator[int]:
    if operation.name != "select":
        # Their other operands only give the size of noise, or list what a loop reads.
        yield from operation.operands[: 1 if operation.name in ("net", "state") else None]
        return
    if _only_drops_noise(plan, operation):
        yield operation.operands[-1]
        return
    for condition, value in zip(operation.operands[::2], operation.operands[1::2], strict=True):
        settled = plan.operations[condition].numbers
        if settled != (0.0,):
            yield from (condition, value)
        if settled == (1.0,):
            return


def _only_drops_noise(plan: Plan, select: Operation) -> bool:
    """Whether it is no written Piecewise, and gives x the number that x equals, as in acos(x)."""
    operations = [plan.operations[slot] for slot in select.operands[:-2]]
    is_snap = [
        test.name == "equal" and plan.operations[test.operands[1]].numbers == value.numbers != ()
        for test, value in zip(operations[::2], operations[1::2], strict=True)
    ]
    return not select.options and len(is_snap) > 1 and all(is_snap)


def _values(plan: Plan, reading: _Reading) -> Iterator[Goal]:
    for step in map(plan.steps.__getitem__, plan.targets):
        way = (step.slot, partial(gaps.of_presence, step.slot, True))
        yield Goal(f"{step.id}: has a value", (way,), reading.movers[step.slot])


def _range_edges(selection: Selection) -> Iterator[Goal]:
    for step in selection.plan.supplied_steps:
        allowed = selection.catalogue.quantity(step.id).range
        ends = (
            ("lower", allowed.low, allowed.low_is_open),
            ("upper", allowed.high, allowed.high_is_open),
        )
        for name, end, is_open in ends:
            if end is not None and not is_open:
                text = f"{step.id}: the {name} end of its range, {amount_text(end, step.unit)}"
                way = (step.slot, partial(gaps.of_value, step.slot, end))
                yield Goal(text, (way,), frozenset([step.id]), (end,), is_range_edge=True)


class _Reading:
    """What each operation of a plan can do, in words and as gaps."""

    def __init__(self, selection: Selection, lengths: Mapping[str, int]) -> None:
        self._catalogue, self._plan, self._lengths = selection.catalogue, selection.plan, lengths
        self.movers: list[frozenset[str]] = []
        for operation in self._plan.operations:
            own = [self._plan.steps[operation.step].id] if operation.name == "input" else []
            self.movers.append(frozenset(own).union(*(self.movers[s] for s in operation.operands)))
        selects = (each for each in self._plan.operations if each.name == "select")
        self._guards = {slot for each in selects for slot in each.operands[::2]}

    def outcomes(self, slot: int) -> Outcomes:
        return _OUTCOMES[self._plan.operations[slot].name](self, slot)

    def marks(self, slot: int) -> tuple[float, ...]:
        """The constants that an operation compares with."""
        operation = self._plan.operations[slot]
        pending = list(operation.operands[:: 2 if operation.name == "select" else 1])
        seen, numbers = set(pending), list[float]()
        for each in map(self._plan.operations.__getitem__, pending):
            numbers += each.numbers
            if each.name in ("copy", "choose", "select", "stack", "and", "or", *COMPARISONS):
                pending += [operand for operand in each.operands if operand not in seen]
                seen.update(each.operands)
        return tuple(number for number in dict.fromkeys(numbers) if not np.isnan(number))

    def nothing(self, slot: int) -> Outcomes:
        return iter(())

    def choices(self, slot: int) -> Outcomes:
        for code, choice in enumerate(self._plan.steps[self._plan.operations[slot].step].choices):
            yield f"is {choice}", partial(gaps.of_value, slot, code)

    def presence(self, slot: int) -> Outcomes:
        supplied = self._plan.operations[slot].operands[0]
        yield "is supplied", partial(gaps.of_presence, supplied, True)
        yield "is left to its default", partial(gaps.of_presence, supplied, False)

    def sides(self, slot: int) -> Outcomes:
        operation = self._plan.operations[slot]
        operands = operation.operands
        a, b = (spelt(self._plan, operand, operation) for operand in operands)
        for text, pair in ((a, operands), (b, operands[::-1])):
            ordered = pair if operation.name == "min" else pair[::-1]
            words = f"{operation.name.title()}({a}, {b}) gives {text}"
            yield words, partial(gaps.of_order, ordered[0], ordered[1])

    def signs(self, slot: int) -> Outcomes:
        operation = self._plan.operations[slot]
        text = spelt(self._plan, x := operation.operands[0], operation)
        yield f"Abs of a positive {text}", partial(gaps.of_sign, x, 1)
        yield f"Abs of a negative {text}", partial(gaps.of_sign, x, -1)

    def branches(self, slot: int) -> Outcomes:
        operation = self._plan.operations[slot]
        conditions = operation.operands[::2]
        is_moved = any(self.movers[condition] for condition in conditions)
        if not is_moved or _only_drops_noise(self._plan, operation):
            return
        texts = [spelt(self._plan, condition, operation) for condition in conditions]
        if operation.options == (APPLIES,):
            yield f"applies, as {texts[0]} holds", partial(gaps.of_truth, conditions[0], True)
            yield "does not apply", partial(gaps.of_truth, conditions[0], False)
            return
        for place, condition in enumerate(conditions):
            text = f"the branch for {texts[place]}"
            if place and self._plan.operations[condition].numbers == (1.0,):
                text = f"the last branch, after that for {texts[place - 1]}"
            yield text, partial(gaps.of_branch, conditions[: place + 1])

    def rows(self, slot: int) -> Outcomes:
        key, *cells = self._plan.operations[slot].operands
        if not self.movers[key]:
            return
        owner = self._plan.steps[self._plan.operations[key].step]
        # A choice that is not a quantity is only being translated to another list of choices.
        for code, choice in enumerate(owner.choices[: len(cells)] if owner.slot == key else ()):
            text = f"the entry for {local_name(owner.id)} = {choice}"
            yield text, partial(gaps.of_value, key, code)

    def truths(self, slot: int) -> Outcomes:
        operation = self._plan.operations[slot]
        text = spelt(self._plan, slot, operation)
        if slot not in self._guards:
            yield f"{text} holds", partial(gaps.of_truth, slot, True)
            yield f"{text} does not hold", partial(gaps.of_truth, slot, False)
        sides = [side for side in operation.operands if self._is_free(side)]
        if operation.name in COMPARISONS[:4] and sides and all(map(self._can_tie, sides)):
            left, right = operation.operands
            yield f"{text} with both sides equal", partial(gaps.of_tie, left, right)

    def classes(self, slot: int) -> Outcomes:
        operation = self._plan.operations[slot]
        axis = operation.along[0]
        labels, count = self._catalogue.axis(axis).labels, self._lengths[axis]
        for place in range(count):
            name = labels[place] if labels else place + 1
            yield f"class {name}", partial(gaps.of_class, slot, place, count)
            if self._can_tie(operation.operands[0]):
                yield f"on the limit of {name}", _at(gaps.on, slot, place)
                yield f"just short of the limit of {name}", _at(gaps.just_below, slot, place)
        if operation.options == ("open",):
            yield "the class below the last limit", partial(gaps.of_class, slot, count, count)

    def stretches(self, slot: int) -> Outcomes:
        operation = self._plan.operations[slot]
        x, xs = operation.operands[:2]
        text, table = (spelt(self._plan, operand, operation) for operand in (x, xs))
        if not self.movers[x] and not self.movers[xs]:
            return
        for side in ("below", "within", "above"):
            yield f"{text} {side} the table {table}", partial(gaps.of_side, slot, side)
        points = self._source(xs).numbers
        for place, number in enumerate(points if self.movers[x] else ()):
            if place + 1 < len(points) and number != points[place + 1]:
                ends = f"{figure(number)} and {figure(points[place + 1])}"
                yield f"{text} between {ends}", partial(gaps.of_stretch, slot, place)
            if operation.name == "lookup" and self._can_tie(x):
                yield f"{text} on the edge {figure(number)}", _at(gaps.on, slot, place)

    def _source(self, slot: int) -> Operation:
        operation = self._plan.operations[slot]
        return self._source(operation.operands[0]) if operation.name == "copy" else operation

    def _is_free(self, slot: int) -> bool:
        """Whether the slot depends on a numeric input, and not only on choices."""
        return any(not self._catalogue.quantity(id).choices for id in self.movers[slot])

    def _can_tie(self, slot: int) -> bool:
        """Whether round inputs can make the slot equal a limit: it is an input, or is rounded."""
        source = self._source(slot)
        is_round = source.name in ("input", "fallback") or source.op.stair is not None
        return is_round and self._is_free(slot)


_SPECIAL: dict[str, Callable[[_Reading, int], Outcomes]] = {
    "input": _Reading.choices,
    "fallback": _Reading.presence,
    "select": _Reading.branches,
    "choose": _Reading.rows,
    **dict.fromkeys(("min", "max"), _Reading.sides),
    "abs": _Reading.signs,
    "classify": _Reading.classes,
    **dict.fromkeys(("interp", "lookup"), _Reading.stretches),
    **dict.fromkeys((*COMPARISONS, "given", "defined"), _Reading.truths),
    # The goals of their conditions cover these.
    **dict.fromkeys(("and", "or", "not", "mean", "first"), _Reading.nothing),
    # These have as many branches as a case has values.
    **dict.fromkeys(("net", "minimum", "maximum", "quantile", "binned", *ROOTS), _Reading.nothing),
}
_OUTCOMES = Rules(
    "the export of test vectors",
    _SPECIAL,
    lambda op: _Reading.nothing if op.stair or not op.branches else None,
)


def _at(gap: Callable[[Floats, Floats], Floats], slot: int, place: int) -> Gap:
    return lambda run: gap(*gaps.point(slot, place, run))
