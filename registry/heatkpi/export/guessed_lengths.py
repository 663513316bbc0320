"""Keeps a length that was taken from the examples from deciding a result.

A case that gives nothing along an axis has no length for it, so the engine does not compute a sum
of defaults along that axis. An export must not compute it with the examples' length either.
"""

from collections.abc import Collection
from dataclasses import replace
from functools import reduce

from heatkpi.engine.plan import Plan
from heatkpi.export.plan_writer import PlanWriter
from heatkpi.operations import Role

_ALWAYS_NEEDED = (Role.VALUE, Role.SERIES, Role.MASK, Role.SELECTOR)


def is_given_along(writer: PlanWriter, inputs: Collection[int], where: int) -> int:
    """The flag that says whether any of these slots has a value at a place `where` that holds."""
    given = (writer.at_all(writer.both(where, writer.add("given", slot))) for slot in inputs)
    return reduce(writer.either, given, writer.no)


def inputs_along(plan: Plan, axis: str) -> list[int]:
    """The places of these inputs among the steps."""
    steps = enumerate(plan.steps)
    return [index for index, step in steps if step.origin == "supplied" and axis in step.axes]


def with_lengths_checked(plan: Plan, guessed: Collection[str]) -> Plan:
    """What needs a guessed length becomes undefined unless an input is given along that axis."""
    for axis in guessed:
        if exposed := _exposed(plan, axis):
            plan = _checked(plan, axis, exposed)
    return plan


def _exposed(plan: Plan, axis: str) -> list[int]:
    """The slots that need the length, and may have a value although no input along it has one."""
    absent: set[int] = set()
    found = []
    for slot, operation in enumerate(plan.operations):
        operands = [operand in absent for operand in operation.operands]
        if operation.name == "input":
            is_absent = axis in plan.steps[operation.step].axes
        elif operation.name == "fallback":
            is_absent = all(operands)
        elif operation.name == "select":
            is_absent = operands[0] or all(operands[1::2])
        else:
            roles = zip(operation.op.roles(len(operands)), operands, strict=True)
            is_needed = any(lacks and role in _ALWAYS_NEEDED for role, lacks in roles)
            is_absent = is_needed and operation.name != "defined"
        if is_absent:
            absent.add(slot)
        elif axis in operation.along and operation.op.needs_length and operation.name != "loop":
            found.append(slot)
    return found


def _checked(plan: Plan, axis: str, exposed: list[int]) -> Plan:
    writer = PlanWriter(replace(plan, operations=()))
    writer.step = plan.operations[exposed[0]].step
    # The check reads all inputs along the axis, so they move to the start of the plan.
    moved = {
        step.slot: writer.append(plan.operations[step.slot], step.axes)
        for step in (plan.steps[index] for index in inputs_along(plan, axis))
    }
    is_known = is_given_along(writer, moved.values(), writer.yes)
    # Otherwise the value is that of an absent input, so defined() and the warnings see a lack.
    some = min(moved.values(), key=lambda slot: len(writer.axes[slot]))
    absent = writer.add("maximum", some, writer.yes, along=writer.ordered(writer.axes[some]))
    for slot, operation in enumerate(plan.operations):
        if slot in moved:
            continue
        writer.step, operands = operation.step, [moved[each] for each in operation.operands]
        if slot in exposed and operation.name == "state":
            # A loop names its states, so the check goes on the value that it starts with.
            operands[0] = writer.if_else(is_known, operands[0], absent)
            operands += [is_known, absent]
        moved[slot] = writer.append(replace(operation, operands=(*operands,)))
        if slot in exposed and operation.name != "state":
            moved[slot] = writer.if_else(is_known, moved[slot], absent)
    return replace(
        writer.plan(),
        steps=tuple(replace(step, slot=moved[step.slot]) for step in plan.steps),
        warnings=tuple(replace(each, slot=moved[each.slot]) for each in plan.warnings),
    )
