"""Walks a resolved tree, checks its units and kinds, and gives its unit-free term."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from heatkpi.errors import TextError
from heatkpi.language import limits, syntax
from heatkpi.language.measures import Unit
from heatkpi.language.syntax import COMPARISONS, Expr, Span
from heatkpi.model import terms
from heatkpi.model.objects import Quantity
from heatkpi.model.terms import Term
from heatkpi.model.typecheck import arithmetic, calls, numerical, series_calls, typed
from heatkpi.model.typecheck.names import Scope
from heatkpi.model.typecheck.typed import Leeway, Typed

RULES = calls.RULES | series_calls.RULES

_OVERLAYS = ("reference", "under")
_CONSTANTS = {
    "True": typed.ALWAYS,
    "False": typed.NEVER,
    "undefined": Typed(terms.UNDEFINED, is_free=True),
    "pi": typed.literal(math.pi),
}


@dataclass(frozen=True)
class Checker:
    """`numeric_in` has the operands that count as bare numbers, each in its unit."""

    scope: Scope
    quantity: Callable[[str], Quantity]
    leeway: Leeway
    probes: Mapping[str, float]
    numeric_in: Mapping[str, Unit] = field(default_factory=dict)
    # The names for which an explanation puts in a value. A function may read its argument twice.
    _shown: set[tuple[str, Span]] = field(default_factory=set)
    _located: list[TextError] = field(default_factory=list)

    def check(self, tree: Expr) -> Typed:
        try:
            part = self._check(tree)
            if len(part.axes) > 1:
                _check_size(part, self.scope)
            return replace(part, span=tree.span)
        except TextError as error:
            error.span = error.span or tree.span
            # Only the innermost node knows whether the fault is in an argument or in a function.
            if error not in self._located:
                self._located.append(error)
                error.defined_at = tree.defined_at
            raise

    def _check(self, tree: Expr) -> Typed:
        match tree:
            case syntax.Number():
                return typed.literal(float(tree.value))
            case syntax.Amount():
                return typed.amount(Fraction(tree.value), tree.unit)
            case syntax.Name():
                return self._name(tree)
            case syntax.Apply():
                return self._apply(tree)
            case syntax.Text():
                return calls.text(tree.text)
            case syntax.Constant():
                return _CONSTANTS[tree.name]
            case syntax.Unary(operator="not"):
                return typed.truth("not", [typed.condition(self.check(tree.operand))])
            case syntax.Unary():
                operand = typed.number(self.check(tree.operand))
                return arithmetic.negated(operand) if tree.operator == "-" else operand
            case syntax.Power():
                return arithmetic.raised(self.check(tree.base), self.check(tree.exponent))
            case syntax.Chain():
                return self._chain(tree)
            case syntax.Call():
                return self._call(tree)
        raise AssertionError(f"no formula holds a {type(tree).__name__}")

    def _name(self, name: syntax.Name) -> Typed:
        is_shown = not name.defined_at and (name.text, name.span) not in self._shown
        self._shown.add((name.text, name.span))
        term = Term("quantity", options=(name.text,), span=name.span if is_shown else None)
        if unit := self.numeric_in.get(name.text):
            return numerical.operand(self.quantity(name.text), term, unit)
        return typed.of_quantity(self.quantity(name.text), term, self.probes.get(name.text))

    def _apply(self, call: syntax.Apply) -> Typed:
        nodes = [node for node, _ in syntax.walk(call)]
        # Under a variant, one argument may have two values. An explanation then keeps its name.
        if any(n.defined_at and getattr(n, "function", "") in _OVERLAYS for n in nodes):
            self._shown.update((n.text, n.span) for n in nodes if isinstance(n, syntax.Name))
        return self.check(call.body)

    def _chain(self, tree: syntax.Chain) -> Typed:
        parts = [self.check(operand) for operand in tree.operands]
        first = tree.operators[0]
        if first in COMPARISONS:
            return arithmetic.compared(parts, tree.operators, self.leeway)
        if first in ("and", "or"):
            return arithmetic.joined(parts, first)
        if first in "+-":
            return arithmetic.added(parts, tree.operators, self.leeway)
        return arithmetic.multiplied(parts, tree.operators)

    def _call(self, call: syntax.Call) -> Typed:
        values = [
            self.check(part)
            for node in call.arguments
            for part in (syntax.children(node) if isinstance(node, syntax.Pair) else (node,))
        ]
        mask = call.keyword("where")
        where = typed.ALWAYS if mask is None else typed.condition(self.check(mask))
        part = RULES[call.function](calls.Arguments(call, values, where, self.scope, self.leeway))
        if call.defined_at and call.function in _OVERLAYS:
            return replace(part, term=replace(part.term, span=None))
        return part


def _check_size(part: Typed, scope: Scope) -> None:
    if math.prod(scope.axis_of(id).length or 1 for id in part.axes) > limits.AXIS_PLACES:
        message = f"its axes together have more places than the limit of {limits.AXIS_PLACES}"
        raise TextError(message, "Reduce along one axis first.")
