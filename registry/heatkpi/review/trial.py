"""A claim, prepared so that many cases can be tested at once."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask, is_close, per_case
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.batches.batch import is_refused
from heatkpi.engine.plan import NOISE, Plan
from heatkpi.engine.planning.slots import slots_behind
from heatkpi.model.objects import Claim
from heatkpi.review import cancellation
from heatkpi.review.case_inputs import lacks_an_input
from heatkpi.review.sampling import Variable

# In the cases of a trend, the key of the second value of the quantity that grows.
GROWN = "grown"

_SECANT_STEPS = 8
_MOST_TURNS = 4


@dataclass(frozen=True)
class Cases:
    """Arrays of (case, *axes). `pivots` picks, for each equation to solve, which variable moves."""

    values: Mapping[str, Floats]
    size: int
    lengths: Mapping[str, int]
    pivots: tuple[int, ...] = ()

    def only(self, case: int) -> Cases:
        values = {id: array[[case]] for id, array in self.values.items()}
        return Cases(values, 1, self.lengths, self.pivots)


@dataclass(frozen=True)
class Outcome:
    """`inputs` are the values after solving the equations. A trend has low ends, then high ends."""

    met: Mask
    refuted: Mask
    inputs: Mapping[str, Floats]
    run: Run


@dataclass(frozen=True)
class Solvable:
    """An equation, as the step that must be 0 and the variables that can bring it there."""

    difference: int
    movable: tuple[str, ...]


@dataclass(frozen=True)
class Trial:
    """`pins` has, for each variable that a condition fixes, the step that gives its value.

    `equal` has pairs of steps that the conditions make equal, of which the first is one name.
    `moving` are the variables that may differ between the two ends of a trend, and `growing` is
    the step with the value of the trend's `x`, if that may be left to its own definition.
    `may_be_empty` is set if another trial of the claim has the cases that meet its conditions.
    """

    claim: Claim
    plan: Plan
    variables: Mapping[str, Variable]
    pins: Mapping[str, int]
    solved: tuple[Solvable, ...]
    equal: tuple[tuple[int, int], ...] = ()
    moving: tuple[str, ...] = ()
    growing: int | None = None
    may_be_empty: bool = False

    @property
    def sampled(self) -> dict[str, Variable]:
        """The variable behind each key of a case."""
        trend = self.claim.trend
        return {**self.variables, **({GROWN: self.variables[trend.quantity]} if trend else {})}

    def outcome(self, cases: Cases, *, is_rough: bool = False) -> Outcome:
        """If it `is_rough`, `met` may include cases that divide by mere rounding noise."""
        values, trend = dict(cases.values), self.claim.trend
        if trend:
            ends = values[trend.quantity], values.pop(GROWN)
            values = {id: np.concatenate([array, array]) for id, array in values.items()}
            # An end that is left out stays where it is.
            is_falling = ends[0] > ends[1]
            values[trend.quantity] = np.concatenate(
                [np.where(is_falling, *ends[::-1]), np.where(is_falling, *ends)]
            )
        done = self._with_equations_met(values, cases)
        statement, *conditions = self.plan.extras[: 1 + len(self.claim.conditions)]
        is_rough &= not (trend and trend.comparison in cancellation.STRICT)
        if is_rough and cancellation.only_gains_from_tolerance(done, statement):
            # Tracing the terms behind the statement costs a second run, and can only excuse a case.
            traced = slots_behind(self.plan, (self.plan.steps[step].slot for step in conditions))
            large = cancellation.magnitudes(done, only=traced)
            if not (found := self._judged(done, values, cases.size, large, large)).refuted.any():
                return found
        large = cancellation.magnitudes(done)
        return self._judged(done, values, cases.size, large, self._with_pins_traced(done, large))

    def _judged(
        self,
        done: Run,
        values: Mapping[str, Floats],
        size: int,
        large: list[Floats],
        behind: list[Floats],
    ) -> Outcome:
        """`large` has the magnitudes for the conditions, and `behind` those for the statement."""
        trend = self.claim.trend
        statement, *conditions = self.plan.extras[: 1 + len(self.claim.conditions)]
        truth = cancellation.rejudged(done, behind, statement, cancellation.AGREEMENT)
        is_sound = self._is_admissible(values, done, size * (1 + bool(trend)))
        applies = done.grid.placed(is_sound & ~cancellation.divides_by_noise(done, large), ())
        for step in conditions:
            holds = cancellation.rejudged(done, large, step, NOISE) == 1
            others = tuple(dim for dim in range(1, holds.ndim) if truth.shape[dim] == 1)
            applies = applies & holds.all(axis=others, keepdims=True)
        if trend:
            slot = self.plan.steps[statement].slot
            truth = cancellation.trend_judged(done, behind, slot, trend.comparison, size)
            applies = np.broadcast_to(applies, (2 * size, *applies.shape[1:]))
            x, axes = values[trend.quantity], self.variables[trend.quantity].quantity.axes
            if self.growing is not None:
                x = np.broadcast_to(done.grid.taken(done.of_step(self.growing), axes), x.shape)
            low, high = np.split(x, 2)
            grows = per_case(~is_close(low, high) & (high > low)) & ~per_case(~(high >= low))
            applies = applies[:size] & applies[size:] & done.grid.placed(grows, ())
        met, refuted = (per_case(applies & mask) for mask in (~np.isnan(truth), truth == 0))
        return Outcome(met, refuted, values, done)

    def _with_pins_traced(self, done: Run, large: list[Floats]) -> list[Floats]:
        """Give each pinned value the rounding error of the terms that it was computed from."""
        steps = self.plan.steps
        inherited = {
            step.slot: large[steps[self.pins[step.id]].slot]
            for step in steps
            if step.id in self.pins and step.origin == "supplied"
        }
        return cancellation.magnitudes(done, inherited) if inherited else large

    def _with_equations_met(self, values: dict[str, Floats], cases: Cases) -> Run:
        size = max((len(array) for array in values.values()), default=1)
        done = run(self.plan, values, cases.lengths)
        left_out = {id: np.isnan(values[id]) for id in self.pins if self.variables[id].is_optional}
        # One equation may move what another has settled, so they take several turns.
        for _ in range(min(len(self.pins) + len(self.solved), _MOST_TURNS)):
            before = done
            for id, step in self.pins.items():
                value = done.grid.taken(done.of_step(step), self.variables[id].quantity.axes)
                value = np.where(left_out.get(id, False), np.nan, value)
                if not np.array_equal(np.broadcast_to(value, values[id].shape), values[id], True):
                    values[id] = np.broadcast_to(value, (size, *value.shape[1:]))
                    done = run(self.plan, values, cases.lengths)
            for equation, pivot in zip(self.solved, cases.pivots, strict=True):
                done = self._secant(values, equation, pivot, done)
            if done is before:
                break
        return done

    def _secant(self, values: dict[str, Floats], equation: Solvable, pivot: int, done: Run) -> Run:
        id = equation.movable[pivot % len(equation.movable)]
        axes = self.variables[id].quantity.axes
        others = [axis for axis in done.grid.lengths if axis not in axes]

        def residual(current: Run) -> Floats:
            difference = current.of_step(equation.difference)
            return current.grid.taken(
                difference.mean(current.grid.dims(others), keepdims=True), axes
            )

        start = x = values[id]
        error = residual(done)
        step = 0.1 * (np.abs(x).mean(axis=tuple(range(1, x.ndim)), keepdims=True) + 1)
        step = np.where(error == 0, 0.0, step)
        for _ in range(_SECANT_STEPS if np.any(np.abs(step) > 0) else 0):
            with np.errstate(all="ignore"):
                x = np.where(np.abs(x + step) < NOISE * np.abs(start), 0.0, x + step)
                values[id] = x
                done = run(self.plan, values, done.grid.lengths)
                previous, error = error, residual(done)
                step = np.nan_to_num(error * step / (previous - error), nan=0, posinf=0, neginf=0)
                if not np.any(np.abs(step) > 1e-15 * np.abs(x)):
                    break
        return done

    def _is_admissible(self, values: Mapping[str, Floats], done: Run, size: int) -> Mask:
        """Whether the evaluator would accept each case."""
        refused = np.zeros(size, dtype=np.bool_)
        for id, array in values.items():
            refused |= is_refused(array, self.variables[id].quantity)
        if any(v.is_optional and not v.quantity.definition for v in self.variables.values()):
            refused |= lacks_an_input(done, self.plan.extras)
        return ~refused
