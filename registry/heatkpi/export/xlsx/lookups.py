"""The operations that find a value's place in an ordered table."""

from heatkpi.engine.plan import Operation
from heatkpi.export.xlsx.formulas import (
    NA,
    OUT,
    Formula,
    ask,
    call,
    compared,
    exactly,
    piece,
    slack,
    when,
)
from heatkpi.export.xlsx.series import masked
from heatkpi.export.xlsx.single_values import Rule, netted
from heatkpi.export.xlsx.workbench import Workbench


def _is_in_order(bench: Workbench, values: Formula, axis: str, sign: str) -> Formula:
    """Whether each value is defined, and compares so with the one before. Texts do not count."""
    values = bench.along(values, (axis,))
    follows = compared(values, sign, bench.previous(values, axis))
    first = when(ask("ISERROR", values), 1, 0)
    later = when(ask("ISTEXT", values), 0, when(follows, 0, 1))
    faults = bench.span(bench.by_place(axis, [first], later), (axis,), "disorder")
    return exactly(call("SUM", faults), "=", 0)


def _reached(x: Formula, edges: Formula) -> Formula:
    """How many of the ascending edges x has reached."""
    generous = x + slack(x)
    is_before = exactly(generous, "<", call("INDEX", edges, 1))
    return when(is_before, 0, call("MATCH", generous, edges, 1))


def _arranged(
    bench: Workbench, axis: str, order: str, xs: Formula, ys: Formula, where: Formula
) -> tuple[Formula, Formula]:
    """The points that count, moved to the front and sorted if need be."""
    if order != "any" and where.number == 1:
        return bench.along(xs, (axis,), "x"), bench.along(ys, (axis,), "y")
    position = bench.position(axis)
    keys = bench.span(masked(bench, xs if order == "any" else position, where), (axis,), "key")
    found = call("MATCH", call("SMALL", keys, position), keys, 0)
    source = when(exactly(position, "<=", call("COUNT", keys)), found, OUT)
    source = bench.along(when(ask("ISERROR", call("SUM", keys)), NA, source), (axis,), "source")

    def moved(values: Formula, purpose: str) -> Formula:
        taken = call("INDEX", bench.span(values, (axis,)), source)
        return bench.along(when(ask("ISTEXT", source), OUT, taken), (axis,), purpose)

    return moved(xs, "x"), moved(ys, "y")


def _lookup(
    bench: Workbench, operation: Operation, x: Formula, xs: Formula, ys: Formula, where: Formula
) -> Formula:
    (axis,), (below, above, order) = operation.along, operation.options
    x = bench.short(bench.number(x), 0)
    xs, ys = _arranged(bench, axis, order, bench.number(xs), bench.number(ys), where)
    # In a table written in order, a repeated x is a step. After sorting, it is ambiguous.
    is_in_order = _is_in_order(bench, xs, axis, ">" if order == "any" else ">=")
    xs, ys = bench.span(xs, (axis,)), bench.span(ys, (axis,))
    is_sound = ask("AND", is_in_order, exactly(call("COUNT", xs), ">", 0))
    count = bench.part(when(is_sound, call("COUNT", xs), NA), "points")
    row = bench.part(call("MIN", _reached(x, xs), count), "row")
    held_x, held = (call("INDEX", each, call("MAX", row, 1)) for each in (xs, ys))
    result = held
    if operation.name == "interp":
        left = bench.part(call("MAX", call("MIN", row, count - 1), 1), "left")
        x0, x1, y0, y1 = (call("INDEX", each, i) for each in (xs, ys) for i in (left, left + 1))
        line = when(exactly(count, ">", 1), y0 + (x - x0) / (x1 - x0) * (y1 - y0), NA)
        result = netted(bench, bench.part(line, "line"), y0)
    is_held = [compared(held_x, "=", x)]
    for rule, end in ((below, piece(0)), (above, count)):
        if rule == "hold":
            is_held.append(exactly(row, "=", end))
        elif rule != "extend":
            result = when(exactly(row, "=", end), NA, result)
    return when(ask("OR", *is_held) if is_held[1:] else is_held[0], held, result)


def _bin_of(bench: Workbench, x: Formula, centres: Formula, axis: str, ends: str) -> Formula:
    """The place of the nearest centre from 1, or 0 for a value that is dropped."""
    length = bench.book.lengths[axis]
    if length == 1:
        return when(ask("ISERROR", x), NA, 1)
    first, second, before_last, last = (
        bench.at(centres, axis, place) for place in (0, 1, length - 2, length - 1)
    )
    middle = (bench.previous(centres, axis) + centres) / 2
    starts = bench.by_place(axis, [first * 2 - (first + second) / 2], middle)
    place = _reached(x, bench.span(starts, (axis,), "edge"))
    if ends == "hold":
        return call("MAX", place, 1)
    end = bench.part(last * 2 - (before_last + last) / 2, "end")
    if ends == "drop":
        return when(exactly(x + slack(x), ">=", end), 0, place)
    place = bench.short(place)
    is_outside = ask("OR", exactly(x + slack(x), ">=", end), exactly(place, "=", 0))
    return when(is_outside, NA, place)


def _binned(
    bench: Workbench, operation: Operation, weight: Formula, where: Formula, *sides: Formula
) -> Formula:
    (rows, *bins), (ends,) = operation.along, operation.options
    criteria, checks = [], []
    for axis, values, centres in zip(bins, sides[::2], sides[1::2], strict=True):
        centres = bench.along(bench.number(centres), (axis,))
        place = _bin_of(bench, bench.short(bench.number(values)), centres, axis, ends)
        place = place if where.number == 1 else when(bench.truth(where), place, 0)
        places = bench.span(place, (rows,), "bin")
        criteria += [places, bench.position(axis)]
        checks += [_is_in_order(bench, centres, axis, ">"), ask("ISNUMBER", call("SUM", places))]
    is_sound = bench.part(ask("AND", *checks), "is_sound")
    # An undefined weight spoils its own bin alone, which SUMIFS cannot be trusted with.
    weight = bench.along(bench.number(weight), (rows,), "weight")
    amounts = bench.span(call("IFERROR", weight, 0), (rows,), "amount")
    gaps = bench.span(when(ask("ISERROR", weight), 1, 0), (rows,), "gap")
    is_whole = exactly(call("SUMIFS", gaps, *criteria), "=", 0)
    return when(ask("AND", is_sound, is_whole), call("SUMIFS", amounts, *criteria), NA)


def _classify(bench: Workbench, operation: Operation, x: Formula, limits: Formula) -> Formula:
    # Within SUMPRODUCT, Excel would not take the branches of an IF value by value.
    (axis,), x = operation.along, bench.short(bench.number(x), 0)
    limits = bench.along(bench.number(limits), (axis,))
    is_missed = exactly(bench.span(limits, (axis,)), ">", x + slack(x))
    missed = call("SUMPRODUCT", is_missed * 1)
    is_sound = _is_in_order(bench, limits, axis, "<")
    if operation.options != ("open",):
        missed = bench.part(missed, "missed")
        is_sound = ask("AND", is_sound, exactly(missed, "<", bench.book.lengths[axis]))
    return when(is_sound, missed, NA)


RULES: dict[str, Rule] = {
    "interp": _lookup,
    "lookup": _lookup,
    "binned": _binned,
    "classify": _classify,
}
