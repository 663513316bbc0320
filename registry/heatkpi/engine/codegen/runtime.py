"""The operations on single floats. Exported Python carries a copy of those that it uses.

An infinite value is as undefined as NaN, so sums and products need no test for overflow.
"""

import math
from collections.abc import Callable, Sequence
from math import isfinite

# Undefined, or an absent input. An infinite value counts as undefined too.
NAN = math.nan

# Values within this relative distance are equal, wherever a difference would decide something.
NOISE = 1e-12

Lazy = Callable[[], float]


def is_defined(x: float) -> float:
    return 1.0 if isfinite(x) else 0.0


def fallback(supplied: float, otherwise: Lazy) -> float:
    return supplied if isfinite(supplied) else otherwise()


def divide(a: float, b: float) -> float:
    return a / b if b and isfinite(b) else NAN


def power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent) if isfinite(base) and isfinite(exponent) else NAN
    except (OverflowError, ValueError):
        return NAN


def least(a: float, b: float) -> float:
    return (a if a < b else b) if isfinite(a) and isfinite(b) else NAN


def greatest(a: float, b: float) -> float:
    return (a if a > b else b) if isfinite(a) and isfinite(b) else NAN


def absolute(x: float) -> float:
    return abs(x)


# The elementary functions are printed here.


def is_close(a: float, b: float) -> bool:
    return abs(a - b) <= NOISE * max(abs(a), abs(b))


def round_down(x: float) -> float:
    """The noise is limited, or it would swallow the fraction of a large number."""
    slack = min(NOISE * abs(x), 1 / 128 if abs(x) < 1e13 else 1 / 32)
    return float(math.floor(x + slack)) if isfinite(x) else NAN


def round_up(x: float) -> float:
    return -round_down(-x)


def round_to(x: float, step: float) -> float:
    """The nearest multiple, ties away from zero."""
    steps, inverse = abs(divide(x, step)), divide(1.0, step)
    if not steps < 2.0**52:  # Such a float has no finer digits to drop.
        return x
    if not isfinite(inverse):
        return NAN
    whole, per_unit = round_down(steps + 0.5), float(round(inverse))
    # 7/100 is the float nearest to 0.07, and 7*0.01 is not.
    size = whole / max(per_unit, 1.0) if is_close(inverse, per_unit) else whole * step
    return math.copysign(size, x)


def net(x: float, terms: Sequence[float]) -> float:
    """0 if a sum is only the rounding noise of its terms."""
    return 0.0 if isfinite(x) and abs(x) <= NOISE * max(map(abs, terms)) else x


def less(a: float, b: float) -> float:
    if not (isfinite(a) and isfinite(b)):
        return NAN
    return 1.0 if b - a > NOISE * (b if b > -a else -a) else 0.0


def at_most(a: float, b: float) -> float:
    return 1.0 - less(b, a)


def greater(a: float, b: float) -> float:
    return less(b, a)


def at_least(a: float, b: float) -> float:
    return 1.0 - less(a, b)


def equal(a: float, b: float) -> float:
    return float(is_close(a, b)) if isfinite(a) and isfinite(b) else NAN


def unequal(a: float, b: float) -> float:
    return 1.0 - equal(a, b)


def both(a: float, b: float) -> float:
    return a * b


def either(a: float, b: float) -> float:
    return a + b - a * b


def negation(x: float) -> float:
    return 1.0 - x


def when(condition: float, value: Lazy) -> float:
    return value() if condition == 1.0 else NAN


def if_else(condition: float, value: Lazy, otherwise: Lazy) -> float:
    return value() if condition == 1.0 else otherwise() if condition == 0.0 else NAN


def piecewise(branches: Sequence[Lazy]) -> float:
    """Conditions and values take turns."""
    for place in range(0, len(branches), 2):
        if (condition := branches[place]()) != 0.0:
            return when(condition, branches[place + 1])
    return NAN


def pick(choice: float, cells: Sequence[float]) -> float:
    return cells[int(choice)] if choice < len(cells) else NAN


def choose(choice: float, cells: Sequence[Lazy]) -> float:
    return cells[int(choice)]() if choice < len(cells) else NAN
