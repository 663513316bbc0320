"""Inputs that once gave a traceback, a stall or a wrong reading."""

import polars as pl
import pytest
from support import demo

import heatkpi
from heatkpi.language.units import read_unit

METHOD = demo(
    """
    x: {}
    y: {expr: 2*x}
    dt: {unit: h, axes: time}
    P: {unit: kW, axes: time}
    total: {expr: sum(P), unit: kW}
    E: {expr: sum(P*dt), unit: kWh}
    """,
    "axes: {time: {}}",
)
# A pattern that takes quadratic time needs a quarter of an hour for so many characters.
LONG = 500_000


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "cases.csv").write_text(text, "utf-8")
        return tmp_path / "cases.csv"

    return write


def test_a_header_of_underscores_does_not_stall(file):
    assert METHOD.evaluate_rows("demo.y", file(f"x,a{'_' * LONG}a\n4,0\n"))["y"] == [8]


def test_a_line_like_a_weather_files_header_does_not_stall(file):
    path = file(f"{'MM DD HH t ' * (LONG // 11)}\nP\n1\n2\n")
    assert METHOD.evaluate_series("demo.total", path)["total"] == 3


@pytest.mark.parametrize("text", [f"[]{' ' * LONG}[", f"({'±' * LONG}"], ids=["list", "signs"])
def test_a_value_of_one_repeated_character_does_not_stall(cli, tmp_path, text):
    (tmp_path / "case.yaml").write_text(f"Q_sol: '{text}'\nQ_nonsol: 1", "utf-8")
    assert cli("sensitivity tsm.k --input case.yaml").status == 2


def test_a_year_of_hours_fits_into_one_cell(file):
    cell = ", ".join(["1.2500000000000000"] * 8760)
    assert METHOD.evaluate_rows("demo.total", file(f'n,P\na,"[{cell}]"\n'))["total"] == [10950]


def test_a_quote_is_never_the_separator(file):
    assert METHOD.evaluate_rows("demo.y", file('sep="\nx,name\n4,a\n'))["y"] == [8]


@pytest.mark.parametrize(("dtype", "ticks"), [(pl.Date, 2**30), (pl.Datetime("ms"), -(2**62))])
def test_a_date_beyond_the_calendar_is_named(tmp_path, dtype, ticks):
    frame = pl.DataFrame({"x": [1, 2], "tested": pl.Series([5, ticks]).cast(dtype)})
    frame.write_parquet(tmp_path / "cases.parquet")
    with pytest.raises(heatkpi.InputError, match="parquet:2: column 'tested': the date is outside"):
        METHOD.evaluate_rows("demo.y", tmp_path / "cases.parquet")


@pytest.mark.parametrize("date", ["1 1e17 1", "13 1 1", "nan 1 1", "1 1 1e9"])
def test_a_weather_file_with_an_impossible_date_is_refused(file, date):
    path = file(f"MM DD HH t B D\n***\n1 1 1 5 0 0\n{date} 5 0 0\n")
    with pytest.raises(heatkpi.InputError, match="row 2 of its data has no valid date"):
        METHOD.evaluate_series("demo.total", path, columns={"P": "G_horizontal:W"})


def test_a_duration_beyond_the_calendar_is_refused(file):
    with pytest.raises(heatkpi.InputError, match="longer than a thousand years"):
        METHOD.evaluate_series("demo.E", file("time,P,dt\n2025-01-01,1,1\n2025-01-02,1,1e300"))


def test_a_reading_that_overflows_refuses_its_row_alone(file):
    path = file("time,P\n2025-01-01,-1e308\n2025-01-02,1e308\n2025-01-03,1e308\n")
    result = METHOD.evaluate_series("demo.total", path, meters={"P": "P:kWh"})
    assert (result["total"], list(result.refused)) == (0, [3])
    assert "too large" in result.refused[3]


def test_a_huge_number_among_unix_times_refuses_its_row_alone(file):
    path = file("time,P\n1700000000,1\n1e308,2\n1700003600,4\n")
    assert METHOD.evaluate_series("demo.total", path)["total"] == 5


def test_a_decimal_comma_without_decimals_is_read_with_a_unit_as_without(file):
    path = file("P;name\n2,;a\n3, kW;b\n")
    assert METHOD.evaluate_series("demo.total", path, decimal=",")["total"] == 5


@pytest.mark.parametrize("second", ["K", "\u212a", "%", "€", "EUR", "°C", "a", "m²"])
def test_a_unit_can_be_read_back_where_its_kind_kept_two_symbols_apart(second):
    shown, meant = read_unit(read_unit(f"t/mWth{second}").text), read_unit(f"t/(mW*{second})")
    assert (shown.dimension, shown.scale) == (meant.dimension, meant.scale)
