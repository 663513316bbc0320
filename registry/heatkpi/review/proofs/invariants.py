"""Guesses what may be true of the states of a recurrence at every place.

A guess is a truth that varies along the axis only with the states. It need not be right, since
induction.py keeps only the guesses that it can prove.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, permutations

from heatkpi.review.proofs import open_axes
from heatkpi.review.proofs.question import Question
from heatkpi.review.proofs.recurrences import State
from heatkpi.review.proofs.terms import Term, parts_behind

_MOST_BOUNDS = 12
_MOST_GUESSES = 300
_COMPARISONS = ("<", "<=", "=")
_NUMBERS = ("number", "real", "whole", "+", "*", "/", "ite")


def guesses(
    question: Question, states: Sequence[State], twins: dict[Term, Term], limits: Iterable[Term]
) -> list[Term]:
    """The likeliest guesses come first. All states are on one axis.

    `twins` maps the unknowns of further states to those of a state that they equal.
    `limits` are the ends of the ranges of the computed series.
    """
    t, axis = question.terms, states[0].axis
    defined = {state.now.number: state.now.defined for state in states}
    claimed = t.substituted(_stated(question), twins)
    formulas = t.substituted([state.next.number for state in states], twins)
    # What the claim says of the value at the end of a step, it says of the next step's state.
    earlier = {
        next: state.now.number
        for state, next in zip(states, formulas, strict=True)
        if axis in next.axes
    }
    claimed += t.substituted(claimed, earlier)

    def of_states(terms: Iterable[Term]) -> list[Term]:
        """The parts of these terms that vary with the states, and with nothing else."""
        found = dict.fromkeys(defined)
        for term in parts_behind(terms):
            varying = [part for part in term.parts if axis in part.axes]
            if varying and all(part in found for part in varying):
                found[term] = None
        return [term for term in found if term not in defined]

    def tests() -> Iterator[Term]:
        yield from (term for term in of_states(claimed) if term.name not in _NUMBERS)
        numbers = [*_steady(claimed, axis), *_steady(formulas, axis), *limits]
        numbers += _steady([question.is_met], axis)
        bounds = [*dict.fromkeys(_without_minus(each) for each in numbers)][:_MOST_BOUNDS]
        for state in states:
            now = state.now.number
            yield t.compare("<", t.zero, now)
            if options := _options(state, defined):
                yield t.any(*(t.compare("=", now, each) for each in options))
            for bound in (t.zero, state.start.number):
                yield from (t.compare("<=", bound, now), t.compare("<=", now, bound))
        # Such as the room that is left in a store, C - E_1 - E_2.
        for term in of_states(formulas):
            if term.name == "+":
                yield from (t.compare("<=", t.zero, term), t.compare("<=", term, t.zero))
            elif term.name in _COMPARISONS:
                yield from (term, t.no(term))
        for bound in bounds:
            for now in defined:
                yield from (t.compare("<=", bound, now), t.compare("<=", now, bound))
        # A trend compares the states of two runs.
        yield from (t.compare("<=", a, b) for a, b in permutations(defined, 2))

    def where_defined(test: Term) -> Term:
        return t.implies(t.all(*(defined[x] for x in parts_behind([test]) if x in defined)), test)

    found = map(where_defined, islice(tests(), _MOST_GUESSES))
    return [*dict.fromkeys([*defined.values(), *found])]


def _stated(question: Question) -> list[Term]:
    """The statement, and what stands in its sums and extremes, such as the condition in all()."""
    found = [holds for _, holds in question.places]
    for term in found:
        totals = (x for x in parts_behind([term]) if open_axes.is_sum(x) or open_axes.is_extreme(x))
        found += [x.data[2] for x in totals if x.data[2] not in found]
    return found


def _steady(terms: Iterable[Term], axis: str) -> Iterator[Term]:
    """The numbers that are the same at all places, and meet one that is not."""
    for term in reversed(parts_behind(terms)):
        if axis in term.axes and term.name in (*_COMPARISONS, "+", "ite"):
            yield from (x for x in term.parts if axis not in x.axes and x.name in _NUMBERS)


def _without_minus(term: Term) -> Term:
    """In `E - E_min`, the term that is added is -1 times the bound."""
    if term.name == "*":
        for factor, rest in (term.parts, term.parts[::-1]):
            if factor.name == "number" and factor.data == -1:
                return rest
    return term


def _options(state: State, nows: Iterable[Term]) -> list[Term]:
    """The few numbers that a condition or a choice can be. Any other state has none."""
    found = [state.start.number, state.next.number]
    for term in found:
        found += [x for x in term.parts[1:] if x not in found] if term.name == "ite" else []
    ends = [term for term in found if term.name != "ite" and term not in nows]
    return ends if all(term.name == "number" for term in ends) else []
