"""What a content control remembers, and how that is written into the draft.

The record stands in the control's tag. It also stands in the names of two hidden bookmarks at the
ends of the content, because LibreOffice drops the tag when it saves, and keeps bookmarks.
"""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass

from heatkpi.ids import Id
from heatkpi.locales import LANGUAGES

# "inline" is a formula within a sentence.
_LETTERS = {
    "formula": "f",
    "inline": "i",
    "table": "t",
    "value": "v",
    "symbols": "s",
    "example": "e",
}
_KINDS = {letter: kind for kind, letter in _LETTERS.items()}
_SIGNS = {"p": ".", "c": ","}
_LANGUAGE = "|".join(LANGUAGES)
_TAG = re.compile(rf"heatkpi:({'|'.join(_LETTERS)}):(.+):({_LANGUAGE})([.,]):([0-9a-f]{{8}})")
_MARKER = re.compile(
    rf"_hk([az])([{''.join(_KINDS)}])({_LANGUAGE})([pc])([0-9a-f]{{10}})([0-9a-f]{{8}})_\d+"
)
# Word allows 64 characters in a tag or a title, and 40 in the name of a bookmark.
_LONGEST_TAG = 64


def digest_of(text: str, length: int = 8) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:length]


def key_of(id: str) -> str:
    """A short stand-in for an id. Its start tells the method, so that no other has to be loaded."""
    return method_key(Id(id).method) + digest_of(id, 6)


def method_key(name: str) -> str:
    return digest_of(name, 4)


@dataclass(frozen=True)
class Record:
    """`digest` is of the content as it was written. `id` is empty if only its `key` is known."""

    kind: str
    id: str
    key: str
    language: str
    decimal: str
    digest: str

    @property
    def is_inline(self) -> bool:
        return self.kind in ("inline", "value")

    @property
    def placeholder_kind(self) -> str:
        return "formula" if self.kind == "inline" else self.kind

    @property
    def title(self) -> str:
        return _cut(f"{self.placeholder_kind} {self.id}", _LONGEST_TAG)

    @property
    def tag(self) -> str:
        head, tail = f"heatkpi:{self.kind}:", f":{self.language}{self.decimal}:{self.digest}"
        room = _LONGEST_TAG - len(head + tail)
        if _cut(self.id, room) == self.id:
            return head + self.id + tail
        return f"{head}{_cut(self.id, room - len(self.key) - 1)}~{self.key}{tail}"

    def marker(self, starts: bool, serial: int) -> str:
        """The name of the bookmark at one end. `serial` tells equal controls apart."""
        settings = _LETTERS[self.kind] + self.language + ("c" if self.decimal == "," else "p")
        return f"_hk{'a' if starts else 'z'}{settings}{self.key}{self.digest}_{serial}"


def _cut(text: str, length: int) -> str:
    """Word counts the units of UTF-16."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore")


def record_in_tag(tag: str) -> Record | None:
    if not (found := _TAG.fullmatch(tag)):
        return None
    kind, id, language, decimal, digest = found.groups()
    if shortened := re.fullmatch(r".*~([0-9a-f]{10})", id):
        return Record(kind, "", shortened[1], language, decimal, digest)
    return Record(kind, id, key_of(id), language, decimal, digest)


def record_in_marker(name: str) -> Record | None:
    if not (found := _MARKER.fullmatch(name)):
        return None
    _, letter, language, sign, key, digest = found.groups()
    return Record(_KINDS[letter], "", key, language, _SIGNS[sign], digest)


def is_start(marker: str) -> bool:
    return marker.startswith("_hka")


def pair_of(marker: str) -> str:
    """The same for the two markers of one control."""
    return marker[len("_hka") :]
