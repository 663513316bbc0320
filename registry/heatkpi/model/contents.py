"""What a piece of work on a catalogue depends on, so that its outcome can be kept.

A fingerprint covers the formulas alone. A verdict also hangs on ranges, typical values and
warnings, so the digest here takes every field that it is not told to leave out.
"""

from collections.abc import Iterable
from dataclasses import fields, is_dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from heatkpi import cache as user_cache
from heatkpi.language.nodes import Scalar
from heatkpi.model.objects import Catalogue, Change, Method, Quantity

# No calculation, proof or search reads these fields.
PROSE = frozenset(
    {"description", "ref", "number", "symbol", "also_called", "differs_from", "shown_to"}
    | {"clauses", "results", "translations", "untranslated"}
)
_PLAIN = frozenset({str, bytes, int, float, bool, Decimal, Fraction, type(None)})
_NOTHING = frozenset[str]()
_LONGEST_TEXT = 200


class Digests:
    """Gives digests of parts of the model. It remembers them, since most parts recur."""

    def __init__(self) -> None:
        # The object stays with its text, so that its id is not used again.
        self._known: dict[tuple[int, frozenset[str]], tuple[object, str]] = {}

    def of(self, value: object, left_out: frozenset[str]) -> str:
        """`left_out` names fields of the classes in `objects` that do not count."""
        return user_cache.digest([self._text(value, left_out).encode()])

    def _text(self, value: Any, left_out: frozenset[str]) -> str:
        kind: type = type(value)
        if kind in _PLAIN:
            return repr(value)
        if isinstance(value, tuple | list):
            return f"[{','.join([self._text(each, left_out) for each in value])}]"
        if isinstance(value, Scalar):
            return self._text((value.text, "place" not in left_out and value.place), left_out)
        if isinstance(value, dict):
            return self._text(tuple(value.items()), left_out)
        if isinstance(value, frozenset):
            return f"{{{','.join(sorted(self._text(each, left_out) for each in value))}}}"
        if isinstance(value, str | int | float):
            return repr(value)
        # Other classes use the same names otherwise: the `number` of a term is a constant.
        left_out = left_out if kind.__module__ == Method.__module__ else _NOTHING
        if (known := self._known.get(key := (id(value), left_out))) is None:
            parts = [getattr(value, name) for name in _field_names(kind, left_out)]
            text = kind.__name__ + self._text(parts, left_out)
            if len(text) > _LONGEST_TEXT:
                text = user_cache.digest([text.encode()])
            known = self._known[key] = value, text
        return known[1]


@cache
def _field_names(kind: type, left_out: frozenset[str]) -> tuple[str, ...]:
    assert is_dataclass(kind), f"a {kind.__name__} has no digest"
    return tuple(each.name for each in fields(kind) if each.name not in left_out)


def behind(catalogue: Catalogue, ids: Iterable[str]) -> Catalogue:
    """The catalogue with only these quantities and all that they need, under any variant.

    Work that is done on it cannot depend on anything else, so its digest is a safe key.
    """
    methods = catalogue.methods.values()
    changes: dict[str, list[Change]] = {}
    for variant in (variant for method in methods for variant in method.variants.values()):
        for id, change in variant.changes.items():
            changes.setdefault(id, []).append(change)
    pending, kept = list(ids), set[str]()
    while pending:
        if (id := pending.pop()) not in kept:
            kept.add(id)
            owners: list[Quantity | Change] = [catalogue.quantity(id), *changes.get(id, ())]
            for owner in owners:
                pending += owner.definition.needs if owner.definition else ()
                pending += (need for warning in owner.warnings for need in warning.when.needs)

    def part(method: Method) -> Method:
        variants = {
            name: replace(each, changes={id: c for id, c in each.changes.items() if id in kept})
            for name, each in method.variants.items()
        }
        quantities = {id: each for id, each in method.quantities.items() if id in kept}
        return Method(
            method.name,
            axes=method.axes,
            quantities=quantities,
            variants=variants,
            uses=method.uses,
            units=method.units,
            functions=method.functions,
        )

    return Catalogue({method.name: part(method) for method in methods})
