"""Translates the blocks of a layout one by one, each after those that it reads."""

from collections.abc import Callable, Iterator

from heatkpi.importing.layout.blocks import Block, Layout
from heatkpi.importing.layout.ordering import in_order
from heatkpi.importing.layout.reading_order import ranks
from heatkpi.importing.translating import functions, logic, storing, terms, values
from heatkpi.importing.translating.expectations import Expectations
from heatkpi.importing.translating.scope import NotUniform, Scope
from heatkpi.importing.translating.storing import Results, Stored
from heatkpi.importing.translating.terms import Kind, Quantity, Term
from heatkpi.importing.workbook.book import Area, Book, Cell, Unsupported
from heatkpi.importing.workbook.nodes import Call
from heatkpi.importing.workbook.ranges import Parameters

_MOST_ROUNDS = 12


class Translation:
    """It is complete only if `refused` and `to_split` are empty. Otherwise, lay out again.

    `to_split` has the cells of series that must each become a quantity of their own.
    """

    def __init__(self, book: Book, layout: Layout) -> None:
        self.book, self.layout = book, layout
        self.parameters: Parameters = functions.parameters
        self.apply: Callable[[Scope, Call], Term] = functions.apply
        self.stored: dict[Block, Stored] = {}
        self.unsorted: dict[Area, Cell] = {}
        self.refused: dict[Cell, str] = {}
        self.to_split: set[Cell] = set()
        knots = in_order(layout)
        expected = Expectations(book, layout)
        for knot, is_recurrence in knots:
            if knot[0].is_input:
                self.stored[knot[0]] = storing.of_constants(knot[0], book, expected)
            elif is_recurrence:
                self._add_recurrence(knot)
            else:
                self._store(knot[0], Results(knot[0]), is_recurrence=False)

    def quantities(self) -> list[Quantity]:
        """In the workbook's reading order. A heading that is only part of a range is left out."""
        own = [each for stored in self.stored.values() for each in stored.quantities]
        found, read = set(own), set()
        for quantity in own:
            for part in terms.parts_of([quantity.term] if quantity.term else []):
                if part.op == "quantity":
                    own += [] if part.value in found else [part.value]
                    found.add(part.value)
                    read.add(part.value)
        kept = (q for q in own if q in read or q.term or q.axes or q.role or len(q.choices) != 1)
        order = ranks(self.book, self.stored)
        return sorted(kept, key=lambda quantity: order[quantity.block])

    def _add_recurrence(self, knot: list[Block]) -> None:
        """What each series can hold depends on the others, so repeat until nothing changes."""
        results = {block: Results(block) for block in knot}
        self.stored.update({block: each.assumed() for block, each in results.items()})
        for _ in range(_MOST_ROUNDS + len(knot)):
            before = [self.stored[block].value for block in knot]
            for block in knot:
                self._store(block, results[block], is_recurrence=True)
            if before == [self.stored[block].value for block in knot]:
                return
        self.to_split.update(cell for block in knot for cell in block.cells.values())

    def _store(self, block: Block, results: Results, *, is_recurrence: bool) -> None:
        places: dict[Term, list[int]] = {}
        for own, term in self._parts(block, is_recurrence):
            places.setdefault(term, []).extend(own)
        parts = sorted(places, key=lambda term: len(places[term]))
        value = parts[0]
        if axis := block.axis:
            value = logic.piecewise((logic.at_places(axis, places[each]), each) for each in parts)
        stored = results.stored(values.without_blank(value), keeps_options=not is_recurrence)
        self.stored[block] = self._with_empty_cells(block, stored)
        if axis and len(block.cells) < axis.length:
            for quantity in stored.quantities:
                quantity.applies_when = logic.at_places(axis, block.cells)

    def _with_empty_cells(self, block: Block, stored: Stored) -> Stored:
        """A series holds 0 for an empty cell among its formulas, but is read as empty there."""
        tests = [
            logic.when(logic.at_places(block.axis, [place]), is_empty, terms.FALSE)
            for place, cell in block.cells.items()
            if block.axis and cell not in self.layout.forms and self.book.values.get(cell) is None
            for is_empty in [
                values.is_kind(self.stored[self.layout.owners[cell][0]].value, Kind.BLANK)
            ]
        ]
        if not tests:
            return stored
        blank = terms.make("blank", [values.number(stored.value)], kind=Kind.BLANK)
        return Stored(stored.quantities, logic.when(logic.joined("or", tests), blank, stored.value))

    def _parts(self, block: Block, is_recurrence: bool) -> Iterator[tuple[list[int], Term]]:
        """Places of the block, with the term that they share."""
        for form, cells in block.by_form(self.layout.forms).items():
            is_alone = len(cells) == 1 and not all(each.is_cell for each in form.references)
            try:
                axis = None if is_alone and not is_recurrence else block.axis
                yield list(cells), self._translated(Scope(self, block, cells, axis))
            except NotUniform:
                if is_recurrence:
                    self.to_split.update(block.cells.values())
                    yield list(cells), terms.ZERO
                    continue
                for place, cell in cells.items():
                    yield [place], self._translated(Scope(self, block, {0: cell}, None))
        for place, cell in block.cells.items():
            if cell not in self.layout.forms:
                yield [place], Scope(self, block, {0: cell}, None).cell(cell)

    def _translated(self, scope: Scope) -> Term:
        tree = self.layout.forms[scope.own].tree
        assert tree
        try:
            value = values.without_blank(scope.value(tree))
            return logic.bind(value, lambda x: values.text(x) if x.kind is Kind.NUMERAL else x)
        except (Unsupported, RecursionError) as refusal:
            why = str(refusal) if isinstance(refusal, Unsupported) else "it is nested too deeply"
            self.refused.update(dict.fromkeys(scope.cells.values(), why))
            return terms.error()
