"""Evaluates one case, a table of cases or a series file. Readers are imported if needed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from heatkpi.engine.calculation_cache import narrowed, outcomes
from heatkpi.engine.results.outcome import Outcome
from heatkpi.engine.results.result import Result
from heatkpi.evaluation.jobs import Job

if TYPE_CHECKING:
    from heatkpi.inputs.series import SeriesOutcome
    from heatkpi.outputs.tables import Columns


@dataclass(frozen=True)
class Finished:
    """`columns` gives the table that an output file has."""

    outcomes: Sequence[Outcome]
    results: Sequence[Result]
    columns: Callable[[], Columns]
    series: Sequence[SeriesOutcome] = ()


def finished(job: Job) -> Finished:
    if job.series:
        from heatkpi.evaluation.file_tables import series_columns
        from heatkpi.inputs.series import SeriesResult, evaluate_series

        series = evaluate_series(job.series, job.sides, job.inputs, job.options)
        wholes, results = [side.shown for side in series], [SeriesResult(side) for side in series]
        return Finished(wholes, results, lambda: series_columns(series, job), series)
    if job.table:
        from heatkpi.evaluation.file_tables import row_columns
        from heatkpi.inputs.rows import open_rows, rated

        rows = open_rows(job.table, job.sides[0], job.options)
        (whole,) = rated(rows, job.sides, job.inputs, at_once=True)
        found = whole.outcomes
        return Finished(found, [*map(Result, found)], lambda: row_columns(rows, whole, job))
    batch = job.sides[0].read(job.inputs)
    found = outcomes([narrowed(side, batch) for side in job.sides], batch)

    def columns() -> Columns:
        from heatkpi.outputs.result_columns import result_columns

        return result_columns(found, job.compared)

    return Finished(found, [*map(Result, found)], columns)
