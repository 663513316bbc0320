"""Draws and varies the values of one input, in round numbers. Arrays are (case, *axes)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from heatkpi.engine.arrays.grid import Floats, Mask, per_case
from heatkpi.engine.batches.batch import is_refused
from heatkpi.model.ranges import is_outside
from heatkpi.review.sampling import Variable, for_each_case, significant

_SHARE_ABSENT = 0.2
_FEWEST_COUNTS = 8


@dataclass(frozen=True)
class Input:
    variable: Variable
    places: tuple[int, ...]

    def usual(self, size: int, rng: Generator) -> Floats:
        quantity, shape = self.variable.quantity, (size, *self.places)
        if quantity.choices:
            values = rng.integers(len(quantity.choices), size=shape).astype(np.float64)
        elif quantity.order:
            values = self._evenly_spaced(shape, rng)
        else:
            values = self._round(rng.uniform(*self.variable.usual, shape))
            if self.places:
                # A series may have to rise or fall, as the points of a table do.
                rising = np.sort(values, axis=-1)
                values = self._one_of([values, rising, rising[..., ::-1]], rng)
        return self.variable.left_out(values, _SHARE_ABSENT, rng)

    def varied(self, values: Floats, marks: Floats, rng: Generator) -> Floats:
        """Each case changed in one way. `marks` has a value to try in each, or NaN."""
        size = len(values)
        fresh = self.usual(size, rng)
        if self.variable.quantity.choices:
            return fresh
        reach = rng.choice([0.003, 0.02, 0.1, 0.5, 2.0], size) * rng.normal(size=size)
        reach, marks = for_each_case(reach, values), for_each_case(marks, values)
        digits = np.where(np.abs(reach) < 0.003, 4, np.where(np.abs(reach) < 0.05, 3, 2))
        low, high = self.variable.usual
        with np.errstate(over="ignore", invalid="ignore"):
            scaled = significant(values * np.exp(reach), digits)
            shifted = significant(self._round(values + reach * (high - low)), 3)
        wild = significant(self.variable.draw(values.shape, np.ones(1), rng), 2)
        marked = np.where(np.isnan(marks), scaled, marks)
        changed = self._one_of([fresh, scaled, scaled, shifted, wild, marked, marked], rng)
        changed = np.rint(changed) + 0.0 if self._is_count else changed + 0.0
        if not self.places:
            return changed
        count = math.prod(self.places)
        chosen = for_each_case(rng.integers(count, size=size), values)
        is_chosen = np.arange(count).reshape(self.places) == chosen
        is_kept = for_each_case(rng.random(size) < 0.5, values) & ~is_chosen
        return np.where(is_kept & ~np.isnan(values + changed), values, changed)

    def on_edge(self, values: Floats, rng: Generator) -> Floats:
        """Put the first element at the lower end of the range, or the last at the upper end."""
        allowed = self.variable.quantity.range
        flat = values.reshape(len(values), -1).copy()
        is_low = rng.random(len(values)) < (0.5 if allowed.high is not None else 1)
        ends = ((allowed.low, is_low, 0), (allowed.high, ~is_low, -1))
        for end, cases, place in ends:
            if end is not None:
                flat[
                    cases, -1 - place if self.variable.quantity.order == "descending" else place
                ] = end
        return flat.reshape(values.shape)

    def is_refused(self, values: Floats) -> Mask:
        is_absent = np.isnan(values)
        has_gap = per_case(is_absent) & per_case(~is_absent)
        refused = is_refused(values, self.variable.quantity) | has_gap
        return refused if self.variable.is_optional else refused | per_case(is_absent)

    def oddness(self, values: Floats) -> Floats:
        """A penalty for each case: 0 for a usual, round value, and about 1 for an unusual one."""
        if self.variable.quantity.choices:
            return np.zeros(len(values))
        low, high = self.variable.usual
        beyond = np.fmax(np.fmax(low - values, values - high), 0) / (high - low or 1)
        odd = np.where(beyond > 0, 1 + np.log1p(beyond) / 2, 0)
        for digits in (self._digits, self._digits + 1):
            odd = odd + 0.4 * (np.abs(significant(values, digits) - values) > 0)
        return np.asarray(odd.reshape(len(values), -1).max(axis=1))

    @property
    def _is_count(self) -> bool:
        """A plain number whose typical values are whole, such as 1 to 10, may count things."""
        quantity = self.variable.quantity
        low, high = quantity.typical or (0, 0)
        is_plain = quantity.measure.text == "-" and not quantity.kind
        return is_plain and low % 1 == 0 == high % 1 and high - low >= _FEWEST_COUNTS

    @property
    def _digits(self) -> int:
        """The significant digits to round to: two, or more if the usual span is narrow."""
        low, high = self.variable.usual
        size = max(abs(low), abs(high))
        return 2 + max(0, math.floor(math.log10(3 * size / (high - low)))) if low < high else 12

    def _round(self, values: Floats) -> Floats:
        low, high = self.variable.usual
        if not low < high:
            return values
        grid = 10.0 ** math.floor(math.log10((high - low) / 10))
        grid = max(grid, 1) if self._is_count else grid
        rounded = significant(np.rint(values / grid) * grid, self._digits) + 0.0
        is_lost = is_outside(rounded, self.variable.quantity.range)
        return np.where(is_lost, significant(values, self._digits), rounded)

    def _evenly_spaced(self, shape: tuple[int, ...], rng: Generator) -> Floats:
        (low, high), count = self.variable.usual, shape[-1]
        each = (*shape[:-1], 1)
        step = significant((high - low) / count * rng.uniform(0.5, 1, each), 1)
        start = self._round(low + rng.random(each) * np.maximum(high - low - step * (count - 1), 0))
        series = np.round(significant(start + step * np.arange(count), 12), 12) + 0.0
        return series if self.variable.quantity.order == "ascending" else series[..., ::-1]

    def _one_of(self, options: list[Floats], rng: Generator) -> Floats:
        picks = for_each_case(rng.integers(len(options), size=len(options[0])), options[0])
        return np.asarray(np.choose(picks, options))
