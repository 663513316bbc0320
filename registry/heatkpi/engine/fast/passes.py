"""What can be known of a plan before it runs."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from enum import IntEnum

from heatkpi.engine.arrays import trace
from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.loops import loops_of


class Varies(IntEnum):
    """How often a value has to be computed."""

    NEVER = 0
    WITH_CHOICES = 1
    WITH_CASES = 2


def without_repeats(plan: Plan) -> tuple[dict[int, Operation], list[int]]:
    """The different operations by their slots, and for every slot the one that stands for it."""
    kept: dict[int, Operation] = {}
    first: dict[object, int] = {}
    stand_ins: list[int] = []
    for slot, operation in enumerate(plan.operations):
        operands = tuple(stand_ins[each] for each in operation.operands)
        if operation.name == "copy":
            stand_ins.append(operands[0])
            continue
        identity = (operation.name, operands, operation.numbers, operation.options, operation.along)
        stand_ins.append(first.setdefault(slot if operation.name == "input" else identity, slot))
        if stand_ins[slot] == slot:
            is_same = operands == operation.operands
            kept[slot] = operation if is_same else replace(operation, operands=operands)
    return kept, stand_ins


def variation(
    operations: Mapping[int, Operation], inputs: Mapping[int, Varies]
) -> dict[int, Varies]:
    """A value varies as the most varied of its operands does."""
    varies: dict[int, Varies] = {}
    for slot, operation in operations.items():
        own = inputs.get(slot, Varies.NEVER)
        varies[slot] = max(map(varies.__getitem__, operation.operands), default=own)
    return varies


def last_readers(operations: Mapping[int, Operation], slots: Sequence[int]) -> dict[int, int]:
    """For each value that the operations at these slots read, the last of them to do so."""
    return {operand: slot for slot in slots for operand in operations[slot].operands}


def needed_everywhere(plan: Plan) -> set[int]:
    """Slots that the targets need in all cases and at all places, whichever branches are taken."""
    found = {plan.steps[step].slot for step in plan.targets}
    for slot in range(max(found, default=-1), -1, -1):
        if slot in found:
            operation = plan.operations[slot]
            found.update(operation.operands[: trace.unguarded(operation)])
    return found


def leading_to(plan: Plan, slots: Collection[int]) -> set[int]:
    """The slots that read any of these, directly or by way of others."""
    found: set[int] = set()
    states = [state for loop in loops_of(plan) for state in loop.states]
    while True:
        for slot, operation in enumerate(plan.operations):
            if any(operand in found or operand in slots for operand in operation.operands):
                found.add(slot)
        # A state reads its next value, which comes later in the plan.
        reading = {state.slot for state in states if state.next in found or state.next in slots}
        if reading <= found:
            return found
        found |= reading


def gates(plan: Plan, slots: Iterable[int]) -> set[int]:
    """The values that a trace through these slots looks at."""
    return {gate for slot in slots for gate in trace.gates_of(plan.operations[slot])}
