"""Prints Typst's mathematics. Text goes into strings, where nothing is markup."""

from collections.abc import Iterable
from typing import assert_never

from heatkpi.typeset import tree
from heatkpi.typeset.tree import Math
from heatkpi.wording import printable

_ACCENTS = {"dot": "dot", "ddot": "dot.double", "bar": "macron", "hat": "hat", "tilde": "tilde"}


def string(text: str) -> str:
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def typst(math: Math) -> str:
    """The Typst source of a formula, without its dollar signs."""
    match math:
        case tree.Letter():
            return math.text
        case tree.Digits() if math.text.replace(".", "").isdigit():
            return math.text
        # Outside a string, a decimal comma would be punctuation, or part two arguments.
        case tree.Word() | tree.Digits():
            return f"upright({string(math.text)})"
        case tree.Sign():
            if math.text.isalpha():
                return f'class("relation",upright("{math.text}"))'
            if math.level is None:
                return f'class("unary",{math.text})'
            return "\\" + math.text.replace("·", "⋅")
        case tree.Space():
            return f"#h({math.em:g}em);"
        case tree.Row() | tree.Symbol() | tree.Slot():
            return _beside(map(typst, tree.parts_of(math)))
        case tree.Fraction():
            return f"frac({_side(math.above)},{_side(math.below)})"
        case tree.Scripts():
            sides = (("br", math.below), ("tr", math.above))
            scripts = "".join(f",{side}:{typst(part)}" for side, part in sides if part)
            return f"attach({typst(math.base)}{scripts})"
        case tree.Root():
            return f"sqrt({typst(math.body)})"
        case tree.Accent():
            return f"accent({typst(math.base)},{_ACCENTS[math.mark]})"
        case tree.Fenced():
            fenced = f"\\{math.opening}{typst(math.body)}\\{math.closing}"
            return f"lr({fenced})" if tree.is_tall(math.body) else fenced
        case tree.Sum():
            sigma = f"attach(∑,b:{typst(math.below)})" if math.below else "∑"
            return _beside([sigma, typst(math.body)])
        case tree.Branches():
            rows = ((line,) for line in tree.stacked_lines(math)) if math.is_stacked else math.rows
            return _matrix(rows, '("{",none)')
        case tree.Lines():
            return _matrix(((line,) for line in math.lines), "none")
        case tree.Matrix():
            return _matrix(math.rows, "none", "right", 0.35)
    assert_never(math)


def _side(math: Math) -> str:
    """Typst would shrink a fraction within a fraction until its subscripts cannot be read."""
    return f"display({typst(math)})" if tree.has_fraction(math) else typst(math)


def _beside(parts: Iterable[str]) -> str:
    """A space would show beside text, so a comment parts two names that would run together."""
    text = ""
    for part in parts:
        text += "/**/" + part if text[-1:].isalnum() and part[:1].isalnum() else part
    return text


def _matrix(
    rows: Iterable[tuple[Math, ...]], fences: str, side: str = "left", gap: float = 0.7
) -> str:
    cells = ";".join(",".join(f"display({typst(cell)})" for cell in row) for row in rows)
    return f"mat(delim:#{fences},align:#{side},column-gap:#1em,row-gap:#{gap}em,{cells})"
