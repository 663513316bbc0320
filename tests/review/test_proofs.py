import json
import shutil
import sys

import pytest
from support import ROOT, demo

from heatkpi.review.proofs import by_z3

QUANTITIES = """
a: {range: {min: 0}}
b: {range: {above: 0, max: 10}}
c: {}
k: {value: 2, range: {min: 1, max: 5}}
extra: {default: 0, range: {min: 0}}
maybe: {range: {min: 1}}
size: {choices: [S, M, L]}
factor: {by: size, values: {S: 1, M: 3, L: undefined}}
T_F: {unit: degF}
T_C: {unit: degC, expr: T_F}
dT: {unit: K, expr: T_C - T_F}
x: {axes: row}
dt: {axes: row, range: {above: 0}}
rising: {axes: row, order: ascending}
y: {axes: pair}
few: {axes: short}
"""
AXES = "axes: {row: {}, pair: {labels: [A, B]}, short: {max_length: 2}}\n"


def tried(statement, quantities=QUANTITIES, **keys):
    claims = json.dumps({"it": {"statement": statement, **keys}})
    return demo(quantities, f"{AXES}claims: {claims}").check().claims["demo.it"]


@pytest.mark.parametrize(
    ("statement", "keys", "by"),
    [
        ("(a + c)^2 == a^2 + 2*a*c + c^2", {}, "sympy"),
        ("1/(1/a + 1/b) == a*b/(a + b)", {}, "sympy"),
        ("0.1*c + 0.2*c == 0.3*c", {}, "sympy"),
        ("dT == 0", {}, "sympy"),
        ("k*c == 4*c", {"when": "k == 4"}, "sympy"),
        ("Min(a, c) + Max(a, c) == a + c", {}, "z3"),
        ("b*b <= 10*b", {}, "z3"),
        ("k*a <= 5*a", {"vary": "k"}, "z3"),
        ("factor*a <= 3*a", {}, "z3"),
        ("Abs(c/c) >= 1", {}, "z3"),
        ("Piecewise((1/c, c > 1), (0, True)) <= 1", {}, "z3"),
        ("Piecewise((maybe, given(maybe)), (1, True)) >= 1", {}, "z3"),
        ("extra == 0", {"when": "not given(extra)"}, "z3"),
        ("sqrt(c)^2 == c", {}, "z3"),
        ("c - 1 <= floor(c) <= c", {}, "z3"),
        ("Abs(round(c, 1) - c) <= 0.05", {}, "z3"),
        ("nondecreasing(Min(a/(a + b), 0.9), a)", {}, "z3"),
        ("nonincreasing(exp(-a/b), a)", {}, "z3"),
        ("nondecreasing(log(b)*a, b)", {}, "z3"),
        ("nondecreasing(b^1.3, b)", {}, "z3"),
        ("nondecreasing(round(a, 1), a)", {}, "z3"),
        ("nonincreasing(round(a/b, 2), b)", {}, "z3"),
        ("nondecreasing(ceiling(c/b), c)", {}, "z3"),
        ("increasing(factor, size)", {}, "z3"),
    ],
)
def test_a_true_claim_is_proved(statement, keys, by):
    claim = tried(statement, **keys)
    assert (claim.verdict, claim.by, claim.scope) == ("proved", by, "")


@pytest.mark.parametrize(
    ("statement", "keys", "scope"),
    [
        ("sum(a*x + dt) == a*sum(x) + sum(dt)", {}, "for any length of row"),
        ("minimum(x) <= x", {}, "for any length of row"),
        ("dt/sum(dt) <= 1", {}, "for any length of row"),
        ("x*dt >= 0", {"when": "x >= 0"}, "for any length of row"),
        ("sum(y) <= 2*maximum(y)", {}, "for length 2 of pair"),
        ("sum(few) <= 2*maximum(Abs(few))", {}, "for lengths 1 to 2 of short"),
    ],
)
def test_a_proof_over_an_axis_names_its_lengths(statement, keys, scope):
    claim = tried(statement, **keys)
    assert (claim.verdict, claim.scope) == ("proved", scope)


@pytest.mark.parametrize(
    ("statement", "keys"),
    [
        ("cumsum(x) >= 0", {"when": "all(x >= 0)"}),
        ("first(rising, rising > c) <= maximum(rising)", {}),
    ],
)
def test_a_claim_shown_only_for_short_series_is_tested(statement, keys):
    claim = tried(statement, **keys)
    assert (claim.verdict, claim.scope) == ("tested", "for lengths 1 to 3 of row")


def test_a_proof_for_short_series_does_not_hide_a_longer_counterexample():
    assert tried("sum(dt) <= 3*maximum(dt)").verdict == "refuted"


def test_a_proof_for_lengths_that_the_conditions_rule_out_is_none():
    claim = tried("sum(dt) >= maximum(dt) + 3*minimum(dt)", when="count(dt > 0) > 3")
    assert (claim.verdict, claim.scope) == ("tested", "")


@pytest.mark.parametrize(
    ("statement", "keys"),
    [
        ("a == a", {"when": "b > 10"}),
        ("a < 0", {"when": ["c > 1", "c < 1"]}),
        ("a/(c - c) == a/(c - c)", {}),
        ("a/c == 5", {"when": "c == 0"}),
        ("sqrt(-b) >= 0", {}),
        ("factor == 7", {"when": 'size == "L"'}),
        ("maybe >= 1", {"when": "not given(maybe)"}),
        ("sum(dt) == sum(dt)", {"when": "sum(dt) < 0"}),
    ],
)
def test_a_claim_that_never_applies_is_not_proved(statement, keys):
    assert tried(statement, **keys).verdict == "untested"


def test_a_condition_too_narrow_for_sampling_is_met_by_z3():
    claim = tried("a*b >= 77", when="77.12311 < a*b < 77.12312")
    assert (claim.verdict, claim.by, claim.cases) == ("proved", "z3", 1)


@pytest.mark.parametrize(
    "statement",
    [
        "Abs(3*a - 3703.5) > 0.01",
        "Piecewise((-1, 3703.4 < 3*a < 3703.6), (1/a, True)) >= 0",
        "Piecewise((-1, 3703.4 < 3*a < 3703.6 and not given(extra)), (1, True)) >= 0",
        "nondecreasing(Piecewise((-1, 3703.4 < 3*a < 3703.6), (0, True)), a)",
    ],
)
def test_z3_finds_a_narrow_fault_and_the_case_is_made_round(statement):
    claim = tried(statement)
    case = {**claim.counterexample.inputs, **claim.counterexample.then}
    assert (claim.verdict, claim.by, case) == ("refuted", "z3", {"demo.a": 1234.5})


def test_z3_finds_a_narrow_fault_in_a_series():
    claim = tried("Abs(maximum(x) - minimum(x) - 3*41.17) > 0.001")
    low, high = sorted(claim.counterexample.inputs["demo.x"])
    assert (claim.by, high - low) == ("z3", pytest.approx(123.51, abs=0.0011))


def test_a_case_that_the_evaluator_does_not_confirm_refutes_nothing():
    assert tried("c*1.00000000001 == c").verdict == "tested"


@pytest.mark.parametrize("statement", ["1 + 1/(1 + a^4) > 1", "exp(-a) > 0", "1 - exp(-a) < 1"])
def test_sides_that_come_closer_than_floats_can_tell_refute_nothing(statement):
    assert tried(statement).verdict in ("proved", "tested")


def test_an_equation_drags_its_other_side_along_a_trend():
    assert tried("nonincreasing(c, a)", when="c == 2*a").verdict == "refuted"
    assert tried("nondecreasing(c, a)", when="c == 2*a").verdict == "proved"


def test_a_hard_claim_is_tested():
    claim = tried("exp(b) >= 1 + b + b^2/2")
    assert (claim.verdict, claim.by) == ("tested", "hypothesis")


def test_a_claim_is_tested_once_the_time_for_its_proof_is_up(monkeypatch, empty_cache):
    with monkeypatch.context() as hurried:
        hurried.setattr(by_z3, "_SECONDS", 0)
        assert tried("b*b <= 10*b").verdict == "tested"
    # That verdict is not kept.
    assert tried("b*b <= 10*b").verdict == "proved"


@pytest.mark.parametrize(
    "statement",
    [
        "p^8 + q^8 + r^8 + s^8 + t^8 + u^8 + v^8 + w^8 >= 8*p*q*r*s*t*u*v*w",
        "(p + q + r + s + t + u + v + w)^30 >= (p + q + r + s)^30",
    ],
)
def test_z3_gives_up_on_too_many_steps_or_too_large_a_polynomial(statement):
    quantities = "\n".join(f"{name}: {{range: {{above: 0}}}}" for name in "pqrstuvw")
    assert tried(statement, quantities).verdict == "tested"


@pytest.mark.parametrize(
    ("formula", "length", "verdict"),
    [("{0} + b", 2000, "proved"), ("Min({0}*{0} + b, 5)", 200, "tested")],
)
def test_a_long_chain_of_formulas_ends(formula, length, verdict):
    lines = ["b: {range: {min: 0, max: 1}}", "q0: {range: {min: 0, max: 1}}"]
    lines += [f'q{i + 1}: {{expr: "{formula.format(f"q{i}")}"}}' for i in range(length)]
    assert tried(f"nondecreasing(q{length}, q0)", "\n".join(lines)).verdict == verdict


def test_without_z3_claims_are_tested_and_the_output_says_once_how_to_get_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    monkeypatch.setattr(by_z3, "is_installed", by_z3.is_installed.__wrapped__)
    run = cli("check tsm --format json")
    claims = json.loads(run.out)["claims"]
    assert (run.status, run.err.count('pip install "heatkpi[prove]"')) == (0, 1)
    assert claims["tsm.never_harms_sh"]["verdict"] == "tested"
    assert claims["tsm.efficiencies_multiply"]["by"] == "sympy"


@pytest.mark.parametrize("seed", range(4))
def test_the_fall_past_the_vertex_has_a_real_size_without_typical_values(cli, tmp_path, seed):
    shutil.copytree(ROOT / "formulas/tsm", tmp_path / "copy")
    for file in (tmp_path / "copy").iterdir():
        text = file.read_text("utf-8")
        if "claims:" in text:
            claim = "{statement: 'nondecreasing(f_sol_wh, GTY)', variant: as_printed}"
            text = f"{text.partition('claims:')[0]}claims:\n  it: {claim}\n"
        lines = [line for line in text.splitlines() if not line.strip().startswith("typical:")]
        file.write_text("\n".join(lines), "utf-8")
    report = json.loads(cli(f"check tsm --formulas copy --format json --seed {seed}").out)
    example = report["claims"]["tsm.it"]["counterexample"]
    # Table 5 of the source has 537 kWh/a for each m², so these are 2 to 40 m².
    assert 1000 <= example["inputs"]["tsm.GTY"] < example["then"]["tsm.GTY"] <= 20_000


@pytest.mark.parametrize(
    ("y", "statement", "verdict"),
    [
        ("{expr: a - 10, range: {min: 0}}", "z >= 0", "refuted"),
        ("{expr: a*a + 1, range: {min: 0}}", "z >= 0", "proved"),
        ("{expr: a - 10, range: {min: 0}}", "2*z == y + z", "proved"),
    ],
)
def test_a_condition_on_a_formula_does_not_take_its_range_on_trust(y, statement, verdict):
    quantities = f"a: {{range: {{min: 0}}}}\nw: {{}}\nz: {{expr: 2*w}}\ny: {y}"
    assert tried(statement, quantities, when="y == 2*w").verdict == verdict


def test_no_temperature_lies_below_absolute_zero():
    quantities = "T: {unit: degC}\nT_abs: {unit: K, expr: kelvin(T)}"
    assert tried("T_abs >= 0", quantities).verdict == "proved"
