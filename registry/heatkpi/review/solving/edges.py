"""Narrows a point down, and rounds it to the fewest digits that still fit."""

from collections.abc import Callable

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.review.one_case import ROUNDING
from heatkpi.review.solving import brent
from heatkpi.review.solving.curve import Curve
from heatkpi.review.solving.scan import TINY

# A comparison gives way a little before or after its sides are equal. This is how far to look.
_WINDOWS = (1e-11, 1e-9, 1e-7)
_NEAR_ZERO = 1e-7


def roundings(x: float, low: float, high: float) -> Floats:
    """0 and x to ever more digits, as far as they lie from `low` to `high`."""
    tries = [0.0, *(float(f"{x:.{digits}g}") for digits in range(1, 17)), x]
    return np.array([each for each in dict.fromkeys(tries) if low <= each <= high])


def zero_of(function: Callable[[float], float], low: float, high: float) -> float:
    """Between two points of unlike sign. Where the function is undefined, the search ends."""
    return brent.zero(
        lambda x: float(np.nan_to_num(function(x))), float(low), float(high), TINY, ROUNDING / 4
    )


def true_edge(curve: Curve, x: float) -> float:
    """The point beside x at which the two sides of a decision are equal, or else x, shortened.

    `x > 5` turns true a trillionth past 5, but its edge is 5, and 5 is not part of it.
    """
    reaches = [window * abs(x) for window in _WINDOWS]
    for reach in [*reaches, 2 * abs(x) + 8 * TINY] if abs(x) < _NEAR_ZERO else reaches:
        low, high = x - reach, x + reach
        before, after = curve.edge_signals([low, high])
        columns = np.flatnonzero(np.sign(before) * np.sign(after) < 0)
        if len(columns):
            before, after = before[columns], after[columns]
            guesses = low + (high - low) * (before / (before - after))
            return _zero_of_signal(curve, columns[np.argmin(np.abs(guesses - x))], low, high)
    slack = max(ROUNDING * abs(x), 8 * TINY)
    return float(roundings(x, x - slack, x + slack)[0])


def _zero_of_signal(curve: Curve, column: int, low: float, high: float) -> float:
    zero = zero_of(lambda x: curve.edge_signals([x])[0, column], low, high)
    tries = roundings(zero, low, high)
    beside = zero * (1 + ROUNDING * np.array([-1, 0, 1]))
    sizes = np.abs(curve.edge_signals([*tries, *beside])[:, column])
    return float(tries[np.argmax(sizes[:-3] <= np.fmax.reduce(sizes[-3:]))])
