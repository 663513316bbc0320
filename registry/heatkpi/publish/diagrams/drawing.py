"""The shapes that every format can draw. Lengths are pixels at 96 dpi, and y runs down."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace

Point = tuple[float, float]

INK = "#1b2430"
MUTED = "#55606e"
FAINT = "#c9cfd6"
WHITE = "#ffffff"
WASH = "#f3f5f7"
ACCENT = "#14507d"
ACCENT_WASH = "#dcebf6"

# What fits between the margins of an A4 page without shrinking the text much.
PAGE_WIDTH = 680


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    width: float
    height: float
    fill: str
    stroke: str
    radius: float = 3
    is_dashed: bool = False


@dataclass(frozen=True)
class Line:
    """With `is_filled`, the area within the points."""

    points: tuple[Point, ...]
    colour: str
    is_filled: bool = False


@dataclass(frozen=True)
class Text:
    """One line. `y` is its baseline."""

    x: float
    y: float
    text: str
    size: float = 12
    colour: str = INK
    is_bold: bool = False
    is_centred: bool = False


Shape = Box | Line | Text


@dataclass(frozen=True)
class Drawing:
    """`description` says in words what the shapes show."""

    width: float
    height: float
    shapes: tuple[Shape, ...]
    description: str = ""


def moved(shapes: Iterable[Shape], dx: float, dy: float) -> list[Shape]:
    return [
        replace(shape, points=tuple((x + dx, y + dy) for x, y in shape.points))
        if isinstance(shape, Line)
        else replace(shape, x=shape.x + dx, y=shape.y + dy)
        for shape in shapes
    ]


def in_rows(parts: Iterable[Drawing], width: float, gap: float) -> Drawing:
    """Side by side as far as `width` allows, like words in a paragraph."""
    shapes: list[Shape] = []
    x = top = right = bottom = 0.0
    for part in parts:
        if x and x + part.width > width:
            x, top = 0, bottom + gap
        shapes += moved(part.shapes, x, top)
        right, bottom = max(right, x + part.width), max(bottom, top + part.height)
        x += part.width + gap
    return Drawing(right, bottom, tuple(shapes))


def text_width(text: str, size: float) -> float:
    """A generous guess for Arial, since the reader's machine chooses the font."""
    return size * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in "mwMW%@" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if letter in " ijlftrI.,:;!'()-/":
        return 0.33
    return 0.74 if letter.isupper() else 0.58


def wrapped(text: str, size: float, width: float, most: int = 5) -> list[str]:
    """Lines that fit the width. What needs more than `most` ends in an ellipsis.

    >>> wrapped("Heat rejection of the thermal chiller", 12, 100)
    ['Heat rejection of', 'the thermal', 'chiller']
    """
    lines: list[str] = []
    rest = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    while rest and len(lines) < most:
        end = 1
        while end < len(rest) and text_width(rest[: end + 1], size) <= width:
            end += 1
        if end < len(rest) and " " in rest[: end + 1]:
            end = rest.rindex(" ", 0, end + 1)
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return [*lines[:-1], lines[-1][:-1] + "…"] if rest else lines
