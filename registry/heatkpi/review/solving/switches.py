"""The places in a run where a formula changes its course.

Between two of them a result is smooth, so it is either level throughout or meets a goal only at
single points. That is what tells a plateau from a curve that merely comes very close.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from heatkpi.engine import trace
from heatkpi.engine.grid import Floats, Grid, is_close
from heatkpi.engine.plan import COMPARISONS, NOISE, Operation
from heatkpi.engine.run import Run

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
    """Those that depend on the unknown. Every run of one plan gives the same, in one order."""
    plan, varying = done.plan, set[int]()
    for slot, operation in enumerate(plan.operations):
        step = plan.steps[operation.step]
        is_unknown = operation.name == "input" and step.id == unknown
        if not is_unknown and varying.isdisjoint(operation.operands):
            continue
        varying.add(slot)
        operands = [done.values[operand] for operand in operation.operands]
        mask = needed.get(slot, done.grid.single(False))
        for found in _of(operation, done.grid, done.values[slot], operands):
            shape = (count, *done.values[slot].shape[1:])
            signal = None if found.signal is None else _rows(found.signal, mask, shape)
            yield Switch(found.kind, _rows(found.state, mask, shape), signal)


def _rows(values: Floats, mask: np.typing.NDArray[np.bool_], shape: tuple[int, ...]) -> Floats:
    masked = np.where(mask, values, np.nan)
    return np.broadcast_to(masked, np.broadcast_shapes(masked.shape, shape)).reshape(shape[0], -1)


def _side(a: Floats, b: Floats) -> Floats:
    return np.where(is_close(a, b), 0, np.sign(a - b))


def _of(operation: Operation, grid: Grid, value: Floats, sides: list[Floats]) -> Iterator[Switch]:
    name = operation.name
    if name in COMPARISONS or name in ("min", "max"):
        yield Switch("decision", _side(*sides), sides[0] - sides[1])
    elif name in ("abs", "divide"):
        yield Switch("decision", np.sign(sides[-1]), sides[-1])
    elif name in ("sqrt", "log", "power"):
        yield Switch("hint", np.sign(sides[0]), sides[0])
    elif name in ("add", "subtract", "net"):
        yield Switch("hint", np.sign(value))
    elif name in ("floor", "ceiling", "round"):
        steps = sides[0] / sides[1] + 0.5 if name == "round" else sides[0]
        stair = value / sides[1] if name == "round" else value
        yield Switch("stair", np.rint(stair), steps)
    elif name in ("interp", "lookup", "classify"):
        yield _among(sides[0], grid.at_end(sides[1], operation.along[0]))
    elif name in ("minimum", "maximum", "quantile"):
        places = np.arange(1.0, max(sides[0].size // len(sides[0]), 1) + 1)
        taken = (sides[0] == value) * places.reshape((1, *sides[0].shape[1:]))
        yield Switch("decision", taken.max(axis=grid.dims(operation.along), keepdims=True))
    elif name == "binned":
        yield Switch("decision", (value == 0).astype(np.float64))
    elif name == "root":
        yield Switch("decision", np.isnan(value).astype(np.float64))


def _among(x: Floats, edges: Floats) -> Switch:
    """Where x lies in a table. The signal is its distance to the nearest edge, with a sign."""
    beyond = x[..., None] - edges
    slack = NOISE * np.abs(x)[..., None]
    state = (beyond > slack).sum(axis=-1) + (beyond >= -slack).sum(axis=-1)
    nearest = np.fmin.reduce(np.abs(beyond), axis=-1)
    signal = np.where((beyond > 0).sum(axis=-1) % 2, nearest, -nearest)
    return Switch("decision", state.astype(np.float64), signal)
