"""Describes operations of a plan in words, to say which branch is meant."""

import numpy as np

from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.loops import next_slot
from heatkpi.ids import local_name
from heatkpi.operations import COMPARISONS
from heatkpi.wording import figure

_SIGNS = dict(zip(COMPARISONS, ("<", "<=", ">", ">=", "==", "!="), strict=True))
_SIGNS |= {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "**"}
_SIGNS |= {"and": "and", "or": "or"}
_DEEPEST_SPELT = 3


def spelt(plan: Plan, slot: int, within: Operation, depth: int = 0) -> str:
    """A part of a formula, about as its author wrote it."""
    operation = plan.operations[slot]
    if operation.step != within.step:
        return local_name(plan.steps[operation.step].id)
    if operation.name == "net":
        return spelt(plan, operation.operands[0], within, depth)
    if operation.name == "constant":
        number = operation.numbers[0]
        return "undefined" if np.isnan(number) else figure(number)
    if depth >= _DEEPEST_SPELT:
        return "..."
    if operation.name == "state":
        carried = plan.steps[plan.operations[following := next_slot(plan, slot)].step]
        return f"previous({local_name(carried.id) if carried.slot == following else '...'})"
    parts = [spelt(plan, operand, within, depth + 1) for operand in operation.operands]
    if operation.name in COMPARISONS:
        key, code = (plan.operations[operand] for operand in operation.operands)
        choices = plan.steps[key.step].choices if key.step != within.step else ()
        if choices and code.step == within.step and code.numbers:
            parts[1] = "".join(choices[int(code.numbers[0]) :][:1]) or parts[1]
    if operation.name in _SIGNS:
        text = f" {_SIGNS[operation.name]} ".join(parts)
    elif operation.name == "negative":
        return f"-{parts[0]}"
    else:
        name = operation.name.title() if operation.name in ("min", "max") else operation.name
        return f"{name}({', '.join(parts)})"
    return f"({text})" if depth else text
