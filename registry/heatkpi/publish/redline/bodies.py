"""Tracks the changes between two bodies that the Word writer made: paragraphs, tables and rows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from heatkpi.publish.redline.alignment import Similarity, aligned
from heatkpi.publish.redline.paragraphs import tracked_content
from heatkpi.publish.tracking import Tracker
from heatkpi.publish.word_markup import (
    BOOKMARKS,
    Node,
    field_mark,
    parse,
    spliced,
    with_attribute,
)

# Below this share of common words, a paragraph or a row is deleted and another is inserted.
_LEAST_IN_COMMON = 0.45


def tracked_part(old: bytes, new: bytes, tracker: Tracker) -> bytes:
    """The new document, header or footer, with all that differs from the old as tracked changes."""
    after = parse(new)
    ids = {
        node.attributes["w:name"]: node.attributes["w:id"]
        for node in after.walk()
        if node.name == "w:bookmarkStart"
    }
    before = parse(_with_bookmark_ids(parse(old), ids, tracker.ids))
    before, after = (root.child("w:body") or root for root in (before, after))
    content = _Merger(replace(tracker, staying={*ids.values()})).content(before, after)
    return spliced(new, [(after.inner_start, after.inner_end, content)])


def _with_bookmark_ids(root: Node, ids: dict[str, str], unused: Iterator[int]) -> bytes:
    """A bookmark gets the id that it has on the new side, so that it is no change."""
    renamed: dict[str, object] = {}
    edits = []
    for node in (each for each in root.walk() if each.name in BOOKMARKS):
        if name := node.attributes.get("w:name"):
            renamed[node.attributes["w:id"]] = ids.get(name) or next(unused)
        xml = with_attribute(node.xml, "id", renamed[node.attributes["w:id"]])
        edits.append((node.start, node.end, xml))
    return spliced(root.source, edits)


def _key(node: Node) -> tuple[str, ...]:
    """Its text without the results of fields, since one new formula moves all later numbers."""
    texts, depth = [], 0
    for each in node.walk():
        depth += {"begin": 1, "end": -1}.get(field_mark(each), 0)
        texts += [each.text] if each.name in ("w:t", "m:t") and not depth else []
    return *_shape(node), *texts


def _shape(node: Node) -> tuple[str, ...]:
    """Only elements of the same shape are compared with each other."""
    if node.name == "w:p":
        return node.name, node.value("w:pPr", "w:pStyle") or ""
    if node.name == "w:tbl":
        grid = node.child("w:tblGrid")
        return (
            node.name,
            node.value("w:tblPr", "w:tblStyle") or "",
            str(grid and len(grid.children)),
        )
    return node.name, *(each.name for each in node.children if each.name == "w:tc")


def _content(node: Node) -> list[Node]:
    return [each for each in node.children if each.name not in (f"{node.name}Pr", "w:tblGrid")]


class _Merger:
    def __init__(self, tracker: Tracker) -> None:
        self._tracker = tracker
        self._similarity = Similarity()

    def content(self, old: Node, new: Node) -> str:
        pieces: list[str] = []
        for step, olds, news in aligned(_content(old), _content(new), _key, self._likeness):
            if step == "pair":
                added = [self._merged(olds[0], news[0])]
            else:
                added = [self._tracker.whole(step, [node]) for node in olds or news]
            if pieces and pieces[-1].endswith("</w:tbl>") and added[0].startswith("<w:tbl>"):
                pieces.append(self._separator())
            pieces += added
        return "".join(pieces)

    def _separator(self) -> str:
        """Word joins tables that touch. This paragraph goes, whether one accepts or rejects."""
        marks = self._tracker.mark("ins") + self._tracker.mark("del")
        return f"<w:p><w:pPr><w:rPr>{marks}</w:rPr></w:pPr></w:p>"

    def _likeness(self, old: Node, new: Node, is_alone: bool) -> float:
        if _shape(old) != _shape(new):
            return 0
        share = self._similarity(old, new)
        is_same_row = old.name == "w:tr" and _key(_content(old)[0]) == _key(_content(new)[0])
        if is_same_row or (is_alone and old.name != "w:tr"):
            return share + _LEAST_IN_COMMON
        return share if share >= _LEAST_IN_COMMON else 0

    def _merged(self, old: Node, new: Node) -> str:
        if old.xml == new.xml:
            return new.xml
        settings = self._settings(old, new)
        if new.name == "w:p":
            content = tracked_content(_content(old), _content(new), self._tracker)
        elif new.name == "w:tr":
            content = "".join(map(self._merged, _content(old), _content(new)))
        else:
            content = self.content(old, new)
        return new.around(settings + self._grid(old, new) + content)

    def _settings(self, old: Node, new: Node) -> str:
        """A changed indent or width is tracked too, so that a rejection restores the old look."""
        name = f"{new.name}Pr"
        before, after = (_children(node, name) for node in (old, new))
        # The look of the paragraph mark is no part of w:pPrChange.
        earlier, later = (
            "".join(each.xml for each in side if each.name != "w:rPr") for side in (before, after)
        )
        if earlier == later:
            return new.child_xml(name)
        change = self._tracker.mark(f"{name[2:]}Change", f"<{name}>{earlier}</{name}>")
        return f"<{name}>{''.join(each.xml for each in after)}{change}</{name}>"

    def _grid(self, old: Node, new: Node) -> str:
        before, after = old.child("w:tblGrid"), new.child("w:tblGrid")
        if not (before and after) or before.xml == after.xml:
            return new.child_xml("w:tblGrid")
        change = f'<w:tblGridChange w:id="{next(self._tracker.ids)}">{before.xml}</w:tblGridChange>'
        return after.around(after.inner + change)


def _children(node: Node, name: str) -> Sequence[Node]:
    return found.children if (found := node.child(name)) else ()
