"""Proves that exact terms are the same, with sympy's polynomials and without z3.

Both sides are multiplied out. Whenever that needs a sign or a flag, each possible answer becomes
a case of its own. So x/x fails against 1 in the case x = 0. The work is bounded by a budget.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from heatkpi.model.objects import Range
from heatkpi.review.proofs.exponentials import Calls
from heatkpi.review.proofs.polynomials import HIGHEST_POWER, Facts, Poly, Polynomials, Ratio
from heatkpi.review.proofs.terms import Sign, Term, TooLargeError, behind
from heatkpi.review.proofs.values import Value

_BUDGET = 200_000
_MOST_UNKNOWNS = 200
_TRUE_FOR = {"<": {-1}, "<=": {-1, 0}}
_TRUTHS = ("true", "false", "flag", "not", "and", "or", "=", *_TRUE_FOR)


class _OpenQuestionError(Exception):
    def __init__(self, key: Hashable, answers: Sequence[frozenset[int]]) -> None:
        self.key, self.answers = key, answers


def are_same(pairs: Sequence[tuple[Value, Value]], ranges: Mapping[Term, Range]) -> bool:
    """Whether the two values of each pair are defined in the same cases, and equal in those.

    `ranges` bounds some of the unknowns. False means only that no proof was found.
    """
    pairs = [(a, b) for a, b in pairs if a != b]
    left, right = (set(behind((t for pair in pairs for t in pair[i]), ())) for i in (0, 1))
    unknowns = sum(term.name in ("real", "whole", "ite") for term in left | right)
    # Looking into the parts that both sides share multiplies the cases, and is seldom needed.
    shared = {term for term in left & right if term.name in ("ite", "or", "real")}
    for unopened in (shared, set()):
        with suppress(TooLargeError, RecursionError):
            algebra = Polynomials(min(4 * unknowns + 16, _MOST_UNKNOWNS), _BUDGET)
            proof = _Proof(algebra, ranges, unopened)
            if all(proof.is_always_same(a, b) for a, b in pairs):
                return True
    return False


class _Proof:
    def __init__(
        self, algebra: Polynomials, ranges: Mapping[Term, Range], unopened: set[Term]
    ) -> None:
        self._algebra, self._ranges, self._unopened = algebra, ranges, unopened
        self._calls = Calls(algebra)
        self._twins: dict[Term, Term] = {}
        self._symbols: dict[Term, Ratio] = {}
        # These two belong to the case at hand.
        self._facts: Facts = {}
        self._found: dict[Term, Any] = {}

    def is_always_same(self, a: object, b: object) -> bool:
        """Compares terms, values, or the keys of two unknowns.

        The facts of the case at hand are set aside: the operand of a sum or of a root takes
        many values in one case.
        """
        if a == b or type(a) is not type(b) or not isinstance(a, Term | tuple):
            return a == b
        if isinstance(a, tuple) and isinstance(b, tuple) and not isinstance(a, Value):
            return len(a) == len(b) and all(map(self.is_always_same, a, b))
        outer, cases = (self._facts, self._found), list[Facts]([{}])
        try:
            while cases:
                self._facts, self._found = cases.pop(), {}
                try:
                    if not self._agree(a, b):
                        return False
                except _OpenQuestionError as asked:
                    cases += [{**self._facts, asked.key: answer} for answer in asked.answers]
            return True
        finally:
            self._facts, self._found = outer

    def _agree(self, a: Any, b: Any) -> bool:
        if a is b:
            return True
        if isinstance(a, Value):
            if not self._agree(a.defined, b.defined):
                return False
            return not self._truth(a.defined) or self._agree(a.number, b.number)
        if a.name in _TRUTHS or b.name in _TRUTHS:
            return a.name in _TRUTHS and b.name in _TRUTHS and self._truth(a) == self._truth(b)
        rest = self._algebra.reduced(self._difference(a, b).above, self._facts)
        return not rest or self._calls.cancel_out(rest)

    def _twin(self, term: Term) -> Term:
        """The first unknown that stands for the same operation on the same operands."""
        if term not in self._twins:
            alike = [t for t in dict.fromkeys(self._twins.values()) if t.name == term.name]
            same = (t for t in alike if term.data and self.is_always_same(t.data, term.data))
            self._twins[term] = next(same, term)
        return self._twins[term]

    def _once(self, term: Term, work: Callable[[Term], Any]) -> Any:
        """Works a term out once in each case, also if that ends in a question."""
        if term not in self._found:
            self._algebra.spend(1)
            try:
                self._found[term] = work(term)
            except _OpenQuestionError as asked:
                self._found[term] = asked
        if isinstance(found := self._found[term], _OpenQuestionError):
            raise found.with_traceback(None)
        return found

    def _truth(self, test: Term) -> bool:
        return bool(self._once(test, self._decided))

    def _decided(self, test: Term) -> bool:
        name = test.name
        if name == "flag" or test in self._unopened:
            if (flag := self._twin(test)) not in self._facts:
                raise _OpenQuestionError(flag, [frozenset({0}), frozenset({1})])
            return 1 in self._facts[flag]
        if name == "=":
            return self._is_zero(self._difference(*test.parts))
        if name in _TRUE_FOR:
            return self._sign(self._difference(*test.parts)) in _TRUE_FOR[name]
        if name == "not":
            return not self._truth(test.parts[0])
        # One part may settle an `and` or an `or`, and then the others need no cases.
        decisive, questions = name in ("or", "false"), []
        for part in test.parts:
            try:
                if self._truth(part) == decisive:
                    return decisive
            except _OpenQuestionError as asked:
                questions.append(asked)
        if questions:
            raise questions[0]
        return not decisive

    def _difference(self, a: Term, b: Term) -> Ratio:
        return self._algebra.sum(self._number(a), self._number(b), -1)

    def _number(self, term: Term) -> Ratio:
        found: Ratio = self._once(term, self._worked_out)
        return found

    def _worked_out(self, term: Term) -> Ratio:
        """Where a quotient, a power or a logarithm is undefined, its number is 0."""
        algebra = self._algebra
        match None if term in self._unopened else term.name, term.data:
            case "number", number:
                return algebra.number(number)
            case "+" | "*" | "/", _:
                a, b = map(self._number, term.parts)
                is_undefined = term.name == "/" and self._is_zero(b)
                return algebra.number(0) if is_undefined else algebra.combined(term.name, a, b)
            case "ite", _:
                return self._number(term.parts[1 if self._truth(term.parts[0]) else 2])
            case "real", ("exp", Term() as x):
                return self._calls.exp(self._number(x))
            case "real", ("log", Term() as x):
                return self._log(self._number(x))
            case "real", ("sqrt", Term() as x):
                return self._power(self._number(x), algebra.number(0.5))
            case "real", ("power", Term() as x, Term() as n):
                return self._power(self._number(x), self._number(n))
            case "whole", ("floor", Term() as x):
                return self._calls.result("floor", self._number(x))
        if (twin := self._twin(term)) not in self._symbols:
            signed = Range(0.0, None, twin.sign == Sign.POSITIVE) if twin.sign else Range()
            self._symbols[twin] = algebra.unknown(self._ranges.get(twin, signed))
        return self._symbols[twin]

    def _sign_of(self, poly: Poly, only_if_zero: bool = False) -> int:
        sign, factors = self._algebra.factors(self._algebra.reduced(poly, self._facts))
        for factor, power in factors:
            signs = self._algebra.possible_signs(factor, self._facts)
            if len(signs) > 1 and 0 in signs:
                raise _OpenQuestionError(factor, [signs - {0}, frozenset({0})])
            if len(signs) > 1 and power % 2 and not only_if_zero:
                raise _OpenQuestionError(factor, [frozenset({each}) for each in signs])
            if not (sign := sign * max(signs, default=0) ** power):
                break
        return sign

    def _sign(self, x: Ratio) -> int:
        return (above := self._sign_of(x.above)) and above * self._sign_of(x.below)

    def _is_zero(self, x: Ratio) -> bool:
        return not self._sign_of(x.above, only_if_zero=True)

    def _power(self, base: Ratio, exponent: Ratio) -> Ratio:
        algebra = self._algebra
        if self._is_zero(base):
            return algebra.number(float(self._is_zero(exponent)))
        times = exponent.above.LC / exponent.below.LC
        is_number = exponent.above.is_ground and exponent.below.is_ground
        if is_number and times.denominator == 1 and abs(times) <= HIGHEST_POWER:
            return algebra.power(base, int(times))
        if self._sign(base) > 0:
            return self._calls.exp(algebra.product(exponent, self._log(base)))
        if is_number and times.denominator != 1:
            return algebra.number(0)
        return self._calls.result("power", base, exponent)

    def _log(self, x: Ratio) -> Ratio:
        if self._sign(x) <= 0:
            return self._algebra.number(0)
        factors = []
        for whole, side in ((x.above, 1), (x.below, -1)):
            poly = self._algebra.reduced(whole, self._facts)
            factors.append((poly.ring(abs(poly.LC)), side))
            for factor, power in self._algebra.factors(poly)[1]:
                factors.append((factor * self._sign_of(factor), side * power))
        # A factor is 0 only in a case whose facts contradict each other, so that nothing meets it.
        return self._calls.log([(factor, power) for factor, power in factors if factor])
