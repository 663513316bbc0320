"""Bounds on the numbers in a query.

PostgreSQL aborts on overflow and underflow. These bounds prove most operations safe, so that
only the others need a guard.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable
from dataclasses import dataclass

HUGE, TINY = sys.float_info.max, math.ulp(0.0)
_SAFE_DECADES = 305


@dataclass(frozen=True)
class Size:
    """Values lie from `low` to `high`. Those that are not 0 are at least `small` in size.

    Each is a whole multiple of a power of two that is at least `grain`, and so is their sum.
    """

    low: float
    high: float
    small: float
    grain: float

    @property
    def large(self) -> float:
        return max(-self.low, self.high)

    @property
    def may_be_zero(self) -> bool:
        return self.low <= 0 <= self.high

    @property
    def may_overflow(self) -> bool:
        return self.large > 10.0**_SAFE_DECADES

    @property
    def may_underflow(self) -> bool:
        return self.small < 10.0**-_SAFE_DECADES


def between(low: float, high: float, small: float = 0, grain: float = 0) -> Size:
    low, high = (min(max(end, -HUGE), HUGE) for end in (low, high))
    small = min(max(small, grain, low, -high, TINY), HUGE)
    if small <= TINY:
        low, high = min(low, 0), max(high, 0)
    return Size(low, high, small, max(grain, math.ulp(small) if small < HUGE else 1))


ANY = between(-HUGE, HUGE)


def whole(low: float, high: float) -> Size:
    return between(low, high, grain=1)


def exactly(number: float) -> Size:
    return between(number, number, abs(number) or HUGE, 1 / number.as_integer_ratio()[1])


def either(sizes: Iterable[Size]) -> Size:
    lows, highs, smalls, grains = zip(
        *((s.low, s.high, s.small, s.grain) for s in sizes), strict=True
    )
    return Size(min(lows), max(highs), min(smalls), min(grains))


def negated(x: Size) -> Size:
    return Size(-x.high, -x.low, x.small, x.grain)


def absolute(x: Size) -> Size:
    return Size(max(x.low, -x.high, 0), x.large, x.small, x.grain)


def added(a: Size, b: Size) -> Size:
    is_one_sided = min(a.low, b.low) >= 0 or max(a.high, b.high) <= 0
    small = min(a.small, b.small) if is_one_sided else 0
    # What is far smaller than a term that is never 0 cannot cancel it.
    firm = (math.ulp(term.small) / 2 for term in (a, b) if not term.may_be_zero)
    return between(a.low + b.low, a.high + b.high, max([small, *firm]), min(a.grain, b.grain))


def summed(x: Size, count: int) -> Size:
    """The sum of up to `count` values, in any order."""
    most = count * (1 + 1e-6)
    small = x.small if x.low >= 0 or x.high <= 0 else 0
    return between(min(x.low, x.low * most), max(x.high, x.high * most), small, x.grain)


def multiplied(a: Size, b: Size) -> Size:
    ends = [x * y for x in (a.low, a.high) for y in (b.low, b.high)]
    return between(min(ends), max(ends), a.small * b.small)


def divided(a: Size, b: Size) -> Size:
    divisors = [max(b.low, b.small), b.high] if b.high > 0 else []
    divisors += [b.low, min(b.high, -b.small)] if b.low < 0 else []
    ends = [x / y for x in (a.low, a.high) for y in divisors] or [0]
    return between(min(ends), max(ends), a.small / (b.large or 1))


def exponential(low: float, high: float) -> Size:
    """With room for a library that rounds in another way."""
    least, most = (math.exp(end) if end < 709 else math.inf for end in (low - 1e-6, high + 1e-6))
    return between(min(least, 1e307) if least > 1e-320 else 0, most)


def logarithm(x: Size) -> Size:
    ends = sorted(map(math.log, (x.small, max(x.high, x.small))))
    # No float but 1 is nearer to 1 than this.
    return between(ends[0] - 1e-6, ends[1] + 1e-6, 1e-16)


def raised(base: Size, exponent: Size) -> Size:
    logarithms = multiplied(logarithm(absolute(base)), exponent)
    size = exponential(logarithms.low, logarithms.high)
    is_even = exponent.low == exponent.high and exponent.low % 2 == 0
    if base.low < 0 and not is_even:
        return between(-size.high, size.high, size.small)
    return between(0 if base.may_be_zero else size.low, size.high, size.small)
