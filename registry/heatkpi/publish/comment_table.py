"""Writes comments as the eight-column table of ISO, IEC and CEN, in a Word file."""

import datetime
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from heatkpi.errors import InputError
from heatkpi.outputs.overwriting import check_is_no_foreign_document
from heatkpi.outputs.whole_files import check_target, whole_file
from heatkpi.publish.comments import Comment, check_comments, check_subject, diff_comments
from heatkpi.publish.writers import word_styles
from heatkpi.review.diff.report import Diff
from heatkpi.review.report import Report

SUFFIXES = (".docx",)

# Each head with its width in millimetres. Together they fill an A4 page on its side.
_COLUMNS = {
    "Member body": 18,
    "Line number": 17,
    "Clause/ Subclause": 25,
    "Paragraph/ Figure/ Table": 25,
    "Type of comment": 19,
    "Comments": 80,
    "Proposed change": 56,
    "Observations of the secretariat": 27,
}
_LEGEND = "Type of comment: ge = general, te = technical, ed = editorial"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_comments(result: Report | Diff, file: str | os.PathLike[str]) -> None:
    if not isinstance(result, Report | Diff) or not isinstance(file, str | os.PathLike):
        raise InputError(
            "write_comments() takes the result of check() or diff(), and a path",
            'Write write_comments(registry.check(), "comments.docx").',
        )
    check_target(path := Path(file), SUFFIXES)
    check_is_no_foreign_document(path)
    if isinstance(result, Diff):
        comments, subject = diff_comments(result), f"{result.new}, against {result.old}"
    else:
        comments, subject = check_comments(result), check_subject(result)
    with whole_file(path) as draft:
        _document(comments, subject).save(str(draft))


def _document(comments: Sequence[Comment], subject: str) -> Any:
    import docx
    from docx.enum.section import WD_ORIENT
    from docx.oxml import parse_xml
    from docx.shared import Mm, Pt

    subject = _NOT_IN_XML.sub(" ", subject)
    document = docx.Document()
    # With the settings of python-docx's template, Word opens the file in compatibility mode.
    document.settings.element[:] = list(parse_xml(word_styles.settings(updates_fields=False)))
    about = document.core_properties
    about.title, about.author, about.comments = "Comments", "heatkpi", ""
    about.created = about.modified = datetime.datetime.now(datetime.UTC)
    style: Any = document.styles["Normal"]
    style.font.name, style.font.size = "Arial", Pt(9)
    style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(2)
    style.paragraph_format.line_spacing = 1
    page = document.sections[0]
    page.orientation, page.page_width, page.page_height = WD_ORIENT.LANDSCAPE, Mm(297), Mm(210)
    page.left_margin = page.right_margin = Mm(15)
    page.top_margin, page.bottom_margin = Mm(25), Mm(20)
    page.header_distance = page.footer_distance = Mm(10)
    head = page.header.paragraphs[0]
    head.add_run("Comments and secretariat observations").bold = True
    head.add_run(f"\nDate: {datetime.date.today()}    Document: {subject}")
    foot = page.footer.paragraphs[0]
    foot.add_run(f"{_LEGEND}.    Page ")
    _add(foot._p, "w:fldSimple", instr="PAGE")

    table = document.add_table(rows=1, cols=len(_COLUMNS), style="Table Grid")
    table.autofit = False
    for column, cell, (title, width) in zip(
        table.columns, table.rows[0].cells, _COLUMNS.items(), strict=True
    ):
        column.width = cell.width = Mm(width)
        cell.paragraphs[0].add_run(title).bold = True
        _add(cell._tc.get_or_add_tcPr(), "w:shd", val="clear", color="auto", fill="E7E7E7")
    _add(table.rows[0]._tr.get_or_add_trPr(), "w:tblHeader")
    for comment in comments:
        _add_row(table, comment)
    if not comments:
        document.add_paragraph("There are no comments.")
    return document


def _add_row(table: Any, comment: Comment) -> None:
    """Member body, line and observations are the committee's to fill in."""
    row = table.add_row()
    _add(row._tr.get_or_add_trPr(), "w:cantSplit")
    short = ([text] for text in (comment.clause, comment.paragraph, comment.type))
    for cell, lines in zip(row.cells[2:], [*short, comment.text, comment.proposal], strict=False):
        for number, line in enumerate(lines):
            paragraph = cell.add_paragraph() if number else cell.paragraphs[0]
            paragraph.add_run(_NOT_IN_XML.sub(" ", line))


def _add(parent: Any, tag: str, **attributes: str) -> None:
    """python-docx has no words for these elements."""
    from docx.oxml import OxmlElement
    from docx.oxml.ns import qn

    parent.append(OxmlElement(tag, {qn(f"w:{key}"): value for key, value in attributes.items()}))
