"""Turns the columns that --meter names into tracks, and says which rules were applied."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.errors import TextError
from heatkpi.inputs import counters
from heatkpi.inputs.periods import Clock
from heatkpi.inputs.stamps import HOUR, SECOND, Times
from heatkpi.inputs.tracks import Track
from heatkpi.language.measures import Unit
from heatkpi.wording import figure

_FALLS_TOLD = 50
_REGISTER_SIZE = 1000

_MEANINGS = {
    "high": "the reading of line {line} is a false high one, and is left out",
    "highs": "the readings from line {line} until then are false ones, and are left out",
    "low": "a false low reading, so nothing is counted until it passes its highest reading",
    "reset": "a reset, so it counts on from 0",
    "exchange": "an exchanged meter, so its later rises count, but nothing for this step",
}


@dataclass(frozen=True)
class Meter:
    """A counter's rows in order of time. A row without a reading has NaN.

    `readings` are in the quantity's unit. `written` are the same in `unit`, as the file has them.
    """

    name: str
    unit: Unit | None
    written: Floats
    readings: Floats
    times: Times
    lines: Times
    clock: Clock


def joined_registers(meters: Sequence[Meter], is_long: bool, notes: dict[str, None]) -> list[Meter]:
    """Add up the meters that are registers of one counter, such as its Wh, kWh and MWh."""
    rest = sorted(meters, key=lambda meter: meter.unit.scale if meter.unit else 0)
    joined = []
    while rest:
        chain = [rest.pop(0)]
        while fitting := [n for n, meter in enumerate(rest) if _carries_into(chain[-1], meter)]:
            # Of two counters' registers, the right one makes up for the falls.
            falls = [_count_falls(_added([*chain, rest[n]], is_long)) for n in fitting]
            chain.append(rest.pop(fitting[falls.index(min(falls))]))
        if len(chain) > 1 and any(map(_count_falls, chain[:-1])):
            chain = [_added(chain, is_long)]
            note = f"{chain[0].name} are the registers of one counter, so their readings are added"
            notes[note] = None
        joined += chain
    return joined


def _carries_into(small: Meter, large: Meter) -> bool:
    if not small.unit or not large.unit or large.unit.scale != _REGISTER_SIZE * small.unit.scale:
        return False
    return not np.any(small.written[np.isfinite(small.written)] >= _REGISTER_SIZE)


def _count_falls(meter: Meter) -> int:
    return int(np.sum(np.diff(meter.readings[np.isfinite(meter.readings)]) < 0))


def _added(registers: Sequence[Meter], is_long: bool) -> Meter:
    """In a long file, a register keeps its state while the others change."""
    times, firsts = np.unique(np.concatenate([r.times for r in registers]), return_index=True)
    lines = np.concatenate([r.lines for r in registers])[firsts]
    if is_long:
        # The registers of one reading are logged a moment apart.
        is_complete = np.append(np.diff(times) >= SECOND, True)[: len(times)]
        times, lines = times[is_complete], lines[is_complete]
    total = np.zeros(len(times))
    for register in registers:
        total += np.append(np.nan, register.readings)[
            np.searchsorted(register.times, times, side="right")
        ]
    name = " + ".join(register.name for register in registers)
    return Meter(name, None, total, total, times, lines, registers[0].clock)


def meter_tracks(
    meters: Sequence[Meter], last_stamp: int | None, notes: dict[str, None]
) -> list[Track]:
    """A track for each of the meters that are added. Those of tariffs may be read by turns."""
    own = [meter.times[np.isfinite(meter.readings)] for meter in meters]
    every = np.concatenate(own)
    is_wide = last_stamp is None and len(own) > 1 and all(map(len, own))
    if not is_wide or max(map(len, own)) < 2 or len(np.unique(every)) < len(every):
        return [_track(meter, last_stamp, notes) for meter in meters]
    names = " + ".join(meter.name for meter in meters)
    notes[
        f"no row fills more than one of the meters {names}, so each stands still "
        "before its first reading and after its last"
    ] = None
    return [_throughout(meter, int(every.min()), int(every.max()), notes) for meter in meters]


def _throughout(meter: Meter, start: int, end: int, notes: dict[str, None]) -> Track:
    """The meter's track, with a rate of 0 from `start` until it begins, and then until `end`."""
    line = meter.lines[np.isfinite(meter.readings)]
    if len(line) < 2:
        return Track(np.array([start]), np.array([end]), np.zeros(1), line)
    track = _track(meter, None, notes)
    starts = np.concatenate([[start], track.starts, track.ends[-1:]])
    ends = np.concatenate([track.starts[:1], track.ends, [end]])
    rates, lines, lasts = np.pad(track.values, 1), np.pad(track.lines, 1, "edge"), starts < ends
    return Track(starts[lasts], ends[lasts], rates[lasts], lines[lasts])


def _track(meter: Meter, last_stamp: int | None, notes: dict[str, None]) -> Track:
    """The meter's rates per hour. `last_stamp` is that of a long file, which logs only changes."""
    read = np.flatnonzero(np.isfinite(meter.readings))
    times, lines = meter.times[read], meter.lines[read]
    # A later row without a reading, such as `unavailable`, ends the last state.
    end = last_stamp
    if len(read) and end is not None and read[-1] + 1 < len(meter.times):
        end = int(meter.times[read[-1] + 1])
    stands_still = bool(len(read)) and end is not None and end > times[-1]
    if len(read) < 2 and not stands_still:
        raise TextError("a meter needs two readings or more", "Check the column.")
    use = counters.use_of(
        meter.readings[read], times, meter.clock, logs_changes=last_stamp is not None
    )
    edges, rates, ends = use.times, use.rises / (np.diff(use.times) / HOUR), lines[use.places]
    notes.update(dict.fromkeys(_notes(meter.name, use, rates, meter.written[read], lines)))
    if stands_still:
        assert end is not None
        # Entities that are polled together are logged a moment apart, which needs no note.
        if not len(rates) or end - times[-1] >= np.median(np.diff(edges)):
            span = f"from {meter.clock.text(int(times[-1]))} to {meter.clock.text(end)}"
            notes[f"the meter {meter.name} logs no change {span}, so it stands still"] = None
        edges, rates, ends = np.append(edges, end), np.append(rates, 0), np.append(ends, lines[-1])
    return Track(edges[:-1], edges[1:], rates, ends)


def _notes(
    name: str, use: counters.Use, rates: Floats, written: Floats, lines: Times
) -> Iterator[str]:
    def change(before: int, after: int, verb: str) -> str:
        first, second = figure(written[before], 9), figure(written[after], 9)
        return f"line {lines[after]}: the meter {name} {verb} from {first} to {second}"

    if use.is_daily:
        yield f"the meter {name} is a daily counter: a reset each midnight, so days count from 0"
    for place in filter(None, use.places[counters.leaps(rates)].tolist()):
        leap = change(place - 1, place, "leaps")
        yield f"{leap}, and that is counted. Empty the cell if it is false"
    for fall in use.falls[:_FALLS_TOLD]:
        meaning = _MEANINGS[fall.cause].format(line=lines[fall.before])
        yield f"{change(fall.before, fall.after, 'falls')}: {meaning}"
    if rest := use.falls[_FALLS_TOLD:]:
        restarts = sum(fall.cause in ("reset", "exchange") for fall in rest)
        yield f"the meter {name} falls {len(rest)} more times, {restarts} of them to a new start"
