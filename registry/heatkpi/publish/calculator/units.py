"""The units that a field takes beside its own, with the conversions of heatkpi's own reader."""

from __future__ import annotations

import re
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import product

from heatkpi.errors import TextError
from heatkpi.language.measures import OwnUnits, Unit
from heatkpi.language.units import conversion, read_unit
from heatkpi.typeset.amounts import unit_pieces

_POWERS = ("W", "kW", "MW", "TR", "ton_R", "MBH")
# Any symbol in a unit may give way to another of its family.
_FAMILIES = (
    ("Wh", "kWh", "MWh", "GWh", "J", "kJ", "MJ", "GJ", "Btu", "kBtu", "therm"),
    _POWERS,
    ("s", "min", "h", "d"),
    ("mm", "cm", "m", "in", "ft"),
    ("l", "L", "m3", "gal"),
    ("g", "kg", "t", "lb"),
    ("°C", "degC", "°F", "degF"),
    ("Pa", "kPa", "mbar", "bar", "psi"),
    ("€", "EUR", "k€", "ct"),
    ("USD", "kUSD"),
    ("GBP", "£", "kGBP"),
    ("°", "deg", "rad"),
)
# These may also stand for a whole unit of their dimension, as MBH does for Btu/h.
_WHOLE = (*_POWERS, "cfm", "gpm", "l/s", "l/min", "l/h", "m3/h", "m2", "ft2", "K", "delta_degF")
_MOST_SWAPPED = 2


def unit_key(unit: Unit) -> str:
    """It tells apart units that read alike, since two methods may each define a `stere`."""
    own = (f" {each.text}={each.scale} {each.dimension} {each.kind}" for each in unit.own)
    return f"{unit} {zlib.crc32(''.join(own).encode()):x}" if unit.own else str(unit)


def other_units(unit: Unit) -> dict[str, tuple[float, float, float]]:
    """By spelling, without spaces, dots and brackets: new = (old - first) * second + third."""
    return _other_units(unit, unit.own)


@lru_cache(maxsize=1024)
def _other_units(unit: Unit, own: OwnUnits) -> dict[str, tuple[float, float, float]]:
    found = {}
    for spelling in _spellings(unit):
        with suppress(TextError):
            how = conversion(read_unit(spelling, own), unit)
            found[spelling] = (float(how.before), float(how.factor), float(how.after))
    return found


def _spellings(unit: Unit) -> Iterator[str]:
    yield from (each.text for each in unit.own if each.dimension == unit.dimension)
    if not unit.dimension:
        return
    yield from (text for text in _WHOLE if read_unit(text).dimension == unit.dimension)
    places, swapped = [], 0
    for text, kind in unit_pieces(unit):
        symbol = re.sub(r"[·()]", "", unicodedata.normalize("NFKC", text))
        family = _family(symbol, unit.own)
        swapped += bool(family)
        symbols = family if family and swapped <= _MOST_SWAPPED else (symbol,)
        marks = ("", kind, f"_{kind}") if kind else ("",)
        places.append([each + mark for each in symbols for mark in marks])
    yield from map("".join, product(*places))


def _family(symbol: str, own: OwnUnits) -> tuple[str, ...]:
    """A method's own unit joins the family of its dimension."""
    family = next((each for each in _FAMILIES if symbol in each), ())
    if not family and symbol not in (each.text for each in own):
        return ()
    dimension = read_unit(symbol, own).dimension
    alike = (each for each in _FAMILIES if read_unit(each[0]).dimension == dimension)
    return (*(family or next(alike, ())), *(u.text for u in own if u.dimension == dimension))
