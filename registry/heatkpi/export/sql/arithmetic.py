"""The operations that work value by value, as in engine/kernels.py. None can abort a query."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from heatkpi.engine.plan import COMPARISONS, NOISE
from heatkpi.export.sql import sizes
from heatkpi.export.sql.columns import Columns
from heatkpi.export.sql.sizes import HUGE, Size
from heatkpi.export.sql.spelling import numeral
from heatkpi.export.sql.values import (
    ATOM,
    PRODUCT,
    SUM,
    UNDEFINED,
    Value,
    alike,
    as_choice,
    as_number,
    branch,
    call,
    labels_of,
    literal,
    made,
    switch,
    test,
    typed,
)
from heatkpi.model.objects import TRUTH

_SIGNS = dict(zip(COMPARISONS, ("<", "<=", ">", ">=", "=", "<>"), strict=True))
# Just inside the sizes at which a float becomes 0 or infinite.
_ROOT_OF_TINY, _ROOT_OF_HUGE = "1.5718e-162", "1.3407807929e154"
_FOURTH_ROOT_OF_TINY, _FOURTH_ROOT_OF_HUGE = "1.2537e-81", "1.1579208923e77"
_LOG_OF_TINY, _LOG_OF_HUGE = "-745.1332191", "709.7827128"


def _infix(a: Value, sign: str, b: Value, size: Size) -> Value:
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


def _may_sum_overflow(a: Value, b: Value) -> bool:
    return math.isinf(a.size.large + b.size.large)


def add(columns: Columns, a: Value, b: Value, sign: str = "+") -> Value:
    size = sizes.added(a.size, b.size if sign == "+" else sizes.negated(b.size))
    if not _may_sum_overflow(a, b):
        return _infix(a, sign, b, size)
    a, b = (typed(columns.shared(x)) for x in (a, b))
    total = _infix(a, sign, b, size).text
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
        return _infix(a, "*", b, size)
    a, b = columns.shared(a), columns.shared(b)
    measure = f"{_root_of_size(a)} * {_root_of_size(b)}"
    return _limited(_infix(a, "*", b, size), measure, _ROOT_OF_TINY, _ROOT_OF_HUGE)


def divide(columns: Columns, a: Value, b: Value) -> Value:
    size = sizes.divided(a.size, b.size)
    if not _is_safe(size):
        a, b = columns.shared(a), columns.shared(b)
    if b.size.may_be_zero:
        # DuckDB writes the first operand of NULLIF out twice, which nesting would multiply.
        b = columns.part(b) if b.text.count("NULLIF(") > 2 else b
        b = made(f"NULLIF({typed(b).text}, 0)", [b], b.size)
    quotient = _infix(a, "/", b, size)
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


def _extreme(sign: str, columns: Columns, a: Value, b: Value) -> Value:
    """LEAST and GREATEST would skip a NULL."""
    a, b = columns.shared(a), columns.shared(b)
    pick, both = (min if sign == "<" else max), sizes.either([a.size, b.size])
    ends = pick(a.size.low, b.size.low), pick(a.size.high, b.size.high)
    size = sizes.between(*ends, both.small, both.grain)
    return replace(branch(test(f"{{}} {sign} {{}}", a, b), a, b), size=size)


def slack(*terms: Value) -> str:
    """The noise of the largest term."""
    parts = [absolute(term).text for term in terms]
    if any(term.size.small < 1e-290 for term in terms):
        # The noise of anything smaller would underflow.
        return f"COALESCE({NOISE} * NULLIF(GREATEST({', '.join(parts)}, 3e-312), 3e-312), 0)"
    largest = f"GREATEST({', '.join(parts)})" if len(parts) > 1 else absolute(terms[0]).within(ATOM)
    return f"{NOISE} * {largest}"


def compare(name: str, columns: Columns, a: Value, b: Value) -> Value:
    sign = _SIGNS[name]
    if (a.choices or b.choices) and name in ("equal", "not_equal"):
        return test(f"{{}} {sign} {{}}", *alike([a, b]))
    a, b = as_number(a), as_number(b)
    if 0 in (a.literal, b.literal):
        return test(f"{{}} {sign} {{}}", a, b)
    bound = next((x.literal for x in (b, a) if x.literal is not None), None)
    if bound is None or _may_sum_overflow(a, b):
        a, b = columns.shared(a), columns.shared(b)
    noise = slack(a, b) if bound is None else f"{NOISE * abs(bound):.15g}"
    difference = _infix(a, "-", b, sizes.ANY).text
    if name in ("equal", "not_equal"):
        text = f"abs({difference}) {'<=' if name == 'equal' else '>'} {noise}"
    else:
        text = f"{difference} {sign} {'-' if name in ('less', 'greater_equal') else ''}{noise}"
    noisy = test("{}", made(text, [a, b]))
    if not _may_sum_overflow(a, b):
        return noisy
    return branch(test("({} < 0) = ({} < 0)", a, b), noisy, test(f"{{}} {sign} {{}}", a, b))


def net(columns: Columns, total: Value, *terms: Value) -> Value:
    total, parts = columns.shared(total), [columns.shared(term) for term in terms]
    text = (
        f"CASE WHEN {absolute(total).text} <= {slack(*parts)} THEN 0 ELSE {typed(total).text} END"
    )
    return made(text, [total, *parts], sizes.either([total.size, UNDEFINED.size]))


def _whole(function: str, columns: Columns, x: Value) -> Value:
    x = columns.shared(x)
    size = sizes.whole(math.floor(x.size.low), math.ceil(x.size.high))
    nearest = call("round", x, size)
    return branch(compare("equal", columns, x, nearest), nearest, call(function, x, size))


def round_to(columns: Columns, x: Value, step: Value) -> Value:
    x, step = columns.shared(x), columns.shared(step)
    steps = columns.shared(absolute(divide(columns, x, step)))
    nearest = call("round", steps, sizes.whole(0, math.ceil(steps.size.high)))
    above = _whole("floor", columns, add(columns, steps, literal(0.5)))
    count = columns.shared(branch(compare("equal", columns, steps, nearest), nearest, above))
    # 7/100 is the float nearest to 0.07, and 7*0.01 is not.
    if step.literal is not None and step.literal >= 1e-300:
        per_unit = round(1 / step.literal)
        is_fraction = math.isclose(1 / step.literal, per_unit, rel_tol=NOISE)
        size = (
            divide(columns, count, literal(per_unit))
            if is_fraction
            else multiply(columns, count, step)
        )
    else:
        inverse = columns.shared(divide(columns, literal(1), step))
        rounded = call("round", inverse, sizes.whole(-HUGE, HUGE))
        size = branch(
            compare("equal", columns, inverse, rounded),
            divide(columns, count, _extreme(">", columns, rounded, literal(1))),
            multiply(columns, count, step),
        )
    return multiply(columns, call("sign", x, sizes.whole(-1, 1)), absolute(size))


def _logic(template: str, _: Columns, *parts: Value) -> Value:
    conditions = [as_choice(part, TRUTH) for part in parts]
    text = template.format(*(condition.within(ATOM) for condition in conditions))
    return test("{}", made(text, conditions))


def select(columns: Columns, *branches: Value) -> Value:
    result = UNDEFINED
    for condition, value in zip(branches[-2::-2], branches[::-2], strict=True):
        result = branch(condition, value, columns.short(result))
    return result


def choose(_: Columns, key: Value, *cells: Value) -> Value:
    labels = labels_of(key.choices) if key.choices else [str(n) for n in range(len(cells))]
    return switch(key, labels, cells)


def fallback(_: Columns, supplied: Value, default: Value) -> Value:
    default = as_choice(default, supplied.choices)
    size = sizes.either([supplied.size, default.size])
    text = f"COALESCE({supplied.text}, {default.text})"
    return made(text, [supplied, default], size, supplied.choices)


def _of_numbers(rule: Callable[..., Value]) -> Callable[..., Value]:
    return lambda columns, *operands: rule(columns, *map(as_number, operands))


_NUMERIC: dict[str, Callable[..., Value]] = {
    "add": add,
    "subtract": subtract,
    "multiply": multiply,
    "divide": divide,
    "power": power,
    "min": partial(_extreme, "<"),
    "max": partial(_extreme, ">"),
    "negative": lambda _, x: negative(x),
    "abs": lambda _, x: absolute(x),
    "exp": exp,
    "log": log,
    "sqrt": sqrt,
    "floor": partial(_whole, "floor"),
    "ceiling": partial(_whole, "ceil"),
    "net": net,
    "round": round_to,
}

RULES: dict[str, Callable[..., Value]] = {
    **{name: _of_numbers(rule) for name, rule in _NUMERIC.items()},
    **{name: partial(compare, name) for name in COMPARISONS},
    **dict.fromkeys(("given", "defined"), lambda _, x: test("{} IS NOT NULL", x)),
    # SQL's own AND and OR can give an answer though one side is undefined.
    "and": partial(_logic, "{}::int + {}::int = 2"),
    "or": partial(_logic, "{}::int + {}::int > 0"),
    "not": partial(_logic, "NOT {}"),
    "copy": lambda _, x: x,
    "select": select,
    "choose": choose,
    "fallback": fallback,
}
