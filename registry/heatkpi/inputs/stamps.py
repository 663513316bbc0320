"""Reads dates and times in their usual spellings. Times are whole microseconds since 1970."""

from __future__ import annotations

import datetime
import re
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import Mask
from heatkpi.errors import InputError
from heatkpi.inputs.cells import texts_of
from heatkpi.wording import figure, quoted

Times = NDArray[np.int64]

SECOND = 1_000_000
HOUR = 3600 * SECOND
DAY = 24 * HOUR
_MONTH = np.timedelta64(1, "M")

_MONTHS = {
    name: number
    for number, names in enumerate(
        [
            "jan jän",
            "feb",
            "mar mär mrz",
            "apr",
            "may mai",
            "jun",
            "jul",
            "aug",
            "sep",
            "oct okt",
            "nov",
            "dec dez",
        ],
        1,
    )
    for name in names.split()
}
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2}
_ZONES |= {"edt": -4, "est": -5, "cdt": -5, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8}
_WEEKDAY = r"^(?:mon|tue|wed|thu|fri|sat|sun|mo|di|mi|do|fr|sa|so)\p{L}*\.?,? +"
_SPAN = r"(\d:\d\d) ?[-–] ?(\d\d?:\d\d)$"
_TIME = (
    r"(?:(?:t|_|:|,? +(?:at |um |- )?)(?P<hour>\d\d?)(?:[:.h]?(?P<minute>\d\d))?"
    r"(?:[:.]?(?P<second>\d\d(?:[.,]\d+)?))? ?(?P<half>[ap])?(?:\.?m\.?| ?uhr)?)?"
    r" ?(?P<zone>[a-z]{1,4})? ?(?P<offset>[-+]\d\d?(?::?\d\d)?)?$"
)
_NAME = r"(?P<month>\p{L}{3})\p{L}*\.?"
# `either` and `other` are the day and the month, in an order that the whole column must settle.
_DATES = (
    r"(?P<year>\d{4})[-/.] ?(?P<month>\d\d?)[-/.] ?(?P<day>\d\d?)\.?",
    r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4}|\d\d)",
    r"(?P<either>\d\d?)[-/](?P<other>\d\d?)[-/](?P<year>\d{4}|\d\d)",
    rf"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?{_NAME},?[-/ ]?(?P<year>\d{{4}}|\d\d)",
    rf"{_NAME} (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{{4}})",
    rf"(?P<year>\d{{4}})[- ]{_NAME}[- ](?P<day>\d\d?)",
    r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
)
_WITHOUT_DAY = (
    r"(?P<year>\d{4})[-/](?P<month>\d\d?)$",
    r"(?P<month>\d\d?)[-/.](?P<year>\d{4})$",
    rf"{_NAME}[- ](?P<year>\d{{4}})$",
    rf"{_NAME}-(?P<year>[2-9]\d)$",
)
_PATTERNS = (*(f"^{date}{_TIME}" for date in _DATES), *(f"^{date}" for date in _WITHOUT_DAY))
_FIELDS = (
    "year",
    "month",
    "day",
    "either",
    "other",
    "hour",
    "minute",
    "second",
    "half",
    "zone",
    "offset",
)
# As EnergyPlus writes them.
_WITHOUT_YEAR = r"^(\d\d?/\d\d?) (\d\d?:\d\d:\d\d)$"
_ORDERS = ("dmy", "mdy", "ymd")
_EXCEL_DAYS_TO_1970 = 25569


@dataclass(frozen=True)
class Stamps:
    """`wall` is the time as written, and `offset` how far that is ahead of UTC, if it says so."""

    wall: Times
    is_valid: Mask
    offset: Times | None = None


def looks_like_dates(cells: pl.Series) -> bool:
    if cells.dtype in (pl.Date, pl.Datetime):
        return True
    sample = _sample(cells)
    return has_no_year(cells) or _fields(sample)["year"].is_not_null().sum() > len(sample) / 2


def has_no_year(cells: pl.Series, time_format: str | None = None) -> bool:
    """Whether the stamps are like `01/31 24:00:00`, and no pattern says how to read them."""
    if cells.dtype != pl.String or (time_format and time_format.lower() not in _ORDERS):
        return False
    sample = _sample(cells)
    return sample.str.contains(_WITHOUT_YEAR).sum() > len(sample) / 2


def _sample(cells: pl.Series) -> pl.Series:
    return _cleaned(cells.drop_nulls().head(50)).replace("", None).drop_nulls()


def looks_like_numeric_times(cells: pl.Series) -> bool:
    return bool(_of_numbers(texts_of(cells.drop_nulls().head(50))).is_valid.any())


def _cleaned(cells: pl.Series) -> pl.Series:
    texts = texts_of(cells).str.to_lowercase().str.replace_all(r"\s+", " ")
    # In 00:00-01:00 the second time ends the row. An offset would not change from row to row.
    ends = texts.str.extract(_SPAN, 2)
    if ends.n_unique() > 3:
        texts = texts.str.replace(_SPAN, "$1")
    return texts.str.replace(_WEEKDAY, "").str.replace(
        r"^((?:19|20)\d{6})(\d{4}(?:\d\d)?)$", "$1 $2"
    )


def _fields(texts: pl.Series) -> pl.DataFrame:
    """Each text's parts, by the first pattern that it fits."""
    found = pl.DataFrame(
        {name: pl.repeat(None, len(texts), dtype=pl.String, eager=True) for name in _FIELDS}
    )
    for pattern in _PATTERNS:
        is_open = found["year"].is_null() & texts.is_not_null()
        if not is_open.any():
            break
        groups = texts.set(~is_open, None).str.extract_groups(pattern).struct.unnest()
        found = found.with_columns(found[name].fill_null(groups[name]) for name in groups.columns)
    return found


def read_stamps(cells: pl.Series, time_format: str | None, subject: str) -> Stamps:
    if cells.dtype in (pl.Date, pl.Datetime):
        return _of_datetimes(cells)
    order = (time_format or "").lower()
    if time_format and order not in _ORDERS:
        stamps = _by_format(cells, time_format)
        if stamps.is_valid.any() or "%d" not in time_format or "%m" not in time_format:
            return stamps
        order = "dmy" if time_format.index("%d") < time_format.index("%m") else "mdy"
    texts = _cleaned(cells)
    if has_no_year(cells, time_format):
        return _in_one_year(texts, order, subject)
    if order == "ymd":
        texts = texts.str.replace(r"^(\d\d[-/.]\d\d?[-/.])", "20$1")
    fields = _fields(texts)
    if fields["year"].is_null().all():
        return _of_numbers(texts)
    years = fields["year"].drop_nulls()
    days = fields["day"].fill_null(fields["either"]).drop_nulls()
    if not order and (years.str.len_chars() == 2).all() and years.n_unique() > days.n_unique() > 0:
        raise InputError(
            f"{subject}: {quoted(texts.drop_nulls()[0])} is ambiguous: the year may come first",
            "Say which, with --time-format ymd, dmy or mdy.",
        )
    day_first, month_first = (_composed(fields, first) for first in ("day", "month"))
    if order:
        return day_first if order == "dmy" else month_first
    # Only a spelling that the other order cannot read at all settles it.
    only_day, only_month = (
        a.is_valid & ~b.is_valid for a, b in ((day_first, month_first), (month_first, day_first))
    )
    if only_day.any() != only_month.any():
        return day_first if only_day.any() else month_first
    in_doubt = day_first.is_valid & month_first.is_valid & (day_first.wall != month_first.wall)
    if in_doubt.any() or only_day.any():
        example = texts_of(cells)[int(np.argmax(in_doubt | only_day))]
        raise InputError(
            f"{subject}: {quoted(example)} is ambiguous: the day or the month may come first",
            "Say which, with --time-format dmy or --time-format mdy.",
        )
    return day_first


def _in_one_year(texts: pl.Series, order: str, subject: str) -> Stamps:
    """The year that stands in for the unnamed one is a leap year only if 29 February occurs."""
    dates = texts.str.extract(_WITHOUT_YEAR)
    is_day_first = dates.str.contains(r"^(1[3-9]|[23]\d)/").fill_null(False)
    if not order and is_day_first.any():
        raise InputError(
            f"{subject}: {quoted(texts.filter(is_day_first)[0])} does not begin with a month",
            "If the day comes first, say so with --time-format dmy.",
        )
    year = 2004 if dates.str.contains(r"^(0?2/29|29/0?2)$").any() else 2001
    fields = _fields(dates + f"/{year} " + texts.str.extract(_WITHOUT_YEAR, 2))
    return _composed(fields, "day" if order == "dmy" else "month")


def _composed(fields: pl.DataFrame, first: str) -> Stamps:
    def number(column: pl.Series, otherwise: float = np.nan) -> NDArray[np.float64]:
        values = column.str.replace(",", ".").cast(pl.Float64, strict=False).to_numpy()
        return np.where(column.is_null().to_numpy(), otherwise, values)

    loose = ("either", "other") if first == "day" else ("other", "either")
    names = {name: str(month) for name, month in _MONTHS.items()}
    day = number(fields["day"].fill_null(fields[loose[0]]), 1)
    month = number(fields["month"].replace(names).fill_null(fields[loose[1]]))
    year = number(fields["year"])
    year = np.where(year < 100, year + np.where(year < 70, 2000, 1900), year)
    hour, minute, second = (number(fields[name], 0) for name in ("hour", "minute", "second"))
    half = number(fields["half"].replace({"a": "0", "p": "12"}))
    is_valid = (month >= 1) & (month <= 12) & (day >= 1) & (minute < 60) & (second < 61)
    is_valid &= (year >= 1900) & (year < 2200) & ~((hour > 12) & (half >= 0))
    hour = np.where(half >= 0, hour % 12 + half, hour)
    clock = (hour * 60 + minute) * 60 + second
    months = np.where(is_valid, (year - 1970) * 12 + month - 1, 0).astype("datetime64[M]")
    start, end = (
        each.astype("datetime64[D]").astype(np.int64) for each in (months, months + _MONTH)
    )
    is_valid &= (day <= end - start) & (clock <= 24 * 3600)
    within = np.where(is_valid, np.rint(((day - 1) * 86400 + clock) * SECOND), 0)
    wall = start * DAY + within.astype(np.int64)

    zone = number(fields["zone"].replace({name: str(hours) for name, hours in _ZONES.items()}), 0)
    parts = fields["offset"].str.extract_groups(r"([-+])(\d\d?)(?::?(\d\d))?$").struct.unnest()
    sign, hours, minutes = (
        number(parts[:, 0] + "1", 1),
        number(parts[:, 1], 0),
        number(parts[:, 2], 0),
    )
    offset = zone + sign * (hours + minutes / 60)
    is_valid &= np.abs(offset) <= 14
    has_zone = (fields["zone"].is_not_null() | fields["offset"].is_not_null()).to_numpy()
    if not (has_zone & is_valid).any():
        return Stamps(wall, is_valid)
    # Beside stamps with a zone, one without could be hours off.
    return Stamps(wall, is_valid & has_zone, np.rint(np.nan_to_num(offset) * HOUR).astype(np.int64))


def _of_datetimes(cells: pl.Series) -> Stamps:
    def micros(values: pl.Series) -> Times:
        return values.dt.epoch("us").fill_null(0).to_numpy()

    is_valid = cells.is_not_null().to_numpy()
    if not getattr(cells.dtype, "time_zone", None):
        return Stamps(micros(cells), is_valid)
    wall = micros(cells.dt.replace_time_zone(None))
    return Stamps(wall, is_valid, wall - micros(cells))


def _of_numbers(texts: pl.Series) -> Stamps:
    """Excel's days since 1900, or seconds or milliseconds since 1970, told apart by size."""
    numbers = texts.str.replace(",", ".").cast(pl.Float64, strict=False).to_numpy()
    is_excel = (numbers > 30_000) & (numbers < 75_000)
    seconds = np.where(numbers > 1e11, numbers / 1000, numbers)
    seconds[is_excel] = np.rint((numbers[is_excel] - _EXCEL_DAYS_TO_1970) * 86400)
    is_valid = (seconds > 3e8) & (seconds < 4.3e9)
    wall = np.rint(np.where(is_valid, seconds, 0) * SECOND).astype(np.int64)
    return Stamps(wall, is_valid, None if is_excel.any() else np.zeros_like(wall))


def _by_format(cells: pl.Series, pattern: str) -> Stamps:
    def parsed(text: str | None) -> datetime.datetime | None:
        try:
            return datetime.datetime.strptime(text or "", pattern)
        except (ValueError, re.error):
            return None

    moments = list(map(parsed, texts_of(cells)))
    naive = pl.Series([m and m.replace(tzinfo=None) for m in moments], dtype=pl.Datetime("us"))
    stamps = _of_datetimes(naive)
    shifts = [m and m.utcoffset() for m in moments]
    if all(shift is None for shift in shifts):
        return stamps
    offset = np.array(
        [shift.total_seconds() * SECOND if shift else 0 for shift in shifts], np.int64
    )
    return Stamps(stamps.wall, stamps.is_valid, offset)


def month_starts(stamps: Stamps, *, at_end: bool) -> Stamps:
    """Bills name a month by its last day. Such stamps move to its start, or to its true end."""
    next_days = (stamps.wall + DAY).astype("datetime64[us]")
    months = next_days.astype("datetime64[M]")
    if stamps.is_valid.sum() < 2 or not np.all((months == next_days)[stamps.is_valid]):
        return stamps
    wall = (months if at_end else months - _MONTH).astype("datetime64[us]").astype(np.int64)
    return Stamps(wall, stamps.is_valid, stamps.offset)


def moment_text(wall: int) -> str:
    """Without the parts at its end that are 0."""
    text = str(np.datetime64(int(wall), "us").astype("datetime64[s]")).replace("T", " ")
    return text.removesuffix(":00").removesuffix(" 00:00")


def duration_text(length: float) -> str:
    sizes = ((DAY, "day"), (HOUR, "hour"), (60 * SECOND, "minute"))
    size, noun = next((each for each in sizes if length >= each[0]), (SECOND, "second"))
    count = figure(length / size, 3)
    return f"{count} {noun}{'s' * (count != '1')}"
