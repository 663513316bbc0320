import pytest
from support import demo

import heatkpi
from heatkpi.engine.plan import SCAN
from heatkpi.export.fixed import ROOT_OPERATIONS, fixed
from heatkpi.export.selection import selection_of

QUANTITIES = """
    a: {}
    x: {range: {min: 0, max: 9}}
    s: {axes: month}
    t: {axes: row}
    gap: {expr: x*x - a}
    side: {expr: "root(gap, x, 0, 9)"}
    around: {expr: 4*side}
    yearly: {expr: sum(s)}
    total: {expr: sum(t)}
"""
AXES = "axes: {month: {typical_length: 12}, row: {title: Rows of a log}}"


def fitted(targets, given=None, **lengths):
    selection = selection_of(demo(QUANTITIES, AXES)._calculations, targets, given, lengths)
    return fixed(selection, "xlsx", ROOT_OPERATIONS)


def test_a_whole_method_loses_just_the_results_that_need_a_refused_operation():
    found = fitted("demo", row=3)

    plan = found.selection.plan
    assert [plan.steps[step].id for step in plan.targets] == [
        "demo.gap",
        "demo.yearly",
        "demo.total",
    ]
    assert list(found.left_out) == ["demo.side", "demo.around"]
    assert found.notes[1] == (
        "Left out: demo.around needs root() for demo.side, which the xlsx export does not have."
    )


def test_a_named_result_is_refused_with_a_mend_that_works():
    with pytest.raises(heatkpi.Error, match=r"(?s)needs root\(\).*--given demo.side"):
        fitted("demo.around")

    assert fitted("demo.around", "demo.side").selection.inputs == ("demo.side",)


def test_an_open_axis_takes_its_typical_length_and_says_so():
    found = fitted("demo.yearly")

    assert found.selection.lengths == {"demo.month": 12}
    assert "--length month=N" in found.notes[0]
    assert fitted("demo.yearly", month=3).notes == ()


def test_an_axis_without_a_typical_length_needs_the_flag():
    with pytest.raises(heatkpi.Error, match=r"(?s)row \(Rows of a log\).*--length row=N.*N\.$"):
        fitted("demo.total")


def test_an_axis_of_optional_series_says_that_one_place_will_do():
    registry = demo("t: {axes: row, default: 1}\ny: {expr: sum(t)}", "axes: {row: {}}")
    with pytest.raises(heatkpi.Error, match="no series along row, 1 will do"):
        fixed(selection_of(registry._calculations, "demo"), "xlsx")


EXAMPLES = """
examples:
  a: {inputs: {t: [1, 2, 3], s: [1]}, expect: {total: 6}}
  b: {inputs: {t: [1, 2, 3, 4]}, expect: {total: 10}}
  c: {inputs: {t: [2, 2, 2]}, expect: {total: 6}}
"""


def test_an_axis_without_a_typical_length_takes_the_commonest_of_the_examples():
    calculations, targets = demo(QUANTITIES, AXES + EXAMPLES)._calculations, ["total", "yearly"]
    found = fixed(selection_of(calculations, targets), "xlsx")

    assert found.selection.lengths == {"demo.month": 12, "demo.row": 3}
    assert found.guessed == ("demo.row",)
    assert "examples: --length row=3. " in found.notes[1]
    assert fixed(selection_of(calculations, targets, None, {"row": 9}), "xlsx").guessed == ()


def test_an_axis_with_no_input_along_it_takes_no_length_from_the_examples():
    registry = demo(QUANTITIES + "    rows: {expr: sum(position(row))}", AXES + EXAMPLES)
    with pytest.raises(heatkpi.Error, match="--length row=N"):
        fixed(selection_of(registry._calculations, "rows"), "xlsx")


@pytest.mark.parametrize("method", heatkpi.load().methods)
def test_every_shipped_method_has_its_lengths_without_a_flag(registry, method):
    own = fixed(selection_of(registry._calculations, method), "xlsx").selection
    assert {*own.plan.axes} - {SCAN} <= own.lengths.keys()
