"""A unit is refused, or means the same when it is read back, and the same as to pint."""

import math
import re

from fuzz.seeds import distinct, texts_in_tests, values_in_formulas

from heatkpi import Error
from heatkpi.language import units
from heatkpi.language.measures import Conversion

LONGEST = 120
EDGES = [
    "^",
    "**",
    "^0.5",
    "^(-1)",
    "0",
    "12",
    "-1",
    "²",
    "⁻¹",
    "(",
    ")",
    "1/",
    "%",
    "°F",
    "E",
    "p",
]

_FACTOR = r"[A-Za-z]+(\*\*-?[1-9])?"
# With every operator written and one factor below the line, there is nothing to differ on.
_EXPLICIT = re.compile(rf"{_FACTOR}(\*{_FACTOR})*(/{_FACTOR})?")


def seeds():
    texts = [*values_in_formulas("unit"), *texts_in_tests("language/test_units.py")]
    return distinct((text.lstrip("0123456789., ") for text in texts), LONGEST)


def check(data):
    text = data.decode(errors="replace")
    try:
        units.read_unit_in_any_case(text, units.read_unit("kWh"))
        unit = units.read_unit(text)
    except Error:
        return
    units.described(unit)
    assert 0 < Conversion(unit.scale**2).of(1.0) < math.inf
    assert_same(units.read_unit(unit.text), unit)
    assert units.read_unit(unit.text).zero == unit.zero
    # mK, ms and hm are two units each when they stand beside others. Powers are shown rounded.
    symbols = dict(unit.symbols)
    is_plain = all(power in range(-12, 13) for power in symbols.values())
    if is_plain and not unit.is_temperature and not {"mK", "ms", "hm"} & symbols.keys():
        assert_same(units.read_unit((unit * units.read_unit("mol")).text), unit, "mol")
    if _EXPLICIT.fullmatch(text) and not re.search("deg|celsius|fahr|mK|/[hm][ms]", text):
        assert_as_pint(text, unit)


def assert_same(read, unit, times="-"):
    meant = unit * units.read_unit(times)
    assert read.dimension == meant.dimension
    assert math.isclose(read.scale / meant.scale, 1, rel_tol=1e-9)


def assert_as_pint(text, unit):
    if all(units.pint_name(word) for word in re.findall("[A-Za-z]+", text)):
        names = re.sub("[A-Za-z]+", lambda word: units.pint_name(word[0]), text)
        theirs = units._registry().Quantity(1, names).to_root_units()
        assert dict(theirs.dimensionality) == dict(unit.dimension)
        assert math.isclose(theirs.magnitude, unit.scale, rel_tol=1e-9)
