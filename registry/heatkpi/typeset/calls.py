"""The notation of each function. Functions that are written as operators are in formulas.py."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from heatkpi.ids import local_name
from heatkpi.language import syntax
from heatkpi.language.functions import REDUCING, TRENDS
from heatkpi.language.syntax import Call, Expr
from heatkpi.model.objects import Catalogue
from heatkpi.operations import ELEMENTARY
from heatkpi.typeset.amounts import choice
from heatkpi.typeset.tree import (
    COMMA,
    GAP,
    SEMICOLON,
    Branches,
    Digits,
    Fenced,
    Letter,
    Level,
    Math,
    Root,
    Scripts,
    Sign,
    Sum,
    Word,
    joined,
    row,
)


class Setter(Protocol):
    """What a rule needs to typeset its arguments. formulas.py has the class that does it."""

    @property
    def catalogue(self) -> Catalogue: ...

    def whole(self, tree: Expr) -> Math: ...

    def operand(self, tree: Expr, level: Level) -> Math: ...

    def in_symbols(self) -> Setter: ...


# The mathematics of a call, and how tightly it binds.
Typeset = tuple[Math, Level]

_NAMES = {"Min": "min", "Max": "max", "minimum": "min", "maximum": "max"}
# As ISO 80000-2 writes them.
_NAMES |= {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "sign": "sgn", "Mod": "mod"}
_ENDS = {"undefined": "undefined", "hold": "held", "extend": "extended", "drop": "dropped"}
_OPTIONS = {
    **{("ends", typed): f"ends {word}" for typed, word in _ENDS.items()},
    **{
        (end, typed): f"{word} {end}" for typed, word in _ENDS.items() for end in ("below", "above")
    },
    ("order", "any"): "sorted",
    ("order", "ascending"): "ascending",
    ("pick", "only"): "the only one",
    ("pick", "largest"): "the largest",
    ("pick", "smallest"): "the smallest",
    ("scan", "linear"): "linear scan",
    ("scan", "growth"): "growth scan",
}
_TRENDS = {
    "nondecreasing": "never falls with rising",
    "nonincreasing": "never rises with rising",
    "increasing": "rises with rising",
    "decreasing": "falls with rising",
}
_ALONG_AN_AXIS = (*REDUCING, "cumsum", "first", "quantile")
# Most of those take one value that may be a choice. The start of `previous` may be one too.
_VALUES_BEFORE_AXES = {"position": 0, "length": 0, "previous": 2}


def _words(call: Call) -> list[str]:
    """The axes that a function along an axis names. Its first argument may be a choice."""
    rest = call.arguments[_VALUES_BEFORE_AXES.get(call.function, 1) :]
    return [node.text for node in rest if isinstance(node, syntax.Text)]


def _axis_words(axes: list[str]) -> Math:
    return Word(", ".join(local_name(axis).replace("_", " ") for axis in axes))


def _index(setter: Setter, call: Call) -> Math | None:
    """The axes that it names, or else the only one that occurs in it."""
    if named := _words(call):
        return _axis_words(named)
    axes: set[str] = set()
    for node, _ in syntax.walk(call):
        if isinstance(node, syntax.Name):
            axes.update(setter.catalogue.quantity(node.text).axes)
        elif isinstance(node, Call) and node.function in ("position", "cumsum"):
            axes.update(_words(node))
    return _axis_words(list(axes)) if len(axes) == 1 else None


def _option(setter: Setter, key: str, value: Expr) -> Math:
    if key == "where" or not isinstance(value, syntax.Text):
        return row(Word(key), GAP, setter.whole(value))
    if key == "axis":
        return row(Word("along"), GAP, _axis_words([value.text]))
    if key == "otherwise":
        return row(Word(key), GAP, choice(value.text))
    return Word(_OPTIONS[key, value.text])


def _applied(setter: Setter, call: Call, name: Math, arguments: list[Math]) -> Typeset:
    options = [_option(setter, key, value) for key, value in call.keywords]
    # As the base of a power, ln(x)² could be read as ln(x²).
    return row(name, Fenced(joined([joined(arguments, COMMA), *options], SEMICOLON))), Level.POWER


def _function(setter: Setter, call: Call) -> Typeset:
    name = Word(_NAMES.get(call.function, call.function))
    return _applied(setter, call, name, [setter.whole(each) for each in call.arguments])


def _along(setter: Setter, call: Call) -> Typeset:
    name, index = Word(_NAMES.get(call.function, call.function)), _index(setter, call)
    count = _VALUES_BEFORE_AXES.get(call.function, 1)
    first, rest = call.arguments[:count], call.arguments[count:]
    values = [*first, *(each for each in rest if not isinstance(each, syntax.Text))]
    head = Scripts(name, index) if index else name
    return _applied(setter, call, head, [setter.whole(each) for each in values])


def _previous(setter: Setter, call: Call) -> Typeset:
    """x[time − 1; start s]. The start stays inside, so the formula is whole wherever it stands."""
    value, start = call.arguments[:2]
    axis = _index(setter, replace(call, arguments=(value, value, *call.arguments[2:])))
    earlier = row(axis or Letter("k"), Sign("−", Level.SUM), Digits("1"))
    inside = row(earlier, SEMICOLON, Word("start"), GAP, setter.whole(start))
    return row(setter.operand(value, Level.ATOM), Fenced(inside, "[", "]")), Level.POWER


def _sum(setter: Setter, call: Call) -> Typeset:
    below = [index] if (index := _index(setter, call)) else []
    if where := call.keyword("where"):
        below.append(setter.whole(where))
    body = setter.operand(call.arguments[0], Level.PRODUCT)
    return Sum(body, joined(below, SEMICOLON) if below else None), Level.PRODUCT


def _logarithm(setter: Setter, call: Call) -> Typeset:
    value, *base = map(setter.whole, call.arguments)
    return _applied(setter, call, Scripts(Word("log"), base[0]) if base else Word("ln"), [value])


def _piecewise(setter: Setter, call: Call) -> Typeset:
    rows = []
    for branch in call.arguments:
        assert isinstance(branch, syntax.Pair)
        when = row(Word("if"), GAP, setter.whole(branch.condition))
        is_rest = branch.condition == syntax.Constant("True")
        rows.append((setter.whole(branch.value), Word("otherwise") if is_rest else when))
    # The brace has no end, so as an operand it needs brackets.
    return Branches(tuple(rows)), Level.LIST


def _fenced(opening: str, closing: str) -> Callable[[Setter, Call], Typeset]:
    def rule(setter: Setter, call: Call) -> Typeset:
        return Fenced(setter.whole(call.arguments[0]), opening, closing), Level.ATOM

    return rule


def _element(setter: Setter, call: Call) -> Typeset:
    label = Fenced(Word(_words(call)[0]), "[", "]")
    return row(setter.operand(call.arguments[0], Level.ATOM), label), Level.POWER


def _of_axis(setter: Setter, call: Call) -> Typeset:
    return _applied(setter, call, Word(call.function), [_axis_words(_words(call))])


def _root(setter: Setter, call: Call) -> Typeset:
    varied = [setter.in_symbols().whole(each) for each in call.arguments[:2]]
    ends = [setter.whole(each) for each in call.arguments[2:]]
    return _applied(setter, call, Word("root"), [*varied, *ends])


def _trend(setter: Setter, call: Call) -> Typeset:
    result, cause = (setter.operand(each, Level.SUM) for each in call.arguments)
    return row(result, GAP, Word(_TRENDS[call.function]), GAP, cause), Level.COMPARISON


_PLAIN = "Min Max round kelvin celsius defined rank interp interp2 lookup binned classify"

RULES: dict[str, Callable[[Setter, Call], Typeset]] = {
    **dict.fromkeys([*_PLAIN.split(), *ELEMENTARY, "tan", "atan2", "sign", "Mod"], _function),
    **dict.fromkeys(_ALONG_AN_AXIS, _along),
    **dict.fromkeys(("position", "length"), _of_axis),
    **dict.fromkeys(TRENDS, _trend),
    "previous": _previous,
    "sum": _sum,
    "log": _logarithm,
    "sqrt": lambda setter, call: (Root(setter.whole(call.arguments[0])), Level.POWER),
    "Abs": _fenced("|", "|"),
    "floor": _fenced("⌊", "⌋"),
    "ceiling": _fenced("⌈", "⌉"),
    "Piecewise": _piecewise,
    "given": lambda setter, call: _function(setter.in_symbols(), call),
    "at": _element,
    "root": _root,
}
