"""Leaves out a last row that holds the sums of the others, though no word such as Total says so."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from heatkpi.engine.arrays.grid import Floats
from heatkpi.errors import InputError
from heatkpi.inputs import cells
from heatkpi.inputs.headers import Part, Source
from heatkpi.inputs.layout import LINE, Sheet
from heatkpi.inputs.shapes import Shape, shape_of
from heatkpi.inputs.stamps import read_stamps
from heatkpi.wording import listing, quoted

_FEWEST_ROWS_ABOVE = 3
_MOST_SUMMARY_ROWS = 3
_LOOKS_LIKE = "looks like a row of totals, but is kept"
_FROM_TO = re.compile(r" (?:[-–]|to|bis) (?=\d+[-/.])")
# A total of unrounded values differs from the sum of the rounded ones, but not by more than this.
_LARGEST_ROUNDING = 0.01


@dataclass(frozen=True)
class _Ends:
    """A column's cells in the first row, in the last but one, and in the last."""

    first: str
    previous: str
    last: str

    @property
    def shape(self) -> Shape:
        return shape_of(self.first if shape_of(self.previous) == "empty" else self.previous)

    @property
    def counts_on(self) -> bool:
        """As the number of a row does."""
        is_whole = all(text.isdecimal() and len(text) < 20 for text in (self.previous, self.last))
        return is_whole and int(self.last) == int(self.previous) + 1

    @property
    def varies(self) -> bool:
        return not self.first == self.previous == self.last


def without_total(
    sheet: Sheet, sources: Sequence[Source], marks: Mapping[Part, str], duration: str | None = None
) -> Sheet:
    """`duration` is the id of a row's duration. It is given for series, and None for cases."""

    def chunks() -> Iterator[tuple[pl.DataFrame, float]]:
        count, ends = 0, None
        for chunk, share in sheet.chunks():
            count += len(chunk)
            rows = [chunk.head(1), chunk.tail(2)] if ends is None else [ends, chunk.tail(2)]
            ends = pl.concat([rows[0].head(1), pl.concat(rows).tail(2)])
            is_end = share >= 1 and count > _FEWEST_ROWS_ABOVE and not chunk.is_empty()
            is_total = is_end and _is_total(sheet, ends, sources, marks, duration)
            yield (chunk[:-1] if is_total else chunk), share

    return replace(sheet, chunks=chunks)


def warn_of_totals(
    sheet: Sheet, table: pl.DataFrame, sources: Sequence[Source], marks: Mapping[Part, str]
) -> None:
    """In a series without times, only its numbers give away a total under an unknown label."""
    count, quiet = len(table), replace(sheet, notes={})
    # A total stands first or last, or above a row or two of means and peaks.
    ends = range(max(count - _MOST_SUMMARY_ROWS, _FEWEST_ROWS_ABOVE), count)
    candidates = [(0, slice(1, None)), *((row, slice(row)) for row in ends)] if ends else []
    found: dict[int, list[str]] = {}
    for source in (each for each in sources if not each.quantity.choices):
        for part in source.parts:
            values = cells.read_part(quiet, table, source, part, marks[part]).values
            digit = _last_digit(values)
            for row, others in candidates:
                if _Sum.beside(float(values[row]), values[others], digit).is_telling:
                    found.setdefault(table[LINE][row], []).append(quoted(part.header))
    for line, headers in found.items():
        if not any(note.startswith(f"line {line} {_LOOKS_LIKE}") for note in sheet.notes):
            sheet.notes[
                f"line {line} {_LOOKS_LIKE}: its number in {listing(headers)} is the sum of "
                "the other rows. If it is a total, delete it, or it is counted twice"
            ] = None


def _is_total(
    sheet: Sheet,
    ends: pl.DataFrame,
    sources: Sequence[Source],
    marks: Mapping[Part, str],
    duration: str | None,
) -> bool:
    columns = [_Ends(*cells.texts_of(column).fill_null("")) for column in ends[:, 2:]]

    def holds_sum(place: int) -> bool:
        numeric = next((each for each in sources if not each.quantity.choices), None)
        part, mark = Part("", (place,), None), max(marks.values(), default="")
        return numeric is not None and _Sum.of(sheet, numeric, part, mark).agrees(is_strict=False)

    sign = _sign_of_total(columns, sources, duration, holds_sum)
    if not sign:
        return False
    sums = {
        part.header: _Sum.of(sheet, source, part, marks[part])
        for source in sources
        if not source.quantity.choices
        for part in source.parts
    }
    sums = {header: each for header, each in sums.items() if not np.isnan(each.last)}
    # Where no column could label the row, the numbers alone must convince.
    is_strict = sign == "has no label"
    spans = sign == "spans their times"
    others = [
        header
        for header, each in sums.items()
        if not (each.agrees(is_strict) or (spans and each.may_agree))
    ]
    is_telling = any(each.terms > 1 and each.agrees(is_strict) for each in sums.values())
    is_suspect = is_telling or spans or any(each.may_agree for each in sums.values())
    line = ends[LINE][-1]
    if others and is_suspect and not is_strict:
        sheet.notes[
            f"line {line} {_LOOKS_LIKE}: its number in "
            f"{listing(map(quoted, others))} is no sum. If it is a footer, delete it"
        ] = None
    if others or not sums or (is_strict and not is_telling):
        return False
    note = f"taken for a footer, and left out: line {line}, which holds the sums of the rows above"
    sheet.notes[f"{note} and {sign}"] = None
    return True


def _sign_of_total(
    columns: Sequence[_Ends],
    sources: Sequence[Source],
    duration: str | None,
    holds_sum: Callable[[int], bool],
) -> str:
    """What marks the last row as a total, apart from its numbers. It is empty if nothing does."""
    used = {place: each for each in sources for part in each.parts for place in part.places}
    if any(each.quantity.choices and columns[place].last for place, each in used.items()):
        return ""
    free = {at: each for at, each in enumerate(columns) if at not in used and each.varies}
    times = [each for each in free.values() if each.shape == "time"]
    lasts_long = any(s.quantity.id == duration and columns[at].last for at, s in used.items())
    if _spans_file(times) or (lasts_long and len(times) == 1 and times[0].last == times[0].first):
        return "spans their times"
    names = [c for c in free.values() if c.shape == "text" and c.first and c.previous]
    numbers = {at: c for at, c in free.items() if c.shape == "number" and c.last}
    if any(shape_of(c.last) != "empty" for c in (*names[:1], *times)) or any(
        c.counts_on for c in numbers.values()
    ):
        return ""
    emptied = [at for at, c in enumerate(columns) if c.first and c.previous and not c.last]
    if names or times or 0 in emptied:
        return "has an empty label"
    # Among cases without names, 1000, 2000, 3000 and 6000 are four cases.
    if not emptied and duration is None:
        return ""
    # Without names or times, a number that is no sum is the row's label.
    return ("has an empty label" if emptied else "has no label") * all(map(holds_sum, numbers))


def _spans_file(times: Sequence[_Ends]) -> bool:
    differing = [each for each in times if each.first != each.previous]
    if any(c.last == c.first for c in differing) and any(c.last == c.previous for c in differing):
        return True
    own = [text for each in times if each.last for text in _FROM_TO.split(each.last)]
    if len(own) < 2 or not differing:
        return False
    texts = pl.Series([differing[0].first, differing[0].previous, *own])
    for order in ("dmy", "mdy"):
        stamps = read_stamps(texts, order, "")
        rows, span = stamps.wall[:2], stamps.wall[2:]
        if stamps.is_valid.all() and span.min() <= rows.min() and span.max() >= rows.max():
            return True
    return False


@dataclass(frozen=True)
class _Sum:
    """A column's last number, and the sum of the `terms` numbers above it that are not 0."""

    last: float
    total: float
    terms: int
    rounding: float
    has_gaps: bool = False

    @staticmethod
    def of(sheet: Sheet, source: Source, part: Part, mark: str) -> _Sum:
        last, total, terms, count, digit = np.nan, 0.0, 0, 0, 1.0
        has_gaps = False
        # Reading a column leaves notes, which are due only if the column is needed.
        quiet = replace(sheet, notes={})
        for chunk, share in sheet.chunks():
            try:
                values = cells.read_part(quiet, chunk, source, part, mark).values
            except InputError:
                return _Sum(np.nan, 0, 0, 0)
            digit = min(digit, _last_digit(values))
            if share >= 1:
                last, values = float(values[-1]), values[:-1]
            has_gaps |= bool(np.isnan(values).any())
            with np.errstate(over="ignore", invalid="ignore"):
                total += float(np.nansum(values))
            terms, count = terms + int(np.sum(np.abs(values) > 0)), count + len(values)
        return _Sum(last, total, terms, digit / 2 * (count + 1), has_gaps)

    @staticmethod
    def beside(own: float, others: Floats, digit: float) -> _Sum:
        with np.errstate(over="ignore", invalid="ignore"):
            total = float(np.nansum(others))
        return _Sum(own, total, int(np.sum(np.abs(others) > 0)), digit / 2 * (len(others) + 1))

    @property
    def is_telling(self) -> bool:
        """Two numbers add up to a third by chance too often, and so do signed ones to 0."""
        return self.terms >= _FEWEST_ROWS_ABOVE and self.last != 0 and self.agrees(is_strict=False)

    @property
    def may_agree(self) -> bool:
        """Whether cells above that are empty or unreadable could make up the difference."""
        return self.has_gaps and abs(self.last) >= abs(self.total) > 0

    def agrees(self, is_strict: bool) -> bool:
        size = abs(self.last)
        rounding = 0 if is_strict else min(self.rounding, _LARGEST_ROUNDING * size)
        return abs(self.last - self.total) <= max(rounding, 1e-9 * size) < np.inf


def _last_digit(values: Floats) -> float:
    """The worth of the last decimal place that these numbers use."""
    small = values[np.abs(values) < 1e15]
    places = (n for n in range(9) if np.allclose(small, small.round(n), rtol=1e-12, atol=0))
    return 10.0 ** -next(places, 9)
