"""CSV for Excel, and a table that is rated twice."""

from pathlib import Path

import openpyxl
import pytest
from support import method

import heatkpi

GERMAN = "Größe;Tag;Fläche;Q_sol;Q_nonsol\n007;1.2.2025;2,5;1.000,5;1,0005 MWh/a\n"
ENGLISH = 'Größe,Tag,Fläche,Q_sol,Q_nonsol\n007,1.2.2025,2.5,"1,000.5",1.0005 MWh/a\n'
RATE = "eval tsm.k --input in.csv"


def text_of(name):
    return Path(name).read_text("utf-8")


@pytest.mark.parametrize(
    ("given", "style", "row"),
    [
        (GERMAN, "excel-de", "007;1.2.2025;2,5;1.000,5;1,0005 MWh/a;0,5;"),
        (ENGLISH, "excel-de", "007;1.2.2025;2,5;1000,5;1,0005 MWh/a;0,5;"),
        (GERMAN, "excel-en", "007,1.2.2025,2.5,1000.5,1.0005 MWh/a,0.5,"),
    ],
)
def test_a_style_for_excel_has_one_decimal_mark_and_is_read_back(cli, given, style, row):
    Path("in.csv").write_text(given, "utf-8")
    assert "--csv-style" not in cli(f"{RATE} --output out.csv --csv-style {style}").err
    head, written = text_of("out.csv").splitlines()
    assert (head[:6], written) == ("\ufeffGröße", row)
    assert cli(f"{RATE} --format csv --csv-style {style}").out == text_of("out.csv")
    assert "2001 kWh/a" in cli("eval tsm.Q_load --input out.csv").out


def test_the_plain_style_is_the_default_and_names_the_other(cli):
    Path("in.csv").write_text(GERMAN, "utf-8")
    assert "--csv-style excel-de" in cli(f"{RATE} --output out.csv").err
    assert text_of("out.csv") == (
        "Größe,Tag,Fläche,Q_sol,Q_nonsol,tsm.k,refused\n"
        '007,1.2.2025,"2,5","1.000,5","1,0005 MWh/a",0.5,\n'
    )


def test_a_workbooks_mixed_column_gets_the_mark_and_a_formula_stays_text(cli):
    book = openpyxl.Workbook()
    for row in (["size", "eta_sol"], [-2.5, 2], ["@a.b", 2.5]):
        book.active.append(row)
    book.save("in.xlsx")
    run = cli("eval tsm.k --input in.xlsx --format csv --csv-style excel-de")
    assert run.out.splitlines()[1:] == ["-2,5;2;0,5;", "'@a.b;2,5;0,6;"]


def test_every_command_that_writes_csv_has_the_style(cli):
    for name, factor in (("old", 1.5), ("new", 2.5)):
        text = method(f"x: {{range: {{min: 0.5, max: 2}}}}\ny: {{expr: {factor}*x}}")
        Path(f"{name}.yaml").write_text(text, "utf-8")
    style = "--csv-style excel-de --formulas old.yaml"
    assert cli(f"eval demo.y x=1 --format csv {style}").out == "\ufeffdemo.y\n1,5\n"
    assert cli(f"list demo --format csv {style}").out.startswith("\ufeffid;role;")
    assert ";1,5;2,5;" in cli("diff old.yaml new.yaml x=1 --format csv --csv-style excel-de").out
    cli(f"template tsm.k --output sheet.csv {style}")
    assert text_of("sheet.csv").endswith("tsm.Q_sol;tsm.Q_nonsol\n")
    cli(f"export demo.y --to vectors --output cases.csv {style}")
    assert "0,5;0,75\n" in text_of("cases.csv")
    assert cli("conform demo cases.csv --formulas old.yaml").status == 0
    heatkpi.load("old.yaml").export("demo.y", "vectors", "again.csv", csv_style="excel-de")
    assert text_of("again.csv") == text_of("cases.csv")


@pytest.mark.parametrize(
    "line", ["list", "eval tsm.k eta_sol=2 --output a.tsv", "export tsm.k --to c --output a.c"]
)
def test_a_style_without_csv_is_refused(cli, line):
    run = cli(f"{line} --csv-style excel-en")
    assert (run.status, "--csv-style is for" in run.err) == (2, True)


@pytest.mark.parametrize("targets", ["tsm.k tsm.Q_load", "tsm", "tsm.k --compare as_printed"])
def test_a_table_that_is_rated_again_has_each_column_once(cli, targets):
    Path("in.csv").write_text("Q_sol,Q_nonsol\n1,3\nx,3\n", "utf-8")
    cli(f"eval {targets} --input in.csv --output first.csv")
    Path("mended.csv").write_text(text_of("first.csv").replace("\nx,", "\n1,"), "utf-8")
    run = cli(f"eval {targets} --input mended.csv --format csv")
    head, first, second = run.out.splitlines()
    assert (run.status, head) == (0, text_of("first.csv").splitlines()[0])
    assert "0.25" in second.split(",")
    assert (second, second[-1]) == (first, ",")


def test_a_changed_input_replaces_the_old_result_or_is_warned_of(cli):
    Path("in.csv").write_text("Q_sol,Q_nonsol\n1,3\n", "utf-8")
    cli("eval tsm.k tsm.Q_load --input in.csv --output first.csv")
    Path("changed.csv").write_text(text_of("first.csv").replace("\n1,3", "\n1,1"), "utf-8")
    run = cli("eval tsm.k tsm.Q_load --input changed.csv --format csv")
    assert (run.out.splitlines()[1], "rated before" in run.err) == ("1,1,0.5,2.0,", False)
    run = cli("eval tsm.k --input changed.csv --format csv")
    assert "the old values in 'tsm.Q_load [kWh/a]'" in run.err
