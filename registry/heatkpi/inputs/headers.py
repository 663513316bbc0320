"""Matches a table's headers to quantities: by their names, and as --column and --meter say."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from heatkpi.engine.evaluator import Calculation
from heatkpi.errors import InputError, TextError
from heatkpi.inputs.layout import is_unit
from heatkpi.language.headers import split_bracket
from heatkpi.language.measures import Unit
from heatkpi.language.units import read_unit_in_any_case
from heatkpi.model.objects import Quantity, local_name
from heatkpi.wording import folded, listing, nearest, one_line, quoted

_APPENDED = re.compile(r"(?P<name>.*?\S)(?: in | / |, )(?P<unit>.+)")


@dataclass(frozen=True)
class Part:
    """One header. It has several `places` if it is repeated, and no `unit` if none is stated."""

    header: str
    places: tuple[int, ...]
    unit: Unit | None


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


def split_unit(header: str) -> tuple[str, str]:
    """A header's name, and what stands where a unit would."""
    if parts := split_bracket(header):
        return parts
    header = one_line(header)
    match = _APPENDED.fullmatch(header)
    return (match["name"], match["unit"]) if match and is_unit(match["unit"]) else (header, "")


def places_of(name: str, headers: Sequence[str]) -> tuple[int, ...]:
    """Where a header stands. An exact match beats one in other letter case or without the unit."""
    names = [split_unit(header)[0] for header in headers]
    for texts, form in (
        (headers, str.strip),
        (names, str.strip),
        (headers, folded),
        (names, folded),
    ):
        found = [index for index, text in enumerate(texts) if text and form(text) == form(name)]
        if found:
            if len({folded(headers[index]) for index in found}) > 1:
                options = listing(dict.fromkeys(quoted(headers[index]) for index in found), "or")
                raise InputError(f"{quoted(name)} fits several headers", f"Write {options}.")
            return tuple(found)
    return ()


@dataclass(frozen=True)
class Matcher:
    """`others` are headers that are wanted for no quantity, such as that of the time."""

    calculation: Calculation
    columns: Mapping[str, str]
    meters: Mapping[str, str] = field(default_factory=dict)
    others: Collection[str] = ()

    @cached_property
    def _by_header(self) -> list[dict[str, list[Quantity]]]:
        """Exact names before folded ones, and the targets' methods before those that they use."""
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
        return tiers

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
        name = split_unit(header)[0]
        for number, tier in enumerate(self._by_header):
            if found := tier.get(name if number < 2 else folded(name)):
                return found
        return []

    def recognise(self, header: str) -> Literal["number", "other"] | None:
        if len(header) > 500:
            return None
        forms = {folded(header), folded(split_unit(header)[0])}
        if forms & set(map(folded, self.others)):
            return "other"
        if quantities := self.named_by(header):
            return "other" if quantities[0].choices else "number"
        return "number" if forms & self._mapped_headers else None

    def sources(self, name: str, headers: Sequence[str], units: Sequence[str]) -> list[Source]:
        """Mapped columns first. A header that a mapping uses does not also act by its own name."""
        table = _Table(name, headers, units)
        found: dict[str, Source] = {}
        for is_meter, mappings in ((False, self.columns), (True, self.meters)):
            for key, text in mappings.items():
                quantity = self.calculation.catalogue.quantity(self.calculation.id_of(key))
                if quantity.id in found:
                    raise InputError(f"{quantity.id} is mapped twice", "Join headers with +.")
                found[quantity.id] = Source(quantity, table.parts(quantity, text), True, is_meter)
        taken = {place for each in found.values() for part in each.parts for place in part.places}
        own: dict[Quantity, list[int]] = {}
        for place, header in enumerate(headers):
            quantities = [q for q in self.named_by(header) if place not in taken and header]
            if len(quantities) > 1:
                options = listing((quantity.id for quantity in quantities), "or")
                message = f"{name}: the header {quoted(header)} fits several quantities"
                raise InputError(message, f"Write {options}, or map it with --column.")
            if quantities and quantities[0].id not in found:
                own.setdefault(quantities[0], []).append(place)
        return [*found.values(), *(Source(q, (table.part(q, at, ""),)) for q, at in own.items())]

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
    name: str
    headers: Sequence[str]
    units: Sequence[str]

    def parts(self, quantity: Quantity, text: str) -> tuple[Part, ...]:
        """A whole header matches first, so it may hold a colon or a plus."""
        body, _, unit = text.rpartition(":")
        for names, stated in ((text, ""), (body, unit)):
            if names and (groups := self._split(names.split("+"))):
                if quantity.choices and len(groups) > 1:
                    raise InputError(
                        f"{quantity.id} is a choice, and cannot be a sum", "Map one column."
                    )
                if len(set(groups)) < len(groups):
                    raise InputError(f"{quoted(text)} adds a column to itself", "Name it once.")
                return tuple(self.part(quantity, places, stated.strip()) for places in groups)
        words = (body if body and is_unit(unit) else text).split("+")
        lacking = next((word for word in words if not places_of(word, self.headers)), text)
        match = nearest(lacking, self.headers)
        known = listing(map(quoted, dict.fromkeys(filter(None, self.headers))), most=20)
        raise InputError(
            f"{self.name} has no column {quoted(lacking.strip())}",
            f"Did you mean {quoted(match)}?" if match else f"It has {known}.",
        )

    def _split(self, words: Sequence[str]) -> list[tuple[int, ...]]:
        for cut in range(len(words), 0, -1):
            if places := places_of("+".join(words[:cut]), self.headers):
                rest = self._split(words[cut:]) if words[cut:] else []
                if rest or not words[cut:]:
                    return [places, *rest]
        return []

    def part(self, quantity: Quantity, places: Sequence[int], stated: str) -> Part:
        header = self.headers[places[0]]
        if quantity.choices:
            return Part(header, tuple(places), None)
        units = {self._unit(quantity, place, stated) for place in places}
        if len(units) > 1:
            message = f"{self.name}: several columns supply {quantity.id}, in different units"
            raise InputError(message, "Choose one with --column.")
        return Part(header, tuple(places), units.pop())

    def _unit(self, quantity: Quantity, place: int, stated: str) -> Unit | None:
        header = self.headers[place]
        in_header, in_row = split_unit(header)[1], self.units[place] if self.units else ""
        # In "Heat (boiler)" the bracket is a remark, but beside an id it can only be a unit.
        is_remark = not is_unit(in_header) and folded(split_unit(header)[0]) not in (
            folded(quantity.id),
            folded(local_name(quantity.id)),
        )
        text = stated or ("" if is_remark else in_header) or in_row
        try:
            return read_unit_in_any_case(text, quantity.measure) if text else None
        except TextError as error:
            message = f"{self.name}, column {quoted(header)}: {error.message}"
            raise InputError(
                message, f"{error.mend} --column ID=HEADER:UNIT states a unit."
            ) from None
