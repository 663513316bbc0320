"""The verdicts of random claims on random methods, held against the public evaluator.

The judge shares no code with the trials. It evaluates the statement and the conditions as ordinary
quantities, on the inputs that a user could give.
"""

import json
import os
import random
import re
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import heatkpi
from heatkpi.model.library import Library
from heatkpi.review import search
from heatkpi.review.claims import try_claim
from heatkpi.review.preparation import trial_of
from heatkpi.review.proofs.attempt import Proof, attempt

FIRST = int(os.environ.get("HEATKPI_FIRST_SEED", "0"))
SEEDS = range(FIRST, FIRST + int(os.environ.get("HEATKPI_RANDOM_CLAIMS", "2")))
CASES = 400
RANGES = [{}, {"min": 0}, {"min": 0, "max": 3}, {"min": 1}]
# In a form, N is an earlier number.
FORMULAS = [
    *("N - 2", "N + N", "N - N", "2*N", "Max(N, 0)", "Min(N, 1)", "N*N", "-N", "1/N", "N + 1"),
    *("Piecewise((N, N > 1))", "Piecewise((1, given(N)), (N, True))", "sum(x)", "maximum(x)"),
    *("Piecewise((N, defined(N)), (-1, True))", 'Piecewise((N, size == "S"), (0, True))'),
    *("Piecewise((maybe, given(maybe)), (0, True))", "Piecewise((0, given(size)), (1, True))"),
]
MOVED = ["under(other, N)", "under(other, N) - N", "root(N - 1, a, -9, 9)"]
STATEMENTS = [
    *("N >= 0", "N >= 0", "N <= 3", "N >= N", "N == N", "N == 1", "N >= 1", "defined(N)"),
    *("given(N)", "N == under(other, N)", "sum(x) <= 12", "sum(x) >= maximum(x)"),
]
TRENDS = ["N", "N + {0}", "{0}*{0}", "N*{0}", "Abs({0})"]
WHEN = [
    *(
        "N == 1",
        "N == 0",
        "N == N",
        "N == 2*N",
        "N - N == 0",
        'size == "S"',
        "N >= 1",
        "all(x == 1)",
    ),
    *("not given(N)", "N == -1", "1 <= N <= 1"),
]


def filled(form, names, rng):
    return "".join(rng.choice(names) if letter == "N" else letter for letter in form)


def drawn_method(rng):
    series = {"axes": "row", "range": {"min": 0, "max": 3}}
    quantities = {
        "size": {"choices": ["S", "L"], **rng.choice([{}, {"default": "S"}])},
        "maybe": {"range": {"min": 1}},
        "a": {"range": rng.choice(RANGES)},
        "b": {"range": rng.choice(RANGES), "default": 1},
        "x": series | rng.choice([{}, {}, {"default": [1, 1]}, {"default": "a"}]),
        "factor": {"by": "size", "values": {"S": rng.choice([-1, 1]), "L": 2}},
    }
    names = ["a", "b", "factor"]
    for name in "pqr":
        forms = FORMULAS + MOVED * (name == "r")
        key = rng.choice(["expr", "expr", "default"])
        quantities[name] = {key: filled(rng.choice(forms), names, rng), "range": rng.choice(RANGES)}
        names += [name, name]
    for entry in quantities.values():
        if entry.get("range") == {}:
            del entry["range"]
    changes = {rng.choice("bp"): rng.choice(["-Abs(a)", "a - 1", "2"])}
    document = {"method": "demo", "axes": {"row": {}}, "quantities": quantities}
    return document | {"variants": {"other": {"set": changes}}}, names


def drawn_claim(rng, names):
    """The claim, the number or the truth that it is about, and the x of its trend."""
    names = rng.sample(names, rng.randint(1, 3))
    claim = {"when": [filled(rng.choice(WHEN), names, rng) for _ in range(rng.choice([0, 1, 1]))]}
    claim |= {"vary": rng.choice("pqr")} if rng.random() < 0.35 else {}
    claim |= {"variant": "other"} if rng.random() < 0.15 else {}
    if rng.random() < 0.75:
        statement = filled(rng.choice(STATEMENTS), names, rng)
        return claim | {"statement": statement}, f"Piecewise((1, {statement}), (0, True))", None
    result = filled(rng.choice(TRENDS), names, rng).format(names[0])
    return claim | {"statement": f"nondecreasing({result}, {names[0]})"}, result, names[0]


def drawn_inputs(rng, quantities, names, length):
    inputs = {}
    for name in names:
        entry = quantities[name]
        limits = entry.get("range", {})
        low, high = limits.get("min", -3), limits.get("max", 9)
        pool = entry.get("choices") or [n for n in (-3, -1, 0, 0.5, 1, 2, 3, 9) if low <= n <= high]
        if name == "x":
            pool = [rng.choices(rng.sample(pool, 2), k=length) for _ in range(9)] + [[1] * length]
        elif name == "maybe" or entry.keys() & {"default", "expr"}:
            pool = [*pool, *[None] * len(pool)]
        inputs[name] = rng.choices(pool, k=CASES)
    return inputs


def judged(registry, claim, inputs):
    """For each case its result, which is NaN where the claim does not apply."""
    result = registry.evaluate(["demo.result", "demo.applies"], inputs, claim.get("variant"))
    return np.where(np.asarray(result["demo.applies"]) == 1, result["demo.result"], np.nan)


def contradiction(registry, rng, document, claim, growing):
    quantities = document["quantities"]
    names = [name for name, entry in quantities.items() if not entry.keys() & {"expr", "by"}]
    names = [*dict.fromkeys([*names, *filter(None, [claim.get("vary"), growing])])]
    if "factor" in names:
        return None
    for length in (1, 2, 3, 7, None) if "default" in quantities["x"] else (1, 2, 3, 7):
        given = [name for name in names if length or name != "x"]
        inputs = drawn_inputs(rng, quantities, given, length)
        try:
            values = judged(registry, claim, inputs)
            fails = values == 0
            if growing:
                later = inputs | drawn_inputs(rng, quantities, [growing], length)
                low, high = (
                    np.asarray(registry.evaluate(growing, each, claim.get("variant"))[growing])
                    for each in (inputs, later)
                )
                fails = (low < high - 1e-6) & (values > judged(registry, claim, later) + 1e-6)
        except heatkpi.InputError:
            # The default of x alone gives its axis no length.
            assert length is None
            continue
        if np.any(fails):
            return {name: column[np.argmax(fails)] for name, column in inputs.items()}
    return None


def is_confirmed(registry, claim, example, growing):
    before = judged(registry, claim, dict(example.inputs))
    if not growing:
        return before == 0
    return before > judged(registry, claim, {**example.inputs, **example.then})


@pytest.mark.parametrize("seed", SEEDS)
def test_the_evaluator_contradicts_no_proof_and_confirms_each_counterexample(seed, monkeypatch):
    if seed % 2:
        # Drawn cases would refute most false claims before a faulty proof of them could show.
        monkeypatch.setattr(search.Found, "refuting", property(lambda _: None, lambda *_: None))
    rng, verdicts = random.Random(seed), Counter()
    for _ in range(25):
        document, names = drawn_method(rng)
        claim, result, growing = drawn_claim(rng, names)
        applies = f"Piecewise((1, {' and '.join(claim['when']) or 'True'}), (0, True))"
        document["quantities"] |= {"result": {"expr": result}, "applies": {"expr": applies}}
        text = json.dumps(document | {"claims": {"it": claim}})
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "demo.yaml").write_text(text, "utf-8")
            registry, catalogue = heatkpi.load(folder), Library([Path(folder)]).catalogue(["demo"])
        found = try_claim(catalogue, catalogue.methods["demo"].claims["demo.it"], seed)[0]
        verdicts[found.verdict] += 1
        if found.verdict == "proved":
            assert contradiction(registry, rng, document, claim, growing) is None, text
        elif found.verdict == "refuted":
            assert is_confirmed(registry, claim, found.counterexample, growing), (found, text)
    assert min(verdicts["proved"], verdicts["refuted"]) >= 1


# In these forms, N is any series at the same place, and P is a state at the place before.
STEPS = [
    *("P + N", "Min(C, P + N)", "Max(0, P - N)", "P + Min(N, C - P)", "P - Min(N, P)", "P/2 + N"),
    *("within(P + N - 1, C)", "Piecewise((P + 1, P < 4), (0, True))", "Max(P, N)", "1/(P + N)"),
    *("P + 1", "Min(P + 1, 5)", "C - P", "N - P", "P + litres", "P + some"),
]
OF_STATES = [
    *("S >= 0", "S >= 0", "S <= C", "all(0 <= S <= C)", "S <= 4", "defined(S)", "S >= P"),
    *("S + S <= 2*C", "maximum(S) <= C + 3", "sum(S) >= 0", "S <= cumsum(x)", "not any(S < 0)"),
]
PREMISES = ["start <= C", "x <= 1", "all(x <= 1)", "S >= 1", "all(S >= 0)", "start == 0"]


def drawn_recurrence(rng):
    """A method with two states, and a claim of another method on an instance of it."""

    def filled_in(form, series):
        def word(found):
            state = rng.choice("EF")
            earlier = f"previous({state}, {rng.choice(['0', '0', 'start'])})"
            return {"N": rng.choice(series), "P": earlier, "S": state}[found[0]]

        return re.sub(r"\b[NPS]\b", word, form)

    def own_step(name, series):
        form = rng.choice(STEPS)
        form = re.sub(r"\bP\b", f"previous({name}, 0)", form) if rng.random() < 0.7 else form
        return {"axes": "row", "expr": filled_in(form, series)}

    quantities = {
        "C": {"range": {"min": 1}},
        "start": {"range": {"min": 0, "max": 3}},
        "x": {"axes": "row", "range": {"min": 0, "max": 3}},
        "volume": {"unit": "m3", "value": 0.001},
        "litres": {"axes": "row", "expr": "volume*x", "numeric_in": {"volume": "l"}},
        "some": {"axes": "row", "expr": "x", "applies_when": "x <= 2"},
        "E": own_step("E", ["x"]),
        "F": own_step("F", ["x", "E"]),
    }
    within = {"of": ["value", "most"], "expr": "Min(most, Max(0, value))"}
    used = {"method": "used", "axes": {"row": {}}, "functions": {"within": within}}
    texts = [rng.choice(OF_STATES), *rng.sample(PREMISES, rng.choice([0, 0, 1]))]
    statement, *when = (
        re.sub(r"\b([CEFx]|start)\b", r"one.\1", filled_in(text, ["x"])) for text in texts
    )
    # A condition on the places must hold at all of them, unless the statement has places too.
    has_places = not re.match("all|maximum|sum|not any", statement)
    met = [
        each if has_places or "all" in each or "start" in each else f"all({each})" for each in when
    ]
    failing = f"Piecewise((1, {' and '.join([*met, f'not ({statement})'])}), (0, True))"
    demo = {
        "method": "demo",
        "uses": {"one": "used"},
        "quantities": {"fails": {"expr": failing, **({"axes": "one.row"} if has_places else {})}},
        "claims": {"it": {"statement": statement, "when": when}},
    }
    return used | {"quantities": quantities}, demo


@pytest.mark.parametrize("seed", SEEDS)
def test_the_evaluator_contradicts_no_proof_over_a_recurrence(seed, tmp_path):
    rng, proofs = random.Random(seed), Counter()
    for _ in range(20):
        documents = drawn_recurrence(rng)
        for document in documents:
            (tmp_path / f"{document['method']}.yaml").write_text(json.dumps(document), "utf-8")
        catalogue = Library([tmp_path]).catalogue(["demo"])
        # The prover is asked directly, since drawn cases would hide a faulty proof.
        proof = attempt(catalogue, trial_of(catalogue, catalogue.methods["demo"].claims["demo.it"]))
        if not isinstance(proof, Proof):
            continue
        proofs[proof.scope] += 1
        registry = heatkpi.load(tmp_path)
        for length in (1, 2, 3) if proof.longest else (1, 3, 12):
            inputs = {
                "one.C": rng.choices([1, 2, 5, 9], k=CASES),
                "one.start": rng.choices([0, 1, 3], k=CASES),
                "one.x": [
                    rng.choices(rng.sample([0, 0.5, 1, 2, 3], 2), k=length) for _ in range(CASES)
                ],
            }
            fails = registry.evaluate("demo.fails", inputs)["demo.fails"]
            assert not np.any(np.asarray(fails) == 1), (proof, documents)
    assert proofs["for any length of one.row, by induction"] >= 1
