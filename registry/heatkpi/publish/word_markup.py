"""The XML of a Word file as a tree that knows the bytes of each element.

An XML library writes a whole part anew. With byte offsets, a change leaves all else as it was.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from html import escape
from itertools import count
from xml.parsers import expat

NAMESPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
}
DECLARATIONS = f' xmlns:w="{NAMESPACES["w"]}" xmlns:m="{NAMESPACES["m"]}"'
BOOKMARKS = ("w:bookmarkStart", "w:bookmarkEnd")
EQUATIONS = ("m:oMath", "m:oMathPara")

_PREFIXES = {address: prefix for prefix, address in NAMESPACES.items()}
_TAG = re.compile(rb"""<[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*>""")

# The bytes from the first offset up to the second give way to the text.
Edit = tuple[int, int, str]


@dataclass(eq=False, repr=False, slots=True)
class Node:
    """An element. Names have the prefixes of `NAMESPACES`, whichever the file uses.

    Its content lies from `inner_start` to `inner_end`, and its tags reach out to `start` and `end`.
    """

    name: str
    attributes: dict[str, str]
    source: bytes
    parent: Node | None
    start: int
    inner_start: int
    inner_end: int = 0
    end: int = 0
    text: str = ""
    children: list[Node] = field(default_factory=list)

    @property
    def xml(self) -> str:
        return self.source[self.start : self.end].decode()

    @property
    def inner(self) -> str:
        return self.source[self.inner_start : self.inner_end].decode()

    @property
    def opening(self) -> str:
        """The start tag, also for an element that is written as <a/>."""
        tag = self.source[self.start : self.inner_start].decode()
        return f"{tag[:-2]}>" if tag.endswith("/>") else tag

    @property
    def closing(self) -> str:
        return f"</{self.opening[1:-1].split(maxsplit=1)[0]}>"

    def around(self, content: str) -> str:
        return self.opening + content + self.closing

    def rewritten(self) -> str:
        """An element without content, with the prefix w whichever the file uses."""
        own = ((key, value) for key, value in self.attributes.items() if key.startswith("w:"))
        return f"<{self.name}" + "".join(f' {key}="{escape(value)}"' for key, value in own) + "/>"

    def child(self, *path: str) -> Node | None:
        found = next((each for each in self.children if each.name == path[0]), None)
        return found.child(*path[1:]) if found and path[1:] else found

    def child_xml(self, *path: str) -> str:
        return found.xml if (found := self.child(*path)) else ""

    def value(self, *path: str) -> str | None:
        """The attribute `val` of the element at `path`."""
        found = self.child(*path)
        return found.attributes.get(f"{path[-1].partition(':')[0]}:val") if found else None

    def ancestors(self) -> Iterator[Node]:
        node = self.parent
        while node:
            yield node
            node = node.parent

    def inside(self, *names: str) -> Node | None:
        """The nearest ancestor with one of these names."""
        return next((each for each in self.ancestors() if each.name in names), None)

    def holds(self, other: Node) -> bool:
        return self.start <= other.start and other.end <= self.end

    def walk(self, closed: Collection[str] = ()) -> Iterator[Node]:
        """This element and all in it, in reading order, without entering those named `closed`."""
        pending = [self]
        while pending:
            yield (node := pending.pop())
            if node.name not in closed:
                pending += reversed(node.children)


def parse(source: bytes) -> Node:
    """The root of well-formed XML in UTF-8."""
    parser = expat.ParserCreate("utf-8", " ")
    parser.buffer_text = True
    names: dict[str, str] = {}
    open_nodes = [Node("", {}, source, None, 0, 0)]

    def named(name: str) -> str:
        if name not in names:
            address, _, local = name.rpartition(" ")
            names[name] = f"{_PREFIXES.get(address, address)}:{local}" if address else local
        return names[name]

    def end_of_tag(start: int) -> int:
        tag = _TAG.match(source, start)
        assert tag
        return tag.end()

    def begin(name: str, attributes: dict[str, str]) -> None:
        start, parent = parser.CurrentByteIndex, open_nodes[-1] if open_nodes[1:] else None
        values = {named(key): value for key, value in attributes.items()}
        node = Node(named(name), values, source, parent, start, end_of_tag(start))
        open_nodes[-1].children.append(node)
        open_nodes.append(node)

    def end(name: str) -> None:
        node = open_nodes.pop()
        if source.endswith(b"/>", node.start, node.inner_start):
            node.inner_end = node.end = node.inner_start
        else:
            node.inner_end = parser.CurrentByteIndex
            node.end = end_of_tag(node.inner_end)

    def characters(text: str) -> None:
        if not open_nodes[-1].children:
            open_nodes[-1].text += text

    parser.StartElementHandler, parser.EndElementHandler = begin, end
    parser.CharacterDataHandler = characters
    parser.Parse(source, True)
    return open_nodes[0].children[0]


def fragment(xml: str) -> Node:
    """An element whose children are `xml`, which has the prefixes w and m."""
    return parse(f"<w:body{DECLARATIONS}>{xml}</w:body>".encode())


def spliced(source: bytes, edits: Iterable[Edit], start: int = 0, end: int | None = None) -> bytes:
    """The bytes from `start` to `end`, with edits that do not overlap."""
    pieces = []
    for first, last, text in sorted(edits, key=lambda edit: edit[:2]):
        assert start <= first <= last
        pieces += [source[start:first], text.encode()]
        start = last
    return b"".join([*pieces, source[start:end]])


def edited(node: Node, edits: Iterable[Edit]) -> str:
    """The content of `node`, with the edits."""
    return spliced(node.source, edits, node.inner_start, node.inner_end).decode()


def with_attribute(tag: str, name: str, value: object) -> str:
    """A tag with another value for the attribute `name`, whichever prefix that has."""
    pattern = rf"""(\s[\w.-]+:{name}\s*=\s*)(?:"[^"]*"|'[^']*')"""
    return re.sub(pattern, lambda found: f'{found[1]}"{escape(str(value))}"', tag, count=1)


def field_mark(run: Node) -> str:
    """begin, separate or end if the run holds that part of a field, and else nothing."""
    mark = run.child("w:fldChar")
    return mark.attributes.get("w:fldCharType", "") if mark else ""


def unused_ids(parts: Iterable[bytes]) -> Iterator[int]:
    """Numbers that no bookmark, comment, tracked change or content control of the parts has."""
    pattern = re.compile(rb""":id(?:\s+[\w.-]+:val)?\s*=\s*["'](\d{1,10})["']""")
    used = {int(digits) for part in parts for digits in pattern.findall(part)}
    return (number for number in count(1) if number not in used)
