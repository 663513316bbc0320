"""The table of the units and currencies that a method declares."""

from heatkpi.language.measures import Unit
from heatkpi.locales import _
from heatkpi.model.objects import Method
from heatkpi.model.unit_sizes import DIGITS, is_currency, size_of
from heatkpi.publish.documents.blocks import Block, Table, Text, plain_text
from heatkpi.typeset.amounts import amount, unit_math


def units_table(method: Method) -> list[Block]:
    rows = tuple(((unit_math(unit),), _meaning(unit, method)) for unit in method.units)
    caption = (_("Units that this method defines"),)
    return [Table(((_("Unit"),), (_("Meaning"),)), rows, "ll", caption)] if rows else []


def unit_meaning(unit: Unit, method: Method) -> str:
    return plain_text(_meaning(unit, method))


def _meaning(unit: Unit, method: Method) -> Text:
    if is_currency(unit):
        return (_("a currency"),)
    return (amount(*size_of(unit, method), digits=DIGITS),)
