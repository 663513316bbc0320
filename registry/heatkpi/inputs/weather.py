"""Reads weather files: EPW, PVGIS, TMY3 and the test reference years of the DWD."""

from __future__ import annotations

import io
import math
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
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
from heatkpi.inputs.sunlight import (
    Sunlight,
    azimuth_of,
    day_and_hour,
    noon_warning,
    on_plane,
    solar_lead,
)

PLANE, BEAM_ON_PLANE = "G_plane", "G_beam_plane"
BEAM, DIFFUSE = "G_beam_normal", "G_diffuse_horizontal"
ZONE, TILT, AZIMUTH = "utc_offset", "plane_tilt", "plane_azimuth"
# These columns supply a quantity only through its `headers` or through --column.
ON_REQUEST = ("day_of_year", "hour_of_day", BEAM, DIFFUSE, BEAM_ON_PLANE)
UNITS = {
    **dict.fromkeys(("G_horizontal", PLANE, BEAM, DIFFUSE, BEAM_ON_PLANE), "W/m2"),
    **dict.fromkeys(("latitude", "longitude", TILT, AZIMUTH), "deg"),
    "T_air": "degC",
    "P": "W",
    "day_of_year": "-",
    "hour_of_day": "h",
    ZONE: "h",
}

_SKY_COLUMNS = {"dni": BEAM, "dhi": DIFFUSE, "plane_beam": BEAM_ON_PLANE}
_CENTRAL_EUROPEAN_TIME = 1
_TRY_HEADER = re.compile(r"(?>.*?\bMM\s+DD\s+HH\b)(?>.*?\bt\b).*\bB\s+D\b")


@dataclass(frozen=True)
class _Weather:
    """`starts` are in the file's own time. `plane` has the tilt and azimuth of its own plane."""

    starts: Times
    columns: dict[str, Floats]
    first_line: int
    is_typical_year: bool = True
    light: Sunlight | None = None
    plane: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class WeatherSheet:
    """A typical year is pieced together from several, and gets the dates of one.

    `site` has the single values that the file offers, in their `UNITS`.
    """

    sheet: Sheet
    is_typical_year: bool
    site: Mapping[str, float] = field(default_factory=dict)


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
    columns, light, site = weather.columns, weather.light, dict(weather.plane)
    if options.tilt is not None or options.azimuth is not None:
        columns = columns | {PLANE: on_plane(light, options, path, notes)}
        assert light is not None
        site = {TILT: options.tilt or 0, AZIMUTH: azimuth_of(light, options)}
    if light:
        columns = columns | _sun_columns(light)
        site |= {"latitude": light.site[0], "longitude": light.site[1], ZONE: light.zone}
    time = pl.Series("time", weather.starts).cast(pl.Datetime("us"))
    frame = pl.DataFrame([time, *(pl.Series(name, values) for name, values in columns.items())])

    def chunks() -> Iterator[tuple[pl.DataFrame, float]]:
        yield numbered(frame, weather.first_line, str(path)), 1.0

    units = ["", *(UNITS[name] for name in columns)]
    sheet = Sheet(str(path), frame.columns, chunks, units, notes=notes)
    return WeatherSheet(sheet, weather.is_typical_year, site)


def _sun_columns(light: Sunlight) -> dict[str, Floats]:
    """When the irradiances hold, and those parts of the light of which the file has any value."""
    day, hour = day_and_hour(light)
    known = {key: values for key, values in light.sky.items() if not np.isnan(values).all()}
    parts = {name: known[key] for key, name in _SKY_COLUMNS.items() if key in known}
    return {"day_of_year": day, "hour_of_day": hour, **parts}


def _is_mapped_by_hand(options: SeriesOptions) -> bool:
    """A TMY3 file is a plain table too, and is read as one if the user names its own headers."""
    ours = tuple(name.casefold() for name in ("T_air", "G_horizontal", PLANE, *ON_REQUEST))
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
    zone = 0
    if stated := re.search(r"Irradiance Time Offset \(h\): ?(-?[\d.]+)", text):
        # The offset counts from the end of the hour.
        shift = 1 + float(stated[1])
    elif re.match(r"LOCATION,([^,]*,){3}ECMWF/ERA,", text):
        # An older file states no offset. Its CSV form has each value at the start of the hour.
        shift = 0
    else:
        zone = site["TZ"]
        shift = 0.5 / per_hour - zone
    sky = {name: _floats(data[name], 9999) for name in ("ghi", "dni", "dhi")}
    columns = {"T_air": _floats(data["temp_air"], 99.9), "G_horizontal": sky["ghi"]}
    place = (site["latitude"], site["longitude"])
    light = Sunlight(place, starts + round(shift * HOUR), sky, zone)
    return _Weather(starts, columns, 9, True, light)


def _tmy3(text: str) -> _Weather:
    table = tmy3.read(text)
    starts = _in_one_year(*table.starts.T) if len(table.starts) else np.zeros(0, np.int64)
    light = Sunlight(table.site, starts + round((0.5 - table.zone) * HOUR), table.sky, table.zone)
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
    sky, angles = {"plane": columns[PLANE]}, _pvgis_plane(text)
    if "poa_direct" in data:
        sky["plane_beam"] = _floats(data["poa_direct"])
    if angles.get(TILT) == 0:
        columns["G_horizontal"] = columns[PLANE]
        if "plane_beam" in sky:
            sky["dhi"] = columns[PLANE] - sky["plane_beam"]
    times = data.index.tz_localize(None).to_numpy().astype("datetime64[us]").astype(np.int64)
    site = meta["inputs"].get("location", meta["inputs"])
    light = Sunlight((site["latitude"], site["longitude"]), times, sky)
    return _Weather(times // HOUR * HOUR, columns, _first_row(text), False, light, angles)


def _pvgis_plane(text: str) -> dict[str, float]:
    """PVGIS counts the azimuth from the south. A plane that follows the sun lacks an angle."""
    found = {}
    for name, word, start in ((TILT, "slope", 0), (AZIMUTH, "azimuth", 180)):
        pattern = rf'(?i){word}(?:: *|":\s*\{{\s*"value":\s*)(-?\d+(?:\.\d+)?)'
        if match := re.search(pattern, text):
            found[name] = start + float(match[1])
    return found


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
    light = site and Sunlight(
        site, _dwd_sun_times(starts, data.get("IK"), site[1]), sky, _CENTRAL_EUROPEAN_TIME
    )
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
    """Latitude and longitude from EPSG:3034, with the four decimals of the DWD's file names."""
    radius, eccentricity = 6_378_137, 0.0818191910428  # GRS 80

    def flattening(latitude: float) -> float:
        sine = eccentricity * math.sin(latitude)
        return float(((1 + sine) / (1 - sine)) ** (eccentricity / 2))

    def stretch(latitude: float) -> float:
        return math.tan(math.pi / 4 + latitude / 2) / flattening(latitude)

    def parallel(latitude: float) -> float:
        return radius * math.cos(latitude) / math.sqrt(1 - (eccentricity * math.sin(latitude)) ** 2)

    low, origin, high = map(math.radians, (35, 52, 65))
    cone = math.log(parallel(low) / parallel(high)) / math.log(stretch(high) / stretch(low))
    scale = parallel(low) * stretch(low) ** cone / cone
    x, y = east - 4_000_000, scale / stretch(origin) ** cone - (north - 2_800_000)
    wanted, latitude = (scale / math.hypot(x, y)) ** (1 / cone), origin
    # Each round gains more than two digits.
    for _ in range(5):
        latitude = 2 * math.atan(wanted * flattening(latitude)) - math.pi / 2
    return round(math.degrees(latitude), 4), round(10 + math.degrees(math.atan2(x, y)) / cone, 4)
