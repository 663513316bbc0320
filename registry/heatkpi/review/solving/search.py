"""Searches a number's range, or a list of choices, for the values that reach a goal."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.model.objects import Quantity, Range
from heatkpi.model.ranges import amount_text, range_text
from heatkpi.review.one_case import OneCase, digits_apart, plain, text_of
from heatkpi.review.solving import coarse, scan
from heatkpi.review.solving.answer import Closest, Solution, described
from heatkpi.review.solving.curve import Curve, Samples
from heatkpi.review.solving.edges import true_edge
from heatkpi.review.solving.stretches import Reading, Stretch, nearest_point, runs_of, within_sight
from heatkpi.wording import listing

MOST_SOLUTIONS = 50

_MOST_TOLD = 3

_AnyCurve = Curve | coarse.CoarseCurve


@dataclass(frozen=True)
class Search:
    """`example` is where the result is defined and nearest the goal, if it is defined anywhere."""

    stretches: list[Stretch]
    closest: Closest | None
    example: float
    searched: str
    is_complete: bool
    notes: list[str]


def search(case: OneCase, target: Quantity, unknown: Quantity, goal: float) -> Search:
    with np.errstate(over="ignore", invalid="ignore"):
        if case.is_long and not unknown.choices:
            return _coarsely(case, target, unknown, goal)
        curve = Curve(case, unknown.id)
        return (_among_choices if unknown.choices else _along_range)(curve, target, unknown, goal)


def solution_of(unknown: Quantity, stretch: Stretch) -> Solution:
    value = plain(unknown, stretch.inside)
    if unknown.choices:
        return Solution(value)
    low, high = (end + 0.0 if np.isfinite(end) else None for end in (stretch.low, stretch.high))
    is_stretch = stretch.low < stretch.high
    return Solution(value, low, high, stretch.includes_low, stretch.includes_high, is_stretch)


def _among_choices(curve: Curve, target: Quantity, unknown: Quantity, goal: float) -> Search:
    samples = curve.at(np.arange(len(unknown.choices)))

    def meeting(value: float) -> list[Stretch]:
        hits = samples.hits(value)
        slacks = np.abs(samples.y - value)[hits].tolist()
        codes = samples.x[hits].tolist()
        return [Stretch(x, x, True, True, x, s) for x, s in zip(codes, slacks, strict=True)]

    found, closest, example, notes = meeting(goal), None, 0.0, list(_lacking(curve))
    if not np.isnan(samples.y).all():
        example = float(np.nanargmin(np.abs(samples.y - within_sight(samples, goal))))
        best = float(samples.y[int(example)])
        reaching = tuple(solution_of(unknown, each) for each in meeting(best))
        closest = None if found else Closest(plain(target, best), reaching)
    if undefined := [unknown.choices[code] for code in np.flatnonzero(np.isnan(samples.y))]:
        notes.append(f"{target.id} is undefined for {unknown.id} = {listing(undefined, 'or')}")
    searched = listing(unknown.choices, most=20)
    return Search(found, closest, example, searched, not curve.lacking, notes)


def _along_range(curve: Curve, target: Quantity, unknown: Quantity, goal: float) -> Search:
    span, budget = scan.span_of(unknown), scan.budget_of(curve)
    samples = curve.at(scan.first_points(unknown, span, budget))
    samples, is_complete = scan.refined(curve, samples, goal, budget)
    reading = Reading(curve, samples, span, goal)
    found = list(islice(reading.stretches(), MOST_SOLUTIONS + 1))
    notes, closest, example = list(_lacking(curve)), None, _ordinary(samples.x)
    if len(found) > MOST_SOLUTIONS:
        is_complete = False
        notes.append(f"there are more than {MOST_SOLUTIONS} solutions, and these are nearest to 0")
    elif not is_complete:
        notes.append(
            f"{target.id} has too many steps or turns to follow them all, so solutions may be "
            f"missing. A narrower range for {unknown.id} helps"
        )
    if not np.isnan(samples.y).all():
        example = _ordinary(samples.x[~np.isnan(samples.y)])
        if not found:
            closest = _closest(curve, samples, span, goal, (target, unknown))
            example = next((float(s.value or 0) for s in closest.solutions), example)
            if (end := _unsettled_end(curve, span, goal, closest)) is not None:
                closest, is_complete = Closest(closest.value, (Solution(end, end, end),)), False
                notes.append(f"{target.id} is still heading for the goal where the search ends")
            notes += islice(_jumps(curve, samples, reading, target, unknown), _MOST_TOLD)
        notes += _undefined(curve, samples, span, target, unknown)
    is_complete = is_complete and not curve.lacking
    searched = _searched(unknown, span)
    found = sorted(found[:MOST_SOLUTIONS], key=lambda stretch: stretch.low)
    return Search(found, closest, example, searched, is_complete, notes)


def _coarsely(case: OneCase, target: Quantity, unknown: Quantity, goal: float) -> Search:
    span = scan.span_of(unknown)
    curve = coarse.CoarseCurve(case, unknown, span)
    is_complete = coarse.close_in(curve, goal) and not coarse.has_turns(curve.samples)
    read = list(coarse.reading(curve, goal))
    found = sorted((each for each in read if isinstance(each, Stretch)), key=lambda s: s.low)
    x, is_undefined = curve.samples.x, np.isnan(curve.samples.y)
    notes, closest, example = list(_lacking(curve)), None, _ordinary(x)
    if not is_complete:
        notes.append(
            f"{target.id} both rises and falls with {unknown.id}. With series this long, few "
            f"values can be tried, so solutions may be missing. A narrower range for {unknown.id} "
            "helps"
        )
    if not is_undefined.all():
        example = _ordinary(x[~is_undefined])
        if not found:
            closest = _closest_coarsely(curve, goal, target, unknown)
            example = next((float(s.value or 0) for s in closest.solutions), example)
            if (end := _unsettled_end(curve, span, goal, closest)) is not None:
                closest, is_complete = Closest(closest.value, (Solution(end, end, end),)), False
                notes.append(f"{target.id} is still heading for the goal where the search ends")
            for jump in [each for each in read if isinstance(each, coarse.Jump)][:_MOST_TOLD]:
                notes.append(_jump(target, unknown, jump.x, (jump.before, jump.after)))
        notes += _undefined(curve, curve.samples, span, target, unknown)
    is_complete = is_complete and not curve.lacking
    searched = f"{_searched(unknown, span)}, at {len(curve.samples.x)} points"
    return Search(found[:MOST_SOLUTIONS], closest, example, searched, is_complete, notes)


def _closest_coarsely(
    curve: coarse.CoarseCurve, goal: float, target: Quantity, unknown: Quantity
) -> Closest:
    at = coarse.climb(curve, within_sight(curve.samples, goal))
    best, span = float(curve.samples.y[at]), curve.span
    coarse.close_in(curve, best)
    reaching = [each for each in coarse.reading(curve, best) if isinstance(each, Stretch)]
    if solutions := tuple(solution_of(unknown, each) for each in reaching[:_MOST_TOLD]):
        return Closest(plain(target, best), solutions)
    hits = curve.samples.hits(best)
    near = span.low if hits[0] else span.high
    limit = goal if abs(best - goal) <= 1e-11 * (abs(goal) or 1) else best
    return Closest(plain(target, float(f"{limit:.10g}")), (), near if np.isfinite(near) else None)


def _ordinary(points: Floats) -> float:
    return float(points[np.argmin(np.abs(points - 1))])


def _closest(
    curve: Curve, samples: Samples, span: scan.Span, goal: float, both: tuple[Quantity, Quantity]
) -> Closest:
    target, unknown = both
    point = nearest_point(curve, samples, goal)
    x, best = float(point.x[0]), float(point.y[0])
    samples, _ = scan.refined(curve, Samples.joined(samples, point), best, scan.budget_of(curve))
    reaching = islice(Reading(curve, samples, span, best).stretches(), _MOST_TOLD)
    if solutions := tuple(solution_of(unknown, each) for each in reaching):
        return Closest(plain(target, best), solutions)
    # The value is only approached. What is left of the distance to it is no part of the answer.
    is_close = np.abs(samples.y - best) <= 4 * samples.noise + 1e-11 * abs(best)
    ends = [end for at, end in ((0, span.low), (-1, span.high)) if is_close[at]]
    near = ends[0] if ends else true_edge(curve, x)
    limit = goal if abs(best - goal) <= max(4 * point.noise[0], 1e-11 * (abs(goal) or 1)) else best
    if np.isinf(near) and limit != goal:
        # What shrinks on and on, as 1/x does, tends to 0.
        inner = curve.at([samples.x[0 if near < 0 else -1] / 1000]).y[0]
        limit = 0.0 if abs(inner) > 10 * abs(best) else limit
    return Closest(plain(target, float(f"{limit:.10g}")), (), near if np.isfinite(near) else None)


def _unsettled_end(
    curve: _AnyCurve, span: scan.Span, goal: float, closest: Closest
) -> float | None:
    """Where the search ends, if the result comes closest there and nears no limit, as a log."""
    if closest.solutions or closest.near is not None:
        return None
    for end, own in ((span.first, span.low), (span.last, span.high)):
        y = [float(curve.at([end / share]).y[0]) for share in (100, 10, 1)]
        before, last = y[1] - y[0], y[2] - y[1]
        is_closest = np.isinf(own) and np.isclose(y[2], float(closest.value or 0), 1e-9, 0)
        is_moving = abs(last) > max(0.9 * abs(before), 1e-9 * abs(y[2]))
        if is_closest and is_moving and last * (goal - y[2]) > 0:
            return float(end)
    return None


def _lacking(curve: _AnyCurve) -> Iterator[str]:
    if curve.lacking:
        yield (
            f"some values of {curve.unknown} could not be tried, as they need "
            f"{listing(curve.lacking)}"
        )


def _jumps(
    curve: Curve, samples: Samples, reading: Reading, target: Quantity, unknown: Quantity
) -> Iterator[str]:
    for first, last in reading.jumps:
        low, high = (text_of(unknown, true_edge(curve, x), 6) for x in samples.x[[first, last]])
        if np.isnan(samples.y[first:last]).any():
            where = f"at {low}" if low == high else f"between {low} and {high}"
            yield f"{target.id} passes the goal where it is undefined, with {unknown.id} {where}"
        else:
            edge = true_edge(curve, samples.x[first])
            yield _jump(target, unknown, edge, samples.y[[first, last]])


def _jump(target: Quantity, unknown: Quantity, x: float, ends: Iterable[float]) -> str:
    values = [plain(target, y) for y in ends]
    digits = 5 if len({text_of(target, y) for y in values}) > 1 else digits_apart(target, values)
    before, after = (text_of(target, y, digits) for y in values)
    return f"{target.id} jumps from {before} to {after} at {unknown.id} = {text_of(unknown, x, 6)}"


def _edge(curve: _AnyCurve, x: float) -> float:
    return true_edge(curve, x) if isinstance(curve, Curve) else float(f"{x:.6g}")


def _undefined(
    curve: _AnyCurve, samples: Samples, span: scan.Span, target: Quantity, unknown: Quantity
) -> Iterator[str]:
    """Only stretches are told. A single point without a value hides no solution."""
    x, last_place, texts = samples.x, len(samples.x) - 1, []
    gaps = [
        (first, last)
        for first, last in runs_of(np.isnan(samples.y))
        if x[last] - x[first] > 1e-6 * max(abs(x[first]), abs(x[last]), 1e-3)
    ]
    for first, last in gaps[:_MOST_TOLD]:
        low = span.low if first == 0 else _edge(curve, x[first])
        high = span.high if last == last_place else _edge(curve, x[last])
        includes = [
            bool(span.first <= end <= span.last and np.isnan(curve.at([end]).y[0]))
            for end in (low, high)
        ]
        gap = Stretch(low, high, includes[0], includes[1], low, 0)
        texts.append(described(unknown, solution_of(unknown, gap)))
    if texts:
        more = [f"{len(gaps) - len(texts)} more stretches"] if len(gaps) > len(texts) else []
        yield f"{target.id} is undefined for {listing([*texts, *more])}"


def _searched(unknown: Quantity, span: scan.Span) -> str:
    low = span.low if np.isfinite(span.low) else span.first
    high = span.high if np.isfinite(span.high) else span.last
    if low == high:
        return amount_text(low, unknown.measure)
    allowed = unknown.range
    return range_text(Range(low, high, allowed.low_is_open, allowed.high_is_open), unknown.measure)
