"""Finds the unit in a column's header, and reads a unit that the user states with a factor."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from heatkpi.errors import TextError
from heatkpi.ids import local_name
from heatkpi.language.headers import split_bracket
from heatkpi.language.measures import ONE, Unit
from heatkpi.language.numbers import read_amount
from heatkpi.language.units import (
    is_ambiguous,
    is_one_years,
    may_be_a_word,
    read_unit,
    read_unit_in_any_case,
)
from heatkpi.model.objects import Quantity
from heatkpi.wording import folded, one_line, quoted

_APPENDED = re.compile(r"(?P<name>.*?\S)(?: in | / |, )(?P<unit>.+)")
_WORD_START = re.compile(r"(?:^|(?<=[ _:,]))(?=[^\W\d_]|[°%€℃℉])")
_MOST_WORDS_IN_A_UNIT = 3
# At the end of a header these are ordinary words, as in "Flow in" and "Running time day".
_NO_UNITS = ("in", "day", "year", "hour", "minute", "second")


@dataclass(frozen=True)
class InnerUnit:
    """A text in a header that may be its unit, with the name before it and the remark after it."""

    name: str
    text: str
    remark: str
    is_bracketed: bool = False


def is_unit(text: str, wanted: Unit = ONE) -> bool:
    """Whether it is a unit beyond doubt. A word such as `rad` is one only where it `suits`."""
    return can_be_read(text, wanted) and not may_be_a_word(text)


def can_be_read(text: str, wanted: Unit = ONE) -> bool:
    try:
        read_unit_in_any_case(text, wanted)
    except TextError:
        return False
    return True


def _claims_to_be_unit(text: str, wanted: Unit) -> bool:
    """Whether it is a unit, or a word such as `tons` that must not pass for a remark."""
    return is_unit(text, wanted) or is_ambiguous(text)


def split_unit(header: str) -> tuple[str, str]:
    """A header's name, and what stands where a unit would."""
    if parts := split_bracket(header):
        return parts
    header = one_line(header)
    match = _APPENDED.fullmatch(header)
    return (match["name"], match["unit"]) if match and is_unit(match["unit"]) else (header, "")


def inner_units(
    header: str,
    is_wanted: Callable[[str], object] | None = None,
    quantity: Quantity | None = None,
    like: Unit = ONE,
) -> Iterator[InnerUnit]:
    """The units at a header's end, or just before its last bracket. The shortest comes first.

    `is_wanted` is asked about the name before a unit. It spares reading a unit in every cell.
    With a `quantity`, its method's own units count too, and so does a doubtful word that suits it.
    Without one, the own units of `like` count.

    >>> [unit.text for unit in inner_units("Heater energy Wh (A)")]
    ['Wh']
    """
    wanted = quantity.measure if quantity else like
    for before, unit in _places_for_a_unit(header):
        if is_wanted and not is_wanted(unit.name):
            continue
        if not unit.is_bracketed and not _is_last_word_a_unit(before, unit.text, wanted):
            continue
        is_meant = quantity and _is_meant(unit.text, header, quantity)
        if is_meant or _claims_to_be_unit(unit.text, wanted):
            yield unit


def named_before_unit(header: str, named: Callable[[str], list[Quantity]]) -> list[Quantity]:
    """The quantities whose name stands before a unit that suits them, as P does in `P kW`."""
    return [
        quantity
        for _, unit in _places_for_a_unit(header)
        for quantity in named(unit.name)
        if not quantity.choices
        and suits(unit.text, quantity)
        and unit in inner_units(header, quantity=quantity)
    ]


def _places_for_a_unit(header: str) -> Iterator[tuple[str, InnerUnit]]:
    """Each text that stands where a unit may, with all that comes before it."""
    body, remark = split_bracket(header) or (one_line(header), "")
    if remark and (parts := split_bracket(body)):
        if parts[1]:
            yield parts[0], InnerUnit(*parts, remark, is_bracketed=True)
        return
    starts = [match.start() for match in _WORD_START.finditer(body)]
    for start in reversed(starts[-_MOST_WORDS_IN_A_UNIT:]):
        before, text = body[:start], body[start:]
        yield before, InnerUnit(before.rstrip(" _:,-").removesuffix(" in"), text, remark)


def _is_last_word_a_unit(before: str, text: str, wanted: Unit) -> bool:
    if text.casefold() in _NO_UNITS or re.search(r"(\b(per|pro|je)|/) ?$", before, re.IGNORECASE):
        return False
    # A lone letter may be a phase, and the end of Q_wh a subscript. Only exact spellings count.
    is_doubtful = (len(text) == 1 and text != "w") or re.match(r"[^\W\d_]_", before)
    try:
        read_unit(text, wanted.own) if is_doubtful else read_unit_in_any_case(text, wanted)
    except TextError:
        return is_ambiguous(text)
    return True


def suits(text: str, quantity: Quantity) -> bool:
    """Whether it is a unit for this quantity, for one year's amount of it, or for one row's."""
    wanted = quantity.measure
    try:
        unit = read_unit_in_any_case(text, wanted)
    except TextError:
        return False
    if not text or not (unit.dimension and wanted.dimension):
        return bool(text) and unit.dimension == wanted.dimension
    through_time = (unit * read_unit("h") ** Fraction(power) for power in (0, 1, -1))
    return is_one_years(unit, wanted) or wanted.dimension in (u.dimension for u in through_time)


def _is_meant(text: str, header: str, quantity: Quantity) -> bool:
    """Whether a text in a header is the quantity's unit. A lone `therm` often means thermal."""
    if text == "therm" and not re.search(r"\[therm]|\bin therm\b", header):
        is_for_gas = str(quantity.measure.kind) == "fuel" or "therm" in quantity.measure.text
        return is_for_gas and suits(text, quantity)
    return suits(text, quantity)


def chosen_unit(header: str, in_row: str, quantity: Quantity) -> InnerUnit | str:
    """Of the texts that may be a column's unit, the one that suits the quantity wins."""
    name, last = split_unit(header)
    ids = (quantity.id, local_name(quantity.id))
    # Beside an id a bracket can only be a unit. In "Heat (boiler)" it is a remark.
    if folded(name) in map(folded, ids) or (last != "1" and _is_meant(last, header, quantity)):
        return last or in_row
    inner = list(inner_units(header, quantity=quantity))
    fitting = next((unit for unit in inner if suits(unit.text, quantity)), None)
    if fitting and (fitting.is_bracketed or not suits(in_row, quantity)):
        return fitting
    if fitting:
        return in_row
    # A unit that does not suit is refused where it is converted. A lone letter may be a phase.
    wrong = [u.text for u in inner if (u.is_bracketed and len(u.text) > 1) or is_ambiguous(u.text)]
    stated = last if _claims_to_be_unit(last, quantity.measure) else ""
    return next(iter(wrong), "") or stated or in_row


def factor_and_unit(stated: str) -> tuple[Fraction, str]:
    """Splits what a user states after a header.

    >>> factor_and_unit("0.01 kW"), factor_and_unit("1/a")
    ((Fraction(1, 100), 'kW'), (Fraction(1, 1), '1/a'))
    """
    if not re.match(r"[-+−]?[.,]?\d", stated) or re.match(r"1\s*/", stated) or is_unit(stated):
        return Fraction(1), stated
    amount = read_amount(stated)
    if not amount.number:
        raise TextError(f"the factor in {quoted(stated)} is 0", "Write it like 0.01 kW.")
    return Fraction(amount.number), re.sub(r"^([*×]|x )\s*", "", amount.unit)
