"""Shapes say what may stand under a key. Each reads a node, and gives its JSON Schema."""

from __future__ import annotations

import dataclasses
import re
from dataclasses import dataclass
from functools import cache
from typing import Any, Protocol

from heatkpi.errors import Place
from heatkpi.language import limits
from heatkpi.language.faults import Faults
from heatkpi.language.nodes import Items, Node, Pairs, Scalar
from heatkpi.wording import listing, quoted, suggest

Schema = dict[str, Any]

# An editor's YAML parser makes numbers and booleans of some of what we keep as text.
_ANY_SCALAR: Schema = {"type": ["string", "number", "boolean"]}
_NAME = "[A-Za-z_][A-Za-z0-9_]*"


class Shape(Protocol):
    def read(self, node: Node, subject: str, faults: Faults) -> Any:
        """What the node holds, or None after a fault."""

    def schema(self) -> Schema: ...


def _wrong_sort(node: Node, subject: str, wanted: str, mend: str, faults: Faults) -> None:
    if isinstance(node, Scalar) and node.is_empty:
        faults.add(node, f"{subject} has no value", f"{mend} Or remove the key.")
        return
    found = {Scalar: "a text", Items: "a list", Pairs: "a mapping"}[type(node)]
    faults.add(node, f"{subject} must be {wanted}, not {found}", mend)


@dataclass(frozen=True)
class Words:
    """One scalar: any text, or one of `among`."""

    among: tuple[str, ...] = ()

    def read(self, node: Node, subject: str, faults: Faults) -> Scalar | None:
        if not isinstance(node, Scalar) or node.is_empty:
            mend = "Write it after the colon, in quotes if it starts with a bracket."
            _wrong_sort(node, subject, "a text", mend, faults)
            return None
        if self.among and node.text not in self.among:
            mend = suggest(node.text, self.among)
            faults.add(node, f"{subject} cannot be {quoted(node.text)}", mend)
            return None
        return node

    def schema(self) -> Schema:
        if not self.among:
            return _ANY_SCALAR
        return {"enum": [*self.among, *(int(word) for word in self.among if word.isdigit())]}


@dataclass(frozen=True)
class Identifier:
    def read(self, node: Node, subject: str, faults: Faults) -> Scalar | None:
        scalar = Words().read(node, subject, faults)
        if scalar is None or re.fullmatch(_NAME, scalar.text[: limits.NAME_CHARACTERS]):
            if scalar is None or len(scalar.text) <= limits.NAME_CHARACTERS:
                return scalar
            mend = f"Keep it within the limit of {limits.NAME_CHARACTERS} characters."
        elif subject == "functions" and "(" in scalar.text:
            mend = "Write the parameters under `of`, as in `f: {of: [x], expr: 2*x}`."
        else:
            mend = "Use ASCII letters, digits and _, start with a letter, and spell Greek out."
        faults.add(node, f"{quoted(scalar.text)} cannot be a name", mend)
        return None

    def schema(self) -> Schema:
        return {"type": "string", "pattern": f"^{_NAME}$"}


@dataclass(frozen=True)
class Anything:
    """A scalar, a list or a mapping, whose meaning depends on the quantity it belongs to."""

    def read(self, node: Node, subject: str, faults: Faults) -> Node | None:
        return Words().read(node, subject, faults) if isinstance(node, Scalar) else node

    def schema(self) -> Schema:
        return {"type": ["string", "number", "boolean", "array", "object"]}


@dataclass(frozen=True)
class ListOf:
    """A list. One item alone needs no brackets."""

    item: Shape

    def read(self, node: Node, subject: str, faults: Faults) -> tuple[Any, ...]:
        nodes = node.items if isinstance(node, Items) else [node]
        items = (self.item.read(item, subject, faults) for item in nodes)
        return tuple(item for item in items if item is not None)

    def schema(self) -> Schema:
        return {"anyOf": [{"type": "array", "items": self.item.schema()}, self.item.schema()]}


@dataclass(frozen=True)
class ListOrKeysOf(ListOf):
    """A list, or a mapping whose keys are the list and whose values are their titles."""

    title: Shape

    def read(self, node: Node, subject: str, faults: Faults) -> tuple[Any, ...]:
        if not isinstance(node, Pairs):
            return super().read(node, subject, faults)
        pairs = MapOf(self.item, self.title).read(node, subject, faults) or ()
        return tuple(word for word, _ in pairs)

    def schema(self) -> Schema:
        return {"anyOf": [*super().schema()["anyOf"], MapOf(self.item, self.title).schema()]}


@dataclass(frozen=True)
class MapOf:
    """A mapping from the author's own keys, read as pairs. A value is None after a fault."""

    key: Shape
    value: Shape

    def read(self, node: Node, subject: str, faults: Faults) -> tuple[Any, ...] | None:
        if not isinstance(node, Pairs):
            _wrong_sort(node, subject, "a mapping", "Write `name: ...` for each entry.", faults)
            return None
        return tuple(
            (key, self.value.read(value, key.text, faults))
            for key, value in node.pairs
            if self.key.read(key, subject, faults)
        )

    def schema(self) -> Schema:
        schema: Schema = {"type": "object", "additionalProperties": self.value.schema()}
        if isinstance(self.key, Words) and self.key.among:
            schema["propertyNames"] = self.key.schema()
        return schema


@dataclass(frozen=True)
class Entry:
    """A mapping with fixed keys. `is_sound` is false if any of it was refused."""

    node: Node
    is_sound: bool

    @property
    def place(self) -> Place:
        return self.node.place


@dataclass(frozen=True)
class _Key:
    attribute: str
    shape: Shape
    description: str
    is_required: bool


def key(
    shape: Shape, description: str, *, required: bool = False, absent: tuple[()] | None = ()
) -> Any:
    """Declare a field of an Entry. A trailing _ in the field's name is not part of the key.

    `absent` is the value of a list or a mapping whose key is left out.
    """
    default = absent if isinstance(shape, ListOf | MapOf) else None
    return dataclasses.field(default=default, metadata={"key": (shape, description, required)})


@cache
def keys_of(entry: type) -> dict[str, _Key]:
    return {
        field.name.rstrip("_"): _Key(field.name, *field.metadata["key"])
        for field in dataclasses.fields(entry)
        if field.metadata
    }


@dataclass(frozen=True)
class Record:
    """Reads an Entry. If `short` names a key, that key's value may stand for the whole entry."""

    entry: type
    short: str = ""

    def read(self, node: Node, subject: str, faults: Faults) -> Entry | None:
        keys = keys_of(self.entry)
        if self.short and not (isinstance(node, Pairs) and keys.keys() & set(node.keys)):
            pairs = [(Scalar(node.source, node.line, node.column, self.short), node)]
        elif isinstance(node, Pairs):
            pairs = node.pairs
        else:
            mend = f"Write {{key: value, ...}} with keys such as {listing(list(keys)[:3])}."
            _wrong_sort(node, subject, "a mapping", mend, faults)
            return None
        reports_before = faults.reports
        values: dict[str, Any] = {}
        for name, value in pairs:
            if name.text not in keys:
                _report_unknown(name, value, subject, keys, faults)
            elif (read := keys[name.text].shape.read(value, name.text, faults)) is not None:
                values[keys[name.text].attribute] = read
        present = {name.text for name, _ in pairs}
        for text, declared in keys.items():
            if declared.is_required and text not in present:
                faults.add(node, f"{subject} lacks `{text}`", f"Add it. {declared.description}")
        entry: Entry = self.entry(node, faults.reports == reports_before, **values)
        return entry

    def schema(self) -> Schema:
        keys = keys_of(self.entry)
        schema: Schema = {
            "type": "object",
            "properties": {
                name: {"description": declared.description, **declared.shape.schema()}
                for name, declared in keys.items()
            },
            "additionalProperties": False,
        }
        if required := [name for name, declared in keys.items() if declared.is_required]:
            schema["required"] = required
        return {"anyOf": [schema, keys[self.short].shape.schema()]} if self.short else schema


def _indent(name: Scalar) -> str:
    line = name.place.line_text
    return line[: len(line) - len(line.lstrip())]


# What authors write for a key when its spelling is not the trouble.
_OTHER_WORDS = {"formula": "expr", "equation": "expr", "name": "title", "source": "ref"}


def _report_unknown(
    name: Scalar, value: Node, subject: str, keys: dict[str, _Key], faults: Faults
) -> None:
    if isinstance(value, Scalar) and value.is_empty and name.column > len(_indent(name)):
        mend = "If this continues a text after a comma, quote that text."
    elif (meant := _OTHER_WORDS.get(name.text.lower())) in keys:
        mend = f"Did you mean {meant}?"
    else:
        mend = suggest(name.text, keys, f"The keys here are {listing(keys, most=30)}.")
    faults.add(name, f"{subject} has an unknown key {quoted(name.text)}", mend)
