"""`export --to xlsx`: writes the workbook, and says what is in it."""

import math
from collections.abc import Collection
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from heatkpi.engine.arrays.run import run
from heatkpi.engine.plan import ROOT_SCAN_STEPS, SCAN, Operation
from heatkpi.engine.planning.slots import axes_of_slots, root_body
from heatkpi.engine.results.outcome import citation, cited
from heatkpi.errors import InputError
from heatkpi.export.absence import guarded
from heatkpi.export.fixed import Fixed, fixed
from heatkpi.export.formats import Summary
from heatkpi.export.guessed_lengths import with_lengths_checked
from heatkpi.export.selection import Selection
from heatkpi.export.xlsx import about, sheets
from heatkpi.export.xlsx.book import Book
from heatkpi.export.xlsx.cells import Cells
from heatkpi.export.xlsx.entries import add_input, add_length_checks
from heatkpi.export.xlsx.layout import (
    ABOUT,
    CHOICES,
    INPUTS,
    RESULTS,
    SHEETS,
    STEPS,
    WARNINGS,
    Layout,
    check_rows,
)
from heatkpi.export.xlsx.prefill import Prefill, prefill_of
from heatkpi.export.xlsx.printer import Printer
from heatkpi.operations import ROOTS
from heatkpi.outputs.whole_files import check_target, whole_file
from heatkpi.wording import counted

# Each trial of a root repeats the series that it moves.
MOST_PLACES_IN_A_ROOT = 100
# Any fixed day makes the same export give the same bytes.
_CREATED = datetime(2000, 1, 1)
_ON_GUESSED_LENGTHS = (
    "Once you change a series along such an axis, some series on it must have a new value in its "
    "last row, so that no rows of the example count as yours. With --length, this is not checked."
)


def export(selection: Selection, path: Path) -> Summary:
    check_target(path, [".xlsx"])
    fitted = _fitted(selection)
    if fitted.guessed:
        fitted = replace(fitted, notes=(*fitted.notes, _ON_GUESSED_LENGTHS))
    selection = fitted.selection
    for step in selection.plan.steps:
        check_rows(step.axes, selection.lengths)
    prefill = prefill_of(selection)
    selection = replace(
        selection, plan=guarded(with_lengths_checked(selection.plan, fitted.guessed))
    )
    layout = _laid_out(selection, prefill, fitted.guessed)
    with whole_file(path) as draft:
        workbook = Workbook(draft, {"tmpdir": str(draft.parent)})
        _write(workbook, layout, replace(fitted, selection=selection), prefill)
        try:
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None
    plan = selection.plan
    facts = {
        "file": str(path),
        "inputs": list(selection.inputs),
        "results": [plan.steps[index].id for index in plan.targets],
        "left_out": fitted.left_out,
        "lengths": dict(selection.lengths),
        "examples": list(prefill.examples),
        **cited(plan),
    }
    contents = (
        f"{counted(len(selection.inputs), 'input')} and {counted(len(plan.targets), 'result')}"
    )
    lines = [f"Wrote {path}, with {contents}.", *fitted.notes, about.prefill_text(prefill)]
    return Summary([*filter(None, lines), f"\n{citation(plan)}"], facts)


def _fitted(selection: Selection) -> Fixed:
    fitted = fixed(selection, "xlsx")
    plan, lengths = fitted.selection.plan, fitted.selection.lengths
    axes = axes_of_slots(plan)

    def fits(root: Operation) -> bool:
        moved = (root.operands[1], *root_body(plan, root))
        places = (math.prod(lengths[axis] for axis in axes[slot]) for slot in moved)
        return max(places) <= MOST_PLACES_IN_A_ROOT

    roots = {slot: fits(each) for slot, each in enumerate(plan.operations) if each.name in ROOTS}
    if all(roots.values()):
        return fitted
    why = (
        f"A root takes {ROOT_SCAN_STEPS} trials, "
        f"which a workbook holds only for series of up to {MOST_PLACES_IN_A_ROOT} places."
    )
    try:
        fitted = fixed(selection, "xlsx", ROOTS, [slot for slot in roots if roots[slot]])
    except InputError as error:
        raise InputError(f"{error.message}. {why}", error.mend) from None
    return replace(fitted, notes=(*fitted.notes, why))


def _laid_out(selection: Selection, prefill: Prefill, guessed: Collection[str]) -> Layout:
    plan, catalogue = selection.plan, selection.catalogue
    book = Book((catalogue.axis(id) for id in plan.axes if id != SCAN), selection.lengths)
    printer = Printer(book, plan)
    supplied = {step.id: i for i, step in enumerate(plan.steps) if step.origin == "supplied"}
    inputs = {}
    for id in selection.inputs:
        step, name = plan.steps[supplied[id]], printer.names[supplied[id]]
        inputs[id] = add_input(book, catalogue.quantity(id), step, name, prefill.values.get(id))
    add_length_checks(book, guessed)
    printer.print(inputs)
    return Layout(book, selection.inputs, [plan.steps[index].id for index in plan.targets])


def _write(workbook: Any, layout: Layout, fitted: Fixed, prefill: Prefill) -> None:
    selection, book = fitted.selection, layout.book
    cells = Cells(workbook, layout, run(selection.plan, prefill.values, selection.lengths))
    workbook.set_properties({"created": _CREATED})
    used = {address.sheet for address in layout.addresses.values()}
    tables = sorted(layout.tables, key=lambda table: SHEETS.index(table.sheet.split()[0]))
    names = [INPUTS, RESULTS, *[WARNINGS] * (WARNINGS in used), ABOUT, *[STEPS] * (STEPS in used)]
    for name in [*names, *(table.sheet for table in tables), *[CHOICES] * bool(book.choice_lists)]:
        sheets.add_sheet(cells, selection, name)
    sheets.write_inputs(cells, selection)
    sheets.write_results(cells, selection)
    if STEPS in used:
        sheets.write_steps(cells)
    if WARNINGS in used:
        sheets.write_warnings(cells)
    for table in tables:
        sheets.write_table(cells, selection, table)
    for column in book.columns:
        cells.column(column)
    cells.shorten_numbers()
    about.write_about(cells, selection, prefill, [*fitted.notes, *selection.plan.notes])
    about.write_states(cells, selection, prefill, len(fitted.left_out))
    about.write_choices(cells)
    for name, cells_named in layout.names():
        workbook.define_name(name, f"={cells_named}")
