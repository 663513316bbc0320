"""Units and energy kinds as plain data, with their arithmetic."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

# Values within this relative distance are equal, wherever a difference would decide something.
NOISE = 1e-12

Powers = tuple[tuple[str, Fraction], ...]

_ZERO_CELSIUS = Fraction("273.15")


def _multiplied(left: Powers, right: Powers) -> Powers:
    if not left or not right:
        return left or right
    total = dict(left)
    for name, power in right:
        total[name] = total.get(name, Fraction(0)) + power
    return tuple((name, power) for name, power in total.items() if power)


def _raised(powers: Powers, exponent: Fraction) -> Powers:
    return tuple((name, power * exponent) for name, power in powers if exponent)


def _spelt(powers: Powers) -> str:
    def factor(name: str, power: Fraction) -> str:
        if power == 1:
            return name
        return f"{name}{power}" if power.denominator == 1 else f"{name}^{float(power):g}"

    above = "*".join(factor(name, power) for name, power in powers if power > 0)
    below = [factor(name, -power) for name, power in powers if power < 0]
    if not below:
        return above or "-"
    return f"{above or 1}/{below[0] if len(below) == 1 else '(' + '*'.join(below) + ')'}"


@dataclass(frozen=True)
class Kind:
    """A kind of energy, or a ratio of kinds.

    `powers` is None where nobody stated a kind. That leaves a product as it is, unless
    `is_open`: a plain kWh has some kind, so a product with it has one that we cannot know.
    """

    powers: Powers | None = None
    is_open: bool = False

    def __mul__(self, other: Kind) -> Kind:
        if self.is_open or other.is_open:
            return OPEN_KIND
        if self.powers is None or other.powers is None:
            return other if self.powers is None else self
        return Kind(tuple(sorted(_multiplied(self.powers, other.powers))))

    def __pow__(self, exponent: Fraction) -> Kind:
        return self if self.powers is None else Kind(_raised(self.powers, exponent))

    def clashes_with(self, other: Kind) -> bool:
        return None not in (self.powers, other.powers) and self.powers != other.powers

    def beside(self, other: Kind) -> Kind:
        """The kind of a sum of two terms that do not clash."""
        return other if other.powers is not None or self == NO_KIND else self

    def __str__(self) -> str:
        if self.powers is None:
            return ""
        return _spelt(self.powers) if self.powers else "a ratio of like kinds"


NO_KIND = Kind()
OPEN_KIND = Kind(is_open=True)


@dataclass(frozen=True)
class Unit:
    """`scale` times a value in this unit is the value in base units.

    `zero` is set for a temperature only: where its scale starts, in kelvin.
    `own` holds the units that the quantity's method declares. A value may be given in them.
    """

    text: str = "-"
    symbols: Powers = ()
    dimension: Powers = ()
    scale: Fraction = Fraction(1)
    kind: Kind = NO_KIND
    zero: Fraction | None = None
    own: OwnUnits = field(default=(), compare=False, repr=False)

    def __mul__(self, other: Unit) -> Unit:
        if other is ONE or self is ONE:
            return self if other is ONE else other
        symbols = _multiplied(self.symbols, other.symbols)
        dimension = tuple(sorted(_multiplied(self.dimension, other.dimension)))
        scale = self.scale * other.scale
        kind, own = self.kind * other.kind, self.own or other.own
        return Unit(_spelt(symbols), symbols, dimension, scale, kind, own=own)

    def __pow__(self, exponent: Fraction) -> Unit:
        if self is ONE:
            return self
        symbols = _raised(self.symbols, exponent)
        dimension = _raised(self.dimension, exponent)
        scale = Fraction(self.scale**exponent)
        return Unit(_spelt(symbols), symbols, dimension, scale, self.kind**exponent, own=self.own)

    def with_kind(self, kind: Kind) -> Unit:
        return self if kind == self.kind else replace(self, kind=kind)

    def with_own(self, own: OwnUnits) -> Unit:
        return self if own is self.own else replace(self, own=own)

    @property
    def is_angle(self) -> bool:
        return self.dimension == (("[angle]", Fraction(1)),)

    @property
    def has_money(self) -> bool:
        """Whether any currency is part of it, as in CHF/kWh."""
        return any(name.startswith("[money") for name, _ in self.dimension)

    @property
    def is_temperature(self) -> bool:
        return self.zero is not None

    @property
    def is_percent(self) -> bool:
        return self.text == "%"

    @property
    def stored(self) -> Unit:
        """The unit in which values are held: a percentage is held as its fraction."""
        return ONE.with_kind(self.kind).with_own(self.own) if self.is_percent else self

    @property
    def degrees_at_freezing(self) -> Fraction:
        """What this temperature scale reads at 0 °C."""
        return Fraction(0) if self.zero is None else (_ZERO_CELSIUS - self.zero) / self.scale

    def __str__(self) -> str:
        if not self.kind.powers:
            return self.text
        kind = str(self.kind)
        head, slash, tail = self.text.partition("/")
        if kind.isalpha() and head.endswith(("W", "Wh", "J")):
            return f"{head}_{kind}{slash}{tail}"
        return kind if self.text == "-" else f"{self.text} ({kind})"


ONE = Unit()

# The units that one method declares. The `text` of each is its name.
OwnUnits = tuple[Unit, ...]


@dataclass(frozen=True)
class Conversion:
    """new = (old - before) * factor + after. The two shifts are for temperatures."""

    factor: Fraction = Fraction(1)
    before: Fraction = Fraction(0)
    after: Fraction = Fraction(0)

    @staticmethod
    def between(old: Unit, new: Unit) -> Conversion:
        return Conversion(old.scale / new.scale, old.degrees_at_freezing, new.degrees_at_freezing)

    @property
    def is_identity(self) -> bool:
        return self.factor == 1 and self.before == self.after

    def of(self, values: Any) -> Any:
        """For a float or an array. Dividing by 100 loses less than multiplying by 0.01."""
        if self.is_identity:
            return values
        if self.factor.numerator == 1:
            scaled = (values - float(self.before)) / float(self.factor.denominator)
        else:
            scaled = (values - float(self.before)) * float(self.factor)
        return scaled + float(self.after)

    def exactly(self, value: Fraction | Decimal) -> float:
        try:
            if self.before or self.after:
                return float((Fraction(value) - self.before) * self.factor + self.after)
            # Python rounds a quotient of integers correctly, and is quicker without fractions.
            above, below = value.as_integer_ratio()
            return above * self.factor.numerator / (below * self.factor.denominator)
        except OverflowError:
            return float("inf")
