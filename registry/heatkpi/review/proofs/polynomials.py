"""Exact fractions of polynomials, and the signs that they can have.

sympy cannot be interrupted, so its work is counted against a budget before it is done.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy

from heatkpi.model.objects import Range
from heatkpi.review.proofs.terms import TooLargeError
from heatkpi.review.rationals import exact

Poly = Any
Facts = Mapping[Hashable, frozenset[int]]

ANY_SIGN = frozenset({-1, 0, 1})
HIGHEST_POWER = 12

_MOST_FACTORED_TERMS, _HIGHEST_FACTORED_DEGREE = 16, 6
_HIGHEST_DEGREE, _MOST_BITS = 60, 20_000


@dataclass(frozen=True)
class Ratio:
    """Nothing is cancelled: a greatest common divisor can cost any amount of time."""

    above: Poly
    below: Poly


def _rational(number: float | Fraction) -> Any:
    fraction = number if isinstance(number, Fraction) else exact(number)
    return sympy.QQ(*fraction.as_integer_ratio())


class Polynomials:
    def __init__(self, unknowns: int, budget: int) -> None:
        self.ring = sympy.ring([f"x{index}" for index in range(unknowns)], sympy.QQ)[0]
        self._unused = list(self.ring.gens)
        self._ranges: dict[Poly, Range] = {}
        self._factors: dict[Poly, tuple[int, list[tuple[Poly, int]]]] = {}
        self._left = budget

    def spend(self, work: int) -> None:
        self._left -= work
        if self._left < 0:
            raise TooLargeError

    def unknown(self, allowed: Range) -> Ratio:
        if not self._unused:
            raise TooLargeError
        self._ranges[self._unused[0]] = allowed
        return Ratio(self._unused.pop(0), self.ring.one)

    def number(self, value: float | Fraction) -> Ratio:
        return Ratio(self.ring(_rational(value)), self.ring.one)

    def times(self, a: Poly, b: Poly) -> Poly:
        self.spend(1 + len(a) * len(b))
        product = a * b
        sizes = (
            int(c.numerator).bit_length() + int(c.denominator).bit_length()
            for c in product.values()
        )
        if _degree(product) > _HIGHEST_DEGREE or max(sizes, default=0) > _MOST_BITS:
            raise TooLargeError
        return product

    def sum(self, a: Ratio, b: Ratio, weight: int = 1) -> Ratio:
        """a + weight*b"""
        if a.below == b.below:
            self.spend(min(len(a.above), len(b.above)))
            return Ratio(a.above + weight * b.above, a.below)
        above = self.times(a.above, b.below) + weight * self.times(b.above, a.below)
        return Ratio(above, self.times(a.below, b.below))

    def product(self, a: Ratio, b: Ratio) -> Ratio:
        return Ratio(self.times(a.above, b.above), self.times(a.below, b.below))

    def combined(self, sign: str, a: Ratio, b: Ratio) -> Ratio:
        """a + b, a*b or a/b. A divisor must not be 0."""
        if sign == "+":
            return self.sum(a, b)
        return self.product(a, b if sign == "*" else Ratio(b.below, b.above))

    def power(self, base: Ratio, times: int) -> Ratio:
        """For a negative power, the base must not be 0."""
        factor = base if times >= 0 else Ratio(base.below, base.above)
        return reduce(self.product, [factor] * abs(times), self.number(1))

    def are_equal(self, a: Ratio, b: Ratio) -> bool:
        return not self.sum(a, b, -1).above

    def reduced(self, poly: Poly, facts: Facts) -> Poly:
        """A polynomial of the same value, given those that are known to be 0."""
        zeros = [key for key, signs in facts.items() if signs == {0} and self._is_poly(key)]
        if not zeros or poly.is_ground:
            return poly
        self.spend(len(poly) * sum(len(zero) ** min(_degree(poly), 8) for zero in zeros))  # type: ignore[arg-type]
        return poly.rem(zeros)

    def factors(self, poly: Poly) -> tuple[int, list[tuple[Poly, int]]]:
        """The sign of the leading coefficient, and the monic factors with their powers."""
        if poly not in self._factors:
            degree = _degree(poly)
            parts = [(poly, 1)] if degree else []
            is_small = len(poly) <= _MOST_FACTORED_TERMS and degree <= _HIGHEST_FACTORED_DEGREE
            if degree > 1 and (is_small or len(poly) == 1):
                self.spend(100 * len(poly) * degree)
                parts = [(self.ring(f), int(n)) for f, n in sympy.factor_list(poly.as_expr())[1]]
            sign = int(poly.LC > 0) - int(poly.LC < 0)
            self._factors[poly] = sign, [(part.monic(), power) for part, power in parts]
        return self._factors[poly]

    def possible_signs(self, poly: Poly, facts: Facts) -> frozenset[int]:
        signs = facts.get(poly, ANY_SIGN)
        if len(signs) == 1 or len(poly) * 2 ** _degree(poly) > 256:
            return signs
        used = [gen for gen, n in zip(self.ring.gens, poly.degrees(), strict=True) if n > 0]
        ranges = [(gen, self._range(gen, facts)) for gen in used]
        for from_above in (False, True):
            signs &= self._signs_from_ends(poly, ranges, from_above)
        return signs

    def _is_poly(self, key: Hashable) -> bool:
        return bool(getattr(key, "ring", None) == self.ring)

    def _range(self, gen: Poly, facts: Facts) -> tuple[tuple[Any, bool], tuple[Any, bool]]:
        """Its lowest and highest value, each with whether that end is left out."""
        own = self._ranges[gen]
        lows = [(_rational(own.low), own.low_is_open)] if own.low is not None else []
        highs = [(-_rational(own.high), own.high_is_open)] if own.high is not None else []
        for key, signs in facts.items():
            if self._is_poly(key) and (edge := gen - key).is_ground:
                lows += [(edge.LC, 0 not in signs)] if -1 not in signs else []
                highs += [(-edge.LC, 0 not in signs)] if 1 not in signs else []
        return max(lows, default=(None, False)), max(highs, default=(None, False))

    def _signs_from_ends(
        self, poly: Poly, ranges: Sequence[tuple[Poly, Any]], from_above: bool
    ) -> frozenset[int]:
        """Written in the distances from the ends of the ranges, like signs settle the matter."""
        self.spend(10 * len(poly) * len(ranges))
        positive = set()
        for gen, (low, negated_high) in ranges:
            is_high = negated_high[0] is not None and (from_above or low[0] is None)
            end, is_open = negated_high if is_high else low
            index = self.ring.gens.index(gen)
            if end is not None:
                poly = poly.compose(gen, -end - gen if is_high else end + gen)
                positive |= {index} if is_open else set()
            elif any(powers[index] % 2 for powers in poly):
                return ANY_SIGN
        signs = {1 if c > 0 else -1 for c in poly.values()}
        if len(signs) != 1:
            return ANY_SIGN
        is_strict = any({i for i, n in enumerate(powers) if n} <= positive for powers in poly)
        return frozenset(signs if is_strict else {0, *signs})


def _degree(poly: Poly) -> int:
    return max(map(sum, poly), default=0)
