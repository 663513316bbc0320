"""Reasons about an axis of any length.

One arbitrary place stands for the axis. A sum or an extreme is an unknown, of which only what holds
for every length is stated. So a proof is valid, but a case that z3 finds may be impossible.
"""

import math
from functools import reduce

from heatkpi.review.proofs.terms import Sign, Term, Terms
from heatkpi.review.proofs.values import Value
from heatkpi.review.rationals import exact

# A sum is taken apart to this depth, which keeps clear of Python's limit on recursion.
_DEEPEST = 60
_MOST_SUMMANDS = 16


def length(t: Terms, axis: str) -> Term:
    places = t.unknown("real", ("length", axis), sign=Sign.POSITIVE)
    places.facts[:] = [t.compare("<=", t.one, places)]
    return places


def position(t: Terms, axis: str) -> Term:
    place = t.unknown("real", ("position", axis), [axis], Sign.POSITIVE)
    place.facts[:] = t.compare("<=", t.one, place), t.compare("<=", place, length(t, axis))
    return place


def one_of(t: Terms, axis: str, numbers: tuple[float, ...]) -> Value:
    """An arbitrary entry of a list. Only its bounds are known."""
    key = ("entry", axis, numbers)
    if not all(map(math.isfinite, numbers)):
        return Value(t.unknown("real", key, [axis]), t.unknown("flag", key, [axis]))
    low, high = (t.number(exact(end(numbers))) for end in (min, max))
    entry = t.unknown("real", key, [axis], low.sign)
    entry.facts[:] = t.compare("<=", low, entry), t.compare("<=", entry, high)
    return Value(entry, t.true)


def everywhere(t: Terms, axis: str, test: Term) -> Term:
    """Each part of an `and` gets a flag of its own, so that their order does not matter."""
    found, pending = dict[Term, Term](), [test]
    while pending:
        if (part := pending.pop()) in found:
            continue
        if axis not in part.axes:
            found[part] = part
        elif part.name == "and":
            found[part] = t.true
            pending += part.parts
        else:
            found[part] = flag = t.unknown("flag", ("everywhere", axis, part), part.axes - {axis})
            flag.facts[:] = [t.implies(flag, part)]
    return t.all(*found.values())


def total(t: Terms, axis: str, x: Value) -> Value:
    return Value(_sum(t, axis, x.number, _DEEPEST), everywhere(t, axis, x.defined))


def extreme(t: Terms, axis: str, name: str, x: Value) -> Value:
    best = x.number
    if axis in best.axes:
        best = t.unknown("real", (name, axis, best), best.axes - {axis}, best.sign)
        sides = (best, x.number) if name == "minimum" else (x.number, best)
        best.facts[:] = [t.compare("<=", *sides)]
    return Value(best, everywhere(t, axis, x.defined))


def is_sum(term: Term) -> bool:
    """Whether it is the unknown for a sum. Its `data` then ends with the axis and the summand."""
    return term.name == "real" and isinstance(term.data, tuple) and term.data[0] == "sum"


def is_extreme(term: Term) -> bool:
    """Whether it is the unknown for a minimum or a maximum. Its `data` ends as that of a sum."""
    is_keyed = term.name == "real" and isinstance(term.data, tuple)
    return is_keyed and term.data[0] in ("minimum", "maximum")


def multiplied_out(t: Terms, axis: str, x: Term) -> Term:
    """The sum of `x`, with sum((a + b)*c) written as sum(a*c) + sum(b*c)."""
    return reduce(t.add, (_sum(t, axis, each, _DEEPEST) for each in _summands(t, x, _DEEPEST)))


def _summands(t: Terms, x: Term, depth: int) -> list[Term]:
    t.spend(1)
    if x.name not in ("+", "*") or not depth:
        return [x]
    left, right = (_summands(t, part, depth - 1) for part in x.parts)
    found = left + right if x.name == "+" else [t.multiply(a, b) for a in left for b in right]
    return found if len(found) <= _MOST_SUMMANDS else [x]


def _sum(t: Terms, axis: str, x: Term, depth: int) -> Term:
    if axis not in x.axes:
        return t.multiply(length(t, axis), x)
    if (key := ("sum", axis, x)) not in t.memory:
        t.memory[key] = (depth and _taken_apart(t, axis, x, depth - 1)) or _whole(t, axis, x)
    found: Term = t.memory[key]
    return found


def _taken_apart(t: Terms, axis: str, x: Term, depth: int) -> Term | None:
    """A sum is linear."""

    def of(part: Term) -> Term:
        return _sum(t, axis, part, depth)

    match x.name, x.parts:
        case "+", (a, b):
            return t.add(of(a), of(b))
        case "*" | "/", _:
            outside, inside = _factored(t, axis, x, depth)
            return None if outside is t.one else t.multiply(outside, of(inside))
        case "ite", (test, a, b) if axis not in test.axes:
            return t.choice(test, of(a), of(b))
    return None


def _factored(t: Terms, axis: str, x: Term, depth: int) -> tuple[Term, Term]:
    """A product as two factors: one that is the same at all places, and the rest."""
    t.spend(1)
    if axis not in x.axes:
        return x, t.one
    if x.name not in ("*", "/") or not depth:
        return t.one, x
    (a, b), (c, d) = (_factored(t, axis, part, depth - 1) for part in x.parts)
    joined = t.multiply if x.name == "*" else t.divide
    return joined(a, c), joined(b, d)


def _whole(t: Terms, axis: str, x: Term) -> Term:
    found = t.unknown("real", ("sum", axis, x), x.axes - {axis}, x.sign)
    if x.sign:
        found.facts[:] = [t.compare("<=", x, found)]
    return found
