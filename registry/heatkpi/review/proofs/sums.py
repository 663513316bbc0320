"""Proves a comparison of sums or extremes along axes of any length, by looking at a single place.

The difference of the two sides is written as one sum. If that sum is positive, so is its term at
some place, and likewise if it is negative. The arbitrary place that stands for an open axis may be
taken to be that place, provided that nothing else has chosen it. In the same way it may be taken
to be the place at which a minimum or a maximum lies. That is how all() and any() are proved.
"""

from collections.abc import Iterable
from functools import cache

from heatkpi.review.proofs import open_axes
from heatkpi.review.proofs.question import Question
from heatkpi.review.proofs.terms import Term, Terms, conjuncts, parts_behind

_ARITHMETIC = ("+", "*", "/")
_COMPARISONS = ("<", "<=", "=")


def fails_at_one_place(question: Question) -> Term | None:
    """As `question.fails`, with what follows for one place. None if nothing follows."""
    t, failures, is_sharper = question.terms, [], False
    for applies, holds in question.places:
        # Each part may fail at a place of its own.
        for part in conjuncts(holds):
            test = part.parts[0] if part.name == "not" else part
            facts, chosen = [], applies.axes | holds.axes
            if test.name in _COMPARISONS:
                facts = _facts(t, t.subtract(*test.parts), chosen)
            facts = facts or _at_an_extreme(t, part, chosen)
            is_sharper |= bool(facts)
            failures.append(t.all(applies, t.no(part), *facts))
    return t.all(question.admissible, t.any(*failures)) if is_sharper else None


def _at_an_extreme(t: Terms, term: Term, chosen: frozenset[str]) -> list[Term]:
    """Says that the place is where one of the term's extremes lies, for each axis that is free."""
    extremes = [x for x in parts_behind([term]) if open_axes.is_extreme(x)]
    extremes = [x for x in extremes if x.data[1] not in chosen]
    if not extremes:
        return []
    # If a <= b fails, it does so where a is largest or b is smallest.
    sides = zip(
        ("maximum", "minimum"), term.parts if term.name in _COMPARISONS else (), strict=False
    )
    telling = {
        x
        for name, side in sides
        for x in parts_behind([side])
        if x in extremes and x.data[0] == name
    }
    extreme = max(extremes, key=lambda x: (x in telling, x.index))
    _, axis, own = extreme.data
    return [t.compare("=", extreme, own), *_at_an_extreme(t, own, chosen | {axis})]


def _facts(t: Terms, difference: Term, chosen: frozenset[str]) -> list[Term]:
    """`chosen` are the axes whose place is no longer free."""
    sums = [each for each in _sums_in([difference]) if each.data[1] not in chosen]
    if not sums:
        return []
    axis = sums[0].data[1]
    sums = [each for each in sums if each.data[1] == axis]
    # In sum(x)/sum(w) <= 1, the 1 must be shared out among the places in proportion to w.
    divisors = [each.parts[1] for each in _operands([difference]) if each.name == "/"]
    weight = next((each for each in _sums_in(divisors) if each in sums), None)
    whole, own = (weight, weight.data[2]) if weight else (open_axes.length(t, axis), t.one)
    term = _term_of(t, difference, sums, t.divide(own, whole))
    signs = [
        t.implies(t.compare("<", t.zero, difference), t.compare("<", t.zero, term)),
        t.implies(t.compare("<", difference, t.zero), t.compare("<", term, t.zero)),
    ]
    return [
        t.any(t.compare("=", whole, t.zero), t.all(*signs)),
        *(t.compare("=", each, open_axes.multiplied_out(t, axis, each.data[2])) for each in sums),
        *_facts(t, term, chosen | {axis}),
    ]


def _term_of(t: Terms, total: Term, sums: list[Term], share: Term) -> Term:
    """A term whose sum along the axis is `total`. The sum of `share` is 1."""

    @cache
    def of(x: Term) -> Term | None:
        if x in sums:
            summand: Term = x.data[2]
            return summand
        if x.name not in _ARITHMETIC:
            return None
        (a, b), (first, second) = x.parts, map(of, x.parts)
        if x.name == "/":
            return first and t.divide(first, b)
        if x.name == "*":
            return t.multiply(first, b) if first else second and t.multiply(a, second)
        if not (first or second):
            return None
        return t.add(first or t.multiply(a, share), second or t.multiply(b, share))

    # In the order in which they were made, so that a long formula needs no deep recursion.
    for each in _operands([total]):
        of(each)
    return of(total) or t.multiply(total, share)


def _operands(terms: Iterable[Term]) -> list[Term]:
    """These terms, and all that they add, multiply or divide."""
    return parts_behind(terms, _ARITHMETIC)


def _sums_in(terms: Iterable[Term]) -> list[Term]:
    return [each for each in _operands(terms) if open_axes.is_sum(each)]
