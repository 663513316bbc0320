"""Proves equations by multiplying out. Whatever is no sum, product or quotient counts as a symbol.

sympy cannot be interrupted, so its work is counted in products of two terms, before it is done.
"""

from typing import Any

from sympy.polys.domains import ZZ
from sympy.polys.rings import ring

from heatkpi.review.proofs.question import Question
from heatkpi.review.proofs.terms import Term, TooLargeError

_MOST_PRODUCTS = 30_000
_MOST_SYMBOLS = 100
_MOST_BITS = 20_000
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
        found = _Fractions([side for sides in equations.values() for side in sides])
        return all(found.are_equal(*sides) for sides in equations.values())
    except TooLargeError:
        return False


class _Fractions:
    """Each term as a numerator and a denominator. Nothing is cancelled, as that has no bound."""

    def __init__(self, wanted: list[Term]) -> None:
        terms, pending = set(wanted), list(wanted)
        while pending:
            term = pending.pop()
            new = set(term.parts) - terms if term.name in _ARITHMETIC else set()
            terms |= new
            pending += new
        ordered = sorted(terms, key=lambda term: term.index)
        symbols = [term for term in ordered if term.name not in (*_ARITHMETIC, "number")]
        if len(symbols) > _MOST_SYMBOLS:
            raise TooLargeError
        polynomials, *generators = ring([f"x{i}" for i in range(len(symbols) or 1)], ZZ)
        self._work = 0
        self._of = {s: (x, polynomials.one) for s, x in zip(symbols, generators, strict=False)}
        for term in ordered:
            if term.name == "number":
                self._of[term] = (
                    polynomials(term.data.numerator),
                    polynomials(term.data.denominator),
                )
            elif term.name in _ARITHMETIC:
                self._of[term] = self._combined(term)

    def _combined(self, term: Term) -> tuple[Any, Any]:
        (a, b), (c, d) = (self._of[part] for part in term.parts)
        times = self._times
        if term.name == "*":
            return times(a, c), times(b, d)
        if term.name == "/":
            return times(a, d), times(b, c)
        if b == d:
            self._spend(len(a) + len(c))
            return a + c, b
        return times(a, d) + times(c, b), times(b, d)

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_PRODUCTS:
            raise TooLargeError

    def _times(self, a: Any, b: Any) -> Any:
        self._spend(len(a) * len(b))
        if any(
            int(factor).bit_length() > _MOST_BITS for each in (a, b) for factor in each.values()
        ):
            raise TooLargeError
        return a * b

    def are_equal(self, left: Term, right: Term) -> bool:
        (a, b), (c, d) = self._of[left], self._of[right]
        return bool(b and d and self._times(a, d) == self._times(c, b))
