"""Finds the UTC offsets of local times without a zone, so that no hour is lost or doubled."""

import math
from collections.abc import Callable
from itertools import product

import numpy as np
import polars as pl

from heatkpi.engine.arrays.grid import Mask
from heatkpi.errors import InputError
from heatkpi.inputs.stamps import HOUR, Times
from heatkpi.inputs.tracks import USUAL_STEPS_IN_A_GAP, usual_steps
from heatkpi.wording import quoted

# One zone for each usual rule of when the clocks change.
_ZONES = (
    "Europe/Berlin",
    "Europe/London",
    "Europe/Helsinki",
    "America/New_York",
    "Australia/Sydney",
    "Pacific/Auckland",
)


def _zoned(times: pl.Series, convert: Callable[[pl.Series], pl.Series], zone: str) -> pl.Series:
    try:
        return convert(times.cast(pl.Datetime("us")))
    except (pl.exceptions.PolarsError, ValueError):
        message = f"unknown time zone {quoted(zone)}"
        raise InputError(message, "Write it like Europe/Berlin, or UTC.") from None


def offsets_at(moments: Times, zone: str) -> Times:
    """How far a zone is ahead at these times in UTC."""
    local = _zoned(pl.Series(moments), lambda utc: utc.dt.convert_time_zone(zone), zone)
    return np.asarray(local.dt.replace_time_zone(None).dt.epoch("us").to_numpy() - moments)


def _offsets(wall: Times, zone: str) -> tuple[Times, bool]:
    """Each local time's offset in a zone, and whether all these times exist there."""
    which = pl.Series(_is_second_pass(wall)).replace_strict({True: "latest", False: "earliest"})
    placed = _zoned(
        pl.Series(wall),
        lambda local: local.dt.replace_time_zone(zone, ambiguous=which, non_existent="null"),
        zone,
    )
    # A time that is skipped is read as if the clock had not yet been changed.
    offset = (pl.Series(wall) - placed.dt.epoch("us")).forward_fill().backward_fill().fill_null(0)
    return offset.to_numpy(), not placed.has_nulls()


def _is_second_pass(wall: Times) -> Mask:
    """Of a time that stands twice, the second. Of others, those after the clock has gone back."""
    times = pl.Series(wall)
    goes_back = np.concatenate([[False], np.diff(wall) < 0])[: len(wall)]
    went_back_to = np.maximum.accumulate(np.where(goes_back, wall, np.iinfo(np.int64).min // 2))
    is_later = ~times.is_first_distinct().to_numpy()
    return np.where(times.is_unique().to_numpy(), np.abs(wall - went_back_to) < HOUR, is_later)


def _steps(times: Times) -> Times:
    return np.asarray(np.diff(np.sort(times)), dtype=np.int64)


def _oddities(times: Times) -> float:
    """How many repeats and gaps there are. A step back counts less: sorting can cause one."""
    steps = _steps(times)
    real = steps[steps > 0]
    gaps = np.sum(real > USUAL_STEPS_IN_A_GAP * usual_steps(real)) if len(real) else 0
    return float(len(steps) - len(real) + gaps + np.sum(np.diff(times) < 0) / 2)


def local_offsets(wall: Times, zone: str | None, *, at_end: bool) -> tuple[Times, str]:
    """For times in the order of logging. With the zone whose clock changes they show, if any."""
    steps = _steps(wall)
    usual = usual_steps(steps[steps > 0]).min() if (steps > 0).any() else 0
    fewest, offsets, found = _oddities(wall), np.zeros_like(wall), ""
    if zone:
        fewest = math.inf
    elif usual > 3 * HOUR or not fewest:
        return offsets, found
    # A stamp at the end of its row may be written in the time in which the row began.
    for candidate, shift in product([zone] if zone else _ZONES, (0, 1) if at_end else (0,)):
        own, all_exist = _offsets(wall - shift, candidate)
        if (all_exist or zone) and (count := _oddities(wall - own)) < fewest:
            fewest, offsets, found = count, own, "" if zone else candidate
    return offsets, found
