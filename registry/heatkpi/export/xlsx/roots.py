"""root() as rows of trials: a scan for changes of sign, then bisection, as in the engine."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from heatkpi.engine.arrays.roots import HALVINGS, RESIDUAL_SHARE
from heatkpi.engine.plan import ROOT_SCAN_STEPS, Operation
from heatkpi.export.xlsx.formulas import (
    FALSE,
    NA,
    OUT,
    Formula,
    ask,
    call,
    exactly,
    failing,
    piece,
    settled,
    when,
)
from heatkpi.export.xlsx.workbench import Workbench
from heatkpi.model.objects import Axis

# From a bench and the trials of the unknown to the values of the function.
Function = Callable[[Workbench, Formula], Formula]

_NO_SIGN = 2


@dataclass(frozen=True)
class Scan:
    """Ranges. `crossings` has the row of each point that ends a step with a root in it."""

    points: Formula
    values: Formula
    crossings: Formula


def _new_axis(bench: Workbench, purpose: str, title: str, length: int) -> str:
    id = f".{bench.book.names.cell(f'{bench.name}_{purpose}')}"
    bench.book.add_axis(Axis(id, f"{title} of {bench.step.label}"), length)
    return id


def scan(
    bench: Workbench, operation: Operation, function: Function, one: Formula, other: Formula
) -> Scan:
    axis = _new_axis(bench, "scan", "Scan for the roots", ROOT_SCAN_STEPS + 1)
    one, other = bench.short(bench.number(one)), bench.short(bench.number(other))
    low, high = (bench.part(call(name, one, other), name.lower()) for name in ("MIN", "MAX"))
    position = bench.position(axis)
    share = (position - 1) * (1 / ROOT_SCAN_STEPS)
    point = low + share * (high - low)
    if operation.options[1] == "growth":
        start, end = (call("LN", each + 1) for each in (low, high))
        point = failing(call("EXP", start + share * (end - start)) - 1)
    inner = [point] * (ROOT_SCAN_STEPS - 1)
    points = bench.along(bench.by_place(axis, [low, *inner], high), (axis,), "trial")
    values = bench.along(function(bench, points), (axis,), "value")
    sign = bench.along(call("IFERROR", call("SIGN", values), _NO_SIGN), (axis,), "sign")
    before = bench.previous(sign, axis)
    changes = exactly(before * sign, "=", -1)
    arrives = ask("AND", exactly(sign, "=", 0), exactly(before, "<>", 0))
    leaves = ask("AND", exactly(sign, "<>", 0), exactly(before, "=", 0))
    second, later = (
        when(ask("OR", changes, arrives, *more), position, OUT) for more in ([leaves], [])
    )
    crossings = bench.span(bench.by_place(axis, [OUT, second], later), (axis,), "crossing")
    return Scan(bench.span(points, (axis,)), bench.span(values, (axis,)), crossings)


def refined(bench: Workbench, operation: Operation, function: Function, found: Scan) -> Formula:
    pick, count = operation.options[0], call("COUNT", found.crossings)
    is_found = exactly(count, "=", 1) if pick == "only" else exactly(count, ">", 0)
    picked = call("MAX" if pick == "largest" else "MIN", found.crossings)
    row = bench.part(when(is_found, picked, NA), "row")
    start, end, at_start, at_end = (
        call("INDEX", each, i) for each in (found.points, found.values) for i in (row - 1, row)
    )
    at_start, at_end = bench.part(at_start, "at_low"), bench.part(at_end, "at_high")

    axis = _new_axis(bench, "halving", "Bisection for the root", HALVINGS + 1)
    chain = replace(bench, is_chained=True)
    # If each place has its own root, it has its own bisection too.
    axes = (*bench.book.ordered(row.axes), axis)
    (lows, low), (highs, high) = (chain.open_part(name, axes) for name in ("low", "high"))
    middle = chain.by_place(axis, [(low + high) / 2] * HALVINGS, high)
    trial = chain.part(middle, "trial", axes)
    value = chain.along(function(chain, trial), (axis,), "value")
    is_beyond = _surely(exactly(call("SIGN", value), "=", call("SIGN", at_start)))
    is_beyond = chain.part(is_beyond, axes=axes)
    was_beyond, tried = (chain.previous(each, axis) for each in (is_beyond, trial))
    first_low = when(_surely(exactly(at_end, "=", 0)), end, start)
    first_high = when(_surely(exactly(at_start, "=", 0)), start, end)
    next_low = when(was_beyond, tried, chain.previous(low, axis))
    next_high = when(was_beyond, chain.previous(high, axis), tried)
    lows.formula = settled(chain.by_place(axis, [first_low], next_low))
    highs.formula = settled(chain.by_place(axis, [first_high], next_high))

    size = call("MAX", *(call("IFERROR", call("ABS", each), 0) for each in (at_start, at_end)))
    residual = call("ABS", chain.at(value, axis, HALVINGS))
    is_root = exactly(residual, "<=", piece(RESIDUAL_SHARE) * size)
    return when(is_root, chain.at(high, axis, HALVINGS), NA)


def _surely(condition: Formula) -> Formula:
    return ask("IFERROR", condition, FALSE)
