"""Finds inputs and parameters that nothing reads. A formula or a table is a result in itself."""

from collections.abc import Iterator

from heatkpi.model.objects import Catalogue, Definition, Method, Quantity


def unused_quantities(catalogue: Catalogue, method: Method) -> list[Quantity]:
    read = {flow.quantity for flow in method.flows}
    for each in catalogue.methods.values():
        read.update(id for definition in _definitions(each) for id in definition.needs)
        read.update(claim.trend.quantity for claim in each.claims.values() if claim.trend)
    return [
        quantity
        for id, quantity in method.quantities.items()
        if quantity.role in ("input", "parameter") and id not in read
    ]


def _definitions(method: Method) -> Iterator[Definition]:
    changes = [change for each in method.variants.values() for change in each.changes.values()]
    for quantity in method.quantities.values():
        yield from [quantity.definition] if quantity.definition else []
        yield from (warning.when for warning in quantity.warnings)
    for change in changes:
        yield change.definition
        yield from (warning.when for warning in change.warnings)
    for claim in method.claims.values():
        yield from (claim.statement, *claim.conditions)
