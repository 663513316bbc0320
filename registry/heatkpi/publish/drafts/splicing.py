"""Puts controls into a paragraph in the place of its placeholders, and keeps all else of it."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import groupby

from heatkpi.publish.drafts.placeholders import Placeholder, shown_text
from heatkpi.publish.word_markup import Edit, Node, parse, with_attribute

INSERTIONS = ("w:ins", "w:moveTo")
_RANGE_STARTS = ("w:bookmarkStart", "w:commentRangeStart")
# What may stand in a paragraph that is given up for a control, since the control takes it over.
_MOVABLE = re.compile(
    r"w:(p|r|t|tab|br|cr|ins|proofErr|lastRenderedPageBreak|bookmark.*|comment.*|perm.*|[pr]Pr)"
)


@dataclass(frozen=True)
class Filling:
    """`xml` gives the control with marks, such as those of a comment, at its start and its end.

    One that `is_inline` stands among runs. Any other stands among paragraphs.
    """

    is_inline: bool
    xml: Callable[[str, str], str]


_Item = str | Filling


def insertion_around(placeholder: Placeholder) -> Node | None:
    """The tracked insertion that its first character stands in, if all of it was inserted."""
    found = [_insertion(node, placeholder.paragraph) for node, _, _ in placeholder.pieces]
    return found[0] if all(found) else None


def is_partly_inserted(placeholder: Placeholder) -> bool:
    found = [_insertion(node, placeholder.paragraph) for node, _, _ in placeholder.pieces]
    return any(found) and not all(found)


def _insertion(node: Node, paragraph: Node) -> Node | None:
    found = node.inside(*INSERTIONS)
    return found if found and paragraph.holds(found) else None


def obstacle(placeholder: Placeholder, is_inline: bool) -> str:
    """What the placeholder stands in that cannot take its content, or nothing."""
    if placeholder.is_in_equation:
        return "an equation"
    for node in (outer for piece, _, _ in placeholder.pieces for outer in piece.ancestors()):
        if node.name == "w:sdt" and node.child("w:sdtPr", "w:text"):
            return "a content control for plain text"
        is_closed = node.name in ("w:sdt", "w:fldSimple") and placeholder.paragraph.holds(node)
        if is_closed and not is_inline:
            return "a field or a content control that cannot hold paragraphs"
    return ""


def filled(fillings: Mapping[Placeholder, Filling], ids: Iterator[int]) -> Edit:
    """For all the placeholders of one paragraph."""
    paragraph = next(iter(fillings)).paragraph
    items = _Cutter(fillings, ids).content(paragraph)
    if all(isinstance(item, str) or item.is_inline for item in items):
        xml = paragraph.around(paragraph.child_xml("w:pPr") + _joined(items))
    else:
        is_tracked = all(map(insertion_around, fillings))
        xml = _split(paragraph, items, is_tracked)
    return paragraph.start, paragraph.end, xml


def _joined(items: Sequence[_Item]) -> str:
    return "".join(item if isinstance(item, str) else item.xml("", "") for item in items)


class _Cutter:
    def __init__(self, fillings: Mapping[Placeholder, Filling], ids: Iterator[int]) -> None:
        self._ids = ids
        self._cuts: dict[Node, list[tuple[int, int, Filling | None]]] = {}
        for placeholder, filling in fillings.items():
            seat = _seat(placeholder)
            for node, start, end in placeholder.pieces:
                cut = start, end, filling if node is seat else None
                self._cuts.setdefault(node, []).append(cut)

    def content(self, node: Node) -> list[_Item]:
        children = (child for child in node.children if not child.name.endswith("Pr"))
        return [item for child in children for item in self._items(child)]

    def _items(self, node: Node) -> list[_Item]:
        if node in self._cuts:
            return self._text(node)
        if not any(map(node.holds, self._cuts)):
            return [node.xml]

        def stays_inside(item: _Item) -> bool:
            leaves = node.name in ("w:r", *INSERTIONS)
            return isinstance(item, str) or (item.is_inline and not leaves)

        settings = "".join(child.xml for child in node.children if child.name.endswith("Pr"))
        opening = node.opening
        items: list[_Item] = []
        for is_inside, group in groupby(self.content(node), stays_inside):
            if is_inside:
                items.append(opening + settings + _joined(list(group)) + node.closing)
                # The later half of a tracked change needs an id of its own.
                if node.name in INSERTIONS:
                    opening = with_attribute(opening, "id", next(self._ids))
                settings = re.sub(
                    r"<[\w.-]+:rPrChange\b[^>]*>",
                    lambda tag: with_attribute(tag[0], "id", next(self._ids)),
                    settings,
                )
            else:
                items += group
        return items

    def _text(self, node: Node) -> list[_Item]:
        opening = node.opening
        if "xml:space" not in opening:
            opening = f'{opening[:-1]} xml:space="preserve">'
        items: list[_Item] = []
        done = 0
        for start, end, filling in [*self._cuts[node], (len(node.text), 0, None)]:
            if text := node.text[done:start]:
                items.append(opening + escape(text, quote=False) + node.closing)
            items += [filling] if filling else []
            done = end
        return items


def _seat(placeholder: Placeholder) -> Node:
    """The piece that the control replaces. A comment that starts on a later piece must cover it."""
    nodes = [node for node, _, _ in placeholder.pieces]
    starts = (n.start for n in placeholder.paragraph.walk() if n.name in _RANGE_STARTS)
    last = max((start for start in starts if start < nodes[-1].start), default=0)
    return next(node for node in nodes if node.start > last)


def _split(paragraph: Node, items: Sequence[_Item], is_tracked: bool) -> str:
    """The text before a block and the text after it each become a paragraph."""
    halves: list[list[_Item]] = [[]]
    blocks: list[Filling] = []
    for item in items:
        if isinstance(item, Filling) and not item.is_inline:
            blocks.append(item)
            halves.append([])
        else:
            halves[-1].append(item)
    texts = [*map(_joined, halves)]
    marks = [_marks_if_blank(paragraph, text) for text in texts]
    if _must_stay(paragraph, is_tracked):
        marks[-1] = None
    kept = [place for place, each in enumerate(marks) if each is None]
    pieces = []
    for place, text in enumerate(texts):
        if place in kept:
            pieces.append(_half(paragraph, text, place == kept[0], place == kept[-1]))
        if place < len(blocks):
            before = marks[0] or "" if place == 0 else ""
            pieces.append(blocks[place].xml(before, marks[place + 1] or ""))
    return "".join(pieces)


def _marks_if_blank(paragraph: Node, xml: str) -> str | None:
    """The bookmarks and comments in `xml`, or None if it holds anything else that matters."""
    for outer in (paragraph, *paragraph.ancestors()):
        xml = outer.around(xml)
    half = parse(xml.encode())
    for _ in paragraph.ancestors():
        half = half.children[0]
    nodes = list(half.walk(("w:rPr",)))
    if shown_text(half).strip() or not all(_MOVABLE.fullmatch(node.name) for node in nodes):
        return None
    is_mark = re.compile(r"w:(bookmark|comment|perm).*").fullmatch
    return "".join(n.xml for n in half.children if any(is_mark(each.name) for each in n.walk()))


def _must_stay(paragraph: Node, is_tracked: bool) -> bool:
    """Whether its paragraph mark ends a section, or has a change that the control cannot take."""
    settings = paragraph.child("w:pPr")
    names = {node.name for node in settings.walk()} if settings else set()
    changes = {"w:del", "w:moveFrom", "w:pPrChange", *(() if is_tracked else INSERTIONS)}
    return bool(names & {"w:sectPr", *changes})


def _half(paragraph: Node, content: str, is_first: bool, is_last: bool) -> str:
    """The first half keeps the paragraph's id and number, and the last its paragraph mark."""
    dropped = [
        *(() if is_last else ("w:sectPr", "w:pPrChange", "w:rPr")),
        *(() if is_first else ("w:numPr", "w:pageBreakBefore")),
    ]
    if own := paragraph.child("w:pPr"):
        content = (
            own.around("".join(n.xml for n in own.children if n.name not in dropped)) + content
        )
    opening = paragraph.opening
    if not is_first:
        opening = re.sub(r"""\s[\w.-]+:(?:paraId|textId)=("[^"]*"|'[^']*')""", "", opening)
    return opening + content + paragraph.closing
