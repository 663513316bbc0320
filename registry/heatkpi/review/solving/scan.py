"""Samples a curve over the unknown's whole range, and refines where a solution could be missed."""

from dataclasses import dataclass

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.plan import NOISE
from heatkpi.model.objects import Quantity
from heatkpi.model.ranges import is_outside
from heatkpi.review.solving.curve import Curve, Samples

# An open range is searched this far, and a number this small is 0.
FARTHEST, TINY = 1e15, 1e-30

_DECADES = (-12, 15)
_POINTS_PER_DECADE, _EVEN_POINTS = 40, 1000
_MOST_POINTS, _FEWEST_POINTS, _MOST_VALUES = 60_000, 5_000, 150_000_000
_MOST_ROUNDS = 200
_MOST_STAIRS = 300


@dataclass(frozen=True)
class Span:
    """The first and last point searched. An end that is not `closed` stands for what lies beyond.

    `low` and `high` are the range's own ends, and infinite where it has none.
    """

    low: float
    high: float
    first: float
    last: float

    @property
    def closed(self) -> tuple[bool, bool]:
        return self.first == self.low, self.last == self.high


def span_of(quantity: Quantity) -> Span:
    allowed = quantity.allowed
    low = -np.inf if allowed.low is None else allowed.low
    high = np.inf if allowed.high is None else allowed.high
    first = low if np.isfinite(low) else min(-FARTHEST, -1000 * abs(min(high, 0)))
    last = high if np.isfinite(high) else max(FARTHEST, 1000 * max(low, 0))
    if allowed.low_is_open:
        first += max(2 * NOISE * abs(low), TINY)
    if allowed.high_is_open:
        last -= max(2 * NOISE * abs(high), TINY)
    return Span(low, high, first, last)


def budget_of(curve: Curve) -> int:
    return int(np.clip(_MOST_VALUES // curve.effort, _FEWEST_POINTS, _MOST_POINTS))


def first_points(quantity: Quantity, span: Span, budget: int) -> Floats:
    """By orders of magnitude from 0, and evenly where the range or the typical values say."""
    share = min(1.0, budget / 15_000)
    count = int((_DECADES[1] - _DECADES[0]) * _POINTS_PER_DECADE * share) + 30
    sizes = np.logspace(*_DECADES, count)
    parts = [sizes, -sizes, np.array([span.first, 0.0, span.last])]
    for low, high in ((span.low, span.high), quantity.typical or (-100, 100)):
        if np.isfinite(high - low):
            parts.append(np.linspace(low, high, int(_EVEN_POINTS * share) + 10))
    for end, inwards in ((span.low, 1), (span.high, -1)):
        if np.isfinite(end):
            parts.append(end + inwards * abs(end) * np.logspace(-10, 0, 21))
    points = np.concatenate(parts)
    is_inside = (span.first <= points) & (points <= span.last)
    return np.asarray(points[is_inside & np.logical_not(is_outside(points, quantity.range))])


def refined(curve: Curve, samples: Samples, goal: float, budget: int) -> tuple[Samples, bool]:
    """The samples with those that this goal calls for, and whether the budget allowed them all."""
    is_complete, limit = True, len(samples.x) + budget
    stairs_seen = int(np.count_nonzero(samples.stairs[1:] != samples.stairs[:-1]))
    has_few_stairs = max(stairs_seen, _stairs_climbed(samples)) <= _MOST_STAIRS
    for _ in range(_MOST_ROUNDS):
        with np.errstate(all="ignore"):
            middles = _middles(samples.x)
            urgent, others = _suspects(samples, goal, has_few_stairs)
        can_split = (samples.x[:-1] < middles) & (middles < samples.x[1:])
        urgent, wanted = urgent & can_split, (urgent | others) & can_split
        # Each suspect takes some fifty halvings, so too many are cut down early, not half done.
        room = max(limit - len(samples.x), 0)
        if not is_complete or wanted.sum() > room // 8:
            is_complete = is_complete and not wanted.any()
            order = np.argsort(np.abs(middles))
            wanted = np.zeros_like(urgent)
            wanted[order[urgent[order]][: budget // 200]] = True
        if not wanted.any():
            return samples, is_complete
        samples = Samples.joined(samples, curve.at(middles[wanted]))
    return samples, False


def _stairs_climbed(samples: Samples) -> float:
    with np.errstate(all="ignore"):
        return float(np.nansum(np.abs(np.diff(samples.climbs, axis=0))))


def _middles(x: Floats) -> Floats:
    """Halfway, by order of magnitude where two points are far apart."""
    low, high = x[:-1], x[1:]
    small, large = np.minimum(abs(low), abs(high)), np.maximum(abs(low), abs(high))
    geometric = np.sign(low + high) * np.sqrt(np.maximum(small, TINY)) * np.sqrt(large)
    middles = np.where(large > 4 * small, geometric, low / 2 + high / 2)
    return np.where(large <= 4 * TINY, low, middles)


def _suspects(samples: Samples, goal: float, has_few_stairs: bool) -> tuple[Mask, Mask]:
    """For each two neighbours: whether the goal is met between them, and whether it may be."""
    sides, hits = samples.sides(goal), samples.hits(goal)
    crosses = sides[1:] * sides[:-1] < 0
    is_edge = samples.breaks & (hits[1:] != hits[:-1])
    marks = [samples.decisions, samples.hints, np.isnan(samples.y)]
    marks += [samples.stairs] if has_few_stairs else []
    changes = np.any([mark[1:] != mark[:-1] for mark in marks], axis=0)
    distance = np.where(sides == 0, 0, samples.y - goal)[:, None]
    turns = dips(samples.x, np.hstack([distance, samples.signals]))
    turns |= _turns(samples.climbs)
    # Beside a point on the goal, the curve may go through it and come back before the next.
    leaves = (sides[1:] == 0) != (sides[:-1] == 0)
    leaves &= np.diff(samples.x) > 1e-9 * np.abs(samples.x[1:])
    return crosses | is_edge, changes | either_side(turns) | leaves


def dips(x: Floats, signals: Floats) -> Mask:
    """The inner points at which a signal turns back so near to 0 that it may have reached it."""
    before, here, after = signals[:-2], signals[1:-1], signals[2:]
    fall, rise = (np.sign(here) * (beside - here) for beside in (before, after))
    left, right = np.diff(x)[:-1, None], np.diff(x)[1:, None]
    reach = 2 * np.maximum(fall / left, rise / right) * np.maximum(left, right)
    is_dip = (fall >= 0) & (rise >= 0) & (np.maximum(fall, rise) > 1e-9 * np.abs(here))
    is_wide = np.maximum(left, right) > NOISE * np.abs(x[1:-1, None])
    return np.asarray((is_dip & is_wide & (np.abs(here) <= reach)).any(axis=1))


def _turns(climbs: Floats) -> Mask:
    """The inner points at which what is rounded turns so near to a step that it may take it."""
    here = climbs[1:-1]
    before, after = here - climbs[:-2], here - climbs[2:]
    reach = np.maximum(np.abs(before), np.abs(after))
    is_near = np.floor(here + 2 * np.sign(before + after) * reach) != np.floor(here)
    return np.asarray(((before * after > 0) & is_near & (reach > 1e-9 * np.abs(here))).any(axis=1))


def either_side(inner: Mask) -> Mask:
    return np.asarray(np.append(inner, False) | np.insert(inner, 0, False))
