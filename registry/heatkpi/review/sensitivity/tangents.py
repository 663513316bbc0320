"""Exact derivatives, carried forward through a plan one operation at a time.

sympy differentiates each kind of operation once, so no long expression is ever built.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from heatkpi.engine.grid import Floats
from heatkpi.engine.plan import COMPARISONS, Operation
from heatkpi.engine.run import Run, computed_from

_SMOOTH: dict[str, Callable[[Any, Any, Any], Any]] = {
    "add": lambda _, a, b: a + b,
    "subtract": lambda _, a, b: a - b,
    "multiply": lambda _, a, b: a * b,
    "divide": lambda _, a, b: a / b,
    "power": lambda _, a, b: a**b,
    "negative": lambda _, a, b: -a,
    "abs": lambda sympy, a, b: sympy.Abs(a),
    "exp": lambda sympy, a, b: sympy.exp(a),
    "log": lambda sympy, a, b: sympy.log(a),
    "sqrt": lambda sympy, a, b: sympy.sqrt(a),
}
# Each is linear in these operands, so it treats their derivatives as it treats their values.
_LINEAR = {
    **dict.fromkeys(("copy", "stack", "sum", "cumsum"), slice(None)),
    **dict.fromkeys(("element", "mean", "first", "binned"), slice(0, 1)),
    **dict.fromkeys(("interp", "lookup"), slice(2, 3)),
    "select": slice(1, None, 2),
    "choose": slice(1, None),
}
STEPPED = ("floor", "ceiling", "round")
_LEVEL = (*STEPPED, *COMPARISONS, "and", "or", "not", "given", "defined", "classify", "crossings")


@cache
def _partials(name: str) -> list[Callable[..., Any]]:
    import sympy

    a, b = sympy.symbols("a b", real=True)
    formula = _SMOOTH[name](sympy, a, b)
    # powsimp turns b*a**b/a into b*a**(b - 1), which has a value at 0.
    slopes = (sympy.powsimp(formula.diff(symbol)) for symbol in (a, b))
    return [sympy.lambdify((a, b), slope, "numpy") for slope in slopes]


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
            elif operation.name not in _LEVEL and found.keys() & set(operation.operands):
                values = [done.values[operand] for operand in operation.operands]
                moves = [
                    found.get(operand, np.zeros_like(value))
                    for operand, value in zip(operation.operands, values, strict=True)
                ]
                moved = _moved(operation, done, values, moves)
                found[slot] = moved + np.zeros_like(done.values[slot])
    return found


def _moved(operation: Operation, done: Run, values: list[Floats], moves: list[Floats]) -> Floats:
    name = operation.name
    if name in _SMOOTH:
        terms = (
            np.where(move == 0, 0, partial(values[0], values[-1]) * move)
            for partial, move in zip(_partials(name), moves, strict=False)
        )
        return np.asarray(sum(terms))
    if name in ("min", "max"):
        return np.where((values[0] <= values[1]) == (name == "min"), *moves)
    if name == "net":
        return moves[0]
    if name == "fallback":
        return np.where(np.isnan(values[0]), moves[1], moves[0])
    if name not in _LINEAR or (name == "interp" and _any_moves(moves[:2])):
        return done.grid.single(np.nan if _any_moves(moves) else 0.0)
    mixed = list(values)
    mixed[_LINEAR[name]] = moves[_LINEAR[name]]
    return computed_from(operation, done.grid, mixed)


def _any_moves(moves: Sequence[Floats]) -> bool:
    return any(np.any(move != 0) for move in moves)
