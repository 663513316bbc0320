"""Sets the text within a paragraph of a Word file: runs, formulas, bookmarks and references."""

import re
from collections.abc import Iterable, Mapping
from itertools import count

from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.blocks import Inline, Text
from heatkpi.publish.writers import page
from heatkpi.publish.writers.word_layout import Layout
from heatkpi.publish.writers.word_styles import resolved
from heatkpi.publish.writers.word_xml import (
    ITALIC,
    Properties,
    field,
    in_list,
    paragraph,
    run,
    valued,
)
from heatkpi.typeset import tree
from heatkpi.typeset.breaking import fitted
from heatkpi.typeset.omml import omml
from heatkpi.typeset.plain import runs

_SHIFTS = {-1: valued("vertAlign", "subscript"), 0: "", 1: valued("vertAlign", "superscript")}
_MARKS = {blocks.Strong: "Strong", blocks.Emphasis: "Emphasis", blocks.Code: "Code Text"}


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


class Typist:
    """Writes text in the styles of one file. A style that the file lacks is formatted directly.

    `labels` gives the bookmark of each anchor. `numbers` gives, for the anchor of a numbered
    block, its number and the switch with which a REF field fetches that number.
    """

    def __init__(
        self,
        layout: Layout,
        is_standard: bool = False,
        labels: Mapping[str, str] | None = None,
        first_id: int = 1,
    ) -> None:
        self._layout = layout
        self._styles = layout.own_styles(is_standard)
        self._bookmarks = count(first_id)
        self._marked: set[str] = set()
        self.labels = labels or {}
        self.numbers: dict[str, tuple[str, str]] = {}
        # The names of the styles that were asked for, in order.
        self.used: dict[str, None] = {}

    def look(self, name: str) -> Properties:
        """What a run needs in order to have a style."""
        self.used[name] = None
        if id := self._layout.styles.get(name):
            return [valued("rStyle", id)] * (self._styles[name].kind == "character")
        return resolved(self._styles, name, self._layout.styles).run

    def paragraph(self, name: str, content: str, *look: str) -> str:
        """A paragraph of runs. Its style's own numbering is off, unless `look` has another."""
        self.used[name] = None
        own: Properties = ()
        if name not in self._layout.styles:
            style = resolved(self._styles, name, self._layout.styles)
            name, own = style.base, style.paragraph
        id = self._layout.styles.get(name, "")
        unnumbered = in_list(0) * (name in self._layout.numbered)
        return paragraph(content, [id and valued("pStyle", id), *own, unnumbered, *look])

    def line(self, name: str, text: Text, *look: str) -> str:
        return self.paragraph(name, self.runs(text, self.look(name)), *look)

    def runs(
        self, text: Text, look: Properties = (), width: float | None = None, is_bold: bool = False
    ) -> str:
        """`width` is the room for a formula, in millimetres.

        In text that `is_bold`, symbols stay light, because a bold symbol means a vector.
        """
        room = width or self._layout.text_width
        return "".join(self._inline(each, look, room, is_bold) for each in text)

    def math(self, math: tree.Math, width: float) -> str:
        points = self._layout.sizes.get("Formula", page.TEXT_SIZE)
        return omml(fitted(math, page.word_equation_width(width, points)))

    def marked(self, anchors: Iterable[str], content: str) -> str:
        for anchor in anchors:
            # Word allows a bookmark's name once.
            if (label := self.labels.get(anchor)) and anchor not in self._marked:
                self._marked.add(anchor)
                id = f'w:id="{next(self._bookmarks)}"'
                content = f'<w:bookmarkStart {id} w:name="{label}"/>{content}<w:bookmarkEnd {id}/>'
        return content

    def _inline(self, inline: Inline, look: Properties, width: float, is_bold: bool) -> str:
        match inline:
            case str():
                return run(inline, look)
            case blocks.Strong() | blocks.Emphasis() | blocks.Code():
                return run(inline.text, [*look, *self.look(_MARKS[type(inline)])])
            case blocks.Reference():
                return self._reference(inline, look, width)
        if not _is_text(inline):
            return self.math(inline, width)
        look = [*look, valued("b", 0) * is_bold]
        return "".join(
            run(
                "\u00a0" if each.text == " " else each.text,
                [*look, ITALIC * each.is_italic, _SHIFTS[each.shift]],
            )
            for each in runs(inline)
        )

    def _reference(self, reference: blocks.Reference, look: Properties, width: float) -> str:
        """The number of the target becomes a field, so that it follows when Word renumbers."""
        if not (label := self.labels.get(reference.anchor)):
            return self.runs(reference.text, look, width)
        number, switch = self.numbers.get(reference.anchor, ("", ""))
        alone = re.compile(rf"(?<![\w.-]){re.escape(number)}(?![.-]?\w)")
        for place, part in enumerate(reference.text if number else ()):
            if isinstance(part, str) and (match := alone.search(part)):
                before = (*reference.text[:place], part[: match.start()])
                after = (part[match.end() :], *reference.text[place + 1 :])
                fetched = field(rf"REF {label} {switch} \h", number, look)
                return self.runs(before, look, width) + fetched + self.runs(after, look, width)
        text = self.runs(reference.text, look, width)
        return f'<w:hyperlink w:anchor="{label}">{text}</w:hyperlink>'
