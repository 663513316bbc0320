"""Finds the columns and rows that were filled with one formula."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from heatkpi.importing.workbook import labels
from heatkpi.importing.workbook.book import Area, Book, Cell
from heatkpi.importing.workbook.formulas import Form

SHORTEST = 3
_WIDEST_GAP, _MOST_TOTALS = 3, 30
# Longer runs are never a list of different things that happen to have like formulas.
_LONGEST_BY_CHANCE = 8


@dataclass(frozen=True)
class Strip:
    """A piece of the column `line` from row `low` to row `high`, or the same of a row."""

    sheet: int
    is_down: bool
    line: int
    low: int
    high: int

    @staticmethod
    def of(area: Area, is_down: bool) -> list["Strip"]:
        """The columns of an area, or its rows."""
        sheet, top, left, bottom, right = area
        if is_down:
            return [Strip(sheet, True, line, top, bottom) for line in range(left, right + 1)]
        return [Strip(sheet, False, line, left, right) for line in range(top, bottom + 1)]

    def __len__(self) -> int:
        return self.high - self.low + 1

    def cell(self, number: int) -> Cell:
        if self.is_down:
            return Cell(self.sheet, number, self.line)
        return Cell(self.sheet, self.line, number)

    def cells(self) -> list[Cell]:
        return [self.cell(number) for number in range(self.low, self.high + 1)]

    @property
    def area(self) -> Area:
        return Area.between(self.cell(self.low), self.cell(self.high))


def along(cell: Cell, is_down: bool) -> int:
    return cell.row if is_down else cell.column


def runs_of(book: Book, forms: Mapping[Cell, Form], apart: Collection[Cell]) -> dict[Strip, Form]:
    """Each run with its formula. A few of its cells may differ. No cell is in two runs."""
    lines: dict[tuple[Form, int, bool, int], list[int]] = defaultdict(list)
    for cell, form in forms.items():
        if cell not in apart:
            lines[form, cell.sheet, True, cell.column].append(cell.row)
            lines[form, cell.sheet, False, cell.row].append(cell.column)
    candidates = sorted(
        (item for item in lines.items() if len(item[1]) >= SHORTEST),
        key=lambda item: (-len(item[1]), not item[0][2]),
    )
    taken, runs = set(apart), {}
    for (form, sheet, is_down, line), numbers in candidates:
        whole = Strip(sheet, is_down, line, 0, 0)
        free = [number for number in sorted(numbers) if whole.cell(number) not in taken]
        for part in _unbroken(book, forms, whole, free, taken):
            strip = Strip(sheet, is_down, line, part[0], part[-1])
            if _is_filled(part) and not _has_mixed_units(book, strip):
                runs[strip] = form
                taken.update(strip.cells())
    return runs


def without_totals(runs: Mapping[Strip, Form]) -> dict[Strip, Form]:
    """A row of totals below filled columns is no series: each total is known by its column."""
    is_down = {cell: strip.is_down for strip in runs for cell in strip.cells()}

    def is_totals(run: Strip, form: Form) -> bool:
        ranges = (r for r in form.references if r.moves(run.is_down) and not r.is_cell)
        areas = (each.area(cell) for each in ranges for cell in run.cells())
        lines = (area for area in areas if (area.width if run.is_down else area.height) > 1)
        found = {is_down[cell] for area in lines for cell in area.cells() if cell in is_down}
        return found == {not run.is_down}

    return {r: form for r, form in runs.items() if len(r) > _MOST_TOTALS or not is_totals(r, form)}


def _unbroken(
    book: Book, forms: Mapping[Cell, Form], line: Strip, numbers: list[int], taken: set[Cell]
) -> Iterator[list[int]]:
    def ends_a_group(cell: Cell) -> bool:
        """A text, a subtotal, or an empty cell in the row of a title."""
        if cell in forms:
            before = line.cell(along(cell, line.is_down) - 1)
            return any(not r.is_cell and r.area(cell).holds(before) for r in forms[cell].references)
        if cell in book.values:
            return isinstance(book.constant(cell), str)
        return line.is_down and labels.is_title_row(book, cell)

    part = numbers[:1]
    for before, number in pairwise(numbers):
        gap = map(line.cell, range(before + 1, number))
        if number - before - 1 > _WIDEST_GAP or any(c in taken or ends_a_group(c) for c in gap):
            yield part
            part = []
        part.append(number)
    if part:
        yield part


def _is_filled(numbers: list[int]) -> bool:
    neighbours = sum(after == before + 1 for before, after in pairwise(numbers))
    return neighbours >= SHORTEST - 1 and len(numbers) >= 0.6 * (numbers[-1] - numbers[0] + 1)


def _has_mixed_units(book: Book, strip: Strip) -> bool:
    return len(strip) <= _LONGEST_BY_CHANCE and has_mixed_units(book, strip)


def has_mixed_units(book: Book, strip: Strip) -> bool:
    """Whether its rows are labelled with different units, so that they are no series."""
    units = (labels.of_cell(book, cell).unit for cell in strip.cells() if strip.is_down)
    return len(set(units) - {"", "-"}) > 1
