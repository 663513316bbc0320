"""What the writers share: the page, the form of lists and captions, and the widths of columns."""

import textwrap
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace

from heatkpi.locales import _, semicolon
from heatkpi.publish.documents.blocks import (
    Annex,
    Block,
    Code,
    Document,
    Emphasis,
    Equation,
    Facts,
    Figure,
    Inline,
    Items,
    Note,
    Paragraph,
    Reference,
    Section,
    Strong,
    Table,
    Text,
    Where,
    anchors_of,
    designation,
    every_block,
    plain_text,
)
from heatkpi.typeset.breaking import text_width, width_of

# A4, in millimetres.
WIDTH, HEIGHT, MARGIN, TOP_MARGIN = 210, 297, 22, 24
TEXT_WIDTH = WIDTH - 2 * MARGIN
TALLEST_FIGURE = 215
# In points.
TEXT_SIZE, TABLE_SIZE = 10.5, 9
# Stands for a number in a translated label, so that a writer can put a field there.
PLACE = "\0"

Numbered = Equation | Table | Figure
Content = Paragraph | Note | Items | Facts | Where | Numbered

_MM_PER_POINT = 25.4 / 72
_CELL_PADDING = 1.5
_NARROWEST_TABLE = 0.35
_LONGEST_WORD = 14
# A longer head takes several lines, and does not widen its column.
_WIDEST_HEAD = 18
_STEP = 0.5
# In characters.
_MARGIN_LINE, _SHORT_PARAGRAPH, _TALL_CELL = 100, 300, 400


def text_size(is_standard: bool) -> float:
    return 11 if is_standard else TEXT_SIZE


def table_size(is_standard: bool) -> float:
    """The size of the letters in tables and notes."""
    return 10 if is_standard else TABLE_SIZE


def equation_width(number: str, points: float) -> float:
    """In em: what the indent and the number leave for an equation in a PDF."""
    number_width = max(11, printed_width(f"({number})", points) + 3)
    return 0.95 * (TEXT_WIDTH - 7 - number_width) / (points * _MM_PER_POINT)


def word_equation_width(millimetres: float, points: float) -> float:
    """In em. LibreOffice sets equations in 12 points, even if the text around them is smaller."""
    return 0.93 * millimetres / (max(points, 12) * _MM_PER_POINT)


def printed_width(text: str, points: float) -> float:
    """In millimetres."""
    return text_width(text) * points * _MM_PER_POINT


def annex_name(annex: Annex) -> str:
    return _("Annex {letter}", letter=annex.letter)


def annex_status(annex: Annex) -> str:
    return f"({_('informative') if annex.is_informative else _('normative')})"


def caption_start(block: Table | Figure, number: str) -> str:
    """What stands before the title, such as "Table B.1 — "."""
    return designation(replace(block, number=number)) + " — " * bool(block.caption)


def caption(block: Table | Figure) -> Text:
    """The whole caption. It is empty if the block has neither a number nor a title."""
    return (caption_start(block, block.number), *block.caption) if block.number else block.caption


def is_example(note: Note) -> bool:
    return note.label.upper().startswith(("EXAMPLE", "BEISPIEL", "EXEMPLE"))


def dash(is_standard: bool) -> str:
    return "—" if is_standard else "–"


def entries(items: Items) -> Iterator[tuple[Text, int, str]]:
    """Each item with its level and its label. None lies more than one level below the last."""
    level = -1
    for place, text in enumerate(items.items):
        level = min(items.levels[place] if items.levels else 0, level + 1)
        yield text, level, items.labels[place] if items.labels else ""


def where_rows(where: Where, is_standard: bool) -> list[tuple[Text, Text]]:
    """In a standard, a semicolon ends each row, and a full stop ends the last."""
    if not is_standard:
        return list(where.rows)
    rows = []
    for place, (symbol, meaning) in enumerate(where.rows, 1):
        parts = [part for part in meaning if part != ""]
        if parts and isinstance(parts[-1], str):
            parts[-1] = parts[-1].rstrip(" .;\u00a0\u202f")
        rows.append(
            (symbol, (*parts, "." if place == len(where.rows) else semicolon().removesuffix(" ")))
        )
    return rows


def is_in_contents(section: Section, depth: int) -> bool:
    """A line for each formula, claim and example would fill pages."""
    return depth == 1 or (depth == 2 and any(isinstance(b, Section) for b in section.blocks))


def in_order(blocks: Iterable[Block]) -> Iterator[tuple[Block, int, bool]]:
    """Each block with its depth, and whether it belongs on one page with the next."""
    placed: list[tuple[Block, int, bool]] = []
    for block, depth in reversed(list(every_block(blocks))):
        following, that_leads_on = placed[-1][::2] if placed else (None, False)
        if isinstance(block, Equation):
            leads_on = isinstance(following, Where | Note)
        elif isinstance(block, Note):
            is_before_source = isinstance(following, Note) and following.label == _("Source")
            leads_on = is_before_source or isinstance(following, Table)
        elif isinstance(block, Where):
            leads_on = isinstance(following, Note)
        elif isinstance(block, Paragraph) and len(plain_text(block.text)) <= _SHORT_PARAGRAPH:
            is_opening = isinstance(following, Paragraph) and that_leads_on
            leads_on = is_opening or isinstance(following, Equation | Table | Items | Section)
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


def symbol_width(where: Where, points: float) -> float:
    """Of the widest, in millimetres."""
    widest = max(sum(_unbroken(part)) for row in where.rows for part in row[0])
    return min(widest, _LONGEST_WORD) * points * _MM_PER_POINT


def heading_anchors(section: Section) -> tuple[str, ...]:
    """At least one, so that the contents can lead to every clause."""
    return anchors_of(section) or (f"clause {section.number} {plain_text(section.title)}",)


def labels_of(blocks: Iterable[Block], letter: str = "") -> dict[str, str]:
    """A label for each anchor. Anchors hold strangers' names, and Word and Typst take few signs.

    A label depends only on its anchor and on the letter of the annex. So it stays the same in an
    amended text, and two annexes can be pasted into one draft.
    """
    anchors: list[str] = []
    for block, _depth in every_block(blocks):
        anchors += heading_anchors(block) if isinstance(block, Section) else anchors_of(block)
        if isinstance(block, Table):
            anchors += [anchor for row in block.row_anchors for anchor in row]
    labels: dict[int, str] = {}
    for anchor in dict.fromkeys(anchors):
        number = zlib.crc32(f"{letter} {anchor}".encode(errors="replace")) % 10**9
        while number in labels:
            number += 1
        labels[number] = anchor
    return {anchor: f"_Ref{number:09}" for number, anchor in labels.items()}


def _unbroken(inline: Inline) -> list[float]:
    if isinstance(inline, Reference):
        return [width for part in inline.text for width in _unbroken(part)]
    if isinstance(inline, Code):
        return [0.56 * len(inline.text)]
    if isinstance(inline, str | Strong | Emphasis):
        words = (inline if isinstance(inline, str) else inline.text).split(" ")
        return [text_width(word) + 0.2 for word in words if word]
    return [width_of(inline)]


def _extent(cells: list[Text]) -> tuple[float, list[float]]:
    """The least width of a column, and that of each cell on one line. The first is its head."""
    widths = [[width for inline in cell for width in _unbroken(inline)] for cell in cells]
    widths[0] = [1.12 * width for width in widths[0]]
    least = min(max(max(each, default=0) for each in widths), _LONGEST_WORD)
    head, *others = (sum(each) + _CELL_PADDING + 0.4 for each in widths)
    return least + _CELL_PADDING, [min(head, max(_WIDEST_HEAD, least + _CELL_PADDING)), *others]


def _lines_saved(cells: list[float], width: float) -> float:
    """By one step more of width. A cell that wraps at all costs half a line more."""
    lines = sum(cell for cell in cells if cell > width) / width
    return lines * _STEP / width + 0.5 * sum(width < cell <= width + _STEP for cell in cells)


def column_widths(table: Table, width: float, points: float) -> list[float]:
    """In millimetres. Spare room goes, step by step, to the column where it saves most lines."""
    em = points * _MM_PER_POINT
    room = width / em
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
    return [each * wanted / total * em for each in widths]
