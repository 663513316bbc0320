"""Exact derivatives, carried forward through a plan one operation at a time."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Grid
from heatkpi.engine.arrays.run import Run, computed_from
from heatkpi.engine.plan import Operation
from heatkpi.engine.planning.loops import Loop, loops_of
from heatkpi.engine.planning.slots import root_body
from heatkpi.operations import Op, Rules

# From the operands' values and derivatives. It gives None for a result that moves only in jumps.
_Rule = Callable[[Operation, Grid, list[Floats], list[Floats]], Floats | None]
_Moves = dict[int, Floats]

# Beyond so many values that a loop carries over, differences give the derivative.
_MOST_STATES = 40


def tangents(done: Run, id: str, direction: Floats) -> dict[int, Floats]:
    """How fast each slot moves as the input moves along `direction`. NaN where no rule tells.

    A slot that the input does not reach is left out.
    """
    plan = done.plan
    seeds = {
        step.slot: done.grid.placed(direction, step.axes)
        for step in plan.steps
        if step.id == id and plan.operations[step.slot].name == "input"
    }
    with np.errstate(all="ignore"):
        return _carried(done, range(len(plan.operations)), seeds)


def _carried(done: Run, slots: Iterable[int], seeds: _Moves) -> _Moves:
    """The seeds, and the derivatives of these slots. A state stands still until its loop closes."""
    found = dict(seeds)
    for slot in slots:
        operation = done.plan.operations[slot]
        if operation.name == "loop":
            (loop,) = (each for each in loops_of(done.plan) if each.slot == slot)
            found = _carried(done, loop.body, found | _of_states(done, loop, found))
        elif operation.name == "state" or found.keys().isdisjoint(operation.operands):
            continue
        elif operation.name == "root":
            found[slot] = _of_root(done, operation, found) + np.zeros_like(done.values[slot])
        else:
            values = [done.values[operand] for operand in operation.operands]
            moves = [
                found.get(operand, np.zeros_like(value))
                for operand, value in zip(operation.operands, values, strict=True)
            ]
            moved = _RULES[operation.name](operation, done.grid, values, moves)
            if moved is not None:
                found[slot] = moved + np.zeros_like(done.values[slot])
    return found


def _of_root(done: Run, root: Operation, found: _Moves) -> Floats:
    """The root moves so that its function stays 0. The run has left the function at the root."""
    function, unknown = root.operands[:2]
    along_unknown = {unknown: np.ones_like(done.values[unknown])}
    slope = _carried(done, root_body(done.plan, root), along_unknown).get(function, 0.0)
    move = found.get(function, done.grid.single(0.0))
    return np.where(move == 0, 0.0, -move / slope)


def _of_states(done: Run, loop: Loop, found: _Moves) -> _Moves:
    """The derivatives d of the states follow the linear recurrence d' = A d + b.

    Passes over the whole series give A and b at every place, so only that product is repeated.
    """
    grid, states = done.grid, loop.states
    if loop.axis not in grid.lengths or not any({s.start, s.next} & found.keys() for s in states):
        return {}
    dim, count = grid.dim(loop.axis), grid.lengths[loop.axis]
    # With the loop's axis first, each state is a table with a row for each place.
    axes = ((loop.axis, *done.plan.operations[each.slot].options) for each in states)
    shapes = [grid.spread(grid.single(0.0), own).swapaxes(0, dim).shape for own in axes]
    ends = np.cumsum([math.prod(shape[1:]) for shape in shapes])
    if ends[-1] > _MOST_STATES:
        return {each.slot: grid.single(np.nan) for each in states}

    def table(moves: _Moves, slots: Iterable[int]) -> Floats:
        arrays = (moves.get(slot, grid.single(0.0)).swapaxes(0, dim) for slot in slots)
        return np.hstack(
            [np.broadcast_to(a, s).reshape(count, -1) for a, s in zip(arrays, shapes, strict=True)]
        )

    def by_state(rows: Floats) -> _Moves:
        parts = zip(states, np.hsplit(rows, ends[:-1]), shapes, strict=True)
        return {each.slot: part.reshape(shape).swapaxes(0, dim) for each, part, shape in parts}

    following = [each.next for each in states]
    units = (by_state(np.tile(unit, (count, 1))) for unit in np.eye(ends[-1]))
    gains = np.stack([table(_carried(done, loop.body, unit), following) for unit in units], axis=2)
    pushes, rows = table(found, following), table(found, [each.start for each in states])
    for place in range(1, count):
        rows[place] = gains[place - 1] @ rows[place - 1] + pushes[place - 1]
    return by_state(rows)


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
    **dict.fromkeys(("classify", "crossings"), _level),
    **dict.fromkeys(("minimum", "maximum", "quantile"), _not_exact),
    # `_carried` treats these itself, as they take more than their own operands.
    **dict.fromkeys(("root", "state", "loop"), _not_exact),
}
_RULES = Rules("the differentiation", _SPECIAL, _by_properties)
