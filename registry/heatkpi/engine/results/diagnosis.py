"""Finds which inputs a run was missing, and which defaults it used."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import and_, or_

import numpy as np

from heatkpi.engine.arrays import series_kernels, trace
from heatkpi.engine.arrays.grid import Mask, both, has_any, has_nan, per_case
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.plan import Plan
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.model.terms import APPLIES
from heatkpi.wording import listing


def wanted(run: Run, cases: Mask, steps: Sequence[int]) -> trace.Masks:
    """The slots of these steps, in these cases."""
    mask = run.grid.placed(cases, ())
    return {run.plan.steps[step].slot: mask for step in steps} if has_any(cases) else {}


def needed_for(run: Run, steps: Iterable[int]) -> trace.Masks:
    """Masks of the slots that these steps read, for all cases."""
    return trace.needed(run, wanted(run, np.array([True]), list(steps)))


def always_needed(plan: Plan) -> list[int]:
    """The input steps that the targets need whichever branches a case takes."""
    # For each slot, a set of steps held as the bits of a number.
    needs: list[int] = []
    for operation in plan.operations:
        own = [needs[slot] for slot in operation.operands]
        if operation.name == "input":
            needs.append(1 << operation.step)
        elif operation.name == "select":
            is_closed = plan.operations[operation.operands[-2]].numbers == (1.0,)
            rest = own[-1] if is_closed else 0
            for condition, value in zip(own[-2::-2], own[::-2], strict=True):
                rest = condition | (value & rest)
            needs.append(rest)
        elif operation.name == "choose":
            needs.append(own[0] | reduce(and_, own[1:]))
        else:
            needs.append(reduce(or_, own[: trace.unguarded(operation)], 0))
    total = reduce(or_, (needs[plan.steps[step].slot] for step in plan.targets), 0)
    return [step for step in range(total.bit_length()) if total >> step & 1]


def lacking_inputs(run: Run, needed: trace.Masks) -> dict[int, Mask]:
    """For each input step that is needed and absent, the cases in which it is."""
    steps = run.plan.steps
    found = {
        index: per_case(needed[steps[index].slot] & np.isnan(run.of_step(index)))
        for index in run.plan.steps_at(needed, "supplied", "missing")
        if has_nan(run.of_step(index))
    }
    return {index: cases for index, cases in found.items() if cases.any()}


def unmeasured(run: Run, needed: trace.Masks, accepted: Mask) -> Iterator[int]:
    """The needed slots that hang on the length of an axis on which nothing is a series."""
    for slot in sorted(needed) if run.plan.axes else ():
        is_open = series_kernels.lacks_length(run.plan.operations[slot], run.grid)
        if is_open and np.any(per_case(needed[slot]) & accepted):
            yield slot


def check_lengths(run: Run, needed: trace.Masks, accepted: Mask) -> None:
    for slot in unmeasured(run, needed, accepted):
        raise length_error(run, slot)


def length_error(run: Run, slot: int) -> InputError:
    plan, operation = run.plan, run.plan.operations[slot]
    axis = next(axis for axis in operation.along if axis not in run.grid.lengths)
    on_axis = [step for step in plan.steps if axis in step.axes]
    ids = [step.id for step in on_axis if step.origin == "supplied" or not step.all_uses]
    ids = list(dict.fromkeys(ids or [step.id for step in on_axis]))
    return InputError(
        f"{plan.steps[operation.step].label} needs to know how long the axis "
        f"{local_name(axis)} is, and only single values are given on it",
        f"Give {listing(ids, 'or') or 'a quantity on that axis'} as a list. "
        "A file whose rows run along the axis is read with --series.",
    )


def computable(run: Run, steps: Sequence[int]) -> list[int]:
    """The steps that need no input that is absent throughout.

    A series must lack nothing in any case: it would refuse cases whose KPIs can do without.
    """
    plan, everywhere = run.plan, run.grid.single(True)
    settled: dict[int, bool] = {}

    def is_lacking(slot: int, where: Mask, is_strict: bool) -> bool:
        operation = plan.operations[slot]
        if operation.name == "input":
            is_absent = np.isnan(run.values[slot])
            return bool((is_absent & where).any() if is_strict else is_absent.all())
        return settled.get(slot, False) or series_kernels.lacks_length(operation, run.grid)

    lacking = set()
    for index in sorted(steps):
        step = plan.steps[index]
        needed = trace.needed(run, {step.slot: everywhere}, stops_at=settled.__contains__)
        if any(is_lacking(slot, where, bool(step.axes)) for slot, where in needed.items()):
            lacking.add(index)
        # Only some places of a series may be needed later, so it cannot be settled as a whole.
        if not step.axes:
            settled[step.slot] = index in lacking
    return [index for index in steps if index not in lacking]


def defaults_used(run: Run, needed: trace.Masks, accepted: Mask) -> Iterator[int]:
    for index in run.plan.steps_at(needed, "default"):
        slot = run.plan.steps[index].slot
        mask = where_defined_by_formula(run, slot, needed[slot])
        if has_any(both(per_case(mask), accepted)):
            yield index


def where_defined_by_formula(run: Run, slot: int, mask: Mask) -> Mask:
    operation = run.plan.operations[slot]
    if operation.name != "fallback":
        return mask
    return mask & np.isnan(run.values[operation.operands[0]])


def does_not_apply(run: Run, slot: int) -> Mask:
    """Where the step with this slot is undefined because of its `applies_when`."""
    operation = run.plan.operations[slot]
    if operation.name == "fallback":
        return where_defined_by_formula(run, slot, does_not_apply(run, operation.operands[1]))
    if operation.options != (APPLIES,):
        return run.grid.single(False)
    return np.asarray(run.values[operation.operands[0]] == 0)
