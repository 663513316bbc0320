"""Finds the inputs, parameters, functions and instances that nothing reads.

A formula or a table is a result in itself.
"""

from collections.abc import Iterator

from heatkpi.model.notes import functions_in
from heatkpi.model.objects import Catalogue, Definition, Instance, Method, OwnFunction, Quantity


def unused_quantities(catalogue: Catalogue, method: Method) -> list[Quantity]:
    read = {flow.quantity for flow in method.flows}
    for each in catalogue.methods.values():
        read.update(id for _, definition in _definitions(each) for id in definition.needs)
        read.update(claim.trend.quantity for claim in each.claims.values() if claim.trend)
    read |= {catalogue.quantity(id).original for id in read if id}
    return [
        quantity
        for quantity in method.own_quantities
        if quantity.role in ("input", "parameter") and quantity.id not in read
    ]


def unused_functions(catalogue: Catalogue, method: Method) -> list[OwnFunction]:
    """A method without quantities is a collection of functions for other methods."""
    if not (method.functions and method.quantities):
        return []
    called = {
        function.id
        for each in catalogue.methods.values()
        for _, definition in _definitions(each)
        for function in functions_in(catalogue, definition.whole_tree)
    }
    return [function for id, function in method.functions.items() if id not in called]


def unused_instances(catalogue: Catalogue, method: Method) -> list[Instance]:
    """In a method with no formula of its own, the results of the instances are the results."""
    if not any(each.role in ("formula", "table") for each in method.own_quantities):
        return []
    owners = {id: quantity.instance for id, quantity in method.quantities.items()}
    read = {flow.quantity for flow in method.flows}
    read |= {each.quantity for example in method.examples.values() for each in example.expectations}
    for each in catalogue.methods.values() if method.instances else ():
        for reader, definition in _definitions(each):
            read.update(id for id in definition.needs if owners.get(id) != owners.get(reader))
    used = {owners.get(id) for id in read}
    return [instance for name, instance in method.instances.items() if name not in used]


def _definitions(method: Method) -> Iterator[tuple[str, Definition]]:
    """Each with the id of the quantity or claim to which it belongs."""
    for id, quantity in method.quantities.items():
        yield from [(id, quantity.definition)] if quantity.definition else []
        yield from ((id, warning.when) for warning in quantity.warnings)
    for variant in method.variants.values():
        for id, change in variant.changes.items():
            yield id, change.definition
            yield from ((id, warning.when) for warning in change.warnings)
    for id, claim in method.claims.items():
        yield from ((id, each) for each in (claim.statement, *claim.conditions))
