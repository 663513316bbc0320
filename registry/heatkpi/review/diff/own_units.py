"""Lists what differs between the own units of two sides, with the quantities that this alters."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from heatkpi.language import syntax
from heatkpi.language.measures import Unit
from heatkpi.language.units import currency, familiar
from heatkpi.model.objects import Quantity
from heatkpi.model.ranges import amount_text
from heatkpi.review.diff.quantities import is_written_alike
from heatkpi.review.diff.report import Change, Detail
from heatkpi.review.diff.sides import Side


def with_units(old: Side, new: Side, changes: Sequence[Change]) -> list[Change]:
    """The changes, with those of the own units put in."""
    found, rest = [], list(changes)
    for name in (name for name in new.catalogue.methods if name in old.catalogue.methods):
        before, after = (
            {unit.text: unit for unit in side.catalogue.methods[name].units} for side in (old, new)
        )
        for word in after | before:
            a, b = before.get(word), after.get(word)
            if a == b:
                continue
            parts: list[Change] = []
            if a and b:
                detail = Detail("size", _size(a), _size(b), "real")
                halves = [each.split(partial(_follows, old, new, each, a)) for each in rest]
                parts, rest = ([pair[i] for pair in halves if pair[i].details] for i in (0, 1))
            else:
                detail = Detail("unit", _size(a), _size(b), "removed" if a else "added")
            found.append(Change(f"{name}.{word}", "unit", "", "", (detail,), parts=(*parts,)))
    return [*found, *rest]


def _size(unit: Unit | None) -> str:
    if unit is None:
        return ""
    if unit == currency(unit.text):
        return "a currency"
    known, kind = familiar(unit), f" ({unit.kind})" if unit.kind.powers else ""
    if known is unit:
        base = " ".join(f"{name}^{power}" for name, power in unit.dimension)
        return f"{float(unit.scale):.15g} in base units of {base or 'a plain number'}{kind}"
    return amount_text(float(unit.scale / known.scale), known, 15) + kind


def _follows(old: Side, new: Side, change: Change, unit: Unit, detail: Detail) -> bool:
    """Whether a quantity uses the unit, and this detail of it is written as before."""
    first, second = old.quantities.get(change.id), new.quantities.get(change.id)
    if change.subject != "quantity" or not (first and second):
        return False
    # A currency may have a prefix, and a unit of energy a kind.
    named = re.compile(rf"(?<![^\W\d])[kM]?{re.escape(unit.text)}(?![^\W\d_])")
    if not any(unit in each.own and named.search(each.text) for each in _units_of(first)):
        return False
    return is_written_alike(first, second) if detail.is_of_definition else detail.old == detail.new


def _units_of(quantity: Quantity) -> Iterator[Unit]:
    yield quantity.measure
    if definition := quantity.definition:
        yield from (unit for _, unit in definition.numeric_in or ())
        nodes = syntax.walk(definition.whole_tree)
        yield from (node.unit for node, _ in nodes if isinstance(node, syntax.Amount))
