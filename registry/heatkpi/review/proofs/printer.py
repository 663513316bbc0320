"""Prints a plan as exact terms: one for each slot and each place along its axes."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from heatkpi.engine.plan import SCAN, Operation, Plan
from heatkpi.engine.planning.loops import Loop, loops_of
from heatkpi.engine.planning.slots import whole_axes
from heatkpi.operations import Rules, Shape
from heatkpi.review.proofs import open_axes, series, values
from heatkpi.review.proofs.terms import Sign, Term, Terms
from heatkpi.review.proofs.values import Value

Place = Mapping[str, int]

# Of these the provers know only that the same operands give the same result.
UNSUPPORTED = ("quantile", "binned", "crossings", "unknown", "loop")
# Along a longer axis, previous() is not written out place by place.
_LONGEST_RECURRENCE = 24


@dataclass(frozen=True)
class Cells:
    axes: tuple[str, ...]
    values: Mapping[tuple[int, ...], Value]

    def at(self, place: Place) -> Value:
        return self.values[tuple(place[axis] for axis in self.axes)]

    def cut(self, axis: str, index: int) -> "Cells":
        """The values at one place of an axis, without that axis."""
        if axis not in self.axes:
            return self
        n = self.axes.index(axis)
        kept = {at[:n] + at[n + 1 :]: x for at, x in self.values.items() if at[n] == index}
        return Cells(self.axes[:n] + self.axes[n + 1 :], kept)

    @property
    def key(self) -> Hashable:
        return self.axes, tuple(self.values.values())


@dataclass(frozen=True)
class Printer:
    """An axis that is not in `lengths` is open: one arbitrary place stands for it.

    Without `opens_series`, every operation along an axis is printed like an unsupported one.
    Without `opens_recurrences`, so is previous(), and the state of a loop is any series.
    """

    terms: Terms
    plan: Plan
    lengths: Mapping[str, int]
    opens_series: bool = True
    opens_recurrences: bool = False

    def open(self, axes: Iterable[str]) -> list[str]:
        return [axis for axis in axes if axis not in self.lengths]

    def places(self, axes: Sequence[str]) -> Iterator[dict[str, int]]:
        sizes = [self.lengths.get(axis, 1) for axis in axes]
        self.terms.spend(math.prod(sizes))
        return (dict(zip(axes, place, strict=True)) for place in product(*map(range, sizes)))

    def cells(self, axes: Iterable[str], value: Callable[[Place], Value]) -> Cells:
        own = tuple(dict.fromkeys(axes))
        return Cells(own, {tuple(place.values()): value(place) for place in self.places(own)})

    def everywhere(self, axes: Sequence[str], test: Callable[[Place], Term]) -> Term:
        found = self.terms.all(*map(test, self.places(axes)))
        for axis in self.open(axes):
            found = open_axes.everywhere(self.terms, axis, found)
        return found

    def slots(self, inputs: Mapping[str, Cells]) -> list[Cells]:
        loops = {loop.slot: loop for loop in loops_of(self.plan) if self.writes_out(loop.axis)}
        waiting = {slot for loop in loops.values() for slot in loop.body}
        waiting |= {state.slot for loop in loops.values() for state in loop.states}
        found: dict[int, Cells] = {}
        for slot, operation in enumerate(self.plan.operations):
            if slot in loops:
                found |= self._written_out(loops[slot], found)
            if operation.name == "input" and (id := self.plan.steps[operation.step].id) in inputs:
                found[slot] = inputs[id]
            elif slot not in waiting:
                operands = [found[each] for each in operation.operands]
                found[slot] = RULES[operation.name](self, operation, operands)
        return [found[slot] for slot in sorted(found)]

    def writes_out(self, axis: str) -> bool:
        """Whether previous() along this axis is printed place by place."""
        return self.opens_recurrences and self.lengths.get(axis, math.inf) <= _LONGEST_RECURRENCE

    def _written_out(self, loop: Loop, outside: Mapping[int, Cells]) -> dict[int, Cells]:
        """The states and the body of a loop, printed for one place after the other."""
        operations, axis, rows = self.plan.operations, loop.axis, list[dict[int, Cells]]()
        read = {slot for each in loop.body for slot in operations[each].operands}
        read = (read | {state.next for state in loop.states}) & outside.keys()
        carried = {state.slot: outside[state.start] for state in loop.states}
        for index in range(self.lengths[axis]):
            rows.append(here := {slot: outside[slot].cut(axis, index) for slot in read} | carried)
            for slot in loop.body:
                operands = [here[each] for each in operations[slot].operands]
                here[slot] = RULES[operations[slot].name](self, operations[slot], operands)
            carried = {state.slot: here[state.next] for state in loop.states}

        def joined(slot: int) -> Cells:
            own = [row[slot] for row in rows]
            return self.cells([axis, *axes_of(own)], lambda at: own[at[axis]].at(at))

        return {slot: joined(slot) for slot in (*carried, *loop.body)}

    def opaque(self, operation: Operation, operands: Sequence[Cells], axes: Iterable[str]) -> Cells:
        """Unknowns that are the same wherever this operation meets the same operands."""
        t, own = self.terms, tuple(dict.fromkeys(axes))
        # The value that a root tries has no operands, so its step tells it from another's.
        step = None if operands else operation.step
        head = operation.name, operation.options, operation.along, step
        # One unknown stands for all this, so that the key of each place stays short.
        identity = t.unknown("flag", (head, *(each.key for each in operands)))

        # A bin holds a sum of weights, or 0 if it is empty.
        weights = operands[0].values.values() if operation.name == "binned" else ()
        sign = min([Sign.NOT_NEGATIVE, *(w.number.sign for w in weights)]) if weights else Sign.ANY

        def value(place: Place) -> Value:
            key, varies = (identity, *place.values()), self.open(own)
            return Value(t.unknown("real", key, varies, sign), t.unknown("flag", key, varies))

        return self.cells(own, value)


Rule = Callable[[Printer, Operation, Sequence[Cells]], Cells]


def axes_of(operands: Iterable[Cells]) -> list[str]:
    return [axis for each in operands for axis in each.axes]


def _value_by_value(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    rule = values.RULES[operation.name]
    return p.cells(axes_of(operands), lambda at: rule(p.terms, *(x.at(at) for x in operands)))


def _absent(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    return p.cells((), lambda at: values.undefined(p.terms))


def _constant(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    numbers = operation.numbers
    if p.open(operation.along):
        return p.cells(
            operation.along, lambda at: open_axes.one_of(p.terms, operation.along[0], numbers)
        )
    return p.cells(operation.along, lambda at: values.constant(p.terms, numbers[sum(at.values())]))


def _stack(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    (axis,) = operation.along
    if p.open([axis]):
        return p.opaque(operation, operands, [*axes_of(operands), axis])
    return p.cells([*axes_of(operands), axis], lambda at: operands[at[axis]].at(at))


def _position(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    t, (axis,) = p.terms, operation.along
    if p.open([axis]):
        return p.cells([axis], lambda at: Value(open_axes.position(t, axis), t.true))
    return p.cells([axis], lambda at: Value(t.number(at[axis] + 1), t.true))


def _length(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    t, (axis,) = p.terms, operation.along
    length = open_axes.length(t, axis) if p.open([axis]) else t.number(p.lengths[axis])
    return p.cells((), lambda at: Value(length, t.true))


def _cumsum(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    (x,), (axis,) = operands, operation.along
    if p.open([axis]) or not p.opens_series:
        return _unsupported(p, operation, operands)

    def so_far(at: Place) -> Value:
        p.terms.spend(at[axis])
        return series.total(p.terms, [x.at({**at, axis: i}) for i in range(at[axis] + 1)])

    return p.cells([*x.axes, axis], so_far)


def _unsupported(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    name, along = operation.name, operation.along
    axes = axes_of(operands[: operation.op.shape is Shape.LOOK_UP])
    axes += [axis for axis in axes_of(operands) if axis not in along]
    axes += (SCAN,) if name == "unknown" else whole_axes(operation)
    return p.opaque(operation, operands, axes)


def _previous(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    (x, start), (axis,) = operands, operation.along
    if not p.writes_out(axis):
        return _unsupported(p, operation, operands)

    def earlier(at: Place) -> Value:
        return x.at({**at, axis: at[axis] - 1}) if at[axis] else start.at(at)

    return p.cells([*axes_of(operands), axis], earlier)


def _root(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    """An unknown that lies between the ends of the interval."""
    t, found = p.terms, _unsupported(p, operation, operands)
    if SCAN not in axes_of(ends := operands[2:]):
        for place in p.places(found.axes):
            (root, exists), (a, b) = found.at(place), (end.at(place).number for end in ends)
            within = t.compare("<=", t.least(a, b), root), t.compare("<=", root, t.greatest(a, b))
            root.facts[:] = [t.implies(exists, *within)]
    return found


def _state(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    """Any series. Its operands do not show its loop's formulas, so it equals no other state."""
    own = replace(operation, options=(p.plan.fingerprint, str(id(operation))))
    return p.opaque(own, operands, [*operation.along, *operation.options])


def _along_axes(p: Printer, operation: Operation, operands: Sequence[Cells]) -> Cells:
    unknowns = _unsupported(p, operation, operands)
    single = operands[: operation.op.shape is Shape.LOOK_UP]

    def value(at: Place) -> Value:
        others = [{**at, **other} for other in p.places(operation.along)]
        rows = [[each.at(other) for other in others] for each in operands[len(single) :]]
        if p.open(operation.along):
            found = _of_any_length(p, operation, rows)
        else:
            rule = series.RULES[operation.name]
            found = rule(p.terms, operation, *(x.at(at) for x in single), *rows)
        return found or unknowns.at(at)

    return p.cells(unknowns.axes, value) if p.opens_series else unknowns


def _of_any_length(p: Printer, operation: Operation, rows: list[list[Value]]) -> Value | None:
    t, name = p.terms, operation.name
    is_whole = all(w == (t.one, t.true) for row in rows[1:] for w in row)
    if name not in ("sum", "mean", "minimum", "maximum") or not is_whole:
        return None
    found = series.RULES[name](t, operation, *rows)
    assert found is not None
    for axis in p.open(operation.along):
        if name in ("minimum", "maximum"):
            found = open_axes.extreme(t, axis, name, found)
        else:
            found = open_axes.total(t, axis, found)
        if name == "mean":
            found = values.divide(t, found, Value(open_axes.length(t, axis), t.true))
    return found


_SPECIAL: dict[str, Rule] = {
    "input": _absent,
    "constant": _constant,
    "stack": _stack,
    "position": _position,
    "length": _length,
    "cumsum": _cumsum,
    "previous": _previous,
    "root": _root,
    "state": _state,
    **dict.fromkeys(series.RULES, _along_axes),
    **dict.fromkeys(UNSUPPORTED, _unsupported),
}
RULES = Rules(
    "the printer of exact series",
    _SPECIAL,
    lambda op: _value_by_value if op.shape is Shape.POINTWISE else None,
)
