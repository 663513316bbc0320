"""The table that another calculator hands in: its columns, as inputs or as answers."""

from __future__ import annotations

import json
import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from heatkpi.engine.batches.batch import Batch
from heatkpi.engine.batches.named_inputs import input_names
from heatkpi.engine.calculation import Calculation
from heatkpi.errors import InputError
from heatkpi.inputs import cells
from heatkpi.inputs.headers import Matcher, Source
from heatkpi.inputs.layout import LINE, Sheet, frame_of
from heatkpi.inputs.options import TableOptions
from heatkpi.inputs.rows import Rows, open_rows
from heatkpi.review.conformance.comparison import Answer, Comparison, compare
from heatkpi.wording import listing, quoted

# A column with this header does what --given does, so that a file of test cases can say it itself.
GIVEN_HEADER = "given columns"
# `eval` adds the column "refused" to the tables that it writes.
_OWN_HEADERS = ("", GIVEN_HEADER, "refused")


@dataclass(frozen=True)
class Submission:
    """`filled` and `empty` have the columns by id. `shared` are the values that all rows have."""

    rows: Rows
    table: pl.DataFrame
    filled: Mapping[str, Answer]
    empty: list[str]
    shared: Mapping[str, Any]

    @property
    def name(self) -> str:
        return self.rows.sheet.name

    @property
    def lines(self) -> list[int]:
        return self.table[LINE].to_list()

    @property
    def notes(self) -> list[str]:
        return list(self.rows.sheet.notes)

    @property
    def other_headers(self) -> str:
        """The headers that name no quantity, as one text."""
        known = {at for source in self.rows.sources for part in source.parts for at in part.places}
        headers = enumerate(self.rows.sheet.headers)
        others = (text for at, text in headers if at not in known and text not in _OWN_HEADERS)
        return listing(map(quoted, others))

    @property
    def given(self) -> list[str]:
        """The names that the file itself declares to be inputs."""
        places = (at for at, text in enumerate(self.rows.sheet.headers) if text == GIVEN_HEADER)
        texts = (text for at in places for text in cells.texts_of(self.table[str(at)]) if text)
        return list(dict.fromkeys(name for text in dict.fromkeys(texts) for name in text.split()))

    def batch(self, calculation: Calculation, inputs: Collection[str]) -> Batch:
        """A bad cell in a column that the calculation has no use for spoils nothing."""
        partial = frozenset(id for id in inputs if np.isnan(self.filled[id].values).any())
        plan = calculation.plan([*inputs, *self.shared], partial)
        sources = [each for each in self.rows.sources if each.quantity.id in inputs]
        used = [each for each in sources if each.quantity.id not in plan.unused]
        # Such a column may still be all that tells the length of an axis.
        open_axes = set(plan.axes).difference(*(each.quantity.axes for each in used))
        used += [each for each in sources if open_axes.intersection(each.quantity.axes)]
        return self.rows.batch(self.table, used, self.shared)

    def compared(self, calculation: Calculation, inputs: Collection[str]) -> Comparison:
        """The columns of the calculation's targets, beside what it computes from the inputs."""
        answers = {id: self.filled[id] for id in calculation.request.targets}
        return compare(calculation, self.batch(calculation, inputs), answers)

    def of_rows(self, rows: list[int]) -> Submission:
        filled = {id: column.of_rows(rows) for id, column in self.filled.items()}
        return replace(self, table=self.table[rows], filled=filled)

    def without(self, ids: Collection[str]) -> Submission:
        return replace(self, filled={id: v for id, v in self.filled.items() if id not in ids})


def read_submission(
    file: Any, calculation: Calculation, shared: Mapping[str, Any], options: TableOptions
) -> Submission:
    """`file` is a path, a frame, or a mapping from headers to columns."""
    if isinstance(file, str | os.PathLike):
        rows = open_rows(Path(file), calculation, options)
    else:
        rows = _rows_of(file, Matcher(calculation, options.columns))
    table, by_id = rows.sheet.whole(), {calculation.id_of(name): v for name, v in shared.items()}
    if table.is_empty():
        raise InputError(f"{rows.sheet.name} has a header, but no rows", "Fill in a case below it.")
    beside = calculation.read(shared)
    if beside.shape:
        raise InputError("an input beside the file has several cases", "Give it one value.")
    by_id = {id: value for id, value in by_id.items() if id in beside.values}
    columns = {}
    for source in rows.sources:
        if (id := source.quantity.id) in by_id:
            rows.sheet.notes[f"{id}: the value given beside the file replaces its column"] = None
        else:
            columns[id] = _answer(rows, source, table)
    filled = {id: column for id, column in columns.items() if column.is_filled.any()}
    return Submission(rows, table, filled, [id for id in columns if id not in filled], by_id)


def series_text(series: list[Any]) -> str:
    """A series as it stands in one cell.

    >>> series_text([1.0, 2.5, None])
    '[1, 2.5, null]'
    """
    items = (
        series_text(item) if isinstance(item, list) else json.dumps(item).removesuffix(".0")
        for item in series
    )
    return f"[{', '.join(items)}]".replace("NaN", "null")


def _cell_text(value: Any) -> str:
    value = value.to_list() if isinstance(value, pl.Series) else value
    if isinstance(value, list | tuple | np.ndarray):
        return series_text(np.asarray(value, dtype=object).tolist())
    return "" if value is None or str(value) == "<NA>" else str(value)


def _rows_of(table: Any, matcher: Matcher) -> Rows:
    """A table in memory, as the file that it would be. Its lines count the rows from 1."""
    try:
        columns = {str(name): list(map(_cell_text, table[name])) for name in input_names(table)}
        lines = list(enumerate(zip(*columns.values(), strict=True), 1))
    except (TypeError, ValueError, InputError):
        raise InputError(
            "the cases must be a path, a frame, or a mapping of columns of one length",
            'Write {"name": [value, ...], ...}, and give what all rows share as `inputs`.',
        ) from None
    frame, headers = frame_of(lines, len(columns)), tuple(columns)
    sheet = Sheet("the table", headers, lambda: iter([(frame, 1.0)]), commas_separate=True)
    sources = matcher.sources(sheet)
    return Rows(sheet, matcher, sources, {part: "." for each in sources for part in each.parts})


def _answer(rows: Rows, source: Source, table: pl.DataFrame) -> Answer:
    """Unlike an input, an answer is not held to its range: a wrong one must be seen."""
    column, part = rows.column(source, table), source.parts[0]
    texts = cells.texts_of(cells.merged(table, part, rows.sheet.name))
    unreadable = {row: texts[row] or "" for row, *_ in column.faults}
    answer = Answer(source.quantity, column.values, unreadable)
    scale = abs(
        part.factor / cells.divisor_of(rows.sheet, part.header, part.divisor, rows.marks[part])
    )
    if part.unit and part.unit.dimension == source.quantity.measure.dimension:
        scale *= part.unit.scale / source.quantity.measure.stored.scale
    return replace(answer, scale=float(scale))
