"""The operations that work value by value, as exact terms. They mirror the engine's."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple

from heatkpi.operations import COMPARISONS, OPERATIONS, Elementary, Rules, Shape
from heatkpi.review.proofs.terms import Sign, Term, Terms
from heatkpi.review.rationals import exact

_HIGHEST_POWER = 32
# Each use of exp, log, floor or a power is related to this many earlier ones.
_MOST_RELATED = 6


class Value(NamedTuple):
    """`number` means something only where `defined` holds."""

    number: Term
    defined: Term


def constant(t: Terms, number: float) -> Value:
    return Value(t.number(exact(number)), t.true) if math.isfinite(number) else undefined(t)


def undefined(t: Terms) -> Value:
    return Value(t.zero, t.false)


def chosen(t: Terms, test: Term, a: Value, b: Value) -> Value:
    defined = t.branch(test, a.defined, b.defined)
    if t.false in (a.defined, b.defined):
        return Value(b.number if a.defined is t.false else a.number, defined)
    return Value(t.choice(test, a.number, b.number), defined)


def provided(t: Terms, value: Value, *tests: Term) -> Value:
    return Value(value.number, t.all(value.defined, *tests))


def identical(t: Terms, a: Value, b: Value) -> Term:
    """Whether one can stand for the other: the numbers are equal, and both or neither defined."""
    both_ways = t.implies(a.defined, b.defined), t.implies(b.defined, a.defined)
    return t.all(t.compare("=", a.number, b.number), *both_ways)


def compared(t: Terms, name: str, a: Term, b: Term) -> Term:
    if name in ("equal", "not_equal"):
        return t.compare("=", a, b) if name == "equal" else t.no(t.compare("=", a, b))
    sides = (a, b) if name.startswith("less") else (b, a)
    return t.compare("<=" if name.endswith("equal") else "<", *sides)


def select(t: Terms, *branches: Value) -> Value:
    result = undefined(t)
    for condition, value in zip(branches[-2::-2], branches[::-2], strict=True):
        result = chosen(t, t.as_truth(condition.number), value, result)
        result = provided(t, result, condition.defined)
    return result


def _choose(t: Terms, choice: Value, *cells: Value) -> Value:
    result = cells[-1]
    for code in reversed(range(len(cells) - 1)):
        result = chosen(t, t.compare("=", choice.number, t.number(code)), cells[code], result)
    return provided(t, result, choice.defined)


def _total(function: Callable[..., Term]) -> Callable[..., Value]:
    """An operation that is defined wherever all its operands are."""

    def rule(t: Terms, *operands: Value) -> Value:
        number = function(t, *(each.number for each in operands))
        return Value(number, t.all(*(each.defined for each in operands)))

    return rule


def _comparison(name: str) -> Callable[..., Value]:
    return _total(lambda t, a, b: t.as_number(compared(t, name, a, b)))


def divide(t: Terms, a: Value, b: Value) -> Value:
    is_zero = t.compare("=", b.number, t.zero)
    return Value(t.divide(a.number, b.number), t.all(a.defined, b.defined, t.no(is_zero)))


def _floor(t: Terms, x: Term) -> Term:
    if x.name == "number":
        return t.number(math.floor(x.data))
    whole = t.unknown("whole", ("floor", x), x.axes, min(x.sign, Sign.NOT_NEGATIVE))
    whole.facts.extend([t.compare("<=", whole, x), t.compare("<", x, t.add(whole, t.one))])
    # It follows that floor never falls, but z3 would search the whole numbers to see that.
    for other, its in _related(t, "floor", x, whole):
        for a, b, c, d in ((x, other, whole, its), (other, x, its, whole)):
            whole.facts.append(t.implies(t.compare("<=", a, b), t.compare("<=", c, d)))
    return whole


def _round(t: Terms, x: Value, step: Value) -> Value:
    steps = divide(t, x, step)
    whole = _floor(t, t.add(t.size(steps.number), t.number(Fraction(1, 2))))
    size = t.multiply(whole, t.size(step.number))
    return Value(t.choice(t.compare("<", x.number, t.zero), t.negative(size), size), steps.defined)


def _sqrt(t: Terms, x: Value) -> Value:
    root = t.unknown("real", ("sqrt", x.number), x.number.axes, Sign.NOT_NEGATIVE)
    exists = t.compare("<=", t.zero, x.number)
    root.facts[:] = [t.implies(exists, t.compare("=", t.multiply(root, root), x.number))]
    return Value(root, t.all(x.defined, exists))


def _alike(t: Terms, a: Term, b: Term, c: Term, d: Term) -> Term:
    """`c` compares with `d` as `a` does with `b`."""
    pairs = (("<", a, b, c, d), ("<", b, a, d, c), ("=", a, b, c, d))
    return t.all(*(t.implies(t.compare(n, p, q), t.compare(n, r, s)) for n, p, q, r, s in pairs))


def _related(t: Terms, family: object, x: Term, y: Term) -> list[tuple[Term, Term]]:
    """Notes that a function gives `y` at `x`, and returns its latest points before that."""
    points: dict[Term, Term] = t.memory.setdefault(family, {})
    earlier = [] if x in points else list(points.items())[-_MOST_RELATED:]
    points[x] = y
    return earlier


def _exp(t: Terms, operand: Value) -> Value:
    if (x := operand.number) is t.zero:
        return Value(t.one, operand.defined)
    y = t.unknown("real", ("exp", x), x.axes, Sign.POSITIVE)
    points = [(t.zero, t.one), *_related(t, "exp", x, y)]
    y.facts.extend([t.compare("<=", t.add(t.one, x), y)])
    y.facts.extend(_alike(t, x, other, y, its) for other, its in points)
    return Value(y, operand.defined)


def _log(t: Terms, operand: Value) -> Value:
    if (x := operand.number) is t.one:
        return Value(t.zero, operand.defined)
    y, exists = t.unknown("real", ("log", x), x.axes), t.compare("<", t.zero, x)
    y.facts.append(t.implies(exists, t.compare("<=", t.add(y, t.one), x)))
    for other, its in [(t.one, t.zero), *_related(t, "log", x, y)]:
        both = t.all(exists, t.compare("<", t.zero, other))
        y.facts.append(t.implies(both, _alike(t, x, other, y, its)))
    return Value(y, t.all(operand.defined, exists))


def _elementary(name: str, about: Elementary, t: Terms, operand: Value) -> Value:
    """An unknown with what the declaration says of it."""
    x, (known_x, known_y) = operand.number, map(t.number, map(Fraction, about.through))
    if x is known_x:
        return Value(known_y, operand.defined)

    def within(value: Term, low: float, high: float, sign: str) -> Term:
        above = t.compare(sign, t.number(exact(low)), value) if math.isfinite(low) else t.true
        below = t.compare(sign, value, t.number(exact(high))) if math.isfinite(high) else t.true
        return t.all(above, below)

    def exists(at: Term) -> Term:
        return within(at, *about.domain, "<" if about.is_domain_open else "<=")

    y = t.unknown("real", (name, x), x.axes)
    y.facts.append(t.implies(exists(x), within(y, *about.bounds(*about.domain), "<=")))
    for other, its in [(known_x, known_y), *_related(t, name, x, y)]:
        same = t.implies(t.compare("=", x, other), t.compare("=", y, its))
        fact = _alike(t, x, other, y, its) if about.is_increasing else same
        y.facts.append(t.implies(t.all(exists(x), exists(other)), fact))
    is_small = within(x, -about.too_large, about.too_large, "<")
    return Value(y, t.all(operand.defined, exists(x), is_small))


def _power(t: Terms, base: Value, exponent: Value) -> Value:
    x, n = base.number, exponent.number
    if x is t.one:
        return provided(t, base, exponent.defined)
    if n.name == "number" and n.data.denominator <= 2 and abs(n.data) <= _HIGHEST_POWER:
        factor = _sqrt(t, base) if n.data.denominator == 2 else base
        pairs, odd = divmod(abs(n.data.numerator), 2)
        factors = [t.multiply(factor.number, factor.number)] * pairs + [factor.number] * odd
        product = Value(reduce(t.multiply, factors, t.one), t.all(factor.defined, exponent.defined))
        return product if n.data >= 0 else divide(t, Value(t.one, t.true), product)
    axes, is_positive = x.axes | n.axes, t.compare("<", t.zero, x)
    y = t.unknown("real", ("power", x, n), axes, x.sign)
    # The logarithm of a power has the sign of this product.
    growth = t.multiply(t.subtract(x, t.one), n)
    y.facts.append(t.implies(is_positive, t.compare("<", t.zero, y)))
    y.facts.append(t.implies(is_positive, _alike(t, growth, t.zero, y, t.one)))
    at_zero = t.all(t.compare("=", x, t.zero), t.compare("<", t.zero, n))
    y.facts.append(t.implies(at_zero, t.compare("=", y, t.zero)))
    for other, its in _related(t, ("to the power", n), x, y):
        both = t.all(is_positive, t.compare("<", t.zero, other))
        y.facts.append(
            t.implies(both, _alike(t, t.multiply(t.subtract(x, other), n), t.zero, y, its))
        )
    for other, its in _related(t, ("power of", x), n, y):
        rise = t.multiply(t.subtract(x, t.one), t.subtract(n, other))
        y.facts.append(t.implies(is_positive, _alike(t, rise, t.zero, y, its)))
    if n.name == "number":
        is_whole = t.true if n.data.denominator == 1 else t.false
    else:
        is_whole = t.unknown("flag", ("is whole", n), n.axes)
    exists = t.any(
        is_positive,
        t.all(t.compare("=", x, t.zero), t.compare("<=", t.zero, n)),
        t.all(t.compare("<", x, t.zero), is_whole),
    )
    return Value(y, t.all(base.defined, exponent.defined, exists))


def _is_there(t: Terms, x: Value) -> Value:
    return Value(t.as_number(x.defined), t.true)


def _fallback(t: Terms, supplied: Value, x: Value) -> Value:
    return chosen(t, supplied.defined, Value(supplied.number, t.true), x)


_SPECIAL: dict[str, Callable[..., Value]] = {
    "copy": lambda t, x: x,
    # Exact terms have no noise to be freed of.
    "net": lambda t, x, *terms: x,
    "fallback": _fallback,
    "given": _is_there,
    "defined": _is_there,
    "add": _total(Terms.add),
    "subtract": _total(Terms.subtract),
    "multiply": _total(Terms.multiply),
    "divide": divide,
    "power": _power,
    "min": _total(Terms.least),
    "max": _total(Terms.greatest),
    "negative": _total(Terms.negative),
    "abs": _total(Terms.size),
    "exp": _exp,
    "log": _log,
    "sqrt": _sqrt,
    "floor": _total(_floor),
    "ceiling": _total(lambda t, x: t.negative(_floor(t, t.negative(x)))),
    "round": _round,
    **{name: _comparison(name) for name in COMPARISONS},
    "and": _total(lambda t, a, b: t.as_number(t.all(t.as_truth(a), t.as_truth(b)))),
    "or": _total(lambda t, a, b: t.as_number(t.any(t.as_truth(a), t.as_truth(b)))),
    "not": _total(lambda t, x: t.as_number(t.no(t.as_truth(x)))),
    "select": select,
    "choose": _choose,
}
RULES = Rules(
    "the printer of exact terms",
    _SPECIAL,
    lambda op: partial(_elementary, op.name, op.elementary) if op.elementary else None,
    elsewhere=[name for name, op in OPERATIONS.items() if op.shape is not Shape.POINTWISE],
)
