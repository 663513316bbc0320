"""Keeps a missing input from turning into a number, in formats that only pass undefined on."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial, reduce

from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.slots import axes_of_slots, slots_behind, slots_in_roots
from heatkpi.operations import Op, Role, Rules, Shape

# Neither has a value that could lack an input.
_UNWATCHED = ("given", "loop")


def guarded(plan: Plan) -> Plan:
    """As the plan, but defined(x) is itself undefined where x lacks an input.

    Every other operation passes on an undefined value that it needs.
    """
    return guarded_with_slots(plan)[0]


def guarded_with_slots(plan: Plan) -> tuple[Plan, dict[int, int]]:
    """The guarded plan, and for the slots of the original plan their places in it."""
    asked = [each.operands[0] for each in plan.operations if each.name == "defined"]
    if not asked:
        return plan, {slot: slot for slot in range(len(plan.operations))}
    builder, behind = _Builder(plan), slots_behind(plan, asked)
    for slot, operation in enumerate(plan.operations):
        builder.copy(operation)
        if slot in behind:
            builder.watch(slot)
    # Some of what was watched is of no use to any guard.
    ends = [*(step.slot for step in plan.steps), *(each.slot for each in plan.warnings)]
    built = replace(plan, operations=tuple(builder.operations))
    kept = sorted(slots_behind(built, (builder.moved[slot] for slot in ends)))
    new = {old: place for place, old in enumerate(kept)}
    moved = {slot: new[own] for slot, own in enumerate(builder.moved) if own in new}
    plan = replace(
        plan,
        operations=tuple(
            replace(operation, operands=tuple(new[slot] for slot in operation.operands))
            for operation in map(built.operations.__getitem__, kept)
        ),
        steps=tuple(replace(step, slot=moved[step.slot]) for step in plan.steps),
        warnings=tuple(replace(w, slot=moved[w.slot]) for w in plan.warnings),
    )
    return plan, moved


class _Builder:
    """`lacks` has, for an old slot that can lack an input, the new slot that says whether."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._in_roots = slots_in_roots(plan)
        self.lacks: dict[int, int] = {}
        self._axes = axes_of_slots(plan)
        self._step = 0
        self.operations: list[Operation] = []
        self.moved: list[int] = []

    def copy(self, operation: Operation) -> None:
        self._step = operation.step
        operands = tuple(self.moved[slot] for slot in operation.operands)
        if operation.name == "loop":
            operands += tuple(self._carried_lacks(operation))
        self.operations.append(replace(operation, operands=operands))
        slot = len(self.operations) - 1
        if operation.name == "defined" and (lacks := self.lacks.get(operation.operands[0])):
            slot = self._add("select", slot, self._number(1), self._add("not", lacks), slot)
        self.moved.append(slot)

    def watch(self, slot: int) -> None:
        operation = self._plan.operations[slot]
        if operation.name == "input":
            self.lacks[slot] = self._add("not", self._add("given", self.moved[slot]))
        elif operation.name not in _UNWATCHED and self.lacks.keys() & {*operation.operands}:
            self.lacks[slot] = _RULES[operation.name](self, operation)

    def net(self, operation: Operation) -> int:
        return self._of(operation.operands[0])

    def fallback(self, operation: Operation) -> int:
        supplied, otherwise = operation.operands
        return self._add("and", self.lacks[supplied], self._of(otherwise))

    def select(self, operation: Operation) -> int:
        found, operands = self._number(0), operation.operands
        for condition, value in zip(operands[-2::-2], operands[::-2], strict=True):
            taken = (self._of(value), self._number(1), found)
            found = self._by(condition, self._add("select", self.moved[condition], *taken))
        return found

    def choose(self, operation: Operation) -> int:
        choice, *cells = operation.operands
        return self._by(choice, self._add("choose", self.moved[choice], *map(self._of, cells)))

    def stack(self, operation: Operation) -> int:
        return self._add("stack", *map(self._of, operation.operands), along=operation.along)

    def element(self, operation: Operation) -> int:
        series, place = operation.operands
        return self._add("element", self._of(series), self.moved[place], along=operation.along)

    def previous(self, operation: Operation) -> int:
        return self._add("previous", *map(self._of, operation.operands), along=operation.along)

    def state(self, operation: Operation) -> int:
        """The loop gets a second state, which says whether this one lacks an input."""
        start, *reads = operation.operands
        operands = self._of(start), *(self.moved[slot] for slot in (start, *reads))
        self.operations.append(replace(operation, operands=operands))
        return len(self.operations) - 1

    def _carried_lacks(self, loop: Operation) -> Iterator[int]:
        for state, next in zip(loop.operands[::2], loop.operands[1::2], strict=True):
            if lacks := self.lacks.get(state):
                # The second branch is never taken. It puts the next value into the loop's body.
                always = self._number(1)
                yield from (lacks, self._add("select", always, self._of(next), always, lacks))

    def anywhere(self, operation: Operation) -> int:
        operands = list(operation.operands)
        beside = [self._of(operands.pop(0))] if operation.op.shape is Shape.LOOK_UP else []
        found = self._any([self._of(slot) for slot in operands])
        for where in operation.operands_as(Role.MASK):
            found = self._by(where, self._add("and", self.moved[where], found))
        if operation.along:
            found = self._add("maximum", found, self._number(1), along=operation.along)
        return self._any([*beside, found])

    def root(self, root: Operation) -> int:
        def inner_operands(operation: Operation) -> tuple[int, ...]:
            return operation.operands if self._in_roots.intersection(operation.operands) else ()

        read = slots_behind(self._plan, root.operands, inner_operands) - self._in_roots
        own = self._axes[root.operands[1]]
        return self._any([self._along(slot, self._axes[slot] - own) for slot in sorted(read)])

    def _along(self, slot: int, axes: frozenset[str]) -> int:
        """Whether the slot lacks an input anywhere along these axes."""
        if not (axes and slot in self.lacks):
            return self._of(slot)
        return self._add("maximum", self.lacks[slot], self._number(1), along=(*sorted(axes),))

    def _by(self, decider: int, if_decided: int) -> int:
        is_decided = self._add("defined", self.moved[decider])
        return self._add("select", is_decided, if_decided, self._number(1), self._of(decider))

    def _of(self, slot: int) -> int:
        return self.lacks.get(slot) or self._number(0)

    def _any(self, slots: list[int]) -> int:
        possible = [slot for slot in slots if self.operations[slot].name != "constant"]
        return reduce(partial(self._add, "or"), dict.fromkeys(possible or slots[:1]))

    def _number(self, value: float) -> int:
        self.operations.append(Operation("constant", (), self._step, (float(value),)))
        return len(self.operations) - 1

    def _add(self, name: str, *operands: int, along: tuple[str, ...] = ()) -> int:
        self.operations.append(Operation(name, operands, self._step, along=along))
        return len(self.operations) - 1


# A rule adds the operations that say whether an operation lacks an input, and gives the last slot.
_Rule = Callable[[_Builder, Operation], int]


def _by_roles(op: Op) -> _Rule | None:
    if op.shape is Shape.ROOT:
        return _Builder.root
    is_plain = {*op.operands} <= {Role.VALUE, Role.SERIES, Role.MASK, Role.MASKED}
    return _Builder.anywhere if is_plain else None


_SPECIAL: dict[str, _Rule] = {
    "net": _Builder.net,
    "fallback": _Builder.fallback,
    "select": _Builder.select,
    "choose": _Builder.choose,
    "stack": _Builder.stack,
    "element": _Builder.element,
    "previous": _Builder.previous,
    "state": _Builder.state,
}
_RULES = Rules(
    "the guard for missing inputs",
    _SPECIAL,
    _by_roles,
    elsewhere=_UNWATCHED,
)
