"""The parsed formula of each cell, and which cells need which."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import networkx as nx

from heatkpi.errors import InputError
from heatkpi.importing.workbook import addresses
from heatkpi.importing.workbook.book import Area, Book, Cell, Unsupported
from heatkpi.importing.workbook.nodes import Node, Reference, references_in
from heatkpi.importing.workbook.parsing import parse
from heatkpi.importing.workbook.ranges import Parameters, Settling

MOST_CELLS_IN_RANGES = 5_000_000


@dataclass(frozen=True, eq=False)
class Form:
    """A formula, once for all cells that were filled with it. `tree` is None if it is refused."""

    tree: Node | None
    references: tuple[Reference, ...]
    why: str = ""


class Formulas:
    """In `graph`, an edge runs from a formula cell or a range to what reads it."""

    def __init__(self, book: Book, parameters: Parameters) -> None:
        self.book = book
        self.forms = _forms(book, parameters)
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


def _forms(book: Book, parameters: Parameters) -> dict[Cell, Form]:
    known: dict[tuple[Node | None, str], Form] = {}
    forms = {}
    for cell in sorted(book.sources):
        source, why = book.sources[cell], ""
        tree = None
        try:
            tree = parse(source, book, cell)
            origin = source.origin if source.array else cell
            tree = Settling(parameters, cell, origin, source.array).single(tree)
        except Unsupported as refusal:
            why = str(refusal)
        if (form := known.get((tree, why))) is None:
            references = references_in(tree) if tree else ()
            form = known[tree, why] = Form(None if why else tree, references, why)
        forms[cell] = form
    return forms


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
