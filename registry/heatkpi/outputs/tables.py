"""Writes a table, part by part, as CSV, TSV, xlsx or Parquet. A user's text stays text."""

import datetime
import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, TextIO

import numpy as np
import polars as pl

from heatkpi.engine.results.columns import as_polars
from heatkpi.errors import InputError
from heatkpi.outputs.csv_styles import PLAIN, CsvStyle
from heatkpi.outputs.decimal_marks import numbers_as_texts
from heatkpi.outputs.whole_files import whole_file

# Each column's header and values: an array, a polars series or a list.
Columns = Sequence[tuple[str, Any]]

_EXCEL_ROWS, _EXCEL_COLUMNS = 1_048_576, 16_384
# A spreadsheet would run these as formulas. A number with its sign, or a lone dash, is harmless.
_RISKY = r"^(\s*[=+@-]|[\t\r])"
_HARMLESS = r"^\s*(-|[-+] ?[\d.,' ]*\d([eE][-+]?\d+)?( ?[%°€\p{L}][\p{L}°²³/\d]*)?)\s*$"


def write_table(path: Path, parts: Iterable[Columns], style: CsvStyle = PLAIN) -> None:
    """All parts have the same headers."""
    suffix = path.suffix.lower()
    with whole_file(path) as draft:
        if suffix == ".xlsx":
            write_workbook(draft, {"Results": parts})
        elif suffix == ".parquet":
            _write_parquet(draft, parts)
        else:
            with draft.open("w", encoding="utf-8", newline="") as file:
                write_delimited(file, parts, CsvStyle("\t") if suffix == ".tsv" else style)


def _inert(cells: pl.Series) -> pl.Series:
    if cells.dtype.is_nested() or cells.dtype in (pl.Binary, pl.Duration):
        cells = pl.Series(
            cells.name, [None if c is None else str(c) for c in cells.to_list()], pl.String
        )
    if cells.dtype not in (pl.String, pl.Categorical, pl.Enum):
        return cells
    texts = cells.cast(pl.String).replace("", None)
    is_risky = texts.str.contains(_RISKY)
    if not is_risky.any():
        return texts
    guarded = pl.when(is_risky & ~texts.str.contains(_HARMLESS)).then("'" + texts).otherwise(texts)
    return pl.select(guarded.alias(cells.name)).to_series()


def write_delimited(file: TextIO, parts: Iterable[Columns], style: CsvStyle = PLAIN) -> None:
    # Windows gives a redirected output its legacy code page, which would spoil a user's names.
    is_redirected = file is sys.stdout and not file.isatty()
    is_free = style.is_for_excel or not os.environ.get("PYTHONIOENCODING")
    if is_redirected and is_free and hasattr(file, "reconfigure"):
        file.flush()
        file.reconfigure(encoding="utf-8", errors=file.errors)

    def write(columns: Iterable[Any]) -> None:
        if style.decimal_mark != ".":
            columns = [numbers_as_texts(each, style.decimal_mark) for each in columns]
        frame = pl.DataFrame([_inert(as_polars(str(i), each)) for i, each in enumerate(columns)])
        text = frame.write_csv(
            include_header=False, separator=style.separator, datetime_format="%Y-%m-%d %H:%M:%S%.f"
        )
        file.write(text)

    for number, part in enumerate(parts):
        if not number:
            if style.is_for_excel and not file.isatty():
                file.write("\ufeff")
            write([header] for header, _ in part)
        write(values for _, values in part)


def _write_parquet(path: Path, parts: Iterable[Columns]) -> None:
    files = []
    for number, part in enumerate(parts):
        names: list[str] = []
        for header, _ in part:
            names.append(
                header if header and header not in names else f"{header} ({len(names) + 1})"
            )
        files.append(path.with_name(f"part{number}"))
        series = (as_polars(name, values) for name, (_, values) in zip(names, part, strict=True))
        pl.DataFrame(list(series)).write_parquet(files[-1])
    scans = [pl.scan_parquet(file, glob=False) for file in files]
    pl.concat(scans, how="vertical_relaxed").sink_parquet(path)


def text_cell(sheet: Any, value: Any) -> Any:
    """A value for openpyxl, which would otherwise take a text that starts with = for a formula."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    if isinstance(value, datetime.datetime) and value.tzinfo:
        value = value.isoformat()
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    if value is None or isinstance(value, int | float | datetime.date | datetime.time):
        return value
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", str(value)) or None)
    cell.data_type = "s"
    return cell


def write_workbook(path: Path, sheets: dict[str, Iterable[Columns]]) -> None:
    """Each sheet by its name, with a bold header that stays in view."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    try:
        for name, parts in sheets.items():
            sheet, rows = book.create_sheet(name), 1
            for number, part in enumerate(parts):
                rows += len(part[0][1])
                if rows > _EXCEL_ROWS or len(part) > _EXCEL_COLUMNS:
                    raise InputError("the table is too large for Excel", "Write CSV or Parquet.")
                if not number:
                    sheet.freeze_panes = "A2"
                    headers = [text_cell(sheet, header) for header, _ in part]
                    for index, (cell, (header, _)) in enumerate(zip(headers, part, strict=True), 1):
                        cell.font = Font(bold=True)
                        sheet.column_dimensions[get_column_letter(index)].width = max(
                            14, len(header) + 3
                        )
                    sheet.append(headers)
                for row in zip(*(_listed(values) for _, values in part), strict=True):
                    sheet.append([text_cell(sheet, value) for value in row])
    finally:
        # Saving also closes the temporary files of the sheets.
        book.save(path)


def _listed(values: Any) -> list[Any]:
    if isinstance(values, list):
        return values
    series = as_polars("", values) if isinstance(values, np.ndarray) else values
    return list(series.fill_nan(None) if series.dtype.is_float() else series.to_list())
