"""Finds the operations of a run at which a formula switches between branches or steps.

Between two of them a result is smooth, so it is either level throughout or meets a goal only at
single points. That is what tells a plateau from a curve that merely comes very close.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.grid import Floats, Grid, is_close
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.plan import NOISE, Operation
from heatkpi.operations import COMPARISONS, Op, Rules, Shape

# A `decision` picks a branch. A `stair` does so too, but may have steps without number.
# A `hint` decides nothing, but something narrow may hide where it changes.
Kind = Literal["decision", "stair", "hint"]


@dataclass(frozen=True)
class Switch:
    """`state` is constant between two changes, and `signal` passes through 0 at each.

    Both have a row for each case, and are NaN where the case does not need them.
    """

    kind: Kind
    state: Floats
    signal: Floats | None = None


def switches(done: Run, needed: trace.Masks, unknown: str, count: int) -> Iterator[Switch]:
    """The switches that depend on the unknown. Every run of a plan gives them in the same order."""
    plan, varying = done.plan, set[int]()
    for slot, operation in enumerate(plan.operations):
        step = plan.steps[operation.step]
        # The value that a root tries is left at that root, and so moves with the unknown.
        is_unknown = operation.name == "unknown" or (operation.name, step.id) == ("input", unknown)
        if not is_unknown and varying.isdisjoint(operation.operands):
            continue
        varying.add(slot)
        operands = [done.values[operand] for operand in operation.operands]
        computed = _Computed(operation, done.grid, done.values[slot], operands)
        mask = needed.get(slot, done.grid.single(False))
        for found in _RULES[operation.name](computed):
            shape = (count, *done.values[slot].shape[1:])
            signal = None if found.signal is None else _rows(found.signal, mask, shape)
            yield Switch(found.kind, _rows(found.state, mask, shape), signal)


def _rows(values: Floats, mask: np.typing.NDArray[np.bool_], shape: tuple[int, ...]) -> Floats:
    masked = np.where(mask, values, np.nan)
    return np.broadcast_to(masked, np.broadcast_shapes(masked.shape, shape)).reshape(shape[0], -1)


def _side(a: Floats, b: Floats) -> Floats:
    return np.where(is_close(a, b), 0, np.sign(a - b))


class _Computed(NamedTuple):
    operation: Operation
    grid: Grid
    value: Floats
    operands: list[Floats]


def _crossing(computed: _Computed) -> list[Switch]:
    a, b = computed.operands
    return [Switch("decision", _side(a, b), a - b)]


def _stair(computed: _Computed) -> list[Switch]:
    (x, *step), value = computed.operands, computed.value
    steps, stair = (x / step[0] + 0.5, value / step[0]) if step else (x, value)
    return [Switch("stair", np.rint(stair), steps)]


def _place(computed: _Computed) -> list[Switch]:
    """The place in a series from which the result is taken."""
    operation, grid, value, (x, *_) = computed
    places = np.arange(1.0, max(x.size // len(x), 1) + 1)
    taken = (x == value) * places.reshape((1, *x.shape[1:]))
    return [Switch("decision", taken.max(axis=grid.dims(operation.along), keepdims=True))]


def _elementary(computed: _Computed) -> list[Switch]:
    """The ends of the function's domain, and its turning points."""
    op, (x,) = computed.operation.op, computed.operands
    assert op.elementary
    signals = [x - end for end in op.elementary.domain if np.isfinite(end)]
    if op.slopes and not op.elementary.is_increasing:
        with np.errstate(all="ignore"):
            signals += op.slopes(np, x)
    return [_sign("hint", signal) for signal in signals]


def _sign(kind: Kind, signal: Floats) -> Switch:
    return Switch(kind, np.sign(signal), signal)


def _among(x: Floats, edges: Floats) -> Switch:
    """Where x lies in a table. The signal is its distance to the nearest edge, with a sign."""
    beyond = x[..., None] - edges
    slack = NOISE * np.abs(x)[..., None]
    state = (beyond > slack).sum(axis=-1) + (beyond >= -slack).sum(axis=-1)
    nearest = np.fmin.reduce(np.abs(beyond), axis=-1)
    signal = np.where((beyond > 0).sum(axis=-1) % 2, nearest, -nearest)
    return Switch("decision", state.astype(np.float64), signal)


_Rule = Callable[[_Computed], list[Switch]]


def _by_properties(op: Op) -> _Rule | None:
    if op.elementary:
        return _elementary
    if op.shape is Shape.LOOK_UP:
        return lambda x: [_among(x.operands[0], x.grid.at_end(x.operands[1], x.operation.along[0]))]
    if op.stair:
        return _stair
    # An operation that is linear in its branches switches where their conditions do.
    return (lambda x: []) if op.is_condition or op.linear_in or not op.operands else None


_SPECIAL: dict[str, _Rule] = {
    **dict.fromkeys((*COMPARISONS, "min", "max"), _crossing),
    **dict.fromkeys(("abs", "divide"), lambda x: [_sign("decision", x.operands[-1])]),
    "power": lambda x: [_sign("hint", x.operands[0])],
    **dict.fromkeys(("add", "subtract", "net"), lambda x: [Switch("hint", np.sign(x.value))]),
    **dict.fromkeys(("minimum", "maximum", "quantile"), _place),
    "binned": lambda x: [Switch("decision", (x.value == 0).astype(np.float64))],
    "root": lambda x: [Switch("decision", np.isnan(x.value).astype(np.float64))],
    **dict.fromkeys(("multiply", "negative", "fallback", "crossings"), lambda x: []),
    **dict.fromkeys(("state", "loop"), lambda x: []),
}
_RULES = Rules("the solver", _SPECIAL, _by_properties)
