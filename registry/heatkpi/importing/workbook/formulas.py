"""The parsed formula of each cell, and which cells need which."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import networkx as nx

from heatkpi.errors import InputError
from heatkpi.importing.workbook import addresses
from heatkpi.importing.workbook.book import Area, Book, Cell, Unsupported
from heatkpi.importing.workbook.nodes import Node, Reference, references_in
from heatkpi.importing.workbook.parsing import parse
from heatkpi.importing.workbook.ranges import Parameters, Settling, situation_of

MOST_CELLS_IN_RANGES = 5_000_000
MOST_CHARACTERS = 2_000_000


@dataclass(frozen=True, eq=False)
class Form:
    """A formula, once for all cells that were filled with it. `tree` is None if it is refused."""

    tree: Node | None
    references: tuple[Reference, ...]
    why: str = ""


class Formulas:
    """All formulas, or those that the targets need.

    In `graph`, an edge runs from a formula cell or a range to what reads it.
    """

    def __init__(self, book: Book, parameters: Parameters, targets: Sequence[Cell] = ()) -> None:
        self.book = book
        made = _Forms(book, parameters)
        self.forms = dict(sorted(made.behind(targets).items())) if targets else made.all()
        self.graph: nx.DiGraph[Cell | Area] = nx.DiGraph()
        self.graph.add_nodes_from(self.forms)
        # The cells that formulas read, whether filled or empty.
        self.read: set[Cell] = set()
        self.range_starts: set[Cell] = set()
        self._link()

    def _link(self) -> None:
        ranges: dict[Area, None] = {}
        for cell, form in self.forms.items():
            for reference in form.references:
                area = reference.area(cell)
                if area.size > 1:
                    ranges[area] = None
                    self.graph.add_edge(area, cell)
                else:
                    self.graph.add_edge(area.first, cell)
                    self.read.add(area.first)
        self.book.fields = self.read - self.book.values.keys()
        self.range_starts.update(area.first for area in ranges)
        count = 0
        for area in ranges:
            shorter, rest = _split(area, ranges)
            if shorter:
                self.graph.add_edge(shorter, area)
            if (count := count + rest.size) > MOST_CELLS_IN_RANGES:
                raise InputError(
                    f"the ranges that the formulas of {self.book.file_name} read hold more than "
                    f"the limit of {MOST_CELLS_IN_RANGES:,} cells",
                    f"Shorten ranges such as {self.book.key(area)}.",
                )
            cells = list(rest.cells())
            self.read.update(cells)
            self.graph.add_edges_from((cell, area) for cell in cells if cell in self.forms)

    def circular(self) -> Iterator[Cell]:
        for knot in nx.strongly_connected_components(self.graph):
            if len(knot) > 1 or any(self.graph.has_edge(node, node) for node in knot):
                yield from (node for node in knot if isinstance(node, Cell))

    def dependents(self, causes: Iterable[Cell]) -> dict[Cell, Cell]:
        """The formula cells that need one of these cells, each with one that it needs."""
        pending: list[tuple[Cell | Area, Cell]] = [(cause, cause) for cause in sorted(causes)]
        found: dict[Cell | Area, Cell] = {}
        for node, cause in pending:
            for reader in self.graph.successors(node):
                if reader not in found:
                    found[reader] = cause
                    pending.append((reader, cause))
        return {node: cause for node, cause in found.items() if isinstance(node, Cell)}

    def needed_by(self, targets: Iterable[Cell]) -> set[Cell]:
        """The formula cells among the targets, and those that they need."""
        found: set[Cell | Area] = {cell for cell in targets if cell in self.forms}
        pending = list(found)
        for node in pending:
            new = [each for each in self.graph.predecessors(node) if each not in found]
            found.update(new)
            pending += new
        return {node for node in found if isinstance(node, Cell) and node in self.forms}


def _split(area: Area, known: Mapping[Area, None]) -> tuple[Area | None, Area]:
    """A known range that is one row or column shorter, and the rest. Running sums have many."""
    if (shorter := area._replace(bottom=area.bottom - 1)) in known:
        return shorter, area._replace(top=area.bottom)
    if (shorter := area._replace(right=area.right - 1)) in known:
        return shorter, area._replace(left=area.right)
    if (shorter := area._replace(top=area.top + 1)) in known:
        return shorter, area._replace(bottom=area.top)
    return None, area


class _Forms:
    """Parsing is slow and most formulas are copies, so each step keeps what it has made."""

    def __init__(self, book: Book, parameters: Parameters) -> None:
        self._book, self._parameters = book, parameters
        self._parsed: dict[Hashable, Form] = {}
        self._settled: dict[Hashable, Form] = {}
        self._distinct: dict[Hashable, Form] = {}

    def all(self) -> dict[Cell, Form]:
        keys = {cell: self._key(cell) for cell in sorted(self._book.sources)}
        lengths: Counter[int] = Counter()
        for cell in {key: cell for cell, key in keys.items() if key != cell}.values():
            lengths[cell.sheet] += len(self._book.sources[cell].text)
        too_long = {sheet for sheet, length in lengths.items() if length > MOST_CHARACTERS}
        rest = sum(lengths[sheet] for sheet in lengths.keys() - too_long)
        if rest > MOST_CHARACTERS or (too_long and not rest):
            raise InputError(
                f"the different formulas of {self._book.file_name} have more than the limit of "
                f"{MOST_CHARACTERS:,} characters",
                "Name the results that you need with --target.",
            )
        why = f"the different formulas of its sheet have more than {MOST_CHARACTERS:,} characters"
        refused = Form(None, (), why)
        return {c: refused if c.sheet in too_long else self._of(c, key) for c, key in keys.items()}

    def behind(self, targets: Sequence[Cell]) -> dict[Cell, Form]:
        found: dict[Cell, Form] = {}
        seen: set[Area] = set()
        pending, sources = list(targets), self._book.sources
        for cell in pending:
            if cell not in found:
                found[cell] = self._of(cell, self._key(cell))
                for area in {each.area(cell) for each in found[cell].references} - seen:
                    is_longer = area._replace(bottom=area.bottom + 1) in seen
                    inside = (
                        area.cells() if area.size < len(sources) else filter(area.holds, sources)
                    )
                    pending += () if is_longer else (c for c in inside if c in sources)
                    seen.add(area)
        return found

    def _key(self, cell: Cell) -> Hashable:
        source = self._book.sources[cell]
        text = None if source.array else addresses.relative_text(source)
        return (cell.sheet, text) if text else cell

    def _of(self, cell: Cell, key: Hashable) -> Form:
        source = self._book.sources[cell]
        if key not in self._parsed:
            self._parsed[key] = self._form(lambda: parse(source, self._book, cell), ())
        parsed = self._parsed[key]
        if (tree := parsed.tree) is None:
            return parsed
        situation = (parsed, cell if source.array else situation_of(cell, parsed.references))
        if situation not in self._settled:
            origin = source.origin if source.array else cell
            settling = Settling(self._parameters, cell, origin, source.array)
            self._settled[situation] = self._form(lambda: settling.single(tree), parsed.references)
        return self._settled[situation]

    def _form(self, make: Callable[[], Node], read: tuple[Reference, ...]) -> Form:
        """`read` is what the formula reads if it is refused."""
        try:
            tree = make()
        except Unsupported as refusal:
            return Form(None, read, str(refusal))
        if (form := self._distinct.get(tree)) is None:
            form = self._distinct[tree] = Form(tree, references_in(tree))
        return form


def named_areas(book: Book) -> dict[Area, str]:
    """The cells and ranges that have a defined name, with the name."""
    found: dict[Area, str] = {}
    for (sheet, _), (name, text) in book.names.items():
        corner = Cell(sheet or 0, 1, 1)
        try:
            target = addresses.resolve(text, book, corner, corner)
        except Unsupported:
            continue
        is_own = not name.startswith("_xl") and name.casefold() not in (
            "print_area",
            "print_titles",
        )
        if is_own and isinstance(target, Reference) and not target.moves(True):
            found.setdefault(target.area(corner), name)
    return found
