"""Runs the sensitivity analysis of a user's case: influences and intervals."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.batches.named_inputs import input_names
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.calculation_cache import Calculations, Names, narrowed
from heatkpi.engine.plan import steps_behind
from heatkpi.errors import InputError
from heatkpi.model.objects import Quantity
from heatkpi.review.one_case import Cited, OneCase, plain
from heatkpi.review.sensitivity import cautions, monte_carlo
from heatkpi.review.sensitivity.influences import Lever, levers, ranked
from heatkpi.review.sensitivity.monte_carlo import COVERAGE, COVERAGE_FACTOR, FEWEST_SAMPLES
from heatkpi.review.sensitivity.report import Interval, Outcome, Sensitivity
from heatkpi.review.sensitivity.uncertain import split

if TYPE_CHECKING:
    from heatkpi.inputs.series import SeriesSource


def sensitivity(
    calculations: Calculations,
    targets: Names,
    inputs: Any,
    variant: Names | None,
    seed: int,
    samples: int | None,
    series: SeriesSource | None = None,
) -> Sensitivity:
    _check_whole("the seed", seed, 0, 2**63 - 1)
    if samples is not None:
        _check_whole("the number of samples", samples, FEWEST_SAMPLES, monte_carlo.MOST_SAMPLES)
    names = [*input_names(inputs), *(series.names if series else ())]
    calculation = calculations.prepare(targets, names, variant)
    values, written = split(calculation, inputs, has_file=bool(series))
    batch = series.batch(calculation, values) if series else calculation.read(values)
    case = OneCase(narrowed(_without_series(calculation), batch), batch)
    result, plan, done = case.evaluate(), case.plan, case.as_given
    if bare := sorted(written.keys() - batch.values.keys()):
        raise InputError(f"{bare[0]} has an uncertainty but no value", "Give both.")

    used = {plan.steps[i].id for i in steps_behind(plan, plan.targets)} - set(plan.unused)
    uncertainties = {id: each for id, each in written.items() if id in used}
    warnings = list(result.warnings)
    found = list(levers(case, uncertainties, warnings))
    draws = monte_carlo.draw(case, uncertainties, seed, samples) if uncertainties else None
    warnings += cautions.of_draws(case, draws) if draws else ()
    outcomes = {}
    for target in plan.targets:
        quantity, value = case.quantity(plan.steps[target].id), float(done.of_step(target).item())
        outcome = Outcome(quantity.id, plain(quantity, value), quantity.unit)
        if not quantity.choices and not math.isnan(value):
            outcome = replace(
                outcome,
                influences=tuple(ranked(found, target, quantity, value)),
                linear=_linear(found, target, value) if draws else None,
            )
            warnings += cautions.of_slopes(quantity, target, found)
        if draws:
            outcome = _with_samples(outcome, quantity, draws.results[target])
            warnings += cautions.of_outcome(outcome, draws)
        elif quantity.choices and quantity.id not in calculation.optional:
            warnings.append(
                f"{quantity.id} is a class, and has no derivative. Write an input as VALUE±U to "
                "see how sure it is, or name the number that decides it"
            )
        outcomes[quantity.id] = outcome
    return Sensitivity(
        results=outcomes,
        coverage=COVERAGE,
        seed=int(seed),
        samples=draws.count if draws else 0,
        samples_outside=draws.outside if draws else {},
        warnings=tuple(dict.fromkeys(warnings)),
        defaults=tuple(result.defaults),
        _cited=Cited.of(result),
    )


def _check_whole(name: str, number: Any, low: int, high: int) -> None:
    if (
        isinstance(number, bool)
        or not isinstance(number, int | np.integer)
        or not low <= number <= high
    ):
        raise InputError(
            f"{name} cannot be {number!r}", f"Give a whole number from {low} to {high}."
        )


def _without_series(calculation: Calculation) -> Calculation:
    """Of a whole method, series are left out. One that is named is refused."""
    targets = calculation.request.targets
    series = [id for id in targets if calculation.catalogue.quantity(id).axes]
    named = [id for id in series if id not in calculation.optional]
    if named or len(series) == len(targets):
        raise InputError(
            f"{(named or series)[0]} is a series, and a target must be a single value",
            "Name a quantity that sums it up.",
        )
    singles = tuple(id for id in targets if id not in series)
    return replace(calculation, request=replace(calculation.request, targets=singles))


def _linear(found: list[Lever], target: int, value: float) -> Interval | None:
    deviation = math.hypot(*(lever.spreads.get(target, 0.0) for lever in found))
    reach = COVERAGE_FACTOR * deviation
    if not math.isfinite(abs(value) + reach):
        return None
    return Interval(value, deviation, value - reach, value + reach)


def _with_samples(outcome: Outcome, quantity: Quantity, results: Floats) -> Outcome:
    kept = results[~np.isnan(results)]
    outcome = replace(outcome, samples_used=len(kept), samples_undefined=len(results) - len(kept))
    if len(kept) < FEWEST_SAMPLES // 2:
        return outcome
    if quantity.choices:
        codes, counts = np.unique(kept, return_counts=True)
        pairs = zip(codes.tolist(), counts.tolist(), strict=True)
        return replace(outcome, shares={quantity.choices[int(c)]: n / len(kept) for c, n in pairs})
    # Scaled, so that huge values do not overflow; shifted, so that equal ones give exactly 0.
    scale = float(np.abs(kept).max()) or 1.0
    offsets = kept / scale - kept[0] / scale
    low, high = np.quantile(kept, [(1 - COVERAGE) / 2, (1 + COVERAGE) / 2], method="nearest")
    mean, deviation = kept[0] + scale * offsets.mean(), scale * offsets.std(ddof=1)
    return replace(outcome, monte_carlo=Interval(*map(float, (mean, deviation, low, high))))
