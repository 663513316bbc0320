"""Lays results out for reading. With two outcomes, the second stands beside the first."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from heatkpi.cli import console
from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.plan import Step
from heatkpi.engine.results.columns import header_of
from heatkpi.engine.results.explanation import shown
from heatkpi.engine.results.outcome import Outcome
from heatkpi.ids import local_name
from heatkpi.wording import share_text

if TYPE_CHECKING:
    from heatkpi.inputs.series import SeriesOutcome

# Sources print whole percent, and a performance factor to a few decimals.
_PERCENT_DIGITS, _DIGITS = 3, 5
_MOST_ROWS, _MOST_GROUPS = 100, 1000
_MOST_PASSED, _LONGEST_PASSED = 2, 30


def usual_digits(step: Step) -> int:
    return _PERCENT_DIGITS if step.unit.is_percent else _DIGITS


@dataclass(frozen=True)
class _Column:
    head: str
    step: Step
    values: Floats


@dataclass(frozen=True)
class Layout:
    """`names` are those of the sides."""

    calculation: Calculation
    names: Sequence[str]
    digits: int | None

    def print_outcomes(self, outcomes: Sequence[Outcome]) -> None:
        """The series of a whole method are only named: they would bury its KPIs."""
        singles: list[list[str]] = []
        tables: dict[tuple[tuple[str, ...], tuple[int, ...]], list[_Column]] = {}
        left_out = []
        for id, columns in self._columns(outcomes).items():
            step = next(iter(columns.values())).step
            has_condition = self.calculation.catalogue.quantity(id).applies_when
            is_empty = all(np.isnan(column.values).all() for column in columns.values())
            is_column = any(column.values.ndim for column in columns.values())
            if has_condition and is_empty and is_column and id in self.calculation.optional:
                continue
            if not is_column:
                texts = {side: self._text(column, ()) for side, column in columns.items()}
                absent = "no result" if has_condition else "lacks inputs"
                cells = (texts.get(side, absent) for side in range(len(outcomes)))
                singles.append([id, *cells, step.title])
            elif step.axes and id in self.calculation.optional:
                left_out.append(id)
            else:
                for column in columns.values():
                    tables.setdefault((step.axes, column.values.shape), []).append(column)
        if singles:
            head = [["", *self.names, ""]] if len(outcomes) > 1 else []
            console.print_table([*head, *singles], right=range(1, 1 + len(outcomes)))
        for number, ((axes, shape), group) in enumerate(tables.items()):
            if singles or number:
                print()
            places = list(islice(np.ndindex(shape), _MOST_ROWS))
            self._print_blocks(self._margin(outcomes[0], axes, places), group, places)
        if left_out:
            print()
            console.print_wrapped(f"Series, shown if named as targets: {', '.join(left_out)}")

    def print_groups(self, sides: Sequence[SeriesOutcome]) -> None:
        groups = sides[0].groups
        by_group = [
            self._columns([side.groups[label].outcome for side in sides]) for label in groups
        ]
        columns = [
            _Column(first.head, first.step, np.array([own[id][side].values for own in by_group]))
            for id, beside in by_group[0].items()
            for side, first in beside.items()
            if not first.step.axes
        ]
        places = [(row,) for row in range(min(len(groups), _MOST_GROUPS))]
        coverage = [share_text(group.coverage) for group in groups.values()]
        margin = [
            [sides[0].by, *groups][: len(places) + 1],
            ["coverage", *coverage][: len(places) + 1],
        ]
        self._print_blocks(margin, columns, places)

    def _columns(self, outcomes: Sequence[Outcome]) -> Mapping[str, Mapping[int, _Column]]:
        columns: dict[str, dict[int, _Column]] = {}
        for side, outcome in enumerate(outcomes):
            for step, values in outcome.outputs:
                head = f"{step.id} under {self.names[side]}" if side else step.id
                columns.setdefault(step.id, {})[side] = _Column(head, step, values)
        return columns

    def _text(self, column: _Column, place: tuple[int, ...]) -> str:
        digits = self.digits or usual_digits(column.step)
        return shown(column.step, np.asarray(column.values[place]), digits)

    def _margin(
        self, outcome: Outcome, axes: Sequence[str], places: Sequence[tuple[int, ...]]
    ) -> list[list[str]]:
        """The columns that say which case and which place a row is."""
        batch = outcome.batch
        margin = [
            ["case", *(str(place[dim]) for place in places)] for dim in range(len(batch.shape))
        ]
        if batch.lines is not None:
            margin = [["line", *(str(batch.lines[place[0]]) for place in places)]]
            for header, cells in islice(batch.passed.items(), _MOST_PASSED):
                texts = ("" if (cell := cells[p[0]]) is None else str(cell) for p in places)
                margin.append(
                    [console.shortened(text, _LONGEST_PASSED) for text in (header, *texts)]
                )
        for dim, axis in enumerate((a for a in axes if a in outcome.lengths), len(batch.shape)):
            scale = outcome.scales[axis]
            head = header_of(local_name(scale.name) or scale.name, scale.unit)
            margin.append([head, *scale.texts(place[dim] for place in places)])
        return margin

    def _print_blocks(
        self, margin: list[list[str]], columns: Sequence[_Column], places: Sequence[tuple[int, ...]]
    ) -> None:
        """In as many blocks of columns as the console's width needs."""
        blocks = [list(margin)]
        for column in columns:
            cells = [column.head, *(self._text(column, place) for place in places)]
            width = sum(max(map(len, each)) + 2 for each in (*blocks[-1], cells))
            if len(blocks[-1]) > len(margin) and width > console.width():
                blocks.append(list(margin))
            blocks[-1].append(cells)
        for number, block in enumerate(blocks):
            if number:
                print()
            console.print_table(
                list(zip(*block, strict=True)), right=range(len(margin), len(block))
            )
        if columns and (rest := math.prod(columns[0].values.shape) - len(places)) > 0:
            print(f"and {rest} more rows: --output FILE or --format csv has them all")
