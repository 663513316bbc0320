"""A unit in an Excel number format. Each expected value is what Excel shows in the cell."""

import openpyxl
import pytest
from support import demo

METHOD = demo(
    """
    Q: {unit: kWh/a}
    eta: {unit: "%"}
    price: {unit: €/kWh}
    cost: {unit: €}
    T: {unit: degC}
    U: {unit: W/m2K}
    """
)


@pytest.fixture
def read(tmp_path):
    def read(name, value, number_format):
        book = openpyxl.Workbook()
        book.active.append(["case", name])
        book.active.append(["a", value])
        book.active["B2"].number_format = number_format
        book.save(tmp_path / "a.xlsx")
        return METHOD.evaluate_rows(f"demo.{name}", tmp_path / "a.xlsx")

    return read


@pytest.mark.parametrize(
    "number_format",
    [
        r'#,##0.000\ "MWh/a"_-',
        r"0.000\ \M\W\h\/\a",
        r"0.000\ [$MWh/a]",
        r"0.000\ [$MWh/a-407]",
        r'[$-de-DE]0.000" MWh""/a"',
        r'[Blue]0.000" MWh/a";[Red]\-0.000" MWh/a"',
        r'[Color10]General\ "MWh"\/\a',
        r'_-* #,##0.000\ "MWh/a"_-;\-* #,##0.000\ "MWh/a"_-;_-* "-"???\ "MWh/a"_-;_-@_-',
        r'_("MWh/a"* #,##0.000_);_("MWh/a"* \(#,##0.000\);_("MWh/a"* "-"??_);_(@_)',
        r'"MWh/a: "0.000',
        r'"Q = "0.000" MWh/a"',
        r'0.000" (MWh/a)"',
        r'0.000" [MWh/a]"*.',
        r'0.00E+00" MWh/a"',
        r'# ??/??" MWh/a"',
        r'#\ ##0.000" MWh/a"',
        r'0.000_%" MWh/a"_;',
        r'[>=100]0" kWh/a";[<1]0" GWh/a";0.000" MWh/a"',
        r'[<10]0.000" MWh/a";0" kWh/a"',
    ],
)
def test_a_unit_counts_in_every_shape(read, number_format):
    result = read("Q", 1.095, number_format)
    assert result["Q"].tolist() == [1095]
    assert "format" not in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("name", "value", "number_format", "expected"),
    [
        ("Q", 1095, '0.000," MWh/a"', 1095),
        ("Q", 1095000, '0.000,," MWh/a"', 1095),
        ("Q", 1095, '#,##0,.000" MWh/a"', 1095),
        ("Q", 1095, '0.0,"K"', 1095),
        ("Q", 500, '[>=1000]0.0," MWh/a";0', 500),
        ("Q", 500, '[>=1000]0.0," MWh/a";0" kWh/a"', 500),
        ("Q", -2, '0" MWh/a";[Red]-0', -2000),
        ("Q", -2, '0" MWh/a";(0" MWh/a")', -2000),
        ("Q", 0, '0" MWh/a";0" MWh/a";"-"', 0),
        ("Q", "1,5", '@" MWh/a"', 1500),
        ("Q", 1095, "_(* #,##0_);_(* (#,##0);_(@_)", 1095),
        ("eta", 92.5, r"0.0\%", 0.925),
        ("eta", 0.925, r"0.0\ %;[Red]-0.0\ %", 0.925),
        ("eta", 0.05, '0.0%" p.a."', 0.05),
        ("eta", 0.5, "0.0_%", 0.5),
        ("price", 30, '0" ct/kWh"_-', 0.3),
        ("price", 0.3, '"€"0.00"/kWh"', 0.3),
        ("price", 0.3, r"_-* #,##0.00\ [$€-407]_-", 0.3),
        ("cost", 2, r"0\ \k\€", 2000),
        ("cost", 2500, '0.0," T€"', 2500),
        ("cost", 2500000, '"€"0.0,,"M"', 2500000),
        ("T", 50, r"0\ \°\F", 10),
        ("U", 2, '0" kW/(m²K)"', 2000),
    ],
)
def test_the_cell_means_what_it_shows(read, name, value, number_format, expected):
    assert read(name, value, number_format)[name].tolist() == [pytest.approx(expected)]


@pytest.mark.parametrize(
    ("number_format", "cause"),
    [
        ("0.000,", "divides by 1000 and shows no unit"),
        ('"kWh/a "0" MWh/a"', "two units"),
        ('0" MWh/a net"', "'MWh/a net' cannot be read as its unit"),
        ('0" Tsd."', "'Tsd.' cannot be read"),
        ('0"."000" MWh/a"', "text between the digits"),
        ("0%%", "more than one %"),
        ('[>1E6]0" GWh/a";[>5000]0" MWh/a";0', "several units"),
    ],
)
def test_an_ambiguous_format_refuses_its_row(read, number_format, cause):
    reason = read("Q", 1095, number_format).refused[0]
    assert "1095 has an unclear number format" in reason
    assert cause in reason


def test_a_text_under_a_unit_that_excel_does_not_show_for_it_is_refused(read):
    assert "stored as text" in read("Q", "1,5", '0.0" MWh/a"').refused[0]


def test_a_word_that_is_no_unit_gets_a_warning(read):
    result = read("Q", 2, '0" Megawattstunden"')
    assert result["Q"].tolist() == [2]
    assert "shows 'Megawattstunden', which is no known unit" in result.warnings[0]
