"""Reads the entries of drop-down lists."""

from collections.abc import Iterable

from heatkpi.importing.workbook.book import Book, Cell, Constant, Source, Unsupported
from heatkpi.importing.workbook.nodes import Literal, Reference
from heatkpi.importing.workbook.parsing import parse

_LONGEST = 2000


def entries_for(book: Book, cells: Iterable[Cell]) -> list[Constant]:
    """What the drop-down lists of these cells offer."""
    sources: dict[Source, Cell] = {}
    for cell in cells:
        for area, source in book.sheets[cell.sheet].lists:
            if area.holds(cell):
                sources.setdefault(source, cell)
    return [entry for source, cell in sources.items() for entry in _entries(book, source, cell)]


def _entries(book: Book, source: Source, cell: Cell) -> list[Constant]:
    try:
        tree = parse(source, book, cell)
    except Unsupported:
        return []
    if isinstance(tree, Literal) and isinstance(tree.value, str):
        return [_as_typed(text.strip()) for text in tree.value.split(",") if text.strip()]
    if isinstance(tree, Reference) and tree.area(cell).size <= _LONGEST:
        return [book.values[each] for each in tree.area(cell).cells() if each in book.values]
    return []


def _as_typed(text: str) -> Constant:
    """Excel enters a picked entry as if it were typed."""
    if text.upper() in ("TRUE", "FALSE"):
        return text.upper() == "TRUE"
    digits = text.removeprefix("-").removesuffix("%").replace(".", "", 1)
    if digits.isascii() and digits.isdigit():
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    return text
