"""Interval arithmetic: bounds on an operation's result, from bounds on its operands."""

import math
from collections.abc import Callable

from heatkpi.engine.plan import Operation
from heatkpi.operations import ROOTS, Bounds, Op, Rules, Shape

ANY: Bounds = (-math.inf, math.inf)


def bounds_of(operation: Operation, of: list[Bounds], operands: tuple[int, ...]) -> Bounds:
    """Bound a result. Equal entries of `operands` mark operands known to have the same value."""
    if operation.numbers and not any(map(math.isnan, operation.numbers)):
        return min(operation.numbers), max(operation.numbers)
    low, high = _RULES[operation.name](*of)
    is_square = operation.name == "multiply" and operands[0] == operands[1]
    return max(low, 0.0) if is_square else low, high


def _with_noise(low: float, high: float, *terms: Bounds) -> Bounds:
    """Widen the bounds by the rounding noise of terms that cancel, so that 0 stays inside."""
    ends = (abs(end) for term in terms for end in term if math.isfinite(end))
    noise = 1e-12 * max(ends, default=0)
    return (0.0 if 0 < low <= noise else low), (0.0 if -noise <= high < 0 else high)


def _product(a: Bounds, b: Bounds) -> Bounds:
    corners = [x * y if x and y else 0.0 for x in a for y in b]
    return min(corners), max(corners)


def _quotient(a: Bounds, b: Bounds) -> Bounds:
    if not (b[0] >= 0 and b[1] > 0):
        return ANY
    return _product(a, (1 / b[1], 1 / b[0] if b[0] else math.inf))


def _absolute(x: Bounds) -> Bounds:
    return max(x[0], -x[1], 0.0), max(-x[0], x[1])


def _power(base: Bounds, exponent: Bounds) -> Bounds:
    if exponent == (2, 2):
        return _product(_absolute(base), _absolute(base))
    is_even = exponent[0] == exponent[1] and exponent[0] % 2 == 0
    return (0.0, math.inf) if base[0] >= 0 or is_even else ANY


def _sum(x: Bounds) -> Bounds:
    return x[0] if x[0] >= 0 else -math.inf, x[1] if x[1] <= 0 else math.inf


def _unbounded(*operands: Bounds) -> Bounds:
    return ANY


def _by_properties(op: Op) -> Callable[..., Bounds] | None:
    if picked := op.picks_from:
        return lambda *of: (min(x[0] for x in of[picked]), max(x[1] for x in of[picked]))
    if about := op.elementary:
        return lambda x: about.bounds(*x)
    if op.is_condition:
        return lambda *of: (0.0, 1.0)
    return _unbounded if op.stair or op.shape in (Shape.FREE, Shape.LOOK_UP, Shape.BINS) else None


_SPECIAL: dict[str, Callable[..., Bounds]] = {
    "add": lambda a, b: _with_noise(a[0] + b[0], a[1] + b[1], a, b),
    "subtract": lambda a, b: _with_noise(a[0] - b[1], a[1] - b[0], a, b),
    "net": lambda x, *terms: _with_noise(x[0], x[1], x, *terms),
    "negative": lambda x: (-x[1], -x[0]),
    "multiply": _product,
    "divide": _quotient,
    "power": _power,
    "min": lambda a, b: (min(a[0], b[0]), min(a[1], b[1])),
    "max": lambda a, b: (max(a[0], b[0]), max(a[1], b[1])),
    "abs": _absolute,
    **dict.fromkeys(("sum", "cumsum"), _sum),
    **dict.fromkeys(("position", "length"), lambda: (1.0, math.inf)),
    **dict.fromkeys(("constant", "loop", *ROOTS), _unbounded),
}
_RULES = Rules("the interval arithmetic", _SPECIAL, _by_properties)
