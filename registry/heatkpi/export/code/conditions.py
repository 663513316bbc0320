"""Gives exported code a value that says where a result with an `applies_when` applies."""

from dataclasses import replace

from heatkpi.engine.plan import Operation, Plan, Step
from heatkpi.engine.planning.slots import slots_behind
from heatkpi.model.terms import APPLIES


def with_conditions(plan: Plan) -> tuple[Plan, dict[int, int]]:
    """Adds a step for each condition, on the axes of its quantity. Maps old steps to new ones."""
    operations, steps, added = list(plan.operations), list(plan.steps), dict[int, int]()
    used = slots_behind(plan, (plan.steps[index].slot for index in plan.targets))
    for index, step in enumerate(plan.steps):
        operation = operations[step.slot]
        if operation.name == "fallback":
            operation = operations[operation.operands[1]]
        if operation.options == (APPLIES,) and step.slot in used and not step.is_in_root:
            added[index] = len(steps)
            operations.append(Operation("copy", operation.operands[:1], len(steps)))
            id, title = f"{step.id}_applies", f"Whether {step.label} applies"
            steps.append(Step(id, len(operations) - 1, "formula", title=title, axes=step.axes))
    extras = (*plan.extras, *added.values())
    return replace(plan, operations=tuple(operations), steps=tuple(steps), extras=extras), added
