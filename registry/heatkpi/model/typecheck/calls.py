"""The unit rules of the functions that work on single values."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from heatkpi.errors import TextError
from heatkpi.ids import local_name
from heatkpi.language import syntax
from heatkpi.language.functions import COMPARING, TRENDS
from heatkpi.language.measures import ONE
from heatkpi.language.units import described, read_unit
from heatkpi.model import terms
from heatkpi.model.objects import TRUTH
from heatkpi.model.terms import Term
from heatkpi.model.typecheck import angles, arithmetic, typed
from heatkpi.model.typecheck.names import Scope
from heatkpi.model.typecheck.typed import ALWAYS, Leeway, Typed
from heatkpi.operations import ELEMENTARY
from heatkpi.wording import listing


@dataclass(frozen=True)
class Arguments:
    """A call with the types of its values. The branches of Piecewise come flat."""

    call: syntax.Call
    values: list[Typed]
    where: Typed
    scope: Scope
    leeway: Leeway

    @property
    def name(self) -> str:
        return self.call.function

    def words(self, start: int) -> list[str]:
        """The axes, variants or labels that are named from this place on."""
        return [node.text for node in self.call.arguments[start:] if isinstance(node, syntax.Text)]

    def option(self, name: str, otherwise: str) -> str:
        node = self.call.keyword(name)
        return node.text if isinstance(node, syntax.Text) else otherwise


Rule = Callable[[Arguments], Typed]


def _extreme(given: Arguments) -> Typed:
    numbers = arithmetic.without_residue([typed.number(value) for value in given.values])
    parts, like = typed.alike(numbers, "compare {} with {}", given.leeway)
    term = arithmetic.chain(parts, [given.name.lower()] * (len(parts) - 1))
    return replace(typed.operation(given.name, parts, like), term=term)


def _piecewise(given: Arguments) -> Typed:
    values, like = typed.alike(given.values[::2], "choose between {} and {}", given.leeway)
    conditions = map(typed.condition, given.values[1::2])
    branches = [part for branch in zip(conditions, values, strict=True) for part in branch]
    gives = "choices" if like.choices else "numbers"
    return typed.operation("select", branches, like, options=(gives,))


def _absolute(given: Arguments) -> Typed:
    value = typed.without_temperature(given.values[0], "given to Abs")
    return typed.operation("abs", [value], value)


def _transcendental(given: Arguments) -> Typed:
    results = [
        typed.operation(given.name, [typed.plain_number(value, f"given to {given.name}")])
        for value in given.values
    ]
    return results[0] if len(results) == 1 else typed.operation("divide", results)


def _square_root(given: Arguments) -> Typed:
    value = typed.without_temperature(given.values[0], "given to sqrt")
    unit = typed.within_limits(value.unit, value, Fraction(1, 2))
    return replace(typed.operation("sqrt", [arithmetic.settled_difference(value)]), unit=unit)


def _whole(given: Arguments) -> Typed:
    value = typed.plain_number(
        arithmetic.settled_difference(given.values[0]), f"given to {given.name}"
    )
    return typed.operation(given.name, [value], value)


def _round(given: Arguments) -> Typed:
    value, places = [*given.values, typed.literal(0)][:2]
    if value.unit.dimension:
        raise value.fault(
            f"round() takes a plain number, not {described(value.shown_unit)}",
            "Give the quantity `round_to`, such as round_to: 0.1 kW.",
        )
    if places.literal not in range(-15, 16):
        raise places.fault("the places must be a whole number from -15 to 15", "Write it out.")
    value = typed.plain_number(value, "rounded")
    step = typed.literal(float(Fraction(10) ** -int(places.probe)))
    return typed.operation("round", [value, step], value)


def _temperature_scale(given: Arguments) -> Typed:
    to_kelvin = given.name == "kelvin"
    value = typed.number(given.values[0])
    if value.unit.dimension != typed.kelvin().dimension or not typed.same_weight(
        value.weight, to_kelvin
    ):
        wanted = "a temperature" if to_kelvin else "an absolute temperature in K"
        raise value.fault(
            f"{given.name}() takes {wanted}, not {described(value.shown_unit)}",
            "degC is a temperature and K a difference.",
        )
    zero = typed.literal(float(read_unit("degC").zero or 0))
    operands = [typed.in_scale_of(value, typed.kelvin()), zero]
    result = typed.operation("add" if to_kelvin else "subtract", operands, operands[0])
    return replace(result, weight=float(not to_kelvin))


def _implies(given: Arguments) -> Typed:
    premise, conclusion = map(typed.condition, given.values)
    return typed.truth("select", [premise, conclusion, ALWAYS, ALWAYS])


def _given(given: Arguments) -> Typed:
    (value,) = given.values
    assert value.origin is not None
    term = Term("given", options=(value.origin.id,), span=given.call.span)
    return Typed(term, axes=value.axes, choices=TRUTH)


def _rank(given: Arguments) -> Typed:
    (choice,) = given.values
    if not choice.choices:
        raise choice.fault("rank() takes a choice", "Leave a number as it is.")
    return typed.operation("add", [choice, typed.literal(1)])


def _overlay(given: Arguments) -> Typed:
    value = given.values[-1]
    variants = tuple(given.words(0)[:1])
    if given.name == "reference":
        variants = given.scope.references(syntax.names_in(given.call))
    if not variants:
        raise TextError(
            "reference() needs a variant named reference",
            "Add it under `variants`, with what the reference system changes under `set`.",
        )
    term = Term("under", (value.term,), options=variants, span=given.call.span)
    return replace(value, term=term, probe=typed.probe_of(variants, value.probe))


def _flow(given: Arguments) -> Typed:
    return arithmetic.added(given.values, ["+"] * (len(given.values) - 1), given.leeway)


def _root(given: Arguments) -> Typed:
    function, unknown, *ends = map(typed.number, given.values)
    quantity = unknown.origin
    assert quantity is not None
    for part in given.values:
        if extra := sorted(map(local_name, part.axes - unknown.axes)):
            raise part.fault(
                f"this runs along {listing(extra)}, but the unknown {quantity.name} does not",
                f"Reduce it to one value. For a root at each place, give {quantity.name} "
                f"`axes: [{', '.join(extra)}]`.",
            )
    typed.without_temperature(function, "brought to 0 by root()")
    low, high = (typed.stored_in(end, quantity, quantity.axes, given.leeway) for end in ends)
    options = (quantity.id, given.option("pick", "only"), given.option("scan", "linear"))
    if options[2] == "growth" and quantity.measure.stored.with_kind(ONE.kind) != ONE:
        raise unknown.fault('scan="growth" is for a rate', "Leave the option out.")
    term = Term("root", (function.term, low, high), options=options)
    return replace(typed.of_quantity(quantity, term), origin=None)


def _trend(given: Arguments) -> Typed:
    raise TextError(
        f"{given.name}() can only be the whole statement of a claim",
        "Write it as a claim of its own.",
    )


def text(word: str) -> Typed:
    """A quoted choice is the only member of its own list, until it meets another."""
    return Typed(terms.FALSE, choices=(word,))


RULES: dict[str, Rule] = {
    "Min": _extreme,
    "Max": _extreme,
    "Piecewise": _piecewise,
    "Abs": _absolute,
    **dict.fromkeys(ELEMENTARY, _transcendental),
    **dict.fromkeys(("sin", "cos", "tan"), lambda g: angles.of_angle(g.name, g.values[0])),
    **dict.fromkeys(("asin", "acos", "atan"), lambda g: angles.inverse(g.name, g.values[0])),
    "atan2": lambda g: angles.direction(g.values, g.leeway),
    "sign": lambda g: angles.sign(g.values[0]),
    "Mod": lambda g: angles.remainder(g.values, g.leeway),
    "sqrt": _square_root,
    "floor": _whole,
    "ceiling": _whole,
    "round": _round,
    "kelvin": _temperature_scale,
    "celsius": _temperature_scale,
    **dict.fromkeys(
        COMPARING, lambda g: arithmetic.compared(g.values, [COMPARING[g.name]], g.leeway)
    ),
    **dict.fromkeys(("And", "Or"), lambda g: arithmetic.joined(g.values, g.name.lower())),
    "Not": lambda g: typed.truth("not", [typed.condition(g.values[0])]),
    "Implies": _implies,
    "Equivalent": lambda g: typed.truth("equal", [typed.condition(value) for value in g.values]),
    "given": _given,
    "defined": lambda g: typed.truth("defined", g.values),
    "rank": _rank,
    "reference": _overlay,
    "under": _overlay,
    "flow": _flow,
    "root": _root,
    **dict.fromkeys(TRENDS, _trend),
}
