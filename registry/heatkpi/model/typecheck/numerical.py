"""The rules of a numerical value equation: a formula with `numeric_in`, made of bare numbers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from heatkpi.errors import TextError
from heatkpi.language import syntax
from heatkpi.language.measures import ONE, Conversion, Unit
from heatkpi.language.units import conversion, described, read_unit
from heatkpi.model import terms
from heatkpi.model.objects import Quantity
from heatkpi.model.terms import Term
from heatkpi.model.typecheck import typed
from heatkpi.model.typecheck.typed import Leeway, Typed

_TAKING_RADIANS = ("sin", "cos", "tan")


def operand_unit(quantity: Quantity, unit: Unit) -> Unit:
    """The unit that `numeric_in` names for a quantity, if it fits."""
    if quantity.choices:
        raise TextError(f"{quantity.name} is a choice, so it has no unit", "Remove it here.")
    # A temperature in K is the absolute one. delta_degF is only ever a difference.
    if quantity.measure.is_temperature and unit.text in ("K", "kelvin", "degR", "°R"):
        unit = replace(unit, zero=Fraction(0))
    conversion(unit, quantity.measure)
    return unit


def operand(quantity: Quantity, term: Term, unit: Unit) -> Typed:
    """The bare number of a quantity in that unit."""
    bare = terms.converted(term, Conversion.between(quantity.measure.stored, unit))
    origin = replace(quantity, measure=ONE)
    return Typed(
        bare, axes=frozenset(quantity.axes), probe=typed.probe_of(quantity.id), origin=origin
    )


def check_operands(
    tree: syntax.Expr, units: Mapping[str, Unit], quantities: Mapping[str, Quantity]
) -> None:
    """Raise for an operand whose number the equation would take in an unknown way."""
    for node in _read(tree):
        if isinstance(node, syntax.Name) and node.text not in units:
            quantity = quantities[node.text]
            if quantity.measure.dimension or quantity.measure.scale != 1:
                raise TextError(
                    f"`numeric_in` does not say in which unit the formula takes {quantity.name}",
                    f'Add it, such as {quantity.name}: "{quantity.measure.text}". Check the unit '
                    "in the source.",
                    node.span,
                )
        elif isinstance(node, syntax.Call) and node.function == "root":
            raise TextError(
                "root() cannot stand in a formula with `numeric_in`",
                "Make its first argument a quantity with `numeric_in`, and the root another.",
                node.span,
            )
        elif isinstance(node, syntax.Call) and node.function in _TAKING_RADIANS:
            _check_angle(node, units)


def _read(tree: syntax.Expr) -> Iterator[syntax.Expr]:
    """The nodes whose values count. given(x) reads no value."""
    pending = [tree]
    while pending:
        yield (node := pending.pop())
        if not (isinstance(node, syntax.Call) and node.function == "given"):
            pending += reversed(syntax.children(node))


def _check_angle(call: syntax.Call, units: Mapping[str, Unit]) -> None:
    """A source that prints cos(θ) with θ in degrees does not mean that many radians."""
    nodes, radian = list(_read(call)), read_unit("rad")
    if any(isinstance(node, syntax.Amount) or node == syntax.Constant("pi") for node in nodes):
        return
    for node in nodes:
        unit = units.get(node.text) if isinstance(node, syntax.Name) else None
        if unit and unit.is_angle and unit.scale != radian.scale:
            raise TextError(
                f"{call.function}() would take this number in {unit.text} as radians",
                f"Multiply it by 1[{unit.text}] inside {call.function}().",
                node.span,
            )


def stored_in(part: Typed, quantity: Quantity, axes: Sequence[str], leeway: Leeway) -> Term:
    """As `typed.stored_in`, for a bare number in the quantity's own unit."""
    if part.unit.dimension:
        raise TextError(
            f"with `numeric_in` the formula must give a bare number, not {described(part.unit)}",
            "Write its numbers without units. Divide an angle by 1[deg] or 1[rad].",
        )
    bare = typed.stored_in(part, replace(quantity, measure=ONE), axes, leeway)
    if part.is_undefined:
        return bare
    return terms.scaled(bare, quantity.measure.scale / quantity.measure.stored.scale)
