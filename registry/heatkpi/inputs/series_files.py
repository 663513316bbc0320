"""Opens a file whose rows run along an axis, and finds its series and its time column."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import polars as pl

from heatkpi.engine.calculation import Calculation
from heatkpi.errors import InputError
from heatkpi.ids import Id, local_name
from heatkpi.inputs import cells, stamps, weather_offers
from heatkpi.inputs.header_units import split_unit
from heatkpi.inputs.headers import Matcher, Part, Source, places_of
from heatkpi.inputs.layout import Sheet
from heatkpi.inputs.long_files import (
    ENTITY_HEADERS,
    TIME_WORDS,
    Opened,
    holds_numeric_times,
    open_wide,
)
from heatkpi.inputs.options import SeriesOptions
from heatkpi.inputs.originals import DURATION, durations_on
from heatkpi.inputs.rows import needed_sources
from heatkpi.inputs.sheets import signature
from heatkpi.inputs.totals import without_total
from heatkpi.inputs.weather import PLANE, open_weather
from heatkpi.model import graph
from heatkpi.model.objects import Axis, Quantity
from heatkpi.wording import folded, listing, quoted, suggest

_NO_CLOCK = r"^[^:]*$| 00:00:00(\.0+)?$"
_CLOCK_WORDS = ("time", "hour", "zeit", "uhrzeit", "stunde")
_CLOCK = r"^\d\d?:\d\d(:\d\d(\.\d+)?)? ?([aApP][mM])?$"


@dataclass(frozen=True)
class SeriesFile:
    """`table` has all rows. In a long file, a row belongs only to the column that it fills.

    `time` has the label and the cells of the time column, if the axis is one of time.
    `site` has the single values that a weather file supplies, and `offered` the ids of the series
    that it supplies only because their quantities ask for them. `other_durations` are those of
    further instances on the same axis. They get the same values as `duration`.
    """

    sheet: Sheet
    table: pl.DataFrame
    sources: Sequence[Source]
    marks: Mapping[Part, str]
    axis: Axis
    duration: Quantity | None
    is_long: bool
    is_typical_year: bool
    time: tuple[str, pl.Series] | None = None
    has_yearless_stamps: bool = False
    site: Mapping[str, Any] = field(default_factory=dict)
    offered: frozenset[str] = frozenset()
    other_durations: Sequence[Quantity] = ()

    @property
    def year_has_no_name(self) -> bool:
        return self.is_typical_year or self.has_yearless_stamps


def open_series(
    path: Path, sides: Sequence[Calculation], inputs: Mapping[str, Any], options: SeriesOptions
) -> SeriesFile:
    others = (*ENTITY_HEADERS, *([options.time, *options.time.split("+")] if options.time else ()))
    matcher = Matcher(sides[0], options.columns, options.meters, others)
    is_text = signature(path) not in (b"PK\x03\x04", b"PAR1")
    options = weather_offers.with_given_azimuth(options, sides[0], inputs)
    weather = open_weather(path, options) if is_text else None
    if not weather and (options.tilt is not None or options.azimuth is not None):
        mend = "Leave --tilt and --azimuth out."
        raise InputError(f"{path} is no EPW, PVGIS, TMY3 or DWD weather file", mend)
    if weather and (options.time or options.time_format or options.time_zone or options.stamp):
        raise InputError(f"{path} says itself when its rows are", "Leave the time's flags out.")
    opened = (
        Opened(weather_offers.by_name(weather, matcher, sides), weather.sheet.whole())
        if weather
        else open_wide(path, matcher, options)
    )
    sheet, table = opened.sheet, opened.table
    if table.is_empty():
        raise InputError(f"{path} has a header, but no rows", "Give a file with data.")
    if weather and PLANE not in weather.sheet.headers:
        _check_plane(path, matcher, sides, inputs)
    found = matcher.sources(sheet)
    sources = needed_sources(matcher, _on_axes(found, sides[0], sheet), sheet, sides, inputs)
    filled = [source for source in sources if _has_values(source, table)]
    if empty := [source.label for source in sources if source not in filled]:
        if not filled or not sides[0].optional:
            mend = "Fill it in. If it is zero throughout, give ID=0 in place of the column."
            raise InputError(f"{sheet.name}: {empty[0]} is empty", mend)
        sheet.notes[f"empty, and not used: {listing(empty)}"] = None
    if found and not sources and (shielding := _shielding(found, sides[0], inputs)):
        message = (
            f"the series of {sheet.name} are not needed, since you supply {listing(shielding)}"
        )
        raise InputError(message, "Leave that out, so that it is computed from the file.")
    offered = weather_offers.asked_sources(weather, found, sides, inputs) if weather else []
    sources = filled + offered
    axis = _axis_of(sources, sides[0], sheet)
    ids = {source.quantity.id for source in sources}
    durations = durations_on(axis.id, sides[0].catalogue)
    stated = ids.union(sides[0].read(inputs).values) if durations[1:] else ids
    duration = min(durations, key=lambda each: each.id not in stated, default=None)
    duration_id = duration.id if duration else f"{Id(axis.id).parent}.{DURATION}"
    if weather:
        weather_offers.check_sky(weather, sides[0], inputs, ids)
    as_read = replace(sheet, chunks=lambda: iter([(table, 1.0)]))
    marks = cells.decimal_marks(as_read, sources, options.decimal)
    is_as_is = weather or opened.is_long
    file = SeriesFile(
        sheet,
        table if is_as_is else without_total(as_read, sources, marks, duration_id).whole(),
        sources,
        marks,
        axis,
        duration,
        opened.is_long,
        bool(weather and weather.is_typical_year),
        site=weather_offers.site_values(weather, sides, inputs, ids, options) if weather else {},
        offered=frozenset(source.quantity.id for source in offered),
        other_durations=[q for q in durations if q is not duration and q.id not in stated],
    )
    time = _time_cells(file, options) if file.duration else None
    is_yearless = time is not None and stamps.has_no_year(time[1], options.time_format)
    return replace(file, time=time, has_yearless_stamps=is_yearless)


def with_defaults_of(file: SeriesFile, options: SeriesOptions) -> SeriesOptions:
    """Stamps without a year come from a simulation: they end their rows, and no clock changes."""
    if not file.has_yearless_stamps:
        return options
    if options.time_zone not in (None, "UTC"):
        message = f"the stamps of {file.sheet.name} have no year, so no clock change can be placed"
        raise InputError(message, "Leave --time-zone out.")
    stamp = options.stamp or "end"
    first = "day" if (options.time_format or "").lower() == "dmy" else "month"
    file.sheet.notes[
        f"the stamps have no year, as in EnergyPlus: they are read {first} first, in one year, "
        f"and each marks the {stamp} of its row"
    ] = None
    return replace(options, stamp=stamp, time_zone="UTC")


def _has_values(source: Source, table: pl.DataFrame) -> bool:
    columns = (table[str(place)] for part in source.parts for place in part.places)
    return any((cells.texts_of(column) != "").any() for column in columns)


def _shielding(
    sources: Sequence[Source], calculation: Calculation, inputs: Mapping[str, Any]
) -> list[str]:
    """The values given beside the file that stand in for what its series would give."""
    dependencies = graph.dependencies(calculation.catalogue)
    reached = graph.reached(dependencies, (source.quantity.id for source in sources))
    return [id for id in calculation.read(inputs).values if id in reached]


def _check_plane(
    path: Path, matcher: Matcher, sides: Sequence[Calculation], inputs: Mapping[str, Any]
) -> None:
    supplied = {*sides[0].read(inputs).values, *map(sides[0].id_of, matcher.columns)}
    needed = {id for side in sides for id in side.inputs(supplied)}
    takers = (*matcher.named_by(PLANE), *weather_offers.asking_for(PLANE, sides[0]))
    is_needed = any(quantity.id in needed for quantity in takers)
    if is_needed or any(PLANE in text for text in matcher.columns.values()):
        raise InputError(
            f"{path} has no irradiance on a tilted plane, only on the horizontal",
            "Give the plane, as in --tilt 35 --azimuth 180.",
        )


def _on_axes(sources: Sequence[Source], calculation: Calculation, sheet: Sheet) -> list[Source]:
    """A column that merely has the name of a single value is left alone."""
    for source in sources:
        if source.is_mapped and len(source.quantity.axes) != 1:
            catalogue, ids = calculation.catalogue, calculation.inputs(())
            series = [id for id in ids if len(catalogue.quantity(id).axes) == 1]
            raise InputError(
                f"{source.quantity.id} is no series, so the rows of {sheet.name} cannot supply it",
                f"Map {listing(series, 'or')}." if series else "Use --input for one case per row.",
            )
    return [source for source in sources if len(source.quantity.axes) == 1]


def _axis_of(sources: Sequence[Source], calculation: Calculation, sheet: Sheet) -> Axis:
    axes = sorted({source.quantity.axes[0] for source in sources})
    if not axes:
        raise InputError(
            f"{sheet.name} has no series that these results need",
            "Map its columns with --column ID=HEADER. For one case per row, use --input.",
        )
    if len(axes) > 1:
        message = f"the columns of {sheet.name} run along {listing(map(local_name, axes))}"
        mend = "Keep one axis in a file, and give the others with --input."
        if all(source.quantity.original for source in sources):
            first, last = local_name(axes[0]), Id(axes[1]).last
            mend += f" Instances share an axis if `uses` says so: `axes: {{{last}: {first}}}`."
        raise InputError(message, mend)
    return calculation.catalogue.axis(axes[0])


def _time_cells(file: SeriesFile, options: SeriesOptions) -> tuple[str, pl.Series] | None:
    """The time column's header and cells. A date and a time of day in two columns are joined."""
    headers = file.sheet.headers
    places = list(_named_time(options.time, headers) if options.time else _found_time(file))
    if not places:
        return None
    columns = [file.table[str(place)] for place in places]
    label = f"column {' + '.join(quoted(headers[place]) for place in places)}"
    if len(columns) == 1:
        return label, columns[0]
    dates, clock = map(cells.texts_of, columns)
    return label, dates.str.strip_suffix(" 00:00:00") + " " + clock


def _named_time(name: str, headers: Sequence[str]) -> Iterator[int]:
    for word in [name] if places_of(name, headers) else name.split("+", 1):
        if not (places := places_of(word, headers)):
            raise InputError(f"--time: there is no column {quoted(word)}", suggest(word, headers))
        yield places[0]


def _all_match(column: pl.Series, pattern: str) -> bool:
    texts = cells.texts_of(column).replace("", None).drop_nulls()
    return len(texts) > 0 and bool(texts.str.contains(pattern).all())


def _starts_at_0(hours: pl.Series) -> bool:
    """Hours from 1 to 24 may be the ends of their rows, which only the user can say."""
    return _all_match(hours, r"^([01]?\d|2[0-3])(\.\d\d)?$") and not _all_match(hours, r"^0?[1-9]")


def _found_time(file: SeriesFile) -> list[int]:
    headers, table = file.sheet.headers, file.table
    used = {place for source in file.sources for part in source.parts for place in part.places}
    filled = [
        place for place, nulls in enumerate(table[:, 2:].null_count().row(0)) if nulls < len(table)
    ]
    free = [place for place in filled if place not in used]
    named = [place for place in free if TIME_WORDS.search(split_unit(headers[place])[0])]
    dates = [place for place in free if stamps.looks_like_dates(table[str(place)])]
    dates = [place for place in dates if place in named] or dates
    if len(dates) > 1:
        starts = [
            p for p in dates if re.search("start|begin|from|^von|last.?changed", folded(headers[p]))
        ]
        if len(starts) != 1:
            names = listing(quoted(headers[place]) for place in dates)
            raise InputError(f"{file.sheet.name}: {names} all hold times", "Name one with --time.")
        dates = starts
    clocks = [p for p in free if _all_match(table[str(p)].drop_nulls().head(20), _CLOCK)]
    clocks += [
        p for p in free if folded(headers[p]) in _CLOCK_WORDS and _starts_at_0(table[str(p)])
    ]
    if dates:
        has_clock = not _all_match(table[str(dates[0])].drop_nulls().head(200), _NO_CLOCK)
        repeats = table[str(dates[0])].n_unique() < len(table) and not file.is_long
        # Beside dates that each stand once, 08:30 may as well be a running time.
        clocks = [p for p in clocks if repeats or folded(headers[p]) in _CLOCK_WORDS]
        return dates if has_clock else dates + clocks[:1]
    return [p for p in free if holds_numeric_times(headers[p], table[str(p)])][:1]
