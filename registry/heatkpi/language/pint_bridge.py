"""Converts between our units and pint quantities of other registries."""

from fractions import Fraction
from typing import Any

from heatkpi.errors import TextError
from heatkpi.language.measures import ONE, Conversion, Unit
from heatkpi.language.units import currency, pint_name, read_unit

_OURS_BY_NAME = {
    **dict.fromkeys(("year", "common_year", "gregorian_year", "julian_year"), "a"),
    **dict.fromkeys(("euro", "EUR", "€"), "EUR"),
    "euro_cent": "ct",
    "percent": "%",
    "degree": "deg",
    "degree_Celsius": "degC",
    "degree_Fahrenheit": "degF",
}
_MONEY = {"euro": "euro = [currency]", "euro_cent": "euro_cent = euro / 100"}
_LACKING = {
    "ton_R": "12000 * Btu_it / hour",
    "MBH": "1000 * Btu_it / hour",
    "therm_it": "100000 * Btu_it",
    "cubic_foot_per_minute": "foot ** 3 / minute",
    "gallon_per_minute": "gallon / minute",
}
_BASE_UNITS = {
    "[length]": "m",
    "[mass]": "kg",
    "[time]": "s",
    "[temperature]": "K",
    "[current]": "A",
    "[substance]": "mol",
    "[luminosity]": "cd",
    "[year]": "a",
    "[angle]": "rad",
    "[money]": "EUR",
}


def is_pint_quantity(value: object) -> bool:
    return hasattr(type(value), "unit_items") and hasattr(value, "magnitude")


def from_pint(quantity: Any, wanted: Unit) -> tuple[Any, Unit]:
    """A quantity's magnitude and unit. Its own registry says what its units are worth."""
    names = dict(quantity.unit_items())
    if wanted.is_temperature and set(names) <= {"kelvin", "degree_Rankine"} and names:
        # To pint a kelvin is absolute: it has delta_degC for differences.
        return quantity.to("degC").magnitude, read_unit("degC")
    if len(names) == 1 and 1 in names.values():
        return quantity.magnitude, _foreign_unit(quantity, next(iter(names)), wanted)
    unit = ONE
    for name, power in names.items():
        unit = unit * _foreign_unit(quantity, name, wanted) ** _exact(power)
    return quantity.magnitude, unit


def _exact(power: float) -> Fraction:
    return Fraction(power).limit_denominator(100)


def _foreign_unit(quantity: Any, name: str, wanted: Unit) -> Unit:
    if name in _OURS_BY_NAME:
        return read_unit(_OURS_BY_NAME[name])
    root = type(quantity)(1, name).to_root_units()
    unit = ONE
    for base, power in root.unit_items():
        money = currency(base.removeprefix("currency_"))
        if base in _OURS_BY_NAME or pint_name(base):
            unit = unit * read_unit(_OURS_BY_NAME.get(base, base)) ** Fraction(power)
        elif money in wanted.own:
            unit = unit * money ** Fraction(power)
        else:
            raise TextError(f"the unit {name} has no counterpart here", "Convert it to SI units.")
    scale = unit.scale * Fraction(f"{float(root.magnitude):.15g}")
    return Unit(name, ((name, Fraction(1)),), unit.dimension, scale)


def to_pint(value: Any, unit: Unit) -> Any:
    """A quantity of pint's application registry, which is taught the units that it lacks.

    The registry is shared, and two methods may mean different things by one name. So a method's
    own units are converted to SI units, except its currencies.
    """
    import pint

    registry = pint.get_application_registry().get()  # type: ignore[no-untyped-call]
    units = registry.Unit("")
    plain = _without_own_units(unit)
    for symbol, power in plain.symbols:
        name = pint_name("percent" if symbol == "%" else symbol) or symbol
        if (named := read_unit(symbol, unit.own)).has_money and "euro" not in name:
            money = named.dimension[0][0].removeprefix("[money_").removesuffix("]")
            name = name.removesuffix(money) + _taught_currency(registry, money)
        if "euro" in name:
            for money, definition in _MONEY.items():
                if money not in registry:
                    registry.define(definition)
        if name in _LACKING and name not in registry:
            registry.define(f"{name} = {_LACKING[name]}")
        if name in ("degree_Celsius", "degree_Fahrenheit") and not unit.is_temperature:
            name = f"delta_{name}"
        units *= registry.Unit(name) ** (int(power) if power.denominator == 1 else float(power))
    return registry.Quantity(Conversion.between(unit, plain).of(value), units)


def _without_own_units(unit: Unit) -> Unit:
    amounts = {each.text for each in unit.own if each != currency(each.text)}
    if not any(symbol in amounts for symbol, _ in unit.symbols):
        return unit
    plain = ONE
    for name, power in unit.dimension:
        symbol = _BASE_UNITS.get(name) or name.removeprefix("[money_").removesuffix("]")
        plain = plain * read_unit(symbol, unit.own) ** power
    return plain


def _taught_currency(registry: Any, name: str) -> str:
    """Its name in the registry. That has a prefix if pint has a unit of this name, such as Fr."""
    dimension = f"[currency_{name}]"
    if name in registry and dimension not in registry.get_dimensionality(name):
        is_users = registry.get_name(name) == name and name.isupper()
        name = name if is_users else f"currency_{name}"
    if name not in registry:
        registry.define(f"{name} = {dimension}")
    return name
