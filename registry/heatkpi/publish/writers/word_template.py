"""A template: all that a Word file has besides its body. It is the committee's, or a plain one."""

from __future__ import annotations

import os
import posixpath
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from html import escape
from urllib.parse import quote
from xml.dom import minidom
from xml.etree.ElementTree import Element

from heatkpi.errors import InputError
from heatkpi.publish.writers.word_layout import Layout, layout_of, main_sections
from heatkpi.publish.writers.word_package import (
    CONTENT_TYPES,
    DEEPEST,
    Package,
    Relationship,
    W,
    depth_of,
    read_package,
    relationships_part,
)
from heatkpi.publish.writers.word_xml import MAIN_NAMESPACE, NAMESPACES, twips, valued
from heatkpi.wording import printable

MAIN = "word/document.xml"

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.{}+xml"
_CORE, _CORE_TYPE = (
    "docProps/core.xml",
    "application/vnd.openxmlformats-package.core-properties+xml",
)
_LONGEST_PROPERTY = 255
# What is taken from a template, in the order of the schema. The rest belongs to its body.
_KEPT_PARTS = ("styles", "numbering", "theme", "fontTable")
_KEPT_OF_SECTION = (
    *("pgSz", "pgMar", "pgBorders", "lnNumType", "pgNumType", "cols", "vAlign", "titlePg"),
    "docGrid",
)
_KEPT_SETTINGS = (
    *("mirrorMargins", "gutterAtTop", "defaultTabStop", "autoHyphenation", "hyphenationZone"),
    "evenAndOddHeaders",
)


@dataclass(frozen=True)
class Template:
    """`parts` have their media types in `types`, and the body reaches them by `relationships`.

    `section` is the content of the `w:sectPr`, and `settings` that of the settings. `name` is
    that of the committee's file, and empty for a plain template.
    """

    name: str
    layout: Layout
    section: str
    parts: Mapping[str, bytes]
    types: Mapping[str, str]
    relationships: tuple[Relationship, ...]
    settings: str = ""
    # The part with the custom properties, if a header or footer shows one.
    properties: str = ""
    notices: tuple[str, ...] = ()

    def part(self, kind: str) -> bytes:
        """The part of a kind such as "styles". It is empty if the template has none."""
        names = (each.target for each in self.relationships if each.kind == kind)
        return next((self.parts[name] for name in names), part_xml(kind, ""))

    def with_part(self, kind: str, content: bytes) -> Template:
        for each in self.relationships:
            if each.kind == kind:
                return replace(self, parts={**self.parts, each.target: content})
        return self._with_new_part(kind, kind, content)

    def _with_new_part(self, kind: str, stem: str, content: bytes) -> Template:
        name = f"word/{stem}.xml"
        relationship = Relationship(stem, f"{_RELATIONSHIPS}/{kind}", name)
        return replace(
            self,
            parts={**self.parts, name: content},
            types={**self.types, name: _WORD_TYPE.format(kind)},
            relationships=(*self.relationships, relationship),
        )


def part_xml(tag: str, content: str) -> bytes:
    namespaces = f'{NAMESPACES} xmlns:r="{_RELATIONSHIPS}"'
    return f"{_DECLARATION}<w:{tag} {namespaces}>{content}</w:{tag}>".encode()


def plain_template(
    styles: str,
    size: tuple[float, float],
    margins: tuple[float, float, float],
    running: Mapping[tuple[str, str], str],
) -> Template:
    """`margins` are those at the top, at the sides and at the bottom, in millimetres.

    `running` has the paragraphs of the headers and footers, by keys such as ("footer", "first").
    """
    (width, height), (top, side, bottom) = size, margins
    layout = Layout({"Normal": "Normal"}, width - 2 * side, height - top - bottom)
    template = Template("", layout, "", {}, {}, ()).with_part("styles", part_xml("styles", styles))
    section = ""
    for number, ((kind, pages), content) in enumerate(running.items(), 1):
        part = part_xml("hdr" if kind == "header" else "ftr", content)
        template = template._with_new_part(kind, f"{kind}{number}", part)
        section += f'<w:{kind}Reference w:type="{pages}" r:id="{kind}{number}"/>'
    lengths = {"top": top, "right": side, "bottom": bottom, "left": side}
    lengths |= {"header": 11, "footer": 11, "gutter": 0}
    turned = ' w:orient="landscape"' * (width > height)
    section += f'<w:pgSz w:w="{twips(width)}" w:h="{twips(height)}"{turned}/><w:pgMar '
    section += " ".join(f'w:{name}="{twips(length)}"' for name, length in lengths.items()) + "/>"
    section += "<w:titlePg/>" * any(pages == "first" for _, pages in running)
    return replace(template, section=section)


def read_template(file: str | os.PathLike[str]) -> Template:
    """Take the styles, the page, the headers and the footers from a .docx or .dotx file."""
    package = read_package(file, allow_protected=True)
    sections = main_sections(package)
    of_main = {each.id: each for each in package.relationships(package.main)}
    # A section that names no header of its own keeps that of the section before it.
    running = {
        (kind, each.get(f"{W}type", "default")): each.get(f"{{{_RELATIONSHIPS}}}id", "")
        for section in sections
        for kind in ("header", "footer")
        for each in section.iterfind(f"{W}{kind}Reference")
    }
    running = {key: id for key, id in running.items() if id in of_main}
    running = {key: id for key, id in running.items() if of_main[id].kind == key[0]}
    kept = [e for e in of_main.values() if e.kind in _KEPT_PARTS or e.id in running.values()]
    kept = [each for each in kept if each.target in package.parts]
    margins = [of_main[id].target for id in running.values()]
    shows_property = any(b"DOCPROPERTY" in package.parts[name] for name in margins)
    custom = package.related("", "custom-properties")[:1] if shows_property else []
    parts = _with_all_they_need(package, [*(each.target for each in kept), *custom])
    parts |= {name: _without_references(parts[name]) for name in margins}
    references = "".join(
        f'<w:{kind}Reference w:type="{escape(pages)}" r:id="{escape(id)}"/>'
        for (kind, pages), id in running.items()
    )
    settings = map(package.xml, package.related(package.main, "settings"))
    protected = f"{package.name} is protected. The document that is made from it is not"
    types = package.content_types()
    return Template(
        package.name,
        layout_of(package, sections[-1]),
        references + _copied(sections[-1], _KEPT_OF_SECTION),
        parts,
        {name: types.get(name, "application/octet-stream") for name in parts},
        tuple(kept),
        "".join(_copied(each, _KEPT_SETTINGS) for each in settings),
        "".join(custom),
        (protected,) * package.is_protected,
    )


def _with_all_they_need(package: Package, names: list[str]) -> dict[str, bytes]:
    """The parts, with the pictures and the fonts that they refer to."""
    parts: dict[str, bytes] = {}
    while names:
        name = names.pop(0)
        if name not in package.parts:
            mend = "Open it in Word, put the picture in again or delete it, and save the file."
            raise InputError(f"{package.name} is damaged: {printable(name)} is missing", mend)
        if name not in parts and name not in (package.main, MAIN, _CORE, CONTENT_TYPES):
            parts[name] = package.parts[name]
            if (listing := relationships_part(name)) in package.parts:
                parts[listing] = package.parts[listing]
            names += [each.target for each in package.relationships(name) if not each.is_external]
    return parts


def _without_references(part: bytes) -> bytes:
    """A header may quote the template's cover. Such a field becomes text, since the cover goes."""
    if b"REF" not in part:
        return part
    document, quotes = editable(part), re.compile(r"\s*(PAGE)?REF\b")
    # For each field that has begun, its marks and its instruction.
    fields: list[list[minidom.Element]] = []
    for each in document.getElementsByTagNameNS(MAIN_NAMESPACE, "*"):
        if each.localName == "fldSimple" and quotes.match(attribute(each, "instr")):
            _unwrap(each)
        elif attribute(each, "fldCharType") == "begin":
            fields.append([each])
        elif each.localName in ("fldChar", "instrText") and fields:
            fields[-1].append(each)
            if attribute(each, "fldCharType") == "end":
                marks = fields.pop()
                texts = (node.nodeValue or "" for mark in marks for node in mark.childNodes)
                for mark in marks if quotes.match("".join(texts)) else ():
                    mark.childNodes.clear()
                    _unwrap(mark)
    return document.toxml("UTF-8")


def _unwrap(element: minidom.Element) -> None:
    """Put the children of an element in its place."""
    parent = element.parentNode
    assert isinstance(parent, minidom.Element)
    for child in list(element.childNodes):
        parent.insertBefore(child, element)
    parent.removeChild(element)


def editable(part: bytes) -> minidom.Document:
    """Unlike ElementTree, minidom keeps the prefixes that Word lists in mc:Ignorable."""
    document = minidom.parseString(part)
    root = document.documentElement
    assert root is not None
    root.setAttribute("xmlns:w", MAIN_NAMESPACE)
    return document


def attribute(element: minidom.Element, name: str = "val") -> str:
    return element.getAttributeNS(MAIN_NAMESPACE, name)


def set_attribute(element: minidom.Element, name: str, value: str) -> None:
    if element.hasAttributeNS(MAIN_NAMESPACE, name):
        element.removeAttributeNS(MAIN_NAMESPACE, name)
    element.setAttributeNS(MAIN_NAMESPACE, f"w:{name}", value)


def _copied(parent: Element, names: Iterable[str]) -> str:
    """The children with these names, without the extensions of later versions of Word."""

    def copy(element: Element) -> str:
        tag = element.tag.replace(W, "w:")
        pairs = ((key.replace(W, "w:"), value) for key, value in element.items() if W in key)
        attributes = "".join(f' {key}="{escape(value)}"' for key, value in pairs)
        return f"<{tag}{attributes}>{''.join(copy(e) for e in element if W in e.tag)}</{tag}>"

    return "".join(copy(each) for name in names for each in parent.findall(W + name)[:1])


def filled(
    template: Template, body: str, title: str, author: str, updates_fields: bool = False
) -> dict[str, bytes]:
    """All parts of a document with this body. They hold no date, so they can be compared."""
    main = part_xml("document", f"<w:body>{body}<w:sectPr>{template.section}</w:sectPr></w:body>")
    if depth_of(main) > DEEPEST:
        mend = "Give its inner parts quantities of their own, or write PDF."
        raise InputError("a formula nests beyond the limit of a Word file", mend)
    mode = 'w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"'
    settings = (
        f"{template.settings}{valued('updateFields', 'true') * updates_fields}"
        f"<w:compat><w:compatSetting {mode}/></w:compat>"
        '<m:mathPr><m:mathFont m:val="Cambria Math"/><m:dispDef/></m:mathPr>'
    )
    template = template.with_part("settings", part_xml("settings", settings))
    about = (
        f'<cp:coreProperties xmlns:cp="{_PACKAGE}/metadata/core-properties" '
        'xmlns:dc="http://purl.org/dc/elements/1.1/">'
        f"<dc:title>{escape(printable(title)[:_LONGEST_PROPERTY])}</dc:title>"
        f"{author and f'<dc:creator>{author}</dc:creator>'}</cp:coreProperties>"
    )
    starts = [
        Relationship("main", f"{_RELATIONSHIPS}/officeDocument", MAIN),
        Relationship("core", f"{_PACKAGE}/relationships/metadata/core-properties", _CORE),
        Relationship("custom", f"{_RELATIONSHIPS}/custom-properties", template.properties),
    ]
    types = {MAIN: _WORD_TYPE.format("document.main"), _CORE: _CORE_TYPE, **template.types}
    return {
        CONTENT_TYPES: _content_types(types),
        relationships_part(""): _relationships(starts, ""),
        MAIN: main,
        relationships_part(MAIN): _relationships(template.relationships, "word"),
        **template.parts,
        _CORE: (_DECLARATION + about).encode(),
    }


def _content_types(types: Mapping[str, str]) -> bytes:
    listing = "application/vnd.openxmlformats-package.relationships+xml"
    entries = "".join(
        f'<Override PartName="/{quote(name, "/%")}" ContentType="{escape(type)}"/>'
        for name, type in types.items()
        if not name.endswith(".rels")
    )
    return (
        f'{_DECLARATION}<Types xmlns="{_PACKAGE}/content-types">'
        f'<Default Extension="rels" ContentType="{listing}"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{entries}</Types>'
    ).encode()


def _relationships(relationships: Iterable[Relationship], folder: str) -> bytes:
    entries = "".join(
        f'<Relationship Id="{escape(each.id)}" Type="{escape(each.type)}" '
        f'Target="{quote(posixpath.relpath(f"/{each.target}", f"/{folder}"), "/%")}"/>'
        for each in relationships
        if each.target
    )
    root = f'<Relationships xmlns="{_PACKAGE}/relationships">{entries}</Relationships>'
    return (_DECLARATION + root).encode()
