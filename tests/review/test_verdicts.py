"""A false claim is never proved, a true one is never refuted, and spelling decides nothing."""

import json

import pytest
from support import demo, method, shared

import heatkpi

QUANTITIES = """
a: {range: {min: 0}}
c: {}
z: {}
k: {value: 2, range: {min: 1, max: 5}}
tariff: {choices: [flat, dynamic], default: flat}
fee: {expr: 'Piecewise((0, given(tariff)), (0.25, True))'}
factor: {by: tariff, values: {flat: 1, dynamic: 3}}
rent: {default: a + 1}
margin: {default: a - 10, range: {min: 0}}
net: {expr: a - 10, range: {min: 0}}
gross: {expr: a + 10, range: {min: 0}}
ratio: {expr: 1/a}
y: {expr: 'Max(c, 0)'}
share: {axes: row, range: {min: 0, max: 1}}
listed: {axes: row, default: [1, 1], range: {min: 0, max: 1}}
level: {axes: row, default: 1, range: {min: 0, max: 1}}
"""
REST = "axes: {row: {}}\nvariants: {rich: {set: {a: 100}}}\n"


def tried(statement, **keys):
    claims = json.dumps({"it": {"statement": statement, **keys}})
    return demo(QUANTITIES, f"{REST}claims: {claims}").check().claims["demo.it"]


def evaluated(formula, inputs):
    quantities = f"{QUANTITIES}it: {{expr: {json.dumps(formula)}}}"
    return demo(quantities, REST).evaluate("demo.it", inputs)["it"]


@pytest.mark.parametrize(
    ("statement", "keys"),
    [
        ("fee == 0", {"when": 'tariff == "flat"'}),
        ("given(rent)", {"when": "rent == 17.25"}),
        ("given(k)", {"when": "k == 2"}),
        ("given(y)", {"when": "y == 3"}),
        ("given(factor)", {"when": "factor == 3"}),
        ("rent == under(rich, rent)", {"when": "rent == 5"}),
        ("z >= 0", {"when": "margin == 2*z"}),
        ("z >= 0", {"when": "net == 2*z"}),
        ("margin >= 0", {"vary": "margin"}),
        ("net >= 0", {"vary": "net"}),
        ("defined(ratio)", {"vary": "ratio"}),
        ("given(y)", {"vary": "y"}),
        ("sum(share) <= 30", {}),
        ("sum(share) <= 5000", {}),
        ("length(row) != 77 + 0*sum(share)", {}),
        ("sum(listed) <= 2", {}),
        ("sum(level) <= 30", {"when": "not given(level)"}),
        ("sum(share*share) <= 0.99*sum(share)", {}),
        ("sum(share)/sum(level) <= 1", {}),
        ("defined(sin(c))", {}),
    ],
)
def test_a_false_claim_is_refuted_by_a_case_that_the_evaluator_confirms(statement, keys):
    claim = tried(statement, **keys)
    assert claim.verdict == "refuted"
    condition = keys.get("when", "True")
    condition = f"all({condition})" if "level" in condition else condition
    formula = f"Piecewise((1, {condition} and not ({statement})), (0, True))"
    assert evaluated(formula, claim.counterexample.inputs) == 1


def test_the_case_for_a_long_series_is_as_short_as_it_can_be():
    assert tried("sum(share) <= 30").counterexample.inputs == {"demo.share": [1] * 31}


@pytest.mark.parametrize("x", ["net", "margin"])
def test_a_trend_covers_the_values_that_a_formula_gives_outside_its_range(x):
    example = tried(f"nondecreasing({x}^2, {x})").counterexample
    later = {**example.inputs, **example.then}
    assert evaluated(x, example.inputs) < evaluated(x, later)
    assert evaluated(f"{x}^2", example.inputs) > evaluated(f"{x}^2", later)


def test_a_varied_formula_moves_with_the_x_of_a_trend():
    result = "Piecewise((-1, 3703.4 < 3*gross < 3703.6), (0, True)) + 0*a"
    assert tried(f"nondecreasing({result}, a)", vary="gross").verdict == "refuted"


def test_a_trend_that_fails_only_between_two_values_outside_the_range_is_not_proved():
    statement = "nondecreasing(Piecewise((-net, net < 0), (net + 10, True)), net)"
    assert tried(statement).verdict == "tested"


@pytest.mark.parametrize(
    ("statement", "keys"),
    [
        ("gross >= 0", {"vary": "gross"}),
        ("net + 1 > net", {"vary": "net"}),
        ("nondecreasing(gross^2, gross)", {}),
        ("nondecreasing(2*net, net)", {}),
        ("nondecreasing(c - a, net)", {"when": "c == 2*net"}),
        ("fee == 0", {"when": 'tariff == "dynamic"'}),
        ('tariff == "dynamic"', {"when": "factor == 3"}),
        ("z >= -5", {"when": "margin == 2*z"}),
        ("maximum(listed) >= listed", {}),
        ("sum(listed) == 2", {"when": "not given(listed)"}),
        ("0 <= mean(share) <= 1", {}),
        ("minimum(share) <= mean(share)", {}),
        ("sum(share*level)/sum(level) <= 1", {}),
        ("sum(Min(share, level)) + sum(Max(share, level)) == sum(share) + sum(level)", {}),
        ("nondecreasing(sum(Min(share, a)), a)", {}),
    ],
)
def test_a_true_claim_of_the_same_kind_is_proved(statement, keys):
    assert tried(statement, **keys).verdict == "proved"


@pytest.mark.parametrize(
    "statement",
    [
        "sum(share) <= 1e6",
        "sum(share) <= 1e6*share + 1e6*(1 - share)",
        "sum(share)*sum(share) <= 1e6*sum(share*share)",
        "sum(share) <= 1e6*maximum(share)",
        "mean(share) <= 1 and sum(1 - share) <= 1e6",
    ],
)
def test_a_claim_that_fails_only_for_series_too_long_to_try_is_not_proved(statement):
    assert tried(statement).verdict == "tested"


@pytest.mark.parametrize("when", ["share == 0", "2*share == 0", "Abs(share) <= 0"])
def test_an_equation_on_the_axis_of_the_statement_leaves_the_other_places_free(when):
    claim = tried("sum(share) == share", when=when)
    assert claim.verdict == "refuted"
    series = claim.counterexample.inputs["demo.share"]
    assert min(series) == 0 < max(series)


@pytest.mark.parametrize(("default", "verdict"), [("[1, 2]", "proved"), ("[2, -1]", "refuted")])
def test_the_own_value_of_an_ordered_series_is_not_trusted_to_keep_its_range(default, verdict):
    quantities = f"x: {{axes: row, order: ascending, range: {{min: 0}}, expr: {default}}}"
    claims = "claims: {it: {statement: minimum(x) >= 0, vary: x}}"
    report = demo(quantities.replace("-1", "0 - 1"), f"axes: {{row: {{}}}}\n{claims}").check()
    assert report.claims["demo.it"].verdict == verdict


def spellings(a, b):
    yield from (f"{a} == {b}", f"{b} == {a}", f"{a} - {b} == 0", f"0 == {b} - {a}")
    yield from ([f"{a} <= {b}", f"{a} >= {b}"], f"{b} <= {a} <= {b}", f"not ({a} != {b})")


@pytest.mark.parametrize(
    ("statement", "a", "b", "verdict"),
    [
        ("z >= 0", "y", "2*z", "proved"),
        ("z > 0", "y", "2*z", "refuted"),
        ("z >= 0", "y", "(-2)", "untested"),
        ("z >= 0", "margin", "2*z", "refuted"),
        ("k*c == 4*c", "k", "4", "proved"),
        ("z == 2", "k", "z", "proved"),
        ("increasing(c, a)", "c", "2*a", "proved"),
        ("decreasing(c, a)", "c", "2*a", "refuted"),
        ("increasing(c, a)", "c", "(a - z)", "refuted"),
    ],
)
def test_the_spelling_of_an_equation_does_not_change_the_verdict(statement, a, b, verdict):
    assert {tried(statement, when=when).verdict for when in spellings(a, b)} == {verdict}


def test_the_output_says_how_far_a_tested_claim_is_proved(cli, tmp_path):
    claim = "claims: {it: {statement: sum(x) <= 1e6*maximum(x), when: x >= 0}}"
    (tmp_path / "demo.yaml").write_text(method("x: {axes: row}", f"axes: {{row: {{}}}}\n{claim}"))
    words = " ".join(cli("check --formulas demo.yaml").out.split())
    assert words.startswith("tested by hypothesis demo.it")
    assert "proved only for lengths 1 to 3 of row" in words


def test_each_of_the_outside_false_claims_is_refuted():
    files = sorted(shared("next", "false-claims").glob("*.yaml"))
    claims = [claim for file in files for claim in heatkpi.load(file).check().claims.values()]
    assert {claim.verdict for claim in claims} == {"refuted"}
