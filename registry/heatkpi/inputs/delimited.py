"""Reads CSV and its relatives, whatever the separator and the encoding, a few megabytes at a time.

polars reads the blocks that are plain and even. The csv module, which is slower but forgives more,
reads those with quotes or ragged rows.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

import polars as pl

from heatkpi.errors import InputError
from heatkpi.inputs import layout
from heatkpi.inputs.layout import CELLS, LINE, Head, Recogniser, Row, Sheet
from heatkpi.language.encodings import BYTE_ORDER_MARK, encoding_of

BLOCK_CHARACTERS = 2_000_000

_SEPARATORS = (",", ";", "\t", "|")
_LONGEST_SAMPLE_LINE = 1_000_000
_LONGEST_CELL = 20_000_000


def text_encoding(path: Path) -> str:
    """A file may not fit in memory. Its start and its first block beyond ASCII stand for it."""
    with path.open("rb") as file:
        blocks = iter(partial(_whole_characters, file), b"")
        start = next(blocks, b"")
        telling = (block for block in blocks if not block.isascii())
        return encoding_of(start + next(telling, b"") if start.isascii() else start)


def _whole_characters(file: BinaryIO) -> bytes:
    """About a megabyte. Two ASCII bytes at a multiple of four end a character in any encoding."""
    parts = [file.read(1 << 20)]
    while not parts[-1][-2:].isascii():
        parts.append(file.read(1 << 10))
    return b"".join(parts)


def first_lines(path: Path, encoding: str) -> list[str]:
    with path.open(encoding=encoding, errors="replace") as file:
        lines = iter(partial(file.readline, _LONGEST_SAMPLE_LINE), "")
        return [line.removeprefix(BYTE_ORDER_MARK) for line in islice(lines, layout.SAMPLE_ROWS)]


def open_delimited(path: Path, recognise: Recogniser, decimal: str | None = None) -> Sheet:
    encoding = text_encoding(path)
    sample = first_lines(path, encoding)
    if any("\0" in line for line in sample):
        raise InputError(f"{path} is not a text file", "Save it as CSV, xlsx or Parquet.")
    declared = re.fullmatch(r'"?sep=([^"\n])"?\s*', sample[0]) if sample else None
    heads = {
        separator: layout.find_head(_sample_rows(sample, separator), recognise)
        for separator in ([declared[1]] if declared else _SEPARATORS)
    }
    separator = max(heads, key=lambda each: _merit(heads[each]))
    if separator == "," and ";" in heads and decimal != "." and not recognise("#2"):
        separator = _separator_of_bare_numbers(path, heads[","], heads[";"], decimal)
    head = heads[separator]
    if not head.known:
        # Split at its decimal commas, a row of numbers would pass for the header.
        raise layout.no_table(str(path), max(heads.values(), key=_words_in))
    notes: dict[str, None] = {}

    def chunks() -> Iterator[tuple[pl.DataFrame, float]]:
        return layout.table_rows(_blocks(path, encoding, separator, head), head, recognise, notes)

    return Sheet(
        str(path), head.headers, chunks, head.units, separator == ",", None, notes, head.divisors
    )


def _separator_of_bare_numbers(path: Path, split: Head, whole: Head, decimal: str | None) -> str:
    """Without a header for each, the lines 1,5 and 2,5 may be two columns or one."""
    if split.has_row or (len(split.headers), len(whole.headers), whole.fit) != (2, 1, 1):
        return ","
    if not (whole.has_row or decimal):
        raise InputError(
            f"{path} is ambiguous: its commas may separate two columns, or be decimal marks",
            'Say which mark is the decimal one, with --decimal . or --decimal ","',
        )
    return ";"


def _merit(head: Head) -> tuple[int, int, int, bool]:
    return head.known, head.fit, len(head.headers), head.is_even


def _words_in(head: Head) -> tuple[int, bool]:
    return sum(header[:1].isalpha() for header in head.headers), head.is_even


def _records(lines: Iterable[str], separator: str, before: int) -> Iterator[tuple[Row, int]]:
    """Each row with the line on which it starts, and the line on which it ends."""
    # The csv module's own limit holds for the whole process, and is too low for a series in a cell.
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = before + 1
    for cells in reader:
        yield (start, cells), before + reader.line_num
        start = before + reader.line_num + 1


def _sample_rows(lines: list[str], separator: str) -> list[Row]:
    rows = []
    with suppress(csv.Error):
        for (_, cells), last in _records(lines, separator, 0):
            rows.append((last, cells))
    return rows


def _blocks(
    path: Path, encoding: str, separator: str, head: Head
) -> Iterator[tuple[pl.DataFrame, float]]:
    width, size = len(head.headers), max(path.stat().st_size, 1)
    with path.open("rb") as raw, io.TextIOWrapper(raw, encoding, errors="replace") as file:
        line = sum(1 for _ in islice(iter(file.readline, ""), head.last_line))
        while block := file.read(BLOCK_CHARACTERS):
            block = (block + file.readline()).rstrip("\x1a")
            count = block.count("\n") + (not block.endswith("\n"))
            frame = _even_block(block, count, separator, width, line)
            if frame is None:
                lines = chain(io.StringIO(block), iter(file.readline, ""))
                rows, line = _uneven_block(lines, separator, line, line + count, width, path)
                frame = layout.frame_of(rows, width)
            else:
                line += count
            yield frame, raw.tell() / size


def _even_block(
    text: str, count: int, separator: str, width: int, line: int
) -> pl.DataFrame | None:
    if '"' in text or text.count(separator) != count * (width - 1) or not separator.isascii():
        return None
    schema = {str(index): pl.String for index in range(width)}
    try:
        frame = pl.read_csv(text.encode(), has_header=False, separator=separator, schema=schema)
    except pl.exceptions.PolarsError:
        return None
    if len(frame) != count:
        return None
    lines = pl.int_range(line + 1, line + 1 + count, dtype=pl.Int64).alias(LINE)
    return frame.select(lines, pl.lit(width, pl.Int64).alias(CELLS), pl.all())


def _uneven_block(
    lines: Iterable[str], separator: str, before: int, until: int, width: int, path: Path
) -> tuple[list[Row], int]:
    """A quoted cell may go on beyond the block's last line."""
    rows: list[Row] = []
    done = before
    try:
        for row, last in _records(lines, separator, before):
            if last > row[0] and _has_swallowed_rows(row[1], separator, width):
                raise csv.Error
            rows.append(row)
            if (done := last) >= until:
                break
    except csv.Error:
        message = f"{path}:{done + 1}: a cell opens a quote that is not closed"
        raise InputError(message, 'Close it, or write "" for a quote inside quotes.') from None
    return rows, done


def _has_swallowed_rows(cells: Sequence[str], separator: str, width: int) -> bool:
    """Whether the later lines of a cell look like rows of the table."""
    later = [line for cell in cells for line in cell.split("\n")[1:] if line]
    return (
        width > 1
        and any(line.count(separator) == width - 1 for line in later)
        and (len(cells) != width or len(later) > 1 or any(cell.endswith("\n") for cell in cells))
    )
