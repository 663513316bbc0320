"""`diff` on functions, units, numeric_in, applies_when, instances and recurrences."""

import pytest

import heatkpi
from heatkpi.cli.diff_printing import print_diff
from heatkpi.publish.amendment_comments import diff_comments

METHODS = """
method: pump
units: {stere: 1500 kWh, CHF: currency}
axes: {time: {}}
functions:
  line: {title: A line, of: [x, slope], expr: 1 + slope*x}
  twice: {of: [x], expr: "2*line(x, 1)"}
quantities:
  medium: {choices: {air: Air, water: Water}}
  x:     {range: {min: 0}, typical: [1, 5]}
  q:     {unit: kW, range: {above: 0}, typical: [5, 9]}
  P:     {unit: kW, range: {above: 0}, typical: [1, 3]}
  y:     {expr: "line(x, 3)"}
  z:     {expr: twice(x), warnings: [{when: "line(x, 2) > 50", message: High}]}
  w:     {expr: y + 1}
  gross: {unit: kW, expr: "P + 0.5[kW]"}
  COP:   {expr: q/(3.413*P), numeric_in: {q: Btu/h, P: W}}
  fit:   {unit: kW, expr: 2*P, numeric_in: {P: kW}}
  after: {unit: kW, expr: fit + q}
  stock: {unit: stere, value: 2}
  heat:  {unit: kWh, expr: "stock + 1[stere]"}
  days:  {unit: h, expr: stock/q}
  eta:   {expr: x/2.5, round_to: 0.1, applies_when: medium == "water"}
  net:   {axes: time}
  E:     {axes: time, expr: "Max(0, previous(E, 0) + net)"}
  peak:  {expr: maximum(E)}
---
method: other
quantities: {x: {range: {min: 0}}, w: {expr: x}, net: {}}
---
method: plant
axes: {hour: {}}
uses:
  lead: {title: Lead, method: pump, set: {x: 2*size}}
  lag:  {method: pump, axes: {time: hour}}
  spare: other
quantities:
  size:  {range: {min: 0}, typical: [1, 2]}
  total: {expr: lead.w + lag.w + spare.w}
"""


@pytest.fixture
def amended(tmp_path):
    def diff(*replacements):
        text = METHODS
        for before, after in zip(replacements[::2], replacements[1::2], strict=True):
            assert before in text
            text = text.replace(before, after)
        for side, whole in (("old", METHODS), ("new", text)):
            (tmp_path / side).mkdir()
            for index, part in enumerate(whole.split("---")):
                (tmp_path / side / f"{index}.yaml").write_text(part, "utf-8")
        return heatkpi.diff(str(tmp_path / "old"), str(tmp_path / "new"))

    return diff


@pytest.mark.parametrize(
    ("amendment", "changed", "what", "reached"),
    [
        (("1 + slope*x", "2 + slope*x"), "pump.line", "formula", "pump.w pump.z plant.total"),
        (("0.5[kW]", "0.6[kW]"), "pump.gross", "formula", "plant.lag.gross"),
        (("0.5[kW]", "0.5[W]"), "pump.gross", "formula", "plant.lag.gross"),
        (("P: W}", "P: kW}"), "pump.COP", "formula", "plant.lead.COP"),
        (("fit:   {unit: kW", "fit:   {unit: W"), "pump.fit", "formula", "pump.after"),
        (("1500 kWh", "1600 kWh"), "pump.stere", "size", "pump.heat pump.days plant.lag.days"),
        (('== "water"', '== "air"'), "pump.eta", "applies_when", "plant.lead.eta"),
        ((', applies_when: medium == "water"', ""), "pump.eta", "applies_when", "pump.eta"),
        (("x/2.5", "x/2"), "pump.eta", "formula", "pump.eta"),
        (("2*size", "3*size"), "plant.lead.x", "binding under set", "plant.total"),
        ((", set: {x: 2*size}", ""), "plant.lead.x", "binding under set", "plant.total"),
        (("spare: other", "spare: pump"), "plant.spare", "method", "plant.total"),
        ((", axes: {time: hour}", ""), "plant.lag", "axis time", "plant.lag.peak"),
        (("y + 1", "y + 2"), "pump.w", "formula", "plant.lead.w plant.lag.w plant.total"),
        (("previous(E, 0)", "previous(E, 1)"), "pump.E", "formula", "plant.lag.peak"),
        (("0) + net", "0)/2 + net"), "pump.E", "formula", "pump.peak"),
    ],
)
def test_a_real_change_is_listed_once_and_reaches_its_results(
    amended, amendment, changed, what, reached
):
    changes = amended(*amendment).changes
    assert [(each.id, each.kind) for each in changes] == [(changed, "real")]
    assert what in [detail.what for detail in changes[0].details]
    assert set(reached.split()) <= set(changes[0].reaches)
    assert changes[0].example or what == "axis time"


@pytest.mark.parametrize(
    ("amendment", "changed"),
    [
        (("line", "straight"), "pump.straight pump.twice pump.y pump.z"),
        (("slope", "a"), "pump.line"),
        (("1 + slope*x", "x*slope + 1"), "pump.line"),
        (
            ("y + 1", "next(y)", "functions:", "functions:\n  next: {of: [a], expr: a + 1}"),
            "pump.w",
        ),
        (("y + 1", '"line(y, 1)"'), "pump.w"),
        (("0.5[kW]", "500[W]"), "pump.gross"),
        (("2*P, numeric_in: {P: kW}", "P/500, numeric_in: {P: W}"), "pump.fit"),
        (("2*P, numeric_in: {P: kW}", "2*P"), "pump.fit"),
        (('== "water"', '!= "air"'), "pump.eta"),
        (("x/2.5", "0.4*x"), "pump.eta"),
        (("2*size", "size + size"), "plant.lead.x"),
        (("previous(E, 0) + net", "net + previous(E, 0)"), "pump.E"),
    ],
)
def test_a_rewrite_is_proved(amended, amendment, changed):
    diff = amended(*amendment)
    assert {(each.id, each.kind) for each in diff.changes} == {
        (id, "rewrite") for id in changed.split()
    }
    assert (diff.affected, diff.unless_supplied) == ([], [])


@pytest.mark.parametrize(
    ("amendment", "changed"),
    [
        (("air: Air", "air: Outdoor air"), ["pump.medium"]),
        (("A line", "A ramp"), ["pump.line"]),
        (("1 + slope*x", "1 + (slope * x)"), ["pump.line"]),
        (("title: Lead", "title: First"), ["plant.lead"]),
        (("units:", "\n\n# Moved down.\nunits:", "  line: ", "  line:    "), []),
        (("1500 kWh", "1.5 MWh"), []),
    ],
)
def test_titles_are_wording_and_places_are_nothing(amended, amendment, changed):
    changes = amended(*amendment).changes
    assert [(each.id, each.kind) for each in changes] == [(id, "wording") for id in changed]


def test_a_new_instance_is_one_change(amended):
    (change,) = amended("  spare: other", "  spare: other\n  third: pump").changes
    assert (change.id, change.subject, change.kind) == ("plant.third", "instance", "added")


def test_a_rewrite_that_fails_under_a_binding_is_listed_for_that_instance(amended):
    diff = amended("line(x, 3)", "line(Max(x, 0), 3)")
    assert [(each.id, each.kind) for each in diff.changes] == [
        ("plant.lead.y", "undecided"),
        ("pump.y", "rewrite"),
    ]


def test_a_function_is_shown_with_the_results_that_it_moves(amended, capsys):
    diff = amended("2*line(x, 1)", "3*line(x, 1)", "y + 1", "y + z")
    print_diff(diff)
    text = " ".join(capsys.readouterr().out.split())
    assert (
        "real change: function pump.twice formula "
        "old: twice(x) = 2*line(x, 1) new: twice(x) = 3*line(x, 1) reaches: z, w," in text
    )
    assert "(this change alone) z 8 -> 12" in text
    assert diff_comments(diff)[0].text[0] == "The function twice changes in substance."


def test_a_comment_names_the_method_of_a_result_that_belongs_to_another(amended):
    (comment,) = diff_comments(amended("y + 1", "y + 2"))
    assert "plant.total" in " ".join(comment.text)
