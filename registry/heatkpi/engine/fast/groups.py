"""Sorts the cases of a batch into groups with the same choices, and describes their inputs."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from heatkpi.engine.arrays.grid import extent, has_nan
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.arrays.series_kernels import Places
from heatkpi.engine.batches.batch import Batch
from heatkpi.engine.batches.coded import Coded, Stored, floats_of
from heatkpi.engine.fast.combinations import Combinations, Group
from heatkpi.engine.fast.layout import CASE
from heatkpi.engine.fast.prepared import Prepared
from heatkpi.engine.fast.specialising import Form
from heatkpi.engine.plan import Step
from heatkpi.engine.results.case_warnings import Numbers

# A group with fewer values than this, on average, costs more than its own program saves.
FEWEST_VALUES = 25_000
_MOST_GROUPS = 12
_ABSENT = Form(frozenset(), has_gaps=True, is_absent=True)
_COMPLETE = Form(frozenset([CASE]))


def groups_of(
    prepared: Prepared, batch: Batch, width: int, block: int, room: Room
) -> Iterator[Group]:
    """Cases are sorted `block` at a time. Without series, moving them would not pay."""
    steps, stored, partial = prepared.supplied, batch.stored, batch.partial
    inputs = {s.slot: _unrepeated(stored[s.id]) if s.axes else stored[s.id] for s in steps}
    gappy = {step.slot for step in steps if step.id in partial}
    choices = {
        step.slot: _coded(step, inputs[step.slot])
        for step in prepared.choices
        if len(inputs[step.slot]) > 1
    }
    inputs |= choices
    if width > 1:
        shared = {s: c[:1] for s, c in choices.items() if len({*extent(c.codes)}) == 1}
        inputs, choices = inputs | shared, {s: c for s, c in choices.items() if s not in shared}
    most = min(batch.size, block) * width // FEWEST_VALUES if width > 1 else 0
    columns = {s: c for s, c in choices.items() if most > 1 and prepared.is_worth_sorting(s)}
    sorting = Combinations.within(columns, min(most, _MOST_GROUPS))
    if not sorting.columns:
        yield _group(prepared, range(batch.size), inputs, gappy, block)
        return
    for start in range(0, batch.size, block):
        numbers = sorting.of(slice(start, start + block))
        for number in range(sorting.count):
            if len(cases := (numbers == number).nonzero()[0] + start):
                own = {slot: column[cases[:1]] for slot, column in sorting.columns.items()}
                read = prepared.read({slot: floats_of(c).item() for slot, c in own.items()})
                yield _group(
                    prepared, cases, _picked(inputs, read, cases, room) | own, gappy, block
                )


def _picked(
    inputs: Mapping[int, Stored], slots: Sequence[int], cases: Places, room: Room
) -> dict[int, Stored]:
    """The values of these cases. They last until the next group is picked."""
    rows = room.rows("sorted", len(slots), len(cases))
    return {
        slot: values.take(cases, 0, row, "clip")
        if type(values := inputs[slot]) is np.ndarray and values.ndim == 1 < len(values)
        else _of_cases(values, cases)
        for slot, row in zip(slots, rows, strict=True)
    }


def _unrepeated(values: Stored) -> Stored:
    """A series that is a view of one number is that number."""
    is_view = isinstance(values, np.ndarray) and not any(values.squeeze().strides)
    return values[(slice(1),) * len(values.shape)] if is_view else values


def _coded(step: Step, values: Stored) -> Coded:
    return values if isinstance(values, Coded) else Coded.of(values, len(step.choices))


def _of_cases(values: Stored, cases: Numbers) -> Stored:
    if len(values) == 1:
        return values
    return values[cases] if isinstance(values, Coded) else values.take(cases, 0, None, "clip")


def _group(
    prepared: Prepared, cases: Numbers, inputs: Mapping[int, Stored], gappy: set[int], block: int
) -> Group:
    """An input that is not among the `inputs` is not read by these cases."""
    choices = {
        step.slot: values
        for step in prepared.choices
        if isinstance(values := inputs.get(step.slot), Coded) and len(values) > 1
    }
    combinations = Combinations.within(choices, min(len(cases), block) // 2)
    is_whole, combined = isinstance(cases, range), combinations.columns
    forms = {
        step.slot: _ABSENT
        if (values := inputs.get(step.slot)) is None
        else _form(step, values, step.slot in gappy, is_whole, step.slot in combined)
        for step in prepared.supplied
    }
    return Group(cases, inputs, forms, combinations)


def _form(step: Step, values: Stored, has_gaps: bool, is_whole: bool, is_combined: bool) -> Form:
    """`has_gaps` is that of the batch. Unless the group `is_whole`, it may have none of them."""
    is_column = not step.axes and not step.choices and len(values) > 1
    if is_column and not (has_gaps and (is_whole or has_nan(floats_of(values)))):
        return _COMPLETE
    sizes = zip((CASE, *step.axes), values.shape, strict=True)
    dims, is_absent = frozenset(dim for dim, size in sizes if size > 1), False
    if has_gaps and not (dims and isinstance(values, Coded)):
        numbers = floats_of(values)
        is_absent = math.isnan(numbers.flat[0]) and math.isnan(np.fmax.reduce(numbers, None))
        has_gaps = is_absent or (is_whole and bool(dims)) or has_nan(numbers)
    value = None if dims or is_absent else floats_of(values).item()
    # Each other number would need a program of its own, and would save no work.
    value = value if step.choices or value == 1 else None
    return Form(dims, has_gaps, is_absent, value, is_combined)
