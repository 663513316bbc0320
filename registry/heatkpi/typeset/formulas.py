"""From the syntax tree to mathematics, in the author's order and with the brackets it needs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from heatkpi.ids import Id
from heatkpi.language import syntax
from heatkpi.language.functions import COMPARING
from heatkpi.language.measures import ONE, Unit
from heatkpi.language.syntax import Expr, Span
from heatkpi.locales import _, pgettext
from heatkpi.model.objects import TRUTH, Catalogue
from heatkpi.typeset import amounts, calls
from heatkpi.typeset.calls import worded
from heatkpi.typeset.symbols import GREEK, from_name, marked
from heatkpi.typeset.tree import (
    BLANK,
    MINUS,
    Brackets,
    Branches,
    Fenced,
    Fraction,
    Letter,
    Level,
    Math,
    Matrix,
    Scripts,
    Sign,
    Slot,
    Sum,
    Symbol,
    Word,
    items_of,
    joined,
    row,
    separator,
    walk,
)

DOT = Sign("·", Level.PRODUCT)
_COMPARISONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠"}
_SIGNS = {
    "+": Sign("+", Level.SUM),
    "-": Sign("−", Level.SUM),
    "Implies": Sign("⇒", Level.IMPLIES),
    "Equivalent": Sign("⇔", Level.IMPLIES),
    **{typed: Sign(sign, Level.COMPARISON) for typed, sign in _COMPARISONS.items()},
}
_OPERATORS = COMPARING | {"And": "and", "Or": "or", "Implies": "Implies"}
_OPERATORS |= {"Equivalent": "Equivalent"}


class Piece(NamedTuple):
    math: Math
    level: Level = Level.ATOM


@dataclass(frozen=True)
class Setter:
    """`put_in` may give what stands for a name, from its id and the spans that lead to it.

    A function of another method than `home` is marked with that method's name.
    """

    catalogue: Catalogue
    symbol: Callable[[str, tuple[str, ...]], Math]
    unit: Unit = ONE
    put_in: Callable[[str, tuple[Span, ...]], Math | None] | None = None
    times: Sign = DOT
    overlays: tuple[str, ...] = ()
    overlay_spans: tuple[Span, ...] = ()
    home: str = ""

    def whole(self, tree: Expr) -> Math:
        return self._piece(tree).math

    def operand(self, tree: Expr, level: Level) -> Math:
        """In brackets, unless it binds at least as tightly as `level`."""
        return _bound(self._piece(tree), level)

    def in_symbols(self) -> Setter:
        return replace(self, put_in=None)

    def _piece(self, tree: Expr) -> Piece:
        match tree:
            case syntax.Number():
                return _amount(amounts.number(str(tree.value)))
            case syntax.Amount():
                return _amount(amounts.with_unit(amounts.number(str(tree.value)), tree.unit))
            case syntax.Parameter():
                return Piece(from_name(tree.name))
            case syntax.Apply():
                arguments = Fenced(joined(map(self.whole, tree.arguments), separator()))
                return Piece(row(function_name(tree.function, self.home), arguments), Level.POWER)
            case syntax.Value():
                return _amount(amounts.amount(tree.value, self.unit, digits=12))
            case syntax.Name():
                return self._name(tree)
            case syntax.Text():
                return Piece(amounts.choice(tree.text, TRUTH if tree.text in TRUTH else ()))
            case syntax.Constant():
                return Piece(_constant(tree.name))
            case syntax.Unary(operator="not"):
                condition = self.operand(tree.operand, Level.SUM)
                return Piece(worded(_("not {condition}"), condition=condition), Level.NOT)
            case syntax.Unary():
                sign = MINUS if tree.operator == "-" else Sign("+")
                return Piece(row(sign, self.operand(tree.operand, Level.AMOUNT)), Level.SIGNED)
            case syntax.Chain():
                return self._product(tree) if tree.operators[0] in "*/" else self._chain(tree)
            case syntax.Power():
                return Piece(self._power(tree), Level.POWER)
            case syntax.Call():
                return self._call(tree)
            case syntax.Series():
                return self._series(tree)
            case syntax.Table():
                return Piece(Branches(tuple(self._entries(tree, ()))), Level.LIST)
        raise ValueError("a branch stands outside Piecewise")

    def _name(self, name: syntax.Name) -> Piece:
        value = self.put_in and self.put_in(name.text, (name.span, *self.overlay_spans))
        if value and not isinstance(value, Symbol):
            return Piece(value) if isinstance(value, Slot) else _amount(value)
        symbol = value or self.symbol(name.text, self.overlays)
        has_superscript = any(isinstance(node, Scripts) and node.above for node in walk(symbol))
        return Piece(symbol, Level.POWER if has_superscript else Level.ATOM)

    def _chain(self, chain: syntax.Chain) -> Piece:
        level = _sign(chain.operators[0]).level or Level.SUM
        # Few readers know that "and" binds more tightly than "or".
        inner = Level.NOT if level in (Level.OR, Level.AND) else Level(level + 1)
        if level is Level.SUM:
            chain = _with_flows_written_out(chain)
        if not chain.operators:
            return self._piece(chain.operands[0])
        items = [self.operand(chain.operands[0], inner)]
        for operator, operand in zip(chain.operators, chain.operands[1:], strict=True):
            items += [
                _sign(operator),
                self.operand(operand, Level.PRODUCT if level is Level.SUM else inner),
            ]
        return Piece(row(*items), level)

    def _product(self, chain: syntax.Chain) -> Piece:
        """a*b/c/d*e is the fraction of a·b over c·d, times e."""
        groups: list[tuple[list[Piece], list[Piece]]] = []
        for operator, operand in zip(("*", *chain.operators), chain.operands, strict=True):
            if not groups or (operator == "*" and groups[-1][1]):
                groups.append(([], []))
            groups[-1][operator == "/"].append(self._piece(operand))
        factors: list[Piece] = []
        for above, below in groups:
            if below:
                fraction = Fraction(self._factors(above).math, self._factors(below).math)
                factors.append(Piece(fraction, Level.POWER))
            else:
                factors += above
        return self._factors(factors)

    def _factors(self, factors: list[Piece]) -> Piece:
        if len(factors) == 1:
            return factors[0]
        items = []
        for place, factor in enumerate(factors):
            # A Σ reaches to the end of its product, so it may stand bare only as the last factor.
            is_open = isinstance(items_of(factor.math)[-1], Sum)
            if is_open and place < len(factors) - 1:
                items.append(row(Fenced(factor.math)))
            elif isinstance(factor.math, Sum) or (place == 0 and factor.level is Level.SIGNED):
                items.append(factor.math)
            else:
                items.append(_bound(factor, Level.AMOUNT))
        is_signed = factors[0].level is Level.SIGNED
        return Piece(joined(items, self.times), Level.SIGNED if is_signed else Level.PRODUCT)

    def _power(self, power: syntax.Power) -> Math:
        base, exponent = self.operand(power.base, Level.ATOM), self.whole(power.exponent)
        is_plain = not any(isinstance(node, Symbol | Slot) for node in walk(exponent))
        if isinstance(base, Symbol) and isinstance(base.body, Scripts) and is_plain:
            return Symbol(base.id, replace(base.body, above=exponent))
        return Scripts(base, above=exponent)

    def _call(self, call: syntax.Call) -> Piece:
        name, arguments = call.function, call.arguments
        if name in _OPERATORS:
            return self._chain(syntax.Chain(arguments, (_OPERATORS[name],) * (len(arguments) - 1)))
        if name == "Not":
            return self._piece(syntax.Unary("not", arguments[0]))
        if name == "flow":
            plus = ("+",) * (len(arguments) - 1)
            return self._piece(syntax.Chain(arguments, plus) if plus else arguments[0])
        if name in ("reference", "under"):
            variant = arguments[0].text if isinstance(arguments[0], syntax.Text) else name
            overlays = (*self.overlays, variant if name == "under" else name)
            inside = replace(
                self, overlays=overlays, overlay_spans=(call.span, *self.overlay_spans)
            )
            return inside._piece(arguments[-1])
        return Piece(*calls.RULES[name](self, call))

    def _series(self, series: syntax.Series) -> Piece:
        labels = self.catalogue.axis(series.axis).labels
        if matrix := self._matrix(series):
            return Piece(Fenced(matrix, "[", "]"))
        cells = [self.whole(element) for element in series.elements]
        if not labels:
            return Piece(Fenced(joined(cells, separator())))
        places = (worded(_("at {place}"), place=amounts.choice(label)) for label in labels)
        return Piece(Branches(tuple(zip(cells, places, strict=True))), Level.LIST)

    def _matrix(self, series: syntax.Series) -> Matrix | None:
        """A list of lists of one length, with the labels of both axes if they have any."""
        inner = [each for each in series.elements if isinstance(each, syntax.Series)]
        shapes = {(each.axis, len(each.elements)) for each in inner}
        if len(inner) < len(series.elements) or len(shapes) != 1:
            return None
        down, across = (self.catalogue.axis(each.axis).labels for each in (series, inner[0]))
        rows = [tuple(map(self.whole, each.elements)) for each in inner]
        if down:
            rows = [(amounts.choice(label), *row) for label, row in zip(down, rows, strict=True)]
        if across:
            rows.insert(0, (*[BLANK] * bool(down), *map(amounts.choice, across)))
        return Matrix(tuple(rows), has_labels=bool(down))

    def _entries(self, table: syntax.Table, outer: tuple[Math, ...]) -> list[tuple[Math, Math]]:
        """Choices with the same entry share a line."""
        by = self.in_symbols().whole(table.by)
        choices_of: dict[Expr, list[Math]] = {}
        for word, cell in zip(table.choices, table.cells, strict=True):
            choices_of.setdefault(cell, []).append(amounts.choice(word, table.choices))
        entries = []
        for cell, choices in choices_of.items():
            among = row(Sign("∈", Level.COMPARISON), Fenced(joined(choices, separator()), "{", "}"))
            conditions = (*outer, row(by, among if choices[1:] else row(_SIGNS["=="], choices[0])))
            if isinstance(cell, syntax.Table):
                entries += self._entries(cell, conditions)
            else:
                when = worded(_("if {condition}"), condition=joined(conditions, _sign("and")))
                entries.append((self.whole(cell), when))
        return entries


def function_name(id: str, home: str = "") -> Math:
    """A method's own function is set upright, as sin is, unless it is named like a symbol."""
    name, method = Id(id).last, Id(id).method
    is_word = name.isalpha() and len(name) > 1 and name not in GREEK
    math = Word(name) if is_word else from_name(name, Letter("f"))
    return marked(math, above=Word(method)) if home not in ("", method) else math


def _sign(operator: str) -> Sign:
    if operator == "and":
        return Sign(pgettext("operator", "and"), Level.AND)
    return Sign(pgettext("operator", "or"), Level.OR) if operator == "or" else _SIGNS[operator]


def _constant(name: str) -> Math:
    if name.lower() in TRUTH:
        return amounts.choice(name.lower(), TRUTH)
    return Letter("π") if name == "pi" else amounts.undefined()


def _with_flows_written_out(chain: syntax.Chain) -> syntax.Chain:
    """The author wrote neither brackets around the flows in a sum, nor the 0 of an empty one."""
    terms: list[tuple[str, Expr]] = []
    for operator, operand in zip(("+", *chain.operators), chain.operands, strict=True):
        if not (isinstance(operand, syntax.Call) and operand.function == "flow"):
            terms.append((operator, operand))
        elif not isinstance(operand.arguments[0], syntax.Number):
            flows = operand.arguments if operator == "+" else (operand,)
            terms += [(operator, flow) for flow in flows]
    if not terms or terms[0][0] == "-":
        terms.insert(0, ("+", chain.operands[0]))
    operators, operands = zip(*terms, strict=True)
    return syntax.Chain(operands, operators[1:])


def _amount(math: Math) -> Piece:
    return Piece(math, amounts.level_of(math))


def _bound(piece: Piece, level: Level) -> Math:
    if isinstance(piece.math, Slot) and level > Level.SIGNED:
        brackets: Brackets = "compound" if level > Level.AMOUNT else "negative"
        return replace(piece.math, brackets=brackets)
    return piece.math if piece.level >= level else Fenced(piece.math)
