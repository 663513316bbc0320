"""Turns z3's answers into cases. None counts unless the evaluator confirms it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

import numpy as np

from heatkpi.review.proofs import by_z3
from heatkpi.review.proofs.question import Question
from heatkpi.review.proofs.terms import Term, Terms
from heatkpi.review.proofs.values import Value
from heatkpi.review.rationals import exact
from heatkpi.review.sampling import Variable
from heatkpi.review.trial import Cases, Trial

# Well beyond the share within which the two sides of a claim agree.
_MARGIN = Fraction(1, 10**7)
_DEEPEST = 6
_MOST_PIVOTS = 4


def refuting(
    solver: by_z3.Solver,
    trial: Trial,
    question: Question,
    lengths: Mapping[str, int],
    answer: by_z3.Answer,
) -> Cases | None:
    """z3 likes cases that fail by a hair, so it is first asked for a plain and realistic one."""
    if answer.status != "possible":
        return None
    t = question.terms
    places = tuple((applies, _lenient(t, holds, _DEEPEST)) for applies, holds in question.places)
    plainly = replace(question, places=places).fails

    def answers() -> Iterator[by_z3.Answer]:
        yield solver.ask(t.all(plainly, _usual(trial, question)), by_z3.BRIEF)
        yield answer
        yield solver.ask(plainly, by_z3.THOROUGH)

    cases = (case for each in answers() for case in _cases(trial, question, lengths, each))
    return next((case for case in cases if trial.outcome(case).refuted.any()), None)


def meeting(
    solver: by_z3.Solver, trial: Trial, question: Question, lengths: Mapping[str, int]
) -> Cases | None:
    cases = _cases(trial, question, lengths, solver.ask(question.is_met, by_z3.THOROUGH))
    return next((case for case in cases if trial.outcome(case).met.any()), None)


def _lenient(t: Terms, test: Term, depth: int) -> Term:
    """The test, but also true where it is missed by a hair."""
    if test.name in ("and", "or") and depth:
        parts = [_lenient(t, part, depth - 1) for part in test.parts]
        return t.all(*parts) if test.name == "and" else t.any(*parts)
    if test.name not in ("<=", "="):
        return test
    a, b = test.parts
    excess = t.size(t.subtract(a, b)) if test.name == "=" else t.subtract(a, b)
    return t.compare("<=", excess, t.multiply(t.number(_MARGIN), t.add(t.one, t.size(b))))


def _usual(trial: Trial, question: Question) -> Term:
    t, tests = question.terms, []
    for key, cells in question.inputs.items():
        low, high = (t.number(exact(end)) for end in trial.sampled[key].usual)
        for number, _ in cells.values.values():
            if number.name == "real":
                tests += [t.compare("<=", low, number), t.compare("<=", number, high)]
    return t.all(*tests)


def _cases(
    trial: Trial, question: Question, lengths: Mapping[str, int], answer: by_z3.Answer
) -> Iterator[Cases]:
    if answer.status != "possible":
        return
    values = {}
    for key, cells in question.inputs.items():
        numbers = [_number(each, trial.sampled[key], answer) for each in cells.values.values()]
        values[key] = np.reshape(numbers, (1, *(lengths[axis] for axis in cells.axes)))
    for pivot in range(_MOST_PIVOTS if trial.solved else 1):
        yield Cases(values, 1, lengths, (pivot,) * len(trial.solved))


def _number(value: Value, variable: Variable, answer: by_z3.Answer) -> float:
    number, given = value
    if given.name == "flag" and not answer.values.get(given):
        return np.nan
    while number.name == "ite":
        number = number.parts[1 if answer.values.get(number.parts[0]) else 2]
    if number.name == "number":
        return float(number.data)
    return answer.values[number] if number in answer.values else variable.simple_values()[0]
