"""Reads claims."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from heatkpi.errors import TextError
from heatkpi.language import syntax
from heatkpi.language.file_format import ClaimEntry
from heatkpi.language.functions import TRENDS
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.model import arithmetic, typed
from heatkpi.model.checker import Checker
from heatkpi.model.definitions import Types, definition_of
from heatkpi.model.objects import Claim, Definition, Equation, Trend, local_name
from heatkpi.model.structure import known
from heatkpi.model.terms import Term
from heatkpi.model.written import Reader, Written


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
    equations = (
        types.checked(Written(tree, word), reader, entry.mixes, partial(_equation, word))
        for word, condition in conditions
        if condition
        for tree in _equalities(condition.tree)
    )
    return Claim(
        id,
        definition_of(written, term),
        text_of(entry.title),
        text_of(entry.description),
        text_of(entry.ref),
        trend,
        tuple(condition for _, condition in conditions if condition),
        tuple(equation for equation in equations if equation),
        tuple(quantity.id for quantity in vary if quantity),
        tuple(variant for variant in variants if variant),
        text_of(entry.expect) == "refuted",
    )


def _statement(checker: Checker, tree: syntax.Expr) -> tuple[Term, Trend | None]:
    if not (isinstance(tree, syntax.Call) and tree.function in TRENDS):
        return typed.condition(checker.check(tree)).term, None
    result, growing = map(checker.check, tree.arguments)
    typed.number(result)
    assert growing.origin is not None
    return result.term, Trend(arithmetic.OPERATIONS[TRENDS[tree.function]], growing.origin.id)


def _equalities(tree: syntax.Expr) -> Iterator[syntax.Expr]:
    """The comparisons `a == b` that must all hold for the condition to hold."""
    match tree:
        case syntax.Chain(operators=("and", *_)) | syntax.Call(function="And" | "all", keywords=()):
            for part in syntax.children(tree):
                yield from _equalities(part)
        case syntax.Call(function="Eq"):
            yield syntax.Chain(tree.arguments, ("==",))
        case syntax.Chain():
            for index, operator in enumerate(tree.operators):
                if operator == "==":
                    yield syntax.Chain(tree.operands[index : index + 2], ("==",))


def _equation(word: Scalar, checker: Checker, equality: syntax.Expr) -> Equation:
    trees = syntax.children(equality)
    left, right = map(checker.check, trees)

    def side(tree: syntax.Expr, term: Term) -> Definition:
        return definition_of(Written(tree, word), term)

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
