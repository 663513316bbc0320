"""Finds the points and intervals at which a sampled curve meets a goal."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from heatkpi.engine.arrays.grid import Mask
from heatkpi.engine.plan import NOISE
from heatkpi.review.one_case import ROUNDING
from heatkpi.review.solving import brent
from heatkpi.review.solving.curve import Curve, Samples
from heatkpi.review.solving.edges import roundings, true_edge, zero_of
from heatkpi.review.solving.scan import Span

# Two points closer than this share of their size are one.
_SAME = 1e-10


@dataclass(frozen=True)
class Stretch:
    """A point has equal ends. `inside` is a value that belongs to it, and `slack` its tolerance."""

    low: float
    high: float
    includes_low: bool
    includes_high: bool
    inside: float
    slack: float


def runs_of(mask: Mask) -> list[tuple[int, int]]:
    """The first and last place of each unbroken run."""
    changes = np.flatnonzero(np.diff(np.concatenate([[0], mask, [0]])))
    return [(int(first), int(after) - 1) for first, after in changes.reshape(-1, 2)]


def _is_wide(low: float, high: float) -> bool:
    return high - low > _SAME * max(abs(low), abs(high)) and max(abs(low), abs(high)) > NOISE * 10


class Reading:
    """`jumps` gathers the neighbours between which the curve passes the goal without meeting it."""

    def __init__(self, curve: Curve, samples: Samples, span: Span, goal: float) -> None:
        self._curve, self._samples, self._span, self._goal = curve, samples, span, goal
        self._x, self._last = samples.x, len(samples.x) - 1
        self._hits, self._sides = samples.hits(goal), samples.sides(goal)
        self._breaks = samples.breaks
        self._piece = np.concatenate([[0], np.cumsum(self._breaks)])
        self.jumps: list[tuple[int, int]] = []

    def stretches(self) -> Iterator[Stretch]:
        """From 0 outwards. A generator, as a staircase may have any number."""
        # The wider band keeps a curve that creeps up on the goal from flickering in and out.
        band = np.maximum(4 * self._samples.noise, 10 * NOISE * abs(self._goal))
        is_near = np.abs(self._samples.y - self._goal) <= band
        known = np.flatnonzero(~np.isnan(self._samples.y) & ~is_near)
        passes = self._sides[known[1:]] != self._sides[known[:-1]]
        groups = [(first, last, True) for first, last in runs_of(is_near)]
        groups += [
            (a, b, False) for a, b in zip(known[:-1][passes], known[1:][passes], strict=True)
        ]
        groups.sort(key=lambda group: np.abs(self._x[group[0] : group[1] + 1]).min())
        seen = set()
        for first, last, is_run in groups:
            if not is_run and self._hits[first:last].any():
                continue
            for found in self._in_run(first, last) if is_run else self._across(first, last):
                if (found.low, found.high) not in seen:
                    seen.add((found.low, found.high))
                    yield found

    def _across(self, first: int, last: int) -> Iterator[Stretch]:
        """No sample meets the goal: the curve is very steep here, or it jumps."""
        x, y = self._x, self._samples.y
        if _is_wide(x[first], x[last]) and not np.isnan(y[first:last]).any():
            yield from self._point(self._crossing(first, last), first, last)
            return
        step = abs(y[last] - y[first])
        around = self._curve.at(x[first] * (1 + np.array([-1e-7, 1e-7]))).y
        if last == first + 1 and step < 1e-4 * abs(around[-1] - around[0]):
            best = float(x[first if abs(y[first] - self._goal) <= step / 2 else last])
            yield Stretch(best, best, True, True, best, step)
        else:
            self.jumps.append((first, last))

    def _in_run(self, first: int, last: int) -> Iterator[Stretch]:
        if not self._hits[first : last + 1].any():
            return
        spoilt = np.unique(self._piece[~self._hits & (self._sides != 0)])
        is_level = ~np.isin(self._piece[first : last + 1], spoilt)
        levels = [(first + a, first + b) for a, b in runs_of(is_level)]
        if levels := [(a, b) for a, b in levels if self._is_plateau(a, b)]:
            yield from (self._interval(a, b) for a, b in levels)
            return
        before, after = max(first - 1, 0), min(last + 1, self._last)
        clear = [at for at in range(before, after + 1) if abs(self._sides[at]) == 1]
        crossings = [
            (a, b)
            for a, b in pairwise(clear)
            if self._sides[a] != self._sides[b] and self._piece[a] == self._piece[b]
        ]
        for a, b in crossings:
            yield from self._point(self._crossing(a, b), a, b)
        if not crossings:
            yield from self._touch(first, last, before, after)

    def _is_plateau(self, first: int, last: int) -> bool:
        """Points on different stairs may all meet the goal by chance. Those on one cannot."""
        pieces = [(first + a, first + b + 1) for a, b in runs_of(~self._breaks[first:last])]
        return any(_is_wide(*self._x[[a, b]]) and self._hits[a:b].any() for a, b in pieces)

    def _touch(self, first: int, last: int, before: int, after: int) -> Iterator[Stretch]:
        x, (low_is_closed, high_is_closed) = self._x, self._span.closed
        if (first == 0 and not low_is_closed) or (last == self._last and not high_is_closed):
            return  # The curve only tends to the goal.
        on_goal = first + np.flatnonzero(self._hits[first : last + 1])
        low, high = x[on_goal[0]], x[on_goal[-1]]
        breaks = before + np.flatnonzero(self._breaks[before:after])
        is_cut_off = first == 0 or last == self._last or len(breaks)
        if is_cut_off and high - low > max(0.1 * max(abs(low), abs(high)), 0.01):
            # It has come closer than a float can tell, and stays there until something ends it.
            yield self._interval(on_goal[0], on_goal[-1])
            return
        ends = [x[at] for at in (0, self._last) if first <= at <= last]
        beside = [x[at + np.isnan(self._samples.y[at])] for at in breaks[:6]]
        edges = [true_edge(self._curve, point) for point in beside]
        # Where a square root ends, the shortened edge may lie a last digit too far.
        edges += [p for p, e in zip(beside, edges, strict=True) if abs(p - e) <= ROUNDING * abs(p)]
        for edge in [*ends, *edges]:
            if self._span.first <= edge <= self._span.last and (found := self._met(edge)):
                yield found
                return
        if not edges:
            distance = np.abs(self._samples.y[on_goal] - self._goal)
            best = on_goal[distance == distance.min()]
            yield from self._point(x[best[len(best) // 2]], before, after)
        elif self._sides[before] * self._sides[after] < 0:
            self.jumps.append((before, after))

    def _crossing(self, first: int, last: int) -> float:
        return zero_of(lambda x: self._curve.at([x]).y[0] - self._goal, *self._x[[first, last]])

    def _point(self, x: float, before: int, after: int) -> Iterator[Stretch]:
        """The shortest number between these two samples that does as well as x."""
        tries = roundings(x, self._x[before], self._x[after])
        tried = self._curve.at(tries)
        order = np.searchsorted(tried.x, tries)
        distance = np.abs(tried.y - self._goal)[order]
        is_good = distance <= np.maximum(distance[-1], tried.noise[order] / 4)
        if found := self._met(tries[np.argmax(is_good & tried.hits(self._goal)[order])]):
            yield found

    def _met(self, x: float) -> Stretch | None:
        tried, x = self._curve.at([x]), float(x)
        slack = max(float(tried.noise[0]), NOISE * abs(self._goal))
        return Stretch(x, x, True, True, x, slack) if tried.hits(self._goal)[0] else None

    def _interval(self, first: int, last: int) -> Stretch:
        span, ends = self._span, []
        for at, outer, own, is_closed in zip(
            (first, last), (0, self._last), (span.low, span.high), span.closed, strict=True
        ):
            edge = own if at == outer else true_edge(self._curve, self._x[at])
            ends.append((float(edge), is_closed if at == outer else bool(self._met(edge))))
        (low, includes_low), (high, includes_high) = ends
        on_goal = first + np.flatnonzero(self._hits[first : last + 1])
        middle = self._x[first] / 2 + min(self._x[last], 3 * abs(self._x[first]) + 1) / 2
        at = on_goal[np.argmin(np.abs(self._x[on_goal] - middle))]
        slack = max(float(self._samples.noise[at]), NOISE * abs(self._goal))
        return Stretch(low, high, includes_low, includes_high, float(self._x[at]), slack)


def within_sight(samples: Samples, goal: float) -> float:
    """A far goal is drawn nearer, or every sample would round to the same distance from it."""
    low, high = np.nanmin(samples.y), np.nanmax(samples.y)
    return float(np.clip(goal, low - abs(low) - 1e-9, high + abs(high) + 1e-9))


def nearest_point(curve: Curve, samples: Samples, goal: float) -> Samples:
    """The one point at which the curve is closest to a goal that it misses."""
    goal = within_sight(samples, goal)
    distance = np.abs(samples.y - goal) + samples.noise
    at = int(np.nanargmin(distance))
    best = [samples.x[at]]
    if 0 < at < len(distance) - 1 and not samples.breaks[at - 1 : at + 1].any():
        low, high = samples.x[at - 1], samples.x[at + 1]

        def miss(share: float) -> float:
            y = curve.at([low + share * (high - low)]).y[0]
            return float(np.fmin(abs(y - goal), 2 * distance[at]))

        share = brent.minimum(miss, 0, 1, 1e-10)
        best.append(low + share * (high - low))
    tried = curve.at(best)
    return curve.at([tried.x[np.nanargmin(np.abs(tried.y - goal))]])
