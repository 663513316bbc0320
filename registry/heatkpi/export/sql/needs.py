"""Conditions that tell where a case needs a value. They follow engine/arrays/trace.py.

A mask is such a condition. It is never NULL.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from math import isnan

from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.slots import result_axes
from heatkpi.export.sql.columns import Columns
from heatkpi.export.sql.printer import REFUSED
from heatkpi.export.sql.values import (
    FALSE,
    SUM,
    TRUE,
    Value,
    alike,
    as_choice,
    literal,
    test,
)
from heatkpi.model.objects import TRUTH
from heatkpi.operations import Op, Role, Rules, Shape


def _joined(word: str, neutral: Value, decisive: Value, masks: Iterable[Value]) -> Value:
    parts = [mask for mask in dict.fromkeys(masks) if mask != neutral]
    if decisive in parts:
        return decisive
    if len(parts) < 2:
        return parts[0] if parts else neutral
    return test(f" {word} ".join(["{}"] * len(parts)), *parts)


def all_of(*masks: Value) -> Value:
    return _joined("AND", TRUE, FALSE, masks)


def any_of(*masks: Value) -> Value:
    return _joined("OR", FALSE, TRUE, masks)


def holds(condition: Value, wanted: bool = True) -> Value:
    """Where the condition is defined and has the wanted value."""
    condition = as_choice(condition, TRUTH)
    if condition.literal is not None:
        return TRUE if bool(condition.literal) == wanted else FALSE
    return test(f"{{}} IS {str(wanted).lower()}", condition)


def anywhere(columns: Columns, mask: Value, axes: Container[str]) -> Value:
    """Whether the mask holds at some place along these axes."""
    along = [axis for axis in mask.axes if axis in axes]
    return columns.over(along, "bool_or({x})", TRUE, x=mask) if along else mask


def needed(
    plan: Plan,
    columns: Columns,
    values: Mapping[int, Value],
    starts: Mapping[int, Value],
    within: Container[int],
) -> dict[int, Value]:
    """The mask of each slot `within` these, from the masks of the slots in `starts`."""
    axes: list[frozenset[str]] = []
    for operation in plan.operations:
        own = result_axes(operation, [axes[operand] for operand in operation.operands])
        axes.append(
            own.union(plan.steps[operation.step].axes) if operation.name == "input" else own
        )
    parts = {slot: [mask] for slot, mask in starts.items()}
    masks = {}
    for slot in reversed(range(len(plan.operations))):
        if slot in parts and slot in within:
            operation = plan.operations[slot]
            columns.owner = f"needs {plan.steps[operation.step].label}"
            mask = any_of(*parts[slot])
            masks[slot] = columns.shared(anywhere(columns, mask, {*mask.axes} - axes[slot]))
            gates = _Gates(plan, columns, values, axes, operation)
            for operand, part in _RULES[operation.name](gates, masks[slot]):
                parts.setdefault(operand, []).append(part)
    return masks


Passed = Iterator[tuple[int, Value]]


@dataclass(frozen=True)
class _Gates:
    """Each rule takes the mask of the operation, and gives those of its operands."""

    plan: Plan
    columns: Columns
    values: Mapping[int, Value]
    axes: list[frozenset[str]]
    operation: Operation

    def _value(self, slot: int) -> Value:
        return self.columns.shared(self.values[slot])

    def _anywhere(self, mask: Value) -> Value:
        return anywhere(self.columns, mask, self.operation.along)

    def strict(self, mask: Value) -> Passed:
        return ((operand, mask) for operand in self.operation.operands)

    def read(self, mask: Value) -> Passed:
        return ((operand, mask) for operand in self.operation.operands_as(Role.VALUE))

    def running(self, mask: Value) -> Passed:
        return self.strict(self._anywhere(mask))

    def select(self, mask: Value) -> Passed:
        operands = self.operation.operands
        for condition, value in zip(operands[::2], operands[1::2], strict=True):
            yield condition, mask
            yield value, all_of(mask, holds(self._value(condition)))
            mask = self.columns.short(all_of(mask, holds(self._value(condition), False)))

    def choose(self, mask: Value) -> Passed:
        choice, *cells = self.operation.operands
        yield choice, mask
        for code, cell in enumerate(cells):
            numbers = self.plan.operations[cell].numbers
            if not numbers or any(map(isnan, numbers)):
                is_chosen = test("{} = {}", *alike([self._value(choice), literal(code)]))
                yield cell, all_of(mask, holds(is_chosen))

    def fallback(self, mask: Value) -> Passed:
        supplied, otherwise = self.operation.operands
        yield supplied, all_of(mask, test("{} IS NOT NULL", self._value(supplied)))
        yield otherwise, all_of(mask, test("{} IS NULL", self._value(supplied)))

    def stack(self, mask: Value) -> Passed:
        for place, element in enumerate(self.operation.operands, 1):
            yield element, self.columns.at(mask, self.operation.along[0], literal(place))

    def element(self, mask: Value) -> Passed:
        series, place = self.operation.operands
        here, there = self.columns.place(self.operation.along[0]), self.values[place].size.low + 1
        yield series, all_of(mask, test("{} = {}", here, literal(there)))

    def masked(self, mask: Value) -> Passed:
        series, where = self.operation.operands
        yield where, mask
        yield series, all_of(mask, holds(self._value(where)))

    def first(self, mask: Value) -> Passed:
        (axis,), where = self.operation.along, self.operation.operands[1]
        if axis in self.axes[where]:
            place, met = self.columns.place(axis), as_choice(self._value(where), TRUTH)
            last = self.columns.length(axis)
            template = f"min(CASE WHEN {{met}} IS NOT false THEN {{place}} ELSE {last} END)"
            stop = self.columns.over([axis], template, place, place=place, met=met)
            mask = all_of(mask, test("{} <= {}", place, stop))
        return self.masked(mask)

    def previous(self, mask: Value) -> Passed:
        (axis,), (value, start) = self.operation.along, self.operation.operands
        place = self.columns.place(axis)
        following = replace(place, text=f"{place.text} + 1", binding=SUM)
        has_next = test(f"{{}} < {self.columns.length(axis)}", place)
        yield value, all_of(has_next, self.columns.at(mask, axis, following))
        yield start, self.columns.at(mask, axis, literal(1))

    def lookup(self, mask: Value) -> Passed:
        x, xs, ys, where = self.operation.operands
        table = self._anywhere(mask)
        yield from ((x, mask), (where, table))
        yield from ((points, all_of(table, holds(self._value(where)))) for points in (xs, ys))

    def binned(self, mask: Value) -> Passed:
        weight, where, *sides = self.operation.operands
        mask = self._anywhere(mask)
        kept = all_of(mask, holds(self._value(where)))
        yield from ((slot, mask) for slot in (where, *sides[1::2]))
        yield from ((slot, kept) for slot in (weight, *sides[::2]))


_Rule = Callable[[_Gates, Value], Passed]


def _by_roles(op: Op) -> _Rule | None:
    if op.is_strict:
        return _Gates.running if op.shape is Shape.RUNNING else _Gates.strict
    return _Gates.read if {*op.operands} <= {Role.VALUE, Role.UNREAD} else None


_SPECIAL: dict[str, _Rule] = {
    "select": _Gates.select,
    "choose": _Gates.choose,
    "fallback": _Gates.fallback,
    "stack": _Gates.stack,
    "element": _Gates.element,
    **dict.fromkeys(("mean", "minimum", "maximum"), _Gates.masked),
    "first": _Gates.first,
    **dict.fromkeys(("interp", "lookup"), _Gates.lookup),
    "binned": _Gates.binned,
    "previous": _Gates.previous,
}
_RULES = Rules("the warnings of the SQL export", _SPECIAL, _by_roles, elsewhere=REFUSED)
