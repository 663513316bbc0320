"""Expected values are hand calculations, or cells of Abrecht 2024, Table 3."""

import json
from pathlib import Path

import pandas as pd
import pytest
from support import demo

import heatkpi

BOILER = """
    Q_sol:    {unit: kWh_th/a, range: {min: 0}}
    Q_nonsol: {unit: kWh_th/a, range: {min: 0}}
    eta_gen:  {unit: "%", range: {min: 0.1, max: 6}, default: 90 %}
    f_max:    {unit: "%", value: 300 %}
    Q_load:   {expr: Q_sol + Q_nonsol, unit: kWh_th/a}
    eta_sol:  {expr: "Min(Q_load/Q_nonsol, f_max)", unit: "%", range: {max: 300 %}}
    eta_hyb:  {expr: eta_sol*eta_gen, unit: "%"}
    grade:    {expr: 'Piecewise(("A", eta_hyb >= 1.5), ("B", True))', choices: [A, B]}
"""
VARIANTS = """
    variants:
      low_cap: {ref: Annex Z, set: {f_max: 200 %}}
      no_cap: {set: {eta_sol: Q_load/Q_nonsol}}
"""
SEASON = """
    h: {unit: h/a, axes: bin}
    P: {unit: kW, axes: bin}
    E: {expr: h*P, unit: kWh/a, axes: bin}
    total: {expr: sum(E), unit: kWh/a}
"""
HEAT = {"Q_sol": [1000, 3000, 9000], "Q_nonsol": [4000, 2000, 1000]}
ETA_SOL = [1.25, 2.5, 3]


@pytest.fixture(scope="module")
def boiler():
    return demo(BOILER, VARIANTS)


@pytest.fixture(scope="module")
def season():
    return demo(SEASON, "axes: {bin: {title: Bins}}")


def refusal(registry, table, *more, **options):
    with pytest.raises(heatkpi.InputError) as caught:
        registry.conform("demo", table, *more, **options)
    return str(caught.value)


def test_right_answers_agree_and_no_variant_is_named(boiler):
    report = boiler.conform("demo", HEAT | {"eta_sol": ETA_SOL, "grade": ["B", "A", "A"]})
    assert (report.ok, report.cases, report.agreeing) == (True, 3, 3)
    assert (report.answers, report.matching_variants) == (["demo.eta_sol", "demo.grade"], [])


@pytest.mark.parametrize(
    ("tol", "is_told"), [(0.5, True), ("eta_sol=1", True), ("50%", False), (0.005, False)]
)
def test_a_bare_tolerance_that_was_likely_meant_in_points_gets_a_warning(boiler, tol, is_told):
    report = boiler.conform("demo", HEAT | {"eta_sol": ETA_SOL}, tol=tol)
    assert any("points" in warning for warning in report.warnings) == is_told


@pytest.mark.parametrize(("header", "is_told"), [("eta_sol", True), ("eta_sol [%]", False)])
def test_percentages_that_pass_for_fractions_get_a_hint(boiler, header, is_told):
    report = boiler.conform("demo", HEAT | {header: [125, 250, 300]})
    assert any("100 times ours" in warning for warning in report.warnings) == is_told
    assert report.ok != is_told


def test_a_table_that_eval_wrote_is_read_without_a_warning(boiler):
    assert boiler.conform("demo", HEAT | {"eta_sol": ETA_SOL, "refused": [""] * 3}).warnings == []


def test_a_frame_does_as_well_as_a_file(boiler):
    assert boiler.conform("demo", pd.DataFrame(HEAT | {"eta_sol": [1.25, 2.5, 4]})).agreeing == 2


def test_the_first_step_to_diverge_is_named_and_not_those_that_follow_from_it(boiler):
    answers = {"eta_hyb": [1.125, 2.34, 2.7], "eta_sol": [1.25, 2.6, 3], "Q_load": [5e3, 5e3, 1e4]}
    report = boiler.conform("demo", HEAT | answers)
    (step,) = report.divergences
    assert (step.id, step.line, step.theirs, step.ours) == ("demo.eta_sol", 2, 2.6, 2.5)
    assert step.numbers == "Min((5000 kWh/a)/(2000 kWh/a), (300 %))"
    assert report.differing == {2: ["demo.eta_sol", "demo.eta_hyb"]}


def test_steps_without_a_column_are_named_as_possible_causes(boiler):
    (step,) = boiler.conform("demo", HEAT | {"eta_hyb": [1, 2.25, 2.7]}).divergences
    assert step.unseen == ["demo.eta_sol", "demo.Q_load"]


@pytest.mark.parametrize(
    ("answers", "variants"),
    [([1.25, 2, 2], ["low_cap"]), ([1.25, 2.5, 10], ["no_cap"]), ([1.25, 2, 10], [])],
)
def test_a_variant_matches_only_if_it_explains_every_answer(boiler, answers, variants):
    report = boiler.conform("demo", HEAT | {"eta_sol": answers})
    assert (report.ok, report.matching_variants) == (False, variants)
    for name in variants:
        assert boiler.conform("demo", HEAT | {"eta_sol": answers}, variant=name).ok


@pytest.mark.parametrize(
    ("tol", "agreeing"),
    [
        (None, 0),
        (0.005, 0),
        (20, 1),
        ("0.5%", 1),
        ("0.3%", 0),
        (["0.004", "Q_load=20"], 1),
        (["0.0039", "Q_load=20"], 0),
        ({"eta_sol": "0.4 %", "Q_load": "0.02 MWh/a"}, 1),
        ({"eta_sol": "0.35 %", "Q_load": "0.02 MWh/a"}, 0),
    ],
)
def test_a_percent_tolerance_is_points_for_a_percentage_and_else_relative(boiler, tol, agreeing):
    table = {"Q_sol": [1000], "Q_nonsol": [4000], "Q_load": [5020], "eta_sol": [1.254]}
    assert boiler.conform("demo", table, tol=tol).agreeing == agreeing


@pytest.mark.parametrize(("factor", "is_ok"), [(1 + 5e-10, True), (1 + 2e-9, False)])
def test_the_default_tolerance_is_a_relative_1e_9(boiler, factor, is_ok):
    assert boiler.conform("demo", HEAT | {"eta_sol": [x * factor for x in ETA_SOL]}).ok == is_ok


def test_the_noise_of_a_cancellation_is_no_divergence():
    registry = demo("a: {}\nb: {}\nc: {}\nrest: {expr: a + b - c}")
    table = {"a": [0.1, 0.1], "b": [0.2, 0.2], "c": [0.3, 0.3], "rest": [0, 1e-10]}
    assert list(registry.conform("demo", table).differing) == [2]


@pytest.mark.parametrize("tol", ["-1", "much", "nan", "2 kW", "eta_sol=1 kW", "grade=1", [1, 2]])
def test_a_tolerance_that_means_nothing_is_refused(boiler, tol):
    assert "tolerance" in refusal(boiler, HEAT | {"eta_sol": ETA_SOL}, tol=tol)


def test_rounded_answers_fail_and_are_told_the_tolerance_that_fits(boiler):
    table = {"Q_sol": [1000.4, 2000], "Q_nonsol": [3000, 3000], "eta_sol": [1.33, 1.67]}
    assert boiler.conform("demo", table).fitting_tol == ["0.005"]
    table["Q_load"] = [4000, 5000]
    report = boiler.conform("demo", table)
    assert (report.ok, report.fitting_tol[1]) == (False, "eta_sol=0.005")
    assert boiler.conform("demo", table, tol=report.fitting_tol).ok


def test_an_answer_that_is_wrong_in_its_last_digit_gets_no_such_offer(boiler):
    table = {"Q_sol": [1000, 2000], "Q_nonsol": [3000, 3000], "eta_sol": [1.33, 1.66]}
    assert boiler.conform("demo", table).fitting_tol == []


@pytest.mark.parametrize(
    ("answers", "differing"),
    [
        ([1.25, None], []),
        ([1.25, "#DIV/0!"], []),
        ([None, 0], [1, 2]),
        (["#DIV/0!", "oops"], [1, 2]),
        ([1.25, "inf"], [2]),
    ],
)
def test_an_empty_answer_agrees_only_with_undefined(boiler, answers, differing):
    report = boiler.conform("demo", {"Q_sol": [1, 1], "Q_nonsol": [4, 0], "eta_sol": answers})
    assert list(report.differing) == differing
    json.dumps(report.to_dict(), allow_nan=False)


def test_a_wholly_empty_column_is_not_an_answer(boiler):
    report = boiler.conform("demo", HEAT | {"eta_sol": ETA_SOL, "eta_hyb": [None] * 3})
    assert (report.ok, report.answers) == (True, ["demo.eta_sol"])
    assert "empty, and so not checked: demo.eta_hyb" in report.warnings


def test_classes_compare_as_text_whatever_the_tolerance(boiler):
    report = boiler.conform("demo", HEAT | {"grade": ["A", "A+", "A"]}, tol=5)
    assert list(report.differing) == [1, 2]


def test_a_formula_that_the_other_columns_cannot_compute_is_an_input(boiler):
    report = boiler.conform("demo", {"eta_sol": [2, 1], "eta_hyb": [1.8, 1], "grade": ["A", "B"]})
    assert (report.taken_as_inputs, report.differing) == (["demo.eta_sol"], {2: ["demo.eta_hyb"]})


def test_given_makes_an_input_of_a_column_that_could_be_computed(boiler):
    table = HEAT | {"eta_sol": [1, 1, 2], "eta_hyb": [0.9, 0.9, 1.8]}
    assert not boiler.conform("demo", table).ok
    assert boiler.conform("demo", table, given="eta_sol").ok


def test_a_parameter_in_the_file_is_checked_and_does_not_excuse_the_answers(boiler):
    report = boiler.conform("demo", HEAT | {"f_max": [2] * 3, "eta_sol": [1.25, 2, 2]})
    assert (report.divergences[0].id, report.matching_variants) == ("demo.f_max", ["low_cap"])


def test_a_row_with_a_bad_or_missing_input_never_agrees(boiler):
    table = {"Q_sol": [1, -1, None, None], "Q_nonsol": [4] * 4, "eta_sol": [1.25, 0.75, 1, None]}
    report = boiler.conform("demo", table)
    assert (report.agreeing, list(report.refused)) == (1, [2, 3, 4])
    assert "demo.Q_sol is missing" in report.refused[3]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (HEAT, "has no answers"),
        (HEAT | {"eta_sol": [None] * 3}, "nothing is filled in for demo.eta_sol"),
        (HEAT | {"eta_soll": ETA_SOL}, "'eta_soll'"),
        ({"Q_sol": [], "Q_nonsol": [], "eta_sol": []}, "no rows"),
        ({"Q_sol": [1], "eta_sol": [1.25]}, "demo.Q_nonsol (kWh/a)"),
        ({"Q_sol": [1], "Q_nonsol": [None], "eta_sol": [1.25]}, "demo.Q_nonsol (kWh/a)"),
        ({"Q_load": [5], "eta_hyb": [2], "grade": ["A"]}, "demo.Q_nonsol (kWh/a)"),
        ({"Q_sol": [1, 2], "eta_sol": [1]}, "columns of one length"),
    ],
)
def test_a_table_that_cannot_be_checked_names_the_cause(boiler, table, cause):
    assert cause in refusal(boiler, table)


def test_a_series_names_the_place_at_which_it_diverges(season):
    table = {"h": [[10, 20]] * 3, "P": [[1, 2]] * 3, "E": [[10, 40], [10, 41], None]}
    report = season.conform("demo", table | {"total": [50] * 3})
    (step,) = report.divergences
    assert (report.agreeing, step.place, step.theirs, step.ours) == (1, [2], 41, 40)


STORE = """
    Q:   {axes: hour}
    old: {axes: hour, expr: "previous(E, 1)"}
    E:   {axes: hour, expr: old + Q}
"""


@pytest.mark.parametrize(
    ("old", "content", "cause", "place"),
    [
        ([1, 2, 5], [2, 5, 8], "demo.E", [2]),
        ([1, 3, 5], [2, 5, 8], "demo.old", [2]),
        ([0, 1, 3], [1, 3, 6], "demo.old", [1]),
    ],
)
def test_of_the_steps_of_a_recurrence_the_one_that_errs_first_is_named(old, content, cause, place):
    store = demo(STORE, "axes: {hour: {}}")
    report = store.conform("demo", {"Q": [[1, 2, 3]], "old": [old], "E": [content]})
    assert [(step.id, step.place) for step in report.divergences] == [(cause, place)]


def test_a_recurrence_whose_input_has_no_column_is_refused():
    store = demo(STORE, "axes: {hour: {}}")
    assert "demo.Q" in refusal(store, {"old": [[1, 2, 4]], "E": [[2, 4, 7]]})


def test_a_series_of_another_length_differs(season):
    report = season.conform("demo", {"h": [[10, 20]], "P": [[1, 2]], "E": [[10, 40, 0]]})
    assert (report.ok, report.divergences[0].their_text) == (False, "a series of 3")


def test_a_long_table_names_the_right_line(boiler):
    answers = [1.25] * 25_000
    answers[24_000] = 1.26
    report = boiler.conform("demo", {"Q_sol": [1] * 25_000, "eta_sol": answers}, {"Q_nonsol": 4})
    assert (list(report.differing), report.divergences[0].ours) == ([24_001], 1.25)


def test_results_under_figure_4_fail_and_name_that_variant(cli):
    cli("export tsm.f_sol_wh --given GTY --variant figure4 --to vectors --output theirs.csv")
    run = cli("conform tsm theirs.csv")
    assert (run.status, "Your tool follows Figure 4" in run.out) == (1, True)
    data = json.loads(cli("conform tsm theirs.csv --format json").out)
    assert (data["matching_variants"], data["divergences"][0]["id"]) == (["figure4"], "tsm.d_wh")


def test_results_in_whole_percent_pass_with_a_fitting_tolerance(cli):
    Path("t3.csv").write_text("Yield;Factor\n1,095;182\n", "utf-8")
    line = 'conform tsm t3.csv --column GTY=Yield:MWh/a --column "f_sol_wh=Factor:%" --decimal ,'
    line += " climate=average load_profile=M"
    run = cli(line)
    assert (run.status, "--tol 0.005" in run.out) == (1, True)
    assert [cli(f"{line} --tol {tol}").status for tol in ("0.005", "0.5%", "0.001")] == [0, 0, 1]


@pytest.mark.parametrize("lost", ["climate", "load_profile", "GTY_50"])
def test_the_steps_in_a_file_do_not_hide_that_it_lacks_an_input(registry, lost):
    vectors = registry.vectors("tsm.f_sol_wh")
    table = vectors.inputs | vectors.results
    del table[f"tsm.{lost}"]
    with pytest.raises(heatkpi.InputError, match=f"is missing:\\s+tsm.{lost} "):
        registry.conform("tsm", table)


def test_the_missing_input_is_that_of_the_answer_and_not_of_a_supplied_formula(registry):
    with pytest.raises(heatkpi.InputError, match=r"is missing:\s+tsm.load_profile"):
        registry.conform("tsm", {"GTY": [1095], "climate": ["average"], "f_sol_wh": [1.82]})


def test_rows_that_hold_only_series_are_no_footer(season, tmp_path):
    rows = '"[1, 2, 3, 4]","[1, 1, 1, 1]","[1, 2, 3, 4]"\n' * 2
    (tmp_path / "s.csv").write_text(f"h,P,E\n{rows}", "utf-8")
    assert season.conform("demo", tmp_path / "s.csv").agreeing == 2
