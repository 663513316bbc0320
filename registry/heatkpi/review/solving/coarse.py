"""Searches a range with few runs, for a case with long series.

Over a year of hours, a formula changes its course thousands of times, and each run is slow. So
this search reads only the result. It tries many points in each run, as that costs little more.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.plan import NOISE
from heatkpi.model.objects import Quantity
from heatkpi.model.ranges import is_outside
from heatkpi.review.cancellation import magnitudes
from heatkpi.review.one_case import ROUNDING, OneCase, per_row
from heatkpi.review.solving.curve import Samples
from heatkpi.review.solving.edges import roundings
from heatkpi.review.solving.scan import Span, dips, either_side
from heatkpi.review.solving.stretches import Stretch, runs_of

_POINTS_PER_DECADE, _EVEN_POINTS, _NOISE_POINTS = 3, 24, 12
_POINTS_PER_ROUND, _MOST_ROUNDS, _MOST_FOLLOWED = 48, 24, 8
# Shares of the unknown: how closely a point is pinned down, and how wide a stretch must be.
_PINNED, _WIDE = 1e-11, 1e-5
# The size of the unknown below which those shares are taken of this size instead.
_SMALL = 1e-6
# Where the result is undefined, the edge is only told in a warning.
_PINNED_IF_UNDEFINED = 1e-7
_UNDEFINED = 2


class CoarseCurve:
    """Keeps all its samples. `lacking` gathers the inputs that were missed at some points."""

    def __init__(self, case: OneCase, unknown: Quantity, span: Span) -> None:
        self.unknown, self.span, self._case = unknown.id, span, case
        self.lacking: dict[str, None] = {}
        points = _first_points(unknown, span)
        self._noise = self._noise_among(points)
        self.samples = self._sampled(points)

    def at(self, points: Any) -> Samples:
        """The samples at these points, in ascending order."""
        x = np.unique(np.asarray(points, dtype=np.float64)) + 0.0
        if len(new := np.setdiff1d(x, self.samples.x)):
            self.samples = Samples.joined(self.samples, self._sampled(new))
        places = np.searchsorted(self.samples.x, x)
        return Samples.of_values(x, self.samples.y[places], self.samples.noise[places])

    def _sampled(self, x: Floats) -> Samples:
        results, lacking = self._case.results({self.unknown: x}, len(x))
        self.lacking |= dict.fromkeys(lacking)
        (y,) = results.values()
        return Samples.of_values(x, y, np.exp(np.interp(np.arcsinh(x), *self._noise)))

    def _noise_among(self, points: Floats) -> tuple[Floats, Floats]:
        """Rounding noise takes a slow run to measure, so it is interpolated between few points."""
        x = points[np.unique(np.linspace(0, len(points) - 1, _NOISE_POINTS).astype(int))]
        plan, parts = self._case.plan, []
        effort = len(plan.operations) * max(self._case.lengths.values(), default=1)
        for done, count in self._case.runs(lambda rows: {self.unknown: x[rows]}, len(x), effort):
            parts.append(per_row(magnitudes(done)[plan.steps[plan.targets[0]].slot], count))
        noise = ROUNDING * np.concatenate(parts)
        is_known = noise > 0
        if not is_known.any():
            return np.zeros(1), np.array([-np.inf])
        return np.arcsinh(x[is_known]), np.log(noise[is_known])


def _first_points(unknown: Quantity, span: Span) -> Floats:
    sizes = np.concatenate(
        [np.logspace(-3, 7, 10 * _POINTS_PER_DECADE + 1), [1e-9, 1e-6, 1e9, 1e12]]
    )
    parts = [sizes, -sizes, np.array([span.first, 0.0, span.last])]
    for low, high in ((span.low, span.high), unknown.typical or (-100, 100)):
        if np.isfinite(high - low):
            parts.append(np.linspace(low, high, _EVEN_POINTS + 1))
    points = np.unique(np.concatenate(parts))
    is_inside = (span.first <= points) & (points <= span.last)
    return np.asarray(points[is_inside & np.logical_not(is_outside(points, unknown.range))])


def _sides(samples: Samples, goal: float) -> Floats:
    sides = np.where(samples.hits(goal), 0, np.sign(samples.y - goal))
    return np.where(np.isnan(samples.y), _UNDEFINED, sides)


def _is_wider(low: Any, high: Any, share: Any) -> Any:
    return high - low > share * np.maximum(np.maximum(np.abs(low), np.abs(high)), _SMALL)


def close_in(curve: CoarseCurve, goal: float) -> bool:
    """Add samples wherever the curve meets the goal or turns near it. True if all were followed."""
    is_complete = True
    for _ in range(_MOST_ROUNDS):
        samples = curve.samples
        places = np.flatnonzero(_suspects(samples, goal))
        if not len(places):
            return is_complete
        is_complete = is_complete and len(places) <= _MOST_FOLLOWED
        # A change of side comes before a mere turn, and then the one that is nearer to 0.
        sides = _sides(samples, goal)
        order = np.lexsort((np.abs(samples.x[places]), sides[places] == sides[places + 1]))
        places = places[order[:_MOST_FOLLOWED]]
        count = max(_POINTS_PER_ROUND // len(places), 12)
        curve.at(np.concatenate([_between(samples, int(at), goal, count) for at in places]))
    return False


def _suspects(samples: Samples, goal: float) -> Mask:
    """For each two neighbours, whether to look between them."""
    x, sides = samples.x, _sides(samples, goal)
    is_undefined = (sides[1:] == _UNDEFINED) | (sides[:-1] == _UNDEFINED)
    share = np.where(is_undefined, _PINNED_IF_UNDEFINED, _PINNED)
    changes = (sides[1:] != sides[:-1]) & _is_wider(x[:-1], x[1:], share)
    for first, last in runs_of(sides == 0):
        # The end of a mere point needs no search, once no stretch can hide beside it.
        before, after = max(first - 1, 0), min(last + 1, len(x) - 1)
        changes[before:after] &= _is_wider(x[before], x[after], _WIDE / 10)
    with np.errstate(all="ignore"):
        turns = dips(x, np.where(sides == 0, 0, samples.y - goal)[:, None])
    turns &= (sides[:-2] == sides[1:-1]) & (sides[2:] == sides[1:-1])
    return np.asarray(changes | (either_side(turns) & _is_wider(x[:-1], x[1:], _WIDE / 100)))


def _between(samples: Samples, at: int, goal: float, count: int) -> Floats:
    """Evenly spaced points, and some around the place where a straight line meets the goal."""
    x, y = samples.x, samples.y
    low, high = x[at], x[at + 1]
    is_far = low * high > 0 and max(low / high, high / low) > 4
    points = [(np.geomspace if is_far else np.linspace)(low, high, count)]
    # At the edge of a plateau, the line is that of the two samples outside it.
    hits = samples.hits(goal)
    first = at + 1 if hits[at] else at - 1 if hits[at + 1] else at
    if 0 <= first < len(x) - 1 and abs(rise := y[first + 1] - y[first]) > 0:
        guess = x[first] + (goal - y[first]) / rise * (x[first + 1] - x[first])
        offsets = (high - low) * np.array([1e-2, 1e-3, 1e-5, 1e-7, 1e-9])
        points.append(np.clip(guess, low, high) + np.concatenate([-offsets, [0], offsets]))
    found = np.concatenate(points)
    return np.asarray(found[(low < found) & (found < high)])


@dataclass(frozen=True)
class Jump:
    """The curve passes the goal at `x`, from `before` to `after`, without meeting it."""

    x: float
    before: float
    after: float


def reading(curve: CoarseCurve, goal: float) -> Iterator[Stretch | Jump]:
    """The stretches and jumps in the samples, after `close_in` has refined them for this goal."""
    samples = curve.samples
    x, y, sides = samples.x, samples.y, _sides(samples, goal)
    for first, last in runs_of(sides == 0):
        yield from _on_goal(curve, samples, goal, first, last)
    for at in np.flatnonzero((sides[1:] * sides[:-1] == -1) & ~_is_wider(x[:-1], x[1:], _PINNED)):
        step = abs(y[at + 1] - y[at])
        around = curve.at(
            _within(curve.span, x[at] + 1e-6 * max(abs(x[at]), _SMALL) * np.array([-1, 1]))
        )
        # A steep curve goes on rising beside the two samples. A step does not.
        if step < 1e-3 * abs(around.y[-1] - around.y[0]):
            best = float(x[at + (abs(y[at] - goal) > step / 2)])
            yield Stretch(best, best, True, True, best, step)
        else:
            yield Jump(_shortest(x[at], x[at + 1]), y[at], y[at + 1])


def _within(span: Span, points: Floats) -> Floats:
    return np.clip(points, span.first, span.last)


def _shortest(low: float, high: float) -> float:
    """A comparison gives way a little before or after its edge, so this looks a little further."""
    slack = _PINNED * max(abs(low), abs(high))
    return float(roundings(low / 2 + high / 2, low - slack, high + slack)[0])


def _on_goal(
    curve: CoarseCurve, samples: Samples, goal: float, first: int, last: int
) -> Iterator[Stretch]:
    x, span, end = samples.x, curve.span, len(samples.x) - 1
    slack = max(float(samples.noise[first : last + 1].max()), NOISE * abs(goal))
    is_open = (first == 0 and not span.closed[0]) or (last == end and not span.closed[1])
    edges = [(at, side) for at, side in ((first, -1), (last, 1)) if 0 <= at + side <= end]
    if is_open and edges and all(_creeps(curve, goal, x[at], side) for at, side in edges):
        return
    if not _is_wider(x[first], x[last], _WIDE):
        middle = x[first + np.argmin(np.abs(samples.y[first : last + 1] - goal))]
        tries = roundings(middle, x[max(first - 1, 0)], x[min(last + 1, end)])
        is_hit = curve.at(tries).hits(goal)[np.searchsorted(np.sort(tries), tries)]
        best = float(tries[np.argmax(is_hit)])
        yield Stretch(best, best, True, True, best, slack)
        return
    low = span.low if first == 0 else _shortest(x[first - 1], x[first])
    high = span.high if last == end else _shortest(x[last], x[last + 1])
    includes = [
        bool(span.first <= edge <= span.last and curve.at([edge]).hits(goal)[0])
        for edge in (low, high)
    ]
    wanted = x[first] / 2 + min(x[last], 3 * abs(x[first]) + 1) / 2
    inside = x[first + np.argmin(np.abs(x[first : last + 1] - wanted))]
    yield Stretch(low, high, includes[0], includes[1], float(inside), slack)


def _creeps(curve: CoarseCurve, goal: float, edge: float, side: int) -> bool:
    """Whether the curve only tends to the goal. Just outside a plateau it is plainly off it."""
    outside = curve.at(_within(curve.span, np.array([edge + side * max(abs(edge) / 100, _SMALL)])))
    return bool(abs(outside.y[0] - goal) <= 30 * max(outside.noise[0], NOISE * abs(goal)))


def climb(curve: CoarseCurve, goal: float) -> int:
    """Close in on the result that is nearest to a goal which is missed. Return its sample."""
    for _ in range(_MOST_ROUNDS):
        x, y = curve.samples.x, curve.samples.y
        at = int(np.nanargmin(np.abs(y - goal)))
        before, after = max(at - 1, 0), min(at + 1, len(x) - 1)
        is_peak = not curve.samples.hits(y[at])[[before, after]].any()
        if not (is_peak and _is_wider(x[before], x[after], _PINNED)):
            break
        curve.at(np.linspace(x[before], x[after], _POINTS_PER_ROUND))
    return int(np.nanargmin(np.abs(curve.samples.y - goal)))


def has_turns(samples: Samples) -> bool:
    """Whether the result both rises and falls, by more than a billionth."""
    y = samples.y[~np.isnan(samples.y)]
    moves = {a < b for a, b in pairwise(y) if abs(b - a) > 1e-9 * max(abs(a), abs(b))}
    return len(moves) > 1
