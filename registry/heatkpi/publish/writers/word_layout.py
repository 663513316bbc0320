"""Finds out which styles a Word file has, how they are numbered, and how much room its page has."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from heatkpi.publish.writers import page
from heatkpi.publish.writers.word_package import Package, W
from heatkpi.publish.writers.word_styles import OTHER_NAMES, Style, own_styles

_TWIPS_PER_UNIT = {"": 1, "mm": 1440 / 25.4, "cm": 1440 / 2.54, "in": 1440, "pt": 20}
_TWIPS_PER_UNIT |= {"pc": 240, "pi": 240}
# In millimetres. Word itself allows almost any page.
_LEAST_ROOM = 40


@dataclass(frozen=True)
class Level:
    """The level of a multilevel list that numbers a style. `list` is the id of its definition."""

    list: str
    level: int
    format: str
    text: str
    # In millimetres: the left indent, and what the first line takes back.
    indent: tuple[float, float] | None = None


@dataclass(frozen=True)
class Layout:
    """What a renderer must know of the file that it writes into.

    The mappings are by the names in `own_styles`. `styles` gives the ids of those that the file
    has, and `numbered` the list levels of those that Word numbers. Lengths are in millimetres,
    and the sizes of letters in points.
    """

    styles: Mapping[str, str] = field(default_factory=dict)
    text_width: float = page.TEXT_WIDTH
    text_height: float = page.HEIGHT - 2 * page.TOP_MARGIN
    numbered: Mapping[str, Level] = field(default_factory=dict)
    sizes: Mapping[str, float] = field(default_factory=dict)

    def own_styles(self, is_standard: bool) -> Mapping[str, Style]:
        """Our styles, fitted to this file."""
        text_size = self.sizes.get("Body Text") or self.sizes.get("Normal")
        return own_styles(is_standard, self.text_width, text_size)


def layout_of(package: Package, section: Element | None = None) -> Layout:
    """`section` is the `w:sectPr` whose page counts. By default it is that of the main text."""
    styles = _Styles(package)
    ids = styles.by_name()
    section = main_sections(package)[-1] if section is None else section
    levels = {name: styles.level(id) for name, id in ids.items()}
    return Layout(
        ids,
        *_room(section),
        numbered={name: level for name, level in levels.items() if level},
        sizes={name: points for name, id in ids.items() if (points := styles.size(id))},
    )


def main_sections(package: Package) -> list[Element]:
    """The properties of the sections up to that of the main text.

    The main text is where the first heading 1 stands, since a cover may come before it and after
    it. Without such a heading it is the last section.
    """
    heading = _Styles(package).by_name().get("heading 1")
    sections, has_begun = [], False
    for each in package.xml(package.main).iterfind(f"{W}body//*"):
        if each.tag == f"{W}sectPrChange":
            each.clear()
        has_begun |= each.tag == f"{W}pStyle" and each.get(f"{W}val") == heading
        if each.tag == f"{W}sectPr":
            sections.append(each)
            if has_begun:
                break
    return sections or [Element(f"{W}sectPr")]


def _value(element: Element | None, path: str, attribute: str = "val") -> str:
    found = None if element is None else element.find(W + path.replace("/", f"/{W}"))
    return "" if found is None else found.get(W + attribute, "")


def _length(element: Element, path: str, attribute: str, default: float = 0) -> float:
    """In millimetres. Word writes twips, and other programs may write a unit."""
    text = _value(element, path, attribute)
    if not (match := re.fullmatch(r"-?(\d{1,6}(?:\.\d+)?)(mm|cm|in|pt|pc|pi|)", text)):
        return default
    return float(match[1]) * _TWIPS_PER_UNIT[match[2]] / _TWIPS_PER_UNIT["mm"]


def _room(section: Element) -> tuple[float, float]:
    """The width of a column of text, and its height. What is not set is as on Word's own page."""
    left, right, top, bottom = (
        _length(section, "pgMar", side, 25.4) for side in ("left", "right", "top", "bottom")
    )
    width = _length(section, "pgSz", "w", page.WIDTH) - left - right
    width -= _length(section, "pgMar", "gutter")
    if re.fullmatch(r"[1-9]\d?", columns := _value(section, "cols", "num")):
        gap = _length(section, "cols", "space", 12.7)
        width = _length(section, "cols/col", "w", (width + gap) / int(columns) - gap)
    height = _length(section, "pgSz", "h", page.HEIGHT) - top - bottom
    return max(width, _LEAST_ROOM), max(height, _LEAST_ROOM)


def _folded(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).casefold()


class _Styles:
    def __init__(self, package: Package) -> None:
        def root(kind: str) -> Element:
            return next(map(package.xml, package.related(package.main, kind)), Element(kind))

        def by_id(parent: Element, tag: str, key: str) -> dict[str, Element]:
            return {each.get(W + key, ""): each for each in parent.iterfind(W + tag)}

        self._root, numbering = root("styles"), root("numbering")
        self._styles = by_id(self._root, "style", "styleId")
        self._lists = by_id(numbering, "num", "numId")
        self._definitions = by_id(numbering, "abstractNum", "abstractNumId")

    def by_name(self) -> dict[str, str]:
        """Word translates the ids of its built-in styles, and keeps their names in English."""
        known: dict[tuple[str, str], str] = {}
        for tag in ("name", "aliases"):
            for id, style in self._styles.items():
                kind = style.get(f"{W}type", "paragraph")
                for name in _value(style, tag).split(","):
                    known.setdefault((kind, _folded(name)), id)
        kinds = {name: style.kind for name, style in own_styles(True).items()}
        found = {}
        for name, kind in ({"Normal": "paragraph"} | kinds).items():
            keys = ((kind, _folded(each)) for each in (name, *OTHER_NAMES.get(name, ())))
            if id := next((known[key] for key in keys if key in known), ""):
                found[name] = id
        return found

    def _with_bases(self, id: str) -> Iterator[Element]:
        seen = set()
        while id in self._styles and id not in seen:
            seen.add(id)
            yield self._styles[id]
            id = _value(self._styles[id], "basedOn")

    def _inherited(self, id: str, path: str) -> str:
        return next(filter(None, (_value(each, path) for each in self._with_bases(id))), "")

    def size(self, id: str) -> float | None:
        text = self._inherited(id, "rPr/sz") or _value(self._root, "docDefaults/rPrDefault/rPr/sz")
        return int(text) / 2 if re.fullmatch(r"[1-9]\d?", text) else None

    def _definition(self, style: str) -> str:
        return _value(self._lists.get(self._inherited(style, "pPr/numPr/numId")), "abstractNumId")

    def level(self, id: str) -> Level | None:
        key = self._definition(id)
        if link := _value(self._definitions.get(key), "numStyleLink"):
            key = self._definition(link)
        if key not in self._definitions:
            return None
        levels = self._definitions[key].findall(f"{W}lvl")
        place = self._inherited(id, "pPr/numPr/ilvl") or "0"
        linked = [each for each in levels if _value(each, "pStyle") == id]
        for each in linked or [each for each in levels if each.get(f"{W}ilvl") == place]:
            if (text := _value(each, "lvlText")) and re.fullmatch(r"\d", each.get(f"{W}ilvl", "")):
                indent = (_length(each, "pPr/ind", "left"), _length(each, "pPr/ind", "hanging"))
                form = _value(each, "numFmt") or "decimal"
                number = int(each.attrib[f"{W}ilvl"])
                return Level(key, number, form, text, indent if any(indent) else None)
        return None
