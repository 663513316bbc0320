"""What the formats on paper share: the page, the contents, and the widths of columns."""

from collections.abc import Iterator
from itertools import zip_longest

from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Document,
    Equation,
    Inline,
    Reference,
    Section,
    Strong,
    Table,
    Text,
    Where,
    all_anchors,
    every_block,
    plain_text,
)
from heatkpi.typeset.breaking import text_width, width_of

# A4, in millimetres.
WIDTH, HEIGHT, MARGIN = 210, 297, 22
TEXT_WIDTH = WIDTH - 2 * MARGIN
# In points.
TEXT_SIZE, TABLE_SIZE = 10.5, 9
# In em: what an indent and a number leave for an equation.
EQUATION_WIDTH = 38
# LibreOffice sets equations in 12 points, whatever the text around them has.
WORD_EQUATION_WIDTH = 32

_MM_PER_POINT = 25.4 / 72
_CELL_PADDING = 1.5
_NARROWEST_TABLE = 0.35
_LONGEST_WORD = 14


def is_in_contents(section: Section, depth: int) -> bool:
    """A line for each formula, claim and example would fill pages."""
    return depth == 1 or (depth == 2 and any(isinstance(b, Section) for b in section.blocks))


def in_order(document: Document) -> Iterator[tuple[Block, int, bool]]:
    """Each block with its depth, and whether it belongs on one page with the next."""
    ordered = list(every_block(document.sections))
    for (block, depth), following in zip_longest(ordered, (each for each, _ in ordered[1:])):
        partners = Where if isinstance(block, Equation) else Equation | Table
        yield block, depth, isinstance(following, partners)


def is_short(table: Table) -> bool:
    """Whether to keep it on one page."""
    characters = sum(len(plain_text(cell)) for row in table.rows for cell in row)
    return len(table.rows) <= 10 and characters <= 600


def labels_of(document: Document) -> dict[str, str]:
    """Anchors hold strangers' names, and Word and Typst take few characters in theirs."""
    return {anchor: f"_Ref{n + 1000}" for n, anchor in enumerate(all_anchors(document))}


def _unbroken(inline: Inline) -> list[float]:
    if isinstance(inline, Reference):
        return [width for part in inline.text for width in _unbroken(part)]
    if isinstance(inline, Code):
        return [0.56 * len(inline.text)]
    if isinstance(inline, str | Strong):
        words = (inline if isinstance(inline, str) else inline.text).split(" ")
        return [text_width(word) + 0.2 for word in words if word]
    return [width_of(inline)]


def _extent(cells: list[Text]) -> tuple[float, float]:
    """The least width of a column, and that at which no line breaks. The first cell is its head."""
    widths = [[width for inline in cell for width in _unbroken(inline)] for cell in cells]
    widths[0] = [1.12 * width for width in widths[0]]
    least = min(max(max(each, default=0) for each in widths), _LONGEST_WORD)
    return least + _CELL_PADDING, max(map(sum, widths)) + _CELL_PADDING + 0.4


def column_widths(table: Table) -> list[float]:
    """In millimetres. Short columns get all that they need before long ones share the rest."""
    em = TABLE_SIZE * _MM_PER_POINT
    room = TEXT_WIDTH / em
    extents = [_extent(list(column)) for column in zip(table.head, *table.rows, strict=True)]
    widths = [most if most < room / 7 else least for least, most in extents]
    if sum(widths) > room:
        widths = [least for least, _ in extents]
    wishes = [most - width for (_, most), width in zip(extents, widths, strict=True)]
    if (spare := room - sum(widths)) > 0 and any(wishes):
        share = min(1, spare / sum(wishes))
        widths = [width + share * wish for width, wish in zip(widths, wishes, strict=True)]
    total = sum(widths)
    wanted = room if total > 0.7 * room else max(total, _NARROWEST_TABLE * room)
    return [width * wanted / total * em for width in widths]
