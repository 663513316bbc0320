"""What a run has to tell: missing inputs, defaults, declared warnings and undefined results."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import and_, or_

import numpy as np

from heatkpi.engine import series_kernels, trace
from heatkpi.engine.grid import Mask, per_case
from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.run import Run, computed
from heatkpi.errors import InputError
from heatkpi.model.objects import local_name
from heatkpi.wording import listing

_OUTSIDE = (
    "the value lies outside its table, or the points are not in order. Supply it if you know it"
)
_CAUSES = {
    "divide": "a divisor is 0",
    "power": "a power has no finite real value",
    "log": "it takes the logarithm of 0 or less",
    "sqrt": "it takes the square root of a negative number",
    "select": "no branch of its Piecewise applies",
    "constant": "the method gives no value here",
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


def needed_for(run: Run, steps: Iterable[int]) -> trace.Masks:
    """What these steps read, in all cases."""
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


def case_warnings(run: Run, needed: trace.Masks, accepted: Mask) -> Iterator[tuple[str, Mask]]:
    """Each warning with its cases. Steps that have the same to tell share one."""
    declared = list(_declared_warnings(run, needed))
    told: dict[tuple[int, str], Mask] = {}
    origins = trace.undefined_origins(
        run, wanted(run, accepted, run.plan.targets), lambda slot: _is_outside_table(run, slot)
    )
    undefined = []
    for slot in sorted(origins):
        operation, cases = run.plan.operations[slot], per_case(origins[slot])
        opening = f" is undefined{_places(run, operation.step, origins[slot])}: "
        # Where a formula says `undefined`, its own warning is the best account of why.
        for index, (step, message, fires) in enumerate(declared):
            if step == operation.step and operation.name == "constant":
                undefined.append((step, opening + message.removeprefix(": "), cases & fires))
                declared[index], cases = (step, message, fires & ~cases), cases & ~fires
        undefined.append((operation.step, opening + _cause(run, operation, origins[slot]), cases))
    for step, message, cases in (*declared, *undefined):
        told[step, message] = told.get((step, message), np.array([False])) | (cases & accepted)
    groups: dict[tuple[str, bytes], tuple[Mask, dict[str, None]]] = {}
    for (step, message), cases in told.items():
        if cases.any():
            _, labels = groups.setdefault((message, cases.tobytes()), (cases, {}))
            labels[run.plan.steps[step].label] = None
    for (message, _), (cases, labels) in groups.items():
        verb = message if len(labels) == 1 else re.sub("^ is ", " are ", message)
        yield listing(labels) + verb, cases


def _declared_warnings(run: Run, needed: trace.Masks) -> Iterator[tuple[int, str, Mask]]:
    for warning in run.plan.warnings:
        step = run.plan.steps[warning.step]
        if step.slot in needed:
            mask = needed[step.slot]
            if step.origin in ("formula", "table"):
                mask = _where_defined_by_formula(run, step.slot, mask)
            fires = per_case(mask & (run.values[warning.slot] == 1))
            yield warning.step, f": {warning.message.rstrip('.')}", fires


def _places(run: Run, step: int, mask: Mask) -> str:
    """Where on its axis a series is undefined, counted from 1, unless that is everywhere."""
    axes = [axis for axis in run.plan.steps[step].axes if axis in run.grid.lengths]
    if len(axes) != 1:
        return ""
    others = tuple(dim for dim in range(mask.ndim) if dim != run.grid.dim(axes[0]))
    along = (mask & np.isnan(run.of_step(step))).any(axis=others)
    places = listing((np.flatnonzero(along) + 1).tolist(), most=5)
    return "" if np.all(along) or not places else f" at {local_name(axes[0])} {places}"


def _cause(run: Run, operation: Operation, mask: Mask) -> str:
    if operation.name == "constant" and run.plan.steps[operation.step].origin == "table":
        return "its table has no value for this case. Supply it if you know it"
    if operation.name == "root" and operation.options[0] != "only":
        return "its range holds no root"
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
