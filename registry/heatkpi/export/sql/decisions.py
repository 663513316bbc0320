"""The operations that compare, round or pick single values, as in engine/arrays/kernels.py."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from heatkpi.engine.plan import NOISE
from heatkpi.export.sql import sizes
from heatkpi.export.sql.arithmetic import (
    absolute,
    add,
    divide,
    infix,
    may_sum_overflow,
    multiply,
    of_numbers,
)
from heatkpi.export.sql.columns import Columns
from heatkpi.export.sql.sizes import HUGE
from heatkpi.export.sql.values import (
    ATOM,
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
from heatkpi.operations import COMPARISONS, SIGNS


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
    sign = SIGNS[name]
    if (a.choices or b.choices) and name in ("equal", "not_equal"):
        return test(f"{{}} {sign} {{}}", *alike([a, b]))
    a, b = as_number(a), as_number(b)
    if 0 in (a.literal, b.literal):
        return test(f"{{}} {sign} {{}}", a, b)
    bound = next((x.literal for x in (b, a) if x.literal is not None), None)
    if bound is None or may_sum_overflow(a, b):
        a, b = columns.shared(a), columns.shared(b)
    noise = slack(a, b) if bound is None else f"{NOISE * abs(bound):.15g}"
    difference = infix(a, "-", b, sizes.ANY).text
    if name in ("equal", "not_equal"):
        text = f"abs({difference}) {'<=' if name == 'equal' else '>'} {noise}"
    else:
        text = f"{difference} {sign} {'-' if name in ('less', 'greater_equal') else ''}{noise}"
    noisy = test("{}", made(text, [a, b]))
    if not may_sum_overflow(a, b):
        return noisy
    return branch(test("({} < 0) = ({} < 0)", a, b), noisy, test(f"{{}} {sign} {{}}", a, b))


def net(columns: Columns, total: Value, *terms: Value) -> Value:
    total, parts = columns.shared(total), [columns.shared(term) for term in terms]
    text = (
        f"CASE WHEN {absolute(total).text} <= {slack(*parts)} THEN 0 ELSE {typed(total).text} END"
    )
    return made(text, [total, *parts], sizes.either([total.size, UNDEFINED.size]))


def _whole(function: str, columns: Columns, x: Value) -> Value:
    x = typed(columns.shared(x))
    noise = slack(x)
    if NOISE * x.size.large > 1 / 128:
        limit = f"CASE WHEN {absolute(x).text} < 1e13 THEN {1 / 128} ELSE {1 / 32} END"
        noise = f"LEAST({noise}, {limit})"
    moved = made(f"{x.within(SUM)} {'+' if function == 'floor' else '-'} {noise}", [x])
    return call(function, moved, sizes.whole(math.floor(x.size.low), math.ceil(x.size.high)))


def round_to(columns: Columns, x: Value, step: Value) -> Value:
    x, step = columns.shared(x), columns.shared(step)
    steps = columns.shared(absolute(divide(columns, x, step)))
    count = columns.shared(_whole("floor", columns, add(columns, steps, literal(0.5))))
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
    result = multiply(columns, call("sign", x, sizes.whole(-1, 1)), absolute(size))
    if steps.size.high < 2**52:
        return result
    # From 2**52 steps on, a float has no finer digits to drop. Too many steps are NULL.
    text = f"CASE WHEN {steps.text} < {2**52} THEN {result.text} ELSE {typed(x).text} END"
    return made(text, [steps, result, x], sizes.either([result.size, x.size]))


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


_NUMERIC: dict[str, Callable[..., Value]] = {
    "min": partial(_extreme, "<"),
    "max": partial(_extreme, ">"),
    "floor": partial(_whole, "floor"),
    "ceiling": partial(_whole, "ceil"),
    "net": net,
    "round": round_to,
}

RULES: dict[str, Callable[..., Value]] = {
    **{name: of_numbers(rule) for name, rule in _NUMERIC.items()},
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
