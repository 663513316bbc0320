"""Finds the headers, row durations and periods that apply to the quantities of an instance."""

from collections.abc import Sequence

from heatkpi.ids import Id
from heatkpi.language.syntax import Name
from heatkpi.model.objects import Axis, Catalogue, Quantity

# The name of the quantity that holds the duration of a row. Its axis is one of time.
DURATION = "dt"


def _unbound_original(quantity: Quantity, catalogue: Catalogue) -> Quantity | None:
    """The quantity as its author declared it. None if the `set` of an instance binds it."""
    while quantity.original:
        instances = catalogue.methods[quantity.method].instances.values()
        if any(quantity.id in instance.bound for instance in instances):
            return None
        quantity = catalogue.quantity(quantity.original)
    return quantity


def headers_of(quantity: Quantity, catalogue: Catalogue) -> Sequence[str]:
    """A copy has the headers of its original, unless it is bound."""
    original = _unbound_original(quantity, catalogue)
    return original.headers if original else ()


def durations_on(axis: str, catalogue: Catalogue) -> list[Quantity]:
    """The `dt` that stands beside the axis, and then that of each instance that shares the axis."""
    beside = f"{Id(axis).parent}.{DURATION}"
    found = [
        quantity
        for method in catalogue.methods.values()
        for id, quantity in method.quantities.items()
        if quantity.axes == (axis,) and Id(id).last == DURATION
        if id == beside or (quantity.original and _unbound_original(quantity, catalogue))
    ]
    return sorted(found, key=lambda quantity: quantity.id != beside)


def following_periods(axis: Axis, catalogue: Catalogue) -> list[str]:
    """The ids of the instances' quantities that are bound to the period of an axis."""
    bound: dict[str, list[str]] = {}
    for quantity in (
        q for method in catalogue.methods.values() for q in method.quantities.values()
    ):
        if quantity.original and quantity.definition and isinstance(quantity.definition.tree, Name):
            bound.setdefault(quantity.definition.tree.text, []).append(quantity.id)
    found = [axis.period]
    for id in found:
        found += bound.get(id, ())
    return found[1:]
