"""Builds the result tables for a table of cases or a series file."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from heatkpi.engine.plan import Plan
from heatkpi.engine.results.columns import header_of
from heatkpi.engine.results.outcome import Remarks
from heatkpi.evaluation.jobs import Job
from heatkpi.inputs.rows import Rated, Rows, open_rows, rated
from heatkpi.inputs.series import SeriesOutcome, group_columns
from heatkpi.outputs.decimal_marks import with_mark
from heatkpi.outputs.result_columns import REFUSED, refusal_column, result_columns
from heatkpi.outputs.tables import Columns

Progress = Callable[[float], None]


def row_columns(rows: Rows, part: Rated, job: Job) -> Columns:
    """The file's own columns, the results, and why a row was refused.

    A file that was rated before has some of our columns already. The new ones replace them.
    """
    ours = [*result_columns(part.outcomes, job.compared), refusal_column(part.outcomes)]
    own = rows.originals(part.chunk, with_numbers=job.is_for_workbook)
    if job.decimal_mark:
        own = _with_one_mark(own, rows, job.decimal_mark)
    headers = {header for header, _ in ours}
    return [*(column for column in own if column[0] not in headers), *ours]


def _with_one_mark(columns: Columns, rows: Rows, mark: str) -> list[tuple[str, Any]]:
    """A column that was read as numbers has its own mark. The others have that of the file."""
    read = {
        place: rows.marks[part]
        for source in rows.sources
        if not source.quantity.choices
        for part in source.parts
        for place in part.places
    }
    shown = set(read.values()) - {""}
    usual = min(shown) if len(shown) == 1 else "." if rows.sheet.commas_separate else ""
    return [
        (header, with_mark(cells, read.get(place) or usual, mark, with_units=place in read))
        for place, (header, cells) in enumerate(columns)
    ]


@dataclass
class Stream:
    """A table of cases on its way from file to file. The rest is known once `parts` has run."""

    job: Job
    cases: int = 0
    has_decimal_commas: bool = False
    remarks: list[Remarks] = field(default_factory=list)
    plans: list[Plan] = field(default_factory=list)

    def parts(self, progress: Progress) -> Iterator[Columns]:
        job = self.job
        assert job.table is not None
        rows = open_rows(job.table, job.sides[0], job.options)
        self.has_decimal_commas = "," in rows.marks.values()
        if REFUSED in rows.sheet.headers:
            rows.sheet.notes[
                f"the file has a column {REFUSED} already: the new one replaces it"
            ] = None
        for part in rated(rows, job.sides, job.inputs):
            before = self.remarks or [Remarks()] * len(part.outcomes)
            self.remarks = [
                own + each.remarks for own, each in zip(before, part.outcomes, strict=True)
            ]
            # Empty cells bring more formulas into play, and the citation must cover them.
            plans = [each.plan for each in part.outcomes]
            pairs = zip(self.plans or plans, plans, strict=True)
            self.plans = [max(pair, key=lambda plan: len(plan.steps)) for pair in pairs]
            self.cases += len(part.chunk)
            yield row_columns(rows, part, job)
            progress(part.share)


def series_columns(sides: Sequence[SeriesOutcome], job: Job) -> Columns:
    """A row for each group, or for each row of the log if a series along it is asked for."""
    first, compared = sides[0], job.compared
    if first.groups:
        (label, _, labels), *_, (_, _, coverage) = group_columns(first)
        results = [
            (header_of(f"{name} under {compared}" if number else name, step.unit), values)
            for number, side in enumerate(sides)
            for name, step, values in group_columns(side)
            if step
        ]
        return [(label, labels), *results, ("coverage", coverage)]
    # A program finds its column by the header, which must not change with the length of a log.
    wholes = [side.shown if job.is_for_excel else side.whole for side in sides]
    columns = result_columns(wholes, compared)
    return [*columns, ("coverage", np.full(len(columns[0][1]), first.coverage))]
