"""Finds the content controls that an earlier run has put into a draft."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from heatkpi.publish.drafts.reading import is_deleted, reading
from heatkpi.publish.drafts.records import (
    Record,
    is_start,
    pair_of,
    record_in_marker,
    record_in_tag,
)
from heatkpi.publish.word_markup import Node

BLOCK_HOLDERS = (
    *("w:body", "w:tc", "w:txbxContent", "w:hdr", "w:ftr", "w:footnote", "w:endnote"),
    *("w:sdtContent", "w:customXml"),
)


@dataclass(frozen=True, eq=False)
class Control:
    """`nodes` are the neighbouring elements that show the content. They may be none.

    `frame` is the element w:sdt, unless a word processor has dropped it and left only the markers.
    A control that `is_broken` has lost an end, so nobody knows how far its content reaches.
    """

    record: Record
    nodes: Sequence[Node]
    frame: Node | None
    is_broken: bool = False

    @property
    def first(self) -> Node:
        return self.frame or self.nodes[0]

    @property
    def is_lone_marker(self) -> bool:
        """Then `nodes` is just the paragraph of the marker, whose text may be anyone's."""
        return self.is_broken and not self.frame and len(self.nodes) == 1

    def holds(self, node: Node) -> bool:
        return self.first.start <= node.start and node.end <= (self.frame or self.nodes[-1]).end


def controls_in(root: Node) -> list[Control]:
    """In reading order, without those that a tracked change deletes."""
    framed = [control for node in root.walk() if (control := _framed(node))]
    whole = [control for control in framed if not control.is_broken]
    loose = [*_loose(root, whole)]
    # LibreOffice may leave a frame around the first paragraph only.
    kept = [c for c in framed if not any(_is_remnant(c, other) for other in loose)]
    found = sorted([*kept, *loose], key=lambda control: control.first.start)
    return [_checked(control, found) for control in found if not _is_gone(control)]


def _is_remnant(framed: Control, loose: Control) -> bool:
    return framed.record.key == loose.record.key and loose.holds(framed.first)


def _checked(control: Control, found: Sequence[Control]) -> Control:
    """A control that has come to hold another is never replaced, since that would take both."""
    if any(other is not control and control.holds(other.first) for other in found):
        return Control(control.record, control.nodes, control.frame, is_broken=True)
    return control


def _is_gone(control: Control) -> bool:
    if is_deleted(control.first):
        return True
    if control.is_lone_marker and _is_beside_table(control.first):
        return False
    has_deletion = any(each.name == "w:del" for node in control.nodes for each in node.walk())
    return not reading(control.nodes) and (has_deletion or not control.frame)


def _is_beside_table(paragraph: Node) -> bool:
    """An empty paragraph with a marker may be the edge of a formula or table that is left."""
    blocks = paragraph.parent.children if paragraph.parent else [paragraph]
    place = blocks.index(paragraph)
    return any(each.name == "w:tbl" for each in blocks[max(place - 1, 0) : place + 3])


def _framed(node: Node) -> Control | None:
    record = node.name == "w:sdt" and record_in_tag(node.value("w:sdtPr", "w:tag") or "")
    if not record:
        return None
    content = node.child("w:sdtContent")
    nodes = content.children if content else []
    # Word moves the frame of a control that fills a cell, or a paragraph, out around that.
    for name in ("w:tc", "w:p")[: 1 + record.is_inline]:
        blocks = [each for each in nodes if each.name in ("w:tc", "w:p", "w:tbl")]
        if [each.name for each in blocks] == [name]:
            nodes = [each for each in blocks[0].children if each.name != f"{name}Pr"]
    holder = nodes[0].inside("w:p", "w:tr", "w:tbl", "w:tc", "w:txbxContent") if nodes else None
    level = holder.name if holder else ""
    is_broken = not nodes or level in ("w:tr", "w:tbl") or (level == "w:p") != record.is_inline
    return Control(record, nodes, node, is_broken)


def _loose(root: Node, framed: Sequence[Control]) -> Iterator[Control]:
    pairs: dict[str, tuple[Record, list[Node]]] = {}
    for node in root.walk():
        name = node.attributes.get("w:name", "") if node.name == "w:bookmarkStart" else ""
        if record := record_in_marker(name):
            pairs.setdefault(pair_of(name), (record, []))[1].append(node)
    for record, markers in pairs.values():
        if any(control.holds(marker) for control in framed for marker in markers):
            continue
        # A text box is saved twice, and so are its markers.
        stories: dict[Node | None, list[Node]] = {}
        for marker in markers:
            stories.setdefault(marker.inside("w:txbxContent"), []).append(marker)
        for ends in stories.values():
            first, last = (is_start(each.attributes["w:name"]) for each in (ends[0], ends[-1]))
            nodes = _between(ends[0], ends[-1], record.is_inline) if first and not last else []
            yield Control(record, nodes or [ends[0].inside("w:p") or ends[0]], None, not nodes)


def _between(start: Node, end: Node, is_inline: bool) -> list[Node]:
    """The runs, or the paragraphs and tables, from the one that holds `start` to that of `end`."""
    for holder in (each for each in start.ancestors() if each.holds(end)):
        outer = (
            n.name for n in (holder, *holder.ancestors()) if n.name in ("w:p", "w:txbxContent")
        )
        is_in_paragraph = next(outer, "") == "w:p"
        if is_inline and not is_in_paragraph:
            break
        if is_inline or (holder.name in BLOCK_HOLDERS and not is_in_paragraph):
            return [n for n in holder.children if n.end > start.start and n.start < end.end]
    return []
