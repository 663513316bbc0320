import json
import random
import shutil
import subprocess
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from support import ROOT, method, program

import heatkpi

OPERANDS = """
x: {}
y: {}
z: {}
p: {range: {above: 0}}
mode: {choices: [a, b]}
s: {expr: x + y}
v: {axes: bin}
"""
BOILER = """
Q_sol: {unit: kWh/a, range: {min: 0}, typical: [500, 4000]}
Q_gen: {unit: kWh/a, range: {above: 0}, typical: [5000, 20000]}
eta_gen: {unit: "%", range: {min: 0.1, max: 6}, default: 92 %}
climate: {choices: [average, colder]}
f: {by: climate, values: {average: 1, colder: 0.9}}
Q_load: {title: Load, unit: kWh/a, expr: Q_sol + Q_gen}
eta_sol: {unit: "%", expr: 1 + f*Q_sol/Q_gen, ref: "section 4.2, eq. 7"}
eta: {unit: "%", expr: eta_sol*eta_gen}
"""
REVIEW = """
variants:
  dull: {set: {f: 0.5}}
claims:
  never_harms: eta >= eta_gen
"""


def write(folder, text):
    Path(folder).mkdir(exist_ok=True, parents=True)
    Path(folder, "demo.yaml").write_text(text, "utf-8")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def amended(*swaps, inputs=None):
    text = method(BOILER, REVIEW)
    write("old", text)
    for before, after in swaps:
        assert before in text
        text = text.replace(before, after)
    write("new", text)
    return heatkpi.diff("old", "new", inputs)


def rewritten(old, new):
    for folder, formula in (("old", old), ("new", new)):
        write(folder, method(f"{OPERANDS}r: {{expr: '{formula}'}}", "axes: {bin: {}}"))
    (change,) = heatkpi.diff("old", "new").changes
    return change


def kinds(diff):
    return {change.id: change.kind for change in diff.changes}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1 + x/y", "(y + x)/y"),
        ("x/y/z", "x/(z*y)"),
        ("(x + y)^2", "x*x + 2*x*y + y^2"),
        ("p/p", "1"),
        (
            " + ".join(f"Max(x*y, {n}*z)" for n in range(30)),
            " + ".join(f"Max(z*{n}, y*x)" for n in reversed(range(30))),
        ),
        ("x/(1/p + 1)", "x*p/(1 + p)"),
        ("0.1*x + 0.2*x", "0.3*x"),
        ("s/p", "x/p + y/p"),
        ("Min(1 + x, y)", "1 + Min(y - 1, x)"),
        ("Min(x, y, z)", "Min(z, y, x)"),
        ("Max(x, 0)", "Piecewise((x, x > 0), (0, True))"),
        ("Abs(x)", "Max(x, -x)"),
        (
            "Piecewise((1, x < 3), (2, x < 5), (3, True))",
            "Piecewise((3, x >= 5), (2, x >= 3), (1, True))",
        ),
        ('Piecewise((x, mode == "a"), (y, True))', 'Piecewise((y, mode == "b"), (x, True))'),
        ("exp(x)*exp(y)", "exp(x + y)"),
        ("sqrt(p)*sqrt(p)", "p"),
        ("sum(v*(x + y))", "sum(x*v + v*y)"),
        ("Min(x, y, p)", "Min(p, Min(y, x))"),
        ("Abs(x)", "sqrt(x^2)"),
        ("p/sqrt(p)", "p^0.5"),
        ("log(4*p*p)", "2*log(2) + 2*log(p)"),
        ("(x - y)/log(x/y)", "(y - x)/log(y/x)"),
        ("log(exp(x))", "x"),
        ("(2*p)^0.8", "2^0.8*exp(0.8*log(p))"),
        ("p*(1 + p)^x/((1 + p)^x - 1)", "p/(1 - (1 + p)^(-x))"),
        ("sum(x*v/y + v^2)", "x*sum(v)/y + sum(v*v)"),
        ("mean(v/sum(v))", "mean(v)/sum(v)"),
        ("sum(Max(v, 0))", "sum(Piecewise((v, v > 0), (0, True)))"),
        ("sum(1 + x/v)", "sum((v + x)/v)"),
        ("sum(x*v*v/y)", "x*sum(v^2)/y"),
        ("maximum(2*(v + x), where=v > 0)", "maximum(2*v + 2*x, where=0 < v)"),
        ("quantile(v/2, 0.5, v*v)", "quantile(0.5*v, 0.5, v^2)"),
        ("root(y*(x + 1), x, 0, 9)", "root(y*x + y, x, 0, 9)"),
        ("Piecewise((x, given(x)), (y, True))", "Piecewise((y, not given(x)), (x, True))"),
        ("round(x/2, 1)", "round(0.5*x, 1)"),
        ("x^1.5", "x*sqrt(x)"),
    ],
)
def test_a_rewrite_is_the_same(old, new):
    change = rewritten(old, new)
    assert (change.kind, change.equivalent, change.reaches) == ("rewrite", True, ())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("x/x", "1"),
        ("x - y", "y - x"),
        ("x/y*z", "y/x*z"),
        ("x*y/y", "x"),
        ("x/(1/y)", "x*y"),
        ("sqrt(x^2)", "x"),
        ("sqrt(x)^2", "x"),
        ("x - (y + z)", "x - y + z"),
        ("x/3", "0.333333*x"),
        ("Min(x, y)", "Max(x, y)"),
        ("Piecewise((1, x > 5), (0, True))", "Piecewise((1, x >= 5), (0, True))"),
        ("Piecewise((x, x > 0))", "x"),
        ("sum(Max(v, 0))", "Max(sum(v), 0)"),
        ("Piecewise((0, (x > 100.1) & (x < 100.2)), (x, True))", "x"),
        ("log(x*y)", "log(x) + log(y)"),
        ("exp(log(x))", "x"),
        ("(x*y)^0.8", "x^0.8*y^0.8"),
        ("x^y*x", "x^(y + 1)"),
        ("sum(v + x)", "sum(v) + x"),
        ("sum(x/v)", "x/sum(v)"),
        ("sum(Max(v, 1))*sum(Min(v, 1))", "sum(v)*sum(1 + 0*v)"),
    ],
)
def test_a_real_change_comes_with_an_input_that_the_evaluator_confirms(old, new):
    change = rewritten(old, new)
    assert (change.kind, change.equivalent) == ("real", False)
    inputs = change.example.inputs
    a, b = (heatkpi.load(f).evaluate("demo.r", inputs)["demo.r"] for f in ("old", "new"))
    assert not np.isclose(a, b, rtol=1e-9, atol=0, equal_nan=True)


def test_what_is_neither_proved_nor_refuted_is_undecided():
    change = rewritten("floor(x + 1)", "floor(x) + 1")
    assert (change.kind, change.equivalent, change.reaches) == ("undecided", None, ("demo.r",))


@pytest.mark.parametrize("user", ["r - reference(r)", "r - x"])
def test_a_value_put_in_for_its_name_no_longer_follows_a_variant(user):
    for folder, formula in (("old", "c*x"), ("new", "2.5*x")):
        lines = f"x: {{}}\nc: {{value: 2.5}}\nr: {{expr: {formula}}}\ngain: {{expr: {user}}}"
        write(folder, method(lines, "variants: {reference: {set: {c: 1}}}"))

    diff = heatkpi.diff("old", "new")

    (change,) = diff.changes
    assert (change.kind, "demo.gain" in diff.affected) == ("real", True)
    assert "reference" in change.details[0].note


def test_an_overflow_is_no_real_change():
    assert rewritten("floor(y + 1)*2^(-x)", "(floor(y) + 1)/2^x").kind == "undecided"


def test_a_huge_expansion_is_given_up():
    change = rewritten("((x + y + z + p + 1)^12)^12", "((1 + p + z + y + x)^12)^12")
    assert change.equivalent is not False


@pytest.mark.parametrize(
    "further",
    [
        ["Min({}, {})", "Max({}, {})", "Piecewise(({}, x > y), ({}, True))", "Abs({})", "sqrt({})"],
        ["exp({})", "log({})", "({})^({})", "({})^1.5", "({})^2", "sqrt({})"],
    ],
)
def test_no_pair_of_random_formulas_is_called_the_same_if_a_grid_tells_them_apart(further):
    rng = random.Random(1)
    forms = ["({} + {})", "({} - {})", "({}*{})", "({}/{})", *further]

    def formula(depth):
        if not depth:
            return rng.choice(["x", "y", "p", "1", "0"])
        return rng.choice(forms).format(formula(depth - 1), formula(rng.randrange(depth)))

    lines = "".join(f"r{i}: {{expr: '{formula(2)}'}}\n" for i in range(200))
    write("all", method(OPERANDS + lines, "axes: {bin: {}}"))
    x, y, p = np.meshgrid(*[[-3, -1, -0.5, 0, 0.5, 1, 3]] * 2, [0.5, 1, 3])
    ids = [f"demo.r{i}" for i in range(200)]
    values = heatkpi.load("all").evaluate(ids, {"x": x.ravel(), "y": y.ravel(), "p": p.ravel()})
    # Formulas that agree for positive operands are those that a careless proof would confuse.
    is_positive = ((x > 0) & (y > 0)).ravel()
    order = sorted(ids, key=lambda id: np.nan_to_num(values[id][is_positive]).round(9).tolist())
    texts = dict(zip(ids, (line.partition(": ")[2] for line in lines.splitlines()), strict=True))
    for folder, chosen in (("old", order[:-1]), ("new", order[1:])):
        body = "".join(f"q{i}: {texts[id]}\n" for i, id in enumerate(chosen))
        write(folder, method(OPERANDS + body, "axes: {bin: {}}"))

    changes = heatkpi.diff("old", "new").changes

    same = [int(c.id.removeprefix("demo.q")) for c in changes if c.equivalent]
    assert len(same) > 15
    for i in same:
        np.testing.assert_allclose(values[order[i]], values[order[i + 1]], atol=1e-12)


def test_wording_is_equivalent_and_reaches_nothing():
    diff = amended(("title: Load", "title: Heat load"), ("eta_sol*eta_gen", "(eta_sol) * eta_gen"))
    assert kinds(diff) == {"demo.Q_load": "wording", "demo.eta": "wording"}
    assert (diff.ok, diff.affected) == (True, [])


@pytest.mark.parametrize(
    ("before", "after", "id", "what", "affected"),
    [
        ("92 %", "90 %", "eta_gen", "default", ["eta_gen", "eta"]),
        ("max: 6", "max: 5", "eta_gen", "range", ["eta_gen", "eta"]),
        ("colder: 0.9", "colder: 0.8", "f", "table at climate = colder", ["f", "eta_sol", "eta"]),
        ("*eta_gen}", "*eta_gen, round_to: 1 %}", "eta", "rounding", ["eta"]),
        ("Load, unit: kWh/a", "Load, unit: MWh/a", "Q_load", "unit", ["Q_load"]),
        ("f: 0.5", "f: 0.6", "dull", "f, value", []),
    ],
)
def test_a_declaration_is_a_change_too(before, after, id, what, affected):
    diff = amended((before, after))
    (change,) = diff.changes
    assert (change.id, change.equivalent) == (f"demo.{id}", False)
    assert [detail.what for detail in change.details] == [what]
    assert diff.affected == [f"demo.{name}" for name in affected]


def test_a_rewrite_is_known_across_a_change_of_unit():
    diff = amended(
        ("Q_sol: {unit: kWh/a", "Q_sol: {unit: MWh/a"), ("Q_sol + Q_gen", "Q_gen + Q_sol")
    )
    assert kinds(diff) == {"demo.Q_sol": "real", "demo.Q_load": "rewrite"}


def test_a_new_row_of_a_table_is_a_real_change():
    diff = amended(("colder]", "colder, warmer]"), ("colder: 0.9", "colder: 0.9, warmer: 1.1"))
    assert kinds(diff) == {"demo.climate": "real", "demo.f": "real"}
    assert [(d.what, d.new) for d in diff.changes[1].details] == [
        ("table at climate = warmer", "1.1")
    ]


def test_added_and_removed_quantities_are_changes():
    diff = amended(("Q_load:", "Q_total:"))
    assert kinds(diff) == {"demo.Q_total": "added", "demo.Q_load": "removed"}
    assert not diff.ok


def test_a_rewrite_below_a_real_change_is_still_a_rewrite():
    diff = amended(("1 + f*", "2 + f*"), ("eta_sol*eta_gen", "eta_gen*eta_sol"))
    assert kinds(diff) == {"demo.eta_sol": "real", "demo.eta": "rewrite"}


def test_among_several_changes_an_example_shows_one_alone():
    diff = amended(("1 + f*", "2 + f*"), ("eta_sol*eta_gen", "3*eta_sol*eta_gen"))
    example = diff.changes[1].example
    shift = example.results["demo.eta"]
    assert (example.scope, shift.new / shift.old) == ("this change alone", pytest.approx(3))


def test_an_example_is_round_and_typical():
    inputs = amended(("1 + f*", "1 + 2*f*")).changes[0].example.inputs
    assert inputs["demo.Q_sol"] in range(500, 4001, 100)
    assert inputs["demo.Q_gen"] in range(5000, 20001, 1000)


def test_a_claim_stops_holding_even_if_the_amendment_deletes_it():
    diff = amended(("1 + f*", "1 - f*"), ("claims:\n  never_harms: eta >= eta_gen", ""))
    claim = diff.claims["demo.never_harms"]
    assert (claim.outcome, claim.reached_by) == ("stops holding", ("demo.eta_sol",))


@pytest.mark.parametrize(
    "words",
    [
        "demo demo.dull --formulas old",
        "demo dull --formulas old",
        "demo demo:dull --formulas old",
        "dull demo --formulas old",
        "old old@dull",
        "old dull",
        "old/demo.yaml old/demo.yaml:dull",
    ],
)
def test_a_variant_may_be_spelt_in_many_ways(cli, words):
    write("old", method(BOILER, REVIEW))
    run = cli(f"diff {words} --format json")
    data = json.loads(run.out)
    assert [(c["id"], c["equivalent"]) for c in data["changes"]] == [("demo.f", False)]
    assert (run.status, data["affected"]) == (1, ["demo.f", "demo.eta_sol", "demo.eta"])


def test_the_printed_curve_breaks_a_claim():
    diff = heatkpi.diff("tsm", "as_printed")
    assert kinds(diff) == {"tsm.x_held": "real"}
    assert "tsm.f_sol_wh" in diff.affected
    assert "tsm.f_sol_sh" not in diff.affected
    assert list(diff.claims) == ["tsm.more_yield_helps_wh"]


@pytest.mark.parametrize("flags", ["", "--formulas tsm"])
def test_a_method_is_compared_with_a_folder_that_replaces_it(cli, flags):
    shutil.copytree(ROOT / "formulas" / "tsm", "tsm")
    assert cli(f"diff tsm ./tsm {flags}").status == 0
    file = Path("tsm/06-review.yaml")
    file.write_text(file.read_text("utf-8").replace("d_wh: 1}", "d_wh: 2}"), "utf-8")
    assert "real change: variant tsm.figure4" in cli(f"diff tsm ./tsm {flags}").out


def test_a_method_is_compared_with_a_folder_that_extends_it():
    write("more", "extends: tsm\nvariants:\n  flat: {set: {f_tank: 1}}")
    assert kinds(heatkpi.diff("tsm", "more")) == {"tsm.flat": "added"}
    assert kinds(heatkpi.diff("tsm", "more@flat"))["tsm.f_tank"] == "real"


def test_a_change_reaches_the_methods_that_build_on_it():
    write(
        "more",
        "extends: ecodesign\nvariants:\n  flat: {set: {SEER_limit: [9, 8, 7, 6, 5, 4, 3, 2, 1]}}",
    )
    affected = heatkpi.diff("ecodesign", "flat", formulas="more").affected
    assert any(id.startswith("solarbin.") for id in affected)


def test_unrelated_folders_are_refused(cli):
    write("old", method(BOILER))
    write("new", method(BOILER).replace("demo", "other"))
    run = cli("diff old new")
    assert run.status == 2
    assert "no method in common (demo against other)" in run.err


def git(*words):
    who = ["-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"]
    subprocess.run([program("git"), *who, *words], check=True, capture_output=True)


def commit(folder, text):
    write(folder, text)
    git("init")
    git("add", ".")
    git("commit", "-m", "Amend")


@pytest.mark.parametrize(
    ("folder", "words"),
    [
        ("formulas", "HEAD~1 HEAD"),
        (".", "HEAD~1 HEAD"),
        ("mine", "HEAD~1 mine"),
        ("mine", "HEAD~1 HEAD --formulas mine"),
        ("mine", "HEAD~1 demo --formulas mine"),
        ("mine", "HEAD~1:mine HEAD:mine/demo.yaml"),
    ],
)
def test_revisions_are_compared_and_git_stays_as_it_was(cli, folder, words):
    commit(folder, method(BOILER))
    commit(folder, method(BOILER.replace("92 %", "90 %")))
    before = {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}
    run = cli(f"diff {words} --format json")
    assert [change["id"] for change in json.loads(run.out)["changes"]] == ["demo.eta_gen"]
    assert {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()} == before


def test_a_bad_revision_gets_its_cause(cli):
    write("mine", method(BOILER))
    assert "is not in a git repository" in cli("diff HEAD mine").err
    commit("mine", method(BOILER.replace("Q_sol + Q_gen", "Q_sol + eta_gen")))
    write("mine", method(BOILER))
    assert "'v9' is no folder" in cli("diff v9 mine").err
    assert "has no such revision" in cli("diff v9 mine").err
    assert "has no formula files in other" in cli("diff HEAD:other mine").err
    assert cli("diff HEAD mine").err.replace("\\", "/").startswith("HEAD:mine/demo.yaml:8:")


def test_a_file_in_git_that_cannot_be_copied_gets_a_message(cli, monkeypatch):
    def refuse(*_):
        raise OSError(22, "Invalid argument")

    commit("mine", method(BOILER))
    monkeypatch.setattr(Path, "write_bytes", refuse)
    assert "cannot copy HEAD:mine/" in cli("diff HEAD mine").err


def test_a_long_axis_does_not_multiply_the_memory_of_a_search():
    for folder, factor in (("old", 2), ("new", 3)):
        quantities = f"x: {{}}\ny: {{expr: 'sum({factor}*x*position(row))'}}"
        write(folder, method(quantities, "axes: {row: {length: 200000}}"))
    heatkpi.diff("old", "old")
    tracemalloc.start()
    try:
        assert kinds(heatkpi.diff("old", "new")) == {"demo.y": "real"}
        assert tracemalloc.get_traced_memory()[1] < 300e6
    finally:
        tracemalloc.stop()
