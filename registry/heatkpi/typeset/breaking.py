"""Breaks long formulas over lines. Widths are estimates, in em."""

from dataclasses import replace
from itertools import pairwise
from math import ceil

from heatkpi.typeset.tree import (
    BLANK,
    GAP,
    INDENT,
    Branches,
    Digits,
    Fenced,
    Fraction,
    Letter,
    Level,
    Lines,
    Math,
    Matrix,
    Root,
    Row,
    Scripts,
    Sign,
    Slot,
    Space,
    Sum,
    Symbol,
    Word,
    is_tall,
    items_of,
    parts_of,
    row,
    stacked_lines,
)

_SCRIPT = 0.78
_BRACE, _TALL_FENCES, _COLUMN_GAP, _SIGMA = 1.1, 1.5, 1.0, 1.5
# About what "1234.5 kWh/a" takes.
_VALUE = 6.0
_NARROWEST = 5.0
_DOTS = Word("…")

Items = tuple[Math, ...]


def text_width(text: str) -> float:
    return sum(map(_character_width, text))


def _character_width(character: str) -> float:
    if character in "iljtfr.,;:()[]' ·I\u00a0\u202f":
        return 0.33
    if character in "mwMW%":
        return 0.92
    return 0.74 if character.isupper() else 1.0 if ord(character) > 0x2E7F else 0.52


def width_of(math: Math) -> float:
    match math:
        case Letter() | Word() | Digits():
            return text_width(math.text) + 0.1 * isinstance(math, Letter)
        case Sign():
            if math.text.isalpha():
                return text_width(math.text) + 0.7
            return {None: 0.8, Level.LIST: 0.5}.get(math.level, 0.8 if math.text == "·" else 1.3)
        case Space():
            return math.em
        case Row():
            return sum(map(width_of, math.items))
        case Scripts():
            scripts = (width_of(part) for part in (math.below, math.above) if part)
            return width_of(math.base) + _SCRIPT * max(scripts, default=0) + 0.05
        case Sum():
            return _sigma_width(math) + width_of(math.body)
        case Branches(is_stacked=True):
            return _BRACE + max(map(width_of, stacked_lines(math)))
        case Branches():
            return _BRACE + _COLUMN_GAP + sum(_columns(math))
        case Matrix():
            return sum(_COLUMN_GAP + each for each in _columns(math)) - _COLUMN_GAP
        case Slot():
            return _VALUE
    return _frame(math) + max(map(width_of, parts_of(math)))


def _frame(math: Math) -> float:
    if isinstance(math, Fenced):
        return _TALL_FENCES if is_tall(math.body) else 0.8
    return 1.1 if isinstance(math, Root) else 0.3 if isinstance(math, Fraction) else 0


def _sigma_width(math: Sum) -> float:
    return max(_SIGMA, _SCRIPT * width_of(math.below) if math.below else 0) + 0.2


def _columns(grid: Branches | Matrix) -> list[float]:
    return [max(map(width_of, column)) for column in zip(*grid.rows, strict=True)]


def fitted(math: Math, width: float) -> Math:
    """No wider than `width`, as far as its signs allow."""
    width = max(width, _NARROWEST)
    if width_of(math) <= width and not _has_more_after_cases(items_of(math)):
        return math
    inner = width - (_TALL_FENCES if isinstance(math, Fenced) else _frame(math))
    match math:
        case Row() if _is_list_of_numbers(math.items):
            return _in_columns(math.items, width)
        case Row():
            lines = _lines(math.items, width)
            return Lines(tuple(lines)) if lines[1:] else lines[0]
        case Fraction():
            below = fitted(math.below, inner)
            # Without brackets, the second line of a denominator reads as a term after the fraction.
            return Fraction(
                fitted(math.above, inner), Fenced(below) if isinstance(below, Lines) else below
            )
        case Fenced() | Root():
            return replace(math, body=fitted(math.body, inner))
        case Sum():
            body = fitted(math.body, width - _sigma_width(math))
            return replace(math, body=Fenced(body) if isinstance(body, Lines) else body)
        case Scripts(base=Fenced()):
            scripts = width_of(math) - width_of(math.base)
            return replace(math, base=fitted(math.base, width - scripts))
        case Branches():
            return _cases(math, width - _BRACE)
        case Matrix():
            return _in_blocks(math, width)
    return math


def _is_list_of_numbers(items: Items) -> bool:
    """With or without a unit."""
    signs = [item for item in items if isinstance(item, Sign) and item.level is not None]
    is_plain = not any(isinstance(item, Symbol | Slot | Fenced) for item in items)
    is_list = len(signs) > 3 and all(sign.level is Level.LIST for sign in signs)
    return is_list and is_plain and not is_tall(Row(items))


def _in_columns(items: Items, width: float) -> Matrix:
    """Each number keeps its separator, so the lines still read as one list."""
    ends = [
        n + 1 for n, item in enumerate(items) if isinstance(item, Sign) and item.level == Level.LIST
    ]
    cells = [row(*items[start:end]) for start, end in pairwise([0, *ends, len(items)])]
    cells[-1] = row(cells[-1], GAP)
    most = max(1, int((width + _COLUMN_GAP) // (max(map(width_of, cells)) + _COLUMN_GAP)))
    count = ceil(len(cells) / ceil(len(cells) / most))
    cells += [BLANK] * (-len(cells) % count)
    return Matrix(tuple(tuple(cells[n : n + count]) for n in range(0, len(cells), count)))


def _in_blocks(matrix: Matrix, width: float) -> Math:
    """The columns that do not fit go on below, after dots. Each block repeats the labels."""
    widths, first = [_COLUMN_GAP + each for each in _columns(matrix)], int(matrix.has_labels)
    room = width - sum(widths[:first]) - 2 * width_of(_DOTS) - _COLUMN_GAP
    starts = [first]
    for place in range(first + 1, len(widths)):
        if sum(widths[starts[-1] : place + 1]) > room:
            starts.append(place)
    blocks: list[Math] = []
    for start, end in pairwise([*starts, len(widths)]):
        before, after = (_DOTS,) * (start > first), (_DOTS,) * (end < len(widths))
        rows = tuple((*cells[:first], *before, *cells[start:end], *after) for cells in matrix.rows)
        blocks.append(replace(matrix, rows=rows))
    return Lines(tuple(blocks)) if blocks[1:] else matrix


def _has_more_after_cases(items: Items) -> bool:
    """On the same line, it would read as part of a condition."""
    return any(isinstance(item, Branches) for item in items[:-1])


def _cases(cases: Branches, width: float) -> Branches:
    values, conditions = _columns(cases)
    room = width - _COLUMN_GAP
    if min(values, conditions) < 0.3 * room:
        left = values if values < conditions else room - conditions
        beside = Branches(tuple((fitted(v, left), fitted(c, room - left)) for v, c in cases.rows))
        if sum(_columns(beside)) <= room:
            return beside
    rows = tuple((fitted(v, width), fitted(c, width - INDENT.em)) for v, c in cases.rows)
    return Branches(rows, is_stacked=True)


def _lines(items: Items, width: float) -> list[Math]:
    (first, _), *others = _chunks(items, width - INDENT.em)
    lines = [_squeezed(first, width)]
    for chunk, opens_line in others:
        room, whole, alone = 0 if opens_line else width - width_of(lines[-1]), row(*chunk), None
        # After a short left side, what must be broken anyway may as well start on its line.
        # It is squeezed only once: a second try would double the work at each level of nesting.
        if width_of(whole) > width - INDENT.em and room > 0.75 * width:
            whole = alone = _squeezed(chunk, min(room, width - INDENT.em))
        if width_of(whole) <= room and not _has_more_after_cases((*items_of(lines[-1]), whole)):
            lines[-1] = row(lines[-1], whole)
        else:
            lines.append(row(INDENT, alone or _squeezed(chunk, width - INDENT.em)))
    return lines


def _chunks(items: Items, width: float, opens_line: bool = False) -> list[tuple[Items, bool]]:
    """Cut at the loosest signs, and at tighter ones only where a piece is still too wide.

    The flag tells that a chunk must open a line. So it is for a term that is cut: at the end of
    a line, its first factor would read as a whole term. `opens_line` tells that the items are one.
    """
    cuts = {
        # A comma ends its line, and an operator starts the next.
        place + (item.level is Level.LIST): item.level
        for place, item in enumerate(items[:-1])
        if isinstance(item, Sign) and item.level is not None and place
    }
    if not cuts or (width_of(Row(items)) <= width and not _has_more_after_cases(items)):
        return [(items, False)]
    loosest = min(cuts.values())
    ends = [0, *(place for place, level in cuts.items() if level is loosest), len(items)]
    pieces = (items[start:end] for start, end in pairwise(ends))
    are_terms = loosest not in (Level.COMPARISON, Level.PRODUCT)
    (first, _), *others = (chunk for piece in pieces for chunk in _chunks(piece, width, are_terms))
    return [(first, opens_line), *others]


def _squeezed(items: Items, width: float) -> Math:
    """Items with no sign to break at: the widest gives way."""
    widths = [width_of(item) for item in items]
    place = widths.index(max(widths))
    narrower = fitted(items[place], width - sum(widths) + widths[place])
    return row(*items[:place], narrower, *items[place + 1 :])
