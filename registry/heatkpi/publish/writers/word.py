"""Prints a document for Word: styles, fields for all numbers, and equations that it can edit."""

import warnings
from collections.abc import Callable, Iterator, Sequence

from heatkpi.errors import Notice
from heatkpi.locales import _
from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import Document, every_block, plain_text
from heatkpi.publish.writers import page
from heatkpi.publish.writers import word_xml as xml
from heatkpi.publish.writers.word_body import AFTER_TABLE, Body
from heatkpi.publish.writers.word_package import zipped
from heatkpi.publish.writers.word_setup import Setup
from heatkpi.publish.writers.word_styles import base_styles, spacing
from heatkpi.publish.writers.word_template import Template, filled, plain_template
from heatkpi.publish.writers.word_xml import LINE_BREAK, TAB, field, run, valued
from heatkpi.wording import listing

Tell = Callable[[str], None]


def _warn(text: str) -> None:
    warnings.warn(text, Notice, stacklevel=2)


def word(document: Document, template: Template | None = None, tell: Tell = _warn) -> bytes:
    """`tell` gets a notice if the template lacks a style."""
    return zipped(word_parts(document, template, tell))


def word_parts(
    document: Document, template: Template | None = None, tell: Tell = _warn
) -> dict[str, bytes]:
    return word_versions([document], template, tell)[0]


def word_versions(
    documents: Sequence[Document], template: Template | None = None, tell: Tell = _warn
) -> list[dict[str, bytes]]:
    """The parts of several versions of one document. Each has the styles and lists of all.

    So the paragraphs of one version can be put into another, as a redline does.
    """
    first = documents[0]
    letter = first.annex.letter if first.annex else ""
    is_standard = bool(first.annex or template)
    setup = Setup(template or _plain_template(first), is_standard, letter)
    bodies: list[str] = []
    used: dict[str, None] = {}
    for document in documents:
        body = Body(
            setup.layout,
            document.sections,
            is_standard=is_standard,
            numbering=setup.numbering,
            outline=setup.outline,
            letter=letter,
        )
        opening = _annex_title(document, setup, body) if letter else _front(document, body)
        on_new_page = document.has_contents and not letter
        content = "".join(opening) + body.xml(document.sections, on_new_page=on_new_page)
        bodies.append(content + AFTER_TABLE * content.endswith("</w:tbl>"))
        used |= body.typist.used
    finished, added = setup.finished(used)
    for notice in finished.notices:
        tell(notice)
    if template and added:
        names = listing((f"“{name}”" for name in added), most=len(added))
        tell(
            f"{template.name} lacks the style{'s' * (len(added) > 1)} {names}. The document has "
            "its own instead, based on the template's text and headings. To choose the look "
            "yourself, add styles with these names to the template"
        )
    # Only Word knows on which page a clause falls, and how a template writes its numbers.
    updates_fields = (first.has_contents and not letter) or setup.has_other_numbers
    return [
        filled(finished, body, document.title, "" if letter else "heatkpi", updates_fields)
        for body, document in zip(bodies, documents, strict=True)
    ]


def _plain_template(document: Document) -> Template:
    header, footer = ([valued("pStyle", name)] for name in ("Header", "Footer"))
    number = field("PAGE", "1")
    if document.annex:
        running = {("footer", "default"): xml.paragraph(TAB + number, footer)}
    else:
        above, below = map(run, page.margins(document))
        pages = xml.paragraph(below + TAB + number + run(" / ") + field("NUMPAGES", "1"), footer)
        running = {
            ("header", "default"): xml.paragraph(above, header),
            ("footer", "default"): pages,
            ("footer", "first"): pages,
        }
    gap = spacing(0, 9 if document.annex else 6)
    styles = base_styles("Cambria", page.text_size(bool(document.annex)), gap)
    margins = (page.TOP_MARGIN, page.MARGIN, page.TOP_MARGIN)
    return plain_template(styles, (page.WIDTH, page.HEIGHT), margins, running)


def _annex_title(document: Document, setup: Setup, body: Body) -> Iterator[str]:
    """One paragraph, as in ISO's templates, so that a table of contents gets all three lines."""
    assert document.annex
    body.typist.used["ANNEX"] = None
    status = run(page.annex_status(document.annex), [valued("b", 0)])
    content = LINE_BREAK + status + 2 * LINE_BREAK + run(document.title)
    style = valued("pStyle", setup.layout.styles["ANNEX"])
    yield xml.paragraph(content, [style, setup.outline[0] or ""])


def _front(document: Document, body: Body) -> Iterator[str]:
    typist = body.typist
    yield typist.line("Subtitle", (document.subtitle,))
    yield typist.line("Title", (document.title,))
    yield body.xml([document.facts])
    if not document.has_contents:
        return
    # Each page number is a field. Inside a TOC field, LibreOffice would leave them empty.
    yield typist.line("TOC Heading", (_("Contents"),))
    for section, depth in every_block(document.sections):
        if isinstance(section, blocks.Section) and page.is_in_contents(section, depth):
            label = typist.labels[page.heading_anchors(section)[0]]
            title = run(section.number) + TAB + run(plain_text(section.title))
            entry = title + TAB + field(rf"PAGEREF {label} \h", "")
            link = f'<w:hyperlink w:anchor="{label}">{entry}</w:hyperlink>'
            yield typist.paragraph(f"toc {depth}", link)
