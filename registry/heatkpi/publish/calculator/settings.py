"""The sets of variants that a calculator offers, and the plan of each.

A reader may enter any quantity, so every plan has all of them as inputs that may be absent.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from heatkpi.engine.calculation import Calculation
from heatkpi.engine.calculation_cache import Calculations
from heatkpi.engine.plan import Plan, PlannedWarning
from heatkpi.errors import InputError
from heatkpi.export.selection import Selection
from heatkpi.ids import Id
from heatkpi.model.objects import Method
from heatkpi.model.terms import APPLIES

Stack = tuple[str, ...]

APPLIES_SIGN = "(applies_when holds)"


def reference_of(method: Method) -> Stack:
    return tuple(method.variants_named("reference"))


def named_stacks(method: Method) -> list[Stack]:
    """One for each name of a variant. As with --variant NAME, it covers the instances too."""
    names = dict.fromkeys(Id(id).last for id in method.variants)
    return [tuple(method.variants_named(name)) for name in names]


def offered_stacks(method: Method) -> list[Stack]:
    alone = named_stacks(method)
    return list(dict.fromkeys([(), *alone, *(each.variants for each in method.examples.values())]))


def settings_of(calculations: Calculations, method: Method) -> dict[Stack, Selection]:
    """The offered sets of variants, also with the reference added. Sets that clash are left out."""
    stacks = offered_stacks(method)
    if reference := reference_of(method):
        stacks += [(*stack, *reference) for stack in stacks if set(reference).isdisjoint(stack)]
    expected = [each.quantity for e in method.examples.values() for each in e.expectations]
    plain = calculations.prepare(method.name)
    naming = [axis.named_by for axis in method.axes.values() if axis.named_by]
    targets = tuple(dict.fromkeys([*plain.request.targets, *expected, *method.results, *naming]))
    is_own = not plain.catalogue.methods.keys().isdisjoint(calculations.library.own)

    def setting(stack: Stack) -> Selection:
        calculation = calculations.prepare(method.name, (), stack)
        request = replace(calculation.request, targets=targets)
        return _subject(replace(calculation, request=request), is_own)

    settings: dict[Stack, Selection] = {(): setting(())}
    for stack in dict.fromkeys(stacks[1:]):
        with suppress(InputError):
            settings[stack] = setting(stack)
    return settings


def _subject(calculation: Calculation, is_own: bool) -> Selection:
    methods = calculation.catalogue.methods.values()
    ids = frozenset(id for method in methods for id in method.quantities)
    ids -= _doubtful(calculation, ids)
    plan = calculation.plan(ids, ids)
    added = (*_warnings_of_entered_values(plan), *_signs_of_applying(plan))
    plan = replace(plan, warnings=(*plan.warnings, *added))
    inputs = tuple(step.id for step in plan.supplied_steps)
    return Selection(calculation, plan, inputs, frozenset(inputs), (), plan.fixed_lengths, is_own)


def _doubtful(calculation: Calculation, ids: frozenset[str]) -> set[str]:
    """The quantities whose value reference() keeps or not, as other fields are filled or not.

    One plan cannot do both, so they cannot be entered.
    """
    inputs = {id for id in ids if calculation.catalogue.quantity(id).role == "input"}

    def afresh(absent: frozenset[str]) -> set[tuple[str, Stack]]:
        return {(s.id, s.overlays) for s in calculation.plan(ids, absent).steps if s.is_afresh}

    sometimes = afresh(ids)
    return {id for id, _ in sometimes - afresh(ids - inputs)} if sometimes else set()


def _warnings_of_entered_values(plan: Plan) -> Iterator[PlannedWarning]:
    """A formula's warning that looks at the value alone holds for an entered value too."""
    for warning in plan.warnings:
        condition = plan.steps[plan.operations[warning.slot].step]
        entry = entry_of(plan, warning.step)
        is_computed = plan.steps[warning.step].origin in ("formula", "table")
        is_about_value = {use.step for use in condition.uses} == {warning.step}
        if entry is not None and is_computed and is_about_value and not condition.id:
            yield replace(warning, step=entry)


def _signs_of_applying(plan: Plan) -> Iterator[PlannedWarning]:
    """The page learns where `applies_when` holds in the way that it learns of a warning."""
    for index in range(len(plan.steps)):
        if (slot := condition_of(plan, index)) is not None:
            yield PlannedWarning(index, slot, APPLIES_SIGN)


def condition_of(plan: Plan, index: int) -> int | None:
    """The slot of this step's `applies_when`, if it has one."""
    operation = plan.operations[plan.steps[index].slot]
    if operation.name == "fallback":
        operation = plan.operations[operation.operands[1]]
    is_own = operation.step == index and operation.options == (APPLIES,)
    return operation.operands[0] if is_own else None


def condition_reads(plan: Plan, index: int) -> list[int] | None:
    """The steps that this step reads even where it does not apply. None if it always applies."""
    if (slot := condition_of(plan, index)) is None:
        return None
    slots = [slot]
    for operation in (plan.operations[each] for each in slots):
        if operation.step == index:
            slots += set(operation.operands).difference(slots)
    return sorted({plan.operations[each].step for each in slots} - {index})


def entry_of(plan: Plan, index: int) -> int | None:
    """The step with the entered value that replaces this one's formula, if there is one."""
    operation = plan.operations[plan.steps[index].slot]
    return plan.operations[operation.operands[0]].step if operation.name == "fallback" else None


def reads_of(plan: Plan) -> Sequence[set[int]]:
    """For each step, those that it reads. Unlike `uses`, this has what given() asks about."""
    reads: list[set[int]] = [set() for _ in plan.steps]
    for operation in plan.operations:
        reads[operation.step].update(plan.operations[slot].step for slot in operation.operands)
    return [
        (own | {use.step for use in step.all_uses}) - {index}
        for index, (own, step) in enumerate(zip(reads, plan.steps, strict=True))
    ]
