"""A plan as data that JSON can hold. Its keys are a public interface."""

import math
from collections.abc import Mapping
from typing import Any

from heatkpi.engine.plan import Operation, Plan, Step, Use
from heatkpi.engine.results.outcome import cited
from heatkpi.language.measures import Powers, Unit

Data = dict[str, Any]

# The fields of a step that JSON holds as they are, and those that it holds as lists.
_PLAIN = ("id", "slot", "origin", "text", "title", "ref", "evidence", "set_by")
_FLAGS = ("is_afresh", "is_in_root")
_LISTS = ("choices", "axes", "overlays", "notes")


def plan_to_data(plan: Plan) -> Data:
    named = (unit for step in plan.steps for _, unit in step.numeric_in)
    distinct = dict.fromkeys([*(step.unit for step in plan.steps), *named])
    units = {unit: number for number, unit in enumerate(distinct)}
    return {
        "operations": [_operation_to_data(operation) for operation in plan.operations],
        "steps": [_step_to_data(step, units) for step in plan.steps],
        "units": [_unit_to_data(unit) for unit in units],
        "targets": list(plan.targets),
        "extras": list(plan.extras),
        "warnings": [{"step": w.step, "slot": w.slot, "message": w.message} for w in plan.warnings],
        "notes": list(plan.notes),
        "unused": list(plan.unused),
        "axes": list(plan.axes),
        "lengths": [{"axis": f.axis, "length": f.length, "owner": f.owner} for f in plan.lengths],
        **cited(plan),
    }


def _operation_to_data(operation: Operation) -> Data:
    return {
        "name": operation.name,
        "operands": list(operation.operands),
        "step": operation.step,
        "numbers": [None if math.isnan(x) else float(x) for x in operation.numbers],
        "options": list(operation.options),
        "along": list(operation.along),
    }


def _step_to_data(step: Step, units: Mapping[Unit, int]) -> Data:
    return {
        **{key: getattr(step, key) for key in _PLAIN + _FLAGS},
        **{key: list(getattr(step, key)) for key in _LISTS},
        "unit": units[step.unit],
        "uses": _uses_to_data(step.uses),
        "later_uses": _uses_to_data(step.later_uses),
        "numeric_in": {id: units[unit] for id, unit in step.numeric_in},
    }


def _uses_to_data(uses: tuple[Use, ...]) -> list[Data]:
    return [{"step": use.step, "span": use.span and list(use.span)} for use in uses]


def _unit_to_data(unit: Unit) -> Data:
    """Exact ratios are texts, such as 5/9."""
    return {
        "text": unit.text,
        "symbols": _powers_to_data(unit.symbols),
        "dimension": _powers_to_data(unit.dimension),
        "scale": str(unit.scale),
        "zero": None if unit.zero is None else str(unit.zero),
        "kind": None if unit.kind.powers is None else _powers_to_data(unit.kind.powers),
        "kind_is_open": unit.kind.is_open,
    }


def _powers_to_data(powers: Powers) -> dict[str, str]:
    return {name: str(power) for name, power in powers}
