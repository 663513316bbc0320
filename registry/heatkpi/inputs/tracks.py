"""One logged series as values over intervals of time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.inputs.stamps import DAY, Times

USUAL_STEPS_IN_A_GAP = 1.5
_STEPS_IN_A_RUN = 3
# Steps count as equal within this share: loggers jitter, and a day may have 23 hours.
_JITTER = 0.05
_MONTH = 365.25 * DAY / 12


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


def _are_equal(first: Times, second: Times) -> Mask:
    are_months = (np.minimum(first, second) > 27.9 * DAY) & (np.maximum(first, second) < 31.1 * DAY)
    return np.asarray(are_months | (np.abs(first - second) <= _JITTER * np.maximum(first, second)))


def usual_steps(steps: Times) -> Times:
    """The usual step at each step: that of the last run of equal steps, or else the median."""
    median = np.full(len(steps), np.sort(steps)[(len(steps) - 1) // 2])
    is_median = _are_equal(steps, median)
    if is_median.all():
        return median
    runs = np.concatenate([[0], np.cumsum(~_are_equal(steps[1:], steps[:-1]))])
    sizes = np.bincount(runs)
    middles = np.cumsum(sizes) - sizes + (sizes - 1) // 2
    own = steps[np.lexsort((steps, runs))][middles][runs]
    is_median = _are_equal(own, median)
    own = np.where(is_median, median, own)
    is_in_run = sizes[runs] >= _STEPS_IN_A_RUN
    if is_in_run.mean() < 0.5:
        # A logger that writes on change has runs by chance, which tell nothing of other steps.
        return np.where(is_in_run, own, median)
    is_usual = is_in_run | (is_median & (sizes[runs] > 1))
    last = np.maximum.accumulate(np.where(is_usual, np.arange(len(steps)), np.argmax(is_usual)))
    return np.asarray(own[last])


def usual_durations(times: Times, wall: Times, at_end: bool) -> Times:
    """How long each row would last in its stretch of the log. A monthly row lasts its month."""
    way = -1 if at_end else 1
    usual = usual_steps(np.diff(times)[::way])
    usual = np.append(usual, usual[-1])[::way]
    if usual.max() < 27 * DAY:
        return usual
    months = wall.astype("datetime64[us]").astype("datetime64[M]")
    is_start = months == wall.astype("datetime64[us]")
    has_like_neighbour = np.append(is_start[1:], False) | np.append(False, is_start[:-1])
    strides = np.rint(usual / _MONTH).astype("timedelta64[M]")
    neighbours = (months + way * strides).astype("datetime64[us]").astype(np.int64)
    is_monthly = (usual >= 27 * DAY) & is_start & has_like_neighbour
    return np.where(is_monthly, np.abs(neighbours - wall), usual)


def durations(times: Times, usual: Times, at_end: bool, max_gap: float | None) -> Times:
    """How long each row lasts: until the next stamp, or the usual step if that is a gap away."""
    steps = np.diff(times)
    own = np.concatenate([usual[:1], steps] if at_end else [steps, usual[-1:]])
    limit = USUAL_STEPS_IN_A_GAP * usual if max_gap is None else max_gap
    return np.where(own > limit, np.minimum(usual, own), own)


def changes_of_step(usual: Times) -> Times:
    """The rows at which the usual step changes by more than a gap would."""
    shorter, longer = np.minimum(usual[1:], usual[:-1]), np.maximum(usual[1:], usual[:-1])
    return np.flatnonzero(longer > USUAL_STEPS_IN_A_GAP * shorter) + 1


def last_state_duration(rest: int, usual: int | None, max_gap: float | None) -> int:
    """How long an entity's last state lasts, if the long file goes on for `rest` after it."""
    if usual is None:
        return rest if max_gap is None else int(min(rest, max_gap))
    limit = USUAL_STEPS_IN_A_GAP * usual if max_gap is None else max_gap
    # Entities that are polled together are logged a moment apart, and all end with a usual step.
    return rest if _JITTER * usual < rest <= limit else min(usual, rest if rest > limit else usual)


def common_edges(tracks: Sequence[Track], more: Sequence[int] | Times = ()) -> Times:
    edges = [edge for track in tracks for edge in (track.starts, track.ends)]
    return np.unique(np.concatenate([*edges, np.asarray(more, dtype=np.int64)]))
