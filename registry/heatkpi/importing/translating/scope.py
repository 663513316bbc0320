"""Reads cells and ranges for one formula, in all the cells that it fills."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Protocol

from heatkpi.importing.layout.blocks import Axis, Block, Layout
from heatkpi.importing.layout.ordering import LARGEST_MOVING_RANGE
from heatkpi.importing.layout.tables import FARTHEST_BACK
from heatkpi.importing.translating import logic, terms
from heatkpi.importing.translating.storing import Stored
from heatkpi.importing.translating.terms import FALSE, TRUE, Kind, Term, literal
from heatkpi.importing.workbook.book import Area, Book, Cell, Unsupported
from heatkpi.importing.workbook.nodes import Call, Grid, Literal, Node, Reference, references_in
from heatkpi.importing.workbook.ranges import Parameters, arrays_in
from heatkpi.language import limits

_MOST_SINGLE_VALUES, _MOST_LISTED = 3000, 50


class NotUniform(Exception):
    """The cells of a filled formula cannot share one term, and need one each."""


class Surroundings(Protocol):
    book: Book
    layout: Layout
    stored: dict[Block, Stored]
    parameters: Parameters
    apply: Callable[["Scope", Call], Term]
    # Each range that a look-up needs in order, but is not.
    unsorted: dict[Area, Cell]


@dataclass(frozen=True)
class Stretch:
    """A piece of some ranges of one shape: one cell of each, or a series of each along `axis`.

    `mask` says which places of the axis belong to it, and `index` counts them from 1 within
    the column, or within the row if the ranges are one row.
    """

    values: tuple[Term, ...]
    index: Term
    axis: Axis | None = None
    mask: Term = TRUE
    length: int = 1

    def where(self, condition: Term) -> Term:
        return logic.when(self.mask, condition, FALSE)

    def summed(self, value: Term) -> Term:
        if self.axis is None or value is terms.ZERO or value.kind is Kind.ERROR:
            return value
        if value.is_literal:
            return literal(value.value * self.length)
        return terms.along("sum_along", self.axis, [value, self.mask])


@dataclass(frozen=True)
class Scope:
    """`cells` has the formula's cells by their place on `axis`. Without an axis there is one."""

    around: Surroundings
    block: Block
    cells: Mapping[int, Cell]
    axis: Axis | None
    # Within a calculation on ranges: the value that each of them stands for.
    elements: Mapping[Node, Term] = field(default_factory=dict)
    # And which of their values that is, counted from 1.
    index: Term = terms.ONE

    @property
    def own(self) -> Cell:
        return next(iter(self.cells.values()))

    def value(self, node: Node) -> Term:
        if isinstance(node, Literal):
            return literal(node.value)
        if isinstance(node, Call):
            return self.around.apply(self, node)
        if node in self.elements:
            return self.elements[node]
        assert isinstance(node, Reference)
        return self._element(node, 0, 0)

    def moves(self, reference: Reference) -> bool:
        return self.axis is not None and reference.moves(self.block.is_down)

    def _element(self, node: Reference | Grid, row: int, column: int) -> Term:
        if isinstance(node, Grid):
            return literal(node.rows[row][column].value)
        if self.axis and self.moves(node):
            cells = {p: node.area(own).first.moved(row, column) for p, own in self.cells.items()}
            return self.gathered(cells, self.axis)
        return self.cell(node.area(self.own).first.moved(row, column))

    def cell(self, cell: Cell) -> Term:
        if cell not in self.around.layout.owners:
            return literal(None)
        block, place = self.around.layout.owners[cell]
        value, axis = self.around.stored[block].value, block.axis
        if axis is None:
            return value
        index = literal(place + 1)
        return logic.picked(value, lambda x: terms.along("element", axis, [x, index], like=x))

    def gathered(self, cells: Mapping[int, Cell], axis: Axis) -> Term:
        """A series with these cells at these places. It is not meant to be read elsewhere."""
        groups: dict[tuple[Block | None, int], list[int]] = {}
        for place, cell in cells.items():
            block, other = self.around.layout.in_series.get(cell, (None, 0))
            groups.setdefault((block, other - place if block and block.axis else 0), []).append(
                place
            )
        found = []
        for (block, shift), places in sorted(groups.items(), key=lambda group: len(group[1])):
            is_near = block and block.axis is axis and -FARTHEST_BACK <= shift <= 0
            if block and block.axis and (is_near or len(places) > 1):
                found.append((places, self._shifted(block, shift, axis)))
            else:
                found.append((places, self.cell(cells[places[0]])))
        if len(found) == 2 and found[0][0] == [0] and _can_start(found[0][1], found[1][1]):
            start, later = found[0][1], found[1][1]
            return terms.along("previous", axis, [later.args[0], start], like=later, keeps=[axis])
        return logic.piecewise((logic.at_places(axis, places), value) for places, value in found)

    def _shifted(self, block: Block, shift: int, axis: Axis) -> Term:
        value, source = self.around.stored[block].value, block.axis
        assert source

        def earlier(x: Term) -> Term:
            return terms.along("previous", axis, [x, terms.NOWHERE], like=x, keeps=[axis])

        def elsewhere(x: Term) -> Term:
            parts = [x, terms.shifted(terms.position(axis), shift), terms.position(source), TRUE]
            return terms.along("lookup", source, parts, like=x, keeps=[axis])

        if source is not axis or not -FARTHEST_BACK <= shift <= 0:
            return logic.picked(value, elsewhere)
        for _ in range(-shift):
            value = logic.picked(value, earlier)
        return value

    def shape(self, node: Node) -> tuple[int, int]:
        shapes = [self._own_shape(each) for each in arrays_in(node, self.around.parameters)]
        return max((h for h, _ in shapes), default=1), max((w for _, w in shapes), default=1)

    def _own_shape(self, node: Reference | Grid) -> tuple[int, int]:
        if isinstance(node, Grid):
            return len(node.rows), len(node.rows[0])
        low, high = node.ends(self.block.is_down)
        if self.axis and low.moves != high.moves:
            raise NotUniform
        area = node.area(self.own)
        return area.height, area.width

    def spread(
        self, nodes: Sequence[Node], beside: Sequence[Term] = (), *, as_series: bool | None = None
    ) -> list[Stretch]:
        """The values of ranges, or of calculations on them, side by side and column by column.

        `beside` are the terms that will be combined with them. With `as_series` a single row or
        column is one stretch along an axis, and with False each cell is a stretch.
        """
        parameters = self.around.parameters
        arrays = list(dict.fromkeys(a for node in nodes for a in arrays_in(node, parameters)))
        shapes = {array: self._own_shape(array) for array in arrays}
        height, width = self._common_shape(shapes, nodes)
        is_moving = any(isinstance(each, Reference) and self.moves(each) for each in arrays)
        if is_moving and (as_series or height * width > LARGEST_MOVING_RANGE):
            raise NotUniform
        if is_moving and len(self.cells) <= _MOST_LISTED and any(map(self._crosses, arrays)):
            raise NotUniform
        busy = frozenset(axis for term in beside for axis in term.axes)
        if self.axis and any(map(self._varies, nodes)):
            busy |= {self.axis}
        is_down, stretches = height > 1, []
        for line in range(width if is_down else 1):
            spots = (
                [(i, line) for i in range(height)] if is_down else [(0, i) for i in range(width)]
            )
            ranges = [
                a for a in arrays if isinstance(a, Reference) and shapes[a] == (height, width)
            ]
            guide = None if is_moving or as_series is False else next(iter(ranges), None)
            for axis, start, indexes in self._pieces(spots, guide, bool(as_series)):
                if axis in busy:
                    axis, start = self._spare_axis(len(indexes), busy), 0
                placed = {start + i: spots[index] for i, index in enumerate(indexes)}
                elements = {a: self._elements(a, shapes[a], placed, axis) for a in arrays}
                index, mask = literal(indexes[0] + 1), TRUE
                if axis:
                    index = terms.shifted(terms.position(axis), indexes[0] - start)
                    mask = logic.at_places(axis, placed)
                inner = replace(self, elements=dict(elements.items()), index=index)
                found = tuple(map(inner.value, nodes))
                stretches.append(Stretch(found, index, axis, mask, len(indexes)))
                if len(stretches) > _MOST_SINGLE_VALUES:
                    raise Unsupported(f"a range has more than {_MOST_SINGLE_VALUES:,} unlike cells")
        return stretches

    def _crosses(self, array: Reference | Grid) -> bool:
        """Whether a long range is no row of a table, as in totals below unlike columns."""
        if not isinstance(array, Reference) or array.area(self.own).size <= FARTHEST_BACK:
            return False
        cells = (cell for own in self.cells.values() for cell in array.area(own).cells())
        found = filter(None, map(self.around.layout.in_series.get, cells))
        return any(block.axis is not self.axis for block, _ in found)

    def _common_shape(
        self, shapes: Mapping[Reference | Grid, tuple[int, int]], nodes: Sequence[Node]
    ) -> tuple[int, int]:
        height, width = (max((s[i] for s in shapes.values()), default=1) for i in (0, 1))
        fixed = {a: s for a, s in shapes.items() if not (isinstance(a, Reference) and a.is_clipped)}
        if any(h not in (1, height) or w not in (1, width) for h, w in fixed.values()) or any(
            node in fixed and fixed[node] != (height, width) for node in nodes
        ):
            raise Unsupported("its ranges differ in size")
        return height, width

    def _varies(self, node: Node) -> bool:
        """Whether a formula's value depends on the place of the cell that it stands in."""
        if isinstance(node, Call):
            is_own_place = node.name in ("ROW", "COLUMN") and not node.arguments
            return is_own_place or any(map(self._varies, node.arguments))
        return any(map(self.moves, references_in(node)))

    def _spare_axis(self, length: int, busy: frozenset[Axis]) -> Axis:
        is_small = length * (self.axis.length if self.axis else 1) <= limits.AXIS_PLACES
        axis = self.around.layout.spare_axis(length, busy) if is_small else None
        if axis is None:
            if self.axis:
                raise NotUniform
            raise Unsupported(f"the method would need more than {limits.AXES} axes")
        return axis

    def _pieces(
        self, spots: list[tuple[int, int]], guide: Reference | None, as_series: bool
    ) -> Iterator[tuple[Axis | None, int, list[int]]]:
        """Each stretch of a line: its axis, its first place there, and its indexes in the line."""
        in_series, corner = self.around.layout.in_series, guide and guide.area(self.own).first

        def home(index: int) -> tuple[Axis | None, int]:
            cell = corner and corner.moved(*spots[index])
            block, place = (cell and in_series.get(cell)) or (None, 0)
            return (block.axis, place - index) if block and block.axis else (None, index)

        pieces = [(*key, list(group)) for key, group in groupby(range(len(spots)), home)]
        if as_series and (len(pieces) > 1 or len(spots) == 1):
            busy = frozenset([self.axis] if self.axis else [])
            yield self._spare_axis(len(spots), busy), 0, list(range(len(spots)))
            return
        for axis, offset, indexes in pieces:
            yield (axis if len(indexes) > 1 else None), offset + indexes[0], indexes

    def _elements(
        self,
        array: Reference | Grid,
        shape: tuple[int, int],
        placed: Mapping[int, tuple[int, int]],
        axis: Axis | None,
    ) -> Term:
        # A single row or column is repeated to fill the common shape.
        spots = {p: (r * (shape[0] > 1), c * (shape[1] > 1)) for p, (r, c) in placed.items()}
        if axis is None or len(set(spots.values())) == 1:
            return self._element(array, *next(iter(spots.values())))
        if isinstance(array, Reference):
            corner = array.area(self.own).first
            return self.gathered({p: corner.moved(*spot) for p, spot in spots.items()}, axis)
        entries = ((logic.at_places(axis, [p]), self._element(array, *s)) for p, s in spots.items())
        return logic.piecewise(entries)


def _can_start(start: Term, later: Term) -> bool:
    is_plain = later.op == "previous" and later.args[1] is terms.NOWHERE and later.options is None
    return is_plain and start.kind is later.kind is Kind.NUMBER and not start.axes
