"""Writes comments as the eight-column table of ISO, IEC and CEN, in a Word file."""

import datetime
import os
from collections.abc import Sequence
from pathlib import Path

from heatkpi.errors import InputError
from heatkpi.locales import N_, _
from heatkpi.outputs.overwriting import check_is_no_foreign_document
from heatkpi.outputs.whole_files import check_target, whole_file
from heatkpi.publish.amendment_comments import diff_comments
from heatkpi.publish.comments import Comment, check_comments, check_subject
from heatkpi.publish.documents.blocks import Annex
from heatkpi.publish.proposals import Passage
from heatkpi.publish.writers import word_xml as xml
from heatkpi.publish.writers.word_package import zipped
from heatkpi.publish.writers.word_styles import base_styles, spacing
from heatkpi.publish.writers.word_template import Template, filled, plain_template
from heatkpi.review.diff.report import Diff
from heatkpi.review.report import Report
from heatkpi.typeset.breaking import fitted
from heatkpi.typeset.omml import omml
from heatkpi.typeset.plain import plain

SUFFIXES = (".docx",)

# Each head with its width in millimetres. Together they fill an A4 page on its side.
_COLUMNS = {
    N_("Member body"): 16,
    N_("Line number"): 15,
    N_("Clause/ Subclause"): 20,
    N_("Paragraph/ Figure/ Table"): 23,
    N_("Type of comment"): 18,
    N_("Comments"): 72,
    N_("Proposed change"): 79,
    N_("Observations of the secretariat"): 24,
}
_WIDTHS = tuple(_COLUMNS.values())
# In em: the room for an equation in the column of the proposed change.
_EQUATION_WIDTH = 21
# A row with more characters may be split over pages. What a page cannot hold of it would be lost.
_TALL_CELL = 900


def write_comments(
    result: Report | Diff, file: str | os.PathLike[str], annex: Annex | None = None
) -> None:
    """With `annex`, the comments on a diff cite the numbers that the draft has as that annex."""
    if not isinstance(result, Report | Diff) or not isinstance(file, str | os.PathLike):
        raise InputError(
            "write_comments() takes the result of check() or diff(), and a path",
            'Write write_comments(registry.check(), "comments.docx").',
        )
    if isinstance(result, Diff):
        comments, subject = (
            diff_comments(result, annex),
            _("{new}, against {old}", new=result.new, old=result.old),
        )
    else:
        comments, subject = check_comments(result), check_subject(result)
    write_comment_table(comments, subject, Path(file))


def write_comment_table(comments: Sequence[Comment], subject: str, path: Path) -> None:
    """Write any comments. `subject` names the document that they are about."""
    check_target(path, SUFFIXES)
    check_is_no_foreign_document(path)
    heads = [xml.paragraph(xml.run(_(title), [xml.BOLD])) for title in _COLUMNS]
    rows = [xml.row(heads, _WIDTHS, xml.shaded("E7E7E7"), xml.REPEATED), *map(_row, comments)]
    body = xml.table(_WIDTHS, rows, lines=xml.borders("000000"))
    body += xml.paragraph("" if comments else xml.run(_("There are no comments.")))
    content = zipped(filled(_page(subject), body, _("Comments"), "heatkpi"))
    with whole_file(path) as draft:
        draft.write_bytes(content)


def _page(subject: str) -> Template:
    header = (
        xml.run(_("Comments and secretariat observations"), [xml.BOLD])
        + xml.LINE_BREAK
        + xml.run(_("Date: {date}    Document: {name}", date=datetime.date.today(), name=subject))
    )
    legend = _("Type of comment: ge = general, te = technical, ed = editorial")
    footer = xml.run(f"{legend}.    {_('Page')} ") + xml.field("PAGE", "1")
    running = {
        ("header", "default"): xml.paragraph(header),
        ("footer", "default"): xml.paragraph(footer),
    }
    return plain_template(base_styles("Arial", 9, spacing(2, 2)), (297, 210), (25, 15, 20), running)


def _row(comment: Comment) -> str:
    """The member body, the line and the observations are for the committee to fill in."""
    short = ([text] for text in ("", "", comment.clause, comment.paragraph, comment.type))
    columns: list[Sequence[Passage]] = [*short, comment.text, comment.proposal, []]
    cells = ["".join(map(_paragraph, each or [""])) for each in columns]
    lengths = (sum(map(_length, each)) for each in columns)
    return xml.row(cells, _WIDTHS, breaks="" if max(lengths) > _TALL_CELL else xml.IN_ONE_PIECE)


def _length(passage: Passage) -> int:
    """About as many characters as would take the same height."""
    return len(passage) if isinstance(passage, str) else 100 + 4 * len(plain(passage))


def _paragraph(passage: Passage) -> str:
    if isinstance(passage, str):
        return xml.paragraph(xml.run(passage))
    return xml.paragraph(xml.displayed(omml(fitted(passage, _EQUATION_WIDTH))))
