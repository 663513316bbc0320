"""Sums, products, powers and their like, as in engine/arrays/kernels.py. None can abort a query."""

import math
from collections.abc import Callable

from heatkpi.export.sql import sizes
from heatkpi.export.sql.columns import Columns
from heatkpi.export.sql.sizes import HUGE, Size
from heatkpi.export.sql.spelling import numeral
from heatkpi.export.sql.values import (
    ATOM,
    PRODUCT,
    SUM,
    Value,
    as_number,
    branch,
    call,
    literal,
    made,
    test,
    typed,
)
from heatkpi.operations import Op

# Just inside the sizes at which a float becomes 0 or infinite.
_ROOT_OF_TINY, _ROOT_OF_HUGE = "1.5718e-162", "1.3407807929e154"
_FOURTH_ROOT_OF_TINY, _FOURTH_ROOT_OF_HUGE = "1.2537e-81", "1.1579208923e77"
_LOG_OF_TINY, _LOG_OF_HUGE = "-745.1332191", "709.7827128"


def infix(a: Value, sign: str, b: Value, size: Size) -> Value:
    binding = SUM if sign in "+-" else PRODUCT
    first = a if b.literal is None else typed(a)
    text = f"{first.within(binding)} {sign} {b.within(binding + 1)}"
    return made(text, [a, b], size, binding=binding)


def _limited(x: Value, measure: str, tiny: str, huge: str) -> Value:
    """As in the engine, what is too small is 0, and what is too large is undefined."""
    arms = [f"WHEN {measure} < {tiny} THEN 0"] if x.size.may_underflow else []
    arms += [f"WHEN {measure} < {huge} THEN {x.text}" if x.size.may_overflow else f"ELSE {x.text}"]
    return made(f"CASE {' '.join(arms)} END", [x], x.size)


def _is_safe(size: Size) -> bool:
    return not (size.may_overflow or size.may_underflow)


def _root_of_size(x: Value) -> str:
    """Any two of these can be multiplied."""
    return f"sqrt({absolute(x).text})"


def absolute(x: Value) -> Value:
    return typed(x) if x.size.low >= 0 else call("abs", x, sizes.absolute(x.size))


def negative(x: Value) -> Value:
    if x.literal is not None:
        return literal(-x.literal)
    return made(f"-{x.within(ATOM)}", [x], sizes.negated(x.size), binding=SUM)


def may_sum_overflow(a: Value, b: Value) -> bool:
    return math.isinf(a.size.large + b.size.large)


def add(columns: Columns, a: Value, b: Value, sign: str = "+") -> Value:
    size = sizes.added(a.size, b.size if sign == "+" else sizes.negated(b.size))
    if not may_sum_overflow(a, b):
        return infix(a, sign, b, size)
    a, b = (typed(columns.shared(x)) for x in (a, b))
    total = infix(a, sign, b, size).text
    halves = f"{a.within(PRODUCT)} / 2 {sign} {b.within(PRODUCT)} / 2"
    text = (
        f"CASE WHEN LEAST({absolute(a).text}, {absolute(b).text}) < 1 THEN {total} "
        f"WHEN abs({halves}) <= {numeral(HUGE / 2)} THEN {total} END"
    )
    return made(text, [a, b], size)


def subtract(columns: Columns, a: Value, b: Value) -> Value:
    return add(columns, a, b, "-")


def multiply(columns: Columns, a: Value, b: Value) -> Value:
    size = sizes.multiplied(a.size, b.size)
    cannot_shrink = max(a.size.small, b.size.small) >= 1 or not size.may_underflow
    if cannot_shrink and (min(a.size.large, b.size.large) <= 1 or not size.may_overflow):
        return infix(a, "*", b, size)
    a, b = columns.shared(a), columns.shared(b)
    measure = f"{_root_of_size(a)} * {_root_of_size(b)}"
    return _limited(infix(a, "*", b, size), measure, _ROOT_OF_TINY, _ROOT_OF_HUGE)


def divide(columns: Columns, a: Value, b: Value) -> Value:
    size = sizes.divided(a.size, b.size)
    if not _is_safe(size):
        a, b = columns.shared(a), columns.shared(b)
    if b.size.may_be_zero:
        # DuckDB writes the first operand of NULLIF out twice, which nesting would multiply.
        b = columns.part(b) if b.text.count("NULLIF(") > 2 else b
        b = made(f"NULLIF({typed(b).text}, 0)", [b], b.size)
    quotient = infix(a, "/", b, size)
    if _is_safe(size):
        return quotient
    # A quotient of square roots could still overflow.
    measure = f"sqrt({_root_of_size(a)}) / sqrt({_root_of_size(b)})"
    return _limited(quotient, measure, _FOURTH_ROOT_OF_TINY, _FOURTH_ROOT_OF_HUGE)


def exp(columns: Columns, x: Value) -> Value:
    size = sizes.exponential(x.size.low, x.size.high)
    if _is_safe(size):
        return call("exp", x, size)
    x = columns.shared(x)
    return _limited(call("exp", x, size), x.text, _LOG_OF_TINY, _LOG_OF_HUGE)


def log(columns: Columns, x: Value) -> Value:
    if x.size.low > 0:
        return call("ln", x, sizes.logarithm(x.size))
    x = columns.shared(x)
    return branch(test("{} > 0", x), call("ln", x, sizes.logarithm(x.size)))


def sqrt(columns: Columns, x: Value) -> Value:
    size = sizes.between(
        *(math.sqrt(max(end, 0)) for end in (x.size.low, x.size.high, x.size.small))
    )
    if x.size.low >= 0:
        return call("sqrt", x, size)
    x = columns.shared(x)
    return branch(test("{} >= 0", x), call("sqrt", x, size))


def power(columns: Columns, base: Value, exponent: Value) -> Value:
    size = sizes.raised(base.size, exponent.size)
    faults = []
    if base.size.may_be_zero and exponent.size.low < 0:
        faults.append("({0} = 0 AND {1} < 0)")
    if base.size.low < 0 and exponent.size.grain < 1:
        faults.append("({0} < 0 AND {1} <> floor({1}))")
    if faults or not _is_safe(size):
        base, exponent = columns.shared(base), typed(columns.shared(exponent))
    x = made(f"power({typed(base).text}, {exponent.text})", [base, exponent], size)
    if not _is_safe(size):
        factor = exponent.within(ATOM)
        if not 1e-200 < exponent.size.small <= exponent.size.large < 1e200:
            factor = f"sign({factor}) * LEAST(GREATEST(abs({factor}), 1e-30), 1e30)"
        # The logarithm of 1 stands in for that of 0.
        inner = absolute(base).text
        inner = (
            f"CASE WHEN {base.text} = 0 THEN 1 ELSE {inner} END" if base.size.may_be_zero else inner
        )
        x = _limited(x, f"ln({inner}) * {factor}", _LOG_OF_TINY, _LOG_OF_HUGE)
    return branch(test(f"NOT ({' OR '.join(faults)})", base, exponent), x) if faults else x


def elementary(op: Op) -> Callable[..., Value] | None:
    """A database aborts where a function has no value, so the argument is tested first."""
    if (about := op.elementary) is None:
        return None

    def rule(columns: Columns, x: Value) -> Value:
        low, high = about.bounds(x.size.low, x.size.high)
        # There is room for a library that rounds in another way.
        size = sizes.between(low - 1e-6 * abs(low), high + 1e-6 * abs(high))
        tests = [
            f"{{0}} {sign} {numeral(end)}"
            for sign, end in about.limits
            if (x.size.low <= end if sign[0] == ">" else x.size.high >= end)
        ]
        if not tests:
            return call(about.sql, x, size)
        x = columns.shared(x)
        return branch(test(" AND ".join(tests), x), call(about.sql, x, size))

    return of_numbers(rule)


def of_numbers(rule: Callable[..., Value]) -> Callable[..., Value]:
    return lambda columns, *operands: rule(columns, *map(as_number, operands))


_NUMERIC: dict[str, Callable[..., Value]] = {
    "add": add,
    "subtract": subtract,
    "multiply": multiply,
    "divide": divide,
    "power": power,
    "negative": lambda _, x: negative(x),
    "abs": lambda _, x: absolute(x),
    # These three have tighter bounds than `elementary` could give them.
    "exp": exp,
    "log": log,
    "sqrt": sqrt,
}

RULES = {name: of_numbers(rule) for name, rule in _NUMERIC.items()}
