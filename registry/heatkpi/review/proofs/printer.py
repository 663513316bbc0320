"""Prints a plan as exact terms: one for each slot and each place along its axes."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from heatkpi.engine.plan import SCAN, Operation, Plan
from heatkpi.review.proofs import open_axes, series, values
from heatkpi.review.proofs.terms import Term, Terms
from heatkpi.review.proofs.values import Value

Place = Mapping[str, int]

# Of these the provers know only that the same operands give the same result.
UNSUPPORTED = ("quantile", "binned", "root", "crossings", "unknown")
_OWN = ("input", "constant", "stack", "position", "length", "cumsum")
HANDLED = (*_OWN, *values.RULES, *series.RULES)


@dataclass(frozen=True)
class Cells:
    axes: tuple[str, ...]
    values: Mapping[tuple[int, ...], Value]

    def at(self, place: Place) -> Value:
        return self.values[tuple(place[axis] for axis in self.axes)]


@dataclass(frozen=True)
class Printer:
    """An axis that is not in `lengths` is open: one arbitrary place stands for it."""

    terms: Terms
    plan: Plan
    lengths: Mapping[str, int]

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
        found: list[Cells] = []
        for slot, operation in enumerate(self.plan.operations):
            step = self.plan.steps[operation.step]
            operands = [found[each] for each in operation.operands]
            if operation.name == "input" and step.id in inputs:
                found.append(inputs[step.id])
            else:
                found.append(self._printed(slot, operation, operands))
        return found

    def _printed(self, slot: int, operation: Operation, operands: list[Cells]) -> Cells:
        t, name, along = self.terms, operation.name, operation.along
        axes = [axis for each in operands for axis in each.axes]
        if rule := values.RULES.get(name):
            return self.cells(axes, lambda p: rule(t, *(each.at(p) for each in operands)))
        match name:
            case "input":
                return self.cells((), lambda p: values.undefined(t))
            case "constant":
                numbers = operation.numbers
                return self.cells(along, lambda p: values.constant(t, numbers[sum(p.values())]))
            case "stack":
                return self.cells([*axes, *along], lambda p: operands[p[along[0]]].at(p))
            case "position":
                return self.cells(along, lambda p: Value(self._position(along[0], p), t.true))
            case "length":
                return self.cells((), lambda p: Value(self._length(along[0]), t.true))
            case "cumsum" if not self.open(along):
                return self.cells([*axes, *along], lambda p: self._so_far(operands[0], along[0], p))
        return self._reduced(slot, operation, operands)

    def _position(self, axis: str, place: Place) -> Term:
        t = self.terms
        return t.number(place[axis] + 1) if axis in self.lengths else open_axes.position(t, axis)

    def _length(self, axis: str) -> Term:
        t = self.terms
        return t.number(self.lengths[axis]) if axis in self.lengths else open_axes.length(t, axis)

    def _so_far(self, x: Cells, axis: str, place: Place) -> Value:
        self.terms.spend(place[axis])
        return series.total(self.terms, [x.at({**place, axis: i}) for i in range(place[axis] + 1)])

    def _reduced(self, slot: int, operation: Operation, operands: list[Cells]) -> Cells:
        t, name, along = self.terms, operation.name, operation.along
        single = operands[: name in series.LOOK_UPS]
        axes = [axis for each in single for axis in each.axes]
        axes += [axis for each in operands for axis in each.axes if axis not in along]
        axes += {"binned": along[1:], "cumsum": along}.get(name, ())
        axes += [SCAN] * (name == "unknown")
        # An unknown of its own stands for these operands, so that no key needs to hold them all.
        identity = t.unknown("flag", (slot, *(v for x in operands for v in x.values.values())))

        def value(place: Place) -> Value:
            found = None
            if name in series.RULES:
                others = [{**place, **other} for other in self.places(along)]
                rows = [[each.at(other) for other in others] for each in operands[len(single) :]]
                if self.open(along):
                    found = self._of_any_length(operation, rows)
                else:
                    found = series.RULES[name](t, operation, *(x.at(place) for x in single), *rows)
            key, varies = (identity, *place.values()), self.open(axes)
            return found or Value(t.unknown("real", key, varies), t.unknown("flag", key, varies))

        return self.cells(axes, value)

    def _of_any_length(self, operation: Operation, rows: list[list[Value]]) -> Value | None:
        t, name, axes = self.terms, operation.name, self.open(operation.along)
        is_whole = all(w == (t.one, t.true) for row in rows[1:] for w in row)
        if name not in ("sum", "mean", "minimum", "maximum") or not is_whole:
            return None
        found = series.RULES[name](t, operation, *rows)
        assert found is not None
        for axis in axes:
            if name in ("minimum", "maximum"):
                found = open_axes.extreme(t, axis, name, found)
            else:
                found = open_axes.total(t, axis, found)
            if name == "mean":
                found = values.divide(t, found, Value(self._length(axis), t.true))
        return found
