"""VLOOKUP, HLOOKUP, LOOKUP, XLOOKUP, MATCH and INDEX."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from heatkpi.importing.layout.tables import is_tall
from heatkpi.importing.translating import logic, terms, values
from heatkpi.importing.translating.functions.aggregates import own_number
from heatkpi.importing.translating.functions.branching import chosen
from heatkpi.importing.translating.functions.declaring import Function, argument, setting
from heatkpi.importing.translating.functions.maths import whole
from heatkpi.importing.translating.functions.searching import Mode, Search
from heatkpi.importing.translating.logic import compared, when
from heatkpi.importing.translating.scope import Scope, Stretch
from heatkpi.importing.translating.terms import ONE, TRUE, ZERO, Kind, Term, literal
from heatkpi.importing.workbook.book import Unsupported
from heatkpi.importing.workbook.computed_ranges import NUMBERS_ONLY, SPAN
from heatkpi.importing.workbook.nodes import Call, Grid, Literal, Node, Reference

_MODES = {0: Mode.EQUAL, -1: Mode.BELOW, 1: Mode.ABOVE, 2: Mode.PATTERN}
_BEYOND_ALL_KEYS = 1e30


def _lines(scope: Scope, table: Node, is_down: bool) -> list[Node]:
    """The columns of a table, or its rows."""
    count = scope.shape(table)[is_down]
    if isinstance(table, Grid):
        rows = zip(*table.rows, strict=True) if is_down else table.rows
        return [Grid(tuple((each,) for each in row) if is_down else (tuple(row),)) for row in rows]
    if count == 1:
        return [table]
    if not isinstance(table, Reference):
        raise Unsupported("it searches a computed table")
    first = table.ends(not is_down)[0]
    edges = (first._replace(number=first.number + step) for step in range(count))
    if is_down:
        return [replace(table, left=edge, right=edge) for edge in edges]
    return [replace(table, top=edge, bottom=edge) for edge in edges]


def _search(
    scope: Scope, goal: Term, lines: Sequence[Node], mode: Mode, from_end: bool = False
) -> Search:
    if min(scope.shape(lines[0])) > 1:
        raise Unsupported("it searches several rows and columns at once")
    if mode is Mode.RISING and _is_beyond(goal, lines[0]):
        mode = Mode.LAST
    as_series = True if mode in (Mode.BELOW, Mode.ABOVE) else None
    return Search(scope, lines[0], scope.spread(lines, [goal], as_series=as_series), mode, from_end)


def _is_beyond(goal: Term, keys: Node) -> bool:
    """As in LOOKUP(9.9E+307, A:A), or in LOOKUP(2, 1/(A1:A9>0), B1:B9), whose keys are all 1."""
    if not (goal.is_literal and goal.kind is Kind.NUMBER):
        return False
    match keys:
        case Call("*", (Literal(1.0), Call("compare")), ("/",)):
            return bool(goal.value > 1)
    return bool(goal.value >= _BEYOND_ALL_KEYS)


def _second(each: Stretch) -> Term:
    return each.values[1]


def _found(scope: Scope, goal: Term, keys: Node, results: Node, mode: Mode) -> Term:
    return _search(scope, goal, [keys, results], mode).find(goal, _second)


def _place(search: Search, goal: Term) -> Term:
    """What MATCH gives."""
    place = search.find(goal, lambda each: each.index)
    if place.kind is Kind.ERROR:
        return place
    numbers = map(float, range(1, max(search.scope.shape(search.keys)) + 1))
    is_along = any(each.axis for each in search.stretches)
    return terms.narrowed(place, numbers) if is_along or place.options is None else place


def _wanted(index: Term, count: int) -> list[bool]:
    """Which of some lines an index can name."""
    known = None if index.options is None else {int(float(str(o))) for o in index.options}
    return [known is None or number in known for number in range(1, count + 1)]


def _table_lookup(is_down: bool, scope: Scope, call: Call) -> Term:
    goal, index = scope.value(call.arguments[0]), values.number(scope.value(call.arguments[2]))
    is_near = values.truth(scope.value(call.arguments[3])) if call.arguments[3:] else TRUE
    table = call.arguments[1]
    lines = _lines(scope, table, is_down)

    def with_mode(mode: Mode) -> Term:
        if not is_down and isinstance(table, Reference) and is_tall(table.area(scope.own)):
            row, columns = whole(index), _lines(scope, table, True)
            picks = [_at(scope.spread([column]), row) for column in columns]
            return chosen(_place(_search(scope, goal, lines[:1], mode), goal), picks)
        options = [
            _found(scope, goal, lines[0], line, mode) if is_wanted else terms.error()
            for line, is_wanted in zip(lines, _wanted(index, len(lines)), strict=True)
        ]
        return chosen(index, options)

    if is_near.is_literal:
        return with_mode(Mode.RISING if is_near.value else Mode.PATTERN)
    return when(is_near, with_mode(Mode.RISING), with_mode(Mode.PATTERN))


def _lookup(scope: Scope, call: Call) -> Term:
    height, width = scope.shape(call.arguments[1])
    lines = _lines(scope, call.arguments[1], height >= width)
    goal, results = scope.value(call.arguments[0]), argument(call, 2) or lines[-1]
    own, keys = scope.shape(results), scope.shape(lines[0])
    # The results may run across where the keys run down, and may be more than the keys.
    if own != keys and min(own) == 1 and max(own) >= max(keys):
        place = _place(_search(scope, goal, lines[:1], Mode.RISING), goal)
        return _at(scope.spread([results]), place)
    return _found(scope, goal, lines[0], results, Mode.RISING)


def _mode_of(scope: Scope, call: Call, place: int) -> tuple[Mode, bool]:
    """And whether it searches from the end. A binary search of sorted keys finds the same key."""
    mode = _MODES.get(int(setting(scope, call, place, 0)))
    order = setting(scope, call, place + 1, 1) if argument(call, place + 1) else 1
    if mode is None or order not in (1, -1, 2, -2):
        raise Unsupported(f"{call.name} in this mode has no counterpart")
    return mode, order == -1


def _x_lookup(scope: Scope, call: Call) -> Term:
    goal, keys, results = call.arguments[:3]
    otherwise = argument(call, 3)
    missing = scope.value(otherwise) if otherwise else None
    wanted = scope.value(goal)
    search = _search(scope, wanted, [keys, results], *_mode_of(scope, call, 4))
    return search.find(wanted, _second, missing)


def _match(scope: Scope, call: Call) -> Term:
    if call.name == "XMATCH":
        mode, from_end = _mode_of(scope, call, 2)
    else:
        sort, from_end = setting(scope, call, 2, 1), False
        mode = Mode.RISING if sort > 0 else Mode.FALLING if sort < 0 else Mode.PATTERN
    goal = scope.value(call.arguments[0])
    return _place(_search(scope, goal, call.arguments[1:2], mode, from_end), goal)


def _index(scope: Scope, call: Call) -> Term:
    table, *given = call.arguments
    height, width = scope.shape(table)
    if len(given) == 1 and min(height, width) > 1:
        raise Unsupported("INDEX gives a whole row")
    found = [values.number(scope.value(each)) for each in given]
    row, column = found if len(found) == 2 else (ONE, found[0]) if height == 1 else (found[0], ONE)
    row, column = _not_zero(scope, table, row, True), _not_zero(scope, table, column, False)
    is_down = height > 1
    inner, outer = (row, column) if is_down else (column, row)
    lines = _lines(scope, table, is_down)
    options = [
        _at(_stretches(scope, line, inner), inner) if is_wanted else terms.error()
        for line, is_wanted in zip(lines, _wanted(outer, len(lines)), strict=True)
    ]
    return chosen(outer, options)


def _search_in(index: Term) -> Term:
    """The search, if the index is what MATCH gives."""
    found = logic.branches(terms.plain(index))
    is_guarded = len(found) == 2 and found[1][1].kind is Kind.ERROR and not found[0][1].risks
    return found[0][1] if is_guarded and found[0][1].op in ("first", "step") else index


def _stretches(scope: Scope, line: Node, index: Term) -> list[Stretch]:
    """Single cells are lined up along the axis of the keys that MATCH has searched."""
    found, match = scope.spread([line]), _search_in(index)
    axis = match.value if match.op in ("first", "step") else None
    is_fixed = isinstance(line, Reference) and not scope.moves(line)
    if not (axis and is_fixed and len(found) > 2 and match.args[0] is terms.position(axis)):
        return found
    assert isinstance(line, Reference)
    cells = dict(enumerate(line.area(scope.own).cells()))
    if len(cells) != axis.length:
        return found
    return [Stretch((scope.gathered(cells, axis),), terms.position(axis), axis, TRUE, len(cells))]


def _not_zero(scope: Scope, table: Node, index: Term, is_down: bool) -> Term:
    """The index 0 gives all rows, of which a formula takes its own, or in an array the first."""
    index = whole(index)
    if index.options is not None and 0 not in index.options:
        return index
    size, instead = scope.shape(table)[not is_down], ONE
    is_array = scope.around.book.sources[scope.own].array
    if size > 1 and isinstance(table, Reference) and not is_array:
        edge = table.ends(is_down)[0]
        instead = literal(1 - edge.number)
        if not edge.moves:
            instead = terms.shifted(own_number(scope, is_down), 1 - edge.number)
        area = table.area(scope.own)
        low, high = (area.top, area.bottom) if is_down else (area.left, area.right)
        own = (cell.row if is_down else cell.column for cell in scope.cells.values())
        if not any(low <= number <= high for number in own):
            return index
    return when(compared(index, "==", ZERO), instead, index)


def _at(stretches: Sequence[Stretch], index: Term) -> Term:
    if all(each.axis is None for each in stretches):
        return chosen(index, [each.values[0] for each in stretches])
    branches, start = [], 1
    for each in stretches:
        end = start + each.length - 1
        is_inside = logic.joined(
            "and", [compared(index, ">=", literal(start)), compared(index, "<=", literal(end))]
        )
        if each.axis is None:
            is_inside = compared(index, "==", literal(start))
        reached = {start <= float(str(option)) <= end for option in index.options or ()}
        if len(reached) == 1:
            is_inside = literal(True in reached)
        value = each.values[0]
        if each.axis in value.axes:
            value = logic.picked(value, partial(_pick, each, index))
        if is_inside is TRUE and _search_in(index) is not index:
            (is_found, _), (_, missing) = logic.branches(terms.plain(index))
            value = when(is_found, value, missing)
        elif is_inside is TRUE:
            value = logic.checked(index, value)
        branches.append((is_inside, value))
        start = end + 1
    return logic.piecewise(branches, terms.error())


def _pick(each: Stretch, index: Term, x: Term) -> Term:
    assert each.axis
    match = _search_in(index)
    # INDEX(values, MATCH(...)) is the same search, with the values in place of the positions.
    if match.op in ("first", "step") and match.args[0] is each.index and match.value is each.axis:
        parts, risks = [x, *match.args[1:]], x.risks
        return terms.along(match.op, each.axis, parts, like=x, keeps=match.axes, risks=risks)
    parts = [x, index, each.index, TRUE]
    return terms.along("lookup", each.axis, parts, like=x, keeps=index.axes, risks=x.risks)


def _span(scope: Scope, call: Call) -> Term:
    """A cell of the line where it lies between the two ends, and elsewhere an empty cell."""
    line, *given = call.arguments
    ends = [whole(values.number(scope.value(each))) for each in given]
    low, high = (terms.call(name, *ends) for name in ("Min", "Max"))
    size = literal(max(scope.shape(line)))
    is_beyond = logic.joined("or", [compared(low, "<", ZERO), compared(high, ">", size)])
    sides = [compared(scope.index, ">=", low), compared(scope.index, "<=", high)]
    # The index 0 stands for the whole line.
    is_inside = logic.joined("or", [logic.joined("and", sides), compared(low, "==", ZERO)])
    value = scope.value(line)
    if NUMBERS_ONLY in call.signs:
        value = values.only(value, Kind.NUMBER)
    return logic.piecewise([(is_beyond, terms.error()), (is_inside, value)], literal(None))


FUNCTIONS: dict[str, Function] = {
    "VLOOKUP": Function(partial(_table_lookup, True), "vrv", "v"),
    "HLOOKUP": Function(partial(_table_lookup, False), "vrv", "v"),
    "LOOKUP": Function(_lookup, "va", "a"),
    "XLOOKUP": Function(_x_lookup, "vaa", "vvv"),
    "MATCH": Function(_match, "vr", "v"),
    "XMATCH": Function(_match, "va", "vv"),
    "INDEX": Function(_index, "av", "v"),
    SPAN: Function(_span, "vvv"),
}
