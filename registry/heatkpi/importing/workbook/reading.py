"""Reads the cells of an .xlsx or .xlsm file. It runs no macro and follows no link."""

import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.styles.numbers import is_date_format
from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.worksheet.table import Table as TablePart
from openpyxl.xml.constants import REL_NS
from openpyxl.xml.functions import fromstring

from heatkpi.errors import Error, InputError
from heatkpi.importing.workbook.book import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Book,
    Cell,
    Constant,
    ErrorValue,
    Sheet,
    Source,
    Table,
)

MOST_UNPACKED_BYTES = 100_000_000
MOST_CELLS = 1_000_000
MOST_FORMULAS = 200_000
# Real sheets shrink to a tenth or a twentieth when they are packed.
_MOST_PACKING, _SMALL_PART = 200, 5_000_000
_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"
_SMALLER = "Copy the sheets of the calculation into a workbook of their own."
_SAVE_AGAIN = "Open it in Excel or LibreOffice, and save it as .xlsx without a password."


def read_book(path: Path) -> Book:
    try:
        with path.open("rb") as file, warnings.catch_warnings():
            if file.read(len(_OLD_OR_LOCKED)) == _OLD_OR_LOCKED:
                raise InputError(f"{path} has the old .xls format, or a password", _SAVE_AGAIN)
            _check_size(zipfile.ZipFile(file), path)
            # openpyxl warns of each feature that it would lose on saving. We never save.
            warnings.simplefilter("ignore")
            return _book(openpyxl.load_workbook(file, read_only=True, keep_links=False), path)
    except Error:
        raise
    except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
        raise InputError(f"cannot read {path}: {error.strerror}", "Check the path.") from None
    except Exception as error:  # A damaged workbook makes openpyxl raise almost anything.
        message = f"{path} cannot be read as an .xlsx or .xlsm workbook: {error}"
        raise InputError(message, _SAVE_AGAIN) from None


def _check_size(archive: zipfile.ZipFile, path: Path) -> None:
    parts = archive.infolist()
    if sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
        limit = MOST_UNPACKED_BYTES // 10**6
        raise InputError(f"{path} unpacks to more than the limit of {limit} MB", _SMALLER)
    if any(p.file_size > max(_SMALL_PART, _MOST_PACKING * p.compress_size) for p in parts):
        message = (
            f"a part of {path} unpacks to more than the limit of {_MOST_PACKING} times its size"
        )
        raise InputError(message, _SAVE_AGAIN)


def _book(workbook: Any, path: Path) -> Book:
    if workbook.calculation and workbook.calculation.fullPrecision is False:
        raise InputError(
            f"{path} rounds every result to the digits that its cell shows",
            'In Excel\'s options, switch off "Set precision as displayed", and save it again.',
        )
    book = Book(path.name, [Sheet(sheet.title) for sheet in workbook.worksheets])
    book.counts_from_1904 = workbook.epoch.year == 1904
    for index, owner in [(None, workbook), *enumerate(workbook.worksheets)]:
        for name, defined in owner.defined_names.items():
            book.names[index, name.casefold()] = (name, defined.attr_text or "")
    for index, sheet in enumerate(workbook.worksheets):
        with sheet._get_source() as source:
            _SheetReader(source, sheet, book, index).read()
        book.tables.update(_tables(workbook._archive, sheet._worksheet_path, index))
    return book


def _area(sheet: int, text: str) -> Area:
    left, top, right, bottom = range_boundaries(text)
    return Area(sheet, top or 1, left or 1, bottom or LAST_ROW, right or LAST_COLUMN)


def _tables(archive: zipfile.ZipFile, path: str, sheet: int) -> Iterator[tuple[str, Table]]:
    links = get_rels_path(path)  # type: ignore[no-untyped-call]
    if links not in archive.namelist():
        return
    for link in get_dependents(archive, links).find(f"{REL_NS}/table"):
        tree: Any = fromstring(archive.read(link.target))
        part: Any = TablePart.from_tree(tree)
        whole = _area(sheet, part.ref)
        top, bottom = whole.top + part.headerRowCount, whole.bottom - (part.totalsRowCount or 0)
        columns = tuple(each.name.replace("_x000a_", "\n").casefold() for each in part.tableColumns)
        table = Table(whole, whole._replace(top=top, bottom=bottom), columns)
        yield part.displayName.casefold(), table


class _SheetReader(WorkSheetParser):
    """openpyxl gives either formulas or values. This takes both, and dates as numbers."""

    def __init__(self, source: Any, sheet: Any, book: Book, index: int) -> None:
        super().__init__(source, sheet._shared_strings, data_only=True)
        self._sheet, self._book, self._index = sheet, book, index
        self._shared: dict[str, Source] = {}
        self._formats: dict[int, set[Cell] | None] = {}

    def read(self) -> None:
        for _ in self.parse():
            self._check_counts()
        own = self._book.sheets[self._index]
        own.has_hidden_rows = any(
            row.get("hidden") in ("1", "true") for row in self.row_dimensions.values()
        )
        for each in getattr(self.merged_cells, "mergeCell", ()):
            area = _area(self._index, each.ref)
            # Whole rows or columns are merged only for looks.
            if area.size <= 10_000:
                hidden = (cell for cell in area.cells() if cell not in self._book.values)
                self._book.merged.update((c, area.first) for c in hidden if c != area.first)
                self._check_counts()
        for rule in getattr(getattr(self, "data_validations", None), "dataValidation", ()):
            if rule.type == "list":
                self._add_list(str(rule.sqref), rule.formula1)

    def _check_counts(self, more_formulas: int = 0) -> None:
        book = self._book
        for count, most, noun in (
            (len(book.values) + len(book.merged), MOST_CELLS, "filled or merged cells"),
            (len(book.sources) + more_formulas, MOST_FORMULAS, "formula cells"),
        ):
            if count > most:
                message = f"{book.file_name} has more than the limit of {most:,} {noun}"
                raise InputError(message, _SMALLER)

    def _add_list(self, ranges: str, formula: str | None) -> None:
        areas = [_area(self._index, each) for each in ranges.split()]
        if formula and areas:
            source = Source(f"={formula}", min(area.first for area in areas))
            self._book.sheets[self._index].lists += [(area, source) for area in areas]

    def parse_extensions(self, element: Any) -> None:
        """A drop-down list whose entries stand on another sheet is stored as an extension."""
        for rule in element.iterfind(".//{*}dataValidation[@type='list']"):
            self._add_list(rule.findtext("{*}sqref", ""), rule.findtext("{*}formula1/{*}f"))

    def parse_formatting(self, element: Any) -> None:
        """Conditional formats change no value."""

    def parse_cell(self, element: Any) -> Any:
        found: Any = super().parse_cell(element)
        cell, book = Cell(self._index, found["row"], found["column"]), self._book
        formula = element.find(FORMULA_TAG)
        if formula is not None:
            self._add_formula(cell, formula)
        if found["value"] is not None:
            book.values[cell] = _constant(found["value"], found["data_type"])
            if (cells := self._formatted_alike(found["style_id"])) is not None:
                cells.add(cell)
        elif found["data_type"] == "str":
            book.values[cell] = ""
        elif formula is None:
            return found
        own = book.sheets[self._index]
        own.last_row = max(own.last_row, cell.row)
        own.last_column = max(own.last_column, cell.column)
        return found

    def _add_formula(self, cell: Cell, formula: Any) -> None:
        source, sort = Source(f"={formula.text or ''}", cell), formula.get("t")
        if sort == "shared":
            source = self._shared.setdefault(formula.get("si"), source)
        if sort in ("array", "dataTable"):
            area = _area(self._index, formula.get("ref", cell.address))
            self._check_counts(area.size)
            source = Source(source.text if sort == "array" else "=TABLE()", cell, area)
            self._book.sources.update(dict.fromkeys(area.cells(), source))
        elif source.text != "=" or cell not in self._book.sources:
            self._book.sources[cell] = source

    def _formatted_alike(self, style: int) -> set[Cell] | None:
        if style not in self._formats:
            text = ReadOnlyCell(self._sheet, 1, 1, None, style_id=style).number_format or ""
            is_percent = any("%" in part.replace("\\%", "") for part in text.split('"')[::2])
            others = self._book.dates if is_date_format(text) else None
            self._formats[style] = self._book.percentages if is_percent else others
        return self._formats[style]


def _constant(value: Any, sort: str) -> Constant:
    if sort == "e":
        return ErrorValue(value)
    if isinstance(value, date | time | timedelta):
        return float(to_excel(value))  # type: ignore[no-untyped-call]
    return value if isinstance(value, bool | str) else float(value)
