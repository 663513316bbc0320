"""Chooses the values that a new workbook shows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.batches.batch import is_refused
from heatkpi.engine.plan import steps_behind
from heatkpi.engine.results import diagnosis
from heatkpi.errors import Error
from heatkpi.export.example_inputs import examples_of
from heatkpi.export.selection import Selection
from heatkpi.model.objects import Example, Quantity
from heatkpi.review.sampling import significant, variable_of

# A longer series stays blank, lest the end of a made-up one be left below a user's own.
_LONGEST_MADE_UP = 100


@dataclass(frozen=True)
class Prefill:
    """`values` have the dimensions (1, *axes). The `made_up` ones are from no example."""

    values: Mapping[str, Floats]
    examples: tuple[str, ...]
    made_up: tuple[str, ...]


def prefill_of(selection: Selection) -> Prefill:
    """From the example that gives the most inputs, with its gaps filled from the next ones."""
    wanted = _to_fill(selection)
    offers = {
        example: dict(_offered(selection, example, wanted))
        for example in examples_of(selection.catalogue)
        if set(example.variants) <= set(selection.plan.variants)
    }
    values: dict[str, Floats] = {}
    origins: dict[str, str] = {}

    def merit(example: Example) -> float:
        is_published = example.origin in ("printed", "published")
        return len(offers[example].keys() - values.keys()) * (1.25 if is_published else 1)

    while offers and merit(best := max(offers, key=merit)):
        origins, values = dict.fromkeys(offers[best], best.id) | origins, offers[best] | values
    for id in wanted:
        if id not in values and (value := _made_up(selection, id)) is not None:
            values[id] = value
    # A value that this case does not need could lie in wait for another.
    needed = _needed(run(selection.plan, values, selection.lengths))
    kept = [id for id in selection.inputs if id in values and id in needed]
    examples = dict.fromkeys(origins[id] for id in reversed(origins) if id in kept)
    made_up = tuple(id for id in kept if id not in origins)
    return Prefill({id: values[id] for id in kept}, tuple(examples), made_up)


def _to_fill(selection: Selection) -> list[str]:
    """No optional input, since a program that leaves one out expects its default.

    Where the default only sums up series, there are two ways to enter one needed value. Then the
    single value is filled and the series is not, so that clearing it leaves nothing behind.
    """
    plan = selection.plan
    whole = selection.calculation.plan(selection.inputs)
    singles = (index for index in whole.targets if not whole.steps[index].axes)
    direct = {whole.steps[index].id for index in steps_behind(whole, singles)}
    series = {
        id for id in {*selection.inputs} - direct - selection.optional if _axes(selection, id)
    }
    blank = set(selection.optional)
    for index, step in enumerate(plan.steps):
        if plan.operations[step.slot].name == "fallback" and not step.axes:
            behind = {plan.steps[other].id for other in steps_behind(plan, [index])}
            blank = blank - {step.id} | (behind & series) if behind & series else blank
    return [id for id in selection.inputs if id not in blank]


def _axes(selection: Selection, id: str) -> tuple[int, ...]:
    return tuple(selection.lengths[axis] for axis in selection.catalogue.quantity(id).axes)


def _offered(
    selection: Selection, example: Example, wanted: list[str]
) -> Iterator[tuple[str, Floats]]:
    """Of an example with several cases, the first."""
    try:
        batch = selection.calculation.read(example.inputs)
    except Error:
        return
    for id in wanted:
        shape, quantity = _axes(selection, id), selection.catalogue.quantity(id)
        if id in batch.values and (
            np.prod(shape) <= _LONGEST_MADE_UP or batch.series.get(id) == shape
        ):
            value = _stretched(batch.values[id][:1], shape)
            is_blend = quantity.choices and value.shape != batch.values[id][:1].shape
            if _is_accepted(value, quantity) and not is_blend:
                yield id, value


def _stretched(value: Floats, shape: tuple[int, ...]) -> Floats:
    """To these lengths, along the straight lines between its values."""
    for dim, length in enumerate(shape, 1):
        if (own := value.shape[dim]) != length:
            places = np.linspace(0, own - 1, length)
            line = partial(np.interp, places, np.arange(own))
            value = significant(np.apply_along_axis(line, dim, value), 4)
    return value


def _is_accepted(value: Floats, quantity: Quantity) -> bool:
    return not (np.isnan(value).all() or is_refused(value, quantity).any())


def _made_up(selection: Selection, id: str) -> Floats | None:
    quantity, shape = selection.catalogue.quantity(id), (1, *_axes(selection, id))
    if np.prod(shape) > _LONGEST_MADE_UP:
        return None
    if quantity.choices:
        return np.zeros(shape)
    variable = variable_of(quantity, False, ())
    low, high = variable.usual
    if quantity.order:
        ends = (low, high) if quantity.order == "ascending" else (high, low)
        value = significant(np.linspace(*ends, shape[-1]), 4)
    elif quantity.typical or quantity.range.high is not None:
        value = significant(np.array(low / 2 + high / 2), 2)
    else:
        simple = [each for each in variable.simple_values() if each]
        value = np.array(simple[0] if simple else low)
    value = np.broadcast_to(value, shape)
    return value if _is_accepted(value, quantity) else None


def _needed(done: Run) -> set[str]:
    slots = diagnosis.needed_for(done, done.plan.targets)
    return {step.id for step in done.plan.supplied_steps if step.slot in slots}
