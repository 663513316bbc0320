"""The notation of each function. Functions that are written as operators are in formulas.py."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from heatkpi.ids import local_name
from heatkpi.language import syntax
from heatkpi.language.functions import REDUCING, TRENDS
from heatkpi.language.syntax import Call, Expr
from heatkpi.locales import N_, _, pgettext, phrase
from heatkpi.model.objects import Catalogue
from heatkpi.operations import ELEMENTARY
from heatkpi.typeset.amounts import choice
from heatkpi.typeset.tree import (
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
    separator,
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
_OPTIONS = {
    ("ends", "undefined"): N_("ends undefined"),
    ("ends", "hold"): N_("ends held"),
    ("ends", "extend"): N_("ends extended"),
    ("ends", "drop"): N_("ends dropped"),
    ("below", "undefined"): N_("undefined below"),
    ("below", "hold"): N_("held below"),
    ("below", "extend"): N_("extended below"),
    ("above", "undefined"): N_("undefined above"),
    ("above", "hold"): N_("held above"),
    ("above", "extend"): N_("extended above"),
    ("order", "any"): N_("sorted"),
    ("order", "ascending"): N_("ascending"),
    ("pick", "only"): N_("the only one"),
    ("pick", "largest"): N_("the largest"),
    ("pick", "smallest"): N_("the smallest"),
    ("scan", "linear"): N_("linear scan"),
    ("scan", "growth"): N_("growth scan"),
}
# Options whose value is a formula.
_VALUED = {"where": N_("where {value}"), "otherwise": N_("otherwise {value}")}
_TRENDS = {
    "nondecreasing": N_("{result} never falls with rising {cause}"),
    "nonincreasing": N_("{result} never rises with rising {cause}"),
    "increasing": N_("{result} rises with rising {cause}"),
    "decreasing": N_("{result} falls with rising {cause}"),
}
_ALONG_AN_AXIS = (*REDUCING, "cumsum", "first", "quantile")
# Most of those take one value that may be a choice. The start of `previous` may be one too.
_VALUES_BEFORE_AXES = {"position": 0, "length": 0, "previous": 2}


def worded(message: str, **parts: Math) -> Math:
    """A translated message as mathematics, with a gap between its words and its parts."""
    items = phrase(message, **parts)
    return joined((Word(each.strip()) if isinstance(each, str) else each for each in items), GAP)


def _name(function: str) -> Word:
    """Names that are English words are translated. The signs of mathematics are international."""
    words = {
        "all": pgettext("function", "all"),
        "any": pgettext("function", "any"),
        "binned": pgettext("function", "binned"),
        "classify": pgettext("function", "classify"),
        "count": pgettext("function", "count"),
        "cumsum": pgettext("function", "cumsum"),
        "defined": pgettext("function", "defined"),
        "first": pgettext("function", "first"),
        "given": pgettext("function", "given"),
        "length": pgettext("function", "length"),
        "lookup": pgettext("function", "lookup"),
        "mean": pgettext("function", "mean"),
        "position": pgettext("function", "position"),
        "quantile": pgettext("function", "quantile"),
        "rank": pgettext("function", "rank"),
        "root": pgettext("function", "root"),
        "round": pgettext("function", "round"),
    }
    return Word(words.get(function) or _NAMES.get(function, function))


def _words(call: Call) -> list[str]:
    """The axes that a function along an axis names. Its first argument may be a choice."""
    rest = call.arguments[_VALUES_BEFORE_AXES.get(call.function, 1) :]
    return [node.text for node in rest if isinstance(node, syntax.Text)]


def index_letter(axis: str) -> Letter | None:
    """An index such as j is a variable, and so italic. One such as "month" is a word."""
    return Letter(name) if len(name := local_name(axis) or axis) == 1 else None


def _axis_words(axes: list[str]) -> Math:
    words = Word(f"{separator().text} ".join(local_name(axis).replace("_", " ") for axis in axes))
    return (not axes[1:] and index_letter(axes[0])) or words


def _index(setter: Setter, call: Call) -> Math | None:
    """The axes that it names, or else the only one that occurs in it."""
    if named := _words(call):
        return _axis_words(named)
    axes: set[str] = set()
    for node, _depth in syntax.walk(call):
        if isinstance(node, syntax.Name):
            axes.update(setter.catalogue.quantity(node.text).axes)
        elif isinstance(node, Call) and node.function in ("position", "cumsum"):
            axes.update(_words(node))
    return _axis_words(list(axes)) if len(axes) == 1 else None


def _option(setter: Setter, key: str, value: Expr) -> Math:
    if key == "where" or not isinstance(value, syntax.Text):
        return worded(_(_VALUED[key]), value=setter.whole(value))
    if key == "axis":
        return worded(_("along {axis}"), axis=_axis_words([value.text]))
    if key == "otherwise":
        return worded(_(_VALUED[key]), value=choice(value.text))
    return Word(_(_OPTIONS[key, value.text]))


def _applied(setter: Setter, call: Call, name: Math, arguments: list[Math]) -> Typeset:
    options = [_option(setter, key, value) for key, value in call.keywords]
    inside = joined([joined(arguments, separator()), *options], SEMICOLON)
    # As the base of a power, ln(x)² could be read as ln(x²).
    return row(name, Fenced(inside)), Level.POWER


def _function(setter: Setter, call: Call) -> Typeset:
    name = _name(call.function)
    return _applied(setter, call, name, [setter.whole(each) for each in call.arguments])


def _along(setter: Setter, call: Call) -> Typeset:
    name, index = _name(call.function), _index(setter, call)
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
    inside = row(earlier, SEMICOLON, worded(_("start {value}"), value=setter.whole(start)))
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
        when = worded(_("if {condition}"), condition=setter.whole(branch.condition))
        is_rest = branch.condition == syntax.Constant("True")
        rows.append((setter.whole(branch.value), Word(_("otherwise")) if is_rest else when))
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
    return _applied(setter, call, _name(call.function), [_axis_words(_words(call))])


def _root(setter: Setter, call: Call) -> Typeset:
    varied = [setter.in_symbols().whole(each) for each in call.arguments[:2]]
    ends = [setter.whole(each) for each in call.arguments[2:]]
    return _applied(setter, call, _name("root"), [*varied, *ends])


def _trend(setter: Setter, call: Call) -> Typeset:
    result, cause = (setter.operand(each, Level.SUM) for each in call.arguments)
    return worded(_(_TRENDS[call.function]), result=result, cause=cause), Level.COMPARISON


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
