"""Finds each name in a formula file, and says what sort of thing it names."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from heatkpi.errors import Place, TextError
from heatkpi.language import file_format as entries
from heatkpi.language import syntax
from heatkpi.language.functions import FUNCTIONS, Parameter, Takes
from heatkpi.language.nodes import Items, Node, Pairs, Scalar
from heatkpi.language.numbers import is_amount
from heatkpi.language.parser import parse
from heatkpi.language.shapes import Entry, ListOf, MapOf, keys_of
from heatkpi.language.translations import Prose
from heatkpi.model.building.clauses import NAME_IN_TEXT

# The sections of a file that declare names, and the sort of each.
SECTIONS = {
    "quantities": "quantity",
    "functions": "function",
    "axes": "axis",
    "variants": "variant",
    "boundaries": "boundary",
    "components": "component",
    "uses": "instance",
    "claims": "claim",
    "examples": "example",
    "errata": "erratum",
}
_VALUES = {
    **dict.fromkeys(("expr", "applies_when", "when", "statement"), "formula"),
    **dict.fromkeys(("default", "values", "to"), "value or formula"),
    **dict.fromkeys(("by", "vary", "quantity", "quantities", "results"), "quantity"),
    **dict.fromkeys(("period", "named_by"), "quantity"),
    **dict.fromkeys(("boundary", "boundaries", "contains"), "boundary"),
    **dict.fromkeys(("from", "inside", "shared", "groups"), "component"),
    **dict.fromkeys(("variant", "refuted_in"), "variant"),
    **dict.fromkeys(("unit", "numeric_in"), "unit"),
    **dict.fromkeys(("method", "extends"), "method"),
    "axes": "axis",
    "claim": "claim",
}
_KEYS = {
    **dict.fromkeys(("set", "numeric_in", "inputs", "expect", "differs_from"), "quantity"),
    "at": "boundary",
    "axes": "axis",
}
_ARGUMENTS: dict[Parameter, str] = {
    Takes.AXIS: "axis",
    Takes.VARIANT: "variant",
    Takes.COMPONENTS: "component",
}
_NAME = re.compile(r"(?<![\w.])[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*", re.ASCII)


@dataclass(frozen=True, eq=False)
class Mention:
    """A name, which may have dots, at `start` in the text of a scalar.

    `within` is set if the name is one of the method that an instance uses.
    `owner` is the quantity that a value belongs to. If the name is a choice of it, it is no name.
    """

    sort: str
    text: str
    scalar: Scalar
    start: int
    within: str = ""
    owner: str = ""

    def place_of(self, start: int, end: int) -> Place:
        return self.scalar.place_of(self.start + start, self.start + end)


def sort_of_values(entry: type, key: str) -> str:
    """What stands under a key: a sort of name, a formula or a unit. It is empty for all else."""
    if entry is entries.FlowEntry and key == "to":
        return "component"
    return "" if entry is entries.FileEntry and key in SECTIONS else _VALUES.get(key, "")


def sort_of_keys(entry: type, key: str) -> str:
    """What the keys of the mapping under a key name, if they refer to something."""
    return "" if entry is entries.FileEntry else _KEYS.get(key, "")


def mentions_in(entry: Entry, owner: str = "", hidden: tuple[str, ...] = ()) -> Iterator[Mention]:
    """The declarations are among them."""
    kind: type = type(entry)
    if isinstance(entry, entries.FunctionEntry):
        hidden = tuple(word.text for word in entry.of)
    for key, declared in keys_of(kind).items():
        value, sort = getattr(entry, declared.attribute), sort_of_values(kind, key)
        if not value:
            continue
        if isinstance(declared.shape, Prose):
            yield from _in_prose(entry, key)
        elif isinstance(declared.shape, MapOf):
            yield from _in_mapping(entry, key, value, owner)
        else:
            for item in value if isinstance(declared.shape, ListOf) else [value]:
                yield from _in_value(item, sort, owner, hidden)


def _in_mapping(entry: Entry, key: str, pairs: Any, owner: str) -> Iterator[Mention]:
    kind = type(entry)
    declares = SECTIONS.get(key, "") if kind is entries.FileEntry else ""
    sort = declares or sort_of_keys(kind, key)
    used = entry.method if isinstance(entry, entries.InstanceEntry) else None
    for name, value in pairs:
        if sort:
            yield from (replace(m, within=used.text if used else "") for m in _words(name, sort))
        for item in value if isinstance(value, tuple) else [value]:
            own = name.text if sort == "quantity" else owner
            yield from _in_value(item, sort_of_values(kind, key), own, ())


def _in_value(value: object, sort: str, owner: str, hidden: tuple[str, ...]) -> Iterator[Mention]:
    if isinstance(value, Entry):
        yield from mentions_in(value, owner, hidden)
    elif isinstance(value, Node) and sort.endswith("formula"):
        for scalar in _scalars(value):
            if sort == "formula" or not is_amount(scalar.text):
                found = (each for each in _in_formula(scalar) if each.text not in hidden)
                yield from (
                    replace(each, owner=owner) if each.text == scalar.text else each
                    for each in found
                )
    elif isinstance(value, Scalar) and sort not in ("", "unit"):
        words = list(_words(value, sort))
        is_stretch = len(words) == 3 and words[1].text == "to"
        yield from words[::2] if is_stretch else words


def _scalars(node: Node) -> Iterator[Scalar]:
    if isinstance(node, Scalar):
        yield node
    else:
        for part in node.items if isinstance(node, Items) else (v for _, v in node.pairs):
            yield from _scalars(part)


def _words(scalar: Scalar, sort: str) -> Iterator[Mention]:
    return (Mention(sort, match[0], scalar, match.start()) for match in _NAME.finditer(scalar.text))


def _in_prose(entry: Entry, key: str) -> Iterator[Mention]:
    """In plain text, only a name with _ counts, since no ordinary word looks like it."""
    node = entry.node.get(key) if isinstance(entry.node, Pairs) else None
    for scalar in _scalars(node) if node else ():
        if key == "text":
            found = (match for match in NAME_IN_TEXT.finditer(scalar.text) if match[1])
            yield from (Mention("quantity", match[1], scalar, match.start(1)) for match in found)
        else:
            yield from (each for each in _words(scalar, "quantity") if "_" in each.text)


def _in_formula(scalar: Scalar) -> Iterator[Mention]:
    try:
        pending = [(parse(scalar.text), "quantity")]
    except TextError:
        yield from _words(scalar, "quantity")
        return
    while pending:
        tree, sort = pending.pop()
        if isinstance(tree, syntax.Call):
            yield _at(tree.function, "function", scalar, tree)
            pending += _arguments(tree)
        elif isinstance(tree, syntax.Name) or (
            isinstance(tree, syntax.Text) and sort != "quantity"
        ):
            yield _at(tree.text, sort, scalar, tree)
        else:
            pending += ((child, "quantity") for child in syntax.children(tree))


def _at(text: str, sort: str, scalar: Scalar, tree: syntax.Expr) -> Mention:
    """The span of a node may start at a bracket or a quote."""
    return Mention(sort, text, scalar, scalar.text.index(text, tree.span[0]))


def _arguments(call: syntax.Call) -> Iterator[tuple[syntax.Expr, str]]:
    function = FUNCTIONS.get(call.function)
    takes = (*function.required, *function.optional) if function else ()
    rest = (function and function.rest) or Takes.VALUE
    for place, argument in enumerate(call.arguments):
        yield argument, _ARGUMENTS.get(takes[place] if place < len(takes) else rest, "quantity")
    for name, argument in call.keywords:
        taken = function.keywords.get(name, Takes.VALUE) if function else Takes.VALUE
        if not isinstance(taken, tuple):
            yield argument, _ARGUMENTS.get(taken, "quantity")
