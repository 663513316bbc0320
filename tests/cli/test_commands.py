import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import method

A168 = "GTY=1095 climate=average load_profile=M"


def test_json_holds_fractions_and_what_to_cite(cli):
    data = json.loads(
        cli(f"eval tsm.f_sol_wh {A168} --compare figure4 --explain --format json").out
    )
    assert data["results"]["tsm.f_sol_wh"] == {"value": pytest.approx(1.82, abs=0.005), "unit": "-"}
    assert (data["warnings"], data["editions"]) == ([], {"tsm": "2024"})
    assert data["compare"]["variants"] == ["tsm.figure4"]
    assert data["explanation"][0]["steps"][-1]["ref"].startswith("eq. 12")


def test_flags_targets_and_inputs_may_come_in_any_order(cli):
    assert (
        "182.4 %" in cli("eval GTY=1095 --digits 4 climate=average tsm.f_sol_wh load_profile=M").out
    )


def test_warnings_and_defaults_go_to_standard_error(cli):
    run = cli("eval tsm.f_sol_wh GTY_25=100 GTY_50=50 climate=average load_profile=M --format json")
    assert json.loads(run.out)["defaults"] == ["tsm.n_col"]
    assert run.status == 0
    assert "prints a dash" in run.err
    assert "defaults were used for tsm.n_col" in run.err


def test_a_refused_case_gives_status_1_and_an_empty_cell(cli):
    run = cli("eval tsm.k tsm.Q_load Q_sol='[1, -1] MWh/a' Q_nonsol=1000 --format csv")
    assert (run.status, run.out) == (1, "tsm.k,tsm.Q_load [kWh/a]\n0.5,2000.0\n,\n")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("case.yaml", "tsm.Q_sol: 2,5 MWh/a\nQ_nonsol: 10 000\neta_nonsol:\n"),
        ("case.yml", "Q_sol: {value: 2.5, unit: MWh/a}\nQ_nonsol: 1e4"),
        ("case.json", '{"Q_sol":"2.5 MWh/a","Q_nonsol":10000,"eta_nonsol":null}'),
        ("CASE.JSON", '\ufeff{\n\t"Q_sol": 2.5e3,\n\t"Q_nonsol": 10000\n}'),
    ],
)
def test_one_case_comes_from_a_file(cli, name, text):
    Path(name).write_text(text, "utf-8")
    assert "125 %" in cli(f"eval tsm.eta_sol --input {name}").out
    assert "150 %" in cli(f"eval tsm.eta_sol --input {name} tsm.Q_nonsol=5000").out


def test_a_choice_in_a_file_may_have_another_letter_case(cli):
    Path("case.yaml").write_text("GTY: 1095\nclimate: Average\nload_profile: m", "utf-8")
    assert "182 %" in cli("eval tsm.f_sol_wh --input case.yaml").out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Q_sol: 1\nQ_nonsol: 2 kW", "case.yaml:2: tsm.Q_nonsol: cannot convert"),
        ("Q_sol: 1\nQ_nonsl: 2", "case.yaml:2: unknown quantity"),
        ("Q_sol: 1\nQ_sol: 2", "case.yaml:2:1: error: 'Q_sol' stands twice"),
        ("Q_sol: [1,5, 2]", "decimal comma"),
        ("- 1", "must map names to values"),
    ],
)
def test_a_fault_in_an_input_file_has_its_line(cli, text, words):
    Path("case.yaml").write_text(text, "utf-8")
    run = cli("eval tsm.eta_sol --input case.yaml")
    assert (run.status, run.out) == (2, "")
    assert words in run.err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("evl tsm", "Did you mean eval?"),
        ("--formulas x eval", "command first"),
        ("eval", "no target"),
        ("eval tsm.k --varaint x", "Did you mean --variant?"),
        ("eval tsm.k --format xml", "invalid choice"),
        ("eval tsm.k --digits 0", "1 to 17"),
        ("eval tsm.k Q_sol=1 Q_sol=2", "twice"),
        ("eval tsm.k Q_sol=2 MWh/a", 'Q_sol="2 MWh/a"'),
        ("eval tsm.k eta_s=92 %", 'eta_s="92 %"'),
        ("eval tsm.k Q_sol=2 000", 'Q_sol="2 000"'),
        ("eval tsm.k Q_sol=2kwh/a", "Did you mean kWh/a?"),
        ("eval tsm.k --input absent.yaml", "cannot read the file"),
        ("eval tsm.k --formulas absent", "no such folder"),
        ("list tms", "Did you mean tsm?"),
        ("show tsm.eta_so", "Did you mean tsm.eta_sol?"),
        ("new tsm", "extends: tsm"),
        ("new 'my method'", "cannot be a method's name"),
    ],
)
def test_a_mistake_gives_status_2_and_a_mend(cli, line, words):
    run = cli(line)
    assert (run.status, run.out) == (2, "")
    assert words in run.err
    assert "mend: " in run.err


def test_list_browses_and_searches(cli):
    assert "The Simplified Method" in cli("list").out
    found = json.loads(cli("list tsm --search 'TANK solics' --format json").out)["quantities"]
    assert [record["id"] for record in found] == ["tsm.f_tank"]


def test_show_tells_of_formula_source_variants_and_errata(cli):
    text = cli("show tsm.x_held").out
    for words in (
        "Piecewise((Min(x_wh",
        "Abrecht",
        "as_printed: x_wh",
        "falls past its vertex",
        "own reading",
    ):
        assert words in text
    assert "with_pump" in cli("show tsm").out


def test_a_citation_has_the_fingerprint_of_the_result(cli, registry):
    fingerprint = registry.evaluate("tsm.eta_sol", {"Q_sol": 1, "Q_nonsol": 1}).fingerprint
    text = cli("show tsm.eta_sol --cite").out
    assert all(words in text for words in ("Abrecht", "eq. 4", "edition 2024", fingerprint))
    assert registry.fingerprint("tsm") in cli("show tsm --cite").out


def test_a_new_method_checks_clean_and_is_never_overwritten(cli):
    assert cli("new mine").status == 0
    report = json.loads(cli("check --formulas mine --format json").out)
    assert (report["findings"], report["claims"]["mine.rod_never_helps"]["verdict"]) == (
        [],
        "proved",
    )
    assert Path("mine/heatkpi.schema.json").read_text("utf-8") == cli("schema").out
    Path("mine/mine.yaml").write_text("my work", "utf-8")
    assert cli("new mine").status == 2
    assert Path("mine/mine.yaml").read_text("utf-8") == "my work"


def test_a_series_is_printed_along_its_axis(cli):
    text = method(
        "x: {axes: p, unit: kW}\ny: {axes: p, expr: 2*x, unit: kW}", "axes: {p: {labels: [A, B]}}"
    )
    Path("demo.yaml").write_text(text, "utf-8")
    assert cli("eval demo.y x='[1, 2]' --formulas .").out.startswith(
        "p  demo.y\nA    2 kW\nB    4 kW\n"
    )


@pytest.mark.parametrize("encoding", ["cp437", "cp1252", "ascii"])
def test_a_console_with_a_legacy_code_page_gets_readable_text(tmp_path, encoding):
    (tmp_path / "demo.yaml").write_text(method("y: {title: η ≥ 5 €, value: 1, unit: m²}"), "utf-8")
    run = subprocess.run(
        [sys.executable, "-m", "heatkpi", "eval", "demo.y", "--formulas", tmp_path],
        env=os.environ | {"PYTHONIOENCODING": encoding},
        capture_output=True,
        encoding=encoding,
    )
    assert (run.returncode, run.stderr) == (0, "")
    assert "  eta " in run.stdout
