"""Lays out the values of a loop as lanes, which do not read each other.

A lane is one case, at one place on each axis other than that of the loop.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Grid
from heatkpi.engine.arrays.series_kernels import Table, lacks_length, table_of
from heatkpi.engine.planning.cycles import Cycle
from heatkpi.operations import Shape

LOOK_UPS = ("interp", "lookup")

Dimensions = tuple[int, ...]


@dataclass(frozen=True)
class Lanes:
    """`inputs` have the dimensions (place, lane), either of which may have the size 1.

    `starts` has a value for each state and lane, and `tables` the table of each look-up.
    `shape` is that of all lanes at one place of the grid, and `shapes` has each slot's own.
    """

    length: int
    dim: int
    shape: Dimensions
    shapes: Mapping[int, Dimensions]
    inputs: dict[int, Floats]
    starts: tuple[Floats, ...]
    tables: Mapping[int, Table]

    @property
    def count(self) -> int:
        return math.prod(self.shape)

    def on_grid(self, slot: int, rows: Floats) -> Floats:
        """From (place, lane) to the grid's dimensions, with the size 1 where it cannot vary."""
        own = (slice(size) for size in self.shapes[slot])
        cut = rows.reshape(len(rows), *self.shape)[(slice(None), *own)]
        return np.asarray(cut.swapaxes(0, self.dim + 1)[0])


def can_run_in_lanes(cycle: Cycle) -> bool:
    operations = cycle.operations.values()
    return all(
        each.op.shape is Shape.POINTWISE
        or (each.name in LOOK_UPS and cycle.stand_ins.keys().isdisjoint(each.operands[1:]))
        for each in operations
    )


def lanes_of(
    cycle: Cycle, grid: Grid, axis: str, values: Mapping[int, Floats], starts: Mapping[int, Floats]
) -> Lanes | None:
    """None if the table of a look-up changes from place to place, or has no length."""
    dim, tables = grid.dim(axis), dict[int, Table]()
    for slot, operation in cycle.operations.items():
        if operation.name in LOOK_UPS:
            table = [values[each] for each in operation.operands[1:]]
            if lacks_length(operation, grid) or any(each.shape[dim] > 1 for each in table):
                return None
            tables[slot] = table_of(operation, grid, *table)
    inputs = {slot: values[slot] for slot in _inputs(cycle)}
    known = [(slot, (*x.shape[:dim], 1, *x.shape[dim + 1 :])) for slot, x in inputs.items()]
    known += [(state.slot, starts[state.slot].shape) for state in cycle.states]
    known += [(slot, table.shape) for slot, table in tables.items()]
    shapes = _shapes(cycle, tuple(known))
    shape = _widest(*shapes.values())
    if 0 in shape:
        return None

    def rows(array: Floats) -> Floats:
        places = array.shape[dim]
        if array.size == places:
            return array.reshape(places, 1)
        return _spread(array[None].swapaxes(0, dim + 1), (places, *shape)).reshape(places, -1)

    first = tuple(_spread(starts[each.slot], shape).ravel() for each in cycle.states)
    laid_out = {slot: rows(array) for slot, array in inputs.items()}
    return Lanes(grid.lengths[axis], dim, shape, shapes, laid_out, first, tables)


def _spread(array: Floats, shape: Dimensions) -> Floats:
    return np.ascontiguousarray(array if array.shape == shape else np.broadcast_to(array, shape))


def _widest(*shapes: Dimensions) -> Dimensions:
    own = set(shapes)
    return shapes[0] if len(own) == 1 else np.broadcast_shapes(*own)


def _reads(cycle: Cycle) -> dict[int, tuple[int, ...]]:
    """What each slot reads at each place. The table of a look-up is read only once."""
    operations = cycle.operations.items()
    found = {s: each.operands[: 1 if each.name in LOOK_UPS else None] for s, each in operations}
    return found | {state.slot: (state.next,) for state in cycle.states}


@lru_cache(maxsize=64)
def _inputs(cycle: Cycle) -> list[int]:
    return sorted({slot for own in _reads(cycle).values() for slot in own} - cycle.stand_ins.keys())


@lru_cache(maxsize=64)
def _shapes(cycle: Cycle, known: tuple[tuple[int, Dimensions], ...]) -> dict[int, Dimensions]:
    """A slot varies along all that its operands do. Around a cycle, that takes several passes."""
    shapes, before, reads = dict(known), dict[int, Dimensions](), _reads(cycle)
    while shapes != before:
        before = dict(shapes)
        for slot, operands in reads.items():
            shapes[slot] = _widest(*(shapes[each] for each in (slot, *operands) if each in shapes))
    return shapes


@lru_cache(maxsize=64)
def _code(source: str) -> Any:
    return compile(source, "<loop>", "exec")


def function_of(source: str, scope: Mapping[str, object]) -> Callable[..., Any]:
    """The function `loop` in this source, which holds no text of a user's."""
    own: dict[str, Any] = dict(scope)
    exec(_code(source), own)
    function: Callable[..., Any] = own["loop"]
    return function
