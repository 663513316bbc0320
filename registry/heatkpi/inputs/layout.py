"""Finds the table in a sheet: its header among title rows, its row of units, and its footer."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import polars as pl

from heatkpi.errors import InputError, TextError
from heatkpi.language.measures import ONE
from heatkpi.language.units import read_unit_in_any_case
from heatkpi.wording import listing, quoted

Row = tuple[int, Sequence[str]]
# Says of a header whether it is wanted, and if so whether numbers stand under it.
Recogniser = Callable[[str], Literal["number", "other"] | None]

# Besides a column for each header, a chunk has a row's line and its number of cells.
LINE, CELLS = "line", "cells"
SAMPLE_ROWS = 200

_LONGEST_FOOTER = 50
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

    def whole(self) -> pl.DataFrame:
        return pl.concat(chunk for chunk, _ in self.chunks())


@dataclass(frozen=True)
class Head:
    """`last_line` is the one after which the data begin. `known` counts the wanted headers."""

    headers: tuple[str, ...]
    units: tuple[str, ...]
    last_line: int
    known: int
    is_even: bool


def find_head(sample: Sequence[Row], recognise: Recogniser) -> Head:
    """The row with the most wanted headers. If there is none, the first of the widest."""
    rows = [(line, [cell.strip() for cell in cells]) for line, cells in sample if any(cells)]
    if not rows:
        return Head((), (), 0, 0, False)
    known = [len({cell for cell in cells if cell and recognise(cell)}) for _, cells in rows]
    # In a long file, a row of data may name what is wanted too, but beside a date.
    known = [
        count * (count > 1 or not _has_date(cells))
        for count, (_, cells) in zip(known, rows, strict=True)
    ]
    filled = [sum(map(bool, cells)) for _, cells in rows]
    index = max(range(len(rows)), key=lambda i: (known[i], filled[i], -i))
    line, headers = rows[index]
    below = rows[index + 1 :]
    is_even = all(not any(cells[len(headers) :]) for _, cells in below)
    # The units stand below the header, perhaps after a row of descriptions, or else above it.
    described = 1 + (len(below) > 1 and _is_row_of_words(headers, below[0][1], recognise))
    for units_line, cells in [*below[:described], *rows[max(index - 1, 0) : index]]:
        if _is_row_of_units(headers, cells, recognise):
            units = [re.sub(r"^in |^[(\[]|[)\]]$", "", cell) for cell in cells] + [""] * len(
                headers
            )
            last = max(line, units_line)
            return Head(tuple(headers), tuple(units[: len(headers)]), last, known[index], is_even)
    return Head(tuple(headers), (), line, known[index], is_even)


def _has_date(cells: Sequence[str]) -> bool:
    return any(re.match(r"\d+[-/.]\d+[-/.]\d+", cell) for cell in cells)


def _is_row_of_words(headers: Sequence[str], cells: Sequence[str], recognise: Recogniser) -> bool:
    pairs = zip(headers, cells, strict=False)
    texts = [cell for header, cell in pairs if recognise(header) == "number"]
    return bool(texts) and all(re.match(r"[^\W\d]{2}", text) for text in texts)


def _is_row_of_units(headers: Sequence[str], cells: Sequence[str], recognise: Recogniser) -> bool:
    under = [
        (recognise(header), cell) for header, cell in zip(headers, cells, strict=False) if cell
    ]
    texts = [cell for sort, cell in under if sort == "number"]
    if not texts or any(re.match(r"(?!1/)[-+−.,\[ ]*\d", text) for text in texts):
        return False
    if set(texts) == {"-"}:
        return all(cell == "-" for sort, cell in under if sort)
    return any(text[0] in "([" or is_unit(text.removeprefix("in ")) for text in set(texts) - {"-"})


def is_unit(text: str) -> bool:
    try:
        read_unit_in_any_case(text, ONE)
    except TextError:
        return False
    return True


def no_table(name: str, head: Head) -> InputError:
    if not head.headers:
        return InputError(f"{name} is empty", "Give a file with a header and rows.")
    found = listing((quoted(header) for header in head.headers if header), most=12)
    return InputError(
        f"{name}: no header is an input's name, or one that you mapped. It has {found}",
        "Head each column with the id of its input, or map it with --column ID=HEADER.",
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
    for chunk, share in chunks:
        held = pl.concat([held, chunk.filter(~(is_blank & (pl.col(CELLS) <= width)) & ~is_header)])
        if share < 1 and len(held) > _LONGEST_FOOTER:
            yield held[:-_LONGEST_FOOTER], share
            held = held[-_LONGEST_FOOTER:]
    footer = _footer(held.tail(_LONGEST_FOOTER + 1), head, recognise)
    if footer:
        lines = listing(footer, most=5)
        notes[f"taken for a footer, and left out: line{'s' * (len(footer) > 1)} {lines}"] = None
    yield held[: len(held) - len(footer)], 1.0


def _footer(last: pl.DataFrame, head: Head, recognise: Recogniser) -> list[int]:
    """The lines at the end that are a sum or a remark, not a case."""
    rows = [
        (line, count, [(c or "").strip() for c in cells]) for line, count, *cells in last.rows()
    ]
    sorts = [recognise(header) for header in head.headers]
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
