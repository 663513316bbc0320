"""The operations that work along axes, in NumPy."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import Floats, Grid, Mask, is_close
from heatkpi.engine.plan import NOISE, Operation
from heatkpi.operations import OPERATIONS, Rules, Shape

Places = NDArray[np.intp]

# A share of the total weight: it keeps the noise of a long sum from picking the next row.
QUANTILE_SLACK = 1e-9
_FEW_EDGES = 16
# For more values, comparing with each of a few edges is quicker than a search.
_MANY_VALUES = 4_000


def _stack(operation: Operation, grid: Grid, *elements: Floats) -> Floats:
    return np.concatenate(np.broadcast_arrays(*elements), axis=grid.dim(operation.along[0]))


def _element(operation: Operation, grid: Grid, x: Floats, place: Floats) -> Floats:
    dim = grid.dim(operation.along[0])
    return np.asarray(grid.spread(x, operation.along).take([int(place.item())], axis=dim))


def _position(operation: Operation, grid: Grid) -> Floats:
    return grid.placed(np.arange(1.0, grid.lengths[operation.along[0]] + 1)[None], operation.along)


def _length(operation: Operation, grid: Grid) -> Floats:
    return grid.single(float(grid.lengths[operation.along[0]]))


def _sum(operation: Operation, grid: Grid, x: Floats) -> Floats:
    # The order in which NumPy adds, and so the last bit, would follow the layout in memory.
    dims = sorted(grid.dims(operation.along))
    terms = grid.spread(x, operation.along)
    terms = terms.transpose(*(dim for dim in range(x.ndim) if dim not in dims), *dims)
    sums = np.ascontiguousarray(terms).sum(axis=tuple(range(-len(dims), 0)))
    return np.expand_dims(sums, dims)


def _cumsum(operation: Operation, grid: Grid, x: Floats) -> Floats:
    return np.cumsum(grid.spread(x, operation.along), axis=grid.dim(operation.along[0]))


def _previous(operation: Operation, grid: Grid, x: Floats, start: Floats) -> Floats:
    x, start = np.broadcast_arrays(grid.spread(x, operation.along), start)
    shifted = np.roll(x, 1, axis=grid.dim(operation.along[0]))
    first = grid.place(operation.along[0], 0)
    shifted[first] = start[first]
    return shifted


def _mean(operation: Operation, grid: Grid, x: Floats, where: Floats) -> Floats:
    return _sum(operation, grid, np.where(where == 0, 0, x)) / _sum(operation, grid, where)


def _extreme(operation: Operation, grid: Grid, x: Floats, where: Floats) -> Floats:
    reduce, neutral = (np.min, np.inf) if operation.name == "minimum" else (np.max, -np.inf)
    masked = np.where(where == 1, x, np.where(where == 0, neutral, np.nan))
    result = reduce(masked, axis=grid.dims(operation.along), keepdims=True)
    return np.where(np.isinf(result), np.nan, result)


def _gathered(array: Floats, places: Places) -> Floats:
    """As np.take_along_axis along the last dimension, but faster."""
    starts = np.arange(0, array.size, array.shape[-1]).reshape(*array.shape[:-1], 1)
    return array.take(starts + places)


def _picked(array: Floats, places: Places) -> Floats:
    """From the last dimension, the element at each place."""
    return _gathered(array, places[..., None])[..., 0]


def _first(operation: Operation, grid: Grid, x: Floats, where: Floats) -> Floats:
    x, where = (grid.at_end(array, operation.along[0]) for array in (x, where))
    stop = np.argmax(where != 0, axis=-1)
    return np.where(_picked(where, stop) == 1, _picked(x, stop), np.nan)


def _quantile(operation: Operation, grid: Grid, x: Floats, share: Floats, w: Floats) -> Floats:
    x, w = (grid.at_end(array, operation.along[0]) for array in (x, w))
    order = np.argsort(x, axis=-1)
    reached = np.cumsum(np.take_along_axis(w, order, axis=-1), axis=-1)
    total = reached[..., -1]
    place = np.argmax(reached >= ((share - QUANTILE_SLACK) * total)[..., None], axis=-1)
    is_sound = (np.abs(share - 0.5) <= 0.5 + NOISE) & (total > 0)
    is_sound = is_sound & (w >= 0).all(axis=-1) & ~np.isnan(x).any(axis=-1)
    return np.where(is_sound, _picked(np.take_along_axis(x, order, axis=-1), place), np.nan)


def count_reached(edges: Floats, x: Floats) -> Places:
    """How many of the ascending edges, along the last dimension, x has reached."""
    generous = x + NOISE * np.abs(x)
    is_few = edges.shape[-1] <= _FEW_EDGES
    if edges.size == edges.shape[-1] and not (is_few and x.size > _MANY_VALUES):
        return np.searchsorted(edges.ravel(), generous, side="right")
    if is_few:
        # NumPy is slow to sum along a short dimension.
        count = np.zeros(np.broadcast_shapes(edges.shape[:-1], x.shape), np.uint8)
        for edge in np.moveaxis(edges, -1, 0):
            count += (edge <= generous).view(np.uint8)
        return count.astype(np.intp)
    return np.asarray((edges <= generous[..., None]).sum(axis=-1))


def is_out_of_order(values: Floats, *, ties_too: bool) -> Mask:
    before, after = values[..., :-1], values[..., 1:]
    is_tie = is_close(before, after) & np.isfinite(after)
    return np.asarray(np.where(is_tie, ties_too, after < before).any(axis=-1))


def _in_order(xs: Floats, ys: Floats, where: Floats, order: str) -> tuple[Floats, Floats, Places]:
    """A table with the points that count at its front, and their number. A broken one has no y."""
    xs, where = np.broadcast_arrays(xs, where)
    kept = where == 1
    count = kept.sum(axis=-1)
    is_broken = (np.isnan(where) | (kept & np.isnan(xs))).any(axis=-1) | (count == 0)
    xs = np.where(kept, xs, np.inf)
    arrangement = np.argsort(xs if order == "any" else ~kept, axis=-1, kind="stable")
    xs, ys = _gathered(xs, arrangement), _gathered(ys, arrangement)
    # In a table written in order, a repeated x is a step. After sorting, it is ambiguous.
    is_broken |= is_out_of_order(xs, ties_too=order == "any")
    return xs, np.where(is_broken[..., None], np.nan, ys), count[..., None]


@dataclass(frozen=True)
class Table:
    """A look-up's table, worked out for an x that has reached 0, 1, 2, ... of the points `xs`.

    Those run along the last dimension. Up to `on_point`, the value is `held`. Beyond that it is
    `start`, plus the `line` if there is one: its left end, its width and its rise.
    """

    xs: Floats
    on_point: Floats
    held: Floats
    start: Floats
    line: tuple[Floats, Floats, Floats] | None

    @property
    def shape(self) -> tuple[int, ...]:
        return self.held.shape[:-1]

    def at(self, x: Floats) -> Floats:
        own = _picker(count_reached(self.xs, x), self.shape, self.held.shape[-1])
        if self.line:
            left, width, rise = self.line
            result = x - own(left)
            result /= own(width)
            result *= own(rise)
            result += own(self.start)
            np.putmask(result, np.abs(result) <= own(NOISE * np.abs(self.start)), 0.0)
        else:
            result = np.where(np.isnan(x), np.nan, own(self.start))
        is_on_point = x <= own(self.on_point)
        np.putmask(result, is_on_point, own(self.held))
        return result


def _lookup(operation: Operation, grid: Grid, x: Floats, *table: Floats) -> Floats:
    return table_of(operation, grid, *table).at(x)


def table_of(operation: Operation, grid: Grid, *table: Floats) -> Table:
    below, above, order = operation.options
    xs, ys, where = (grid.at_end(array, operation.along[0]) for array in table)
    xs, ys, count = _in_order(xs, ys, where, order)
    reached = np.arange(xs.shape[-1] + 1)
    last = np.maximum(np.minimum(reached, count) - 1, 0)
    x_last, held = _gathered(xs, last), _gathered(ys, last)
    still_on_point = np.where(reached == 0, -np.inf, x_last + NOISE * np.abs(x_last))
    is_held = ((reached == 0) & (below == "hold")) | ((reached >= count) & (above == "hold"))
    is_void = np.zeros_like(is_held)
    for rule, is_beyond in ((below, reached == 0), (above, reached >= count)):
        is_void |= is_beyond & (rule not in ("hold", "extend"))

    if operation.name == "lookup":
        return Table(xs, still_on_point, held, np.where(is_void, np.nan, held), None)
    left = np.minimum(last, np.maximum(count - 2, 0))
    right = np.minimum(left + 1, np.maximum(count - 1, 0))
    x0, x1, y0, y1 = (_gathered(array, place) for array in (xs, ys) for place in (left, right))
    # A step at the end of a table has no line to extend.
    width = np.where(is_held, np.inf, np.where(x1 == x0, np.nan, x1 - x0))
    start = np.where(is_void, np.nan, np.where(is_held, held, y0))
    return Table(xs, still_on_point, held, start, (x0, width, np.where(is_held, 0, y1 - y0)))


def _picker(places: Places, rows: tuple[int, ...], length: int) -> Callable[[Floats], Floats]:
    """As `_picked`, for arrays that spread to (*rows, length). Each call overwrites the last."""
    flat = places + length * np.arange(math.prod(rows)).reshape(rows)
    out = np.empty(flat.shape)
    return lambda array: np.broadcast_to(array, (*rows, length)).take(flat, mode="wrap", out=out)


def _binned(operation: Operation, grid: Grid, w: Floats, where: Floats, *sides: Floats) -> Floats:
    rows, *bins = operation.along
    (ends,) = operation.options
    w, where = grid.taken(w, [rows]), grid.taken(where, [rows])
    cell, counts = np.zeros((1, 1), np.intp), where == 1
    is_broken = np.isnan(where)
    for axis, values, centres in zip(bins, sides[::2], sides[1::2], strict=True):
        x, centres = grid.taken(values, [rows]), grid.taken(centres, [axis])[:, None, :]
        size = centres.shape[-1]
        is_unsorted = is_out_of_order(centres, ties_too=True) | np.isnan(centres).any(axis=-1)
        is_broken = is_broken | is_unsorted | ((where == 1) & np.isnan(x))
        place = count_reached(_bin_edges(centres), x) - 1
        is_outside = (place < 0) | (place >= size)
        if ends == "drop":
            counts = counts & ~is_outside
        elif ends == "undefined":
            is_broken = is_broken | ((where == 1) & is_outside)
        cell = cell * size + np.clip(place, 0, size - 1)
    shape = [grid.lengths[axis] for axis in bins]
    cell, amounts, is_broken = np.broadcast_arrays(cell, np.where(counts, w, 0), is_broken)
    cases, cells = len(cell), int(np.prod(shape))
    flat = cell + cells * np.arange(cases)[:, None]
    sums = np.bincount(flat.ravel(), amounts.ravel(), cases * cells).reshape(cases, cells)
    sums = np.where(is_broken.any(axis=1, keepdims=True) | np.isinf(sums), np.nan, sums)
    return grid.placed(sums.reshape(cases, *shape), bins)


def _bin_edges(centres: Floats) -> Floats:
    """Midway between the centres. An outer bin reaches as far out as in; a lone one has no end."""
    middles = (centres[..., :-1] + centres[..., 1:]) / 2
    if centres.shape[-1] == 1:
        return np.concatenate([centres - np.inf, centres + np.inf], axis=-1)
    first, last = 2 * centres[..., :1] - middles[..., :1], 2 * centres[..., -1:] - middles[..., -1:]
    return np.concatenate([first, middles, last], axis=-1)


def _classify(operation: Operation, grid: Grid, x: Floats, limits: Floats) -> Floats:
    rising = grid.at_end(limits, operation.along[0])[..., ::-1]
    reached = count_reached(rising, x)
    is_broken = np.isnan(x) | np.isnan(rising).any(axis=-1)
    is_broken = is_broken | is_out_of_order(rising, ties_too=True)
    if operation.options != ("open",):
        is_broken = is_broken | (reached == 0)
    return np.where(is_broken, np.nan, rising.shape[-1] - reached)


def _constant(operation: Operation, grid: Grid) -> Floats:
    if not operation.along:
        return grid.single(operation.numbers[0])
    return grid.placed(np.array([operation.numbers]), operation.along)


_SPECIAL: dict[str, Callable[..., Floats]] = {
    # The runner puts in supplied inputs, the values that a root tries, and the states of a loop.
    **dict.fromkeys(("input", "unknown", "state", "loop"), lambda _, grid, *x: grid.single(np.nan)),
    "constant": _constant,
    "stack": _stack,
    "element": _element,
    "position": _position,
    "length": _length,
    "sum": _sum,
    "cumsum": _cumsum,
    "previous": _previous,
    "mean": _mean,
    "minimum": _extreme,
    "maximum": _extreme,
    "first": _first,
    "quantile": _quantile,
    "interp": _lookup,
    "lookup": _lookup,
    "binned": _binned,
    "classify": _classify,
}
KERNELS = Rules(
    "the NumPy evaluator",
    _SPECIAL,
    elsewhere=[
        name for name, op in OPERATIONS.items() if op.shape in (Shape.POINTWISE, Shape.ROOT)
    ],
)


def lacks_length(operation: Operation, grid: Grid) -> bool:
    """Whether the result depends on the length of an axis that has only single values."""
    is_unknown = any(axis not in grid.lengths for axis in operation.along)
    return is_unknown and operation.op.needs_length
