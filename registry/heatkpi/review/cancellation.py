"""Judges comparisons against the largest term behind them, so that cancellation refutes nothing."""

from collections.abc import Callable, Container, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Grid, Mask, per_case
from heatkpi.engine.arrays.kernels import compared
from heatkpi.engine.arrays.run import Run, computed, computed_from
from heatkpi.engine.plan import NOISE, Operation
from heatkpi.engine.planning.loops import State, loops_of
from heatkpi.operations import COMPARISONS, ROOTS, Op, Rules

AGREEMENT = 1e-9

STRICT = ("less", "greater", "not_equal")
_SUMS = ("sum", "mean", "cumsum")
# A change of this share shows in any sum that keeps the term itself.
_PLAIN_CHANGE = 1e-2
# Rounding errors are followed from one state of a loop to the next through this many of them.
_MOST_HANDOVERS = 4


def magnitudes(
    run: Run, inherited: Mapping[int, Floats] | None = None, only: Container[int] | None = None
) -> list[Floats]:
    """For each slot, the largest term added or subtracted on the way, in that slot's unit.

    `inherited` has that term for the slots of inputs that were themselves computed. If `only`
    some slots are asked for, each of the others gets its own size.
    """
    known = dict(inherited or {})
    with np.errstate(all="ignore"):
        found = _forward(run, known, [], only)
        for loop in (each for each in loops_of(run.plan) if run.grid.lengths.get(each.axis)):
            # Each pass takes the noise one state further, as a state may only copy another.
            for _ in loop.states[:_MOST_HANDOVERS] if only is None or loop.slot in only else ():
                known |= {each.slot: _of_state(run, each, loop.axis, found) for each in loop.states}
                found = _forward(run, known, found[: min(each.slot for each in loop.states)], only)
    return found


def _forward(
    run: Run, known: Mapping[int, Floats], found: list[Floats], only: Container[int] | None
) -> list[Floats]:
    """Add the magnitudes of the slots that `found` does not have yet."""
    for slot in range(len(found), len(run.values)):
        size = np.abs(run.values[slot])
        behind = known.get(slot)
        if behind is None and (only is None or slot in only):
            behind = _behind(run.plan.operations[slot], size, run, found)
        found.append(size if behind is None else np.fmax(size, _finite(behind)))
    return found


def _of_state(run: Run, state: State, axis: str, found: Sequence[Floats]) -> Floats:
    """A state keeps the noise of earlier places. Where the state shrinks, so does that noise."""
    grid = run.grid
    size = np.abs(grid.spread(run.values[state.slot], [axis]))
    shift = Operation("previous", (), 0, along=(axis,))
    large = computed_from(shift, grid, [found[state.next], found[state.start]])
    if large.size > size.size:
        # With one place only, the state is its start, and has fewer cases than its next value.
        return found[state.start]
    kept = np.fmin(size / computed_from(shift, grid, [size, grid.single(0.0)]), 1.0)
    large, kept = (x.swapaxes(grid.dim(axis), 0).copy() for x in np.broadcast_arrays(large, kept))
    # The running maximum reaches twice as far back in each round.
    for reach in (2**power for power in range((len(large) - 1).bit_length())):
        large[reach:] = np.fmax(large[reach:], kept[reach:] * large[:-reach])
        kept[reach:] = kept[reach:] * kept[:-reach]
    return np.asarray(large.swapaxes(grid.dim(axis), 0))


def divides_by_noise(run: Run, large: Sequence[Floats]) -> Mask:
    """The cases in which a divisor is 0 but for rounding, so that the quotient means nothing."""
    found = np.array([False])
    for slot in {each.operands[1] for each in run.plan.operations if each.name == "divide"}:
        size = np.abs(run.values[slot])
        found = found | per_case((size > 0) & (size <= NOISE * large[slot]))
    return found


def _loses_a_term(run: Run, slot: int) -> Mask:
    """The cases in which a term is too small to show in this sum, or this underflows to 0."""
    operation = run.plan.operations[slot]
    if operation.name in ("exp", "power"):
        return per_case((run.values[slot] == 0) & (run.values[operation.operands[0]] != 0))
    if operation.name in ("add", "subtract"):
        a, b = (np.abs(run.values[each]) for each in operation.operands)
        small, large = np.minimum(a, b), np.maximum(a, b)
    elif operation.name in _SUMS:
        small = np.abs(run.values[operation.operands[0]])
        large = small.max(axis=run.grid.dims(operation.along), keepdims=True)
    else:
        return np.array([False])
    return per_case((small > 0) & (small <= AGREEMENT * large))


def _lost_terms(run: Run) -> list[Mask]:
    """For each slot, the cases in which a term was lost on the way to it."""
    found: list[Mask] = []
    for slot, operation in enumerate(run.plan.operations):
        behind = (found[each] for each in operation.operands)
        found.append(reduce(np.logical_or, behind, _loses_a_term(run, slot)))
    return found


def _fades(run: Run, large: Sequence[Floats], last: int) -> Mask:
    """The pairs of cases between which a slight change dwindles into noise on its way."""
    found = np.array([False])
    changes: list[Floats] = []
    for slot, operation in enumerate(run.plan.operations[: last + 1]):
        change = np.zeros(1)
        if len(values := run.values[slot]) > 1:
            sizes = np.maximum(*np.split(np.broadcast_to(large[slot], values.shape), 2))
            shares = np.nan_to_num(np.abs(np.subtract(*np.split(values, 2))) / sizes)
            change = shares.reshape(len(shares), -1).max(axis=1)
            # Unlike Min, rounding or a branch, these have no level stretch of their own.
            op = operation.op
            if (op.slopes and not op.branches) or op.name == "interp":
                before = reduce(np.maximum, (changes[each] for each in operation.operands))
                is_slight = (before > NOISE) & (before < _PLAIN_CHANGE)
                found = found | (is_slight & (change <= NOISE) & per_case(sizes > 0))
        changes.append(change)
    return found


def _finite(values: Floats) -> Floats:
    return np.where(np.isinf(values), np.nan, values)


class _Operands(NamedTuple):
    """`large` has the magnitude of each operand, and `size` the absolute value of the result."""

    operation: Operation
    grid: Grid
    values: list[Floats]
    large: list[Floats]
    size: Floats


def _behind(operation: Operation, size: Floats, run: Run, found: Sequence[Floats]) -> Floats | None:
    values = [run.values[slot] for slot in operation.operands]
    large = [found[slot] for slot in operation.operands]
    return _MAGNITUDES[operation.name](_Operands(operation, run.grid, values, large, size))


def _by_slopes(x: _Operands) -> Floats:
    assert x.operation.op.slopes
    terms = zip(x.operation.op.slopes(np, *x.values), x.large, strict=True)
    return np.asarray(reduce(np.maximum, (np.abs(slope) * large for slope, large in terms)))


def _carried(x: _Operands) -> Floats:
    """An operation that passes on values passes on their magnitudes in the same way."""
    linear = x.operation.op.linear_in
    assert linear
    x.values[linear] = x.large[linear]
    return computed_from(x.operation, x.grid, x.values)


def _largest_along(x: _Operands, large: Floats) -> Floats:
    return np.asarray(large.max(axis=x.grid.dims(x.operation.along), keepdims=True))


def _of_picked(x: _Operands, otherwise: Floats | float) -> Floats:
    return np.where(np.abs(x.values[0]) == x.size, x.large[0], otherwise)


_Magnitude = Callable[[_Operands], Floats | None]


def _by_properties(op: Op) -> _Magnitude | None:
    if op.is_condition or op.stair or not op.operands:
        return lambda x: None
    return _by_slopes if op.slopes else _carried if op.linear_in else None


_SPECIAL: dict[str, _Magnitude] = {
    **dict.fromkeys(("abs", "net"), lambda x: x.large[0]),
    **dict.fromkeys(("min", "max", "fallback"), lambda x: _of_picked(x, x.large[1])),
    "divide": lambda x: np.maximum(x.large[0], x.large[1] * x.size) / np.abs(x.values[1]),
    **dict.fromkeys(("power", "sqrt"), lambda x: x.size * x.large[0] / np.abs(x.values[0])),
    "sum": lambda x: _largest_along(x, x.large[0]),
    **dict.fromkeys(("minimum", "maximum"), lambda x: _largest_along(x, _of_picked(x, 0))),
    **dict.fromkeys(("quantile", "binned", "classify", "state", "loop", *ROOTS), lambda x: None),
}
_MAGNITUDES = Rules("the judge of cancellation", _SPECIAL, _by_properties)


def _judged(
    name: str, sides: Sequence[Floats], large: Sequence[Floats], share: float, lost: Mask | None
) -> Floats:
    """A comparison whose sides agree within `share` of their largest term.

    `lost` is given where a tie can refute the claim. The comparison is then open between noise and
    agreement, and where floats have lost what would tell: 1 + exp(-x) is 1 to them from some x on.
    """
    left, right = sides
    largest = np.maximum(*large)
    with np.errstate(all="ignore"):
        result = compared(name, left, right, share * largest)
        if lost is None:
            return result
        is_open = result != compared(name, left, right, NOISE * largest)
        is_open = is_open | (lost & (np.abs(left - right) <= NOISE * largest))
    return np.where(is_open, np.nan, result)


def _affirmed(run: Run, step: int) -> set[int]:
    """The parts of a condition whose truth can only help it: none under a `not`, for one."""
    found = [run.plan.steps[step].slot]
    for slot in found:
        operation = run.plan.operations[slot]
        if operation.step == step and operation.name in ("and", "or", "copy"):
            found += operation.operands
        elif operation.step == step and operation.name in ("minimum", "maximum"):
            found.append(operation.operands[0])
        elif operation.step == step and operation.name == "select":
            found += operation.operands[1::2]
    return set(found)


def only_gains_from_tolerance(run: Run, step: int) -> bool:
    """Whether a condition that holds still does if its comparisons allow for larger terms."""
    affirmed = _affirmed(run, step)
    return all(
        slot in affirmed and operation.name not in STRICT
        for slot, operation in enumerate(run.plan.operations)
        if operation.step == step and operation.name in COMPARISONS
    )


def rejudged(run: Run, large: Sequence[Floats], step: int, share: float) -> Floats:
    """The value of a condition's step, with its own comparisons judged as a claim's are."""
    values, affirmed, lost = list(run.values), _affirmed(run, step), list[Mask]()
    for slot, operation in enumerate(run.plan.operations):
        if operation.step != step or operation.name in ROOTS:
            continue
        if operation.name in COMPARISONS:
            a, b = operation.operands
            hidden = None
            if operation.name in STRICT or slot not in affirmed:
                lost = lost or _lost_terms(run)
                hidden = run.grid.placed(lost[a] | lost[b], ())
            sides, sizes = (values[a], values[b]), (large[a], large[b])
            values[slot] = _judged(operation.name, sides, sizes, share, hidden)
        elif any(values[operand] is not run.values[operand] for operand in operation.operands):
            with np.errstate(over="raise", divide="raise", invalid="ignore"):
                values[slot] = computed(operation, run.grid, values)
    return values[run.plan.steps[step].slot]


def trend_judged(run: Run, large: Sequence[Floats], slot: int, name: str, pairs: int) -> Floats:
    """Compares the later end of each pair with the earlier. The run has all earlier ends first."""

    def ends(array: Floats) -> list[Floats]:
        return np.split(np.broadcast_to(array, (2 * pairs, *array.shape[1:])), 2)[::-1]

    hidden = None
    if name in STRICT:
        lost = np.broadcast_to(_lost_terms(run)[slot], 2 * pairs)
        with np.errstate(all="ignore"):
            hidden = run.grid.placed(lost[:pairs] | lost[pairs:] | _fades(run, large, slot), ())
    return _judged(name, ends(run.values[slot]), ends(large[slot]), AGREEMENT, hidden)
