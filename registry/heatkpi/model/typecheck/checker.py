"""Walks a resolved tree, checks its units and kinds, and gives its unit-free term."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from heatkpi.errors import TextError
from heatkpi.language import limits, syntax
from heatkpi.language.syntax import COMPARISONS, Expr
from heatkpi.model import terms
from heatkpi.model.objects import Quantity
from heatkpi.model.terms import Term
from heatkpi.model.typecheck import arithmetic, calls, series_calls, typed
from heatkpi.model.typecheck.names import Scope
from heatkpi.model.typecheck.typed import Leeway, Typed

RULES = calls.RULES | series_calls.RULES

_CONSTANTS = {
    "True": typed.ALWAYS,
    "False": typed.NEVER,
    "undefined": Typed(terms.UNDEFINED, is_free=True),
    "pi": typed.literal(math.pi),
}


@dataclass(frozen=True)
class Checker:
    scope: Scope
    quantity: Callable[[str], Quantity]
    leeway: Leeway
    probes: Mapping[str, float]

    def check(self, tree: Expr) -> Typed:
        try:
            part = self._check(tree)
            if len(part.axes) > 1:
                _check_size(part, self.scope)
            return replace(part, span=tree.span)
        except TextError as error:
            error.span = error.span or tree.span
            raise

    def _check(self, tree: Expr) -> Typed:
        match tree:
            case syntax.Number():
                return typed.literal(float(tree.value))
            case syntax.Name():
                term = Term("quantity", options=(tree.text,), span=tree.span)
                return typed.of_quantity(self.quantity(tree.text), term, self.probes.get(tree.text))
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
        return RULES[call.function](calls.Arguments(call, values, where, self.scope, self.leeway))


def _check_size(part: Typed, scope: Scope) -> None:
    if math.prod(scope.axis_of(id).length or 1 for id in part.axes) > limits.AXIS_PLACES:
        message = f"its axes together have more places than the limit of {limits.AXIS_PLACES}"
        raise TextError(message, "Reduce along one axis first.")
