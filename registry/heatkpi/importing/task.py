"""Imports a workbook: drafts a method until all that it holds agrees with the stored results."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from heatkpi.errors import InputError
from heatkpi.gc_pause import gc_paused
from heatkpi.importing.audit import audit
from heatkpi.importing.drafting import Draft, draft
from heatkpi.importing.report import Imported
from heatkpi.importing.translating import functions
from heatkpi.importing.workbook import addresses
from heatkpi.importing.workbook.book import Area, Book, Cell, Unsupported
from heatkpi.importing.workbook.formulas import Formulas, named_areas
from heatkpi.importing.workbook.nodes import Reference
from heatkpi.importing.workbook.reading import read_book
from heatkpi.importing.writing.naming import identifier
from heatkpi.language.folders import formula_files
from heatkpi.language.parser import RESERVED
from heatkpi.model.library import Library
from heatkpi.outputs.whole_folders import check_folder, write_folder
from heatkpi.wording import quoted, suggest

# The reason of a cell that is left only because it needs another begins in this way.
NEEDS = "it depends on "


@gc_paused()
def import_workbook(
    file: Path,
    output: Path,
    method: str | None = None,
    targets: Sequence[str] = (),
    overwrite: bool = False,
) -> Imported:
    method = _method_name(method, file)
    _check_output(output, overwrite)
    book = read_book(file)
    if not book.sources:
        raise InputError(f"{file} has no formula", "Name the workbook that does the calculation.")
    if not book.values.keys() & book.sources.keys():
        raise _no_stored_values(book)
    formulas = Formulas(book, functions.parameters, _targets(book, targets))
    unsorted: dict[Area, Cell] = {}
    made, left = _settled(formulas, method, unsorted)
    if made.files:
        write_folder(output, made.files, f"import {method}")
    misfits = {quantity.block.area: misfit for quantity, misfit in made.misfits.items()}
    taken = formulas.forms.keys() - left.keys()
    compared = len(taken & book.values.keys())
    return Imported(
        method=method,
        workbook=book.file_name,
        files=[output / name for name in made.files],
        formulas=len(formulas.forms),
        agreeing=compared,
        not_compared=len(taken) - compared,
        quantities=len(made.quantities),
        branches=made.comparison.branches,
        branches_reached=made.comparison.branches_reached,
        cells=_cells(book, method, made),
        left={book.key(cell): left[cell] for cell in sorted(left)},
        audit=audit(formulas, unsorted, misfits),
    )


def _settled(
    formulas: Formulas, method: str, unsorted: dict[Area, Cell]
) -> tuple[Draft, dict[Cell, str]]:
    """The last draft, and the cells that are left. It adds to `unsorted`."""
    book, forms = formulas.book, formulas.forms
    defined = named_areas(book)
    apart = {area.first for area in defined if area.size == 1}
    left = dict.fromkeys(formulas.circular(), "it is part of a circular reference")
    left |= {cell: form.why for cell, form in forms.items() if form.why}
    while True:
        needing = formulas.dependents(left)
        wanted = {cell for cell in forms if cell not in left and cell not in needing}
        kept = formulas.needed_by(wanted & book.values.keys())
        made = draft(book, method, {cell: forms[cell] for cell in sorted(kept)}, apart, defined)
        unsorted |= made.translation.unsorted
        apart |= made.translation.to_split
        if not made.faulty and not made.translation.to_split:
            break
        if made.comparison.differing and not any(book.values.get(cell) for cell in forms):
            raise _no_stored_values(book)
        # A fault that follows from another one is none of the cell's own.
        following = formulas.dependents(made.faulty)
        left |= {cell: why for cell, why in made.faulty.items() if cell not in following}
    left = {c: f"{NEEDS}{book.key(cause)}: {left[cause]}" for c, cause in needing.items()} | left
    left |= dict.fromkeys(wanted - kept, "the workbook stores no value to compare it with")
    return made, left


def _no_stored_values(book: Book) -> InputError:
    return InputError(
        f"{book.file_name} has no stored results to compare the import with",
        "Open it in Excel or LibreOffice, recalculate it with Ctrl+Alt+F9 or Ctrl+Shift+F9, and "
        "save it.",
    )


def _cells(book: Book, method: str, made: Draft) -> Mapping[str, dict[str, Any]]:
    found = {}
    for cell, (block, place) in sorted(made.translation.layout.owners.items()):
        if name := made.translation.stored[block].quantities[0].name:
            index = {"index": [place]} if block.axis else {}
            found[book.key(cell)] = {"id": f"{method}.{name}", **index}
    return found


def _method_name(given: str | None, file: Path) -> str:
    name = identifier(file.stem).lower() if given is None else given
    taken = (*Library().names, *RESERVED)
    if given is None:
        return name if name[:1].isalpha() and name not in taken else f"book_{name}".rstrip("_")
    if not (isinstance(name, str) and name.isascii() and name.isidentifier() and len(name) <= 60):
        mend = "Use letters, digits and _, and begin with a letter."
        raise InputError(f"{quoted(str(name))} cannot be the name of a method", mend)
    if name in taken:
        raise InputError(f"{name} is a shipped method or a reserved word", "Choose another name.")
    return name


def _check_output(output: Path, overwrite: bool) -> None:
    check_folder(output)
    if os.path.isdir(output) and not overwrite and (found := next(formula_files(output), None)):
        raise InputError(
            f"{output} already holds formula files, such as {found.name}",
            "Choose another folder, or replace an earlier import with --overwrite.",
        )


def _targets(book: Book, texts: Sequence[str]) -> list[Cell]:
    cells = []
    for text in texts:
        sheet, mark, _ = text.rpartition("!")
        if mark and book.sheet_named(sheet.strip("'").replace("''", "'")) is None:
            names = [each.name for each in book.sheets]
            raise InputError(
                f"{book.file_name} has no sheet {quoted(sheet)}", suggest(sheet, names)
            )
        area = _area_of(book, text)
        found = [cell for cell in book.sources if area.holds(cell)]
        if not found:
            raise InputError(f"{book.key(area)} holds no formula", "Name the cell of a result.")
        cells += found
    return cells


def _area_of(book: Book, text: str) -> Area:
    corner = Cell(0, 1, 1)
    sheet, mark, rest = text.rpartition("!")
    written = (
        f"'{sheet.replace(chr(39), chr(39) * 2)}'!{rest}" if mark and sheet[:1] != "'" else text
    )
    try:
        found = addresses.resolve(written, book, corner, corner)
        is_named = isinstance(found, str)
        found = addresses.resolve(found, book, corner, corner) if isinstance(found, str) else found
        if isinstance(found, Reference) and (mark or is_named or len(book.sheets) == 1):
            return found.area(corner)
    except Unsupported:
        pass
    mend = f'Write the sheet and the cell, as in "{book.key(corner)}", or a defined name.'
    raise InputError(f"{quoted(text)} names no cell of {book.file_name}", mend)
