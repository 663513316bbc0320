"""Tries to prove one claim at given axis lengths, with sympy and then with z3 in several forms."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from heatkpi.review.proofs import by_sympy, by_z3, sums
from heatkpi.review.proofs.by_z3 import Answer
from heatkpi.review.proofs.question import Question, moving, question_of
from heatkpi.review.proofs.terms import Term
from heatkpi.review.trial import Trial

_DEEPEST_OUTLINE = 6
_MOST_COMBINATIONS = 64
# Each combination of choices is printed anew, so a large plan may have fewer.
_MOST_OPERATIONS = 20_000


@dataclass(frozen=True)
class Decision:
    """`answer` says whether the claim can fail. `by` is the tool that says so."""

    by: str
    question: Question
    answer: Answer


def decide(solver: by_z3.Solver, trial: Trial, lengths: Mapping[str, int]) -> Decision:
    question = question_of(trial, lengths)
    if by_sympy.is_identity(question):
        return Decision("sympy", question, Answer("impossible"))
    if not solver.is_ready:
        return Decision("", question, Answer("unknown"))
    if (answer := solver.ask(question.fails, by_z3.BRIEF)).status != "unknown":
        return Decision("z3", question, answer)
    if _is_impossible_in_outline(solver, question, question.fails):
        return Decision("z3", question, Answer("impossible"))
    for choices in _combinations(trial):
        part = question_of(trial, lengths, choices) if choices else question
        if (answer := solver.ask(part.fails, by_z3.THOROUGH)).status != "impossible":
            return Decision("z3", part, answer)
    return Decision("z3", question, answer)


def holds_place_by_place(solver: by_z3.Solver, question: Question) -> bool:
    """Whether the claim compares sums or extremes, and z3 can prove it from their terms."""
    fails = sums.fails_at_one_place(question) if solver.is_ready else None
    return fails is not None and is_impossible(solver, question, fails)


def is_impossible(solver: by_z3.Solver, question: Question, fails: Term) -> bool:
    """Whether z3 can rule out this way for the claim to fail."""
    status = solver.ask(fails, by_z3.BRIEF).status
    if status == "unknown":
        if _is_impossible_in_outline(solver, question, fails):
            return True
        status = solver.ask(fails, by_z3.THOROUGH).status
    return status == "impossible"


def _is_impossible_in_outline(solver: by_z3.Solver, question: Question, fails: Term) -> bool:
    for hidden in _outlines(question):
        if (status := solver.ask(fails, by_z3.BRIEF, hidden).status) != "possible":
            return status == "impossible"
    return False


def _outlines(question: Question) -> Iterator[frozenset[Term]]:
    """The quantities to take as mere symbols. Most claims rest on the nearest few formulas."""
    depths = sorted(set(question.depths.values()))[:_DEEPEST_OUTLINE]
    for depth in depths:
        yield frozenset(term for term, own in question.depths.items() if own >= depth)


def _combinations(trial: Trial) -> Iterator[dict[str, int]]:
    """With its choices settled, a table is a number, and the formulas are of lower degree."""
    most = min(_MOST_COMBINATIONS, _MOST_OPERATIONS // len(trial.plan.operations))
    sizes: dict[str, int] = {}
    unsettled = {*trial.pins, *moving(trial)}
    for id, variable in trial.variables.items():
        size = len(variable.quantity.choices)
        is_single = size and not variable.quantity.axes and id not in unsettled
        if is_single and size * math.prod(sizes.values()) <= most:
            sizes[id] = size
    for codes in product(*map(range, sizes.values())):
        yield dict(zip(sizes, codes, strict=True))
