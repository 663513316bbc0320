"""Gives each column its place on a sheet, and spells formulas out for their cells."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from xlsxwriter.utility import xl_col_to_name

from heatkpi.errors import InputError
from heatkpi.export.xlsx.book import MARK, Axes, Book, Column, PerPlace, Reference
from heatkpi.export.xlsx.names import WHOLE
from heatkpi.ids import local_name
from heatkpi.wording import listing

INPUTS, RESULTS, STEPS, WARNINGS, CHOICES, ABOUT = SHEETS = (
    "Inputs",
    "Results",
    "Steps",
    "Warnings",
    "Choices",
    "About",
)
# Rows and columns count from 0 here.
VALUE, CHECK, USED = 1, 3, 9
SERIES_HEAD = 5
MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
_MOST_CELLS = 10_000_000
_LONGEST_FORMULA = 8192
# On a sheet of series, all others stand in the order of the calculation.
_RIGHTMOST = ("check", "part")


@dataclass(frozen=True)
class Address:
    """Of a column's first cell."""

    sheet: str
    row: int
    column: int

    def cell(self, down: int = 0, lock: str = "$") -> str:
        return f"${xl_col_to_name(self.column)}{lock}{self.row + down + 1}"

    def range(self, first: int, last: int) -> str:
        return f"{self.cell(first)}:{self.cell(last)}"

    def prefix(self, reader: str = "") -> str:
        if reader == self.sheet:
            return ""
        return f"{self.sheet}!" if self.sheet in SHEETS else f"'{self.sheet}'!"


@dataclass(frozen=True)
class Table:
    """A sheet of series. Its first columns tell the place along each axis."""

    sheet: str
    axes: Axes
    columns: Sequence[Column]


class Layout:
    """`inputs` and `results` are ids, in the order of their rows."""

    def __init__(self, book: Book, inputs: Sequence[str], results: Sequence[str]) -> None:
        self.book = book
        self.addresses: dict[Column, Address] = {}
        self.tables: list[Table] = []
        for sheet in SHEETS:
            book.names.sheet(sheet)
        _check_size(book)
        self._place_singles(inputs, results)
        self._place_series()

    def _place_singles(self, inputs: Sequence[str], results: Sequence[str]) -> None:
        rows = {INPUTS: _rows(inputs), RESULTS: _rows(results)}
        filled = {STEPS: 0, WARNINGS: 0}
        for column in (column for column in self.book.columns if not column.axes):
            if across := {"entry": VALUE, "check": CHECK, "used": USED}.get(column.role):
                address = Address(INPUTS, rows[INPUTS][column.step.id], across)
            elif column.role == "result":
                address = Address(RESULTS, rows[RESULTS][column.step.id], VALUE)
            else:
                sheet = WARNINGS if column.role == "warning" else STEPS
                filled[sheet] += 1
                address = Address(sheet, filled[sheet], VALUE)
            self.addresses[column] = address

    def _place_series(self) -> None:
        groups: dict[tuple[bool, Axes], list[Column]] = {}
        for column in sorted(
            (column for column in self.book.columns if column.axes),
            key=lambda column: column.role in _RIGHTMOST,
        ):
            groups.setdefault((column.role in ("entry", "check"), column.axes), []).append(column)
        for (is_entered, axes), columns in groups.items():
            has_results = any(column.role == "result" for column in columns)
            kind = INPUTS if is_entered else RESULTS if has_results else STEPS
            sheet = self.book.names.sheet(f"{kind} {' by '.join(map(local_name, axes))}")
            if len(axes) + len(columns) > MOST_COLUMNS:
                raise InputError(f"the sheet {sheet} has too many columns", "Export fewer results.")
            self.tables.append(Table(sheet, axes, columns))
            for across, column in enumerate(columns, len(axes)):
                self.addresses[column] = Address(sheet, SERIES_HEAD, across)

    def names(self) -> Iterator[tuple[str, str]]:
        """The name of a series means its cell in the reader's own row."""
        for column, address in self.addresses.items():
            if column.name and column.axes:
                rows = address.range(0, self.book.size(column.axes) - 1)
                yield column.name, address.prefix() + address.cell(-address.row, lock="")
                yield column.name + WHOLE, address.prefix() + rows
            elif column.name:
                yield column.name, address.prefix() + address.cell()

    def formulas(self, column: Column) -> Iterator[str]:
        """For each of its cells, without the equals sign."""
        assert column.formula
        text = self._spelt(column.formula.text, column, None)
        for place in self.book.places(column.axes):
            formula = self._spelt(text, column, place) if MARK in text else text
            if len(formula) >= _LONGEST_FORMULA:
                message = f"the formula of {column.step.label} is too long for a cell"
                raise InputError(message, "Split it into several quantities.")
            yield formula

    def _spelt(self, text: str, reader: Column, place: Mapping[str, int] | None) -> str:
        """Without a place, the marks that differ from row to row stay."""
        pieces = text.split(MARK)
        for index in range(1, len(pieces), 2):
            meaning = self.book.marks[int(pieces[index])]
            if isinstance(meaning, Reference) and (name := _name(meaning, reader)):
                pieces[index] = name
            elif place is None:
                pieces[index] = f"{MARK}{pieces[index]}{MARK}"
            elif isinstance(meaning, PerPlace):
                own = meaning.texts[self.book.row_of(meaning.axes, place)]
                pieces[index] = self._spelt(own, reader, place)
            else:
                pieces[index] = self._address(meaning, reader, place)
        return "".join(pieces)

    def _address(self, reference: Reference, reader: Column, place: Mapping[str, int]) -> str:
        column, address = reference.column, self.addresses[reference.column]
        place = {**place, **dict(reference.at), **dict.fromkeys(reference.along, 0)}
        if reference.back:
            place = {**place, reference.back: place[reference.back] - 1}
        row = self.book.row_of(column.axes, place)
        prefix = address.prefix(self.addresses[reader].sheet)
        if reference.is_beyond:
            return prefix + address.range(self.book.size(column.axes), MOST_ROWS - SERIES_HEAD - 1)
        if reference.along:
            return prefix + address.range(row, row + self.book.size(reference.along) - 1)
        # Reading the whole of a chained column would make a circle.
        if column.name and not (reference.back or column.is_chained):
            return f"INDEX({column.name}{WHOLE},{row + 1})"
        is_beside = column.axes == reader.axes and (column.axes or not prefix)
        return prefix + (address.cell(row).replace("$", "") if is_beside else address.cell(row))


def _name(reference: Reference, reader: Column) -> str:
    column = reference.column
    if not column.name or reference.at or reference.back:
        return ""
    if reference.along:
        return column.name + WHOLE if reference.along == column.axes else ""
    return column.name if column.axes in ((), reader.axes) else ""


def _rows(ids: Sequence[str]) -> dict[str, int]:
    return {id: row for row, id in enumerate(ids, 1)}


def check_rows(axes: Axes, lengths: Mapping[str, int]) -> None:
    if (rows := math.prod(lengths[axis] for axis in axes)) >= MOST_ROWS - SERIES_HEAD:
        raise InputError(f"a series of {rows} values does not fit on a sheet", _shorten(axes))


def _check_size(book: Book) -> None:
    longest = max((column.axes for column in book.columns), key=book.size)
    check_rows(longest, book.lengths)
    if (cells := sum(book.size(column.axes) for column in book.columns)) > _MOST_CELLS:
        message = f"this workbook would have {cells} cells, and the limit is {_MOST_CELLS}"
        raise InputError(message, _shorten(longest))


def _shorten(axes: Axes) -> str:
    return f"Shorten {listing(map(local_name, axes), 'or')}, or export to python, js, c or sql."
