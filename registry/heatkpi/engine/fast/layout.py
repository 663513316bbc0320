"""The order of a program's dimensions in memory. NumPy is slow if its innermost loop is short."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import Grid

# The name of the dimension of the cases.
CASE = ""
# The dimensions along which a value varies.
Dims = frozenset[str]


# From so many cases at a time, it pays to compute their series place by place.
LONG_ROW = 1_200


def longest_last(grid: Grid, cases: int) -> tuple[tuple[str, ...], bool]:
    """The `order` and `has_long_rows` of a layout for so many cases at a time."""
    lengths = {**grid.lengths, CASE: cases}
    order = tuple(sorted((CASE, *grid.axes), key=lambda dim: lengths.get(dim, 1)))
    return order, cases >= LONG_ROW and order[-1] == CASE


@dataclass(frozen=True)
class Layout:
    """`order` has the grid's axes and CASE, with the outermost first."""

    grid: Grid
    order: tuple[str, ...]
    has_long_rows: bool = False

    @cached_property
    def _inward(self) -> tuple[int, ...]:
        return tuple(map((CASE, *self.grid.axes).index, self.order))

    @cached_property
    def _outward(self) -> tuple[int, ...]:
        return tuple(map(self.order.index, (CASE, *self.grid.axes)))

    def dim(self, name: str) -> int:
        return self.order.index(name)

    def from_grid(self, array: NDArray[Any]) -> NDArray[Any]:
        return array.transpose(self._inward)

    def to_grid(self, array: NDArray[Any]) -> NDArray[Any]:
        return array.transpose(self._outward)

    def shape(self, dims: Dims, cases: int) -> tuple[int, ...]:
        lengths = self.grid.lengths
        return tuple(1 if d not in dims else lengths[d] if d else cases for d in self.order)


def cut(dim: int, start: int, stop: int) -> tuple[slice, ...]:
    """The index of some places along one dimension."""
    return (slice(None),) * dim + (slice(start, stop),)
