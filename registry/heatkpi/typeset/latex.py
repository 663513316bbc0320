"""Prints LaTeX that needs only amsmath, so that MathJax and KaTeX read it too."""

import re
from collections.abc import Iterable
from typing import assert_never

from heatkpi.locales import GROUP_SEPARATOR
from heatkpi.typeset import tree
from heatkpi.typeset.symbols import GREEK
from heatkpi.typeset.tree import Math
from heatkpi.wording import printable

_GREEK = {letter: f"\\{name} " for name, letter in GREEK.items()}
_SIGNS = {"−": "-", "·": r"\cdot", "×": r"\times", "≤": r"\le", "≥": r"\ge", "≠": r"\ne"}
_SIGNS |= {"∈": r"\in", "⇒": r"\Rightarrow", "⇔": r"\Leftrightarrow"}
_FENCES = {"{": r"\{", "}": r"\}", "⌊": r"\lfloor ", "⌋": r"\rfloor ", "⌈": r"\lceil "}
_FENCES |= {"⌉": r"\rceil ", "|": r"\vert "}
# The three readers differ on escapes inside \text, and agree on these outside it.
_MARKS = {mark: f"\\{mark}" for mark in "#$%&_{}"} | {mark: f"{{{mark}}}" for mark in "<>[]*"}
_MARKS |= {"\\": r"\backslash ", "^": r"\hat{\ }", "~": r"{\sim}", "|": r"\vert ", "`": "{'}"}
_MARKS |= {"·": r"{\cdot}", "°": r"{}^{\circ}", "′": "{'}", "∞": r"\infty ", **_GREEK}
_MARKS |= {raised: f"{{}}^{{{digit}}}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_MARK = re.compile(f"([{re.escape(''.join(_MARKS))}])")


def latex(math: Math) -> str:
    return _of(math).strip()


def _of(math: Math) -> str:
    match math:
        case tree.Letter():
            return _GREEK.get(math.text, math.text)
        case tree.Word():
            return "".join(map(_piece, filter(None, _MARK.split(printable(math.text)))))
        case tree.Digits():
            # Without its braces, the comma would be followed by a space.
            return math.text.replace(",", "{,}").replace(GROUP_SEPARATOR, r"\,")
        case tree.Sign():
            if math.text.isalpha():
                return rf"\text{{ {math.text} }}"
            sign = _SIGNS.get(math.text, math.text)
            if math.level is None:
                return sign
            return f"{sign} " if math.level is tree.Level.LIST else f" {sign} "
        case tree.Space(em=0):
            return "{}"
        case tree.Space():
            return r"\," if math == tree.THIN else r"\;" if math.em < 1 else r"\quad{}"
        case tree.Row() | tree.Symbol() | tree.Slot():
            return "".join(map(_of, tree.parts_of(math)))
        case tree.Fraction():
            return rf"\frac{{{_side(math.above)}}}{{{_side(math.below)}}}"
        case tree.Scripts():
            base = _of(math.base)
            is_bare = isinstance(math.base, tree.Fenced) or not set(base) & set("^_")
            below = f"_{{{latex(math.below)}}}" if math.below else ""
            above = f"^{{{latex(math.above)}}}" if math.above else ""
            return (base.strip() if is_bare else f"{{{base}}}") + below + above
        case tree.Root():
            return rf"\sqrt{{{latex(math.body)}}}"
        case tree.Accent():
            return rf"\{math.mark}{{{latex(math.base)}}}"
        case tree.Fenced():
            opening, closing = (_FENCES.get(fence, fence) for fence in (math.opening, math.closing))
            if tree.is_tall(math.body) or math.opening == "|":
                opening, closing = rf"\left{opening}", rf"\right{closing}"
            return opening + latex(math.body) + closing
        case tree.Sum():
            below = f"_{{{latex(math.below)}}}" if math.below else ""
            return rf"\sum{below} {latex(math.body)}"
        case tree.Branches():
            rows = ((line,) for line in tree.stacked_lines(math)) if math.is_stacked else math.rows
            return rf"\begin{{cases}} {_rows(rows)} \end{{cases}}"
        case tree.Lines():
            return rf"\begin{{array}}{{l}} {_rows((line,) for line in math.lines)} \end{{array}}"
        case tree.Matrix():
            columns = "r" * len(math.rows[0])
            return rf"\begin{{array}}{{{columns}}} {_rows(math.rows)} \end{{array}}"
    assert_never(math)


def _side(math: Math) -> str:
    return r"\displaystyle " * tree.has_fraction(math) + latex(math)


def _piece(text: str) -> str:
    if text in _MARKS:
        return _MARKS[text]
    return rf"\mathrm{{{text}}}" if text.isascii() and text.isalnum() else rf"\text{{{text}}}"


def _rows(rows: Iterable[tuple[Math, ...]]) -> str:
    def cell(math: Math) -> str:
        # After \\ a square bracket would be read as a length.
        text = latex(math)
        return r"\displaystyle " + text if tree.is_tall(math) or text.startswith("[") else text

    return r" \\ ".join(" & ".join(map(cell, row)) for row in rows)
