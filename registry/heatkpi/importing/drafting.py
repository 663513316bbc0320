"""Makes a method of some formula cells, loads it, and compares it with the workbook."""

import re
import tempfile
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from heatkpi.errors import Error, Fault, FileError, InputError
from heatkpi.importing.comparison import Comparison, compare
from heatkpi.importing.layout.tables import lay_out
from heatkpi.importing.translating.terms import Quantity
from heatkpi.importing.translating.translation import Translation
from heatkpi.importing.workbook.book import Area, Book, Cell
from heatkpi.importing.workbook.formulas import Form
from heatkpi.importing.writing import files, naming, parts, units
from heatkpi.importing.writing.printing import Printer
from heatkpi.model.library import Library

_FEWER = "Name the results that you need with --target."


@dataclass
class Draft:
    """It is the finished method if `faulty` and `translation.to_split` are empty."""

    translation: Translation
    faulty: dict[Cell, str]
    files: dict[str, str] = field(default_factory=dict)
    quantities: list[Quantity] = field(default_factory=list)
    misfits: dict[Quantity, str] = field(default_factory=dict)
    comparison: Comparison = field(default_factory=Comparison)


def draft(
    book: Book,
    method: str,
    forms: Mapping[Cell, Form],
    apart: Collection[Cell],
    defined: Mapping[Area, str],
) -> Draft:
    translation = Translation(book, lay_out(book, forms, apart))
    made = Draft(translation, translation.refused)
    if made.faulty or translation.to_split or not forms:
        return made
    made.quantities = parts.with_parts(translation.quantities())
    axes = naming.name_all(book, made.quantities, defined)
    made.misfits = units.settle_units(made.quantities)
    printer = Printer(made.quantities)
    while True:
        made.files = files.method_files(book, method, made.quantities, axes, printer)
        library, faults = _loaded(made.files)
        if library:
            break
        if not _mend(made, faults):
            return made
    results = [stored for block, stored in translation.stored.items() if not block.is_input]
    try:
        made.comparison = compare(book, library, method, results, axes, printer)
    except Error as error:
        raise InputError(f"{book.file_name} is too large: {error.message}", _FEWER) from None
    made.faulty = made.comparison.differing
    made.files |= files.example_files(book, method, {} if made.faulty else made.comparison.expected)
    return made


def _loaded(texts: Mapping[str, str]) -> tuple[Library | None, tuple[Fault, ...]]:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in texts.items():
            Path(folder, name).write_text(text, "utf-8")
        try:
            return Library([Path(folder)]), ()
        except FileError as error:
            return None, error.faults


def _mend(made: Draft, faults: tuple[Fault, ...]) -> bool:
    """Whether to load it again. If units were not the cause, the cells of a fault are left."""
    by_name = {quantity.name: quantity for quantity in made.quantities}
    book, mended = made.translation.book, set()
    for fault in faults:
        lines = made.files.get(Path(fault.place.file).name, "").split("\n")[: fault.place.line]
        names = (match[1] for line in reversed(lines) if (match := re.fullmatch(r"  (\w+):", line)))
        quantity = by_name.get(next(names, ""))
        if quantity is None or quantity.term is None or "more characters" in fault.message:
            if fault is faults[0] or quantity:
                raise InputError(f"{book.file_name} cannot be imported: {fault.message}", _FEWER)
        elif quantity.numeric_in is None and quantity.role != "root":
            units.take_bare_numbers(quantity)
            mended.add(quantity)
        elif quantity not in mended:
            why = f"a method cannot express it: {fault.message.partition(': ')[2] or fault.message}"
            cells = quantity.block.cells.values()
            made.faulty.update((cell, why) for cell in cells if cell in book.sources)
    return not made.faulty
