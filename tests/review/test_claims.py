import json
import re
import shutil
from dataclasses import replace

import pytest
from support import ROOT, demo

import heatkpi
from heatkpi.model.library import Library
from heatkpi.review import claims
from heatkpi.review.claims import try_claim

QUANTITIES = """
a: {range: {min: 0}}
b: {range: {above: 0, max: 10}}
c: {}
k: {value: 2, range: {min: 1, max: 5}}
extra: {default: 0, range: {min: 0}}
size: {choices: [S, L]}
factor: {by: size, values: {S: 1, L: 3}}
total: {expr: a + b}
share: {expr: a/total}
T: {unit: degF}
T_0: {unit: degC, value: 10}
x: {axes: row}
dt: {axes: row, range: {above: 0}}
"""


def check(statement, **keys):
    lines = "".join(f"    {key}: {value}\n" for key, value in keys.items())
    rest = "axes: {row: {}}\nvariants: {odd: {set: {k: 3}}}\n"
    return checked(QUANTITIES, f"{rest}claims:\n  it:\n    statement: {statement}\n{lines}")


def checked(quantities, rest):
    """Without the findings that need no claim, which have tests of their own."""
    report = demo(quantities, rest).check()
    return replace(report, findings=[f for f in report.findings if f.type in ("claim", "example")])


@pytest.mark.parametrize(
    ("statement", "keys"),
    [
        ("0 <= share < 1", {"when": "a < 1000"}),
        ("(c + 1e12) - 1e12 == c", {}),
        ("(total - a)*factor == b*factor", {}),
        ("a/a == 1", {}),
        ("k == 2", {}),
        ("k == 3", {"variant": "odd"}),
        ("k*c == 4*c", {"when": "k == 4"}),
        ("factor == 3", {"when": 'size == "L"'}),
        ("c == a + b", {"when": "total == c"}),
        ("a == 12.345 - b", {"when": "total == 12.345"}),
        ("a*c == 7*b", {"when": "[a/b == 3.5, c == 2]"}),
        ("c > 2", {"when": "c^3 == 10.1"}),
        ("T - T_0 == 0", {"when": "T == T_0"}),
        ("extra == 0", {"when": "not given(extra)"}),
        ("Equivalent(share > 0.5, a - b > 0)", {}),
        ("nondecreasing(share, a)", {}),
        ("decreasing(1/b, b)", {}),
        ("increasing(factor, size)", {}),
        ("a/(a + sum(x*dt)) == 1", {"when": "sum(x*dt) == 0"}),
        ("nondecreasing(c^2, c)", {"when": "c >= 0"}),
        ("minimum(x) <= sum(x*dt)/sum(dt) <= maximum(x)", {}),
        ("maximum(x) >= 0", {"when": "sum(x*dt) == 0"}),
        ("sum(x) >= 0", {"when": "x >= 0"}),
        ("x*dt >= 0", {"when": "x >= 0"}),
        ("nondecreasing(sum(x*dt), x)", {}),
    ],
)
def test_a_true_claim_is_proved_or_else_tested_on_many_cases(
    statement, keys, monkeypatch, tmp_path
):
    assert check(statement, **keys).claims["demo.it"].verdict in ("proved", "tested")
    monkeypatch.setenv("HEATKPI_CACHE", str(tmp_path))
    monkeypatch.setattr(claims, "attempt", lambda catalogue, trial: None)
    report = check(statement, **keys)
    assert (report.findings, report.claims["demo.it"].verdict) == ([], "tested")
    assert report.claims["demo.it"].cases >= 100


@pytest.mark.parametrize(
    ("statement", "keys", "smallest"),
    [
        ("share > 0", {}, {"a": 0, "b": 1}),
        ("b < 10", {}, {"b": 10}),
        ("c != 123.456", {}, {"c": 123.456}),
        ("a < 150000", {}, {"a": 200000}),
        ("c*1.000001 == c", {}, {"c": 1}),
        ("factor == 1", {}, {"size": "L"}),
        ("k == 2", {"vary": "k"}, {"k": 1}),
        ("extra == 0", {}, {"extra": 1}),
        ("a > 5", {"when": "total == 3"}, None),
        ("sum(x) >= maximum(x)", {}, {"x": [-1, -1]}),
        ("nondecreasing(Abs(a - 50), a)", {}, {"a": 0}),
        ("increasing(Min(a, 5), a)", {}, None),
        ("nondecreasing(Piecewise((a, a <= 70), (a - 0.01, True)), a)", {}, None),
    ],
)
def test_a_false_claim_is_refuted_by_a_small_case(statement, keys, smallest):
    report = check(statement, **keys)
    claim = report.claims["demo.it"]
    assert (claim.verdict, [finding.id for finding in report.findings]) == ("refuted", ["demo.it"])
    if smallest:
        assert claim.counterexample.inputs == {f"demo.{k}": v for k, v in smallest.items()}


@pytest.mark.parametrize(
    ("statement", "keys"),
    [
        ("a == 1", {"when": "b > 11"}),
        ("a == 1", {"when": "b == 11"}),
        ("a/0 == 1", {}),
        ("a == 1", {"when": "b > 11", "expect": "refuted"}),
        ("nondecreasing(b, a)", {}),
    ],
)
def test_a_claim_that_no_case_can_meet_is_a_finding(statement, keys):
    report = check(statement, **keys)
    assert (report.claims["demo.it"].verdict, report.ok) == ("untested", False)


def test_a_recorded_refutation_is_fine_until_it_is_mended():
    assert check("a > 0", expect="refuted").ok
    assert "recorded as refuted" in check("a >= 0", expect="refuted").findings[0].message
    verdicts = {id: c.verdict for id, c in check("k == 2", refuted_in="odd").claims.items()}
    assert verdicts == {"demo.it": "proved", "demo.it.odd": "refuted"}


@pytest.mark.parametrize("seed", range(25))
def test_the_fall_past_the_vertex_is_found_with_every_seed(registry, seed):
    catalogue = Library().catalogue(["tsm"])
    claim = catalogue.methods["tsm"].claims["tsm.more_yield_helps_wh.as_printed"]
    example = try_claim(catalogue, claim, seed)[0].counterexample
    before, after = (
        registry.evaluate("tsm.f_sol_wh", inputs, "as_printed")["f_sol_wh"]
        for inputs in (example.inputs, {**example.inputs, **example.then})
    )
    assert after < before
    assert 1000 <= example.inputs["tsm.GTY"] < example.then["tsm.GTY"] <= 1e6


def test_a_slip_in_eq_4_is_refuted(cli, tmp_path):
    shutil.copytree(ROOT / "formulas/tsm", tmp_path / "copy")
    file = tmp_path / "copy/01-method.yaml"
    file.write_text(
        file.read_text("utf-8").replace("1 + Q_sol/Q_nonsol", "1 + Q_sol/Q_load"), "utf-8"
    )
    run = cli("check tsm --formulas copy")
    assert run.status == 1
    assert "tsm.efficiencies_multiply is refuted: with Q_nonsol = 1000 kWh/a" in run.out
    assert [path.name for path in tmp_path.iterdir()] == ["copy"]


def test_the_same_seed_gives_the_same_report():
    assert check("a + c < 100 or b > 3").claims == check("a + c < 100 or b > 3").claims


@pytest.mark.parametrize(
    ("example", "passes"),
    [
        ("origin: printed, expect: {y: 33 %}", True),
        ("origin: printed, expect: {y: 33.4 %}", False),
        ("expect: {y: 0.33}", False),
        ("expect: {y: 0.3333333333}", True),
        ("expect: {y: {value: 34 %, tol: 1}}", True),
        ("expect: {y: {value: 34 %, tol: 0.5}}", False),
        ("expect: {y: undefined}", False),
        ("origin: printed, expect: {y: [33 %, 33 %]}", False),
        ("origin: printed, expect: {y: 33 %}, warns: dash", False),
    ],
)
def test_an_example_must_give_its_results(example, passes):
    rest = f"examples:\n  it: {{inputs: {{x: 3}}, {example}}}"
    report = checked('x: {}\ny: {expr: 1/x, unit: "%"}', rest)
    assert (report.examples, report.ok) == ({"demo.it": passes}, passes)


def test_an_example_cannot_expect_what_it_supplies():
    with pytest.raises(heatkpi.FileError, match="both supplied and expected"):
        demo("x: {}", "examples: {it: {inputs: {x: 3}, expect: {x: 3}}}")


SIGNED = "p: {range: {above: 0}}\nq: {range: {above: 0}}\nc: {}\nx: {axes: row, range: {min: 0}}"


def verdicts(statement, **keys):
    """Over several seeds, and without the proofs that would cut a search short."""
    claim = json.dumps({"it": {"statement": statement, **keys}})
    registry = demo(SIGNED, f"axes: {{row: {{}}}}\nclaims: {claim}")
    catalogue = registry.check().catalogue
    own = catalogue.methods["demo"].claims["demo.it"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(claims, "attempt", lambda *_: None)
        return {try_claim(catalogue, own, seed)[0].verdict for seed in range(3)}


@pytest.mark.parametrize(
    "statement",
    [
        "increasing(c + q, c)",
        "increasing(p/(p + q), p)",
        "decreasing(c + q/(p + q), p)",
        "increasing(1 - exp(-p), p)",
        "increasing(sum(x*x) + c, x)",
        "not (c + p <= c)",
        "Implies(p/(p + q) >= 1, q == 0)",
        "Piecewise((1, c + p <= c), (0, True)) == 0",
        "count(x + p <= x) == 0",
    ],
)
def test_a_difference_too_slight_for_floats_is_no_tie(statement):
    assert verdicts(statement) == {"tested"}


@pytest.mark.parametrize(
    "statement",
    [
        "increasing(Min(p + 1000, 1001), p)",
        "increasing(p*Max(c, 0), p)",
        "increasing(p*q/p, p)",
        "increasing(round(p, 1), p)",
        "not (c <= c)",
        "Implies(p >= 5, p > 5)",
    ],
)
def test_a_real_tie_refutes_a_strict_claim(statement):
    assert verdicts(statement) == {"refuted"}


def test_a_fault_just_within_the_limit_of_a_condition_is_found():
    # exp(c) passes a million at c = 13.82.
    assert verdicts("exp(c) < 1000000", when="c < 14") == {"refuted"}


def test_a_claim_is_tried_on_a_series_as_long_as_a_year_of_months():
    assert verdicts("sum(x) <= 11*maximum(x)") == {"refuted"}


def test_a_slight_fall_is_shown_with_enough_digits():
    quantities = "b: {range: {min: 0, max: 2}}\ny: {expr: 7 - b/1e8}"
    found = checked(quantities, "claims: {it: 'nondecreasing(y, b)'}")
    first, second = re.findall(r"y = ([\d.]+)", found.claims["demo.it"].counterexample.text)
    assert float(first) > float(second)


@pytest.mark.parametrize(("factor", "holds"), [(4, True), (3.99, False)])
def test_cancellation_in_a_value_that_a_condition_supplies_refutes_nothing(factor, holds):
    # The textbook root of a quadratic loses most of its digits where b is large.
    quantities = f"""
    a: {{range: {{min: 0.005, max: 0.02}}}}
    b: {{range: {{min: 1, max: 5000}}}}
    c: {{range: {{min: 0.01, max: 1000}}}}
    x: {{}}
    y: {{expr: c - b*x - a*x^2}}
    x_0: {{expr: (sqrt(b^2 + {factor}*a*c) - b)/(2*a)}}
    """
    report = demo(quantities, "claims: {root: {statement: y == 0, when: x == x_0}}").check()
    assert (report.claims["demo.root"].verdict in ("proved", "tested")) == holds
