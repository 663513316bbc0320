"""Decides which slots get a variable. The others are written out where they are used."""

from collections import Counter
from collections.abc import Collection, Sequence

from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.slots import whole_axes
from heatkpi.operations import Shape

_REDUCING = (Shape.REDUCTION, Shape.LOOK_UP)
_LARGEST_REPEATED = 7
# Python's compiler refuses brackets that nest deep, and a level may take several.
_DEEPEST = 24


def stored_slots(
    plan: Plan, used: Collection[int], ends: Collection[int], axes: Sequence[frozenset[str]]
) -> set[int]:
    """Of the `used` slots. `ends` are read from outside, and `axes` are those of each slot."""
    operations, order = plan.operations, sorted(used)
    stored = {*ends, *(step.slot for step in plan.steps if step.slot in used)}
    # A value that previous() reads must be stored as a series.
    for operation in map(operations.__getitem__, order):
        if operation.name in ("previous", "loop"):
            stored.update(
                operation.operands[:1] if operation.name == "previous" else operation.operands
            )
    readers = Counter(operand for slot in order for operand in operations[slot].operands)
    sizes: dict[int, int] = {}
    depths: dict[int, int] = {}
    for slot in order:
        operation = operations[slot]
        own = _LARGEST_REPEATED if operation.op.shape in _REDUCING else 1
        size = own + sum(sizes[operand] for operand in operation.operands)
        depth = 1 + max((depths[operand] for operand in operation.operands), default=0)
        is_repeated = readers[slot] > 1 and size > _LARGEST_REPEATED
        if operation.op.shape is Shape.LOOP:
            continue
        if is_repeated or depth > _DEEPEST or _is_always_stored(operation):
            stored.add(slot)
        sizes[slot], depths[slot] = (1, 1) if slot in stored else (size, depth)

    # A sum is not worked out again at each place of an axis that it does not run along.
    loops: dict[int, frozenset[str]] = {}
    for slot in reversed(order):
        operation = operations[slot]
        if operation.op.shape in _REDUCING and not loops.get(slot, frozenset()) <= axes[slot]:
            stored.add(slot)
        around = axes[slot] if slot in stored else loops.get(slot, frozenset())
        for operand in operation.operands:
            loops[operand] = around.union(operation.along, loops.get(operand, ()))
    return stored


def _is_always_stored(operation: Operation) -> bool:
    # With a variable of its own, `given` does not count as a need of the input that it asks about.
    if operation.op.shape in (Shape.FREE, Shape.ROOT) or operation.name == "given":
        return True
    return bool(whole_axes(operation) or (operation.numbers and operation.along))
