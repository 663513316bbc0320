"""Turns a log's rows into series over common intervals of time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
import polars as pl

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.batches.values import ValueReader
from heatkpi.errors import InputError, TextError
from heatkpi.inputs import cells, meters, sums, tracks
from heatkpi.inputs.clock_changes import local_offsets, offsets_at
from heatkpi.inputs.headers import Part, Source
from heatkpi.inputs.layout import CELLS, LINE
from heatkpi.inputs.options import SeriesOptions
from heatkpi.inputs.periods import Clock
from heatkpi.inputs.series_files import SeriesFile
from heatkpi.inputs.stamps import HOUR, Stamps, Times, duration_text, month_starts, read_stamps
from heatkpi.inputs.tracks import Track
from heatkpi.language.measures import Unit
from heatkpi.language.numbers import read_amount
from heatkpi.language.units import in_unit, read_unit
from heatkpi.wording import listing, quoted

_MOST_HOURS = 1000 * 8766
# Registers take turns if no two stamps are closer than this share of a register's own step.
_LEAST_TURN = 0.25


def is_amount_per_row(source: Source) -> bool:
    """Whether it grows with its row's duration, as an energy does and a power does not."""
    dimension = source.quantity.measure.dimension
    is_rate = any(name == "[time]" and power % 2 for name, power in dimension)
    return dimension == read_unit("kWh").dimension or (source.is_meter and not is_rate)


@dataclass(frozen=True)
class _Column:
    """A header's numbers, with the `rows` that have a stamp, in the order of the clock's times."""

    part: Part
    numbers: cells.Numbers
    rows: Times
    clock: Clock


def _holds_amounts(source: Source, column: _Column) -> bool:
    unit = column.part.unit or next(iter(column.numbers.own_units), None)
    return is_amount_per_row(source) or bool(unit and sums.is_energy(unit))


@dataclass
class LogReader:
    """A track holds an amount per row as its rate per hour, so that its intervals can be split.

    `refused` has the reason for each line that cannot be used.
    """

    file: SeriesFile
    options: SeriesOptions
    stamps: Stamps
    hours: Floats | None
    refused: dict[int, str] = field(default_factory=dict)
    clocks: list[Clock] = field(default_factory=list)

    def tracks_of(self, source: Source) -> list[Track]:
        """The tracks whose sum is the quantity."""
        notes = self.file.sheet.notes
        columns = [self._column(source, part) for part in source.parts]
        shared = self._on_shared_rows(source, columns) if self.file.is_long else columns
        columns = shared or columns
        with self._naming(source):
            if source.is_meter:
                own = [self._meter(source, column) for column in columns]
                joined = meters.joined_registers(own, self.file.is_long, notes)
                found = meters.meter_tracks(joined, self.last_stamp, notes)
            else:
                found = [self._intervals(source, column) for column in columns]
        lines = self.file.table[LINE].to_numpy()
        for column in columns:
            for row, fault in column.numbers.faults.items():
                reason = f"column {quoted(column.part.header)}: {fault.message}. {fault.mend}"
                self.refused.setdefault(int(lines[row]), reason)
        if source.is_meter or not shared:
            return found
        if sums.are_filled_by_turns(source, [c.numbers for c in columns], columns[0].rows, notes):
            return [replace(found[0], values=sums.filled_one([track.values for track in found]))]
        return found

    def _on_shared_rows(self, source: Source, columns: Sequence[_Column]) -> list[_Column]:
        """A long file's registers of energy on the rows of them all, if they take turns."""
        are_amounts = all(_holds_amounts(source, column) for column in columns)
        steps = [np.median(np.diff(c.clock.times)) for c in columns if len(c.rows) > 1]
        if source.is_meter or len(columns) < 2 or not are_amounts or not steps:
            return []
        times = np.concatenate([column.clock.times for column in columns])
        order = np.argsort(times)
        # Registers that run side by side share their stamps, or are logged a moment apart.
        if np.diff(times[order]).min() < min(steps) * _LEAST_TURN:
            return []
        rows = np.concatenate([column.rows for column in columns])[order]
        clock = Clock(times[order], np.concatenate([c.clock.offsets for c in columns])[order])
        self.clocks.append(clock)
        return [replace(column, rows=rows, clock=clock) for column in columns]

    @cached_property
    def last_stamp(self) -> int | None:
        """Of a long file, in UTC. An entity's last state holds until then."""
        if not self.file.is_long:
            return None
        is_valid, offset = self.stamps.is_valid, self.stamps.offset
        wall = self.stamps.wall[is_valid]
        if offset is not None:
            return int(np.max(wall - offset[is_valid]))
        last = wall.max(keepdims=True)
        return int((last - local_offsets(last, self._zone, at_end=False)[0])[0])

    @cached_property
    def _zone(self) -> str | None:
        """The stated zone, or one that an entity of a long file shows. It holds for all of them."""
        if self.options.time_zone or not self.file.is_long:
            return self.options.time_zone
        at_end = self.options.stamp == "end"
        for part in (part for source in self.file.sources for part in source.parts):
            if zone := local_offsets(self.stamps.wall[self._rows(part)], None, at_end=at_end)[1]:
                self._tell_zone(zone)
                return zone
        return None

    def _tell_zone(self, zone: str) -> None:
        note = f"the clock changes as in {zone}, so that hour is no gap and no repeat"
        self.file.sheet.notes[note] = None

    @contextmanager
    def _naming(self, source: Source) -> Iterator[None]:
        try:
            yield
        except TextError as error:
            message = f"{self.file.sheet.name}: {source.label}: {error.message}"
            raise InputError(message, error.mend) from None

    def _rows(self, part: Part) -> Times:
        """A column's own rows, in the order in which they were logged."""
        texts = cells.merged(self.file.table, part, self.file.sheet.name)
        is_own = self.stamps.is_valid & (texts.is_not_null().to_numpy() | (not self.file.is_long))
        rows = np.flatnonzero(is_own)
        steps = np.diff(self.stamps.wall[rows])
        return rows[::-1] if np.sum(steps < 0) > np.sum(steps > 0) else rows

    def _column(self, source: Source, part: Part) -> _Column:
        table, sheet = self.file.table, self.file.sheet
        lines, label = table[LINE].to_numpy(), f"column {quoted(part.header)}"
        numbers = cells.read_part(sheet, table, source, part, self.file.marks[part])
        is_overlong = (table[CELLS] > len(sheet.headers)).to_numpy()
        for line in lines[is_overlong].tolist():
            self.refused[line] = "the row has more cells than the header."
        numbers.values[is_overlong] = np.nan
        rows, clock = self._in_order(self._rows(part), numbers.values, lines, label)
        self.clocks.append(clock)
        return _Column(part, numbers, rows, clock)

    def _in_order(
        self, rows: Times, values: Floats, lines: Times, label: str
    ) -> tuple[Times, Clock]:
        """The rows from first to last, each stamp once, with their times in UTC."""
        notes, wall = self.file.sheet.notes, self.stamps.wall[rows]
        if self.stamps.offset is None:
            offsets, zone = local_offsets(wall, self._zone, at_end=self.options.stamp == "end")
            if zone:
                self._tell_zone(zone)
        elif self.options.time_zone:
            moments = wall - self.stamps.offset[rows]
            offsets = offsets_at(moments, self.options.time_zone)
            wall = moments + offsets
        else:
            offsets = self.stamps.offset[rows]
        order = np.argsort(wall - offsets, kind="stable")
        rows, times, offsets = rows[order], (wall - offsets)[order], offsets[order]
        is_repeat = np.concatenate([[False], np.diff(times) == 0])[: len(rows)]
        firsts = rows[np.maximum.accumulate(np.where(is_repeat, 0, np.arange(len(rows))))]
        if is_repeat.sum() > max(len(rows) / 3, 4):
            raise InputError(
                f"{self.file.sheet.name}: {is_repeat.sum()} of {len(rows)} rows repeat a time",
                "If the time of day has a column of its own, write --time DATE+TIME.",
            )
        repeats = []
        for row, first in zip(rows[is_repeat].tolist(), firsts[is_repeat].tolist(), strict=True):
            if np.isnan(values[row]) or values[row] == values[first]:
                repeats.append(int(lines[row]))
            elif np.isnan(values[first]) and int(lines[first]) not in self.refused:
                values[first] = values[row]
            else:
                reason = (
                    f"{label}: lines {lines[first]} and {lines[row]} have one time, but two values."
                )
                self.refused |= dict.fromkeys((int(lines[first]), int(lines[row])), reason)
                values[first] = np.nan
        if repeats:
            notes[f"a repeated time is counted once: line {listing(sorted(repeats), most=5)}"] = (
                None
            )
        return rows[~is_repeat], Clock(times[~is_repeat], offsets[~is_repeat])

    def _intervals(self, source: Source, column: _Column) -> Track:
        part, numbers, rows, times = column.part, column.numbers, column.rows, column.clock.times
        at_end, notes = self.options.stamp == "end", self.file.sheet.notes
        if self.hours is not None:
            if np.any(np.abs(self.hours[rows]) > _MOST_HOURS):
                raise TextError("a row lasts longer than a thousand years", "Check dt.")
            lengths = np.rint(np.nan_to_num(self.hours[rows]) * HOUR).astype(np.int64)
            if np.any(np.diff(times) < (lengths[1:] if at_end else lengths[:-1]) * 0.99):
                raise TextError("its rows last longer than their stamps are apart", "Check dt.")
        else:
            lengths = self._lengths(source, column)
        hours = np.full(len(numbers.values), np.nan)
        hours[rows] = np.where(lengths > 0, lengths / HOUR, np.nan)
        values = per_row(source, part, numbers, hours, notes)
        doubts = sums.doubts(source, part, numbers, rows, self.stamps.wall[rows])
        notes.update(dict.fromkeys(doubts))
        values = (values / hours if is_amount_per_row(source) else values)[rows]
        starts, ends = (times - lengths, times) if at_end else (times, times + lengths)
        return Track(starts, ends, values, self.file.table[LINE].to_numpy()[rows])

    def _lengths(self, source: Source, column: _Column) -> Times:
        """How long each row lasts, as its stamps tell."""
        times, name = column.clock.times, f"the column {quoted(column.part.header)}"
        at_end, max_gap, notes = self.options.stamp == "end", self._max_gap(), self.file.sheet.notes
        rest = 0
        # An amount belongs to its own row, and a stamp at a row's end says nothing of later times.
        is_state = not at_end and not _holds_amounts(source, column)
        if self.last_stamp is not None and len(times) and is_state:
            rest = max(self.last_stamp - int(times[-1]), 0)
        if len(times) >= 2:
            usual = tracks.usual_durations(times, self.stamps.wall[column.rows], at_end)
            lengths, last = tracks.durations(times, usual, at_end, max_gap), int(usual[-1])
            if stretches := listing(self._stretches(usual, column.rows), most=4):
                notes[f"{name} changes its usual step, which is no gap: {stretches}"] = None
        elif rest:
            lengths, last = np.zeros(1, dtype=np.int64), None
        else:
            raise TextError("one stamp does not tell how long its row lasts", "Add dt=VALUE.")
        if rest:
            lengths[-1] = held = tracks.last_state_duration(rest, last, max_gap)
            if np.isfinite(column.numbers.values[column.rows[-1]]) and rest > (last or 0):
                note = f"{name} logs no change after {column.clock.text(int(times[-1]))}, and its "
                note += f"last state holds for {duration_text(held)}"
                notes[note + ". A longer --max-gap lets it hold longer" * (held < rest)] = None
        return lengths

    def _stretches(self, usual: Times, rows: Times) -> Iterable[str]:
        changes, lines = tracks.changes_of_step(usual).tolist(), self.file.table[LINE]
        starts: Sequence[int] = [0, *changes] if changes else []
        return (f"{duration_text(usual[n])} from line {lines[int(rows[n])]}" for n in starts)

    def _max_gap(self) -> float | None:
        if self.options.max_gap is None:
            return None
        try:
            amount = read_amount(str(self.options.max_gap))
            if not amount.unit or amount.number <= 0:
                raise TextError("it must be a time above 0", "Write it like 15min, 2h or 3d.")
            return in_unit(amount, read_unit("h")) * HOUR
        except TextError as error:
            raise InputError(f"--max-gap: {error.message}", error.mend) from None

    def _meter(self, source: Source, column: _Column) -> meters.Meter:
        part, numbers, rows, clock = column.part, column.numbers, column.rows, column.clock
        notes, wanted = self.file.sheet.notes, source.quantity.measure.stored
        counted = wanted if is_amount_per_row(source) else wanted * read_unit("h")
        reader = ValueReader(replace(source.quantity, measure=counted), notes=notes)
        notes.update(cells.assumed_unit(source, part, numbers, counted))
        readings = numbers.converted(part.unit, reader.converted)[rows]
        unit = next(iter(numbers.own_units)) if len(numbers.own_units) == 1 else part.unit
        lines, name = self.file.table[LINE].to_numpy()[rows], quoted(part.header)
        return meters.Meter(name, unit, numbers.values[rows], readings, clock.times, lines, clock)


def per_row(
    source: Source, part: Part, numbers: cells.Numbers, hours: Floats | None, notes: dict[str, None]
) -> Floats:
    """In the quantity's unit. An energy per row and a mean power convert through `hours`."""
    quantity, hour = source.quantity, read_unit("h")
    reader, wanted = ValueReader(quantity, notes=notes), quantity.measure.stored

    def convert(values: Floats, unit: Unit | None) -> Floats:
        for power in (1, -1) if unit and hours is not None else ():
            assert unit is not None
            assert hours is not None
            through_time = unit * hour ** Fraction(power)
            if unit.dimension and wanted.dimension and through_time.dimension == wanted.dimension:
                return reader.converted(values * hours**power, through_time)
        return reader.converted(values, unit)

    notes.update(cells.assumed_unit(source, part, numbers, wanted))
    return numbers.converted(part.unit, convert)


def stamps_of(
    label: str, column: pl.Series, file: SeriesFile, options: SeriesOptions
) -> tuple[Stamps, dict[int, str]]:
    """The stamps, and the lines that have none."""
    name, lines = file.sheet.name, file.table[LINE].to_numpy()
    stamps = read_stamps(column, options.time_format, f"{name}, {label}")
    texts = cells.texts_of(column).fill_null("")
    bad = np.flatnonzero(~stamps.is_valid).tolist()
    if len(bad) > len(column) / 2:
        raise InputError(
            f"{name}:{lines[bad[0]]}: {label}: cannot read the time {quoted(texts[bad[0]])}",
            'Name the column with --time, or its pattern as in --time-format "%d.%m.%Y %H:%M".',
        )
    if (months := month_starts(stamps, at_end=options.stamp == "end")) is not stamps:
        file.sheet.notes["each stamp is a month's last day, and is taken for that month"] = None
    return months, {
        int(lines[row]): f"{label}: cannot read the time {quoted(texts[row])}." for row in bad
    }
