"""Completion, hover, navigation, renaming and forms, on texts as an editor holds them."""

import re

import pytest
from support import ROOT

from heatkpi.editor.additions import addition
from heatkpi.editor.completion import completion
from heatkpi.editor.navigation import hover, quantity_around, use_at
from heatkpi.editor.renaming import rename
from heatkpi.editor.workspace import Workspace
from heatkpi.errors import Error
from heatkpi.model.library import Library

INSTALLED = Library()
TEXT = """\
method: demo
results: [SPF]
clauses:
  - title: General
    text: "Use {SPF.unit}, and `{SPF}`."
    quantities: [Q_out to SPF]
axes: {h: {length: 2}}
boundaries: {unit: {}, all: {contains: unit}}
uses: {sun: {method: tsm, set: {Q_sol: Q_out}}}
functions:
  half: {of: [x, air], expr: air*x/2 + 0*W*x/W}
quantities:
  source: {choices: [air, brine], default: air}
  air: {value: 1}
  t: {unit: h, default: 5 h}
  h: {axes: h, value: [1, 2]}
  Q_out: {title: Wärme 🔥, unit: kWh_th/a, description: Q_out is metered.}
  W: {unit: kWh_el/a}
  SPF:
    boundaries: [unit, all]
    expr: >
      half(Q_out, air)/W
      * sum(h, h) * (1 + 0*sun.k)
    at: {all: "SPF.unit*(1 + 0*ecodesign.SCOP/ecodesign.SCOP)"}

# Proposals
variants:
  v: {set: {"W, Q_out": 1, source: brine}}
examples:
  one: {variant: v, inputs: {Q_out: 2}, expect: {SPF.unit: 1}}
"""


def opened(text=TEXT):
    workspace = Workspace(INSTALLED)
    workspace.update({"demo.yaml": text})
    return workspace


def at(marked, text=TEXT):
    """The file, line and column of the | in a piece of the text."""
    before = text[: text.index(marked.replace("|", "")) + marked.index("|")]
    return "demo.yaml", before.count("\n"), len(before.rpartition("\n")[2])


def offers(old, typed):
    """What is offered after `old` was replaced by `typed`, in which | is the cursor."""
    workspace, text = opened(), TEXT.replace(old, typed.replace("|", ""))
    assert old in TEXT
    workspace.update({"demo.yaml": text})
    found = completion(workspace, *at(typed, text))
    return {offer.label: offer for offer in found.offers}, found.start


def test_faults_come_with_place_and_mend_and_go_again():
    workspace = opened()
    assert workspace.loaded().faults == ()
    workspace.update({"demo.yaml": TEXT.replace("air)/W", "air)/WW")})
    (fault,) = workspace.loaded().faults
    assert (fault.place.line, fault.place.width, fault.mend) == (22, 2, "Did you mean W?")
    workspace.update({"demo.yaml": TEXT})
    assert workspace.loaded().library.own == ("demo",)
    assert "demo" not in INSTALLED.names


def test_an_edited_shipped_method_reaches_those_that_use_it():
    workspace = opened()
    assert not workspace.loaded().faults
    workspace.update({"demo.yaml": TEXT, "tsm.yaml": "method: tsm\nquantities: {Q_sol: {}}"})
    assert any("sun.k" in fault.message for fault in workspace.loaded().faults)


@pytest.mark.parametrize(
    ("old", "typed", "wanted", "unwanted"),
    [
        ("results: [SPF]", "resu|", "results", "method"),
        ("    boundaries: [unit, all]", "    bo|", "boundaries", "expr"),
        ("W: {unit: kWh_el/a}", "W: {unit: kWh_el/a, ra|", "range", "unit"),
        ("W: {unit: kWh_el/a}", "W: {range: {m|}}", "min", "unit"),
        ("W: {unit: kWh_el/a}", "W: {unit: kW|", "kWh_el/a", "range"),
        ("W: {unit: kWh_el/a}", "W: {evidence: p|}", "printed", "W"),
        ("    quantities: [Q_out to SPF]", "    clauses:\n      - ti|", "title", "unit"),
        ("* sum(h, h)", "* Min(Q_|", "Q_out", "title"),
        ("* sum(h, h)", "* Pie|", "Piecewise", "title"),
        ("* sum(h, h)", "* sun.|", "eta_sol", "W"),
        ("* sum(h, h)", "* SPF.|", "all", "W"),
        ("* sum(h, h)", "* ecodesign.S|", "SEER", "W"),
        ("* sum(h, h)", '* (source == "|', "brine", "W"),
        ("default: air", "default: b|", "brine", "title"),
        ("inputs: {Q_out: 2}", "inputs: {Q_out: 2, |}", "W", "Min"),
        ("[unit, all]", "[unit, |]", "all", "W"),
        ("variant: v,", "variant: |,", "v", "W"),
    ],
)
def test_completion_offers_what_may_stand_there(old, typed, wanted, unwanted):
    found, _ = offers(old, typed)
    assert wanted in found
    assert unwanted not in found


def test_completion_quotes_percent_and_is_silent_in_prose_and_comments():
    found, start = offers("W: {unit: kWh_el/a}", "W: {unit: kWh/|")
    assert (found["%"].text, start) == ('"%"', len("  W: {unit: "))
    assert offers("title: General", "title: Gen|")[0] == {}
    assert offers("# Proposals", "# Prop|")[0] == {}


def test_hover_and_definition():
    workspace = opened()
    found = hover(workspace, *at("half(Q_o|ut, air)"))
    assert (found.id, found.title, found.unit) == ("demo.Q_out", "Wärme 🔥", "kWh_th/a")
    assert hover(workspace, *at("sum(|h, h)")).heading == "quantity demo.h"
    assert hover(workspace, *at("sum(h, |h)")).heading == "axis demo.h"
    assert hover(workspace, *at("s|um(h, h)")).heading.startswith("sum(x")
    assert hover(workspace, *at("sun.|k")).title == "Solar fraction"
    assert hover(workspace, *at("default: 5 |h")) is None
    assert use_at(workspace, *at("air)/|W")).declaration.name.place.line == 18
    shipped = use_at(workspace, *at("0*ecodesign.SC|OP")).declaration.name.place
    assert shipped.file.endswith("heating-season.yaml")
    assert quantity_around(workspace, *at("* s|um")[:2]) == "demo.SPF"
    assert quantity_around(workspace, *at("  v|: {set")[:2]) == ""


@pytest.mark.parametrize(
    ("cursor", "times"),
    [
        ("  Q_|out: {title", 7),
        ("  |air: {value", 2),
        ("  |h: {axes", 2),
        ("axes: {|h", 3),
        ("  S|PF:", 6),
        ("boundaries: {u|nit", 6),
        ("  ha|lf:", 2),
        ("s|un.k", 2),
        ("variant: |v", 2),
    ],
)
def test_rename_changes_the_name_and_nothing_that_is_spelt_alike(cursor, times):
    workspace = opened()
    renamed = workspace.edited(rename(workspace, *at(cursor), "new_name"))
    assert renamed.files["demo.yaml"].text.count("new_name") == times
    assert renamed.loaded().faults == ()


@pytest.mark.parametrize(
    ("cursor", "new", "words"),
    [
        ("  |W: {unit", "Q_out", "already"),
        ("  |W: {unit", "2x", "cannot be a name"),
        ("  |W: {unit", "and", "would have a fault"),
        ("  |W: {unit", "x", "would mean something else"),
        ("sun.|k", "x", "installed method tsm"),
        ("Gen|eral", "x", "no declared name"),
    ],
)
def test_a_rename_that_would_break_something_is_refused(cursor, new, words):
    with pytest.raises(Error, match=words):
        rename(opened(), *at(cursor), new)


def test_a_rename_is_refused_where_an_editor_counts_the_lines_otherwise():
    workspace = opened(TEXT.replace("# Proposals", "# Proposals\u2028"))
    with pytest.raises(Error, match="invisible line break"):
        rename(workspace, *at("  |W: {"), "W_el")


@pytest.mark.parametrize(("method", "name"), [("tsm", "climate"), ("task48", "Q_use")])
def test_rename_works_across_the_files_of_a_shipped_method(method, name):
    texts = {p.name: p.read_text("utf-8") for p in (ROOT / "formulas" / method).glob("*.yaml")}
    workspace = Workspace(INSTALLED)
    workspace.update(texts)
    place = workspace.declarations(method, "quantity")[name].name.place
    edits = rename(workspace, place.file, place.line - 1, place.column, "renamed")
    assert len({edit.file for edit in edits}) > 3
    for file, each in workspace.edited(edits).files.items():
        assert re.sub(r"\brenamed\b", name, each.text) == texts[file]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("section", "fields"),
    [
        ("quantities", {"title": "Loss: 5 # net", "unit": "%", "expr": "Min(air, 1)", "ref": ""}),
        ("claims", {"statement": "W >= 0", "when": ["air > 0", ""]}),
        ("axes", {"title": "Months, all", "length": "12"}),
    ],
)
def test_a_form_adds_an_entry_and_keeps_all_other_text(section, fields, line_end):
    text = TEXT.replace("\n", line_end)
    workspace = opened(text)
    edit = addition(workspace, "demo.yaml", section, "added", fields)
    after = workspace.edited([edit])
    assert after.files["demo.yaml"].text.replace(edit.text, "") == text
    assert f"{line_end}# Proposals{line_end}variants" in after.files["demo.yaml"].text
    added = getattr(after.loaded().library.catalogue(["demo"]).methods["demo"], section)
    assert added["demo.added"].title == fields.get("title", "")


def test_a_form_with_a_fault_adds_nothing():
    with pytest.raises(Error, match="Did you mean Q_out"):
        addition(opened(), "demo.yaml", "quantities", "added", {"expr": "2*Q_ot"})
