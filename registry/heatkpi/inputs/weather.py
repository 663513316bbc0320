"""Reads weather files: EPW, PVGIS, TMY3 and the test reference years of the DWD."""

from __future__ import annotations

import io
import math
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from heatkpi.engine.arrays.grid import Floats
from heatkpi.errors import Error, InputError
from heatkpi.extras import optional
from heatkpi.inputs import tmy3
from heatkpi.inputs.delimited import first_lines, text_encoding
from heatkpi.inputs.layout import Sheet
from heatkpi.inputs.options import SeriesOptions
from heatkpi.inputs.sheets import numbered
from heatkpi.inputs.stamps import HOUR, Times
from heatkpi.inputs.sunlight import Sunlight, noon_warning, on_plane, solar_lead

PLANE = "G_plane"

_UNITS = {"T_air": "degC", "G_horizontal": "W/m2", PLANE: "W/m2", "P": "W"}
_TRY_HEADER = re.compile(r"(?>.*?\bMM\s+DD\s+HH\b)(?>.*?\bt\b).*\bB\s+D\b")


@dataclass(frozen=True)
class _Weather:
    """`starts` are in the file's own time."""

    starts: Times
    columns: dict[str, Floats]
    first_line: int
    is_typical_year: bool = True
    light: Sunlight | None = None


@dataclass(frozen=True)
class WeatherSheet:
    """A typical year is pieced together from several, and gets the dates of one."""

    sheet: Sheet
    is_typical_year: bool


def open_weather(path: Path, options: SeriesOptions) -> WeatherSheet | None:
    """None if the file is no weather file."""
    encoding = text_encoding(path)
    read = _reader_of(first_lines(path, encoding))
    if read is None or (read is _tmy3 and _is_mapped_by_hand(options)):
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            weather = read(path.read_text(encoding, errors="replace").lstrip("\ufeff"))
    except Error:
        raise
    except Exception as error:  # pvlib passes on whatever pandas raises.
        is_telling = isinstance(error, ValueError) and "zip()" not in str(error)
        cause = str(error).split("\n")[0] if is_telling else "its lines or columns were changed"
        message = f"{path} begins like a weather file, but cannot be read as one: {cause}"
        raise InputError(message, "Use the file as it was downloaded.") from None
    notes: dict[str, None] = {}
    if weather.light and len(weather.starts) and (warning := noon_warning(weather.light, path)):
        notes[warning] = None
    columns = weather.columns
    if options.tilt is not None or options.azimuth is not None:
        columns = columns | {PLANE: on_plane(weather.light, options, path, notes)}
    time = pl.Series("time", weather.starts).cast(pl.Datetime("us"))
    frame = pl.DataFrame([time, *(pl.Series(name, values) for name, values in columns.items())])

    def chunks() -> Iterator[tuple[pl.DataFrame, float]]:
        yield numbered(frame, weather.first_line, str(path)), 1.0

    units = ["", *(_UNITS[name] for name in columns)]
    return WeatherSheet(
        Sheet(str(path), frame.columns, chunks, units, notes=notes), weather.is_typical_year
    )


def _is_mapped_by_hand(options: SeriesOptions) -> bool:
    """A TMY3 file is a plain table too, and is read as one if the user names its own headers."""
    ours = tuple(name.casefold() for name in ("T_air", "G_horizontal", PLANE))
    mapped = (text.strip().casefold() for text in options.columns.values())
    return bool(options.time) or not all(text.startswith(ours) for text in mapped)


def _reader_of(lines: list[str]) -> Callable[[str], _Weather] | None:
    head = "".join(lines[:60])
    if head.startswith("LOCATION,") and "DATA PERIODS" in head:
        return _epw
    if head.startswith("Latitude (decimal degrees)"):
        return _pvgis_year if "time(UTC)," in head else _pvgis_hours
    if head.lstrip().startswith("{") and '"radiation_db"' in head:
        return _pvgis_json
    if any(map(tmy3.is_header, lines[1:])):
        return _tmy3
    return _dwd if any(map(_TRY_HEADER.match, lines)) and "***" in head else None


def _floats(values: Any, missing_from: float = math.inf) -> Floats:
    array = np.asarray(values, dtype=np.float64)
    return np.where(array >= missing_from, np.nan, array)


def _in_one_year(month: Any, day: Any, hours: Any) -> Times:
    """Dates in the file's order, in a year that has a 29 February only if the file has."""
    month, day = np.asarray(month, dtype=np.int64), np.asarray(day, dtype=np.int64)
    hours = np.asarray(hours, dtype=np.float64)
    is_valid = (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31) & (np.abs(hours) <= 24)
    if not is_valid.all():
        raise ValueError(f"row {np.argmin(is_valid) + 1} of its data has no valid date")
    years = np.concatenate([[0], np.cumsum(np.diff(month) < 0)])
    leap_days = years[(month == 2) & (day == 29)]
    years += 2004 - leap_days[0] if len(leap_days) else 2001
    months = ((years - 1970) * 12 + month - 1).astype("datetime64[M]")
    within = np.rint(((day - 1) * 24 + hours) * HOUR)
    return np.asarray(months.astype("datetime64[us]").astype(np.int64) + within.astype(np.int64))


def _tidied(text: str) -> str:
    """Without the commas that a spreadsheet adds, and empty lines, at which pvlib would stop."""
    text = "\n".join(line.rstrip(", ") for line in text.split("\n"))
    return re.sub(r"(?<!\n)\n+(?=\d{4})", "\n", text)


def _epw(text: str) -> _Weather:
    text = _tidied(text)
    data, site = optional("pvlib.iotools", "weather").read_epw(io.StringIO(text), coerce_year=2004)
    per_hour = int(re.findall(r"DATA PERIODS,\d+, ?(\d+)", text)[0])
    within_hour = np.arange(len(data)) % per_hour / per_hour
    starts = _in_one_year(data["month"], data["day"], data["hour"] - 1 + within_hour)
    # PVGIS writes UTC, whatever time zone its first line names.
    if stated := re.search(r"Irradiance Time Offset \(h\): ?(-?[\d.]+)", text):
        # The offset counts from the end of the hour.
        shift = 1 + float(stated[1])
    elif re.match(r"LOCATION,([^,]*,){3}ECMWF/ERA,", text):
        # An older file states no offset. Its CSV form has each value at the start of the hour.
        shift = 0
    else:
        shift = 0.5 / per_hour - site["TZ"]
    sky = {name: _floats(data[name], 9999) for name in ("ghi", "dni", "dhi")}
    columns = {"T_air": _floats(data["temp_air"], 99.9), "G_horizontal": sky["ghi"]}
    place = (site["latitude"], site["longitude"])
    return _Weather(starts, columns, 9, True, Sunlight(place, starts + round(shift * HOUR), sky))


def _tmy3(text: str) -> _Weather:
    table = tmy3.read(text)
    starts = _in_one_year(*table.starts.T) if len(table.starts) else np.zeros(0, np.int64)
    light = Sunlight(table.site, starts + round((0.5 - table.zone) * HOUR), table.sky)
    columns = {"T_air": table.air, "G_horizontal": table.sky["ghi"]}
    return _Weather(starts, columns, table.first_line, True, light)


def _first_row(text: str) -> int:
    return text[: max(text.find("\ntime"), 0)].count("\n") + 3


def _pvgis_json(text: str) -> _Weather:
    return (_pvgis_year if '"tmy_hourly"' in text else _pvgis_hours)(text, "json")


def _pvgis_hours(text: str, form: str = "csv") -> _Weather:
    read = optional("pvlib.iotools", "weather").read_pvgis_hourly
    text = _tidied(text) if form == "csv" else text
    data, meta = read(io.StringIO(text), pvgis_format=form)
    parts = ["poa_direct", "poa_sky_diffuse", "poa_ground_diffuse"]
    plane = data["poa_global"] if "poa_global" in data else data[parts].sum(axis=1, skipna=False)
    columns = {"T_air": _floats(data["temp_air"]), PLANE: _floats(plane)}
    columns |= {"P": _floats(data["P"])} if "P" in data else {}
    if re.search(r'Slope: 0 deg|"slope": ?\{"value": ?0,', text):
        columns["G_horizontal"] = columns[PLANE]
    times = data.index.tz_localize(None).to_numpy().astype("datetime64[us]").astype(np.int64)
    site = meta["inputs"].get("location", meta["inputs"])
    light = Sunlight((site["latitude"], site["longitude"]), times, {"plane": columns[PLANE]})
    return _Weather(times // HOUR * HOUR, columns, _first_row(text), False, light)


def _pvgis_year(text: str, form: str = "csv") -> _Weather:
    read = optional("pvlib.iotools", "weather").read_pvgis_tmy
    text = _tidied(text) if form == "csv" else text
    data, meta = read(io.BytesIO(text.encode()), pvgis_format=form)
    site = meta["inputs"].get("location", meta["inputs"])
    starts = _in_one_year(data.index.month, data.index.day, data.index.hour)
    sky = {name: _floats(data[name]) for name in ("ghi", "dni", "dhi")}
    columns = {"T_air": _floats(data["temp_air"]), "G_horizontal": sky["ghi"]}
    shift = float(site.get("irradiance time offset", site.get("irradiance_time_offset", 0)))
    place = (site["latitude"], site["longitude"])
    light = Sunlight(place, starts + round(shift * HOUR), sky)
    return _Weather(starts, columns, _first_row(text), True, light)


def _dwd(text: str) -> _Weather:
    lines = text.splitlines()
    at = next(number for number, line in enumerate(lines) if _TRY_HEADER.match(line))
    table = np.loadtxt(lines[at + 1 :], comments="*", ndmin=2)
    data = dict(zip(lines[at].split(), table.T, strict=True))
    starts = _in_one_year(data["MM"], data["DD"], data["HH"] - 1)
    sky = {"ghi": data["B"] + data["D"], "dhi": data["D"]}
    site = _from_lambert(data["RW"][0], data["HW"][0]) if "RW" in data else None
    if place := re.search(r"Lage: *(\d+)\D+(\d+)'N\D+(\d+)\D+(\d+)'O", text):
        site = (int(place[1]) + int(place[2]) / 60, int(place[3]) + int(place[4]) / 60)
    light = site and Sunlight(site, _dwd_sun_times(starts, data.get("IK"), site[1]), sky)
    return _Weather(starts, {"T_air": data["t"], "G_horizontal": sky["ghi"]}, at + 3, True, light)


def _dwd_sun_times(starts: Times, origins: Floats | None, longitude: float) -> Times:
    """When the irradiances hold, in UTC. The stamps end their hour, in Central European Time.

    The files of 2010 have the column IK. Where it is 9, the irradiance was computed for the moment
    of the stamp. Elsewhere it comes from measurements, which are kept by hours of true solar time.
    """
    middles = starts + HOUR // 2
    if origins is None:
        return middles - HOUR
    return np.where(origins == 9, starts, middles - solar_lead(middles, longitude))


def _from_lambert(east: float, north: float) -> tuple[float, float]:
    """Latitude and longitude from EPSG:3034. A sphere is off by 0.1°, which the sun forgives."""

    def stretch(latitude: float) -> float:
        return math.tan(math.radians(45 + latitude / 2))

    cone = math.log(math.cos(math.radians(35)) / math.cos(math.radians(65)))
    cone /= math.log(stretch(65) / stretch(35))
    scale = 6_383_000 * math.cos(math.radians(35)) * stretch(35) ** cone / cone
    x, y = east - 4_000_000, scale / stretch(52) ** cone - (north - 2_800_000)
    latitude = 2 * math.degrees(math.atan((scale / math.hypot(x, y)) ** (1 / cone))) - 90
    return latitude, 10 + math.degrees(math.atan2(x, y)) / cone
