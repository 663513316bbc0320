"""Operators, and functions of single numbers."""

from collections.abc import Callable
from functools import partial

from heatkpi.importing.translating import logic, terms, values
from heatkpi.importing.translating.functions.declaring import Function, of_numbers
from heatkpi.importing.translating.logic import compared, when
from heatkpi.importing.translating.scope import Scope
from heatkpi.importing.translating.terms import (
    ONE,
    OTHER_ERROR,
    ZERO,
    Term,
    calculated,
    call,
    literal,
    negative,
)
from heatkpi.importing.workbook.nodes import Call, Literal

_PI = terms.make("pi")
_SIGNS = {"=": "==", "<>": "!="}


def _arithmetic(scope: Scope, node: Call) -> Term:
    result, *rest = (values.number(scope.value(each)) for each in node.arguments)
    for sign, operand in zip(node.signs, rest, strict=True):
        result = _power(result, operand) if sign == "^" else terms.arithmetic(result, sign, operand)
    return result


def _power(base: Term, exponent: Term) -> Term:
    """Unlike heatkpi, Excel takes an odd root of a negative number."""
    is_fraction = exponent.op == "product" and exponent.value == "/" and exponent.args[0] is ONE
    root = exponent.args[1] if is_fraction else ZERO
    if root.is_literal and root.value % 2 == 1:
        return call("odd_root", base, root)
    return terms.arithmetic(base, "^", exponent)


def _comparison(scope: Scope, node: Call) -> Term:
    match node:
        # This asks only whether a cell is filled, so it needs no digits of a number.
        case Call(_, (Call("LEN", (cell,)), Literal(0.0, False)), ("=" | ">" | "<>" as test,)):
            text = values.text(scope.value(cell), spells_out=False)
            return values.compare(text, "==" if test == "=" else "!=", literal(""))
    result, *rest = map(scope.value, node.arguments)
    for sign, operand in zip(node.signs, rest, strict=True):
        result = values.compare(result, _SIGNS.get(sign, sign), operand)
    return result


def _percent(x: Term) -> Term:
    return literal(x.value / 100) if x.is_literal else calculated(x, "/", 100)


def whole(x: Term) -> Term:
    """Excel cuts the fraction off a number that counts something."""
    if x.is_literal:
        return literal(int(x.value))
    is_whole = x.options and all(isinstance(o, float) and o % 1 == 0 for o in x.options)
    return x if is_whole else call("round_down", x, ZERO)


def _round(x: Term, places: Term) -> Term:
    places = whole(places)
    if places.is_literal and abs(places.value) <= 15:
        return call("round", x, places)
    step = calculated(10, "^", places)
    return calculated(call("round", calculated(x, "*", step)), "/", step)


def _rounding(name: str) -> Callable[..., Term]:
    return lambda x, places=ZERO: call(name, x, whole(places))


def _to_multiple(name: str, x: Term, step: Term) -> Term:
    """CEILING, FLOOR and MROUND. They differ in what they make of signs and of a step of 0."""
    result = calculated(call(name, calculated(x, "/", step)), "*", step)
    clash = [compared(x, ">", ZERO), compared(step, "<", ZERO)]
    if name == "round":
        clash = [compared(calculated(x, "*", step), "<", ZERO)]
    elif step.is_literal and step.value > 0:
        return result
    is_zero = compared(x if name == "floor" else step, "==", ZERO)
    zero = logic.checked(x, logic.checked(step, ZERO))
    return logic.piecewise([(logic.joined("and", clash), terms.error()), (is_zero, zero)], result)


def _to_step(name: str, x: Term, step: Term = ONE, mode: Term = ZERO) -> Term:
    """With a mode, a negative number is rounded as its size would be."""
    size = literal(abs(step.value)) if step.is_literal else call("Abs", step)
    mirrored = calculated(call("sign", x), "*", call(name, calculated(call("Abs", x), "/", size)))
    count = when(compared(mode, "==", ZERO), call(name, calculated(x, "/", size)), mirrored)
    result = calculated(count, "*", size)
    return when(compared(step, "==", ZERO), logic.checked(x, ZERO), result)


def _log(x: Term, *base: Term) -> Term:
    return call("log", x, *(base or [literal(10)]), fails=OTHER_ERROR)


def _odd(x: Term) -> Term:
    size = calculated(call("ceiling", calculated(call("Abs", x), "+", 1, "/", 2)), "*", 2, "-", 1)
    return when(compared(x, "<", ZERO), negative(size), size)


def _area_function(x: Term, one: int) -> Term:
    """ASINH of a positive number if `one` is 1, and ACOSH if it is -1."""
    root = call("sqrt", terms.shifted(calculated(x, "^", 2), one), fails=OTHER_ERROR)
    return call("log", calculated(x, "+", root), fails=OTHER_ERROR)


def _atanh(x: Term) -> Term:
    ratio = calculated(1, "+", x, "/", calculated(1, "-", x))
    return calculated(call("log", ratio, fails=OTHER_ERROR), "/", 2)


def _reciprocal(name: str, x: Term) -> Term:
    return calculated(1, "/", call(name, x, fails=OTHER_ERROR))


def _angle(name: str, *numbers: Term) -> Term:
    angle = call(name, *numbers, fails=OTHER_ERROR * (name != "atan"))
    return calculated(angle, "/", terms.make("radian"))


def _normal(scope: Scope, node: Call) -> Term:
    given = [values.number(scope.value(each)) for each in node.arguments]
    x, mean, spread = given[:3] if len(given) == 4 else (given[0], ZERO, ONE)
    is_summed = values.truth(scope.value(node.arguments[-1])) if given[1:] else terms.TRUE
    summed = call("normal_distribution", x, mean, spread, fails=OTHER_ERROR)
    return when(is_summed, summed, call("normal_density", x, mean, spread, fails=OTHER_ERROR))


def _annuity(name: str) -> Function:
    def rule(rate: Term, periods: Term, amount: Term, other: Term = ZERO, due: Term = ZERO) -> Term:
        at_start = when(compared(due, "!=", ZERO), ONE, ZERO)
        return call(name, rate, periods, amount, other, at_start, fails=OTHER_ERROR)

    return of_numbers(rule, 3, 2)


_SAFE = {"ABS": "Abs", "INT": "floor", "SIGN": "sign", "TANH": "tanh"}
_RECIPROCALS = {"COT": "tan", "SEC": "cos", "CSC": "sin", "COTH": "tanh"}
_FAILING = {"LN": "log"} | {
    name: name.lower() for name in ("SQRT", "EXP", "SIN", "COS", "TAN", "SINH", "COSH")
}

FUNCTIONS: dict[str, Function] = {
    **dict.fromkeys(("+", "*", "^"), Function(_arithmetic, "vv", repeated="v")),
    "compare": Function(_comparison, "vv", repeated="v"),
    "negate": of_numbers(negative),
    "%": of_numbers(_percent),
    **{name: of_numbers(partial(call, own)) for name, own in _SAFE.items()},
    **{name: of_numbers(partial(call, own, fails=OTHER_ERROR)) for name, own in _FAILING.items()},
    **{name.upper(): of_numbers(partial(_angle, name)) for name in ("asin", "acos", "atan")},
    "ATAN2": of_numbers(lambda x, y: _angle("atan2", y, x), 2),
    **{name: of_numbers(partial(_reciprocal, own)) for name, own in _RECIPROCALS.items()},
    "ASINH": of_numbers(
        lambda x: calculated(call("sign", x), "*", _area_function(call("Abs", x), 1))
    ),
    "ACOSH": of_numbers(lambda x: _area_function(x, -1)),
    "ATANH": of_numbers(_atanh),
    "PI": of_numbers(lambda: _PI, 0),
    "RADIANS": of_numbers(lambda x: calculated(x, "*", _PI, "/", 180)),
    "DEGREES": of_numbers(lambda x: calculated(x, "*", 180, "/", _PI)),
    "POWER": of_numbers(_power, 2),
    "LOG": of_numbers(_log, 1, 1),
    "LOG10": of_numbers(_log),
    "MOD": of_numbers(partial(call, "Mod", fails=OTHER_ERROR), 2),
    "QUOTIENT": of_numbers(lambda x, divisor: whole(calculated(x, "/", divisor)), 2),
    "ROUND": of_numbers(_round, 2),
    "ROUNDUP": of_numbers(_rounding("round_up"), 2),
    "ROUNDDOWN": of_numbers(_rounding("round_down"), 2),
    "TRUNC": of_numbers(_rounding("round_down"), 1, 1),
    "CEILING": of_numbers(partial(_to_multiple, "ceiling"), 2),
    "FLOOR": of_numbers(partial(_to_multiple, "floor"), 2),
    "MROUND": of_numbers(partial(_to_multiple, "round"), 2),
    "CEILING.MATH": of_numbers(partial(_to_step, "ceiling"), 1, 2),
    "FLOOR.MATH": of_numbers(partial(_to_step, "floor"), 1, 2),
    "ODD": of_numbers(_odd),
    "EVEN": of_numbers(lambda x: calculated(call("round_up", calculated(x, "/", 2), ZERO), "*", 2)),
    **dict.fromkeys(("NORM.DIST", "NORMDIST"), Function(_normal, "vvvv")),
    "NORM.S.DIST": Function(_normal, "vv"),
    "NORMSDIST": Function(_normal, "v"),
    "PMT": _annuity("payment"),
    "PV": _annuity("present_value"),
    "FV": _annuity("future_value"),
    "NPER": _annuity("number_of_periods"),
}
