"""Finds formulas that use a quantity of an unrelated system boundary."""

from collections.abc import Iterator

from heatkpi.ids import local_name
from heatkpi.model.objects import Catalogue, Definition, Method, Quantity
from heatkpi.review.report import Finding


def boundary_findings(catalogue: Catalogue, method: Method) -> Iterator[Finding]:
    for quantity in method.quantities.values():
        if quantity.definition:
            yield from _findings(catalogue, quantity, quantity.definition, "")
    for variant in method.variants.values():
        where = f" in variant {local_name(variant.id)}"
        for id, change in variant.changes.items():
            yield from _findings(catalogue, catalogue.quantity(id), change.definition, where)


def _bounded_operands(catalogue: Catalogue, definition: Definition) -> Iterator[Quantity]:
    """A helper without a boundary stands for its own operands."""
    pending, seen = list(definition.needs), set(definition.needs)
    for id in pending:
        operand = catalogue.quantity(id)
        if operand.boundary:
            yield operand
        elif operand.definition and not operand.definition.crosses:
            pending += [need for need in operand.definition.needs if need not in seen]
            seen.update(operand.definition.needs)


def _findings(
    catalogue: Catalogue, quantity: Quantity, definition: Definition, where: str
) -> Iterator[Finding]:
    if not quantity.boundary or definition.crosses:
        return
    boundaries = catalogue.methods[quantity.method].boundaries
    own = boundaries[quantity.boundary]
    for operand in _bounded_operands(catalogue, definition):
        # Two methods draw their boundaries apart from each other.
        if operand.method != quantity.method or operand.boundary in (own.name, *own.encloses):
            continue
        if own.name not in boundaries[operand.boundary].encloses:
            yield Finding(
                "boundary",
                quantity.id,
                f"{quantity.id}{where} belongs to the boundary {own.name}, but uses "
                f"{operand.id} of {operand.boundary}, and neither contains the other",
                "Use this boundary's own quantity, or say why not with `crosses: <reason>`.",
                definition.place,
            )
