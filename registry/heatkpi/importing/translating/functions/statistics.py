"""Straight lines through points, spreads and ranks of values, and discounted cash flows."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from heatkpi.importing.translating import logic, terms, values
from heatkpi.importing.translating.functions.aggregates import count_of, items, mean_of
from heatkpi.importing.translating.functions.branching import has_kind
from heatkpi.importing.translating.functions.declaring import Function, argument, setting
from heatkpi.importing.translating.logic import compared, when
from heatkpi.importing.translating.scope import NotUniform, Scope, Stretch
from heatkpi.importing.translating.terms import (
    NOT_AVAILABLE,
    ONE,
    OTHER_ERROR,
    TRUE,
    ZERO,
    Kind,
    Quantity,
    Term,
    calculated,
    literal,
    negative,
)
from heatkpi.importing.workbook.book import Unsupported
from heatkpi.importing.workbook.computed_ranges import NUMBERS_ONLY, SPAN
from heatkpi.importing.workbook.nodes import Call, Literal, Node, Reference

# IRR is searched between these rates.
_LOWEST_RATE, _HIGHEST_RATE = -0.99, 100


def _summed(stretches: Sequence[Stretch], rule: Callable[..., Term]) -> Term:
    """The sum of a rule over the places at which all values are numbers."""
    parts = []
    for each in stretches:
        numbers = [values.numbers_or(value, ZERO) for value in each.values]
        parts.append(each.summed(when(_are_numbers(each), rule(*numbers), ZERO)))
    return terms.total(parts)


def _are_numbers(each: Stretch) -> Term:
    mixed = (value for value in each.values if value.kind is not Kind.NUMBER)
    return logic.joined("and", (values.is_kind(value, Kind.NUMBER) for value in mixed))


def _numbers_only(points: Sequence[Stretch]) -> list[Stretch]:
    return [replace(p, values=tuple(values.only(v, Kind.NUMBER) for v in p.values)) for p in points]


def _two_values(scope: Scope, node: Node) -> list[Term] | None:
    """Those of a range of two cells, or of a span from a place that MATCH finds to the next."""
    if isinstance(node, Reference) and sorted(scope.shape(node)) == [1, 2]:
        return [each.values[0] for each in scope.spread([node], as_series=False)]
    if isinstance(node, Call) and node.name == SPAN:
        line, start, end = node.arguments
        places = scope.value(start).options
        is_next = end == Call("+", (start, Literal(1.0)), ("+",))
        if is_next and places and all(isinstance(p, float) and p >= 1 for p in places):
            return [scope.value(Call("INDEX", (line, each))) for each in (start, end)]
    return None


def _line(scope: Scope, ys: Node, xs: Node, *, skips: bool = True) -> tuple[Term, Term, Term]:
    """The slope of the best straight line, and the x and y of a point on it."""
    if (two_xs := _two_values(scope, xs)) and (two_ys := _two_values(scope, ys)):
        x1, x2, y1, y2 = (values.only(each, Kind.NUMBER) for each in (*two_xs, *two_ys))
        return calculated(y2, "-", y1, "/", calculated(x2, "-", x1)), x1, y1
    points = scope.spread([xs, ys]) if skips else _numbers_only(scope.spread([xs, ys]))
    count = _summed(points, lambda x, y: ONE)
    mean_x = calculated(_summed(points, lambda x, y: x), "/", count)
    mean_y = calculated(_summed(points, lambda x, y: y), "/", count)
    if len(points) == 1 and points[0].axis and _are_numbers(points[0]) is TRUE:
        mean_x, mean_y = (mean_of([replace(points[0], values=(v,))]) for v in points[0].values)
    if any(each.axis in mean_x.axes | mean_y.axes for each in points):
        raise NotUniform

    def product(x: Term, y: Term) -> Term:
        return calculated(x, "-", mean_x, "*", calculated(y, "-", mean_y))

    spread = _summed(points, lambda x, y: calculated(x, "-", mean_x, "^", 2))
    return calculated(_summed(points, product), "/", spread), mean_x, mean_y


def _on_line(x: Term, line: tuple[Term, Term, Term]) -> Term:
    slope, mean_x, mean_y = line
    return calculated(mean_y, "+", calculated(slope, "*", calculated(x, "-", mean_x)))


def _forecast(scope: Scope, call: Call) -> Term:
    x, ys, xs = call.arguments
    return _on_line(values.number(scope.value(x)), _line(scope, ys, xs))


def _trend(scope: Scope, call: Call) -> Term:
    ys, xs, x = call.arguments[:3]
    if not (argument(call, 1) and argument(call, 2)) or scope.shape(xs) != scope.shape(ys):
        raise Unsupported("TREND without one x value for each y value has no counterpart")
    if argument(call, 3) and not setting(scope, call, 3, 1):
        if isinstance(xs, Call) and xs.name == SPAN:
            raise Unsupported("TREND through zero of a computed range has no counterpart")
        points = _numbers_only(scope.spread([xs, ys]))
        products = _summed(points, lambda x, y: calculated(x, "*", y))
        slope = calculated(products, "/", _summed(points, lambda x, y: calculated(x, "^", 2)))
        return calculated(slope, "*", values.only(scope.value(x), Kind.NUMBER))
    if isinstance(xs, Call) and isinstance(ys, Call) and xs.name == SPAN:
        line = _line(scope, *(replace(each, signs=(NUMBERS_ONLY,)) for each in (ys, xs)))
    else:
        line = _line(scope, ys, xs, skips=False)
    return _on_line(values.only(scope.value(x), Kind.NUMBER), line)


def _variance(lost: int, scope: Scope, call: Call) -> Term:
    found = items(scope, call.arguments)
    mean = mean_of(found)
    if any(each.axis in mean.axes for each in found):
        raise NotUniform
    squares = _summed(found, lambda x: calculated(x, "-", mean, "^", 2))
    freedom = terms.shifted(count_of(found), -lost)
    # Without any number, the divisor must be 0 and not -1.
    freedom = literal(max(0, freedom.value)) if freedom.is_literal else freedom
    is_sure = freedom.is_literal or not lost
    return calculated(squares, "/", freedom if is_sure else terms.call("Max", ZERO, freedom))


def _deviation(lost: int, scope: Scope, call: Call) -> Term:
    return terms.call("sqrt", _variance(lost, scope, call))


def _quantile(each: Stretch, share: Term, *, from_top: bool) -> Term:
    assert each.axis
    value = when(each.mask, values.numbers_or(each.values[0], ZERO), ZERO)
    weights = when(each.where(_are_numbers(each)), ONE, ZERO)
    parts = [negative(value) if from_top else value, share, weights]
    found = terms.along("quantile", each.axis, parts, fails=OTHER_ERROR)
    return negative(found) if from_top else found


def _lined_up(scope: Scope, call: Call, *beside: Term) -> Stretch:
    stretches = scope.spread(call.arguments[:1], beside, as_series=True)
    if len(stretches) > 1:
        raise Unsupported(f"{call.name} of several rows and columns has no counterpart")
    return stretches[0]


def _ranked(from_top: bool, scope: Scope, call: Call) -> Term:
    rank = values.number(scope.value(call.arguments[1]))
    each = _lined_up(scope, call, rank)
    found = _quantile(each, calculated(rank, "/", count_of([each])), from_top=from_top)
    # Spreadsheets differ in how they round a rank that is no whole number.
    is_whole = (
        TRUE
        if rank.is_literal and rank.value % 1 == 0
        else compared(rank, "==", terms.call("floor", rank))
    )
    return when(logic.joined("and", [compared(rank, ">=", ONE), is_whole]), found, terms.error())


def _percentile(scope: Scope, call: Call) -> Term:
    share = values.number(scope.value(call.arguments[1]))
    each = _lined_up(scope, call, share)
    count = count_of([each])
    rank = calculated(count, "-", 1, "*", share, "+", 1)
    low, high = (
        _quantile(each, calculated(terms.call(name, rank), "/", count), from_top=False)
        for name in ("floor", "ceiling")
    )
    step = calculated(high, "-", low, "*", calculated(rank, "-", terms.call("floor", rank)))
    is_share = logic.joined("and", [compared(share, ">=", ZERO), compared(share, "<=", ONE)])
    return when(is_share, calculated(low, "+", step), terms.error())


def _rank(scope: Scope, call: Call) -> Term:
    x, numbers = call.arguments[:2]

    def count(sign: str) -> Term:
        return scope.value(Call("COUNTIF", (numbers, Call("&", (Literal(sign), x), ("&",)))))

    ahead = count("<" if setting(scope, call, 2, 0) else ">")
    is_among = compared(count("="), ">", ZERO)
    is_number = values.is_kind(scope.value(x), Kind.NUMBER)
    found = when(is_among, terms.shifted(ahead, 1), terms.error(NOT_AVAILABLE))
    return when(is_number, found, terms.error())


def _median(scope: Scope, call: Call) -> Term:
    if len(call.arguments) == 3:
        found = items(scope, call.arguments)
        if len(found) == 3 and all(not e.axis and e.values[0].kind is Kind.NUMBER for e in found):
            a, b, c = (each.values[0] for each in found)
            return terms.call(
                "Max", terms.call("Min", a, b), terms.call("Min", terms.call("Max", a, b), c)
            )
    if len(call.arguments) > 1:
        raise Unsupported("MEDIAN of several ranges has no counterpart")
    each = _lined_up(scope, call)
    low, high = (_quantile(each, literal(0.5), from_top=side) for side in (False, True))
    return calculated(low, "+", high, "/", 2)


def _discounted(rate: Term, flows: Sequence[Stretch], first_period: int) -> Term:
    """A cell that holds no number takes no period."""
    parts, before = [], literal(first_period - 1)
    for each in flows:
        value = each.values[0]
        counts = TRUE if value.kind is Kind.NUMBER else has_kind(value, Kind.NUMBER)
        so_far = when(each.where(counts), ONE, ZERO)
        skipped = 0
        if each.axis and counts is TRUE:
            skipped = 0 if each.mask is TRUE else int(min(each.mask.value)) - 1
            so_far = terms.position(each.axis)
        elif each.axis:
            so_far = terms.along("cumsum", each.axis, [so_far], keeps=[each.axis])
        factor = calculated(1, "+", rate, "^", _added(so_far, terms.shifted(before, -skipped)))
        parts.append(each.summed(calculated(values.numbers_or(value, ZERO), "/", factor)))
        before = _added(before, count_of([each]))
    return terms.total(parts)


def _added(one: Term, other: Term) -> Term:
    return terms.shifted(one, int(other.value)) if other.is_literal else terms.total([one, other])


def _flows(scope: Scope, nodes: Sequence[Node], *beside: Term) -> list[Stretch]:
    if any(min(scope.shape(node)) > 1 for node in nodes):
        raise Unsupported("its cash flows stand in several rows and columns")
    flows = items(scope, nodes)
    if any(each.axis in term.axes for each in flows for term in beside):
        raise NotUniform
    if scope.axis and len(flows) > 1 and any(each.axis is scope.axis for each in flows):
        raise NotUniform
    return flows


def _net_present_value(scope: Scope, call: Call) -> Term:
    rate = values.number(scope.value(call.arguments[0]))
    return _discounted(rate, _flows(scope, call.arguments[1:], rate), 1)


def _rate_of_return(scope: Scope, call: Call) -> Term:
    if scope.axis:
        raise NotUniform
    rate = terms.quantity(Quantity(scope.block, Kind.NUMBER, (), "trial_rate"))
    value = _discounted(rate, _flows(scope, call.arguments[:1]), 0)
    balance = Quantity(scope.block, Kind.NUMBER, (), "balance", value)
    parts = [
        terms.quantity(balance, value.errors),
        rate,
        literal(_LOWEST_RATE),
        literal(_HIGHEST_RATE),
    ]
    root = terms.make("root", parts, fails=OTHER_ERROR)
    return terms.quantity(Quantity(scope.block, Kind.NUMBER, (), "root", root), root.errors)


def _of_samples(rule: Callable[[int, Scope, Call], Term], lost: int) -> Function:
    return Function(partial(rule, lost), "r", repeated="r")


FUNCTIONS: dict[str, Function] = {
    **dict.fromkeys(("FORECAST", "FORECAST.LINEAR"), Function(_forecast, "vaa")),
    "TREND": Function(_trend, "aav", "v"),
    "SLOPE": Function(lambda scope, call: _line(scope, *call.arguments)[0], "aa"),
    "INTERCEPT": Function(lambda scope, call: _on_line(ZERO, _line(scope, *call.arguments)), "aa"),
    **dict.fromkeys(("VAR", "VAR.S"), _of_samples(_variance, 1)),
    **dict.fromkeys(("VARP", "VAR.P"), _of_samples(_variance, 0)),
    **dict.fromkeys(("STDEV", "STDEV.S"), _of_samples(_deviation, 1)),
    **dict.fromkeys(("STDEVP", "STDEV.P"), _of_samples(_deviation, 0)),
    "SMALL": Function(partial(_ranked, False), "av"),
    "LARGE": Function(partial(_ranked, True), "av"),
    "MEDIAN": Function(_median, "r", repeated="r"),
    **dict.fromkeys(("PERCENTILE", "PERCENTILE.INC"), Function(_percentile, "av")),
    **dict.fromkeys(("RANK", "RANK.EQ"), Function(_rank, "vr", "v")),
    "NPV": Function(_net_present_value, "vr", repeated="r"),
    "IRR": Function(_rate_of_return, "a", "v"),
}
