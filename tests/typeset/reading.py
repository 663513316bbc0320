"""Works out a row of marks by the rules that one learns at school, and fails if it is ambiguous."""

import operator
from functools import reduce

import numpy as np

_COMPARISONS = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge}
_FENCES = {"(": (")", np.positive), "|": ("|", np.abs), "⌊": ("⌋", np.floor), "⌈": ("⌉", np.ceil)}
_FUNCTIONS = {"min": np.minimum, "max": np.maximum, "exp": np.exp, "ln": np.log}


def value_of(marks, values):
    reader = _Reader(marks, values)
    with np.errstate(all="ignore"):
        value = reader.implication()
    assert not reader.marks, f"left over: {reader.marks[::-1]}"
    return value


class _Reader:
    def __init__(self, marks, values):
        self.marks, self.values = marks[::-1], values

    def take(self, *wanted):
        if self.marks and (mark := self.marks[-1]):
            kind = mark if isinstance(mark, str) else mark[0]
            return self.marks.pop() if kind in wanted else None
        return None

    def inner(self, marks):
        return value_of(marks, self.values)

    def implication(self):
        value = self.logic("or")
        if sign := self.take("⇒", "⇔"):
            other = self.logic("or")
            return np.float64(value <= other if sign == "⇒" else value == other)
        return value

    def logic(self, word):
        parts = []
        while not parts or self.take(word):
            parts.append(self.logic("and") if word == "or" else self.negation())
        return reduce(np.maximum if word == "or" else np.minimum, parts)

    def negation(self):
        return 1 - self.negation() if self.take("not") else self.comparison()

    def comparison(self):
        left, holds = self.sum(), []
        while sign := self.take(*_COMPARISONS):
            right = self.sum()
            holds.append(_COMPARISONS[sign](left, right))
            left = right
        return np.float64(all(holds)) if holds else left

    def sum(self):
        if cases := self.take("cases"):
            assert not self.marks or self.marks[-1] in (")", ",", "|", "⌋", "⌉"), "after cases"
            for value, (word, *condition) in cases[1]:
                if word == "otherwise" or self.inner(condition):
                    return self.inner(value)
            return np.nan
        total, sign = 0, self.take("+", "-") or "+"
        while sign:
            total = total + (self.product() if sign == "+" else -self.product())
            sign = self.take("+", "-")
        return total

    def product(self):
        if self.take("∑"):
            self.take("sub")
            return np.sum(np.broadcast_to(self.product(), self.values["s"].shape))
        value = self.power()
        return value * self.product() if self.take("*") else value

    def power(self):
        is_fraction = self.marks[-1][0] == "fraction"
        value = self.atom()
        if exponent := self.take("sup"):
            assert not is_fraction, "the power of a bare fraction"
            value = value ** self.inner(exponent[1])
        # A unit is a factor, and a power after it is the unit's alone.
        if self.take("%"):
            value = value * 0.01 ** (self.inner(each[1]) if (each := self.take("sup")) else 1)
        return value

    def atom(self):
        match mark := self.marks.pop():
            case ("fraction", above, below):
                return self.inner(above) / self.inner(below)
            case ("root", body):
                return np.sqrt(self.inner(body))
            case str() if mark in _FENCES:
                closing, function = _FENCES[mark]
                value = self.implication()
                assert self.take(closing)
                return function(value)
            case "log":
                base = self.inner(self.take("sub")[1])
                return np.log(self.arguments()[0]) / np.log(base)
            case str() if mark in _FUNCTIONS:
                first, *rest = self.arguments()
                return reduce(_FUNCTIONS[mark], rest, first) if rest else _FUNCTIONS[mark](first)
            case str() if mark.isalpha():
                below = self.take("sub")
                return self.values[f"{mark}_{below[1][0]}" if below else mark]
        return np.float64(mark)

    def arguments(self):
        assert self.take("(")
        values = [self.implication()]
        while self.take(","):
            values.append(self.implication())
        assert self.take(")")
        assert not self.take("sup"), "the power of a function, or of its argument"
        return values
