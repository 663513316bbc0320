"""The provers and the evaluator must mean the same by every formula and claim."""

import json
import math
import os
import random
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from support import method

from heatkpi.engine.arrays.run import run
from heatkpi.model.library import Library
from heatkpi.review.preparation import trial_of
from heatkpi.review.proofs import printer, values
from heatkpi.review.proofs.attempt import Proof, attempt
from heatkpi.review.proofs.by_z3 import Solver
from heatkpi.review.proofs.provers import holds_place_by_place
from heatkpi.review.proofs.question import question_of
from heatkpi.review.proofs.terms import Terms
from heatkpi.review.search import search

QUANTITIES = """
a: {range: {min: 0, max: 50}}
b: {range: {above: 0, max: 10}}
c: {range: {min: -20, max: 20}}
extra: {default: 2, range: {min: 0, max: 5}}
maybe: {range: {min: 1, max: 5}}
size: {choices: [S, M, L]}
factor: {by: size, values: {S: -1, M: 0.5, L: undefined}}
x: {axes: row, range: {min: -5, max: 5}}
w: {axes: row, range: {min: 0, max: 5}}
xs: {axes: point, value: [-1, 1, 3]}
ys: {axes: point, expr: [a, c, 1/extra]}
zs: {axes: point, expr: [c, b, a]}
limits: {axes: point, value: [3, 1, 0]}
"""
AXES = "axes: {row: {}, point: {labels: [A, B, C]}}\n"
LEAVES = [*"abcabc012", "0.5", "extra", "factor", "Piecewise((maybe, given(maybe)), (0, True))"]
# In a form, N is a number, S a series and C a condition.
NUMBERS = [
    *("(N + N)", "(N - N)", "(N*N)", "(N/N)", "(-N)", "(N)^2", "(N)^-1", "Min(N, N)", "Max(N, N)"),
    *("Abs(N)", "floor(N)", "ceiling(N)", "round(N, 0)", "Piecewise((N, C), (N, True))"),
    *("Piecewise((N, C))", "sum(S)", "mean(S)", "minimum(S)", "maximum(S)", "first(S, x > N)"),
    *("mean(S, where=x > N)", "maximum(S, where=w > N)", "minimum(cumsum(S))", "count(S < N)"),
    *('at(ys, "C")', "interp(N, xs, ys)", 'interp(N, zs, ys, ends="extend")', "length(row)"),
    *('interp(N, xs, ys, ends="hold", where=xs > 0)', 'lookup(N, zs, ys, above="hold")'),
    *('interp(N, limits, ys, order="any", below="extend")', "rank(classify(N, limits))"),
    'rank(classify(N, zs, otherwise="D"))',
]
CURVES = ["sqrt(N)", "exp(N/50)", "log(N)", "(N)^1.5", "b^(N/50)", "quantile(S, 0.5, w)"]
SERIES = ["x", "w", "w", "(w*N)", "(x + N)", "(x/w)", "Min(x, w)", "(x*x)", "(w*position(row))"]
CONDITIONS = ["N <= N", "N > N", "N >= 0", "(c > 1 or N < 1)", 'size == "M"', "given(extra)"]
STATEMENTS = [
    *("N >= 0", "N <= N", "N == N", "Min(N, 1) <= Abs(N)", "S <= maximum(S)", "S >= 0"),
    *("nondecreasing(N + a, a)", "nonincreasing(N - b, b)", "nondecreasing(N + sum(w), w)"),
]
WHEN = ["C", "C", "c == N", "x >= 0", "w == 1", "a + c == 3"]
SEEDS = range(int(os.environ.get("HEATKPI_RANDOM_CLAIMS", "3")))


def written(form, rng, depth, numbers):
    def part(letter):
        forms = {"N": numbers if depth > 0 and rng.random() < 0.8 else LEAVES}
        forms |= {"S": SERIES, "C": CONDITIONS}
        return written(rng.choice(forms[letter]), rng, depth - 1, numbers)

    pieces = form.split('"')
    pieces[::2] = ["".join(part(x) if x in "NSC" else x for x in text) for text in pieces[::2]]
    return '"'.join(pieces)


def trials(claims):

    for claim in claims:
        with tempfile.TemporaryDirectory() as folder:
            text = method(QUANTITIES, f"{AXES}claims: {json.dumps({'it': claim})}")
            Path(folder, "demo.yaml").write_text(text, "utf-8")
            catalogue = Library([Path(folder)]).catalogue(["demo"])
        yield claim, catalogue, trial_of(catalogue, catalogue.methods["demo"].claims["demo.it"])


@pytest.mark.parametrize("seed", SEEDS)
def test_sampling_refutes_no_claim_that_is_proved(seed):
    rng, outcomes = random.Random(seed), Counter()
    claims = [
        {
            "statement": written(rng.choice(STATEMENTS), rng, rng.randint(1, 2), NUMBERS + CURVES),
            "when": [written(rng.choice(WHEN), rng, 0, NUMBERS) for _ in range(rng.randint(0, 1))],
        }
        for _ in range(30)
    ]
    for claim, catalogue, trial in trials(claims):
        answer = attempt(catalogue, trial)
        outcomes[type(answer).__name__] += 1
        if isinstance(answer, Proof) and (case := search(catalogue, trial, seed).refuting):
            assert not answer.covers(case.lengths), claim
    assert min(outcomes["Proof"], outcomes["Cases"]) >= 3


@pytest.mark.parametrize("seed", SEEDS)
def test_exact_terms_have_the_values_that_the_evaluator_gives(seed):
    rng, lengths = random.Random(seed), {"demo.row": 3, "demo.point": 3}
    claims = [{"statement": written(f"{form} >= c", rng, 1, NUMBERS)} for form in NUMBERS]
    for claim, _, trial in trials(claims):
        for _ in range(12):
            t, arrays, cells = Terms(), {}, {}
            printing = printer.Printer(t, trial.plan, lengths)
            for id, variable in trial.variables.items():
                axes = variable.quantity.axes
                pool = [0, 1, 2] if variable.quantity.choices else [-2, -1, 0, 0.5, 1, 1, 3, 4]
                pool += [math.nan] * 2 * variable.is_optional
                numbers = rng.choices(pool, k=3 ** len(axes))
                arrays[id] = np.reshape(numbers, (1, *[3] * len(axes))).astype(float)
                exact = [values.constant(t, number) for number in numbers]
                cells[id] = printing.cells(axes, lambda p, exact=exact: exact[sum(p.values())])
            done = run(trial.plan, arrays, lengths)
            for found, array in zip(printing.slots(cells), done.values, strict=True):
                ours = [
                    float(number.data) if {t.true: True, t.false: False}[defined] else math.nan
                    for number, defined in found.values.values()
                ]
                theirs = done.grid.taken(array, found.axes).ravel().tolist()
                assert ours == pytest.approx(theirs, nan_ok=True), (claim, arrays)


@pytest.mark.parametrize("seed", SEEDS)
def test_sampling_refutes_no_comparison_of_sums_that_is_proved_at_one_place(seed):
    """The axis `point` is opened too, although its length is fixed."""
    rng, proved = random.Random(seed), 0
    sums = ["sum(S)", "mean(S)", "sum(S*w)/sum(w)", "a*sum(S)", "sum(Max(S, 0))", "maximum(S)"]
    sums += ["sum(w)*sum(S)", "sum(Abs(S))", "sum(xs*ys)", "mean(xs)", "3*sum(Abs(ys))", "5", "0"]
    forms = [f"{rng.choice(sums)} {rng.choice(['<=', '<'])} {rng.choice(sums)}" for _ in range(25)]
    forms += ["sum(S) <= sum(Max(S, w))", "mean(xs) <= 3", "mean(xs) <= 0.9", "mean(w) <= 5"]
    for claim, catalogue, trial in trials({"statement": written(f, rng, 0, [])} for f in forms):
        if holds_place_by_place(Solver(), question_of(trial, {})):
            proved += 1
            assert not search(catalogue, trial, seed).refuting, claim
    assert proved >= 2
