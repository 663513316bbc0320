"""Real logs and weather files, against the answers in ../shared/data/README.md."""

import json
import math

import numpy as np
import pytest
from support import ROOT, demo, shared

import heatkpi
from heatkpi.inputs.weather import _from_lambert

FIGURES = demo(
    """
    dt: {unit: h, axes: time}
    T: {unit: degC, axes: time, headers: T_air}
    G: {unit: W/m2, axes: time}
    P: {unit: kW, axes: time}
    load: {unit: kW, axes: time}
    T_j: {unit: degC, axes: bin}
    T_base: {unit: degC, value: 15}
    hours: {expr: sum(dt), unit: h}
    T_mean: {expr: mean(T), unit: degC}
    T_low: {expr: minimum(T), unit: degC}
    T_high: {expr: maximum(T), unit: degC}
    degree_hours: {expr: "sum(Max(T_base - T, 0)*dt)", unit: Kh}
    h_j: {expr: "binned(dt, T, T_j)", unit: h, axes: bin}
    H_j: {expr: "binned(G*dt, T, T_j)", unit: kWh/m2, axes: bin}
    H: {expr: sum(G*dt), unit: kWh/m2}
    energy: {expr: sum(P*dt), unit: kWh}
    own_use: {expr: "sum(Min(P, load)*dt)", unit: kWh}
    """,
    "axes: {time: {}, bin: {}}",
)
VAILLANT = {
    "Qdot_SH": "HeatGenerated:Heating:Wh",
    "Qdot_DHW": "HeatGenerated:DomesticHotWater:Wh",
    "P_heat_sys": "ConsumedElectricalEnergy:Heating+ConsumedElectricalEnergy:DomesticHotWater:Wh",
}


def printed(text):
    """A figure, to its last digit."""
    return pytest.approx(float(text), abs=0.5000001 * 10 ** -len(text.partition(".")[2]))


def test_a_heat_pumps_year_with_nine_absent_days(cli):
    columns = " ".join(f"--column {name}={header}" for name, header in VAILLANT.items())
    file = shared("data/logs/vaillant_2024_daily.csv")
    run = cli(
        f'eval trihp.SPF_heating trihp.El_heat_sys --series "{file}" '
        f"{columns} --by month --format json"
    )
    data = json.loads(run.out)
    assert data["results"]["trihp.SPF_heating"]["value"] == printed("3.478768")
    assert data["results"]["trihp.El_heat_sys"]["value"] == printed("2316.9762")
    for month, SPF in {"01": "3.3712", "06": "3.0494", "10": "3.5591", "12": "3.9223"}.items():
        assert data["groups"][f"2024-{month}"]["results"]["trihp.SPF_heating"]["value"] == printed(
            SPF
        )
    assert (data["coverage"], data["groups"]["2024-10"]["coverage"]) == (357 / 366, 22 / 31)
    assert (
        run.status,
        "9 days, and nothing is filled in: 2024-10-16 to 2024-10-24" in run.err,
    ) == (0, True)


def test_repeated_headers_are_merged(registry):
    file, targets = (
        shared("data/logs/vaillant_2023_daily.csv"),
        ["trihp.SPF_heating", "trihp.El_heat_sys"],
    )
    result = registry.evaluate_series(targets, file, columns=VAILLANT, by="month")
    assert (result["SPF_heating"], result["El_heat_sys"]) == (
        printed("3.440147"),
        printed("949.0000"),
    )
    assert (result.groups["2023-11"]["El_heat_sys"], result.coverage) == (printed("347.6997"), 1)


@pytest.mark.parametrize(
    ("period", "hours", "produced", "own_use", "of_production", "of_consumption"),
    [
        (None, 16296, "10254.891", "4243.434", "0.413796", "0.423744"),
        ("2023", 8760, "5781.768", "2318.151", "0.400942", "0.431097"),
        ("2023-03", 743, "415.386", "190.117", "0.457688", "0.403344"),
        ("2023-10", 745, "362.200", "156.982", "0.433412", "0.373255"),
    ],
)
def test_pv_in_local_time(period, hours, produced, own_use, of_production, of_consumption):
    columns = dict.fromkeys(["demo.P", "trihp.P_PV"], "Energy Produced")
    columns |= dict.fromkeys(["demo.load", "trihp.P_used"], "Energy Consumed")
    own, shipped = (
        FIGURES.evaluate_series(
            targets,
            shared("data/logs/enphase_hourly.csv"),
            {"trihp.P_bat": 0},
            columns=columns,
            start=period,
            end=period,
        )
        for targets in (
            ["demo.hours", "demo.energy", "demo.own_use"],
            ["trihp.gamma_supply", "trihp.gamma_load"],
        )
    )
    assert [*own.values(), own.coverage] == [hours, printed(produced), printed(own_use), 1]
    assert list(shipped.values()) == [printed(of_production), printed(of_consumption)]


def test_a_meter_that_falls_four_times(registry):
    meters = {"P_grid": "sensor.electricity_meter_feed_in_tariff_1:kWh"}
    file = shared("data/logs/home_assistant_history.csv")
    result = registry.evaluate_series("trihp.El_grid", file, meters=meters, by="month")
    assert result["El_grid"] == printed("3862.0222")
    months = [result.groups[month]["El_grid"] for month in ("2023-04", "2023-12", "2024-01")]
    assert months == [printed("121.5733"), printed("439.0796"), printed("479.1684")]
    falls = [text.partition(":")[0] for text in result.warnings if "falls" in text]
    assert falls == ["line 1030", "line 3159", "line 4945", "line 5850"]


@pytest.mark.parametrize(
    ("name", "column", "figures", "in_bins", "sun_in_bins"),
    [
        (
            "dwd_try2015_aachen.dat",
            "G_horizontal",
            "8760 10.4465 -7.7 30.8 49389.0 1066.343",
            [6571, 10, 346, 412, 459],
            "11.434 22.864 40.200",
        ),
        (
            "pvgis_hourly_2016.csv",
            "G_plane",
            "8784 8.3846 -14.3 30.14 66246.10 1234.48089",
            [6979, 19, 381, 370, 374],
            "27.75161 38.74149 38.39464",
        ),
        (
            "pvgis_tmy_jan_sep.epw",
            "G_horizontal",
            "6552 15.2817 -1.29 34.33 20800.02 1239.985",
            [3180, 0, 119, 242, 214],
            "3.124 14.745 33.422",
        ),
    ],
)
def test_weather(name, column, figures, in_bins, sun_in_bins):
    T_j = np.arange(-20, 41)
    targets = [
        f"demo.{n}"
        for n in ("hours", "T_mean", "T_low", "T_high", "degree_hours", "H", "h_j", "H_j")
    ]
    result = FIGURES.evaluate_series(
        targets, shared("data/weather", name), {"T_j": T_j}, columns={"G": column}
    )
    *singles, h_j, H_j = result.values()
    assert singles == [printed(text) for text in figures.split()]
    assert [h_j[T_j <= 15].sum(), *h_j[np.isin(T_j, [-7, 2, 7, 12])]] == in_bins
    assert H_j[np.isin(T_j, [2, 7, 12])].tolist() == [printed(text) for text in sun_in_bins.split()]
    is_short = "jan_sep" in name
    assert result.coverage == (6552 / 8760 if is_short else 1)
    assert any("missing for 92 days" in text for text in result.warnings) == is_short


def test_the_pv_yield_of_a_pvgis_file():
    result = FIGURES.evaluate_series("demo.energy", shared("data/weather/pvgis_hourly_2016.csv"))
    assert result["energy"] == printed("946.92277")


@pytest.mark.parametrize("name", ["dwd_try2015_aachen.dat", "pvgis_tmy_jan_sep.epw"])
def test_the_plane_follows_tilt_and_azimuth(name):
    def irradiation(**plane):
        file = shared("data/weather", name)
        return FIGURES.evaluate_series("demo.H", file, columns={"G": "G_plane"}, **plane)["H"]

    flat = irradiation(tilt=0)
    # Beam and diffuse add up to the file's own total only if the sun is in its right place.
    assert irradiation(tilt=0.01) == pytest.approx(flat, rel=0.01)
    assert 1.05 * flat < irradiation(tilt=35) < 1.25 * flat
    assert irradiation(tilt=35, azimuth=0) < 0.75 * flat
    assert irradiation(tilt=90, azimuth=90) == pytest.approx(
        irradiation(tilt=90, azimuth=270), rel=0.2
    )
    with pytest.raises(heatkpi.InputError, match="--tilt"):
        irradiation()


def test_the_dwds_grid_gives_its_site():
    # The DWD names this file after 50.7931° N, 6.0546° E.
    assert math.dist(_from_lambert(3731500, 2677500), (50.7931, 6.0546)) < 0.1


def test_a_chiller_is_rated_for_a_site_without_any_mapping(cli):
    file = shared("data/weather/dwd_try2015_aachen.dat")
    kit = ROOT / "examples/solarbin.yaml"
    run = cli(
        f'eval solarbin.F_sol solarbin.h_j --input "{kit}" G_mini=100 A_col=3 '
        f'--series "{file}" --tilt 35 --format json'
    )
    results = json.loads(run.out)["results"]
    assert 0 < results["solarbin.F_sol"]["value"] < 1
    # Aachen has 3 hours at 31 °C, all of them sunny, and none warmer.
    assert results["solarbin.h_j"]["value"][15:17] == [3, 0]
    bins = "T_j=[-10,0,10,20,30] G_i=[0,400,800]"
    run = cli(f'eval tdhp.h_j {bins} --series "{file}" --tilt 35 --format json')
    assert sum(json.loads(run.out)["results"]["tdhp.h_j"]["value"]) == 8760
