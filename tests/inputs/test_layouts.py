"""Layouts of real logs and tables, in files made up for their known answers."""

import datetime
import re
from pathlib import Path

import openpyxl
import polars as pl
import pytest
from support import demo, method

import heatkpi
from heatkpi.inputs import delimited
from heatkpi.language.units import read_unit
from heatkpi.publish.calculator.units import other_units

QUANTITIES = """
    dt: {unit: h, axes: time, range: {above: 0}}
    P: {unit: kW, axes: time, range: {min: 0}}
    Q: {unit: kW, axes: time}
    W: {unit: kWh, axes: time}
    T: {unit: degC, axes: time}
    elec: {expr: sum(P*dt), unit: kWh}
    heat: {expr: sum(Q*dt), unit: kWh}
    total: {expr: sum(W), unit: kWh}
    T_mean: {expr: mean(T), unit: degC}
    cold: {unit: kW}
    size: {choices: [M, L], default: M}
    twice: {expr: 2*cold, unit: kW}
    """
AXES = "axes: {time: {}}"
METHOD = demo(QUANTITIES, AXES)
HOURS = [f"2025-01-14 0{hour}:00" for hour in range(9)]
KILOWATTS_PER_MBH = 1055.05585262 / 3600


def typed(cell):
    if re.fullmatch(r"-?[\d.]+", cell):
        return float(cell)
    is_date = re.fullmatch(r"\d{4}-\d\d-\d\d( \d\d:\d\d)?", cell)
    return datetime.datetime.fromisoformat(cell) if is_date else cell or None


@pytest.fixture(params=["commas", "semicolons", "workbook"])
def save(request, tmp_path):
    """Saves lines with commas in each of the usual forms."""

    def save(lines):
        if request.param == "workbook":
            book = openpyxl.Workbook()
            for line in lines:
                book.active.append(list(map(typed, line.split(","))))
            book.save(tmp_path / "log.xlsx")
            return tmp_path / "log.xlsx"
        text = "\n".join(lines)
        if request.param == "semicolons":
            text = re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", ";"))
        (tmp_path / "log.csv").write_text(text, "utf-8")
        return tmp_path / "log.csv"

    return save


@pytest.fixture
def log(save):
    def log(lines, target="elec", inputs=None, **options):
        return METHOD.evaluate_series(f"demo.{target}", save(lines), inputs, **options)

    return log


@pytest.fixture
def cases(save):
    return lambda lines, **options: METHOD.evaluate_rows("demo.twice", save(lines), **options)


def hourly(*rows):
    return [f"{hour},{row}" for hour, row in zip(HOURS, rows, strict=False)]


def says(result, words):
    return any(words in warning for warning in result.warnings)


# Divisors and factors


@pytest.mark.parametrize(
    "head",
    [
        ["Time,P", "Divisor,100"],
        ["Divisors,100", "Time,P"],
        ["Heat pump log", "DIVISORS:,100", "", "Time,P"],
        ["Time,P", ",W", "Divisor,0.1"],
        ["Time,P", "Divisor,0.1", ",W"],
        ["Divisor,0.1", ",W", "Time,P"],
    ],
)
def test_a_row_of_divisors_next_to_the_header_divides_its_columns(log, head):
    result = log([*head, *hourly(80, 120, 150, 50)])
    assert (result["elec"], result.refused) == (pytest.approx(4), {})
    assert says(result, "as the row of divisors says")


def test_divisors_count_for_meters_and_temperatures(log):
    lines = ["Divisors,10,10", "Time,Counter (kWh),T (°F)", *hourly("50,500", "75,680")]
    assert log(lines, meters={"P": "Counter"})["elec"] == pytest.approx(2.5)
    assert log(lines, "T_mean")["T_mean"] == pytest.approx(15)


def test_joined_files_may_repeat_their_divisors_but_not_change_them(log):
    head, rows = ["Divisors,10", "Time,P"], hourly(10, 20, 30, 40)
    assert log([*head, *rows[:2], *head, *rows[2:]])["elec"] == 10
    with pytest.raises(heatkpi.InputError, match="line 5 has other divisors"):
        log([*head, *rows[:2], "Divisors,100", *rows[2:]])


@pytest.mark.parametrize("divisor", ["0", "ten"])
def test_a_bad_divisor_stops_only_a_column_that_is_used(log, divisor):
    lines = ["Time,P,Q", f"Divisor,10,{divisor}", *hourly("10,1", "20,2")]
    assert log(lines)["elec"] == 3
    with pytest.raises(heatkpi.InputError, match="the divisor of the column 'Q'"):
        log(lines, "heat")


def test_divisors_far_from_the_header_are_not_used_in_silence(log):
    result = log(["Divisor,10", "Heat pump log", "Time,P", *hourly(10, 20)])
    assert (result["elec"], says(result, "divisors in line 1 are not used")) == (30, True)


def test_the_label_of_the_divisors_may_move_and_a_missing_one_is_told(log):
    lines = ["10,,Divisor", "P,Q,Time", f"10,1,{HOURS[0]}", f"30,3,{HOURS[1]}"]
    assert log(lines)["elec"] == 4
    result = log(lines, "heat")
    assert (result["heat"], says(result, "no number for the column 'Q'")) == (4, True)


def test_a_product_called_divisor_is_a_case(cases):
    assert cases(["Model,cold,size", "Divisor,10,M", "B,20,L"])["twice"].tolist() == [20, 40]


def test_a_rated_table_holds_divided_numbers(cli, save):
    Path("demo.yaml").write_text(method(QUANTITIES, AXES), "utf-8")
    path = save(["Model,cold,Price", "Divisor,10,100", "A,35,1250"])
    done = cli(f"eval demo.twice --input {path.name} --formulas demo.yaml --format csv")
    assert done.out.splitlines()[1].startswith("A,3.5,12.5,7")


@pytest.mark.parametrize("unit", ["0.01 kW", "0,01kW", "10 W", "1e-2 * kW", "10 Wh", "0.01"])
def test_a_stated_unit_may_begin_with_a_factor(log, unit):
    result = log(["Time,Power (MW)" if "W" in unit else "Time,Power", *hourly(80, 320)],
                 columns={"P": f"Power:{unit}"})  # fmt: skip
    assert (result["elec"], says(result, f"in steps of {unit}")) == (pytest.approx(4), True)


def test_a_factor_spares_a_cell_with_its_own_unit(cases):
    result = cases(["Model,Cooling", "A,35", "B,4 kW"], columns={"cold": "Cooling:0.1 kW"})
    assert result["twice"].tolist() == [7, 8]
    with pytest.raises(heatkpi.InputError, match="the factor in '0 kW' is 0"):
        cases(["Model,Cooling", "A,35"], columns={"cold": "Cooling:0 kW"})


# Units in headers


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Consumed Wh", "Consumed Wh"),
        ("Consumed Wh", "consumed"),
        ("CONSUMED WH", "Consumed"),
        ("heatpump_elec_wh", "heatpump_elec_wh"),
        ("Heater energy Wh (A)", "Heater energy Wh (A)"),
        ("Heater energy Wh (A)", "Heater energy"),
        ("Wh (A)", "Wh (A)"),
        ("Coil:Rate [W](Hourly)", "Coil:Rate [W](Hourly)"),
        ("Coil (W) (L1)", "Coil"),
        ("P W", None),
        ("P [Wh](Hourly)", None),
    ],
)
def test_a_unit_inside_a_header_counts_and_is_told(log, header, name):
    result = log([f"Time,{header}", *hourly(1500, 2500)], columns={"P": name} if name else {})
    assert (result["elec"], says(result, "as its header says")) == (pytest.approx(4), True)


@pytest.mark.parametrize("header", ["Phase A", "Pump 1", "Power min", "Q_wh", "Heater (north)"])
def test_a_last_word_that_does_not_suit_is_part_of_the_name(log, header):
    result = log([f"Time,{header}", *hourly(1, 3)], columns={"P": header})
    assert (result["elec"], says(result, "names no unit")) == (4, True)


def test_a_bracket_a_row_of_units_and_a_stated_unit_beat_the_last_word(log):
    rows = hourly(1500, 2500)
    assert log(["Time,Rod 3 kW (Wh)", *rows], columns={"P": "Rod 3 kW"})["elec"] == 4
    assert log(["Time,Rod 3 kW", ",W", *rows], columns={"P": "Rod 3 kW"})["elec"] == 4
    assert log(["Time,Rod 3 kW", *rows], columns={"P": "Rod 3 kW:W"})["elec"] == 4


def test_an_id_is_no_unit_and_beats_a_header_that_only_begins_with_it(log):
    assert log(["Time,W,W MWh", *hourly("1,7", "3,7")], "total")["total"] == 4


def test_a_unit_that_does_not_suit_is_refused(log, cases):
    with pytest.raises(heatkpi.InputError, match="cannot convert kg/s"):
        log(["Time,Flow [kg/s](Hourly)", *hourly(1, 3)], columns={"P": "#2"})
    with pytest.raises(heatkpi.InputError, match="cannot convert Wh"):
        cases(["Model,Cooling Wh", "A,1"], columns={"cold": "Cooling"})


# Rows of totals

DAYS = ["2025-03-03,2025-03-04,14.5", "2025-03-04,2025-03-05,12.25", "2025-03-05,2025-03-06,16"]


@pytest.mark.parametrize(
    "last",
    [
        "2025-03-03,2025-03-06,42.75",
        "2025-03-01,2025-03-31,42.75",
        "2025-03-03 - 2025-03-06,,42.75",
        ",,42.75",
        ",,42.76",
    ],
)
@pytest.mark.parametrize("days", [DAYS, DAYS[::-1]])
def test_a_last_row_of_sums_is_a_footer(log, days, last):
    result = log(["From,To,W", *days, last], "total")
    assert (result["total"], result.refused) == (pytest.approx(42.75), {})
    assert says(result, "left out: line 5, which holds the sums")


@pytest.mark.parametrize(
    ("lines", "total"),
    [
        (["Day,W", "Mon,1.5", "Tue,2", "Wed,4", ",7.5"], 7.5),
        (["No.,W,Unit", "1,1.5,kWh", "2,2,kWh", "3,4,kWh", ",7.5,kWh"], 7.5),
        (["W", "1.5", "2", "4", "7.5"], 7.5),
        (["Day,W", "Mon,1.5", "Tue,2", "Wed,4", "Thu,7.5"], 15),
        (["Day,W", "Mon,1.5", "Tue,2", "Wed,4", ",7"], 14.5),
        (["Day,W", "Mon,1.5", "Tue,2", ",3.5"], 7),
        (["W", "0", "0", "4", "4"], 8),
        (["Cost,W", "3,1.5", "4,2", "8,4", "15,7.5"], 7.5),
        (["W,Hour", "1.5,1", "2,6", "4,12", "7.5,18"], 15),
        (["Note,No.,W", "new,1,1.5", ",2,2", "wet,3,4", ",4,7.5"], 15),
        (["From,To,W", *DAYS, "2025-03-06,2025-03-07,42.75"], 85.5),
    ],
)
def test_only_sums_without_a_label_under_three_rows_are_left_out(log, lines, total):
    result = log(lines, "total")
    assert (result["total"], says(result, "footer")) == (total, total == 7.5)


def test_a_row_that_spans_the_file_never_passes_in_silence(log):
    days = ["2025-03-03,2025-03-04,", *DAYS[1:]]
    result = log(["From,To,W", *days, "2025-03-03,2025-03-06,42.75"], "total")
    assert (result["total"], says(result, "footer")) == (pytest.approx(28.25), True)
    result = log(["From,To,W", *days, "2025-03-03,2025-03-06,9"], "total")
    assert says(result, "line 5 looks like a row of totals")


def test_months_or_a_duration_may_span_the_file(log):
    months = ["Jan 2025,Feb 2025,1", "Feb 2025,Mar 2025,2", "Mar 2025,Apr 2025,4"]
    assert log(["From,To,W", *months, "Jan 2025,Apr 2025,7"], "total")["total"] == pytest.approx(7)
    result = log(["Start,dt,P (kWh)", *hourly("1,1", "1,2", "1,4"), f"{HOURS[0]},3,7"])
    assert (result["elec"], result.refused) == (7, {})


def test_a_row_of_sums_and_means_is_kept_with_a_warning(log):
    lines = ["Day,P,dt", "Mon,1,2", "Tue,2,2", "Wed,3,2", ",2,6"]
    result = log(lines)
    assert (result["elec"], says(result, "line 5 looks like a row of totals")) == (24, True)


def test_a_total_is_no_case(cases, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 100)
    rows = [f"m{number},{number}" for number in range(1, 121)]
    assert len(cases(["Model,cold", *rows, ",7260"])["twice"]) == 120
    assert len(cases(["cold", "1", "2", "3", "6"])["twice"]) == 4
    assert len(cases(["Model,cold,size", "A,1,M", "B,2,M", "C,3,L", ",6,L"])["twice"]) == 4


# EnergyPlus

NEW_MONTH = [" 01/31  23:00:00,1", " 01/31  24:00:00,2", " 02/01  01:00:00,4"]


def by_month(result):
    return {label: group["elec"] for label, group in result.groups.items()}


def test_stamps_without_a_year_end_their_rows(log):
    result = log(["Date/Time,P", *NEW_MONTH], by="month")
    assert (by_month(result), result.coverage) == ({"01": 3, "02": 4}, 1)
    assert says(result, "each marks the end of its row")
    assert result.to_dict()["period"] is None
    result = log(["Date/Time,P", *NEW_MONTH], by="month", stamp="start")
    assert by_month(result) == {"01": 1, "02": 6}


@pytest.mark.parametrize("next_day", ["02/29", "03/01"])
def test_the_unnamed_year_has_a_leap_day_only_if_the_file_has_one(log, next_day):
    rows = [" 02/28  23:00:00,1", " 02/28  24:00:00,2", f" {next_day}  01:00:00,4"]
    result = log(["Date/Time,P", *rows])
    assert (result["elec"], result.coverage) == (7, 1)


def test_the_unnamed_year_has_no_clock_change(log):
    rows = [f" 03/25  0{hour}:00:00,1" for hour in (0, 1, 3, 4, 5)]
    assert says(log(["Date/Time,P", *rows]), "data are missing for 1 hour")


def test_what_needs_a_year_or_puts_the_day_first_is_refused(log):
    for options in ({"start": "2025-02-01"}, {"time_zone": "Europe/Berlin"}):
        with pytest.raises(heatkpi.InputError, match="year"):
            log(["Date/Time,P", *NEW_MONTH], **options)
    lines = ["Time,P", "31/01 23:00:00,1", "31/01 24:00:00,2", "01/02 01:00:00,4"]
    with pytest.raises(heatkpi.InputError, match="does not begin with a month"):
        log(lines)
    assert by_month(log(lines, time_format="dmy", by="month")) == {"01": 3, "02": 4}


# Columns by number, and registers


@pytest.mark.parametrize(
    "head",
    [
        [],
        ["Heat pump log"],
        ["Time,Used,Made"],
        ["Time,1,2"],
        ["Serial,12345", "Time,Used,Made", ",Wh,Wh"],
        ["Time,,Made"],
    ],
)
def test_a_number_names_a_column_with_or_without_a_header(log, head):
    lines = [*head, *hourly("1500.5,7", "2499.5,8")]
    result = log(lines, columns={"P": "#2:Wh"})
    assert (result["elec"], result.refused) == (pytest.approx(4), {})
    assert says(result, "has no header") == (len(head) == 0 or head == ["Heat pump log"])
    assert log(lines, columns={"P": "#2+#3:W"}, time="#1")["elec"] == pytest.approx(4.015)


def test_files_without_a_header_have_times_of_any_kind_or_none(log):
    columns = {"P": "#3:kW"}
    assert log(["2025-01-14,06:00,1.5", "2025-01-14,07:00,2.5"], columns=columns)["elec"] == 4
    assert log(["1736834400,7,1.5", "1736838000,7,2.5"], columns=columns)["elec"] == 4
    assert log(["7.5,7.5,1.5", "7.5,7.5,2.5"], inputs={"dt": 1}, columns=columns)["elec"] == 4


def test_one_column_with_decimal_commas_is_not_split_in_two(tmp_path):
    def total(text, **options):
        (tmp_path / "a.csv").write_text(text, "utf-8")
        columns = {"W": "#1:kWh"}
        return METHOD.evaluate_series("demo.total", tmp_path / "a.csv", columns=columns, **options)

    assert total("Wert\n1,5\n2,5")["total"] == total("1,5\n2,5", decimal=",")["total"] == 4
    assert total("1,5\n2,5", decimal=".")["total"] == 3
    with pytest.raises(heatkpi.InputError, match="ambiguous"):
        total("1,5\n2,5")


def test_a_table_of_cases_takes_column_numbers(cases, tmp_path):
    columns = {"cold": "#2:kW"}
    for head in ([], ["Model,Cooling"], ["Model,2024"]):
        assert cases([*head, "A,3.5", "B,4"], columns=columns)["twice"].tolist() == [7, 8]
    pl.DataFrame({"a": [1], "b": [3.5]}).write_parquet(tmp_path / "a.parquet")
    assert METHOD.evaluate_rows("demo.twice", tmp_path / "a.parquet", columns=columns)["twice"] == 7


def test_a_header_spelt_as_a_number_wins_and_a_missing_column_is_refused(log):
    assert log(["Time,#1,#2", *hourly("1,10", "3,30")], columns={"P": "#2:kW"})["elec"] == 40
    with pytest.raises(heatkpi.InputError, match=r"no column '#5'[\s\S]*#1 to #2"):
        log(hourly(1, 3), columns={"P": "#5:kW"})


def registers(pattern="{time},{name},{value}"):
    values = {"Used": (1500, 2500), "Made": (4000.5, 7999.5), "Other": (1, 2)}
    return [
        pattern.format(time=HOURS[n], unix=1736834400 + 3600 * n, name=name, value=each[n])
        for n in (0, 1)
        for name, each in values.items()
    ]


@pytest.mark.parametrize(
    ("lines", "unit"),
    [
        (["Time,Register,Value", *registers()], ":Wh"),
        (registers("{unix},{name},{value}"), ":Wh"),
        (["Meter,Time,Register,Value", *registers("4711081,{time},{name},{value}")], ":Wh"),
        (["Time,Register,Value", ",,Wh", *registers()], ""),
        (["Time,Register,Value (Wh)", *registers()], ""),
        (["Time,Register,Value,Unit", *registers("{time},{name},{value},Wh")], ""),
        (["Register,Value,Timestamp", *registers("{name},{value},{unix}")], ":Wh"),
        (["Time,Register,Value", "Divisor,,1000", *registers()], ":kWh"),
    ],
)
def test_the_names_of_registers_act_as_headers(log, lines, unit):
    columns = {"P": f"Used{unit}", "Q": f"Made{unit}"}
    assert log(lines, columns=columns)["elec"] == pytest.approx(4)
    result = log(lines, "heat", columns=columns)
    assert (result["heat"], says(result, "one row per register")) == (pytest.approx(12), True)


def test_a_register_may_be_a_meter_and_come_late_in_the_file(log):
    early = [f"{HOURS[0]},Idle,1"] * 300
    lines = ["Time,Register,Value", *early, *registers()]
    assert log(lines, meters={"P": "Used:Wh"})["elec"] == pytest.approx(1)


def test_registers_need_one_column_of_numbers_and_all_their_names(log):
    with pytest.raises(heatkpi.InputError, match="'Value' and 'Cost' all hold numbers"):
        log(["Time,Register,Value,Cost", *registers("{time},{name},{value},3")],
            columns={"P": "Used:Wh"})  # fmt: skip
    with pytest.raises(heatkpi.InputError, match=r"no column 'Mad'[\s\S]*'Made'"):
        log(["Time,Register,Value", *registers()], columns={"P": "Used:Wh", "Q": "Mad:Wh"})


def test_a_header_beats_a_cell_of_the_same_name(log):
    lines = ["Time,Mode,Heating (kW)", *hourly("Heating,1", "Off,3")]
    assert log(lines, columns={"P": "Heating"})["elec"] == 4


# TR and MBH


@pytest.mark.parametrize(
    "lines",
    [
        ["cold (TR)", "5"],
        ["cold ton_R", "5"],
        ["cold [MBh]", "60"],
        ["cold", "MBH", "60"],
        ["cold", "5 TR"],
    ],
)
def test_tons_of_refrigeration_and_mbh_stand_in_files(cases, lines):
    assert cases(lines)["twice"] == pytest.approx(120 * KILOWATTS_PER_MBH, rel=1e-12)


def test_tons_of_refrigeration_and_mbh_stand_in_formulas_and_the_calculator():
    chiller = demo("cold: {unit: TR_th}\nloss: {unit: MBH}\nheat: {expr: cold + loss, unit: MBH}")
    result = chiller.evaluate("demo.heat", {"cold": "24000 Btu/h", "loss": "0.5 TR"})
    assert (result["heat"], result.to("heat", "ton_R")) == pytest.approx((30, 2.5))
    assert other_units(read_unit("kW"))["TR"][1] == pytest.approx(12 * KILOWATTS_PER_MBH)
    assert other_units(read_unit("Btu/h"))["MBH"][1] == 1000


@pytest.mark.parametrize("header", ["Cooling (tons)", "Cooling tons"])
def test_a_bare_ton_is_refused_with_both_meanings(cases, header):
    with pytest.raises(heatkpi.InputError, match="TR for tons of refrigeration, or t for"):
        cases([header, "5"], columns={"cold": "Cooling"})


@pytest.mark.parametrize(
    ("rows", "line"),
    [
        (["Jan,1", "Feb,2", "Mar,4", "Yhteensä,7"], 5),
        (["All,7", "Jan,1", "Feb,2", "Mar,4"], 2),
        (["Jan,1", "Feb,2", "Mar,4", "Year,7", "Peak,4"], 5),
        (["Jan,1", "Feb,2", "Mar,4", "Apr,8"], None),
    ],
)
def test_a_total_under_an_unknown_label_is_kept_with_a_warning(log, rows, line):
    result = log(["Month,W", *rows], "total")
    assert result["total"] == sum(int(row[-1]) for row in rows)
    told = [text.partition(" looks like")[0] for text in result.warnings if "totals" in text]
    assert told == ([f"line {line}"] if line else [])


@pytest.mark.parametrize(
    ("header", "mean"),
    [("T [C]", 41), ("Air [C](Hourly)", 41), ("Air [F](Hourly)", 5), ("Air °C (F)", 41)],
)
def test_a_bare_c_or_f_is_a_temperatures_unit(log, header, mean):
    result = log([f"Time,{header}", *hourly(32, 50)], "T_mean", columns={"T": header})
    assert result["T_mean"] == pytest.approx(mean)
    assert not any("names no unit" in text for text in result.warnings)


@pytest.mark.parametrize("header", ["Pump (0.1 kW)", "Pump x100 kW", "Pump (kW × 0.01)"])
def test_what_may_be_a_factor_in_a_header_is_not_passed_over_in_silence(log, header):
    result = log([f"Time,{header}", *hourly(1, 2)], columns={"P": "#2"})
    assert result["elec"] == 3
    assert any("is not scaled" in text for text in result.warnings)


def test_cases_may_fill_tariff_columns_by_turns(cases, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 100)
    lines, columns = ["name,day,night", *["a,1,", "b,,2"] * 50, "c,,"], {"cold": "day+night:kW"}
    result = cases(lines, columns=columns)
    assert (result["twice"][:2].tolist(), list(result.refused)) == ([2, 4], [100])
    assert any("the filled one is the sum" in text for text in result.warnings)
    assert len(cases([*lines, "d,1,2"], columns=columns).refused) == 101
