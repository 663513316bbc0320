"""The cells of a workbook before they have a place on a sheet, and references to them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal, NamedTuple

from heatkpi.engine.plan import Step
from heatkpi.export.xlsx.formulas import ATOM, INPUTS_OK, NOISE, Formula, joined
from heatkpi.export.xlsx.names import Names
from heatkpi.model.objects import Axis

Axes = tuple[str, ...]
Value = float | str | bool | None
# A user fills an `entry`, and its `check` says what is there. `used` is the value that passed.
# A `part` is a piece of a step's formula. `before` is a step's value one place earlier.
Role = Literal["entry", "check", "used", "result", "warning", "step", "before", "part"]

# Formulas hold a numbered mark in place of each reference, since it may differ from row to row.
MARK = "\0"
_ADDRESS_WIDTH = 24


@dataclass(eq=False)
class Column:
    """One value: a cell without axes, and else a row for each place, the last axis fastest.

    `stored` are the values to show before a recalculation, if they are not those of `slot`.
    `is_chained` says that its later rows follow from its earlier ones, by way of other columns.
    """

    name: str
    axes: Axes
    role: Role
    step: Step
    formula: Formula | None = None
    choices: tuple[str, ...] = ()
    slot: int | None = None
    stored: Sequence[Value] | None = None
    is_chained: bool = False


@dataclass(frozen=True)
class Reference:
    """To the cell at the reader's own place, but for `at` and one place `back` along an axis.

    With `along`, which are the column's last axes, it is to all the cells along them.
    With `is_beyond` it is to the cells below the column's last.
    """

    column: Column
    at: tuple[tuple[str, int], ...] = ()
    back: str = ""
    along: Axes = ()
    is_beyond: bool = False


@dataclass(frozen=True)
class PerPlace:
    """One of these texts, by the reader's place along the axes."""

    axes: Axes
    texts: tuple[str, ...]


class ListNames(NamedTuple):
    """Of a column of choices, and of their places from 1."""

    choices: str
    places: str


class Book:
    def __init__(self, axes: Iterable[Axis], lengths: Mapping[str, int]) -> None:
        self.axes = {axis.id: axis for axis in axes}
        self.lengths = dict(lengths)
        self.names = Names()
        self.columns: list[Column] = []
        self.marks: list[Reference | PerPlace] = []
        self.choice_lists: dict[tuple[str, ...], ListNames] = {}
        self._mark_texts: dict[Reference | PerPlace, str] = {}
        self._columns_read: dict[str, Column] = {}
        for own in (NOISE, INPUTS_OK):
            self.names.cell(own.text)

    def add_axis(self, axis: Axis, length: int) -> None:
        """It comes before all others, so that sums along those have their rows together."""
        self.axes = {axis.id: axis, **self.axes}
        self.lengths[axis.id] = length

    def ordered(self, axes: Iterable[str]) -> Axes:
        wanted = set(axes)
        return tuple(axis for axis in self.axes if axis in wanted)

    def size(self, axes: Iterable[str]) -> int:
        return math.prod(self.lengths[axis] for axis in axes)

    def places(self, axes: Axes) -> Iterator[dict[str, int]]:
        for indices in product(*(range(self.lengths[axis]) for axis in axes)):
            yield dict(zip(axes, indices, strict=True))

    def row_of(self, axes: Axes, place: Mapping[str, int]) -> int:
        row = 0
        for axis in axes:
            row = row * self.lengths[axis] + place[axis]
        return row

    def add(self, column: Column) -> Formula:
        self.columns.append(column)
        formula = replace(self.refer(Reference(column)), slot=column.slot)
        self._columns_read[formula.text] = column
        return formula

    def column_of(self, formula: Formula) -> Column | None:
        """The column that the formula does nothing but read."""
        return self._columns_read.get(formula.text)

    def refer(self, reference: Reference) -> Formula:
        column = reference.column
        axes = frozenset(column.axes) - {*reference.along, *dict(reference.at)}
        width = len(column.name) if column.name and not reference.along else _ADDRESS_WIDTH
        return Formula(self._mark(reference, width), axes=axes, choices=column.choices)

    def per_place(self, axes: Axes, formulas: Sequence[Formula]) -> Formula:
        texts = tuple(formula.text for formula in formulas)
        mark = self._mark(PerPlace(axes, texts), max(map(len, texts)))
        whole = joined(mark, formulas, min(ATOM, *(formula.rank for formula in formulas)))
        choices = max(formula.choices for formula in formulas)
        return replace(whole, axes=whole.axes | set(axes), choices=choices)

    def _mark(self, meaning: Reference | PerPlace, width: int) -> str:
        """As wide as what it stands for, so that a formula's length can be judged."""
        if meaning not in self._mark_texts:
            self._mark_texts[meaning] = f"{MARK}{len(self.marks):<{max(width - 2, 1)}}{MARK}"
            self.marks.append(meaning)
        return self._mark_texts[meaning]
