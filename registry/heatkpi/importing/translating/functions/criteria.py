"""SUMIF, COUNTIF and the other functions that pick cells by criteria such as ">5"."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from heatkpi.importing.translating import logic, terms, values
from heatkpi.importing.translating.functions import aggregates
from heatkpi.importing.translating.functions.branching import has_kind
from heatkpi.importing.translating.functions.declaring import Function
from heatkpi.importing.translating.logic import bind, holds, negation, when
from heatkpi.importing.translating.scope import Scope, Stretch
from heatkpi.importing.translating.terms import FALSE, ZERO, Kind, Term, literal
from heatkpi.importing.workbook.book import Constant, Unsupported
from heatkpi.importing.workbook.nodes import Call, Literal, Node

_SIGNS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_WITH_SIGN = re.compile("(<>|<=|>=|[<>=]|)(.*)", re.DOTALL)


def _criterion(scope: Scope, node: Node) -> tuple[str, Term]:
    """A sign that is joined to a value, as in ">"&B1, and the value."""
    match node:
        case Call("&", (Literal(str(sign)), value)) if sign in _SIGNS:
            return sign, scope.value(value)
    return "", scope.value(node)


def _meets(cell: Term, sign: str, criterion: Term) -> Term:
    def of_text(text: Constant) -> Term:
        match = _WITH_SIGN.fullmatch(f"{sign}{text}")
        assert match
        return _related(cell, match[1], _typed(match[2]))

    def rule(leaf: Term) -> Term:
        if leaf.kind is Kind.BLANK:
            return of_text("") if sign else _related(cell, "", leaf.args[0])
        if leaf.kind is not Kind.TEXT:
            return _related(cell, sign, values.number(leaf) if leaf.kind is Kind.NUMERAL else leaf)
        texts = list(map(str, leaf.options or ()))
        if sign or not all(t[:1] not in "<>=" and _typed(t).kind is Kind.TEXT for t in texts):
            return values.per_option(leaf, of_text)
        return _related(cell, "", leaf)

    # An error as the criterion picks the cells with the same error, which a method cannot tell.
    unclear = when(logic.defined(cell), FALSE, terms.error())
    return when(logic.defined(criterion), bind(criterion, rule), unclear)


def _typed(text: str) -> Term:
    if text.upper() in ("TRUE", "FALSE"):
        return literal(text.upper() == "TRUE")
    if text.startswith("#"):
        raise Unsupported("a criterion asks for an error")
    number = values.number_in(text)
    return literal(text if number is None else number)


def _related(cell: Term, sign: str, goal: Term) -> Term:
    if goal is literal("") and sign in ("", "=", "<>"):
        empty = has_kind(cell, Kind.BLANK) if sign else holds(values.compare(cell, "==", goal))
        return negation(empty) if sign == "<>" else empty

    def rule(leaf: Term) -> Term:
        if leaf.kind is Kind.TEXT and goal.kind is Kind.NUMBER and sign in ("", "="):
            # Only a test for equality takes a number that is stored as text.
            return holds(logic.compared(values.number(leaf), "==", goal))
        if leaf.kind is not goal.kind:
            return FALSE
        if leaf.kind is Kind.TEXT and sign in ("", "=", "<>"):
            return values.texts_match(goal, leaf, values.fits)
        return values.compare(leaf, "==" if sign in ("", "<>") else _SIGNS[sign], goal)

    test = holds(bind(cell, rule, of_error=FALSE))
    return negation(test) if sign == "<>" else test


def _picked(
    scope: Scope, amounts: Node | None, pairs: Sequence[Node]
) -> tuple[list[Stretch], list[Term]]:
    """The stretches of the amounts, and for each whether its cells meet all criteria."""
    criteria = [_criterion(scope, node) for node in pairs[1::2]]
    if amounts is None and all(_meets(literal(None), *each) is not FALSE for each in criteria):
        aggregates.check_whole(pairs[0], "COUNTIF")
    stretches = scope.spread([amounts or pairs[0], *pairs[::2]], [value for _, value in criteria])
    tests = [
        logic.joined(
            "and", (_meets(x, *each) for x, each in zip(s.values[1:], criteria, strict=True))
        )
        for s in stretches
    ]
    return stretches, tests


def _count(scope: Scope, call: Call) -> Term:
    return aggregates.count_where(*_picked(scope, None, call.arguments))


def _sum(stretches: Sequence[Stretch], tests: Sequence[Term]) -> Term:
    parts = []
    for each, test in zip(stretches, tests, strict=True):
        value = values.numbers_or(each.values[0], ZERO)
        if each.axis and not test.is_literal and test.kind is not Kind.ERROR:
            parts.append(terms.along("sum_along", each.axis, [value, each.where(test)]))
        else:
            parts.append(each.summed(when(test, value, ZERO)))
    return terms.total(parts)


def _of_picked(
    rule: Callable[[Sequence[Stretch]], Term], stretches: Sequence[Stretch], tests: Sequence[Term]
) -> Term:
    pairs = zip(stretches, tests, strict=True)
    return rule([replace(s, values=(when(t, s.values[0], literal(None)),)) for s, t in pairs])


def _with_one(rule: Callable[..., Term]) -> Function:
    def apply(scope: Scope, call: Call) -> Term:
        keys, criterion, *amounts = call.arguments
        return rule(*_picked(scope, amounts[0] if amounts else keys, [keys, criterion]))

    return Function(apply, "rv", "r")


def _with_several(rule: Callable[..., Term]) -> Function:
    def apply(scope: Scope, call: Call) -> Term:
        return rule(*_picked(scope, call.arguments[0], call.arguments[1:]))

    return Function(apply, "rrv", repeated="rv")


FUNCTIONS: dict[str, Function] = {
    "COUNTIF": Function(_count, "rv"),
    "COUNTIFS": Function(_count, "rv", repeated="rv"),
    "SUMIF": _with_one(_sum),
    "SUMIFS": _with_several(_sum),
    "AVERAGEIF": _with_one(partial(_of_picked, aggregates.mean_of)),
    "AVERAGEIFS": _with_several(partial(_of_picked, aggregates.mean_of)),
    "MINIFS": _with_several(partial(_of_picked, partial(aggregates.extreme_of, "Min"))),
    "MAXIFS": _with_several(partial(_of_picked, partial(aggregates.extreme_of, "Max"))),
}
