"""Reads one sheet of an Excel workbook."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl
import polars as pl

from heatkpi.errors import Error, InputError
from heatkpi.inputs import layout, number_formats
from heatkpi.inputs.layout import Head, Recogniser, Sheet
from heatkpi.wording import listing, quoted, suggest

MOST_UNPACKED_BYTES = 200_000_000

_MOST_CELLS = 20_000_000
_NOT_CALCULATED = "=formula without a stored value"


def open_workbook(path: Path, recognise: Recogniser, wanted: str | None) -> Sheet:
    try:
        has_formulas = _has_formulas(path)
        with path.open("rb") as file, path.open("rb") as again, warnings.catch_warnings():
            # openpyxl warns of each feature that it would lose on saving. We never save.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            name, head, notes = _chosen_sheet(book, path, recognise, wanted)
            formulas = openpyxl.load_workbook(again, read_only=True)[name] if has_formulas else None
            cells, ignored = _cells(book[name], formulas, head, path)
    except Error:
        raise
    except Exception as error:  # A damaged workbook makes openpyxl raise almost anything.
        message = f"{path} cannot be read as a workbook: {error}"
        raise InputError(message, "Open it in Excel, and save it again as .xlsx.") from None
    for place, text in ignored:
        if recognise(header := head.headers[place]) == "number":
            where = f"the number format of the column {quoted(header)}"
            notes[f"{where} shows {quoted(text)}, which is no known unit and is ignored"] = None
    rows = [(line, [text for _, text in row]) for line, row in cells.items()]
    frame = layout.frame_of(rows, len(head.headers))

    def chunks() -> Iterator[tuple[pl.DataFrame, float]]:
        return layout.table_rows([(frame, 1.0)], head, recognise, notes)

    originals = {line: [value for value, _ in row] for line, row in cells.items()}
    return Sheet(
        str(path), head.headers, chunks, head.units, False, originals, notes, head.divisors
    )


def _has_formulas(path: Path) -> bool:
    with zipfile.ZipFile(path) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise InputError(
                f"{path} unpacks to more than the limit of {MOST_UNPACKED_BYTES // 10**6} MB",
                "Save the sheet as CSV, which has no limit.",
            )
        sheets = (name for name in archive.namelist() if "worksheets/" in name)
        return any(re.search(rb"<(\w+:)?f[ >]", archive.read(name)) for name in sheets)


def _rows(sheet: Any, **bounds: int) -> Iterator[tuple[int, Sequence[Any]]]:
    # The size that a sheet states for itself is often wrong.
    sheet.reset_dimensions()
    return enumerate(sheet.iter_rows(**bounds), bounds.get("min_row", 1))


def _chosen_sheet(
    book: Any, path: Path, recognise: Recogniser, wanted: str | None
) -> tuple[str, Head, dict[str, None]]:
    names = [sheet.title for sheet in book.worksheets]
    if wanted is None:
        candidates = [name for name in names if book[name].sheet_state == "visible"]
    elif not (candidates := [name for name in names if name.casefold() == wanted.casefold()]):
        raise InputError(f"{path} has no sheet {quoted(wanted)}", suggest(wanted, names))
    heads = {}
    for name in candidates:
        sample = islice(_rows(book[name]), layout.SAMPLE_ROWS)
        texts = [(line, [_text(cell) for cell in row]) for line, row in sample]
        width = max((len(row) for _, row in texts), default=0)
        # A column needs no header to be passed on.
        heads[name] = layout.find_head(
            [(n, row + [""] * (width - len(row))) for n, row in texts], recognise
        )
    most = max(head.known for head in heads.values())
    best = [name for name, head in heads.items() if head.known == most]
    if not most:
        raise layout.no_table(str(path), max(heads.values(), key=lambda head: len(head.headers)))
    if len(best) > 1:
        sheets = listing(map(quoted, best))
        raise InputError(
            f"{path}: the sheets {sheets} all have the inputs", "Name one with --sheet."
        )
    others = [quoted(name) for name, head in heads.items() if 0 < head.known < most]
    note = f"the sheet {quoted(best[0])} is read, and not {listing(others)}: --sheet names another"
    return best[0], heads[best[0]], {note: None} if others else {}


def _cells(
    sheet: Any, formulas: Any, head: Head, path: Path
) -> tuple[dict[int, list[tuple[Any, str]]], list[tuple[int, str]]]:
    """For each line that is not empty, each cell's value and its text.

    Also the texts of number formats that are no unit, each with its column.
    """
    bounds = {"min_row": head.last_line + 1, "max_col": len(head.headers)}
    found, ignored = {}, set()
    for line, row in _rows(sheet, **bounds):
        if line * len(head.headers) > _MOST_CELLS:
            raise InputError(f"{path} has too many cells", "Save the sheet as CSV.")
        if any(cell.value is not None for cell in row):
            found[line] = [(cell.value, _text(cell)) for cell in row]
        for place, cell in enumerate(row):
            if _is_number(cell.value) and (text := _shown(cell).ignored):
                ignored.add((place, text))
    stored = _rows(sheet, **bounds) if formulas else ()
    for (line, row), (_, written) in zip(
        stored, _rows(formulas, **bounds) if formulas else (), strict=True
    ):
        for index, (cell, formula) in enumerate(zip(row, written, strict=True)):
            # A formula that gives an empty text is stored as a string without a value.
            if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                cells = found.setdefault(line, [(None, "")] * len(head.headers))
                cells[index] = (None, _NOT_CALCULATED)
    return dict(sorted(found.items())), sorted(ignored)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _shown(cell: Any) -> number_formats.Shown:
    return number_formats.shown(cell.number_format or "General", cell.value)


def _text(cell: Any) -> str:
    """A true number is written without a decimal mark, so that no mark can be mistaken in it."""
    value = cell.value
    if isinstance(value, datetime.datetime):
        # Excel holds a time as a float, so a whole hour may come back a moment early.
        value += datetime.timedelta(milliseconds=50)
        return value.isoformat(" ", "seconds")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    is_number_as_text = isinstance(value, str) and re.fullmatch(r"[-+]?[\d.,]*\d", value.strip())
    if not (is_number_as_text or _is_number(value)):
        return "" if value is None else str(value)
    shown = (
        number_formats.shown_for_text(cell.number_format or "")
        if is_number_as_text
        else _shown(cell)
    )
    if shown.doubt:
        return f"{value}{number_formats.UNCLEAR}{shown.doubt}"
    if is_number_as_text:
        return f"{value} {shown.unit}".rstrip()
    number = Decimal(repr(value)).scaleb(shown.exponent).normalize()
    sign, digits, exponent = number.as_tuple()
    whole = "-" * sign + "".join(map(str, digits))
    text = f"{number:f}" if int(exponent) in range(20) else f"{whole}e{exponent}"
    return text + shown.unit if shown.unit in ("", "%") else f"{text} {shown.unit}"
