"""Reads and writes the zip file that holds the parts of a Word document."""

from __future__ import annotations

import io
import os
import posixpath
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.parsers import expat

from heatkpi.errors import InputError
from heatkpi.wording import printable

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
CONTENT_TYPES = "[Content_Types].xml"

_MEGABYTE = 2**20
LARGEST_FILE, LARGEST_CONTENT, LARGEST_XML = 200 * _MEGABYTE, 400 * _MEGABYTE, 64 * _MEGABYTE
MOST_PARTS, DEEPEST = 10_000, 256

_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_SAVE_AGAIN = "Open it in Word, and save it as a Word document (.docx)."
_SMALLER = "Save a copy without its largest pictures, or split the document."
_UNPROTECT = "In Word, remove the protection (File, Info, Protect Document), and save a copy."


@dataclass(frozen=True)
class Relationship:
    """`target` is the name of a part, or an address if the relationship `is_external`."""

    id: str
    type: str
    target: str
    is_external: bool = False

    @property
    def kind(self) -> str:
        """The last word of the type, such as "header"."""
        return self.type.rpartition("/")[2]


@dataclass(frozen=True)
class Package:
    """The parts of a Word file by their names, unchanged and in the file's order."""

    name: str
    parts: dict[str, bytes]

    @property
    def main(self) -> str:
        """The name of the part that holds the body."""
        return self.related("", "officeDocument")[0]

    def xml(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.parts[part])

    def relationships(self, part: str) -> list[Relationship]:
        """Those that start at a part, or at the package itself if `part` is empty."""
        if (listing := relationships_part(part)) not in self.parts:
            return []
        # Part names ignore case, and a zip file may hold them with or without %20.
        names = {unquote(name).lower(): name for name in self.parts}
        found = []
        for each in self.xml(listing):
            target, is_external = each.get("Target", ""), each.get("TargetMode") == "External"
            if not is_external:
                path = posixpath.join("/", posixpath.dirname(part), target)
                target = posixpath.normpath(path).lstrip("/")
                target = names.get(unquote(target).lower(), target)
            found.append(
                Relationship(each.get("Id", ""), each.get("Type", ""), target, is_external)
            )
        return found

    def related(self, part: str, kind: str) -> list[str]:
        """The names of the parts of one kind, such as "styles", that a part refers to."""
        found = (each for each in self.relationships(part) if each.kind == kind)
        return [each.target for each in found if each.target in self.parts]

    def content_types(self) -> dict[str, str]:
        """The media type of each part that has one."""
        entries = {
            (each.get("PartName") or each.get("Extension", "")).lower(): each.get("ContentType", "")
            for each in self.xml(CONTENT_TYPES)
        }
        return {
            name: found
            for name in self.parts
            for key in [name.lower()]
            if (found := entries.get(f"/{key}") or entries.get(key.rpartition(".")[2]))
        }

    @property
    def is_protected(self) -> bool:
        """Whether Word restricts editing, or asks for a password before it allows changes."""
        for settings in map(self.xml, self.related(self.main, "settings")):
            for each in settings.iterfind(f"{W}documentProtection"):
                if each.get(f"{W}enforcement") in ("1", "true", "on"):
                    return True
            for each in settings.iterfind(f"{W}writeProtection"):
                if each.get(f"{W}hash") or each.get(f"{W}hashValue"):
                    return True
        return False


def relationships_part(part: str) -> str:
    """
    >>> relationships_part("word/document.xml"), relationships_part("")
    ('word/_rels/document.xml.rels', '_rels/.rels')
    """
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def zipped(parts: Mapping[str, bytes]) -> bytes:
    """The same parts give the same bytes, at any time and on any system."""
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as file:
        for name, content in parts.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            file.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def read_package(file: str | os.PathLike[str], allow_protected: bool = False) -> Package:
    """Read a .docx or .dotx file. All its XML is checked, so that no later step fails on it."""
    path = Path(file)
    try:
        with path.open("rb") as stream:
            data = stream.read(min(path.stat().st_size, LARGEST_FILE) + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}", "Check it.") from None
    if len(data) > LARGEST_FILE:
        raise InputError(f"{path} is larger than {LARGEST_FILE // _MEGABYTE} MB", _SMALLER)
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(f"{path} is encrypted, or protected by a password", _UNPROTECT)
        raise InputError(f"{path} is in the old format of Word (.doc), or encrypted", _SAVE_AGAIN)
    if not data.startswith(b"PK"):
        raise InputError(f"{path} is {'not a Word file' if data else 'empty'}", _SAVE_AGAIN)
    package = Package(str(path), _unzipped(data, path))
    _check_parts(package)
    if not allow_protected and package.is_protected:
        raise InputError(f"{path} is protected against changes", _UNPROTECT)
    return package


def _damaged(path: object, reason: str) -> InputError:
    mend = "Get a new copy, or let Word repair it (File, Open, Open and Repair)."
    return InputError(f"{path} is damaged: {printable(reason)}", mend)


def _unzipped(data: bytes, path: Path) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as file:
            entries = [each for each in file.infolist() if not each.filename.endswith("/")]
            if len(entries) > MOST_PARTS:
                raise InputError(f"{path} has more than {MOST_PARTS:,} parts", _SMALLER)
            if sum(each.file_size for each in entries) > LARGEST_CONTENT:
                size = LARGEST_CONTENT // _MEGABYTE
                raise InputError(f"{path} unpacks to more than {size} MB", _SMALLER)
            if any(each.flag_bits & 1 for each in entries):
                raise InputError(f"{path} is encrypted, or protected by a password", _UNPROTECT)
            if {each.compress_type for each in entries} - {
                zipfile.ZIP_STORED,
                zipfile.ZIP_DEFLATED,
            }:
                raise _damaged(path, "it is compressed in a way that Word does not read")
            if len({each.filename.lower() for each in entries}) < len(entries):
                raise _damaged(path, "two of its parts have the same name")
            parts = {}
            for each in entries:
                with file.open(each) as part:
                    # With a size, no more is unpacked than the entry declares.
                    parts[each.filename] = part.read(each.file_size + 1)
            return parts
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError):
        raise _damaged(path, "it is cut short, or its bytes were changed") from None


def _check_parts(package: Package) -> None:
    name, parts = package.name, package.parts
    if CONTENT_TYPES not in parts:
        raise InputError(f"{name} is not a Word file", _SAVE_AGAIN)
    listings = [CONTENT_TYPES, *(part for part in parts if part.endswith(".rels"))]
    for part in listings:
        _check_xml(package, part)
    if not package.related("", "officeDocument"):
        raise _damaged(name, "it has no main part")
    used = package.relationships(package.main)
    kinds = ("styles", "numbering", "settings", "header", "footer", "footnotes", "endnotes")
    needed = [each.target for each in used if each.kind in kinds]
    if missing := [part for part in needed if part not in parts]:
        raise _damaged(name, f"its part {missing[0]} is missing")
    texts = [part for part in parts if part.endswith(".xml") and parts[part]]
    for part in dict.fromkeys([package.main, *needed, *texts]):
        _check_xml(package, part)
    root = package.xml(package.main)
    if root.tag.startswith("{http://purl.oclc.org/ooxml/wordprocessingml"):
        raise InputError(f"{name} is saved as a Strict Open XML document", _SAVE_AGAIN)
    if root.tag != f"{W}document":
        raise InputError(f"{name} is not a Word file", _SAVE_AGAIN)
    if root.find(f"{W}body") is None:
        raise _damaged(name, "it has no body")


def _check_xml(package: Package, part: str) -> None:
    if len(package.parts[part]) > LARGEST_XML:
        limit = f"{LARGEST_XML // _MEGABYTE} MB"
        raise InputError(f"{package.name}: {printable(part)} is larger than {limit}", _SMALLER)
    try:
        if depth_of(package.parts[part]) > DEEPEST:
            raise _damaged(package.name, f"{part} nests more than {DEEPEST} elements")
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise _damaged(package.name, f"{part} cannot be read as XML ({error})") from None


def depth_of(xml: bytes) -> int:
    """How deeply the elements nest. A document type is refused: its entities may be endless."""
    depth = deepest = 0

    def enter(name: str, attributes: object) -> None:
        nonlocal depth, deepest
        depth += 1
        deepest = max(depth, deepest)

    def leave(name: str) -> None:
        nonlocal depth
        depth -= 1

    def refuse(*declaration: object) -> None:
        raise ValueError("it declares a document type")

    parser = expat.ParserCreate(namespace_separator="}")
    parser.StartElementHandler, parser.EndElementHandler = enter, leave
    parser.StartDoctypeDeclHandler = refuse
    parser.Parse(xml, True)
    return deepest
