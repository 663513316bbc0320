"""Finds the values that a printed plan carries from one place to the next along an open axis.

They are the states of its loops, and what previous() shifts outside a loop. On an axis that has
one of these, a running sum counts too, so that a claim can balance a store against its flows.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from heatkpi.engine.plan import Plan
from heatkpi.engine.planning.loops import next_slot
from heatkpi.review.proofs import values
from heatkpi.review.proofs.printer import Cells, Printer
from heatkpi.review.proofs.terms import Terms
from heatkpi.review.proofs.values import Value


class State(NamedTuple):
    """The unknown `now` is `start` at the first place, and then `next` of the place before."""

    axis: str
    now: Value
    start: Value
    next: Value


def recurrence_axes(plan: Plan) -> set[str]:
    """The axes along which the plan has a previous()."""
    return {each.along[0] for each in plan.operations if each.name in ("state", "previous")}


def states_of(printer: Printer, slots: Sequence[Cells]) -> Iterator[State]:
    """One state for each place along the other axes, as far as those are written out."""
    plan, axes = printer.plan, printer.open(recurrence_axes(printer.plan))
    for slot, operation in enumerate(plan.operations):
        if not operation.along or (axis := operation.along[0]) not in axes:
            continue
        own, operands = slots[slot], [slots[each] for each in operation.operands]
        if operation.name == "cumsum":
            for place in printer.places(own.axes):
                yield _running_sum(printer.terms, axis, own.at(place), operands[0].at(place))
        elif operation.name in ("state", "previous"):
            is_shift = operation.name == "previous"
            next, start = operands if is_shift else (slots[next_slot(plan, slot)], operands[0])
            # In a loop inside a root, the next value also runs along the values that are tried.
            if {*start.axes, *next.axes} <= {*own.axes}:
                for place in printer.places(own.axes):
                    yield State(axis, own.at(place), start.at(place), next.at(place))


def _running_sum(t: Terms, axis: str, total: Value, x: Value) -> State:
    """The state is the sum of the earlier places. `total` gets the fact that it adds x to that."""
    key, axes = ("before", total.number), total.number.axes
    before = Value(t.unknown("real", key, axes), t.unknown("flag", key, axes))
    added = values.RULES["add"](t, before, x)
    total.number.facts[:] = total.defined.facts[:] = [values.identical(t, total, added)]
    return State(axis, before, Value(t.zero, t.true), total)
