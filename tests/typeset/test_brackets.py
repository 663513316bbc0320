"""Random formulas are printed, read back as a person reads them, and compared with the engine."""

import math
import random

import numpy as np
import pytest
from support import demo
from typeset import printed
from typeset.reading import value_of

from heatkpi.typeset import formulas
from heatkpi.typeset.breaking import fitted
from heatkpi.typeset.latex import latex
from heatkpi.typeset.mathml import mathml
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.omml import omml
from heatkpi.typeset.steps import with_values
from heatkpi.typeset.typst import typst

FORMULAS = 300
VALUES = {"a": 1.37, "b": -2.91, "c_in": 0.583, "p": 0.42, "s": np.array([0.7, 1.9, 3.1])}
DECLARED = 'a: {}\nb: {}\nc_in: {}\np: {unit: "%", range: {min: 0, max: 1}}\ns: {axes: k}\n'
READERS = {
    "MathML": lambda trees: [printed.from_mathml(mathml(tree)) for tree in trees],
    "LaTeX": lambda trees: [printed.from_latex(latex(tree)) for tree in trees],
    "OMML": lambda trees: [printed.from_omml(omml(tree)) for tree in trees],
    "Typst": lambda trees: printed.from_typst(map(typst, trees)),
}
FORMS = [
    *("# + #", "# - #", "# - # + #", "-#", "+#", "#*#", "#/#", "#/#*#", "#/#/#", "#*#/#", "-#*#"),
    *("#**2", "#**3", "#**-1", "Abs(#)**#", "a**#", "-#**2", "sum(s*#)", "sum(s + #)", "sum(#/s)"),
    *("Min(#, #)", "Max(#, #, #)", "sqrt(Abs(#))", "exp(#/9)", "log(Abs(#))", "log(Abs(#), 2.5)"),
    *("floor(#*a)", "ceiling(#*a)", "Piecewise((#, ?), (#, True))"),
]
CONDITIONS = ["? and ?", "? or ?", "not ?", "Implies(?, ?)", "Equivalent(?, ?)", "And(?, Not(?))"]


def drawn(draw, hole, depth):
    """Most operands get brackets, so that every nesting occurs."""
    if hole == "?":
        simple = ["# < a*#", "# >= a*#", "Gt(#, a*#)", "# <= a*# < p*#"]
        form = draw.choice(CONDITIONS if depth > 0 and draw.random() < 0.7 else simple)
    elif depth <= 0 or draw.random() < 0.1:
        return draw.choice(["a", "b", "b", "c_in", "p", "2.3", "7.1", "2.5e-7", "1e-7"])
    else:
        form = draw.choice(FORMS)
    parts = (
        ("({})" if mark == "?" or draw.random() < 0.85 else "{}").format(
            drawn(draw, mark, depth - 1)
        )
        if mark in "#?"
        else mark
        for mark in form
    )
    return "".join(parts)


@pytest.fixture(scope="module")
def worked():
    draw = random.Random(6)
    texts = [drawn(draw, "#", draw.choice([2, 2, 3, 4])) for _ in range(FORMULAS)]
    lines = "".join(f'y{n}: {{expr: "{text}"}}\n' for n, text in enumerate(texts))
    registry = demo(DECLARED + lines, "axes: {k: {length: 3}}")
    result = registry.evaluate([f"demo.y{n}" for n in range(FORMULAS)], VALUES)
    plan = result._outcome.plan
    defined = [index for index in plan.targets if math.isfinite(result[plan.steps[index].id])]
    assert len(defined) > 0.9 * FORMULAS
    return Notation(registry._library.catalogue(["demo"]), "demo"), plan, defined, result


def typeset(worked, form):
    notation, plan, defined, _ = worked
    if form == "numbers":
        value = lambda used: VALUES[plan.steps[used].id.removeprefix("demo.")]  # noqa: E731
        return [with_values(notation, plan, index, value) for index in defined]
    quantities = (notation.catalogue.quantity(plan.steps[index].id) for index in defined)
    trees = [notation.formula(quantity.definition.tree) for quantity in quantities]
    return [fitted(tree, 12) for tree in trees] if form == "broken" else trees


def misread(worked, rows):
    _, plan, defined, result = worked
    steps = (plan.steps[index] for index in defined)
    wrong = []
    for step, marks in zip(steps, rows, strict=True):
        try:
            value = value_of(marks, {name: np.asarray(v) for name, v in VALUES.items()})
        except (AssertionError, ValueError, TypeError) as error:
            value = error
        if value != pytest.approx(result[step.id], rel=1e-9, abs=1e-15):
            wrong.append((step.text, value, result[step.id]))
    return wrong


@pytest.mark.parametrize("form", ["symbols", "broken", "numbers"])
@pytest.mark.parametrize("renderer", READERS)
def test_the_brackets_keep_the_meaning(worked, renderer, form):
    assert misread(worked, READERS[renderer](typeset(worked, form))) == []


def test_the_reader_notices_lost_brackets(worked, monkeypatch):
    monkeypatch.setattr(formulas, "_bound", lambda piece, level: piece.math)
    assert len(misread(worked, READERS["MathML"](typeset(worked, "symbols")))) > FORMULAS / 4
