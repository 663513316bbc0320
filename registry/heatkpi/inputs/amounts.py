"""Keeps a sum over days or months from being read as a yearly figure."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from heatkpi.engine.plan import Step, steps_behind
from heatkpi.engine.results.outcome import Outcome
from heatkpi.inputs.stamps import HOUR, duration_text
from heatkpi.language.units import read_unit

_HOURS_PER_YEAR = 8760
_TOLERANCE = 0.01


@dataclass(frozen=True)
class Amounts:
    """The results whose formula gives a sum per year, though the rows last other `hours`."""

    ids: Collection[str] = ()
    hours: float = 0

    @property
    def sentence(self) -> str:
        return f"The sums are over {duration_text(self.hours * HOUR)} of data, not over one year."

    def shown(self, outcome: Outcome) -> Outcome:
        """The outcome for people: these results lose their /a, and their titles say why."""

        def own(step: Step) -> Step:
            title = f"{step.title} (here for {duration_text(self.hours * HOUR)})".strip()
            return replace(without_per_year(step), title=title) if step.id in self.ids else step

        return replace(outcome, outputs=[(own(step), values) for step, values in outcome.outputs])


def is_a_year(hours: float) -> bool:
    return abs(hours / _HOURS_PER_YEAR - 1) <= _TOLERANCE


def without_per_year(step: Step) -> Step:
    return replace(step, unit=step.unit * read_unit("a")) if _is_per_year(step) else step


def _is_per_year(step: Step) -> bool:
    return dict(step.unit.dimension).get("[year]") == -1


def per_year_results(outcome: Outcome, series: Collection[str]) -> list[str]:
    """The ids of the results that have a unit per year, and depend on one of the file's series."""
    plan = outcome.plan
    per_year = {step.id for step, _ in outcome.outputs if _is_per_year(step)}
    own = {
        step.id
        for index, step in enumerate(plan.steps)
        if step.id in per_year
        and any(plan.steps[i].id in series for i in steps_behind(plan, [index]))
    }
    return [step.id for step, _ in outcome.outputs if step.id in own]


def plain_sums(outcome: Outcome, in_two_years: Outcome, ids: Collection[str]) -> list[str]:
    """Those of `ids` that halve if the rows stand for two years.

    Others, such as a yearly demand divided by a mean efficiency, are no sum over the rows.
    """
    halves = {step.id: values for step, values in in_two_years.outputs}
    return [
        step.id
        for step, values in outcome.outputs
        if step.id in ids and np.allclose(values, 2 * halves[step.id], 1e-9, 0, equal_nan=True)
    ]
