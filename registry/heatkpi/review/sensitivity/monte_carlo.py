"""Draws the uncertain inputs many times, and computes the results of each draw."""

import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.results import diagnosis
from heatkpi.errors import InputError
from heatkpi.model.ranges import is_outside
from heatkpi.review.one_case import OneCase, per_row
from heatkpi.review.sensitivity.normal import normal_quantiles
from heatkpi.review.sensitivity.uncertain import Uncertainty

COVERAGE = 0.95
# 95 % of a normal distribution lie within this many standard deviations.
COVERAGE_FACTOR = 1.959963984540054

FEWEST_SAMPLES, USUAL_SAMPLES, MOST_SAMPLES = 100, 20_000, 1_000_000
# In values computed: a few seconds' work unless the user asks for more, and a few minutes' at most.
_USUAL_EFFORT, _MOST_EFFORT = 300_000_000, 20_000_000_000
_INPUTS_AT_ONCE = 5_000_000


@dataclass(frozen=True)
class Draws:
    """`results` has each target's values in the draws that kept to all ranges.

    `outside` counts, for each input, the draws that left its range. `lacking` are the inputs that
    some draws needed and that were not given.
    """

    count: int
    results: Mapping[int, Floats]
    outside: Mapping[str, int]
    lacking: tuple[str, ...]


def draw(
    case: OneCase, uncertainties: Mapping[str, Uncertainty], seed: int, count: int | None
) -> Draws:
    effort, plan = case.effort(uncertainties), case.plan
    if count is None:
        count = int(np.clip(_USUAL_EFFORT // effort // 100 * 100, FEWEST_SAMPLES, USUAL_SAMPLES))
    elif count > (most := max(_MOST_EFFORT // effort, FEWEST_SAMPLES)):
        raise InputError(f"{count} samples of this case take too long", f"Ask for {most} at most.")
    deviates = {id: _deviates(id, seed, count) for id in uncertainties}
    barred = {id: np.zeros(count, dtype=np.bool_) for id in uncertainties}

    def changes(rows: slice) -> dict[str, Floats]:
        drawn = {}
        for id, uncertainty in uncertainties.items():
            values = case.batch.values[id]
            own = deviates[id][rows].reshape((-1,) + (1,) * (values.ndim - 1))
            with np.errstate(all="ignore"):
                drawn[id] = values + own * uncertainty.spread(values)
            is_bad = np.isinf(drawn[id]) | is_outside(drawn[id], case.quantity(id).allowed)
            barred[id][rows] = is_bad.reshape(len(own), -1).any(axis=1)
            drawn[id] = np.where(is_bad, values, drawn[id])
        return drawn

    blocks: dict[int, list[Floats]] = {target: [] for target in plan.targets}
    lacking: dict[str, None] = {}
    for results, missed in _blocks(case, changes, count, effort):
        for target, own in blocks.items():
            own.append(results[target])
        lacking |= dict.fromkeys(missed)
    kept = ~np.any(list(barred.values()), axis=0)
    return Draws(
        count,
        {target: np.concatenate(own)[kept] for target, own in blocks.items()},
        {id: int(rows.sum()) for id, rows in barred.items() if rows.any()},
        tuple(lacking),
    )


def _blocks(
    case: OneCase, changes: Callable[[slice], Mapping[str, Floats]], count: int, effort: int
) -> Iterator[tuple[Mapping[int, Floats], list[str]]]:
    """For each block of draws, the values of the targets and the inputs that were missed."""
    plan = case.plan
    if case.is_long:
        block = max(1, _INPUTS_AT_ONCE // max(each.size for each in case.batch.values.values()))
        for start in range(0, count, block):
            stop = min(start + block, count)
            yield case.results(changes(slice(start, stop)), stop - start)
        return
    for done, size in case.runs(changes, count, effort):
        results = {target: per_row(done.of_step(target), size) for target in plan.targets}
        missed: Iterable[int] = ()
        if any(np.isnan(own).any() for own in results.values()):
            missed = diagnosis.lacking_inputs(done, diagnosis.needed_for(done, plan.targets))
        yield results, [plan.steps[step].id for step in missed]


def _deviates(id: str, seed: int, count: int) -> Floats:
    """A Latin hypercube. Each input has its own stream, so their order changes nothing."""
    rng = np.random.default_rng([seed, zlib.crc32(id.encode())])
    shares = (rng.permutation(count) + rng.uniform(1e-9, 1 - 1e-9, count)) / count
    return normal_quantiles(shares)
