"""Judges comparisons against the largest term behind them, so that cancellation refutes nothing."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from heatkpi.engine.grid import Floats, Mask, per_case
from heatkpi.engine.kernels import compared
from heatkpi.engine.plan import COMPARISONS, NOISE, Operation
from heatkpi.engine.run import Run, computed

AGREEMENT = 1e-9

STRICT = ("less", "greater", "not_equal")
# These pass on one of some operands, so they pass on its magnitude too.
_CARRIED = {
    "select": slice(1, None, 2),
    "choose": slice(1, None),
    "stack": slice(None),
    **dict.fromkeys(("element", "first", "mean", "cumsum"), slice(0, 1)),
    **dict.fromkeys(("interp", "lookup"), slice(2, 3)),
}


def magnitudes(run: Run) -> list[Floats]:
    """For each slot, the largest term added or subtracted on the way, in that slot's unit."""
    found: list[Floats] = []
    with np.errstate(all="ignore"):
        for operation, value in zip(run.plan.operations, run.values, strict=True):
            size = np.abs(value)
            behind = _behind(operation, size, run, found)
            found.append(size if behind is None else np.fmax(size, _finite(behind)))
    return found


def divides_by_noise(run: Run, large: Sequence[Floats]) -> Mask:
    """The cases in which a divisor is 0 but for rounding, so that the quotient means nothing."""
    found = np.array([False])
    for slot in {each.operands[1] for each in run.plan.operations if each.name == "divide"}:
        size = np.abs(run.values[slot])
        found = found | per_case((size > 0) & (size <= NOISE * large[slot]))
    return found


def loses_a_term(run: Run) -> Mask:
    """The cases in which a term is too small to show in its sum, or underflows to 0."""
    found = np.array([False])
    for operation, value in zip(run.plan.operations, run.values, strict=True):
        if operation.name in ("add", "subtract"):
            a, b = (np.abs(run.values[slot]) for slot in operation.operands)
            small = np.minimum(a, b)
            found = found | per_case((small > 0) & (small <= AGREEMENT * np.maximum(a, b)))
        elif operation.name in ("exp", "power"):
            found = found | per_case((value == 0) & (run.values[operation.operands[0]] != 0))
    return run.grid.placed(found, ())


def _finite(values: Floats) -> Floats:
    return np.where(np.isinf(values), np.nan, values)


def _behind(operation: Operation, size: Floats, run: Run, found: Sequence[Floats]) -> Floats | None:
    values = [run.values[slot] for slot in operation.operands]
    large = [found[slot] for slot in operation.operands]
    match operation.name:
        case "copy" | "negative" | "abs" | "net":
            return large[0]
        case "add" | "subtract":
            return reduce(np.maximum, large)
        case "min" | "max" | "fallback":
            return np.where(np.abs(values[0]) == size, large[0], large[1])
        case "multiply":
            return np.maximum(large[0] * np.abs(values[1]), large[1] * np.abs(values[0]))
        case "divide":
            return np.maximum(large[0], large[1] * size) / np.abs(values[1])
        case "power" | "sqrt":
            return size * large[0] / np.abs(values[0])
        case "exp":
            return size * large[0]
        case "log":
            return large[0] / np.abs(values[0])
        case "sum" | "minimum" | "maximum":
            dims = run.grid.dims(operation.along)
            if operation.name == "sum":
                return np.asarray(large[0].max(axis=dims, keepdims=True))
            picked = np.where(np.abs(values[0]) == size, large[0], 0)
            return np.asarray(picked.max(axis=dims, keepdims=True))
    if operation.name not in _CARRIED:
        return None
    carried = _CARRIED[operation.name]
    values[carried] = large[carried]
    places = tuple(range(len(values)))
    local = Operation(operation.name, places, 0, (), operation.options, operation.along)
    return computed(local, run.grid, values)


def judged(
    name: str, sides: Sequence[Floats], large: Sequence[Floats], share: float, lost: Mask
) -> Floats:
    """A comparison whose sides agree within `share` of their largest term.

    Whether one is strictly greater is open between noise and agreement, and where floats have
    `lost` the term that would tell: 1 + exp(-x) is 1 to them from some x on.
    """
    left, right = sides
    largest = np.maximum(*large)
    with np.errstate(all="ignore"):
        result = compared(name, left, right, share * largest)
        if name not in STRICT:
            return result
        is_open = result != compared(name, left, right, NOISE * largest)
        is_open = is_open | (lost & (np.abs(left - right) <= NOISE * largest))
    return np.where(is_open, np.nan, result)


def rejudged(run: Run, large: Sequence[Floats], step: int, share: float) -> Floats:
    """The value of a condition's step, with its own comparisons judged as a claim's are."""
    values = list(run.values)
    is_strict = any(each.step == step and each.name in STRICT for each in run.plan.operations)
    lost = loses_a_term(run) if is_strict else run.grid.single(False)
    for slot, operation in enumerate(run.plan.operations):
        if operation.step != step or operation.name in ("root", "crossings"):
            continue
        if operation.name in COMPARISONS:
            sides = [values[operand] for operand in operation.operands]
            behind = [large[operand] for operand in operation.operands]
            values[slot] = judged(operation.name, sides, behind, share, lost)
        elif any(values[operand] is not run.values[operand] for operand in operation.operands):
            with np.errstate(over="raise", divide="raise", invalid="ignore"):
                values[slot] = computed(operation, run.grid, values)
    return values[run.plan.steps[step].slot]
