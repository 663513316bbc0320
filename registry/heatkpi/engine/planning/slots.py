"""Static analysis of a plan's slots: their axes, dependencies and list lengths."""

from collections.abc import Callable, Iterable

from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.loops import closing_slot
from heatkpi.operations import ROOTS, Shape


def axes_of_slots(plan: Plan) -> list[frozenset[str]]:
    """The axes that each slot runs along. A quantity has all that it declares."""
    declared = {step.slot: frozenset(step.axes) for step in plan.steps}
    found: list[frozenset[str]] = []
    for slot, operation in enumerate(plan.operations):
        own = result_axes(operation, [found[operand] for operand in operation.operands])
        found.append(own | declared.get(slot, frozenset()))
    return found


def result_axes(operation: Operation, operands: list[frozenset[str]]) -> frozenset[str]:
    """The axes of an operation's result, from those of its operands."""
    along, everything = frozenset(operation.along), frozenset[str]().union(*operands)
    match operation.op.shape:
        case Shape.FREE:
            return along.union(operation.options)
        case Shape.LOOP:
            return frozenset()
        case Shape.POINTWISE | Shape.LIST | Shape.RUNNING:
            return everything | along
        case Shape.REDUCTION | Shape.INDEX | Shape.ROOT:
            return everything - along
        case Shape.LOOK_UP:
            return operands[0] | (everything - along)
        case Shape.BINS:
            return frozenset(operation.along[1:])


def whole_axes(operation: Operation) -> tuple[str, ...]:
    """The axes along which an operation gives a whole series at once, and not place by place."""
    match operation.op.shape:
        case Shape.RUNNING:
            return operation.along
        case Shape.BINS:
            return operation.along[1:]
    return ()


def slots_behind(
    plan: Plan,
    slots: Iterable[int],
    operands_of: Callable[[Operation], Iterable[int]] = lambda operation: operation.operands,
) -> set[int]:
    """These slots, and all that they read. A state reads its whole loop."""
    found = set(slots)
    pending = list(found)
    while pending:
        operation = plan.operations[slot := pending.pop()]
        closing = [closing_slot(plan, slot)] if operation.name == "state" else []
        new = {*operands_of(operation), *closing} - found
        found |= new
        pending += new
    return found


def slots_in_roots(plan: Plan) -> set[int]:
    """The slots that change with each value that a root tries."""
    found: set[int] = set()
    for slot, operation in enumerate(plan.operations):
        is_moved = operation.name not in ROOTS and not found.isdisjoint(operation.operands)
        if is_moved or operation.name == "unknown":
            found.add(slot)
    return found


def root_body(plan: Plan, root: Operation) -> list[int]:
    """The slots that lie between a root's unknown and its function, in order."""
    function, unknown = root.operands[:2]
    varying = {unknown}
    for slot, operation in enumerate(plan.operations[unknown:], unknown):
        if operation.name not in ROOTS and not varying.isdisjoint(operation.operands):
            varying.add(slot)
    read = slots_behind(plan, [function], lambda each: varying.intersection(each.operands))
    return sorted((read & varying) - {unknown})


def asked_slots(plan: Plan) -> list[int]:
    """The inputs of which a formula asks whether they are given."""
    return [each.operands[0] for each in plan.operations if each.name == "given"]


def replaceable_slots(plan: Plan) -> set[int]:
    """The inputs in whose place a default or a formula stands where they are absent."""
    return {each.operands[0] for each in plan.operations if each.name == "fallback"}


def list_length(operation: Operation) -> int:
    """The number of elements, if the operation is a written list, and else 0."""
    is_list = operation.along and operation.name in ("constant", "stack")
    return len(operation.numbers or operation.operands) if is_list else 0


def lists_behind(plan: Plan) -> Callable[[Iterable[int]], dict[str, int]]:
    """For some slots, the lengths that written lists give to axes.

    A list that a supplied value can replace does not count. One pass serves all questions.
    """
    # For each slot, the last list behind it on each axis.
    last: list[dict[str, int]] = []

    def merged(slots: Iterable[int]) -> dict[str, int]:
        lists = sorted(each for slot in slots for each in last[slot].values())
        return {plan.operations[each].along[0]: each for each in lists}

    for slot, operation in enumerate(plan.operations):
        last.append({} if operation.name == "fallback" else merged(operation.operands))
        if list_length(operation):
            last[slot][operation.along[0]] = slot
    return lambda slots: {a: list_length(plan.operations[s]) for a, s in merged(slots).items()}
