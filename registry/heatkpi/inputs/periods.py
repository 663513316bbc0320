"""The days, months or years of a log, and the stretch that --from and --to cut out."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
import polars as pl

from heatkpi.errors import InputError
from heatkpi.inputs.stamps import Times, moment_text, read_stamps
from heatkpi.wording import quoted

_NUMPY_UNITS = {"day": "D", "month": "M", "year": "Y"}
_MOST_GROUPS = 20_000


@dataclass(frozen=True)
class Clock:
    """Goes between UTC and the file's own time, by the offsets of its rows."""

    times: Times
    offsets: Times

    def wall(self, times: Times) -> Times:
        index = np.maximum(np.searchsorted(self.times, times, side="right") - 1, 0)
        return times + self.offsets[index]

    def utc(self, wall: Times) -> Times:
        walls = np.maximum.accumulate(self.times + self.offsets)
        return wall - self.offsets[np.maximum(np.searchsorted(walls, wall, side="right") - 1, 0)]

    def text(self, time: int) -> str:
        return moment_text(int(self.wall(np.array([time]))[0]))


@dataclass(frozen=True)
class Period:
    label: str
    start: int
    end: int


def limit_of(text: str | None, flag: str, clock: Clock) -> int | None:
    """--to includes the whole year, month or day that it names."""
    if text is None:
        return None
    text = str(text).strip()
    is_year = bool(re.fullmatch(r"\d{4}", text))
    stamps = read_stamps(pl.Series([f"{text}-01" if is_year else text]), None, flag)
    if not stamps.is_valid[0]:
        raise InputError(f"{flag}: {quoted(text)} is not a date", "Write it like 2024-03-31.")
    wall = stamps.wall
    if flag == "--to" and not re.search(r"\d[:Tt]\d", text):
        unit = "Y" if is_year else "M" if len(re.findall(r"\w+", text)) == 2 else "D"
        named = wall.astype("datetime64[us]").astype(f"datetime64[{unit}]")
        wall = _micros(named + np.array(1, f"timedelta64[{unit}]"))
    return int((clock.utc(wall) if stamps.offset is None else wall - stamps.offset)[0])


def _micros(dates: np.ndarray[tuple[int, ...], np.dtype[np.datetime64]]) -> Times:
    return dates.astype("datetime64[us]").astype(np.int64)


def groups_of(by: str, start: int, end: int, clock: Clock) -> list[Period]:
    """Every whole day, month or year that the stretch touches."""
    ends = clock.wall(np.array([start, end - 1])).astype("datetime64[us]")
    first, last = ends.astype(f"datetime64[{_NUMPY_UNITS[by]}]")
    dates = np.arange(first.astype(np.int64), last.astype(np.int64) + 2).astype(first.dtype)
    if len(dates) > _MOST_GROUPS:
        message = f"the file spans more than the limit of {_MOST_GROUPS} {by}s: {first} to {last}"
        raise InputError(message, "Look for a wrong date, or use --from and --to.")
    edges = clock.utc(_micros(dates)).tolist()
    return [Period(str(dates[i]), edges[i], edges[i + 1]) for i in range(len(dates) - 1)]
