"""A sample of cases in round numbers. In each case, one input can be moved onto an edge."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.batches.batch import is_refused
from heatkpi.model.ranges import is_outside
from heatkpi.review.hazards.search_space import SearchSpace
from heatkpi.review.sampling import WILDNESS, Variable, draw_cases, for_each_case, significant

Places = NDArray[np.intp]

# The chances of an input to be 0. A sum is 0 only if all its terms are at once.
_EMPTINESS = (0.0, 0.0, 0.0, 0.15, 0.5, 0.9)
_ABSENCE = (0.0, 0.25, 0.25, 0.8)


@dataclass(frozen=True)
class Sample:
    """Arrays of (case, *axes). `movers` names each case's input that was solved for, or is ""."""

    values: Mapping[str, Floats]
    movers: NDArray[np.str_]

    def __len__(self) -> int:
        return len(self.movers)

    def taken(self, rows: Places | Sequence[int]) -> Sample:
        return Sample({id: array[rows] for id, array in self.values.items()}, self.movers[rows])

    def joined(self, other: Sample) -> Sample:
        values = {id: np.concatenate([a, other.values[id]]) for id, a in self.values.items()}
        return Sample(values, np.concatenate([self.movers, other.movers]))

    def positions(self) -> Floats:
        """For each case, the value of the input that moves. For a series, its first element."""
        found = np.full(len(self), np.nan)
        for id in self._moving():
            first = self.values[id].reshape(len(self), -1)[:, 0]
            found = np.where(self.movers == id, first, found)
        return found

    def moved(self, positions: Floats) -> Sample:
        """Set each case's moving input to its position. A series is shifted as a whole."""
        values = dict(self.values)
        for id in self._moving():
            rows, flat = self.movers == id, values[id].reshape(len(self), -1).copy()
            flat[rows] = np.nan_to_num(flat[rows] - flat[rows, :1]) + positions[rows, None]
            values[id] = flat.reshape(values[id].shape)
        return replace(self, values=values)

    def _moving(self) -> set[str]:
        return set(self.values).intersection(self.movers.tolist())


def drawn(space: SearchSpace, rng: np.random.Generator) -> Sample:
    size = space.size
    chances = (WILDNESS, _EMPTINESS, _ABSENCE)
    wildness, emptiness, absence = (rng.choice(each, size=size) for each in chances)

    def adjust(id: str, values: Floats) -> Floats:
        """Round the values, set some to 0, and make half of the series constant."""
        variable, quantity = space.variables[id], space.variables[id].quantity
        if not (quantity.choices or quantity.order):
            rounded = significant(values, for_each_case(rng.choice([1, 1, 2], size=size), values))
            is_kept = is_outside(rounded, quantity.range) | np.isin(values, variable.edges)
            values = np.where(is_kept, values, rounded)
            if not is_outside(0.0, quantity.range):
                values = np.where(for_each_case(rng.random(size) < emptiness, values), 0.0, values)
        if quantity.axes and not quantity.order:
            first = for_each_case(values.reshape(size, -1)[:, 0], values)
            values = np.where(for_each_case(rng.random(size) < 0.5, values), first, values)
        return values

    values = draw_cases(space.variables, space.lengths, wildness, absence, rng, adjust)
    return Sample(values, np.full(size, ""))


def is_admissible(space: SearchSpace, id: str, values: Floats) -> Mask:
    """Whether the evaluator would take each case's value."""
    return ~is_refused(values, space.variables[id].quantity)


def oddness(variable: Variable, values: Floats) -> Floats:
    """A penalty for each case, which grows with the value's digits and if it is unusual."""
    flat = values.reshape(len(values), -1)
    digits = sum(significant(flat, count) != flat for count in (1, 2, 3, 4, 6, 9, 12))
    low, high = variable.usual
    is_unusual = (flat != 0) & ((flat < low) | (flat > high))
    score = (digits + 1.5 * is_unusual).max(axis=1) + (np.ptp(flat, axis=1) > 0)
    # Without a default, an absent input may be missed by the evaluator.
    return np.where(np.isnan(flat[:, 0]), 0 if variable.quantity.definition else 20, score)
