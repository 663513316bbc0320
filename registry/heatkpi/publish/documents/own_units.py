"""The table of the units and currencies that a method declares."""

from fractions import Fraction

from heatkpi.language.measures import Unit
from heatkpi.language.units import currency, read_unit
from heatkpi.model.objects import Method
from heatkpi.publish.documents.blocks import Block, Table, Text, plain_text
from heatkpi.typeset.amounts import amount, unit_math

_DIGITS = 12
_FAMILIAR = "kWh MJ Btu kW W Btu/h kg t lb l m3 gal m ft m2 ft2 h d Pa bar l/s m3/h deg EUR USD GBP"
_BASE = "kg m s K rad EUR USD GBP"


def units_table(method: Method) -> list[Block]:
    rows = tuple(((unit_math(unit),), _meaning(unit, method)) for unit in method.units)
    caption = ("Units that this method defines",)
    return [Table((("Unit",), ("Meaning",)), rows, "ll", caption)] if rows else []


def unit_meaning(unit: Unit, method: Method) -> str:
    return plain_text(_meaning(unit, method))


def _is_currency(unit: Unit) -> bool:
    return unit.dimension == currency(unit.text).dimension


def _meaning(unit: Unit, method: Method) -> Text:
    """The model keeps only the size of a unit, so this says it in the fewest digits."""
    if _is_currency(unit):
        return ("a currency",)
    alike = [u for u in map(read_unit, _FAMILIAR.split()) if u.dimension == unit.dimension]

    def digits(base: Unit) -> int:
        return len(f"{float(unit.scale / base.scale):.{_DIGITS}e}".partition("e")[0].rstrip("0"))

    base = min(alike, key=digits) if alike else _in_base_units(unit, method)
    return (amount(float(unit.scale / base.scale), base, digits=_DIGITS),)


def _in_base_units(unit: Unit, method: Method) -> Unit:
    bases = [*map(read_unit, _BASE.split()), *filter(_is_currency, method.units)]
    of_dimension = {each.dimension[0][0]: each for each in bases}
    powers = [(of_dimension[name], power) for name, power in unit.dimension]
    scale = Fraction(1)
    for base, power in powers:
        scale *= Fraction(base.scale**power)
    symbols = tuple((base.text, power) for base, power in powers)
    return Unit("·".join(text for text, _ in symbols) or "-", symbols, unit.dimension, scale)
