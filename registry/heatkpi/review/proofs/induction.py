"""Proves by induction what is true of the states of a recurrence at every place.

Of many guesses, those are dropped that fail at the first place. Then those are dropped that may
fail at the next place although all guesses hold at this one, until none does. The rest is an
invariant for any length. This is known as the Houdini algorithm.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from heatkpi.model.objects import Quantity
from heatkpi.review.proofs import by_z3
from heatkpi.review.proofs.invariants import guesses
from heatkpi.review.proofs.question import Question
from heatkpi.review.proofs.recurrences import State
from heatkpi.review.proofs.terms import Term, Terms, conjuncts
from heatkpi.review.proofs.values import Value, identical
from heatkpi.review.rationals import exact

_MOST_STATES = 24
# If z3 cannot answer for all guesses at once, it is asked about this many, one at a time.
_MOST_ASKED_ALONE = 24


def with_invariants(
    solver: by_z3.Solver, question: Question, series: Iterable[Quantity]
) -> Question:
    """Add the proved invariants to the question. The ranges of `series` suggest bounds to try."""
    t = question.terms
    ends = (end for each in series for end in (each.allowed.low, each.allowed.high))
    limits = [t.number(exact(end)) for end in ends if end is not None]
    for axis in dict.fromkeys(state.axis for state in question.states):
        states, twins, equalities = _distinct(t, (s for s in question.states if s.axis == axis))
        known = t.all(question.admissible, *equalities)
        if len(states) <= _MOST_STATES:
            premises = _premises(question, axis)
            tried = guesses(question, states, twins, limits)
            proved = _invariants(solver, t, t.all(known, premises), states, tried)
            known = t.all(known, t.implies(premises, *proved))
        question = replace(question, admissible=known)
    return question


def _distinct(
    t: Terms, states: Iterable[State]
) -> tuple[list[State], dict[Term, Term], list[Term]]:
    """Each previous(E, 0) in a cycle is a state of its own, but they all have one value.

    Returns the first of each such group, its unknowns for those of the others, and the equalities.
    """
    firsts: dict[tuple[Value, Value], State] = {}
    twins: dict[Term, Term] = {}
    equalities = []
    for state in states:
        if (first := firsts.setdefault((state.start, state.next), state)).now != state.now:
            twins.update(zip(state.now, first.now, strict=True))
            equalities.append(identical(t, state.now, first.now))
    return list(firsts.values()), twins, equalities


def _premises(question: Question, axis: str) -> Term:
    """What the claim assumes at all places alike.

    A condition that varies along the axis holds only at the place that the statement is about. It
    says nothing of the earlier places, through which the induction goes.
    """
    first, *others = (conjuncts(applies) for applies, _ in question.places)
    shared = set(first).intersection(*others)
    return question.terms.all(*(test for test in shared if axis not in test.axes))


def _invariants(
    solver: by_z3.Solver, t: Terms, known: Term, states: Sequence[State], tried: list[Term]
) -> list[Term]:
    def at(values: Iterable[Value]) -> dict[Term, Term]:
        pairs = zip((state.now for state in states), values, strict=True)
        put_in = {old: new for now, value in pairs for old, new in zip(now, value, strict=True)}
        return dict(zip(tried, t.substituted(tried, put_in), strict=True))

    at_start, at_next = at(state.start for state in states), at(state.next for state in states)
    kept = [guess for guess in tried if t.false not in (at_start[guess], at_next[guess])]
    for goals, is_step in ((at_start, False), (at_next, True)):
        while failing := _failing(
            solver, t, t.all(known, *kept * is_step), {guess: goals[guess] for guess in kept}
        ):
            kept = [guess for guess in kept if guess not in failing]
    return kept


def _failing(solver: by_z3.Solver, t: Terms, known: Term, goals: dict[Term, Term]) -> set[Term]:
    """Some guesses whose goals may be false. There are none only if all goals are proved."""
    flags = {guess: _flag_for(t, t.no(goal)) for guess, goal in goals.items() if goal is not t.true}
    answer = solver.ask(t.all(known, t.any(*flags.values())), by_z3.BRIEF) if flags else None
    if answer is None or answer.status == "impossible":
        return set()
    if shown := {guess for guess, flag in flags.items() if answer.values.get(flag)}:
        return shown
    proved = (
        guess
        for guess in list(flags)[:_MOST_ASKED_ALONE]
        if solver.ask(t.all(known, t.no(goals[guess])), by_z3.BRIEF).status == "impossible"
    )
    return flags.keys() - proved


def _flag_for(t: Terms, test: Term) -> Term:
    """An unknown that is true exactly if the test is, since z3's answers have only unknowns."""
    flag = t.unknown("flag", ("is true", test), test.axes)
    flag.facts[:] = t.implies(flag, test), t.implies(test, flag)
    return flag
