"""Checks a Word file against the schemas of ECMA-376, and for the faults that no schema sees."""

import io
import posixpath
import tempfile
import zipfile
from collections import Counter
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from lxml import etree
from support import shared

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
MC = "{http://schemas.openxmlformats.org/markup-compatibility/2006}"

SCHEMAS = (
    *("wml", "dml-main", "dml-picture", "vml-main", "shared-customXmlDataProperties"),
    *("shared-documentPropertiesCustom", "shared-documentPropertiesExtended"),
)


@cache
def _schema():
    """One schema for all kinds of parts, with the namespaces that it declares."""
    files = [shared("data", "ooxml", f"{name}.xsd") for name in SCHEMAS]
    spaces = [etree.parse(str(file)).getroot().get("targetNamespace") for file in files]
    imports = "".join(
        f'<import namespace="{space}" schemaLocation="{file.resolve().as_uri()}"/>'
        for space, file in zip(spaces, files, strict=True)
    )
    start = '<schema xmlns="http://www.w3.org/2001/XMLSchema"'
    slides = "urn:schemas-microsoft-com:office:powerpoint"
    with tempfile.TemporaryDirectory() as folder:
        # VML names two elements of PowerPoint, whose schema is not among the files.
        stand_in = Path(folder, "slides.xsd")
        elements = '<element name="textdata"/><element name="iscomment"/>'
        content = f'{start} targetNamespace="{slides}">{elements}</schema>'
        stand_in.write_text(content, "utf-8")
        first = f'<import namespace="{slides}" schemaLocation="{stand_in.as_uri()}"/>'
        return etree.XMLSchema(etree.fromstring(f"{start}>{first}{imports}</schema>")), spaces


def parts_of(file):
    """The parts of a Word file, which is given as a path or as bytes."""
    data = file if isinstance(file, bytes) else Path(file).read_bytes()
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        assert len(set(package.namelist())) == len(package.namelist())
        return {name: package.read(name) for name in package.namelist()}


def _without_extensions(root):
    """Drop what the part itself declares as ignorable, as Part 3 of the standard tells a reader."""
    ignored = [f"{{{root.nsmap[each]}}}" for each in root.get(f"{MC}Ignorable", "").split()]
    for choice in reversed(list(root.iter(f"{MC}AlternateContent"))):
        for child in choice.findall(f"{MC}Fallback/*"):
            choice.addprevious(child)
        choice.getparent().remove(choice)
    names = [f"{space}*" for space in (*ignored, MC)]
    etree.strip_elements(root, *names)
    etree.strip_attributes(root, *names)
    return root


def assert_valid(file):
    schema, spaces = _schema()
    parts = parts_of(file)
    trees = {
        name: etree.fromstring(content)
        for name, content in parts.items()
        if name.endswith((".xml", ".rels"))
    }
    _assert_package_is_whole(parts, trees)
    checked = [name for name, root in trees.items() if etree.QName(root).namespace in spaces]
    assert any(trees[name].tag == f"{W}document" for name in checked)
    for name in checked:
        is_valid = schema.validate(_without_extensions(trees[name]))
        assert is_valid, f"{name}: {[error.message for error in schema.error_log][:3]}"
    _assert_references_lead_somewhere([trees[name] for name in checked])


def _assert_package_is_whole(parts, trees):
    """The schemas of the package itself (Part 2) are not among the files, so this stands in."""
    types = trees["[Content_Types].xml"]
    named = [unquote(each.get("PartName"))[1:] for each in types if each.get("PartName")]
    endings = {each.get("Extension", "").lower() for each in types}
    assert len(set(named)) == len(named)
    assert set(named) <= set(parts)
    untyped = {name for name in parts if name.rpartition(".")[2].lower() not in endings}
    assert untyped <= {*named, "[Content_Types].xml"}
    for name, root in trees.items():
        folder, file = posixpath.split(name)
        if name.endswith(".rels"):
            assert len({each.get("Id") for each in root}) == len(root), name
            for each in (each for each in root if each.get("TargetMode") != "External"):
                target = posixpath.join("/", posixpath.dirname(folder), unquote(each.get("Target")))
                assert posixpath.normpath(target)[1:] in parts, f"{name}: no part {target}"
        known = {each.get("Id") for each in trees.get(f"{folder}/_rels/{file}.rels", ())}
        used = {value for each in root.iter("{*}*") for key, value in each.items() if R in key}
        assert used - {""} <= known, f"{name}: no relationship {used - known}"


def _assert_references_lead_somewhere(roots):
    def values(tags, key="val"):
        found = (each for root in roots for each in root.iter(*(W + t for t in tags.split())))
        return [each.get(W + key) for each in found]

    def once(values):
        assert not [value for value, count in Counter(values).items() if count > 1]
        return set(values)

    assert set(values("pStyle rStyle tblStyle basedOn")) <= once(values("style", "styleId"))
    assert set(values("numId")) <= once(values("num", "numId")) | {"0"}
    assert set(values("abstractNumId")) <= once(values("abstractNum", "abstractNumId"))
    assert once(values("bookmarkStart", "id")) == once(values("bookmarkEnd", "id"))
    marks = Counter(values("fldChar", "fldCharType"))
    assert marks["begin"] == marks["end"]
    (body,) = (root for root in roots if root.tag == f"{W}document")
    fields = [(each.text or "").split() for each in body.iter(f"{W}instrText")]
    wanted = {words[1] for words in fields if words[1:] and words[0] in ("REF", "PAGEREF")}
    wanted |= {each.get(f"{W}anchor") for each in body.iter(f"{W}hyperlink")} - {None}
    assert wanted <= once(values("bookmarkStart", "name"))
    for cell in body.iter(f"{W}tc"):
        last = [each for each in cell if each.tag in (f"{W}p", f"{W}tbl", f"{W}sdt")][-1]
        assert last.tag != f"{W}tbl", "Word refuses a cell that ends with a table"
