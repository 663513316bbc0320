"""Parses sympy's expression syntax into a syntax tree.

Python's own parser will not do: it reads `a*x^2+c` as `(a*x)^(2+c)` and rejects the name `lambda`.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from heatkpi.errors import TextError
from heatkpi.language import limits, syntax
from heatkpi.language.functions import FUNCTIONS
from heatkpi.language.numbers import exact
from heatkpi.language.syntax import COMPARISONS, Expr
from heatkpi.wording import quoted

CONSTANTS = ("True", "False", "undefined")
RESERVED = (*CONSTANTS, "and", "or", "not")

_TOKEN = re.compile(
    r"""\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    |(?P<name>[A-Za-z_][A-Za-z0-9_]*(?:\.[A-Za-z_][A-Za-z0-9_]*)*)
    |(?P<text>"[^"]*"|'[^']*')
    |(?P<unit>(?<=[0-9.\s])\[[^\[\]]*\])
    |(?P<sign>\*\*|[<>=!]=|[-+*/^<>=(),&|~−·×⋅≤≥≠])
    |(?P<stray>\S))""",
    re.VERBOSE,
)
_SAME = {"^": "**", "&": "and", "|": "or", "~": "not", "−": "-", "≤": "<=", "≥": ">=", "≠": "!="}
_SAME |= dict.fromkeys("·×⋅", "*")
# Unlike in Python, & and | bind more loosely than comparisons: a > 0 & b > 0 means what it says.
_OR, _AND, _NOT, _COMPARE, _SUM, _PRODUCT, _SIGN = range(7)
_LEVELS = {"or": _OR, "and": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_LEVELS |= dict.fromkeys(COMPARISONS, _COMPARE)


class _Token(NamedTuple):
    sort: str
    text: str
    start: int
    end: int


def parse(text: str, arities: Mapping[str, int] | None = None) -> Expr:
    """`arities` says how many arguments each of the method's own functions takes."""
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise TextError(
            f"the expression is longer than the limit of {limits.EXPRESSION_CHARACTERS} characters",
            "Split it into named quantities.",
            (0, 1),
        )
    tree = _Parser(text, arities or {}).whole()
    if len(text) > limits.EXPRESSION_DEPTH:
        for node, depth in syntax.walk(tree):
            if depth > limits.EXPRESSION_DEPTH:
                raise _too_deep(node.span)
    return tree


def _too_deep(span: syntax.Span) -> TextError:
    return TextError(
        f"the expression nests deeper than the limit of {limits.EXPRESSION_DEPTH}",
        "Split it into named quantities.",
        span,
    )


def _tokens(text: str) -> list[_Token]:
    tokens = []
    for match in _TOKEN.finditer(text.rstrip()):
        sort = str(match.lastgroup)
        word = _SAME.get(match[sort], match[sort])
        is_sign = word in ("and", "or", "not")
        tokens.append(_Token("sign" if is_sign else sort, word, *match.span(sort)))
    return [*tokens, _Token("end", "", len(text.rstrip()), len(text.rstrip()) + 1)]


class _Parser:
    def __init__(self, text: str, arities: Mapping[str, int]) -> None:
        self._tokens = _tokens(text)
        self._arities = arities
        self._index = 0
        self._depth = 0
        # Commas that stand between two digits, and are not yet known to separate arguments.
        self._commas: list[tuple[_Token, _Token]] = []

    def whole(self) -> Expr:
        tree = self._expression(_OR)
        self._check_commas()
        if self._next.sort != "end":
            raise self._unexpected("an operator")
        return tree

    @property
    def _next(self) -> _Token:
        return self._tokens[self._index]

    def _take(self) -> _Token:
        self._index += 1
        return self._tokens[self._index - 1]

    def _accept(self, sign: str) -> bool:
        found = self._next.sort == "sign" and self._next.text == sign
        self._index += found
        return found

    def _since(self, start: int) -> syntax.Span:
        return (start, self._tokens[self._index - 1].end)

    def _expression(self, lowest: int) -> Expr:
        self._depth += 1
        if self._depth > limits.EXPRESSION_DEPTH:
            raise _too_deep((self._next.start, self._next.end))
        start = self._next.start
        tree = self._operand()
        while (level := _LEVELS.get(self._next.text, -1)) >= lowest:
            operands, operators = [tree], []
            while _LEVELS.get(self._next.text) == level:
                operators.append(self._take().text)
                operands.append(self._expression(level + 1))
            tree = syntax.Chain(tuple(operands), tuple(operators), span=self._since(start))
        self._depth -= 1
        return tree

    def _operand(self) -> Expr:
        start = self._next.start
        for sign, level in (("not", _NOT), ("-", _SIGN), ("+", _SIGN)):
            if self._accept(sign):
                is_bare = self._next.sort == "number"
                operand = self._expression(level)
                # -7[degC] is a temperature, and not the negative of one.
                if sign == "-" and is_bare and isinstance(operand, syntax.Amount):
                    value = operand.value.copy_negate()
                    return replace(operand, value=value, span=self._since(start))
                return syntax.Unary(sign, operand, span=self._since(start))
        base = self._atom()
        if self._accept("**"):
            return syntax.Power(base, self._expression(_SIGN), span=self._since(start))
        return base

    def _atom(self) -> Expr:
        token = self._next
        span = (token.start, token.end)
        if self._accept("("):
            return self._bracket(token)
        if token.sort not in ("number", "name", "text"):
            raise self._unexpected("a name or a number")
        self._take()
        if token.sort == "number":
            return self._number(token)
        if token.sort == "text":
            return syntax.Text(token.text[1:-1], span=span)
        if self._accept("("):
            return self._call(token)
        if token.text in CONSTANTS:
            return syntax.Constant(token.text, span=span)
        return syntax.Name(token.text, span=span)

    def _number(self, token: _Token) -> Expr:
        comma, after = [*self._tokens[self._index : self._index + 2], token][:2]
        if comma.text == "," and after.sort == "number" and after.start == token.end + 1:
            self._commas.append((token, after))
        try:
            value = exact(token.text)
        except TextError as error:
            raise TextError(error.message, error.mend, (token.start, token.end)) from None
        if self._next.sort == "unit":
            return syntax.Amount(value, self._take().text[1:-1], span=self._since(token.start))
        return syntax.Number(value, span=(token.start, token.end))

    def _bracket(self, opening: _Token) -> Expr:
        tree = self._expression(_OR)
        if self._accept(","):
            tree = syntax.Pair(tree, self._expression(_OR))
        self._close(opening)
        if isinstance(tree, syntax.Pair):
            return replace(tree, span=self._since(opening.start))
        return tree

    def _call(self, function: _Token) -> Expr:
        opening = self._tokens[self._index - 1]
        arguments: list[Expr] = []
        commas_before = len(self._commas)
        keywords: dict[str, Expr] = {}
        while self._next.text != ")" and self._next.sort != "end":
            token = self._next
            if token.sort == "name" and self._tokens[self._index + 1].text == "=":
                self._index += 2
                if token.text in keywords:
                    span = (token.start, token.end)
                    raise TextError(f"{token.text}= stands twice", "Remove one.", span)
                keywords[token.text] = self._expression(_OR)
            elif keywords:
                raise self._unexpected("another name=value")
            else:
                arguments.append(self._expression(_OR))
            if not self._accept(","):
                break
        # Max(x - 1,0) has no argument to spare, so its comma cannot be a decimal one.
        declared = FUNCTIONS.get(function.text)
        needed = self._arities.get(function.text, len(declared.required) if declared else 0)
        if len(arguments) == needed > 1:
            del self._commas[commas_before:]
        self._close(opening)
        return syntax.Call(
            function.text,
            tuple(arguments),
            tuple(keywords.items()),
            span=self._since(function.start),
        )

    def _check_commas(self) -> None:
        for before, after in self._commas:
            raise TextError(
                f"{before.text},{after.text} looks like a decimal comma",
                "Write a decimal point. If two arguments are meant, put a space after the comma.",
                (before.start, after.end),
            )

    def _close(self, opening: _Token) -> None:
        if self._commas and self._commas[-1][0].start > opening.start:
            self._commas = self._commas[-1:]
            self._check_commas()
        if self._next.sort == "end":
            span = (opening.start, opening.end)
            raise TextError("this bracket is never closed", "Add the missing `)`.", span)
        if not self._accept(")"):
            raise self._unexpected("an operator or `)`")

    def _unexpected(self, wanted: str) -> TextError:
        token = self._next
        # At the start these are the end token, whose text is empty.
        second, last = (self._tokens[max(self._index - back, -1)] for back in (2, 1))
        follows_number = last.sort == "number"
        powered = self._tokens[max(self._index - 3, -1)].text if second.text == "**" else ""
        if token.text == "=":
            mend = "Compare with ==. A formula holds only its right-hand side."
        elif token.text == "%" and not follows_number:
            mend = (
                "For a remainder, write Mod(x, divisor). A percentage needs no sign in a formula."
            )
        elif token.text == "%":
            mend = "Write the fraction (0.92), or the unit in square brackets: 92[%]."
        elif token.text in ("²", "³"):
            mend = "Write a power as x**2 or x^2."
        elif token.text == "°" and follows_number:
            mend = "A unit goes in square brackets, as in 30[deg] or 20[degC]."
        elif token.text in ("if", "else"):
            mend = "Write cases as Piecewise((a, condition), (b, True))."
        elif last.sort == "name" and last.text in FUNCTIONS and token.sort in ("name", "number"):
            usage = FUNCTIONS[last.text].usage
            mend = f"A function needs brackets: {usage}. For a product, write * between factors."
        elif token.text == "(" and powered in FUNCTIONS:
            mend = f"Put the power behind the brackets: {powered}(x)^{last.text}."
        elif token.text == "[" and last.sort == "name":
            mend = (
                "Use round brackets. Square ones hold the unit of a number, as in 17[degF]. "
                f"One place earlier in a series is previous({last.text}, start)."
            )
        elif token.sort == "unit" or token.text in ("[", "]", "{", "}"):
            mend = "Use round brackets. Square ones hold the unit of a number, as in 17[degF]."
        elif token.text in ('"', "'"):
            mend = "Close the quotes."
        elif token.sort == "stray":
            mend = 'Names are ASCII, with Greek letters spelt out; quote a choice with ".'
        elif follows_number and token.sort == "name":
            mend = "Write * between factors. A unit goes in square brackets, as in 17[degF]."
        elif token.sort in ("name", "number") or token.text == "(":
            mend = "Write * between factors."
        else:
            mend = "Complete the expression, or remove what is left over."
        if token.sort == "unit":
            token = token._replace(text="[", end=token.start + 1)
        found = "the end" if token.sort == "end" else quoted(token.text)
        return TextError(f"expected {wanted}, found {found}", mend, (token.start, token.end))
