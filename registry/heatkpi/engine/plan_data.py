"""A plan as data that JSON can hold, and back. It imports no NumPy.

The JSON export publishes this form, so its keys are promises.
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from heatkpi.engine.plan import FixedLength, Operation, Plan, PlannedWarning, Step, Use
from heatkpi.language.measures import ONE, Kind, Powers, Unit

Data = dict[str, Any]

# The fields of a step that JSON holds as they are, and those that it holds as lists.
_PLAIN = ("id", "slot", "origin", "text", "title", "ref", "evidence", "set_by")
_FLAGS = ("is_afresh", "is_in_root")
_LISTS = ("choices", "axes", "overlays")


def plan_to_data(plan: Plan) -> Data:
    units = {unit: n for n, unit in enumerate(dict.fromkeys(step.unit for step in plan.steps))}
    return {
        "operations": [_operation_to_data(operation) for operation in plan.operations],
        "steps": [_step_to_data(step, units[step.unit]) for step in plan.steps],
        "units": [unit_to_data(unit) for unit in units],
        "targets": list(plan.targets),
        "extras": list(plan.extras),
        "warnings": [{"step": w.step, "slot": w.slot, "message": w.message} for w in plan.warnings],
        "notes": list(plan.notes),
        "unused": list(plan.unused),
        "axes": list(plan.axes),
        "lengths": [{"axis": f.axis, "length": f.length, "owner": f.owner} for f in plan.lengths],
        "variants": list(plan.variants),
        "editions": dict(plan.editions),
        "fingerprint": plan.fingerprint,
    }


def plan_from_data(data: Mapping[str, Any]) -> Plan:
    """The data are trusted: those of another shape raise whatever Python raises."""
    units = [unit_from_data(unit) for unit in data["units"]]
    return Plan(
        operations=tuple(map(_operation_from_data, data["operations"])),
        steps=tuple(_step_from_data(step, units[step["unit"]]) for step in data["steps"]),
        warnings=tuple(PlannedWarning(**warning) for warning in data["warnings"]),
        lengths=tuple(FixedLength(**fixed) for fixed in data["lengths"]),
        editions=tuple(data["editions"].items()),
        fingerprint=data["fingerprint"],
        **{k: tuple(data[k]) for k in ("targets", "extras", "notes", "unused", "axes", "variants")},
    )


def _operation_to_data(operation: Operation) -> Data:
    return {
        "name": operation.name,
        "operands": list(operation.operands),
        "step": operation.step,
        "numbers": [None if math.isnan(x) else float(x) for x in operation.numbers],
        "options": list(operation.options),
        "along": list(operation.along),
    }


def _operation_from_data(data: Data) -> Operation:
    numbers = tuple(math.nan if number is None else float(number) for number in data["numbers"])
    operands, options, along = tuple(data["operands"]), tuple(data["options"]), tuple(data["along"])
    return Operation(data["name"], operands, data["step"], numbers, options, along)


def _step_to_data(step: Step, unit: int) -> Data:
    return {
        **{key: getattr(step, key) for key in _PLAIN + _FLAGS},
        **{key: list(getattr(step, key)) for key in _LISTS},
        "unit": unit,
        "uses": [{"step": use.step, "span": use.span and list(use.span)} for use in step.uses],
    }


def _step_from_data(data: Data, unit: Unit) -> Step:
    fields: Data = {key: data[key] for key in _PLAIN + _FLAGS}
    fields |= {key: tuple(data[key]) for key in _LISTS}
    uses = tuple(Use(use["step"], use["span"] and tuple(use["span"])) for use in data["uses"])
    return Step(**fields, unit=unit, uses=uses)


def unit_to_data(unit: Unit) -> Data:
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


def unit_from_data(data: Mapping[str, Any]) -> Unit:
    kind, zero = data["kind"], data["zero"]
    unit = Unit(
        data["text"],
        _powers_from_data(data["symbols"]),
        _powers_from_data(data["dimension"]),
        Fraction(data["scale"]),
        Kind(None if kind is None else _powers_from_data(kind), data["kind_is_open"]),
        None if zero is None else Fraction(zero),
    )
    # The arithmetic of units knows ONE by its identity.
    return ONE if unit == ONE else unit


def _powers_to_data(powers: Powers) -> dict[str, str]:
    return {name: str(power) for name, power in powers}


def _powers_from_data(data: Mapping[str, str]) -> Powers:
    return tuple((name, Fraction(power)) for name, power in data.items())
