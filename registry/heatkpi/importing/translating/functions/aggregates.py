"""Sums, counts, means and extremes of ranges."""

from collections.abc import Callable, Sequence
from functools import partial, reduce

from heatkpi.importing.translating import logic, terms, values
from heatkpi.importing.translating.functions.branching import chosen, has_kind
from heatkpi.importing.translating.functions.declaring import Function, setting
from heatkpi.importing.translating.logic import compared, when
from heatkpi.importing.translating.scope import Scope, Stretch
from heatkpi.importing.translating.terms import ONE, TRUE, ZERO, Kind, Term, calculated, literal
from heatkpi.importing.workbook.book import Unsupported
from heatkpi.importing.workbook.nodes import Call, Edge, Literal, Node, Reference

_BEYOND_ALL = 1e300
_SUBTOTALS = {1: "AVERAGE", 2: "COUNT", 3: "COUNTA", 4: "MAX", 5: "MIN", 6: "PRODUCT", 9: "SUM"}


def items(scope: Scope, nodes: Sequence[Node], *, as_series: bool | None = None) -> list[Stretch]:
    """The arguments of a function such as SUM. A value in a cell keeps its kind."""
    found = []
    for node in nodes:
        if scope.shape(node) == (1, 1):
            found.append(Stretch((_single(scope, node),), ONE))
        else:
            found += scope.spread([node], as_series=as_series)
    return found


def _single(scope: Scope, node: Node) -> Term:
    if isinstance(node, Call) and node.name in ("IF", "CHOOSE") and len(node.arguments) > 2:
        first, options = scope.value(node.arguments[0]), node.arguments[1:]
        found = [_single(scope, each) for each in options]
        if node.name == "IF":
            return when(values.truth(first), *found)
        return chosen(values.number(first), found)
    is_cell = isinstance(node, Call) and node.name in ("INDEX", "XLOOKUP")
    value = scope.value(node)
    return value if is_cell or isinstance(node, Reference) else values.number(value)


def sum_of(stretches: Sequence[Stretch]) -> Term:
    return terms.total(each.summed(values.numbers_or(each.values[0], ZERO)) for each in stretches)


def count_where(stretches: Sequence[Stretch], tests: Sequence[Term]) -> Term:
    counts = [
        terms.along("count", each.axis, [test, each.mask])
        if each.axis in test.axes and each.axis
        else each.summed(when(test, ONE, ZERO))
        for each, test in zip(stretches, tests, strict=True)
    ]
    fixed = sum(each.value for each in counts if each.is_literal)
    return terms.total([*(each for each in counts if not each.is_literal), literal(fixed)])


def _is_number(value: Term) -> Term:
    """It is only asked beside the numbers themselves, which bring their own errors."""
    return TRUE if value.kind is Kind.NUMBER else has_kind(value, Kind.NUMBER)


def count_of(stretches: Sequence[Stretch]) -> Term:
    return count_where(stretches, [_is_number(each.values[0]) for each in stretches])


def mean_of(stretches: Sequence[Stretch]) -> Term:
    first = stretches[0]
    if len(stretches) == 1 and first.axis and first.values[0].kind is Kind.NUMBER:
        return terms.along("mean", first.axis, [first.values[0], first.mask])
    return calculated(sum_of(stretches), "/", count_of(stretches))


def extreme_of(name: str, stretches: Sequence[Stretch]) -> Term:
    """Min or Max. It is 0 if there is no number."""
    filler = literal(_BEYOND_ALL if name == "Min" else -_BEYOND_ALL)
    # A fixed number among them, as in MAX(0, A1), can stand for each cell without a number.
    fixed = (each.values[0] for each in stretches if each.values[0].kind is Kind.NUMBER)
    stand_in = next((each for each in fixed if each.is_literal), filler)
    parts = []
    for each in stretches:
        value = values.numbers_or(each.values[0], stand_in)
        if each.axis in value.axes and each.axis:
            value = terms.along(f"{name.lower()}imum", each.axis, [value, each.mask])
        parts += [] if value is filler else [value]
    while len(parts) > 1:
        parts[:40] = [terms.call(name, *parts[:40])]
    if not parts or any(each.values[0].kind is Kind.NUMBER for each in stretches):
        return parts[0] if parts else ZERO
    return terms.call("zero_if_none", parts[0])


def _sum(scope: Scope, call: Call) -> Term:
    return terms.total(_running_sum(scope, n) or sum_of(items(scope, [n])) for n in call.arguments)


def _running_sum(scope: Scope, node: Node) -> Term | None:
    """A range such as B$2:B7, whose end moves with the formula."""
    if not (isinstance(node, Reference) and scope.axis):
        return None
    is_down = scope.block.is_down
    (low, high), (first, last) = node.ends(is_down), node.ends(not is_down)
    if low.moves == high.moves or first != last:
        return None
    areas = {place: node.area(cell) for place, cell in scope.cells.items()}
    start, end = areas[min(areas)], areas[max(areas)]
    origin = min(areas) - start.size + 1
    if start.first != end.first or origin < 0:
        return None
    cells = dict(enumerate(end.cells(), origin))
    value = values.numbers_or(scope.gathered(cells, scope.axis), ZERO)
    inside = logic.at_places(scope.axis, range(origin, scope.axis.length))
    return terms.along("cumsum", scope.axis, [when(inside, value, ZERO)], keeps=[scope.axis])


def _product_of(factors: Sequence[Term]) -> Term:
    return reduce(lambda a, b: terms.arithmetic(a, "*", b), factors)


def _sum_of_products(scope: Scope, call: Call) -> Term:
    return terms.total(
        each.summed(_product_of([values.numbers_or(value, ZERO) for value in each.values]))
        for each in scope.spread(call.arguments)
    )


def _product(scope: Scope, call: Call) -> Term:
    found = items(scope, call.arguments, as_series=False)
    product = _product_of([values.numbers_or(each.values[0], ONE) for each in found])
    return when(compared(count_of(found), ">", ZERO), product, logic.checked(product, ZERO))


def _sum_of_squares(scope: Scope, call: Call) -> Term:
    return terms.total(
        each.summed(calculated(values.numbers_or(each.values[0], ZERO), "^", 2))
        for each in items(scope, call.arguments)
    )


def _count(scope: Scope, call: Call) -> Term:
    found = items(scope, call.arguments)
    return count_where(found, [has_kind(each.values[0], Kind.NUMBER) for each in found])


def _count_filled(scope: Scope, call: Call) -> Term:
    given = [Literal(0.0) if node == Literal(None) else node for node in call.arguments]
    found = [each for node in given for each in scope.spread([node])]
    return count_where(found, [logic.negation(has_kind(e.values[0], Kind.BLANK)) for e in found])


def check_whole(node: Node, name: str) -> None:
    if isinstance(node, Reference) and node.is_clipped:
        raise Unsupported(f"{name} counts the empty cells beyond the filled part of a sheet")


def _count_empty(scope: Scope, call: Call) -> Term:
    check_whole(call.arguments[0], call.name)
    found = scope.spread(call.arguments)
    tests = [logic.holds(values.compare(each.values[0], "==", literal(""))) for each in found]
    return count_where(found, tests)


def _subtotal(scope: Scope, call: Call) -> Term:
    name, ranges = _SUBTOTALS.get(int(setting(scope, call, 0, 0)) % 100), call.arguments[1:]
    book = scope.around.book
    for node in ranges:
        if name is None or not isinstance(node, Reference):
            raise Unsupported("this SUBTOTAL has no counterpart")
        cells = (cell for own in scope.cells.values() for cell in node.area(own).cells())
        if book.sheets[node.sheet].has_hidden_rows or any(
            "SUBTOTAL" in book.sources[cell].text.upper() for cell in cells if cell in book.sources
        ):
            raise Unsupported("SUBTOTAL leaves out hidden rows and other subtotals")
    return scope.value(Call(name or "", ranges))


def _size(is_down: bool, scope: Scope, call: Call) -> Term:
    (node,) = call.arguments
    check_whole(node, call.name)
    if isinstance(node, Reference) and len({edge.moves for edge in node.ends(is_down)}) == 2:
        low, high = (_number_of(scope, edge, is_down) for edge in node.ends(is_down))
        return calculated(terms.call("Abs", calculated(high, "-", low)), "+", 1)
    return literal(scope.shape(node)[not is_down])


def _number_of(scope: Scope, edge: Edge, is_down: bool) -> Term:
    place, own = next(iter(scope.cells.items()))
    number = edge.number + (own.row if is_down else own.column) * edge.moves
    if edge.moves and scope.axis and is_down == scope.block.is_down:
        return terms.shifted(terms.position(scope.axis), number - place - 1)
    return literal(number)


def own_number(scope: Scope, is_down: bool) -> Term:
    """The row of the formula's cell, or its column."""
    return _number_of(scope, Edge(0, True), is_down)


def _place(is_down: bool, scope: Scope, call: Call) -> Term:
    if not call.arguments:
        return own_number(scope, is_down)
    (node,) = call.arguments
    if not isinstance(node, Reference):
        raise Unsupported(f"{call.name} of a computed range has no counterpart")
    first = _number_of(scope, node.ends(is_down)[0], is_down)
    if node not in scope.elements or len(set(node.ends(is_down))) == 1:
        return first
    if min(scope.shape(node)) > 1:
        raise Unsupported(f"{call.name} of several rows and columns has no counterpart")
    return terms.shifted(calculated(first, "+", scope.index), -1)


def _of_items(rule: Callable[[Sequence[Stretch]], Term]) -> Function:
    return Function(lambda scope, call: rule(items(scope, call.arguments)), "r", repeated="r")


FUNCTIONS: dict[str, Function] = {
    "SUM": Function(_sum, "r", repeated="r"),
    "SUMPRODUCT": Function(_sum_of_products, "a", repeated="a"),
    "SUMSQ": Function(_sum_of_squares, "r", repeated="r"),
    "PRODUCT": Function(_product, "r", repeated="r"),
    "AVERAGE": _of_items(mean_of),
    "MIN": _of_items(partial(extreme_of, "Min")),
    "MAX": _of_items(partial(extreme_of, "Max")),
    "COUNT": Function(_count, "r", repeated="r"),
    "COUNTA": Function(_count_filled, "r", repeated="r"),
    "COUNTBLANK": Function(_count_empty, "r"),
    "SUBTOTAL": Function(_subtotal, "vr", repeated="r"),
    "ROWS": Function(partial(_size, True), "r"),
    "COLUMNS": Function(partial(_size, False), "r"),
    "ROW": Function(partial(_place, True), "", "r"),
    "COLUMN": Function(partial(_place, False), "", "r"),
}
