"""Chooses the panels for the plot of an evaluation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.plan import Step
from heatkpi.engine.results.outcome import Outcome, citation
from heatkpi.evaluation.jobs import Job
from heatkpi.evaluation.runner import Finished
from heatkpi.ids import local_name
from heatkpi.inputs.originals import durations_on
from heatkpi.inputs.series import SeriesOutcome
from heatkpi.language.measures import Conversion
from heatkpi.language.units import read_unit
from heatkpi.model.objects import Catalogue
from heatkpi.outputs.plots import MOST_PANELS, Panel, write_plot

_FULL_COVERAGE = 0.99


def plot(path: Path, job: Job, done: Finished, names: Sequence[str]) -> list[str]:
    """Write the plot, and return notes about it."""
    chosen = (
        list(_group_panels(done.series, names)) if done.series and done.series[0].groups else []
    )
    chosen = chosen or list(_panels(job.sides[0], done.outcomes, names))
    write_plot(path, chosen[:MOST_PANELS], "; ".join(citation(each.plan) for each in done.outcomes))
    if len(chosen) > MOST_PANELS:
        return [f"the plot shows {MOST_PANELS} of {len(chosen)} results. Name those that you want."]
    return []


def _sides(outcomes: Sequence[Outcome], names: Sequence[str], id: str) -> dict[str, Floats]:
    return {
        name: values
        for name, outcome in zip(names, outcomes, strict=True)
        for step, values in outcome.outputs
        if step.id == id
    }


def _group_panels(sides: Sequence[SeriesOutcome], names: Sequence[str]) -> Iterator[Panel]:
    groups = sides[0].groups
    is_partial = [group.coverage < _FULL_COVERAGE for group in groups.values()]
    x_label = sides[0].by + " (hatched: data are missing)" * any(is_partial)
    for step, values in next(iter(groups.values())).outcome.outputs:
        if not values.ndim:
            by_group = [
                _sides([s.groups[g].outcome for s in sides], names, step.id) for g in groups
            ]
            bars = {name: np.array([own[name] for own in by_group]) for name in by_group[0]}
            yield Panel("bars", step, bars, x_label, list(groups), is_partial)


def _panels(
    calculation: Calculation, outcomes: Sequence[Outcome], names: Sequence[str]
) -> Iterator[Panel]:
    """Series before single values, of which a picture tells little."""
    first, catalogue = outcomes[0], calculation.catalogue
    for step, values in sorted(first.outputs, key=lambda output: not output[1].ndim):
        sides = _sides(outcomes, names, step.id)
        if first.batch.shape:
            if values.shape == first.batch.shape:
                yield Panel("spread", step, sides)
        elif not values.ndim:
            yield Panel("bars", step, {"": np.array(list(sides.values()))}, "", list(sides))
        elif (hours := _durations(catalogue, first, step)) is not None:
            yield Panel("duration", step, sides, "hours at or above the value", weights=hours)
        elif values.ndim <= 2:
            (x_label, places), *others = (_scale(first, axis) for axis in step.axes)
            panel = Panel("bars", step, sides, x_label, places)
            yield (
                replace(panel, form="map", y_label=others[0][0], y_places=others[0][1])
                if others
                else panel
            )


def _durations(catalogue: Catalogue, outcome: Outcome, step: Step) -> Floats | None:
    ids = (quantity.id for quantity in durations_on(step.axes[0], catalogue))
    id = next((id for id in ids if id in outcome.batch.values), None)
    if id is None or len(step.axes) > 1:
        return None
    to_hours = Conversion.between(catalogue.quantity(id).measure, read_unit("h"))
    return np.broadcast_to(to_hours.of(outcome.batch.values[id][0]), outcome.lengths[step.axes[0]])


def _scale(outcome: Outcome, axis: str) -> tuple[str, Sequence[str]]:
    scale = outcome.scales[axis]
    unit = "" if scale.unit.text == "-" else f" in {scale.unit.text}"
    name = local_name(scale.name) or scale.title
    return name + unit, scale.texts(range(len(scale.values)))
