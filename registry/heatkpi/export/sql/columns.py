"""The columns of a query. A series is one flat array, in which the last axis runs fastest."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from heatkpi.export.sql import sizes
from heatkpi.export.sql.spelling import Names, identifier
from heatkpi.export.sql.values import ATOM, PRODUCT, SUM, Summary, Value, made, typed
from heatkpi.model.objects import local_name

# A longer piece gets a column, rather than being written twice.
_LONGEST_REPEATED = 72
_LONGEST_INSIDE = 500
_TWIN = "'"


@dataclass(frozen=True)
class Column:
    """It is computed in the stage after those of the columns that it `uses`.

    With `along`, its text is an aggregate over those axes. A stage runs along them once for all
    such columns, because DuckDB's time to plan grows steeply with the number of subqueries.
    """

    name: str
    text: str
    along: tuple[str, ...]
    uses: frozenset[str]
    stage: int
    remark: str = ""


class Columns:
    """`owner` is the label of the quantity at hand, after which its parts are named."""

    def __init__(self, lengths: Mapping[str, int], names: Names) -> None:
        self.owner = ""
        self.added: dict[str, Column] = {}
        self._lengths, self._names = lengths, names
        self._parts: dict[tuple[Summary, tuple[str, ...]], str] = {}
        self._aliases: dict[str, str] = {}
        self._alias_names = Names()

    def length(self, *axes: str) -> int:
        return math.prod(self._lengths[axis.removesuffix(_TWIN)] for axis in axes)

    def twin(self, axis: str) -> str:
        """An axis of the same length, to run along a table while standing at a place of it."""
        return axis + _TWIN

    def place(self, axis: str) -> Value:
        """The current place along an axis, an integer from 1."""
        return Value(f"{self._alias(axis)}.i", sizes.whole(1, self.length(axis)), axes=(axis,))

    def places(self, axes: Sequence[str]) -> str:
        """What follows FROM, to run along these axes."""
        return ", ".join(
            f"generate_series(1, {self.length(axis)}) AS {self._alias(axis)}(i)" for axis in axes
        )

    def stored(self, name: str, like: Value, axes: tuple[str, ...]) -> Value:
        """The value that a column holds."""
        whole = Value(identifier(name), like.size, like.choices, axes, frozenset([name]))
        return self.of_array(whole) if axes else whole

    def of_array(self, whole: Value) -> Value:
        """From a value whose text is an array."""
        index = self._index(whole.axes, {})
        return replace(whole, text=f"{whole.text}[{index}]", array=whole.text)

    def add(self, name: str, x: Value, axes: tuple[str, ...], remark: str = "") -> Value:
        whole = self._whole(x, axes)
        stage = 1 + max((self.added[use].stage for use in x.uses if use in self.added), default=0)
        self.added[name] = Column(name, whole.text, whole.along, x.uses, stage, remark)
        return self.stored(name, x, axes)

    def part(self, x: Value) -> Value:
        """The value, from a column of its own."""
        if len(x.uses) == 1 and (x.array or x.text) == identifier(*x.uses):
            return x
        key = (self._whole(x, x.axes), x.axes)
        if key not in self._parts:
            self._parts[key] = self._names.new(self.owner, is_numbered=True)
            self.add(self._parts[key], x, x.axes)
        return self.stored(self._parts[key], x, x.axes)

    def shared(self, x: Value) -> Value:
        """The value, in a form that may be written more than once."""
        return self.part(x) if len(x.text) > _LONGEST_REPEATED or _is_query(x) else x

    def short(self, x: Value) -> Value:
        """The value, in a form that may be written once, inside another."""
        return self.part(x) if len(x.text) > _LONGEST_INSIDE or _is_query(x) else x

    def at(self, x: Value, axis: str, place: Value) -> Value:
        """The value at another place along an axis."""
        if axis not in x.axes:
            return x
        x = self.part(x)
        others = replace(x, axes=tuple(each for each in x.axes if each != axis))
        text = f"{x.array}[{self._index(x.axes, {axis: place})}]"
        return made(text, [others, place], x.size, x.choices)

    def sorted(self, x: Value, axis: str, keys: Sequence[Value]) -> Value:
        """The series in the order of the keys. Ties keep their order."""
        both = made("", [x, *keys], x.size, x.choices)
        others = tuple(each for each in both.axes if each != axis)
        order = [*map(self.place, others), *(key for key in keys if axis in key.axes)]
        axes = (*others, axis)
        summary = _listed(x, axes, [*order, self.place(axis)])
        return self.part(replace(both, axes=axes, summary=summary))

    def over(self, along: Sequence[str], template: str, like: Value, **parts: Value) -> Value:
        """An aggregate along axes, in whose template the parts go by their keywords."""
        texts = {name: self._anchored(x, along) for name, x in parts.items()}
        summary = Summary(template.format(**texts), tuple(along))
        text = f"(SELECT {summary.text} FROM {self.places(along)})"
        found = made(text, list(parts.values()), like.size, like.choices)
        axes = tuple(axis for axis in found.axes if axis not in along)
        return replace(found, axes=axes, summary=None if axes else summary)

    def _anchored(self, x: Value, along: Sequence[str]) -> str:
        """An aggregate of outer columns alone would belong to the outer query."""
        if x.literal is not None or not set(x.axes).isdisjoint(along):
            return typed(x).within(SUM)
        return f"CASE WHEN {self.place(along[0]).text} > 0 THEN {x.text} END"

    def nested(self, x: Value, axes: Sequence[str]) -> str:
        """With a level of arrays for each axis, as a user gets it."""
        text = x.text
        for axis in reversed(axes):
            text = self._array(text, [axis])
        return text

    def _whole(self, x: Value, axes: tuple[str, ...]) -> Summary:
        if x.axes == axes and (x.summary or x.array or not axes):
            return x.summary or Summary(x.array or typed(x).text, ())
        # A window function cannot stand inside an aggregate.
        if " OVER (" in x.text:
            return Summary(self._array(x.text, axes), ())
        return _listed(x, axes, [self.place(axis) for axis in axes])

    def _array(self, text: str, axes: Sequence[str]) -> str:
        keys = ", ".join(self.place(axis).text for axis in axes)
        return f"ARRAY(SELECT {text} FROM {self.places(axes)} ORDER BY {keys})"

    def _index(self, axes: Sequence[str], moved: Mapping[str, Value]) -> str:
        *outer, last = (moved.get(axis) or self.place(axis) for axis in axes)
        strides = (
            f"({place.within(PRODUCT)} - 1) * {self.length(*axes[number + 1 :])} + "
            for number, place in enumerate(outer)
        )
        return "".join(strides) + (last.within(ATOM) if outer else last.text)

    def _alias(self, axis: str) -> str:
        if axis not in self._aliases:
            self._aliases[axis] = identifier(self._alias_names.new(local_name(axis)))
        return self._aliases[axis]


def _listed(x: Value, axes: tuple[str, ...], order: Sequence[Value]) -> Summary:
    keys = ", ".join(key.text for key in order)
    return Summary(f"array_agg({typed(x).text} ORDER BY {keys})", axes)


def _is_query(x: Value) -> bool:
    return "(SELECT " in x.text or x.text.startswith("(ARRAY[")
