"""Angles, US units and a method's own units, in documents and in the calculator's fields."""

import pytest

from heatkpi.language.own_units import read_own_units
from heatkpi.language.units import read_unit
from heatkpi.publish.calculator.units import other_units, unit_key
from heatkpi.typeset.amounts import amount
from heatkpi.typeset.latex import latex
from heatkpi.typeset.plain import plain

OWN, _ = read_own_units({"stere": "1500 kWh", "CHF": "currency", "Rp": "0.01 CHF"})


@pytest.mark.parametrize(
    ("unit", "shown"),
    [
        ("deg", "23.45°"),
        ("°", "23.45°"),
        ("deg/h", "23.45 °/h"),
        ("rad", "23.45 rad"),
        ("degF", "23.45 °F"),
        ("delta_degF", "23.45 Δ°F"),
        ("degR", "23.45 °R"),
        ("Btu/(h*delta_degF)", "23.45 Btu/(h·°F)"),
        ("CHF/stere", "23.45 CHF/stere"),
    ],
)
def test_an_amount_is_set_as_on_paper(unit, shown):
    assert plain(amount(23.45, read_unit(unit, OWN))) == shown


def test_latex_has_the_degree_sign():
    assert latex(amount(23.45, read_unit("deg"))) == r"23.45{}^{\circ}"


@pytest.mark.parametrize(
    ("unit", "typed", "factor"),
    [
        ("rad", "°", 0.017453292519943295),
        ("deg", "deg", 1),
        ("l/s", "gpm", 3.785411784 / 60),
        ("cfm", "m3/h", 1 / 60 / 0.3048**3),
        ("kWh_fuel/a", "therm/a", 105505.585262 / 3600),
        ("delta_degF", "K", 1.8),
        ("delta_degF", "Δ°F", 1),
        ("stere", "MWh", 2 / 3),
        ("kWh/a", "stere/a", 1500),
        ("CHF/kWh", "Rp/stere", 0.01 / 1500),
    ],
)
def test_a_field_takes_other_units(unit, typed, factor):
    assert other_units(read_unit(unit, OWN))[typed] == (0, pytest.approx(factor), 0)


def test_a_field_takes_the_units_of_its_own_method_only():
    other, _ = read_own_units({"stere": "2000 kWh"})
    units = [read_unit("kWh", own) for own in (OWN, other, ())]
    assert [other_units(unit).get("stere") for unit in units] == [(0, 1500, 0), (0, 2000, 0), None]
    assert len(set(map(unit_key, units))) == 3
    assert "EUR" not in other_units(read_unit("CHF", OWN))
