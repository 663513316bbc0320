"""Says which slots of a plan make up each of its loops.

A cycle through previous() is planned as one unbroken stretch of slots:

    s = state(start, *reads)     one for each previous() that closes the cycle
    ...                          ordinary operations, in the steps of the cycle's quantities
    loop(s, next, ...)           names the value that each state takes at the next place

A state is `start` at the first place, and after that `next` of the place before. Its `along` is
the loop's axis, and its `options` are its other axes. Its `reads` are all the values that the loop
takes from earlier steps, so that a forward pass over the plan finds what a state depends on.

Later operations read the slots of a loop as whole series. No operation reads `loop` itself.
Loops never overlap. A root may lie inside a loop, and a loop may lie inside a root.
"""

from dataclasses import dataclass
from typing import NamedTuple

from heatkpi.engine.plan import Plan


class State(NamedTuple):
    """Three slots. `start` lies outside the body, and `next` is in the body or is a state."""

    slot: int
    start: int
    next: int


@dataclass(frozen=True)
class Loop:
    """`slot` is that of the closing operation.

    `body` has the slots that depend on a state, in order and without the states. None of them
    works along `axis`. All other slots before `slot` can be computed before the loop starts.
    """

    slot: int
    axis: str
    states: tuple[State, ...]
    body: tuple[int, ...]

    @property
    def slots(self) -> list[int]:
        """The states and the body, in order."""
        return sorted([*(state.slot for state in self.states), *self.body])


def loops_of(plan: Plan) -> list[Loop]:
    """The loops in the order in which they run."""
    return [_loop(plan, slot) for slot, each in enumerate(plan.operations) if each.name == "loop"]


def _loop(plan: Plan, closing: int) -> Loop:
    operations = plan.operations
    operands, (axis,) = operations[closing].operands, operations[closing].along
    pairs = zip(operands[::2], operands[1::2], strict=True)
    states = tuple(State(slot, operations[slot].operands[0], next) for slot, next in pairs)
    moving, body = set(operands[::2]), []
    for slot in range(min(moving), closing):
        if not moving.isdisjoint(operations[slot].operands):
            moving.add(slot)
            body.append(slot)
    return Loop(closing, axis, states, tuple(body))


def closing_slot(plan: Plan, state: int) -> int:
    """The slot of the `loop` operation to which a state belongs."""
    later = range(state, len(plan.operations))
    return next(slot for slot in later if plan.operations[slot].name == "loop")


def next_slot(plan: Plan, state: int) -> int:
    """The slot whose value a state takes at the next place."""
    operands = plan.operations[closing_slot(plan, state)].operands
    return operands[2 * operands[::2].index(state) + 1]


def loop_axes(plan: Plan) -> dict[int, str]:
    """For each slot in the body of a loop, the axis of that loop."""
    return {slot: loop.axis for loop in loops_of(plan) for slot in loop.body}
