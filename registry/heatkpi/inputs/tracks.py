"""One logged series as values over intervals of time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from heatkpi.engine.grid import Floats
from heatkpi.inputs.stamps import DAY, Times

_USUAL_STEPS_IN_A_GAP = 1.5
_RESET_SHARE = 0.1
_LEAP = 50


@dataclass(frozen=True)
class Track:
    """Intervals in order, which do not overlap. A value holds throughout its interval."""

    starts: Times
    ends: Times
    values: Floats
    lines: Times

    def places(self, starts: Times) -> tuple[Times, Floats]:
        """For each moment, the line and the value in force, or NaN."""
        if not len(self.starts):
            return np.zeros_like(starts), np.full(len(starts), np.nan)
        index = np.maximum(np.searchsorted(self.starts, starts, side="right") - 1, 0)
        is_within = (self.starts[index] <= starts) & (starts < self.ends[index])
        return self.lines[index], np.where(is_within, self.values[index], np.nan)


def durations(times: Times, wall: Times, at_end: bool, max_gap: float | None) -> Times:
    """How long each row lasts: until the next stamp, or the usual step if that is a gap away."""
    steps = np.diff(times)
    usual = np.full(len(times), np.sort(steps)[(len(steps) - 1) // 2])
    months = wall.astype("datetime64[us]").astype("datetime64[M]")
    if usual[0] >= 27 * DAY and np.array_equal(months, wall.astype("datetime64[us]")):
        stride = np.sort(np.diff(months))[(len(steps) - 1) // 2]
        neighbours = (months - stride if at_end else months + stride).astype("datetime64[us]")
        usual = np.abs(neighbours.astype(np.int64) - wall)
    own = np.concatenate([usual[:1], steps] if at_end else [steps, usual[-1:]])
    limit = _USUAL_STEPS_IN_A_GAP * usual if max_gap is None else max_gap
    return np.where(own > limit, np.minimum(usual, own), own)


@dataclass(frozen=True)
class Fall:
    place: int
    is_reset: bool


def meter_rises(readings: Floats) -> tuple[Floats, list[Fall]]:
    """How far the highest reading rises between each two, and where the counter falls.

    After a reset, the counter is taken to have started from 0.
    """
    rises, falls = np.zeros(len(readings) - 1), []
    start, looked_at, highest = 0, 0, readings[0]
    for place in (np.flatnonzero(np.diff(readings) < 0) + 1).tolist():
        highest = max(highest, readings[looked_at:place].max())
        looked_at = place
        is_reset = readings[place] < _RESET_SHARE * highest and not _recovers(
            readings[place:], highest
        )
        falls.append(Fall(place, bool(is_reset)))
        if is_reset:
            rises[start : place - 1] = np.diff(np.maximum.accumulate(readings[start:place]))
            rises[place - 1] = max(readings[place], 0)
            start, highest = place, readings[place]
    rises[start:] = np.diff(np.maximum.accumulate(readings[start:]))
    return rises, falls


def _recovers(later: Floats, highest: float) -> bool:
    """A counter that leaps back has dropped out. One that climbs back has been counting anew."""
    reach = 64
    while not (is_up := later[:reach] >= _RESET_SHARE * highest).any():
        if reach >= len(later):
            return False
        reach *= 8
    return bool(later[np.argmax(is_up)] >= (1 - _RESET_SHARE) * highest)


def leap(rates: Floats) -> int | None:
    """The place of a rate that is out of all proportion to the others, as after a false reading."""
    if np.count_nonzero(rates) < 3:
        return None
    second, first = np.partition(rates, -2)[-2:]
    return int(np.argmax(rates)) if first > _LEAP * second else None


def common_edges(tracks: Sequence[Track], more: Sequence[int] | Times = ()) -> Times:
    edges = [edge for track in tracks for edge in (track.starts, track.ends)]
    return np.unique(np.concatenate([*edges, np.asarray(more, dtype=np.int64)]))
