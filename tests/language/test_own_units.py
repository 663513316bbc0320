import pickle
from fractions import Fraction

import pint
import pytest

from heatkpi.errors import TextError
from heatkpi.language.numbers import read_amount
from heatkpi.language.own_units import read_own_units
from heatkpi.language.pint_bridge import from_pint, to_pint
from heatkpi.language.units import conversion, in_unit, read_unit

OWN, _ = read_own_units(
    {
        "load": "12 stere",
        "CHF": "currency",
        "Fr": "currency",
        "Rp": "0.01 CHF",
        "stere": "1500 kWh",
        "bag": "75 kWh_fuel",
        "dozen": "12",
    }
)


def convert(text, unit, own=OWN):
    return in_unit(read_amount(text), read_unit(unit, own))


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("3000 kWh", "stere", 2),
        ("2 stere", "MWh", 3),
        ("1 load/a", "stere_fuel/a", 12),
        ("9 CHF/MWh", "Rp/kWh", 0.9),
        ("2 kCHF", "CHF", 2000),
        ("2 dozen", "-", 24),
        ("0.01 dozen", "%", 0.12),
    ],
)
def test_a_value_is_read_in_the_units_that_its_quantity_carries(text, unit, value):
    assert convert(text, unit) == value


@pytest.mark.parametrize(
    ("text", "unit", "words"),
    [
        ("1 EUR/kWh", "CHF/kWh", "no fixed rate"),
        ("1 Fr", "CHF", "an amount of money"),
        ("1 bag", "kWh_el", "different kinds"),
        ("1 stere_el", "kWh_fuel", "different kinds"),
        ("1 stree", "kWh", "Did you mean stere"),
        ("1 kstere", "kWh", "those of this method: load"),
    ],
)
def test_what_does_not_fit_is_refused(text, unit, words):
    with pytest.raises(TextError, match=words):
        convert(text, unit)


def test_two_methods_share_a_currency_but_not_a_unit():
    other, _ = read_own_units({"stere": "2000 kWh", "CHF": "currency"})
    assert convert("1 stere", "kWh", other) == 2000
    how = conversion(read_unit("CHF/stere", OWN), read_unit("CHF/stere", other))
    assert how.factor == Fraction(4, 3)
    with pytest.raises(TextError, match="unknown unit"):
        read_unit("stere")


def test_a_pickled_unit_keeps_them():
    assert (
        in_unit(read_amount("1 stere"), pickle.loads(pickle.dumps(read_unit("kWh", OWN)))) == 1500
    )


@pytest.mark.parametrize(
    ("declarations", "words"),
    [
        ({"kWh": "3 MJ"}, "a unit already"),
        ({"USD": "currency"}, "a unit already"),
        ({"kgK": "1 m"}, "a unit already"),
        ({"kCHF": "5 m", "CHF": "currency"}, "a unit already"),
        ({"ton": "2000 lb"}, "ambiguous"),
        ({"Nm3": "10 kWh"}, "A digit"),
        ({"bag_el": "10 kWh"}, "ends in a kind"),
        ({"x": "2 x"}, "x -> x"),
        ({"x": "2 z", "z": "3 x", "zz": "2 z"}, "x -> z -> x"),
        ({"x": "0 kWh", "z": "2 x"}, "more than 0"),
        ({"x": "-1 kWh"}, "more than 0"),
        ({"x": "kWh"}, "not an amount"),
        ({"x": ""}, "not an amount"),
        ({"x": "1,5 kWh"}, "comma"),
        ({"x": "5 degC"}, "a temperature"),
        ({"x": "5 furlong"}, "unknown unit"),
        ({"x": "1e300 kWh"}, "too large"),
        (
            {"x" * n: f"1.001 {'x' * (n - 1)}^24" if n > 1 else "1.001" for n in range(1, 40)},
            "digits",
        ),
        ({"x" * (n // 10 + 1) + "z" * (n % 10): "2" for n in range(101)}, "limit of 100"),
    ],
)
def test_a_bad_declaration_has_one_fault(declarations, words):
    own, faults = read_own_units(declarations)
    ((name, fault),) = faults.items()
    assert words in str(fault)
    assert name not in [unit.text for unit in own]


@pytest.mark.parametrize("text", ["stere", "CHF/stere", "kCHF/a", "Rp/kWh", "Fr", "kUSD", "dozen"])
def test_a_value_comes_back_from_pint_as_it_went(text):
    unit = read_unit(text, OWN)
    value, given = from_pint(to_pint(2.0, unit), unit)
    assert conversion(given, unit).of(value) == pytest.approx(2, rel=1e-12)


def test_pint_does_not_take_an_own_unit_for_its_namesake():
    assert to_pint(2.0, read_unit("stere", OWN)).to("kWh").magnitude == pytest.approx(3000)
    assert pint.Quantity(1, "stere").to("m**3").magnitude == 1
