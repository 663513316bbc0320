"""An expression is refused, or has the structure that Python gives it, and can be computed."""

import ast
import re
import warnings
from contextlib import suppress
from functools import reduce

from fuzz.seeds import distinct, texts_in_tests, values_in_formulas
from fuzz.targets.formulas import use

from heatkpi import Error
from heatkpi.language import syntax
from heatkpi.language.functions import FUNCTIONS
from heatkpi.language.parser import parse

LONGEST = 300
EDGES = [
    *(f"{name}(" for name in FUNCTIONS),
    *["0", "1e308", "1e-308", "1000", "**", "^", " not ", " and ", "<", "==", "undefined", "True"],
    *["[degC]", "[kWh/a]", "[%]"],
    *["x", "T", "Q", "x_j", "T_j", "bin", "c", '"A"', "pi", "where=", ", ", "(", ")", "-", "0.5"],
]

_METHOD = """
method: demo
axes: {bin: {labels: [A, B, C]}}
variants: {reference: {set: {x: 0}}}
quantities:
  x: {default: 2}
  T: {unit: degC, default: 5}
  Q: {unit: kWh_th/a, default: 1500}
  x_j: {axes: bin, default: [3, 2, 0]}
  T_j: {unit: degC, axes: bin, default: [-7, 2, 7]}
  c: {choices: [A, B], default: A}
  y:
    unit: %s
    expr: |-
      %s
"""
_KNOWN = {"x", "T", "Q", "x_j", "T_j", "c", "bin", "pi"}
_AS_PYTHON = {"^": "**", "&": " and ", "|": " or ", "~": " not "}
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**", ast.Not: "not"}
_SIGNS |= {ast.USub: "-", ast.UAdd: "+", ast.And: "and", ast.Or: "or", ast.Eq: "==", ast.Lt: "<"}
_SIGNS |= {ast.NotEq: "!=", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}


def seeds():
    texts = values_in_formulas("expr", "statement", "when")[::3]
    texts += texts_in_tests("language/test_expressions.py", "engine/test_series.py")
    texts = [text for text in texts if isinstance(text, str) and "\n" not in text]
    texts += [re.sub(r"\b[A-Za-z][\w.]*\b(?![(=])", known_name, text) for text in texts]
    return distinct(texts, LONGEST)


def known_name(name):
    if name[0] in ("and", "or", "not", "True", "undefined"):
        return name[0]
    return "x_j" if name[0].endswith(("_j", "s")) else "x"


def check(data):
    text = data.decode(errors="replace")
    try:
        tree = parse(text)
    except Error as error:
        tree, (start, end) = None, error.span
    if tree is None:
        assert 0 <= start < end <= len(text) + 1
        return
    with suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
        if re.fullmatch(r"[ -\[\]-~]*", text) and not re.search(r"\bNone\b|''|\"\"", text):
            python = re.sub("[&|~^]", lambda sign: _AS_PYTHON[sign[0]], text).strip()
            assert ours(tree) == pythons(ast.parse(python, mode="eval").body)
    if set(syntax.names_in(tree)) <= _KNOWN:
        unit = ("'-'", "'-'", "kWh/a", "degC")[len(data) % 4]
        use((_METHOD % (unit, " ".join(text.split()))).encode(), ["demo.y"])


def ours(tree):
    """The tree as nested tuples."""
    parts = [ours(child) for child in syntax.children(tree)]
    match tree:
        case syntax.Number():
            return float(tree.value)
        case syntax.Amount():
            size = ("amount", abs(float(tree.value)))
            return ("-", size) if tree.value.is_signed() else size
        case syntax.Name():
            return tree.text
        case syntax.Constant():
            return tree.name
        case syntax.Chain() if tree.operators[0] in "+-*/":
            steps = zip(tree.operators, parts[1:], strict=True)
            return reduce(lambda left, step: (step[0], left, step[1]), steps, parts[0])
        case syntax.Chain():
            return (*tree.operators, *parts)
        case syntax.Unary():
            return (tree.operator, *parts)
        case syntax.Power():
            return ("**", *parts)
        case syntax.Call():
            return (tree.function, *(name for name, _ in tree.keywords), *parts)
    return tuple(parts)


def pythons(node):
    match node:
        case ast.Constant(value=bool()) | ast.Name() | ast.Attribute():
            # `True.x` comes back with a space before its point.
            return ast.unparse(node).replace(" ", "")
        case ast.Constant():
            return () if isinstance(node.value, str) else float(node.value)
        case ast.Subscript():
            return ("amount", pythons(node.value))
        case ast.BinOp():
            return (_SIGNS[type(node.op)], pythons(node.left), pythons(node.right))
        case ast.UnaryOp():
            return (_SIGNS[type(node.op)], pythons(node.operand))
        case ast.BoolOp():
            return (*[_SIGNS[type(node.op)]] * (len(node.values) - 1), *map(pythons, node.values))
        case ast.Compare():
            signs = (_SIGNS[type(sign)] for sign in node.ops)
            return (*signs, *map(pythons, [node.left, *node.comparators]))
        case ast.Call():
            values = [*node.args, *(keyword.value for keyword in node.keywords)]
            names = (keyword.arg for keyword in node.keywords)
            return (ast.unparse(node.func), *names, *map(pythons, values))
    return tuple(map(pythons, node.elts))
