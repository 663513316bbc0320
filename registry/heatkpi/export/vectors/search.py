"""Finds few cases that reach many goals.

Each goal keeps the best case so far. Every round runs a crowd of variations of those cases, and a
greedy cover then picks from all that ran. The work is counted and never timed, so a seed always
gives the same cases.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.arrays.run import run
from heatkpi.engine.plan import ROOT_SCAN_STEPS, SCAN
from heatkpi.export.selection import Selection
from heatkpi.export.vectors.costs import MISSED, NOT_NEEDED, costs, lacks_inputs, odd_results
from heatkpi.export.vectors.goals import Goal
from heatkpi.export.vectors.inputs import Input
from heatkpi.review.sampling import Values, constants_of, for_each_case, variable_of

_FEWEST_ROUNDS, _MOST_ROUNDS = 20, 40
_CROWD, _SMALLEST_CROWD = 400, 8
_LARGEST_CROWD_VALUES = 200_000
# How much odder than a goal's best case another may be, and still stand in for it.
_SLACK, _SLACK_ON_RANGE_EDGE = 1.9, 8.0


@dataclass(frozen=True)
class Found:
    """`reached` is an array of (goal, case)."""

    values: Values
    reached: Mask


def search(
    selection: Selection, lengths: Mapping[str, int], goals: Sequence[Goal], seed: int
) -> Found:
    breeder = _Breeder(selection, lengths, goals, seed)
    crowds: list[Values] = []
    rated: list[NDArray[np.float32]] = []
    for number in range(_MOST_ROUNDS):
        if number >= _FEWEST_ROUNDS and breeder.has_reached_all:
            break
        crowds.append(breeder.crowd(is_first=number == 0))
        rated.append(breeder.rate(crowds[-1]).astype(np.float32))
    all_costs = np.concatenate(rated, axis=1)
    chosen = _cover(all_costs, goals)
    values = {
        id: np.concatenate([crowd[id] for crowd in crowds])[chosen] for id in selection.inputs
    }
    return Found(values, all_costs[:, chosen] < MISSED)


def _cover(all_costs: NDArray[np.float32], goals: Sequence[Goal]) -> list[int]:
    slack = np.array([_SLACK_ON_RANGE_EDGE if goal.is_range_edge else _SLACK for goal in goals])
    serves = (all_costs < MISSED) & (all_costs <= (all_costs.min(axis=1) + slack)[:, None])
    oddness = all_costs.min(axis=0)
    counts, is_open = serves.sum(axis=0), serves.any(axis=1)
    chosen: list[int] = []
    while is_open.any():
        best = np.flatnonzero(counts == counts.max())
        chosen.append(int(best[np.argmin(oddness[best])]))
        closed = is_open & serves[:, chosen[-1]]
        counts, is_open = counts - serves[closed].sum(axis=0), is_open & ~closed
    for case in list(chosen):
        others = [other for other in chosen if other != case]
        if serves[serves[:, case]][:, others].any(axis=1).all():
            chosen = others
    return sorted(chosen, key=lambda case: oddness[case])


class _Breeder:
    def __init__(
        self, selection: Selection, lengths: Mapping[str, int], goals: Sequence[Goal], seed: int
    ) -> None:
        self._selection, self._lengths, self._goals = selection, lengths, goals
        self._rng = np.random.default_rng(abs(seed))
        constants = constants_of(selection.plan)
        self._inputs = {
            quantity.id: Input(
                variable_of(quantity, quantity.id in selection.optional, constants),
                tuple(lengths[axis] for axis in quantity.axes),
            )
            for quantity in map(selection.catalogue.quantity, selection.inputs)
        }
        self._size = _crowd_size(selection, lengths)
        self._best_costs = np.full(len(goals), np.inf)
        self._best = {id: each.usual(len(goals), self._rng) for id, each in self._inputs.items()}
        moves = np.array([[id in goal.movers for id in self._inputs] for goal in goals])
        self._shares = moves / np.maximum(moves.sum(axis=1, keepdims=True), 1)

    @property
    def has_reached_all(self) -> bool:
        return bool(np.all(self._best_costs < MISSED))

    def rate(self, crowd: Values) -> Floats:
        done = run(self._selection.plan, crowd, self._lengths)
        oddness = np.zeros(self._size) + odd_results(done, self._selection.catalogue)
        for id, each in self._inputs.items():
            oddness += np.where(each.is_refused(crowd[id]), np.inf, each.oddness(crowd[id]))
        oddness += np.where(lacks_inputs(done, self._selection.calculation.optional), np.inf, 0)
        rated = costs(done, self._goals, oddness)
        least, cases = rated.min(axis=1), rated.argmin(axis=1)
        # An equal case takes over too, so that the search drifts across flat ground.
        is_better = least <= self._best_costs
        self._best_costs[is_better] = least[is_better]
        for id, values in crowd.items():
            self._best[id][is_better] = values[cases[is_better]]
        return rated

    def crowd(self, *, is_first: bool) -> Values:
        rng, size = self._rng, self._size
        if is_first:
            return {id: each.usual(size, rng) for id, each in self._inputs.items()}
        aims = self._aims()
        marks = np.array([_pick(self._goals[aim].marks, rng) for aim in aims])
        moved = rng.choice([0.5, 1.0, 2.0, 4.0], size)
        renewed = rng.choice([0.0, 0.0, 0.03, 0.15, 0.5], size)
        on_edges = rng.choice([0, 0, 0, 0, 6], size) / max(len(self._inputs), 12)
        # Borrowing from another goal's case makes cases that reach both.
        donors, borrows = rng.integers(len(self._goals), size=size), rng.random(size) < 0.2
        # If no case has come as far as a goal's formula, its own best case is no better a start.
        parents = np.where(self._best_costs[aims] >= NOT_NEEDED, rng.permutation(donors), aims)
        crowd = {}
        for column, (id, each) in enumerate(self._inputs.items()):
            values, shares = self._best[id][parents], self._shares[:, column]
            is_odd = each.oddness(values) > 0
            changes = (
                (each.usual(size, rng), np.maximum(renewed, 0.25 * is_odd * (renewed > 0))),
                (self._best[id][donors], borrows * (shares[donors] > 0) * 0.8),
                (each.varied(values, marks, rng), moved * shares[aims]),
                (each.on_edge(values, rng), on_edges),
            )
            for changed, chance in changes:
                is_taken = (rng.random(size) < chance) & ~each.is_refused(changed)
                values = np.where(for_each_case(is_taken, values), changed, values)
            crowd[id] = values
        return crowd

    def _aims(self) -> NDArray[np.intp]:
        """Pick a goal for each case to work on. Goals without a good case are picked most often."""
        lag = self._best_costs - min(self._best_costs.min(), MISSED)
        weights, is_missed = 1 + np.minimum(lag, 4), self._best_costs >= MISSED
        if is_missed.any():
            weights[is_missed] = max(10, weights.sum() / 2 / is_missed.sum())
        return self._rng.choice(len(weights), self._size, p=weights / weights.sum())


def _pick(marks: Sequence[float], rng: np.random.Generator) -> float:
    return marks[int(rng.integers(len(marks)))] if marks else math.nan


def _crowd_size(selection: Selection, lengths: Mapping[str, int]) -> int:
    scanned = ROOT_SCAN_STEPS // 10 if SCAN in selection.plan.axes else 1
    places = max(
        math.prod(lengths[axis] for axis in step.axes) * (scanned if step.is_in_root else 1)
        for step in selection.plan.steps
    )
    return max(_SMALLEST_CROWD, min(_CROWD, _LARGEST_CROWD_VALUES // places))
