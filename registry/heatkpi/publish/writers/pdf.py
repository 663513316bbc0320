"""Prints a document as Typst, and that as PDF. All text goes into strings, so none is markup."""

import re
from collections.abc import Iterable, Iterator
from importlib import resources
from typing import Any, assert_never

from heatkpi.errors import Error
from heatkpi.extras import optional
from heatkpi.locales import _, current_language
from heatkpi.publish.diagrams.svg import svg
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import Block, Document, Inline, Text, anchors_of
from heatkpi.publish.writers import page
from heatkpi.typeset.breaking import fitted
from heatkpi.typeset.typst import string, typst
from heatkpi.wording import quoted

_MM_PER_PIXEL = 25.4 / 96
# Typst never breaks a word, and one of this length may not fit its column. A digest stays whole.
_LONG_WORD = re.compile(r"\b(?![0-9a-f]{64}\b)[\w.]{28,}")


def require_typst() -> Any:
    return optional("typst", "pdf")


def pdf(document: Document) -> bytes:
    engine, text = require_typst(), source(document)
    try:
        return bytes(engine.compile(text.encode()))
    except RuntimeError as error:
        raise Error(
            f"Typst cannot set {quoted(document.title)}: {error}",
            "Split a deeply nested formula into named quantities, or choose another format.",
        ) from None


def source(document: Document) -> str:
    look = resources.files(__package__).joinpath("annex.typ").read_text(encoding="utf-8")
    annex = document.annex
    is_standard = annex is not None
    printer = _Printer(page.labels_of(document.sections), is_standard)
    margins = _array(map(string, ("", "") if annex else page.margins(document)))
    settings = {
        "margin": f"{page.MARGIN}mm",
        "text-size": f"{page.text_size(is_standard)}pt",
        "table-size": f"{page.table_size(is_standard)}pt",
        "is-standard": str(is_standard).lower(),
        "language": string(current_language()),
        "where-word": string(_("where")),
        "continued-word": string(_("(continued)")),
    }
    if annex:
        names = f"{string(page.annex_name(annex))}, {string(page.annex_status(annex))}"
        front = [f"#annex-title({names}, {_words(document.title)})"]
    else:
        contents = f"#outline(title: {string(_('Contents'))}, depth: 2)\n#pagebreak()"
        front = [
            f"#front({_words(document.title)}, {string(document.subtitle)})",
            printer.block(document.facts, 1),
            contents * document.has_contents,
        ]
    lines = [
        *(f"#let {name} = {value}" for name, value in settings.items()),
        look,
        f"#show: annex.with({string(document.title)}, ..{margins})",
        *front,
        *(printer.block(*placed) for placed in page.in_order(document.sections)),
    ]
    return "\n\n".join(lines) + "\n"


def _words(text: str) -> str:
    return string(_LONG_WORD.sub(lambda word: "\u200b".join(re.findall(".{1,7}", word[0])), text))


def _array(items: Iterable[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


class _Printer:
    def __init__(self, labels: dict[str, str], is_standard: bool) -> None:
        self._is_standard = is_standard
        self._marked: set[str] = set()
        self._labels = labels

    def block(self, block: Block, depth: int, leads_on: bool = False) -> str:
        marks, sticky = self._marks(anchors_of(block)), str(leads_on).lower()
        match block:
            case blocks.Section():
                listed = str(page.is_in_contents(block, depth)).lower()
                title = self._content(block.title)
                return f"#clause({depth}, {string(block.number)}, {listed}, {title}){marks}"
            case blocks.Paragraph():
                return f"#block(sticky: {sticky}, par({self._content(block.text)}))"
            case blocks.Note():
                return f"#note({string(block.label)}, {sticky}, {self._content(block.text)})"
            case blocks.Items():
                dash = page.dash(self._is_standard)
                entries = (
                    _array([str(level), string(label or dash), self._content(text)])
                    for text, level, label in page.entries(block)
                )
                return f"#items{_array(entries)}"
            case blocks.Facts():
                rows = (((blocks.Strong(label),), text) for label, text in block.rows)
                return f"#facts{_array(self._content(cell) for row in rows for cell in row)}"
            case blocks.Equation():
                number = string(f"({block.number})" if block.number else "")
                room = page.equation_width(block.number, page.text_size(self._is_standard))
                math = typst(fitted(block.math, room))
                return f"{marks}#equation({number}, {sticky}, $ {math} $)"
            case blocks.Where():
                explained = page.where_rows(block, self._is_standard)
                cells = _array(self._content(cell) for row in explained for cell in row)
                return f"#legend({str(page.is_short(block)).lower()}, {sticky}, ..{cells})"
            case blocks.Table():
                return f"{marks}#data{_array(self._table(block))}"
            case blocks.Figure():
                drawing = block.drawing
                tallest = page.TALLEST_FIGURE * drawing.width / drawing.height
                width = min(drawing.width * _MM_PER_PIXEL, page.TEXT_WIDTH, tallest)
                title = self._content(page.caption(block))
                texts = f"{string(drawing.description)}, {string(svg(drawing))}"
                return f"{marks}#picture({title}, {width:.1f}mm, {texts})"
        assert_never(block)

    def _table(self, table: blocks.Table) -> Iterator[str]:
        yield self._content(page.caption(table)) if page.caption(table) else "none"
        yield string(table.number and blocks.designation(table))
        yield str(page.is_short(table)).lower()
        yield _array(str(n) for n, row in enumerate(table.rows, 1) if page.is_tall(row))
        widths = page.column_widths(table, page.TEXT_WIDTH, page.table_size(self._is_standard))
        yield _array(f"{width:.1f}mm" for width in widths)
        yield _array("right" if align == "r" else "left" for align in table.aligns)
        yield _array(map(self._content, table.head))
        for place, (first, *others) in enumerate(table.rows):
            anchors = table.row_anchors[place] if table.row_anchors else ()
            yield f"[{self._markup(first)}{self._marks(anchors)}]"
            yield from map(self._content, others)

    def _marks(self, anchors: Iterable[str]) -> str:
        """Typst refuses a link to a label that stands twice, so only the first place gets it."""
        new = [anchor for anchor in dict.fromkeys(anchors) if anchor not in self._marked]
        self._marked.update(new)
        return "".join(f"#metadata(none)<{self._labels[anchor]}>" for anchor in new)

    def _content(self, text: Text) -> str:
        return f"[{self._markup(text)}]"

    def _markup(self, text: Text) -> str:
        return "".join(map(self._inline, text))

    def _inline(self, inline: Inline) -> str:
        match inline:
            case str():
                return f"#{_words(inline)}"
            case blocks.Strong():
                return f"#strong({_words(inline.text)})"
            case blocks.Emphasis():
                return f"#emph({_words(inline.text)})"
            case blocks.Code():
                return f"#raw({_words(inline.text)})"
            case blocks.Reference():
                if label := self._labels.get(inline.anchor):
                    return f"#link(<{label}>, {self._content(inline.text)})"
                return self._markup(inline.text)
        return f"${typst(inline)}$"
