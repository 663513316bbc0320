"""Paragraphs, runs and fields of a Word file, as XML."""

from collections.abc import Iterable
from html import escape
from itertools import count

from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import Document, Inline, Text, anchors_of, every_block
from heatkpi.publish.writers import page
from heatkpi.typeset import tree
from heatkpi.typeset.breaking import fitted
from heatkpi.typeset.omml import omml
from heatkpi.typeset.plain import runs
from heatkpi.wording import printable

TAB = "<w:r><w:tab/></w:r>"
KEEP_WITH_NEXT = "<w:keepNext/>"

_SHIFTS = {-1: '<w:vertAlign w:val="subscript"/>', 0: "", 1: '<w:vertAlign w:val="superscript"/>'}


def run(text: str, style: str = "", properties: str = "") -> str:
    look = f'<w:rStyle w:val="{style}"/>' * bool(style) + properties
    content = f'<w:t xml:space="preserve">{escape(printable(text))}</w:t>'
    return f"<w:r>{look and f'<w:rPr>{look}</w:rPr>'}{content}</w:r>"


def paragraph(style: str, content: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def field(instruction: str, shown: str) -> str:
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    code = f'<w:r><w:instrText xml:space="preserve"> {escape(instruction)} </w:instrText></w:r>'
    return begin + code + separate + run(shown) + end


def _is_text(math: tree.Math, *, in_script: bool = False) -> bool:
    """A lone symbol, unit or value is set as text, which matches the font around it."""
    if isinstance(math, tree.Scripts):
        is_simple = not in_script and not (math.below and math.above)
        return is_simple and all(_is_text(part, in_script=True) for part in tree.parts_of(math))
    if isinstance(math, tree.Row | tree.Symbol):
        return all(_is_text(part, in_script=in_script) for part in tree.parts_of(math))
    return math == tree.MINUS or isinstance(
        math, tree.Letter | tree.Word | tree.Digits | tree.Space
    )


class Runs:
    """Knows the bookmarks of one document."""

    def __init__(self, document: Document) -> None:
        self.labels = page.labels_of(document)
        self._bookmarks = count(1)
        self._clauses = {
            anchor: block.number
            for block, _ in every_block(document.sections)
            if isinstance(block, blocks.Section)
            for anchor in anchors_of(block)
        }

    def of(self, text: Text) -> str:
        return "".join(map(self._inline, text))

    def marked(self, anchors: Iterable[str], content: str) -> str:
        for anchor in anchors:
            content = self.bookmarked(self.labels[anchor], content)
        return content

    def bookmarked(self, name: str, content: str) -> str:
        id = f'w:id="{next(self._bookmarks)}"'
        return f'<w:bookmarkStart {id} w:name="{name}"/>{content}<w:bookmarkEnd {id}/>'

    def _inline(self, inline: Inline) -> str:
        match inline:
            case str():
                return run(inline)
            case blocks.Strong() | blocks.Code():
                return run(inline.text, type(inline).__name__)
            case blocks.Reference():
                label, number = self.labels.get(inline.anchor), self._clauses.get(inline.anchor)
                if number and inline.text == (number,):
                    return field(rf"REF {label} \r \h", number)
                text = self.of(inline.text)
                return f'<w:hyperlink w:anchor="{label}">{text}</w:hyperlink>' if label else text
        if not _is_text(inline):
            return omml(fitted(inline, page.WORD_EQUATION_WIDTH))
        return "".join(
            run(
                "\u00a0" if each.text == " " else each.text,
                properties="<w:i/>" * each.is_italic + _SHIFTS[each.shift],
            )
            for each in runs(inline)
        )
