"""The unit rules of operators."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from heatkpi.errors import TextError
from heatkpi.language import limits
from heatkpi.language.measures import NO_KIND, ONE, OPEN_KIND
from heatkpi.model import terms
from heatkpi.model.objects import TRUTH
from heatkpi.model.terms import Term
from heatkpi.model.typecheck import typed
from heatkpi.model.typecheck.typed import Leeway, Typed

OPERATIONS = {
    "+": "add",
    "-": "subtract",
    "*": "multiply",
    "/": "divide",
    "<": "less",
    "<=": "less_equal",
    ">": "greater",
    ">=": "greater_equal",
    "==": "equal",
    "!=": "not_equal",
}


def chain(parts: Sequence[Typed], operations: Sequence[str]) -> Term:
    return Term("chain", tuple(part.term for part in parts), options=tuple(operations))


def _literal(parts: Sequence[Typed], value: float) -> float | None:
    """`value`, if it was computed from numbers alone."""
    if any(part.literal is None for part in parts):
        return None
    if math.isinf(value):
        raise TextError("these numbers give more than the limit of 1e308", "Check the exponents.")
    return value


def negated(part: Typed) -> Typed:
    if part.is_free:
        return part
    result = typed.operation("negative", [typed.number(part)], part)
    value = _literal([part], -part.probe)
    return replace(result, weight=-part.weight, probe=-part.probe, literal=value)


def added(parts: Sequence[Typed], operators: Sequence[str], leeway: Leeway) -> Typed:
    action = "add {} to {}" if "+" in operators else "subtract {} from {}"
    parts = typed.in_one_unit(parts, action, leeway)
    signs = [1, *(1 if operator == "+" else -1 for operator in operators)]
    probe = sum(sign * part.probe for sign, part in zip(signs, parts, strict=True))
    return Typed(
        chain(parts, [OPERATIONS[operator] for operator in operators]),
        parts[0].unit,
        typed.axes_of(parts),
        weight=sum(sign * part.weight for sign, part in zip(signs, parts, strict=True)),
        probe=probe,
        literal=_literal(parts, probe),
        is_free=all(part.is_free for part in parts),
    )


def multiplied(parts: Sequence[Typed], operators: Sequence[str]) -> Typed:
    unit, probe, weight = ONE, 1.0, 0.0
    for operator, part in zip(("*", *operators), map(typed.number, parts), strict=True):
        if operator == "/":
            typed.without_temperature(part, "a divisor")
            factor = 1 / part.probe if part.probe else math.nan
            unit *= part.unit ** Fraction(-1)
        else:
            factor = part.probe
            unit *= part.unit
        if not typed.same_weight(weight, 0):
            weight *= factor
            typed.without_temperature(part, "multiplied by another")
        elif not typed.same_weight(part.weight, 0):
            weight = probe * part.weight
        probe *= factor
        typed.within_limits(unit, part)
    signed = zip(("*", *operators), parts, strict=True)
    factors = [settled_difference(part) if sign == "/" else part for sign, part in signed]
    term = chain(factors, [OPERATIONS[operator] for operator in operators])
    axes = typed.axes_of(parts)
    return Typed(term, unit, axes, weight=weight, probe=probe, literal=_literal(parts, probe))


def raised(base: Typed, exponent: Typed) -> Typed:
    exponent = typed.plain_number(exponent, "an exponent")
    typed.without_temperature(base, "raised to a power")
    fixed = exponent.literal
    if fixed is not None and not abs(fixed) <= limits.EXPONENT:
        raise exponent.fault(
            f"this exponent is beyond the limit of {limits.EXPONENT}", "Check the expression."
        )
    if fixed is None or not base.unit.dimension:
        base = typed.plain_number(base, "raised to a power that varies")
    if fixed is None:
        unit = ONE if base.unit.kind == NO_KIND else ONE.with_kind(OPEN_KIND)
    else:
        unit = typed.within_limits(base.unit, base, Fraction(fixed).limit_denominator(10_000))
    try:
        probe = math.pow(base.probe, exponent.probe)
    except OverflowError:
        probe = math.inf
    except ValueError:
        probe = math.nan
    result = typed.operation("power", [base, exponent])
    return replace(result, unit=unit, probe=probe, literal=_literal([base, exponent], probe))


def settled(part: Typed) -> Typed:
    """For a value on which a decision hangs: if it is a sum whose terms cancel, it is 0."""
    if part.is_free or part.choices or part.literal == 0 or part.term == terms.FALSE:
        return part
    return replace(part, term=Term("net", (part.term,)))


def settled_difference(part: Typed) -> Typed:
    """As `settled`, but only where something is subtracted: a plain sum stays as cheap as it is."""
    if part.literal is not None:
        return part
    return replace(part, term=Term("net", (part.term,), options=("difference",)))


def without_residue(parts: Sequence[Typed]) -> list[Typed]:
    """Remove rounding noise if one part is 0, because a relative tolerance fails against 0."""
    has_zero = any(
        part.is_free or (part.term == terms.FALSE and not part.choices) for part in parts
    )
    return [*map(settled, parts)] if has_zero else [*parts]


def compared(parts: Sequence[Typed], operators: Sequence[str], leeway: Leeway) -> Typed:
    for left, operator, right in zip(parts, operators, parts[1:], strict=False):
        _check_comparable(left, operator, right)
        _check_comparable(right, operator, left)
    sides, _ = typed.alike(without_residue(parts), "compare {} with {}", leeway)
    return typed.truth("comparisons", sides, tuple(OPERATIONS[sign] for sign in operators))


def _check_comparable(one: Typed, operator: str, other: Typed) -> None:
    if one.is_undefined:
        raise one.fault("a comparison with undefined is undefined", "Write defined(x).")
    if one.choices and operator not in ("==", "!="):
        raise one.fault("choices have no order", "Use == or !=, or compare rank(...).")
    is_quoted = one.term is terms.FALSE and one.choices != TRUTH
    if is_quoted and other.choices:
        owner = other.origin.name if other.origin else "the other side"
        typed.check_choices(one, other.choices, owner)


def joined(parts: Sequence[Typed], operation: str) -> Typed:
    conditions = [typed.condition(part) for part in parts]
    term = chain(conditions, [operation] * (len(parts) - 1))
    return Typed(term, axes=typed.axes_of(parts), choices=TRUTH)
