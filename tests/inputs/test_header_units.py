from types import SimpleNamespace

import pytest
from support import demo

from heatkpi.inputs.header_units import InnerUnit, chosen_unit, is_unit, named_before_unit
from heatkpi.language.own_units import read_own_units
from heatkpi.language.units import read_unit

OWN, _ = read_own_units({"stere": "1500 kWh", "CHF": "currency"})


def quantity(unit):
    return SimpleNamespace(id="m.x", measure=read_unit(unit, OWN), choices=())


@pytest.mark.parametrize(
    ("header", "declared", "found"),
    [
        ("Heat in kWh", "kWh", "kWh"),
        ("Flow in", "m", ""),
        ("Tilt (°)", "rad", "°"),
        ("Tilt in deg", "rad", "deg"),
        ("tilt_rad", "deg", "rad"),
        ("Tilt [deg] (roof)", "rad", "deg"),
        ("Outdoor (°)", "degC", ""),
        ("Outdoor (deg)", "degC", ""),
        ("Outdoor (deg F)", "degC", "deg F"),
        ("Outdoor °f", "degC", "°f"),
        ("Solar (rad)", "W/m2", ""),
        ("Heat (rad) (kWh)", "MWh", "kWh"),
        ("Tilt (deg)", "-", ""),
        ("Energie (therm)", "kWh_th", ""),
        ("Energie therm", "kWh", ""),
        ("Leistung (kW therm)", "kW", ""),
        ("Gas (therm)", "kWh_fuel", "therm"),
        ("Gas [therm]", "kWh", "therm"),
        ("Gas (therms)", "kWh", "therms"),
        ("x (therm)", "kWh", "therm"),
        ("Air (CFM)", "m3/h", "CFM"),
        ("Pressure psi", "bar", "psi"),
        ("Wood (stere)", "kWh", "stere"),
        ("Price in CHF/MWh", "CHF/kWh", "CHF/MWh"),
        # These do not suit, and are refused where the column is converted.
        ("Oil (gal)", "kWh", "gal"),
        ("Cost (CHF)", "EUR", "CHF"),
    ],
)
def test_a_word_that_may_be_a_unit_is_one_only_where_it_suits(header, declared, found):
    unit = chosen_unit(header, "", quantity(declared))
    assert (unit.text if isinstance(unit, InnerUnit) else unit) == found


@pytest.mark.parametrize(
    ("header", "declared", "is_named"),
    [("x deg", "rad", True), ("x_stere", "kWh", True), ("x_therm", "kWh", False)],
)
def test_a_name_before_a_unit_names_the_quantity(header, declared, is_named):
    x = quantity(declared)
    assert named_before_unit(header, lambda name: [x] * (name == "x")) == [x] * is_named


def test_a_degree_sign_in_a_number_format_is_no_angle():
    assert not is_unit("°")
    assert is_unit("°C")


@pytest.mark.parametrize(
    "text",
    [
        "wood,phi\nstere,\n2,30\n",
        "wood,phi\n,rad\n3000,0.5235987755982988\n",
        "wood [stere],phi (°)\n2,30\n",
        "wood_stere,phi in deg\n2,30\n",
        "wood,phi\n2 stere,30°\n",
    ],
)
def test_a_table_gives_angles_and_own_units_in_any_place(tmp_path, text):
    quantities = "wood: {unit: kWh}\nphi: {unit: deg}\ny: {unit: stere, expr: wood*sin(phi)}"
    (path := tmp_path / "cases.csv").write_text(text, encoding="utf-8")
    registry = demo(quantities, "units: {stere: 1500 kWh}")
    assert list(registry.evaluate_rows("demo.y", path)["y"]) == pytest.approx([1])
