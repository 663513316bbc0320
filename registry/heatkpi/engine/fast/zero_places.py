"""Leaves out the places of a long axis at which the terms of all sums are 0 in all cases.

Bounds over the cases find those places, such as the hours in which no collector gains heat.
Rounding keeps the order of numbers, so bounds that are computed as the values are hold exactly.
"""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Grid, Mask
from heatkpi.engine.fast import folds
from heatkpi.engine.fast.conditions import as_floats
from heatkpi.engine.fast.layout import CASE, Layout
from heatkpi.engine.fast.shared_points import Lines
from heatkpi.engine.fast.sparse_sum import SparseSum
from heatkpi.engine.fast.stages import ON_LINES, Stage, Staged
from heatkpi.engine.fast.tasks import BySlot

# With fewer places or cases, or more places left, the search costs more than it saves.
FEWEST_PLACES = 1_000
FEWEST_CASES = 24
_LARGEST_SHARE = 0.75

# The least and the greatest value of all cases. They are NaN if a value may be undefined.
Bounds = tuple[Floats, Floats]


def _hull(*values: Floats) -> Bounds:
    return reduce(np.minimum, values), reduce(np.maximum, values)


def _ends(bounds: Bounds) -> Sequence[Floats]:
    return bounds[:1] if bounds[0] is bounds[1] else bounds


def _product(a: Bounds, b: Bounds) -> Bounds:
    return _hull(*(x * y for x in _ends(a) for y in _ends(b)))


def _quotient(a: Bounds, b: Bounds) -> Bounds:
    b = _finite(b)
    has_one_sign = (b[0] > 0) | (b[1] < 0)
    return _hull(*(x / np.where(has_one_sign, y, np.nan) for x in _ends(a) for y in _ends(b)))


def _extreme(pick: np.ufunc, a: Bounds, b: Bounds) -> Bounds:
    low, high = map(pick, _finite(a), _finite(b))
    return low, high


def _or_zero(total: Bounds, *_: Bounds) -> Bounds:
    zeros = np.zeros(total[0].shape[-1])
    return np.minimum(total[0], zeros), np.maximum(total[1], zeros)


_RULES: dict[str, Callable[..., Bounds]] = {
    "add": lambda a, b: (a[0] + b[0], a[1] + b[1]),
    "subtract": lambda a, b: (a[0] - b[1], a[1] - b[0]),
    "negative": lambda a: (-a[1], -a[0]),
    "multiply": _product,
    "divide": _quotient,
    "min": partial(_extreme, np.minimum),
    "max": partial(_extreme, np.maximum),
    "net": _or_zero,
}


@dataclass(frozen=True)
class ZeroPlaces:
    """The `slots` lead to the `terms` of the sums along the innermost axis."""

    staged: Staged
    slots: Sequence[int]
    terms: Collection[int]

    @staticmethod
    def of(staged: Staged, kept: Collection[int]) -> "ZeroPlaces | None":
        """It is None unless the tiles' series are only summed, and bounds can follow them."""
        axis, operations, dims = staged.layout.order[-1], staged.operations, staged.dims
        length = staged.layout.grid.lengths.get(axis, 0)
        if length < FEWEST_PLACES or not folds.can_sum_in_stretches(length):
            return None
        tiled = [slot for slot in operations if staged.stages[slot] is Stage.TILE]
        along = [operations[slot] for slot in tiled if axis in operations[slot].along]
        terms = {each.operands[0] for each in along}
        behind = set(terms)
        for slot in reversed(tiled):
            behind.update(operations[slot].operands if slot in behind else ())
        slots = [slot for slot in tiled if slot in behind]
        earlier = {each for slot in tiled for each in operations[slot].operands}.difference(tiled)
        is_fit = (
            all(each.name == "sum" and each.along == (axis,) for each in along)
            and all(axis in dims[slot] for slot in terms)
            and all(s in behind and s not in kept for s in tiled if axis in dims[s])
            and all(operations[s].name in _RULES or operations[s].name == ON_LINES for s in slots)
            and not any({CASE, axis} <= dims[slot] for slot in earlier)
        )
        return ZeroPlaces(staged, slots, terms) if terms and is_fit else None

    def left_out(self, values: BySlot, cases: int) -> tuple[Layout, BySlot, SparseSum] | None:
        """The layout, the values and the sum for the other places, if those are few enough."""
        if cases < FEWEST_CASES:
            return None
        staged, layout = self.staged, self.staged.layout
        axis, is_needed = layout.order[-1], self._needed(values)
        if np.count_nonzero(is_needed) > _LARGEST_SHARE * is_needed.size:
            return None
        total = SparseSum.of(is_needed)
        own = {
            slot: value.take(total.places, -1) if axis in staged.dims.get(slot, ()) else value
            for slot, value in values.items()
        }
        for slot in self.slots:
            if staged.operations[slot].name == ON_LINES and axis in staged.dims[slot]:
                (lines,) = staged.operations[slot].operands
                own[lines] = values[lines].at(total.places)
        grid = Grid(layout.grid.axes, {**layout.grid.lengths, axis: len(total.places)})
        return replace(layout, grid=grid), own, total

    def _needed(self, values: BySlot) -> Mask:
        staged, layout = self.staged, self.staged.layout
        found: dict[int, Bounds] = {}

        def bounds_of(slot: int) -> Bounds:
            if slot not in found:
                own = as_floats(values[slot])
                is_shared = CASE not in staged.dims[slot]
                found[slot] = (own, own) if is_shared else _over(own, layout.dim(CASE))
            return found[slot]

        with np.errstate(all="ignore"):
            for slot in self.slots:
                name, operands = staged.operations[slot].name, staged.operations[slot].operands
                if name == ON_LINES:
                    own = _on_lines(values[operands[0]], layout.shape(staged.dims[slot], 1))
                else:
                    own = _RULES[name](*map(bounds_of, operands[: 1 if name == "net" else 2]))
                found[slot] = own
        ends = (end != 0 for slot in self.terms for end in bounds_of(slot))
        rows = (end.reshape(-1, end.shape[-1]).any(axis=0) for end in ends)
        return np.asarray(reduce(np.logical_or, rows))


def _over(values: Floats, dim: int) -> Bounds:
    return np.minimum.reduce(values, dim, keepdims=True), np.maximum.reduce(
        values, dim, keepdims=True
    )


def _on_lines(lines: Lines, shape: tuple[int, ...]) -> Bounds:
    start, rise = (_over(each, 0) for each in (lines.start, lines.rise))
    (least, most), (a, b) = ([end.take(lines.lines) for end in own] for own in (start, rise))
    low, high = _hull(a * lines.share, b * lines.share)
    return _or_zero(((low + least).reshape(shape), (high + most).reshape(shape)))


def _finite(bounds: Bounds) -> Bounds:
    """An infinite value is undefined. A minimum, a maximum or a quotient could lose it."""
    low, high = bounds
    if math.isfinite(low.min() - high.max()):
        return bounds
    is_finite = np.isfinite(low) & np.isfinite(high)
    return np.where(is_finite, low, np.nan), np.where(is_finite, high, np.nan)
