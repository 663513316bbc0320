"""What people attach to the content of a control: comments, bookmarks, footnotes and changes."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import accumulate

from heatkpi.publish.drafts.reading import atoms
from heatkpi.publish.drafts.records import record_in_marker
from heatkpi.publish.redline.alignment import WORDS, stretches
from heatkpi.publish.word_markup import BOOKMARKS, Edit, Node, edited, field_mark, fragment

_STARTS = ("w:bookmarkStart", "w:commentRangeStart", "w:permStart")
_ENDS = ("w:bookmarkEnd", "w:commentRangeEnd", "w:permEnd")
_REFERENCES = ("w:commentReference", "w:footnoteReference", "w:endnoteReference")
_CHANGES = ("w:ins", "w:del", "w:moveFrom", "w:moveTo", "w:cellIns", "w:cellDel", "w:cellMerge")


def _all(nodes: Sequence[Node]) -> Iterator[Node]:
    return (each for node in nodes for each in node.walk())


def tracked_changes(nodes: Sequence[Node]) -> list[Node]:
    return [each for each in _all(nodes) if each.name in _CHANGES or each.name.endswith("Change")]


def whole_insertion(nodes: Sequence[Node]) -> Node | None:
    """One of its marks, if the content is one author's tracked insertion and nothing more."""
    changes = tracked_changes(nodes)
    kinds = {(each.name, each.attributes.get("w:author")) for each in changes}
    is_whole = all(each.inside("w:ins") for each in _all(nodes) if each.name == "w:t" and each.text)
    return changes[0] if len(kinds) == 1 and changes[0].name == "w:ins" and is_whole else None


def comment_count(nodes: Sequence[Node]) -> int:
    return len({n.attributes.get("w:id") for n in _all(nodes) if n.name.startswith("w:comment")})


def marker_nodes(nodes: Sequence[Node]) -> list[Node]:
    """The starts and ends of our own bookmarks."""
    bookmarks = [each for each in _all(nodes) if each.name in BOOKMARKS]
    ids = {n.attributes.get("w:id") for n in bookmarks if record_in_marker(_name(n))}
    return [each for each in bookmarks if each.attributes.get("w:id") in ids]


def _name(bookmark: Node) -> str:
    return bookmark.attributes.get("w:name", "")


@dataclass(frozen=True)
class _Unit:
    """A run, a field or an equation of the new content: bytes, and places in the reading."""

    start: int
    end: int
    begins: int
    ends: int
    is_display: bool


def with_annotations(xml: str, old: Sequence[Node], is_inline: bool) -> str:
    """The new content, with each mark of the old at the same words, or as near as they are left."""
    own = marker_nodes(old)
    marks = [n for n in _all(old) if n.name in (*_STARTS, *_ENDS, *_REFERENCES) and n not in own]
    if not marks:
        return xml
    root = fragment(xml)
    before, after = _Reading(old), _Reading(root.children)
    holders = [root] if is_inline else [node for node in root.walk() if node.name == "w:p"]
    units = [unit for holder in holders for unit in _units(holder, after)]
    moved = _mapping(before.text, after.text)
    started: dict[tuple[str, str | None], int] = {}
    edits: list[Edit] = []
    for mark in marks:
        # A comment and a bookmark may have the same id.
        is_start, id = (
            mark.name in _STARTS,
            (mark.name[: len("w:perm")], mark.attributes.get("w:id")),
        )
        # A mark inside an equation covers the whole equation afterwards.
        outer = mark.inside("m:oMath") or mark
        place = moved(before.place(outer.start if is_start else outer.end), is_start)
        if is_start:
            at = max((u.start for u in units if u.begins <= place), default=units[0].start)
        else:
            # A run beside a displayed equation would shrink it to the size of running text.
            fitting = [u for u in units if not (u.is_display and mark.name in _REFERENCES)] or units
            at = min((u.end for u in fitting if u.ends >= place), default=fitting[-1].end)
        at = started[id] = max(at, started.get(id, 0))
        edits.append((at, at, _written(mark)))
    return edited(root, edits)


def _written(mark: Node) -> str:
    xml = mark.rewritten()
    if mark.name not in _REFERENCES:
        return xml
    style = mark.parent and mark.parent.value("w:rPr", "w:rStyle")
    look = f'<w:rStyle w:val="{escape(style)}"/>' if style else ""
    look += '<w:vertAlign w:val="superscript"/>' * (mark.name != "w:commentReference")
    return f"<w:r><w:rPr>{look}</w:rPr>{xml}</w:r>"


class _Reading:
    def __init__(self, nodes: Sequence[Node]) -> None:
        found = list(atoms(nodes))
        self.text = "".join(text for _, text in found)
        self._ends = [node.end for node, _ in found]
        self._places = [0, *accumulate(len(text) for _, text in found)]

    def place(self, offset: int) -> int:
        """How much of the reading lies before a byte."""
        return self._places[bisect_right(self._ends, offset)]


def _units(holder: Node, reading: _Reading) -> Iterator[_Unit]:
    start, depth = 0, 0
    for node in holder.children:
        start = start if depth else node.start
        depth += sum({"begin": 1, "end": -1}.get(field_mark(each), 0) for each in node.walk())
        begins, ends = reading.place(start), reading.place(node.end)
        if not depth and begins < ends:
            is_display = any(each.name == "m:oMathPara" for each in node.walk())
            yield _Unit(start, node.end, begins, ends, is_display)


def _mapping(old: str, new: str) -> Callable[[int, bool], int]:
    """From a place in one text to that in the other. A range grows to cover what has changed."""
    words = [WORDS.findall(text) for text in (old, new)]
    before, after = ([0, *accumulate(map(len, each))] for each in words)
    found = [each for each in stretches(*words) if each[1].start < each[1].stop]
    ends = [before[span.stop] for _, span, _ in found]

    def moved(place: int, is_start: bool) -> int:
        index = (bisect_right if is_start else bisect_left)(ends, place)
        if index == len(found):
            return len(new)
        is_same, a, b = found[index]
        if is_same:
            return int(after[b.start] + place - before[a.start])
        return int(after[b.start if is_start else b.stop])

    return moved
