"""Each operation of a plan as an expression."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from heatkpi.engine.codegen import tree
from heatkpi.engine.codegen.tree import Call, Extent, Index, Lazy, Loop, Node, Number, Variable
from heatkpi.engine.plan import Operation, Plan
from heatkpi.operations import Role, Rules, Shape

Indices = Mapping[str, Index]

_OPERATORS = {"add": "+", "subtract": "-", "multiply": "*"}
# The names steer clear of what Python, JavaScript and C have already.
_NAMES = {
    "divide": "divide",
    "power": "power",
    "min": "least",
    "max": "greatest",
    "abs": "absolute",
    "floor": "round_down",
    "ceiling": "round_up",
    "round": "round_to",
    "less": "less",
    "less_equal": "at_most",
    "greater": "greater",
    "greater_equal": "at_least",
    "equal": "equal",
    "not_equal": "unequal",
    "and": "both",
    "or": "either",
    "not": "negation",
    "given": "is_defined",
    "defined": "is_defined",
    "sum": "total",
    "cumsum": "running_total",
    **{name: name for name in ("mean", "minimum", "maximum", "first", "quantile")},
    **{name: name for name in ("interp", "lookup", "classify", "root", "crossings")},
}
# The name of the runtime's function for each operation that is printed as one call.
_FUNCTIONS = Rules(
    "the printer of Python, JavaScript and C",
    _NAMES,
    lambda op: op.elementary.helper if op.elementary else None,
    elsewhere=[
        *_OPERATORS,
        *("input", "unknown", "constant", "copy", "negative", "fallback", "net", "select"),
        *("choose", "stack", "position", "length", "element", "binned"),
        *("previous", "state", "loop"),
    ],
)
_COUNTERS = "ijkmn"


@dataclass(frozen=True)
class Expressions:
    """`variables` has the slots that are read by name."""

    plan: Plan
    variables: Mapping[int, Variable]
    lengths: Mapping[str, int]
    extents: Mapping[str, Extent]
    residual: Callable[[Operation], tree.Residual]

    def of(self, slot: int, at: Indices) -> Node:
        if variable := self.variables.get(slot):
            return tree.Read(variable, tuple(at[axis] for axis in variable.axes))
        return self.spelt_out(self.plan.operations[slot], at)

    def loops(
        self, axes: Sequence[str], at: Indices, *, needs_length: bool = False
    ) -> tuple[tuple[Loop, ...], Indices]:
        """Loops over these axes, and the indices inside them."""
        inside, loops = dict(at), []
        for axis in axes:
            names = (*_COUNTERS, *(f"i{number}" for number in range(len(inside) + 1)))
            # A counter of an outer loop over the same axis stays in use outside.
            counter = next(name for name in names if name not in (*at.values(), *inside.values()))
            inside[axis] = counter
            if extent := self.extents.get(axis):
                size = extent.known_size if needs_length else extent.size
                loops.append(Loop(counter, size, needs_length))
            else:
                loops.append(Loop(counter, self.lengths[axis]))
        return tuple(loops), inside

    def spelt_out(self, operation: Operation, at: Indices) -> Node:
        match operation.name:
            case "constant" if not operation.along:
                return Number(operation.numbers[0])
            case "constant" | "stack" | "position" | "length":
                return self._at_place(operation, at)
            case "element":
                series, place = operation.operands
                index = int(self.plan.operations[place].numbers[0])
                return self.of(series, {**at, operation.along[0]: index})
            case "previous":
                return self.shifted(operation, operation.operands[0], operation.operands[1], at)
            case "binned":
                return self._binned(operation)
        if operation.op.shape is Shape.POINTWISE:
            return _value_by_value(operation, [self.of(slot, at) for slot in operation.operands])
        function = _FUNCTIONS[operation.name]
        if operation.op.shape is Shape.ROOT:
            ends = (self.of(slot, at) for slot in operation.operands[2:])
            options = operation.options if operation.name == "root" else operation.options[1:]
            return Call(function, (self.residual(operation), *ends, *map(tree.Word, options)))
        return Call(function, (*self._series(operation, at), *map(tree.Word, operation.options)))

    def shifted(self, operation: Operation, value: int, start: int, at: Indices) -> Node:
        """The `value` at the place before, for a previous() or for a state of a loop."""
        (axis,) = operation.along
        counter, first = at[axis], self.of(start, at)
        assert isinstance(counter, str)
        if extent := self.extents.get(axis):
            first = Call("at_start", (tree.Count(extent.known_size, True), first))
        earlier = self.of(value, {**at, axis: tree.Before(counter)})
        assert isinstance(earlier, tree.Read)
        return tree.Previous(counter, earlier, first)

    def _at_place(self, operation: Operation, at: Indices) -> Node:
        (axis,) = operation.along
        extent = self.extents.get(axis)
        size = tree.Count(extent.known_size, True) if extent else tree.Count(self.lengths[axis])
        if operation.name == "length":
            return Call("known_length", (size,)) if extent else size
        place = tree.Count(at[axis])
        if operation.name == "position":
            return Call("position", (place, size))
        elements = [self.of(slot, at) for slot in operation.operands]
        elements += map(Number, operation.numbers)
        if extent is None:
            return _chosen(place, elements)
        fits = tree.Read(Variable(extent.fits[len(elements)], (), operation.step, True))
        return Call("when", (fits, Lazy(_chosen(place, elements))))

    def _series(self, operation: Operation, at: Indices) -> Iterator[Node]:
        """The arguments of a function that works along axes."""
        op, masks = operation.op, operation.operands_as(Role.MASK)
        loops, inside = self.loops(operation.along, at, needs_length=op.needs_length)
        where = self.of(masks[0], inside) if masks else Number(1.0)
        for role, slot in zip(op.operands, operation.operands, strict=True):
            if role is Role.VALUE:
                yield self.of(slot, at)
            elif role is Role.MASK:
                yield _where(loops, where)
            else:
                yield tree.Vector(loops, _only(where, self.of(slot, inside)))

    def _binned(self, operation: Operation) -> Node:
        (rows, *bins), (weight, mask, *sides) = operation.along, operation.operands
        loops, at = self.loops([rows], {}, needs_length=True)
        where = self.of(mask, at)
        arguments = [tree.Vector(loops, _only(where, self.of(weight, at))), _where(loops, where)]
        for axis, values, centres in zip(bins, sides[::2], sides[1::2], strict=True):
            own_loops, own = self.loops([axis], {}, needs_length=True)
            arguments.append(tree.Vector(loops, _only(where, self.of(values, at))))
            arguments.append(tree.Vector(own_loops, self.of(centres, own)))
        function = "binned" if len(bins) == 1 else "binned_twice"
        return Call(function, (*arguments, *map(tree.Word, operation.options)))


def _where(loops: tuple[Loop, ...], where: Node) -> Node:
    return tree.Everywhere() if where == Number(1.0) else tree.Vector(loops, where)


def _only(where: Node, value: Node) -> Node:
    is_plain = where == Number(1.0) or isinstance(value, Number)
    return value if is_plain else Call("when", (where, Lazy(value)))


def _value_by_value(operation: Operation, operands: list[Node]) -> Node:
    match operation.name, operands:
        case "copy", [x]:
            return x
        case "negative", [x]:
            return tree.Negative(x)
        case name, [a, b] if name in _OPERATORS:
            return tree.Infix(_OPERATORS[name], a, b)
        case "divide", [a, Number(divisor) as b] if divisor and math.isfinite(divisor):
            return tree.Infix("/", a, b)
        case "fallback", [supplied, otherwise]:
            return Call("fallback", (supplied, Lazy(otherwise)))
        case "net", [total, *terms]:
            return Call("net", (total, tree.Many(tuple(terms))))
        case "choose", [choice, *cells]:
            return _chosen(choice, cells)
        case "select", [condition, value]:
            return Call("when", (condition, Lazy(value)))
        case "select", [condition, value, Number(1.0), otherwise]:
            return Call("if_else", (condition, Lazy(value), Lazy(otherwise)))
        case "select", _:
            return Call("piecewise", (tree.Many(tuple(map(Lazy, operands))),))
    return Call(_FUNCTIONS[operation.name], tuple(operands))


def _chosen(choice: Node, cells: Sequence[Node]) -> Node:
    if all(isinstance(cell, Number) for cell in cells):
        return Call("pick", (choice, tree.Many(tuple(cells))))
    return Call("choose", (choice, tree.Many(tuple(map(Lazy, cells)))))
