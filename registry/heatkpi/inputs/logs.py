"""Turns a log's rows into series over common intervals of time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np
import polars as pl

from heatkpi.engine.grid import Floats, Mask
from heatkpi.engine.values import ValueReader
from heatkpi.errors import InputError, TextError
from heatkpi.inputs import cells, tracks
from heatkpi.inputs.clock_changes import local_offsets, offsets_at
from heatkpi.inputs.headers import Part, Source
from heatkpi.inputs.layout import CELLS, LINE
from heatkpi.inputs.options import SeriesOptions
from heatkpi.inputs.periods import Clock
from heatkpi.inputs.series_files import SeriesFile
from heatkpi.inputs.stamps import HOUR, Stamps, Times, month_starts, read_stamps
from heatkpi.inputs.tracks import Track
from heatkpi.language.measures import Unit
from heatkpi.language.numbers import read_amount
from heatkpi.language.units import in_unit, read_unit
from heatkpi.wording import figure, listing, quoted

_FALLS_TOLD = 50
_MOST_HOURS = 1000 * 8766


def is_amount_per_row(source: Source) -> bool:
    """Whether it grows with its row's duration, as an energy does and a power does not."""
    dimension = source.quantity.measure.dimension
    is_rate = any(name == "[time]" and power % 2 for name, power in dimension)
    return dimension == read_unit("kWh").dimension or (source.is_meter and not is_rate)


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

    def track(self, source: Source, part: Part) -> Track:
        table, sheet = self.file.table, self.file.sheet
        texts, lines = cells.merged(table, part, sheet.name), table[LINE].to_numpy()
        label = f"column {quoted(part.header)}"
        numbers = cells.read_part(sheet, table, source, part, self.file.marks[part])
        is_own = self.stamps.is_valid & (texts.is_not_null().to_numpy() | (not self.file.is_long))
        is_overlong = (table[CELLS] > len(sheet.headers)).to_numpy()
        for line in lines[is_overlong].tolist():
            self.refused[line] = "the row has more cells than the header."
        numbers.values[is_overlong] = np.nan
        rows, times = self._in_order(np.flatnonzero(is_own), numbers.values, lines, label)
        try:
            read = self._meter if source.is_meter else self._intervals
            track = read(source, part, numbers, rows, times)
        except TextError as error:
            raise InputError(f"{sheet.name}: {source.label}: {error.message}", error.mend) from None
        for row, fault in numbers.faults.items():
            self.refused.setdefault(int(lines[row]), f"{label}: {fault.message}. {fault.mend}")
        return track

    def _in_order(
        self, rows: Times, values: Floats, lines: Times, label: str
    ) -> tuple[Times, Times]:
        """The rows from first to last, each stamp once, with their times in UTC."""
        notes = self.file.sheet.notes
        steps = np.diff(self.stamps.wall[rows])
        rows = rows[::-1] if np.sum(steps < 0) > np.sum(steps > 0) else rows
        wall = self.stamps.wall[rows]
        if self.stamps.offset is None:
            at_end = self.options.stamp == "end"
            offsets, zone = local_offsets(wall, self.options.time_zone, at_end=at_end)
            if zone:
                note = f"the clock changes as in {zone}, so that hour is no gap and no repeat"
                notes[note] = None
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
        self.clocks.append(Clock(times[~is_repeat], offsets[~is_repeat]))
        return rows[~is_repeat], times[~is_repeat]

    def _intervals(
        self, source: Source, part: Part, numbers: cells.Numbers, rows: Times, times: Times
    ) -> Track:
        at_end = self.options.stamp == "end"
        if self.hours is not None:
            if np.any(np.abs(self.hours[rows]) > _MOST_HOURS):
                raise TextError("a row lasts longer than a thousand years", "Check dt.")
            lengths = np.rint(np.nan_to_num(self.hours[rows]) * HOUR).astype(np.int64)
            if np.any(np.diff(times) < (lengths[1:] if at_end else lengths[:-1]) * 0.99):
                raise TextError("its rows last longer than their stamps are apart", "Check dt.")
        elif len(rows) < 2:
            raise TextError("one stamp does not tell how long its row lasts", "Add dt=VALUE.")
        else:
            lengths = tracks.durations(times, self.stamps.wall[rows], at_end, self._max_gap())
        hours = np.full(len(numbers.values), np.nan)
        hours[rows] = np.where(lengths > 0, lengths / HOUR, np.nan)
        values = per_row(source, part, numbers, hours, self.file.sheet.notes)
        values = (values / hours if is_amount_per_row(source) else values)[rows]
        starts, ends = (times - lengths, times) if at_end else (times, times + lengths)
        return Track(starts, ends, values, self.file.table[LINE].to_numpy()[rows])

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

    def _meter(
        self, source: Source, part: Part, numbers: cells.Numbers, rows: Times, times: Times
    ) -> Track:
        notes, wanted = self.file.sheet.notes, source.quantity.measure.stored
        counted = wanted if is_amount_per_row(source) else wanted * read_unit("h")
        reader = ValueReader(replace(source.quantity, measure=counted), notes=notes)
        notes.update(cells.assumed_unit(source, part, numbers, counted))
        readings = numbers.converted(part.unit, reader.converted)[rows]
        is_read: Mask = np.isfinite(readings)
        rows, times, readings = rows[is_read], times[is_read], readings[is_read]
        if len(readings) < 2:
            raise TextError("a meter needs two readings or more", "Check the column.")
        lines = self.file.table[LINE].to_numpy()[rows]
        rises, falls = tracks.meter_rises(readings)
        rates = rises / (np.diff(times) / HOUR)
        notes.update(dict.fromkeys(_meter_notes(part, numbers.values[rows], lines, falls, rates)))
        return Track(times[:-1], times[1:], rates, lines[1:])


def _meter_notes(
    part: Part, readings: Floats, lines: Times, falls: Sequence[tracks.Fall], rates: Floats
) -> Iterator[str]:
    meter = f"the meter {quoted(part.header)}"

    def change(place: int, verb: str) -> str:
        before, after = (figure(reading, 9) for reading in readings[place - 1 : place + 1])
        return f"line {lines[place]}: {meter} {verb} from {before} to {after}"

    if (place := tracks.leap(rates)) is not None:
        yield f"{change(place + 1, 'leaps')}, and that is counted. Empty the cell if it is false"
    for fall in falls[:_FALLS_TOLD]:
        meaning = "a reset, so it counts on from 0"
        if not fall.is_reset:
            meaning = "nothing is counted until it passes its highest reading"
        yield f"{change(fall.place, 'falls')}: {meaning}"
    if rest := falls[_FALLS_TOLD:]:
        resets = sum(fall.is_reset for fall in rest)
        yield f"{meter} falls {len(rest)} more times, {resets} of them resets"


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
