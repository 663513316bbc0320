"""Whether values keep to a range, and how to say so."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from heatkpi.language.measures import NOISE, Unit
from heatkpi.wording import figure

if TYPE_CHECKING:
    from heatkpi.model.objects import Quantity, Range

# A percentage beyond this was more likely typed without its % sign.
LARGEST_USUAL_RATIO = 10


def is_outside(values: Any, allowed: Range) -> Any:
    """For a float or an array. NaN is absent rather than outside."""
    outside = False
    if (low := allowed.low) is not None:
        slack = abs(low) * NOISE
        outside = values <= low + slack if allowed.low_is_open else values < low - slack
    if (high := allowed.high) is not None:
        slack = abs(high) * NOISE
        outside |= values >= high - slack if allowed.high_is_open else values > high + slack
    return outside


def outermost(allowed: Range) -> tuple[float, float]:
    """The smallest and the largest float that are not outside."""

    def last(limit: float | None, is_open: bool, outward: float) -> float:
        if limit is None:
            return outward
        slack = math.copysign(limit * NOISE, outward)
        return math.nextafter(limit - slack, -outward) if is_open else limit + slack

    low = last(allowed.low, allowed.low_is_open, -math.inf)
    return low, last(allowed.high, allowed.high_is_open, math.inf)


def quiet_range(quantity: Quantity) -> tuple[float, float]:
    """Between these, a supplied number is neither refused nor warned of. Short cuts rely on it."""
    low, high = outermost(quantity.allowed)
    if quantity.measure.is_percent and math.isinf(high):
        high = LARGEST_USUAL_RATIO
    return max(low, -sys.float_info.max), min(high, sys.float_info.max)


def amount_text(value: float, unit: Unit, digits: int = 12) -> str:
    """A stored value as people read it: a fraction in percent if its unit says so."""
    if unit.is_percent:
        return f"{figure(value * 100, digits)} %"
    return figure(value, digits) if unit.text == "-" else f"{figure(value, digits)} {unit.text}"


def range_text(allowed: Range, unit: Unit) -> str:
    return range_in_words(allowed, lambda end: amount_text(end, unit))


def range_in_words(allowed: Range, spelt: Callable[[float], str]) -> str:
    low, high = (None if end is None else spelt(end) for end in (allowed.low, allowed.high))
    if low and high and not (allowed.low_is_open or allowed.high_is_open):
        return f"{low} to {high}"
    lower = low and f"{'above' if allowed.low_is_open else 'at least'} {low}"
    upper = high and f"{'below' if allowed.high_is_open else 'at most'} {high}"
    return " and ".join(part for part in (lower, upper) if part)


def range_fault(value: float, allowed: Range, unit: Unit) -> tuple[str, str]:
    """What is wrong with a value outside its range, and the mend."""
    shown = amount_text(value, unit)
    message = f"{shown} is outside its range ({range_text(allowed, unit)})"
    if not unit.dimension and not is_outside(value / 100, allowed):
        number = figure(value, 12)
        return message, f"A bare number is the fraction. For {number} percent, write {number} %."
    return message, "Check the value and its unit."
