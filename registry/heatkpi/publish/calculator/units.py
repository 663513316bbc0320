"""The units that a field takes beside its own, with the conversions of heatkpi's own reader."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import product

from heatkpi.errors import TextError
from heatkpi.language.measures import Unit
from heatkpi.language.units import conversion, read_unit
from heatkpi.typeset.amounts import unit_pieces

_POWERS = ("W", "kW", "MW", "TR", "ton_R", "MBH")
# Any symbol in a unit may give way to another of its family.
_FAMILIES = (
    ("Wh", "kWh", "MWh", "GWh", "J", "kJ", "MJ", "GJ", "kBtu"),
    _POWERS,
    ("s", "min", "h", "d"),
    ("mm", "cm", "m"),
    ("l", "L", "m3"),
    ("g", "kg", "t"),
    ("°C", "degC", "°F", "degF"),
    ("Pa", "kPa", "mbar", "bar"),
    ("€", "EUR", "k€", "ct"),
)
_MOST_SWAPPED = 2


@lru_cache(maxsize=1024)
def other_units(unit: Unit) -> dict[str, tuple[float, float, float]]:
    """By spelling, without spaces, dots and brackets: new = (old - first) * second + third."""
    found = {}
    for spelling in _spellings(unit):
        with suppress(TextError):
            how = conversion(read_unit(spelling), unit)
            found[spelling] = (float(how.before), float(how.factor), float(how.after))
    return found


def _spellings(unit: Unit) -> Iterator[str]:
    if not unit.dimension:
        return
    if unit.dimension == read_unit("W").dimension:
        yield from _POWERS  # Also for a power that is written as Btu/h.
    places, swapped = [], 0
    for text, kind in unit_pieces(unit):
        symbol = re.sub(r"[·()]", "", unicodedata.normalize("NFKC", text))
        family = next((each for each in _FAMILIES if symbol in each), None)
        swapped += bool(family)
        symbols = family if family and swapped <= _MOST_SWAPPED else (symbol,)
        marks = ("", kind, f"_{kind}") if kind else ("",)
        places.append([each + mark for each in symbols for mark in marks])
    yield from map("".join, product(*places))
