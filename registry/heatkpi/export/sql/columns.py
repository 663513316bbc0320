"""The columns of a query. A series is one flat array, in which the last axis runs fastest."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from heatkpi.export.sql import sizes
from heatkpi.export.sql.spelling import ROW, Names, identifier
from heatkpi.export.sql.summaries import Summary
from heatkpi.export.sql.values import ATOM, PRODUCT, Value, made, typed
from heatkpi.ids import local_name

# A longer piece gets a column, rather than being written twice.
_LONGEST_REPEATED = 72
_LONGEST_INSIDE = 500
_TWIN = "'"


@dataclass(frozen=True)
class Column:
    """It is computed in the stage after those of the columns that it `uses`."""

    name: str
    content: str | Summary
    uses: frozenset[str]
    stage: int
    remark: str = ""


class Columns:
    """`owner` is the label of the quantity at hand, after which its parts are named."""

    def __init__(self, lengths: Mapping[str, int], names: Names) -> None:
        self.owner = ""
        self.added: dict[str, Column] = {}
        self._lengths, self._names = lengths, names
        self._parts: dict[tuple[str | Summary, tuple[str, ...]], str] = {}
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

    def stored(self, name: str, like: Value, axes: tuple[str, ...]) -> Value:
        """The value that a column holds."""
        whole = Value(identifier(name), like.size, like.choices, axes, frozenset([name]))
        return self.of_array(whole) if axes else whole

    def of_array(self, whole: Value) -> Value:
        """From a value whose text is an array."""
        index = self._index(whole.axes, {})
        return replace(whole, text=f"{whole.text}[{index}]", array=whole.text)

    def add(self, name: str, x: Value, axes: tuple[str, ...], remark: str = "") -> Value:
        own = self.added.get(_column_of(x)) if x.axes == axes else None
        if own and isinstance(own.content, Summary) and not own.remark:
            # In place of its last part, which saves a stage.
            self.added[name] = replace(own, name=name, remark=remark)
        else:
            self._add(name, self._whole(x, axes), x.uses, remark)
        return self.stored(name, x, axes)

    def part(self, x: Value) -> Value:
        """The value, from a column of its own."""
        return x if _column_of(x) else self._part(self._whole(x, x.axes), x)

    def _part(self, content: str | Summary, like: Value) -> Value:
        key = (content, like.axes)
        if key not in self._parts:
            self._parts[key] = self._names.new(self.owner, is_numbered=True)
            self._add(self._parts[key], content, like.uses)
        return self.stored(self._parts[key], like, like.axes)

    def _add(
        self, name: str, content: str | Summary, uses: frozenset[str], remark: str = ""
    ) -> None:
        stage = 1 + max((self.added[use].stage for use in uses if use in self.added), default=0)
        self.added[name] = Column(name, content, uses, stage, remark)

    def shared(self, x: Value) -> Value:
        """The value, in a form that may be written more than once."""
        return self.part(x) if len(x.text) > _LONGEST_REPEATED or _is_list(x) else x

    def short(self, x: Value) -> Value:
        """The value, in a form that may be written once, inside another."""
        return self.part(x) if len(x.text) > _LONGEST_INSIDE or _is_list(x) else x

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
        return self._part(
            self._listed(x, axes, [*order, self.place(axis)]), replace(both, axes=axes)
        )

    def over(self, along: Sequence[str], template: str, like: Value, **parts: Value) -> Value:
        """An aggregate along axes, in whose template the parts go by their keywords."""
        found = made("", list(parts.values()), like.size, like.choices)
        axes = tuple(axis for axis in found.axes if axis not in along)
        return self._part(self.summary(along, template, axes, **parts), replace(found, axes=axes))

    def so_far(self, axis: str, template: str, like: Value, x: Value) -> Value:
        """In the template, {x} is the value, {place} its place, and {window} ends at that place."""
        found = made("", [x, self.place(axis)], like.size)
        others = {f"other_{n}": self.place(a) for n, a in enumerate(found.axes) if a != axis}
        keys = ", ".join([identifier(ROW), *(f"{{{name}}}" for name in others)])
        window = f"OVER (PARTITION BY {keys} ORDER BY {{place}})"
        # Each place is a group of one row.
        template = template.format(x="min({x})", place="{place}", window=window)
        summary = self.summary((), template, found.axes, x=x, place=self.place(axis), **others)
        return self._part(summary, found)

    def summary(
        self, along: Sequence[str], template: str, per: Sequence[str] = (), **parts: Value
    ) -> Summary:
        return Summary(
            template,
            tuple((key, typed(x).text) for key, x in parts.items()),
            tuple(map(self._places, sorted({*per, *along}))),
            tuple(self.place(axis).text for axis in per),
        )

    def nested(self, x: Value, axes: Sequence[str]) -> str:
        """With a level of arrays for each axis, as a user gets it."""
        text = x.text
        for axis in reversed(axes):
            text = (
                f"ARRAY(SELECT {text} FROM {self._places(axis)} ORDER BY {self.place(axis).text})"
            )
        return text

    def _places(self, axis: str) -> str:
        return f"generate_series(1, {self.length(axis)}) AS {self._alias(axis)}(i)"

    def _whole(self, x: Value, axes: tuple[str, ...]) -> str | Summary:
        if x.axes == axes and (x.array or not axes):
            return x.array or typed(x).text
        return self._listed(x, axes, [self.place(axis) for axis in axes])

    def _listed(self, x: Value, axes: tuple[str, ...], order: Sequence[Value]) -> Summary:
        keys = {f"key_{number}": key for number, key in enumerate(order)}
        template = f"array_agg({{x}} ORDER BY {', '.join(f'{{{name}}}' for name in keys)})"
        return self.summary(axes, template, (), x=x, **keys)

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


def _column_of(x: Value) -> str:
    """The name of the column, if the value does nothing but read it."""
    return next((name for name in x.uses if (x.array or x.text) == identifier(name)), "")


def _is_list(x: Value) -> bool:
    return x.text.startswith("(ARRAY[")
