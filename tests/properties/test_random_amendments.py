"""The evaluator must never contradict `diff` where it says that a formula is only rewritten."""

import json
import os
import random
import re
from collections import Counter

import numpy as np
import pytest
import random_methods

import heatkpi

SEEDS = range(int(os.environ.get("HEATKPI_RANDOM_AMENDMENTS", "2")))
# Some of these always hold. Most hold only for certain operands, and so tempt a careless proof.
SWAPS = [
    ("X*(Y + Z)", "Z*X + X*Y"),
    ("1 + X/Y", "(Y + X)/Y"),
    ("X/X*Y", "Y"),
    ("X - X + Y", "Y"),
    ("X/(1/Y)", "X*Y"),
    ("Max(X, 0)", "X"),
    ("Abs(X) - Y", "X - Y"),
    ("Min(X, 5)", "X"),
    ("sqrt(X)^2", "X"),
    ("log(X*Y)", "log(X) + log(Y)"),
    ("Abs(X)^0.7*Abs(Y)^0.7", "Abs(X*Y)^0.7"),
    ("X^Y*X", "X^(Y + 1)"),
    ("Max(X, Y)", "Piecewise((X, X > Y), (Y, True))"),
    ("Max(X, 0)*Y", "Piecewise((X*Y, X > 0), (0, True))"),
    ("Piecewise((Y, X > 0), (Y, True))", "Y"),
    ("Piecewise((Y, X > 0), (Z, True))", "Piecewise((Z, X <= 0), (Y, True))"),
    ("Piecewise((Y, X > 0))", "Y*Piecewise((1, X > 0))"),
    ("Piecewise((0, X <= 0), (Y, Y > 0), (0, True))",
     "Piecewise((0, Y <= 0), (Y, X > 0), (0, True))"),
    ("Piecewise((Piecewise((Z, Y > 0), (1, True)), X > 0), (1, True))",
     "Piecewise((Z, X > 0 and Y > 0), (1, True))"),
    ("Piecewise((X, defined(X)), (Y, True))", "X"),
    ("Piecewise((X, given(X)), (Y, True))", "Piecewise((Y, not given(X)), (X, True))"),
    ("Piecewise((X + Y, given(X)), (0, True))", "Piecewise((X, given(X)), (-Y, True)) + Y"),
    ("reference(X + Y)", "reference(X) + reference(Y)"),
    ("reference(X) + Y", "X + Y"),
    ("reference(Max(X, 0))", "reference(X)"),
    ("sum(X*r + r*r)", "X*sum(r) + sum(r^2)"),
    ("mean(r)*X", "X*sum(r)/length(row)"),
    ("sum(Piecewise((X, r > 0), (0, True)))", "X*sum(Piecewise((1, r > 0), (0, True)))"),
    ("mean(r*X, where=r > Y)", "mean(X*r, where=Y < r)"),
    ("mean(r*X, where=r > Y)", "X*mean(r, where=r > Y)"),
]  # fmt: skip
RANGES = [{}, {"range": {"above": 0}}, {"range": {"min": 0, "max": 5}}]
STACKS = [[], ["reference"], ["other"], ["reference", "other"], ["other", "reference"]]


def swapped(rng, names):
    """Two formulas on the same operands."""
    holes = {letter: rng.choice(names) for letter in "XYZ"}
    pair = rng.sample(rng.choice(SWAPS), 2)
    return [re.sub(r"\b[XYZ]\b", lambda found: holes[found[0]], text) for text in pair]


def amendment_in_contexts(seed):
    """Two editions of a method whose operands are moved by variants, roots and defaults."""
    rng, operands = random.Random(seed), {}
    for name in "abcdefgh":
        formula = f"{rng.choice([*operands, '2'])} {rng.choice('+-*')} {rng.choice('13')}"
        ways = [{}, {}, {"default": 2}, {"default": "undefined"}, {"default": formula}]
        ways += [{"value": 2}, {"expr": formula}] * (name > "b")
        operands[name] = rng.choice(ways) | rng.choice(RANGES)
    names = list(operands)
    variants = {
        variant: {
            "set": {name: rng.choice(["1 - 1", 2, "a - 2"]) for name in rng.sample(names[1:], n)}
        }
        for variant, n in (("reference", 1), ("other", rng.choice([1, 2])))
    }
    editions = [operands | {"r": {"axes": "row"}} for _ in "12"]
    unknown, targets = rng.choice(names), {}
    computed = [name for name in names if {"value", "expr"} & operands[name].keys()]
    for index in range(10):
        pair = swapped(rng, names)
        if computed and rng.random() < 0.3:
            name = rng.choice(computed)
            text = f"{rng.choice(pair)} + {name}"
            inner = f"({operands[name].get('expr', 2)})"
            pair = rng.sample([text, re.sub(rf"(?<!given\()\b{name}\b", inner, text)], 2)
        y = f"y{index}"
        users = {
            f"{y}_reference": f"reference({y})",
            f"{y}_root": f'root({y} + {unknown}/7 + 0.137, {unknown}, -9, 9, pick="largest")',
        }
        for edition, formula in zip(editions, pair, strict=True):
            edition |= {name: {"expr": text} for name, text in ({y: formula} | users).items()}
        targets[y] = [y, *users]
    whole = {"method": "demo", "axes": {"row": {}}, "variants": variants}

    def value(name):
        is_absent = rng.random() < (0.9 if name in computed else 0.15)
        pool = [0.5, 1, 2, 4] + [-3, -1, 0, 7] * ("range" not in operands[name])
        return None if is_absent else rng.choice(pool)

    cases = [
        {name: value(name) for name in names} | {"r": rng.choices([-1, 0, 2, 3], k=3)}
        for _ in range(40)
    ]
    return [whole | {"quantities": each} for each in editions], targets, cases, STACKS


def amendment_of_any_operation(seed):
    """Two editions of a random method, which differ at one operand of each formula."""
    rng, text = random.Random(seed), random_methods.method_text(seed)
    editions, targets = [json.loads(text), json.loads(text)], {}
    for name, about in list(editions[0]["quantities"].items())[-14:]:
        spots = list(re.finditer(r"(?<!\w)\((?!flag)[\w.]+(?=\))", about["expr"]))
        if spots:
            end = rng.choice(spots).end()
            head, tail = about["expr"][:end], about["expr"][end:]
            for edition, inner in zip(editions, swapped(rng, "abcde"), strict=True):
                edition["quantities"][name]["expr"] = f"{head} + ({inner}){tail}"
            targets[name] = [name]
    # The proofs ignore overflow.
    cases = [each for each in random_methods.random_cases(seed, 60) if "200" not in str(each)]
    for name, about in editions[0]["quantities"].items():
        shape = [random_methods.LENGTHS[axis] for axis in about.get("axes", ())]
        for case in (case for case in cases if case.get(f"demo.{name}", 0) is None):
            case[f"demo.{name}"] = np.full(shape, None).tolist()
    return editions, targets, cases, STACKS[:2]


# For each gap in USED, the texts that may fill it. Some of them mean the same.
PARTS = {
    "F": ["Max(u, 0) + v", "v + Max(0, u)", "u + v", "Max(u, 0) + v + 1", "g(u) + v"],
    "G": ["Max(u, 0)", "(u + Abs(u))/2", "Abs(u)"],
    "CALL": ["f(a, b)", "Max(a, 0) + b", "f(b, a)", "a + b"],
    "START": ["0", "a - a", "b"],
    "STEP": [
        "f(previous(E, START), r)",
        "r + Max(previous(E, START), 0)",
        "previous(E, START) + r",
    ],
    "AMOUNT": ["0.5[kW]", "500[W]", "0.5[W]", "1[pack]"],
    "PACK": ["500 W", "0.5 kW", "2 kW"],
    "FIT": ["2*P, numeric_in: {P: kW}", "P/500, numeric_in: {P: W}", "2*P, numeric_in: {P: W}"],
    "UNIT": ["kW", "W", "pack"],
    "WHEN": ["a > 1", "1 < a", "a >= 1", "not a <= 1"],
    "HALF": ["b/2", "0.5*b", "b/3", "Max(a, 1)/a*b/2"],
    "BOUND": ["{a: c - 2}", "{a: -2 + c}", "{a: c}", "{}", "{a: c - 2, b: 1}"],
}
USED = """
method: used
units: {pack: PACK}
axes: {row: {}}
functions: {f: {of: [u, v], expr: "F"}, g: {of: [u], expr: "G"}}
quantities:
  a: {range: {min: 0}}
  b: {default: 2}
  r: {axes: row}
  P: {unit: kW}
  stock: {unit: pack, value: 2}
  called: {expr: "CALL"}
  E: {axes: row, expr: "STEP"}
  total: {expr: sum(E)}
  gross: {unit: kW, expr: "P + AMOUNT + stock"}
  fit: {unit: UNIT, expr: FIT}
  net: {unit: kW, expr: fit - P}
  half: {expr: "HALF", round_to: 0.25, applies_when: WHEN}
"""
RESULTS = ("called", "total", "gross", "net", "half")


def amendment_of_reused_parts(seed):
    """Two editions of a method with the parts in USED, and of a method with an instance of it."""
    rng = random.Random(seed)
    first = {key: rng.choice(texts) for key, texts in PARTS.items()}
    second = first | {key: rng.choice(PARTS[key]) for key in rng.sample(list(PARTS), 4)}
    editions = []
    for parts in (first, second):
        text = f"{USED}---\nmethod: demo\nuses: {{one: {{method: used, set: BOUND}}}}\n"
        text += "quantities: {c: {}}"
        for key in (*parts, "START"):
            text = re.sub(rf"\b{key}\b", parts[key], text)
        editions.append(text)
    numbers = [0, 0.5, 1, 2, 4]
    cases = [
        {name: rng.choice(numbers) for name in ("c", "one.P")}
        | {"one.r": rng.choices([-3, -1, 0, 2], k=4)}
        | ({} if "a:" in first["BOUND"] else {"one.a": rng.choice(numbers)})
        for _ in range(30)
    ]
    return editions, {name: [f"one.{name}"] for name in RESULTS}, cases, STACKS[:1]


def outcomes(methods, name, cases, stack):
    """For each case its result, or None if the case is refused."""
    inputs = {key: [case[key] for case in cases] for key in cases[0]}
    try:
        result = methods.evaluate(f"demo.{name}", inputs, variant=stack)
    except heatkpi.InputError:
        return [None] * len(cases)
    values = result.to_dict()["results"][f"demo.{name}"]["value"]
    return [None if i in result.refused else [value] for i, value in enumerate(values)]


def agree(a, b):
    a, b = (np.array(each, dtype=object).ravel().tolist() for each in (a, b))
    return all(
        x == (pytest.approx(y, rel=1e-7, abs=1e-7) if isinstance(y, float) else y)
        for x, y in zip(a, b, strict=True)
    )


@pytest.mark.parametrize(
    ("amendment", "rounds"),
    [(amendment_in_contexts, 1), (amendment_of_any_operation, 1), (amendment_of_reused_parts, 6)],
)
def test_the_evaluator_contradicts_no_rewrite(amendment, rounds, tmp_path):
    seen = Counter()
    for seed in range(rounds * len(SEEDS)):
        editions, targets, cases, stacks = amendment(seed)
        folders = [tmp_path / f"{side}{seed}" for side in ("old", "new")]
        for folder, edition in zip(folders, editions, strict=True):
            folder.mkdir()
            texts = (
                edition.split("---")
                if isinstance(edition, str)
                else [json.dumps(edition, indent=1)]
            )
            for index, text in enumerate(texts):
                (folder / f"{index}.yaml").write_text(text, "utf-8")
        diff = heatkpi.diff(*map(str, folders))
        sides = [heatkpi.load(folder) for folder in folders]
        seen.update(change.kind for change in diff.changes)
        kept = [
            {key: value for key, value in case.items() if f"demo.{key}" not in diff.unless_supplied}
            for case in cases
        ]
        # What `diff` does not list as affected must be the same, whatever the other changes are.
        for name in (name for each in targets.values() for name in each):
            for stack in stacks if f"demo.{name}" not in diff.affected else ():
                old, new = (outcomes(side, name, kept, stack) for side in sides)
                for case, a, b in zip(kept, old, new, strict=True):
                    # A formula may stop needing an input, and then a refused case has a result.
                    if a is not None:
                        assert b is not None, (seed, name, stack, case)
                        assert agree(a, b), (seed, name, stack, case)
                        seen["compared"] += 1
    assert min(seen["rewrite"], seen["real"], seen["compared"] // 20) >= len(SEEDS)
