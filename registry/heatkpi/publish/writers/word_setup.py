"""Adds to a template what a document needs: the styles that it lacks, lists, and the language."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from xml.dom import minidom

from heatkpi.locales import _, current_language
from heatkpi.publish.writers.word_layout import Level
from heatkpi.publish.writers.word_numbering import Counter, Numbering, outline_text
from heatkpi.publish.writers.word_styles import (
    ANNEX_HEADINGS,
    HEADINGS,
    PROOFING,
    resolved,
    style_xml,
)
from heatkpi.publish.writers.word_template import (
    Template,
    attribute,
    editable,
    part_xml,
    set_attribute,
)
from heatkpi.publish.writers.word_xml import MAIN_NAMESPACE, in_list

_ANNEX_WORD = re.compile(r"(Annexe?|Anhang)\s%1", re.IGNORECASE)


class Setup:
    """The styles and the lists of one file. `letter` is that of an annex.

    `layout` has an id for every style, also for those that `finished` will add. `outline` is as
    `Headings` takes it.
    """

    def __init__(self, template: Template, is_standard: bool, letter: str = "") -> None:
        self._template, self._letter = template, letter
        self._styles = dict(template.layout.own_styles(is_standard))
        self._style_part = editable(template.part("styles"))
        self._list_part = editable(template.part("numbering"))
        self.layout = replace(template.layout, styles=self._style_ids())
        self.numbering = Numbering(self._free_list_id())
        names = ANNEX_HEADINGS if letter else HEADINGS
        top = template.layout.numbered.get(names[0])
        # Whether the template writes numbers in a form of its own, such as II or 2-1.
        self.has_other_numbers = False
        self.outline: list[str | None]
        if top and top.level == 0 and "%1" in top.text and top.format != "none":
            self.outline = self._outline_of_template(names, top)
        else:
            self.outline = self._own_outline(names)

    def _style_ids(self) -> dict[str, str]:
        ids = dict(self._template.layout.styles)
        taken = {attribute(each, "styleId").lower() for each in _all(self._style_part, "style")}
        for name in (name for name in self._styles if name not in ids):
            id = re.sub(r"^heading", "Heading", name).replace("toc", "TOC").replace(" ", "")
            id = id.title() if id in ("header", "footer") else id
            while id.lower() in taken:
                id += "0"
            ids[name] = id
        return ids

    def _free_list_id(self) -> int:
        pairs = (("num", "numId"), ("abstractNum", "abstractNumId"))
        ids = (attribute(each, key) for tag, key in pairs for each in _all(self._list_part, tag))
        return 1 + max((int(id) for id in ids if re.fullmatch("[0-9]{1,9}", id)), default=0)

    def _start(self) -> int | None:
        """The count of the first level, or None for a letter such as ZA that Word cannot count."""
        if not self._letter:
            return 1
        return ord(self._letter) - ord("A") + 1 if re.fullmatch("[A-Z]", self._letter) else None

    def _own_outline(self, names: Iterable[str]) -> list[str | None]:
        present, start = self._template.layout.styles, self._start()
        levels = {}
        for level, name in enumerate(names):
            style = "" if name in present else self.layout.styles[name]
            levels[level] = Counter("decimal", outline_text(level), style=style)
        if self._letter:
            text = _("Annex {letter}", letter="%1")
            levels[0] = Counter("upperLetter", text, start or 1, None, levels[0].style, False)
        if start is None:
            levels = {
                n: replace(c, text=c.text.replace("%1", self._letter)) for n, c in levels.items()
            }
        id, outline = self.numbering.list_of(levels), []
        numbered = dict(self.layout.numbered)
        for level, name in enumerate(names):
            if name not in present:
                own = self._styles[name]
                self._styles[name] = replace(own, paragraph=(*own.paragraph, in_list(id, level)))
                numbered[name] = Level(str(id), level, levels[level].format, levels[level].text)
            outline.append(in_list(id, level) * (name in present))
        self.layout = replace(self.layout, numbered=numbered)
        return list(outline)

    def _outline_of_template(self, names: Iterable[str], top: Level) -> list[str | None]:
        """Use the template's list, and let it start at the letter of the annex."""
        outline: list[str | None] = []
        for place, name in enumerate(names):
            level = self._template.layout.numbered.get(name)
            if level and (level.list, level.level) == (top.list, place) and level.format != "none":
                is_usual = (level.format, level.text.rstrip(". ")) == (
                    "decimal",
                    outline_text(place),
                )
                self.has_other_numbers |= not (is_usual or name == ANNEX_HEADINGS[0])
                outline.append("")
            else:
                outline.append(None)
                self._drop_inherited_numbers(name)
        for each in _all(self._list_part, "abstractNum"):
            if attribute(each, "abstractNumId") == top.list:
                self._restart(each)
        for each in _all(self._list_part, "num"):
            if [attribute(link) for link in _all(each, "abstractNumId")] == [top.list]:
                self._restart(each)
        return outline

    def _drop_inherited_numbers(self, name: str) -> None:
        """A style that is added must not take the numbering of the heading that it is based on."""
        own = self._styles[name]
        self._styles[name] = replace(own, paragraph=(*own.paragraph, in_list(0)))

    def _restart(self, definition: minidom.Element) -> None:
        start = self._start()
        for level in (*_all(definition, "lvl"), *_all(definition, "lvlOverride")):
            first = (start or 1) if attribute(level, "ilvl") == "0" else 1
            if level.localName == "lvl" and not _all(level, "start"):
                level.insertBefore(_nodes("<w:start/>")[0], level.firstChild)
            for each in (*_all(level, "start"), *_all(level, "startOverride")):
                set_attribute(each, "val", str(first))
            for each in _all(level, "lvlText") if self._letter else ():
                text = attribute(each)
                if current_language() != "en" or not text.lower().startswith("annex "):
                    text = _ANNEX_WORD.sub(_("Annex {letter}", letter="%1"), text)
                set_attribute(each, "val", text if start else text.replace("%1", self._letter))

    def finished(self, used: Collection[str]) -> tuple[Template, list[str]]:
        """The template with all that was added, and the names of the usual styles among it."""
        present, ids = self._template.layout.styles, self.layout.styles
        outline = ANNEX_HEADINGS if self._letter else HEADINGS
        if not self._template.name:
            unused = () if self._letter else ANNEX_HEADINGS
            added = [name for name in self._styles if name not in unused]
        else:
            # The levels of our own list name their styles, so all of those must be there.
            linked = [name for name in outline if name in self.layout.numbered]
            added = [name for name in dict.fromkeys([*used, *linked]) if name not in present]
        known = {name: ids[name] for name in (*present, *added)}
        styles = (style_xml(name, resolved(self._styles, name, known), known) for name in added)
        _insert(self._style_part, "".join(styles), ())
        _set_language(self._style_part)
        _insert(self._list_part, self.numbering.definitions(), ("num", "numIdMacAtCleanup"))
        _insert(self._list_part, self.numbering.instances(), ("numIdMacAtCleanup",))
        template = self._template.with_part("styles", self._style_part.toxml("UTF-8"))
        template = template.with_part("numbering", self._list_part.toxml("UTF-8"))
        return template, [n for n in added if n in used and not self._styles[n].is_special]


def _all(parent: minidom.Document | minidom.Element, tag: str) -> list[minidom.Element]:
    return list(parent.getElementsByTagNameNS(MAIN_NAMESPACE, tag))


def _nodes(xml: str) -> list[minidom.Element]:
    (root,) = _all(minidom.parseString(part_xml("body", xml)), "body")
    return [node for node in root.childNodes if isinstance(node, minidom.Element)]


def _child(parent: minidom.Element, names: Collection[str]) -> minidom.Element | None:
    children = (node for node in parent.childNodes if isinstance(node, minidom.Element))
    return next((each for each in children if each.localName in names), None)


def _insert(part: minidom.Document, xml: str, before: Collection[str]) -> None:
    root = part.documentElement
    assert root is not None
    following = _child(root, before)
    for node in _nodes(xml):
        root.insertBefore(node, following)


def _set_language(styles: minidom.Document) -> None:
    """Word checks the spelling in this language. A template's own region, such as en-US, stays."""
    language, parent = current_language(), styles.documentElement
    assert parent is not None
    path = {
        "docDefaults": ("latentStyles", "style"),
        "rPrDefault": ("pPrDefault",),
        "rPr": (),
        "lang": ("eastAsianLayout", "specVanish", "oMath"),
    }
    for tag, later in path.items():
        if not (child := _child(parent, [tag])):
            parent.insertBefore(child := _nodes(f"<w:{tag}/>")[0], _child(parent, later))
        parent = child
    for each in _all(styles, "lang"):
        if (each is parent or attribute(each)) and attribute(each).split("-")[0] != language:
            set_attribute(each, "val", PROOFING[language])
