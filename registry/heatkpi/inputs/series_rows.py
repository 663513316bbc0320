"""The usable rows of a series file: those in which every needed series is known."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.errors import InputError, TextError
from heatkpi.inputs import cells, logs, periods, sums, totals, tracks
from heatkpi.inputs.headers import Source
from heatkpi.inputs.layout import CELLS, LINE
from heatkpi.inputs.options import SeriesOptions
from heatkpi.inputs.periods import Clock, Period
from heatkpi.inputs.series_files import SeriesFile
from heatkpi.inputs.stamps import DAY, HOUR, Times, duration_text
from heatkpi.language.measures import Conversion
from heatkpi.language.units import read_unit
from heatkpi.model.ranges import is_outside, range_fault
from heatkpi.wording import counted, listing

_GAPS_NAMED = 5


@dataclass(frozen=True)
class Timeline:
    """When each row starts and ends, in UTC. `whole` is the period that is asked about."""

    starts: Times
    ends: Times
    clock: Clock
    whole: Period
    groups: Sequence[Period]

    def rows_in(self, period: Period) -> slice:
        return slice(*np.searchsorted(self.starts, [period.start, period.end]).tolist())

    def coverage(self, period: Period) -> float:
        rows = self.rows_in(period)
        return float(np.sum(self.ends[rows] - self.starts[rows]) / (period.end - period.start))

    def gaps(self) -> list[tuple[int, int]]:
        before, after = (
            [self.whole.start, *self.ends.tolist()],
            [*self.starts.tolist(), self.whole.end],
        )
        return [(start, end) for start, end in zip(before, after, strict=True) if start < end]


@dataclass(frozen=True)
class SeriesRows:
    """Without stamps there is no timeline, and `coverage` is the share of the file's rows."""

    values: Mapping[str, Floats]
    coverage: float
    refused: Mapping[int, str]
    timeline: Timeline | None = None
    notes: Sequence[str] = field(default_factory=tuple)


# What overflows is infinite, and its row is refused.
@np.errstate(over="ignore", invalid="ignore")
def series_rows(file: SeriesFile, options: SeriesOptions, duration: Floats | None) -> SeriesRows:
    """`duration` is that of each row in its declared unit, if it is given beside the file."""
    refused: dict[int, str] = {}
    hours = _stated_hours(file, duration, refused)
    time = file.time
    if time is None:
        _check_no_time_is_needed(file, options)
        return _plain_rows(file, hours)
    stamps, unreadable = logs.stamps_of(*time, file, options)
    refused |= unreadable
    reader = logs.LogReader(file, options, stamps, hours, refused)
    sources = [source for source in file.sources if source.quantity is not file.duration]
    own = [reader.tracks_of(source) for source in sources]
    every = [track for group in own for track in group]
    if not every or not all(len(track.starts) for track in every):
        raise _nothing_usable(file, refused)
    clock = max(reader.clocks, key=lambda each: len(each.times))
    span, last = tracks.common_edges(every), reader.last_stamp
    if last is not None and any(track.ends[-1] == last for track in every):
        # A state that holds until a long file's last stamp leaves no gap after that stamp.
        span = span[span <= last]
    whole, groups = _periods(file, options, span, clock)
    cuts = [edge for period in (whole, *groups) for edge in (period.start, period.end)]
    edges = tracks.common_edges(every, cuts)
    edges = edges[(edges >= whole.start) & (edges <= whole.end)]
    starts, ends = edges[:-1], edges[1:]
    values, is_known = {}, np.ones(len(starts), dtype=np.bool_)
    for source, group in zip(sources, own, strict=True):
        lines, parts = zip(*(track.places(starts) for track in group), strict=True)
        total = np.sum(parts, axis=0)
        total = total * ((ends - starts) / HOUR) if logs.is_amount_per_row(source) else total
        values[source.quantity.id] = total
        is_known &= _is_usable(source, total, lines[0], refused)
    if not is_known.any():
        raise _nothing_usable(file, refused)
    values |= _durations(file, (ends - starts) / HOUR)
    timeline = Timeline(starts[is_known], ends[is_known], clock, whole, groups)
    known = {id: array[is_known] for id, array in values.items()}
    notes = tuple(_gap_notes(timeline, file.year_has_no_name))
    return SeriesRows(known, timeline.coverage(whole), refused, timeline, notes)


def _durations(file: SeriesFile, hours: Floats) -> dict[str, Floats]:
    assert file.duration is not None
    return {
        quantity.id: Conversion.between(read_unit("h"), quantity.measure).of(hours)
        for quantity in (file.duration, *file.other_durations)
    }


def _column(
    file: SeriesFile, source: Source, hours: Floats | None, refused: dict[int, str]
) -> Floats:
    sheet, lines = file.sheet, file.table[LINE]
    rows, parts = np.arange(len(lines)), []
    columns = [cells.read_part(sheet, file.table, source, p, file.marks[p]) for p in source.parts]
    for part, numbers in zip(source.parts, columns, strict=True):
        try:
            parts.append(logs.per_row(source, part, numbers, hours, sheet.notes))
        except TextError as error:
            mend = (
                " An energy per row needs dt=VALUE, or times that --time and --time-format explain."
                if file.duration and hours is None
                else ""
            )
            message = f"{sheet.name}: {source.label}: {error.message}"
            raise InputError(message, error.mend + mend) from None
        for row, fault in numbers.faults.items():
            refused.setdefault(lines[row], f"{source.label}: {fault.message}. {fault.mend}")
        if file.duration:
            sheet.notes.update(dict.fromkeys(sums.doubts(source, part, numbers, rows)))
    if not file.is_long and sums.are_filled_by_turns(source, columns, rows, sheet.notes):
        return sums.filled_one(parts)
    return np.asarray(np.sum(parts, axis=0))


def _stated_hours(
    file: SeriesFile, duration: Floats | None, refused: dict[int, str]
) -> Floats | None:
    if file.duration is None:
        return None
    for source in file.sources:
        if source.quantity is file.duration:
            duration = _column(file, source, None, refused)
            is_usable = _is_usable(source, duration, file.table[LINE].to_numpy(), refused)
            duration = np.where(is_usable, duration, np.nan)
    if duration is None:
        return None
    if duration.size not in (1, len(file.table)):
        raise InputError(f"{file.duration.id} has not one value per row", "Give a single value.")
    to_hours = Conversion.between(file.duration.measure, read_unit("h"))
    return np.broadcast_to(to_hours.of(duration.ravel()), len(file.table))


def _check_no_time_is_needed(file: SeriesFile, options: SeriesOptions) -> None:
    asked = {
        "--by": options.by,
        "--from": options.start,
        "--to": options.end,
        "--meter": options.meters,
    }
    asked |= {"--stamp": options.stamp, "--max-gap": options.max_gap, "--time": options.time}
    if flags := [flag for flag, value in asked.items() if value]:
        if file.duration:
            raise InputError(f"{flags[0]} needs a time column", "Name it with --time HEADER.")
        message = f"{flags[0]} is for logs, and {file.axis.id} is no axis of time"
        raise InputError(message, "Leave it out.")


def _plain_rows(file: SeriesFile, hours: Floats | None) -> SeriesRows:
    refused: dict[int, str] = {}
    lines = file.table[LINE].to_numpy()
    is_known = (file.table[CELLS] <= len(file.sheet.headers)).to_numpy().copy()
    refused |= dict.fromkeys(lines[~is_known].tolist(), "the row has more cells than the header.")
    values = {source.quantity.id: _column(file, source, hours, refused) for source in file.sources}
    for source in file.sources:
        is_known &= _is_usable(source, values[source.quantity.id], lines, refused)
    if not is_known.any():
        raise _nothing_usable(file, refused)
    totals.warn_of_totals(file.sheet, file.table, file.sources, file.marks)
    notes = []
    if lacking := [line for line in lines[~is_known].tolist() if line not in refused]:
        share = f"{is_known.sum()} of {counted(len(lines), 'row')} are used"
        notes.append(f"{share}. These lack a value: line {listing(lacking, most=5)}")
    if hours is not None:
        values |= _durations(file, hours)
    known = {id: array[is_known] for id, array in values.items()}
    return SeriesRows(known, float(is_known.mean()), refused, None, notes)


def _is_usable(source: Source, values: Floats, lines: Times, refused: dict[int, str]) -> Mask:
    quantity = source.quantity
    is_bad = np.isinf(values) | is_outside(values, quantity.allowed)
    for row in np.flatnonzero(is_bad).tolist():
        message, mend = "the number is infinite or too large", "Check it."
        if np.isfinite(values[row]):
            message, mend = range_fault(float(values[row]), quantity.allowed, quantity.measure)
        refused.setdefault(int(lines[row]), f"{source.label}: {message}. {mend}")
    return np.asarray(~is_bad & ~np.isnan(values))


def _nothing_usable(file: SeriesFile, refused: Mapping[int, str]) -> InputError:
    first = f". Line {min(refused)}: {refused[min(refused)]}" if refused else ""
    return InputError(
        f"{file.sheet.name} has no row in the period with every needed series{first}",
        "Check the columns, their units, and --from and --to.",
    )


def _periods(
    file: SeriesFile, options: SeriesOptions, edges: Times, clock: Clock
) -> tuple[Period, list[Period]]:
    start, end = int(edges[0]), int(edges[-1])
    if file.year_has_no_name and (options.start or options.end):
        year = "a typical year" if file.is_typical_year else "a year without a name"
        raise InputError(f"{year} has no dates for --from and --to", "Use --by month.")
    if file.is_typical_year:
        end = max(end, start + 365 * DAY)
    first = periods.limit_of(options.start, "--from", clock)
    last = periods.limit_of(options.end, "--to", clock)
    whole = Period("", start if first is None else first, end if last is None else last)
    if whole.start >= whole.end:
        span = f"{clock.text(start)} to {clock.text(end)}"
        raise InputError("--from and --to leave no time", f"The file runs from {span}.")
    groups = periods.groups_of(options.by, whole.start, whole.end, clock) if options.by else []
    # A group that the user has cut short is measured against what is left of it.
    low, high = (-(1 << 62) if first is None else first), (1 << 62 if last is None else last)
    groups = [Period(g.label, max(g.start, low), min(g.end, high)) for g in groups]
    if file.year_has_no_name:
        groups = [replace(g, label=g.label[5:] or "year") for g in groups]
        # A year that starts within a month ends in it too. That empty end must not hide its start.
        groups = groups[:1] + [
            g for g in groups[1:] if g.label != groups[0].label or g.start < edges[-1]
        ]
    return whole, groups


def _gap_notes(timeline: Timeline, hides_year: bool) -> Iterator[str]:
    def text(time: int) -> str:
        return timeline.clock.text(time)[5 * hides_year :]

    def stretch(start: int, end: int) -> str:
        if ":" in text(start) + text(end):
            return f"{text(start)} to {text(end)}"
        return " to ".join(
            dict.fromkeys([text(start), text(end - DAY + 2 * HOUR)[: len(text(start))]])
        )

    if gaps := timeline.gaps():
        total = duration_text(sum(end - start for start, end in gaps))
        named = [stretch(*gap) for gap in gaps[:_GAPS_NAMED]]
        more = f" and {counted(len(gaps) - len(named), 'more gap')}" * (len(gaps) > len(named))
        yield f"data are missing for {total}, and nothing is filled in: {', '.join(named)}{more}"
