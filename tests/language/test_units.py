import re
from decimal import Decimal

import pint
import pytest
from support import ROOT

from heatkpi.errors import TextError
from heatkpi.language.numbers import read_amount
from heatkpi.language.pint_bridge import to_pint
from heatkpi.language.units import in_unit, read_unit


def convert(text, unit):
    return in_unit(read_amount(text), read_unit(unit))


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("1,5 kWh", "kWh", 1.5),
        ("5 000 kWh", "MWh", 5),
        ("5\u202f000,5kWh", "kWh", 5000.5),
        ("1.234.567,8", "-", 1234567.8),
        ("1,234,567.8", "-", 1234567.8),
        ("12'500 €", "k€", 12.5),
        ("0,500", "-", 0.5),
        ("−7 °C", "degC", -7),
        ("212 °F", "°C", 100),
        ("1e3 Wh", "kWh", 1),
        ("92%", "%", 0.92),
        ("0.5 -", "-", 0.5),
        ("1 W/m²K", "W/(m**2*K)", 1),
        ("1 W/m2 K", "W m-2 K-1", 1),
        ("1 W/m²·K", "W/m^2/K", 1),
        ("1 W/m²°C", "W/m2K", 1),
        ("1 W/m2K2", "W/(m*K)^2", 1),
        ("0.04 W/mK", "W/(m*K)", 0.04),
        ("500 mK", "K", 0.5),
        ("4.19 kJ/kgK", "J/(g*K)", 4.19),
        ("537 kWh/m²a", "MWh/(m2*a)", 0.537),
        ("30 ct/kWh", "€/MWh", 300),
        ("80 €/kWa", "EUR/(kW*a)", 80),
        ("2 1/a", "1/a", 2),
        ("6 l/min", "m3/h", 0.36),
        ("2 t", "kg", 2000),
        ("36 l/hm²", "l/(s*m2)", 0.01),
        ("0.4 kgCO2/kWh", "g CO₂e/kWh", 400),
        ("5 MWh p.a.", "kWh/a", 5000),
        ("2 bar", "kPa", 200),
        ("1 d", "hours", 24),
        ("3600 Btu/h", "W", 1055.05585262),
        ("2 kWth", "kW_th", 2),
        ("1 dam^24", "m^24", 1e24),
    ],
)
def test_amounts_are_read_as_engineers_type_them(text, unit, expected):
    assert convert(text, unit) == pytest.approx(expected, rel=1e-15)


@pytest.mark.parametrize(
    ("text", "unit", "words"),
    [
        ("1,234 kWh", "kWh", "ambiguous.*\n.*1.234 or 1234"),
        ("1.2.3", "-", "not a number"),
        ("12 34", "-", "not a number"),
        ("1_000", "-", "not a number"),
        ("0.5-", "-", "ends in a minus"),
        ("nan", "-", "not a number"),
        ("1e999999999", "-", "too large"),
        ("1 kwh/a", "kWh/a", r"Did you mean kWh/a\?"),
        ("1 €/KWh", "€/kWh", r"Did you mean €/kWh\?"),
        ("1 kWh_elec", "kWh", "kWh_el"),
        ("1 MBtu", "kWh", "unknown unit.*\n.*1 kBtu in some"),
        ("1 ton", "kW", "TR for a ton of refrigeration, or t for"),
        ("1 USD", "EUR", "no fixed rate"),
        ("1 $", "USD", "Write USD"),
        ("1 rad", "-", "an angle"),
        ("20°", "degC", "an angle.*\n.*degC or degF"),
        ("1 °K", "K", "K for a difference"),
        ("1 deg K", "K", "K for a difference"),
        ("1 degree days", "K*d", "for degree days"),
        ("1 khW", "kWh", "Did you mean kWh"),
        ("1 Deg", "deg", "Did you mean deg"),
        *(
            (f"1 {word}", "m", "unknown.*\nmend: Use SI")
            for word in ("cfh", "hp", "dega", "mph", "CHF")
        ),
        ("1 kW", "kWh/a", "a power.*a yearly energy"),
        ("1 kWh/d", "kWh/a", "cannot convert"),
        ("8760 h", "a", "cannot convert"),
        ("5 K", "degC", "difference"),
        ("5 °C", "K", "difference"),
        ("1 kWh_el", "kWh_th", "different kinds"),
        ("1 kWh/", "kWh", "cannot read"),
        ("1 (kWh", "kWh", "cannot read"),
        ("1 m^999999999", "m", "too high"),
        ("1 ((m^12)^12)^12", "m", "too high"),
        ("1 m^25", "m", "limit of 24"),
        ("1 EWh^12", "pJ^12", "too large or too small"),
        ("1 m/W_thW", "m", "unknown"),
    ],
)
def test_nothing_doubtful_is_guessed(text, unit, words):
    with pytest.raises(TextError, match=words):
        convert(text, unit)


def test_the_last_written_digit_is_known():
    assert read_amount("2.40 kW").half_digit == Decimal("0.005")


DEFINED = re.findall(r"^(\w+) =", (ROOT / "units/units.txt").read_text("utf-8"), re.MULTILINE)


@pytest.mark.parametrize("name", [name for name in DEFINED if name != "year"])
def test_each_unit_is_worth_what_it_is_to_stock_pint(name):
    unit = read_unit(name)
    ours = float(unit.scale + (unit.zero or 0))
    assert to_pint(1.0, unit).to_root_units().magnitude == pytest.approx(ours, rel=1e-12)
    assert isinstance(to_pint(1.0, unit), pint.Quantity)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("1 therm_fuel", "MJ", 105.505585262),
        ("2 therms/a", "kBtu/a", 200),
        ("1000 CFM", "m3/s", 0.4719474432),
        ("1 gpm", "l/min", 3.785411784),
        ("1 psi", "Pa", 6894.757293168361),
        ("2 lbs/gal", "kg/l", 2 * 0.45359237 / 3.785411784),
        ("1 k£", "GBP", 1000),
        ("180°", "rad", 3.141592653589793),
        ("15 °/h", "deg/min", 0.25),
        ("1 rad", "°", 57.29577951308232),
    ],
)
def test_angles_and_us_units(text, unit, value):
    assert convert(text, unit) == pytest.approx(value, rel=1e-15)
