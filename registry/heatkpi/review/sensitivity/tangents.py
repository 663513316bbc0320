"""Exact derivatives, carried forward through a plan one operation at a time."""

from collections.abc import Callable

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Grid
from heatkpi.engine.arrays.run import Run, computed_from
from heatkpi.engine.plan import Operation
from heatkpi.operations import Op, Rules

# From the operands' values and derivatives. It gives None for a result that moves only in jumps.
_Rule = Callable[[Operation, Grid, list[Floats], list[Floats]], Floats | None]


def tangents(done: Run, id: str, direction: Floats) -> dict[int, Floats]:
    """How fast each slot moves as the input moves along `direction`. NaN where no rule tells.

    A slot that the input does not reach is left out.
    """
    plan, found = done.plan, dict[int, Floats]()
    with np.errstate(all="ignore"):
        for slot, operation in enumerate(plan.operations):
            step = plan.steps[operation.step]
            if operation.name == "input" and step.id == id:
                found[slot] = done.grid.placed(direction, step.axes)
            elif found.keys() & set(operation.operands):
                values = [done.values[operand] for operand in operation.operands]
                moves = [
                    found.get(operand, np.zeros_like(value))
                    for operand, value in zip(operation.operands, values, strict=True)
                ]
                moved = _RULES[operation.name](operation, done.grid, values, moves)
                if moved is not None:
                    found[slot] = moved + np.zeros_like(done.values[slot])
    return found


def _chain_rule(each: Operation, grid: Grid, values: list[Floats], moves: list[Floats]) -> Floats:
    assert each.op.slopes
    terms = zip(each.op.slopes(np, *values), moves, strict=True)
    return np.asarray(sum(np.where(move == 0, 0, slope * move) for slope, move in terms))


def _linear(each: Operation, grid: Grid, values: list[Floats], moves: list[Floats]) -> Floats:
    """A linear operation treats the derivatives of its operands as it treats their values."""
    if each.name == "interp" and any(np.any(move != 0) for move in moves[:2]):
        return grid.single(np.nan)
    assert each.op.linear_in
    values[each.op.linear_in] = moves[each.op.linear_in]
    return computed_from(each, grid, values)


def _extreme(each: Operation, grid: Grid, values: list[Floats], moves: list[Floats]) -> Floats:
    return np.where((values[0] <= values[1]) == (each.name == "min"), *moves)


def _not_exact(each: Operation, grid: Grid, values: list[Floats], moves: list[Floats]) -> Floats:
    return grid.single(np.nan if any(np.any(move != 0) for move in moves) else 0.0)


def _level(each: Operation, grid: Grid, values: list[Floats], moves: list[Floats]) -> None:
    return None


def _by_properties(op: Op) -> _Rule | None:
    if op.is_condition or op.stair or not op.operands:
        return _level
    return _chain_rule if op.slopes else _linear if op.linear_in else None


_SPECIAL: dict[str, _Rule] = {
    **dict.fromkeys(("min", "max"), _extreme),
    "net": lambda each, grid, values, moves: moves[0],
    "fallback": lambda each, grid, values, moves: np.where(np.isnan(values[0]), *moves[::-1]),
    **dict.fromkeys(("classify", "crossings", "loop"), _level),
    **dict.fromkeys(("minimum", "maximum", "quantile", "root", "state"), _not_exact),
}
_RULES = Rules("the differentiation", _SPECIAL, _by_properties)
