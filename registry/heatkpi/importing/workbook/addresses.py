"""Finds the cells that an address, a defined name or a table's column stands for."""

import re
from dataclasses import replace

from openpyxl.utils import column_index_from_string

from heatkpi.importing.workbook.book import LAST_COLUMN, LAST_ROW, Book, Cell, Source, Unsupported
from heatkpi.importing.workbook.nodes import Edge, Reference
from heatkpi.wording import quoted

_WITH_SHEET = re.compile(r"(?:'((?:[^']|'')+)'|([^'!\[]+|\[\d+\][^'!]*))!(.+)", re.DOTALL)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([1-9]\d{0,6}))?")
_IN_TABLE = re.compile(r"([^\[\]]*)\[(.*)\]", re.DOTALL)
_TABLE_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.DOTALL)
_QUOTED = re.compile("\"[^\"]*\"|'[^']*'")
_CELL_IN_TEXT = re.compile(
    rf"{_QUOTED.pattern}|(?<![\w.$\\])(\$?[A-Z]{{1,3}})(\$?[1-9]\d{{0,5}})(?![\w.(!\[])"
)
# A table, a whole row or column, or a cell in lower case or beyond row 999,999.
_OTHER_REFERENCE = re.compile(r"\[|[^>]:|:[^<]|(?<![\w.])\$?[A-Za-z]{1,3}\$?\d+(?![\w.(!])")
# A range keeps this many empty rows or columns beyond the filled part of its sheet.
_MARGIN = 1000


def resolve(text: str, book: Book, origin: Cell, own: Cell) -> Reference | str:
    """A reference, or the formula of a defined name. The text is written for the cell `origin`."""
    sheet = own.sheet
    if match := _WITH_SHEET.fullmatch(text):
        name = match[2] or match[1].replace("''", "'")
        if "[" in name:
            raise Unsupported("it reads another file")
        if (found := book.sheet_named(name)) is None:
            raise Unsupported(f"it reads {quoted(name)}, which is no sheet of the workbook")
        sheet, text = found, match[3].replace(match[0][: match.start(3)], "")
    if reference := _address(text, sheet, origin):
        return _clipped(reference, book, origin)
    if defined := book.names.get((sheet, text.casefold())) or book.names.get(
        (None, text.casefold())
    ):
        return defined[1]
    return _in_table(text, book, own)


def on_each_sheet(text: str, book: Book) -> list[str]:
    """For a range of sheets, such as Ground:Attic!B8, the address on each. Otherwise nothing."""
    sheets, _, address = text.replace("':'", ":").rpartition("!")
    ends = [book.sheet_named(each) for each in sheets.strip("'").replace("''", "'").split(":")]
    if len(ends) != 2 or ends[0] is None or ends[1] is None:
        return []
    low, high = sorted([ends[0], ends[1]])
    names = (sheet.name.replace("'", "''") for sheet in book.sheets[low : high + 1])
    return [f"'{name}'!{address}" for name in names]


def relative_text(source: Source) -> str | None:
    """A text that is the same for all copies of a formula, if one is quick to make.

    >>> relative_text(Source('=LOG10(A2)*$B1&"C3"', Cell(0, 2, 3)))
    '=LOG10(<-2,0>)*<$B,-1>&"C3"'
    """

    def relative(match: re.Match[str]) -> str:
        if not match[1] or (number := column_index_from_string(match[1].lstrip("$"))) > LAST_COLUMN:
            return match[0]
        column = match[1] if match[1][0] == "$" else number - source.origin.column
        row = match[2] if match[2][0] == "$" else int(match[2]) - source.origin.row
        return f"<{column},{row}>"

    text = _CELL_IN_TEXT.sub(relative, source.text)
    return None if _OTHER_REFERENCE.search(_QUOTED.sub("", text)) else text


def _address(text: str, sheet: int, origin: Cell) -> Reference | None:
    corners = [match for part in text.split(":") if (match := _CORNER.fullmatch(part)) and part]
    if len(corners) != text.count(":") + 1 or len(corners) > 2:
        return None
    columns = [(column_index_from_string(c[2]), c[1]) for c in corners if c[2]]
    rows = [(int(c[4]), c[3]) for c in corners if c[4]]
    if sorted([len(rows), len(columns)]) not in ([len(corners)] * 2, [0, 2]):
        return None
    if any(n > LAST_COLUMN for n, _ in columns) or any(n > LAST_ROW for n, _ in rows):
        return None

    def edges(found: list[tuple[int, str]], own: int, last: int) -> list[Edge]:
        given = [Edge(n) if fixed else Edge(n - own, True) for n, fixed in sorted(found)]
        return given or [Edge(1), Edge(last)]

    down, across = edges(rows, origin.row, LAST_ROW), edges(columns, origin.column, LAST_COLUMN)
    return Reference(sheet, down[0], across[0], down[-1], across[-1])


def _clipped(reference: Reference, book: Book, origin: Cell) -> Reference:
    area, sheet = reference.area(origin), book.sheets[reference.sheet]
    if area.height > _MARGIN and area.bottom > sheet.last_row + _MARGIN:
        bottom = Edge(max(sheet.last_row, area.top + 1))
        reference = replace(reference, bottom=bottom, is_clipped=True)
    if area.width > _MARGIN and area.right > sheet.last_column + _MARGIN:
        right = Edge(max(sheet.last_column, area.left + 1))
        reference = replace(reference, right=right, is_clipped=True)
    return reference


def _in_table(text: str, book: Book, own: Cell) -> Reference:
    match = _IN_TABLE.fullmatch(text)
    name, inner = match.groups() if match else (text, "")
    around = (table for table in book.tables.values() if table.whole.holds(own))
    table = book.tables.get(name.casefold()) if name else next(around, None)
    if table is None:
        raise Unsupported(f"{text} is no cell, no table and no defined name")
    items = _TABLE_ITEM.findall(inner) or ([inner.removeprefix("@")] if inner else [])
    parts = {item.casefold() for item in items if item.startswith("#")}
    columns = [re.sub("'(.)", r"\1", item).casefold() for item in items if item[:1] != "#"]
    whole, data = table.whole, table.data
    rows = {
        "#all": (whole.top, whole.bottom),
        "#data": (data.top, data.bottom),
        "#this row": (data.top, data.bottom),
        "#headers": (whole.top, data.top - 1),
        "#totals": (data.bottom + 1, whole.bottom),
    }
    if not (set(columns) <= set(table.columns) and parts <= rows.keys()):
        raise Unsupported(f"the table has no part {text}")
    spans = [rows[part] for part in parts or ["#data"]]
    top, bottom = min(span[0] for span in spans), max(span[1] for span in spans)
    is_own_row = "#this row" in parts or inner.startswith("@")
    if top > bottom or (is_own_row and not top <= own.row <= bottom):
        raise Unsupported(f"the table has no part {text}")
    places = [whole.left + table.columns.index(each) for each in columns or table.columns]
    first, last = (Edge(0, True),) * 2 if is_own_row else (Edge(top), Edge(bottom))
    return Reference(whole.sheet, first, Edge(min(places)), last, Edge(max(places)))
