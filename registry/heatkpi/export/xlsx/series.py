"""The operations that work along axes. engine/arrays/series_kernels.py says what each means."""

from heatkpi.engine.arrays.series_kernels import QUANTILE_SLACK
from heatkpi.engine.plan import Operation
from heatkpi.export.xlsx.formulas import (
    NA,
    NOISE,
    OUT,
    Formula,
    ask,
    call,
    exactly,
    piece,
    settled,
    when,
)
from heatkpi.export.xlsx.single_values import Rule
from heatkpi.export.xlsx.workbench import Workbench

_REDUCING = {"mean": "AVERAGE", "minimum": "MIN", "maximum": "MAX"}


def masked(bench: Workbench, x: Formula, where: Formula) -> Formula:
    return bench.number(x) if where.number == 1 else when(bench.truth(where), bench.number(x), OUT)


def _stack(bench: Workbench, operation: Operation, *elements: Formula) -> Formula:
    return bench.book.per_place(operation.along, list(map(bench.wanted, elements)))


def _element(bench: Workbench, operation: Operation, x: Formula, place: Formula) -> Formula:
    assert place.number is not None
    return bench.at(x, operation.along[0], int(place.number))


def _sum(bench: Workbench, operation: Operation, x: Formula) -> Formula:
    return call("SUM", bench.span(bench.number(x), operation.along, "term"))


def _cumsum(bench: Workbench, operation: Operation, x: Formula) -> Formula:
    (axis,), x = operation.along, bench.number(x)
    column, total = bench.open_part("so_far", bench.book.ordered(x.axes | {axis}))
    column.formula = settled(bench.by_place(axis, [x], bench.previous(total, axis) + x))
    return total


def _reduced(bench: Workbench, operation: Operation, x: Formula, where: Formula) -> Formula:
    values = bench.span(masked(bench, x, where), operation.along, "term")
    result = call(_REDUCING[operation.name], values)
    return result if where.number == 1 else when(exactly(call("COUNT", values), "=", 0), NA, result)


def _first(bench: Workbench, operation: Operation, x: Formula, where: Formula) -> Formula:
    """An undefined condition stops the search too."""
    along = operation.along
    candidate = bench.along(when(bench.truth(where), bench.number(x), OUT), along, "term")
    stops = bench.span(when(ask("ISTEXT", candidate), 0, 1), along, "stop")
    return call("INDEX", bench.span(candidate, along), call("MATCH", 1, stops, 0))


def _quantile(
    bench: Workbench, operation: Operation, x: Formula, share: Formula, weights: Formula
) -> Formula:
    """Finds by halving how many of the smallest values fall short of the share."""
    along, share = operation.along, bench.short(bench.number(share))
    length = bench.book.size(along)
    values, weights = (bench.span(bench.number(each), along) for each in (x, weights))
    total = call("SUM", weights)
    is_sound = ask(
        "AND",
        exactly(call("ABS", share - 0.5), "<=", piece(0.5) + NOISE),
        exactly(total, ">", 0),
        exactly(call("MIN", weights), ">=", 0),
        exactly(call("COUNT", values), "=", length),
    )
    goal = bench.part(when(is_sound, (share - QUANTILE_SLACK) * total, NA), "goal")
    short = piece(0)
    for power in reversed(range(length.bit_length())):
        trial = call("MIN", short + 2**power, length)
        reached = call("SUMPRODUCT", exactly(values, "<=", call("SMALL", values, trial)) * weights)
        short = bench.part(when(exactly(reached, "<", goal), trial, short), "short")
    return call("SMALL", values, call("MIN", short + 1, length))


RULES: dict[str, Rule] = {
    "stack": _stack,
    "element": _element,
    "position": lambda bench, operation: bench.position(operation.along[0]),
    "length": lambda bench, operation: piece(bench.book.size(operation.along)),
    "sum": _sum,
    "cumsum": _cumsum,
    **dict.fromkeys(_REDUCING, _reduced),
    "first": _first,
    "quantile": _quantile,
}
