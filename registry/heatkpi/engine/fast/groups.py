"""Sorts the cases of a batch into groups with the same choices, and describes their inputs."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from heatkpi.engine.arrays.grid import has_nan
from heatkpi.engine.batches.batch import Batch
from heatkpi.engine.batches.coded import Coded, Stored, floats_of
from heatkpi.engine.fast.combinations import Combinations
from heatkpi.engine.fast.layout import CASE
from heatkpi.engine.fast.specialising import Form
from heatkpi.engine.plan import Step
from heatkpi.engine.results.case_warnings import Numbers

# A group with fewer values than this, on average, costs more than its own program saves.
FEWEST_VALUES = 25_000
_MOST_GROUPS = 12


@dataclass(frozen=True)
class Group:
    """`inputs` has the values of its `cases` alone. Both mappings are by the inputs' slots."""

    cases: Numbers
    inputs: Mapping[int, Stored]
    forms: Mapping[int, Form]
    combinations: Combinations


def groups_of(
    steps: Sequence[Step],
    batch: Batch,
    width: int,
    block: int,
    is_worth_sorting: Callable[[int], bool],
) -> Iterator[Group]:
    """Cases are sorted `block` at a time. Without series, moving them would not pay."""
    inputs = {step.slot: _coded(step, batch.stored[step.id]) for step in steps}
    partial = batch.partial
    gappy = {step.slot for step in steps if step.id in partial}
    if width > 1:
        inputs |= {s: c[:1] for s, c in _choices(inputs).items() if np.ptp(c.codes) == 0}
    most = min(batch.size, block) * width // FEWEST_VALUES if width > 1 else 0
    columns = {s: c for s, c in _choices(inputs).items() if most > 1 and is_worth_sorting(s)}
    sorting = Combinations.within(columns, min(most, _MOST_GROUPS))
    if not sorting.columns:
        yield _group(steps, range(batch.size), inputs, gappy, block)
        return
    for start in range(0, batch.size, block):
        numbers = sorting.of(slice(start, start + block))
        for number in range(sorting.count):
            if len(cases := start + np.flatnonzero(numbers == number)):
                own: dict[int, Stored] = {s: c[cases[:1]] for s, c in sorting.columns.items()}
                own |= {s: _of_cases(v, cases) for s, v in inputs.items() if s not in own}
                yield _group(steps, cases, own, gappy, block)


def _coded(step: Step, values: Stored) -> Stored:
    if step.choices and not step.axes and len(values) > 1 and not isinstance(values, Coded):
        return Coded.of(values, len(step.choices))
    return values


def _choices(inputs: Mapping[int, Stored]) -> dict[int, Coded]:
    return {
        slot: each for slot, each in inputs.items() if isinstance(each, Coded) and len(each) > 1
    }


def _of_cases(values: Stored, cases: Numbers) -> Stored:
    if len(values) == 1:
        return values
    return values[cases] if isinstance(values, Coded) else values.take(cases, axis=0, mode="clip")


def _group(
    steps: Sequence[Step], cases: Numbers, inputs: Mapping[int, Stored], gappy: set[int], block: int
) -> Group:
    combinations = Combinations.within(_choices(inputs), min(len(cases), block) // 2)
    forms = {}
    for step in steps:
        values, has_gaps, is_absent = inputs[step.slot], step.slot in gappy, False
        sizes = zip((CASE, *step.axes), values.shape, strict=True)
        dims = frozenset(dim for dim, size in sizes if size > 1)
        if has_gaps and not (dims and isinstance(values, Coded)):
            numbers = floats_of(values)
            is_absent = math.isnan(numbers.flat[0]) and math.isnan(np.fmax.reduce(numbers, None))
            has_gaps = is_absent or (isinstance(cases, range) and bool(dims)) or has_nan(numbers)
        value = None if dims or is_absent else floats_of(values).item()
        # Each other number would need a program of its own, and would save no work.
        value = value if step.choices or value == 1 else None
        is_combined = step.slot in combinations.columns
        forms[step.slot] = Form(dims, has_gaps, is_absent, value, is_combined)
    return Group(cases, inputs, forms, combinations)
