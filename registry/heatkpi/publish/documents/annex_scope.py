"""Finds all that an annex must hold so that a reader can calculate its method."""

from dataclasses import dataclass

from heatkpi.model.objects import Catalogue, Change, Definition, OwnFunction, Quantity, Variant
from heatkpi.model.terms import subterms
from heatkpi.publish.documents.functions import called_in


@dataclass(frozen=True)
class Scope:
    """`quantities` are the method's own, and those that it needs of other methods and instances.

    `variants` are those that a formula names, as `reference(x)` does. No other is in the annex.
    """

    quantities: tuple[Quantity, ...]
    variants: tuple[Variant, ...]
    functions: tuple[OwnFunction, ...]
    definitions: tuple[Definition, ...]


def scope_of_annex(catalogue: Catalogue, name: str) -> Scope:
    method = catalogue.methods[name]
    scope = _reached(catalogue, [each.id for each in method.own_quantities], name)
    if method.instances and not any(each.original for each in scope.quantities):
        # No formula reads an instance, so the instances themselves are the results.
        return _reached(catalogue, list(method.quantities), name)
    return scope


def _reached(catalogue: Catalogue, start: list[str], name: str) -> Scope:
    ids = dict.fromkeys(start)
    variants: dict[str, Variant] = {}
    size = -1
    while size < (size := len(ids) + len(variants)):
        quantities = [catalogue.quantity(id) for id in ids]
        changes = [c for v in variants.values() for id, c in v.changes.items() if id in ids]
        owners: list[Quantity | Change] = [*quantities, *changes]
        definitions = [each.definition for each in owners if each.definition]
        definitions += [warning.when for each in owners for warning in each.warnings]
        ids |= dict.fromkeys(id for each in definitions for id in each.needs)
        axes = {axis for each in quantities for axis in each.axes}
        ids |= dict.fromkeys(filter(None, (catalogue.axis(axis).named_by for axis in axes)))
        terms = (term for each in definitions for term in subterms(each.term))
        named = (id for term in terms if term.operation == "under" for id in term.options)
        variants |= {id: catalogue.variant(id) for id in named}
    called = [*catalogue.methods[name].functions]
    called += [id for each in definitions for id in called_in(each.whole_tree)]
    functions: dict[str, OwnFunction] = {}
    for id in called:
        if id not in functions:
            functions[id] = catalogue.function(id)
            called += called_in(functions[id].tree)
    declared = (q for each in catalogue.methods.values() for q in each.quantities.values())
    return Scope(
        tuple(each for each in declared if each.id in ids),
        tuple(variants.values()),
        tuple(functions.values()),
        tuple(definitions),
    )
