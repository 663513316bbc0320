"""The tree of an Excel formula. Cells that were filled from one formula have equal trees."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from heatkpi.importing.workbook.book import LAST_COLUMN, LAST_ROW, Area, Cell, Constant


class Edge(NamedTuple):
    """A row or a column. One that moves is counted from the formula's own cell."""

    number: int
    moves: bool = False

    def at(self, own: int, last: int) -> int:
        return (own + self.number - 1) % last + 1 if self.moves else self.number


@dataclass(frozen=True)
class Reference:
    """`is_clipped` marks a range that was cut down to the filled part of its sheet."""

    sheet: int
    top: Edge
    left: Edge
    bottom: Edge
    right: Edge
    is_clipped: bool = False

    @staticmethod
    def to(area: Area) -> "Reference":
        return Reference(area.sheet, *map(Edge, area[1:]))  # type: ignore[arg-type]

    @property
    def is_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    def area(self, own: Cell) -> Area:
        top, bottom = self.top.at(own.row, LAST_ROW), self.bottom.at(own.row, LAST_ROW)
        left, right = self.left.at(own.column, LAST_COLUMN), self.right.at(own.column, LAST_COLUMN)
        return Area(
            self.sheet, min(top, bottom), min(left, right), max(top, bottom), max(left, right)
        )

    def ends(self, is_down: bool) -> tuple[Edge, Edge]:
        return (self.top, self.bottom) if is_down else (self.left, self.right)

    def moves(self, is_down: bool) -> bool:
        """Whether it changes when its formula is filled down, or else across."""
        return any(edge.moves for edge in self.ends(is_down))


@dataclass(frozen=True)
class Literal:
    """None is an argument that was left out."""

    value: Constant
    # To Python, True equals 1.0.
    is_truth: bool = False


@dataclass(frozen=True)
class Grid:
    """An array constant, such as {1,2;3,4}."""

    rows: tuple[tuple[Literal, ...], ...]


@dataclass(frozen=True)
class Call:
    """A function or an operator. Operators of one rank in a row are one call, with `signs`."""

    name: str
    arguments: tuple["Node", ...]
    signs: tuple[str, ...] = ()


Node = Reference | Literal | Grid | Call

# These ask where a range is, and read none of its values.
ABOUT_PLACES = ("ROW", "COLUMN", "ROWS", "COLUMNS")


def walk(node: Node) -> Iterator[Node]:
    """All nodes whose values count."""
    yield node
    if isinstance(node, Call) and node.name not in ABOUT_PLACES:
        for argument in node.arguments:
            yield from walk(argument)


def references_in(node: Node) -> tuple[Reference, ...]:
    return tuple(dict.fromkeys(each for each in walk(node) if isinstance(each, Reference)))
