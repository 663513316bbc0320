"""Trigonometry, `sign` and `Mod`, written with operations that every back end has.

Each rule removes rounding noise where it would decide something. It does so with `net`, which
proofs and derivatives look through.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from heatkpi.language.measures import NOISE, ONE, Unit
from heatkpi.language.units import described, read_unit
from heatkpi.model.terms import TRUE, Term, constant, subterms
from heatkpi.model.typecheck import arithmetic, typed
from heatkpi.model.typecheck.typed import Leeway, Typed

_MOST_REPEATED_PARTS = 2000
_ZERO, _ONE = constant(0.0), constant(1.0)
# For floor, noise counts for 1/32 of a step at most. It is that large from this many steps on.
_STEPS_OF_MOST_NOISE = 1 / 32 / NOISE


def of_angle(name: str, value: Typed) -> Typed:
    """sin, cos or tan. An angle within noise of a zero of sin or cos gives exactly 0."""
    is_angle = typed.without_temperature(value, f"given to {name}").unit.is_angle
    if value.unit.dimension and not is_angle:
        raise value.fault(
            f"{name}() takes an angle, or a plain number in radians, not {described(value.unit)}",
            "Check the units inside it. A full turn in a day is 360[deg]*t/24[h].",
        )
    radians = read_unit("rad") if is_angle else ONE
    x = _repeatable(typed.in_scale_of(arithmetic.settled_difference(value), radians), name)
    sine, cosine = (_netted(_of(function, x), x) for function in ("sin", "cos"))
    term = {"sin": sine, "cos": cosine, "tan": _of("divide", sine, cosine)}[name]
    return _result(name, term, [value])


def inverse(name: str, value: Typed) -> Typed:
    """asin, acos or atan. A number within noise of 1 or -1 is taken as that."""
    plain = typed.plain_number(arithmetic.settled_difference(value), f"given to {name}")
    x = plain.term
    if name != "atan":
        x = _repeatable(plain, name)
        ends = (part for end in (_ONE, constant(-1.0)) for part in (_of("equal", x, end), end))
        x = _of("select", *ends, TRUE, x)
    return _result(name, _in_degrees(name, x), [value], read_unit("deg"))


def direction(values: Sequence[Typed], leeway: Leeway) -> Typed:
    """atan2. It divides by the larger side, so nothing overflows, and (0, 0) is undefined."""
    sides = _in_one_unit(values, "atan2", "divide {1} by {0}", leeway)
    y, x = (_repeatable(side, "atan2") for side in sides)
    is_upper = _of("greater_equal", y, _ZERO)
    half_turn = _of(
        "select", _of("greater", x, _ZERO), _ZERO, is_upper, constant(180.0), TRUE, constant(-180.0)
    )
    quarter_turn = _of("select", is_upper, constant(90.0), TRUE, constant(-90.0))
    flat = _of("add", _in_degrees("atan", _of("divide", y, x)), half_turn)
    steep = _of("subtract", quarter_turn, _in_degrees("atan", _of("divide", x, y)))
    term = _of("select", _of("less_equal", _of("abs", y), _of("abs", x)), flat, TRUE, steep)
    return _result("atan2", term, values, read_unit("deg"))


def sign(value: Typed) -> Typed:
    value = typed.without_temperature(value, "given to sign")
    x = _repeatable(arithmetic.settled(value), "sign")
    above, below = _of("greater", x, _ZERO), _of("less", x, _ZERO)
    return _result("sign", _of("select", above, _ONE, below, constant(-1.0), TRUE, _ZERO), [value])


def remainder(values: Sequence[Typed], leeway: Leeway) -> Typed:
    """Mod. It is 0 if the quotient is within noise of a whole number, by the rule of floor."""
    parts = _in_one_unit(values, "Mod", "take the remainder of {1} by {0}", leeway)
    x, divisor = (_repeatable(part, "Mod") for part in parts)
    whole = _of("floor", _netted(_of("divide", x, divisor), _ONE))
    rest = _of("subtract", x, _of("multiply", divisor, whole))
    steps = constant(_STEPS_OF_MOST_NOISE)
    size = _of("min", _of("divide", _of("abs", x), steps), _of("abs", divisor))
    term = _netted(rest, divisor, _of("multiply", size, steps))
    like = next((part for part in parts if not part.is_free), parts[0])
    return _result("Mod", term, values, like.unit)


def _in_one_unit(values: Sequence[Typed], name: str, action: str, leeway: Leeway) -> list[Typed]:
    parts = [arithmetic.settled(typed.without_temperature(v, f"given to {name}")) for v in values]
    return typed.in_one_unit(parts, action, leeway)


def _in_degrees(name: str, x: Term) -> Term:
    """It divides by the function's largest value, so that 90° or 180° is exact, in proofs too."""
    radians, degrees = (math.pi, 180.0) if name == "acos" else (math.pi / 2, 90.0)
    return _of("multiply", _of("divide", _of(name, x), constant(radians)), constant(degrees))


def _of(operation: str, *operands: Term) -> Term:
    return Term(operation, operands)


def _netted(value: Term, *sizes: Term) -> Term:
    """`value`, or 0 if it is only the rounding noise of one of the `sizes`."""
    return Term("chain", (value, *sizes), options=("net",) * len(sizes))


def _repeatable(part: Typed, name: str) -> Term:
    """These rules read an operand several times, so nested calls multiply a formula's size."""
    if next(islice(subterms(part.term), _MOST_REPEATED_PARTS, None), None):
        raise part.fault(
            f"what stands in {name}() is too large: calls such as tan, Mod and atan2 nest too deep",
            "Make a part of it a quantity of its own.",
        )
    return part.term


def _result(name: str, term: Term, operands: Sequence[Typed], unit: Unit = ONE) -> Typed:
    return replace(typed.operation(name, operands), term=_placed_once(term, set()), unit=unit)


def _placed_once(term: Term, seen: set[int]) -> Term:
    """Only the first copy of a name keeps its place, where an explanation puts its value in."""
    span = None if id(term) in seen else term.span
    seen.add(id(term))
    return replace(term, operands=tuple(_placed_once(x, seen) for x in term.operands), span=span)
