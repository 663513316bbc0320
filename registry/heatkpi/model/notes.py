"""The notes that must accompany a formula's text wherever it is quoted."""

from collections.abc import Iterator

from heatkpi.ids import Id
from heatkpi.language import syntax
from heatkpi.language.measures import Unit
from heatkpi.model.objects import Catalogue, Definition, OwnFunction, Quantity
from heatkpi.wording import listing, one_line


def notes_on(catalogue: Catalogue, quantity: Quantity, definition: Definition) -> Iterator[str]:
    """Its `numeric_in`, the functions that it calls, and its `applies_when`."""
    if definition.numeric_in is not None:
        home = Id(quantity.original or quantity.id).method
        operands = ((catalogue.quantity(id), unit) for id, unit in definition.numeric_in)
        units = [(Id(each.original or each.id).seen_from(home), unit) for each, unit in operands]
        named = [_taken_in(name, unit) for name, unit in [*units, ("the result", quantity.measure)]]
        yield f"The formula is for bare numbers, with {listing(named, most=len(named))}."
    for function in functions_in(catalogue, definition.whole_tree):
        yield f"{function.usage} = {one_line(function.source.text)}"
    if definition.condition:
        yield f"It applies only when {one_line(definition.condition.text)}."


def _taken_in(name: str, unit: Unit) -> str:
    return f"{name} as a plain number" if unit.text == "-" else f"{name} in {unit.text}"


def functions_in(catalogue: Catalogue, tree: syntax.Expr) -> list[OwnFunction]:
    """The methods' own functions that a formula calls, directly or through each other."""
    found: dict[str, OwnFunction] = {}
    pending = [tree] if any(method.functions for method in catalogue.methods.values()) else []
    while pending:
        node = pending.pop()
        if not isinstance(node, syntax.Apply):
            pending += reversed(syntax.children(node))
            continue
        if node.function not in found:
            found[node.function] = catalogue.function(node.function)
            pending.append(found[node.function].tree)
        pending += reversed(node.arguments)
    return list(found.values())
