"""Turns one supplied value, of whatever type, into floats in its quantity's unit."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import BLOCK_CASES, Floats, has_nan
from heatkpi.engine.batches.coded import Coded, floats_of, labelled
from heatkpi.errors import TextError
from heatkpi.language.measures import Conversion, Unit
from heatkpi.language.numbers import may_mean_thousands, read_amount
from heatkpi.language.pint_bridge import from_pint, is_pint_quantity
from heatkpi.language.units import conversion, is_one_years, read_unit
from heatkpi.model.objects import TRUTH, Quantity
from heatkpi.wording import folded, listing, nearest, quoted

Index = tuple[int, ...]

SYNONYMS = (("false", "no", "off"), ("true", "yes", "on"))
_DEEPEST_LIST = 16


@dataclass
class ValueReader:
    """A bad element becomes NaN and is recorded in `faults`. A wholly unusable value raises.

    In a file, a choice's letter case and spaces do not matter, unless two differ only in them.
    """

    quantity: Quantity
    faults: dict[Index, TextError] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)
    is_from_file: bool = False

    def read(self, raw: Any, unit: Unit | None = None, at: Index = ()) -> Floats:
        """`unit` is that of the bare numbers in `raw`, if it is not the declared one."""
        if is_pint_quantity(raw):
            magnitude, own = from_pint(raw, self.quantity.measure)
            return self._with_unit(magnitude, own, unit, at)
        if isinstance(raw, Mapping):
            if "value" not in raw or not set(raw) <= {"value", "unit"}:
                raise TextError("a mapping has the keys `value` and `unit`", "Use only these.")
            if raw.get("unit") is None:
                return self.read(raw["value"], unit, at)
            return self._with_unit(
                raw["value"], read_unit(str(raw["unit"]), self.quantity.measure.own), unit, at
            )
        if hasattr(raw, "__array__") and not isinstance(raw, np.generic):
            return self._array(raw, unit, at)
        if isinstance(raw, Sequence) and not isinstance(raw, str | bytes):
            return self._sequence(raw, unit, at)
        return np.array(self._single(raw, unit, at), dtype=np.float64)

    def coded(self, raw: Any, at: Index = ()) -> Coded | None:
        """A column of choices, if its type allows to read each different label only once."""
        choices = self.quantity.choices
        if not choices or (found := labelled(raw, choices)) is None:
            return None
        codes, labels = found
        probe = ValueReader(self.quantity, {}, self.notes, self.is_from_file)
        meanings = np.array(
            [probe._single(x, None, (code,)) for code, x in enumerate(labels)], float
        )
        if len(labels) <= len(choices) and not has_nan(meanings):
            return Coded(codes.copy() if len(codes) <= BLOCK_CASES else codes, meanings)
        is_bad = np.isin(np.arange(len(labels)), [code for (code,) in probe.faults])
        for place in np.flatnonzero(is_bad[codes]).tolist() if probe.faults else ():
            self.faults[(*at, place)] = probe.faults[(int(codes[place]),)]
        return Coded.of(meanings, len(choices), codes)

    def _with_unit(self, raw: Any, own: Unit, outer: Unit | None, at: Index) -> Floats:
        if outer is not None:
            raise TextError("the value has two units", "Give its unit once.")
        if not self.quantity.choices:
            # One element of a list spoils only its own case.
            if not at or isinstance(raw, list | tuple) or np.ndim(raw):
                self.conversion_from(own)
        elif own.symbols:
            raise TextError("a choice has no unit", "Remove the unit.")
        return self.read(raw, own, at)

    def _array(self, raw: Any, unit: Unit | None, at: Index) -> Floats:
        has_unit = isinstance(raw, np.ndarray) and (hasattr(raw, "unit") or hasattr(raw, "units"))
        if has_unit or hasattr(getattr(raw, "dtype", None), "units"):
            mend = 'Give a pint quantity, or {"value": ..., "unit": ...}.'
            raise TextError("the unit of this array cannot be read", mend)
        if (coded := self.coded(raw, at)) is not None:
            return floats_of(coded)
        if hasattr(getattr(raw, "type", None), "index_type") and raw.null_count:
            # As a NumPy array, an Arrow dictionary may have some label in place of an absent one.
            return self.read(raw.to_pylist(), unit, at)
        array = np.asarray(raw)
        if array.dtype.kind in "cmMV":
            raise TextError(f"an array of {array.dtype} cannot be read", "Give real numbers.")
        if np.ma.is_masked(raw):
            return self.read(raw.tolist(), unit, at)
        if array.size == 0:
            return np.empty(array.shape)
        if array.dtype.kind in "fiu" and not self.quantity.choices:
            # By way of its text, a float32 0.1 stays 0.1.
            is_short = array.dtype.kind == "f" and array.dtype.itemsize < 8
            array = array.astype(str) if is_short else array
            # A copy of a long array would cost as much as the calculation.
            return self.converted(array.astype(np.float64, copy=array.size <= BLOCK_CASES), unit)
        if array.dtype.kind == "U" and self.quantity.choices and array.ndim > 1:
            probe = replace(self, faults={})
            codes = probe.read(array.ravel(), unit)
            if not probe.faults:
                return codes.reshape(array.shape)
        return self.read(array.tolist(), unit, at)

    def _sequence(self, raw: Sequence[Any], unit: Unit | None, at: Index) -> Floats:
        if len(at) > _DEEPEST_LIST:
            raise TextError(
                "the lists nest too deep", "Give one level per axis, and one for cases."
            )
        types = set(map(type, raw))
        if types <= {float} and not self.quantity.choices:
            return self.converted(np.array(raw, dtype=np.float64), unit)
        if types <= {str, type(None)}:
            return self._texts(raw, unit, at)
        rows = [self.read(item, unit, (*at, index)) for index, item in enumerate(raw)]
        if len({row.shape for row in rows}) > 1:
            raise TextError(
                "its rows differ in length", "Give every row the same number of values."
            )
        return np.array(rows)

    def _texts(self, raw: Sequence[str | None], unit: Unit | None, at: Index) -> Floats:
        """Each different text is read once."""
        probe = replace(self, faults={})
        texts = list(set(raw))
        known = {text: probe._single(text, unit, (index,)) for index, text in enumerate(texts)}
        if bad := {texts[index]: error for (index,), error in probe.faults.items()}:
            self.faults |= {(*at, i): bad[text] for i, text in enumerate(raw) if text in bad}
        return np.array([known[text] for text in raw], dtype=np.float64)

    def _single(self, raw: Any, unit: Unit | None, at: Index) -> float:
        raw = float(str(raw)) if isinstance(raw, np.floating) else raw
        raw = raw.item() if isinstance(raw, np.generic) and raw.dtype.kind not in "mM" else raw
        if _is_absent(raw):
            return math.nan
        try:
            return self._code(raw) if self.quantity.choices else self._number(raw, unit)
        except TextError as error:
            self.faults[at] = error
            return math.nan

    def _number(self, raw: Any, unit: Unit | None) -> float:
        if isinstance(raw, str):
            amount = read_amount(raw)
            own = read_unit(amount.unit, self.quantity.measure.own) if amount.unit else unit
            if unit is not None and own is not None and own.symbols != unit.symbols:
                raise TextError(f"{quoted(raw)} has a second unit", "Give its unit once.")
            value = self.conversion_from(own).exactly(amount.number)
            if may_mean_thousands(raw, value, self.quantity.typical):
                self.notes[f"{self.quantity.id}: the point in {quoted(raw)} is a decimal point"] = (
                    None
                )
            return value
        if isinstance(raw, bool | np.generic) or not isinstance(raw, numbers.Real | Decimal):
            raise TextError(f"{quoted(str(raw))} is not a number", "Give a number, or a text.")
        try:
            return float(self.converted(np.array(float(raw)), unit))
        except OverflowError:
            return math.inf
        except ValueError:
            raise TextError(f"{raw} is not a number", "Give a number, or None.") from None

    def _code(self, raw: Any) -> float:
        choices = self.quantity.choices
        text = f"{raw:.15g}" if isinstance(raw, float) else str(raw).strip()
        if text in choices:
            return choices.index(text)
        if self.is_from_file:
            alike = [choice for choice in choices if folded(choice) == folded(text)]
            if len(alike) == 1:
                return choices.index(alike[0])
        if isinstance(raw, bool) or choices == TRUTH:
            for digit, words in enumerate(SYNONYMS):
                matches = [choice for choice in choices if choice.lower() in words]
                if len(matches) == 1 and text.lower() in (*words, str(digit)):
                    return choices.index(matches[0])
        guess = f"Did you mean {match}? " if (match := nearest(text, choices)) else ""
        raise TextError(
            f"{quoted(text)} is not one of its choices", f"{guess}Use {listing(choices, 'or', 20)}."
        )

    def conversion_from(self, given: Unit | None) -> Conversion:
        wanted = self.quantity.measure
        if given is None:
            return Conversion()
        if not given.is_temperature and is_one_years(given, wanted):
            self.notes[f"{self.quantity.id}: the amount in {given} is taken as one year's"] = None
            given = given * read_unit("1/a")
        return conversion(given, wanted.stored)

    def converted(self, values: Floats, unit: Unit | None) -> Floats:
        change = self.conversion_from(unit)
        with np.errstate(over="ignore"):
            return np.asarray(change.of(values))


def _is_absent(raw: Any) -> bool:
    if isinstance(raw, str):
        return not raw.strip()
    if isinstance(raw, float):
        return math.isnan(raw)
    return raw is None or type(raw).__name__ == "NAType"
