"""Finds the table in a sheet: its header, its rows of units and divisors, and its footer."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import polars as pl

from heatkpi.errors import InputError
from heatkpi.inputs import shapes
from heatkpi.inputs.header_units import can_be_read
from heatkpi.wording import listing, quoted

Row = tuple[int, Sequence[str]]
Sort = Literal["number", "other"] | None
# Says of a header whether it is wanted, and if so whether numbers stand under it.
# It is also asked about #1, #2 and so on, which name a column by its number.
Recogniser = Callable[[str], Sort]

# Besides a column for each header, a chunk has a row's line and its number of cells.
LINE, CELLS = "line", "cells"
SAMPLE_ROWS = 200

_LONGEST_FOOTER = 50
# A column number this far beyond the last column is still answered with the number of columns.
_NEAR = 100
_DIVISOR = r"(?i)^#? ?divisors?:?$"
_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|summe|gesamt(summe)?|insgesamt|mean|mittel(wert)?|totaal|totale)"
    r" ?(\(.*\))?:?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Sheet:
    """`chunks` reads the rows afresh, each chunk with the share of the file read so far.

    `originals` has a workbook's rows by line, with the types that their cells had.
    """

    name: str
    headers: Sequence[str]
    chunks: Callable[[], Iterator[tuple[pl.DataFrame, float]]]
    units: Sequence[str] = ()
    commas_separate: bool = False
    originals: Mapping[int, Sequence[Any]] | None = None
    notes: dict[str, None] = field(default_factory=dict)
    divisors: Sequence[str] = ()

    def whole(self) -> pl.DataFrame:
        return pl.concat(chunk for chunk, _ in self.chunks())


@dataclass(frozen=True)
class Head:
    """`last_line` is the one after which the data begin. `known` counts the wanted headers.

    If a column is wanted by its number, `fit` says how well the first row of data was split.
    """

    headers: tuple[str, ...]
    units: tuple[str, ...]
    last_line: int
    known: int
    is_even: bool
    divisors: tuple[str, ...] = ()
    fit: int = 0
    notes: tuple[str, ...] = ()
    has_row: bool = True


class NoTableError(InputError):
    """No row of the file has a wanted header."""


def find_head(sample: Sequence[Row], recognise: Recogniser) -> Head:
    """The row with the most wanted headers. If there is none, the first of the widest."""
    every = [(line, [cell.strip() for cell in cells]) for line, cells in sample if any(cells)]
    divisors = [row for row in every if _is_row_of_divisors(row[1])]
    rows = [row for row in every if row not in divisors]
    if not rows:
        return Head((), (), 0, 0, False)
    known = [len({cell for cell in cells if cell and recognise(cell)}) for _, cells in rows]
    # In a long file, a row of data may name what is wanted too, but beside a date.
    known = [
        count * (count > 1 or not _has_date(cells))
        for count, (_, cells) in zip(known, rows, strict=True)
    ]
    filled = [sum(map(bool, cells)) for _, cells in rows]
    widest = max(len(cells) for _, cells in rows)
    candidates, start = list(range(len(rows))), None
    if is_numbered := any(recognise(f"#{place + 1}") for place in range(widest + _NEAR)):
        candidates, start = _possible_headers(rows, known)
    if candidates:
        index = max(candidates, key=lambda i: (known[i], filled[i], -i))
        head, lines = _head_at(rows, index, known[index], recognise)
    else:
        head, lines = _head_without_row(rows[start:]), []
    if is_numbered:
        head = replace(head, known=max(head.known, 1), fit=shapes.fit(rows[start or 0][1]))
    sorts = sorts_of(head.headers, recognise)
    # A product may be called Divisor, and then has a choice where divisors have none.
    divisors = [
        (line, cells)
        for line, cells in divisors
        if not any(
            sort == "other" and shapes.shape_of(cell) == "text" and not re.match(_DIVISOR, cell)
            for sort, cell in zip(sorts, cells, strict=False)
        )
    ]
    return _with_divisors(head, lines, divisors, [line for line, _ in every])


def _possible_headers(rows: Sequence[Row], known: Sequence[int]) -> tuple[list[int], int | None]:
    """The rows that may be the header, judged by their shapes, and the first row of data."""
    usual = shapes.usual_shapes([cells for _, cells in rows])
    is_data = [shapes.is_data(cells, usual) for _, cells in rows]
    if not any(is_data):
        return list(range(len(rows))), None
    widths = [max((at + 1 for at, c in enumerate(cells) if c), default=0) for _, cells in rows]
    width = Counter(w for w, is_it in zip(widths, is_data, strict=True) if is_it).most_common(1)[0]
    # Lines such as "Serial,12345" may stand above the header, and look like data.
    start = next(i for i in range(len(rows)) if is_data[i] and widths[i] >= width[0])
    wide = [i for i in range(start) if not is_data[i] and (known[i] or widths[i] >= width[0])]
    if not wide:
        # A header that leaves its last cells empty is still closer to the data than a title.
        start = is_data.index(True)
        wide = [i for i in range(start)[-1:] if 1 < widths[i] <= len(rows[i][1]) >= width[0]]
    return wide, start


def _head_without_row(rows: Sequence[Row]) -> Head:
    width = Counter(len(cells) for _, cells in rows).most_common(1)[0][0]
    headers = tuple(f"#{place + 1}" for place in range(width))
    note = f"the file has no header, so line {rows[0][0]} is read as data"
    is_even = all(len(cells) == width for _, cells in rows)
    return Head(headers, (), rows[0][0] - 1, 0, is_even, notes=(note,), has_row=False)


def _head_at(
    rows: Sequence[Row], index: int, known: int, recognise: Recogniser
) -> tuple[Head, list[int]]:
    """The head whose headers are in this row, and the lines of its headers and units."""
    line, headers = rows[index]
    below, sorts = rows[index + 1 :], sorts_of(headers, recognise)
    is_even = all(not any(cells[len(headers) :]) for _, cells in below)
    head = Head(tuple(headers), (), line, known, is_even)
    # The units stand below the header, perhaps after a row of descriptions, or else above it.
    described = 1 + (len(below) > 1 and _is_row_of_words(sorts, below[0][1]))
    for units_line, cells in [*below[:described], *rows[max(index - 1, 0) : index]]:
        if _is_row_of_units(headers, cells, recognise):
            units = _padded([re.sub(r"^in |^[(\[]|[)\]]$", "", cell) for cell in cells], head)
            return replace(head, units=units, last_line=max(line, units_line)), [line, units_line]
    return head, [line]


def sorts_of(headers: Sequence[str], recognise: Recogniser) -> list[Sort]:
    """The sort of value expected in each column, found by its header or by its number."""
    return [recognise(text) or recognise(f"#{place + 1}") for place, text in enumerate(headers)]


def _padded(cells: Sequence[str], head: Head) -> tuple[str, ...]:
    return (*cells, *[""] * len(head.headers))[: len(head.headers)]


def _is_row_of_divisors(cells: Sequence[str]) -> bool:
    """Its label is the first cell that is no number: the label's column may have been moved."""
    if not any(re.match(_DIVISOR, cell) for cell in cells if cell[:1] in "Dd#"):
        return False
    label = next(cell for cell in cells if cell and shapes.shape_of(cell) != "number")
    return bool(re.match(_DIVISOR, label)) and "number" in map(shapes.shape_of, cells)


def _with_divisors(head: Head, own: Sequence[int], rows: Sequence[Row], lines: list[int]) -> Head:
    """`own` are the lines of the headers and units, and `lines` all that are not empty."""
    first, last = min(own, default=head.last_line + 1), head.last_line
    above = max((line for line in lines if line < first), default=0)
    below = min((line for line in lines if line > last), default=0)
    for line, cells in rows:
        if above <= line <= below and not head.divisors:
            divisors = _padded([re.sub(_DIVISOR, "", cell) for cell in cells], head)
            head = replace(head, divisors=divisors, last_line=max(last, line))
        elif line <= head.last_line or not head.divisors:
            note = f"the divisors in line {line} are not used: only a row next to the header counts"
            head = replace(head, notes=(*head.notes, note))
    return head


def _has_date(cells: Sequence[str]) -> bool:
    return any(re.match(r"\d+[-/.]\d+[-/.]\d+", cell) for cell in cells)


def _is_row_of_words(sorts: Sequence[Sort], cells: Sequence[str]) -> bool:
    texts = [cell for sort, cell in zip(sorts, cells, strict=False) if sort == "number"]
    return bool(texts) and all(re.match(r"[^\W\d]{2}", text) for text in texts)


def _is_row_of_units(headers: Sequence[str], cells: Sequence[str], recognise: Recogniser) -> bool:
    sorts = sorts_of(headers, recognise)
    under = [(sort, cell) for sort, cell in zip(sorts, cells, strict=False) if cell]
    texts = [cell for sort, cell in under if sort == "number"]
    if not texts or any(re.match(r"(?!1/)[-+−.,\[ ]*\d", text) for text in texts):
        return False
    if set(texts) == {"-"}:
        return all(cell == "-" for sort, cell in under if sort)
    words = (text.removeprefix("in ") for text in set(texts) - {"-"})
    # Only the quantity knows its method's own units, and it is asked through its header.
    pairs = zip(headers, sorts, cells, strict=False)
    return any(word[:1] in ("(", "[") or can_be_read(word) for word in words) or any(
        recognise(f"{header} {cell}")
        for header, sort, cell in pairs
        if sort == "number" and cell.isalpha()
    )


def no_table(name: str, head: Head) -> InputError:
    if not head.headers:
        return InputError(f"{name} is empty", "Give a file with a header and rows.")
    found = listing((quoted(header) for header in head.headers if header), most=12)
    return NoTableError(
        f"{name}: no header is an input's name, or one that you mapped. It has {found}",
        "Head each column with the id of its input, or map it with --column ID=HEADER. "
        "In a file without a header, ID=#2 maps the second column.",
    )


def frame_of(rows: Sequence[Row], width: int) -> pl.DataFrame:
    """Empty cells beyond the last header do not count."""
    counts = [len(c) if any(map(str.strip, c[width:])) else min(len(c), width) for _, c in rows]
    padding = [""] * width
    columns = zip(*([*cells, *padding][:width] for _, cells in rows), strict=True) if rows else ()
    texts = {str(index): list(column) for index, column in enumerate(columns)}
    schema = {LINE: pl.Int64, CELLS: pl.Int64} | {str(i): pl.String for i in range(width)}
    data = {LINE: [line for line, _ in rows], CELLS: counts, **texts}
    return pl.DataFrame(data if rows else None, schema=schema)


def table_rows(
    chunks: Iterable[tuple[pl.DataFrame, float]],
    head: Head,
    recognise: Recogniser,
    notes: dict[str, None],
) -> Iterator[tuple[pl.DataFrame, float]]:
    """Without empty rows, comments, repeats of the header, and the footer. At least one chunk."""
    width = len(head.headers)
    texts = [pl.col(str(index)).fill_null("").str.strip_chars() for index in range(width)]
    is_alone = pl.all_horizontal(True, *(text == "" for text in texts[1:]))
    is_blank = is_alone & ((texts[0] == "") | texts[0].str.contains(r"^#(\s|#|$)"))
    is_header = pl.all_horizontal(
        text == name for text, name in zip(texts, head.headers, strict=True)
    )
    held = frame_of([], width)
    notes.update(dict.fromkeys(head.notes))
    for chunk, share in chunks:
        chunk = _without_divisors(chunk, head) if head.divisors else chunk
        held = pl.concat([held, chunk.filter(~(is_blank & (pl.col(CELLS) <= width)) & ~is_header)])
        if share < 1 and len(held) > _LONGEST_FOOTER:
            yield held[:-_LONGEST_FOOTER], share
            held = held[-_LONGEST_FOOTER:]
    footer = _footer(held.tail(_LONGEST_FOOTER + 1), head, recognise)
    if footer:
        lines = listing(footer, most=5)
        notes[f"taken for a footer, and left out: line{'s' * (len(footer) > 1)} {lines}"] = None
    yield held[: len(held) - len(footer)], 1.0


def _without_divisors(chunk: pl.DataFrame, head: Head) -> pl.DataFrame:
    """Files that were joined repeat their row of divisors. It must be the same each time."""
    is_repeat = pl.any_horizontal(pl.exclude(LINE, CELLS).str.strip_chars().str.contains(_DIVISOR))
    for line, _, *cells in chunk.filter(is_repeat).rows():
        if tuple(re.sub(_DIVISOR, "", (cell or "").strip()) for cell in cells) != head.divisors:
            message = f"line {line} has other divisors than the row next to the header"
            raise InputError(message, "Split the file there, or keep one row of divisors.")
    return chunk.filter(~is_repeat.fill_null(False))


def _footer(last: pl.DataFrame, head: Head, recognise: Recogniser) -> list[int]:
    """The lines at the end that are a sum or a remark, not a case."""
    rows = [
        (line, count, [(c or "").strip() for c in cells]) for line, count, *cells in last.rows()
    ]
    sorts = sorts_of(head.headers, recognise)
    lines: list[int] = []
    for index in range(len(rows) - 1, 0, -1):
        line, count, cells = rows[index]
        first = next(filter(None, cells), "")
        has_number = any(
            re.match(r"[-+−.,\[]*(\d|null,)", c)
            for c, sort in zip(cells, sorts, strict=True)
            if sort == "number"
        )
        is_set_apart = any(rows[i][0] > rows[i - 1][0] + 1 for i in range(1, index + 1)[-12:])
        is_marked = first.startswith("#") or bool(re.search(r"\D:", first))
        is_alone = sum(map(bool, cells)) == 1 and not re.match(r"[-+−]?\d", first)
        has_choice = any(c for c, s in zip(cells[1:], sorts[1:], strict=True) if s == "other")
        # A product whose values are still to come must be refused, not left out.
        is_remark = not (has_number or has_choice) and (
            is_marked
            or (is_set_apart and len(first.split()) > 3)
            or (is_alone and len(cells) > 1 and (is_set_apart or count < len(cells)))
        )
        if not is_remark and (has_choice or not _SUMMARY.fullmatch(first)):
            break
        lines.insert(0, line)
    return lines
