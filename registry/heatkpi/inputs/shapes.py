"""Tells data rows from header rows by the content of their cells, if no header is recognised."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Literal

Shape = Literal["empty", "number", "time", "text"]

# How programs and people write that there is no value.
ABSENT = {"", "-", "–", "--", "na", "n/a", "n.a.", "nan", "null", "none", "unavailable", "unknown"}

_NUMBER = re.compile(
    r"[-+−]?(\d{1,3}([ .,'’\xa0]\d{3})+|\d*)[.,]?\d+([eE][-+]?\d+)?( ?%| [^\W\d][^\s;|,]*)?"
)
_TIME = re.compile(
    r"([^\W\d]+\.?,? )?(\d+[-/.]\d+[-/.]\d+|\d\d?:\d\d|\d{4}[-/]\d\d\b|\d\d?/\d\d"
    r"|\d\d?\.?[- ][^\W\d]{3,}\.?[- ]\d\d|\d\d?, \d{4}|\d{8}[T ]\d"
    r"|(?i:jan|feb|m[aä]r|apr|ma[yi]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?[- ]\d{4}$)"
)
_YEAR = re.compile(r"(19|20)\d\d")


def shape_of(cell: str) -> Shape:
    """
    >>> [shape_of(cell) for cell in ("1.095,5", "13.01.2025", "n/a", "A168")]
    ['number', 'time', 'empty', 'text']
    """
    if cell.casefold() in ABSENT:
        return "empty"
    if len(cell) > 100:
        return "text"
    return "number" if _NUMBER.fullmatch(cell) else "time" if _TIME.match(cell) else "text"


def usual_shape(cells: Sequence[str]) -> Shape:
    """The shape of most filled cells. In a tie the later cells win, as the first is a header."""
    shapes = Counter(shape for shape in map(shape_of, reversed(cells)) if shape != "empty")
    return shapes.most_common(1)[0][0] if shapes else "empty"


def usual_shapes(rows: Sequence[Sequence[str]]) -> dict[int, Shape]:
    return dict(enumerate(map(usual_shape, zip_longest(*rows, fillvalue=""))))


def is_data(cells: Sequence[str], usual: Mapping[int, Shape]) -> bool:
    """Whether a row has a time where the others have one, or else numbers where they do."""

    def under(shape: Shape) -> list[str]:
        return [c for at, c in enumerate(cells) if usual[at] == shape and shape_of(c) != "empty"]

    if "time" in usual.values():
        return sum(map(bool, cells)) > 1 and "time" in map(shape_of, under("time"))
    numbers = under("number")
    # A row such as Model,2023,2024 is a header.
    has_years = bool(under("text")) and all(map(_YEAR.fullmatch, numbers))
    return set(map(shape_of, numbers)) == {"number"} and not has_years


def fit(cells: Sequence[str]) -> int:
    """How well a row was split. A wrong separator leaves the right one inside the cells."""
    return sum(-1 if re.search(r"[;\t|]", cell) else shape_of(cell) == "number" for cell in cells)
