"""Reads VALUE±U."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.batches.batch import Placed
from heatkpi.engine.batches.named_inputs import input_names
from heatkpi.engine.batches.values import ValueReader
from heatkpi.engine.calculation import Calculation
from heatkpi.errors import InputError, TextError
from heatkpi.language.numbers import read_amount
from heatkpi.language.units import conversion, read_unit
from heatkpi.model.objects import Quantity
from heatkpi.model.ranges import is_outside

_SIGN = re.compile(r"±|\+/?[-−]")
_BRACKETS = re.compile(r"\s*\(((?>.*?(?:±|\+/?[-−])).*?)\)(.*)", re.DOTALL)
# A bare number below this, before `± 2 %`, may be a fraction as well as a percentage.
_LARGEST_FRACTION = 10


@dataclass(frozen=True)
class Uncertainty:
    """A standard uncertainty: a share of the value, or an amount in the quantity's stored unit."""

    size: float
    is_relative: bool = False

    def spread(self, values: Floats) -> Floats:
        """How far each value moves with one standard deviation. A series moves as a whole."""
        return values * self.size if self.is_relative else np.full_like(values, self.size)


def split(
    calculation: Calculation, inputs: Any, *, has_file: bool = False
) -> tuple[Any, dict[str, Uncertainty]]:
    """The inputs as `eval` takes them, and the uncertainties that were written with them.

    If a file supplies values too, an uncertainty may stand alone, as in G=±5%.
    """
    if not isinstance(inputs, Mapping):
        return inputs, {}
    values, found = dict[Any, Any](), dict[str, Uncertainty]()
    for name in input_names(inputs):
        raw = inputs[name]
        values[name], inner = raw, raw.value if isinstance(raw, Placed) else raw
        try:
            id = calculation.id_of(name)
        except InputError:
            continue  # Reading the inputs reports it, with all other faults.
        found.pop(id, None)
        try:
            if has_file and isinstance(inner, str) and (sign := _SIGN.match(inner.strip())):
                text = inner.strip()[sign.end() :]
                _, found[id] = _read(calculation.catalogue.quantity(id), 0, "", text)
                del values[name]
            elif parts := _parts(inner):
                value, found[id] = _read(calculation.catalogue.quantity(id), *parts)
                values[name] = replace(raw, value=value) if isinstance(raw, Placed) else value
        except TextError as error:
            subject = f"{raw.place}: {id}" if isinstance(raw, Placed) else id
            raise InputError(f"{subject}: {error.message}", error.mend) from None
    return values, found


def _parts(raw: Any) -> tuple[Any, str, str] | None:
    """The value, the unit that is written with it, and the text of its uncertainty."""
    if isinstance(raw, str):
        bracketed = _BRACKETS.fullmatch(raw)
        value, *rest = _SIGN.split(" ".join(bracketed.groups()) if bracketed else raw)
        if not rest:
            return None
        if len(rest) > 1 or not value.strip() or not rest[0].strip():
            raise TextError("± needs a value before it and one after it", "Write it like 1095±50.")
        amount = read_amount(value)
        return f"{amount.number:e}", amount.unit, rest[0]
    if isinstance(raw, Mapping) and "value" in raw and set(raw) <= {"value", "unit"}:
        unit, *rest = _SIGN.split(str(raw.get("unit") or ""), maxsplit=1)
        if rest:
            return raw["value"], unit.strip(), rest[0]
        parts = _parts(raw["value"])
        if parts and unit and parts[1]:
            raise TextError("the value has two units", "Give its unit once.")
        if parts and unit:
            return parts[0], unit, parts[2] if read_amount(parts[2]).unit else f"{parts[2]} {unit}"
        return parts
    if isinstance(raw, Mapping) and "value" in raw and set(raw) <= {"value", "unit", "uncertainty"}:
        value, unit, text = raw["value"], str(raw.get("unit") or ""), str(raw["uncertainty"])
        if isinstance(value, str) and not unit:
            return _parts(f"{value} ± {text}")
        return value, unit, text if read_amount(text).unit else f"{text} {unit}"
    if isinstance(raw, list) and any(isinstance(x, str) and _SIGN.search(x) for x in raw):
        raise TextError("a series has one uncertainty", 'Write it like "[1, 2, 3] kW ± 5 %".')
    return None


def _read(quantity: Quantity, value: Any, unit: str, text: str) -> tuple[Any, Uncertainty]:
    if quantity.choices:
        raise TextError("a choice has no uncertainty", "Give just the choice.")
    amount, measure = read_amount(text), quantity.measure
    if amount.number < 0:
        raise TextError("the uncertainty is negative", "Give its size.")
    is_percent = bool(amount.unit) and read_unit(amount.unit, measure.own).is_percent
    if (
        is_percent
        and not measure.is_percent
        and not (unit and read_unit(unit, measure.own).is_percent)
    ):
        if measure.is_temperature:
            raise TextError("a percentage of a temperature means nothing", "Give it in K.")
        return _with_unit(value, unit), Uncertainty(float(amount.number) / 100, is_relative=True)
    if is_percent and not unit:
        _refuse_if_fraction(quantity, value, text)
    if unit and not amount.unit and read_unit(unit, measure.own).scale != measure.stored.scale:
        raise TextError(
            f"it is not clear which unit the uncertainty {text.strip()} has",
            f"Write it with one, such as ± {text.strip()} {unit}.",
        )
    if not measure.is_temperature:
        reader = ValueReader(quantity)
        size = float(reader.read(text))
        for fault in reader.faults.values():
            raise fault
        return _with_unit(value, unit or amount.unit), Uncertainty(size)
    # An uncertainty is a difference, so a scale's zero plays no part: ± 1 °C is ± 1 K.
    own = read_unit(amount.unit, measure.own) if amount.unit else measure
    change = conversion(replace(own, zero=None), replace(measure, zero=None))
    unit = unit or (amount.unit if own.is_temperature else "")
    return _with_unit(value, unit), Uncertainty(change.exactly(amount.number))


def _with_unit(value: Any, unit: str) -> Any:
    return {"value": value, "unit": unit} if unit else value


def _refuse_if_fraction(quantity: Quantity, value: Any, text: str) -> None:
    bare = ValueReader(quantity).read(value)
    could_be = (np.abs(bare) < _LARGEST_FRACTION) & ~np.asarray(is_outside(bare, quantity.range))
    if np.all(could_be) and np.any(bare):
        raise TextError(
            "it is not clear whether the value is a fraction or a percentage",
            f"Write both with %, such as 92 % ± {text.strip()}, or both without.",
        )
