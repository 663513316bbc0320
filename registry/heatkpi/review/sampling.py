"""Draws random cases. Most values are realistic, many lie on an edge, and a few are extreme."""

import math
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.plan import Plan
from heatkpi.engine.planning.loops import loops_of
from heatkpi.engine.planning.slots import root_body
from heatkpi.ids import Id
from heatkpi.language import syntax
from heatkpi.language.measures import Conversion
from heatkpi.language.units import read_unit
from heatkpi.model.objects import Catalogue, Quantity
from heatkpi.model.ranges import is_outside

Span = tuple[float, float]
# For each input, an array with the dimensions (case, *axes). NaN means that it is left out.
Values = Mapping[str, Floats]

# Each case draws one of these, as its chance of an edge or an extreme value.
WILDNESS = (0.0, 0.0, 0.1, 0.3, 0.9)

# A run with more `loop_work` than this is slow, however few cases it has.
SLOW_RUN = 20_000

_USUAL_LENGTH = 3
# How often a root evaluates its function, and the work that it has besides.
_TRIES_OF_A_ROOT, _WORK_OF_A_ROOT = 40, 400
_SMALLEST, _LARGEST = 1e-3, 1e7
_USUAL_CELSIUS, _WIDEST_CELSIUS = (-20.0, 90.0), (-100.0, 400.0)
_MOST_CONSTANTS = 40
# Looking a power up is faster than computing it. The last one is beyond the range of floats.
_POWERS_OF_TEN = np.append(10.0 ** np.arange(309.0), np.inf)
_MOST_DECADES = len(_POWERS_OF_TEN) - 1
_ROUND_NUMBERS = [digit * 10.0**power for power in range(8) for digit in (1, 2, 5)]
_ROUND_NUMBERS += [digit / 10**power for power in range(1, 4) for digit in (5, 2, 1)]


@dataclass(frozen=True)
class Variable:
    """An input to draw values for. Most lie in the span `usual`, and all lie in `widest`."""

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

    def left_out(self, values: Floats, chance: Floats | float, rng: np.random.Generator) -> Floats:
        """Leave an optional input out of each case with this chance."""
        if not self.is_optional:
            return values
        return np.where(for_each_case(rng.random(len(values)) < chance, values), np.nan, values)

    def simple_values(self) -> list[float]:
        """Round values within the range, simplest first."""
        quantity = self.quantity
        if quantity.choices:
            return [float(code) for code in range(len(quantity.choices))]
        rounds = [0.0, *_ROUND_NUMBERS, *(-number for number in _ROUND_NUMBERS[:9])]
        low, high = self.usual
        usual = [value for value in rounds if low <= value <= high] if quantity.typical else []
        candidates = dict.fromkeys([*usual, *rounds, *self.edges])
        return [value for value in candidates if not is_outside(value, quantity.range)]


def draw_cases(
    variables: Mapping[str, Variable],
    lengths: Mapping[str, int],
    wildness: Floats,
    absence: Floats | float,
    rng: np.random.Generator,
    adjust: Callable[[str, Floats], Floats],
) -> dict[str, Floats]:
    """Draw one case for each entry of `wildness`, its chance of an edge or an extreme value.

    `adjust` takes an input's id and values, and returns them as the calling search prefers them.
    Then each optional input is left out with the chance `absence`.
    """
    cases = {}
    for id, variable in variables.items():
        places = [lengths[axis] for axis in variable.quantity.axes]
        chances = wildness.reshape(-1, *[1] * len(places))
        values = variable.draw((len(wildness), *places), chances, rng)
        cases[id] = variable.left_out(adjust(id, values), absence, rng)
    return cases


def for_each_case(entries: NDArray[Any], values: Floats) -> NDArray[Any]:
    """Reshape one entry per case, so that it broadcasts along the axes of `values`."""
    return entries.reshape(-1, *[1] * (values.ndim - 1))


def significant(values: Floats, digits: int | NDArray[np.int_]) -> Floats:
    with np.errstate(all="ignore"):
        decimals = digits - 1 - np.floor(np.log10(np.abs(values)))
        scale = _POWERS_OF_TEN.take(np.fmin(np.abs(decimals), _MOST_DECADES).astype(np.intp))
        up, down = np.rint(values * scale) / scale, np.rint(values / scale) * scale
        rounded = np.where(decimals >= 0, up, down)
    return np.where(np.isfinite(rounded), rounded, values)


def most_places(plan: Plan, lengths: Mapping[str, int]) -> int:
    """The largest number of values that one case has in any step or under any sum."""
    shapes = {step.axes for step in plan.steps} | {each.along for each in plan.operations}
    return max((math.prod(lengths.get(axis, 1) for axis in axes) for axes in shapes), default=1)


def loop_work(plan: Plan, lengths: Mapping[str, int]) -> int:
    """How many operations a run computes in its loops, one after the other."""

    def work(slot: int) -> int:
        if (operation := plan.operations[slot]).name != "root":
            return 1
        return _WORK_OF_A_ROOT + _TRIES_OF_A_ROOT * len(root_body(plan, operation))

    return sum(lengths.get(loop.axis, 1) * sum(map(work, loop.body)) for loop in loops_of(plan))


def usual_lengths(catalogue: Catalogue, plan: Plan) -> dict[str, int]:
    """A short length for each declared axis of the plan, also where the plan fixes another."""
    axes = [catalogue.axis(id) for id in plan.axes if Id(id).is_qualified]
    return {axis.id: min(_USUAL_LENGTH, axis.max_length or _USUAL_LENGTH) for axis in axes}


def constants_of(*plans: Plan) -> list[float]:
    """The distinct numbers in these plans. Branches are likely to meet at them."""
    operations = (operation for plan in plans for operation in plan.operations)
    return list(dict.fromkeys(number for each in operations for number in each.numbers))


def variables_of(
    quantity: Callable[[str], Quantity], inputs: Mapping[str, bool], constants: list[float]
) -> dict[str, Variable]:
    """`inputs` maps each id to whether a case may leave it out."""
    return {id: variable_of(quantity(id), inputs[id], constants) for id in inputs}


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
    """Choose the spans and edges for a quantity. The formulas' `constants` become edges too."""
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
    """The usual and the widest span for this unit, for a quantity that declares neither."""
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
