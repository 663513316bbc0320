"""A block is the cells that become one quantity: a single cell, or a series along an axis."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from heatkpi.importing.workbook.book import Area, Cell
from heatkpi.importing.workbook.formulas import Form
from heatkpi.language import limits


@dataclass(eq=False)
class Axis:
    """`is_shared` marks one that serves several tables only because they have the same length."""

    length: int
    is_shared: bool = False
    name: str = ""
    title: str = ""
    labels: tuple[str, ...] = ()


@dataclass(eq=False)
class Block:
    """`cells` has the cell at each place, from 0. A series need not fill its whole axis.

    A series of formulas may have constants among its cells. They have blocks of their own.
    """

    cells: dict[int, Cell]
    is_input: bool
    axis: Axis | None = None
    is_down: bool = True

    @property
    def first(self) -> Cell:
        return self.cells[min(self.cells)]

    @property
    def area(self) -> Area:
        return Area.between(self.first, self.cells[max(self.cells)])

    def by_form(self, forms: Mapping[Cell, Form]) -> dict[Form, dict[int, Cell]]:
        groups: dict[Form, dict[int, Cell]] = {}
        for place, cell in self.cells.items():
            if cell in forms:
                groups.setdefault(forms[cell], {})[place] = cell
        return groups


@dataclass
class Layout:
    """`owners` has the block and the place of each cell. `in_series` prefers a series."""

    forms: Mapping[Cell, Form]
    owners: dict[Cell, tuple[Block, int]] = field(default_factory=dict)
    in_series: dict[Cell, tuple[Block, int]] = field(default_factory=dict)
    axes: list[Axis] = field(default_factory=list)

    def add(self, block: Block) -> None:
        for place, cell in block.cells.items():
            if block.is_input or cell in self.forms:
                self.owners[cell] = (block, place)
            if block.axis or cell not in self.in_series:
                self.in_series[cell] = (block, place)

    def dissolve(self, block: Block) -> None:
        """Make each formula of a series a quantity of its own."""
        for cell in block.cells.values():
            del self.in_series[cell]
            if cell in self.forms:
                self.add(Block({0: cell}, is_input=False))
            elif cell in self.owners:
                self.in_series[cell] = self.owners[cell]

    def blocks(self) -> Iterator[Block]:
        return iter(dict.fromkeys(block for block, _ in self.owners.values()))

    def spare_axis(self, length: int, unlike: frozenset[Axis]) -> Axis | None:
        """An axis of this length for a calculation within one formula, if the limit allows one."""
        fitting = [axis for axis in self.axes if axis.length == length and axis not in unlike]
        if not fitting and len(self.axes) < limits.AXES:
            self.axes.append(Axis(length))
            return self.axes[-1]
        return next(iter(fitting), None)
