"""Finds the texts that describe a cell or a column: its labels, its symbol and its unit."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, takewhile

from heatkpi.errors import TextError
from heatkpi.importing.workbook.book import Area, Book, Cell
from heatkpi.language.units import read_unit
from heatkpi.wording import one_line

_FARTHEST_LEFT, _FARTHEST_UP = 12, 40
_WIDEST_GAP = 3
_LONGEST_ROW, _FARTHEST_TITLE, _LONGEST_TITLE, _MOST_REPEATS = 60, 20, 40, 3
_IN_BRACKETS = re.compile(
    r"(.*?)(?<![/*·])[\s,]*(?:\[([^\[\]]+)\]|\(((?:[^()]|\([^()]*\))+)\))[\s:=]*"
)
_AT_END = re.compile(r"(.+?)(?:\s+in\s+|,\s*|\s+/\s+|\s+(?=°|\w*[A-Z\d]\w*/))(\S+?)[\s:=]*")
_ESCAPE = re.compile(r"_x[0-9A-Fa-f]{4}_")
_DAY = re.compile(r"(?<=/)(?:day|dag|Tag|jour)$")
_YEAR = re.compile(r"(?<=/)(?:year|yr|jaar|Jahr|an|年)$")
_SPELLINGS = {
    **dict.fromkeys(("c", "oc", "deg c", "degc", "deg. c", "° c"), "degC"),
    **dict.fromkeys(("f", "of", "deg f", "degf", "deg. f", "° f"), "degF"),
    **{each.lower(): each for each in ("kW", "kWh", "kWh/a", "Btu", "Btu/h")},
    **dict.fromkeys(("litres", "liters"), "l"),
    "watts": "W",
    "fpm": "ft/min",
    "fps": "ft/s",
    "psia": "psi",
}
# Units that a label is likely to mean. pint knows many more, such as "bar", "year" and "point".
_SYMBOLS = re.compile(
    r"(?:[kMG]?(?:Wh?|J|Pa|Btu)(?:_[a-z]+)?|[kcdm]?m|[km]?g|K|°[CF]|deg[CF]|[shdalL]|min|hrs?|m?bar"
    r"|yr|EUR|USD|GBP|ct|[€£]|ft|in|lbm?|gal|cfm|gpm|psi|MBH|[-0-9 ^*·./()])+"
)


@dataclass(frozen=True)
class Labels:
    """`texts` begins with the nearest. `unit` is empty if the workbook gives none that we know.

    `is_in_table` marks a cell whose texts describe its whole row, so that it needs its heading.
    """

    texts: tuple[str, ...] = ()
    heading: str = ""
    unit: str = ""
    is_in_table: bool = False


def text_at(book: Book, cell: Cell) -> str:
    value = book.values.get(_shown(book, cell))
    return _cleaned(value) if isinstance(value, str) else ""


@lru_cache(maxsize=10_000)
def _cleaned(text: str) -> str:
    text = unicodedata.normalize("NFKC", _ESCAPE.sub(" ", text).replace("˚", "°"))
    return one_line("".join(each if each.isprintable() else " " for each in text)).strip()


@lru_cache(maxsize=10_000)
def unit_in(text: str) -> str:
    """The unit that the whole text is, or else "".

    >>> [unit_in(text) for text in ("[W/m2K]", "KWh", "°C", "Total", "-")]
    ['W/m2K', 'kWh', 'degC', '', '-']
    """
    if match := re.fullmatch(r"\[(.*)\]|\((.*)\)", text):
        text = (match[1] or match[2] or "").strip()
    text = _SPELLINGS.get(text.lower(), text).replace("・", "*")
    text = re.sub(r"(?<=[\w²])-(?=[A-Za-z°])", "*", text.replace("BTU", "Btu"))
    text = _YEAR.sub("a", _DAY.sub("d", text))
    if text in ("%", "-"):
        return text
    if len(text) > 20 or re.match(r"$|(?!1/[a-zK])[-0-9.]", text) or not _is_made_of_symbols(text):
        return ""
    try:
        unit = read_unit(text)
    except TextError:
        return ""
    return {"°C": "degC", "°F": "degF"}.get(text, text) if unit.dimension or "/" in text else ""


def _is_made_of_symbols(text: str) -> bool:
    return bool(_SYMBOLS.fullmatch(text)) and not re.search(r"\w ?\(|dag|dam", text)


def _split(text: str) -> tuple[str, str]:
    """A label without its unit, and the unit."""
    for pattern in (_IN_BRACKETS, _AT_END):
        match = pattern.fullmatch(text) if len(text) < 200 else None
        unit = match and unit_in(match[match.lastindex or 0].strip())
        # (a) numbers a list more often than it means a year.
        if match and unit and match[1] and unit != "a":
            return match[1], unit
    return text.rstrip(" :="), ""


def _is_label(text: str) -> bool:
    return any(map(str.isalpha, text)) and not text.startswith(("http", "www."))


def _before(book: Book, cell: Cell, is_down: bool, reach: int) -> Iterator[str]:
    """The first texts above a cell or on its left, which stand together."""
    last, gap = "", 0
    for step in range(1, min(reach + 1, cell.row if is_down else cell.column)):
        other = cell.moved(-step, 0) if is_down else cell.moved(0, -step)
        text = "" if other in book.sources else text_at(book, other)
        # A dash stands for a missing value, and an entry that was picked from a list is a value.
        text = "" if text and (text == "-" or _is_in_list(book, _shown(book, other))) else text
        if text and _is_anothers(book, other, text, is_further_up=is_down and bool(last)):
            return
        if text and text != last:
            yield (last := text)
            gap = 0
        elif last and not text and ((gap := gap + 1) > 1 or _is_used(book, other)):
            return


def _is_used(book: Book, cell: Cell) -> bool:
    return _shown(book, cell) in book.values or _shown(book, cell) in book.fields


def _is_value(book: Book, cell: Cell) -> bool:
    return cell in book.fields or isinstance(book.values.get(cell), float)


def section_of(book: Book, cell: Cell) -> str:
    """The nearest title above a cell's row: a short text that begins its row and stands alone."""
    left = (cell.moved(0, -step) for step in range(1, min(cell.column, _LONGEST_ROW)))
    start = cell.column - len(list(takewhile(lambda each: _is_used(book, each), left)))
    for row in range(cell.row - 1, max(0, cell.row - _FARTHEST_TITLE), -1):
        cells = (Cell(cell.sheet, row, c) for c in range(max(1, start - 1), start + 1))
        first = next((_shown(book, each) for each in cells if _is_used(book, each)), None)
        if first is None or first in book.sources or _is_in_list(book, first):
            continue
        text, after = text_at(book, first), _after(book, first)
        if _is_used(book, after) or not _is_label(text) or unit_in(text):
            continue
        rest = Area.between(after, after._replace(column=max(cell.column, after.column + 1)))
        others = [each for each in rest.cells() if _is_used(book, each)]
        if not any(_is_value(book, each) for each in others):
            is_sentence = len(text) > _LONGEST_TITLE or set(text) & set("、。")
            return "" if is_sentence or others else text.rstrip(" :")
    return ""


def _is_anothers(book: Book, cell: Cell, text: str, *, is_further_up: bool) -> bool:
    """Whether it is the unit after another number, or the label before one."""
    if unit_in(text):
        return isinstance(book.values.get(_shown(book, cell.moved(0, -1))), float)
    after = (cell.moved(0, step) for step in range(1, 5))
    nearest = next((each for each in after if each in book.values or each in book.fields), None)
    return is_further_up and nearest is not None and _is_value(book, nearest)


def _shown(book: Book, cell: Cell) -> Cell:
    return book.merged.get(cell, cell)


def _after(book: Book, cell: Cell) -> Cell:
    return next(c for step in count(1) if book.merged.get(c := cell.moved(0, step)) != cell)


def unit_beside(book: Book, cell: Cell) -> str:
    after = _after(book, cell)
    # A letter before another value is that value's symbol.
    text = text_at(book, after)
    further = book.values.get(after.moved(0, 1))
    is_symbol = len(text) == 1 and (isinstance(further, float) or further == "-")
    # So is a letter in a column such as A, B, C.
    is_symbol |= len(text) == 1 and any(
        text_at(book, after.moved(step, 0)) == chr(ord(text) + step) for step in (-1, 1)
    )
    return "" if is_symbol or after in book.sources else unit_in(text)


def _sorted_out(found: list[str], unit: str) -> tuple[tuple[str, ...], str]:
    texts = []
    for place, text in enumerate(found):
        # A single letter with nothing before it is a symbol, such as m for a mass.
        is_unit = (
            len(text) > 1 or not text.isalpha() or (place == 0 and len(found) > 1 and not unit)
        )
        if is_unit and unit_in(text) and (len(found) > 1 or len(text) > 1 or not text.isalpha()):
            unit = unit or unit_in(text)
        elif _is_label(text):
            label, own = _split(text)
            unit = unit or own
            # A percentage may turn out to be written as 92, which the title must then say.
            texts.append(text if own == "%" else label)
    return tuple(texts[:3]), unit


def of_cell(book: Book, cell: Cell) -> Labels:
    unit = unit_beside(book, cell)
    above, unit_above = _sorted_out(list(_before(book, cell, True, _FARTHEST_UP))[:3], "")
    is_headed = bool(text_at(book, cell.moved(-1, 0)))
    # A total stands at the end of its row, however long that is.
    row = (book.values.get(cell.moved(0, -step)) for step in range(1, _LONGEST_ROW))
    reach = _FARTHEST_LEFT + len(list(takewhile(lambda value: isinstance(value, float), row)))
    texts, own_unit = _sorted_out(list(_before(book, cell, False, reach))[:4], unit)
    is_far = not any(_shown(book, cell.moved(0, -step)) in book.values for step in (1, 2))
    if (
        above
        and is_headed
        and (not texts or (is_far and not is_beside_label(book, cell.moved(-1, 0))))
    ):
        return Labels(above[:1], unit=unit or unit_above)
    heading = above[0] if above and _is_in_column(book, cell) else ""
    if not texts and (other := _from_neighbours(book, cell, unit)):
        return other
    # Among other values of its row, a cell has the unit of its column.
    is_first = {cell, cell.moved(0, 1)} <= book.sources.keys() and not own_unit
    is_among = is_first or _is_value(book, cell.moved(0, -1))
    if heading and (not texts or is_among):
        return Labels(texts, heading, unit or unit_above or own_unit, is_in_table=bool(texts))
    return Labels(texts, heading, own_unit)


def _from_neighbours(book: Book, cell: Cell, unit: str) -> Labels | None:
    """For a value that is explained on its right, or that repeats the one above in another unit."""
    after = _after(book, _after(book, cell)) if unit else _after(book, cell)
    text = "" if after in book.sources or _is_field_label(book, after) else text_at(book, after)
    if _is_label(text) and not unit_in(text) and len(text) > 1:
        return Labels((text,), unit=unit)
    form = book.sources.get(cell)
    for step in range(1, _MOST_REPEATS + 1) if unit and form else ():
        other = cell.moved(-step, 0)
        if not _is_value(book, other):
            break
        if is_beside_label(book, other):
            is_repeat = form and other.address in form.text and unit_beside(book, other) != unit
            found = of_cell(book, other).texts if is_repeat else ()
            return Labels(found, unit, unit, is_in_table=True) if found else None
    return None


def _is_in_list(book: Book, cell: Cell) -> bool:
    return any(area.holds(cell) for area, _ in book.sheets[cell.sheet].lists)


def _is_in_column(book: Book, cell: Cell) -> bool:
    """Whether the cell stands in a table, below a heading that has others beside it."""
    above = (cell.moved(-step, 0) for step in range(1, min(_FARTHEST_UP, cell.row)))
    head = next((c for c in above if c not in book.sources and text_at(book, c)), None)
    if head is None or _is_field_label(book, head):
        return False
    # After a gap, a cell with a label of its own belongs to another form.
    used = "".join("x" if _is_used(book, c) else " " for c in Area.between(head, cell).cells())
    if " " * _WIDEST_GAP in used and not _is_value(book, cell.moved(0, -1)):
        return False
    return any(text_at(book, head.moved(0, step)) for step in (-2, -1, 1, 2))


def _is_field_label(book: Book, cell: Cell) -> bool:
    return _is_value(book, _after(book, _shown(book, cell)))


def of_line(book: Book, first: Cell, last: Cell) -> Labels:
    """For a column or a row of cells."""
    is_down = first.column == last.column
    if crossed := _in_two_way_table(book, first, is_down):
        return crossed
    beside = {unit_beside(book, cell) for cell in ((first, last) if is_down else [last])}
    found = list(_before(book, first, is_down, _FARTHEST_UP if is_down else _FARTHEST_LEFT))[:4]
    # A form may repeat one label before each cell of a column.
    repeated = {text_at(book, cell.moved(0, -1)) for cell in Area.between(first, last).cells()}
    label = repeated.pop() if is_down and len(repeated) == 1 else ""
    is_headed = bool(text_at(book, first.moved(-1, 0)))
    if _is_label(label) and not unit_in(label) and (_split(label)[1] or not is_headed):
        found = [label]
    elif not found and first not in book.sources and not _is_in_list(book, first):
        # A range such as A:A takes in its heading.
        found = [text_at(book, first)] if is_down and first.row == 1 else []
    texts, unit = _sorted_out(found, beside.pop() if len(beside) == 1 else "")
    # A remark in brackets below a heading is no name.
    return Labels(tuple(text for text in texts if text[0] not in "[(") or texts, unit=unit)


def _in_two_way_table(book: Book, first: Cell, is_down: bool) -> Labels | None:
    """For a table with numbers as keys on its left and on top: a column, or the keys on top."""
    key = first.moved(-1, 0) if is_down else first

    def is_number(cell: Cell) -> bool:
        return isinstance(book.values.get(cell), float)

    corner = next(c for step in count() if not is_number(c := key.moved(0, -step)))
    heads = [corner.moved(-1, step) for step in (1, 2)]
    has_keys = all(is_number(corner.moved(*step)) for step in ((0, 1), (0, 2), (1, 0), (2, 0)))
    headings = {text_at(book, each) for each in heads} - {""}
    if not has_keys or any(map(is_number, heads)) or len(headings) > 1:
        return None
    if corner == key:
        texts, unit = _sorted_out([text_at(book, corner)], "")
        return Labels(texts, unit=unit) if texts else None
    # A text that begins above the keys on top names them. One above the corner names the table.
    captions = list(_before(book, corner, True, 3))
    texts, unit = _sorted_out(captions[:1] if is_down else list(headings - {*captions}), "")
    if not is_down:
        return Labels(texts, unit=unit) if texts else None
    texts = texts or _sorted_out([text_at(book, corner)], "")[0] or (book.sheets[key.sheet].name,)
    return Labels(texts, f"{book.values[key]:.6g}", unit, is_in_table=True)


def of_place(book: Book, cell: Cell, is_down: bool) -> str:
    """The label of one cell of a column or a row."""
    texts = _before(book, cell, not is_down, _FARTHEST_LEFT)
    return next((text for text in texts if not unit_in(text)), "")


def is_title_row(book: Book, cell: Cell) -> bool:
    """Whether one text, and no value, stands on the left of a cell."""
    before = (_shown(book, cell.moved(0, -step)) for step in range(_FARTHEST_LEFT))
    used = {each for each in before if _is_used(book, each)}
    return len(used) == 1 and _is_label(text_at(book, used.pop()))


def is_beside_label(book: Book, cell: Cell) -> bool:
    """Whether a text stands on the left of a cell, with no other value between them."""
    before = (cell.moved(0, -step) for step in range(1, _FARTHEST_LEFT))
    nearest = next((each for each in before if _shown(book, each) in book.values), None)
    return nearest is not None and _is_label(text_at(book, nearest))
