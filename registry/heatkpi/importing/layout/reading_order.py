"""The order in which a person reads a sheet: one group of cells after the other."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from heatkpi.importing.layout.blocks import Block
from heatkpi.importing.workbook.book import Book, Cell

# A sheet is cut at its empty rows, each piece at its empty columns, and so on.
_SHEET, _ROW, _COLUMN = range(3)
_CUTS = (_ROW, _COLUMN, _ROW, _COLUMN)


def ranks(book: Book, blocks: Iterable[Block]) -> dict[Block, tuple[int, Cell]]:
    """A key for sorting each block. Forms that stand side by side are not mixed."""
    firsts = {block: block.first for block in blocks}
    cells = sorted({*book.values, *book.merged, *firsts.values()})
    groups = [list(sheet) for _, sheet in groupby(cells, lambda cell: cell[_SHEET])]
    for side in _CUTS:
        groups = [piece for group in groups for piece in _pieces(group, side)]
    numbers = {cell: number for number, group in enumerate(groups) for cell in group}
    return {block: (numbers[first], _start(block, first)) for block, first in firsts.items()}


def _pieces(cells: list[Cell], side: int) -> Iterator[list[Cell]]:
    piece: list[Cell] = []
    for cell in sorted(cells, key=lambda each: each[side]):
        if piece and cell[side] > piece[-1][side] + 1:
            yield piece
            piece = []
        piece.append(cell)
    yield piece


def _start(block: Block, first: Cell) -> Cell:
    """A column that begins late keeps its place among the columns of its table."""
    late = min(block.cells)
    return first.moved(-late, 0) if block.is_down else first.moved(0, -late)
