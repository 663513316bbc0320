"""The layout tree of a formula. It holds every bracket, so printers add none."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

from heatkpi.locales import decimal_sign


class Level(IntEnum):
    """How tightly something binds. A long line breaks at its loosest signs."""

    LIST = 0
    IMPLIES = 1
    OR = 2
    AND = 3
    NOT = 4
    COMPARISON = 5
    SUM = 6
    SIGNED = 7
    PRODUCT = 8
    AMOUNT = 9
    POWER = 10
    ATOM = 11


@dataclass(frozen=True)
class Letter:
    """One letter in italics."""

    text: str


@dataclass(frozen=True)
class Word:
    """Upright text: an abbreviation, a unit or words. It may be a stranger's."""

    text: str


@dataclass(frozen=True)
class Digits:
    """A number without its sign. It may hold a decimal comma, and spaces between its groups."""

    text: str


@dataclass(frozen=True)
class Sign:
    """An operator. One without a level is a prefix."""

    text: str
    level: Level | None = None


@dataclass(frozen=True)
class Space:
    em: float


@dataclass(frozen=True)
class Row:
    items: tuple[Math, ...]


@dataclass(frozen=True)
class Fraction:
    above: Math
    below: Math


@dataclass(frozen=True)
class Scripts:
    base: Math
    below: Math | None = None
    above: Math | None = None


@dataclass(frozen=True)
class Root:
    body: Math


@dataclass(frozen=True)
class Accent:
    base: Math
    mark: str


@dataclass(frozen=True)
class Fenced:
    body: Math
    opening: str = "("
    closing: str = ")"


@dataclass(frozen=True)
class Sum:
    body: Math
    below: Math | None = None


@dataclass(frozen=True)
class Branches:
    """Values with their conditions behind a brace. If stacked, a condition has its own line."""

    rows: tuple[tuple[Math, Math], ...]
    is_stacked: bool = False


@dataclass(frozen=True)
class Lines:
    """One row, broken over several lines."""

    lines: tuple[Math, ...]


@dataclass(frozen=True)
class Matrix:
    """Rows of equal length, whose cells stand flush right in columns. It has no brackets.

    With `has_labels`, the first cell of each row names that row.
    """

    rows: tuple[tuple[Math, ...], ...]
    has_labels: bool = False


@dataclass(frozen=True)
class Symbol:
    """The symbol of the quantity `id`, which a page may link.

    With `any_boundary` it stands for several boundaries, and `id` is the quantity at one of them.
    """

    id: str
    body: Math
    any_boundary: bool = False


Brackets = Literal["never", "negative", "compound"]


@dataclass(frozen=True)
class Slot:
    """Where a script puts the value of a step of a plan. `brackets` says which values need them."""

    step: int
    brackets: Brackets
    body: Math


Math = (
    Letter
    | Word
    | Digits
    | Sign
    | Space
    | Row
    | Fraction
    | Scripts
    | Root
    | Accent
    | Fenced
    | Sum
    | Branches
    | Lines
    | Matrix
    | Symbol
    | Slot
)

THIN = Space(0.17)
GAP = Space(0.3)
INDENT = Space(1.5)
COMMA = Sign(",", Level.LIST)
SEMICOLON = Sign(";", Level.LIST)
EQUALS = Sign("=", Level.COMPARISON)
MINUS = Sign("−")
BLANK = Space(0)

# By their names in LaTeX, with the character that combines with a letter.
ACCENTS = {"dot": "\u0307", "ddot": "\u0308", "bar": "\u0304", "hat": "\u0302", "tilde": "\u0303"}


def items_of(math: Math) -> tuple[Math, ...]:
    return math.items if isinstance(math, Row) else (math,)


def row(*parts: Math) -> Math:
    items = tuple(item for part in parts for item in items_of(part))
    return items[0] if len(items) == 1 else Row(items)


def joined(parts: Iterable[Math], between: Math) -> Math:
    return row(*[item for part in parts for item in (between, part)][1:])


def separator() -> Sign:
    """What stands between arguments and between the items of a list."""
    return SEMICOLON if decimal_sign() == "," else COMMA


def stacked_lines(cases: Branches) -> tuple[Math, ...]:
    return tuple(line for value, when in cases.rows for line in (value, row(INDENT, when)))


def parts_of(math: Math) -> tuple[Math, ...]:
    match math:
        case Row():
            return math.items
        case Lines():
            return math.lines
        case Branches() | Matrix():
            return tuple(cell for cells in math.rows for cell in cells)
        case Fraction():
            return (math.above, math.below)
        case Scripts():
            return tuple(part for part in (math.base, math.below, math.above) if part)
        case Sum():
            return (math.below, math.body) if math.below else (math.body,)
        case Accent():
            return (math.base,)
        case Root() | Fenced() | Symbol() | Slot():
            return (math.body,)
    return ()


def walk(math: Math) -> Iterator[Math]:
    """Every node, in reading order."""
    pending = [math]
    while pending:
        yield (node := pending.pop())
        pending += reversed(parts_of(node))


def is_tall(math: Math) -> bool:
    """Whether brackets around it must grow."""
    tall = Fraction | Sum | Branches | Lines | Matrix | Root
    return any(isinstance(node, tall) for node in walk(math))


def has_fraction(math: Math) -> bool:
    """On its own line, that is: one in a subscript or superscript does not count."""
    parts = (math.base,) if isinstance(math, Scripts) else parts_of(math)
    return isinstance(math, Fraction) or any(map(has_fraction, parts))
