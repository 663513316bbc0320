"""Amendments that change a result only in some context must not pass as rewrites."""

import json

import pytest
from support import method, shared

import heatkpi
from heatkpi.publish.amendment_comments import diff_comments


@pytest.fixture
def amended(tmp_path):
    def diff(quantities, before, after, rest=""):
        text = method(quantities.replace("; ", "\n"), rest)
        assert before in text
        for side, own in (("old", text), ("new", text.replace(before, after))):
            (tmp_path / side).mkdir()
            (tmp_path / side / "demo.yaml").write_text(own, "utf-8")
        return heatkpi.diff(str(tmp_path / "old"), str(tmp_path / "new"))

    return diff


def outcome(folder, inputs, variant):
    try:
        result = heatkpi.load(folder).evaluate("demo.z", inputs, variant=variant)
    except heatkpi.InputError:
        return "refused"
    return result.to_dict()["results"]["demo.z"]["value"], "warned" in str(result.warnings)


POSITIVE = "x: {range: {above: 0}}; a: {}; y: {expr: 'Abs(x) - a'}"
FIXED = "p: {value: 2}; q: {value: 1}; a: {}; y: {expr: p*a}"
ON_ROWS = "axes: {row: {}}"
# The quantities, the amendment, the other sections, and the inputs and variants that show it in z.
CHANGES = {
    "a root leaves the range": (
        f"{POSITIVE}; z: {{expr: 'root(y, x, -9, 9)'}}", ("Abs(x)", "x"), "", {"a": -2}, [],
    ),
    "a root in a variant leaves the range": (
        f"{POSITIVE}; z: {{expr: a}}", ("Abs(x)", "x"),
        "variants: {v: {set: {z: 'root(y, x, -9, 9)'}}}", {"a": -2}, ["v"],
    ),
    "a root in a warning leaves the range": (
        POSITIVE + "; z: {expr: a, warnings: [{when: 'root(y, x, -9, 9) < 0', message: warned}]}",
        ("Abs(x)", "x"), "", {"a": -2}, [],
    ),
    "a root that the variant replaces leaves the range": (
        f"{POSITIVE}; z: {{expr: 'root(reference(y), x, -9, 9)'}}", ("Max(x, 0)", "x"),
        "variants: {reference: {set: {z: 0, y: 'Max(x, 0) - a'}}}", {"a": -2}, [],
    ),
    "a variant leaves the range": (
        f"{POSITIVE}; z: {{expr: y}}", ("Abs(x)", "x"),
        "variants: {v: {set: {x: a - 5}}}", {"a": 1}, ["v"],
    ),
    "a default leaves the range": (
        "a: {}; x: {range: {min: 0}, default: a - 5}; z: {expr: Abs(x)}", ("Abs(x)", "x"), "",
        {"a": 1}, [],
    ),
    "a formula leaves its range": (
        "a: {}; x: {range: {min: 0}, expr: a - 5}; z: {expr: Abs(x)}", ("Abs(x)", "x"), "",
        {"a": 1}, [],
    ),
    "a root moves a parameter": (
        f"{FIXED}; z: {{expr: 'root(y + p - 6, p, 0, 9)'}}", ("p*a", "2*a"), "", {"a": 1}, [],
    ),
    "a variant sets a parameter": (
        f"{FIXED}; z: {{expr: y}}", ("p*a", "2*a"), "variants: {v: {set: {p: 3}}}", {"a": 1}, ["v"],
    ),
    "two variants together move a parameter": (
        f"{FIXED}; z: {{expr: reference(y)}}", ("p*a", "2*a"),
        "variants: {reference: {set: {p: 2*q}}, v: {set: {q: 5}}}", {"a": 1}, ["v"],
    ),
    "a variant beneath moves what another one reads": (
        f"{FIXED}; z: {{expr: y}}", ("a + q", "a + 1"),
        "variants: {v: {set: {y: a + q}}, w: {set: {q: 5, y: 0}}}", {"a": 1}, ["w", "v"],
    ),
    "given() in another formula": (
        FIXED + "; z: {expr: 'Piecewise((y, given(p)), (0, True))'}", ("p*a", "2*a"), "",
        {"a": 1, "p": 7}, [],
    ),
    "a warning is lost": (
        "a: {}; p: {expr: 2*a, warnings: [{when: p > 1, message: warned}]}; z: {expr: p + 1}",
        ("p + 1", "2*a + 1"), "", {"a": 1}, [],
    ),
    "a warning reads a formula that lacks an input": (
        "x: {}; a: {}; y: {expr: a + 0*x}; "
        "z: {expr: a, warnings: [{when: y > 0, message: warned}]}",
        (" + 0*x", ""), "", {"a": 1}, [],
    ),
    "a warning reads defined() of an absent input": (
        "x: {}; a: {}; y: {expr: 'Piecewise((1, defined(x)), (2, True))'}; "
        "z: {expr: a, warnings: [{when: y > 1, message: warned}]}",
        ("Piecewise((1, defined(x)), (2, True))", "1 + 0*x"), "", {"a": 1}, [],
    ),
    "the sine of a large number is undefined": (
        "a: {}; z: {expr: a + 0*sin(a)}", (" + 0*sin(a)", ""), "", {"a": 1e9}, [],
    ),
    "a default is undefined": (
        "x: {default: undefined}; a: {}; z: {expr: a + x - x}", (" + x - x", ""), "", {"a": 1}, [],
    ),
    "an input is needed in more cases": (
        "x: {}; a: {}; z: {expr: 'Piecewise((a*x, a > 0), (0, True))'}",
        ("Piecewise((a*x, a > 0), (0, True))", "Max(a, 0)*x"), "", {"a": 0}, [],
    ),
    "an undefined case needs an input": (
        "x: {}; a: {}; z: {expr: 'Piecewise((x, a > 0))'}",
        ("Piecewise((x, a > 0))", "x*Piecewise((1, a > 0))"), "", {"a": 0}, [],
    ),
    "a further input is needed": (
        "x: {}; a: {}; z: {expr: 2*a}", ("2*a", "2*a + 0*x"), "", {"a": 1}, [],
    ),
    "a cell needs another cell's input": (
        "c: {choices: [u, v]}; x: {}; a: {}; z: {by: c, values: {u: a, v: x}}",
        ("u: a", "u: a + 0*x"), "", {"a": 1, "c": "u"}, [],
    ),
    "a place needs another place's input": (
        "x: {}; a: {}; s: {axes: row, expr: [a, x]}; z: {expr: 'at(s, \"A\")'}",
        ("[a, x]", "[a + 0*x, x]"), "axes: {row: {labels: [A, B]}}", {"a": 1}, [],
    ),
    "the length of an axis is needed": (
        "s: {axes: row}; z: {expr: mean(s)}", ("mean(s)", "sum(s)/length(row)"), ON_ROWS,
        {"s": 2}, [],
    ),
    "the spaces in a choice": (
        "c: {choices: [u v, w]}; z: {expr: rank(c)}", ("u v", "u  v"), "", {"c": "u v"}, [],
    ),
    "a comma in a choice": (
        "c: {choices: [u, v, w]}; z: {expr: rank(c)}", ("u, v", "'u, v'"), "", {"c": "w"}, [],
    ),
    "a kind of energy is declared": (
        "x: {unit: kWh}; z: {unit: kWh, expr: 2*x}", ("x: {unit: kWh", "x: {unit: kWh_th"), "",
        {"x": "1 kWh_el"}, [],
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", CHANGES)
def test_a_change_that_the_evaluator_shows_is_not_equivalent(amended, tmp_path, name):
    quantities, swap, rest, inputs, variants = CHANGES[name]

    diff = amended(quantities, *swap, rest)

    old, new = (outcome(tmp_path / side, inputs, variants) for side in ("old", "new"))
    assert old != new
    assert not diff.ok


@pytest.mark.parametrize(
    ("quantities", "swap", "rest"),
    [
        (f"{POSITIVE}; z: {{expr: 'root(y, x, 1, 9)'}}", ("Abs(x)", "x"), ""),
        (POSITIVE, ("Abs(x)", "x"), "variants: {v: {set: {x: 3}}}"),
        (FIXED, ("p*a", "a*p/2 + a*p/2"), "variants: {v: {set: {p: 3}}}"),
        (FIXED, ("p*a", "2*a"), "variants: {v: {set: {p: 3, y: 1}}}"),
        (
            f"{FIXED}; z: {{expr: reference(y + a)}}",
            ("reference(y + a)", "reference(y) + reference(a)"),
            "variants: {reference: {set: {p: 3}}}",
        ),
    ],
)
def test_a_rewrite_that_holds_in_every_context_is_recognised(amended, quantities, swap, rest):
    assert [change.kind for change in amended(quantities, *swap, rest).changes] == ["rewrite"]


def test_a_definition_that_is_put_in_is_named_in_the_verdict(amended, tmp_path, cli):
    assert amended(FIXED, "p*a", "2*a").unless_supplied == ["demo.p"]
    out = cli(f"diff '{tmp_path / 'old'}' '{tmp_path / 'new'}'").out
    assert "No result changes, unless a user supplies a value for demo.p." in out


def test_a_rewrite_says_whose_supplied_value_is_lost_even_beside_a_real_change(amended):
    diff = amended(f"{FIXED}; z: {{expr: q}}", "p*a}\n  z: {expr: q", "2*a}\n  z: {expr: a")
    texts = [line for comment in diff_comments(diff) for line in comment.text]
    assert "A user who supplies p may get another result." in texts


def test_a_rewrite_names_the_input_that_drops_out(amended):
    (change,) = amended("x: {}; a: {}; z: {expr: a + 0*x}", " + 0*x", "").changes
    assert (change.kind, change.details[0].note) == ("rewrite", "it no longer needs x")


def test_a_variant_that_sets_the_same_value_beats_a_supplied_one(tmp_path):
    text = method("p: {value: 2}\nz: {expr: p}", "variants: {v: {set: {p: 2}}}")
    (tmp_path / "demo.yaml").write_text(text)
    assert outcome(tmp_path, {"p": 3}, []) != outcome(tmp_path, {"p": 3}, ["v"])
    assert heatkpi.diff(str(tmp_path), "v").unless_supplied == ["demo.p"]


def test_a_variant_that_sets_the_same_value_makes_it_given(tmp_path):
    quantities = "p: {value: 2}\nz: {expr: 'Piecewise((1, given(p)), (0, True))'}"
    (tmp_path / "demo.yaml").write_text(method(quantities, "variants: {v: {set: {p: 2}}}"))
    assert outcome(tmp_path, {}, []) != outcome(tmp_path, {}, ["v"])
    assert not heatkpi.diff(str(tmp_path), "v").ok


@pytest.mark.parametrize(
    ("quantities", "swap"),
    [
        ("c: {choices: [u, v]}; z: {by: c, values: {u: 1, v: 2}}", ("by: c", "by: other.c")),
        ("s: {axes: row}", ("axes: row", "axes: other.row")),
    ],
)
def test_a_namesake_in_another_method_is_something_else(amended, tmp_path, quantities, swap):
    amended(quantities, *swap[:1], *swap[:1], ON_ROWS)
    other = f"method: other\n{ON_ROWS}\nquantities: {{c: {{choices: [u, v]}}}}"
    for side in ("old", "new"):
        (tmp_path / side / "other.yaml").write_text(other, "utf-8")
    file = tmp_path / "new" / "demo.yaml"
    file.write_text(file.read_text("utf-8").replace(*swap), "utf-8")

    (change,) = heatkpi.diff(str(tmp_path / "old"), str(tmp_path / "new")).changes

    assert change.kind == "real"
    assert "other." in change.details[0].new


def test_every_hard_pair_is_a_change(cli):
    pairs = sorted(shared("next", "pairs").iterdir())
    statuses = {each.name: cli(f"diff '{each}/old' '{each}/new'").status for each in pairs}
    assert set(statuses.values()) == {1}, statuses


EXAMPLES = """
examples:
  kept: {inputs: {a: 0}, expect: {y: 0}}
  small: {title: One unit, inputs: {a: 1}, expect: {y: 2}}
  wrong: {inputs: {a: 1}, expect: {y: 9}}
"""


def test_an_example_that_the_amendment_breaks_is_listed(amended, tmp_path, cli):
    amended(FIXED, "value: 2", "value: 3", EXAMPLES)
    words = f"diff '{tmp_path / 'old'}' '{tmp_path / 'new'}'"

    listed = json.loads(cli(f"{words} --format json").out)["examples"]

    assert {id: each["faults"] for id, each in listed.items()} == {
        "demo.small": ["demo.y is 3, but 2 is expected"]
    }
    assert "fails: example demo.small (One unit)\n  demo.y is 3, but 2" in cli(words).out


def test_an_example_that_the_amendment_breaks_gets_a_comment(amended):
    _, comment = diff_comments(amended(FIXED, "value: 2", "value: 3", EXAMPLES))
    assert (comment.type, comment.text) == (
        "te",
        [
            "With all changes together, the worked example small (One unit) fails:",
            "demo.y is 3, but 2 is expected.",
        ],
    )


@pytest.mark.parametrize(
    ("unit", "written", "message"),
    [
        ("%", "0.5", "is 75 %, but 50 % (written as 0.5) is expected"),
        ("%", "50 %", "is 75 %, but 50 % is expected"),
        ("-", "50 %", "is 0.75, but 0.5 (written as 50 %) is expected"),
    ],
)
def test_a_broken_example_gives_both_values_in_one_unit(amended, unit, written, message):
    example = f"examples: {{it: {{inputs: {{a: 0.25}}, expect: {{y: {written}}}}}}}"
    diff = amended(f"a: {{}}; y: {{unit: '{unit}', expr: 2*a}}", "2*a", "3*a", example)
    assert diff.examples["demo.it"].faults == (f"demo.y {message}",)


@pytest.mark.parametrize(
    ("after", "is_mended"),
    [("examples: {small: {inputs: {a: 1}, expect: {y: 3}}}", True), ("", False)],
)
def test_editing_or_deleting_an_example_does_not_hide_its_failure(amended, after, is_mended):
    before = "examples: {small: {inputs: {a: 1}, expect: {y: 2}}}"
    diff = amended(FIXED, f"p*a}}\n{before}", f"3*a}}\n{after}", before)
    assert diff.examples["demo.small"].is_mended == is_mended


def test_an_example_of_a_removed_quantity_fails(amended):
    example = "\nexamples: {small: {inputs: {a: 1}, expect: {y: 2}}}"
    diff = amended(FIXED, f"y: {{expr: p*a}}{example}", "z: {expr: p*a}", example.strip())
    assert diff.examples["demo.small"].faults == ("demo.y does not exist",)


def test_a_quantity_that_an_example_supplies_keeps_its_name(amended):
    example = "examples: {own: {inputs: {a: 1, p: 5}, expect: {y: 5}}}"
    diff = amended(FIXED, "p*a", "2*a", example)
    assert (diff.ok, list(diff.examples)) == (False, ["demo.own"])
