"""The site, the sun's time and the parts of the light that a weather file offers."""

import json
import re

import pytest
from support import demo, load_files

import heatkpi

REGISTRY = heatkpi.load()
TMY3 = """1,"SOME, FIELD",OH,-5.0,40.1,-83.2,270
Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2),DHI (W/m^2),Dry-bulb (C)
03/01/1996,12:00,500,600,100,1.5
03/01/1996,13:00,400,300,200,2.5
"""
HOURLY = """Latitude (decimal degrees):\t45.000
Longitude (decimal degrees):\t8.000
Elevation (m):\t250
Radiation database:\tPVGIS-SARAH


Slope: 30 deg.
Azimuth: -10 deg.
time,Gb(i),Gd(i),Gr(i),H_sun,T2m,WS10m,Int
20160301:1110,600,150,10,36,8,1,0.0
20160301:1210,500,160,10,36,9,1,0.0

Gb(i): Beam (direct) irradiance on the inclined plane (plane of the array) (W/m2)
"""
SOUTH = {"tilt": 35, "azimuth": 180}
SITE = [f"iso9806.{name}" for name in ("lat", "lon", "tz", "day", "hour")]


@pytest.fixture
def file(tmp_path):
    def written(text):
        (tmp_path / "site.csv").write_text(text, "utf-8")
        return tmp_path / "site.csv"

    return written


def values(result):
    return [value.tolist() if hasattr(value, "tolist") else value for value in result.values()]


def remarks(result):
    """The warnings, without those on the few rows of these files and on --azimuth."""
    return [text for text in result.warnings if not re.search("missing for|8760|faces", text)]


def test_a_typical_year_has_no_leap_day_and_its_sun_at_the_middle_of_the_hour(file):
    result = REGISTRY.evaluate_series(SITE, file(TMY3))
    assert values(result) == [40.1, -83.2, -5, [60, 60], [11.5, 12.5]]


def test_an_epw_file_keeps_its_own_time_zone(file):
    head = "LOCATION,a,b,c,d,1,-33.9,151.2,9.5,4\n" + "x\n" * 6 + "DATA PERIODS,1,1,Data\n"
    rows = (f"1999,1,2,{hour},0,?,20{',0' * 6},500,9999,100{',0' * 19}\n" for hour in (12, 13))
    result = REGISTRY.evaluate_series([*SITE, "iso9806.G_sky"], file(head + "".join(rows)))
    # The file has no beam light, so the method derives it from the diffuse light.
    assert values(result) == [-33.9, 151.2, 9.5, [2, 2], [11.5, 12.5], pytest.approx([100, 100])]


def test_an_hourly_pvgis_file_has_its_plane_and_its_beam_light(file):
    targets = [*SITE, *(f"iso9806.{name}" for name in ("tilt", "azimuth", "G_b", "G_d"))]
    hours = pytest.approx([11 + 1 / 6, 12 + 1 / 6])
    expected = [45, 8, 0, [61, 61], hours, 30, 170, [600, 500], [160, 170]]
    assert values(REGISTRY.evaluate_series(targets, file(HOURLY))) == expected


def test_the_json_form_of_that_file_has_its_plane_too(file):
    plane = {"slope": {"value": 30, "optimal": False}, "azimuth": {"value": -10, "optimal": False}}
    inputs = {
        "location": {"latitude": 45, "longitude": 8, "elevation": 250},
        "meteo_data": {"radiation_db": "PVGIS-SARAH"},
        "mounting_system": {"fixed": plane},
    }
    rows = [{"time": f"20160301:{hour}10", "G(i)": 700, "T2m": 8, "Int": 0} for hour in (11, 12)]
    text = json.dumps(
        {"inputs": inputs, "outputs": {"hourly": rows}, "meta": {"inputs": {}}}, indent=1
    )
    targets = ["iso9806.tilt", "iso9806.azimuth", "iso9806.G_t"]
    assert values(REGISTRY.evaluate_series(targets, file(text))) == [30, 170, [700, 700]]


def test_a_level_hourly_file_serves_any_plane(file):
    level = file(HOURLY.replace("Slope: 30", "Slope: 0"))
    flat, tilted = (REGISTRY.evaluate_series("iso9806.G_t", level, each) for each in ({}, SOUTH))
    assert flat["G_t"] == pytest.approx([760, 670])
    assert (all(tilted["G_t"] > 1.3 * flat["G_t"]), remarks(tilted)) == (True, [])


def test_a_file_without_the_parts_of_its_light_names_the_variant_that_needs_none(file):
    text = HOURLY.replace("Gb(i),Gd(i),Gr(i)", "G(i),x,y")
    with pytest.raises(heatkpi.InputError, match="Use --variant fixed_split, or a file"):
        REGISTRY.evaluate_series("iso9806.G_d", file(text))


@pytest.mark.parametrize(
    ("text", "inputs", "words"),
    [
        (TMY3, SOUTH | {"lat": 50}, "has 40.1 deg. Your value is used"),
        (TMY3, SOUTH | {"tz": "-240 min"}, "your value moves the sun"),
        (HOURLY.replace("Azimuth: -10", "Azimuth: -"), {"azimuth": 180}, "has no fixed plane"),
        (HOURLY, {"tilt": 45}, "still that on its own plane"),
        (HOURLY, {"tilt": 30, "azimuth": 180}, "still that on its own plane"),
    ],
)
def test_a_value_that_differs_from_the_files_gets_a_warning(file, text, inputs, words):
    result = REGISTRY.evaluate_series(["iso9806.theta", "iso9806.G_d"], file(text), inputs)
    (warning,) = remarks(result)
    assert words in warning


def test_a_value_that_agrees_with_the_files_gets_none(file):
    result = REGISTRY.evaluate_series("iso9806.G_t", file(TMY3), SOUTH | {"lat": 40.1, "tz": -5})
    assert remarks(result) == []


def test_the_flags_and_the_inputs_give_one_plane(file):
    by_inputs = REGISTRY.evaluate_series("iso9806.G_t", file(TMY3), {"tilt": 35, "azimuth": 90})
    mixed = REGISTRY.evaluate_series("iso9806.G_t", file(TMY3), {"azimuth": 90}, tilt=35)
    assert (values(mixed), remarks(mixed)) == (values(by_inputs), [])
    with pytest.raises(heatkpi.InputError, match="given as 35 deg, but --tilt is 45"):
        REGISTRY.evaluate_series("iso9806.G_t", file(TMY3), SOUTH, tilt=45)


def test_a_diffuse_light_that_the_user_gives_is_not_overruled_by_the_files_beam(file):
    mapped = {"G_dh": "G_diffuse_horizontal"}
    result = REGISTRY.evaluate_series("iso9806.G_sky", file(TMY3), columns=mapped)
    assert result["G_sky"] == pytest.approx([100, 200])


def test_a_like_name_alone_takes_nothing_from_the_file(file):
    method = demo(
        """
        dt: {unit: h, axes: time}
        T_air: {unit: degC, axes: time}
        latitude: {unit: deg, default: 50}
        hour_of_day: {unit: h, axes: time, default: 3}
        day_of_years: {axes: time, default: 7}
        x: {axes: time, expr: "day_of_years*hour_of_day/dt*latitude/1[deg] + 0*kelvin(T_air)/1[K]"}
        """,
        "axes: {time: {}}",
    )
    result = method.evaluate_series("demo.x", file(TMY3))
    assert (result["x"] == pytest.approx([1050, 1050]), remarks(result)) == (True, [])


def test_instances_read_the_file_unless_they_are_bound(file):
    roof = load_files(
        roof="""
        method: roof
        uses:
          east: {method: iso9806, set: {azimuth: 90}}
          west: {method: iso9806, axes: {time: east.time}, set: {azimuth: 270, dt: east.dt}}
        quantities:
          H: {unit: kWh/(m2*a), expr: east.H_t + west.H_t}
        """
    )
    both = roof.evaluate_series("roof.H", file(TMY3), tilt=35, azimuth=90)
    sides = (
        REGISTRY.evaluate_series("iso9806.H_t", file(TMY3), tilt=35, azimuth=azimuth)["H_t"]
        for azimuth in (90, 270)
    )
    assert (both["H"], remarks(both)) == (pytest.approx(sum(sides)), [])
