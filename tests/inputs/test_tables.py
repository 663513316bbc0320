"""Tables of cases. The expected values are those of Abrecht 2024, Table 3."""

import datetime
import json
import zipfile
from pathlib import Path

import openpyxl
import polars as pl
import pytest
from support import demo

import heatkpi
from heatkpi.inputs import delimited, workbook

CLEAN = "model,GTY,load_profile\nA168,1095,M\nA228,1308,L\n"
AVERAGE = {"climate": "average"}


@pytest.fixture
def rate(registry, tmp_path):
    def rate(data, target="tsm.f_sol_wh", inputs=AVERAGE, **options):
        path = tmp_path / "list.csv"
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return registry.evaluate_rows(target, path, inputs, **options)

    return rate


def is_table_3(result):
    return result.to("f_sol_wh", "%").round().tolist() == [182, 156] and not result.refused


@pytest.mark.parametrize(
    "data",
    [
        CLEAN,
        *(CLEAN.replace(",", mark) for mark in (";", "\t", "|", ", ", " ; ")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",\n", "\n,,\n")),
        *(CLEAN.replace("model", "Größe").encode(e) for e in ("utf-8-sig", "utf-16", "cp1252")),
        CLEAN.replace("GTY", "GTY \uff08kWh/a\uff09"),
        CLEAN.rstrip(),
        CLEAN + "\x1a",
        CLEAN.upper(),
        CLEAN.lower(),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Our range, 2025\nexported: today\n\n" + CLEAN,
        "# a comment\n" + CLEAN.replace("A228", "# another\nA228"),
        CLEAN.replace("A228", "model,GTY,load_profile\nA228"),
        CLEAN + "Total,2403,\n",
        CLEAN + "\nSource: our laboratory\nPage 1 of 1,,\n",
        CLEAN + "Total (2 models),2403,\n",
        "MWh/a,\nGTY,load_profile\n1.095,M\n1.308,L",
        "GTY,load_profile\nGross yield,Size\nMWh/a,\n1.095,M\n1.308,L",
        CLEAN.replace("A168", '"A168, ""new""\nmodel"'),
        CLEAN.replace("A168", '12" pipe'),
        "," + CLEAN.replace("\n", "\n,"),
        '"GTY","load_profile"\n"1,095.0","M"\n"1,308","L"',
        "GTY;load_profile\n1.095,0;M\n1.308;L",
        "GTY;load_profile\n1 095;M\n1'308;L",
        "area;GTY;load_profile\n2,11;1.095;M\n2,52;1.308;L",
        "GTY (MWh/a),Load Profile\n1.095,M\n1.308,L",
        "tsm.GTY [MWH/A],load_profile\n1.095,M\n1.308,L",
        "GTY in MWh/a,load_profile\n1.095,M\n1.308,L",
        "GTY,load_profile\n[MWh/a],\n1.095,M\n1.308,L",
        "GTY,load_profile\nMWh/a,-\n1.095,M\n1.308,L",
        "GTY (Wh/a),load_profile\n1.095 MWh/a,M\n1308000,L",
        "GTY,GTY,load_profile\n1095,,M\n,1308,L",
        'GTY,load_profile\n"=""1095""",M\n\'1308,L',
        "GTY,load_profile,eta_s\n1095,M,oops\n1308,L,92",
        "GTY,GTY_25,GTY_50,load_profile\n1095,,,M\n,1616,1000,L",
    ],
    ids=repr,
)
def test_an_ordinary_file_gives_what_a_clean_one_does(rate, data):
    assert is_table_3(rate(data))


def test_one_column_with_decimal_commas_is_not_two(rate):
    assert rate("GTY\n1095,5\n2,25\n", "tsm.GTY", {})["GTY"].tolist() == [1095.5, 2.25]


@pytest.mark.parametrize("number", ["1,095", "1.095"])
def test_an_ambiguous_number_names_the_option_that_settles_it(rate, number):
    data = f"GTY;load_profile;version\n{number};M;2.1\n1308;L;2.2"
    with pytest.raises(heatkpi.InputError, match=r"(?s)list\.csv:2: column 'GTY'.*--decimal"):
        rate(data)
    assert is_table_3(rate(data, decimal="." if "," in number else ","))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("x,,M", "column 'GTY' (tsm.GTY) is missing"),
        ("x,n/a,M", "is missing"),
        ("x,1095", "column 'load_profile' (tsm.load_profile) is missing"),
        ("x,#DIV/0!,M", "is not a number"),
        ("x,inf,M", "infinite"),
        ("x,-1,M", "outside its range"),
        ("x,3 kW,M", "cannot convert"),
        ("x,1095,XXXL", "Did you mean"),
        ("x,1095,5,M", "more cells than the header"),
    ],
)
def test_a_bad_cell_refuses_its_row_by_line_and_column(rate, row, words):
    result = rate(CLEAN.replace("A228", f"\n{row}\nA228"))
    assert result.to("f_sol_wh", "%")[[0, 2]].round().tolist() == [182, 156]
    assert list(result.refused) == [1]
    (warning,) = (text for text in result.warnings if "refused" in text)
    assert warning.startswith("refused line 4: ")
    assert words in warning


@pytest.mark.parametrize(
    "row", ["A230,,", "Solar kit XL 300,,", "Solar kit XL 300,tbd,", "Total,,M"]
)
def test_a_last_row_without_values_is_refused_and_not_taken_for_a_footer(rate, row):
    assert list(rate(f"{CLEAN}{row}\n").refused) == [2]


def test_a_number_with_the_other_decimal_mark_is_refused(rate):
    result = rate("GTY\n1,5\n2.5\n", "tsm.GTY", {}, decimal=",")
    assert (result["GTY"][0], list(result.refused)) == (1.5, [1])


def test_columns_are_mapped_added_and_converted(rate):
    data = "A+B:net,Boiler (MJ),Rod,Other\n2,21600,2 MWh,0\n1,3600,,0\n"
    result = rate(
        data, "tsm.eta_sol", {}, columns={"Q_sol": "A+B:net:MWh", "Q_nonsol": "boiler + Rod"}
    )
    assert result["eta_sol"][0] == 1.25
    assert "one of these cells is empty" in result.refused[1]


def test_a_mapped_column_without_a_unit_is_warned_of(rate):
    result = rate(CLEAN.replace("GTY", "Yield"), columns={"GTY": "Yield"})
    assert is_table_3(result)
    assert result.warnings == [
        "the column 'Yield' names no unit, so its numbers are taken as in kWh/a"
    ]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("GTY_25,GTY_50,ncols,load_profile\n1,1,2,M", "Did you mean tsm.n_col?"),
        ("f_sol_wh,GTY,load_profile\n2,1,M", "its column supplies it"),
        ("climate,GTY,load_profile\ncolder,1,M", "replaces its column"),
    ],
)
def test_what_could_surprise_is_told(rate, data, words):
    assert words in " ".join(rate(data).warnings)


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        ("", {}, "is empty"),
        ("GTY,load_profile\n", {}, "no rows"),
        ("a,b\n1,2", {}, "'a' and 'b'\nmend: .*--column"),
        ("GTY\n1", {}, "tsm.load_profile"),
        ("GTY (kW),load_profile\n1,M", {}, "cannot convert kW"),
        ("GTY (kWhs/yr!),load_profile\n1,M", {}, "cannot read the unit"),
        ("GTY,GTY,load_profile\n1,2,M", {}, "list.csv:2: the header 'GTY' stands 2 times"),
        (CLEAN.replace("A168", '"A168'), {}, "list.csv:2: a cell opens a quote"),
        (CLEAN, {"columns": {"GTY": "modle"}}, "Did you mean 'model'"),
        (CLEAN, {"sheet": "x"}, "no workbook"),
        (CLEAN, {"decimal": ";"}, "--decimal cannot be"),
        (CLEAN, {"by": "day"}, "unknown option"),
        (b"\x89PNG\r\n\x00\x00", {}, "not a text file"),
        (b"\xd0\xcf\x11\xe0", {}, "old format"),
        (b"PK\x03\x04 cut short", {}, "cannot be read as a workbook"),
        (b"PAR1 cut short", {}, "cannot be read as Parquet"),
    ],
)
def test_an_unusable_file_is_one_error(rate, data, options, words):
    with pytest.raises(heatkpi.InputError, match=words):
        rate(data, **options)


def test_a_series_stands_in_one_cell(tmp_path):
    registry = demo("x: {axes: p, unit: kW}\ny: {expr: sum(x), unit: kW}", "axes: {p: {}}")
    (tmp_path / "a.csv").write_text('x [W]\n"[1000, 2000]"\n"[1, 2] kW"\n500\n"[1, 2, 3]"', "utf-8")
    result = registry.evaluate_rows("demo.y", tmp_path / "a.csv")
    assert (result["y"][:3].tolist(), list(result.refused)) == ([3, 3, 1], [3])


def test_small_chunks_change_nothing(cli, monkeypatch):
    rows = [f'"m\n{n}";1.{n:03};M' if n % 70 == 0 else f"m{n};1.{n:03};M" for n in range(400)]
    rows[150], rows[390], rows[391] = "bad;x;M", "late;2,5;M", "empty;;M"
    Path("a.csv").write_text("\n".join(["m;GTY;load_profile", *rows, "Total;9;"]), "utf-8")
    command = "eval tsm.f_sol_wh --input a.csv climate=average --format csv"
    at_once = cli(command)
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 100)
    assert cli(command) == at_once
    assert (at_once.status, "refused line 155:" in at_once.err) == (1, True)
    assert "m95,1.095,M,1.82" in at_once.out


def book(path, **sheets):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        for row in rows:
            sheet.append(row)
    made.save(path)
    return made


ROWS = [
    ["model", "GTY (MWh/a)", "load_profile"],
    ["A168", 1.095, "M"],
    [None],
    [228, "1,3080", "L"],
]


def test_a_workbooks_sheet_is_found_or_named(registry, tmp_path):
    path = tmp_path / "list.xlsx"
    book(path, Notes=[["Read me"]], Data=[["Title"], [], *ROWS])
    assert is_table_3(registry.evaluate_rows("tsm.f_sol_wh", path, AVERAGE))
    book(path, Old=ROWS[:2], New=ROWS)
    with pytest.raises(heatkpi.InputError, match=r"(?s)'Old' and 'New'.*--sheet"):
        registry.evaluate_rows("tsm.f_sol_wh", path, AVERAGE)
    assert is_table_3(registry.evaluate_rows("tsm.f_sol_wh", path, AVERAGE, sheet="new"))


@pytest.mark.parametrize("header", ["eta_s", "eta_s (%)"])
def test_a_percent_cell_is_scaled_once(registry, tmp_path, header):
    made = book(tmp_path / "a.xlsx", Data=[[header], [0.925], ["92.5 %"]])
    made["Data"]["A2"].number_format = "0.0%"
    made.save(tmp_path / "a.xlsx")
    assert registry.evaluate_rows("tsm.eta_s", tmp_path / "a.xlsx")["eta_s"].tolist() == [0.925] * 2


def test_a_formula_without_a_stored_value_is_not_taken_for_an_empty_cell(registry, tmp_path):
    book(tmp_path / "a.xlsx", Data=[["GTY_25", "GTY_50", "n_col"], [1, 1, "=1+1"], [1, 1, None]])
    result = registry.evaluate_rows("tsm.GTY", tmp_path / "a.xlsx")
    assert list(result.refused) == [0]
    assert "without a stored value" in result.refused[0]


def test_a_workbook_that_unpacks_beyond_the_limit_is_refused(registry, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_UNPACKED_BYTES", 2_000_000)
    book(tmp_path / "a.xlsx", Data=ROWS)
    with zipfile.ZipFile(tmp_path / "a.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2_000_000)
    with pytest.raises(heatkpi.InputError, match="limit of 2 MB"):
        registry.evaluate_rows("tsm.f_sol_wh", tmp_path / "a.xlsx", AVERAGE)


def test_parquet_keeps_its_types(cli):
    made = datetime.date(2025, 1, 31)
    frame = pl.DataFrame({"made": [made] * 2, "GTY": [1095, None], "load_profile": ["M", "L"]})
    frame.cast({"load_profile": pl.Categorical}).write_parquet("a.parquet")
    assert cli("eval tsm.f_sol_wh --input a.parquet climate=average --output b.parquet").status == 1
    written = pl.read_parquet("b.parquet")
    assert written.select(frame.columns).rows() == frame.rows()
    assert written["tsm.f_sol_wh"].round(2).to_list() == [1.82, None]


def test_shared_inputs_may_come_from_a_second_file(cli):
    Path("a.csv").write_text(CLEAN, "utf-8")
    Path("b.yaml").write_text("climate: average", "utf-8")
    run = cli("eval tsm --input a.csv --input b.yaml --compare figure4 --format json")
    data = json.loads(run.out)
    assert [round(v, 2) for v in data["results"]["tsm.f_sol_wh"]["value"]] == [1.82, 1.56]
    assert data["compare"]["results"]["tsm.f_sol_wh"]["value"][1] > 1.8


def test_a_plain_number_holds_for_a_whole_series(rate):
    result = rate("P_PV\n1\n2", "trihp.El_PV", {"dt": [10, 20]})
    assert result["El_PV"].tolist() == [30, 60]


def test_of_a_whole_method_an_empty_column_is_not_supplied(rate):
    result = rate("Q_sol,Q_nonsol,GTY,load_profile\n1000,8000,,\n2000,8000,,", "tsm", {})
    assert (result["eta_sol"].tolist(), result.warnings) == ([1.125, 1.25], [])


def test_the_last_bracket_of_a_header_is_its_unit(rate):
    data = "Yield (net) (MWh/a),load_profile\n1.095,M\n1.308,L"
    assert is_table_3(rate(data, columns={"GTY": "Yield (net)"}))


def test_a_workbooks_format_may_show_the_unit_and_other_cells_keep_their_values(registry, tmp_path):
    made = book(tmp_path / "a.xlsx", Data=[["size", "GTY"], [0.3, 1.5]])
    made["Data"]["B2"].number_format = '0.0 "MWh/a"'
    made.save(tmp_path / "a.xlsx")
    assert registry.evaluate_rows("tsm.GTY", tmp_path / "a.xlsx").to_polars().rows() == [
        (0.3, 1500)
    ]
