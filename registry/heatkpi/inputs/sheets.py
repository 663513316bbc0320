"""Opens a table of any format, told apart by its content."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from heatkpi.errors import InputError
from heatkpi.inputs import layout
from heatkpi.inputs.delimited import open_delimited
from heatkpi.inputs.layout import CELLS, LINE, Head, Recogniser, Sheet
from heatkpi.inputs.options import TableOptions
from heatkpi.wording import quoted

_PARQUET_CELLS = 1_000_000
_TICKS_PER_DAY = {"ms": 86_400 * 10**3, "us": 86_400 * 10**6, "ns": 86_400 * 10**9}
# Of the years 1 to 9999, counted from 1970.
_DAYS = (-719_162, 2_932_896)
_DAMAGE = (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError)


def signature(path: Path) -> bytes:
    """The first bytes of a file."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file", "Give the path of a file.")
        with path.open("rb") as file:
            return file.read(4)
    except OSError as error:
        message = f"{path}: cannot read the file: {error.strerror}"
        raise InputError(message, "Check its path, and close it in other programs.") from None


def open_sheet(path: Path, recognise: Recogniser, options: TableOptions) -> Sheet:
    start = signature(path)
    if start == b"PK\x03\x04":
        from heatkpi.inputs.workbook import open_workbook

        return open_workbook(path, recognise, options.sheet)
    if start == b"\xd0\xcf\x11\xe0":
        message = f"{path} is in Excel's old format, or has a password"
        raise InputError(message, "Save it as .xlsx without a password, or as CSV.")
    if options.sheet is not None:
        raise InputError(f"{path} is no workbook, and has no sheets", "Leave --sheet out.")
    if start == b"PAR1":
        return _open_parquet(path, recognise)
    return open_delimited(path, recognise, options.decimal)


def numbered(frame: pl.DataFrame, first_line: int, name: str) -> pl.DataFrame:
    """A frame with typed columns, as a chunk."""
    for column in frame.select(pl.selectors.date() | pl.selectors.datetime()):
        per_day = 1 if column.dtype == pl.Date else _TICKS_PER_DAY[column.dtype.time_unit]  # type: ignore[attr-defined]
        # polars would panic on showing such a date.
        if (is_bad := ~(column.to_physical() // per_day).is_between(*_DAYS)).any():
            where = f"{name}:{first_line + is_bad.arg_true()[0]}: column {quoted(column.name)}"
            raise InputError(f"{where}: the date is outside the years 1 to 9999", "Correct it.")
    lines = pl.Series(LINE, range(first_line, first_line + len(frame)), pl.Int64)
    cells = pl.repeat(frame.width, len(frame), dtype=pl.Int64, eager=True).alias(CELLS)
    columns = (column.alias(str(index)) for index, column in enumerate(frame))
    return pl.DataFrame([lines, cells, *columns])


def _open_parquet(path: Path, recognise: Recogniser) -> Sheet:
    def unreadable(error: BaseException) -> InputError:
        return InputError(f"{path} cannot be read as Parquet: {error}", "Write it again.")

    try:
        table = pl.scan_parquet(path, glob=False)
        headers, rows = tuple(table.collect_schema()), table.select(pl.len()).collect().item()
    except _DAMAGE as error:
        raise unreadable(error) from None
    if not any(layout.sorts_of(headers, recognise)):
        raise layout.no_table(str(path), Head(headers, (), 0, 0, True))
    size = max(1, _PARQUET_CELLS // len(headers))

    def chunks() -> Iterator[tuple[pl.DataFrame, float]]:
        for start in range(0, max(rows, 1), size):
            try:
                chunk = table.slice(start, size).collect()
            except _DAMAGE as error:
                raise unreadable(error) from None
            yield numbered(chunk, start + 1, str(path)), min(1.0, (start + size) / max(rows, 1))

    return Sheet(str(path), headers, chunks)
