"""Chooses the operations that share a compiled loop, and calls that loop."""

import ctypes
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.fast import folds, kernels
from heatkpi.engine.fast.compiled.library import Library
from heatkpi.engine.fast.compiled.loop_code import EXTREMES, LANES, LoopCode, is_printable
from heatkpi.engine.fast.conditions import Values
from heatkpi.engine.fast.layout import CASE
from heatkpi.engine.fast.specialising import Specialised
from heatkpi.engine.fast.stages import COMBINATION, TAKE, Staged, number_at
from heatkpi.engine.fast.tasks import BySlot, Frame

_CODES = np.array([0.0, 1.0, np.nan])
# Each operand of a select adds a bracket, and the compiler limits how deep those may nest.
_MOST_OPERANDS = 40


def can_fuse_series(special: Specialised) -> bool:
    """Else a sweep is quicker, because each NumPy call between two loops needs whole series."""
    return all(
        is_printable(each, number_at(special, each.operands[-1]))
        for slot, each in special.operations.items()
        if kernels.is_pointwise(each) and CASE in special.dims[slot] and len(special.dims[slot]) > 1
    )


def fused_axis_of(staged: Staged, slot: int) -> str | None:
    """The axis of the loop that the operation can be in, or CASE if it needs no other."""
    operation, dims = staged.operations[slot], staged.dims[slot]
    if operation.name == "sum" or operation.name in EXTREMES:
        dims, (axis, *others) = staged.dims[operation.operands[0]], operation.along
        if others or axis not in dims:
            return None
        if operation.name == "sum":
            # The sum of a stretch is known to follow NumPy's order.
            length = staged.layout.grid.lengths[axis]
            is_fit = CASE not in dims or folds.can_sum_in_stretches(length)
        else:
            is_fit = kernels.is_plain_along(staged, slot)
    elif operation.name == "interp":
        is_fit = staged.has_own_points(operation)
    else:
        is_fit = (
            (operation.name == TAKE or kernels.is_pointwise(operation))
            and len(operation.operands) <= _MOST_OPERANDS
            and is_printable(operation, number_at(staged, operation.operands[-1]))
        )
    return max(dims) if is_fit and len(dims - {CASE}) <= 1 else None


class Fused:
    """A kernel that sets the values of the `outputs`, and gives that of the last one.

    Each output has the number of a frame's array. In a stretch, the loop runs along the `axis`.
    Elsewhere it runs along the cases, and for each eight of them along the axis.
    """

    def __init__(
        self,
        staged: Staged,
        library: Library,
        axis: str,
        slots: list[int],
        outputs: Mapping[int, int],
        is_stretch: bool,
    ) -> None:
        inner, outer = (axis, None) if is_stretch else (CASE, axis or None)
        self._code = code = LoopCode(staged, inner, outer, slots, outputs)
        self._library, self._number = library, library.add(code.source)
        self._outputs, self._last = outputs, [*outputs][-1]
        self._layout, self._inner, self._dims = staged.layout, inner, staged.dims
        self._dim = staged.layout.dim(inner)
        self._measured = next(slot for slot in code.inputs if inner in staged.dims[slot])
        self._words = ctypes.c_long * (len(code.inputs) + len(code.arrays) + 2)
        self._shapes = lru_cache(maxsize=8)(self._shapes_for)

    def __call__(self, frame: Frame, values: BySlot, _: Floats) -> Any:
        code = self._code
        n = frame.cases if self._inner == CASE else values[self._measured].shape[self._dim]
        count = max([values[slot].shape[self._dim] for slot in code.tables], default=0)
        shapes = self._shapes(n, count)
        read = [
            _whole(values[slot], shapes[slot], np.uint16 if slot == COMBINATION else np.float64)
            for slot in code.inputs
        ]
        filled = {slot: frame.arrays[self._outputs[slot]] for slot in code.arrays}
        # C checks no index, so nothing may reach it that has another size than it expects.
        if (
            n < LANES
            or (code.tables and values[COMBINATION].max() >= count)
            or not all(own.shape == shapes[s] and own.flags.carray for s, own in filled.items())
        ):
            raise AssertionError("the arrays do not fit the compiled loop")
        arrays = *read, *filled.values(), frame.scratch((code.scratch,))
        addresses = self._words(*[each.ctypes.data for each in arrays], count)
        totals = (ctypes.c_double * len(code.totals))()
        self._library.functions[self._number](addresses, 0, n, totals)
        values.update(zip(code.totals, totals, strict=True))
        for slot, own in filled.items():
            values[slot] = _condition_in(own) if slot in code.conditions else own
        return values[self._last]

    def _shapes_for(self, length: int, combinations: int) -> dict[int, tuple[int, ...]]:
        """The `length` is that of the inner dimension."""
        shapes = {}
        for slot in (*self._code.inputs, *self._code.arrays):
            shape = [*self._layout.shape(self._dims[slot], 0)]
            if self._inner in self._dims[slot]:
                shape[self._dim] = combinations if slot in self._code.tables else length
            shapes[slot] = (*shape,)
        return shapes


def _whole(values: Values, shape: tuple[int, ...], kind: type) -> Values:
    spread = values if values.shape == shape else np.broadcast_to(values, shape)
    return np.ascontiguousarray(spread, kind)


def _condition_in(memory: Floats) -> Values:
    """It is booleans, unless it is undefined somewhere."""
    codes = memory.reshape(-1).view(np.uint8)[: memory.size].reshape(memory.shape)
    return codes.view(np.bool_) if codes.item(codes.argmax()) < 2 else _CODES.take(codes)
