"""The operations that work value by value. engine/arrays/kernels.py says what each means."""

import math
from collections.abc import Callable
from dataclasses import replace

from heatkpi.engine.plan import Operation
from heatkpi.export.xlsx.choices import converted, rank_of, same
from heatkpi.export.xlsx.formulas import (
    INPUTS_OK,
    NA,
    NOISE,
    Formula,
    ask,
    call,
    compared,
    exactly,
    failing,
    piece,
    slack,
    when,
)
from heatkpi.export.xlsx.workbench import Workbench
from heatkpi.model.objects import TRUTH
from heatkpi.operations import COMPARISONS, SIGNS, Op

Rule = Callable[..., Formula]

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
# CHOOSE takes 254 values, and a formula has room for fewer.
_MOST_CHOSEN, _LONGEST_LISTED = 20, 60
_LARGEST_PLAIN_EXPONENT = 4


def _numeric(function: Callable[..., Formula]) -> Rule:
    return lambda bench, operation, *operands: function(*map(bench.number, operands))


def elementary(op: Op) -> Rule | None:
    """A spreadsheet itself gives an error outside a function's domain."""
    if (about := op.elementary) is None:
        return None

    def rule(bench: Workbench, operation: Operation, x: Formula) -> Formula:
        if math.isinf(about.too_large):
            return failing(call(about.xlsx, bench.number(x)))
        x = bench.short(bench.number(x))
        is_allowed = exactly(call("ABS", x), "<", about.too_large)
        return when(is_allowed, failing(call(about.xlsx, x)), NA)

    return rule


def _gathering(name: str, convert: Callable[[Workbench, Formula], Formula]) -> Rule:
    """MIN(a,b,c), where the plan has min(min(a, b), c)."""

    def rule(bench: Workbench, operation: Operation, a: Formula, b: Formula) -> Formula:
        a, b = convert(bench, a), convert(bench, b)
        if a.text.startswith(f"{name}(") and _is_one_call(a.text) and a.text.count(",") < 30:
            a = replace(a, text=a.text[len(name) + 1 : -1], depth=a.depth - 1)
        return call(name, a, b, choices=a.choices)

    return rule


def _is_one_call(text: str) -> bool:
    depth = 0
    for character in text[:-1]:
        depth += (character == "(") - (character == ")")
        if character == ")" and not depth:
            return False
    return text.endswith(")")


def _power(bench: Workbench, operation: Operation, base: Formula, exponent: Formula) -> Formula:
    """Spreadsheets find a cube root of -8, Excel finds no 0^0, and LibreOffice no 2^-2000."""
    base, exponent = bench.number(base), bench.number(exponent)
    known = exponent.number
    is_small = known is not None and abs(known) <= _LARGEST_PLAIN_EXPONENT
    if known and is_small and known.is_integer():
        return base**exponent
    base, exponent = bench.short(base), bench.short(exponent)
    result = base**exponent
    if not is_small:
        is_tiny = exactly(exponent * call("LN", call("ABS", base)), "<", 0)
        result = call("IFERROR", result, when(is_tiny, 0, NA))
    if base.number is not None and base.number > 0:
        return result
    is_negative = exactly(base, "<", 0)
    if known:
        return result if known.is_integer() else when(is_negative, NA, result)
    is_unreal = ask("AND", is_negative, exactly(exponent, "<>", call("INT", exponent)))
    is_one = ask("AND", exactly(base, "=", 0), exactly(exponent, "=", 0))
    return when(is_unreal, NA, when(is_one, 1, result))


def _limited_noise(x: Formula) -> Formula:
    limit = when(exactly(call("ABS", x), "<", 1e13), piece(1) / 128, piece(1) / 32)
    return call("MIN", slack(x), limit)


def _floor(x: Formula) -> Formula:
    return call("INT", x + _limited_noise(x))


def _ceiling(x: Formula) -> Formula:
    return -call("INT", _limited_noise(x) - x)


def _whole(function: Callable[[Formula], Formula]) -> Rule:
    return lambda bench, operation, x: function(bench.short(bench.number(x)))


def _round(bench: Workbench, operation: Operation, x: Formula, step: Formula) -> Formula:
    x, step = bench.short(bench.number(x)), bench.short(bench.number(step))
    signed = call("SIGN", x) * _floor(bench.short(call("ABS", x / step) + 0.5))
    # From 2**52 steps on, a float has no finer digits to drop.
    has_digits = exactly(call("ABS", x), "<", step * 2.0**52)
    return when(has_digits, _times_step(signed, step), x)


def _times_step(signed: Formula, step: Formula) -> Formula:
    if step.number is None or step.number <= 0:
        return signed * call("ABS", step)
    if step.number == 1:
        return signed
    # 7/100 is the float nearest to 0.07, and 7*0.01 is not.
    return signed / (1 / step.number) if (1 / step.number).is_integer() else signed * step


def netted(bench: Workbench, total: Formula, *terms: Formula) -> Formula:
    total = bench.short(total)
    sizes = [
        call("ABS", bench.short(term, _LONGEST_LISTED))
        if term.number is None
        else piece(abs(term.number))
        for term in reversed(terms)
    ]
    largest = sizes[0] if len(sizes) == 1 else call("MAX", *sizes)
    return when(exactly(call("ABS", total), "<=", NOISE * largest), 0, total)


def _comparison(bench: Workbench, operation: Operation, a: Formula, b: Formula) -> Formula:
    sign, choices = SIGNS[operation.name], a.choices or b.choices
    if sign in ("=", "<>") and choices and all(_fits(side, choices) for side in (a, b)):
        a, b = (converted(bench.book, side, choices) for side in (a, b))
        return same(a, b, sign)
    a, b = bench.number(a), bench.number(b)
    if a.number == 0 or b.number == 0:
        return exactly(a, sign, b)
    if len(b.text) > 2 * len(a.text) and b.number is None and b.depth:
        a, sign, b = b, _MIRRORED.get(sign, sign), a
    return compared(a, sign, bench.short(b))


def _fits(formula: Formula, choices: tuple[str, ...]) -> bool:
    return formula.choices == choices or formula.number in range(len(choices))


def _select(bench: Workbench, operation: Operation, *branches: Formula) -> Formula:
    result = bench.wanted(NA)
    for condition, value in zip(branches[-2::-2], branches[::-2], strict=True):
        if condition.number == 1:
            result = bench.wanted(value)
        else:
            result = when(bench.truth(condition), bench.wanted(value), bench.bounded(result))
    return result


def _choose(bench: Workbench, operation: Operation, choice: Formula, *cells: Formula) -> Formula:
    longest = max(_LONGEST_LISTED, 1000 // len(cells))
    values = [bench.short(bench.wanted(cell), longest) for cell in cells]
    if choice.choices == TRUTH and len(values) == 2:
        return when(choice, values[1], values[0])
    place = rank_of(bench.book, choice)
    if len(values) <= _MOST_CHOSEN:
        return call("CHOOSE", place, *values, choices=bench.choices)
    place, result = bench.part(place, "place"), bench.wanted(NA)
    for start in reversed(range(0, len(values), _MOST_CHOSEN)):
        group = values[start : start + _MOST_CHOSEN]
        chosen = call("CHOOSE", place - start if start else place, *group, choices=bench.choices)
        result = when(exactly(place, "<=", start + len(group)), chosen, bench.bounded(result))
    return result


def _fallback(bench: Workbench, operation: Operation, entered: Formula, x: Formula) -> Formula:
    """A refused input is #N/A as a blank one is, and must not take the default."""
    either = when(ask("ISNA", entered), bench.wanted(x), bench.wanted(entered))
    return when(INPUTS_OK, either, NA)


def _defined(bench: Workbench, operation: Operation, x: Formula) -> Formula:
    return replace(ask("NOT", ask("ISERROR", x)), may_fail=False)


def _constant(bench: Workbench, operation: Operation) -> Formula:
    values = [bench.wanted(piece(number)) for number in operation.numbers]
    return bench.book.per_place(operation.along, values) if operation.along else values[0]


RULES: dict[str, Rule] = {
    "constant": _constant,
    "copy": lambda bench, operation, x: x,
    "fallback": _fallback,
    "given": _defined,
    "defined": _defined,
    "add": _numeric(Formula.__add__),
    "subtract": _numeric(Formula.__sub__),
    "multiply": _numeric(Formula.__mul__),
    "divide": _numeric(Formula.__truediv__),
    "power": _power,
    "min": _gathering("MIN", Workbench.number),
    "max": _gathering("MAX", Workbench.number),
    "negative": _numeric(Formula.__neg__),
    "abs": _numeric(lambda x: call("ABS", x)),
    "floor": _whole(_floor),
    "ceiling": _whole(_ceiling),
    "net": lambda bench, operation, *operands: netted(bench, *map(bench.number, operands)),
    "round": _round,
    **dict.fromkeys(COMPARISONS, _comparison),
    "and": _gathering("AND", Workbench.truth),
    "or": _gathering("OR", Workbench.truth),
    "not": lambda bench, operation, x: ask("NOT", bench.truth(x)),
    "select": _select,
    "choose": _choose,
}
