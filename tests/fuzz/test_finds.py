"""Inputs that once gave a traceback, a stall or a wrong reading."""

import pytest
from support import demo

import heatkpi

METHOD = demo(
    """
    x: {}
    y: {expr: 2*x}
    dt: {unit: h, axes: time}
    P: {unit: kW, axes: time}
    total: {expr: sum(P), unit: kW}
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
