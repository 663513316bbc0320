"""`heatkpi import`: its answer, its targets, and what it refuses."""

import json
import runpy
import sys
import zipfile

import openpyxl
import pytest
from importing.workbooks import write
from support import shared

from heatkpi.importing.workbook import formulas, reading

CELLS = {
    "My input!A1": "Area",
    "My input!B1": 20,
    "My input!B2": 3,
    "Calc!A1": ("='My input'!B1*2", 40),
    "Calc!A2": ("=A1+1", 41),
    "Calc!C1": ("=BESSELI('My input'!B2,1)", 3.95),
}


@pytest.fixture
def book(tmp_path):
    return write(tmp_path / "Heat loss.xlsx", CELLS, names={"result": "=Calc!$A$2"})


def test_the_answer_lists_every_formula_cell(cli, book):
    run = cli("import 'Heat loss.xlsx' --output out --format json")
    answer = json.loads(run.out)
    assert run.status == 1
    assert (answer["method"], answer["formulas"], answer["agreeing"]) == ("heat_loss", 3, 2)
    assert answer["cells"]["My input!B1"] == {"id": "heat_loss.Area"}
    assert answer["left"] == [{"cell": "Calc!C1", "why": "BESSELI has no counterpart"}]
    assert "61" in cli("eval heat_loss.result Area=30 --formulas out").out


@pytest.mark.parametrize("target", ["Calc!A1", "calc!$A$1", "\"'Calc'!A1:B1\""])
def test_a_target_takes_only_what_it_needs(cli, book, target):
    run = cli(f"import 'Heat loss.xlsx' --output out --target {target} --format json")
    assert (run.status, list(json.loads(run.out)["cells"])) == (0, ["My input!B1", "Calc!A1"])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--target Calk!A1", "Did you mean Calc?"),
        ("--target A1", "Write the sheet and the cell"),
        ("--target 'My input!B1'", "My input!B1 holds no formula"),
        ("--method 2nd", "cannot be the name of a method"),
        ("--method tsm", "is a shipped method"),
        ("--comments audit.txt", "cannot tell the format"),
    ],
)
def test_a_wrong_flag_is_refused_before_anything_is_written(cli, book, tmp_path, flags, words):
    run = cli(f"import 'Heat loss.xlsx' --output out {flags}")
    assert (run.status, (tmp_path / "out").exists()) == (2, False)
    assert words in run.err


def test_nothing_is_overwritten_unasked_and_no_edit_ever(cli, book, tmp_path):
    line = "import 'Heat loss.xlsx' --output out --target result"
    assert cli(line).status == 0
    assert "--overwrite" in cli(line).err
    assert cli(f"{line} --overwrite").status == 0
    file = tmp_path / "out" / "02_Calc.yaml"
    file.write_text(edited := file.read_text() + "# checked\n")
    assert "would be lost" in cli(f"{line} --overwrite").err
    assert file.read_text() == edited


def test_a_workbook_without_stored_results_says_how_to_get_them(cli, tmp_path):
    unsaved = openpyxl.Workbook()
    unsaved.active.append([2, "=A1*2"])
    unsaved.save("none.xlsx")
    write(tmp_path / "zeros.xlsx", {"A1": 2, "B1": ("=A1*2", 0)})
    for name in ("none", "zeros"):
        assert "recalculate it" in cli(f"import {name}.xlsx --output out").err


@pytest.mark.parametrize("content", [b"", b"a;b\n1;2\n", b"\xd0\xcf\x11\xe0" + bytes(600), None])
def test_a_file_that_is_no_workbook_is_refused(cli, tmp_path, content):
    if content is not None:
        (tmp_path / "b.xlsx").write_bytes(content)
    run = cli("import b.xlsx --output out")
    assert run.status == 2
    assert ("Check the path" if content is None else "save it as .xlsx") in run.err


def test_a_file_that_unpacks_to_too_much_is_refused_unread(cli, book, monkeypatch):
    with zipfile.ZipFile(book, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet9.xml", bytes(8_000_000))
    monkeypatch.delattr(openpyxl, "load_workbook")
    assert "200 times its size" in cli("import 'Heat loss.xlsx' --output out").err
    monkeypatch.setattr(reading, "MOST_UNPACKED_BYTES", 1_000_000)
    assert "the limit of 1 MB" in cli("import 'Heat loss.xlsx' --output out").err


def test_too_many_formulas_or_cells_in_ranges_are_refused(cli, book, tmp_path, monkeypatch):
    write(tmp_path / "wide.xlsx", {"T!XFD9000": 1, "A1": ("=SUM(T!A1:XFD9000)", 1)})
    assert "the limit of 5,000,000 cells" in cli("import wide.xlsx --output out").err
    monkeypatch.setattr(reading, "MOST_FORMULAS", 2)
    assert "the limit of 2 formula cells" in cli("import 'Heat loss.xlsx' --output out").err


def test_a_sheet_with_too_many_formulas_is_left_and_the_others_imported(cli, tmp_path, monkeypatch):
    write(tmp_path / "b.xlsx", {"A1": 2, "A2": ("=A1*2", 4), "Long!A1": ("=1+2+3+4+5+6+7", 28)})
    monkeypatch.setattr(formulas, "MOST_CHARACTERS", 10)
    answer = json.loads(cli("import b.xlsx --output out --format json").out)
    assert (answer["agreeing"], [each["cell"] for each in answer["left"]]) == (1, ["Long!A1"])
    monkeypatch.setattr(formulas, "MOST_CHARACTERS", 3)
    assert "the limit of 3 characters" in cli("import b.xlsx --output other").err


@pytest.mark.parametrize(
    "name",
    ["apartment_block", "boiler_efficiency", "cooling_coil", "envelope_bri", "mcs_heat_pump"],
)
def test_a_real_workbook_gives_a_spreadsheets_results(name, monkeypatch, capsys):
    cases = shared("data", "workbooks", f"{name}.json")
    monkeypatch.setattr(sys, "argv", ["run-workbooks", str(cases)])
    with pytest.raises(SystemExit) as end:
        runpy.run_path(str(shared("tools", "run-workbooks")), run_name="__main__")
    printed = capsys.readouterr().out
    assert end.value.code == 0, printed
    agreeing, _, count = printed.split()[1:4]
    is_partial = json.loads(cases.read_text("utf-8")).get("partial")
    assert int(agreeing) >= (0.4 if is_partial else 1) * int(count)
