"""What a run has to tell: missing inputs, defaults, declared warnings and undefined results."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from heatkpi.engine import series_kernels, trace
from heatkpi.engine.grid import Mask, per_case
from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.run import Run, computed
from heatkpi.errors import InputError
from heatkpi.model.objects import local_name
from heatkpi.wording import listing

_OUTSIDE = "the value lies outside its table, or the table's points are not in order"
_CAUSES = {
    "divide": "a divisor is 0",
    "power": "a power has no finite real value",
    "log": "it takes the logarithm of 0 or less",
    "sqrt": "it takes the square root of a negative number",
    "select": "no branch of its Piecewise applies",
    "constant": "it is declared undefined for this case",
    "first": "no place meets the condition",
    **dict.fromkeys(("mean", "minimum", "maximum"), "no place meets the condition"),
    "quantile": "the share lies outside 0 to 1, or the weights are not positive",
    "interp": _OUTSIDE,
    "lookup": _OUTSIDE,
    "binned": "a value lies outside the bins, or their centres are not in order",
    "classify": "the value reaches no class, or the limits do not fall from class to class",
    "root": "its range holds no root, or several",
}


def wanted(run: Run, cases: Mask, steps: Sequence[int]) -> trace.Masks:
    """The slots of these steps, in these cases."""
    mask = run.grid.placed(cases, ())
    return {run.plan.steps[step].slot: mask for step in steps} if cases.any() else {}


def always_needed(plan: Plan) -> list[int]:
    """The steps that the targets need whichever branches a case takes."""
    slots = {plan.steps[step].slot for step in plan.targets}
    for slot in range(max(slots, default=-1), -1, -1):
        if slot in slots:
            operation = plan.operations[slot]
            slots.update(trace.unguarded(operation))
    return [index for index, step in enumerate(plan.steps) if step.slot in slots]


def lacking_inputs(run: Run, needed: trace.Masks) -> dict[int, Mask]:
    """For each input step that is needed and absent, the cases in which it is."""
    found = {
        index: per_case(needed[step.slot] & np.isnan(run.values[step.slot]))
        for index, step in enumerate(run.plan.steps)
        if step.origin in ("supplied", "missing") and step.slot in needed
    }
    return {index: cases for index, cases in found.items() if cases.any()}


def check_lengths(run: Run, needed: trace.Masks, accepted: Mask) -> None:
    plan = run.plan
    for slot in sorted(needed) if plan.axes else ():
        operation = plan.operations[slot]
        if series_kernels.lacks_length(operation, run.grid) and np.any(
            per_case(needed[slot]) & accepted
        ):
            axis = next(axis for axis in operation.along if axis not in run.grid.lengths)
            on_axis = [step for step in plan.steps if axis in step.axes]
            ids = [step.id for step in on_axis if step.origin == "supplied" or not step.uses]
            ids = list(dict.fromkeys(ids or [step.id for step in on_axis]))
            raise InputError(
                f"{plan.steps[operation.step].label} needs to know how long the axis "
                f"{local_name(axis)} is, and only single values are given on it",
                f"Give {listing(ids, 'or') or 'a quantity on that axis'} as a list.",
            )


def computable(run: Run, steps: Sequence[int]) -> list[int]:
    """The steps that need no input that was left out altogether."""
    plan, everywhere = run.plan, run.grid.single(True)
    settled: dict[int, bool] = {}

    def is_lacking(slot: int) -> bool:
        operation = plan.operations[slot]
        if operation.name == "input":
            return plan.steps[operation.step].origin == "missing"
        return settled.get(slot, False) or series_kernels.lacks_length(operation, run.grid)

    lacking = set()
    for index in sorted(steps):
        step = plan.steps[index]
        needed = trace.needed(run, {step.slot: everywhere}, stops_at=settled.__contains__)
        if any(map(is_lacking, needed)):
            lacking.add(index)
        # Only some places of a series may be needed later, so it cannot be settled as a whole.
        if not step.axes:
            settled[step.slot] = index in lacking
    return [index for index in steps if index not in lacking]


def defaults_used(run: Run, needed: trace.Masks, accepted: Mask) -> Iterator[int]:
    for index, step in enumerate(run.plan.steps):
        if step.origin == "default" and step.slot in needed:
            mask = _where_defined_by_formula(run, step.slot, needed[step.slot])
            if np.any(per_case(mask) & accepted):
                yield index


def _where_defined_by_formula(run: Run, slot: int, mask: Mask) -> Mask:
    operation = run.plan.operations[slot]
    if operation.name != "fallback":
        return mask
    return mask & np.isnan(run.values[operation.operands[0]])


def declared_warnings(run: Run, needed: trace.Masks) -> Iterator[tuple[str, Mask]]:
    for warning in run.plan.warnings:
        step = run.plan.steps[warning.step]
        if step.slot in needed:
            mask = needed[step.slot]
            if step.origin == "formula":
                mask = _where_defined_by_formula(run, step.slot, mask)
            fires = per_case(mask & (run.values[warning.slot] == 1))
            yield f"{step.label}: {warning.message.rstrip('.')}", fires


def undefined_warnings(run: Run, slots: Mapping[int, Mask]) -> Iterator[tuple[str, Mask]]:
    origins = trace.undefined_origins(run, slots, lambda slot: _is_outside_table(run, slot))
    for slot in sorted(origins):
        operation = run.plan.operations[slot]
        step = run.plan.steps[operation.step]
        cause = _cause(run, operation, origins[slot])
        if step.origin == "table" or operation.name in ("interp", "lookup"):
            cause += ". Supply it if you know it"
        yield f"{step.label} is undefined: {cause}", per_case(origins[slot])


def _cause(run: Run, operation: Operation, mask: Mask) -> str:
    if operation.name == "constant" and run.plan.steps[operation.step].origin == "table":
        return "its table has no value for this case"
    overflow = "a number is too large"
    if operation.name == "divide" and not np.any(mask & (run.values[operation.operands[1]] == 0)):
        return overflow
    return _CAUSES.get(operation.name, overflow)


def _is_outside_table(run: Run, slot: int) -> Mask | None:
    """A hole elsewhere in a table is not to blame for a value that lies outside it."""
    operation = run.plan.operations[slot]
    if operation.name not in ("interp", "lookup"):
        return None
    x, xs, ys, where = operation.operands
    values = list(run.values)
    values[ys] = run.grid.single(0.0)
    dims = run.grid.dims(operation.along)
    has_gap = np.isnan(values[where]) | (np.isnan(values[xs]) & (values[where] == 1))
    with np.errstate(all="ignore"):
        is_undefined = np.isnan(computed(operation, run.grid, values))
    return np.asarray(is_undefined & ~np.isnan(values[x]) & ~has_gap.any(axis=dims, keepdims=True))
