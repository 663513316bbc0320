"""Reads the units and currencies that a method declares under `units`."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from heatkpi.errors import TextError
from heatkpi.language import limits
from heatkpi.language.measures import OwnUnits, Unit
from heatkpi.language.numbers import is_amount, read_amount
from heatkpi.language.units import currency, is_ambiguous, kinds_of_energy, read_unit
from heatkpi.wording import quoted

CURRENCY = "currency"

_WORD = re.compile(r"[^\W\d²³¹⁰⁴-⁹]+")
_FORMS = f"Write an amount, such as 1500 kWh, or the word {CURRENCY}."
_MOST_DECADES = 30
# An exact factor grows with each unit that builds on it.
_MOST_BITS = 400


def read_own_units(declarations: Mapping[str, str]) -> tuple[OwnUnits, dict[str, TextError]]:
    """The units that can be read, and the fault of each that cannot, by its name.

    A unit may build on any other. If that one has a fault, it is left out with no fault of its own.

    >>> own, faults = read_own_units({"CHF": "currency", "stere": "1500 kWh"})
    >>> read_unit("CHF/stere", own).scale / read_unit("CHF/kWh", own).scale
    Fraction(1, 1500)
    """
    if len(declarations) > limits.OWN_UNITS:
        message = f"the method has more units than the limit of {limits.OWN_UNITS}"
        return (), {list(declarations)[limits.OWN_UNITS]: TextError(message, "Remove some.")}
    faults = {name: fault for name in declarations if (fault := _fault_of_name(name, declarations))}
    names = [name for name in declarations if name not in faults]
    needs = {name: _named_in(declarations[name], names) for name in names}
    units: dict[str, Unit] = {}
    for name in _in_order(needs, faults):
        if name in faults or not all(other in units for other in needs[name]):
            continue
        try:
            units[name] = _declared(name, declarations[name].strip(), tuple(units.values()))
        except TextError as error:
            faults[name] = error
    return tuple(units[name] for name in names if name in units), faults


def _fault_of_name(name: str, declarations: Mapping[str, str]) -> TextError | None:
    if not _WORD.fullmatch(name) or len(name) > limits.UNIT_CHARACTERS // 2:
        return TextError(
            f"{quoted(name)} cannot be the name of a unit",
            f"Use up to {limits.UNIT_CHARACTERS // 2} letters and _. A digit would be a power.",
        )
    if is_ambiguous(name):
        return TextError(f"the unit {name} is ambiguous", "Choose a name such as short_ton.")
    # Below the line, more words are units: kgK is kg*K there.
    for text in (name, f"1/{name}"):
        with suppress(TextError):
            read_unit(text)
            return TextError(f"{name} is a unit already", "Remove it, or choose another name.")
    if name[0] in "kM" and declarations.get(name[1:], "").strip() == CURRENCY:
        return TextError(f"{name} is a unit already: a currency takes k and M", "Remove it.")
    if name.endswith(tuple(f"_{kind}" for kind in kinds_of_energy())):
        return TextError(
            f"the name {name} ends in a kind of energy",
            "Put the kind into the amount, as in `stere: 1500 kWh_fuel`.",
        )
    with suppress(TextError):
        if read_unit(name, (currency(name),)) == currency(name):
            return None
    return TextError(f"{quoted(name)} cannot be the name of a unit", "Choose another name.")


def _named_in(text: str, names: list[str]) -> list[str]:
    """The declared units in a declaration, also where they have a prefix or a kind."""
    if text.strip() == CURRENCY:
        return []
    found = []
    for word in _WORD.findall(re.sub(r"^[\d.\s]+[eE][-+]?\d+", "", text)):
        with suppress(TextError):
            read_unit(word)
            continue
        forms = (word, word.rpartition("_")[0], word[1:] if word[0] in "kM" else "")
        found += [form for form in forms if form in names][:1]
    return found


def _in_order(needs: dict[str, list[str]], faults: dict[str, TextError]) -> list[str]:
    """Each unit after those that it needs. The first unit of a cycle gets a fault."""
    while True:
        try:
            sound = {name: () if name in faults else others for name, others in needs.items()}
            return list(TopologicalSorter(sound).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            faults[cycle[0]] = TextError(
                f"the unit {cycle[0]} is defined by itself: {' -> '.join(cycle)}",
                "Define one of them by a unit such as kWh.",
            )


def _declared(name: str, text: str, others: OwnUnits) -> Unit:
    if text == CURRENCY:
        return currency(name)
    if not is_amount(text):
        raise TextError(f"{quoted(text)} is not an amount", _FORMS)
    amount = read_amount(text, point_only=True)
    if amount.number <= 0:
        raise TextError(f"the unit {name} must be more than 0", _FORMS)
    base = read_unit(amount.unit, others)
    if base.is_temperature:
        raise TextError(
            f"{quoted(text)} is a temperature, and a unit cannot be a multiple of one",
            "For a difference of temperatures, write K or delta_degF.",
        )
    scale = Fraction(amount.number) * base.scale
    if (
        max(scale.numerator, scale.denominator).bit_length() > _MOST_BITS
        or abs(math.log10(scale)) > _MOST_DECADES
        or any(abs(power) > limits.UNIT_EXPONENT for _, power in base.dimension)
    ):
        raise TextError(
            f"the unit {name} is too large or too small, or its factor has too many digits",
            f"Keep it within a factor of 1e{_MOST_DECADES} of the SI unit, and check its powers.",
        )
    return Unit(name, ((name, Fraction(1)),), base.dimension, scale, base.kind)
