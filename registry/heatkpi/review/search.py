"""Searches for a case that refutes a claim.

hypothesis draws the lengths of the axes and one leading case. Running a plan costs the same for
hundreds of cases as for one, so each leading case runs in a crowd: a batch of random cases that
copy some of its values.
"""

import math
import random
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any
from unittest import mock

import hypothesis
import numpy as np
from hypothesis import configuration
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.plan import ROOT_SCAN_STEPS, SCAN
from heatkpi.ids import Id
from heatkpi.model.objects import Axis, Catalogue
from heatkpi.model.ranges import is_outside
from heatkpi.review.sampling import (
    SLOW_RUN,
    WILDNESS,
    Variable,
    draw_cases,
    for_each_case,
    loop_work,
    most_places,
)
from heatkpi.review.trial import GROWN, Cases, Trial

_FIRST_ROUNDS = 2
_ROUNDS = 20
_CROWD = 300
_LARGEST_CROWD_VALUES = 200_000
# If fewer cases than this meet the conditions, the search goes on for longer.
_ENOUGH = 100
# From an edge, the tiny steps cross a threshold whichever side it belongs to.
_NEAR_STEPS = (0.02, 0.02, 1e-6, -1e-6)
# The limit of a condition such as x < 14 is an edge, but only a value beside it meets it.
_BESIDE_EDGES = (1, 1, 1, 1, 0.999, 1.001)
_LONGEST_AXIS = 100
_SHARE_ABSENT = 0.25
# Just over the days of a month, the days of a year, and the hours of a year.
_LONG_SERIES = (40, 400, 9000)
_LONG_CROWD_VALUES = 40_000
_MOST_LONG_VALUES = 100_000
_MOST_NAMED_LENGTHS = 3
# A long series is cut short so that one run has no more `loop_work` than this.
_MOST_LOOP_WORK = 200_000
# Once the slow runs of a search have had this much, further ones are left out.
_ENOUGH_LOOP_WORK = 100_000


@dataclass
class Found:
    """The result of a search. `met_at` has the axis lengths at which the conditions were met."""

    met: int = 0
    met_at: list[Mapping[str, int]] = field(default_factory=list)
    refuting: Cases | None = None
    slow_work: int = 0

    def goes_on(self, trial: Trial, lengths: Mapping[str, int]) -> bool:
        """Whether a round with these lengths is still to be run. A slow one is counted if so."""
        if (work := loop_work(trial.plan, lengths)) > SLOW_RUN:
            if self.slow_work >= _ENOUGH_LOOP_WORK:
                return False
            self.slow_work += work
        return self.refuting is None

    def add(self, trial: Trial, cases: Cases) -> None:
        outcome = trial.outcome(cases, is_rough=self.met >= _ENOUGH)
        self.met += int(outcome.met.sum())
        self.met_at += [cases.lengths] if outcome.met.any() else []
        if outcome.refuted.any():
            self.refuting = cases.only(int(np.argmax(outcome.refuted)))


def glance(catalogue: Catalogue, trial: Trial, seed: int) -> Found:
    """The first rounds of a search, which show most faults."""
    return _searched(catalogue, trial, seed, [_FIRST_ROUNDS])


def search(catalogue: Catalogue, trial: Trial, seed: int, *, is_further: bool = False) -> Found:
    """A trial that `is_further` shares most of its formulas with one that has been searched."""
    found = _searched(catalogue, trial, seed, [_ROUNDS // (1 + is_further), 5 * _ROUNDS])
    rng = np.random.default_rng(abs(seed))
    found.slow_work = 0
    for lengths in _long_lengths(catalogue, trial):
        if found.goes_on(trial, lengths):
            found.add(trial, _long_crowd(trial, lengths, rng))
    return found


def _long_lengths(catalogue: Catalogue, trial: Trial) -> Iterator[dict[str, int]]:
    """Make each open axis long in turn, with standard lengths and those that the claim names."""
    plan = trial.plan
    axes = [catalogue.axis(a) for a in plan.axes if a != SCAN and a not in plan.fixed_lengths]
    short = plan.fixed_lengths | {axis.id: min(2, axis.max_length or 2) for axis in axes}
    counts = any(each.name in ("length", "position") for each in plan.operations)
    own = [each for each in plan.operations if counts or each.step in plan.extras]
    named = {math.floor(n) for each in own for n in each.numbers if 4 < n < _MOST_LONG_VALUES}
    beside = [n + more for n in sorted(named)[-_MOST_NAMED_LENGTHS:] for more in (0, 1)]
    for axis in axes:
        per_place = loop_work(plan, short | {axis.id: 2}) - loop_work(plan, short | {axis.id: 1})
        most = min(axis.max_length or math.inf, max(2, _MOST_LOOP_WORK // max(per_place, 1)))
        tried = sorted({int(min(n, most)) for n in (*_LONG_SERIES, *beside)})
        # A long run of a loop passes through the shorter ones, so it is the first of the slow ones.
        slow = [n for n in tried if n * per_place > SLOW_RUN]
        for n in [*(n for n in tried if n not in slow), *reversed(slow)]:
            lengths = short | {axis.id: n}
            steps = ROOT_SCAN_STEPS // 10 if SCAN in plan.axes else 1
            if most_places(plan, lengths) * steps <= _MOST_LONG_VALUES:
                yield lengths


def _long_crowd(trial: Trial, lengths: Mapping[str, int], rng: np.random.Generator) -> Cases:
    """Draw long series. Half are constant, since a long random series rarely meets a condition."""
    cases = _crowd(trial, lengths, {}, rng, _LONG_CROWD_VALUES)
    is_level = np.arange(cases.size) % 2 == 0
    for key, variable in trial.sampled.items():
        if axes := variable.quantity.axes:
            values, each_case = cases.values[key], (-1, *[1] * len(axes))
            if variable.quantity.order:
                # Drawn values would repeat, which an ordered series may not.
                values[:] = np.linspace(values[..., 0], values[..., -1], values.shape[-1], axis=-1)
                continue
            first = values.reshape(cases.size, -1)[:, 0].copy()
            if not variable.quantity.choices:
                first[0] = max(variable.edges)
            values[is_level] = first.reshape(each_case)[is_level]
    return cases


def _searched(catalogue: Catalogue, trial: Trial, seed: int, stages: list[int]) -> Found:
    found = Found()
    fixed = trial.plan.fixed_lengths
    lengths = {
        axis: [fixed[axis]] if axis in fixed else _lengths(catalogue.axis(axis))
        for axis in trial.plan.axes
        if axis in fixed or Id(axis).is_qualified
    }
    strategy = st.tuples(
        st.tuples(*map(st.sampled_from, lengths.values())),
        st.tuples(*map(_values, trial.variables.values())),
    )
    rng = np.random.default_rng(abs(seed))
    # A fault of one length must not hang on the seed, so each has a round before any is drawn.
    in_turn = zip_longest(*(dict.fromkeys(own) for own in lengths.values()))

    def refutes(drawn: tuple[tuple[int, ...], tuple[float, ...]]) -> bool:
        due = {axis: n for axis, n in zip(lengths, next(in_turn, ()), strict=False) if n}
        if found.goes_on(trial, own := dict(zip(lengths, drawn[0], strict=True)) | due):
            leader = dict(zip(trial.variables, drawn[1], strict=True))
            found.add(trial, _crowd(trial, own, leader, rng))
        return found.refuting is not None

    for rounds in stages:
        if found.refuting is None and found.met < _ENOUGH:
            with _no_files_left_behind(), _no_constants_from_code(), suppress(NoSuchExample):
                hypothesis.find(
                    strategy, refutes, settings=_settings(rounds), random=random.Random(seed)
                )
    return found


def _settings(rounds: int) -> hypothesis.settings:
    return hypothesis.settings(
        max_examples=rounds,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )


@contextmanager
def _no_constants_from_code() -> Iterator[None]:
    """hypothesis also draws the numbers that stand in any loaded module outside site-packages.

    Reading those takes seconds, and a seed's cases would depend on what else was imported.
    It has no setting for this, so a later version without this function is left as it is.
    """
    from hypothesis.internal.conjecture import providers

    names = vars(providers)
    if "_get_local_constants" not in names or "Constants" not in names:
        yield
        return
    with mock.patch.object(providers, "_get_local_constants", names["Constants"]):
        yield


@contextmanager
def _no_files_left_behind() -> Iterator[None]:
    """Keep the cache of hypothesis out of the user's working folder."""
    previous = vars(configuration).get("__hypothesis_home_directory")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(previous)


def _lengths(axis: Axis) -> list[int]:
    usual = [axis.typical_length] * 3 if axis.typical_length else []
    usual += [min(axis.max_length, _LONGEST_AXIS)] if axis.max_length else []
    return [min(n, axis.max_length or n) for n in (3, 2, 1, 4, 6, 12, *usual)]


def _values(variable: Variable) -> st.SearchStrategy[Any]:
    if variable.quantity.choices:
        return st.sampled_from(variable.simple_values())
    low, high = variable.widest
    # Nobody measures 1e-300 kWh, and rounding noise would decide there.
    realistic = st.floats(*variable.usual).map(lambda x: min(max(round(x, 4), low), high))
    return st.sampled_from(variable.edges) | realistic


def _crowd(
    trial: Trial,
    lengths: Mapping[str, int],
    leader: Mapping[str, float],
    rng: np.random.Generator,
    most_values: int = _LARGEST_CROWD_VALUES,
) -> Cases:
    size = max(2, min(_CROWD, most_values // most_places(trial.plan, lengths)))
    wildness = rng.choice(WILDNESS, size=size)
    variables = trial.sampled

    def adjust(key: str, drawn: Floats) -> Floats:
        variable, quantity = variables[key], variables[key].quantity
        if key in leader and not quantity.order:
            follows = rng.random(size) < wildness / 4
            follows[0] = True
            drawn = np.where(for_each_case(follows, drawn), leader[key], drawn)
        if trial.claim.conditions and not (quantity.choices or quantity.order):
            beside = drawn * for_each_case(rng.choice(_BESIDE_EDGES, size=size), drawn)
            is_inside = np.logical_not(is_outside(beside, quantity.range))
            drawn = np.where(np.isin(drawn, variable.edges) & is_inside, beside, drawn)
        return drawn

    values = draw_cases(variables, lengths, wildness, _SHARE_ABSENT, rng, adjust)
    if trial.claim.trend and not variables[GROWN].quantity.choices:
        # A step close by finds a short dip that two far values would straddle.
        start = values[trial.claim.trend.quantity]
        is_near = for_each_case(rng.random(size) < 0.4, start)
        step = rng.choice(_NEAR_STEPS, size=is_near.shape) * np.abs(start)
        values[GROWN] = np.where(is_near, start + step, values[GROWN])
    pivots = tuple(rng.integers(1 << 30, size=len(trial.solved)).tolist())
    return Cases(values, size, lengths, pivots)
