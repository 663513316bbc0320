"""Claims over recurrences, and over the other newer parts of the language."""

import json

import numpy as np
import pytest
from support import demo, load_files, method

from heatkpi.review import search, trial
from heatkpi.review.claims import try_claim

STORE = """
x:    {axes: time, range: {min: 0}}
load: {axes: time, range: {min: 0}}
net:  {axes: time}
C:    {range: {above: 0}}
S:    {range: {min: 0}, default: 0}
keep: {range: {min: 0, max: 1}}
charge:    {axes: time, expr: "Min(x, C - previous(E, 0))"}
discharge: {axes: time, expr: "Min(load, previous(E, 0))"}
E:         {axes: time, expr: "previous(E, 0) + charge - discharge"}
backup:    {axes: time, expr: load - discharge}
spilt:     {axes: time, expr: x - charge}
F:     {axes: time, expr: "previous(F, S) + Min(x, C - previous(F, S))"}
G:     {axes: time, expr: "Min(C, Max(0, previous(G, 0) + net))"}
total: {axes: time, expr: "previous(total, 0) + net"}
upper: {axes: time, expr: "keep*previous(upper, 0) + Min(x, room)"}
lower: {axes: time, expr: "previous(lower, 0) + (1 - keep)*previous(upper, 0)"}
room:  {axes: time, expr: "C - previous(upper, 0) - previous(lower, 0)"}
mixed: {axes: time, expr: "keep*previous(mixed, 20) + (1 - keep)*T_in"}
T_in:  {axes: time, range: {min: 10, max: 60}}
share: {axes: time, expr: "1/(previous(share, 1) + x)"}
gappy: {axes: time, expr: "1/(previous(gappy, 1) - x)"}
on:    {axes: time, expr: "Piecewise((True, x > 2), (False, x < 1), (previous(on, False), True))"}
n:     {axes: time, expr: "previous(n, 0) + 1"}
flip:  {axes: time, range: {min: 0}, expr: "-previous(flip, 0)"}
layers: {axes: [time, layer], expr: "keep*previous(layers, 0, time) + x/position(layer)"}
T_try: {axes: time}
T:     {axes: time, expr: "root(T_try - previous(T, 60) - x + (T_try - 20)/4, T_try, 20, 100)"}
"""
ANY_LENGTH = "for any length of time"


def tried(statement, quantities=STORE, time="{}", **keys):
    claims = json.dumps({"it": {"statement": statement, **keys}})
    registry = demo(quantities, f"axes: {{time: {time}, layer: {{length: 2}}}}\nclaims: {claims}")
    return claim_of(registry)


def claim_of(registry, name="demo"):
    """The verdict alone, without the search for other findings that check() adds."""
    catalogue = registry._library.catalogue([name])
    return try_claim(catalogue, catalogue.methods[name].claims[f"{name}.it"], 0)[0]


@pytest.fixture
def without_drawn_cases(monkeypatch):
    """Drawn cases would refute a false claim before a faulty proof of it could show."""
    monkeypatch.setattr(search.Found, "refuting", property(lambda _: None, lambda *_: None))
    monkeypatch.setattr(search, "_long_lengths", lambda *_: ())


@pytest.mark.parametrize(
    ("statement", "keys"),
    [
        ("0 <= E <= C", {}),
        ("all(0 <= E <= C)", {}),
        ("all(E >= 0) and maximum(E) <= C", {}),
        ("not any(E > C)", {}),
        ("backup <= load and spilt <= x", {}),
        ("0 <= sum(backup)/sum(load) <= 1", {}),
        ("E == cumsum(charge - discharge)", {}),
        ("total == cumsum(net)", {}),
        ("F <= C and F >= previous(F, S)", {"when": "S <= C"}),
        ("total >= 0", {"when": "all(net >= 0)"}),
        ("0 <= upper and 0 <= lower and upper + lower <= C", {}),
        ("room >= 0", {}),
        ("10 <= mixed <= 60", {}),
        ("defined(share)", {}),
        ("all(defined(E))", {}),
        ("previous(G, 0) <= C", {}),
        ("nondecreasing(G, C)", {}),
        ("nondecreasing(sum(G), net)", {}),
    ],
)
def test_a_true_claim_is_proved_by_induction(statement, keys):
    claim = tried(statement, **keys)
    assert (claim.verdict, claim.by, claim.scope) == ("proved", "z3", f"{ANY_LENGTH}, by induction")


@pytest.mark.parametrize("statement", ["0 <= G <= C", "all(backup >= 0)", "20 <= T <= 100"])
def test_a_proof_that_needs_no_induction_does_not_name_it(statement):
    claim = tried(statement)
    assert (claim.verdict, claim.scope) == ("proved", ANY_LENGTH)


@pytest.mark.parametrize(
    ("statement", "time", "scope"),
    [
        ("0 <= E <= C", "{length: 3}", "for length 3 of time"),
        ("0 <= E <= C", "{length: 8760}", "for length 8760 of time, by induction"),
        ("n <= 12", "{length: 12}", "for length 12 of time"),
        ("n <= 2", "{max_length: 2}", "for lengths 1 to 2 of time"),
        ("layers >= 0", "{}", f"{ANY_LENGTH} and length 2 of layer, by induction"),
    ],
)
def test_the_scope_names_the_lengths(statement, time, scope):
    claim = tried(statement, time=time)
    assert (claim.verdict, claim.scope) == ("proved", scope)


@pytest.mark.parametrize(
    ("statement", "keys"),
    [
        ("F >= previous(F, S)", {}),
        ("total >= 0", {"when": "net >= 0"}),
        ("n <= 5", {}),
        ("all(n <= 5) or all(n > 5)", {}),
        ("maximum(n) <= minimum(n) + 5", {}),
        ("defined(gappy)", {}),
        ("mixed >= 20", {}),
        ("E == cumsum(charge)", {}),
        ("previous(E, 0) == previous(E, 1)", {}),
        ("nonincreasing(G, C)", {}),
        ("flip >= 0", {"vary": "flip"}),
        ("not on", {"when": "x <= 2"}),
        ("T <= 99", {}),
    ],
)
@pytest.mark.usefixtures("without_drawn_cases")
def test_a_false_claim_is_not_proved(statement, keys):
    assert tried(statement, **keys).verdict in ("tested", "refuted")


@pytest.mark.parametrize(
    ("statement", "length"), [("E <= C/2", 1), ("sum(discharge) == 0", 2), ("n*x <= 2000*x", 2001)]
)
def test_a_counterexample_is_as_short_as_it_can_be(statement, length):
    claim = tried(statement)
    assert claim.verdict == "refuted"
    assert np.shape(claim.counterexample.inputs["demo.x"]) == (length,)


def test_the_rounding_error_left_in_an_empty_store_refutes_nothing(monkeypatch):
    monkeypatch.setattr("heatkpi.review.claims.attempt", lambda *_: None)
    drain = 'D: {axes: time, expr: "previous(D, 0) + x - Min(load, previous(D, 0)) - x"}'
    assert tried("D == 0", STORE + drain).verdict == "tested"


def test_a_year_of_hours_is_run_a_few_times_only(monkeypatch):
    monkeypatch.setattr("heatkpi.review.claims.attempt", lambda *_: None)
    lengths, run = [], trial.run
    monkeypatch.setattr(trial, "run", lambda *a: lengths.append(a[2]["demo.time"]) or run(*a))
    claim = tried("G <= C", time="{length: 8760}")
    assert claim.verdict == "tested"
    assert 1 <= lengths.count(8760) <= 8


LANGUAGE = """
medium: {choices: [air, water]}
SCOP:   {range: {above: 0}}
eta:    {expr: SCOP/2.5, applies_when: medium == "water"}
odd:    {expr: 1/(SCOP - 1), applies_when: medium == "water"}
q:      {unit: kW, range: {above: 0}}
P:      {unit: kW, range: {above: 0}}
COP:    {expr: q/(2*P), numeric_in: {q: W, P: kW}}
T:      {unit: degC}
fit:    {expr: T - 32, numeric_in: {T: degF}}
beta:   {unit: deg, range: {min: 0, max: 90}}
"""


@pytest.mark.parametrize(
    ("statement", "keys", "verdict"),
    [
        ("eta > 0", {}, "proved"),
        ("defined(eta)", {}, "proved"),
        ("defined(odd)", {}, "refuted"),
        ("increasing(eta, SCOP)", {}, "proved"),
        ("not defined(eta)", {"when": 'medium == "air"'}, "proved"),
        ("eta > 0", {"when": 'medium == "air"'}, "untested"),
        ('Piecewise((eta, medium == "water"), (-1, True)) > 0', {}, "refuted"),
        ("COP == 500*q/P", {}, "proved"),
        ("COP == q/(2*P)", {}, "refuted"),
        ("fit >= 0", {"when": "T >= 32[degF]"}, "proved"),
        ("fit >= 0", {"when": "T >= -1[degC]"}, "refuted"),
        ("q + 500[W] == q + 0.5[kW]", {}, "proved"),
        ("-1 <= cos(beta) <= 1", {}, "proved"),
        ("cos(beta) >= 0", {}, "tested"),
        ("cos(beta) > 0", {}, "refuted"),
        ("defined(tan(beta))", {}, "refuted"),
        ("0[deg] <= atan(SCOP) <= 90[deg]", {}, "proved"),
        ("0 <= Mod(SCOP, 3) <= 3", {}, "proved"),
    ],
)
def test_claims_on_the_other_parts_of_the_language(statement, keys, verdict):
    assert tried(statement, LANGUAGE, **keys).verdict == verdict


def test_a_claim_that_a_result_is_defined_names_where_the_result_applies():
    assert tried("defined(eta)", LANGUAGE).claimed == 'defined(eta), when medium == "water"'


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [("a.E + b.E <= 3*size", "proved"), ("b.E <= size", "refuted"), ("a.E == b.E", "refuted")],
)
def test_each_instance_has_states_of_its_own(statement, verdict):
    plant = f"""
    method: plant
    axes: {{hour: {{}}}}
    uses:
      a: {{method: demo, axes: {{time: hour}}, set: {{C: size}}}}
      b: {{method: demo, axes: {{time: hour}}, set: {{C: 2*size}}}}
    quantities: {{size: {{range: {{above: 0}}}}}}
    claims: {{it: {statement}}}
    """
    used = method(STORE, "axes: {time: {}, layer: {length: 2}}")
    assert claim_of(load_files(demo=used, plant=plant), "plant").verdict == verdict
