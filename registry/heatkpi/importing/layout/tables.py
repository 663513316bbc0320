"""Makes series of filled formulas and of the constants that they read, and gives them axes.

Series that are read side by side form a table, and share its axis.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from heatkpi.importing.layout.blocks import Axis, Block, Layout
from heatkpi.importing.layout.runs import (
    SHORTEST,
    Strip,
    along,
    has_mixed_units,
    runs_of,
    without_totals,
)
from heatkpi.importing.workbook import labels
from heatkpi.importing.workbook.book import Area, Book, Cell
from heatkpi.importing.workbook.formulas import Form
from heatkpi.importing.workbook.nodes import Call, Reference, walk
from heatkpi.language import limits

# previous() is nested this often at most, to read an earlier row.
FARTHEST_BACK = 3
# The other axes are kept for calculations within formulas.
_MOST_AXES = limits.AXES - 3
_LONGEST_LIST, _TALLEST_HEADING, _MOST_UNLIKE = 8, 5, 60


@dataclass(eq=False)
class _Table:
    """For each strip, the row or column that stands for the place 0. Places may be negative."""

    origins: dict[Strip, int] = field(default_factory=dict)
    low: int = 0
    high: int = 0

    def __len__(self) -> int:
        return self.high - self.low + 1


def lay_out(book: Book, forms: Mapping[Cell, Form], apart: Collection[Cell]) -> Layout:
    """The cells in `apart` each become a quantity of their own."""
    runs = without_totals(runs_of(book, forms, apart))
    in_runs = {cell: strip for strip in runs for cell in strip.cells()}
    alongside = [(run, read) for run, form in runs.items() for read in _read_alongside(run, form)]
    together = list(dict.fromkeys(_read_together(forms, in_runs)))
    wanted = [read for _, read in alongside] + [each for group in together for each in group]
    read_alone = _read_alone(forms, in_runs)
    strip_of = dict(in_runs)
    unlike = dict.fromkeys(_unlike_formulas(book, wanted, forms.keys() - {*in_runs, *apart}))
    constant = _constant_strips(book, wanted, {*in_runs, *apart, *book.sources}, read_alone)
    for strip in (*unlike, *constant):
        strip_of.update(dict.fromkeys(strip.cells(), strip))
    tables = _Tables(dict.fromkeys(strip_of.values()), strip_of)
    for run, read in alongside:
        is_beside = (run.sheet, run.is_down) == (read.sheet, read.is_down)
        is_beside &= abs(run.low - read.low) <= FARTHEST_BACK
        tables.link(run, replace(read, low=run.low, high=run.high) if is_beside else read)
    for group in together:
        for one, other in pairwise(group):
            tables.link(one, other)
    tables.join_neighbours()

    layout = Layout(forms)
    for table, axis in _with_axes(tables.all()):
        layout.axes += [] if axis in layout.axes else [axis]
        for strip, origin in table.origins.items():
            start = origin + table.low
            is_input = strip not in runs and strip not in unlike
            if not is_input:
                strip = _widened(strip, start, len(table), book, forms, strip_of, apart)
            cells = {along(cell, strip.is_down) - start: cell for cell in strip.cells()}
            layout.add(Block(cells, is_input, axis, strip.is_down))
    _add_single_cells(layout, book)
    return layout


def _add_single_cells(layout: Layout, book: Book) -> None:
    areas: set[Area] = set()
    for cell, form in layout.forms.items():
        if cell not in layout.owners:
            layout.add(Block({0: cell}, is_input=False))
        areas.update(reference.area(cell) for reference in form.references)
    for area in sorted(areas):
        # A running sum's range adds only its last row to the range before.
        is_longer = area.height > 1 and area._replace(bottom=area.bottom - 1) in areas
        for cell in (area._replace(top=area.bottom) if is_longer else area).cells():
            if cell not in layout.owners and cell not in book.merged:
                layout.add(Block({0: cell}, is_input=True))
    for cell, (block, place) in list(layout.in_series.items()):
        if cell not in layout.owners and book.constant(cell) is None:
            del layout.in_series[cell], block.cells[place]
        elif cell not in layout.owners:
            layout.add(Block({0: cell}, is_input=True))


def swept(reference: Reference, first: Cell, last: Cell) -> Area:
    """All that a reference reads in the cells from first to last."""
    one, other = reference.area(first), reference.area(last)
    top, left = min(one.top, other.top), min(one.left, other.left)
    return Area(one.sheet, top, left, max(one.bottom, other.bottom), max(one.right, other.right))


def _read_alongside(run: Strip, form: Form) -> Iterator[Strip]:
    for reference in form.references:
        if reference.moves(run.is_down):
            yield from Strip.of(swept(reference, run.area.first, run.area.last), run.is_down)


def _read_together(
    forms: Mapping[Cell, Form], in_runs: Mapping[Cell, Strip]
) -> Iterator[tuple[Strip, ...]]:
    """For each formula, the columns or rows of its fixed ranges that have one length."""
    seen = set()
    for cell, form in forms.items():
        run = in_runs.get(cell)
        if (form, run or cell) in seen or form.tree is None:
            continue
        seen.add((form, run or cell))
        is_by_rows = any(isinstance(n, Call) and n.name == "HLOOKUP" for n in walk(form.tree))
        by_length = defaultdict(list)
        for reference in form.references:
            if not reference.is_cell and not (run and reference.moves(run.is_down)):
                area = reference.area(cell)
                is_down = is_tall(area) or (area.height > 1 and not (is_by_rows and area.width > 1))
                for strip in Strip.of(area, is_down):
                    by_length[len(strip)].append(strip)
        yield from map(tuple, by_length.values())


def is_tall(area: Area) -> bool:
    """Whether a person reads this table by its columns, even if HLOOKUP searches it."""
    return area.height > max(_LONGEST_LIST, area.width)


def _read_alone(forms: Mapping[Cell, Form], in_runs: Mapping[Cell, Strip]) -> set[Cell]:
    return {
        reference.area(cell).first
        for cell, form in forms.items()
        for reference in form.references
        if reference.is_cell and not (cell in in_runs and reference.moves(in_runs[cell].is_down))
    }


def _merged(wanted: Iterable[Strip]) -> list[Strip]:
    """Strips that overlap become one. Columns come first."""
    merged: list[Strip] = []
    for strip in sorted(set(wanted), key=lambda s: (s.sheet, s.is_down, s.line, s.low, s.high)):
        last = merged[-1] if merged else None
        is_in_line = last and replace(strip, low=last.low, high=last.high) == last
        if last and is_in_line and strip.low <= last.high:
            merged[-1] = replace(last, high=max(last.high, strip.high))
        else:
            merged.append(strip)
    return sorted(merged, key=lambda strip: (not strip.is_down, -len(strip)))


def _unlike_formulas(book: Book, wanted: Iterable[Strip], free: set[Cell]) -> Iterator[Strip]:
    """Long columns in which each row has its own formula but no label, as one for each sheet."""
    for whole in filter(lambda strip: strip.is_down, _merged(wanted)):
        for is_free, group in groupby(whole.cells(), free.__contains__):
            cells = list(group)
            if is_free and _LONGEST_LIST < len(cells) <= _MOST_UNLIKE:
                own = (c for c in cells if c.moved(0, -1) not in book.sources)
                if 2 * sum(labels.is_beside_label(book, cell) for cell in own) < len(cells):
                    yield replace(whole, low=cells[0].row, high=cells[-1].row)


def _constant_strips(
    book: Book, wanted: Iterable[Strip], taken: set[Cell], read_alone: set[Cell]
) -> Iterator[Strip]:
    """The stretches of constants and empty cells among the wanted ones."""
    for whole in _merged(wanted):
        for is_free, group in groupby(whole.cells(), lambda cell: cell not in taken):
            cells = _without_heading(book, list(group))
            low, high = (along(cell, whole.is_down) for cell in (cells[0], cells[-1]))
            strip = replace(whole, low=low, high=high)
            if not is_free or sum(cell not in book.merged for cell in cells) < SHORTEST:
                continue
            # A few values that formulas also read one by one are better known by their own names.
            is_list = len(strip) <= _LONGEST_LIST and (
                2 * len(read_alone.intersection(cells)) > len(cells) or has_mixed_units(book, strip)
            )
            if not is_list:
                taken.update(cells)
                yield strip


def _without_heading(book: Book, cells: list[Cell]) -> list[Cell]:
    """A range such as A:A takes in the heading of its numbers."""
    values = [book.values.get(cell) for cell in cells[: _TALLEST_HEADING + 1]]
    start = next((i for i, value in enumerate(values) if isinstance(value, float)), 0)
    texts = [value for value in values[:start] if isinstance(value, str)]
    is_heading = any(any(map(str.isalpha, text)) for text in texts)
    # In an empty form, the heading is the only text, and has none above it.
    if isinstance(values[0], str) and cells[0].moved(-1, 0) not in book.values:
        is_down = len(cells) > 1 and cells[0].column == cells[1].column
        if is_down and not any(cell in book.values for cell in cells[1:]):
            return cells[1:]
    return cells[start:] if is_heading else cells


class _Tables:
    def __init__(self, strips: Iterable[Strip], strip_of: Mapping[Cell, Strip]) -> None:
        self._of = {each: _Table({each: 0}, each.low, each.high) for each in strips}
        self._strip_of = strip_of
        self._main: dict[Strip, Strip | None] = {}

    def all(self) -> list[_Table]:
        return list(dict.fromkeys(self._of.values()))

    def _main_strip(self, read: Strip) -> Strip | None:
        """The series that holds most of these cells."""
        if read not in self._main:
            found = (self._strip_of.get(cell) for cell in read.cells())
            counts = Counter(each for each in found if each and each.is_down == read.is_down)
            self._main[read] = max(counts, key=counts.__getitem__, default=None)
        return self._main[read]

    def link(self, one: Strip, other: Strip) -> None:
        """Let the first cells of both have the same place, if their tables overlap well then."""
        first, second = self._main_strip(one), self._main_strip(other)
        if first and second and self._of[first] is not self._of[second]:
            kept, added = self._of[first], self._of[second]
            shift = (one.low - kept.origins[first]) - (other.low - added.origins[second])
            overlap = min(kept.high, added.high + shift) - max(kept.low, added.low + shift) + 1
            if 2 * overlap >= max(len(kept), len(added)):
                self._join(kept, added, shift)

    def _join(self, kept: _Table, added: _Table, shift: int) -> None:
        if len(added.origins) > len(kept.origins):
            kept, added, shift = added, kept, -shift
        kept.low, kept.high = min(kept.low, added.low + shift), max(kept.high, added.high + shift)
        for strip, origin in added.origins.items():
            kept.origins[strip], self._of[strip] = origin - shift, kept

    def join_neighbours(self) -> None:
        """Columns that stand side by side over the same rows are one table to a reader."""
        for strip in self._of:
            if (beside := replace(strip, line=strip.line + 1)) in self._of:
                self.link(strip, beside)


def _with_axes(tables: list[_Table]) -> Iterator[tuple[_Table, Axis]]:
    """If there are too many, tables of one length share an axis, and the smallest get none."""
    if len(tables) <= _MOST_AXES:
        yield from ((table, Axis(len(table))) for table in tables)
        return
    cells: Counter[int] = Counter()
    for table in tables:
        cells[len(table)] += sum(map(len, table.origins))
    counts = Counter(map(len, tables))
    axes = {n: Axis(n, is_shared=counts[n] > 1) for n, _ in cells.most_common(_MOST_AXES)}
    yield from ((table, axes[len(table)]) for table in tables if len(table) in axes)


def _widened(
    run: Strip,
    start: int,
    length: int,
    book: Book,
    forms: Mapping[Cell, Form],
    strip_of: dict[Cell, Strip],
    apart: Collection[Cell],
) -> Strip:
    """With the first and last rows of its table, which often have a formula of their own."""

    def takes(number: int) -> bool:
        cell = run.cell(number)
        is_free = start <= number < start + length and cell not in strip_of and cell not in apart
        return is_free and (cell in forms or isinstance(book.constant(cell), float))

    low, high = run.low, run.high
    while run.low - low < FARTHEST_BACK and takes(low - 1):
        low -= 1
    while high - run.high < FARTHEST_BACK and takes(high + 1):
        high += 1
    wide = replace(run, low=low, high=high)
    strip_of.update(dict.fromkeys(wide.cells(), run))
    return wide
