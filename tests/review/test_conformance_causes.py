"""The cause that `conform` names for each row. Expected values are hand calculations."""

import csv
import json
import pickle
from pathlib import Path

import pytest
from support import demo

import heatkpi

QUANTITIES = """
    Q:     {unit: kWh, range: {above: 0}, warnings: [{when: Q > most, message: That is a lot.}]}
    loss:  {unit: kWh, value: 100}
    gain:  {value: 4}
    most:  {unit: kWh, value: 5000}
    W:     {unit: kWh, expr: Q/gain + loss}
    COP:   {expr: Q/W}
    eta:   {expr: COP/2}
    twice: {unit: kWh, expr: 2*Q}
"""
VARIANTS = """
    variants:
      no_loss:    {title: Nothing is lost, set: {loss: 0}}
      small_loss: {set: {loss: 2}}
      low_gain:   {set: {gain: 2}}
"""
# For Q = 1600, COP is 3.2. It is 4 without the loss, 16/9 at the low gain, and 2 with both.
TABLE = {"Q": [1600, 1600, 1600, 1600, 9600, 9600, None], "COP": [3.2, 4, 2, 7, 9, 3.84, 3]}


@pytest.fixture(scope="module")
def conform():
    registry = demo(QUANTITIES, VARIANTS)
    return lambda table, **options: registry.conform("demo", table, **options)


def variants_of(report):
    return {line: cause.variants for line, cause in report.causes.items()}


def test_each_row_that_differs_gets_its_own_variant(conform):
    report = conform(TABLE)

    assert variants_of(report) == {2: ["no_loss"], 3: [], 4: [], 5: []}
    assert [cause.is_named for cause in report.causes.values()] == [True, False, False, True]
    assert list(report.refused) == [7]


def test_pairs_are_tried_only_where_no_single_variant_matches(conform):
    report = conform(TABLE, pairs=True)

    assert variants_of(report) == {2: ["no_loss"], 3: ["no_loss", "low_gain"], 4: [], 5: []}
    assert report.causes[2].other_matches == []


def test_the_closest_variant_is_named_first(conform):
    # The small loss gives 1600/402 = 3.9801.
    cause = conform({"Q": [1600], "COP": [3.985]}, tol="1%").causes[1]

    assert (cause.variants, cause.other_matches) == (["small_loss"], [["no_loss"]])
    assert str(cause) == "It matches small_loss, and less closely no_loss."


def test_a_variant_can_be_held_to_a_tighter_tolerance(conform):
    table = {"Q": [1600, 1600], "COP": [3.22, 4.03]}

    assert variants_of(conform(table, tol="1%")) == {2: ["no_loss"]}
    assert variants_of(conform(table, tol="1%", match_tol="0.5%")) == {2: []}


def test_a_wide_match_tolerance_names_no_variant_for_a_row_that_is_within_it_anyway(conform):
    assert variants_of(conform({"Q": [1600], "COP": [3.3]}, match_tol="30%")) == {1: []}


def test_a_variant_must_reproduce_every_answer_of_the_row(conform):
    report = conform({"Q": [1600, 1600], "COP": [4, 4], "eta": [2, 1.6]})

    assert variants_of(report) == {1: ["no_loss"], 2: []}


def test_an_unreadable_answer_matches_no_pair(conform):
    report = conform({"Q": [1600, 1600, 1600], "COP": [3.2, "n/a?", 2]}, pairs=True)

    assert variants_of(report) == {2: [], 3: ["no_loss", "low_gain"]}


def test_a_warning_is_counted_in_the_rows_that_agree_too(conform):
    report = conform(TABLE)

    assert report.causes[5].warnings == ["Q: That is a lot."]
    assert [(c.kind, c.name, c.rows, c.agreeing_rows) for c in report.cause_counts] == [
        ("variant", "no_loss", 1, None),
        ("warning", "Q: That is a lot.", 1, 1),
    ]


def test_a_cross_check_compares_the_rows_own_results(conform):
    table = {"Q": [1600] * 5, "COP": [3.2, 7, 7, 7, 7], "eta": [9, 3.5, 1.6, 2, None]}

    report = conform(table, cross_check="eta")

    assert (report.agreeing, report.answers) == (1, ["demo.COP"])
    assert {
        line: [(each.text, each.agrees_with_ours) for each in cause.contradictions]
        for line, cause in report.causes.items()
    } == {
        2: [],
        3: [("Your eta is 1.6, but your COP gives 3.5.", True)],
        4: [("Your eta is 2, but your COP gives 3.5.", False)],
        5: [],
    }
    assert [count.agreeing_rows for count in report.cause_counts] == [0, 1]


def test_a_cross_checked_column_may_come_before_the_answer(conform):
    report = conform({"Q": [1600] * 3, "COP": [8] * 3, "W": [200, 500, None]}, cross_check="W")

    assert [str(cause) for cause in report.causes.values()] == [
        "No cause was found.",
        "Your COP is 8, but your W gives 3.2. Your W agrees with ours.",
        "No cause was found.",
    ]


@pytest.mark.parametrize(
    ("name", "words"),
    [("eta", "has no values for demo.eta"), ("Q", "takes results"), ("twice", "no formula links")],
)
def test_a_cross_check_that_cannot_work_is_refused(conform, name, words):
    with pytest.raises(heatkpi.InputError, match=words):
        conform({"Q": [1600], "COP": [3.2], "twice": [3200]}, cross_check=name)


def test_too_many_pairs_are_refused():
    names = [f"p{number}" for number in range(46)]
    quantities = "".join(f"{name}: {{value: 1}}\n" for name in names)
    variants = "".join(f"  no_{name}: {{set: {{{name}: 0}}}}\n" for name in names)
    registry = demo(f"{quantities}y: {{expr: {' + '.join(names)}}}\n", f"variants:\n{variants}")

    with pytest.raises(heatkpi.InputError, match="1035 pairs"):
        registry.conform("demo", {"y": [44]}, pairs=True)


def test_the_report_is_plain_data_and_can_be_pickled(conform):
    report = conform(TABLE)

    assert json.loads(json.dumps(report.to_dict()))["causes"]["2"]["variants"] == ["no_loss"]
    assert pickle.loads(pickle.dumps(report)) == report


def test_the_written_table_keeps_the_users_columns_as_text(conform, tmp_path):
    conform(TABLE | {"model": ["=A1", *"bcdefg"]}, pairs=True).write(tmp_path / "out.csv")

    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8").splitlines()))
    assert [(row["model"], row["verdict"], row["matching variants"]) for row in rows[:3]] == [
        ("'=A1", "agrees", ""),
        ("b", "differs", "no_loss"),
        ("c", "differs", "no_loss low_gain"),
    ]
    assert (rows[6]["verdict"], rows[6]["cause"]) == ("not checked", "demo.Q is missing.")


def test_the_command_lists_every_row_and_never_overwrites_its_input(cli):
    text = "SCOP_on,P_designh,P_TO,P_SB,P_OFF,P_CK,Q_HE\n" + "4,8,0,0,10,0,4132\n" * 7
    Path("theirs.csv").write_text(text, "utf-8")
    command = "conform ecodesign theirs.csv unit_type=air_water climate=average duty=single"

    assert cli(command).out.count("Your tool follows") == 1
    assert cli(f"{command} --rows").out.count("It matches reversible_hours.") == 7
    assert "error" in cli(f"{command} --output theirs.csv").err
    assert Path("theirs.csv").read_text("utf-8") == text
