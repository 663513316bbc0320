"""A document as plain data. Every string in it is text, never markup."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from heatkpi.locales import _
from heatkpi.typeset.plain import plain
from heatkpi.typeset.tree import Math

if TYPE_CHECKING:
    from heatkpi.publish.diagrams.drawing import Drawing


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Emphasis:
    text: str


@dataclass(frozen=True)
class Code:
    """What a user types, such as an id."""

    text: str


@dataclass(frozen=True)
class Reference:
    """A link where the anchor is known, and else its text alone."""

    anchor: str
    text: Text


Inline = str | Math | Strong | Emphasis | Code | Reference
Text = tuple[Inline, ...]


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Note:
    """Smaller than a paragraph, behind a label such as NOTE or SOURCE."""

    label: str
    text: Text


@dataclass(frozen=True)
class Items:
    """A list. `levels` and `labels` are empty, or have an entry for each item.

    The outer level is 0. A label is such as a) or 1), and an item without one gets a dash.
    """

    items: tuple[Text, ...]
    levels: tuple[int, ...] = ()
    labels: tuple[str, ...] = ()


@dataclass(frozen=True)
class Facts:
    rows: tuple[tuple[str, Text], ...]


@dataclass(frozen=True)
class Equation:
    """Not yet broken over lines, since only a writer knows its width.

    In any block, `is_given` marks a number that the author gave. Word must not count it.
    """

    math: Math
    number: str = ""
    anchor: str = ""
    is_given: bool = False
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Where:
    """Symbols with their meanings. A writer puts the word "where" above them."""

    rows: tuple[tuple[Text, Text], ...]


@dataclass(frozen=True)
class Table:
    """`aligns` has l or r for each column. `row_anchors` is empty, or has some for each row."""

    head: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]
    aligns: str
    caption: Text = ()
    number: str = ""
    anchor: str = ""
    row_anchors: tuple[tuple[str, ...], ...] = ()
    is_given: bool = False
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Figure:
    drawing: Drawing
    caption: Text
    number: str = ""
    anchor: str = ""


@dataclass(frozen=True)
class Section:
    """`aliases` are further anchors that lead here."""

    title: Text
    blocks: tuple[Block, ...]
    anchor: str = ""
    number: str = ""
    aliases: tuple[str, ...] = ()
    is_given: bool = False


Block = Paragraph | Note | Items | Facts | Equation | Where | Table | Figure | Section


@dataclass(frozen=True)
class Annex:
    """Makes a document an annex of a standard, whose counted numbers start with `letter`."""

    letter: str
    is_informative: bool = False


@dataclass(frozen=True)
class Document:
    """`footer` names the document on every page."""

    title: str
    subtitle: str
    facts: Facts
    sections: tuple[Section, ...]
    footer: str = ""
    has_contents: bool = True
    annex: Annex | None = None


def every_block(blocks: Iterable[Block], depth: int = 1) -> Iterator[tuple[Block, int]]:
    """In reading order, each with the level that a heading has there."""
    for block in blocks:
        yield block, depth
        if isinstance(block, Section):
            yield from every_block(block.blocks, depth + 1)


def anchors_of(block: Block) -> tuple[str, ...]:
    """Those of the block itself, not of its rows or of the blocks in it."""
    anchors = (getattr(block, "anchor", ""), *getattr(block, "aliases", ()))
    return tuple(filter(None, anchors))


def all_anchors(document: Document) -> list[str]:
    anchors: list[str] = []
    for block, _depth in every_block(document.sections):
        anchors += anchors_of(block)
        if isinstance(block, Table):
            anchors += [anchor for row in block.row_anchors for anchor in row]
    return anchors


def plain_text(text: Text) -> str:
    def spelt(inline: Inline) -> str:
        if isinstance(inline, Reference):
            return plain_text(inline.text)
        if isinstance(inline, Strong | Emphasis | Code):
            return inline.text
        return inline if isinstance(inline, str) else plain(inline)

    return "".join(map(spelt, text))


def listed(parts: Iterable[Text], between: str = ", ", last: str | None = None) -> Text:
    """The parts that are not empty, in a row."""
    filled = [part for part in parts if any(part)]
    text: list[Inline] = []
    for place, part in enumerate(filled):
        if place:
            text.append(last if last and place == len(filled) - 1 else between)
        text += part
    return tuple(text)


def designation(block: Equation | Table | Figure) -> str:
    """What a text calls it, such as "Formula (B.1)"."""
    if isinstance(block, Equation):
        return _("Formula ({number})", number=block.number)
    if isinstance(block, Table):
        return _("Table {number}", number=block.number)
    return _("Figure {number}", number=block.number)


def with_texts(block: Block, change: Callable[[Text], Text]) -> Block:
    """The block with its running text changed. Headings, captions and table heads stay."""
    match block:
        case Paragraph() | Note():
            return replace(block, text=change(block.text))
        case Items():
            return replace(block, items=tuple(map(change, block.items)))
        case Where():
            return Where(tuple((symbol, change(text)) for symbol, text in block.rows))
        case Table():
            return replace(block, rows=tuple(tuple(map(change, row)) for row in block.rows))
        case Section():
            return replace(block, blocks=tuple(with_texts(each, change) for each in block.blocks))
    return block
