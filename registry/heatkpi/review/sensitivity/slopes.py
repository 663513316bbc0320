"""The slope of each result along one input, and whether a slope can be trusted there."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.results import diagnosis
from heatkpi.model.ranges import is_outside
from heatkpi.review.cancellation import magnitudes
from heatkpi.review.one_case import ROUNDING, OneCase, per_row
from heatkpi.review.sensitivity.tangents import tangents

Shape = Literal["smooth", "kink", "jump", "edge"]

_STEP, _FINER = 1e-5, 8
_OFFSETS = np.array([-1, -1 / _FINER, 0, 1 / _FINER, 1])
# Slopes that differ by less than this share are the same.
_ALIKE = 1e-3
# 1 % of the input in steps, and the share by which the mean slope across it may differ.
_WIDE, _UNLIKE = 0.01 / _STEP, 0.2


@dataclass(frozen=True)
class Slope:
    """At a kink, `value` is the steeper of `below` and `above`. At a jump it is NaN.

    An `edge` has a result on one side only. `held_by` are the steps whose limit or rounding keeps
    some of the input's effect from the result. `across` has the results at 1 % less and 1 % more of
    the input, if they do not bear the slope out.
    """

    value: float
    is_exact: bool
    shape: Shape
    below: float
    above: float
    held_by: tuple[tuple[str, str], ...]
    across: tuple[float, float] | None = None


def slopes(case: OneCase, id: str, direction: Floats) -> dict[int, Slope]:
    """For each target's step. `direction` is how far the input's values move per unit."""
    values, quantity = case.batch.values[id], case.quantity(id)
    size = np.nanmax(np.abs(values)) / (np.abs(direction).max() or 1.0)
    usual = max(map(abs, quantity.typical)) if quantity.typical and not quantity.axes else 1.0
    step = _STEP * (max(size, 1.0) if quantity.measure.is_temperature else size or usual or 1.0)
    # A long series can hide many small steps, between which the slope misleads.
    offsets = np.append(_OFFSETS, [-_WIDE, _WIDE]) if case.is_long else _OFFSETS
    moved = values + step * offsets.reshape((-1,) + (1,) * (values.ndim - 1)) * direction
    outside = np.broadcast_to(is_outside(moved, quantity.allowed), moved.shape)
    is_barred = outside.reshape(len(moved), -1).any(axis=1)

    done, around = case.as_given, case.run({id: moved})
    exact, large, found = tangents(done, id, direction), magnitudes(done), {}
    for target in case.plan.targets:
        slot = case.plan.steps[target].slot
        results = np.where(is_barred, np.nan, per_row(around.values[slot], len(moved)))
        tangent = float(exact[slot].item()) if slot in exact else 0.0
        noise = 4 * ROUNDING * float(large[slot].item()) * _FINER / float(step)
        held_by = tuple(dict.fromkeys(_holders(done, target, exact)))
        with np.errstate(all="ignore"):
            slope = _judged(results[: len(_OFFSETS)], float(step), tangent, noise, held_by)
        if case.is_long:
            less, more = map(float, results[len(_OFFSETS) :])
            mean = (more - less) / (2 * _WIDE * float(step))
            if abs(mean - slope.value) > _UNLIKE * max(abs(mean), abs(slope.value)) + noise:
                slope = replace(slope, across=(less, more))
        found[target] = slope
    return found


def _judged(
    results: Floats, step: float, tangent: float, noise: float, held_by: tuple[tuple[str, str], ...]
) -> Slope:
    far_below, below, _, above, far_above = map(float, (results - results[2]) / (step * _OFFSETS))
    sides = [(near, far) for near, far in ((below, far_below), (above, far_above)) if near == near]
    # At a jump or an infinite slope, a difference quotient grows as its step shrinks.
    if not sides or any(abs(near) > 1.5 * abs(far) + noise for near, far in sides):
        return Slope(np.nan, False, "jump", below, above, held_by)
    # Each side's slope with the step taken to 0, which removes the curve's own bend.
    limits = [near + (near - far) / (_FINER - 1) if far == far else near for near, far in sides]
    limits = [0.0 if abs(limit) <= noise else limit for limit in limits]
    bend = float(np.nansum([abs(near - far) for near, far in sides]))
    slack = _ALIKE * max(map(abs, limits)) + noise + bend
    if abs(limits[0] - limits[-1]) > slack:
        return Slope(max(limits, key=abs), False, "kink", limits[0], limits[-1], ())
    is_exact = abs(tangent - limits[0]) <= slack
    value = tangent if is_exact else sum(limits) / len(limits)
    # Terms that cancel leave a trace of rounding, which is no influence.
    value = 0.0 if abs(value) <= noise * _STEP / _FINER else value
    shape: Shape = "smooth" if len(sides) == 2 else "edge"
    return Slope(value, is_exact, shape, below, above, held_by)


def _holders(done: Run, target: int, exact: Mapping[int, Floats]) -> Iterator[tuple[str, str]]:
    """The single values at which a moving operand gives a result that stands still."""
    plan = done.plan
    for slot, mask in sorted(diagnosis.needed_for(done, [target]).items()):
        operation, step = plan.operations[slot], plan.steps[plan.operations[slot].step]
        is_limit = operation.name in ("min", "max")
        if not (is_limit or operation.op.stair or operation.name == "lookup") or mask.size > 1:
            continue
        operands = operation.operands if is_limit else operation.operands[:1]
        moves = any(np.any(exact.get(operand, 0) != 0) for operand in operands)
        if moves and done.values[slot].size == 1 and not np.any(exact.get(slot, 0) != 0):
            yield "limit" if is_limit else "steps", step.label
