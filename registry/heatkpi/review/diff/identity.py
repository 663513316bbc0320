"""Proves two unit-free terms the same: equal where they are defined, and undefined together.

Both are worked out exactly. Whenever that needs a sign, a choice or whether an operand is
defined, each possible answer becomes a case of its own. So x/x fails against 1 in the case x = 0.
"""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce

from heatkpi.engine.plan import TRUE_FOR
from heatkpi.model.objects import Range
from heatkpi.model.terms import Term, subterms
from heatkpi.review.diff.exponentials import Calls
from heatkpi.review.diff.polynomials import (
    HIGHEST_POWER,
    Facts,
    Poly,
    Polynomials,
    Ratio,
    TooHardError,
)

_MOST_UNKNOWNS = 200
_ARITHMETIC = ("add", "subtract", "multiply", "divide", "negative", "chain", "net", "power")
_FUNCTIONS = ("abs", "exp", "log", "sqrt", "floor", "ceiling", "round", "min", "max")
POINTWISE = {*_ARITHMETIC, *_FUNCTIONS, *TRUE_FOR, "and", "or", "not", "comparisons"}
# Inside these, an operand has other values than its own, so its range says nothing.
SEALED = ("under", "root", "given", "defined")


@dataclass(frozen=True)
class Operand:
    """What is certain about a quantity, whatever the case."""

    allowed: Range = field(default_factory=Range)
    choices: int = 0
    axes: tuple[str, ...] = ()
    is_always_defined: bool = False


class _OpenQuestionError(Exception):
    def __init__(self, key: Hashable, answers: Sequence[frozenset[int]]) -> None:
        self.key, self.answers = key, answers


class _UndefinedError(Exception):
    pass


def are_identical(a: Term, b: Term, operands: Mapping[str, Operand]) -> bool:
    """False means only that no proof was found. The terms must carry no spans."""
    if a == b:
        return True
    left, right = set(subterms(a)), set(subterms(b))
    unknowns = sum(part.operation != "constant" for part in left | right)
    # Looking into the parts that both share multiplies the cases, and is seldom needed.
    shared = {t for t in left & right if t.operands and t.operation not in _ARITHMETIC}
    for unopened in [shared, set()] if shared else [shared]:
        try:
            algebra = Polynomials(min(4 * unknowns + 8, _MOST_UNKNOWNS))
            if _Proof(algebra, operands, unopened).holds(a, b):
                return True
        except (TooHardError, RecursionError):
            continue
    return False


class _Proof:
    def __init__(
        self, algebra: Polynomials, operands: Mapping[str, Operand], unopened: set[Term]
    ) -> None:
        self._algebra, self._operands, self._unopened = algebra, operands, unopened
        self._wholes: dict[Term, Ratio] = {}
        self._calls = Calls(algebra)
        self._facts: Facts = {}

    def holds(self, a: Term, b: Term) -> bool:
        outer, cases = self._facts, list[Facts]([{}])
        try:
            while cases:
                self._facts = cases.pop()
                try:
                    if not self._agree(self._outcome(a), self._outcome(b)):
                        return False
                except _OpenQuestionError as asked:
                    cases += [{**self._facts, asked.key: answer} for answer in asked.answers]
            return True
        finally:
            self._facts = outer

    def _outcome(self, term: Term) -> Ratio | None:
        try:
            return self._value(term)
        except _UndefinedError:
            return None

    def _agree(self, a: Ratio | None, b: Ratio | None) -> bool:
        if a is None or b is None:
            return a is b
        rest = self._algebra.reduced(self._algebra.sum(a, b, -1).above, self._facts)
        return not rest or self._calls.cancel_out(rest)

    def _answer(self, key: Hashable, answers: int) -> int:
        if key not in self._facts:
            raise _OpenQuestionError(key, [frozenset({each}) for each in range(answers)])
        return min(self._facts[key])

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

    def _value(self, term: Term) -> Ratio:
        algebra, name = self._algebra, term.operation
        algebra.spend(3)
        if name == "constant":
            if not math.isfinite(term.number):
                raise _UndefinedError
            return algebra.number(term.number)
        if term in self._unopened or name not in (*POINTWISE, "select", "choose"):
            return self._whole(term)
        if name == "select":
            for condition, value in zip(term.operands[::2], term.operands[1::2], strict=True):
                if not self._is_zero(self._value(condition)):
                    return self._value(value)
            raise _UndefinedError
        if name == "choose":
            key = self._value(term.operands[0])
            for code, cell in enumerate(term.operands[1:]):
                if self._is_zero(algebra.sum(key, algebra.number(code), -1)):
                    return self._value(cell)
            raise _UndefinedError
        values = [self._value(operand) for operand in term.operands]
        if name == "comparisons":
            links = map(self._applied, term.options, values, values[1:])
            return reduce(algebra.product, links)
        if name == "net":
            return values[0]
        if name != "chain":
            return self._applied(name, *values)
        if set(term.options) in ({"min"}, {"max"}):
            values.sort(key=lambda each: str(each.above.as_expr() / each.below.as_expr()))
        result = values[0]
        for link, operand in zip(term.options, values[1:], strict=True):
            result = self._applied(link, result, operand)
        return result

    def _whole(self, term: Term) -> Ratio:
        """A quantity, or an operation that is not looked into, as one unknown."""
        known = self._operands[term.options[0]] if term.operation == "quantity" else Operand()
        if term not in self._wholes:
            twins = (value for other, value in [*self._wholes.items()] if self._match(term, other))
            self._wholes[term] = next(twins, None) or self._algebra.unknown(known.allowed)
        value = self._wholes[term]
        if not known.is_always_defined and not self._answer(("defined", value), 2):
            raise _UndefinedError
        if known.choices:
            return self._algebra.number(self._answer(("choice", value), known.choices))
        return value

    def _match(self, a: Term, b: Term) -> bool:
        """A series meets several cases at once, so its operands must agree in all of them."""
        heads = [(t.operation, t.options, t.along, len(t.operands)) for t in (a, b)]
        if heads[0] != heads[1] or a.operation in SEALED:
            return False
        return all(x == y or self.holds(x, y) for x, y in zip(a.operands, b.operands, strict=True))

    def _applied(self, name: str, *values: Ratio) -> Ratio:
        algebra, a, b = self._algebra, values[0], values[-1]
        match name:
            case "add" | "subtract":
                return algebra.sum(a, b, 1 if name == "add" else -1)
            case "multiply" | "and":
                return algebra.product(a, b)
            case "divide":
                if self._is_zero(b):
                    raise _UndefinedError
                return algebra.product(a, Ratio(b.below, b.above))
            case "negative" | "abs":
                return a if name == "abs" and self._sign(a) >= 0 else Ratio(-a.above, a.below)
            case "min" | "max":
                return a if (self._sign(algebra.sum(a, b, -1)) < 0) == (name == "min") else b
            case "or":
                return algebra.sum(algebra.sum(a, b), algebra.product(a, b), -1)
            case "not":
                return algebra.sum(algebra.number(1), a, -1)
            case "power":
                return self._power(a, b)
            case "sqrt":
                return self._power(a, algebra.number(0.5))
            case "exp":
                return self._calls.exp(a)
            case "log":
                return self._log(a)
        if name in TRUE_FOR:
            return algebra.number(float(self._sign(algebra.sum(a, b, -1)) in TRUE_FOR[name]))
        return self._calls.result(name, *values)

    def _power(self, base: Ratio, exponent: Ratio) -> Ratio:
        algebra = self._algebra
        is_number = exponent.above.is_ground and exponent.below.is_ground
        times = exponent.above.LC / exponent.below.LC
        is_whole = is_number and times.denominator == 1
        if is_whole and abs(times) <= HIGHEST_POWER:
            if times < 0 and self._is_zero(base):
                raise _UndefinedError
            return algebra.power(base, int(times))
        if (sign := self._sign(base)) > 0:
            return self._calls.exp(algebra.product(exponent, self._log(base)))
        if not sign and self._sign(exponent) >= 0:
            return algebra.number(float(self._is_zero(exponent)))
        if not sign or (is_number and not is_whole):
            raise _UndefinedError
        value = self._calls.result("power", base, exponent)
        if not is_whole and not self._answer(("defined", value), 2):
            raise _UndefinedError
        return value

    def _log(self, x: Ratio) -> Ratio:
        if self._sign(x) <= 0:
            raise _UndefinedError
        factors = []
        for whole, side in ((x.above, 1), (x.below, -1)):
            poly = self._algebra.reduced(whole, self._facts)
            factors.append((poly.ring(abs(poly.LC)), side))
            for factor, power in self._algebra.factors(poly)[1]:
                factors.append((factor * self._sign_of(factor), side * power))
        # A factor is 0 only in a case whose facts contradict each other, so that nothing meets it.
        return self._calls.log([(factor, power) for factor, power in factors if factor])
