"""A result as a function of one number, sampled at many points at once."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.grid import Floats, Mask, per_case
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.plan import NOISE
from heatkpi.engine.results import diagnosis
from heatkpi.review.cancellation import magnitudes
from heatkpi.review.one_case import ROUNDING, OneCase, per_row
from heatkpi.review.solving.switches import Switch, switches

Marks = NDArray[np.uint64]

# Signals are kept for every point, so those of long series are left to their states.
_WIDEST_SIGNAL, _MOST_SIGNALS = 16, 200
# However much rounding a result has suffered, it must be within this share of the goal.
_LOOSEST = 1e-7


@dataclass(frozen=True)
class Samples:
    """A row for each point. `noise` is what rounding may have done to `y`.

    `decisions`, `hints` and `stairs` are digests of the states of those switches. `climbs` are
    the signals of the stairs, and `signals` those of the others.
    """

    x: Floats
    y: Floats
    noise: Floats
    decisions: Marks
    hints: Marks
    stairs: Marks
    climbs: Floats
    signals: Floats

    @staticmethod
    def of_values(x: Floats, y: Floats, noise: Floats) -> Samples:
        """Samples without data on switches."""
        marks, signals = np.zeros(len(x), np.uint64), np.empty((len(x), 0))
        return Samples(x, y, noise, marks, marks, marks, signals, signals)

    @staticmethod
    def joined(*parts: Samples) -> Samples:
        """In ascending order."""
        _, order = np.unique(np.concatenate([part.x for part in parts]), return_index=True)
        columns = ([getattr(part, each.name) for part in parts] for each in fields(Samples))
        return Samples(*(np.concatenate(column)[order] for column in columns))

    @property
    def breaks(self) -> Mask:
        """For each two neighbours, whether the formula changes branch or step between them."""
        marks = (self.decisions, self.stairs, np.isnan(self.y))
        return np.asarray(np.any([mark[1:] != mark[:-1] for mark in marks], axis=0))

    def sides(self, goal: float) -> Floats:
        """1 above the goal, -1 below, and 0 within rounding of it."""
        return np.where(np.abs(self.y - goal) <= self.noise, 0, np.sign(self.y - goal))

    def hits(self, goal: float) -> Mask:
        slack = np.minimum(self.noise, _LOOSEST * abs(goal)) if goal else self.noise
        return np.abs(self.y - goal) <= np.maximum(slack, NOISE * abs(goal))


class Curve:
    """`lacking` gathers the inputs that were missed at some points."""

    def __init__(self, case: OneCase, unknown: str) -> None:
        self.case = case
        self.unknown = unknown
        self.effort = case.effort([unknown])
        self.lacking: dict[str, None] = {}
        self._weights: dict[int, Marks] = {}

    def at(self, points: Any) -> Samples:
        x = np.unique(np.asarray(points, dtype=np.float64)) + 0.0
        parts, start = [], 0
        for done, count in self.case.runs(lambda s: {self.unknown: x[s]}, len(x), self.effort):
            with np.errstate(all="ignore"):
                parts.append(self._sampled(done, x[start : start + count]))
            start += count
        return Samples.joined(*parts)

    def edge_signals(self, points: Any) -> Floats:
        """For each point, the signals that cross 0 where a decision or a stair changes."""
        x = np.asarray(points, dtype=np.float64)
        done = self.case.run({self.unknown: x})
        everywhere = dict.fromkeys(range(len(done.values)), done.grid.single(True))
        with np.errstate(all="ignore"):
            columns = [
                _from_step(each.signal) if each.kind == "stair" else each.signal
                for each in switches(done, everywhere, self.unknown, len(x))
                if each.kind != "hint" and each.signal is not None
            ]
        return _beside(columns, len(x))

    def _sampled(self, done: Run, x: Floats) -> Samples:
        count, (target,) = len(x), done.plan.targets
        needed, large = diagnosis.needed_for(done, [target]), magnitudes(done)
        lacking = diagnosis.lacking_inputs(done, needed)
        self.lacking |= dict.fromkeys(done.plan.steps[step].id for step in lacking)
        found = list(switches(done, needed, self.unknown, count))
        y = per_row(done.of_step(target), count)
        noise = ROUNDING * per_row(large[done.plan.steps[target].slot], count)
        narrow = [
            (each.kind == "stair", each.signal)
            for each in found
            if each.signal is not None and each.signal.shape[1] <= _WIDEST_SIGNAL
        ]
        climbs = _beside([signal for is_stair, signal in narrow if is_stair], count)
        signals = _beside([signal for is_stair, signal in narrow if not is_stair], count)
        return Samples(
            x,
            np.where(_divides_by_noise(done, needed, large), np.nan, y),
            noise,
            self._digest(found, "decision", count),
            self._digest(found, "hint", count),
            self._digest(found, "stair", count),
            climbs[:, :_MOST_SIGNALS],
            signals[:, :_MOST_SIGNALS],
        )

    def _digest(self, found: list[Switch], kind: str, count: int) -> Marks:
        states = _beside([each.state for each in found if each.kind == kind], count)
        width = states.shape[1]
        if width not in self._weights:
            rng = np.random.default_rng(0)
            self._weights[width] = rng.integers(0, 2**63, (width,)).astype(np.uint64) | np.uint64(1)
        bits = np.ascontiguousarray(np.where(np.isnan(states), 0.5, states) + 0.0).view(np.uint64)
        # Small whole numbers differ only in their high bits, which a product would lose.
        mixed = (bits ^ (bits >> np.uint64(44))) * self._weights[width]
        return np.asarray(mixed.sum(axis=1, dtype=np.uint64))


def _beside(columns: list[Floats], count: int) -> Floats:
    return np.concatenate([np.empty((count, 0)), *columns], axis=1)


def _from_step(steps: Floats) -> Floats:
    """The distance to the nearest whole number, with a sign that changes only there."""
    nearest = np.rint(steps)
    return np.where(nearest % 2 == 0, steps - nearest, nearest - steps)


def _divides_by_noise(done: Run, needed: trace.Masks, large: list[Floats]) -> Mask:
    """Right beside a pole a quotient is all rounding, and could pass for any goal."""
    found = np.array([False])
    for slot, mask in needed.items():
        if (operation := done.plan.operations[slot]).name == "divide":
            divisor = operation.operands[1]
            size = np.abs(done.values[divisor])
            found = found | per_case(mask & (size > 0) & (size <= 16 * ROUNDING * large[divisor]))
    return found
