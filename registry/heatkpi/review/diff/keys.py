"""Says which keys of a formula file are for readers only. A change in any other key is real.

So a key that is added to the format is compared without any change here: it ends up in a term
or in a field of the model, and `other_details` compares every field that it is not told about.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

from heatkpi.model import terms
from heatkpi.model.objects import Definition
from heatkpi.model.terms import Term
from heatkpi.review.diff.report import Detail, Kind
from heatkpi.wording import one_line

# Where one of these keys decides what a name in a formula means, the formula's term changes too.
FOR_READERS = (
    *("title", "symbol", "description", "ref", "evidence", "source", "edition", "status"),
    *("typical", "typical_length", "boundary", "message", "mixes", "crosses", "origin"),
    *("differs_from", "number", "also_called", "shown_to", "named_by", "results"),
    *("clauses", "text"),
)
# These fields of the model say where an entry stands. They are no keys.
_POSITIONS = ("id", "name", "place")


def differing(what: str, old: str, new: str, kind: Kind, spreads: bool = False) -> list[Detail]:
    """Compares two texts for readers. Line breaks and repeated spaces do not count."""
    old, new = one_line(old), one_line(new)
    return [Detail(what, old, new, kind, spreads=spreads)] if old != new else []


def unequal(what: str, old: object, new: object, kind: Kind = "real") -> list[Detail]:
    """Compares two values exactly, and shows them in full where their short texts are alike."""
    if (old := _content(old)) == (new := _content(new)):
        return []
    texts = _text(old), _text(new)
    if one_line(texts[0]) == one_line(texts[1]):
        texts = (repr(old).replace("  ", "␣␣"), repr(new).replace("  ", "␣␣"))
    return [Detail(what, *texts, kind, spreads=kind == "real")]


def other_details(old: Any, new: Any, handled: Collection[str] = ()) -> Iterator[Detail]:
    """Compares all fields of two entries, but those that the caller has `handled`."""
    for key in (each.name for each in fields(old)):
        if key not in (*_POSITIONS, *handled):
            a, b = getattr(old, key), getattr(new, key)
            if key in FOR_READERS:
                yield from differing(key, _text(a), _text(b), "wording")
            else:
                yield from unequal(key, a, b)


def plain(term: Term) -> Term:
    """The term without its places in the text, so that it can be compared with another."""
    if term.operation == "constant" and math.isnan(term.number):
        return terms.UNDEFINED
    return replace(term, operands=tuple(map(plain, term.operands)), span=None)


def formula_term(definition: Definition) -> Term:
    """The plain term of a definition, without its `applies_when`."""
    return plain(definition.term.operands[1] if definition.condition else definition.term)


def _content(value: Any) -> Any:
    if isinstance(value, Definition):
        return plain(value.term)
    if isinstance(value, Mapping):
        return tuple(map(_content, value.items()))
    if is_dataclass(value):
        keys = [each.name for each in fields(value) if each.name not in (*FOR_READERS, "place")]
        return tuple((key, _content(getattr(value, key))) for key in keys)
    return tuple(map(_content, value)) if isinstance(value, tuple | list) else value


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_text, value))
    return "" if value is None else str(value)
