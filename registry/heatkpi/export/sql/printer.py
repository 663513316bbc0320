"""Turns the operations of a plan into columns."""

from collections import Counter
from collections.abc import Iterable, Mapping

from heatkpi.engine.plan import Plan, Step
from heatkpi.engine.planning.slots import slots_behind
from heatkpi.export.fixed import LOOP_OPERATIONS, ROOT_OPERATIONS
from heatkpi.export.sql import arithmetic, decisions, series, tables
from heatkpi.export.sql.columns import Columns
from heatkpi.export.sql.spelling import Names
from heatkpi.export.sql.values import UNDEFINED, Value, as_choice
from heatkpi.operations import Rules, Shape

# A root or a cycle would need a recursive query around all the stages that lie within it.
REFUSED = (*ROOT_OPERATIONS, *LOOP_OPERATIONS)
_RULES = Rules(
    "the SQL export",
    arithmetic.RULES | decisions.RULES | series.RULES | tables.RULES,
    arithmetic.elementary,
    elsewhere=["input", *REFUSED],
)


def described(title: str, unit: str, choices: tuple[str, ...], source: str = "") -> str:
    return "; ".join(filter(None, [title if choices else f"{title} [{unit}]".strip(), source]))


def print_plan(
    plan: Plan,
    ends: Iterable[int],
    columns: Columns,
    names: Names,
    inputs: Mapping[str, Value],
    known: Mapping[int, Value] | None = None,
) -> dict[int, Value]:
    """Adds a column for each quantity behind the slots in `ends`, and gives each slot's value.

    The `known` slots have been printed before.
    """
    slots = sorted(slots_behind(plan, ends))
    readers = Counter(operand for slot in slots for operand in plan.operations[slot].operands)
    values = dict(known or {})
    for slot in (slot for slot in slots if slot not in values):
        operation = plan.operations[slot]
        step = plan.steps[operation.step]
        columns.owner = step.label or "condition"
        if operation.name == "input":
            values[slot] = inputs.get(step.id, UNDEFINED)
            continue
        operands = [values[operand] for operand in operation.operands]
        if operation.op.shape is Shape.POINTWISE:
            value = _RULES[operation.name](columns, *operands)
        else:
            value = _RULES[operation.name](operation, columns, *operands)
        if slot == step.slot and step.id:
            is_default = step.id in inputs and not step.overlays
            name = names.new(f"{step.id} or default" if is_default else step.label)
            value = as_choice(value, step.choices)
            values[slot] = columns.add(name, value, step.axes, _remark(step))
        else:
            values[slot] = columns.shared(value) if readers[slot] > 1 else columns.short(value)
    return values


def _remark(step: Step) -> str:
    return described(step.title or step.id, step.unit.stored.text, step.choices, step.source)
