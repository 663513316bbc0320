import csv
import json
from pathlib import Path

import openpyxl
import pytest
from support import demo, method

import heatkpi

PUMP = """
    Q:       {unit: kWh_th/a, range: {min: 0}, typical: [5000, 20000]}
    W:       {unit: kWh_el/a, range: {above: 0}, typical: [1000, 6000]}
    share:   {unit: "%", range: {min: 0, max: 1}, default: 100 %}
    climate: {choices: [average, colder, warmer]}
    bonus:   {by: climate, values: {average: 1.0, colder: 1.1, warmer: 0.9}}
    SPF:     {expr: "Min(Max(share*bonus*Q/W, 1), 6)", round_to: 0.1}
    limits:  {axes: grade, value: {A: 5, B: 4, C: 2.5}}
    label:   {expr: 'classify(SPF, limits, otherwise="D")'}
"""
GRADES = "axes: {grade: {labels: [A, B, C]}, bin: {max_length: 30}}"
SEASON = """
    T:     {unit: degC, axes: bin, order: ascending, typical: [-10, 15]}
    P:     {unit: kW, axes: bin, range: {min: 0}, typical: [1, 10]}
    T_out: {unit: degC, typical: [-10, 15]}
    P_out: {expr: 'interp(T_out, T, P, ends="hold")', unit: kW}
"""


@pytest.fixture(scope="module")
def pump():
    return demo(PUMP, GRADES)


@pytest.fixture(scope="module")
def cases(pump):
    return pump.vectors("demo")


def table_of(vectors):
    return vectors.inputs | vectors.results


def test_few_cases_reach_every_row_class_limit_and_range_edge(cases):
    values = {id.removeprefix("demo."): set(cells) for id, cells in table_of(cases).items()}
    assert (cases.unreached, len(cases) <= 12) == ([], True)
    assert values["climate"] == {"average", "colder", "warmer"}
    assert values["label"] == {"A", "B", "C", "D"}
    assert values["SPF"] >= {1, 2.5, 4, 5, 6}
    assert values["share"] >= {None, 0, 1}
    assert 0 in values["Q"]


def test_the_inputs_are_round_and_mostly_typical(cases):
    drawn = cases.inputs["demo.W"]
    assert [W for W in drawn if float(f"{W:.3g}") != W] == []
    assert sum(1000 <= W <= 6000 for W in drawn) >= 0.8 * len(drawn)


def test_the_results_are_those_of_the_formula(cases):
    bonus = {"average": 1.0, "colder": 1.1, "warmer": 0.9}
    for Q, W, share, climate, SPF in zip(
        *cases.inputs.values(), cases.results["demo.SPF"], strict=True
    ):
        unrounded = min(max((1 if share is None else share) * bonus[climate] * Q / W, 1), 6)
        assert pytest.approx(unrounded, abs=0.0500001) == SPF


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("colder: 1.1", "colder: 1.2"),
        ("warmer: 0.9", "warmer: 1.0"),
        ("Q/W, 1)", "Q/W, 0.8)"),
        ("1), 6)", "1), 7)"),
        ("B: 4,", "B: 4.01,"),
        ("B: 4,", "B: 3.8,"),
        ("default: 100 %", "default: 80 %"),
    ],
)
def test_the_final_results_alone_expose_a_mistake(cases, right, wrong):
    mistaken = demo(PUMP.replace(right, wrong), GRADES)
    finals = {id: cases.results[id] for id in ("demo.SPF", "demo.label")}
    assert not mistaken.conform("demo", cases.inputs | finals).ok


def test_a_seed_gives_the_same_cases_and_another_seed_others(pump, cases):
    assert pump.vectors("demo").inputs == cases.inputs
    assert pump.vectors("demo", seed=1).inputs != cases.inputs


def test_what_cannot_be_reached_is_said():
    registry = demo(
        'x: {range: {min: 0}}\ny: {expr: "Piecewise((1, x < -1), (2, x == 37), (3, True))"}'
    )
    vectors = registry.vectors("demo.y")
    assert vectors.unreached == [
        "demo.y: x < -1 with both sides equal",
        "demo.y: the branch for x < -1",
    ]
    assert set(vectors.results["demo.y"]) == {2, 3}


def test_a_series_has_the_length_asked_for_and_is_read_beyond_both_ends():
    vectors = demo(SEASON, GRADES).vectors("demo.P_out", lengths={"bin": 7})
    pairs = list(zip(vectors.inputs["demo.T"], vectors.inputs["demo.T_out"], strict=True))
    assert all(len(set(T)) == 7 and sorted(T) == T for T, _ in pairs)
    assert {(x > T[0]) + (x > T[-1]) for T, x in pairs} == {0, 1, 2}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"lengths": {"bins": 3}}, "Did you mean bin?"),
        ({"lengths": {"bin": 0}}, "cannot have 0 places"),
        ({"lengths": {"bin": 31}}, "at most 30 places"),
        ({"lengths": {"grade": 2}}, "fixes the axis grade at 3"),
        ({"given": "P_out"}, "nothing to compute for demo.P_out"),
        ({"seed": "x"}, "no whole number"),
    ],
)
def test_what_cannot_be_exported_is_refused(options, cause):
    with pytest.raises(heatkpi.InputError, match=cause):
        demo(PUMP + SEASON, GRADES).vectors(["demo.P_out", "demo.label"], **options)


def test_conform_passes_on_the_cases_that_the_command_writes(cli):
    """test_differential.py does this for every method, since it has their vectors at hand."""
    facts = json.loads(cli("export ahri550590 --to vectors --output v.csv --format json").out)
    report = json.loads(cli("conform ahri550590 v.csv --format json").out)
    assert report["agreeing"] == report["cases"] == facts["cases"]
    assert (sorted(report["answers"]), report["warnings"]) == (sorted(facts["results"]), [])


def test_a_given_quantity_that_looks_like_an_answer_is_marked_in_the_file(cli):
    cli("export tsm.f_sol_wh --given GTY Q_wh_sol --to vectors --output v.csv")
    with Path("v.csv").open(encoding="utf-8") as file:
        first = next(csv.DictReader(file))
    assert ("tsm.GTY [kWh/a]" in first, first["given columns"]) == (True, "tsm.Q_wh_sol")
    assert cli("conform tsm v.csv").status == 0
    cli("export tsm.f_sol_wh --given Q_ref f_profile --to vectors --output w.csv")
    assert cli("conform tsm w.csv").status == 0


def test_a_workbook_passes_once_it_is_filled_in_and_not_before(cli):
    cli("export tsm.eta_sol --to vectors --output v.xlsx")
    unfilled = cli("conform tsm v.xlsx")
    assert (unfilled.status, "has no answers" in unfilled.err) == (2, True)
    book = openpyxl.load_workbook("v.xlsx")
    for Q_sol, Q_nonsol, answer in book["Cases"].iter_rows(min_row=2, max_col=3):
        answer.value = 1 + Q_sol.value / Q_nonsol.value if Q_nonsol.value else None
    book.save("v.xlsx")
    assert cli("conform tsm v.xlsx").status == 0
    assert book["Our answers"]["A2"].value == pytest.approx(book["Cases"]["C2"].value)


def test_an_unfilled_workbook_does_not_blame_its_given_column(cli):
    cli("export tsm.x_wh --given GTY --to vectors --output v.xlsx")
    assert "nothing is filled in for tsm.Q_ref" in cli("conform tsm v.xlsx").err


def test_a_file_of_an_unknown_format_is_not_written(cli):
    run = cli("export tsm --to vectors --output v.txt")
    assert (run.status, list(Path().iterdir())) == (2, [])


def test_vectors_are_never_written_over_a_formula_file(tmp_path):
    formulas, link = tmp_path / "demo.yaml", tmp_path / "cases.csv"
    formulas.write_text(text := method(PUMP, GRADES), "utf-8")
    vectors = heatkpi.load(tmp_path).vectors("demo.SPF")
    link.hardlink_to(formulas)
    with pytest.raises(heatkpi.InputError, match="is an input, and is never written over"):
        vectors.write(link)
    assert formulas.read_text("utf-8") == text


def test_a_long_list_of_unreached_branches_is_cut_short_on_the_console(cli):
    branches = ", ".join(f"({n}, x > {n})" for n in range(2, 34))
    text = f"x: {{range: {{min: 0, max: 1}}}}\ny: {{expr: 'Piecewise({branches}, (x, True))'}}"
    Path("demo.yaml").write_text(method(text), "utf-8")
    command = "export demo --formulas demo.yaml --to vectors --output v.csv"
    unreached, said = json.loads(cli(f"{command} --format json").out)["unreached"], cli(command).out
    assert len(unreached) > 30 == said.count("  demo.y: ")
    assert f"and {len(unreached) - 30} more." in said
