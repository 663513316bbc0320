"""Pieces of a spreadsheet formula, which put in the brackets that they need."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from heatkpi.model.objects import TRUTH

# How tightly a piece holds together. Excel reads -x^2 as (-x)^2, so a sign ranks below all.
COMPARISON, SIGNED, SUM, PRODUCT, POWER, ATOM = range(6)
# Excel reads no number beyond these in a formula. A power of 2 scales one without changing a digit.
_SMALLEST_WRITTEN, LARGEST_WRITTEN, _SCALE = 1e-307, 1e307, 2.0**60


@dataclass(frozen=True)
class Formula:
    """With `choices` its value is one of these texts, or for TRUTH a logical value.

    `number` is set for a constant, and `slot` where the plan has the same value.
    `may_fail` says that it can give another error than #N/A.
    """

    text: str
    rank: int = ATOM
    axes: frozenset[str] = frozenset()
    choices: tuple[str, ...] = ()
    depth: int = 0
    may_fail: bool = False
    number: float | None = None
    slot: int | None = None

    def __add__(self, other: Piece) -> Formula:
        return _infix(self, "+", other, SUM)

    def __sub__(self, other: Piece) -> Formula:
        return _infix(self, "-", other, SUM)

    def __mul__(self, other: Piece) -> Formula:
        return _infix(self, "*", other, PRODUCT)

    def __truediv__(self, other: Piece) -> Formula:
        divisor = piece(other)
        quotient = _infix(self, "/", divisor, PRODUCT)
        return quotient if divisor.number and math.isfinite(divisor.number) else failing(quotient)

    def __pow__(self, other: Piece) -> Formula:
        exponent = piece(other)
        text = f"{self.within(ATOM)}^{exponent.within(ATOM)}"
        return failing(joined(text, (self, exponent), POWER))

    def __neg__(self) -> Formula:
        if self.number is not None:
            return piece(-self.number)
        return joined(f"-{self.within(ATOM)}", [self], SIGNED)

    def within(self, rank: int) -> str:
        return self.text if self.rank >= rank else f"({self.text})"


Piece = Formula | float

NA = Formula("NA()", number=math.nan)
FALSE, TRUE = (
    Formula(word.upper(), choices=TRUTH, number=float(code)) for code, word in enumerate(TRUTH)
)
NOISE = Formula("noise")
INPUTS_OK = Formula("inputs_ok", choices=TRUTH)


def piece(value: Piece) -> Formula:
    if isinstance(value, Formula):
        return value
    if not math.isfinite(value):
        return NA
    if value and not _SMALLEST_WRITTEN <= abs(value) <= LARGEST_WRITTEN:
        scale = _SCALE if abs(value) > 1 else 1 / _SCALE
        return replace(piece(value / scale) * scale, number=float(value))
    text = repr(value + 0.0).upper().removesuffix(".0")
    return Formula(text, SIGNED if value < 0 else ATOM, number=float(value))


def word(text: str) -> Formula:
    """For a text that holds no quotes."""
    return Formula(f'"{text}"')


# Stands at the places of a series that do not count. SUM, MIN and their like skip a text.
OUT = word("out")
# Stands in the cell of a result whose `applies_when` does not hold.
DOES_NOT_APPLY = "does not apply"


def joined(text: str, parts: Iterable[Formula], rank: int = ATOM) -> Formula:
    parts = list(parts)
    return Formula(
        text,
        rank,
        frozenset().union(*(part.axes for part in parts)),
        depth=max((part.depth for part in parts), default=0),
        may_fail=any(part.may_fail for part in parts),
    )


def failing(formula: Formula) -> Formula:
    return replace(formula, may_fail=True)


def _infix(left: Formula, sign: str, other: Piece, rank: int) -> Formula:
    right = piece(other)
    return joined(f"{left.within(rank)}{sign}{right.within(rank + 1)}", (left, right), rank)


def call(function: str, *arguments: Piece, choices: tuple[str, ...] = ()) -> Formula:
    parts = list(map(piece, arguments))
    whole = joined(f"{function}({','.join(part.text for part in parts)})", parts)
    return replace(whole, depth=whole.depth + 1, choices=choices)


def ask(function: str, *arguments: Piece) -> Formula:
    """A call that gives TRUE or FALSE."""
    return call(function, *arguments, choices=TRUTH)


def when(condition: Formula, then: Piece, otherwise: Piece) -> Formula:
    choices = piece(then).choices or piece(otherwise).choices
    return call("IF", condition, then, otherwise, choices=choices)


def exactly(a: Piece, sign: str, b: Piece) -> Formula:
    """The spreadsheet's own comparison."""
    left, right = piece(a), piece(b)
    text = f"{left.within(SIGNED)}{sign}{right.within(SIGNED)}"
    return replace(joined(text, (left, right), COMPARISON), choices=TRUTH)


def slack(x: Formula) -> Formula:
    return NOISE * (call("ABS", x) if x.number is None else abs(x.number))


def compared(a: Formula, sign: str, b: Formula) -> Formula:
    """With values that differ only by noise taken as equal. `b` stands in it twice.

    Where the noise decides, a and b are of one size, so that of b serves for the larger.
    """
    if a.number == 0 or b.number == 0:
        return exactly(a, sign, b)
    if sign in ("=", "<>"):
        return exactly(call("ABS", a - b), "<=" if sign == "=" else ">", slack(b))
    return exactly(a, sign, b - slack(b) if sign in ("<", ">=") else b + slack(b))


def settled(formula: Formula) -> Formula:
    """As a whole cell has it: every failure is #N/A."""
    if formula.may_fail:
        return call("IFERROR", formula, NA, choices=formula.choices)
    # Without brackets around it, Excel would take a small last sum to be 0.
    return replace(formula, text=f"({formula.text})", rank=ATOM) if formula.rank == SUM else formula
