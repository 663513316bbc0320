"""Prints a document as Markdown that MkDocs, MyST and GitHub read alike."""

import re
from collections.abc import Iterable
from typing import assert_never

from heatkpi.publish.diagrams.svg import svg
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import Block, Document, Inline, Text, anchors_of, every_block
from heatkpi.typeset.breaking import fitted
from heatkpi.typeset.latex import latex
from heatkpi.wording import printable

_EQUATION_WIDTH = 34
# The readers differ on what a backslash escapes, and agree on character references.
_ESCAPES = {mark: f"&#{ord(mark)};" for mark in "\\$|~^{}"} | {
    mark: f"\\{mark}" for mark in "*_[]#`"
}
_ESCAPES |= {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_STARTS_A_BLOCK = re.compile(r"^(\d*)([-+=:!?%.)])")


def markdown_files(document: Document, name: str) -> dict[str, str]:
    """The page, and the figures beside it."""
    printer = _Printer(name, set(blocks.all_anchors(document)))
    parts = [
        f"# {_escaped(document.title)}",
        printer.block(document.facts, 1),
        *(printer.block(block, depth) for block, depth in every_block(document.sections)),
    ]
    return {f"{name}.md": "\n\n".join(parts) + "\n", **printer.figures}


def _escaped(text: str) -> str:
    return "".join(_ESCAPES.get(character, character) for character in printable(text))


def _id(anchor: str) -> str:
    return re.sub(r"[^\w.:]", lambda match: f"-{ord(match[0]):x}-", anchor, flags=re.ASCII)


def _marks(anchors: Iterable[str]) -> str:
    return "".join(f'<a id="{_id(anchor)}"></a>' for anchor in anchors)


class _Printer:
    def __init__(self, name: str, anchors: set[str]) -> None:
        self._name = name
        self._anchors = anchors
        self.figures: dict[str, str] = {}

    def block(self, block: Block, depth: int) -> str:
        return "\n\n".join(filter(None, [_marks(anchors_of(block)), self._block(block, depth)]))

    def _block(self, block: Block, depth: int) -> str:
        match block:
            case blocks.Section():
                return f"{'#' * (depth + 1)} {block.number} {self._text(block.title)}"
            case blocks.Paragraph():
                return self._line(block.text)
            case blocks.Note():
                return self._line((blocks.Strong(f"{block.label}:"), " ", *block.text))
            case blocks.Items():
                return self._list(block.items)
            case blocks.Facts():
                return self._list((blocks.Strong(f"{k}:"), " ", *text) for k, text in block.rows)
            case blocks.Equation():
                tag = rf" \tag{{{block.number}}}" if block.number else ""
                return f"$$\n{latex(fitted(block.math, _EQUATION_WIDTH))}{tag}\n$$"
            case blocks.Where():
                return "where\n\n" + self._list((*key, ": ", *text) for key, text in block.rows)
            case blocks.Table():
                return self._table(block)
            case blocks.Figure():
                file = f"{self._name}-figure-{len(self.figures) + 1}.svg"
                self.figures[file] = svg(block.drawing) + "\n"
                return f"![{_escaped(block.drawing.description)}]({file})\n\n{self._caption(block)}"
        assert_never(block)

    def _list(self, items: Iterable[Text]) -> str:
        return "\n".join(f"- {self._line(item)}" for item in items)

    def _caption(self, block: blocks.Table | blocks.Figure) -> str:
        return f"<strong>{self._text(blocks.full_caption(block))}</strong>"

    def _table(self, table: blocks.Table) -> str:
        rows = [[*map(self._text, row)] for row in table.rows]
        for row, anchors in zip(rows, table.row_anchors, strict=False):
            row[0] = _marks(anchors) + row[0]
        rule = ["--:" if align == "r" else ":--" for align in table.aligns]
        lines = (f"| {' | '.join(row)} |" for row in ([*map(self._text, table.head)], rule, *rows))
        return (f"{self._caption(table)}\n\n" if table.caption else "") + "\n".join(lines)

    def _line(self, text: Text) -> str:
        line = self._text(text).strip()
        return _STARTS_A_BLOCK.sub(lambda match: f"{match[1]}&#{ord(match[2])};", line)

    def _text(self, text: Text) -> str:
        return "".join(map(self._inline, text))

    def _inline(self, inline: Inline) -> str:
        match inline:
            case str():
                return _escaped(inline)
            case blocks.Strong():
                return f"**{_escaped(inline.text)}**"
            case blocks.Code():
                is_plain = re.fullmatch(r"[\w.-]+", inline.text)
                return f"`{inline.text}`" if is_plain else f"<code>{_escaped(inline.text)}</code>"
            case blocks.Reference():
                # MyST warns of a Markdown link to an anchor that is written in HTML.
                text = self._text(inline.text)
                is_here = inline.anchor in self._anchors
                return f'<a href="#{_id(inline.anchor)}">{text}</a>' if is_here else text
        return f"${latex(inline)}$"
