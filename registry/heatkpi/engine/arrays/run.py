"""Runs a plan on arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from heatkpi.engine.arrays import kernels, roots, series_kernels
from heatkpi.engine.arrays.grid import Floats, Grid
from heatkpi.engine.plan import SCAN, Operation, Plan
from heatkpi.operations import ROOTS, Shape

_SCAN_BLOCK_VALUES = 1_000_000

BySlot = Sequence[Floats] | Mapping[int, Floats]


@dataclass(frozen=True)
class Run:
    """`values` has the array of each slot."""

    plan: Plan
    grid: Grid
    values: Sequence[Floats]

    def of_step(self, step: int) -> Floats:
        return self.values[self.plan.steps[step].slot]

    def along_its_axes(self, step: int) -> Floats:
        """With the dimensions (case, *axes), less any axis on which nothing is a series."""
        axes = [axis for axis in self.plan.steps[step].axes if axis in self.grid.lengths]
        return self.grid.taken(self.of_step(step), axes)


def run(plan: Plan, inputs: Mapping[str, Floats], lengths: Mapping[str, int]) -> Run:
    """Each input has the dimensions (case, *its axes), any of which may have the size 1."""
    grid = Grid(plan.axes, lengths)
    values: list[Floats] = []
    scans: dict[tuple[int, ...], roots.Scan] = {}
    with raising():
        for operation in plan.operations:
            step = plan.steps[operation.step]
            if operation.name == "input" and step.id in inputs:
                values.append(grid.placed(inputs[step.id], step.axes))
            elif operation.name in ROOTS:
                with np.errstate(over="ignore", divide="ignore"):
                    values.append(_solved(operation, plan, grid, values, scans))
            else:
                values.append(computed(operation, grid, values))
    return Run(plan, grid, values)


def raising() -> np.errstate:
    """The state in which `computed` must be called."""
    return np.errstate(over="raise", divide="raise", invalid="ignore", under="ignore")


def computed(operation: Operation, grid: Grid, values: BySlot) -> Floats:
    """An infinite result is undefined. NumPy tells of one, so other results need no test."""
    try:
        return _applied(operation, grid, values)
    except FloatingPointError:
        with np.errstate(all="ignore"):
            result = _applied(operation, grid, values)
        return np.where(np.isinf(result), np.nan, result)


def computed_from(operation: Operation, grid: Grid, operands: Sequence[Floats]) -> Floats:
    """As `computed`, with these in place of its own operands."""
    return computed(replace(operation, operands=tuple(range(len(operands)))), grid, operands)


def _applied(operation: Operation, grid: Grid, values: BySlot) -> Floats:
    operands = [values[slot] for slot in operation.operands]
    if operation.op.shape is Shape.POINTWISE:
        return kernels.KERNELS[operation.name](*operands)
    if series_kernels.lacks_length(operation, grid):
        return grid.single(np.nan)
    return series_kernels.KERNELS[operation.name](operation, grid, *operands)


def _body(plan: Plan, function: int, unknown: int) -> list[int]:
    """The slots that lie between a root's unknown and its function."""
    varying = {unknown}
    for slot in range(unknown + 1, function + 1):
        if varying.intersection(plan.operations[slot].operands):
            varying.add(slot)
    needed = {function}
    for slot in sorted(varying, reverse=True):
        if slot in needed:
            needed.update(plan.operations[slot].operands)
    return sorted((varying & needed) - {unknown})


def _solved(
    operation: Operation,
    plan: Plan,
    grid: Grid,
    values: list[Floats],
    scans: dict[tuple[int, ...], roots.Scan],
) -> Floats:
    function, unknown, *ends = operation.operands
    body = _body(plan, function, unknown)
    low, high = (values[end].reshape(-1, 1) for end in ends)

    def at(points: Floats) -> Floats:
        values[unknown] = grid.placed(points, [SCAN])
        with np.errstate(over="raise", divide="raise"):
            for slot in body:
                values[slot] = computed(plan.operations[slot], grid, values)
        scanned = Grid(grid.axes, {SCAN: points.shape[1]}).taken(values[function], [SCAN])
        return np.broadcast_to(scanned, np.broadcast_shapes(scanned.shape, points.shape))

    pick, spacing = operation.options
    if operation.operands not in scans:
        at(low + 0 * high)
        size = max(values[slot].size for slot in [unknown, *body])
        block = max(1, _SCAN_BLOCK_VALUES // max(size, 1))
        scans[operation.operands] = roots.scan(at, low, high, spacing, block)
    found = scans[operation.operands]
    if operation.name == "crossings":
        result = found.crossings.sum(axis=1, keepdims=True).astype(np.float64)
    else:
        result = roots.refined(at, found, pick)
    # The body is left at the root, or else mid-range, for those who ask what was needed.
    middle = (low + high) / 2
    at(np.where(np.isnan(result), middle, result) if operation.name == "root" else middle)
    return grid.placed(result, [SCAN])
