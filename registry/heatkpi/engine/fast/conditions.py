"""Kernels that hold a condition as booleans while it is defined throughout.

Each gives None where it cannot help, and the plain kernel then does the work.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays import kernels
from heatkpi.engine.arrays.grid import Floats, Mask, equal_range, has_nan
from heatkpi.engine.plan import NOISE
from heatkpi.operations import COMPARISONS

Values = NDArray[Any]

_MIRRORED = {
    "less": "greater",
    "less_equal": "greater_equal",
    "greater": "less",
    "greater_equal": "less_equal",
}
_AGAINST_ENDS: dict[str, Callable[[Floats, float, float], Mask]] = {
    "less": lambda x, low, high: x < low,
    "less_equal": lambda x, low, high: x <= high,
    "greater": lambda x, low, high: x > high,
    "greater_equal": lambda x, low, high: x >= low,
    "equal": lambda x, low, high: (x >= low) & (x <= high),
    "not_equal": lambda x, low, high: (x < low) | (x > high),
}


def as_floats(values: Values) -> Floats:
    return values.astype(np.float64, copy=False)


def compacted(values: Floats) -> Values:
    """As booleans, if that loses nothing."""
    is_true = values == 1
    return is_true if (is_true | (values == 0)).all() else values


def _compared(name: str, a: Values, b: Values) -> Mask | None:
    a, b = as_floats(a), as_floats(b)
    if a.size == 1:
        name, a, b = _MIRRORED.get(name, name), b, a
    if b.size == 1 and not (has_nan(a) or has_nan(b)):
        return _AGAINST_ENDS[name](a, *equal_range(b.item()))
    sizes = _largest(a), _largest(b)
    if math.isnan(sum(sizes)):
        return None
    # Each pair's own slack lies between these two, so where they agree it does not matter.
    difference, test = a - b, kernels.TESTS[name]
    strict, loose = test(difference, 0.0), test(difference, NOISE * max(sizes))
    return strict if np.count_nonzero(strict) == np.count_nonzero(loose) else None


def _largest(values: Floats) -> float:
    """In magnitude. It is NaN if any value is."""
    low, high = np.minimum.reduce(values, axis=None), np.maximum.reduce(values, axis=None)
    return float(max(-low, high))


def _net(total: Values, *terms: Values) -> Floats | None:
    """One bound for all terms mostly shows that no sum is noise."""
    sizes = [_largest(as_floats(term)) for term in terms]
    if math.isnan(sum(sizes)):
        return None
    own = np.abs(as_floats(total))
    small = np.count_nonzero(own <= NOISE * max(sizes))
    if small and small > np.count_nonzero(own == 0):
        return None
    return np.add(total, 0.0, out=own)


def _on_booleans(kernel: Callable[..., Mask], *conditions: Values) -> Mask | None:
    return kernel(*conditions) if all(each.dtype == np.bool_ for each in conditions) else None


def _select(*branches: Values) -> Floats | None:
    result = np.array(np.nan)
    for condition, value in zip(branches[-2::-2], branches[::-2], strict=True):
        if condition.size == 1 and condition.item() == 1:
            result = as_floats(value)
        elif condition.dtype == np.bool_:
            result = _blended(condition, as_floats(value), result)
        else:
            return None
    return result


def _blended(condition: Mask, chosen: Floats, other: Floats) -> Floats:
    """As np.where, which is three times slower if the processor cannot foresee the condition."""
    if not condition.shape == chosen.shape == np.broadcast(chosen, other).shape:
        return np.where(condition, chosen, other)
    bits = chosen.view(np.uint64) ^ other.view(np.uint64)
    bits *= condition
    bits ^= other.view(np.uint64)
    return bits.view(np.float64)


KERNELS: dict[str, Callable[..., Values | None]] = {
    **{name: partial(_compared, name) for name in COMPARISONS},
    "and": partial(_on_booleans, np.logical_and),
    "or": partial(_on_booleans, np.logical_or),
    "not": partial(_on_booleans, np.logical_not),
    "given": lambda x: x == x,
    "defined": lambda x: x == x,
    "select": _select,
    "net": _net,
}
