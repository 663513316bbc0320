import csv
import datetime
import io
import sys
from pathlib import Path

import openpyxl
import pandas as pd
import polars as pl
import pytest
import yaml
from support import ROOT

import heatkpi
from heatkpi.cli import progress
from heatkpi.inputs import delimited

NAMES = ["=1+1", "+x", "@SUM(A1)", "-cmd|x", "007", "Größe, 3"]
RATE = "eval tsm.k --input in.csv"


@pytest.fixture
def products(cli):
    with Path("in.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["=name", "T", "eta_sol"], *([n, "-7.5", 2] for n in NAMES)])


@pytest.mark.usefixtures("products")
class TestTables:
    @pytest.mark.parametrize(("name", "separator"), [("out.csv", ","), ("out.TSV", "\t")])
    def test_text_that_looks_like_a_formula_is_guarded_in_csv(self, cli, name, separator):
        assert cli(f"{RATE} --output {name}").out == ""
        head, *rows = csv.reader(io.StringIO(Path(name).read_text("utf-8")), delimiter=separator)
        assert head == ["'=name", "T", "eta_sol", "tsm.k", "refused"]
        assert [row[0] for row in rows] == [*(f"'{n}" for n in NAMES[:4]), *NAMES[4:]]
        assert rows[0][1:] == ["-7.5", "2", "0.5", ""]

    def test_text_stays_text_in_a_workbook(self, cli):
        cli(f"{RATE} --output out.xlsx")
        sheet = openpyxl.load_workbook("out.xlsx").active
        assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [
            (n, "s") for n in ["=name", *NAMES]
        ]
        assert sheet["D2"].value == 0.5

    @pytest.mark.parametrize("name", ["in.csv", "./sub/../in.csv", "out.doc", "absent/out.csv"])
    def test_nothing_is_written_over_the_input_or_into_nowhere(self, cli, name):
        Path("sub").mkdir()
        before = Path("in.csv").read_bytes()
        assert cli(f"{RATE} --output {name}").status == 2
        assert Path("in.csv").read_bytes() == before

    @pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.parquet"])
    def test_a_failure_late_in_the_file_leaves_the_old_output(self, cli, monkeypatch, name):
        monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 100)
        Path("in.csv").write_text("eta_sol,eta_sol\n" + "2,\n" * 500 + "2,3\n", "utf-8")
        Path(name).write_text("old", "utf-8")
        assert cli(f"{RATE} --output {name}").status == 2
        assert Path(name).read_text("utf-8") == "old"
        assert {path.name for path in Path().iterdir()} == {"in.csv", name}


def test_a_workbooks_own_cells_keep_their_types(cli):
    made, row = openpyxl.Workbook(), ["007", 7.5, datetime.datetime(2025, 1, 31), 2]
    made.active.append(["name", "size", "made", "eta_sol"])
    made.active.append(row)
    made.save("in.xlsx")
    cli("eval tsm.k --input in.xlsx --output out.xlsx")
    assert [cell.value for cell in openpyxl.load_workbook("out.xlsx").active[2]] == [
        *row,
        0.5,
        None,
    ]


def test_frames_come_back_with_their_index_and_their_other_columns(registry):
    frame = pd.DataFrame(
        {"maker": ["a", "b"], "eta_sol": [2, None]}, index=pd.Index([7, 3], name="id")
    )
    result = registry.evaluate("tsm.k", frame)
    expected = pd.DataFrame({"maker": ["a", "b"], "tsm.k": [0.5, None]}, index=frame.index)
    pd.testing.assert_frame_equal(result.to_pandas(), expected)
    assert result.to_polars().rows() == [("a", 0.5), ("b", None)]
    assert registry.evaluate("tsm.k", pl.DataFrame({"eta_sol": [4]})).to_polars().rows() == [
        (0.75,)
    ]


@pytest.mark.parametrize("library", [pd, pl])
def test_a_frames_header_may_state_a_unit(registry, library):
    columns = {"Size (m2)": [4], "Q_sol (MWh/a)": [2.0], "tsm.Q_nonsol [GJ/a]": [28.8]}
    table = registry.evaluate("tsm.eta_sol", library.DataFrame(columns)).to_polars()
    assert table.to_dicts() == [{"Size (m2)": 4, "tsm.eta_sol": pytest.approx(1.25)}]
    with pytest.raises(heatkpi.InputError, match=r"tsm\.Q_sol: cannot convert kW"):
        registry.evaluate("tsm.eta_sol", library.DataFrame({"Q_sol (kW)": [2], "Q_nonsol": [8]}))


def test_a_series_keeps_the_index_of_its_frame(registry):
    frame = pd.DataFrame(
        {"P_exp": [1, 0], "P_grid": [0, 2]}, index=pd.date_range("2025-01-01", periods=2)
    )
    table = registry.evaluate("trihp.P_net", frame).to_pandas()
    assert (table["trihp.P_net"].tolist(), table.index.equals(frame.index)) == ([1, -2], True)


def test_a_template_has_titles_ranges_and_lists_and_is_read_back(cli):
    assert cli("template tsm.eta_wh_pack --given GTY --output in.xlsx").status == 0
    book = openpyxl.load_workbook("in.xlsx")
    sheet = book.active
    titles, hints, ids = sheet.values
    assert titles[ids.index("tsm.GTY")] == "Gross thermal yield of all collectors"
    assert hints[ids.index("tsm.GTY")] == "a number in kWh/a; at least 0 kWh/a"
    assert [sheet.row_dimensions[row].height for row in (1, 2, 3)] == [30, 75, 15]
    assert "Stockholm" in hints[ids.index("tsm.climate")]
    assert '"average,colder,warmer"' in [
        rule.formula1 for rule in sheet.data_validations.dataValidation
    ]
    case = {
        "case": "4 m²",
        "GTY": 2148,
        "climate": "average",
        "load_profile": "M",
        "tank_class": "D",
        "eta_wh": 0.68,
    }
    sheet.append([case[id.removeprefix("tsm.")] for id in ids])
    book.save("in.xlsx")
    # Abrecht 2024, Table 5.
    assert "202 %" in cli("eval tsm.eta_wh_pack --input in.xlsx").out


def test_a_csv_template_takes_series(cli):
    cli("template trihp.NPV --given I_net C --output in.csv")
    ids = Path("in.csv").read_text("utf-8").splitlines()[-1].split(",")
    case = {"trihp.I_net": "100", "trihp.C": '"[110, 121]"', "trihp.d": "10 %"}
    with Path("in.csv").open("a", encoding="utf-8") as file:
        file.write(",".join(case[id] for id in ids))
    assert "100 €" in cli("eval trihp.NPV --input in.csv").out


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("trihp.El_PV --series log.csv --by month", ["2025-02", "hatched", "El_PV in kWh"]),
        ("trihp.P_net --series log.csv P_grid=1", ["hours at or above"]),
        (f'solarbin.Q_c_j --input "{ROOT}/examples/solarbin.yaml"', ["Q_c_j in kWh/a", "in degC"]),
        (f'tdhp.Q_sol_ij --input "{ROOT}/examples/tdhp.yaml"', ["Q_sol_ij in kWh/a"]),
        ("ecodesign.class_SEER SEER=[3,5,9]", ["number of cases", "A+++"]),
        ("tsm.eta_s_hyb eta_sol_sh=2 eta_s=1 --compare reference", ["reference"]),
    ],
)
def test_a_plot_suits_its_result(cli, command, words):
    Path("log.csv").write_text("time,P_PV,P_exp\n2025-01-31,1,0\n2025-02-01,2,3", "utf-8")
    assert cli(f"eval {command} --plot a.svg").status == 0
    picture = Path("a.svg").read_text("utf-8")
    assert [word for word in words if word not in picture] == []


def test_a_missing_extra_gives_its_install_command(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    run = cli("eval tsm.k eta_sol=2 --plot a.png")
    assert (run.status, 'pip install "heatkpi[plot]"' in run.err) == (2, True)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_the_progress_bar_shows_on_a_terminal_only(monkeypatch, is_terminal):
    stream = io.StringIO()
    monkeypatch.setattr(stream, "isatty", lambda: is_terminal)
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    with progress.progress_bar("rating") as advance:
        advance(0.5)
    assert ("rating" in stream.getvalue()) == is_terminal


def test_numbers_that_were_read_become_numbers_in_a_workbook(cli):
    Path("in.csv").write_text("name;eta_sol\n007;2,5\nb;250 %", "utf-8")
    cli("eval tsm.k --input in.csv --output out.xlsx")
    rows = list(openpyxl.load_workbook("out.xlsx").active.values)
    assert rows[1:] == [("007", 2.5, 0.6, None), ("b", "250 %", 0.6, None)]


def as_cell(value):
    if isinstance(value, dict):
        return f"{value['value']} {value['unit']}"
    return str(value) if isinstance(value, list) else value


@pytest.mark.parametrize("method", ["ecodesign", "solarbin", "task48", "tdhp", "trihp", "tsm"])
def test_a_whole_methods_template_gives_what_the_same_inputs_do(registry, tmp_path, method):
    ids = registry.template(method, tmp_path / "in.xlsx")
    sample = yaml.safe_load((ROOT / f"examples/{method}.yaml").read_text("utf-8"))
    inputs = {id: sample[name] for id in ids if (name := id.partition(".")[2]) in sample}
    book = openpyxl.load_workbook(tmp_path / "in.xlsx")
    book.active.append(["a", *(as_cell(inputs.get(id)) for id in ids)])
    book.save(tmp_path / "in.xlsx")
    result, expected = (
        registry.evaluate_rows(method, tmp_path / "in.xlsx"),
        registry.evaluate(method, inputs),
    )
    assert result.refused == {}
    assert {id: each["value"][0] for id, each in result.to_dict()["results"].items()} == {
        id: each["value"] for id, each in expected.to_dict()["results"].items()
    }
    with pytest.raises(heatkpi.InputError, match="exists already"):
        registry.template(method, tmp_path / "in.xlsx")
