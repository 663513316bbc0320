"""Prints a document for Word: styles, fields for all numbers, and equations that it can edit."""

import datetime
import io
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, assert_never

from heatkpi.errors import InputError
from heatkpi.publish.diagrams.word import drawing_xml
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import Block, Document, anchors_of, every_block, plain_text
from heatkpi.publish.writers import page, word_styles
from heatkpi.publish.writers.word_styles import NAMESPACES, twips
from heatkpi.publish.writers.word_text import (
    KEEP_WITH_NEXT,
    TAB,
    Runs,
    field,
    paragraph,
    run,
)
from heatkpi.typeset.breaking import fitted
from heatkpi.typeset.omml import omml
from heatkpi.wording import printable

_EMU_PER_MM = 36000
_INDENT, _NUMBER_WIDTH = 7, 13
_RIGHT = '<w:jc w:val="right"/>'
_IN_ONE_PIECE, _REPEATED = "<w:cantSplit/>", "<w:cantSplit/><w:tblHeader/>"
_HEAD_FILL = '<w:shd w:val="clear" w:color="auto" w:fill="ECECEC"/>'
_LONGEST_PROPERTY = 255
# Parts of python-docx's template that describe another document. Its styles would contradict ours.
_LEFT_OVER = ("/stylesWithEffects", "/customXml", "/thumbnail", "/extended-properties")


def word(document: Document) -> bytes:
    import docx
    from docx.oxml import parse_xml
    from docx.shared import Mm

    def fill(element: Any, xml: str) -> None:
        element[:] = list(parse_xml(xml))

    def wrapped(content: str) -> str:
        return f"<w:body {NAMESPACES}>{content}</w:body>"

    file = docx.Document()
    for relations in (file.part.rels, file.part.package.rels):
        for id in [id for id, each in relations.items() if each.reltype.endswith(_LEFT_OVER)]:
            del relations[id]
    fill(file.styles.element, word_styles.styles())
    fill(file.part.numbering_part.element, word_styles.numbering())
    fill(file.settings.element, word_styles.settings(document.has_contents))
    about = file.core_properties
    about.title, about.author = printable(document.title)[:_LONGEST_PROPERTY], "heatkpi"
    about.comments = about.last_modified_by = ""
    about.created = about.modified = datetime.datetime.now(datetime.UTC)
    sheet = file.sections[0]
    sheet.page_width, sheet.page_height = Mm(page.WIDTH), Mm(page.HEIGHT)
    sheet.left_margin = sheet.right_margin = Mm(page.MARGIN)
    sheet.top_margin = sheet.bottom_margin = Mm(24)
    sheet.different_first_page_header_footer = True
    above, below = map(run, page.margins(document))
    fill(sheet.header._element, wrapped(paragraph("Header", above)))
    pages = field("PAGE", "1") + run(" / ") + field("NUMPAGES", "1")
    for footer in (sheet.footer, sheet.first_page_footer):
        fill(footer._element, wrapped(paragraph("Footer", below + TAB + pages)))
    try:
        file.element.body[:0] = list(parse_xml(wrapped("".join(_Body(document).parts()))))
    except SyntaxError as error:
        if "depth" not in str(error):
            raise
        mend = "Give its inner parts quantities of their own, or write PDF."
        raise InputError("a formula nests beyond the limit of a Word file", mend) from None
    file.save(stream := io.BytesIO())
    return stream.getvalue()


def _table(properties: str, widths: Sequence[float], rows: Sequence[str], placing: str) -> str:
    grid = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
    size = f'<w:tblW w:w="{sum(map(twips, widths))}" w:type="dxa"/>'
    return (
        f'<w:tbl><w:tblPr>{properties}{size}{placing}<w:tblLayout w:type="fixed"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def _row(
    cells: Sequence[str], widths: Sequence[float], look: str = "", breaks: str = _IN_ONE_PIECE
) -> str:
    content = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{twips(width)}" w:type="dxa"/>{look}</w:tcPr>{cell}</w:tc>'
        for cell, width in zip(cells, widths, strict=True)
    )
    return f"<w:tr><w:trPr>{breaks}</w:trPr>{content}</w:tr>"


class _Body:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._runs = Runs(document)
        self._figures = count(1)

    def parts(self) -> Iterator[str]:
        document = self._document
        yield paragraph("Subtitle", run(document.subtitle))
        yield paragraph("Title", run(document.title))
        yield self._block(document.facts, 1)
        if document.has_contents:
            yield from self._contents()
        last = ""
        for block, depth, leads_on in page.in_order(document):
            part = self._block(block, depth, leads_on)
            # Word joins tables that touch.
            if last.endswith("</w:tbl>") and part.startswith("<w:tbl>"):
                yield paragraph("TableEnd", "")
            yield (last := part)
        yield paragraph("TableEnd", "")

    def _contents(self) -> Iterator[str]:
        """A field for each page number. Inside a TOC field, LibreOffice would leave them empty."""
        listed = [
            (block, depth)
            for block, depth in every_block(self._document.sections)
            if isinstance(block, blocks.Section) and page.is_in_contents(block, depth)
        ]
        yield paragraph("TOCHeading", run("Contents"))
        for section, depth in listed:
            name = _bookmark(section)
            title = run(section.number) + TAB + run(plain_text(section.title))
            entry = title + TAB + field(rf"PAGEREF {name} \h", "")
            yield paragraph(f"TOC{depth}", f'<w:hyperlink w:anchor="{name}">{entry}</w:hyperlink>')

    def _block(self, block: Block, depth: int, leads_on: bool = False) -> str:
        text = self._runs.of
        match block:
            case blocks.Section():
                return self._heading(block, depth)
            case blocks.Paragraph():
                return paragraph("Normal", text(block.text), KEEP_WITH_NEXT * leads_on)
            case blocks.Note():
                content = run(block.label, "NoteLabel") + TAB + text(block.text)
                return paragraph("Note", content, KEEP_WITH_NEXT * leads_on)
            case blocks.Items():
                return "".join(paragraph("ListBullet", text(item)) for item in block.items)
            case blocks.Facts():
                rows = (run(label, "Strong") + TAB + text(value) for label, value in block.rows)
                return "".join(paragraph("Fact", row) for row in rows)
            case blocks.Equation():
                return self._equation(block, KEEP_WITH_NEXT * leads_on)
            case blocks.Where():
                return self._where(block, leads_on)
            case blocks.Table():
                caption = paragraph("Caption", self._caption(block)) if block.caption else ""
                return caption + self._data(block) + paragraph("TableEnd", "")
            case blocks.Figure():
                most = (page.TEXT_WIDTH * _EMU_PER_MM, page.TALLEST_FIGURE * _EMU_PER_MM)
                picture = f"<w:r>{drawing_xml(block.drawing, next(self._figures), *most)}</w:r>"
                return paragraph("Figure", picture) + paragraph(
                    "FigureCaption", self._caption(block)
                )
        assert_never(block)

    def _where(self, where: blocks.Where, leads_on: bool) -> str:
        text, last = self._runs.of, len(where.rows) - 1
        indent = word_styles.where_indent(page.symbol_width(where))
        keeps = [*_kept_with_next(where)[:last], leads_on]
        rows = (
            paragraph("Where", text(symbol) + TAB + text(meaning), KEEP_WITH_NEXT * keep + indent)
            for (symbol, meaning), keep in zip(where.rows, keeps, strict=True)
        )
        return paragraph("Normal", run("where"), KEEP_WITH_NEXT) + "".join(rows)

    def _heading(self, section: blocks.Section, depth: int) -> str:
        title = self._runs.marked(anchors_of(section), self._runs.of(section.title))
        is_first = self._document.has_contents and section is self._document.sections[0]
        content = self._runs.bookmarked(_bookmark(section), title)
        return paragraph(f"Heading{depth}", content, "<w:pageBreakBefore/>" * is_first)

    def _caption(self, block: blocks.Table | blocks.Figure) -> str:
        noun = type(block).__name__
        number = run(f"{noun} ") + field(rf"SEQ {noun} \* ARABIC", block.number) + run(" — ")
        content = number * bool(block.number) + self._runs.of(block.caption)
        return self._runs.marked(anchors_of(block), content)

    def _equation(self, equation: blocks.Equation, keep: str) -> str:
        """Word shrinks an equation that shares its paragraph, so the number has its own cell."""
        left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
        math = omml(fitted(equation.math, page.WORD_EQUATION_WIDTH))
        number = run("(") + field(r"SEQ Equation \* ARABIC", equation.number) + run(")")
        label = self._runs.marked(anchors_of(equation), number * bool(equation.number))
        cells = [
            paragraph("Formula", f"<m:oMathPara>{left}{math}</m:oMathPara>", keep),
            paragraph("Formula", label, keep + _RIGHT),
        ]
        widths = [page.TEXT_WIDTH - _INDENT - _NUMBER_WIDTH, _NUMBER_WIDTH]
        indent = f'<w:tblInd w:w="{twips(_INDENT)}" w:type="dxa"/>'
        return _table("", widths, [_row(cells, widths, '<w:vAlign w:val="center"/>')], indent)

    def _data(self, table: blocks.Table) -> str:
        widths = page.column_widths(table)

        def cells(
            row: Sequence[blocks.Text], style: str, keep: bool, anchors: Sequence[str]
        ) -> list[str]:
            texts = [self._runs.of(cell) for cell in row]
            texts[0] = self._runs.marked(anchors, texts[0])
            return [
                paragraph(style, text, KEEP_WITH_NEXT * keep + _RIGHT * (align == "r"))
                for text, align in zip(texts, table.aligns, strict=True)
            ]

        rows = [_row(cells(table.head, "TableHead", True, ()), widths, _HEAD_FILL, _REPEATED)]
        for place, (row, keep) in enumerate(zip(table.rows, _kept_with_next(table), strict=True)):
            anchors = table.row_anchors[place] if table.row_anchors else ()
            breaks = "" if page.is_tall(row) else _IN_ONE_PIECE
            rows.append(_row(cells(row, "TableText", keep, anchors), widths, breaks=breaks))
        return _table('<w:tblStyle w:val="TableGrid"/>', widths, rows, '<w:jc w:val="center"/>')


def _kept_with_next(block: blocks.Table | blocks.Where) -> list[bool]:
    """For each row. None stands alone on a page."""
    last, is_short = len(block.rows) - 1, page.is_short(block)
    return [
        place < last and (is_short or place in (0, last - 1)) and not page.is_tall(row)
        for place, row in enumerate(block.rows)
    ]


def _bookmark(section: blocks.Section) -> str:
    return "_Toc" + "".join(part.zfill(5) for part in section.number.split("."))
