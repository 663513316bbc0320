"""What the formats on paper share: the page, the contents, and the widths of columns."""

import textwrap
from collections.abc import Iterator

from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Document,
    Equation,
    Inline,
    Note,
    Paragraph,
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
TALLEST_FIGURE = 215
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
_STEP = 0.5
# In characters.
_MARGIN_LINE, _SHORT_PARAGRAPH, _TALL_CELL = 100, 300, 400


def is_in_contents(section: Section, depth: int) -> bool:
    """A line for each formula, claim and example would fill pages."""
    return depth == 1 or (depth == 2 and any(isinstance(b, Section) for b in section.blocks))


def in_order(document: Document) -> Iterator[tuple[Block, int, bool]]:
    """Each block with its depth, and whether it belongs on one page with the next."""
    placed: list[tuple[Block, int, bool]] = []
    for block, depth in reversed(list(every_block(document.sections))):
        following, _, that_leads_on = placed[-1] if placed else (None, 0, False)
        if isinstance(block, Equation):
            leads_on = isinstance(following, Where | Note)
        elif isinstance(block, Note):
            is_before_source = isinstance(following, Note) and following.label == "Source"
            leads_on = is_before_source or isinstance(following, Table)
        elif isinstance(block, Where):
            leads_on = isinstance(following, Note)
        elif isinstance(block, Paragraph) and len(plain_text(block.text)) <= _SHORT_PARAGRAPH:
            is_opening = isinstance(following, Paragraph) and that_leads_on
            leads_on = is_opening or isinstance(following, Equation | Table | Section)
        else:
            leads_on = False
        placed.append((block, depth, leads_on))
    return reversed(placed)


def is_short(block: Table | Where) -> bool:
    """Whether to keep it on one page."""
    characters = sum(len(plain_text(cell)) for row in block.rows for cell in row)
    return len(block.rows) <= (12 if isinstance(block, Table) else 6) and characters <= 600


def is_tall(row: tuple[Text, ...]) -> bool:
    """Whether it may be split. What a page cannot hold of a row in one piece is lost."""
    return any(len(plain_text(cell)) > _TALL_CELL for cell in row)


def margins(document: Document) -> tuple[str, str]:
    """As much as one line of the header and two of the footer hold."""
    header = textwrap.shorten(document.title, _MARGIN_LINE, placeholder=" …")
    return header, textwrap.shorten(document.footer, 2 * _MARGIN_LINE, placeholder=" …")


def symbol_width(where: Where) -> float:
    """Of the widest, in millimetres."""
    widest = max(sum(_unbroken(part)) for symbol, _ in where.rows for part in symbol)
    return min(widest, _LONGEST_WORD) * TEXT_SIZE * _MM_PER_POINT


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


def _extent(cells: list[Text]) -> tuple[float, list[float]]:
    """The least width of a column, and that of each cell on one line. The first is its head."""
    widths = [[width for inline in cell for width in _unbroken(inline)] for cell in cells]
    widths[0] = [1.12 * width for width in widths[0]]
    least = min(max(max(each, default=0) for each in widths), _LONGEST_WORD)
    return least + _CELL_PADDING, [sum(each) + _CELL_PADDING + 0.4 for each in widths]


def _lines_saved(cells: list[float], width: float) -> float:
    """By one step more of width. A cell that wraps at all costs half a line more."""
    lines = sum(cell for cell in cells if cell > width) / width
    return lines * _STEP / width + 0.5 * sum(width < cell <= width + _STEP for cell in cells)


def column_widths(table: Table) -> list[float]:
    """In millimetres. Spare room goes, step by step, to the column where it saves most lines."""
    em = TABLE_SIZE * _MM_PER_POINT
    room = TEXT_WIDTH / em
    extents = [_extent(list(column)) for column in zip(table.head, *table.rows, strict=True)]
    widths = [max(cells) if max(cells) < room / 7 else least for least, cells in extents]
    if sum(widths) > room:
        widths = [least for least, _ in extents]
    gains = [_lines_saved(cells, w) for (_, cells), w in zip(extents, widths, strict=True)]
    while sum(widths) + _STEP <= room and any(gains):
        best = gains.index(max(gains))
        widths[best] += _STEP
        gains[best] = _lines_saved(extents[best][1], widths[best])
    total = sum(widths)
    wanted = room if total > 0.6 * room else max(total, _NARROWEST_TABLE * room)
    return [width * wanted / total * em for width in widths]
