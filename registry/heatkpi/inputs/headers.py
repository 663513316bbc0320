"""Matches a table's headers to quantities: by their names, and as --column and --meter say."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from heatkpi.engine.calculation import Calculation
from heatkpi.errors import InputError, TextError
from heatkpi.ids import local_name
from heatkpi.inputs.header_units import (
    InnerUnit,
    chosen_unit,
    factor_and_unit,
    inner_units,
    is_unit,
    named_before_unit,
    split_unit,
    suits,
)
from heatkpi.inputs.layout import Sheet, Sort
from heatkpi.inputs.originals import headers_of
from heatkpi.language.measures import Unit
from heatkpi.language.units import read_unit_in_any_case
from heatkpi.model.objects import Quantity
from heatkpi.wording import folded, listing, nearest, quoted

_LONGEST_HEADER = 500
_POWER_OF_TEN = r"(?:0[.,]0*1|10+)"
_NUMBERED = re.compile(r"\s*#(\d{1,9})\s*")


@dataclass(frozen=True)
class Part:
    """One header. It has several `places` if it is repeated, and no `unit` if none is stated.

    `factor` belongs to the stated unit, and `divisor` is the cell in the file's row of divisors.
    `notes` tell the user by which rules the column is read.
    """

    header: str
    places: tuple[int, ...]
    unit: Unit | None
    factor: Fraction = Fraction(1)
    divisor: str = ""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Source:
    """The columns whose sum supplies a quantity."""

    quantity: Quantity
    parts: tuple[Part, ...]
    is_mapped: bool = False
    is_meter: bool = False

    @property
    def label(self) -> str:
        headers = [part.header for part in self.parts]
        if headers == [self.quantity.id]:
            return f"column {headers[0]}"
        return f"column {' + '.join(map(quoted, headers))} ({self.quantity.id})"


def _bare_names(header: str, wanted: Collection[str]) -> list[str]:
    """What is left of a header without a unit inside it, as `Consumed` is of `Consumed Wh`."""
    units = inner_units(header, lambda name: folded(name) in wanted)
    return [unit.name for unit in units if unit.name]


def _possible_factor(header: str, quantity: Quantity) -> str:
    """The power of ten in `P (0.01 kW)` or `P (kW x 100)`. In `Pump (0.1 kW)` it is a remark."""
    bracket = split_unit(header)[1]
    if (match := re.fullmatch(rf"{_POWER_OF_TEN} ?(\D.*)", bracket)) and suits(match[1], quantity):
        return bracket
    match = re.search(rf"(?:\bx|[×*]) ?{_POWER_OF_TEN}(?![.,]?\d)", header)
    return match[0] if match else ""


def _bare_degree(header: str, found: object, quantity: Quantity) -> str:
    """EnergyPlus and many loggers write a temperature's unit as [C] or [F]."""
    letters = [found] if found else re.findall(r"[\[(]([CF])[\])]", header)
    return f"°{letters[0]}" if letters and suits("°C", quantity) else ""


def _folded_keys(by_name: Mapping[str, list[Quantity]]) -> dict[str, list[Quantity]]:
    found: dict[str, list[Quantity]] = {}
    for name, quantities in by_name.items():
        known = found.setdefault(folded(name), [])
        known += [quantity for quantity in quantities if quantity not in known]
    return found


def places_of(name: str, headers: Sequence[str]) -> tuple[int, ...]:
    """Where a header stands. An exact match beats one in other letter case or without the unit.

    `#2` is the second column, unless a header is spelt so.
    """
    for names_of, form in (
        (lambda header: [header], str.strip),
        (lambda header: split_unit(header)[:1], str.strip),
        (lambda header: [header], folded),
        (lambda header: split_unit(header)[:1], folded),
        (lambda header: _bare_names(header, [folded(name)]), folded),
    ):
        found = [
            index
            for index, header in enumerate(headers)
            if header and form(name) in map(form, names_of(header))
        ]
        if found:
            if len({folded(headers[index]) for index in found}) > 1:
                options = listing(dict.fromkeys(quoted(headers[index]) for index in found), "or")
                raise InputError(f"{quoted(name)} fits several headers", f"Write {options}.")
            return tuple(found)
    number = _NUMBERED.fullmatch(name)
    return (int(number[1]) - 1,) if number and 1 <= int(number[1]) <= len(headers) else ()


@dataclass(frozen=True)
class Matcher:
    """`others` are headers that are wanted for no quantity, such as that of the time."""

    calculation: Calculation
    columns: Mapping[str, str]
    meters: Mapping[str, str] = field(default_factory=dict)
    others: Collection[str] = ()

    @cached_property
    def _by_header(self) -> list[tuple[Callable[[str], str], dict[str, list[Quantity]]]]:
        """Exact names before folded ones, and the targets' methods before those that they use.

        As in NAME=VALUE, the bare name of an instance's input comes before the used methods.
        Each table comes with the form in which a header is looked up in it.
        """
        catalogue, tiers = self.calculation.catalogue, []
        for form in (str, folded):
            for methods in (self.calculation.home, catalogue.methods):
                tier: dict[str, list[Quantity]] = {}
                for quantity in (
                    q for m in methods for q in catalogue.methods[m].quantities.values()
                ):
                    for name in {
                        *map(form, (quantity.id, local_name(quantity.id), *quantity.headers))
                    }:
                        tier.setdefault(name, []).append(quantity)
                tiers.append(tier)
        bare: dict[str, list[Quantity]] = {}
        declared: dict[str, list[Quantity]] = {}
        for method in map(catalogue.methods.__getitem__, self.calculation.home):
            for quantity in method.quantities.values() if method.instances else ():
                if quantity.original and quantity.role == "input":
                    for name in catalogue.inner_names(quantity):
                        bare.setdefault(name, []).append(quantity)
                for header in set(headers_of(quantity, catalogue)) if quantity.original else ():
                    declared.setdefault(header, []).append(quantity)
        exact = [tiers[0], bare, declared, tiers[1]]
        loose = [tiers[2], _folded_keys(bare), _folded_keys(declared), tiers[3]]
        return [*((str, tier) for tier in exact), *((folded, tier) for tier in loose)]

    @cached_property
    def _mapped_headers(self) -> set[str]:
        """Every stretch of a mapping that could be a header."""
        found = set()
        for text in (*self.columns.values(), *self.meters.values()):
            for body in (text, text.rpartition(":")[0]):
                words = body.split("+")
                pairs = ((a, b) for a in range(len(words)) for b in range(a, len(words)))
                found |= {folded("+".join(words[a : b + 1])) for a, b in pairs}
        return found - {""}

    def named_by(self, header: str) -> list[Quantity]:
        return self._named(split_unit(header)[0])

    def _named(self, name: str) -> list[Quantity]:
        for form, tier in self._by_header:
            if found := tier.get(form(name)):
                return found
        return []

    def _named_before_unit(self, header: str) -> list[Quantity]:
        """As P is by `P kW`, but not by `P min`, whose unit does not suit it."""
        return named_before_unit(header, self._named)

    def is_mapped(self, header: str) -> bool:
        if len(header) > _LONGEST_HEADER or not self._mapped_headers:
            return False
        names = (header, split_unit(header)[0], *_bare_names(header, self._mapped_headers))
        return not self._mapped_headers.isdisjoint(map(folded, names))

    def has_mapped_columns(self, headers: Sequence[str]) -> bool:
        """Whether each mapping names columns among these."""
        table = _Table(Sheet("", headers, lambda: iter(())))
        return all(table.split(text)[0] for text in (*self.columns.values(), *self.meters.values()))

    def recognise(self, header: str) -> Sort:
        if len(header) > _LONGEST_HEADER:
            return None
        forms = {folded(header), folded(split_unit(header)[0])}
        if forms & set(map(folded, self.others)):
            return "other"
        if quantities := self.named_by(header):
            return "other" if quantities[0].choices else "number"
        # A cell such as "5 kW" is an amount, and no header.
        is_named = header[:1].isalpha() and self._named_before_unit(header)
        return "number" if is_named or self.is_mapped(header) else None

    def sources(self, sheet: Sheet) -> list[Source]:
        """Mapped columns first. A header that a mapping uses does not also act by its own name."""
        table = _Table(sheet)
        found: dict[str, Source] = {}
        for is_meter, mappings in ((False, self.columns), (True, self.meters)):
            for key, text in mappings.items():
                quantity = self.calculation.catalogue.quantity(self.calculation.id_of(key))
                if quantity.id in found:
                    raise InputError(f"{quantity.id} is mapped twice", "Join headers with +.")
                found[quantity.id] = Source(quantity, table.parts(quantity, text), True, is_meter)
        taken = {place for each in found.values() for part in each.parts for place in part.places}
        for named_by in (self.named_by, self._named_before_unit):
            own: dict[Quantity, list[int]] = {}
            for place, header in enumerate(sheet.headers):
                quantities = named_by(header) if place not in taken and header else []
                if len(quantities) > 1:
                    options = listing((quantity.id for quantity in quantities), "or")
                    message = f"{sheet.name}: the header {quoted(header)} fits several quantities"
                    raise InputError(message, f"Write {options}, or map it with --column.")
                taken |= {place} if quantities else set()
                if quantities and quantities[0].id not in found:
                    own.setdefault(quantities[0], []).append(place)
            found |= {q.id: Source(q, (table.part(q, at, ""),)) for q, at in own.items()}
        return list(found.values())

    def near_misses(self, headers: Sequence[str], open_ids: Collection[str]) -> Iterator[str]:
        """Headers that look like a mistyped input, for which a default would step in unseen."""
        names = {name: id for id in open_ids for name in (id, local_name(id))}
        for header in headers:
            name = split_unit(header)[0]
            match = None if self.recognise(header) else nearest(name, names)
            if match and abs(len(match) - len(name)) <= 2 < len(name):
                yield f"the column {quoted(header)} is not used. Did you mean {names[match]}?"


@dataclass(frozen=True)
class _Table:
    sheet: Sheet

    def parts(self, quantity: Quantity, text: str) -> tuple[Part, ...]:
        groups, stated = self.split(text)
        if not groups:
            raise self._no_column(text)
        if quantity.choices and len(groups) > 1:
            raise InputError(f"{quantity.id} is a choice, and cannot be a sum", "Map one column.")
        if len({place for _, places in groups for place in places}) < sum(
            len(places) for _, places in groups
        ):
            raise InputError(f"{quoted(text)} adds a column to itself", "Name it once.")
        parts = []
        for name, places in groups:
            part = self.part(quantity, places, stated)
            if _NUMBERED.fullmatch(name) and part.header != name.strip():
                note = f"{name.strip()} is the column with the header {quoted(part.header)}"
                part = replace(part, notes=(note, *part.notes))
            parts.append(part)
        return tuple(parts)

    def split(self, text: str) -> tuple[list[tuple[str, tuple[int, ...]]], str]:
        """A mapping's names with their places, and its unit.

        A whole header matches first, so it may hold a colon or a plus.
        """
        body, _, unit = text.rpartition(":")
        for names, stated in ((text, ""), (body, unit)):
            if names and (groups := self._groups(names.split("+"))):
                return groups, stated.strip()
        return [], ""

    def _groups(self, words: Sequence[str]) -> list[tuple[str, tuple[int, ...]]]:
        for cut in range(len(words), 0, -1):
            name = "+".join(words[:cut])
            if places := places_of(name, self.sheet.headers):
                rest = self._groups(words[cut:]) if words[cut:] else []
                if rest or not words[cut:]:
                    return [(name, places), *rest]
        return []

    def _no_column(self, text: str) -> InputError:
        headers, (body, _, unit) = self.sheet.headers, text.rpartition(":")
        has_unit = body and is_unit(unit.lstrip("-0123456789., "))
        words = (body if has_unit else text).split("+")
        lacking = next((word for word in words if not places_of(word, headers)), text)
        known = listing(map(quoted, dict.fromkeys(filter(None, headers))), most=20)
        mend = f"It has {known}."
        if _NUMBERED.fullmatch(lacking):
            mend = f"Its columns are #1 to #{len(headers)}."
        elif match := nearest(lacking, filter(None, headers)):
            mend = f"Did you mean {quoted(match)}?"
        return InputError(f"{self.sheet.name} has no column {quoted(lacking.strip())}", mend)

    def part(self, quantity: Quantity, places: Sequence[int], stated: str) -> Part:
        first, *others = (self._column(quantity, place, stated) for place in places)
        if any((each.unit, each.divisor) != (first.unit, first.divisor) for each in others):
            message = f"{self.sheet.name}: several columns supply {quantity.id}, in different units"
            raise InputError(message, "Choose one with --column.")
        return replace(first, places=tuple(places))

    def _column(self, quantity: Quantity, place: int, stated: str) -> Part:
        sheet = self.sheet
        header = sheet.headers[place] or f"#{place + 1}"
        if quantity.choices:
            return Part(header, (place,), None)
        subject, notes = f"the column {quoted(header)}", []
        in_row = sheet.units[place] if sheet.units else ""
        if not (stated or sheet.divisors) and (remark := _possible_factor(header, quantity)):
            notes.append(
                f"{subject} is not scaled: {quoted(remark)} is taken for a remark. "
                'If it is a factor, state it after the header, as in "HEADER:0.01 kW"'
            )
        try:
            factor, text = factor_and_unit(stated)
            if factor != 1:
                notes.append(f"{subject} is read in steps of {stated}")
            found = text or chosen_unit(header, in_row, quantity)
            if found in ("", "C", "F") and (degree := _bare_degree(header, found, quantity)):
                notes.append(f"{subject} is read in {degree}")
                found = degree
            if isinstance(found, InnerUnit):
                remark = f", and {quoted(found.remark)} is a remark" if found.remark else ""
                notes.append(f"{subject} is read in {found.text}, as its header says{remark}")
                found = found.text
            unit = read_unit_in_any_case(found, quantity.measure) if found else None
        except TextError as error:
            message = f"{sheet.name}, column {quoted(header)}: {error.message}"
            raise InputError(
                message, f"{error.mend} --column ID=HEADER:UNIT states a unit."
            ) from None
        divisor = sheet.divisors[place] if sheet.divisors else ""
        return Part(header, (place,), unit, factor, divisor, tuple(notes))
