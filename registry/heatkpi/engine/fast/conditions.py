"""Kernels that hold a condition as booleans while it is defined throughout.

Each gives None where it cannot help, and the plain kernel then does the work.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import Floats, Mask, equal_range, extent, least
from heatkpi.engine.plan import NOISE

Values = NDArray[Any]

_FEWEST_TO_CLIP = 5_000

MIRRORED = {
    "less": "greater",
    "less_equal": "greater_equal",
    "greater": "less",
    "greater_equal": "less_equal",
}
AGAINST_ENDS: dict[str, Callable[[Floats, float, float], Mask]] = {
    "less": lambda x, low, high: x < low,
    "less_equal": lambda x, low, high: x <= high,
    "greater": lambda x, low, high: x > high,
    "greater_equal": lambda x, low, high: x >= low,
    "equal": lambda x, low, high: (x >= low) & (x <= high),
    "not_equal": lambda x, low, high: (x < low) | (x > high),
}
FROM_SIDES: dict[str, Callable[[Mask, Mask], Mask]] = {
    "less": lambda below, above: below,
    "less_equal": lambda below, above: ~above,
    "greater": lambda below, above: above,
    "greater_equal": lambda below, above: ~below,
    "equal": lambda below, above: below == above,
    "not_equal": lambda below, above: below != above,
}


def as_floats(values: Values) -> Floats:
    return values.astype(np.float64, copy=False)


def compacted(values: Values) -> Values:
    """As booleans, if that loses nothing."""
    if values.dtype == np.bool_:
        return values
    is_true = values == 1
    return is_true if (is_true | (values == 0)).all() else values


def compared(name: str, a: Values, b: Values, scratch: Floats, size: float) -> Mask | None:
    """`size` bounds the magnitudes of one side. Values that count as equal have the same size."""
    a, b, most_slack = as_floats(a), as_floats(b), 2 * NOISE * size
    if a.size < b.size:
        name, a, b = MIRRORED.get(name, name), b, a
    if 2 * b.size <= scratch.size:
        below, above = a < b - most_slack, a > b + most_slack
    else:
        difference = np.subtract(a, b, scratch)
        below, above = difference < -most_slack, difference > most_slack
    unclear = scratch.size - np.count_nonzero(below) - np.count_nonzero(above)
    if unclear and (math.isnan(size) or unclear != np.count_nonzero(a == b)):
        return None
    return FROM_SIDES[name](below, above)


def compared_with_number(name: str, _: Floats, a: Values, b: Values) -> Values | None:
    if a.size == 1:
        name, a, b = MIRRORED.get(name, name), b, a
    a, limit = as_floats(a), float(b.item())
    if math.isnan(limit):
        return None
    found = AGAINST_ENDS[name](a, *equal_range(limit))
    return with_gaps_of(a, found) if math.isnan(least(a)) else found


def with_gaps_of(values: Floats, condition: Mask) -> Floats:
    """The condition as floats, undefined where the values are. They must not be infinite."""
    found: Floats = values - values
    found += condition
    return found


def largest(values: Values) -> float:
    """In magnitude. It is NaN if any value is."""
    if values.size == 1:
        return abs(float(values.item()))
    low, high = extent(values)
    return max(-low, high)


def _limited(ufunc: np.ufunc, a: Values, b: Values, out: Floats) -> Any:
    """As np.minimum or np.maximum, whose quick loops do not take a single number."""
    if a.size < b.size:
        a, b = b, a
    if b.size == 1 and a.size > _FEWEST_TO_CLIP:
        return a.clip(-np.inf, b, out) if ufunc is np.minimum else a.clip(b, np.inf, out)
    return ufunc(a, b, out=out, dtype=np.float64)


LIMITS = {"min": partial(_limited, np.minimum), "max": partial(_limited, np.maximum)}


def _on_booleans(kernel: Callable[..., Mask], *conditions: Values) -> Mask | None:
    return kernel(*conditions) if all(each.dtype == np.bool_ for each in conditions) else None


def select(out: Floats, scratch: Floats, *branches: Values) -> Floats | None:
    """The result is `out`, or one of the branches."""
    result = np.array(np.nan)
    for condition, value in zip(branches[-2::-2], branches[::-2], strict=True):
        if condition.size == 1 and condition.item() in (0, 1):
            result = as_floats(value) if condition.item() else result
        elif (mask := compacted(condition)).dtype == np.bool_:
            if np.count_nonzero(mask):
                result = blend(mask, as_floats(value), result, out, scratch)
        else:
            return None
    return result


def select_truth(scratch: Floats, *branches: Values) -> Mask | None:
    """For a select that ends with True, and whose values are single zeros and ones."""
    if any(each.dtype != np.bool_ for each in branches[::2]):
        return None
    result: Any = bool(branches[-1].item())
    for condition, value in zip(branches[-4::-2], branches[-3::-2], strict=True):
        is_true = bool(value.item())
        if result is not is_true:
            own = condition if is_true else ~condition
            result = own if result is (not is_true) else own | result if is_true else own & result
    return np.full(scratch.shape, result) if isinstance(result, bool) else result


def blend(mask: Mask, chosen: Floats, other: Floats, out: Floats, scratch: Floats) -> Floats:
    """As np.where, which is three times slower if the processor cannot foresee the condition."""
    bits, others = scratch.view(np.uint64), other.view(np.uint64)
    # Between two single numbers, the differing bits are a single number too.
    is_single = not (chosen.ndim or other.ndim)
    differing = np.bitwise_xor(chosen.view(np.uint64), others, None if is_single else bits)
    np.multiply(differing, mask, bits)
    np.bitwise_xor(bits, others, out.view(np.uint64))
    return out


KERNELS: dict[str, Callable[..., Values | None]] = {
    "and": partial(_on_booleans, np.logical_and),
    "or": partial(_on_booleans, np.logical_or),
    "not": partial(_on_booleans, np.logical_not),
    "given": lambda x: x == x,
    "defined": lambda x: x == x,
}
