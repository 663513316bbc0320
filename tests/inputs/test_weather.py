"""TMY3 files, and the sun's time in weather files."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from support import demo, shared

import heatkpi
from heatkpi.inputs import weather
from heatkpi.inputs.sunlight import noon_warning

METHOD = demo(
    """
    dt: {unit: h, axes: time}
    T_air: {unit: degC, axes: time}
    G: {unit: W/m2, axes: time, headers: G_horizontal}
    H: {expr: sum(G*dt), unit: kWh/m2}
    """,
    "axes: {time: {}}",
)
GREENSBORO = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
TMY3 = """1,"SOME, FIELD",OH,-5.0,40.1,-83.2,270
Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2),DHI (W/m^2),Dry-bulb (C)
02/28/1996,23:00,100,0,0,1.5
02/28/1996,24:00,200,0,0,2.5
03/01/1981,01:00,400,0,0,3.5
"""


def wall(file, azimuth):
    plane = {"columns": {"G": "G_plane"}, "tilt": 90, "azimuth": azimuth}
    return METHOD.evaluate_series("demo.H", file, **plane)


def noon_warnings(result):
    return [text for text in result.warnings if "solar noon" in text]


def test_an_older_pvgis_epw_file_agrees_with_the_csv_of_its_download():
    for suffix in ("csv", "epw"):
        result = wall(shared(f"next/weather/tmy_45.000_8.000_2005_2016.{suffix}"), 90)
        assert (result["H"], noon_warnings(result)) == (pytest.approx(902, abs=0.5), [])


@pytest.mark.parametrize("origin", [1, 9])
def test_a_dwd_file_of_2010_has_its_sun_where_its_column_ik_says(tmp_path, origin):
    # A cloudless year in Essen. pvlib places the sun, by solar time or by the stamp.
    ends = pd.date_range("2001-01-01 01:00", periods=8760, freq="h")
    if origin == 1:
        lead = pvlib.solarposition.get_solarposition(ends, 51.4, 7)["equation_of_time"].to_numpy()
        times = ends - pd.to_timedelta(30 + 7 * 4 + lead, "min")
    else:
        times = ends - pd.Timedelta("1h")
    height = pvlib.solarposition.get_solarposition(times, 51.4, 7)["elevation"].to_numpy()
    beam = 800 * np.maximum(np.sin(np.radians(height)), 0)
    rows = (
        f"{t.month} {t.day} {t.hour + 1} 10 {b:.1f} 0 {origin}\n"
        for t, b in zip(ends - pd.Timedelta("1h"), beam, strict=True)
    )
    file = tmp_path / "try.dat"
    file.write_text(f"Lage: 51°24'N 7°00'O\nMM DD HH t B D IK\n***\n{''.join(rows)}", "utf-8")
    east, west = wall(file, 90), wall(file, 270)
    assert (east["H"], noon_warnings(east)) == (pytest.approx(west["H"], rel=0.01), [])


def test_the_measured_light_of_potsdam_is_centred_on_noon_in_every_season():
    text = shared("next/weather/TRY2010_04_Jahr.dat").read_text("utf-8")
    light = weather._dwd(text).light
    # Read in clock time, February's light would be 24 minutes early.
    rows = slice(31 * 24, 59 * 24)
    february = replace(light, times=light.times[rows], sky={"ghi": light.sky["ghi"][rows]})
    assert [noon_warning(each, Path()) for each in (light, february)] == [None, None]


@pytest.mark.parametrize(
    ("zone", "words"),
    [("-4.0", "60 minutes before"), ("-5.5", "30 minutes after"), ("5.0", "600 minutes before")],
)
def test_light_that_is_off_solar_noon_gets_a_warning(tmp_path, zone, words):
    file = tmp_path / "site.csv"
    file.write_text(GREENSBORO.read_text("utf-8").replace(",-5.0,", f",{zone},", 1), "utf-8")
    (warning,) = noon_warnings(METHOD.evaluate_series("demo.H", file))
    assert f"{words} solar noon" in warning


def test_a_real_tmy3_file_gives_what_pvlib_reads():
    data, _ = pvlib.iotools.read_tmy3(GREENSBORO)
    result = METHOD.evaluate_series(["demo.H", "demo.T_air"], GREENSBORO)
    assert result["H"] == pytest.approx(data["ghi"].sum() / 1000)
    assert result["T_air"].tolist() == data["temp_air"].tolist()
    assert (result.coverage, noon_warnings(result)) == (1, [])


@pytest.mark.parametrize(
    "text",
    [
        TMY3,
        TMY3.lower().replace(",", ", "),
        TMY3.replace("02/28/1996,24:00", "02/29/1996,00:00"),
        TMY3.replace("02/", "2/").replace("03/01", "3/1").replace(":00,", ":00:00,"),
        TMY3.replace(",", ";").replace(".", ",") + ";;;;;\n",
    ],
)
def test_tmy3_stamps_end_their_hour_whatever_their_year(tmp_path, text):
    (tmp_path / "site.csv").write_text(text, "utf-8")
    result = METHOD.evaluate_series("demo.H", tmp_path / "site.csv", by="month")
    assert [group["H"] for group in result.groups.values()][:2] == pytest.approx([0.3, 0.4])


def test_a_tmy3_file_has_missing_values_and_may_be_cut_short(tmp_path):
    (file := tmp_path / "site.csv").write_text(TMY3.replace(",200,", ",-9900,"), "utf-8")
    assert METHOD.evaluate_series("demo.H", file)["H"] == pytest.approx(0.5)
    file.write_text(TMY3.replace(",200,", ",#REF!,"), "utf-8")
    with pytest.raises(heatkpi.InputError, match="in line 4, '#REF!' is not a number"):
        METHOD.evaluate_series("demo.H", file)
    file.write_text(TMY3[:-8], "utf-8")
    with pytest.raises(heatkpi.InputError, match="line 5 is cut short"):
        METHOD.evaluate_series("demo.H", file)


def test_a_tmy3_file_is_a_plain_table_if_its_own_headers_are_mapped(tmp_path):
    (file := tmp_path / "site.csv").write_text(TMY3.replace("1981", "1996"), "utf-8")
    result = METHOD.evaluate_series("demo.H", file, {"dt": 1}, columns={"G": "GHI (W/m^2)"})
    assert result["H"] == pytest.approx(0.7)


@pytest.mark.parametrize("name", ["pvgis_hourly_2016.csv", "pvgis_tmy_jan_sep.epw"])
def test_empty_rows_and_a_spreadsheets_commas_lose_no_weather(tmp_path, name):
    lines = (file := shared(f"data/weather/{name}")).read_text("utf-8").splitlines()
    lines[40:40] = ["", ",,,"]
    (changed := tmp_path / name).write_text(",\n".join(lines), "utf-8")
    columns = {"G": "G_plane" if name.endswith("csv") else "G_horizontal"}
    found = [METHOD.evaluate_series("demo.H", each, columns=columns) for each in (file, changed)]
    assert found[0]["H"] == found[1]["H"] > 1000
