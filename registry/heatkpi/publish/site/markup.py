"""Prints a document's blocks as HTML. `Markup.format` escapes each text that it is given."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import assert_never

from markupsafe import Markup, escape

from heatkpi.ids import Id
from heatkpi.locales import _, phrase
from heatkpi.publish.diagrams.svg import svg
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import Block, Inline, Text, anchors_of, plain_text
from heatkpi.typeset.breaking import fitted, width_of
from heatkpi.typeset.mathml import mathml
from heatkpi.typeset.tree import Math, Symbol
from heatkpi.wording import printable

# The room for an equation, in em: on a desk or on paper, and on a phone.
_WIDE, _NARROW = 38, 16
# So many em fit anywhere, even in a heading on a phone.
_SHORT_FORMULA = 11
# A drawing wider than this many pixels scrolls on a phone, as shrinking would hide its text.
_LARGE_DRAWING = 520
_SHORT_CELL, _LONG_CELL = 16, 40
_CLOSERS = frozenset(",;:.)")
_BEFORE_DEGREES = re.compile(r"(?<=\d) (?=°)")

_join = Markup().join


def _nowhere(anchor: str) -> None:
    return None


@dataclass(frozen=True)
class Printer:
    """Each gives an address for an anchor, if there is one.

    `link` leads to the anchor, `page` to a quantity's own page, and `trial` to the calculator.
    """

    link: Callable[[str], str | None] = _nowhere
    page: Callable[[str], str | None] = _nowhere
    trial: Callable[[str], str | None] = _nowhere

    def text(self, text: Text) -> Markup:
        parts: list[Markup] = []
        for before, inline in pairwise(("", *text)):
            # A browser would begin a line with the comma that follows a formula.
            if isinstance(before, Math) and isinstance(inline, str) and inline[:1] in _CLOSERS:
                parts[-1] = Markup('<span class="tied">{}{}</span>').format(parts[-1], inline[0])
                inline = inline[1:]
            parts.append(self._inline(inline))
        return _join(parts)

    def content(self, parts: Iterable[Block], level: int = 2) -> Markup:
        """`level` is that of the headings."""
        return Markup("\n").join(self._block(block, level) for block in parts)

    def _inline(self, inline: Inline) -> Markup:
        match inline:
            case str():
                return escape(_BEFORE_DEGREES.sub("\u00a0", printable(inline)))
            case blocks.Strong():
                return Markup("<strong>{}</strong>").format(printable(inline.text))
            case blocks.Emphasis():
                return Markup("<em>{}</em>").format(printable(inline.text))
            case blocks.Code():
                return Markup("<code>{}</code>").format(printable(inline.text))
            case blocks.Reference():
                return self._linked(self.link(inline.anchor), inline.text)
            case Symbol(any_boundary=True):
                # A page is about one boundary, while the method's clause has all of them.
                if address := self.link(inline.id):
                    return self._linked(address, (inline,))
            case Symbol() if address := self.page(inline.id):
                return self._linked(address, (inline,))
        return inline_math(inline)

    def _linked(self, address: str | None, text: Text) -> Markup:
        if not address:
            return self.text(text)
        content = Printer().text(text)
        if all(isinstance(inline, Math) for inline in text):
            # Not every screen reader takes a link's name from MathML.
            symbol = Markup('<a class="symbol" href="{}" title="{}">{}</a>')
            return symbol.format(address, plain_text(text), content)
        return Markup('<a href="{}">{}</a>').format(address, content)

    def _block(self, block: Block, level: int) -> Markup:
        match block:
            case blocks.Paragraph():
                return Markup("<p>{}</p>").format(self.text(block.text))
            case blocks.Note():
                note = Markup(
                    '<p class="remark"><span class="label is-{}">{}</span> <span>{}</span></p>'
                )
                return note.format(_style_of(block.label), block.label, self.text(block.text))
            case blocks.Items():
                levels = block.levels or [0] * len(block.items)
                labels = block.labels or [""] * len(block.items)
                return self._list([*zip(levels, labels, block.items, strict=True)])
            case blocks.Facts():
                return self._pairs("facts", [((label,), text) for label, text in block.rows])
            case blocks.Where():
                pairs = self._pairs("where", block.rows)
                return pairs and Markup('<p class="where-word">{}</p>').format(_("where")) + pairs
            case blocks.Equation():
                return equation(
                    block.math, block.number, anchors_of(block), is_given=block.is_given
                )
            case blocks.Table():
                return self._table(block)
            case blocks.Figure():
                return self._figure(block)
            case blocks.Section():
                return self._section(block, level)
        assert_never(block)

    def _list(self, rows: Sequence[tuple[int, str, Text]]) -> Markup:
        """Each row has a level, a label and a text. A deeper row belongs to the row before it."""
        items: list[tuple[int, str, Text, list[tuple[int, str, Text]]]] = []
        for row in rows:
            if items and row[0] > items[-1][0]:
                items[-1][3].append(row)
            else:
                items.append((*row, []))
        content = _join(
            Markup("<li{}>{}{}{}</li>").format(
                Markup(' class="labelled"') if label else "",
                Markup('<span class="item-label">{}</span> ').format(label) if label else "",
                self.text(text),
                self._list(inner),
            )
            for _level, label, text, inner in items
        )
        return content and Markup("<ul>{}</ul>").format(content)

    def _pairs(self, style: str, rows: Iterable[tuple[Text, Text]]) -> Markup:
        pair = Markup('<dt class="scroll">{}</dt><dd>{}</dd>')
        pairs = _join(pair.format(self.text(term), self.text(text)) for term, text in rows)
        return pairs and Markup('<dl class="{}">{}</dl>').format(style, pairs)

    def _section(self, section: blocks.Section, level: int) -> Markup:
        anchors = (anchor_of(section), *section.aliases) if anchor_of(section) else section.aliases
        clause = Markup('<span class="clause">{}</span> ').format(section.number)
        own_page = None if section.aliases else self.page(section.anchor)
        trial = self.trial(section.anchor)
        offer = Markup('<p class="no-print"><a href="{}">{}</a></p>')
        return Markup("<section{0}>{1}<h{2}>{3}{4}</h{2}>\n{5}{6}{7}</section>").format(
            *_targets(anchors),
            min(level, 6),
            clause if section.number else "",
            self._linked(own_page, section.title) if own_page else Printer().text(section.title),
            self.content(section.blocks, level + 1),
            offer.format(trial, _("Open it in the calculator")) if trial else "",
            self._boundary_pages(section),
        )

    def _boundary_pages(self, section: blocks.Section) -> Markup:
        """Links to the page at each boundary, if the clause is about one name at several."""
        ids = (section.anchor, *section.aliases)
        names = {Id(id).parent for id in ids}
        if len(ids) < 2 or len(names) > 1 or not Id(names.pop()).is_qualified:
            return Markup()
        links = Markup(", ").join(
            Markup('<a href="{}">{}</a>').format(address, Id(id).last)
            for id in ids
            if (address := self.page(id))
        )
        text = filled(_("Its page at each boundary: {links}"), links=links)
        return links and Markup('<p class="no-print">{}</p>').format(text)

    def _caption(self, block: blocks.Table | blocks.Figure) -> Markup:
        text = blocks.listed([(block.number and blocks.designation(block),), block.caption], " — ")
        return Markup("<figcaption>{}</figcaption>").format(self.text(text)) if text else Markup()

    def _figure(self, figure: blocks.Figure) -> Markup:
        return Markup('<figure class="drawing{}"{}><div class="scroll">{}</div>{}</figure>').format(
            " large" if figure.drawing.width > _LARGE_DRAWING else "",
            _targets(anchors_of(figure))[0],
            Markup(svg(figure.drawing)),
            self._caption(figure),
        )

    def _table(self, table: blocks.Table) -> Markup:
        lengths = [
            max((len(plain_text(row[column])) for row in table.rows), default=0)
            for column in range(len(table.aligns))
        ]

        # A long, narrow table comes in several parts abreast, each with the same head.
        folds = [
            n for n, head in enumerate(table.head) if n and any(head) and head == table.head[0]
        ]

        # A phone shows such a row as a paragraph, with its short cells labelled below.
        is_list = len(table.head) > 3 and lengths[0] <= _LONG_CELL < lengths[1] and not folds
        labels = [
            Markup(' data-label="{}"').format(plain_text(head)) if is_list and column > 1 else ""
            for column, head in enumerate(table.head or [()] * len(lengths))
        ]
        style = "list" if is_list else "brief" if max(lengths, default=0) < _LONG_CELL else ""

        def row(cells: tuple[Text, ...], tag: str, anchors: tuple[str, ...] = ()) -> Markup:
            id, aliases = _targets(anchors)
            content = (
                Markup("<{0}{1}>{2}{3}</{0}>").format(
                    tag if any(cell) else "td",
                    _cell_style(align, 0 if tag == "th" else length, column in folds)
                    + labels[column],
                    "" if column else aliases,
                    self.text(cell),
                )
                for column, (cell, align, length) in enumerate(
                    zip(cells, table.aligns, lengths, strict=True)
                )
            )
            return Markup("<tr{}>{}</tr>\n").format(id, _join(content))

        anchors = table.row_anchors or [()] * len(table.rows)
        return Markup(
            '<figure class="table"{}>{}{}<div class="scroll"><table{}>{}<tbody>{}</tbody></table>'
            "</div></figure>"
        ).format(
            *_targets(anchors_of(table)),
            self._caption(table),
            Markup(' class="{}"').format(style) if style else "",
            Markup("<thead>{}</thead>").format(row(table.head, "th")) if table.head else "",
            _join(row(cells, "td", own) for cells, own in zip(table.rows, anchors, strict=True)),
        )


def filled(message: str, /, **parts: object) -> Markup:
    """A translated sentence with parts that may be HTML. The sentence itself stays text."""
    return _join(phrase(message, **parts))


def _style_of(label: str) -> str:
    """The English word for a note's label, if the style sheet has a colour for it."""
    styles = {
        _("Proved"): "proved",
        _("Tested"): "tested",
        _("Refuted"): "refuted",
        _("Untested"): "untested",
        _("Warning"): "warning",
    }
    return styles.get(label, "plain")


def anchor_of(section: blocks.Section) -> str:
    return section.anchor or (section.number and f"clause-{section.number}")


@lru_cache(maxsize=4096)
def inline_math(math: Math) -> Markup:
    """A browser cannot break a formula, so a long one comes broken, and may scroll."""
    if width_of(math) <= _SHORT_FORMULA:
        return Markup(mathml(math))
    return Markup('<span class="scroll inline">{}</span>').format(_both(math, _WIDE * 0.7, False))


def equation(
    math: Math,
    number: str = "",
    anchors: tuple[str, ...] = (),
    width: float = _WIDE,
    *,
    is_given: bool = False,
) -> Markup:
    """`is_given` says that the number is the source's own."""
    style = Markup('class="given" title="{}"').format(_("Its number in the source"))
    label = Markup("<span {}>({})</span>").format(
        style if is_given else Markup('class="counted"'), number
    )
    return Markup('<div class="equation"{}><div class="scroll">{}{}</div>{}</div>').format(
        *_targets(anchors),
        _both(math, width, True),
        label if number else "",
    )


def _both(math: Math, width: float, is_display: bool) -> Markup:
    """As broken for a wide page and for a phone. The style sheet shows one."""
    if width_of(math) <= _SHORT_FORMULA:
        return Markup(mathml(math, display=is_display))
    wide, narrow = (mathml(fitted(math, room), display=is_display) for room in (width, _NARROW))
    if wide == narrow:
        return Markup(wide)
    return Markup(f'<span class="wide">{wide}</span><span class="narrow">{narrow}</span>')


def _targets(anchors: tuple[str, ...]) -> tuple[Markup, Markup]:
    """An element's id attribute, and empty elements for its further anchors."""
    id = Markup(' id="{}"').format(anchors[0]) if anchors else Markup()
    return id, _join(Markup('<span id="{}"></span>').format(anchor) for anchor in anchors[1:])


def _cell_style(align: str, length: int, is_fold: bool) -> Markup:
    styles = {
        "fold": is_fold,
        "right": align == "r",
        "short": 0 < length <= _SHORT_CELL,
        "long": length > _LONG_CELL,
    }
    names = " ".join(name for name, applies in styles.items() if applies)
    return Markup(' class="{}"').format(names) if names else Markup()
