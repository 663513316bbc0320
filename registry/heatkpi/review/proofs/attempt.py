"""Tries to prove a claim for axes of any length, if need be by induction, or for short ones."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from heatkpi.engine.plan import SCAN
from heatkpi.ids import local_name
from heatkpi.model.objects import Catalogue
from heatkpi.review.proofs import by_z3, witnesses
from heatkpi.review.proofs.induction import with_invariants
from heatkpi.review.proofs.provers import Decision, decide, holds_place_by_place, is_impossible
from heatkpi.review.proofs.question import question_of
from heatkpi.review.proofs.recurrences import recurrence_axes
from heatkpi.review.proofs.terms import TooLargeError
from heatkpi.review.trial import Cases, Trial
from heatkpi.wording import listing

# By the number of axes without a fixed length: up to which length each is written out.
_LONGEST = {0: 0, 1: 3, 2: 2}
# If no proof is found, a fixed axis with more places than this is tried as an open one.
_LONGEST_WRITTEN_OUT = 6
_BY_INDUCTION = ", by induction"


@dataclass(frozen=True)
class Proof:
    """No case refutes the claim. Whether any case meets it is another matter.

    `longest` has the axes on which the proof stops at some length.
    """

    by: str
    scope: str
    longest: Mapping[str, int]

    def covers(self, lengths: Mapping[str, int]) -> bool:
        return all(lengths.get(axis, 1) <= most for axis, most in self.longest.items())

    def together_with(self, other: "Proof") -> "Proof | None":
        """One proof for two trials of a claim. It is no stronger than the weaker of them."""
        if self.longest and other.longest and self.scope != other.scope:
            return None
        weaker = max(
            self,
            other,
            key=lambda p: (bool(p.longest), p.scope.count("any length"), _BY_INDUCTION in p.scope),
        )
        return replace(weaker, by="z3" if "z3" in (self.by, other.by) else "sympy")


def attempt(catalogue: Catalogue, trial: Trial) -> Proof | Cases | None:
    """A proof, or a case from z3 that the evaluator confirms as refuting, or neither."""
    solver = by_z3.Solver()
    return (
        _over_recurrences(solver, catalogue, trial)
        or _as_planned(solver, catalogue, trial)
        or _with_fixed_axes_opened(solver, trial)
    )


def _over_recurrences(solver: by_z3.Solver, catalogue: Catalogue, trial: Trial) -> Proof | None:
    """Tries the claim for any values of the states, and then with the invariants that they have."""
    short = _short_axes(trial)
    if not (axes := recurrence_axes(trial.plan) - short.keys()):
        return None
    scope = _scope(trial, dict.fromkeys(_open_axes(trial), "any length"))
    with suppress(TooLargeError):
        decision = decide(solver, trial, short)
        question = decision.question
        if decision.answer.status != "impossible" and not holds_place_by_place(solver, question):
            steps = (step for step in trial.plan.steps if not axes.isdisjoint(step.axes))
            question = with_invariants(solver, question, (catalogue.quantity(s.id) for s in steps))
            is_proved = is_impossible(solver, question, question.fails)
            if not (is_proved or holds_place_by_place(solver, question)):
                return None
            decision, scope = replace(decision, question=question), scope + _BY_INDUCTION
        if not _is_empty(solver, trial, decision):
            return Proof(decision.by, scope, {})
    return None


def _short_axes(trial: Trial) -> dict[str, int]:
    return {axis: n for axis, n in trial.plan.fixed_lengths.items() if n <= _LONGEST_WRITTEN_OUT}


def _with_fixed_axes_opened(solver: by_z3.Solver, trial: Trial) -> Proof | None:
    """A long sum is hard if it is written out, and may be easy at one arbitrary place."""
    fixed, short = trial.plan.fixed_lengths, _short_axes(trial)
    with suppress(TooLargeError):
        if short != fixed and solver.is_ready:
            decision = Decision("z3", question_of(trial, short), by_z3.Answer("impossible"))
            is_proved = holds_place_by_place(solver, decision.question)
            if is_proved and not _is_empty(solver, trial, decision):
                scope = _scope(trial, dict.fromkeys(_open_axes(trial), "any length"))
                return Proof("z3", scope, {})
    return None


def _as_planned(solver: by_z3.Solver, catalogue: Catalogue, trial: Trial) -> Proof | Cases | None:
    with suppress(TooLargeError):
        if axes := _open_axes(trial):
            decision = decide(solver, trial, trial.plan.fixed_lengths)
            is_proved = decision.answer.status == "impossible"
            with suppress(TooLargeError):
                is_proved = is_proved or holds_place_by_place(solver, decision.question)
            if is_proved and not _is_empty(solver, trial, decision):
                return Proof(decision.by, _scope(trial, dict.fromkeys(axes, "any length")), {})
            if decision.by and decision.answer.status == "unknown":
                # Written out place by place, it would only be harder.
                return None
        return _for_each_length(solver, catalogue, trial)
    return None


def can_be_met(catalogue: Catalogue, trial: Trial) -> Cases | None:
    """A case from z3 in which the evaluator finds the conditions met and the statement defined."""
    solver = by_z3.Solver()
    with suppress(TooLargeError):
        for lengths in _short_lengths(catalogue, trial) if solver.is_ready else ():
            if case := witnesses.meeting(solver, trial, question_of(trial, lengths), lengths):
                return case
    return None


def _is_empty(solver: by_z3.Solver, trial: Trial, decision: Decision) -> bool:
    """Conditions that only rounding noise can meet would let z3 prove anything."""
    if decision.by != "z3" or not trial.claim.conditions or trial.may_be_empty:
        return False
    return solver.ask(decision.question.is_met, by_z3.BRIEF).status == "impossible"


def _for_each_length(
    solver: by_z3.Solver, catalogue: Catalogue, trial: Trial
) -> Proof | Cases | None:
    decisions = []
    for lengths in _short_lengths(catalogue, trial):
        decision = decide(solver, trial, lengths)
        if decision.answer.status != "impossible":
            return witnesses.refuting(solver, trial, decision.question, lengths, decision.answer)
        decisions.append(decision)
    if all(_is_empty(solver, trial, each) for each in decisions):
        return None
    longest = _longest(catalogue, trial)
    words = {axis: f"lengths 1 to {n}" if n > 1 else "length 1" for axis, n in longest.items()}
    return Proof(
        "z3" if any(each.by == "z3" for each in decisions) else "sympy",
        _scope(trial, words),
        {axis: n for axis, n in longest.items() if n != catalogue.axis(axis).max_length},
    )


def _open_axes(trial: Trial) -> list[str]:
    return [
        axis for axis in trial.plan.axes if axis != SCAN and axis not in trial.plan.fixed_lengths
    ]


def _longest(catalogue: Catalogue, trial: Trial) -> dict[str, int]:
    axes = _open_axes(trial)
    most = _LONGEST.get(len(axes), 0)
    return {axis: min(most, catalogue.axis(axis).max_length or most) for axis in axes}


def _short_lengths(catalogue: Catalogue, trial: Trial) -> Iterator[dict[str, int]]:
    longest = _longest(catalogue, trial)
    for lengths in product(*(range(1, most + 1) for most in longest.values())):
        yield trial.plan.fixed_lengths | dict(zip(longest, lengths, strict=True))


def _scope(trial: Trial, words: Mapping[str, str]) -> str:
    every = {**words, **{axis: f"length {n}" for axis, n in trial.plan.fixed_lengths.items()}}
    parts = [f"{text} of {local_name(axis)}" for axis, text in every.items()]
    return f"for {listing(parts, most=len(parts))}" if parts else ""
