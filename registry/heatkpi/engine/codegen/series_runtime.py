"""The operations on lists of floats, and roots. Exported Python carries those that it uses.

A series is empty if its axis has only single values, so that its length is not known.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from math import isfinite
from typing import Any

from heatkpi.engine.codegen.runtime import NAN, NOISE, divide, is_close, net

Series = Sequence[float]

SCAN_STEPS = 1000

HALVINGS = 64

RESIDUAL_SHARE = 1e-6

QUANTILE_SLACK = 1e-9


def known_length(size: int) -> float:
    return float(size) if size else NAN


def position(place: int, size: int) -> float:
    return place + 1.0 if size else NAN


def at_start(size: int, start: float) -> float:
    return start if size else NAN


def total(values: Series) -> float:
    return sum(values) if values else NAN


def running_total(values: Series) -> list[float]:
    return list(accumulate(values)) or [NAN]


def counted(values: Series, where: Series | None) -> Series:
    """The values at the places that count. There are none if any of these is undefined."""
    if where is not None:
        pairs = zip(values, where, strict=True)
        values = [value if counts == 1 else NAN for value, counts in pairs if counts != 0]
    return values if all(map(isfinite, values)) else []


def mean(values: Series, where: Series | None) -> float:
    kept = counted(values, where)
    return divide(total(kept), len(kept))


def minimum(values: Series, where: Series | None) -> float:
    return min(counted(values, where), default=NAN)


def maximum(values: Series, where: Series | None) -> float:
    return max(counted(values, where), default=NAN)


def first(values: Series, where: Series | None) -> float:
    for place, value in enumerate(values):
        if (holds := 1.0 if where is None else where[place]) != 0:
            return value if holds == 1 else NAN
    return NAN


def quantile(values: Series, share: float, weights: Series) -> float:
    """The smallest value at or below which lies this share of the weights, less the slack."""
    if not (counted(values, None) and counted(weights, None) and min(weights) >= 0):
        return NAN
    order = sorted(range(len(values)), key=values.__getitem__)
    reached = running_total([weights[place] for place in order])
    if not (abs(share - 0.5) <= 0.5 + NOISE and 0 < reached[-1] < math.inf):
        return NAN
    wanted = (share - QUANTILE_SLACK) * reached[-1]
    return next(values[p] for p, weight in zip(order, reached, strict=True) if weight >= wanted)


def count_reached(edges: Series, x: float) -> int:
    return bisect_right(edges, x + NOISE * abs(x))


def is_in_order(values: Series, may_repeat: bool) -> bool:
    return all(may_repeat if is_close(a, b) else a < b for a, b in pairwise(values))


def looked_up(
    x: float, xs: Series, ys: Series, where: Series | None, options: Sequence[str], is_line: bool
) -> float:
    below, above, order = options
    if not (counted(xs, where) and isfinite(x)):
        return NAN
    places = [place for place in range(len(xs)) if where is None or where[place] == 1]
    if order == "any":
        places.sort(key=xs.__getitem__)
    xs, ys = [xs[place] for place in places], [ys[place] for place in places]
    # In a table written in order, a repeated x is a step. After sorting, it is ambiguous.
    if not is_in_order(xs, may_repeat=order != "any"):
        return NAN
    reached = count_reached(xs, x)
    last = max(reached - 1, 0)
    rule = below if reached == 0 else above if reached == len(xs) else "extend"
    if is_close(x, xs[last]) or rule == "hold" or (rule == "extend" and not is_line):
        return ys[last]
    if rule != "extend" or len(xs) == 1:
        return NAN
    left = min(last, len(xs) - 2)
    rise = divide(x - xs[left], xs[left + 1] - xs[left]) * (ys[left + 1] - ys[left])
    return net(ys[left] + rise, (ys[left],))


def interp(x: float, xs: Series, ys: Series, where: Series | None, *options: str) -> float:
    return looked_up(x, xs, ys, where, options, is_line=True)


def lookup(x: float, xs: Series, ys: Series, where: Series | None, *options: str) -> float:
    return looked_up(x, xs, ys, where, options, is_line=False)


def classify(x: float, limits: Series, ends: str) -> float:
    rising = counted(limits, None)[::-1]
    if not (rising and isfinite(x) and is_in_order(rising, may_repeat=False)):
        return NAN
    reached = count_reached(rising, x)
    return float(len(rising) - reached) if reached or ends == "open" else NAN


def bin_edges(centres: Series) -> list[float]:
    """Midway between the centres. An outer bin reaches as far out as in; a lone one has no end."""
    middles = [(a + b) / 2 for a, b in pairwise(centres)]
    if not middles:
        return [-math.inf, math.inf]
    return [2 * centres[0] - middles[0], *middles, 2 * centres[-1] - middles[-1]]


def sums_in_cells(
    weights: Series, where: Series | None, sides: Sequence[tuple[Series, Series]], ends: str
) -> list[float]:
    sums = [0.0] * math.prod(max(len(centres), 1) for _, centres in sides)
    spoilt = [NAN] * len(sums)
    if not (weights and all(counted(c, None) and is_in_order(c, False) for _, c in sides)):
        return spoilt
    tables = [(values, len(centres), bin_edges(centres)) for values, centres in sides]
    for row, weight in enumerate(weights):
        if (counts := 1.0 if where is None else where[row]) == 0:
            continue
        cell, is_inside = 0, True
        for values, size, edges in tables:
            if counts != 1 or not isfinite(values[row]):
                return spoilt
            place = count_reached(edges, values[row]) - 1
            is_inside = is_inside and 0 <= place < size
            cell = cell * size + min(max(place, 0), size - 1)
        if is_inside or ends == "hold":
            sums[cell] += weight
        elif ends == "undefined":
            return spoilt
    return sums


def binned(weights: Series, where: Series | None, x: Series, xs: Series, ends: str) -> list[float]:
    return sums_in_cells(weights, where, [(x, xs)], ends)


def binned_twice(
    weights: Series, where: Series | None, x: Series, xs: Series, y: Series, ys: Series, ends: str
) -> list[list[float]]:
    sums, width = sums_in_cells(weights, where, [(x, xs), (y, ys)], ends), max(len(ys), 1)
    return [sums[start : start + width] for start in range(0, len(sums), width)]


def sign(x: float) -> float:
    return float((x > 0) - (x < 0)) if isfinite(x) else NAN


def brackets(
    q: Any, residual: Callable[[Any, float], float], low: float, high: float, spacing: str
) -> list[tuple[float, float, float, float]]:
    """Each step of a scan that holds a root: its ends, and the function's values there."""
    if not (isfinite(low) and isfinite(high)):
        return []
    low, high = min(low, high), max(low, high)
    is_even = spacing == "linear"
    start, end = (x if is_even else math.log1p(x) if x > -1 else NAN for x in (low, high))
    inner = (start + step * (1 / SCAN_STEPS) * (end - start) for step in range(1, SCAN_STEPS))
    points = [low, *(inner if is_even else map(math.expm1, inner)), high]
    values = [y if isfinite(y := residual(q, x)) else NAN for x in points]
    return [
        (points[step], points[step + 1], a, b)
        for step, (a, b) in enumerate(pairwise(values))
        if sign(a) * sign(b) < 0 or (b == 0 and a != 0) or (step == 0 and a == 0 and b != 0)
    ]


def crossings(
    q: Any, residual: Callable[[Any, float], float], low: float, high: float, spacing: str
) -> float:
    return float(len(brackets(q, residual, low, high, spacing)))


def root(
    q: Any,
    residual: Callable[[Any, float], float],
    low: float,
    high: float,
    which: str,
    spacing: str,
) -> float:
    found = brackets(q, residual, low, high, spacing)
    if found and (which != "only" or len(found) == 1):
        left, right, at_left, at_right = found[-1 if which == "largest" else 0]
        size = max(abs(y) for y in (at_left, at_right) if isfinite(y))
        left, right = right if at_right == 0 else left, left if at_left == 0 else right
        for _ in range(HALVINGS):
            if (middle := (left + right) / 2) in (left, right):
                break
            is_beyond = sign(residual(q, middle)) == sign(at_left)
            left, right = (middle, right) if is_beyond else (left, middle)
        # At a true root, the function shrinks with its bracket. At a pole or a jump it does not.
        if abs(residual(q, right)) <= RESIDUAL_SHARE * size:
            return right
    residual(q, (low + high) / 2)
    return NAN
