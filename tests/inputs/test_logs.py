"""Logs made up for their known answers."""

import datetime
import itertools
from pathlib import Path
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from support import demo

import heatkpi

METHOD = demo(
    """
    dt: {unit: min, axes: time, range: {above: 0}}
    years: {unit: a, default: 1}
    P: {unit: kW, axes: time, range: {min: 0}}
    Q: {unit: kW, axes: time}
    W: {unit: kWh, axes: time}
    E: {expr: sum(P*dt)/years, unit: kWh/a}
    COP: {expr: sum(Q*dt)/sum(P*dt)}
    total: {expr: sum(W), unit: kWh}
    hours: {expr: "sum(dt, where=P >= 0)", unit: h}
    T: {unit: degC, axes: bin, order: ascending}
    h: {unit: h/a, axes: bin}
    T_mean: {expr: sum(h*T)/sum(h), unit: degC}
    """,
    "axes: {time: {period: years}, bin: {}}",
)


@pytest.fixture
def read(tmp_path):
    def read(rows, target="demo.E", inputs=None, header="time,P", **options):
        (tmp_path / "log.csv").write_text("\n".join([header, *rows]), "utf-8")
        return METHOD.evaluate_series(target, tmp_path / "log.csv", inputs, **options)

    return read


def hourly(*values, step=1):
    start = datetime.datetime(2025, 1, 31, 20)
    return [
        f"{start + datetime.timedelta(hours=step * n)},{value}"
        for n, value in enumerate(values)
        if value is not None
    ]


def test_uneven_steps_weigh_their_rows_and_the_last_lasts_the_usual_step(read):
    rows = [
        "2025-01-01 00:00,6",
        "2025-01-01 00:10,12",
        "2025-01-01 00:24,30",
        "2025-01-01 00:34,60",
    ]
    assert read(rows)["E"] == pytest.approx(1 + 2.8 + 5 + 10)
    assert read(rows, stamp="end")["E"] == pytest.approx(1 + 2 + 7 + 10)
    assert read(rows[::-1])["E"] == pytest.approx(18.8)


def test_a_gap_is_never_filled_and_is_told(read):
    rows = hourly(1, 2, 4, None, None, 8, 16)
    result = read(rows)
    assert (result["E"], result.coverage) == (31, pytest.approx(5 / 7))
    assert result.warnings == [
        "data are missing for 2 hours, and nothing is filled in: "
        "2025-01-31 23:00 to 2025-02-01 01:00"
    ]
    assert read(rows, max_gap="3h")["E"] == 39


def stepped(*minutes):
    """Rows of 60 kW, so that the kWh are the minutes that count."""
    start = datetime.datetime(2025, 1, 13)
    moments = itertools.accumulate(minutes, initial=0)
    return [f"{start + datetime.timedelta(minutes=moment)},60" for moment in moments]


@pytest.mark.parametrize(
    ("minutes", "from_start", "from_end"),
    [
        ([60] * 3 + [15] * 8, 315, 360),
        ([15] * 8 + [60] * 3, 360, 315),
        ([60] * 8 + [15] * 3, 540, 585),
        ([60, 59, 61, 60] + [5] * 9, 290, 345),
        ([60] * 3 + [15] * 4 + [60] + [15] * 4, 330, 375),
        ([60] * 3 + [300] + [15] * 8, 375, 375),
        ([60] * 3 + [120, 60, 120] + [60] * 3 + [15] * 12, 735, 780),
        ([15] * 4 + [60] * 2 + [15] * 4, 165, 165),
        ([60] * 8 + [1] * 3 + [60] * 2, 663, 663),
    ],
)
def test_three_equal_steps_are_the_usual_step_there(read, minutes, from_start, from_end):
    assert read(stepped(*minutes))["E"] == pytest.approx(from_start)
    assert read(stepped(*minutes), stamp="end")["E"] == pytest.approx(from_end)


def test_a_change_of_the_usual_step_is_told(read):
    assert read(stepped(60, 60, 60, 15, 15, 15, 15)).warnings == [
        "the column 'P' changes its usual step, which is no gap: "
        "1 hour from line 2 and 15 minutes from line 5"
    ]


def test_months_may_give_way_to_days(read):
    dates = ["2024-12-01", "2025-01-01", "2025-02-01", *(f"2025-03-0{n}" for n in range(1, 8))]
    result = read([f"{date},1" for date in dates])
    assert (result["E"], result.coverage) == ((31 + 31 + 28 + 7) * 24, 1)


@pytest.mark.parametrize(
    ("day", "hours"), [("03-30", [0, 1, 3, 4, 5]), ("10-26", [0, 1, 2, 2, 3, 4, 5])]
)
def test_the_clock_may_change_in_the_coarser_stretch(read, day, hours):
    clock = [f"0{hour}:00" for hour in hours] + [f"06:{minute:02}" for minute in range(0, 60, 5)]
    result = read([f"2025-{day} {time},1" for time in clock])
    assert (result["E"], result.coverage) == (pytest.approx(len(hours) + 1), 1)


@pytest.mark.parametrize("has_times", [True, False])
@pytest.mark.parametrize(
    ("cells", "energy", "by_turns"),
    [
        (["1,", ",2", "4,"], 7, True),
        (["1,", ",", ",4"], 5, True),
        (["1,", "x,", ",4"], 5, True),
        (["1,", "2,8", ",4"], 10, False),
        (["1,", "2,8", "x,4"], 10, False),
    ],
)
def test_columns_that_are_filled_by_turns_are_one(read, has_times, cells, energy, by_turns):
    rows = hourly(*cells) if has_times else [f"r,{row}" for row in cells]
    inputs, header = (None, "time,day,night") if has_times else ({"dt": 60}, "row,day,night")
    result = read(rows, inputs=inputs, header=header, columns={"P": "day+night:kWh"})
    assert result["E"] == energy
    assert (result.coverage == 1) == (energy == 7)
    assert any("'day' + 'night' (demo.P): no row fills" in w for w in result.warnings) == by_turns


def test_the_entities_of_a_long_file_are_not_filled_by_turns(read):
    rows = [f"{name},{kW},2025-01-01 0{n}:00" for name, kW in ("a1", "b2") for n in range(3)]
    assert read(rows, header="entity_id,state,last_changed", columns={"P": "a+b:kW"})["E"] == 9


def test_heat_counts_with_its_sign_and_electricity_has_none(registry, tmp_path):
    rows = ["time,Qdot_SH,P_heat_sys", *hourly("9,2", "-3,1", "6,2", "5,-1")]
    (tmp_path / "log.csv").write_text("\n".join(rows), "utf-8")
    result = registry.evaluate_series("trihp.SPF_heating", tmp_path / "log.csv", {"Qdot_DHW": 0})
    assert (result["SPF_heating"], list(result.refused)) == (pytest.approx(12 / 5), [5])
    assert "the column 'Qdot_SH' has negative heat in 1 row" in result.warnings[0]


def test_a_ratio_uses_only_the_rows_in_which_all_its_series_are_known(read):
    rows = hourly("1,3", ",50", "2,", "1,5")
    result = read(rows, ["demo.COP", "demo.E"], header="time,P,Q")
    assert (result["COP"], result["E"], result.coverage, result.refused) == (4, 2, 0.5, {})
    assert read(rows, header="time,P,Q")["E"] == 4


@pytest.mark.parametrize(
    ("header", "target", "expected"),
    [("P (W)", "E", 3), ("P (Wh)", "E", 6), ("W (W)", "total", 3), ("W (Wh)", "total", 6)],
)
def test_energy_per_row_and_mean_power_convert_through_the_step(read, header, target, expected):
    result = read(hourly(1000, 2000, 3000, step=0.5), f"demo.{target}", header=f"time,{header}")
    assert result[target] == pytest.approx(expected)


@pytest.mark.parametrize("bad", ["2025-01-31 21:00,-1", "2025-01-31 21:00,oops", "yesterday,1"])
def test_a_bad_row_drops_out_and_is_named(read, bad):
    rows = hourly(1, 2, 4, 8, 16)
    rows[1] = bad
    result = read(rows)
    assert (result["E"], list(result.refused)) == (29, [3])
    assert "refused line 3: column" in " ".join(result.warnings)


def test_a_repeated_row_counts_once_and_a_conflicting_one_not_at_all(read):
    rows = hourly(1, 2, 4, 8)
    assert read([*rows, rows[1]])["E"] == 15
    result = read([*rows, "2025-01-31 21:00,3"])
    assert (result["E"], list(result.refused)) == (13, [3, 6])


@pytest.mark.parametrize(
    "pattern",
    [
        "%Y-%m-%dT%H:%M:%S",
        "%Y-%m-%dT%H:%M:%S.000Z",
        "%Y-%m-%d %H:%M+01:00",
        "%Y/%m/%d %H:%M UTC",
        "%d.%m.%Y %H:%M",
        "%d.%m.%y %H:%M Uhr",
        "%d/%m/%Y %H:%M:%S",
        "%m/%d/%Y %I:%M %p",
        "%d-%b-%y %H:%M",
        "%d %B %Y %H:%M",
        '"%a, %b %d, %Y %H:%M"',
        "%Y%m%d:%H%M",
        "%Y%m%d%H%M",
    ],
)
def test_usual_spellings_of_a_time(read, pattern):
    start = datetime.datetime(2025, 1, 31, 11)
    rows = [f"{start + datetime.timedelta(hours=n):{pattern}},1" for n in range(27)]
    result = read(rows, by="day", header="When,P")
    assert {day: group["E"] for day, group in result.groups.items()} == {
        "2025-01-31": 13,
        "2025-02-01": 14,
    }


@pytest.mark.parametrize(
    ("header", "rows", "options"),
    [
        ("timestamp,P", ["1738364400,1", "1738368000,2"], {}),
        ("time,P", ["1738364400000,1", "1738368000000,2"], {}),
        ("Datum,P", ["45688.958333333,1", "45689,2"], {}),
        ("Date,Time,P", ["31.01.2025,23:00,1", "01.02.2025,00:00,2"], {}),
        ("time,P", ["2025-01-31 24:00,1", "2025-02-01 01:00,2"], {"stamp": "end"}),
        ("Start,End,P", ["2025-01-31 23:00,2025-02-01,1", "2025-02-01,2025-02-01 01:00,2"], {}),
        ("t,P", ["2025031 23,1", "2025032 00,2"], {"time": "t", "time_format": "%Y%j %H"}),
    ],
)
def test_other_forms_of_a_time(read, header, rows, options):
    groups = read(rows, header=header, by="month", **options).groups
    assert {month: group["E"] for month, group in groups.items()} == {"2025-01": 1, "2025-02": 2}


def test_an_ambiguous_date_names_the_option_that_settles_it(read):
    rows = ["03/04/2025,1", "04/04/2025,1"]
    with pytest.raises(heatkpi.InputError, match=r"(?s)'03/04/2025' is ambiguous.*--time-format"):
        read(rows)
    assert read(rows, time_format="dmy")["E"] == read(rows, time_format="%d/%m/%Y")["E"] == 48
    assert read(rows, time_format="mdy")["E"] == 2 * 31 * 24


@pytest.mark.parametrize("with_offset", [False, True])
@pytest.mark.parametrize("minutes", [15, 60])
@pytest.mark.parametrize(
    ("zone", "day", "hours"),
    [
        ("Europe/Berlin", "2025-03-30", 23),
        ("Europe/Berlin", "2025-10-26", 25),
        ("Europe/London", "2025-10-26", 25),
        ("America/Chicago", "2025-03-09", 23),
        ("America/Chicago", "2025-11-02", 25),
    ],
)
def test_a_clock_change_is_no_gap_and_no_repeat(read, zone, day, hours, minutes, with_offset):
    start = datetime.datetime.fromisoformat(day).replace(tzinfo=datetime.UTC) - datetime.timedelta(
        1
    )
    moments = [start + datetime.timedelta(minutes=minutes * n) for n in range(72 * 60 // minutes)]
    local = [moment.astimezone(ZoneInfo(zone)).isoformat() for moment in moments]
    result = read([f"{text[: None if with_offset else 19]},1" for text in local], by="day")
    assert (result["E"], result.coverage, result.refused) == (72, 1, {})
    assert (result.groups[day]["E"], result.groups[day].coverage) == (hours, 1)


def test_a_clock_that_never_changes_loses_nothing_on_that_day(read):
    rows = [f"2025-03-30 {hour:02}:00,1" for hour in range(24)]
    assert (read(rows)["E"], read(rows).warnings) == (24, [])
    del rows[2]
    assert read(rows, time_zone="UTC").coverage == pytest.approx(23 / 24)


def test_monthly_rows_last_their_months(read):
    result = read(
        ["2024-12,744", "2025-01,744", "2025-02,672"],
        ["demo.hours", "demo.E"],
        header="month,P (kWh)",
        by="month",
    )
    assert [(g["hours"], g["E"], g.coverage) for g in result.groups.values()] == [
        (744, 744, 1),
        (744, 744, 1),
        (672, 672, 1),
    ]


@pytest.mark.parametrize(
    ("readings", "energy", "falls"),
    [
        ((100, 101, 103, 106), 6, []),
        ((100, 101, "unavailable", None, 106), 6, []),
        ((100, 101, 60, 106), 6, ["nothing is counted"]),
        ((100, 101, 0, 0, 106), 6, ["nothing is counted"]),
        ((5000, 5010, 0, 5005, 5016), 16, ["nothing is counted"]),
        ((0, 2, 8, 10, 0, 2, 8, 10), 20, ["a reset"]),
        ((0, 5010, 5020, 5030), 5030, ["leaps from 0 to 5010"]),
        ((100, 101, 2, 5), 6, ["a reset"]),
        ((9, 10, 0, 3, 6, 9, 12, 1, 2), 15, ["a reset", "a reset"]),
    ],
)
def test_a_meter_counts_the_rise_of_its_highest_reading(read, readings, energy, falls):
    result = read(hourly(*readings), header="time,meter", meters={"P": "meter:kWh"})
    assert (result["E"], result.coverage) == (pytest.approx(energy), 1)
    assert [words in text for words, text in zip(falls, result.warnings, strict=True)] == [
        True
    ] * len(falls)


def test_meters_read_at_different_times_are_compared_over_the_same_time(read):
    rows = [
        "heat,0,2025-01-30T00:00Z",
        "heat,400,2025-02-03T00:00Z",
        "power,5,2025-01-31T00:00Z",
        "power,25,2025-02-01T00:00Z",
        "power,125,2025-02-03T00:00Z",
        "weather,sunny,2025-02-03T00:00Z",
    ]
    meters = {"Q": "heat:kWh", "P": "power:kWh"}
    result = read(
        rows, "demo.COP", header="entity_id,state,last_changed", meters=meters, by="month"
    )
    assert (result["COP"], result.coverage, result.refused) == (pytest.approx(2.5), 0.75, {})
    assert [group["COP"] for group in result.groups.values()] == pytest.approx([5, 2])


def test_a_part_of_the_file_gives_amounts_whatever_the_period(read):
    rows, inputs = hourly(1, 1, None, None, 2, 2, step=12), {"years": 2}
    result = read(rows, inputs=inputs, by="day")
    assert (result["E"], result.unit("E")) == (36, "kWh/a")
    days = result.to_dict()["groups"]
    assert [day["results"]["demo.E"]["value"] for day in days.values()] == [4, 20, 8, 40]
    assert days["2025-02-01"] == {
        "results": {"demo.E": {"value": 20, "unit": "kWh"}},
        "coverage": 20 / 24,
    }
    cut = read(rows, inputs=inputs, start="2025-02-01", end="2025-02-02")
    assert (cut["E"], cut.unit("E"), cut.to("E", "MWh"), cut.coverage) == (28, "kWh", 0.028, 0.5)


def test_a_group_without_data_is_undefined(read):
    table = read(hourly(1, 1, None, None, None, 1, step=24), by="day").to_polars()
    assert table.row(3) == ("2025-02-03", None, 0)


def test_rows_without_stamps_need_their_duration(read):
    assert read(["1", "2"], header="P (kWh)", inputs={"dt": "15 min"})["E"] == 3
    assert read(["1,2", "2,1"], header="P,dt (h)")["E"] == 4
    with pytest.raises(heatkpi.InputError, match=r"demo\.dt"):
        read(["1", "2"], header="P")


def test_a_bin_table_runs_along_its_own_axis(read):
    assert read(["0;1", "10;3"], "demo.T_mean", header="T (°C);h")["T_mean"] == 7.5
    with pytest.raises(heatkpi.InputError, match="not ascending"):
        read(["10;1", "0;3"], "demo.T_mean", header="T;h")


def test_a_workbooks_dates_are_read(tmp_path):
    made = openpyxl.Workbook()
    start = datetime.datetime(2025, 3, 4)
    for row in [
        ("time", "P"),
        *((start + datetime.timedelta(minutes=10 * n), 6) for n in range(50)),
    ]:
        made.active.append(row)
    made.save(tmp_path / "log.xlsx")
    assert METHOD.evaluate_series("demo.E", tmp_path / "log.xlsx")["E"] == pytest.approx(50)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"columns": {"E": "P"}}, "demo.E is no series"),
        ({"time": "tiem"}, r"Did you mean time\?"),
        ({"time_zone": "Europe/Nowhere"}, "unknown time zone"),
        ({"max_gap": "5"}, "--max-gap"),
        ({"max_gap": "5 kW"}, "--max-gap"),
        ({"start": "soon"}, "--from"),
        ({"start": "2026"}, "leave no time"),
        ({"start": "2020", "end": "2020"}, "no row in the period"),
        ({"tilt": 30}, "no EPW"),
        ({"by": "week"}, "--by cannot be"),
        ({"inputs": {"dt": "2 h"}}, "last longer than their stamps"),
    ],
)
def test_an_option_that_cannot_work_is_refused(read, options, words):
    with pytest.raises(heatkpi.InputError, match=words):
        read(hourly(1, 2, 3), **options)


def test_a_flag_without_its_file_is_refused_and_a_bad_row_gives_status_1(cli):
    assert "--by needs --series" in cli("eval tsm.k eta_sol=2 --by month").err
    Path("log.csv").write_text("\n".join(["time,P_PV", *hourly(1, "x", 2)]), "utf-8")
    run = cli("eval trihp.El_PV --series log.csv --by month --format csv")
    assert (run.status, run.out.splitlines()[0]) == (1, "month,trihp.El_PV [kWh],coverage")


def test_of_a_whole_method_only_the_series_in_use_cost_rows(registry, tmp_path):
    rows = [f"2025-01-0{n},{10 * n},0,{n * n},,{'' if n > 2 else 0.3}" for n in range(1, 6)]
    text = "\n".join(["time,Qdot_SH,Qdot_DHW,P_heat_sys,P_PV,price", *rows])
    (tmp_path / "log.csv").write_text(text, "utf-8")
    result = registry.evaluate_series("trihp", tmp_path / "log.csv")
    assert (result["SPF_heating"], result.coverage) == (pytest.approx(150 / 55), 1)
    with pytest.raises(heatkpi.InputError, match=r"'P_PV' \(trihp.P_PV\) is empty"):
        registry.evaluate_series("trihp.El_PV", tmp_path / "log.csv")


def test_an_hour_in_a_column_of_its_own_is_joined_or_asked_for(read):
    def rows(first):
        return [f"2025-01-0{day},{first + hour},1" for day in (1, 2) for hour in range(24)]

    assert read(rows(0), header="Date,Hour,P")["E"] == 48
    with pytest.raises(heatkpi.InputError, match=r"--time DATE\+TIME"):
        read(rows(1), header="Date,Hour,P")
    assert read(rows(1), header="Date,Hour,P", time="Date+Hour", stamp="end").coverage == 1


@pytest.mark.parametrize("mark", "-./")
def test_a_short_year_that_may_come_first_is_asked_about(read, mark):
    rows = [f"25-01-0{day},1".replace("-", mark) for day in (1, 2, 3)]
    with pytest.raises(heatkpi.InputError, match="the year may come first"):
        read(rows)
    assert read(rows, time_format="ymd")["E"] == 72


@pytest.mark.parametrize("dash", ["-", " - "])
def test_the_end_of_a_span_of_time_is_no_offset(read, dash):
    result = read([f"01.01.2025 {hour:02}:00{dash}{hour + 1:02}:00,1" for hour in range(24)])
    assert (result["E"], result.refused) == (24, {})


@pytest.mark.parametrize("stamp", ["start", "end"])
def test_a_months_last_day_stands_for_that_month(read, stamp):
    months = ("2025-01-31", "2025-02-28", "2025-03-31")
    result = read([f"{m},100" for m in months], header="date,P (kWh)", by="month", stamp=stamp)
    assert {label: round(group["E"], 9) for label, group in result.groups.items()} == {
        month[:7]: 100 for month in months
    }


def test_a_zone_says_whose_days_are_meant(read):
    rows = [row.replace(",", "Z,") for row in hourly(1, 1, 1, 1, 1, 1)]
    groups = read(rows, by="month", time_zone="Europe/Berlin").groups
    assert [group["E"] for group in groups.values()] == [3, 3]


@pytest.mark.parametrize(
    ("clock", "options", "hours"),
    [
        ("01:00 01:30 02:00 02:00 02:30 02:30 03:00 03:30", {}, 4),
        ("01:00 02:00 03:00 03:00 04:00 05:00", {"stamp": "end", "time_zone": "Europe/Berlin"}, 6),
    ],
)
def test_the_repeated_hour_counts_if_sorted_or_stamped_at_its_end(read, clock, options, hours):
    result = read([f"2025-10-26 {time},1" for time in clock.split()], **options)
    assert (result["E"], result.coverage, result.refused) == (hours, 1, {})


def test_a_bad_duration_refuses_its_row(read):
    assert list(read(hourly("1,60", "1,x", "1,-1", "1,60"), header="time,P,dt").refused) == [3, 4]


def test_elapsed_times_are_no_stamps(read):
    assert read(["0,60", "60,60"], inputs={"dt": "60 s"})["E"] == pytest.approx(2)


def test_a_series_is_written_beside_its_times_or_its_bins(cli):
    Path("log.csv").write_text("\n".join(["time,P_exp", *hourly(1, 2)]), "utf-8")
    lines = cli("eval trihp.P_net P_grid=0 --series log.csv --format csv").out.splitlines()
    assert lines[:2] == ["time,trihp.P_net [kW],coverage", "2025-01-31 20:00:00,1.0,1.0"]
    lines = cli("eval tdhp.T_HR T_j=[16,22,37] --format csv").out.splitlines()
    assert lines[:2] == ["tdhp.T_j [degC],tdhp.T_HR [degC]", "16.0,25.0"]


def test_a_row_below_absolute_zero_is_refused_alone(read):
    result = read(["-999,10", "5,30", "10,20"], "demo.T_mean", header="T,h")
    assert (result["T_mean"], list(result.refused)) == (7, [2])
