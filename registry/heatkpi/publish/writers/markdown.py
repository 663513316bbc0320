"""Prints a document as Markdown that MkDocs, MyST and GitHub read alike."""

import re
from collections.abc import Iterable
from typing import assert_never

from heatkpi.locales import _, colon
from heatkpi.publish.diagrams.svg import svg
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import Block, Document, Inline, Text, anchors_of, every_block
from heatkpi.publish.writers import page
from heatkpi.typeset.breaking import fitted
from heatkpi.typeset.latex import latex
from heatkpi.typeset.tree import Word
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
    printer = _Printer(name, set(blocks.all_anchors(document)), bool(document.annex))
    title = _escaped(document.title)
    if annex := document.annex:
        title = f"{_escaped(page.annex_name(annex))} {page.annex_status(annex)} — {title}"
    parts = [
        f"# {title}",
        "" if annex else printer.block(document.facts, 1),
        *(printer.block(block, depth) for block, depth in every_block(document.sections)),
    ]
    return {f"{name}.md": "\n\n".join(filter(None, parts)) + "\n", **printer.figures}


def _escaped(text: str) -> str:
    return "".join(_ESCAPES.get(character, character) for character in printable(text))


def _id(anchor: str) -> str:
    return re.sub(r"[^\w.:]", lambda match: f"-{ord(match[0]):x}-", anchor, flags=re.ASCII)


def _marks(anchors: Iterable[str]) -> str:
    return "".join(f'<a id="{_id(anchor)}"></a>' for anchor in anchors)


def _label(text: str) -> str:
    return f"**{_escaped(text)}{colon().rstrip()}**"


def _tag(number: str) -> str:
    """A tag is set as text. A number that the author gave may hold any sign."""
    return (
        number
        if re.fullmatch(r"[\w./ –-]+", number.replace("_", "$"))
        else f"${latex(Word(number))}$"
    )


def _stressed(text: str, stars: str, tag: str) -> str:
    """Stars beside a space or a sign do not always count, so a tag stands in for them there."""
    if re.fullmatch(r"[^\W_](.*[^\W_])?", text):
        return f"{stars}{_escaped(text)}{stars}"
    return f"<{tag}>{_escaped(text)}</{tag}>"


class _Printer:
    def __init__(self, name: str, anchors: set[str], is_standard: bool) -> None:
        self._is_standard = is_standard
        self._last: Block | None = None
        self._name = name
        self._anchors = anchors
        self.figures: dict[str, str] = {}

    def block(self, block: Block, depth: int) -> str:
        # Without something between them, two lists would be read as one.
        lists = blocks.Items | blocks.Where | blocks.Facts
        gap = "<!-- -->" * (isinstance(self._last, lists) and isinstance(block, blocks.Items))
        self._last = block
        return "\n\n".join(
            filter(None, [gap, _marks(anchors_of(block)), self._block(block, depth)])
        )

    def _block(self, block: Block, depth: int) -> str:
        match block:
            case blocks.Section():
                title = f"{_escaped(block.number)} {self._text(block.title)}".strip()
                return f"{'#' * min(depth + 1, 6)} {title}"
            case blocks.Paragraph():
                return self._line(block.text)
            case blocks.Note() if self._is_standard:
                return self._line((block.label, "\u2003", *block.text))
            case blocks.Note():
                return f"{_label(block.label)} {self._text(block.text)}".strip()
            case blocks.Items():
                return self._items(block)
            case blocks.Facts():
                return "\n".join(f"- {_label(k)} {self._text(text)}" for k, text in block.rows)
            case blocks.Equation():
                tag = rf" \tag{{{_tag(block.number)}}}" if block.number else ""
                return f"$$\n{latex(fitted(block.math, _EQUATION_WIDTH))}{tag}\n$$"
            case blocks.Where():
                between = "\u2003" if self._is_standard else ": "
                rows = page.where_rows(block, self._is_standard)
                return f"{_('where')}\n\n" + self._list((*k, between, *text) for k, text in rows)
            case blocks.Table():
                return self._table(block)
            case blocks.Figure():
                file = f"{self._name}-figure-{len(self.figures) + 1}.svg"
                self.figures[file] = svg(block.drawing) + "\n"
                return f"![{_escaped(block.drawing.description)}]({file})\n\n{self._caption(block)}"
        assert_never(block)

    def _list(self, items: Iterable[Text]) -> str:
        return "\n".join(f"- {self._line(item)}" for item in items)

    def _items(self, items: blocks.Items) -> str:
        """Markdown counts only in digits, so a list with labels such as a) is set as paragraphs."""
        entries, dash = list(page.entries(items)), page.dash(self._is_standard)
        if not any(items.labels):
            return "\n".join(f"{'    ' * level}- {self._line(text)}" for text, level, _ in entries)
        return "\n\n".join(
            "&emsp;&emsp;" * level + self._line((label or dash, "\u2003", *text))
            for text, level, label in entries
        )

    def _caption(self, block: blocks.Table | blocks.Figure) -> str:
        return f"<strong>{self._text(page.caption(block))}</strong>"

    def _table(self, table: blocks.Table) -> str:
        rows = [[*map(self._text, row)] for row in table.rows]
        for row, anchors in zip(rows, table.row_anchors, strict=False):
            row[0] = _marks(anchors) + row[0]
        rule = ["--:" if align == "r" else ":--" for align in table.aligns]
        lines = (f"| {' | '.join(row)} |" for row in ([*map(self._text, table.head)], rule, *rows))
        return (f"{self._caption(table)}\n\n" if page.caption(table) else "") + "\n".join(lines)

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
                return _stressed(inline.text, "**", "strong")
            case blocks.Emphasis():
                return _stressed(inline.text, "*", "em")
            case blocks.Code():
                is_plain = re.fullmatch(r"[\w.-]+", inline.text)
                return f"`{inline.text}`" if is_plain else f"<code>{_escaped(inline.text)}</code>"
            case blocks.Reference():
                # MyST warns of a Markdown link to an anchor that is written in HTML.
                text = self._text(inline.text)
                is_here = inline.anchor in self._anchors
                return f'<a href="#{_id(inline.anchor)}">{text}</a>' if is_here else text
        return f"${latex(inline)}$"
