"""Writes test cases: as a table with our answers, or as a workbook to fill in."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from heatkpi.errors import InputError
from heatkpi.ids import Id, local_name
from heatkpi.outputs.csv_styles import style_for
from heatkpi.outputs.overwriting import check_is_no_input
from heatkpi.outputs.tables import Columns, write_table, write_workbook
from heatkpi.outputs.whole_files import TABLE_SUFFIXES, check_target, whole_file
from heatkpi.review.conformance.submission import GIVEN_HEADER, series_text
from heatkpi.wording import counted, listing

_LONGEST_EXCEL_TEXT = 32_767
_FIRST_ROW = 2


def is_workbook(path: Path) -> bool:
    """Whether the path names a workbook. Raise if it cannot be written."""
    check_target(path, TABLE_SUFFIXES)
    return path.suffix.lower() == ".xlsx"


@dataclass(frozen=True, repr=False)
class Vectors:
    """`inputs` and `results` map ids to a value for each case. Absent or undefined is None.

    `reached` has, for each branch, row or limit, the cases that reach it, counted from 0.
    `given` are the inputs that `conform` would take for answers, unless it is told.
    `write` never replaces a formula file among the `formula_paths`.
    """

    inputs: dict[str, list[Any]]
    results: dict[str, list[Any]]
    units: dict[str, str]
    reached: dict[str, list[int]]
    unreached: list[str]
    given: list[str]
    variants: list[str]
    editions: dict[str, str]
    fingerprint: str
    citation: str
    has_own_formulas: bool
    titles: dict[str, str]
    formula_paths: tuple[Path, ...] = field(default=(), compare=False)

    def write(self, path: str | os.PathLike[str], *, csv_style: str = "plain") -> None:
        """A table with our answers, or for .xlsx a workbook to fill in."""
        if not isinstance(path, str | os.PathLike):
            raise InputError("write() takes a path", 'Write write("cases.csv").')
        check_is_no_input(Path(path), self.formula_paths)
        _write(self, Path(path), csv_style)

    def __len__(self) -> int:
        return len(next(iter(self.results.values())))

    def __repr__(self) -> str:
        total = len(self.reached) + len(self.unreached)
        return f"<{counted(len(self), 'test case')}: {len(self.reached)} of {total} reached>"


def _write(vectors: Vectors, path: Path, csv_style: str = "plain") -> None:
    style = style_for(csv_style, path)
    inputs, ours = (_columns(vectors, values) for values in (vectors.inputs, vectors.results))
    given = [(GIVEN_HEADER, [" ".join(vectors.given)] * len(vectors))] if vectors.given else []
    if not is_workbook(path):
        write_table(path, [[*inputs, *ours, *given]], style)
        return
    for header, cells in (*inputs, *ours):
        if any(isinstance(cell, str) and len(cell) > _LONGEST_EXCEL_TEXT for cell in cells):
            message = f"a series of {header} is too long for a cell of a workbook"
            raise InputError(message, "Write CSV, or shorten its axis with --length.")
    blank = [(header, [None] * len(vectors)) for header, _ in ours]
    sheets = {
        "Cases": [*inputs, *blank, *given],
        # No header here is an id, so that `conform` can never take our answers for theirs.
        "Our answers": [(f"our {header}", cells) for header, cells in ours],
        "Coverage": _coverage(vectors),
        "Read me": [("How to use this workbook", list(_instructions(vectors, path)))],
    }
    with whole_file(path) as draft:
        write_workbook(draft, {name: [columns] for name, columns in sheets.items()})


def conform_command(vectors: Vectors, file: str) -> str:
    method = Id(next(reversed(vectors.results))).method
    variants = "".join(f" --variant {local_name(id)}" for id in vectors.variants)
    name = f'"{file}"' if " " in file else file
    return (
        f"heatkpi conform {method} {name}{variants}" + " --formulas DIR" * vectors.has_own_formulas
    )


def _columns(vectors: Vectors, values: Mapping[str, list[Any]]) -> Columns:
    return [
        (
            id if vectors.units[id] == "-" else f"{id} [{vectors.units[id]}]",
            [series_text(cell) if isinstance(cell, list) else cell for cell in cells],
        )
        for id, cells in values.items()
    ]


def _coverage(vectors: Vectors) -> Columns:
    rows = [listing(case + _FIRST_ROW for case in cases) for cases in vectors.reached.values()]
    return [
        ("Branch, table row or limit".ljust(80), [*vectors.unreached, *vectors.reached]),
        ("Rows that reach it", ["none was found"] * len(vectors.unreached) + rows),
    ]


def _instructions(vectors: Vectors, path: Path) -> Iterator[str]:
    yield f"Test cases for {vectors.citation}."
    yield "Each row of the sheet Cases is one case. Give its inputs to your calculator."
    yield "An empty input is left out, so that its default applies."
    yield "Write the answers in the empty columns. A column that stays empty is not checked."
    yield "In a column that you fill, leave a cell empty only where the result is undefined."
    yield "Write a percentage as its fraction, 1.82, or with its sign, 182 %."
    yield "Write a series in one cell, like [1, 2.5, 3], with null for an undefined place."
    yield f"Then run: {conform_command(vectors, path.name)}"
    yield ""
    yield from (f"{id} means: {title}" for id, title in vectors.titles.items() if title)
