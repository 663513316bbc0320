"""Drops the /a from the steps of an explanation, if they are sums over only part of a year."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.run import run
from heatkpi.engine.results.explanation import value_of
from heatkpi.engine.results.outcome import Outcome
from heatkpi.inputs.amounts import Amounts, without_per_year
from heatkpi.language.measures import ONE


def with_shown_steps(
    outcome: Outcome,
    in_two_years: Outcome,
    hours: float,
    period: str,
    followers: Collection[str] = (),
) -> Outcome:
    """A step is a plain sum if it halves when the rows stand for two years, in place of one.

    `followers` are the periods of instances, which are bound to `period`.
    """
    periods = {period, *followers}
    own, halves = _values(outcome), _values(in_two_years)
    steps = list(outcome.plan.steps)
    sums: set[int] = set()
    for index, step in enumerate(steps):
        key = (step.id, step.overlays)
        is_per_year = without_per_year(step) is not step
        # Zero halves too, though it may be no sum.
        has_sum = any(use.step in sums or steps[use.step].id in periods for use in step.uses)
        if is_per_year and has_sum and key in halves:
            sums |= {index} if np.allclose(own[key], 2 * halves[key], 1e-9, 0, True) else set()
    amounts = Amounts({steps[index].id for index in sums}, hours)
    outputs = [(steps[index], np.zeros(())) for index in sums]
    shown = amounts.shown(replace(outcome, outputs=outputs)).outputs
    for index, (step, _) in zip(sums, shown, strict=True):
        steps[index] = step
    for index, step in enumerate(steps) if sums else ():
        if step.id in periods:
            title = f"{step.title or step.id} (here the rows count once, and are not made a year)"
            steps[index] = replace(step, unit=ONE, title=title)
    return replace(outcome, plan=replace(outcome.plan, steps=tuple(steps)))


def _values(outcome: Outcome) -> dict[tuple[str, tuple[str, ...]], Floats]:
    done = run(outcome.plan, outcome.batch.of_cases(np.array([0])), outcome.lengths)
    steps = (step for step in outcome.plan.steps if without_per_year(step) is not step)
    return {(step.id, step.overlays): value_of(done, step) for step in steps}
