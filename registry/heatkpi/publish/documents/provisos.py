"""The sentences that must stand with a formula: the units of its numbers, and when it applies."""

from heatkpi.language.measures import Unit
from heatkpi.locales import _, list_phrase, phrase
from heatkpi.model.objects import Definition, Quantity
from heatkpi.publish.documents.blocks import Text
from heatkpi.publish.documents.phrases import in_spoken_unit
from heatkpi.typeset.amounts import NO_UNIT, unit_text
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
        symbol = notation.symbol(id, any_boundary=is_general)
        if unit_text(unit) == NO_UNIT:
            return phrase(_("{symbol} as a plain number"), symbol=symbol)
        return (symbol, " ", *in_spoken_unit(unit))

    texts: list[Text] = []
    if definition.numeric_in is not None:
        operands = list_phrase(taken(*each) for each in definition.numeric_in)
        result = _("a choice") if quantity.choices else taken(quantity.id, quantity.measure)
        message = (
            _("This is a numerical value equation. It takes {operands}, and gives {result}.")
            if operands
            else _("This is a numerical value equation. It gives {result}.")
        )
        texts.append(phrase(message, operands=operands, result=result))
    if definition.condition:
        condition = notation.formula(definition.condition.tree, boundary=boundary)
        texts.append(phrase(_("It applies only if {condition}."), condition=condition))
    return texts
