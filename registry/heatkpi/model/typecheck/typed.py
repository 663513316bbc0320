"""A subexpression with its unit, and the rules for combining subexpressions."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from heatkpi.errors import TextError
from heatkpi.ids import Id, local_name
from heatkpi.language import limits
from heatkpi.language.measures import NO_KIND, ONE, OPEN_KIND, Conversion, Unit
from heatkpi.language.syntax import Span
from heatkpi.language.units import described, familiar, meaning, read_unit
from heatkpi.model import terms
from heatkpi.model.degrees import Degrees, TemperatureError, has_degrees
from heatkpi.model.objects import TRUTH, Quantity
from heatkpi.model.terms import Term
from heatkpi.wording import figure, listing, quoted, suggest

_LARGEST_SCALE_BITS = 800


@dataclass(frozen=True)
class Typed:
    """Temperatures are computed in °C, and `weight` counts how often their zero is in the value.

    A weight may depend on other quantities, as in `w*T_1 + (1 - w)*T_2`. So every part has a
    `probe`, its value at an arbitrary fixed point, and weights are computed there.
    `is_free` marks 0 and `undefined`, which fit any unit.
    """

    term: Term
    unit: Unit = ONE
    axes: frozenset[str] = frozenset()
    choices: tuple[str, ...] = ()
    weight: float = 0.0
    probe: float = 1.0
    literal: float | None = None
    is_free: bool = False
    span: Span | None = None
    origin: Quantity | None = None

    @property
    def is_undefined(self) -> bool:
        return self.term is terms.UNDEFINED

    @property
    def shown_unit(self) -> Unit:
        is_temperature = same_weight(self.weight, 1) and self.unit.dimension == kelvin().dimension
        if is_temperature and self.origin and self.origin.measure.is_temperature:
            return self.origin.measure
        return read_unit("degC") if is_temperature else self.unit

    def fault(self, message: str, mend: str, *, is_about_degrees: bool = False) -> TextError:
        label = ""
        if (origin := self.origin) and not self.choices:
            words = meaning(origin.measure) or origin.name
            label = f"{words} ({origin.measure}, declared at line {origin.place.line})"
        error = TemperatureError if is_about_degrees else TextError
        return error(message, mend, self.span, label)


@dataclass(frozen=True)
class Leeway:
    """Settings of a whole formula that apply to the unit checks of its parts."""

    mixes_kinds: bool = False
    has_fahrenheit: bool = False
    degrees: Degrees = field(default_factory=Degrees)


def kelvin() -> Unit:
    return read_unit("K")


def same_weight(first: float, second: float) -> bool:
    return math.isclose(first, second, abs_tol=1e-9)


def probe_of(*identity: object) -> float:
    return 1 + zlib.crc32(repr(identity).encode()) / 2**32


def axes_of(parts: Iterable[Typed]) -> frozenset[str]:
    return frozenset().union(*(part.axes for part in parts))


def operation(
    name: str,
    operands: Sequence[Typed],
    like: Typed | None = None,
    *,
    options: tuple[str, ...] = (),
    along: tuple[str, ...] = (),
    axes: frozenset[str] | None = None,
) -> Typed:
    """An operation whose result has the type of `like`, or is a plain number."""
    term = Term(name, tuple(operand.term for operand in operands), options=options, along=along)
    like = like or Typed(term)
    axes = axes_of(operands) - set(along) if axes is None else axes
    probe = probe_of(name, [operand.probe for operand in operands])
    return Typed(term, like.unit, axes, like.choices, like.weight, probe, is_free=like.is_free)


def truth(name: str, operands: Sequence[Typed], options: tuple[str, ...] = ()) -> Typed:
    return replace(operation(name, operands, options=options), choices=TRUTH)


def literal(value: float) -> Typed:
    return Typed(terms.constant(value), probe=value, literal=value, is_free=value == 0)


def amount(value: Fraction, unit: Unit) -> Typed:
    """A number with a unit. Unlike a bare 0, a 0 with a unit has that unit."""
    held = read_unit("degC") if unit.is_temperature else unit.stored
    number = Conversion.between(unit, held).exactly(value)
    if math.isinf(number):
        raise TextError("this number is beyond the limit of 1e308", "Check the exponent.")
    if unit.is_temperature:
        if value * unit.scale + (unit.zero or 0) < 0:
            raise TextError("this temperature is below absolute zero", "Check its unit.")
        return Typed(terms.constant(number), kelvin(), weight=1.0, probe=number)
    return Typed(terms.constant(number), held, probe=number * float(held.scale))


ALWAYS = Typed(terms.TRUE, choices=TRUTH)
NEVER = Typed(terms.FALSE, choices=TRUTH)


def of_quantity(quantity: Quantity, term: Term, probe: float | None = None) -> Typed:
    """The type of a term that holds a quantity's stored value. `probe` is that of its formula."""
    unit, weight = quantity.measure.stored, 0.0
    if unit.is_temperature:
        term = terms.converted(term, Conversion.between(unit, read_unit("degC")))
        unit, weight = kelvin(), 1.0
    axes = frozenset(quantity.axes)
    return Typed(
        term, unit, axes, quantity.choices, weight, probe or probe_of(quantity.id), origin=quantity
    )


def number(part: Typed) -> Typed:
    if part.choices == TRUTH:
        raise part.fault("a condition is no number", "Write Piecewise((1, condition), (0, True)).")
    if part.choices:
        raise part.fault("a choice is no number", "Look a number up with `by` and `values`.")
    return part


def condition(part: Typed) -> Typed:
    if part.choices != TRUTH and not part.is_undefined:
        raise part.fault("a condition must stand here", "Compare it with something, as in x > 0.")
    return part


def without_temperature(part: Typed, use: str) -> Typed:
    if not same_weight(number(part).weight, 0):
        raise part.fault(
            f"a temperature cannot be {use}: its zero is arbitrary",
            "Use a difference of temperatures, or kelvin(T) where the source has it in kelvin.",
            is_about_degrees=True,
        )
    return part


def plain_number(part: Typed, use: str) -> Typed:
    """A dimensionless part, freed of a leftover scale such as kWh/Wh."""
    if without_temperature(part, use).unit.dimension:
        raise part.fault(
            f"only a plain number can be {use}, not {described(part.unit)}",
            "Divide it by the unit in which the source takes this number, as in P/1[kW], or name "
            "that unit under `numeric_in`.",
            is_about_degrees=has_degrees(part.unit),
        )
    return in_scale_of(part, ONE.with_kind(part.unit.kind))


def in_scale_of(part: Typed, unit: Unit) -> Typed:
    if part.is_free or part.unit.scale == unit.scale:
        return part if part.unit is unit else replace(part, unit=unit)
    return replace(part, term=terms.scaled(part.term, part.unit.scale / unit.scale), unit=unit)


def within_limits(unit: Unit, part: Typed, exponent: Fraction = Fraction(1)) -> Unit:
    """`unit` raised to `exponent`, unless its powers would get out of hand."""
    size = max(unit.scale.numerator.bit_length(), unit.scale.denominator.bit_length()) - 1
    highest = max((abs(power) for _, power in unit.dimension), default=0)
    if highest * abs(exponent) > limits.UNIT_EXPONENT or size * abs(exponent) > _LARGEST_SCALE_BITS:
        raise part.fault(
            f"the unit here has a power beyond the limit of {limits.UNIT_EXPONENT}",
            "Make the factors plain numbers first.",
        )
    return unit if exponent == 1 else unit**exponent


def in_one_unit(parts: Sequence[Typed], action: str, leeway: Leeway) -> list[Typed]:
    """The parts in one unit and of one kind. `action` has two {} for the units of a message."""
    bound = [number(part) for part in parts if not part.is_free]
    if not bound:
        return list(parts)
    first, unit = bound[0], bound[0].unit
    is_mixed = False
    for part in bound[1:]:
        if part.unit.dimension != unit.dimension:
            raise _unit_clash(first, part, action, leeway.degrees)
        if part.unit.kind.clashes_with(unit.kind):
            is_mixed = True
            if not leeway.mixes_kinds:
                kinds = (_with_kind(part.unit), _with_kind(unit))
                raise part.fault(
                    f"cannot {action.format(*kinds)}: they are different kinds of energy",
                    "Convert one with an efficiency or a factor. If this is meant, as in a "
                    "balance, say why with `mixes: <reason>`.",
                )
        unit = unit.with_kind(unit.kind.beside(part.unit.kind))
    unit = unit.with_kind(OPEN_KIND) if is_mixed else unit
    return [in_scale_of(part, unit) for part in parts]


def _with_kind(unit: Unit) -> str:
    return str(unit) if unit.kind.powers else str(unit.kind)


def _unit_clash(first: Typed, other: Typed, action: str, degrees: Degrees) -> TextError:
    names = (described(degrees.shown(part.shown_unit)) for part in (other, first))
    message = f"cannot {action.format(*names)}"
    for bare, beside in ((other, first), (first, other)):
        if bare.literal is not None:
            mend = f"A number has no unit. {_with_unit(bare.literal, beside, degrees)}"
            is_unclear = has_degrees(beside.unit) and not _is_temperature(beside)
            return bare.fault(message, mend.strip(), is_about_degrees=is_unclear)
    lacking = within_limits(first.unit * other.unit ** Fraction(-1), other)
    mend = f"Look for a missing factor in {described(degrees.shown(familiar(lacking)))}."
    return other.fault(message, mend, is_about_degrees=has_degrees(lacking))


def _is_temperature(part: Typed) -> bool:
    return part.shown_unit.is_temperature


def _with_unit(value: float, beside: Typed, degrees: Degrees) -> str:
    """How to give a bare number its unit. It offers one only where the formula leaves no doubt."""
    if not same_weight(beside.weight, 0) and not _is_temperature(beside):
        return ""
    number = figure(value, 12)
    if degrees.are_mixed and has_degrees(beside.unit):
        units = "degF or degC" if _is_temperature(beside) else "with delta_degF or with K"
        return f"Write {number}[...], in the unit that the source means: {units}."
    mend = f"Write {number}[{degrees.shown(beside.shown_unit).text}], or name it as a parameter."
    if _is_temperature(beside):
        return f"{mend} If it is a difference, its unit is {degrees.shown(kelvin())}."
    if beside.origin:
        return mend
    return f"{mend} Check that the source means this unit, and leave out its conversion factors."


def alike(parts: Sequence[Typed], action: str, leeway: Leeway) -> tuple[list[Typed], Typed]:
    """Parts that can stand in for each other, and the type that they share."""
    if any(part.choices for part in parts):
        return _in_one_list(parts)
    parts = in_one_unit(parts, action, leeway)
    like = next((part for part in parts if not part.is_free), parts[0])
    for part in parts:
        if part.is_free:
            _check_zero(part, like.weight, leeway)
        elif not same_weight(part.weight, like.weight):
            names = (described(leeway.degrees.shown(each.shown_unit)) for each in (part, like))
            raise part.fault(
                f"cannot {action.format(*names)}",
                f"{leeway.degrees.shown(read_unit('degC'))} is a temperature and "
                f"{leeway.degrees.shown(kelvin())} a difference: check which each of them is.",
            )
    return list(parts), like


def _check_zero(zero: Typed, weight: float, leeway: Leeway) -> None:
    if leeway.has_fahrenheit and not zero.is_undefined and not same_weight(weight, 0):
        raise zero.fault("this 0 may mean 0 degC or 0 degF", "Write 0[degC] or 0[degF].")


def _in_one_list(parts: Sequence[Typed]) -> tuple[list[Typed], Typed]:
    for part in parts:
        if not part.choices and not part.is_undefined:
            raise part.fault(
                "a number stands beside a choice or a condition",
                'Put a choice in quotes, as in profile == "3XL".',
            )
    widest = sorted(parts, key=lambda part: -len(part.choices))
    choices = tuple(dict.fromkeys(choice for part in widest for choice in part.choices))
    recoded = [_recoded(part, choices) for part in parts]
    return recoded, replace(recoded[0], is_free=False)


def _recoded(part: Typed, choices: tuple[str, ...]) -> Typed:
    if part.choices == choices[: len(part.choices)]:
        return replace(part, choices=choices)
    codes = tuple(terms.constant(choices.index(choice)) for choice in part.choices)
    term = codes[0] if part.term is terms.FALSE else Term("choose", (part.term, *codes))
    return replace(part, term=term, choices=choices)


def check_choices(part: Typed, allowed: tuple[str, ...], owner: str) -> None:
    for choice in part.choices:
        if choice not in allowed:
            message = f"{quoted(choice)} is not a choice of {owner}"
            raise part.fault(message, suggest(choice, allowed))


def stored_in(part: Typed, quantity: Quantity, axes: Sequence[str], leeway: Leeway) -> Term:
    """The term that gives a quantity's stored value, if the part fits that quantity."""
    if extra := sorted(map(local_name, part.axes - set(axes))):
        raise TextError(
            f"the formula runs along {listing(extra)}, which is not declared here",
            f"Give the instance `axes: {{{Id(axes[0]).last}: {extra[0]}}}`, so that it shares "
            "that axis."
            if quantity.original and axes
            else f"Reduce it, as with sum(...), or declare `axes: [{', '.join(extra)}]`.",
        )
    if part.is_undefined:
        return part.term
    if quantity.choices:
        if not part.choices:
            raise TextError("the formula gives a number, not a choice", "Put choices in quotes.")
        check_choices(part, quantity.choices, quantity.name)
        return _recoded(part, quantity.choices).term
    if part.choices:
        raise TextError(
            "the formula gives a choice or a condition, not a number",
            "Declare `choices` in place of `unit`.",
        )
    unit = quantity.measure.stored
    if part.is_free:
        _check_zero(part, unit.is_temperature, leeway)
        return part.term
    _check_result(part, quantity.measure, leeway)
    given = replace(part.unit, zero=read_unit("degC").zero) if unit.is_temperature else part.unit
    return terms.converted(part.term, Conversion.between(given, unit))


def _check_result(part: Typed, declared: Unit, leeway: Leeway) -> None:
    is_temperature = same_weight(part.weight, 1)
    shown, step = leeway.degrees.shown(part.shown_unit), leeway.degrees.shown(kelvin()).text
    if not is_temperature and not same_weight(part.weight, 0):
        whole = f" They total {part.weight:g}." if part.weight == round(part.weight, 3) else ""
        raise TemperatureError(
            "the weights of its temperatures must total 1 (a temperature) or 0 (a difference)",
            f"Take a mean or a difference, or declare a difference in {step}. Use kelvin(T) where "
            f"the source has it in kelvin.{whole}",
        )
    if part.unit.dimension != declared.dimension or is_temperature != declared.is_temperature:
        mend = f'Mend the formula, or declare `unit: "{shown.text}"`.'
        if not part.unit.dimension:
            mend += " If the formula is for bare numbers, add `numeric_in`."
        if part.literal is not None:
            mend = "A number in `expr` has no unit. Write `value` in place of `expr`."
        elif declared.is_angle and not part.unit.dimension:
            mend = "A plain number is no angle. Give a number its unit, as in 15[deg]*(hour - 12)."
        elif declared.is_temperature and part.unit.dimension == declared.dimension:
            mend = f"Declare a difference in {step}. For an absolute temperature, use celsius(...)."
        elif declared.is_temperature and not part.unit.dimension:
            raise TextError(
                f"the formula gives a plain number, but the declared unit is {described(declared)}",
                f"If that is the number in {declared.text}, add `numeric_in`, with the unit in "
                "which the formula takes each operand.",
            )
        elif (declared * read_unit("a")).dimension == part.unit.dimension:
            mend = "For a yearly amount, count the hours in h/a, or divide by a period in a."
        is_fit = has_degrees(part.unit * declared ** Fraction(-1)) and part.literal is None
        raise (TemperatureError if is_fit else TextError)(
            f"the formula gives {described(shown)}, but the declared unit is {described(declared)}",
            mend,
        )
    has_mass = any(name == "[mass]" for name, _ in declared.dimension)
    is_cost_or_emission = declared.kind == NO_KIND and (declared.has_money or has_mass)
    if is_cost_or_emission and part.unit.kind.powers and not leeway.mixes_kinds:
        raise TextError(
            f"kinds of energy are left over in it ({part.unit.kind}), as when a fuel's price or "
            "factor is applied to electricity",
            "Check each factor's kind. If this is meant, say why with `mixes: <reason>`.",
        )
    if part.unit.kind.clashes_with(declared.kind) and not leeway.mixes_kinds:
        raise TextError(
            f"the kind of the formula is {part.unit.kind}, but {declared.kind} is declared",
            "Give each ratio in it its `kind`, such as th/el. If this is meant, say why with "
            "`mixes: <reason>`.",
        )
