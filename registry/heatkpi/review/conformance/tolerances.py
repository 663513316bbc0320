"""How far an answer may be from ours."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.batches.name_lookup import find_family
from heatkpi.engine.calculation import Calculation
from heatkpi.errors import InputError, TextError
from heatkpi.language.measures import OwnUnits
from heatkpi.language.numbers import read_amount
from heatkpi.language.units import read_unit
from heatkpi.model.objects import Quantity
from heatkpi.review.cancellation import AGREEMENT
from heatkpi.wording import quoted

Tol = float | str | Mapping[str, float | str] | Iterable[float | str] | None

_FORMS = "Write it like 0.005, 0.5% or ID=0.005."


@dataclass(frozen=True)
class Tolerance:
    absolute: float = 0.0
    relative: float = 0.0

    def around(self, ours: Floats) -> Floats:
        return self.absolute + self.relative * np.abs(ours)


@dataclass(frozen=True)
class Tolerances:
    """The texts of --tol: by id, and under the empty key for all other answers."""

    texts: Mapping[str, str] = field(default_factory=dict)

    def text_for(self, id: str) -> str:
        return self.texts.get(id, self.texts.get("", ""))

    def over(self, others: Tolerances) -> Tolerances:
        """These, and the others for each answer that these say nothing about."""
        return self if "" in self.texts else Tolerances({**others.texts, **self.texts})

    def of(self, quantity: Quantity) -> Tolerance:
        if not (text := self.text_for(quantity.id)):
            return Tolerance(relative=AGREEMENT)
        size, unit = _read(text, quantity.measure.own)
        if unit == "%":
            share = float(size / 100)
            return Tolerance(share) if quantity.measure.is_percent else Tolerance(relative=share)
        if not unit:
            return Tolerance(float(size))
        held = quantity.measure.stored
        stated = read_unit(unit, held.own)
        if stated.dimension != held.dimension:
            message = f"the tolerance {quoted(text)} does not fit {quantity.id}"
            raise InputError(message, f"Give it in {held.text}.")
        return Tolerance(float(size * stated.scale / held.scale))


def read_tolerances(tol: Tol, calculation: Calculation) -> Tolerances:
    texts: dict[str, str] = {}
    for word in _words(tol):
        name, _, text = word.rpartition("=")
        name = name.strip()
        ids = find_family(name, calculation.catalogue, calculation.home) if name else [""]
        own = calculation.catalogue.quantity(ids[0]).measure.own if name else ()
        if _read(text, own)[1] not in ("", "%") and not name:
            message = f"the tolerance {quoted(text)} has a unit, which cannot fit every answer"
            raise InputError(message, f'Name its quantity: --tol "ID={text}".')
        if any(id in texts for id in ids):
            raise InputError(f"{name or 'every answer'} has two tolerances", "Give one.")
        if name and calculation.catalogue.quantity(ids[0]).choices:
            raise InputError(f"{name} is compared as a text", "Give it no tolerance.")
        texts |= dict.fromkeys(ids, text)
    return Tolerances(texts)


def _words(tol: Tol) -> list[str]:
    if isinstance(tol, Mapping):
        return [f"{name}={value}" for name, value in tol.items()]
    if isinstance(tol, Iterable) and not isinstance(tol, str):
        return [str(each) for each in tol]
    return [] if tol is None else [str(tol)]


def _read(text: str, own: OwnUnits) -> tuple[Fraction, str]:
    try:
        amount = read_amount(text)
        if amount.unit:
            read_unit(amount.unit, own)
    except TextError as error:
        raise InputError(f"the tolerance cannot be read: {error.message}", _FORMS) from None
    if amount.number < 0:
        raise InputError(f"the tolerance {quoted(text)} is negative", _FORMS)
    return Fraction(amount.number), amount.unit
