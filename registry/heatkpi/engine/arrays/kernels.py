"""The operations that work value by value, in NumPy."""

import math
from collections.abc import Callable
from functools import reduce

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask, is_close
from heatkpi.engine.plan import NOISE
from heatkpi.operations import OPERATIONS, Op, Rules, Shape

TESTS: dict[str, Callable[[Floats, Floats | float], Mask]] = {
    "less": lambda difference, slack: difference < -slack,
    "less_equal": lambda difference, slack: difference <= slack,
    "greater": lambda difference, slack: difference > slack,
    "greater_equal": lambda difference, slack: difference >= -slack,
    "equal": lambda difference, slack: np.abs(difference) <= slack,
    "not_equal": lambda difference, slack: np.abs(difference) > slack,
}


def compared(name: str, a: Floats, b: Floats, slack: Floats) -> Floats:
    """1 or 0, with values within `slack` of each other taken as equal."""
    difference = a - b
    return np.where(np.isnan(difference), np.nan, TESTS[name](difference, slack))


def _comparison(name: str) -> Callable[[Floats, Floats], Floats]:
    return lambda a, b: compared(name, a, b, NOISE * np.maximum(np.abs(a), np.abs(b)))


def net(total: Floats, *terms: Floats) -> Floats:
    largest = reduce(np.maximum, map(np.abs, terms))
    return np.where(np.abs(total) <= NOISE * largest, 0.0, total)


def _power(base: Floats, exponent: Floats) -> Floats:
    if exponent.size == 1 and exponent.item() == 2:
        return np.square(base)
    # IEEE makes 1 of both NaN**0 and 1**NaN.
    return np.where(np.isnan(base) | np.isnan(exponent), np.nan, np.power(base, exponent))


def _floor(x: Floats) -> Floats:
    """Noise counts for 1/128 at most, or it would swallow the fraction of a large number.

    From 1e13 on, the last bits of a float need 1/32. docs/writing/language.md states this rule.
    """
    size = np.abs(x)
    return np.floor(x + np.minimum(NOISE * size, np.where(size < 1e13, 1 / 128, 1 / 32)))


def _round(x: Floats, step: Floats) -> Floats:
    steps = np.abs(x / step)
    whole = _floor(steps + 0.5)
    per_unit = np.rint(1 / step)
    # 7/100 is the float nearest to 0.07, and 7*0.01 is not.
    size = np.where(is_close(1 / step, per_unit), whole / np.maximum(per_unit, 1), whole * step)
    # From 2**52 steps on, a float has no finer digits to drop.
    return np.where(steps < 2.0**52, np.copysign(size, x), x)


def _select(*branches: Floats) -> Floats:
    result = np.array(np.nan)
    for condition, value in zip(branches[-2::-2], branches[::-2], strict=True):
        if condition.size == 1 and condition.item() == 1:
            result = value
        else:
            result = np.where(condition == 1, value, np.where(condition == 0, result, np.nan))
    return result


def _choose(choice: Floats, *cells: Floats) -> Floats:
    if all(cell.size == 1 for cell in cells):
        table = np.array([*(cell.item() for cell in cells), np.nan])
        return table.take(np.fmin(choice, len(cells)).astype(np.intp))
    result = np.array(np.nan)
    for code, cell in enumerate(cells):
        result = np.where(choice == code, cell, result)
    return result


def _fallback(supplied: Floats, x: Floats) -> Floats:
    return np.where(np.isnan(supplied), x, supplied)


def _defined(x: Floats) -> Floats:
    return (~np.isnan(x)).astype(np.float64)


def _elementary(op: Op) -> Callable[..., Floats] | None:
    """NumPy itself gives NaN outside a function's domain."""
    if op.elementary is None:
        return None
    function: Callable[[Floats], Floats] = getattr(np, op.elementary.numpy)
    if math.isinf(too_large := op.elementary.too_large):
        return function
    return lambda x: function(np.where(np.abs(x) < too_large, x, np.nan))


_SPECIAL: dict[str, Callable[..., Floats]] = {
    "copy": lambda x: x,
    "fallback": _fallback,
    "given": _defined,
    "defined": _defined,
    "add": np.add,
    "subtract": np.subtract,
    "multiply": np.multiply,
    "divide": np.divide,
    "power": _power,
    "min": np.minimum,
    "max": np.maximum,
    "negative": np.negative,
    "abs": np.abs,
    "floor": _floor,
    "ceiling": lambda x: -_floor(-x),
    "net": net,
    "round": _round,
    **{name: _comparison(name) for name in TESTS},
    "and": np.minimum,
    "or": np.maximum,
    "not": lambda x: 1 - x,
    "select": _select,
    "choose": _choose,
}
KERNELS = Rules(
    "the NumPy evaluator",
    _SPECIAL,
    _elementary,
    elsewhere=[name for name, op in OPERATIONS.items() if op.shape is not Shape.POINTWISE],
)
# These kernels may return one of their operands, and not a new array.
ALIASING = ("copy", "select")
