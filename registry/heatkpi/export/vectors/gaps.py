"""How far a case is from a branch. A gap is 0 where the branch is taken, and guides the search."""

from functools import reduce

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask, is_close
from heatkpi.engine.arrays.run import Run
from heatkpi.operations import COMPARISONS

# A value is just short of a limit if it is within this share of it.
_CLOSE = 0.05
_DEEPEST = 8


def missed(is_met: Mask, a: Floats | float = 0.0, b: Floats | float = 1.0) -> Floats:
    """The gap is 0 where `is_met`. Elsewhere it grows with the distance between `a` and `b`."""
    apart = np.abs(np.subtract(a, b))
    # Beside 0 every number is relatively as far, so the absolute distance counts a little.
    distance = apart / (np.abs(a) + np.abs(b) + 1e-300) + np.log1p(apart) / 100
    return np.where(is_met, 0.0, 1e-3 + distance)


def of_truth(slot: int, wanted: bool, run: Run, depth: int = 0) -> Floats:
    operation = run.plan.operations[slot]
    is_met = run.values[slot] == wanted
    if operation.name in COMPARISONS:
        return missed(is_met, *(run.values[operand] for operand in operation.operands))
    if operation.name not in ("and", "or", "not", "copy") or depth > _DEEPEST:
        return missed(is_met)
    inner = wanted != (operation.name == "not")
    parts = [of_truth(operand, inner, run, depth + 1) for operand in operation.operands]
    needs_all = (operation.name == "and") == wanted
    gap: Floats = reduce(np.add if needs_all else np.minimum, parts)
    return gap


def of_branch(conditions: tuple[int, ...], run: Run) -> Floats:
    """The gap to a case in which the last condition holds and no earlier one does."""
    *earlier, own = conditions
    return reduce(np.add, (of_truth(c, False, run) for c in earlier), of_truth(own, True, run))


def of_value(slot: int, value: float, run: Run) -> Floats:
    values = run.values[slot]
    return missed(values == value, values, value)


def of_presence(slot: int, wanted: bool, run: Run) -> Floats:
    return missed(np.isnan(run.values[slot]) != wanted)


def below(a: Floats, b: Floats) -> Floats:
    return missed((a < b) & ~is_close(a, b), a, b)


def reaching(a: Floats, b: Floats) -> Floats:
    return missed((a > b) | is_close(a, b), a, b)


def on(a: Floats, b: Floats) -> Floats:
    return missed(is_close(a, b), a, b)


def just_below(a: Floats, b: Floats) -> Floats:
    return below(a, b) + reaching(a, b - _CLOSE * np.where(b == 0, 1, np.abs(b)))


def of_order(lower: int, upper: int, run: Run) -> Floats:
    return below(run.values[lower], run.values[upper])


def of_tie(a: int, b: int, run: Run) -> Floats:
    return on(run.values[a], run.values[b])


def of_sign(slot: int, sign: int, run: Run) -> Floats:
    return below(np.zeros(1), sign * run.values[slot])


def point(slot: int, place: int, run: Run) -> tuple[Floats, Floats]:
    """The x of a look-up or a classification, and the edge at one index of its table."""
    operation = run.plan.operations[slot]
    x, edges = (run.values[operand] for operand in operation.operands[:2])
    return x, run.grid.at_end(edges, operation.along[0])[..., place]


def of_class(slot: int, place: int, count: int, run: Run) -> Floats:
    gap = missed(~np.isnan(run.values[slot]))
    gap = gap + reaching(*point(slot, place, run)) if place < count else gap
    return gap + below(*point(slot, place - 1, run)) if place else gap


def of_stretch(slot: int, place: int, run: Run) -> Floats:
    """The gap to a case whose x lies strictly between this point of a table and the next."""
    (x, low), (_, high) = (point(slot, each, run) for each in (place, place + 1))
    return below(np.minimum(low, high), x) + below(x, np.maximum(low, high))


def of_side(slot: int, side: str, run: Run) -> Floats:
    """The gap to a case whose x lies below, within or above the table's valid points."""
    operation = run.plan.operations[slot]
    x, xs, _, where = (run.values[operand] for operand in operation.operands)
    points = run.grid.at_end(np.where(where == 1, xs, np.nan), operation.along[0])
    low, high = np.fmin.reduce(points, axis=-1), np.fmax.reduce(points, axis=-1)
    if side == "within":
        return reaching(x, low) + reaching(high, x) + missed(~np.isnan(run.values[slot]))
    return below(x, low) if side == "below" else below(high, x)
