"""Counters as real loggers write them. Each expected use is worked out from the readings."""

import datetime
import itertools
import random
from zoneinfo import ZoneInfo

import pytest
from support import demo

import heatkpi

METHOD = demo(
    """
    dt: {unit: h, axes: time, range: {above: 0}}
    P: {unit: kW, axes: time, range: {min: 0}}
    E: {expr: sum(P*dt), unit: kWh}
    """,
    "axes: {time: {}}",
)
LONG = "entity_id,state,last_changed"


@pytest.fixture
def read(tmp_path):
    def read(rows, header="time,m (kWh)", meter="m", **options):
        (tmp_path / "log.csv").write_text("\n".join([header, *rows]), "utf-8")
        mapping = options if "columns" in options else {"meters": {"P": meter}, **options}
        return METHOD.evaluate_series("demo.E", tmp_path / "log.csv", **mapping)

    return read


def stamped(*readings, hours=1, first=1):
    start = datetime.datetime(2025, 1, 10) + datetime.timedelta(hours=first)
    return [
        f"{start + datetime.timedelta(hours=hours * n)},{reading}"
        for n, reading in enumerate(readings)
        if reading is not None
    ]


def states(name, *readings, **options):
    return [f"{name},{row[20:]},{row[:19]}" for row in stamped(*readings, **options)]


def by_day(result):
    return [round(group["E"], 9) for group in result.groups.values()]


@pytest.mark.parametrize(
    ("readings", "energy", "causes"),
    [
        ((500, 503, 65535, 509, 512), 12, ["false high"]),
        ((500, 503, 510, 509, 512), 12, ["false high"]),
        ((500, 503, 9999, 503, 512), 12, ["false high"]),
        ((500, 9999, 506, 9999, 512), 12, ["false high", "false high"]),
        ((500, 503, 9999, 509, 512, 0, 518), 18, ["false high", "false low"]),
        ((500, 503, 65535, 65535, 512, 515, 518), 18, ["from line 4 until then are false"]),
        ((500, 503, 65535, 9999, 65538, 515, 518, 521), 21, ["from line 4 until then are false"]),
        ((500, 503, 65535, 0, 512, 515), 15, ["false low", "from line 4 until then"]),
        ((500, 0, 506, 0, 512, 0, 518), 18, ["false low"] * 3),
        ((500, 503, 300, 301, 302, 515, 518), 18, ["false low"]),
        ((5000, 5001, 5001, 5000.8, 5000.9, 5001, 5002), 2, ["false low"]),
        ((500, 503, 506, 400), 6, ["false low"]),
        ((65535, 500, 503, 506), 6, ["exchanged"]),
        ((500, 503, 506, 200, 204, 207), 13, ["exchanged"]),
        ((500, 503, 506, 40, 44, 47), 13, ["exchanged"]),
        ((500, 503, 506, 2, 6, 9), 15, ["a reset"]),
        ((500, 503, 506, 498, 501, 504, 507, 510), 18, ["exchanged"]),
        ((500, 503, 506, 200, 204, 207, 90, 93), 16, ["exchanged", "exchanged"]),
        ((500, 503, 506, 200, 204, 9999, 210, 213), 19, ["exchanged", "false high"]),
        ((500, 503, 506, 200, 9999, 207, 210), 16, ["exchanged", "false high"]),
        ((500, 503, 506, 200, 204, 0, 210, 213), 19, ["exchanged", "false low"]),
        ((9000, 9003, 9006, 0, 0, 4000, 4004, 4007), 13, ["exchanged"]),
        ((0, 3, 6, 9, 3, 6, 9, 12), 21, ["a reset"]),
    ],
)
def test_each_fall_is_told_with_its_cause(read, readings, energy, causes):
    result = read(stamped(*readings))
    assert (result["E"], result.coverage, result.refused) == (pytest.approx(energy), 1, {})
    for cause, warning in zip(causes, result.warnings, strict=True):
        assert cause in warning
        assert "'m (kWh)'" in warning


def test_the_rise_around_a_false_reading_spreads_evenly(read):
    for false in (0, 9999):
        assert by_day(read(stamped(500, 510, false, 530, hours=24, first=0), by="day")) == [10] * 3


def test_a_new_meters_first_reading_counts_if_there_was_time_to_reach_it(read):
    old = (800, 810, 820)
    assert read(stamped(*old, 45, 55, hours=24))["E"] == pytest.approx(30)
    assert read(stamped(*old, *[None] * 4, 45, 55, hours=24))["E"] == pytest.approx(75)


def test_one_tick_of_a_coarse_meter_is_not_its_usual_rate(read):
    readings = [900 + minute // 60 for minute in range(241)] + [None] * 60 + [50] * 60 + [51]
    assert read(stamped(*readings, hours=1 / 60))["E"] == pytest.approx(5)


@pytest.mark.parametrize(
    ("readings", "days"),
    [
        ((2, 5, 9, 8, 9, 11, 10, 12, 15), [9, 11, 15]),
        ((2, 5, 9, 0, 0, 0, 4, 6, 7, 1, 2, 3), [9, 0, 7, 3]),
        ((2, 5, 9, 3, 999, 11, 4, 0, 15), [9, 11, 15]),
        ((2, 5, 9, 999, 4, 11, 4, 6, 15), [9, 11, 15]),
        ((2, 5, 9, 1, 2, 3, 4, 6, 8, 2, 4, 6, 1, 3, 5), [9, 3, 8, 6, 5]),
    ],
)
@pytest.mark.parametrize("first", [0, 5])
def test_a_daily_counter_counts_each_day_from_0(read, readings, days, first):
    result = read(stamped(*readings, hours=8, first=first), by="day")
    assert (by_day(result), result.coverage) == (days, 1)
    assert "'m (kWh)' is a daily counter" in result.warnings[0]


def test_a_reading_at_midnight_may_close_its_day(read):
    result = read(stamped(3, 6, 9, 4, 8, 12, 5, 7, 10, hours=8, first=8), by="day")
    assert by_day(result) == [9, 12, 10]


@pytest.mark.parametrize(("hour", "false_reading"), [(23, 65_600), (24, 65_600), (24, 0), (25, 0)])
def test_a_false_reading_at_the_only_midnight_is_no_daily_restart(read, hour, false_reading):
    readings = [false_reading if n == hour else 20 + n for n in range(1, 37)]
    assert read(stamped(*readings))["demo.E"] == pytest.approx(35)


def test_dropouts_among_daily_readings_are_no_daily_restart(read):
    assert read(stamped(500, 0, 0, 530, 0, 0, 560, hours=24))["E"] == pytest.approx(60)


def test_a_day_without_readings_is_a_gap_in_a_daily_counter(read):
    result = read(stamped(2, 9, 4, 7, None, None, 3, 5, hours=12, first=6))
    assert result["E"] == pytest.approx(21)
    assert result.warnings[1].endswith("nothing is filled in: 2025-01-12")


@pytest.mark.parametrize("clock", ["local", "offset", "utc"])
@pytest.mark.parametrize("day", [datetime.date(2025, 3, 29), datetime.date(2025, 10, 25)])
def test_a_daily_counter_follows_the_clock_change(read, clock, day):
    zone = ZoneInfo("Europe/Berlin")
    start = datetime.datetime.combine(day, datetime.time(0, 30), zone).astimezone(datetime.UTC)
    moments = [(start + datetime.timedelta(hours=n)).astimezone(zone) for n in range(70)]
    rows, totals = [], []
    for _, own in itertools.groupby(moments, datetime.datetime.date):
        for count, moment in enumerate(own, 1):
            text = (moment.astimezone(datetime.UTC) if clock == "utc" else moment).isoformat()
            rows.append(f"{text[: 19 if clock == 'local' else None]},{count}")
        totals.append(count)
    options = {"time_zone": "Europe/Berlin"} if clock == "utc" else {}
    assert by_day(read(rows, by="day", **options)) == totals


@pytest.mark.parametrize(
    ("readings", "energy"),
    [
        ((9000, 9004, 9008, 3000, 3004, 3008), 16),
        ((9000, 9004, 9008, 0, 9016, 9020, 0, 9028, 9032), 32),
    ],
)
def test_a_counter_that_runs_for_years_is_no_daily_one(read, readings, energy):
    assert read(stamped(*readings, hours=8))["E"] == pytest.approx(energy)


@pytest.mark.parametrize("meter", ["a+b+c", "c+a+b", "a+b+c+other"])
@pytest.mark.parametrize("hole", ["", "inf"])
def test_registers_are_added_before_the_rises_are_taken(read, meter, hole):
    rows = stamped("800,998,1,7", "300,999,1,7", f"{hole},999,1,7", "100,0,2,7", "50,1,2,7")
    result = read(rows, "time,a (Wh),b (kWh),c (MWh),other (kWh)", meter)
    assert (result["E"], result.coverage) == (pytest.approx(2.25), 1)
    assert result.warnings == [
        "'a (Wh)' + 'b (kWh)' + 'c (MWh)' are the registers of one counter, "
        "so their readings are added"
    ]


def test_the_registers_of_two_counters_find_their_own(read):
    rows = stamped("900,100,5,70", "200,600,5,71", "700,100,6,71", "800,300,6,71")
    result = read(rows, "time,a (Wh),b (Wh),c (kWh),d (kWh)", "a+b+c+d")
    assert result["E"] == pytest.approx(0.9 + 1.2)
    assert not any("falls" in warning for warning in result.warnings)


def test_registers_in_a_long_file_keep_their_states(read):
    rows = states("a", "800 Wh", "900 Wh", "100 Wh", "400 Wh")
    rows += [row + ".2" for row in states("b", "41 kWh", None, "42 kWh")]
    result = read(rows, LONG, "a+b")
    assert (result["E"], len(result.warnings)) == (pytest.approx(0.6), 1)


def test_a_meter_that_passes_1000_is_no_register(read):
    result = read(stamped("900,5", "1400,6", "300,7", "800,8"), "time,a (Wh),b (kWh)", "a+b")
    assert result["E"] == pytest.approx(1.3 + 3)


@pytest.mark.parametrize(
    ("backup", "energy", "coverage"),
    [((7, 8), 13, 1), ((7,), 12, 1), ((7, 8, None, "unavailable"), 10, 0.75), ((None, 7), 9, 0.75)],
)
def test_a_meter_stands_still_until_a_long_file_ends(read, backup, energy, coverage):
    result = read(states("a", 0, 3, 6, 9, 12) + states("b", *backup), LONG, "a+b:kWh")
    assert (result["E"], result.coverage) == (pytest.approx(energy), coverage)
    assert "the meter 'b' logs no change" in result.warnings[0]


def test_a_meter_in_a_wide_file_does_not_stand_still(read):
    assert read(stamped("0,7", "3,8", "6,"), "time,a,b", "a+b:kWh").coverage == 0.5
    with pytest.raises(heatkpi.InputError, match="two readings"):
        read(stamped("0,7", "3,"), "time,a,b", "a+b:kWh")


@pytest.mark.parametrize(
    ("power", "options", "energy"),
    [
        ((1, 2), {"max_gap": "6h"}, 11),
        ((1, 2), {"max_gap": "3h"}, 3),
        ((1, 2), {}, 3),
        ((1, 2, None, None, "unavailable"), {"max_gap": "6h"}, 7),
        ((2,), {}, 12),
        ((2,), {"max_gap": "4h"}, 8),
    ],
)
def test_a_power_goes_on_within_the_longest_gap(read, power, options, energy):
    rows = states("p", *power) + states("weather", *["sunny"] * 7)
    assert read(rows, LONG, columns={"P": "p:kW"}, **options)["E"] == pytest.approx(energy)


def test_all_entities_share_the_clock_change_that_one_shows(read):
    hours = (0, 1, 3, 4, 5, 6)
    rows = [f"a,{n},2025-03-30 0{hour}:00" for n, hour in enumerate(hours)]
    result = read(["b,7,2025-03-30 00:00", *rows], LONG, "b+a:kWh")
    assert (result["E"], result.coverage) == (pytest.approx(5), 1)


@pytest.mark.parametrize(
    ("values", "unit", "warns"),
    [
        (range(900, 950, 5), "kWh", True),
        (range(900, 945, 5), "kWh", False),
        (range(900, 950, 5), "kW", False),
        (range(1, 13), "kWh", False),
        ([900] * 12, "kWh", False),
        ([*range(900, 950, 5), 940], "kWh", False),
    ],
)
def test_a_column_that_looks_like_a_counter_is_summed_with_a_warning(read, values, unit, warns):
    for rows in (stamped(*values), stamped(*values)[::-1]):
        result = read(rows, f"time,m ({unit})", columns={"P": "m"})
        assert result["E"] == pytest.approx(sum(values))
        assert ['--meter "P=m (kWh)"' in text for text in result.warnings] == [True] * warns


@pytest.mark.parametrize("seed", range(8))
def test_scattered_faults_leave_the_true_use(read, seed):
    chance = random.Random(seed)
    uses = [chance.choice([0, 0.4, 1.1, 2.5]) for _ in range(1500)]
    readings = [round(20000 + total, 1) for total in itertools.accumulate(uses, initial=0)]
    exchange, *false = chance.sample(range(10, 1490, 5), 12)
    readings[exchange:] = [round(reading - 14000, 1) for reading in readings[exchange:]]
    for place in false:
        readings[place] = chance.choice([0, 65535, readings[place] + 30, readings[place] / 2, ""])
    result = read(stamped(*readings, hours=0.25))
    assert result["E"] == pytest.approx(sum(uses) - uses[exchange - 1])


def test_false_highs_in_a_row_do_not_hide_a_daily_counter(read):
    rows = stamped(1, 4, 7, 10, 2, 999, 999, 10, 1, 2, 3, 10, hours=6, first=5)
    assert by_day(read(rows, by="day")) == [10, 10, 10]


def test_each_of_two_leaps_is_told(read):
    result = read(stamped(0, 5000, 5003, 5006, 5009, 5012, 9999))
    assert [text[:7] for text in result.warnings if "leaps" in text] == ["line 3:", "line 8:"]


def test_a_counter_that_counts_down_is_refused_with_a_mend_that_works(read):
    rows = stamped(*range(0, -60, -3))
    with pytest.raises(heatkpi.InputError, match="fall in 19 steps and rise in 0"):
        read(rows)
    assert read(rows, meter="m:-1 kWh")["E"] == pytest.approx(57)


@pytest.mark.parametrize(
    ("rows", "energy"),
    [
        ((",50", ",52", ",54", "100,", "103,", "105,"), 9),
        (("100,", ",50", "103,", ",52", "106,", ",54", "108,"), 12),
        (("100,", "103,", ",50", "107,"), 7),
    ],
)
def test_the_meters_of_two_tariffs_may_be_read_by_turns(read, rows, energy):
    result = read(stamped(*rows), "time,day (kWh),night (kWh)", "day+night")
    assert (result["E"], result.coverage) == (pytest.approx(energy), 1)
    assert "no row fills more than one" in result.warnings[0]


def test_the_registers_of_two_tariffs_may_take_turns_in_a_long_file(read):
    header, columns = "time,register,value (kWh)", {"P": "day+night"}
    result = read(
        stamped("night,1", "night,2", "day,4", "day,8", "night,16"), header, columns=columns
    )
    assert (result["E"], result.coverage) == (pytest.approx(31), 1)
    side_by_side = [*stamped("day,1", "day,2", "day,4"), *stamped("night,8", "night,16")]
    assert read(side_by_side, header, columns=columns)["E"] == pytest.approx(27)


@pytest.mark.parametrize(
    ("values", "hours", "warns"),
    [
        ([0 if n == 7 else 65535 if n == 20 else 5000 + 3 * n for n in range(30)], 1, True),
        ([*range(12)] * 3, 2, True),
        ([*range(7)] * 5, 2, False),
        ([*range(12)] * 3, 24, False),
    ],
)
def test_a_faulty_or_daily_counter_as_a_column_gets_the_hint(read, values, hours, warns):
    result = read(stamped(*values, hours=hours, first=0), columns={"P": "m"})
    assert result["E"] == pytest.approx(sum(values))
    assert any("--meter" in text for text in result.warnings) == warns


def test_a_leap_from_standby_is_true_if_a_reset_follows(read):
    cycle = [0, 0.01, 0.02, 0.03, 5, 10, 10.01, 10.02]
    assert read(stamped(*cycle * 2, *cycle[:4]))["E"] == pytest.approx(20.07)
