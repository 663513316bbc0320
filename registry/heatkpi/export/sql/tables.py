"""The operations that find a value's place in a table, as in engine/arrays/series_kernels.py."""

from collections.abc import Callable

from heatkpi.engine.plan import NOISE, Operation
from heatkpi.export.sql import sizes
from heatkpi.export.sql.arithmetic import add, divide, multiply, subtract
from heatkpi.export.sql.columns import Columns
from heatkpi.export.sql.decisions import compare, net, slack
from heatkpi.export.sql.series import total
from heatkpi.export.sql.values import (
    PRODUCT,
    SUM,
    TRUE,
    UNDEFINED,
    Value,
    as_choice,
    as_number,
    branch,
    literal,
    made,
    test,
)
from heatkpi.model.objects import TRUTH


def _integer(template: str, *parts: Value) -> Value:
    return made(template.format(*(part.text for part in parts)), parts, binding=SUM)


def neighbours(columns: Columns, name: str, xs: Value, axis: str) -> Value:
    """How each value compares with the next. The last place has no answer."""
    place, last = columns.place(axis), columns.length(axis)
    following = columns.at(xs, axis, _integer("{} + 1", place))
    return branch(test(f"{{}} < {last}", place), compare(name, columns, xs, following))


def _generous(columns: Columns, x: Value) -> Value:
    size = sizes.between(0, NOISE * x.size.large)
    return add(columns, x, made(slack(x), [x], size, binding=PRODUCT))


def _reached(columns: Columns, edges: Value, axis: str, x: Value) -> Value:
    """How many of the edges x has reached. Undefined if x is."""
    if axis in x.axes:
        edges = columns.at(edges, axis, columns.place(columns.twin(axis)))
        axis = columns.twin(axis)
    like = Value("", sizes.whole(0, columns.length(axis)))
    is_reached = test("{} <= {}", edges, _generous(columns, x))
    return columns.over([axis], "sum({reached}::int)::int", like, reached=is_reached)


def _points(
    columns: Columns, axis: str, order: str, xs: Value, ys: Value, where: Value
) -> tuple[Value, Value, Value]:
    """The points that count, in order at the front, and their number if the table is sound."""
    xs, where = columns.part(xs), columns.shared(as_choice(where, TRUTH))
    if where != TRUE or order == "any":
        keys = [test("NOT {}", where), *([xs] if order == "any" else [])]
        xs, ys = (columns.sorted(each, axis, keys) for each in (branch(where, xs), ys))
    # In a table written in order, a repeated x is a step. After sorting, it is ambiguous.
    fault = neighbours(columns, "equal" if order == "any" else "greater", xs, axis)
    summary = (
        f"CASE WHEN count({{kept}}) = {columns.length(axis)} AND count({{x}}) = sum({{kept}}::int) "
        "AND bool_or({disorder}) IS NOT true THEN count({x})::int END"
    )
    count = columns.over([axis], summary, UNDEFINED, x=xs, kept=where, disorder=fault)
    return xs, ys, count


def _lookup(operation: Operation, columns: Columns, x: Value, xs: Value, *table: Value) -> Value:
    (axis,), (below, above, order) = operation.along, operation.options
    xs, ys, count = _points(columns, axis, order, as_number(xs), *table)
    x = columns.shared(as_number(x))
    reached = _reached(columns, xs, axis, x)
    last = _integer("GREATEST({}, 1)", reached)
    held = result = columns.at(ys, axis, last)
    is_on_point = compare("equal", columns, x, columns.at(xs, axis, last))
    if operation.name == "interp":
        left = columns.part(_integer("GREATEST(LEAST({}, {} - 1), 1)", reached, count))
        right = _integer("LEAST({} + 1, {})", left, count)
        x0, x1, y0, y1 = (
            columns.at(s, axis, p) for s in (xs, as_number(ys)) for p in (left, right)
        )
        share = divide(columns, subtract(columns, x, x0), subtract(columns, x1, x0))
        rise = multiply(columns, share, subtract(columns, y1, y0))
        result = net(columns, add(columns, y0, rise), y0)
    for rule, template in ((below, "{0} = 0"), (above, "{0} >= {1}")):
        if rule != "extend":
            beyond = held if rule == "hold" else UNDEFINED
            result = branch(test(template, reached, count), beyond, result)
    is_sound = test("{} > 0 AND {} IS NOT NULL", count, reached)
    return branch(is_sound, branch(is_on_point, held, result))


def _is_strict(columns: Columns, name: str, xs: Value, axis: str) -> Value:
    """Whether all values are there, and each compares so with the next."""
    summary = f"count({{x}}) = {columns.length(axis)} AND bool_and({{in_order}}) IS NOT false"
    in_order = neighbours(columns, name, xs, axis)
    return columns.over([axis], summary, TRUE, x=xs, in_order=in_order)


def _classify(operation: Operation, columns: Columns, x: Value, limits: Value) -> Value:
    (axis,) = operation.along
    limits, size = columns.part(limits), columns.length(axis)
    reached = _reached(columns, limits, axis, columns.shared(x))
    least = 0 if operation.options == ("open",) else 1
    is_sound = test(
        f"{{}} AND {{}} >= {least}", _is_strict(columns, "greater", limits, axis), reached
    )
    return branch(is_sound, made(f"({size} - {reached.text})::float8", [reached], reached.size))


def _bin(columns: Columns, x: Value, centres: Value, axis: str) -> Value:
    """The bin of each value: 0 below the first, and one too many above the last."""
    place, size = columns.place(axis), columns.length(axis)
    if size == 1:
        return branch(test("{} IS NOT NULL", x), Value("1"))

    def middle(before: Value, after: Value) -> Value:
        both = add(columns, columns.at(centres, axis, before), columns.at(centres, axis, after))
        return divide(columns, both, literal(2))

    def outer(end: int, inner: int) -> Value:
        twice = multiply(columns, literal(2), columns.at(centres, axis, literal(end)))
        return subtract(columns, twice, middle(literal(end), literal(inner)))

    inner = middle(_integer("{} - 1", place), place)
    lower = columns.part(branch(test("{} = 1", place), outer(1, 2), inner))
    top = columns.part(outer(size, size - 1))
    is_above = test("{} <= {}", top, _generous(columns, x))
    return columns.part(_integer("{} + ({})::int", _reached(columns, lower, axis, x), is_above))


def _binned(operation: Operation, columns: Columns, w: Value, where: Value, *sides: Value) -> Value:
    (rows, *bins), (ends,) = operation.along, operation.options
    where = columns.shared(as_choice(where, TRUTH))
    is_sound, is_placed, is_here = TRUE, TRUE, where
    for axis, x, centres in zip(bins, sides[::2], sides[1::2], strict=True):
        centres, size = columns.part(centres), columns.length(axis)
        bin = _bin(columns, columns.shared(x), centres, axis)
        is_sound = _both(is_sound, _is_strict(columns, "less", centres, axis))
        allowed = f"BETWEEN 1 AND {size}" if ends == "undefined" else "IS NOT NULL"
        is_placed = _both(is_placed, test(f"{{}} {allowed}", bin))
        if ends == "hold":
            bin = _integer(f"LEAST(GREATEST({{}}, 1), {size})", bin)
        is_here = _both(is_here, test("{} = {}", bin, columns.place(axis)))
    summary = "bool_and({placed} IS true)"
    placed = branch(where, is_placed, TRUE)
    is_sound = _both(is_sound, columns.over([rows], summary, TRUE, placed=placed))
    amount = branch(is_here, columns.shared(as_number(w)), literal(0))
    return branch(is_sound, total(columns, (rows,), amount))


def _both(a: Value, b: Value) -> Value:
    return b if a == TRUE else test("{} AND {}", a, b)


RULES: dict[str, Callable[..., Value]] = {
    "interp": _lookup,
    "lookup": _lookup,
    "classify": _classify,
    "binned": _binned,
}
