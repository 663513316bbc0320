"""The sympy form of a resolved syntax tree. It is built node by node: no text reaches sympify."""

from functools import reduce
from typing import Any

import sympy

from heatkpi.language import syntax
from heatkpi.language.functions import COMPARING
from heatkpi.language.syntax import COMPARISONS, Expr
from heatkpi.operations import ELEMENTARY

_CONSTANTS = {"True": sympy.true, "False": sympy.false, "undefined": sympy.nan, "pi": sympy.pi}
_RELATIONS = {sign: getattr(sympy, name) for name, sign in COMPARING.items()}
_NUMERIC = ("Min", "Max", "Abs", "floor", "ceiling", "tan", "sign", "Mod", "atan2", *ELEMENTARY)
_LOGICAL = ("And", "Or", "Not", "Implies", "Equivalent")
# Min, Max and relations refuse sympy's nan.
_UNDEFINED = sympy.Symbol("undefined")


def to_sympy(tree: Expr) -> Any:
    """Quantities become symbols named by their ids, and a choice a symbol named in quotes.

    What sympy has no word for (`reference`, `sum` over an axis, a number with a unit) is an
    undefined function.
    """
    match tree:
        case syntax.Number():
            return sympy.Rational(*tree.value.as_integer_ratio())
        case syntax.Amount():
            number = sympy.Rational(*tree.value.as_integer_ratio())
            return sympy.Function("amount")(number, sympy.Symbol(f"[{tree.text}]"))
        case syntax.Apply():
            return to_sympy(tree.body)
        case syntax.Parameter():
            return sympy.Symbol(tree.name)
        case syntax.Value():
            return sympy.Rational(repr(tree.value))
        case syntax.Name():
            return sympy.Symbol(tree.text)
        case syntax.Text():
            return sympy.Symbol(f'"{tree.text}"')
        case syntax.Constant():
            return _CONSTANTS[tree.name]
        case syntax.Unary(operator="not"):
            return sympy.Not(_condition(tree.operand))
        case syntax.Unary():
            operand = _number(tree.operand)
            return _negated(operand) if tree.operator == "-" else operand
        case syntax.Power():
            return sympy.Pow(_number(tree.base), _number(tree.exponent), evaluate=False)
        case syntax.Chain():
            return _chain(tree)
        case syntax.Pair():
            return (to_sympy(tree.value), _condition(tree.condition))
        case syntax.Series():
            return sympy.Tuple(*map(to_sympy, tree.elements))
        case syntax.Table():
            by = to_sympy(tree.by)
            conditions = [sympy.Eq(by, to_sympy(syntax.Text(choice))) for choice in tree.choices]
            cells = zip(map(to_sympy, tree.cells), conditions, strict=True)
            return sympy.Piecewise(*cells, evaluate=False)
        case syntax.Call():
            return _call(tree)


def _number(tree: Expr) -> Any:
    value = to_sympy(tree)
    return _UNDEFINED if value is sympy.nan else value


def _condition(tree: Expr) -> Any:
    if isinstance(tree, syntax.Apply):
        return _condition(tree.body)
    if isinstance(tree, syntax.Call) and tree.function == "Piecewise":
        # sympy cannot take a Piecewise as the condition of another.
        chosen = sympy.false
        for value, condition in map(syntax.children, reversed(tree.arguments)):
            holds = _condition(condition)
            chosen = (holds & _condition(value)) | (~holds & chosen)
        return chosen
    value = _number(tree)
    if isinstance(value, sympy.logic.boolalg.Boolean):
        return value
    return sympy.Eq(value, sympy.true, evaluate=False)


def _negated(value: Any) -> Any:
    return -value if value.is_Atom else sympy.Mul(-1, value, evaluate=False)


def _chain(tree: syntax.Chain) -> Any:
    first = tree.operators[0]
    if first in ("and", "or"):
        return (sympy.And if first == "and" else sympy.Or)(*map(_condition, tree.operands))
    head, *rest = operands = [_number(operand) for operand in tree.operands]
    if first in COMPARISONS:
        links = zip(operands, tree.operators, rest, strict=False)
        return reduce(sympy.And, (_RELATIONS[sign](a, b, evaluate=False) for a, sign, b in links))
    signed = zip(tree.operators, rest, strict=True)
    if first in "+-":
        return sympy.Add(head, *(_negated(x) if s == "-" else x for s, x in signed), evaluate=False)
    factors = (sympy.Pow(x, -1, evaluate=False) if s == "/" else x for s, x in signed)
    return sympy.Mul(head, *factors, evaluate=False)


def _call(tree: syntax.Call) -> Any:
    name = tree.function
    if name == "Piecewise":
        return sympy.Piecewise(*map(to_sympy, tree.arguments), evaluate=False)
    if name in _LOGICAL:
        return getattr(sympy, name)(*map(_condition, tree.arguments))
    arguments = [_number(argument) for argument in tree.arguments]
    if name == "log" and len(arguments) == 2:
        return sympy.log(arguments[0], evaluate=False) / sympy.log(arguments[1], evaluate=False)
    if name in _NUMERIC or name in COMPARING:
        return getattr(sympy, name)(*arguments, evaluate=False)
    if name == "flow":
        return sympy.Add(*arguments, evaluate=False)
    options = [sympy.Function(key)(_number(value)) for key, value in tree.keywords]
    return sympy.Function(name)(*arguments, *options)
