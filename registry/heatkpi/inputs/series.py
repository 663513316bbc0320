"""Evaluates a series file: as a whole, and for each day, month or year of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from heatkpi.engine.batches.batch import Batch, read_batch
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.calculation_cache import narrowed, outcomes
from heatkpi.engine.plan import Step
from heatkpi.engine.results.columns import columns_of
from heatkpi.engine.results.outcome import CaseList, Outcome, Remarks, Scale, grouped_refusals
from heatkpi.engine.results.result import Result
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.inputs.amounts import (
    Amounts,
    is_a_year,
    per_year_results,
    plain_sums,
    without_per_year,
)
from heatkpi.inputs.options import SeriesOptions
from heatkpi.inputs.originals import following_periods
from heatkpi.inputs.series_files import SeriesFile, open_series, with_defaults_of
from heatkpi.inputs.series_rows import SeriesRows, series_rows
from heatkpi.inputs.shown_steps import with_shown_steps
from heatkpi.language.measures import ONE, Conversion
from heatkpi.language.units import read_unit
from heatkpi.model.objects import Quantity
from heatkpi.wording import full_listing, share_text


@dataclass(frozen=True)
class Group:
    coverage: float
    outcome: Outcome


@dataclass(frozen=True)
class SeriesOutcome:
    """`refused` is by line.

    If the rows last no year, `in_two_years` is the whole with the axis's `period_id` doubled.
    """

    whole: Outcome
    coverage: float
    groups: Mapping[str, Group]
    by: str
    period: tuple[str, str] | None
    axis: str
    amounts: Amounts
    in_two_years: Outcome | None = None
    period_id: str = ""
    following_period_ids: Sequence[str] = ()

    @property
    def shown(self) -> Outcome:
        """The whole as people read it. Programs get `whole`, which has the declared units."""
        return self.amounts.shown(self.whole)

    @property
    def explained(self) -> Outcome:
        """As `shown`, and with the steps of its plan in the same units."""
        if self.in_two_years is None:
            return self.shown
        return with_shown_steps(
            self.shown,
            self.in_two_years,
            self.amounts.hours,
            self.period_id,
            self.following_period_ids,
        )


class SeriesResult(Result):
    """The result for a whole file. `groups` has one for each day, month or year asked for."""

    def __init__(self, series: SeriesOutcome) -> None:
        super().__init__(series.whole)
        self._series = series
        self.coverage = series.coverage
        self.groups = {
            label: SeriesResult(
                replace(
                    series,
                    whole=group.outcome,
                    coverage=group.coverage,
                    groups={},
                    period=None,
                    amounts=Amounts(),
                    in_two_years=None,
                )
            )
            for label, group in series.groups.items()
        }

    def explain(self, case: int = 0) -> str:
        """The steps as a text. A sum over a part of a year has no /a in it."""
        return Result(self._series.explained).explain(case)

    def to_dict(self) -> dict[str, Any]:
        groups = {
            label: {key: group.to_dict()[key] for key in ("results", "coverage")}
            for label, group in self.groups.items()
        }
        period = self._series.period and dict(zip(("from", "to"), self._series.period, strict=True))
        shown = self._series.shown.outputs
        amounts = {s.id: s.unit.stored.text for s, _ in shown if s.id in self._series.amounts.ids}
        own = {"coverage": self.coverage, "period": period, "groups": groups, "amounts": amounts}
        return super().to_dict() | own

    def _columns(self) -> dict[str, Any]:
        if not self.groups:
            return super()._columns()
        return {name: values for name, _, values in group_columns(self._series)}


def series_behind(results: Iterable[Result]) -> list[SeriesOutcome]:
    """Of those results that come from a file of series."""
    return [result._series for result in results if isinstance(result, SeriesResult)]


def group_columns(series: SeriesOutcome) -> list[tuple[str, Step | None, Any]]:
    """A row for each group. Series along the file's own axis have no place in it."""
    groups = series.groups.values()
    rows = [
        columns_of(
            replace(
                g.outcome, outputs=[o for o in g.outcome.outputs if series.axis not in o[0].axes]
            ),
            by_case=True,
        )
        for g in groups
    ]
    results = [
        (cells[0].name, cells[0].step, np.concatenate([c.values for c in cells]))
        for cells in zip(*rows, strict=True)
    ]
    coverage = np.array([group.coverage for group in groups])
    return [(series.by, None, list(series.groups)), *results, ("coverage", None, coverage)]


@dataclass(frozen=True)
class SeriesSource:
    """A file of series, for a task that needs its values and no evaluation of it."""

    path: Path
    options: SeriesOptions

    @property
    def names(self) -> list[str]:
        return [*self.options.columns, *self.options.meters]

    def batch(self, calculation: Calculation, inputs: Mapping[str, Any]) -> Batch:
        """The one case of the file and the inputs. Its notes say what `eval` would of the file."""
        if self.options.by:
            mend = "Pick one period with --from and --to."
            raise InputError("--by gives several cases, and this works on one", mend)
        _, file, rows, beside, batch = _read(self.path, [calculation], inputs, self.options)
        notes = Remarks(batch.notes, _refusals(rows)).texts()
        if rows.coverage < 1:
            notes.append(f"the data cover {share_text(rows.coverage)} of their period")
        hours, period = _hours(file, rows), file.axis.period
        steps = calculation.plan(batch.values, batch.partial).steps
        has_sums = period not in beside.values and any(step.id == period for step in steps)
        if period and hours and has_sums and not is_a_year(hours):
            notes.append(Amounts(hours=hours).sentence.rstrip("."))
        return replace(batch, notes=tuple(notes))


def _read(
    path: Path, sides: Sequence[Calculation], inputs: Mapping[str, Any], options: SeriesOptions
) -> tuple[Sequence[Calculation], SeriesFile, SeriesRows, Batch, Batch]:
    """The sides as far as the file serves them, the file, its rows, the inputs, and the case."""
    file = open_series(path, sides, inputs, options)
    options = with_defaults_of(file, options)
    beside = sides[0].read({**inputs, **file.site})
    if beside.shape:
        raise InputError("an input beside the file has several cases", "Give it one value.")
    for id in beside.values.keys() & set(following_periods(file.axis, sides[0].catalogue)):
        message = f"{id} follows the period of the file's axis, {local_name(file.axis.id)}"
        raise InputError(message, f"Give {file.axis.period} in its place.")
    is_cut = bool(options.start or options.end)

    def read(file: SeriesFile) -> tuple[SeriesRows, Batch]:
        duration = beside.values.get(file.duration.id) if file.duration else None
        rows = series_rows(file, options, duration)
        return rows, _batch(sides[0], beside, file, rows, slice(None), is_part=is_cut)

    rows, batch = read(file)
    sides = [narrowed(side, batch) for side in sides]
    # Of a whole method, the results may turn out not to need a series whose gaps cost rows.
    if idle := set.intersection(*(side.unused(batch) for side in sides)) & rows.values.keys():
        if named := sorted(idle - file.offered):
            file.sheet.notes[f"series not used for these results: {full_listing(named)}"] = None
        kept = [source for source in file.sources if source.quantity.id not in idle]
        rows, batch = read(replace(file, sources=kept)) if kept else (rows, batch)
    batch = replace(batch, notes=(*file.sheet.notes, *rows.notes, *batch.notes))
    return sides, file, rows, beside, batch


def evaluate_series(
    path: Path, sides: Sequence[Calculation], inputs: Mapping[str, Any], options: SeriesOptions
) -> list[SeriesOutcome]:
    sides, file, rows, beside, batch = _read(path, sides, inputs, options)
    is_cut = bool(options.start or options.end)
    wholes = outcomes(sides, batch)
    amounts = _amounts(sides, wholes, beside, file, rows)
    wholes = [_as_amounts(each, file, rows) for each in wholes] if is_cut else wholes
    timeline = rows.timeline
    groups: list[dict[str, Group]] = [{} for _ in sides]
    for period in timeline.groups if timeline else ():
        assert timeline is not None
        own = timeline.rows_in(period)
        is_empty = own.start == own.stop
        part = _batch(sides[0], beside, file, rows, slice(1) if is_empty else own, is_part=True)
        for found, outcome in zip(groups, outcomes(sides, part), strict=True):
            outcome = _as_amounts(_undefined(outcome) if is_empty else outcome, file, rows)
            found[period.label] = Group(timeline.coverage(period), outcome)
    if timeline:
        times = timeline.clock.wall(timeline.starts).astype("datetime64[us]")
        scale = {file.axis.id: Scale("time", "time", ONE, times)}
        wholes = [replace(whole, scales={**whole.scales, **scale}) for whole in wholes]
    ends = None
    if timeline and not file.year_has_no_name:
        ends = (timeline.clock.text(timeline.whole.start), timeline.clock.text(timeline.whole.end))
    return [
        SeriesOutcome(
            _with_remarks(whole, found, options.by or "", rows),
            rows.coverage,
            found,
            options.by or "",
            ends,
            file.axis.id,
            *own,
            file.axis.period or "",
            following_periods(file.axis, sides[0].catalogue),
        )
        for whole, found, own in zip(wholes, groups, amounts, strict=True)
    ]


def _hours(file: SeriesFile, rows: SeriesRows) -> float:
    if not file.duration:
        return 0.0
    to_hours = Conversion.between(file.duration.measure, read_unit("h"))
    return float(np.sum(to_hours.of(rows.values.get(file.duration.id, 0.0))))


def _amounts(
    sides: Sequence[Calculation],
    wholes: Sequence[Outcome],
    beside: Batch,
    file: SeriesFile,
    rows: SeriesRows,
) -> Sequence[tuple[Amounts, Outcome | None]]:
    """A user who supplies the period has said what the rows stand for, and gets yearly figures."""
    none, period = [(Amounts(), None)] * len(sides), file.axis.period
    if not period or period in beside.values or not file.duration:
        return none
    hours = _hours(file, rows)
    ids = [per_year_results(whole, rows.values) for whole in wholes]
    has_sums = any(step.id == period for whole in wholes for step in whole.plan.steps)
    if not hours or is_a_year(hours) or not has_sums:
        return none
    batch = _batch(sides[0], beside, file, rows, slice(None), is_part=True)
    batch = replace(batch, values={**batch.values, period: 2 * batch.values[period]})
    doubled = outcomes(sides, batch)
    return [
        (Amounts(plain_sums(whole, in_two_years, own), hours), in_two_years)
        for whole, in_two_years, own in zip(wholes, doubled, ids, strict=True)
    ]


def _batch(
    calculation: Calculation,
    beside: Batch,
    file: SeriesFile,
    rows: SeriesRows,
    part: slice,
    *,
    is_part: bool,
) -> Batch:
    """For a part of the file, sums are not divided by the years that the whole stands for."""
    own: dict[str, Any] = {id: values[part] for id, values in rows.values.items()}
    catalogue = calculation.catalogue
    if is_part and file.axis.period:
        one_year = Conversion.between(read_unit("a"), catalogue.quantity(file.axis.period).measure)
        own[file.axis.period] = one_year.of(1.0)
    batch = read_batch(
        {catalogue.quantity(id): _as_stored(catalogue.quantity(id), v) for id, v in own.items()}
    )
    return replace(
        beside,
        values={**beside.values, **batch.values},
        series={**beside.series, **batch.series},
        unasked=frozenset(own.keys() - {source.quantity.id for source in file.sources}).union(
            file.site
        ),
    )


def _as_stored(quantity: Quantity, values: Any) -> Any:
    return [quantity.choices[int(code)] for code in values] if quantity.choices else values


def _undefined(outcome: Outcome) -> Outcome:
    outputs = [(step, np.full_like(values, np.nan)) for step, values in outcome.outputs]
    return replace(outcome, outputs=outputs, remarks=Remarks())


def _as_amounts(outcome: Outcome, file: SeriesFile, rows: SeriesRows) -> Outcome:
    """In a part of the file, a per-year sum is the amount in that part, and loses its /a."""
    ids = per_year_results(outcome, rows.values)
    outputs = [(without_per_year(s) if s.id in ids else s, values) for s, values in outcome.outputs]
    # That a month is not a year goes without saying.
    warnings = {
        message: cases
        for message, cases in outcome.remarks.warnings.items()
        if not (file.axis.period and message.startswith(f"{file.axis.period}:"))
    }
    return replace(outcome, outputs=outputs, remarks=replace(outcome.remarks, warnings=warnings))


def _refusals(rows: SeriesRows) -> dict[str, CaseList]:
    lines = sorted(rows.refused)
    by_line = Batch((len(lines),), {}, lines=np.array(lines, dtype=np.int64))
    return grouped_refusals(dict(enumerate(rows.refused[line] for line in lines)), by_line)


def _with_remarks(
    whole: Outcome, groups: Mapping[str, Group], by: str, rows: SeriesRows
) -> Outcome:
    """With the file's bad lines, and the warnings that only some groups have."""
    lines = sorted(rows.refused)
    remarks = whole.remarks + Remarks(refusals=_refusals(rows))
    for label, group in groups.items():
        own = (
            text for text in group.outcome.remarks.warnings if text not in whole.remarks.warnings
        )
        remarks += Remarks(warnings={text: CaseList(by, (label,), 1) for text in own})
    return replace(whole, remarks=remarks, refused={line: rows.refused[line] for line in lines})
