"""iso52000 and iso9806 against outside cases, and iso9806 over whole years of weather."""

import re
import shutil
import subprocess
import sys
from importlib.resources import files

import pytest
from support import ROOT, shared
from test_manual import blocks, write_files

import heatkpi

REGISTRY = heatkpi.load()
GREENSBORO = files("pvlib") / "data" / "723170TYA.CSV"
PLATE = {"eta0_b": 0.745, "Kd": 0.93, "a1": 2.067, "a2": 0.009, "iam": "table"}
PLATE["K_tab"] = [1, 1, 0.99, 0.97, 0.94, 0.90, 0.82, 0.65, 0.32, 0]
TUBES = {"eta0_b": 0.483, "Kd": 1.1, "a1": 0.63, "a2": 0, "iam": "biaxial"}
TUBES["K_T_tab"] = [1, 1.24, 1.25, 1.29, 1.08, 1.23, 1.18, 1.15, 0.97, 0]
TUBES["K_L_tab"] = [1, 1, 1, 0.99, 0.98, 0.97, 0.94, 0.89, 0.44, 0]
SOUTH = {"tilt": 35, "azimuth": 180}
# H_t, and GTY_A of the plate and of the tubes: from pvlib's sun and sky, and SunPeek's power.
YEARS = {
    "dwd_try2015_aachen.dat": (1241.500, 755.086, 572.813, 416.999, 653.591, 594.089, 542.079),
    "pvgis_tmy_jan_sep.epw": (1393.932, 917.560, 754.671, 603.266, 762.989, 713.725, 668.662),
    "pvgis_hourly_2016.csv": (1234.481, 727.473, 559.088, 414.584, 656.586, 600.872, 550.134),
    "Greensboro": (1747.522, 1144.456, 924.894, 718.668, 951.956, 886.497, 825.840),
}


def year_of(file, inputs, **options):
    return REGISTRY.evaluate_series(["iso9806.H_t", "iso9806.GTY_A"], file, inputs, **options)


@pytest.mark.parametrize("name", ["iso52000.json", "iso9806.json"])
def test_the_outside_cases_pass(name):
    command = [sys.executable, shared("tools", "run-cases"), shared("next", name)]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.mark.parametrize("name", YEARS)
def test_a_weather_file_gives_the_yields_of_its_year_with_no_mapping(name):
    file = GREENSBORO if name == "Greensboro" else shared("data", "weather", name)
    plane, variant = ({}, "fixed_split") if "hourly" in name else (SOUTH, None)
    plate, tubes = (year_of(file, each | plane, variant=variant) for each in (PLATE, TUBES))
    found = (plate["H_t"], *plate["GTY_A"], *tubes["GTY_A"])
    assert found == pytest.approx(YEARS[name], abs=0.001)
    # One file has only nine months: a warning names the gap, and another the short period.
    assert len(plate.warnings) == (2 if "jan_sep" in name else 0)


def test_the_flags_give_the_angles_and_leave_the_sky_to_the_method():
    assert year_of(GREENSBORO, PLATE, tilt=35)["H_t"] == pytest.approx(1747.522, abs=0.001)


def test_both_forms_of_one_pvgis_year_give_one_yield_towards_the_east():
    name, east = "next/weather/tmy_45.000_8.000_2005_2016", {"tilt": 35, "azimuth": 90}
    found = [year_of(shared(f"{name}.{end}"), PLATE | east) for end in ("csv", "epw")]
    assert found[0]["GTY_A"] == pytest.approx(found[1]["GTY_A"], rel=1e-4)


def test_the_methods_own_sun_agrees_with_pvlibs_in_a_dwd_file_of_2010():
    # On an east wall, half an hour of error in the sun's time would make about 10 %.
    file, wall = shared("next/weather/TRY2010_04_Jahr.dat"), {"tilt": 90, "azimuth": 90}
    own = REGISTRY.evaluate_series("iso9806.H_t", file, wall)
    mapped = REGISTRY.evaluate_series("iso9806.H_t", file, columns={"G_t": "G_plane"}, **wall)
    assert own["H_t"] == pytest.approx(mapped["H_t"], rel=0.02)
    assert own["H_t"] != mapped["H_t"]


def test_the_months_add_up_to_the_year():
    year = REGISTRY.evaluate_series("iso9806.H_t", GREENSBORO, SOUTH, by="month")
    assert sum(month["H_t"] for month in year.groups.values()) == pytest.approx(year["H_t"])


def test_the_commands_of_the_manual_work(cli):
    page = ROOT / "docs/using/collector.md"
    write_files(page)
    shutil.copy(GREENSBORO, "site.csv")
    yields, package = map(cli, re.findall(r"heatkpi (.*)", "".join(blocks(page, "sh"))))
    assert ("12551 kWh/a" in yields.out, "house.eta  131 %" in package.out) == (True, True)
    assert "warning" not in yields.err + package.err


@pytest.mark.parametrize(("hours", "count"), [(None, 0), ([4380, 4380], 0), ([744, 672], 1)])
def test_a_building_needs_no_durations_but_warns_of_short_ones(hours, count):
    inputs = {"E_EPus": [[60, 40]] + [[0, 0]] * 6, "factor_set": "es_peninsula", "k_exp": 0}
    result = REGISTRY.evaluate("iso52000.E_P_nren", inputs | ({"dt": hours} if hours else {}))
    assert (result["E_P_nren"], len(result.warnings)) == (pytest.approx(195.4), count)
