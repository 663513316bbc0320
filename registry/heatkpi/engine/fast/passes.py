"""What can be known of a plan before it runs."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from enum import IntEnum

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.applying import computed, raising
from heatkpi.engine.arrays.grid import Grid
from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.loops import loops_of
from heatkpi.engine.planning.slots import slots_behind
from heatkpi.operations import Role, Shape


class Varies(IntEnum):
    """How often a value has to be computed."""

    NEVER = 0
    WITH_CHOICES = 1
    WITH_CASES = 2


def variation(
    operations: Mapping[int, Operation], inputs: Mapping[int, Varies]
) -> dict[int, Varies]:
    """A value varies as the most varied of its operands does."""
    varies: dict[int, Varies] = {}
    for slot, operation in operations.items():
        own = inputs.get(slot, Varies.NEVER)
        varies[slot] = max(map(varies.__getitem__, operation.operands), default=own)
    return varies


def needed_everywhere(plan: Plan) -> set[int]:
    """Slots that the targets need in all cases and at all places, whichever branches are taken."""
    found = {plan.steps[step].slot for step in plan.targets}
    for slot in range(max(found, default=-1), -1, -1):
        if slot in found:
            operation = plan.operations[slot]
            found.update(operation.operands[: trace.unguarded(operation)])
    return found


def leading_to(plan: Plan, slots: Collection[int], among: Collection[int]) -> set[int]:
    """The slots `among` some that read any of these, directly or by way of each other."""
    found: set[int] = set()
    states = [state for loop in loops_of(plan) for state in loop.states]
    while True:
        for slot, operation in enumerate(plan.operations):
            if slot in among and any(s in found or s in slots for s in operation.operands):
                found.add(slot)
        # A state reads its next value, which comes later in the plan.
        reading = {state.slot for state in states if state.next in found or state.next in slots}
        if reading <= found:
            return found
        found |= reading


def gates(plan: Plan, slots: Iterable[int]) -> set[int]:
    """The values that a trace through these slots looks at."""
    return {gate for slot in slots for gate in trace.gates_of(plan.operations[slot])}


def inputs_unread(plan: Plan, choices: Mapping[int, float]) -> set[int]:
    """The inputs that no target or warning reads if those at some slots have these values."""
    grid, operations = Grid((), {}), plan.operations
    known = {slot: grid.single(value) for slot, value in choices.items()}
    with raising():
        for slot, each in enumerate(operations):
            is_pointwise = each.op.shape is Shape.POINTWISE
            is_number = each.name == "constant" and not each.along
            if is_number or (is_pointwise and all(s in known for s in each.operands)):
                known[slot] = computed(each, grid, known)

    def read(operation: Operation) -> Iterator[int]:
        operands = operation.operands
        if operation.name == "choose" and operands[0] in known:
            code = known[operands[0]].item()
            yield from (slot for n, slot in enumerate(operands, -1) if n in (-1, code))
        elif operation.name == "select":
            for condition, value in zip(operands[::2], operands[1::2], strict=True):
                truth = known[condition].item() if condition in known else None
                yield from (condition,) if truth == 0 else (condition, value)
                if truth == 1:
                    return
        else:
            yield from operands

    roots = [*(plan.steps[step].slot for step in plan.targets), *(w.slot for w in plan.warnings)]
    inputs = {slot for slot, each in enumerate(operations) if each.name == "input"}
    return inputs - slots_behind(plan, roots, read)


def share_decided_by(plan: Plan, choice: int, series: Collection[int]) -> float:
    """The share of the `series` slots that lie in branches among which this input alone decides."""
    decided, constant = {choice}, set[int]()
    for slot, operation in enumerate(plan.operations):
        if operation.name != "input" and constant.issuperset(operation.operands):
            constant.add(slot)
        elif operation.operands and all(s in decided or s in constant for s in operation.operands):
            decided.add(slot)

    def read_anyway(operation: Operation) -> tuple[int, ...]:
        selectors = operation.operands_as(Role.SELECTOR)
        return operation.operands if decided.isdisjoint(selectors) else selectors

    targets = [plan.steps[step].slot for step in plan.targets]
    work = slots_behind(plan, targets).intersection(series) - constant - decided
    return len(work - slots_behind(plan, targets, read_anyway)) / max(len(work), 1)
