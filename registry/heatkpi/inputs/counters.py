"""Derives consumption from a counter's readings, despite restarts, false readings and exchanges."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.errors import TextError
from heatkpi.inputs.periods import Clock
from heatkpi.inputs.stamps import DAY, Times

# A rate is out of all proportion if it is this many times any other.
_LEAP = 50
# A meter can run this much faster than it was ever seen to run.
_MARGIN = 1.5
# A step that is this many times as fast as any other, and undoes a fall, is not consumption.
_BURST = 3
# A fall by this share of the reading is noise, if the counter recovers from it.
_NOISE = 0.002
_TENTH = 0.1
# A reading is too high for one day if the meter's highest rate needs this many days to reach it.
_MOST_DAYS = 4
_FEWEST_READINGS = 10
_BLOCK = 512
_MOST_LEAPS = 5
_LONGEST_FALSE_RUN = 2000

Cause = Literal["high", "highs", "low", "reset", "exchange"]
_Level = TypeVar("_Level", float, Floats)


@dataclass(frozen=True)
class Fall:
    """`before` and `after` are the places of two readings."""

    before: int
    after: int
    cause: Cause


@dataclass(frozen=True)
class Use:
    """`rises` lie between the `times`, and are NaN where unknown. Each ends at one of `places`."""

    times: Times
    rises: Floats
    places: Times
    falls: list[Fall]
    is_daily: bool = False


def looks_like_counter(values: Floats) -> bool:
    """Whether many values never fall, do rise, and rise by little beside their size."""
    values = values[np.isfinite(values)]
    return _rises_slowly(values) or _rises_slowly(_without_outliers(values))


def looks_like_daily_counter(values: Floats, wall: Times) -> bool:
    """Whether the values rise through each day, and fall at two or more midnights only."""
    values, wall = values[np.isfinite(values)], wall[np.isfinite(values)]
    falls, rises = _falls(values), int(np.sum(np.diff(values) > 0))
    is_at_midnight = (np.all(np.diff((wall - shift) // DAY)[falls - 1]) for shift in (0, 1))
    # With one row a day, every fall is at a midnight.
    days = len(np.unique(wall // DAY))
    return len(falls) >= 2 and rises >= max(_FEWEST_READINGS, 2 * days) and any(is_at_midnight)


def _without_outliers(values: Floats) -> Floats:
    """A real counter has a few zeros, and single readings that are far from both neighbours."""
    kept = values[values != 0]
    if len(kept) > 2:
        before, own, after = kept[:-2], kept[1:-1], kept[2:]
        is_far = (own / 2 > np.maximum(before, after)) | (own < np.minimum(before, after) / 2)
        kept = np.delete(kept, np.flatnonzero(is_far) + 1)
    return kept if len(kept) >= (1 - _TENTH) * len(values) else values


def _rises_slowly(values: Floats) -> bool:
    rises = np.diff(values)
    is_steady = np.all((rises >= 0) & (rises < _TENTH * values[1:]))
    return bool(len(values) >= _FEWEST_READINGS and is_steady and rises.any())


def leaps(rates: Floats) -> Times:
    """The places of the few rates that are out of all proportion to the others."""
    highest = np.sort(rates[rates > 0])[::-1]
    # The others must be the majority, or they do not tell what is usual.
    highest = highest[: min(_MOST_LEAPS, (len(highest) - 1) // 2) + 1]
    gaps = np.flatnonzero(highest[:-1] / _LEAP > highest[1:])
    return np.flatnonzero(rates >= highest[gaps[-1]]) if len(gaps) else gaps


def use_of(readings: Floats, times: Times, clock: Clock, *, logs_changes: bool) -> Use:
    """Try a daily restart first, then false readings, and then a reset or an exchange."""
    if not (fallen := len(_falls(readings))):
        return Use(times, np.diff(readings), np.arange(1, len(readings)), [])
    if fallen >= _FEWEST_READINGS * (1 + (risen := int(np.sum(np.diff(readings) > 0)))):
        raise TextError(
            f"its readings fall in {fallen} steps and rise in {risen}, but a meter counts up",
            'If it counts down, state its unit with a factor, as in "HEADER:-1 kWh". '
            "If each row has its own amount, use --column.",
        )
    if daily := _use_if_daily(readings, times, clock, logs_changes):
        return daily
    places, runs = _without_false_runs(readings, times)
    readings, times = readings[places], times[places]
    use = _use_if_daily(readings, times, clock, logs_changes) if runs else None
    use = use or _running_use(readings, times)
    falls = [Fall(int(places[f.before]), int(places[f.after]), f.cause) for f in use.falls]
    falls = sorted(runs + falls, key=lambda fall: fall.after)
    return replace(use, places=places[use.places], falls=falls)


def _use_if_daily(readings: Floats, times: Times, clock: Clock, logs_changes: bool) -> Use | None:
    # A reading at midnight may open the new day, or close the old one.
    for shift in (0, 1):
        days = (clock.wall(times) - shift) // DAY
        if daily := _daily_readings(readings, times, days):
            return _daily_use(readings, times, days, *daily, clock, logs_changes)
    return None


def _running_use(readings: Floats, times: Times) -> Use:
    places, highs = _without_false_highs(readings)
    kept, rises, falls = _rises(readings[places], times[places])
    highs += [Fall(int(places[f.before]), int(places[f.after]), f.cause) for f in falls]
    return Use(times[places[kept]], rises, places[kept][1:], highs)


def _falls(readings: Floats) -> Times:
    return np.flatnonzero(np.diff(readings) < 0) + 1


def _daily_readings(readings: Floats, times: Times, days: Times) -> tuple[Times, list[Fall]] | None:
    """If the counter restarts every day: the places of its true readings, and its other falls."""
    is_first = np.concatenate([[True], np.diff(days) > 0, [True]])
    is_true, falls = np.ones(len(readings), dtype=np.bool_), []
    for place in _falls(readings).tolist():
        if is_first[place]:
            continue
        earlier = 0 if is_first[place - 1] else readings[place - 2]
        if readings[place] >= earlier:
            is_true[place - 1] = False
            falls.append(Fall(place - 1, place, "high"))
        elif not is_first[place + 1] and readings[place + 1] >= readings[place - 1]:
            is_true[place] = False
            falls.append(Fall(place - 1, place, "low"))
        else:
            return None
    places = np.flatnonzero(is_true)
    is_daily = _restarts_daily(readings[places], times[places], days[places], not falls)
    return (places, falls) if is_daily else None


def _restarts_daily(readings: Floats, times: Times, days: Times, is_clean: bool) -> bool:
    falls, firsts = _falls(readings), np.flatnonzero(np.diff(days) > 0) + 1
    if not len(falls) or readings.min() < 0 or not np.isin(falls, firsts).all():
        return False
    rates = np.diff(readings) / np.diff(times)
    if len(falls) == 1 and _is_undone_by_a_leap(readings, rates, int(falls[0])):
        return False
    rates[falls[falls < len(rates)]] = 0
    fits_a_day = bool(readings[falls - 1].max() <= rates.max() * _MOST_DAYS * DAY)
    if len(falls) < len(firsts) == len(rates):  # One reading a day, which does not always fall.
        return False
    # After a day without use, the counter has nothing to fall from.
    due = np.count_nonzero(readings[firsts - 1])
    if len(falls) < due:
        return fits_a_day and len(falls) >= max(3, 0.75 * due)
    # A counter that runs for years may be exchanged overnight, or drop out every midnight.
    comes_back = np.all(readings[np.minimum(falls + 1, len(rates))] >= readings[falls - 1])
    return (fits_a_day and (is_clean or len(falls) > 1)) or (len(falls) > 1 and not comes_back)


def _is_undone_by_a_leap(readings: Floats, rates: Floats, fall: int) -> bool:
    """Whether the only fall belongs to false readings that happen to touch a midnight."""
    if any(0 < readings[start] <= readings[fall] for start in leaps(rates[:fall]).tolist()):
        return True
    # After a dropout, one step restores the reading, and is far faster than all others.
    start, others = int(np.argmax(rates)), np.sort(rates[rates > 0])[:-1]
    is_back = readings[start] == readings[fall] and readings[start + 1] >= readings[fall - 1]
    is_fast = len(others) >= _FEWEST_READINGS and rates[start] > _BURST * others[-1]
    return bool(start >= fall and is_back and is_fast)


def _daily_use(
    readings: Floats,
    times: Times,
    days: Times,
    places: Times,
    falls: list[Fall],
    clock: Clock,
    logs_changes: bool,
) -> Use:
    """Add a reading of 0 at each midnight, so that a day's use stays within that day."""
    readings, times, days = readings[places], times[places], days[places]
    firsts = np.flatnonzero(np.diff(days, prepend=days[0] - 1) > 0)
    rises = np.diff(readings, prepend=readings[0])
    counted = firsts[1:] if logs_changes else firsts
    rises[counted] = readings[counted]
    # Nothing is known of a day without readings, unless a log of changes stood at 0.
    skips = firsts[1:][np.diff(days[firsts]) > 1]
    skips = skips[readings[skips - 1] > 0] if logs_changes else skips
    midnights = clock.utc(days[counted] * DAY)
    edges = np.unique(np.concatenate([times, midnights, clock.utc((days[skips - 1] + 1) * DAY)]))
    # What a reading at midnight shows belongs to the step after it.
    steps = np.searchsorted(edges, times) - 1
    steps[counted] += times[counted] == midnights
    steps = np.clip(steps, 0, len(edges) - 2)
    amounts = np.bincount(steps, rises, len(edges) - 1).astype(np.float64)
    amounts[np.searchsorted(edges, clock.utc(days[skips] * DAY)) - 1] = np.nan
    ends = np.minimum(np.searchsorted(times, edges[1:]), len(times) - 1)
    return Use(edges, amounts, places[ends], falls, is_daily=True)


def _without_false_runs(readings: Floats, times: Times) -> tuple[Times, list[Fall]]:
    """Leave out the readings from a leap above all earlier ones until the counter carries on."""
    is_true, runs = np.ones(len(readings), dtype=np.bool_), []
    rates = np.diff(readings) / np.diff(times)
    rising = np.sort(rates[rates > 0])
    fastest = _LEAP * rising[(len(rising) - 1) // 2] if len(rising) else math.inf
    top, looked_at = readings[0], 0
    for start in (np.flatnonzero(rates > fastest) + 1).tolist():
        if start <= looked_at:
            continue
        top, looked_at = max(top, readings[looked_at:start].max()), start
        # A leap back from a dropout does not go far beyond the highest true reading.
        if readings[start] - top <= fastest * (times[start] - times[start - 1]):
            continue
        base, ahead = readings[start - 1], slice(start, start + _LONGEST_FALSE_RUN)
        most = np.minimum(fastest * (times[ahead] - times[start - 1]), (readings[start] - base) / 4)
        carries_on = (base <= readings[ahead]) & (readings[ahead] <= base + most)
        # If most readings are at the high level, the ones before it were the false ones.
        if not 0 < (length := int(np.argmax(carries_on))) < len(readings) / 2:
            continue
        if not _may_have_restarted(readings[start - 1 : start + length + 1]):
            looked_at = start + length
            is_true[start:looked_at] = readings[start:looked_at] < base
            runs.append(Fall(start, looked_at, "highs" if length > 1 else "high"))
    return np.flatnonzero(is_true), runs


def _may_have_restarted(readings: Floats) -> bool:
    """Of a run with a reading on either side. A true leap, as from standby, may end in a reset."""
    base, run, later = readings[0], readings[1:-1], readings[-1]
    highs = run[run >= base]
    keeps_counting = np.all(np.diff(highs) >= 0)
    # A garbled register may add the same offset to a few readings.
    keeps_counting &= highs[-1] - highs[0] > _NOISE * (highs[0] - base)
    return bool(keeps_counting or later == 0 or len(np.unique(run[run < base])) > 1)


def _without_false_highs(readings: Floats) -> tuple[Times, list[Fall]]:
    """Leave out each single peak after which the counter carries on from the reading before it."""
    is_true, highs = np.ones(len(readings), dtype=np.bool_), []
    top = -math.inf
    for place in _falls(readings).tolist():
        earlier, peak, later = readings[max(place - 2, 0)], readings[place - 1], readings[place]
        # Between two dropouts, the peak is the true reading.
        is_return = abs(peak - top) <= (top - earlier) / 4
        if earlier <= later and not is_return:
            is_true[place - 1] = False
            highs.append(Fall(place - 1, place, "high"))
        else:
            top = peak
    return np.flatnonzero(is_true), highs


@dataclass
class _Counter:
    """Looks ahead in the readings, and knows how fast the meter usually runs."""

    readings: Floats
    times: Times
    _rates: dict[int, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        readings, falls = self.readings, _falls(self.readings)
        self._peaks = np.maximum.reduceat(readings, np.arange(0, len(readings), _BLOCK))
        self._highest_ahead = np.append(np.maximum.accumulate(readings[::-1])[::-1], -math.inf)
        rises, steps = np.diff(readings), np.diff(self.times)
        is_usual = rises >= 0
        if len(falls):
            # The step that undoes a fall may be a leap, and says nothing about the usual rates.
            last = falls[np.maximum(np.searchsorted(falls, np.arange(len(rises)), "right") - 1, 0)]
            back = _back(readings[last - 1], readings[last])
            is_after = np.arange(len(rises)) >= falls[0]
            is_usual &= ~(is_after & (readings[:-1] < back) & (back <= readings[1:]))
        # Several leaps may be the true bursts of a machine that mostly stands by.
        if len(places := leaps(np.where(is_usual, rises / steps, 0))) == 1:
            is_usual[places] = False
        self._used = np.concatenate([[0], np.cumsum(rises[is_usual])])
        self._elapsed = np.concatenate([[0], np.cumsum(steps[is_usual])])

    def first_at(self, level: float, start: int) -> int | None:
        """The first place from `start` on whose reading is at least `level`."""
        if self._highest_ahead[start] < level:
            return None
        block = start // _BLOCK + 1
        if not (is_up := self.readings[start : block * _BLOCK] >= level).any():
            start = (block + int(np.argmax(self._peaks[block:] >= level))) * _BLOCK
            is_up = self.readings[start : start + _BLOCK] >= level
        return start + int(np.argmax(is_up))

    def reach(self, start: int, end: int) -> float:
        """The most that the meter could count between two places, by its use in equal times."""
        length = float(self.times[end] - self.times[start])
        # Similar lengths share one search.
        key = round(4 * math.log2(length))
        if key not in self._rates:
            window = min(2 ** (key / 4), max(float(self._elapsed[-1]), 1))
            later = np.interp(self._elapsed + window, self._elapsed, self._used)
            self._rates[key] = float(np.max(later - self._used)) / window
        return _MARGIN * self._rates[key] * length

    def leaps_back(self, place: int, highest: float) -> int | None:
        """Where the counter leaps back after a fall. One that climbs back has counted anew."""
        readings = self.readings
        end = self.first_at(_back(highest, readings[place]), place + 1)
        if end is None or readings[end - 1] <= readings[place]:
            return end
        least = max((highest - readings[place]) / 4, self.reach(end - 1, end))
        return end if readings[end] - readings[end - 1] > least else None

    def new_start(self, place: int) -> int | None:
        """Where the count goes on after a fall, or None if the counter never rises again."""
        rising = self.first_at(math.nextafter(self.readings[place], math.inf), place)
        if rising is None:
            return None
        # While a meter is being exchanged, its logger may write 0.
        reach = self.reach(place, rising) if self.readings[place] == 0 else 0
        return rising if 0 < _LEAP * reach < self.readings[rising] else place


def _back(highest: _Level, low: _Level) -> _Level:
    """The reading at which a fall is nearly undone."""
    return highest - _TENTH * (highest - low)


def _rises(readings: Floats, times: Times) -> tuple[Mask, Floats, list[Fall]]:
    """Which readings count, the rises between those, and the cause of each fall."""
    counter, falls = _Counter(readings, times), []
    starts = {0: 0.0}
    highest, looked_at = readings[0], 0
    levels = readings.copy()
    for place in _falls(readings).tolist():
        if place <= looked_at:
            continue
        highest = max(highest, readings[looked_at:place].max())
        looked_at, low = place, readings[place]
        is_noise = highest - low <= _NOISE * highest
        if is_noise and counter.first_at(highest, place) is not None:
            start = None
        elif (end := counter.leaps_back(place, highest)) is not None:
            start, looked_at = None, end
        elif (start := counter.new_start(place)) is None and low < _TENTH * highest:
            start = place
        if start is None:
            falls.append(Fall(place - 1, place, "low"))
            continue
        highest, looked_at = readings[start], start
        is_reset = bool(0 <= highest <= counter.reach(place - 1, start))
        starts[start] = highest if is_reset else 0.0
        falls.append(Fall(place - 1, start, "reset" if is_reset else "exchange"))
    for start, end in zip(starts, [*list(starts)[1:], len(readings)], strict=True):
        levels[start:end] = np.maximum.accumulate(readings[start:end])
    rises = np.diff(levels, prepend=levels[0])
    rises[list(starts)] = list(starts.values())
    is_kept = readings == levels
    is_kept[-1] = True
    return is_kept, rises[is_kept][1:], falls
