"""Separates what a method's author wrote from what its instances copy from other methods."""

from collections.abc import Iterator
from dataclasses import replace

from heatkpi.model import terms
from heatkpi.model.objects import Acceptance, Catalogue, Definition, Method, Quantity, Variant


def written_quantities(method: Method) -> dict[str, Quantity]:
    """The method's own quantities, and those of its instances that it binds under `set`."""
    bound = {id for instance in method.instances.values() for id in instance.bound}
    return {id: each for id, each in method.quantities.items() if id in bound or not each.original}


def written_variants(method: Method) -> dict[str, Variant]:
    return {id: each for id, each in method.variants.items() if not each.original}


def written_formulas(method: Method) -> Iterator[tuple[str, str, Definition]]:
    """Each with the id of its quantity, and of the variant that sets it, if any."""
    for id, quantity in written_quantities(method).items():
        if quantity.definition:
            yield id, "", quantity.definition
    for variant in written_variants(method).values():
        yield from ((id, variant.id, change.definition) for id, change in variant.changes.items())


def written_acceptances(catalogue: Catalogue, method: Method) -> Iterator[Acceptance]:
    """The method's own acceptances. One that came with an instance does not cover a binding."""
    for each in method.acceptances:
        quantity = method.quantities.get(each.quantity)
        if quantity and quantity.original:
            home = catalogue.methods[catalogue.quantity(quantity.original).method]
            if replace(each, quantity=quantity.original) in home.acceptances:
                continue
        yield each


def with_bare_bindings(catalogue: Catalogue, method: Method) -> Catalogue:
    """The catalogue in which a binding may leave its range, as any other formula may.

    As loaded, a binding is undefined outside its range. That would hide the fault from the search.
    """
    bound = (each for each in written_quantities(method).values() if each.original)
    quantities = {**method.quantities, **{each.id: _bare(each) for each in bound}}
    return Catalogue({**catalogue.methods, method.name: replace(method, quantities=quantities)})


def _bare(quantity: Quantity) -> Quantity:
    match quantity.definition:
        case Definition(term=terms.Term("select", (_, value, _, _), options=())) as guarded:
            return replace(quantity, definition=replace(guarded, term=value), warnings=())
    return quantity
