"""Applies one operation of a plan to arrays."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from heatkpi.engine.arrays import kernels, series_kernels
from heatkpi.engine.arrays.grid import Floats, Grid
from heatkpi.engine.plan import Operation
from heatkpi.operations import Shape

BySlot = Sequence[Floats] | Mapping[int, Floats]


def raising() -> np.errstate:
    """The state in which `computed` must be called."""
    return np.errstate(over="raise", divide="raise", invalid="ignore", under="ignore")


def _raises_on_infinity() -> bool:
    for function, operand in ((np.divide, 0.0), (np.multiply, 1e308)):
        with raising(), suppress(FloatingPointError):
            function(np.full(4, 1e308), operand)
            return False
    return True


# WebAssembly has no floating-point flags, so NumPy raises no FloatingPointError there. Code that
# catches that error must not run without them.
HAS_FLAGS = _raises_on_infinity()


def computed(operation: Operation, grid: Grid, values: BySlot) -> Floats:
    """An infinite result is undefined. If NumPy tells of one, other results need no test."""
    if HAS_FLAGS:
        try:
            return _applied(operation, grid, values)
        except FloatingPointError:
            pass
    with np.errstate(all="ignore"):
        result = _applied(operation, grid, values)
    is_infinite = np.isinf(result)
    return np.where(is_infinite, np.nan, result) if is_infinite.any() else result


def computed_from(operation: Operation, grid: Grid, operands: Sequence[Floats]) -> Floats:
    """As `computed`, with these in place of its own operands."""
    if HAS_FLAGS and operation.op.shape is Shape.POINTWISE:
        with suppress(FloatingPointError):
            return kernels.KERNELS[operation.name](*operands)
    return computed(replace(operation, operands=tuple(range(len(operands)))), grid, operands)


def _applied(operation: Operation, grid: Grid, values: BySlot) -> Floats:
    operands = [values[slot] for slot in operation.operands]
    if operation.op.shape is Shape.POINTWISE:
        return kernels.KERNELS[operation.name](*operands)
    if series_kernels.lacks_length(operation, grid):
        return grid.single(np.nan)
    return series_kernels.KERNELS[operation.name](operation, grid, *operands)
