"""Draws values for a quantity: mostly of a realistic size, sometimes extreme, often on an edge."""

import math
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.plan import Plan
from heatkpi.language import syntax
from heatkpi.language.measures import Conversion
from heatkpi.language.units import read_unit
from heatkpi.model.objects import Definition, Quantity
from heatkpi.model.ranges import is_outside
from heatkpi.model.terms import subterms

Span = tuple[float, float]

# Each case draws one of these, as its chance of an edge or an extreme value.
WILDNESS = (0.0, 0.0, 0.1, 0.3, 0.9)

_MOST_DIGITS = 10
_SMALLEST, _LARGEST = 1e-3, 1e7
_USUAL_CELSIUS, _WIDEST_CELSIUS = (-20.0, 90.0), (-100.0, 400.0)
_MOST_CONSTANTS = 40
_ROUND_NUMBERS = [digit * 10.0**power for power in range(8) for digit in (1, 2, 5)]
_ROUND_NUMBERS += [digit / 10**power for power in range(1, 4) for digit in (5, 2, 1)]


@dataclass(frozen=True)
class Variable:
    """`usual` is where most values fall, and `widest` where all of them do."""

    quantity: Quantity
    is_optional: bool
    usual: Span
    widest: Span
    edges: tuple[float, ...]

    def draw(self, shape: tuple[int, ...], wildness: Floats, rng: np.random.Generator) -> Floats:
        """`wildness` is, for each case, the chance of an edge or an extreme value."""
        quantity = self.quantity
        if quantity.choices:
            return rng.integers(len(quantity.choices), size=shape).astype(np.float64)
        usual, widest = (_between(span, shape, rng) for span in (self.usual, self.widest))
        if quantity.order:
            series = np.sort(significant(np.where(wildness > 0.5, widest, usual), 5), axis=-1)
            return series if quantity.order == "ascending" else series[..., ::-1]
        luck = rng.random(shape)
        values = np.where(luck < wildness, widest, usual)
        rounded = significant(values, rng.choice([1, 2, 3, 4, 8], size=shape))
        values = np.where(is_outside(rounded, quantity.range), values, rounded)
        return np.where(luck < wildness / 2, rng.choice(self.edges, size=shape), values)

    def simple_values(self) -> list[float]:
        """What a person would try, in that order."""
        quantity = self.quantity
        if quantity.choices:
            return [float(code) for code in range(len(quantity.choices))]
        rounds = [0.0, *_ROUND_NUMBERS, *(-number for number in _ROUND_NUMBERS[:9])]
        low, high = self.usual
        usual = [value for value in rounds if low <= value <= high] if quantity.typical else []
        candidates = dict.fromkeys([*usual, *rounds, *self.edges])
        return [value for value in candidates if not is_outside(value, quantity.range)]


def significant(values: Floats, digits: int | np.typing.NDArray[np.int_]) -> Floats:
    with np.errstate(all="ignore"):
        decimals = digits - 1 - np.floor(np.log10(np.abs(values)))
        scale = 10.0 ** np.abs(decimals)
        up, down = np.rint(values * scale) / scale, np.rint(values / scale) * scale
        rounded = np.where(decimals >= 0, up, down)
    return np.where(np.isfinite(rounded), rounded, values)


def roundings(value: Floats) -> Iterator[Floats]:
    """Numbers near this one, the roundest first. Those beside a limit lead away from it too."""
    for digits in range(1, _MOST_DIGITS + 1):
        yield (rounded := significant(value, digits))
        with np.errstate(all="ignore"):
            last_digit = 10.0 ** (np.floor(np.log10(np.abs(value))) + 1 - digits)
            others = [rounded + step * last_digit for step in (1, -1)]
        yield from (significant(other, digits) for other in others)


def simpler_than(current: Floats, candidates: Iterable[Floats]) -> list[Floats]:
    """The candidates that are simpler than the current value, if they come simplest first."""
    return list(takewhile(lambda c: not np.array_equal(c, current, equal_nan=True), candidates))


def most_places(plan: Plan, lengths: Mapping[str, int]) -> int:
    """How many values of one case stand side by side, in a result or under a sum."""
    shapes = {step.axes for step in plan.steps} | {each.along for each in plan.operations}
    return max((math.prod(lengths.get(axis, 1) for axis in axes) for axes in shapes), default=1)


def asked_about(definition: Definition) -> Iterator[str]:
    """The quantities that stand in a given()."""
    return (term.options[0] for term in subterms(definition.term) if term.operation == "given")


def _between(span: Span, shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
    """Half of the values are spread evenly, and half evenly by order of magnitude."""
    low, high = span
    even = low + (high / 2 - low / 2) * 2 * rng.random(shape)
    largest = max(abs(low), abs(high))
    if largest == 0:
        return even
    smallest = min(abs(low), abs(high)) if low * high > 0 else min(_SMALLEST, largest / 1000)
    sizes = np.exp(rng.uniform(np.log(smallest), np.log(largest), shape))
    signed = np.where(rng.random(shape) < (1 if high <= 0 else 0.3 * (low < 0)), -sizes, sizes)
    share = 0.5 if largest <= 1000 * max(smallest, 1) else 0.95
    return np.where((rng.random(shape) < share) & (low <= signed) & (signed <= high), signed, even)


def variable_of(quantity: Quantity, is_optional: bool, constants: Iterable[float]) -> Variable:
    """`constants` are those of the formulas, where their branches are likely to meet."""
    allowed = quantity.range
    usual, widest = _natural_spans(quantity)
    declared = quantity.definition.tree if quantity.definition else None
    typical = quantity.typical or (
        (declared.value,) * 2 if isinstance(declared, syntax.Value) else None
    )
    if typical and typical[0] < typical[1]:
        usual = typical
    elif typical and typical[0]:
        reach = 15.0 if quantity.measure.is_temperature else 0.7 * abs(typical[0])
        usual = (typical[0] - reach, typical[0] + 2 * reach)
    elif allowed.low is not None and allowed.high is not None:
        usual = (allowed.low, allowed.high)
    low = min(widest[0], usual[0]) if allowed.low is None else allowed.low
    high = max(widest[1], usual[1]) if allowed.high is None else allowed.high
    if allowed.high is None:
        high = max(high, min(low + 100 * abs(low), sys.float_info.max))
    if allowed.low is None:
        low = min(low, max(high - 100 * abs(high), -sys.float_info.max))
    nudge = min(high - low, 1.0) * _SMALLEST
    low, high = low + nudge * allowed.low_is_open, high - nudge * allowed.high_is_open
    usual = (max(usual[0], low), min(usual[1], high))
    ends = [end for end, own in ((low, allowed.low), (high, allowed.high)) if own is not None]
    marks = [*ends, *ends, 0.0, 0.0, 1.0, -1.0, *(typical or ())]
    landmarks = [value for value in dict.fromkeys(constants) if low <= value <= high]
    landmarks = landmarks[:_MOST_CONSTANTS]
    own = [value for value in marks if low <= value <= high] or [low]
    edges = own * max(1, 2 * len(landmarks) // len(own)) + landmarks
    usual = usual if usual[0] < usual[1] else (low, high)
    return Variable(quantity, is_optional, usual, (low, high), tuple(edges))


def _natural_spans(quantity: Quantity) -> tuple[Span, Span]:
    """Where a quantity of this unit usually lies, and where it could, if its author is silent."""
    unit = quantity.measure
    if unit.is_temperature:
        change = Conversion.between(read_unit("degC"), unit)
        usual, widest = ((change.of(a), change.of(b)) for a, b in (_USUAL_CELSIUS, _WIDEST_CELSIUS))
        return usual, widest
    if unit.is_angle:
        half_turn = float(Conversion.between(read_unit("deg"), unit).of(180.0))
        return (-half_turn, half_turn), (-100 * half_turn, 100 * half_turn)
    if unit.is_percent:
        return (0.01, 2.0), (-100.0, 100.0)
    return ((0.1, 1e5) if unit.dimension else (0.1, 10.0)), (-_LARGEST, _LARGEST)
