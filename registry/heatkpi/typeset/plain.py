"""Mathematics as plain text, or as runs of text that are raised or lowered."""

from typing import NamedTuple, assert_never

from heatkpi.typeset import tree
from heatkpi.typeset.tree import ACCENTS, Level, Math


class Run(NamedTuple):
    text: str
    shift: int = 0
    is_italic: bool = False


def plain(math: Math) -> str:
    match math:
        case tree.Letter() | tree.Word() | tree.Digits():
            return math.text
        case tree.Sign():
            if math.level is None:
                return math.text
            return f"{math.text} " if math.level is Level.LIST else f" {math.text} "
        case tree.Space():
            return " " if math.em else ""
        case tree.Row() | tree.Lines() | tree.Symbol() | tree.Slot():
            return "".join(map(plain, tree.parts_of(math)))
        case tree.Fraction():
            return f"{_grouped(math.above)}/{_grouped(math.below)}"
        case tree.Scripts():
            below = f"_{plain(math.below)}" if math.below else ""
            return plain(math.base) + below + (f"^{_grouped(math.above)}" if math.above else "")
        case tree.Root():
            return f"√({plain(math.body)})"
        case tree.Accent():
            return plain(math.base) + ACCENTS[math.mark]
        case tree.Fenced():
            return math.opening + plain(math.body) + math.closing
        case tree.Sum():
            return f"Σ{'_' + _grouped(math.below) if math.below else ''} {plain(math.body)}"
        case tree.Branches():
            return "{" + "; ".join(f"{plain(v)} {plain(when)}" for v, when in math.rows) + "}"
        case tree.Matrix():
            between = plain(tree.separator())
            rows = (between.join(filter(None, map(plain, cells))) for cells in math.rows)
            return between.join(f"({each})" for each in rows)
    assert_never(math)


def _grouped(math: Math) -> str:
    return plain(_bracketed(math))


def _bracketed(math: Math) -> Math:
    is_compound = isinstance(math, tree.Row | tree.Lines | tree.Fraction | tree.Sum)
    return tree.Fenced(math) if is_compound else math


def runs(math: Math, shift: int = 0) -> list[Run]:
    """For a symbol or an amount. `shift` is -1 in a subscript and 1 in a superscript."""
    match math:
        case tree.Row() | tree.Symbol() | tree.Slot():
            return [run for part in tree.parts_of(math) for run in runs(part, shift)]
        case tree.Fenced():
            return [Run(math.opening, shift), *runs(math.body, shift), Run(math.closing, shift)]
        case tree.Fraction():
            above, below = (runs(_bracketed(part), shift) for part in (math.above, math.below))
            return [*above, Run("/", shift), *below]
        case tree.Root():
            return [Run("√", shift), *runs(tree.Fenced(math.body), shift)]
        case tree.Scripts():
            parts = ((math.base, shift), (math.below, -1), (math.above, 1))
            return [run for part, side in parts if part for run in runs(part, side)]
    is_italic = isinstance(math.base if isinstance(math, tree.Accent) else math, tree.Letter)
    return [Run(plain(math), shift, is_italic)]
