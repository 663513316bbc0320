"""Proves a claim's equations by multiplying out.

A term that is not a sum, a product or a quotient counts as a symbol.
"""

from heatkpi.model.objects import Range
from heatkpi.review.proofs.polynomials import Polynomials, Ratio
from heatkpi.review.proofs.question import Question
from heatkpi.review.proofs.terms import Term, TooLargeError

_BUDGET = 30_000
_MOST_SYMBOLS = 100
_ARITHMETIC = ("+", "*", "/")


def is_identity(question: Question) -> bool:
    """Whether the statement holds wherever it is defined, whatever the ranges and conditions."""
    pending, equations = [holds for _, holds in question.places], {}
    seen = set()
    while pending:
        if (test := pending.pop()) in seen:
            continue
        seen.add(test)
        if test.name == "and":
            pending += test.parts
        elif test.name in ("=", "<="):
            equations[test] = test.parts
        elif test.name != "true":
            return False
    try:
        return _are_identities(list(equations.values()))
    except TooLargeError:
        return False


def _are_identities(equations: list[tuple[Term, ...]]) -> bool:
    pending = [side for sides in equations for side in sides]
    terms = set(pending)
    while pending:
        term = pending.pop()
        new = set(term.parts) - terms if term.name in _ARITHMETIC else set()
        terms |= new
        pending += new
    symbols = sum(term.name not in (*_ARITHMETIC, "number") for term in terms)
    algebra, of = Polynomials(min(symbols or 1, _MOST_SYMBOLS), _BUDGET), dict[Term, Ratio]()
    for term in sorted(terms, key=lambda term: term.index):
        if term.name in _ARITHMETIC:
            of[term] = algebra.combined(term.name, *(of[part] for part in term.parts))
        elif term.name == "number":
            of[term] = algebra.number(term.data)
        else:
            of[term] = algebra.unknown(Range())
    return all(
        of[a].below and of[b].below and algebra.are_equal(of[a], of[b]) for a, b in equations
    )
