"""Files with one row per entity or register and time. Each name that is used becomes a column."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from heatkpi.errors import InputError
from heatkpi.inputs import cells, shapes, stamps
from heatkpi.inputs.header_units import inner_units, is_unit, split_unit
from heatkpi.inputs.headers import Matcher, places_of
from heatkpi.inputs.layout import CELLS, LINE, SAMPLE_ROWS, NoTableError, Sheet, Sort
from heatkpi.inputs.options import SeriesOptions
from heatkpi.inputs.sheets import open_sheet
from heatkpi.language.measures import ONE, Unit
from heatkpi.wording import listing, quoted

ENTITY_HEADERS = ("entity_id", "state", "last_changed")
TIME_WORDS = re.compile(r"time|date|stamp|zeit|datum|epoch|^ts$|^day$|^tag$", re.IGNORECASE)

_UNIT_WORDS = re.compile(r"units?(.of.measure(ment)?)?|uom|(ma(ß|ss))?einheit", re.IGNORECASE)
# In seconds or milliseconds, from 2001 to 2033.
_UNIX_TIME = r"^(1\d{9}(\d{3})?([.,]\d+)?)?$"
_MOST_NAMES = 5000


@dataclass(frozen=True)
class Opened:
    sheet: Sheet
    table: pl.DataFrame
    is_long: bool = False


def open_wide(path: Path, matcher: Matcher, options: SeriesOptions) -> Opened:
    """Reads a whole file. A long one gets a column for each of its entities or registers."""
    try:
        sheet = open_sheet(path, matcher.recognise, options)
    except NoTableError:
        if found := _open_registers(path, matcher, options):
            return found
        raise
    if set(ENTITY_HEADERS[:2]) <= {header.casefold() for header in sheet.headers}:
        entity, state = (places_of(name, sheet.headers)[0] for name in ENTITY_HEADERS[:2])
        return _widened(sheet, sheet.whole(), matcher, entity, state)
    # A row of data names a register too, and may have been taken for the header.
    is_doubtful = "number" in map(shapes.shape_of, sheet.headers)
    if is_doubtful or not matcher.has_mapped_columns(sheet.headers):
        return _open_registers(path, matcher, options) or Opened(sheet, sheet.whole())
    return Opened(sheet, sheet.whole())


def _open_registers(path: Path, matcher: Matcher, options: SeriesOptions) -> Opened | None:
    """The file, if mapped names are the values of one text column."""
    if not (matcher.columns or matcher.meters):
        return None

    def recognise(header: str) -> Sort:
        """No header is known. To ask for each column by its number finds the table by its shape."""
        return matcher.recognise(header) or ("number" if re.fullmatch(r"#\d+", header) else None)

    sheet = None
    with suppress(InputError):
        opened = open_sheet(path, recognise, options)
        table, sheet = opened.whole(), opened
    if sheet is None or matcher.has_mapped_columns(sheet.headers):
        return None
    columns = [cells.texts_of(column) for column in table[:, 2:]]
    found = [
        place
        for place, texts in enumerate(columns)
        if _shape(texts) != "number"
        and len(names := texts.drop_nulls().unique()) <= _MOST_NAMES
        and any(map(matcher.is_mapped, names))
    ]
    if len(found) != 1:
        return None
    texts, header = columns[found[0]], quoted(sheet.headers[found[0]])
    is_used = texts.is_in([name for name in texts.drop_nulls().unique() if matcher.is_mapped(name)])
    named = (options.time, *options.time.split("+")) if options.time else ()
    times = [place for name in named for place in places_of(name, sheet.headers)]
    numbers = [
        place
        for place, column in enumerate(columns)
        if _shape(column.filter(is_used)) == "number"
        and place not in times
        and not holds_numeric_times(sheet.headers[place], column)
    ]
    numbers = [place for place in numbers if not _is_serial_number(columns[place])] or numbers
    if len(numbers) != 1:
        beside = listing(quoted(sheet.headers[place]) for place in numbers)
        raise InputError(
            f"{path}: the mapped names are values of the column {header}, but "
            + (f"{beside} all hold numbers" if numbers else "no column holds their numbers"),
            "Keep one column of numbers. If another holds the time, name it with --time.",
        )
    sheet.notes[
        f"the file has one row per register: the names in the column {header} act as headers "
        f"for the numbers in {quoted(sheet.headers[numbers[0]])}"
    ] = None
    return _widened(sheet, table, matcher, found[0], numbers[0])


def holds_numeric_times(header: str, column: pl.Series) -> bool:
    """Numbers are times under a header that says so. Without headers, Unix times may come first."""
    if header == "#1":
        sample = cells.texts_of(column.drop_nulls().head(SAMPLE_ROWS))
        return len(sample) > 0 and bool(sample.str.contains(_UNIX_TIME).all())
    is_named = TIME_WORDS.search(split_unit(header)[0])
    return bool(is_named) and stamps.looks_like_numeric_times(column)


def _is_serial_number(texts: pl.Series) -> bool:
    return texts.n_unique() == 1 and bool(re.fullmatch(r"\d{5,}", texts[0]))


def _shape(texts: pl.Series) -> shapes.Shape:
    return shapes.usual_shape(texts.replace("", None).drop_nulls().head(SAMPLE_ROWS).to_list())


def _widened(sheet: Sheet, table: pl.DataFrame, matcher: Matcher, key: int, value: int) -> Opened:
    """The new columns follow the file's own, which keep their numbers for #N."""
    keys, values = (cells.texts_of(table[str(place)]) for place in (key, value))
    nothing = pl.repeat(None, len(table), dtype=pl.String, eager=True)
    own = range(len(sheet.headers))
    columns = [nothing if place in (key, value) else table[str(place)] for place in own]
    headers = ["" if place in (key, value) else sheet.headers[place] for place in own]
    units = [""] * len(own)
    methods = matcher.calculation.catalogue.methods.values()
    known = [ONE, *(replace(ONE, own=method.units) for method in methods if method.units)]
    unit_cells = _unit_cells(sheet, table, key, known)
    shared_unit = _unit_of_column(sheet, value, known)
    for name in keys.drop_nulls().unique(maintain_order=True):
        column, unit = nothing, shared_unit
        if matcher.recognise(name):
            column = values.fill_null("").zip_with(keys == name, nothing)
            named = [] if unit_cells is None else unit_cells.filter(keys == name).unique().to_list()
            if len(named := [text for text in named if text]) == 1:
                unit = named[0]
            elif named:
                is_number = column.str.contains(r"\d$").fill_null(False)
                column = (column + " " + unit_cells).zip_with(is_number, column)
        headers.append(name)
        columns.append(column)
        units.append(unit)
    added = len(headers) - len(own)
    divisors = [*sheet.divisors, *[sheet.divisors[value]] * added] if sheet.divisors else ()
    numbered = (column.alias(str(place)) for place, column in enumerate(columns))
    wide = pl.DataFrame([table[LINE], table[CELLS] + added, *numbered])
    return Opened(replace(sheet, headers=headers, units=units, divisors=divisors), wide, True)


def _is_any_unit(text: str, known: Sequence[Unit]) -> bool:
    """`known` has a unit for each method that declares units of its own."""
    return any(is_unit(text, unit) for unit in known)


def _unit_cells(
    sheet: Sheet, table: pl.DataFrame, key: int, known: Sequence[Unit]
) -> pl.Series | None:
    """The column that gives each row's unit, if there is one."""
    for place, header in enumerate(sheet.headers):
        is_unnamed = header == f"#{place + 1}" and place != key
        if is_unnamed or _UNIT_WORDS.fullmatch(header):
            texts = cells.texts_of(table[str(place)]).fill_null("")
            if not is_unnamed or (_shape(texts) == "text" and _is_any_unit(texts[0], known)):
                return texts
    return None


def _unit_of_column(sheet: Sheet, place: int, known: Sequence[Unit]) -> str:
    header = sheet.headers[place]
    in_row = sheet.units[place] if sheet.units else ""
    inner = (unit.text for each in known for unit in inner_units(header, like=each))
    texts = (split_unit(header)[1], in_row, *inner)
    return next((text for text in texts if text and _is_any_unit(text, known)), "")
