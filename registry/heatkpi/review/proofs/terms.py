"""Exact terms over the real numbers, which both provers read.

Equal terms are one object, so a formula that is used twice costs nothing more. Every term has a
value: a quotient by 0 is 0 here. Whether a result is defined is a term of its own.
"""

from __future__ import annotations

import operator
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from fractions import Fraction
from functools import partial
from typing import Any

_MOST_TERMS = 40_000
_MOST_BITS = 2_000
_MOST_LEAVES = 64
_TESTS = {"<": operator.lt, "<=": operator.le, "=": operator.eq}


class TooLargeError(Exception):
    """The claim is beyond the size at which a proof is tried."""


class Sign(IntEnum):
    ANY = 0
    NOT_NEGATIVE = 1
    POSITIVE = 2


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Term:
    """`name` is that of SMT-LIB, or `number`, or for an unknown `real`, `whole` or `flag`.

    `axes` are those of open length along which it varies. `leaves` counts the entries of a table
    of numbers, and is 0 for anything else. `facts` are known of an unknown.
    """

    name: str
    parts: tuple[Term, ...]
    index: int
    data: Any
    axes: frozenset[str]
    sign: Sign
    leaves: int
    facts: list[Term] = field(default_factory=list)


class Terms:
    """Makes terms, and works out at once what numbers and signs decide."""

    def __init__(self) -> None:
        self._known: dict[Hashable, Term] = {}
        self._work = 0
        self.true, self.false = self._made("true"), self._made("false")
        self.zero, self.one = self.number(0), self.number(1)
        self.memory: dict[Hashable, Any] = {}

    def spend(self, work: int) -> None:
        self._work += work
        if self._work > 10 * _MOST_TERMS or len(self._known) > _MOST_TERMS:
            raise TooLargeError

    def _made(
        self,
        name: str,
        *parts: Term,
        data: Hashable = None,
        axes: Iterable[str] = (),
        sign: Sign = Sign.ANY,
        leaves: int = 0,
    ) -> Term:
        self.spend(1)
        if (key := (name, parts, data)) not in self._known:
            along = frozenset(axes).union(*(part.axes for part in parts))
            self._known[key] = Term(name, parts, len(self._known), data, along, sign, leaves)
        return self._known[key]

    def number(self, value: Fraction | int) -> Term:
        if max(value.numerator.bit_length(), value.denominator.bit_length()) > _MOST_BITS:
            raise TooLargeError
        sign = Sign((value >= 0) + (value > 0))
        return self._made("number", data=Fraction(value), sign=sign, leaves=1)

    def unknown(
        self, sort: str, key: Hashable, axes: Iterable[str] = (), sign: Sign = Sign.ANY
    ) -> Term:
        return self._made(sort, data=key, axes=axes, sign=sign)

    def add(self, a: Term, b: Term) -> Term:
        if a.name == b.name == "number":
            return self.number(a.data + b.data)
        if self.zero in (a, b):
            return b if a is self.zero else a
        sign = max(a.sign, b.sign) if a.sign and b.sign else Sign.ANY
        return self._made("+", *_in_order((a, b)), sign=sign)

    def negative(self, a: Term) -> Term:
        return self.multiply(self.number(-1), a)

    def subtract(self, a: Term, b: Term) -> Term:
        return self.zero if a is b else self.add(a, self.negative(b))

    def multiply(self, a: Term, b: Term) -> Term:
        if a.name == b.name == "number":
            return self.number(a.data * b.data)
        if self.zero in (a, b):
            return self.zero
        if self.one in (a, b):
            return b if a is self.one else a
        sign = max(min(a.sign, b.sign), Sign(a is b))
        return self._made("*", *_in_order((a, b)), sign=sign)

    def divide(self, a: Term, b: Term) -> Term:
        if self.zero in (a, b):
            return self.zero
        if b.name == "number":
            return self.multiply(a, self.number(1 / b.data))
        return self._made("/", a, b, sign=min(a.sign, b.sign))

    def choice(self, test: Term, a: Term, b: Term, sign: Sign = Sign.ANY) -> Term:
        """The number `a` if the test holds, else `b`. `sign` is what the caller knows besides."""
        if test is self.true or a is b:
            return a
        if test is self.false:
            return b
        leaves = a.leaves + b.leaves if a.leaves and b.leaves else 0
        leaves *= leaves <= _MOST_LEAVES
        return self._made("ite", test, a, b, sign=max(sign, min(a.sign, b.sign)), leaves=leaves)

    def least(self, a: Term, b: Term) -> Term:
        return self.choice(self.compare("<=", a, b), a, b)

    def greatest(self, a: Term, b: Term) -> Term:
        return self.choice(self.compare("<=", a, b), b, a, max(a.sign, b.sign))

    def size(self, a: Term) -> Term:
        return self.choice(self.compare("<=", self.zero, a), a, self.negative(a), Sign.NOT_NEGATIVE)

    def compare(self, name: str, a: Term, b: Term) -> Term:
        """`name` is <, <= or =."""
        if a is b or a.name == b.name == "number":
            holds = name != "<" if a is b else _TESTS[name](a.data, b.data)
            return self.true if holds else self.false
        if a is self.zero and b.sign >= (Sign.NOT_NEGATIVE if name == "<=" else Sign.POSITIVE):
            return self.false if name == "=" else self.true
        if b is self.zero and a.sign >= (Sign.NOT_NEGATIVE if name == "<" else Sign.POSITIVE):
            return self.false
        if a.leaves and b.name == "number":
            return self.branch(a.parts[0], *(self.compare(name, x, b) for x in a.parts[1:]))
        if b.leaves and a.name == "number":
            return self.branch(b.parts[0], *(self.compare(name, a, x) for x in b.parts[1:]))
        return self._made(name, *(_in_order((a, b)) if name == "=" else (a, b)))

    def no(self, test: Term) -> Term:
        if test in (self.true, self.false):
            return self.false if test is self.true else self.true
        return test.parts[0] if test.name == "not" else self._made("not", test)

    def all(self, *tests: Term) -> Term:
        return self._joined("and", tests, self.true, self.false)

    def any(self, *tests: Term) -> Term:
        return self._joined("or", tests, self.false, self.true)

    def _joined(self, name: str, tests: Iterable[Term], neutral: Term, decisive: Term) -> Term:
        parts = {test for test in tests if test is not neutral}
        if decisive in parts or any(p.name == "not" and p.parts[0] in parts for p in parts):
            return decisive
        if len(parts) <= 1:
            return next(iter(parts), neutral)
        return self._made(name, *_in_order(parts))

    def implies(self, test: Term, *then: Term) -> Term:
        return self.any(self.no(test), self.all(*then))

    def branch(self, test: Term, a: Term, b: Term) -> Term:
        """As `choice`, for truths."""
        if a is b:
            return a
        if self.true in (a, b):
            return self.any(test, b) if a is self.true else self.implies(test, a)
        return self.any(self.all(test, a), self.all(self.no(test), b))

    def as_number(self, test: Term) -> Term:
        return self.choice(test, self.one, self.zero)

    def as_truth(self, number: Term) -> Term:
        return self.compare("=", number, self.one)

    def substituted(self, terms: Sequence[Term], new: Mapping[Term, Term]) -> list[Term]:
        """These terms with others in place of some parts. An unknown is not looked into."""
        makers: dict[str, Any] = {"+": self.add, "*": self.multiply, "/": self.divide}
        makers |= {"ite": self.choice, "not": self.no, "and": self.all, "or": self.any}
        makers |= {name: partial(self.compare, name) for name in _TESTS}
        found = dict(new)
        for term in parts_behind(terms):
            if term not in found:
                parts = tuple(found[part] for part in term.parts)
                found[term] = term if parts == term.parts else makers[term.name](*parts)
        return [found[term] for term in terms]


def _in_order(terms: Iterable[Term]) -> list[Term]:
    return sorted(terms, key=lambda term: term.index)


def parts_behind(terms: Iterable[Term], opened: Container[str] | None = None) -> list[Term]:
    """These terms and their parts, in order. If given, only the operations `opened` are entered."""
    pending, found = list(terms), set[Term]()
    while pending:
        if (term := pending.pop()) not in found:
            found.add(term)
            pending += term.parts if opened is None or term.name in opened else ()
    return _in_order(found)


def conjuncts(test: Term) -> list[Term]:
    """The tests that must all hold for this one to hold."""
    return [part for part in parts_behind([test], ["and"]) if part.name != "and"]


def behind(terms: Iterable[Term], hidden: Container[Term]) -> list[Term]:
    """These terms, their parts and the facts about those, in order. A hidden term has no parts."""
    pending = list(terms)
    found = set(pending)
    while pending:
        term = pending.pop()
        new = set() if term in hidden else {*term.parts, *term.facts} - found
        found |= new
        pending += new
    return _in_order(found)
