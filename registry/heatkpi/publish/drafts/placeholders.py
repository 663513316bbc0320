"""Finds the placeholders of a draft, however a word processor has cut them into runs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from heatkpi.publish.drafts.controls import Control
from heatkpi.publish.drafts.reading import DELETIONS, OBJECT, PICTURES, SPACES, is_deleted
from heatkpi.publish.word_markup import EQUATIONS, Node

KINDS = ("formula", "table", "value", "symbols", "example")

_BEGUN = rf"\s*(?:{'|'.join(KINDS)})\s+[\w.]*"
# The later patterns find a placeholder that has lost one of its braces.
_PLACEHOLDER = re.compile(
    rf"\{{\{{[^{{}}{OBJECT}]*\}}\}}|\{{\{{{_BEGUN}\}}?|\{{{_BEGUN}\s*\}}\}}", re.IGNORECASE
)
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))
_OBJECTS = (
    *(*PICTURES, *EQUATIONS, "w:sym", "w:fldChar"),
    *("w:footnoteRef", "w:endnoteRef", "w:footnoteReference", "w:endnoteReference"),
)
_CLOSED = {*_OBJECTS, *DELETIONS, "w:pPr", "w:sdtPr"}


@dataclass(frozen=True, eq=False)
class Placeholder:
    """`pieces` has each element that holds some of its characters, with their span there.

    It `is_alone` if its paragraph shows nothing but placeholders that fill whole paragraphs.
    """

    typed: str
    paragraph: Node
    pieces: tuple[tuple[Node, int, int], ...]
    is_alone: bool = False

    @property
    def kind(self) -> str:
        return _words(self.typed)[0]

    @property
    def name(self) -> str:
        return _words(self.typed)[1]

    @property
    def is_closed(self) -> bool:
        return self.typed.startswith("{{") and self.typed.endswith("}}")

    @property
    def is_in_equation(self) -> bool:
        return self.pieces[0][0].name in EQUATIONS


def _words(typed: str) -> tuple[str, str]:
    kind, *rest = typed.translate(_INVISIBLE).strip("{}").split() or [""]
    return kind.casefold().rstrip(":"), " ".join(rest)


def placeholders_in(root: Node, controls: Sequence[Control]) -> list[Placeholder]:
    """In reading order. Text in a control is what an earlier run wrote, and is not searched."""
    controls = [control for control in controls if not control.is_lone_marker]
    found = [
        placeholder
        for node in root.walk()
        if node.name == "w:p" and any("{" in each.text for each in node.walk())
        for placeholder in _in_paragraph(node, controls)
    ]
    return sorted(found, key=lambda placeholder: placeholder.pieces[0][0].start)


def shown_text(paragraph: Node) -> str:
    return "".join(map(_text, paragraph.walk(_CLOSED)))


def _text(node: Node) -> str:
    if node.name in SPACES:
        # A break of a page or a column is more than a gap.
        return OBJECT if node.attributes.get("w:type") in ("page", "column") else " "
    if node.name in _OBJECTS:
        return OBJECT
    return {"w:t": node.text, "w:noBreakHyphen": "-"}.get(node.name, "")


def _in_paragraph(paragraph: Node, controls: Sequence[Control]) -> Iterator[Placeholder]:
    if is_deleted(paragraph):
        return
    near = [each for each in controls if each.holds(paragraph) or paragraph.holds(each.first)]
    spans: list[tuple[Node, int, int]] = []
    text = ""
    for node in paragraph.walk(_CLOSED):
        is_ours = any(control.holds(node) for control in near)
        if shown := OBJECT if is_ours else _text(node):
            spans.append((node, len(text), len(text) + len(shown)))
            text += shown
        if node.name in EQUATIONS and not is_ours:
            written = "".join(each.text for each in node.walk(DELETIONS) if each.name == "m:t")
            for typed in re.findall(rf"\{{\{{\s*(?:{'|'.join(KINDS)})[^{{}}]*\}}\}}", written):
                yield Placeholder(typed, paragraph, ((node, 0, 0),))
    rest = _PLACEHOLDER.sub(lambda found: OBJECT * (_words(found[0])[0] == "value"), text)
    for found in _PLACEHOLDER.finditer(text):
        pieces = tuple(
            (node, max(found.start(), start) - start, min(found.end(), end) - start)
            for node, start, end in spans
            if start < found.end() and found.start() < end
        )
        yield Placeholder(found[0], paragraph, pieces, not rest.translate(_INVISIBLE).strip())
