"""Supplies a method with the site, solar time and irradiance components of a weather file.

A quantity asks for them by its `headers`. Its own name is not enough, so that a file never replaces
the default or the formula of a quantity that merely happens to be called `latitude`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from heatkpi.engine.calculation import Calculation
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.inputs.headers import Matcher, Part, Source
from heatkpi.inputs.layout import Sheet
from heatkpi.inputs.options import SeriesOptions
from heatkpi.inputs.originals import headers_of
from heatkpi.inputs.weather import (
    AZIMUTH,
    BEAM,
    BEAM_ON_PLANE,
    DIFFUSE,
    ON_REQUEST,
    PLANE,
    TILT,
    UNITS,
    ZONE,
    WeatherSheet,
)
from heatkpi.language.measures import Conversion
from heatkpi.language.units import read_unit
from heatkpi.model.objects import Quantity
from heatkpi.wording import figure, listing

# In degrees or hours. A value that was typed with one decimal agrees with the file's.
_SAME = 0.051


def asking_for(name: str, calculation: Calculation) -> Iterator[Quantity]:
    """The quantities with this name in their `headers`, and their copies in instances."""
    for method in calculation.catalogue.methods.values():
        for quantity in method.quantities.values():
            if name in headers_of(quantity, calculation.catalogue):
                yield quantity


def _given(name: str, quantity: Quantity, values: Mapping[str, Any]) -> list[float]:
    """The values beside the file, in the unit that the file has for them."""
    unit = read_unit(UNITS[name])
    if quantity.id not in values or quantity.measure.dimension != unit.dimension:
        return []
    found = np.ravel(Conversion.between(quantity.measure, unit).of(values[quantity.id]))
    return [float(value) for value in found if not np.isnan(value)]


def with_given_azimuth(
    options: SeriesOptions, calculation: Calculation, inputs: Mapping[str, Any]
) -> SeriesOptions:
    """With --tilt alone, the plane faces where the inputs say, and only otherwise the equator."""
    if options.tilt is None or options.azimuth is not None:
        return options
    beside = calculation.read(inputs).values
    given = {v for q in asking_for(AZIMUTH, calculation) for v in _given(AZIMUTH, q, beside)}
    return replace(options, azimuth=given.pop()) if len(given) == 1 else options


def site_values(
    weather: WeatherSheet,
    sides: Sequence[Calculation],
    inputs: Mapping[str, Any],
    supplied: set[str],
    options: SeriesOptions,
) -> dict[str, Any]:
    """The single values that the results read, by id. A value beside the file comes first."""
    beside = sides[0].read(inputs).values
    asked = [(name, q) for name in weather.site for q in asking_for(name, sides[0])]
    unused = _unused(sides, {*supplied, *beside, *(quantity.id for _, quantity in asked)})
    angles = {quantity.id for name in (TILT, AZIMUTH) for quantity in asking_for(name, sides[0])}
    is_tracking = PLANE in weather.sheet.headers and not weather.site.keys() >= {TILT, AZIMUTH}
    if is_tracking and angles.intersection(beside) - unused:
        note = f"{weather.sheet.name} has no fixed plane, so your angles may not fit its light"
        weather.sheet.notes[note] = None
    found = {}
    for name, quantity in (each for each in asked if each[1].id not in unused):
        value, unit = weather.site[name], UNITS[name]
        if not (given := _given(name, quantity, beside)) and quantity.id not in beside:
            found[quantity.id] = {"value": value, "unit": unit}
        for other in (each for each in given[:1] if abs(each - value) > _SAME):
            own = f"{quantity.id} is given as {figure(other)} {unit}"
            if name in (TILT, AZIMUTH) and options.tilt is not None:
                flag = "--tilt" if name == TILT else "--azimuth"
                raise InputError(f"{own}, but {flag} is {figure(value)}", "Leave one of them out.")
            if note := _difference(name, weather):
                text = f"{own}, but {weather.sheet.name} has {figure(value)} {unit}. {note}"
                weather.sheet.notes[text] = None
    return found


def _difference(name: str, weather: WeatherSheet) -> str:
    """What it means that the user's value is not the file's."""
    if name == ZONE:
        return "The file's hours are on its own clock, so your value moves the sun"
    if name not in (TILT, AZIMUTH):
        return "Your value is used"
    if DIFFUSE in weather.sheet.headers:
        return ""
    return "Its irradiance is still that on its own plane. Download the file for your plane"


def _unused(sides: Sequence[Calculation], ids: set[str]) -> set[str]:
    return ids.intersection(*(side.plan(ids).unused for side in sides))


def check_sky(
    weather: WeatherSheet, calculation: Calculation, inputs: Mapping[str, Any], supplied: set[str]
) -> None:
    """Raise if the results need the diffuse light, and the file has only the total on its plane."""
    if PLANE not in weather.sheet.headers or calculation.optional:
        return
    ids = {quantity.id for quantity in asking_for(DIFFUSE, calculation)}
    supplied = supplied.union(calculation.read(inputs).values)

    def lacks_light(*variants: str) -> bool:
        request = replace(calculation.request, variants=(*calculation.request.variants, *variants))
        return not ids.isdisjoint(replace(calculation, request=request).inputs(supplied))

    if ids and lacks_light():
        variants = (v for m in calculation.catalogue.methods.values() for v in m.variants)
        flags = [f"--variant {local_name(id)}" for id in variants if not lacks_light(id)]
        other = f"Use {listing(flags, 'or')}, or a" if flags else "Use a"
        raise InputError(
            f"{weather.sheet.name} does not split its light into beam and diffuse",
            f"{other} file that does. PVGIS adds them to an hourly file as radiation components.",
        )


def by_name(weather: WeatherSheet, matcher: Matcher, sides: Sequence[Calculation]) -> Sheet:
    """The sheet without the headers that supply no quantity by their name alone."""
    hidden = {*ON_REQUEST, *_left_to_formulas(weather, matcher.calculation)}
    headers = weather.sheet.headers
    if any(any(asking_for(name, sides[0])) for name in ON_REQUEST):
        # Such a method picks what it needs, so no warning names the columns that it leaves.
        for header in headers:
            ids = {quantity.id for quantity in matcher.named_by(header)}
            hidden |= {header} if ids and ids == _unused(sides, ids) else set()
    for header in headers:
        # All instances share the same weather, so `asked_sources` gives the column to each.
        named, asking = matcher.named_by(header), set(asking_for(header, sides[0]))
        if named and all(quantity.original and quantity in asking for quantity in named):
            hidden.add(header)
    shown = [h if h not in hidden or matcher.is_mapped(h) else "" for h in headers]
    return replace(weather.sheet, headers=shown)


def _left_to_formulas(weather: WeatherSheet, calculation: Calculation) -> tuple[str, ...]:
    """A method that takes the tilt and the diffuse light computes the light on its plane itself.

    If the file supplied a part of that light, one result would mix two models of the sky.
    """
    takes_both = all(any(asking_for(name, calculation)) for name in (TILT, DIFFUSE))
    has_formulas = all(quantity.definition for quantity in asking_for(PLANE, calculation))
    is_own = takes_both and has_formulas and DIFFUSE in weather.sheet.headers
    return (PLANE, BEAM_ON_PLANE) if is_own else ()


def asked_sources(
    weather: WeatherSheet,
    found: Sequence[Source],
    sides: Sequence[Calculation],
    inputs: Mapping[str, Any],
) -> list[Source]:
    """The columns that the results read, beyond those `found` by a name or a mapping."""
    sheet, beside = weather.sheet, set(sides[0].read(inputs).values)
    taken = beside | {source.quantity.id for source in found}
    left = _left_to_formulas(weather, sides[0])
    # The file's beam light would make a diffuse light that the user supplies count for nothing.
    is_split_given = any(q.id in taken for q in asking_for(DIFFUSE, sides[0]))
    sources = [
        Source(quantity, (Part(header, (place,), read_unit(sheet.units[place])),))
        for place, header in enumerate(sheet.headers)
        if header not in left and not (is_split_given and header == BEAM)
        for quantity in asking_for(header, sides[0])
        if len(quantity.axes) == 1 and quantity.id not in taken
        if header in ON_REQUEST or quantity.original
    ]
    unused = _unused(sides, taken | {source.quantity.id for source in sources})
    return [source for source in sources if source.quantity.id not in unused]
