"""Looks for the slips that are common in workbooks."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby, takewhile

from openpyxl.formula.translate import Translator, TranslatorError

from heatkpi.importing.layout.runs import SHORTEST, Strip, along, runs_of
from heatkpi.importing.workbook import labels
from heatkpi.importing.workbook.book import Area, Book, Cell
from heatkpi.importing.workbook.formulas import Form, Formulas
from heatkpi.wording import quoted

_MOST_MISSED, _LONGEST_LIST = 3, 10


@dataclass(frozen=True)
class Finding:
    """Something that looks wrong in a workbook. `cell` is a cell or a range, with its sheet.

    `type` is pattern, typed_over, short_range, unsorted, units or unread.
    """

    type: str
    cell: str
    message: str
    mend: str


def audit(
    formulas: Formulas, unsorted: Mapping[Area, Cell], misfits: Mapping[Area, str]
) -> list[Finding]:
    book = formulas.book
    forms = {cell: form for cell, form in formulas.forms.items() if form.tree}
    runs = runs_of(book, forms, ())
    is_whole = len(formulas.forms) == len(book.sources)
    found = [*_breaks(formulas, runs), *_short_ranges(formulas, forms)]
    for area, cell in sorted(unsorted.items()):
        message = (
            f"The look-up needs the keys in {book.key(area)} in order, but they are not sorted."
        )
        found.append(
            Finding(
                "unsorted", book.key(cell), message, "Sort the table, or ask for an exact match."
            )
        )
    for area, misfit in sorted(misfits.items()):
        mend = "Check the labels and the conversion factors."
        found.append(Finding("units", book.key(area), f"The units do not fit: {misfit}.", mend))
    return [*found, *(_unread(formulas, runs) if is_whole else ())]


def _formula_for(book: Book, model: Cell, cell: Cell) -> str:
    """The formula of one cell, as it would be if it were filled into another."""
    source = book.sources[model]
    try:
        text = Translator(source.text, source.origin.address).translate_formula(cell.address)
    except TranslatorError:
        text = source.text
    return text if len(text) <= 120 else f"{text[:120]} ..."


def _breaks(formulas: Formulas, runs: Mapping[Strip, Form]) -> Iterator[Finding]:
    book = formulas.book
    in_runs = {cell: run for run in runs for cell in run.cells()}
    for run, form in sorted(runs.items(), key=lambda item: item[0].area):
        odd = [cell for cell in run.cells() if formulas.forms.get(cell) is not form]
        where = f"its {'column' if run.is_down else 'row'}, {run.area.address}"
        for cell in sorted([*odd, *_odd_ends(formulas, run, form, in_runs)]):
            usual = _formula_for(book, run.cell(run.low), cell)
            mend = f"If this is not meant, write {usual} there."
            if cell in formulas.forms:
                own = _formula_for(book, cell, cell)
                message = f"The formula {own} breaks the pattern of {where}."
                yield Finding("pattern", book.key(cell), message, mend)
            elif isinstance(value := book.constant(cell), float):
                message = f"The number {value:.15g} is typed over the formula of {where}."
                yield Finding("typed_over", book.key(cell), message, mend)


def _odd_ends(
    formulas: Formulas, run: Strip, form: Form, in_runs: Mapping[Cell, Strip]
) -> Iterator[Cell]:
    """The cells just before and after a run, if its table goes on there."""
    for step, end in ((-1, run.low), (1, run.high)):
        cell = run.cell(end + step)
        if min(cell.row, cell.column) < 1 or cell in in_runs:
            continue
        read = [
            reference.area(cell) for reference in form.references if reference.moves(run.is_down)
        ]
        # A recurrence needs a start of its own, and a total reads its column.
        has_inputs = read and all(
            area.first in formulas.book.values
            and type(formulas.book.values[area.first])
            is type(formulas.book.values.get(_back(area.first, run, step)))
            and along(area.first, run.is_down) - along(cell, run.is_down) != step
            for area in read
        )
        own = formulas.forms.get(cell)
        is_total = own and any(
            not each.is_cell and each.area(cell).holds(run.cell(end)) for each in own.references
        )
        if (
            has_inputs
            and not is_total
            and not any(_is_total(formulas, area.first) for area in read)
        ):
            yield cell


def _back(cell: Cell, run: Strip, step: int) -> Cell:
    return cell.moved(-step, 0) if run.is_down else cell.moved(0, -step)


def _is_total(formulas: Formulas, cell: Cell) -> bool:
    form = formulas.forms.get(cell)
    before = (cell.moved(-1, 0), cell.moved(0, -1))
    ranges = (each.area(cell) for each in form.references if not each.is_cell) if form else ()
    return any(area.holds(each) for area in ranges for each in before)


def _short_ranges(formulas: Formulas, forms: Mapping[Cell, Form]) -> Iterator[Finding]:
    book, seen = formulas.book, set()
    for cell, form in sorted(forms.items()):
        areas = [reference.area(cell) for reference in form.references]
        for reference, area in zip(form.references, areas, strict=True):
            is_down = area.height > 1
            beside = (cell.moved(s * is_down, s * (not is_down)) for s in (-1, 1))
            is_sliding = reference.moves(is_down) and any(forms.get(c) is form for c in beside)
            if area.size < 2 or is_sliding or area in seen:
                continue
            seen.add(area)
            missed = _missed(formulas, area, is_down, cell) or _missed_start(
                formulas, area, is_down
            )
            if missed and not any(other.holds(missed.first) for other in areas):
                yield Finding(
                    "short_range",
                    book.key(cell),
                    f"The range {book.key(area)} stops short: its table goes on in "
                    f"{missed.address}.",
                    "If those cells belong to it, lengthen the range.",
                )


def _missed(formulas: Formulas, area: Area, is_down: bool, reader: Cell) -> Area | None:
    """The few rows after a range that go on as its last one does, and end its table."""
    book, lines = formulas.book, Strip.of(area, is_down)

    def sort(cell: Cell) -> object:
        return formulas.forms.get(cell) or type(book.values.get(cell))

    def goes_on(number: int) -> bool:
        pairs = [(line.cell(line.high), line.cell(number)) for line in lines]
        is_filled = any(last in book.values and sort(last) is not str for last, _ in pairs)
        return is_filled and all(
            sort(last) is sort(cell) and cell != reader for last, cell in pairs
        )

    end = lines[0].high
    extra = list(takewhile(goes_on, range(end + 1, end + _MOST_MISSED + 2)))
    if not 0 < len(extra) <= min(_MOST_MISSED, len(lines[0]) // 2):
        return None
    missed = Area.between(lines[0].cell(extra[0]), lines[-1].cell(extra[-1]))
    # A range that begins there takes over from this one.
    return None if missed.first in formulas.range_starts else missed


def _missed_start(formulas: Formulas, area: Area, is_down: bool) -> Area | None:
    """The first cell of a filled formula, if a range takes all the others."""
    line, *others = Strip.of(area, is_down)
    form = formulas.forms.get(area.first)
    numbers = range(line.low - 2, line.high + 2)
    if (
        others
        or not form
        or len(line) < SHORTEST
        or line.cell(line.low - 1) in formulas.range_starts
    ):
        return None
    alike = [formulas.forms.get(line.cell(number)) is form for number in numbers]
    first = line.cell(line.low - 1)
    return Area.between(first, first) if all(alike[1:-1]) and not (alike[0] or alike[-1]) else None


def _unread(formulas: Formulas, runs: Collection[Strip]) -> Iterator[Finding]:
    """Labelled numbers that stand among those which formulas read."""
    book = formulas.book
    in_runs = {cell for run in runs for cell in run.cells()}
    used = {cell.sheet for cell in formulas.read}
    loose = (
        cell
        for cell, value in book.values.items()
        if isinstance(value, float) and cell.sheet in used and cell not in formulas.read
        if cell not in book.sources and cell not in in_runs and cell not in book.dates
    )
    by_column = sorted(loose, key=lambda cell: (cell.sheet, cell.column, cell.row))
    groups = groupby(enumerate(by_column), lambda e: (e[1].sheet, e[1].column, e[1].row - e[0]))
    for _, group in groups:
        cells = [cell for _, cell in group]
        # A longer column is a table, which gets one finding.
        is_listed = len(cells) <= _LONGEST_LIST and all(
            labels.is_beside_label(book, cell) for cell in cells
        )
        areas = [Area.between(cell, cell) for cell in cells] if is_listed else []
        if len(cells) > 2 and not is_listed and not _counts_rows(book, cells):
            areas = (
                [Area.between(cells[0], cells[-1])]
                if labels.text_at(book, cells[0].moved(-1, 0))
                else []
            )
        for area in areas:
            found = (
                labels.of_cell(book, area.first)
                if is_listed
                else labels.of_line(book, area.first, area.last)
            )
            if found.texts:
                message = f"No formula reads the input {quoted(found.texts[0])}."
                yield Finding(
                    "unread",
                    book.key(area),
                    message,
                    "Check that no formula has its value typed in.",
                )


def _counts_rows(book: Book, cells: list[Cell]) -> bool:
    numbers = [float(str(book.values[cell])) for cell in cells]
    return all(number == numbers[0] + step for step, number in enumerate(numbers))
