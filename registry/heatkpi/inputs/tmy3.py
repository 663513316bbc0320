"""Reads the table of a TMY3 weather file, also after a spreadsheet has saved it."""

import csv
import math
import re
from dataclasses import dataclass

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.wording import quoted

_HEADERS = {
    "date": "Date (MM/DD/YYYY)",
    "time": "Time (HH:MM)",
    "air": "Dry-bulb (C)",
    "ghi": "GHI (W/m^2)",
    "dni": "DNI (W/m^2)",
    "dhi": "DHI (W/m^2)",
}
_MISSING = -9900


@dataclass(frozen=True)
class Table:
    """`starts` has each row's month, day and first hour. `zone` is in hours ahead of UTC."""

    site: tuple[float, float]
    zone: float
    starts: Floats
    air: Floats
    sky: dict[str, Floats]
    first_line: int


def _key(text: str) -> str:
    return "".join(text.split()).casefold()


def is_header(line: str) -> bool:
    return all(_key(_HEADERS[name]) in _key(line) for name in ("date", "time", "ghi"))


def read(text: str) -> Table:
    """Raises a ValueError that names the line or the column at fault."""
    lines = text.splitlines()
    header_line = next(number for number, line in enumerate(lines, 1) if is_header(line))
    separator = max(",;\t|", key=lines[header_line - 1].count)
    records = (next(csv.reader([t], delimiter=separator, skipinitialspace=True)) for t in lines)
    filled = {line: row for line, row in enumerate(records, 1) if "".join(row).strip()}
    keys = [_key(header) for header in filled[header_line]]
    if lacking := [header for header in _HEADERS.values() if _key(header) not in keys]:
        raise ValueError(f"it has no column {quoted(lacking[0])}")
    places = {name: keys.index(_key(header)) for name, header in _HEADERS.items()}
    rows = {line: row for line, row in filled.items() if line > header_line}
    if short := [line for line, row in rows.items() if len(row) <= max(places.values())]:
        raise ValueError(f"line {short[0]} is cut short")
    above = [(line, row) for line, row in filled.items() if line < header_line]
    station = [cell for cell in above[-1][1][3:6] if cell.strip()] if above else []
    if len(station) < 3:
        raise ValueError("the line above the header lacks the station's time zone and position")
    zone, latitude, longitude = (_number(cell, above[-1][0]) for cell in station)
    starts: list[tuple[int, int, int]] = []
    for line, row in rows.items():
        month, day, hour = _stamp(f"{row[places['date']]} {row[places['time']]}", line)
        # A stamp ends its hour, so 00:00 ends the day of the row before.
        starts.append((*starts[-1][:2], 23) if starts and not hour else (month, day, hour - 1))
    columns = {
        name: np.array([_number(row[places[name]], line) for line, row in rows.items()])
        for name in ("air", "ghi", "dni", "dhi")
    }
    air = columns.pop("air")
    return Table((latitude, longitude), zone, np.array(starts), air, columns, header_line + 1)


def _stamp(text: str, line: int) -> tuple[int, int, int]:
    match = re.fullmatch(r"(\d\d?)[/.](\d\d?)[/.]\d+ +(\d\d?):00(:00)?", text.strip())
    if not match:
        raise ValueError(f"in line {line}, {quoted(text)} is not a time like 01/31/1994 24:00")
    return int(match[1]), int(match[2]), int(match[3])


def _number(cell: str, line: int) -> float:
    try:
        # The format has no thousands marks, so a comma is a decimal comma.
        value = float(cell.strip().replace(",", ".") or "nan")
    except ValueError:
        raise ValueError(f"in line {line}, {quoted(cell)} is not a number") from None
    return value if value > _MISSING else math.nan
