"""Finds the original quantity of which an instance's quantity is a copy."""

from heatkpi.ids import local_name
from heatkpi.model.objects import Catalogue, Quantity


def first_original(catalogue: Catalogue, quantity: Quantity) -> Quantity:
    """The quantity as its author declared it, through all levels of instances."""
    while quantity.original:
        quantity = catalogue.quantity(quantity.original)
    return quantity


def scope_of(catalogue: Catalogue, quantity: Quantity) -> str:
    """Its id without the name that its author gave it: plant.lead, or just its method."""
    return quantity.id.removesuffix(f".{local_name(first_original(catalogue, quantity).id)}")
