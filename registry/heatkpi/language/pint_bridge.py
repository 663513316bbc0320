"""Crosses between our units and pint quantities of other registries."""

from fractions import Fraction
from typing import Any

from heatkpi.errors import TextError
from heatkpi.language.measures import ONE, Unit
from heatkpi.language.units import pint_name, read_unit

_OURS_BY_NAME = {
    **dict.fromkeys(("year", "common_year", "gregorian_year", "julian_year"), "a"),
    **dict.fromkeys(("euro", "EUR", "€"), "EUR"),
    "euro_cent": "ct",
    "percent": "%",
    "degree_Celsius": "degC",
    "degree_Fahrenheit": "degF",
}
_MONEY = {"euro": "euro = [currency]", "euro_cent": "euro_cent = euro / 100"}
_POWERS = {"ton_R": "ton_R = 12000 * Btu_it / hour", "MBH": "MBH = 1000 * Btu_it / hour"}


def is_pint_quantity(value: object) -> bool:
    return hasattr(type(value), "unit_items") and hasattr(value, "magnitude")


def from_pint(quantity: Any, wanted: Unit) -> tuple[Any, Unit]:
    """A quantity's magnitude and unit. Its own registry says what its units are worth."""
    names = dict(quantity.unit_items())
    if wanted.is_temperature and set(names) <= {"kelvin", "degree_Rankine"} and names:
        # To pint a kelvin is absolute: it has delta_degC for differences.
        return quantity.to("degC").magnitude, read_unit("degC")
    if len(names) == 1 and 1 in names.values():
        return quantity.magnitude, _foreign_unit(quantity, next(iter(names)))
    unit = ONE
    for name, power in names.items():
        unit = unit * _foreign_unit(quantity, name) ** Fraction(power).limit_denominator(100)
    return quantity.magnitude, unit


def _foreign_unit(quantity: Any, name: str) -> Unit:
    if name in _OURS_BY_NAME:
        return read_unit(_OURS_BY_NAME[name])
    root = type(quantity)(1, name).to_root_units()
    unit = ONE
    for base, power in root.unit_items():
        if base not in _OURS_BY_NAME and pint_name(base) is None:
            raise TextError(f"the unit {name} has no counterpart here", "Convert it to SI units.")
        unit = unit * read_unit(_OURS_BY_NAME.get(base, base)) ** Fraction(power)
    scale = unit.scale * Fraction(f"{float(root.magnitude):.15g}")
    return Unit(name, ((name, Fraction(1)),), unit.dimension, scale)


def to_pint(value: Any, unit: Unit) -> Any:
    """A quantity of pint's application registry, which is taught the units that it lacks."""
    import pint

    registry = pint.get_application_registry().get()  # type: ignore[no-untyped-call]
    units = registry.Unit("")
    for symbol, power in unit.symbols:
        name = str(pint_name("percent" if symbol == "%" else symbol))
        if "euro" in name:
            for money, definition in _MONEY.items():
                if money not in registry:
                    registry.define(definition)
        if name in _POWERS and name not in registry:
            registry.define(_POWERS[name])
        if name in ("degree_Celsius", "degree_Fahrenheit") and not unit.is_temperature:
            name = f"delta_{name}"
        units *= registry.Unit(name) ** (int(power) if power.denominator == 1 else float(power))
    return registry.Quantity(value, units)
