"""Prints blocks as the paragraphs and tables of a Word file."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import assert_never

from heatkpi.locales import _
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import Block, Text, anchors_of, every_block
from heatkpi.publish.writers import page
from heatkpi.publish.writers import word_xml as xml
from heatkpi.publish.writers.word_figure import figure_xml
from heatkpi.publish.writers.word_layout import Layout
from heatkpi.publish.writers.word_numbering import (
    DEEPEST_LEVEL,
    Counter,
    Headings,
    Numbering,
    counter_of,
)
from heatkpi.publish.writers.word_styles import (
    ANNEX_HEADINGS,
    DASHED,
    HEADINGS,
    INDENT,
    LABELLED,
    WHERE_SYMBOLS,
    own_styles,
)
from heatkpi.publish.writers.word_text import Typist
from heatkpi.publish.writers.word_xml import (
    KEEP_WITH_NEXT,
    RIGHT,
    TAB,
    Properties,
    field,
    hanging,
    run,
)

# Word joins tables that touch, and sets text close under a table.
AFTER_TABLE = xml.paragraph(
    "", ['<w:spacing w:before="0" w:after="0" w:line="160" w:lineRule="exact"/>']
)
# In millimetres.
_NUMBER_WIDTH, _CAPTION_HEIGHT, _FIGURE_GAP = 13, 34, 6
# A REF field with this switch keeps the look of the text around it, not that of a caption.
_AS_TEXT = r"\* MERGEFORMAT"
_COUNTED = re.compile(r"(.*?)([1-9][0-9]{0,5})")


class Body:
    """Prints blocks into one file.

    The anchors of `targets` get bookmarks, with ids from `first_id` on. Without `numbering`, the
    labels of lists and the numbers of headings are typed. `outline` is as for `Headings`, and
    `letter` is that of an annex.
    """

    def __init__(
        self,
        layout: Layout,
        targets: Sequence[Block] = (),
        first_id: int = 1,
        is_standard: bool = False,
        *,
        numbering: Numbering | None = None,
        outline: Sequence[str | None] = (),
        letter: str = "",
    ) -> None:
        self._layout, self._is_standard = layout, is_standard
        self._numbering, self._letter = numbering, letter
        self._figures = count(first_id)
        self._counts: dict[str, int] = {}
        self._clause, self._lists = "", count()
        self.typist = Typist(layout, is_standard, page.labels_of(targets, letter), first_id)
        # Text may refer to a later heading, so all are numbered before any is printed.
        headings = Headings(numbering, outline, letter)
        self._headings: dict[str, str | None] = {}
        for block, depth in every_block(targets):
            switch = _AS_TEXT
            if isinstance(block, blocks.Section) and not block.is_given:
                name, level = self._heading_style(depth)
                found = headings.counted(block.number, level, self._indent(name))
                self._headings[block.number] = found
                switch = _AS_TEXT if found is None else r"\n"
            if number := getattr(block, "number", ""):
                for anchor in anchors_of(block):
                    self.typist.numbers.setdefault(anchor, (number, switch))

    @property
    def lacking(self) -> list[str]:
        """The names of the usual styles that were needed, and that the file does not have."""
        styles = own_styles(self._is_standard)
        usual = (name for name in self.typist.used if not styles[name].is_special)
        return [name for name in usual if name not in self._layout.styles]

    def text(self, text: Text) -> str:
        """Runs for a paragraph that the caller makes."""
        return self.typist.runs(text)

    def xml(self, content: Iterable[Block], *, on_new_page: bool = False) -> str:
        """Paragraphs and tables. The last may be a table, which no cell or body may end with."""
        parts = [""]
        for block, depth, leads_on in page.in_order(content):
            if isinstance(block, blocks.Section):
                part = self._heading(block, depth, on_new_page and not parts[1:])
            else:
                part = self._block(block, KEEP_WITH_NEXT * leads_on)
            touches = parts[-1].endswith("</w:tbl>") and part.startswith("<w:tbl>")
            parts.append(AFTER_TABLE * touches + part)
        return "".join(parts)

    def _block(self, block: page.Content, keep: str) -> str:
        typist = self.typist
        match block:
            case blocks.Paragraph():
                return typist.line("Body Text", block.text, keep)
            case blocks.Note():
                name = "Example" if page.is_example(block) else "Note"
                look = typist.look(name)
                if self._is_standard:
                    label = run(block.label.upper(), look)
                else:
                    label = run(block.label, typist.look("Note Label"))
                return typist.paragraph(name, label + TAB + typist.runs(block.text, look), keep)
            case blocks.Items():
                return "".join(self._items(block))
            case blocks.Facts():
                rows = (((blocks.Strong(label),), text) for label, text in block.rows)
                return "".join(self._pair("Fact", *each) for each in rows)
            case blocks.Equation():
                return self._equation(block, keep)
            case blocks.Where():
                return self._where(block, keep)
            case blocks.Table():
                return self._caption(block, "Table title") + self._table(block) + AFTER_TABLE
            case blocks.Figure():
                layout = self._layout
                room = layout.text_width - _FIGURE_GAP, layout.text_height - _CAPTION_HEIGHT
                picture = f"<w:r>{figure_xml(block.drawing, next(self._figures), *room)}</w:r>"
                graphic = typist.paragraph("Figure Graphic", picture, KEEP_WITH_NEXT)
                return graphic + self._caption(block, "Figure title")
        assert_never(block)

    def _pair(self, name: str, key: Text, text: Text, *look: str) -> str:
        left, right = (self.typist.runs(each, self.typist.look(name)) for each in (key, text))
        return self.typist.paragraph(name, left + TAB + right, *look)

    def _heading_style(self, depth: int) -> tuple[str, int]:
        """The name of the style, and the level in the outline. An annex's title takes level 0."""
        names, level = (ANNEX_HEADINGS, depth) if self._letter else (HEADINGS, depth - 1)
        return names[min(level, len(names) - 1)], level

    def _indent(self, name: str) -> tuple[float, float] | None:
        """A heading outside the outline keeps the indent that the outline would give it."""
        level = self._layout.numbered.get(name)
        return level.indent if level else None

    def _heading(self, section: blocks.Section, depth: int, on_new_page: bool) -> str:
        typist, name = self.typist, self._heading_style(depth)[0]
        self._clause, self._lists = section.anchor or section.number, count()
        anchors, look = page.heading_anchors(section), typist.look(name)
        title, start = (
            typist.runs(section.title, look, is_bold=True),
            "<w:pageBreakBefore/>" * on_new_page,
        )
        counted = None if section.is_given else self._headings.get(section.number)
        if counted is not None:
            style = xml.valued("pStyle", self._layout.styles[name])
            return xml.paragraph(typist.marked(anchors, title), [style, counted, start])
        number = typist.marked(anchors, run(section.number, look)) + TAB * bool(section.number)
        indent = self._indent(name)
        return typist.paragraph(name, number + title, start, hanging(*indent) if indent else "")

    def _items(self, items: blocks.Items) -> Iterator[str]:
        # By level: the property of the list that is open there, and the counter of its next item.
        running: dict[int, tuple[str, Counter]] = {}
        for place, (text, level, label) in enumerate(page.entries(items)):
            level = min(level, DEEPEST_LEVEL)
            running = {each: running[each] for each in running if each <= level}
            names, indent = LABELLED if label else DASHED, (INDENT * (level + 1), INDENT)
            name = names[min(level, len(names) - 1)]
            dash = page.dash(self._is_standard)
            counter = counter_of(label, level, indent)
            keep = KEEP_WITH_NEXT * (place == 0 and len(items.items) > 1)
            if not self._numbering or (label and not counter):
                yield self._pair(name, (label or dash,), text, hanging(*indent), keep)
            elif counter:
                found, expected = running.get(level, ("", None))
                if counter != expected:
                    key: Hashable = (self._clause, next(self._lists))
                    found = self._numbering.item(level, counter, key)
                running[level] = (found, replace(counter, start=counter.start + 1))
                yield self.typist.line(name, text, found, keep)
            else:
                found = self._numbering.item(level, Counter("bullet", dash, indent=indent))
                yield self.typist.line(name, text, found, keep)

    def _where(self, where: blocks.Where, keep: str) -> str:
        points = self._layout.sizes.get("Body Text", page.TEXT_SIZE)
        room = min(1.15 * page.symbol_width(where, points) + 4, self._layout.text_width / 2)
        indent = hanging(INDENT + room, room) * (room > WHERE_SYMBOLS)
        *rows, last = page.where_rows(where, self._is_standard)
        # The rows stand close together. After the last comes the space that ends a paragraph.
        close = '<w:spacing w:after="60"/>'
        lines = [
            self._pair("Where", *each, KEEP_WITH_NEXT * kept, indent, close)
            for each, kept in zip(rows, _kept_with_next(where), strict=False)
        ]
        opening = self.typist.line("Body Text", (_("where"),), KEEP_WITH_NEXT)
        return opening + "".join(lines) + self._pair("Where", *last, keep, indent)

    def _number(self, block: page.Numbered, wording: str, look: Properties) -> str:
        """The number within its `wording`. Its bookmark holds the number alone, for references."""
        before, after = wording.split(page.PLACE)
        number, match = run(block.number, look), _COUNTED.fullmatch(block.number)
        if match and not getattr(block, "is_given", False):
            # Each annex counts on its own, also after it is pasted into a longer document.
            name = "_".join([type(block).__name__, *re.findall("[A-Za-z0-9]+", match[1])])
            last, self._counts[name] = self._counts.get(name, 0), int(match[2])
            restart = rf" \r {match[2]}" * (int(match[2]) != last + 1)
            number = run(match[1], look) + field(rf"SEQ {name} \* ARABIC{restart}", match[2], look)
        return run(before, look) + self.typist.marked(anchors_of(block), number) + run(after, look)

    def _caption(self, block: blocks.Table | blocks.Figure, name: str) -> str:
        if not (block.caption or block.number):
            return ""
        look = self.typist.look(name)
        title = self.typist.runs(block.caption, look, is_bold=True)
        if block.number:
            title = self._number(block, page.caption_start(block, page.PLACE), look) + title
        else:
            title = self.typist.marked(anchors_of(block), title)
        # Tables and figures are centred, and Word's own style for captions is not.
        keep = KEEP_WITH_NEXT * isinstance(block, blocks.Table)
        return self.typist.paragraph(name, title, keep, xml.CENTRED)

    def _equation(self, equation: blocks.Equation, keep: str) -> str:
        """Word shrinks an equation that shares its paragraph, so the number has its own cell."""
        typist, width = self.typist, self._layout.text_width
        points = self._layout.sizes.get("Formula", page.TEXT_SIZE)
        # The estimate is for a narrow font, and a number must never be broken.
        needed = 1.25 * page.printed_width(f"({equation.number})", points) + 2
        room = min(max(_NUMBER_WIDTH, needed), width / 3)
        math = xml.displayed(typist.math(equation.math, width - room - INDENT))
        if equation.number:
            label = self._number(equation, f"({page.PLACE})", typist.look("Formula"))
        else:
            label = typist.marked(anchors_of(equation), "")
        cells = [
            typist.paragraph("Formula", math, keep),
            typist.paragraph("Formula", label, keep, hanging(0, 0), RIGHT),
        ]
        widths = [width - room, room]
        # LibreOffice keeps a table with the next paragraph only if its row may be split.
        row = xml.row(cells, widths, xml.valued("vAlign", "center"), breaks="")
        return xml.table(widths, [row], padding=0)

    def _table(self, table: blocks.Table) -> str:
        typist, is_standard = self.typist, self._is_standard
        points = self._layout.sizes.get("Table body", page.table_size(is_standard))
        widths = page.column_widths(table, self._layout.text_width, points)

        def cells(row: Sequence[Text], name: str, keep: bool, anchors: Sequence[str]) -> list[str]:
            is_head = name == "Table header"
            # The header style of ISO's templates leaves the bold type to the author.
            look = [*typist.look(name), xml.BOLD * (is_head and is_standard)]
            texts = [
                typist.runs(cell, look, w, is_head) for cell, w in zip(row, widths, strict=True)
            ]
            texts[0] = typist.marked(anchors, texts[0])
            sides = [RIGHT if align == "r" else xml.LEFT for align in table.aligns]
            sides = [xml.CENTRED] * len(sides) if is_head and is_standard else sides
            return [
                typist.paragraph(name, text, KEEP_WITH_NEXT * keep, side)
                for text, side in zip(texts, sides, strict=True)
            ]

        own = () if table.caption or table.number else anchors_of(table)
        fill = xml.valued("vAlign", "center") if is_standard else xml.shaded("ECECEC")
        rows = [xml.row(cells(table.head, "Table header", True, own), widths, fill, xml.REPEATED)]
        for place, (row, keep) in enumerate(zip(table.rows, _kept_with_next(table), strict=True)):
            anchors = table.row_anchors[place] if table.row_anchors else ()
            breaks = "" if page.is_tall(row) else xml.IN_ONE_PIECE
            rows.append(xml.row(cells(row, "Table body", keep, anchors), widths, breaks=breaks))
        typist.used["Table Grid"] = None
        style = self._layout.styles.get("Table Grid", "")
        lines = xml.borders("000000") * (is_standard or not style)
        return xml.table(widths, rows, style=style, lines=lines)


def _kept_with_next(block: blocks.Table | blocks.Where) -> list[bool]:
    """For each row, whether it stays on one page with the next, so that none stands alone."""
    last, is_short = len(block.rows) - 1, page.is_short(block)
    return [
        place < last and (is_short or place in (0, last - 1)) and not page.is_tall(row)
        for place, row in enumerate(block.rows)
    ]
