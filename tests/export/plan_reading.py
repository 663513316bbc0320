"""The plan of a JSON export, read back."""

import math
from fractions import Fraction

from heatkpi.engine.plan import FixedLength, Operation, Plan, PlannedWarning, Step, Use
from heatkpi.language.measures import ONE, Kind, Unit


def plan_from_data(data):
    units = [unit_from_data(unit) for unit in data["units"]]
    return Plan(
        operations=tuple(map(_operation_from_data, data["operations"])),
        steps=tuple(_step_from_data(step, units) for step in data["steps"]),
        warnings=tuple(PlannedWarning(**warning) for warning in data["warnings"]),
        lengths=tuple(FixedLength(**fixed) for fixed in data["lengths"]),
        editions=tuple(data["editions"].items()),
        fingerprint=data["fingerprint"],
        **{k: tuple(data[k]) for k in ("targets", "extras", "notes", "unused", "axes", "variants")},
    )


def _operation_from_data(data):
    numbers = tuple(math.nan if number is None else float(number) for number in data["numbers"])
    operands, options, along = tuple(data["operands"]), tuple(data["options"]), tuple(data["along"])
    return Operation(data["name"], operands, data["step"], numbers, options, along)


def _step_from_data(data, units):
    fields = {k: tuple(v) if isinstance(v, list) else v for k, v in data.items()}
    for key in ("uses", "later_uses"):
        fields[key] = tuple(Use(u["step"], u["span"] and tuple(u["span"])) for u in data[key])
    fields["numeric_in"] = tuple((id, units[unit]) for id, unit in data["numeric_in"].items())
    return Step(**fields | {"unit": units[data["unit"]]})


def unit_from_data(data):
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


def _powers_from_data(data):
    return tuple((name, Fraction(power)) for name, power in data.items())
