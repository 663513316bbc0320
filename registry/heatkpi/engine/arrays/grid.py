"""How arrays are laid out while a plan runs.

Every array has a first dimension for the cases, then one for each axis of the plan. Where a value
does not vary, the dimension has the size 1, so NumPy broadcasts by axis name.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.plan import NOISE

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

# The arrays of a block stay in the processor's caches. Smaller blocks lose more time to Python.
BLOCK_CASES = 50_000
# For up to so many values, NumPy's argmin is quicker than its min, which takes long to start.
FEW_VALUES = 20_000
_CACHED_VALUES = 140_000


@dataclass(frozen=True)
class Grid:
    """An axis is missing from `lengths` if nothing on it is a series."""

    axes: tuple[str, ...]
    lengths: Mapping[str, int]

    def dim(self, axis: str) -> int:
        return 1 + self.axes.index(axis)

    def dims(self, axes: Sequence[str]) -> tuple[int, ...]:
        return tuple(map(self.dim, axes))

    def place(self, axis: str, place: int) -> tuple[slice, ...]:
        """The index of one place along an axis. It keeps all dimensions."""
        return (*[slice(None)] * self.dim(axis), slice(place, place + 1))

    def single(self, value: Any) -> NDArray[Any]:
        return np.full((1,) * (1 + len(self.axes)), value)

    def spread(self, array: NDArray[Any], axes: Sequence[str]) -> NDArray[Any]:
        shape = list(array.shape)
        for axis in axes:
            shape[self.dim(axis)] = self.lengths.get(axis, 1)
        return np.broadcast_to(array, shape)

    def placed(self, array: NDArray[Any], axes: Sequence[str]) -> NDArray[Any]:
        """From the dimensions (case, *axes) to the grid's."""
        if not self.axes:
            return array
        padded = array.reshape(array.shape + (1,) * (len(self.axes) - len(axes)))
        if tuple(axes) == self.axes[: len(axes)]:
            return padded
        return padded.transpose(_order_in_grid(self.axes, tuple(axes)))

    def taken(self, array: NDArray[Any], axes: Sequence[str]) -> NDArray[Any]:
        """From the grid's dimensions to (case, *axes), at full length along each."""
        if not self.axes:
            return array
        if not axes:
            return array.reshape(len(array))
        moved = np.moveaxis(self.spread(array, axes), self.dims(axes), range(1, 1 + len(axes)))
        return moved.reshape(moved.shape[: 1 + len(axes)])

    def at_end(self, array: NDArray[Any], axis: str) -> NDArray[Any]:
        """With this axis moved to a new last dimension, which frees its own for another use."""
        return np.swapaxes(self.spread(array, [axis])[..., None], self.dim(axis), -1)


@lru_cache(maxsize=1024)
def _order_in_grid(grid: tuple[str, ...], axes: tuple[str, ...]) -> tuple[int, ...]:
    own = [*axes, *(axis for axis in grid if axis not in axes)]
    return 0, *(1 + own.index(axis) for axis in grid)


def joined(parts: Sequence[Floats], dim: int) -> Floats:
    """The arrays one after the other along a dimension, and spread alike along the others."""
    shapes = {part.shape for part in parts}
    if len(shapes) > 1:
        full = np.broadcast_shapes(*((*own[:dim], 1, *own[dim + 1 :]) for own in shapes))
        spread = {own: (*full[:dim], own[dim], *full[dim + 1 :]) for own in shapes}
        parts = [
            x if x.shape == spread[x.shape] else np.broadcast_to(x, spread[x.shape]) for x in parts
        ]
    return np.concatenate(parts, axis=dim)


def is_close(a: Floats, b: Floats) -> Mask:
    return np.abs(a - b) <= NOISE * np.maximum(np.abs(a), np.abs(b))


def last_equal(numbers: Floats, direction: float) -> Floats:
    """For each number, the furthest float towards -inf or inf that counts as equal to it."""
    with np.errstate(all="ignore"):
        found = numbers + np.copysign(NOISE * numbers, direction)
        while (
            is_out := (np.isinf(found) | ~is_close(found, numbers)) & np.isfinite(numbers)
        ).any():
            found = np.where(is_out, np.nextafter(found, numbers), found)
        while True:
            beyond = np.nextafter(found, direction)
            if not (is_in := np.isfinite(beyond) & is_close(beyond, numbers)).any():
                return np.asarray(found)
            found = np.where(is_in, beyond, found)


@lru_cache(maxsize=1024)
def equal_range(number: float) -> tuple[float, float]:
    """The least and the greatest float that count as equal to this one."""
    low, high = (last_equal(np.array(number), end).item() for end in (-math.inf, math.inf))
    return low, high


def is_searchable(values: NDArray[Any]) -> bool:
    """Whether argmin is quicker than min. It is, unless it must first copy a long array."""
    return values.size <= FEW_VALUES or values.flags.carray


def least(values: NDArray[Any]) -> float:
    """It is NaN if any value is."""
    if is_searchable(values):
        return float(values.item(values.argmin()))
    return float(np.minimum.reduce(values, axis=None))


def extent(values: NDArray[Any]) -> tuple[float, float]:
    """The least and the greatest value. Both are NaN if any value is."""
    if values.ndim == 1 and len(values) > _CACHED_VALUES:
        # The second pass over a block finds it in the processor's cache.
        starts = range(0, len(values), _CACHED_VALUES)
        ends = np.array([extent(values[start : start + _CACHED_VALUES]) for start in starts])
        return float(ends.min()), float(ends.max())
    if not is_searchable(values):
        return float(np.minimum.reduce(values, None)), float(np.maximum.reduce(values, None))
    low = float(values.item(values.argmin()))
    return low, float(values.item(values.argmax())) if low == low else low


def has_nan(values: Floats) -> bool:
    return bool(values.size) and math.isnan(least(values))


def has_any(mask: Mask) -> bool:
    """As `mask.any()`, but quick to start, and it stops at the first that is set."""
    flat = mask.ravel("K")
    return bool(flat.size and flat[flat.argmax()])


def holds(condition: NDArray[Any]) -> Mask:
    """Where a condition is true, whether it is held as floats or as booleans."""
    return condition if condition.dtype == np.bool_ else condition == 1


def both(a: Mask, b: Mask) -> Mask:
    """a & b for masks of equally many dimensions. NumPy is slow to spread a single boolean."""
    if a.size == 1 and a.item():
        return b
    if b.size == 1 and b.item():
        return a
    # It spreads bytes faster than booleans.
    return a & b if a.shape == b.shape else (a.view(np.uint8) & b.view(np.uint8)).view(np.bool_)


def per_case(mask: Mask) -> Mask:
    """Whether the mask is set anywhere in each case."""
    if mask.ndim == 1:
        return mask
    if mask.size == len(mask) > 0:
        return mask.flatten()
    return np.asarray(mask.any(axis=tuple(range(1, mask.ndim))))
