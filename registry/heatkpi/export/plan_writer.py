"""Adds operations to a plan, without repeats, and with the logic of flags worked out.

A flag is a value that is 0 or 1, and never undefined.
"""

from collections.abc import Iterable
from dataclasses import replace

from heatkpi.engine.plan import Operation, Plan, Step
from heatkpi.engine.planning.slots import axes_of_slots, result_axes


class PlanWriter:
    """New operations belong to `step`. `axes` has the axes of each slot."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.operations, self.steps = list(plan.operations), list(plan.steps)
        self.axes = axes_of_slots(plan)
        self.step = 0
        self._slots: dict[Operation, int] = {}
        # For a union of flags, its members. A flag that is not listed is its only member.
        self._members: dict[int, frozenset[int]] = {}
        self._unions: dict[frozenset[int], int] = {}
        self.no, self.yes = self.number(0), self.number(1)

    def plan(self) -> Plan:
        return replace(self._plan, operations=(*self.operations,), steps=(*self.steps,))

    def append(self, operation: Operation, declared: Iterable[str] = ()) -> int:
        """Add the operation even if there is one like it."""
        own = result_axes(operation, [self.axes[slot] for slot in operation.operands])
        self.operations.append(operation)
        self.axes.append(own.union(declared))
        return len(self.operations) - 1

    def add(self, name: str, *operands: int, along: Iterable[str] = ()) -> int:
        return self._once(Operation(name, operands, 0, along=(*along,)))

    def number(self, value: float) -> int:
        return self._once(Operation("constant", (), 0, (float(value),)))

    def _once(self, operation: Operation) -> int:
        if operation not in self._slots:
            self._slots[operation] = self.append(replace(operation, step=self.step))
        return self._slots[operation]

    def new_step(self, id: str, title: str, axes: Iterable[str], value: int | None = None) -> int:
        """Add a step that holds `value`, or else an input. Returns its place among the steps."""
        index, axes = len(self.steps), (*axes,)
        name, operands = ("input", ()) if value is None else ("copy", (value,))
        slot = self.append(Operation(name, operands, index), axes)
        self.steps.append(
            Step(id, slot, "missing" if value is None else "formula", title=title, axes=axes)
        )
        return index

    def ordered(self, axes: Iterable[str]) -> tuple[str, ...]:
        wanted = {*axes}
        return tuple(axis for axis in self._plan.axes if axis in wanted)

    def if_else(self, flag: int, value: int, otherwise: int) -> int:
        if flag in (self.yes, self.no):
            return value if flag == self.yes else otherwise
        return self.add("select", flag, value, self.yes, otherwise)

    def equals(self, slot: int, code: int) -> int:
        """The flag that says where a value is this whole number."""
        operation = self.operations[slot]
        if operation.name == "constant" and not operation.along:
            return self.yes if operation.numbers == (code,) else self.no
        is_equal = self.add("equal", slot, self.number(code))
        return self.if_else(self.add("defined", slot), is_equal, self.no)

    def is_undefined(self, slot: int) -> int:
        return self.negation(self.add("defined", slot))

    def negation(self, flag: int) -> int:
        return {self.yes: self.no, self.no: self.yes}.get(flag) or self.add("not", flag)

    def both(self, first: int, second: int) -> int:
        if self.no in (first, second):
            return self.no
        if first in (self.yes, second):
            return second
        return first if second == self.yes else self.add("and", *sorted((first, second)))

    def either(self, first: int, second: int) -> int:
        if self.implies(first, second):
            return second
        if self.implies(second, first):
            return first
        members = self.members(first) | self.members(second)
        if members not in self._unions:
            self._unions[members] = self.add("or", first, second)
            self._members[self._unions[members]] = members
        return self._unions[members]

    def members(self, flag: int) -> frozenset[int]:
        return self._members.get(flag, frozenset([flag]))

    def implies(self, first: int, second: int) -> bool:
        """Whether their form shows that `second` holds wherever `first` does."""
        if first == self.no or second == self.yes:
            return True
        known = self.members(second)
        return all(self._is_among(flag, known) for flag in self.members(first) - known)

    def _is_among(self, flag: int, known: frozenset[int]) -> bool:
        operation = self.operations[flag]
        parts = operation.operands if operation.name == "and" else ()
        return any(self.members(part) <= known for part in parts)

    def anywhere(self, flag: int, axes: Iterable[str]) -> int:
        """Whether the flag holds at any place along these axes."""
        along = self.ordered(self.axes[flag].intersection(axes))
        return self.add("maximum", flag, self.yes, along=along) if along else flag

    def at_all(self, flag: int) -> int:
        return self.anywhere(flag, self.axes[flag])
