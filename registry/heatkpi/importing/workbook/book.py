"""A workbook as plain data. Rows and columns count from 1, and sheets from 0."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from openpyxl.utils import get_column_letter

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384


class Unsupported(Exception):
    """A formula cannot be imported with the same meaning. The text says why."""


@dataclass(frozen=True)
class ErrorValue:
    """One of Excel's error values, such as #N/A."""

    text: str


# None is an empty cell.
Constant = float | str | bool | ErrorValue | None


class Cell(NamedTuple):
    sheet: int
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{get_column_letter(self.column)}{self.row}"

    def moved(self, rows: int, columns: int) -> "Cell":
        return Cell(self.sheet, self.row + rows, self.column + columns)


class Area(NamedTuple):
    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @staticmethod
    def between(first: Cell, last: Cell) -> "Area":
        return Area(*first, last.row, last.column)

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def first(self) -> Cell:
        return Cell(self.sheet, self.top, self.left)

    @property
    def last(self) -> Cell:
        return Cell(self.sheet, self.bottom, self.right)

    @property
    def address(self) -> str:
        return self.first.address + (f":{self.last.address}" if self.size > 1 else "")

    def cells(self) -> Iterator[Cell]:
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield Cell(self.sheet, row, column)

    def holds(self, cell: Cell) -> bool:
        return (
            cell.sheet == self.sheet
            and self.top <= cell.row <= self.bottom
            and self.left <= cell.column <= self.right
        )


class Source(NamedTuple):
    """A formula as it is written for the cell `origin`. An array formula fills `array`."""

    text: str
    origin: Cell
    array: Area | None = None


@dataclass(frozen=True)
class Table:
    """An Excel table. `data` is `whole` without its header and its totals."""

    whole: Area
    data: Area
    columns: tuple[str, ...]


@dataclass
class Sheet:
    name: str
    last_row: int = 1
    last_column: int = 1
    has_hidden_rows: bool = False
    # Each drop-down list, with the formula that gives its entries.
    lists: list[tuple[Area, Source]] = field(default_factory=list)


@dataclass
class Book:
    """`values` has the constants and the stored results. A key of `names` is in lower case."""

    file_name: str
    sheets: list[Sheet] = field(default_factory=list)
    values: dict[Cell, Constant] = field(default_factory=dict)
    sources: dict[Cell, Source] = field(default_factory=dict)
    percentages: set[Cell] = field(default_factory=set)
    dates: set[Cell] = field(default_factory=set)
    # For each cell that a merged cell hides, the cell that is shown.
    merged: dict[Cell, Cell] = field(default_factory=dict)
    # By sheet (None for the whole book) and name: the name as written, and what it stands for.
    names: dict[tuple[int | None, str], tuple[str, str]] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    counts_from_1904: bool = False
    # The empty cells that a formula reads one by one, once the formulas are parsed.
    fields: set[Cell] = field(default_factory=set)

    def key(self, where: Cell | Area) -> str:
        return f"{self.sheets[where.sheet].name}!{where.address}"

    def sheet_named(self, name: str) -> int | None:
        names = [sheet.name.casefold() for sheet in self.sheets]
        return names.index(name.casefold()) if name.casefold() in names else None

    def constant(self, cell: Cell) -> Constant:
        return None if cell in self.sources else self.values.get(cell)
