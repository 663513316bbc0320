"""The operations that work along axes, as in engine/arrays/series_kernels.py."""

from collections.abc import Callable
from dataclasses import replace

from heatkpi.engine.arrays.series_kernels import QUANTILE_SLACK
from heatkpi.engine.plan import NOISE, Operation
from heatkpi.export.sql import sizes
from heatkpi.export.sql.arithmetic import absolute, divide, multiply, subtract
from heatkpi.export.sql.columns import Columns
from heatkpi.export.sql.values import (
    SUM,
    TRUE,
    Value,
    alike,
    as_choice,
    as_number,
    branch,
    literal,
    made,
    switch,
    test,
    typed,
)
from heatkpi.model.objects import TRUTH


def constant(operation: Operation, columns: Columns) -> Value:
    numbers = [literal(number) for number in operation.numbers]
    return stack(operation, columns, *numbers) if operation.along else numbers[0]


def stack(operation: Operation, columns: Columns, *elements: Value) -> Value:
    if any(element.axes for element in elements):
        places = [str(place + 1) for place in range(len(elements))]
        return switch(columns.place(operation.along[0]), places, elements)
    cells = alike(elements)
    size = sizes.either(cell.size for cell in cells)
    whole = made(
        f"(ARRAY[{', '.join(cell.text for cell in cells)}])", cells, size, cells[0].choices
    )
    return columns.of_array(replace(whole, axes=operation.along))


def _element(operation: Operation, columns: Columns, x: Value, place: Value) -> Value:
    return columns.at(x, operation.along[0], literal(place.size.low + 1))


def _position(operation: Operation, columns: Columns) -> Value:
    place = columns.place(operation.along[0])
    return replace(place, text=f"{place.text}::float8")


def _length(operation: Operation, columns: Columns) -> Value:
    return literal(columns.length(*operation.along))


def _summable(columns: Columns, x: Value, count: int) -> Value:
    """Undefined if so large that a sum of its like could overflow."""
    x, most = as_number(x), sizes.HUGE / (count * (1 + 1e-6))
    if x.size.large <= most:
        return x
    x = columns.shared(x)
    return branch(test("{} <= {}", absolute(x), literal(most)), x)


def total(columns: Columns, along: tuple[str, ...], x: Value) -> Value:
    """sum() would skip a NULL, but passes NaN on."""
    count = columns.length(*along)
    like = Value("", sizes.summed(as_number(x).size, count))
    summary = "NULLIF(sum(COALESCE({x}, 'NaN')), 'NaN')"
    return columns.over(along, summary, like, x=_summable(columns, x, count))


def _sum(operation: Operation, columns: Columns, x: Value) -> Value:
    return total(columns, operation.along, x)


def _cumsum(operation: Operation, columns: Columns, x: Value) -> Value:
    (axis,) = operation.along
    count, x = columns.length(axis), as_number(x)
    template = "CASE WHEN count({x}) {window} = {place} THEN sum({x}) {window} END"
    like = Value("", sizes.summed(x.size, count))
    return columns.so_far(axis, template, like, _summable(columns, x, count))


def _previous(operation: Operation, columns: Columns, x: Value, start: Value) -> Value:
    (axis,) = operation.along
    place = columns.place(axis)
    before = replace(place, text=f"{place.text} - 1", binding=SUM)
    return branch(test("{} = 1", place), start, columns.at(x, axis, before))


def _mean(operation: Operation, columns: Columns, x: Value, where: Value) -> Value:
    along, where = operation.along, columns.shared(where)
    count = (
        _length(operation, columns)
        if where.literal and len(along) == 1
        else total(columns, along, where)
    )
    amount = total(columns, along, branch(where, as_number(x), literal(0)))
    return divide(columns, amount, count)


def _extreme(operation: Operation, columns: Columns, x: Value, where: Value) -> Value:
    function, x = operation.name[:3], as_number(x)
    count, where = columns.length(*operation.along), as_choice(where, TRUTH)
    if where == TRUE:
        summary = f"CASE WHEN count({{x}}) = {count} THEN {function}({{x}}) END"
        return columns.over(operation.along, summary, x, x=x)
    summary = (
        f"CASE WHEN count(CASE {{kept}} WHEN true THEN {{x}} WHEN false THEN 0 END) = {count} "
        f"THEN {function}(CASE WHEN {{kept}} THEN {{x}} END) END"
    )
    return columns.over(operation.along, summary, x, x=x, kept=where)


def _first(operation: Operation, columns: Columns, x: Value, where: Value) -> Value:
    (axis,) = operation.along
    place = columns.place(axis)
    first = "min(CASE WHEN {met} THEN {place} END)"
    first_open = "min(CASE WHEN {met} IS NOT false THEN {place} END)"
    summary = f"CASE WHEN {first} = {first_open} THEN {first} END"
    stop = columns.over([axis], summary, place, place=place, met=as_choice(where, TRUTH))
    return branch(test("{} IS NOT NULL", stop), columns.at(x, axis, stop))


def _quantile(operation: Operation, columns: Columns, x: Value, share: Value, w: Value) -> Value:
    (axis,) = operation.along
    x, share, w = (columns.shared(as_number(each)) for each in (x, share, w))
    reached = _cumsum(operation, columns, columns.sorted(w, axis, [x]))
    summary = f"count({{x}}) = {columns.length(axis)} AND min({{w}}) >= 0"
    is_sound = columns.over([axis], summary, TRUE, x=x, w=w)
    weight = columns.at(reached, axis, _length(operation, columns))
    goal = multiply(columns, subtract(columns, share, literal(QUANTILE_SLACK)), weight)
    is_reached = test("{} >= {}", reached, columns.shared(goal))
    found = _first(operation, columns, columns.sorted(x, axis, [x]), is_reached)
    template = f"{{}} AND {{}} > 0 AND abs({{}} - 0.5) <= {0.5 + NOISE}"
    return branch(test(template, is_sound, weight, typed(share)), found)


RULES: dict[str, Callable[..., Value]] = {
    "constant": constant,
    "stack": stack,
    "element": _element,
    "position": _position,
    "length": _length,
    "sum": _sum,
    "cumsum": _cumsum,
    "previous": _previous,
    "mean": _mean,
    "minimum": _extreme,
    "maximum": _extreme,
    "first": _first,
    "quantile": _quantile,
}
