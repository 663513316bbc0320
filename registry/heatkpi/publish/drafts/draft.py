"""A committee's draft: its parts with text, and what surrounds a place in them."""

import codecs
import re
from dataclasses import replace
from functools import cached_property
from xml.etree import ElementTree

from heatkpi.errors import InputError
from heatkpi.publish.drafts.counting import sequence_names
from heatkpi.publish.drafts.placeholders import shown_text
from heatkpi.publish.drafts.reading import OBJECT
from heatkpi.publish.word_markup import NAMESPACES, Node, parse, unused_ids
from heatkpi.publish.writers.word_layout import Layout, layout_of
from heatkpi.publish.writers.word_package import Package
from heatkpi.wording import one_line, quoted

_STORIES = ("header", "footer", "footnotes", "endnotes")
_HEADING = re.compile(r"heading [1-9]|annex|a[2-6]", re.IGNORECASE)
_MM_PER_TWIP, _MM_PER_EMU = 25.4 / 1440, 1 / 36000
# In millimetres: Word's margins within a cell and a text box, and the least that we lay out for.
_CELL_MARGINS, _BOX_MARGINS, _LEAST_WIDTH = 4, 5.5, 25
_UTF_16 = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


class Draft:
    """`roots` has the XML of each part that can hold placeholders, as it is now."""

    def __init__(self, package: Package) -> None:
        self._package = package
        self.name, self.main = package.name, package.main
        others = (part for kind in _STORIES for part in package.related(self.main, kind))
        self.roots = {part: self._read(part) for part in dict.fromkeys([self.main, *others])}
        texts = (content for name, content in package.parts.items() if name.endswith(".xml"))
        self.ids = unused_ids([*texts, *(root.source for root in self.roots.values())])
        self.sequences = sequence_names(self.roots[self.main])
        self._layouts: dict[str, Layout] = {}

    def _encoding(self, part: str) -> str:
        return _UTF_16.get(self._package.parts[part][:2], "utf-8")

    def _read(self, part: str) -> Node:
        try:
            text = self._package.parts[part].decode(self._encoding(part))
            if "\0" not in text:
                return parse(text.encode())
        except UnicodeDecodeError:
            pass
        mend = "Open it in Word, and save it again."
        raise InputError(f"{self.name} is damaged: {part} is not in UTF-8 or UTF-16", mend)

    def parts(self) -> dict[str, bytes]:
        """All parts of the file."""
        return self._package.parts | {
            part: root.source.decode().encode(self._encoding(part))
            for part, root in self.roots.items()
        }

    def where(self, node: Node) -> str:
        """Words by which a person finds the element."""
        *_, root = node, *node.ancestors()
        within = {"w:txbxContent": ", in a text box", "w:tc": ", in a table"}
        detail = within[holder.name] if (holder := node.inside(*within)) else ""
        if root.name != "w:document":
            nouns = {"w:hdr": "a header", "w:ftr": "a footer", "w:footnotes": "a footnote"}
            return nouns.get(root.name, "an endnote") + detail
        number, heading = 0, ""
        for each in root.walk(("w:p",)):
            if each.name != "w:p":
                continue
            number += 1
            if each.end > node.start:
                break
            if each.value("w:pPr", "w:pStyle") in self._headings:
                heading = one_line(shown_text(each).replace(OBJECT, "")) or heading
        return f"paragraph {number}{detail}" + f", under {quoted(heading)}" * bool(heading)

    @cached_property
    def _headings(self) -> set[str]:
        """The ids of the styles of headings."""
        w = f"{{{NAMESPACES['w']}}}"
        return {
            style.get(f"{w}styleId", "")
            for part in self._package.related(self.main, "styles")
            for style in self._package.xml(part).iterfind(f"{w}style")
            for name in style.iterfind(f"{w}name")
            if _HEADING.fullmatch(name.get(f"{w}val", ""))
        }

    def layout_at(self, node: Node) -> Layout:
        """With the width of the page, the cell or the text box that the element stands in."""
        section = _section_of(node)
        key = section.xml if section else ""
        if key not in self._layouts:
            self._layouts[key] = layout_of(self._package, _as_element(section) if section else None)
        layout = self._layouts[key]
        return replace(layout, text_width=max(_room(node, layout.text_width), _LEAST_WIDTH))


def _section_of(node: Node) -> Node | None:
    body = node.inside("w:body")
    for block in (each for each in (body.children if body else ()) if each.end > node.start):
        for each in block.walk(("w:p", "w:tbl", "w:sectPr")):
            section = each if each.name == "w:sectPr" else each.child("w:pPr", "w:sectPr")
            if section and each.end > node.start:
                return section
    return None


def _as_element(node: Node) -> ElementTree.Element:
    xml = node.xml
    for outer in node.ancestors():
        xml = outer.around(xml)
    element = ElementTree.fromstring(xml)
    for _ in node.ancestors():
        element = element[0]
    return element


def _number(text: str | None) -> int:
    return int(text) if text and re.fullmatch("[0-9]{1,9}", text) else 0


def _own_width(shape: Node) -> float:
    """In millimetres, or 0. A draft that began as a .doc file gives it in the style of a shape."""
    if shape.name == "wp:extent":
        return _number(shape.attributes.get("cx")) * _MM_PER_EMU
    found = re.search(r"(?<![\w-])width:([0-9]{1,4})[.0-9]*pt", shape.attributes.get("style", ""))
    return int(found[1]) * 20 * _MM_PER_TWIP if found else 0


def _room(node: Node, page: float) -> float:
    holder = node.inside("w:tc", "w:txbxContent")
    if not holder:
        return page
    outer = _room(holder, page)
    if holder.name == "w:txbxContent":
        # Both copies of a text box get the width of the first, so that they stay alike.
        box = holder.inside("mc:AlternateContent") or holder.inside("w:drawing", "w:pict") or holder
        return (next(filter(None, map(_own_width, box.walk())), 0) or outer / 2) - _BOX_MARGINS
    row, table = holder.inside("w:tr"), holder.inside("w:tbl")
    cells = [each for each in row.walk(("w:tc",)) if each.name == "w:tc"] if row else [holder]
    spans = [_number(cell.value("w:tcPr", "w:gridSpan")) or 1 for cell in cells]
    place = cells.index(holder) if holder in cells else 0
    first = sum(spans[:place]) + _number(row.value("w:trPr", "w:gridBefore") if row else "")
    grid = table.child("w:tblGrid") if table else None
    columns = grid.children[first : first + spans[place]] if grid else []
    width = sum(_number(column.attributes.get("w:w")) for column in columns) * _MM_PER_TWIP
    return (width if width > _CELL_MARGINS else outer / len(cells)) - _CELL_MARGINS
