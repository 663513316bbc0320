"""The ranges that INDEX gives: a whole row or column, or the cells between two ends."""

from dataclasses import replace

from heatkpi.importing.workbook.book import Cell, ErrorValue, Unsupported
from heatkpi.importing.workbook.nodes import Call, Literal, Node, Reference

# A call with a row or column and two places in it. The cells outside them count as empty.
SPAN = "span"
# Among its signs, this makes an error of each cell between them that holds no number.
NUMBERS_ONLY = "numbers"
# These pass over empty cells, so a span can stand for the shorter range.
_SKIPPING = ("SUM", "SUMSQ", "AVERAGE", "MIN", "MAX", "COUNT", "COUNTA", "MEDIAN", "NPV", "IRR")
# These pair the cells of their ranges, so all must have the same ends.
_PAIRING = ("SUMPRODUCT", "FORECAST", "FORECAST.LINEAR", "TREND", "SLOPE", "INTERCEPT")
_ALL = (Literal(0.0), Literal(None))
_MOST_LINES = 200
_REFUSAL = "it computes the end of a range"


def whole_line(node: Node, origin: Cell) -> Node:
    """INDEX with 0 for the row gives a whole column, and the reverse. So can XLOOKUP."""
    match node:
        case Call("INDEX", (table, row, column)) if (row in _ALL) != (column in _ALL):
            is_row = column in _ALL
            number = row if is_row else column
        case Call("XLOOKUP", (goal, Reference() as keys, Reference() as table, *rest)) if (
            min(table.area(origin).height, table.area(origin).width) > 1
        ):
            if rest[:1] not in ([], [Literal(None)]):
                raise Unsupported("XLOOKUP gives a whole row or column, or else one value")
            is_row = keys.area(origin).height > 1
            number = Call("XMATCH", (goal, keys, *rest[1:]))
        case _:
            return node
    if not isinstance(table, Reference):
        raise Unsupported("INDEX gives a whole row or column of a computed table")
    area, start = table.area(origin), table.ends(is_row)[0]
    count, length = (area.height, area.width) if is_row else (area.width, area.height)

    def line(step: int) -> Reference:
        edge = start._replace(number=start.number + step)
        if is_row:
            return replace(table, top=edge, bottom=edge)
        return replace(table, left=edge, right=edge)

    if isinstance(number, Literal):
        if isinstance(number.value, float) and 1 <= number.value < count + 1:
            return line(int(number.value) - 1)
        return Literal(ErrorValue("#REF!"))
    if length == 1:
        return node
    if count > _MOST_LINES:
        raise Unsupported(f"INDEX picks one of more than {_MOST_LINES} rows or columns")
    return Call("CHOOSE", (number, *map(line, range(count))))


def with_spans(call: Call, letters: str) -> tuple[Node, ...]:
    """The arguments, with a span for each range such as B2:INDEX(B2:B9, n)."""
    found = tuple(
        _span(each) if isinstance(each, Call) and each.name == ":" and letter != "v" else each
        for each, letter in zip(call.arguments, letters, strict=True)
    )
    ends = {
        each.arguments[1:] if isinstance(each, Call) and each.name == SPAN else None
        for each, letter in zip(found, letters, strict=True)
        if letter != "v"
    }
    is_fit = call.name in _SKIPPING or (call.name in _PAIRING and len(ends) == 1)
    if ends - {None} and not is_fit:
        raise Unsupported(_REFUSAL)
    return found


def _span(call: Call) -> Call:
    picks = (each for each in call.arguments if isinstance(each, Call) and each.name == "INDEX")
    line = next((each.arguments[0] for each in picks if each.arguments), None)
    if not isinstance(line, Reference) or (line.top == line.bottom) == (line.left == line.right):
        raise Unsupported(_REFUSAL)
    return Call(SPAN, (line, *(_place_of(each, line) for each in call.arguments)))


def _place_of(end: Node, line: Reference) -> Node:
    is_down = line.left == line.right
    match end:
        case Call("INDEX", (table, place)) if table == line:
            return place
        case Call("INDEX", (table, row, column)) if table == line:
            if (column if is_down else row) == Literal(1.0):
                return row if is_down else column
        case Reference() if end.is_cell and end.sheet == line.sheet:
            (own, _), (low, high) = end.ends(is_down), line.ends(is_down)
            is_in_line = end.ends(not is_down) == line.ends(not is_down)
            is_alike = own.moves == low.moves == high.moves
            if is_in_line and is_alike and low.number <= own.number <= high.number:
                return Literal(own.number - low.number + 1.0)
    raise Unsupported(_REFUSAL)
