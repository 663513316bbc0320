"""Writes the XML of a content control."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape
from itertools import count

from heatkpi.locales import localized
from heatkpi.publish.documents.blocks import Block, Equation, Inline, Paragraph, Table
from heatkpi.publish.drafts.draft import Draft
from heatkpi.publish.drafts.records import Record
from heatkpi.publish.drafts.subjects import Subject
from heatkpi.publish.tracking import Tracker
from heatkpi.publish.word_markup import DECLARATIONS, NAMESPACES, Node, edited, fragment
from heatkpi.publish.writers.word_body import AFTER_TABLE, Body

# The properties that a value takes from the text that it replaces, in the order of the schema.
_RUN_PROPERTIES = (
    *("rStyle", "rFonts", "b", "bCs", "i", "iCs", "color", "spacing", "sz", "szCs", "highlight"),
    *("u", "shd", "vertAlign", "lang"),
)
# Each block starts with an empty paragraph of 1 point. LibreOffice makes plain text of the first
# paragraph of a control, and Word would join a formula's table with a table just before it.
_LEAD = (
    '<w:p><w:pPr><w:keepNext/><w:spacing w:before="0" w:after="0" w:line="20" w:lineRule="exact"/>'
    "</w:pPr></w:p>"
)


def fits_a_line(subject: Subject, blocks: Sequence[Block]) -> bool:
    """Whether it can stand within a sentence."""
    shown = [block for block in blocks if isinstance(block, Equation | Table)]
    is_one_equation = len(shown) == 1 and isinstance(shown[0], Equation)
    return subject.kind == "value" or (subject.kind == "formula" and is_one_equation)


def inline_content(subject: Subject, blocks: Sequence[Block], draft: Draft, at: Node) -> str:
    """A value, or the bare equation of a formula, in the look of the run that holds `at`."""
    equations: list[Inline] = [block.math for block in blocks if isinstance(block, Equation)]
    text = equations[:1] or [i for b in blocks if isinstance(b, Paragraph) for i in b.text]
    with localized(subject.language, subject.decimal):
        root = fragment(Body(draft.layout_at(at), is_standard=True).text(tuple(text)))
    source = at.inside("w:r")
    inherited = _look(source) if source else {}
    inherited.pop("vertAlign", None)
    runs = []
    for run in root.children:
        look = inherited | _look(run)
        settings = "".join(look.get(name, "") for name in _RUN_PROPERTIES)
        rest = "".join(each.xml for each in run.children if each.name != "w:rPr")
        styled = run.around(f"<w:rPr>{settings}</w:rPr>" * bool(settings) + rest)
        runs.append(styled if run.name == "w:r" else run.xml)
    return "".join(runs)


def _look(run: Node) -> dict[str, str]:
    settings = run.child("w:rPr")
    return {each.name[2:]: each.rewritten() for each in (settings.children if settings else ())}


def block_content(subject: Subject, blocks: Sequence[Block], draft: Draft, at: Node) -> str:
    """Paragraphs and tables that end with a paragraph, as a cell must."""
    # Word counts only in the body. Elsewhere it shows an error in place of the number.
    shown = _counted(blocks, subject.kind == "formula") if at.inside("w:body") else blocks
    with localized(subject.language, subject.decimal):
        xml = Body(draft.layout_at(at), is_standard=True).xml(shown)
    xml = re.sub(
        r"(?<=> SEQ )(Equation|Table)(?= \\\* ARABIC </w:instrText>)",
        lambda found: escape(draft.sequences[found[0]]),
        xml,
    )
    return _LEAD + xml + AFTER_TABLE * xml.endswith("</w:tbl>")


def _counted(blocks: Sequence[Block], counts_equations: bool) -> Iterator[Block]:
    """The numbers are put right once everything stands in the draft."""
    equations, tables = count(1), count(1)
    for block in blocks:
        if isinstance(block, Equation) and counts_equations and not block.number:
            yield replace(block, number=str(next(equations)))
        elif isinstance(block, Table) and block.caption and not block.number:
            yield replace(block, number=str(next(tables)))
        else:
            yield block


def as_insertion(xml: str, mark: Node, ids: Iterator[int]) -> str:
    """As a part of the tracked insertion `mark`, so that it goes if that is rejected."""
    tracker = Tracker(mark.attributes.get("w:author", ""), mark.attributes.get("w:date", ""), ids)
    return tracker.whole("ins", fragment(xml).children, by_equation=True)


def marked(xml: str, record: Record, ids: Iterator[int], before: str = "", after: str = "") -> str:
    """The content with its two markers, and with marks from the draft `before` and `after` it."""
    first_id, last_id = next(ids), next(ids)
    opening, closing = (
        f'<w:bookmarkStart w:id="{id}" w:name="{record.marker(id == first_id, first_id)}"/>'
        f'<w:bookmarkEnd w:id="{id}"/>'
        for id in (first_id, last_id)
    )
    if record.is_inline:
        return opening + before + xml + after + closing
    root = fragment(xml)
    first, *_, last = (node for node in root.walk() if node.name == "w:p")
    # The last marker starts its paragraph, since LibreOffice drops one that ends a text box.
    start, end = (own.end if (own := p.child("w:pPr")) else p.inner_start for p in (first, last))
    places = [(start, opening + before), (end, closing), (last.inner_end, after)]
    return edited(root, ((place, place, text) for place, text in places))


def framed(xml: str, record: Record, ids: Iterator[int], root: Node) -> str:
    settings = (
        f'<w:alias w:val="{escape(record.title)}"/><w:tag w:val="{escape(record.tag)}"/>'
        f'<w:id w:val="{next(ids)}"/>'
    )
    return (
        f"<w:sdt{_declarations(root)}><w:sdtPr>{settings}</w:sdtPr>"
        f"<w:sdtContent>{xml}</w:sdtContent></w:sdt>"
    )


def declared(xml: str, root: Node) -> str:
    """For content that goes into an existing frame."""
    if not (declarations := _declarations(root)):
        return xml
    holder = fragment(xml)
    places = (node.start + len(node.name) + 1 for node in holder.children)
    return edited(holder, ((place, place, declarations) for place in places))


def _declarations(root: Node) -> str:
    """Nothing if the part declares our prefixes itself, as Word's do."""
    has_both = all(f'xmlns:{prefix}="{NAMESPACES[prefix]}"' in root.opening for prefix in "wm")
    return "" if has_both else DECLARATIONS
