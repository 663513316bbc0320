"""The sentences that must stand with a formula: the units of its numbers, and when it applies."""

from heatkpi.language.measures import Unit
from heatkpi.model.objects import Definition, Quantity
from heatkpi.publish.documents.blocks import Text, listed
from heatkpi.publish.documents.phrases import UNIT_WORDS
from heatkpi.typeset.amounts import NO_UNIT, unit_math, unit_text
from heatkpi.typeset.notation import Notation, is_per_boundary


def has_provisos(quantity: Quantity) -> bool:
    definition = quantity.definition
    return bool(definition and (definition.condition or definition.numeric_in is not None))


def provisos(
    notation: Notation, quantity: Quantity, definition: Definition, boundary: str = ""
) -> list[Text]:
    """`boundary` is written as b, as in the formula."""

    def taken(id: str, unit: Unit) -> Text:
        operand = notation.catalogue.quantity(id)
        is_general = is_per_boundary(operand) and operand.boundary == boundary
        return (notation.symbol(id, any_boundary=is_general), *_in(unit))

    texts: list[Text] = []
    if definition.numeric_in is not None:
        operands = listed((taken(*each) for each in definition.numeric_in), last=" and ")
        takes = ("It takes ", *operands, ", and gives ") if operands else ("It gives ",)
        result = taken(quantity.id, quantity.measure) if not quantity.choices else ("a choice",)
        texts.append(("This is a numerical value equation. ", *takes, *result, "."))
    if definition.condition:
        condition = notation.formula(definition.condition.tree, boundary=boundary)
        texts.append(("It applies only if ", condition, "."))
    return texts


def _in(unit: Unit) -> Text:
    if unit_text(unit) == NO_UNIT:
        return (" as a plain number",)
    return (" in ", UNIT_WORDS.get(unit_text(unit)) or unit_math(unit))
