"""Expresses a method's own units in standard units."""

from collections.abc import Iterator
from fractions import Fraction

from heatkpi.language.measures import Unit
from heatkpi.language.units import currency, read_unit
from heatkpi.model.objects import Catalogue, Method

DIGITS = 12
_FAMILIAR = "kWh MJ Btu kW W Btu/h kg t lb l m3 gal m ft m2 ft2 h d Pa bar l/s m3/h deg EUR USD GBP"
_BASE = "kg m s K rad EUR USD GBP"


def is_currency(unit: Unit) -> bool:
    return unit.dimension == currency(unit.text).dimension


def size_of(unit: Unit, method: Method) -> tuple[float, Unit]:
    """The model keeps only the size of a unit, so this gives it in the fewest digits."""
    alike = [u for u in map(read_unit, _FAMILIAR.split()) if u.dimension == unit.dimension]

    def digits(base: Unit) -> int:
        return len(f"{float(unit.scale / base.scale):.{DIGITS}e}".partition("e")[0].rstrip("0"))

    base = min(alike, key=digits) if alike else _in_base_units(unit, method)
    return float(unit.scale / base.scale), base


def _in_base_units(unit: Unit, method: Method) -> Unit:
    bases = [*map(read_unit, _BASE.split()), *filter(is_currency, method.units)]
    of_dimension = {each.dimension[0][0]: each for each in bases}
    powers = [(of_dimension[name], power) for name, power in unit.dimension]
    scale = Fraction(1)
    for base, power in powers:
        scale *= Fraction(base.scale**power)
    symbols = tuple((base.text, power) for base, power in powers)
    text = "*".join(name if power == 1 else f"{name}^{float(power):g}" for name, power in symbols)
    return Unit(text or "-", symbols, unit.dimension, scale)


def unit_sentences(catalogue: Catalogue) -> Iterator[str]:
    """One sentence for each unit that a method declares."""
    for method in catalogue.methods.values():
        for unit in method.units:
            if is_currency(unit):
                yield f"In {method.name}, {unit.text} is a currency."
                continue
            number, base = size_of(unit, method)
            size = f"{number:.{DIGITS}g} {base.text}".removesuffix(" -")
            yield f"In {method.name}, 1 {unit.text} is {size}."
