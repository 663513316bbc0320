"""Splits exp and log into their simplest parts, so that their laws become plain algebra.

log(a*b^2) is log(a) + 2*log(b), and exp(x - y) is exp(x)/exp(y), with an unknown for each part.
"""

from collections.abc import Sequence
from functools import reduce

import sympy

from heatkpi.model.objects import Range
from heatkpi.review.proofs.polynomials import HIGHEST_POWER, Poly, Polynomials, Ratio

_MOST_EXPANDED_TERMS, _MOST_ARGUMENT_TERMS, _HIGHEST_EXPANDED_DEGREE = 12, 4, 4
_LARGEST_FACTORED, _HIGHEST_ROOT = 10**9, 100


class Calls:
    """Gives each call of a function an unknown. Calls with equal arguments share theirs."""

    def __init__(self, algebra: Polynomials) -> None:
        self._algebra = algebra
        self._known: list[tuple[str, Sequence[Ratio], Ratio]] = []

    def result(self, name: str, *values: Ratio) -> Ratio:
        for known, arguments, result in self._known:
            if known == name and all(map(self._algebra.are_equal, arguments, values)):
                return result
        allowed = Range(0.0, None, True) if name == "exp" else Range()
        self._known.append((name, values, self._algebra.unknown(allowed)))
        return self._known[-1][2]

    def log(self, factors: Sequence[tuple[Poly, int]]) -> Ratio:
        """Of a product of positive factors, each to a whole power."""
        algebra, total = self._algebra, self._algebra.number(0)
        for factor, power in factors:
            for part, times in _primes(factor):
                x = Ratio(part, algebra.ring.one)
                log = self._argument("exp", x) or self.result("log", x)
                total = algebra.sum(total, log, power * times)
        return total

    def exp(self, x: Ratio) -> Ratio:
        algebra, parts = self._algebra, []
        below = x.below.monic()
        for powers, weight in x.above.quo_ground(x.below.LC).terms():
            part = Ratio(algebra.ring({powers: 1}), below)
            whole = int(weight.numerator // weight.denominator)
            base = self._argument("log", part)
            if abs(whole) <= HIGHEST_POWER and (base or whole == weight):
                parts.append(algebra.power(base or self.result("exp", part), whole))
                weight -= whole
            if weight:
                rest = self.result("exp", Ratio(part.above * abs(weight), below))
                parts.append(algebra.power(rest, 1 if weight > 0 else -1))
        return reduce(algebra.product, parts, algebra.number(1))

    def cancel_out(self, rest: Poly) -> bool:
        """Let sympy try a short remainder that splitting cannot cancel, such as sqrt(x)^2 - x."""
        if len(rest) > _MOST_EXPANDED_TERMS or max(map(sum, rest)) > _HIGHEST_EXPANDED_DEGREE:
            return False
        meanings: dict[sympy.Expr, sympy.Expr] = {}
        for name, (x, *_), result in self._known:
            is_short = len(x.above) <= _MOST_ARGUMENT_TERMS and len(x.below) == 1
            if name in ("exp", "log") and is_short and _is_tame(x):
                argument = x.above.as_expr() / x.below.as_expr()
                # Only a log goes inside an exp. Deeper nests could take any time to expand.
                logs = {key: value for key, value in meanings.items() if value.func == sympy.log}
                inner = argument.xreplace(logs) if name == "exp" else argument
                meanings[result.above.as_expr()] = getattr(sympy, name)(inner)
        if not meanings:
            return False
        self._algebra.spend(2000)
        return bool(sympy.expand(rest.as_expr().xreplace(meanings)) == 0)

    def _argument(self, name: str, value: Ratio) -> Ratio | None:
        """The x for which `value` is name(x)."""
        calls = ((x, result) for known, (x, *_), result in self._known if known == name)
        return next((x for x, result in calls if self._algebra.are_equal(result, value)), None)


def _primes(factor: Poly) -> list[tuple[Poly, int]]:
    """A number as its prime factors with their powers. Anything else stays whole."""
    number = sympy.Rational(int(factor.LC.numerator), int(factor.LC.denominator))
    if not factor.is_ground or max(number.p, number.q) > _LARGEST_FACTORED:
        return [(factor, 1)]
    return [(factor.ring(prime), int(n)) for prime, n in sympy.factorrat(number).items()]


def _is_tame(x: Ratio) -> bool:
    """sympy makes a power of exp(n*log(x)), and would work a high power or root out in full."""
    weights = [weight / x.below.LC for weight in x.above.values()]
    return all(abs(w) <= HIGHEST_POWER and w.denominator <= _HIGHEST_ROOT for w in weights)
