"""Writes the advice for temperature errors in the scale that the formula uses, °C or °F.

Temperatures are computed in °C. A mend in °C or K would be wrong for a number that the source
gives in °F, and no later check could notice that.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from heatkpi.errors import TextError
from heatkpi.language import syntax
from heatkpi.language.measures import Unit
from heatkpi.language.units import read_unit
from heatkpi.model.objects import Quantity


class TemperatureError(TextError):
    """A unit error that a formula has if it is fitted to the bare numbers of temperatures."""


@dataclass(frozen=True)
class Degrees:
    """Which sizes of degree a formula's operands have."""

    has_fahrenheit: bool = False
    has_celsius: bool = False

    @staticmethod
    def of(tree: syntax.Expr, quantities: Mapping[str, Quantity]) -> "Degrees":
        units = units_in(tree, quantities)
        symbols = {symbol for unit in units for symbol, _ in unit.symbols}
        calls = (node.function for node, _ in syntax.walk(tree) if isinstance(node, syntax.Call))
        symbols |= {"K"} if "kelvin" in calls else set()
        return Degrees(bool(symbols & {"degF", "degR"}), bool(symbols & {"degC", "K"}))

    def shown(self, unit: Unit) -> Unit:
        """`unit` with its °C and K as °F, if the formula has no other degrees."""
        if self.has_celsius or not self.has_fahrenheit:
            return unit
        if unit.is_temperature:
            return read_unit("degF")
        power = dict(unit.symbols).get("K", Fraction(0))
        unit = unit * read_unit("K") ** -power * read_unit("degR") ** power
        return replace(unit, text=unit.text.replace("degR", "delta_degF"))

    def advice(self) -> str:
        """The advice that is appended to the mend of a `TemperatureError`."""
        zero, step = ("degF", "delta_degF") if self.has_fahrenheit else ("degC", "K")
        fit = (
            f"If the formula is fitted to bare numbers in °{zero[-1]}, add `numeric_in`, with "
            f"{zero} for each temperature and {step} for each difference."
        )
        if self.are_mixed:
            return f"{fit} For numbers in °C, take degC and K. Check which the source means."
        return fit

    @property
    def are_mixed(self) -> bool:
        return self.has_fahrenheit and self.has_celsius


def units_in(tree: syntax.Expr, quantities: Mapping[str, Quantity]) -> list[Unit]:
    """The units of a formula's quantities and numbers."""
    amounts = [node.unit for node, _ in syntax.walk(tree) if isinstance(node, syntax.Amount)]
    return [*(quantities[id].measure for id in syntax.names_in(tree)), *amounts]


def has_degrees(unit: Unit) -> bool:
    return any(name == "[temperature]" for name, _ in unit.dimension)
