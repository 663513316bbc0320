"""The operations along axes of known length, as exact terms. They mirror the engine's.

A rule gets each operand that it reduces as a list. It returns None for a form that it lacks.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise

from heatkpi.engine.plan import Operation
from heatkpi.review.proofs.terms import Term, Terms
from heatkpi.review.proofs.values import Value, chosen, divide, provided, select, undefined

Row = Sequence[Value]


def total(t: Terms, xs: Row) -> Value:
    return Value(reduce(t.add, (x.number for x in xs)), t.all(*(x.defined for x in xs)))


def _mean(t: Terms, operation: Operation, xs: Row, where: Row) -> Value:
    nothing = Value(t.zero, t.true)
    kept = [chosen(t, t.as_truth(w.number), x, nothing) for x, w in zip(xs, where, strict=True)]
    return divide(t, total(t, kept), total(t, where))


def _extreme(t: Terms, operation: Operation, xs: Row, where: Row) -> Value:
    better = t.least if operation.name == "minimum" else t.greatest
    best, has_any, sound = xs[0].number, t.false, []
    for x, w in zip(xs, where, strict=True):
        counts = t.as_truth(w.number)
        best = t.choice(counts, t.choice(has_any, better(best, x.number), x.number), best)
        has_any = t.any(has_any, counts)
        sound += [w.defined, t.implies(counts, x.defined)]
    return Value(best, t.all(has_any, *sound))


def _first(t: Terms, operation: Operation, xs: Row, where: Row) -> Value:
    return select(t, *(each for pair in zip(where, xs, strict=True) for each in pair))


def _line(t: Terms, x: Term, left: tuple[Value, Value], right: tuple[Value, Value]) -> Value:
    (x0, y0), (x1, y1) = left, right
    rise = Value(t.subtract(y1.number, y0.number), t.all(y0.defined, y1.defined))
    slope = divide(t, rise, Value(t.subtract(x1.number, x0.number), t.true))
    return Value(
        t.add(y0.number, t.multiply(t.subtract(x, x0.number), slope.number)), slope.defined
    )


def _lookup(
    t: Terms, operation: Operation, at: Value, xs: Row, ys: Row, where: Row
) -> Value | None:
    below, above, order = operation.options
    if any(w.defined is not t.true or w.number.name != "number" for w in where):
        return None
    points = [(x, y) for x, y, w in zip(xs, ys, where, strict=True) if w.number is t.one]
    if not points:
        return undefined(t)
    if order == "any":
        if any(x.number.name != "number" for x, _ in points):
            return None
        points.sort(key=lambda point: point[0].number.data)
    x, is_linear = at.number, operation.name == "interp"

    def beyond(rule: str, held: Value, ends: Sequence[tuple[Value, Value]]) -> Value:
        if rule == "extend" and is_linear:
            return _line(t, x, ends[0], ends[-1])
        return held if rule in ("hold", "extend") else undefined(t)

    result = beyond(below, points[0][1], points[:2])
    for place, (edge, y) in enumerate(points):
        if place == len(points) - 1:
            onwards = beyond(above, y, points[-2:])
        else:
            onwards = _line(t, x, points[place], points[place + 1]) if is_linear else y
        if onwards.defined is not t.true or y.defined is not t.true or place == len(points) - 1:
            onwards = chosen(t, t.compare("=", x, edge.number), y, onwards)
        result = chosen(t, t.compare("<=", edge.number, x), onwards, result)
    edges = [edge for edge, _ in points]
    rising = [
        t.compare("<" if order == "any" else "<=", a.number, b.number) for a, b in pairwise(edges)
    ]
    return provided(t, result, at.defined, *(edge.defined for edge in edges), *rising)


def _classify(t: Terms, operation: Operation, x: Value, limits: Row) -> Value:
    is_open = operation.options == ("open",)
    result = Value(t.number(len(limits)), t.true) if is_open else undefined(t)
    for code in reversed(range(len(limits))):
        reaches = t.compare("<=", limits[code].number, x.number)
        result = chosen(t, reaches, Value(t.number(code), t.true), result)
    falling = [t.compare("<", b.number, a.number) for a, b in pairwise(limits)]
    return provided(t, result, x.defined, *(limit.defined for limit in limits), *falling)


RULES: dict[str, Callable[..., Value | None]] = {
    "sum": lambda t, operation, xs: total(t, xs),
    "mean": _mean,
    "minimum": _extreme,
    "maximum": _extreme,
    "first": _first,
    "element": lambda t, operation, xs, place: xs[int(place[0].number.data)],
    "interp": _lookup,
    "lookup": _lookup,
    "classify": _classify,
}
