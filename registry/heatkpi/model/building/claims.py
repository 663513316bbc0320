"""Reads claims."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from heatkpi.errors import TextError
from heatkpi.ids import local_name
from heatkpi.language import syntax
from heatkpi.language.file_format import ClaimEntry
from heatkpi.language.functions import TRENDS
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.model.building.definitions import Types, definition_of
from heatkpi.model.building.expressions import Expression, Reader
from heatkpi.model.building.structure import known
from heatkpi.model.objects import Claim, Definition, Equation, Trend
from heatkpi.model.terms import Term
from heatkpi.model.typecheck import arithmetic, typed
from heatkpi.model.typecheck.checker import Checker

_OPERATORS = {"Eq": "==", "Le": "<=", "Ge": ">="}
_OPPOSITE = {"!=": "==", "<": ">=", ">": "<="}


def read_claims(name: Scalar, entry: ClaimEntry, reader: Reader, types: Types) -> Iterator[Claim]:
    """One claim for each of its boundaries, and each again for the variants that refute it."""
    scope = reader.scope
    boundaries = known(entry.boundaries, scope.method.boundaries, "boundary", reader.faults)
    failing = [id for word in entry.refuted_in if (id := reader.named(word, scope.variant))]
    for boundary in boundaries if entry.boundaries else [""]:
        id = ".".join(part for part in (scope.method.name, name.text, boundary) if part)
        claim = _claim(id, entry, replace(reader, scope=replace(scope, boundary=boundary)), types)
        if claim is None:
            continue
        yield claim
        for variant in failing:
            yield replace(
                claim,
                id=f"{id}.{local_name(variant)}",
                variants=(*claim.variants, variant),
                is_known_to_fail=True,
            )


def _claim(id: str, entry: ClaimEntry, reader: Reader, types: Types) -> Claim | None:
    conditions = [(word, types.condition(word, reader, entry.mixes)) for word in entry.when]
    vary = [reader.named(word, reader.scope.quantity) for word in entry.vary]
    variants = [reader.named(word, reader.scope.variant) for word in entry.variant]
    written = reader.formula(entry.statement) if entry.statement else None
    checked = written and types.checked(written, reader, entry.mixes, _statement)
    if not written or not checked:
        return None
    term, trend = checked
    asked = () if trend else _claimed_defined(written.tree)
    limits = (types.quantities[name].applies_when for name in asked)
    applying = {each.tree: each for each in limits if each}
    equations = (
        types.checked(Expression(tree, word), reader, entry.mixes, partial(_equation, word))
        for word, tree in _equalities([(word, each.tree) for word, each in conditions if each])
    )
    stated = [condition for _, condition in conditions if condition]
    trees = [condition.tree for condition in stated]
    return Claim(
        id,
        definition_of(written, term),
        text_of(entry.title),
        text_of(entry.description),
        text_of(entry.ref),
        trend,
        (*stated, *(each for tree, each in applying.items() if tree not in trees)),
        tuple(equation for equation in equations if equation),
        tuple(quantity.id for quantity in vary if quantity),
        tuple(variant for variant in variants if variant),
        text_of(entry.expect) == "refuted",
    )


def _claimed_defined(tree: syntax.Expr) -> Iterator[str]:
    """The quantities of which a statement says that they are defined.

    That is meant for the cases in which they apply. Any other statement about such a quantity
    leaves the other cases out by itself, because it is undefined there.
    """
    match tree:
        case syntax.Apply():
            yield from _claimed_defined(tree.body)
        case syntax.Chain(operators=("and", *_)) | syntax.Call(function="And" | "all", keywords=()):
            for part in syntax.children(tree):
                yield from _claimed_defined(part)
        case syntax.Call("defined", (syntax.Name(id),)):
            yield id


def _statement(checker: Checker, tree: syntax.Expr) -> tuple[Term, Trend | None]:
    if not (isinstance(tree, syntax.Call) and tree.function in TRENDS):
        return typed.condition(checker.check(tree)).term, None
    result, growing = map(checker.check, tree.arguments)
    typed.number(result)
    assert growing.origin is not None
    return result.term, Trend(arithmetic.OPERATIONS[TRENDS[tree.function]], growing.origin.id)


def _equalities(
    conditions: list[tuple[Scalar, syntax.Expr]],
) -> Iterator[tuple[Scalar, syntax.Expr]]:
    """The equations `a == b` that the conditions imply, however they are written."""
    at_most: list[tuple[syntax.Expr, syntax.Expr]] = []
    for word, tree in conditions:
        for left, operator, right in _comparisons(tree):
            pair = _sides(left, right)
            pair = pair[::-1] if operator == ">=" else pair
            is_bound = operator in ("<=", ">=")
            if operator == "==" or (is_bound and pair[::-1] in at_most):
                yield word, syntax.Chain(pair, ("==",))
            at_most += [pair] if is_bound else []


def _comparisons(tree: syntax.Expr) -> Iterator[tuple[syntax.Expr, str, syntax.Expr]]:
    """The comparisons that must all hold for the condition to hold."""
    match tree:
        case syntax.Apply():
            yield from _comparisons(tree.body)
        case syntax.Chain(operators=("and", *_)) | syntax.Call(function="And" | "all", keywords=()):
            for part in syntax.children(tree):
                yield from _comparisons(part)
        case syntax.Call(function=name, arguments=(left, right)) if name in _OPERATORS:
            yield left, _OPERATORS[name], right
        case syntax.Unary("not", syntax.Chain((left, right), (operator,))) if operator in _OPPOSITE:
            yield left, _OPPOSITE[operator], right
        case syntax.Chain():
            yield from zip(tree.operands, tree.operators, tree.operands[1:], strict=False)


def _sides(left: syntax.Expr, right: syntax.Expr) -> tuple[syntax.Expr, syntax.Expr]:
    """Comparing `a - b` with 0 is comparing `a` with `b`."""
    match left, right:
        case syntax.Chain((a, b), ("-",)), syntax.Number(value=0):
            return a, b
        case syntax.Number(value=0), syntax.Chain((a, b), ("-",)):
            return b, a
    return left, right


def _equation(word: Scalar, checker: Checker, equality: syntax.Expr) -> Equation:
    trees = syntax.children(equality)
    left, right = map(checker.check, trees)

    def side(tree: syntax.Expr, term: Term) -> Definition:
        return definition_of(Expression(tree, word), term)

    pins = []
    for name, other_tree, other in ((trees[0], trees[1], right), (trees[1], trees[0], left)):
        if isinstance(name, syntax.Name):
            quantity = checker.quantity(name.text)
            try:
                term = typed.stored_in(other, quantity, quantity.axes, checker.leeway)
            except TextError:
                # It has more axes or choices than this side: the other ways to meet it remain.
                continue
            pins.append((quantity.id, side(other_tree, term)))
    if left.choices:
        return Equation(tuple(pins), None)
    difference = arithmetic.added([left, right], ["-"], checker.leeway)
    return Equation(tuple(pins), side(equality, difference.term))
