"""What a newcomer types by mistake, and whether the answer leads on."""

import re
import shlex
import sys
from pathlib import Path

import pytest
from support import method, only_fault

import heatkpi
from heatkpi.extras import install_command

# Shipped methods have a COP_A and an f_tank too.
OWN = """
COP_A: {}
f_tank: {expr: 2*COP_A}
x: {axes: row}
total: {expr: sum(x)}
"""
REST = "axes: {row: {}}\nvariants: {high: {set: {f_tank: 3*COP_A}}}"


@pytest.fixture
def own(cli):
    Path("demo").mkdir()
    Path("demo/demo.yaml").write_text(method(OWN, REST), "utf-8")
    Path("case.yaml").write_text("COP_A: 2", "utf-8")
    Path("cases.csv").write_text("COP_A\n2", "utf-8")
    return cli


def test_a_bare_name_is_first_sought_in_the_users_own_method(own):
    for _ in ("planned", "cached"):
        assert own("eval f_tank COP_A=2 --formulas demo").out.startswith("demo.f_tank  4")
    assert own("show COP_A --formulas demo").out.startswith("demo.COP_A")
    registry = heatkpi.load("demo")
    assert registry["f_tank"].id == "demo.f_tank"
    assert registry.affected("COP_A") == ["demo.f_tank"]
    assert registry["GTY"].id == "tsm.GTY"


def test_a_name_in_two_own_methods_stays_ambiguous(own):
    Path("demo/other.yaml").write_text("method: other\nquantities: {f_tank: {}}", "utf-8")
    run = own("eval f_tank COP_A=2 --formulas demo")
    assert (run.status, "Write demo.f_tank or other.f_tank." in run.err) == (2, True)


@pytest.mark.parametrize(
    ("command", "mend"),
    [
        ("check demo", 'write --formulas "demo".'),
        ("check demo/demo.yaml", 'write --formulas "demo/demo.yaml".'),
        ("docs demo --output site", 'write --formulas "demo".'),
        ("eval demo.f_tank COP_A=2", 'write --formulas "demo".'),
        ("eval elsewhere.xyz", "A method of your own needs --formulas DIR."),
        ("eval dmeo --formulas demo", "Did you mean demo?"),
        ("eval tsm.f_tnak", "Did you mean tsm.f_tank?"),
        ("eval demo cases.csv --formulas demo", "Put --input before it."),
        ("eval demo case.yaml --formulas demo", "before it, or --formulas if it has formulas."),
        ("eval tsm.k Q_sol = 2", "no space at the =."),
        ("eval tsm.k Q_sol =2", "no space at the =."),
        ("eval demo.total --formulas demo", "a file that --series reads."),
        ("eval demo --formulas demo --input cases.csv --series cases.csv", "or as NAME=VALUE."),
        ("docs --formulas demo --output annex.docx", 'Write --to docx --output "annex".'),
    ],
)
def test_a_slip_gets_its_own_mend(own, command, mend):
    run = own(command)
    assert (run.status, run.err.strip()[-len(mend) :]) == (2, mend)


def test_the_command_that_a_template_suggests_works(own):
    told = own("template f_tank --formulas demo --variant high --output sheet.csv").err
    with Path("sheet.csv").open("a", encoding="utf-8") as sheet:
        sheet.write("5\n")
    assert own(told.partition("heatkpi ")[2] + " --format csv").out.split()[-1] == "5,15.0,"


def test_unknown_headers_are_listed_though_decimal_commas_split_the_rows(cli):
    Path("log.csv").write_text("Zeit;Ertrag;Last\n01.01.2025;0,5;1,5\n02.01.2025;0,6;1,5", "utf-8")
    assert "It has 'Zeit', 'Ertrag' and 'Last'" in cli("eval tsm.k --input log.csv").err


def test_a_report_names_every_input_that_was_not_used(cli):
    names = [f"x{number:02}" for number in range(30)]
    Path("demo.yaml").write_text(method("".join(f"{name}: {{}}\n" for name in names)), "utf-8")
    Path("wide.csv").write_text(",".join(names) + "\n" + ",".join("1" * 30), "utf-8")
    for inputs in (" ".join(f"{name}=1" for name in names), "--input wide.csv"):
        cli(f"eval demo.x00 {inputs} --formulas demo.yaml --report report.html")
        text = Path("report.html").read_text("utf-8").partition("not used for these")[2]
        warning = re.split("</li>|</p>", text)[0]
        assert [name for name in names[1:] if name not in warning] == []


@pytest.mark.parametrize(
    ("quantities", "mend"),
    [
        ("P: {formula: 1}", "Did you mean expr?"),
        ("P: {unit: kW}\nt: {unit: h}\nQ: {expr: P*t, unit: kWh/a}", "divide by a period in a."),
    ],
)
def test_a_slip_in_a_formula_file_gets_its_own_mend(quantities, mend):
    assert only_fault(quantities).endswith(mend)


@pytest.mark.parametrize("python", ["/env/bin/python", "/my env/bin/python"])
def test_an_extra_is_installed_into_the_python_that_runs(monkeypatch, python):
    monkeypatch.setattr(sys, "executable", python)
    assert shlex.split(install_command("pdf")) == [python, "-m", "pip", "install", "heatkpi[pdf]"]
