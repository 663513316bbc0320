"""Gives a name of its own to each part of a formula that is long and repeated, or too large."""

from collections import Counter

from heatkpi.importing.translating import logic, terms
from heatkpi.importing.translating.terms import TRUE, Kind, Quantity, Term
from heatkpi.importing.writing import own_functions

# Sizes count the names, numbers and operations of a formula.
_LARGEST, _LARGEST_REPEATED, _DEEPEST, _MOST_BRANCHES = 240, 14, 14, 40
_LARGEST_FREQUENT = 4


def is_list(term: Term) -> bool:
    """Whether it is best written as a list, with an entry for each place."""
    if term.op != "piecewise" or len(term.args) < 6 or len(term.axes) != 1:
        return False
    tests, results = term.args[:-2:2], term.args[1::2]
    is_by_place = all(test.op == "member" and test.args[0].op == "position" for test in tests)
    is_dense = next(iter(term.axes)).length <= len(results) * (4 if results[4:] else 1)
    return is_by_place and is_dense and not any(result.axes for result in results)


def with_parts(quantities: list[Quantity]) -> list[Quantity]:
    """The quantities, each after the new ones that hold its parts."""
    named: dict[Term, Term] = {}
    found = []
    for quantity in quantities:
        if quantity.term:
            splitter = _Splitter(quantity, quantity.term, named)
            quantity.term = splitter.whole()
            found += splitter.parts
        found.append(quantity)
    return found


def _repeats(term: Term) -> int:
    """How often the operands stand in the text, once functions are written out."""
    if term.op == "member" and term.args[0].op != "position":
        return min(len(term.value), len(term.args[0].words - term.value))
    if term.op == "call" and term.value in ("month_of", "day_of", "date_of"):
        return 4
    return 2 if term.op == "call" and term.value in own_functions.NAMES - _SHORT else 1


_SHORT = {"round_up", "round_down", "odd_root", "zero_if_none"}


class _Splitter:
    def __init__(self, owner: Quantity, term: Term, named: dict[Term, Term]) -> None:
        self._owner, self._term, self._named = owner, term, named
        self.parts: list[Quantity] = []
        self._sizes: dict[Term, tuple[int, int]] = {}

    def whole(self) -> Term:
        parts = terms.parts_of([self._term])
        uses: Counter[Term] = Counter()
        for part in parts:
            for operand in part.args:
                uses[operand] += _repeats(part)
        new: dict[Term, Term] = {}
        for part in parts:
            term = _with_operands(part, [new[operand] for operand in part.args])
            if term.op == "piecewise" and not is_list(term):
                term = self._shortened(term)
            size, depth = self._size(term)
            most = _LARGEST_REPEATED if uses[part] > 1 else _LARGEST
            is_often = uses[part] > 3 and size > _LARGEST_FREQUENT and term.kind is Kind.NUMBER
            is_large = is_often or size > most or depth > _DEEPEST or is_list(term)
            is_whole = part is self._term or term.op == "root" or term.kind is Kind.ERROR
            new[part] = self._part(term) if is_large and not is_whole else term
        return new[self._term]

    def _size(self, term: Term) -> tuple[int, int]:
        if term not in self._sizes:
            inner = [self._size(operand) for operand in term.args]
            size = (1 + sum(size for size, _ in inner)) * (
                _repeats(term) if term.op == "member" else 1
            )
            self._sizes[term] = size, 1 + max((depth for _, depth in inner), default=0)
        return self._sizes[term]

    def _shortened(self, term: Term) -> Term:
        """A long Piecewise ends in a part that holds its further branches."""
        branches = logic.branches(term)
        while True:
            size = count = 0
            while count < min(len(branches), _MOST_BRANCHES) and size < 3 * _LARGEST:
                count += 1
                size += sum(self._size(each)[0] for each in branches[-count])
            if count >= len(branches) - 1:
                return _with_operands(term, [each for branch in branches for each in branch])
            rest = _with_operands(term, [each for branch in branches[-count:] for each in branch])
            branches[-count:] = [(TRUE, self._part(rest))]

    def _part(self, term: Term) -> Term:
        if term not in self._named:
            axes = tuple(sorted(term.axes, key=lambda axis: axis.length))
            part = Quantity(self._owner.block, term.kind, axes, "part", term)
            part.choices = sorted(term.words, key=repr)
            self.parts.append(part)
            self._named[term] = terms.quantity(part, term.errors, term.options, term.words)
        return self._named[term]


def _with_operands(term: Term, operands: list[Term]) -> Term:
    return terms.make(
        term.op,
        operands,
        term.value,
        term.kind,
        axes=term.axes,
        risks=term.risks,
        options=term.options,
        words=term.words,
    )
