"""Finds how far local times without a zone are ahead of UTC, so that no hour is lost or doubled."""

import numpy as np
import polars as pl

from heatkpi.engine.grid import Mask
from heatkpi.errors import InputError
from heatkpi.inputs.stamps import HOUR, Times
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


def _offsets(wall: Times, zone: str, is_second_pass: Mask) -> tuple[Times, Mask]:
    """Each time's offset in a zone, and whether that time exists there."""
    which = pl.Series(is_second_pass).replace_strict({True: "latest", False: "earliest"})
    local = pl.Series(wall).cast(pl.Datetime("us"))
    try:
        placed = local.dt.replace_time_zone(zone, ambiguous=which, non_existent="null")
    except (pl.exceptions.PolarsError, ValueError):
        message = f"unknown time zone {quoted(zone)}"
        raise InputError(message, "Write it like Europe/Berlin, or UTC.") from None
    exists = placed.is_not_null().to_numpy()
    # A time that is skipped is read as if the clock had not yet been changed.
    offset = (pl.Series(wall) - placed.dt.epoch("us")).forward_fill().backward_fill().fill_null(0)
    return offset.to_numpy(), exists


def local_offsets(wall: Times, zone: str | None) -> tuple[Times, str]:
    """For times in the order of logging. With the zone whose clock changes they show, if any."""
    is_repeat = np.zeros(len(wall), dtype=np.bool_)
    is_repeat[1:] = wall[1:] <= np.maximum.accumulate(wall)[:-1]
    # Once the clock has gone back, the rest of that hour is on its second pass too.
    last_repeat = np.maximum.accumulate(np.where(is_repeat, wall, np.iinfo(np.int64).min // 2))
    is_second_pass = is_repeat | (np.abs(wall - last_repeat) < HOUR)
    if zone:
        return _offsets(wall, zone, is_second_pass)[0], ""
    steps = np.diff(wall)
    best = (0, np.zeros_like(wall), "")
    usual = np.median(steps[steps > 0]) if (steps > 0).any() else 0
    if usual > 3 * HOUR or not np.any((steps <= 0) | (steps > 1.5 * usual)):
        return best[1:]
    for candidate in _ZONES:
        offset, exists = _offsets(wall, candidate, is_second_pass)
        true_steps = np.diff(wall - offset)
        was_odd = (true_steps != steps) & ((steps <= 0) | (steps > 1.5 * usual))
        mended = was_odd & (true_steps > 0) & ((steps <= 0) | (true_steps <= 1.5 * usual))
        if exists.all() and mended.sum() > best[0]:
            best = (int(mended.sum()), offset, candidate)
    return best[1:]
