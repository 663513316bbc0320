"""Decides whether a quantity's two formulas are the same, given the same operands."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from heatkpi.ids import local_name
from heatkpi.model import graph, terms
from heatkpi.model.terms import Term, subterms
from heatkpi.review.diff.equivalence import compare
from heatkpi.review.diff.examples import example_of
from heatkpi.review.diff.keys import formula_term, plain
from heatkpi.review.diff.operands import why_not_put_in
from heatkpi.review.diff.report import Example, Kind
from heatkpi.review.diff.sides import Side, are_comparable, unit_change, with_one_change
from heatkpi.wording import listing

_ROUNDS, _MOST_PARTS, _MOST_CONTEXTS = 6, 3000, 3
# Inside these, a name has other values than its definition gives outside.
_CONTEXTS = ("under", "root")
_UNDECIDED = "neither a proof nor a case with a difference was found"
_OTHER_NEEDS = "the values agree, but the two formulas may not need the same inputs in every case"


class Verdict(NamedTuple):
    """`put_in` are the quantities that a proof took to follow their definitions."""

    kind: Kind
    note: str = ""
    witness: Example | None = None
    put_in: tuple[str, ...] = ()


def verdict(old: Side, new: Side, id: str, seed: int) -> Verdict:
    """`rewrite` needs a proof, and `real` a case in which the two differ."""
    if not are_comparable(old.quantities[id], new.quantities[id]):
        return Verdict("real")
    stages, findings = list(_stages(old, new, id)), []
    for a, b, opened in stages:
        if all(_means_the_same(old, new, name) for name in {id, *_names(a), *_names(b)}):
            findings.append(compare(old, new, a, b))
            if "same" in findings:
                note = _rewrite_note(opened, sorted(_names(a) - _names(b)))
                return Verdict("rewrite", note, None, tuple(opened))
    if "other needs" in findings:
        return Verdict("undecided", _OTHER_NEEDS)
    a, b, _ = next((s for s in stages if not _one_sided(old, new, id, *s[:2])), stages[-1])
    # Operands that both formulas use are supplied, so that no other change takes the blame.
    shared = sorted(name for name in _names(a) & _names(b) if _varies(old, new, name))
    # A recurrence reads the quantity itself.
    shared = [name for name in shared if name != id]
    if witness := example_of(old.releasing(shared), new.releasing(shared), [id], seed, shared):
        return Verdict("real", "", witness)
    obstacles = (
        f"the definition of {local_name(name)} cannot stand for it, since {reason}"
        for side, term, other in ((old, a, b), (new, b, a))
        for name in sorted(_names(term) - _names(other))
        if side.quantities[name].role != "input" and (reason := why_not_put_in(side, name, id))
    )
    witness = next(filter(None, _in_other_contexts(old, new, id, seed)), None)
    if witness:
        return Verdict("real", next(obstacles, ""), witness)
    return Verdict("undecided", next(obstacles, _UNDECIDED))


def _rewrite_note(opened: Collection[str], dropped: Collection[str]) -> str:
    notes = (
        opened and f"with the definition of {listing(map(local_name, opened))} put in",
        dropped and f"it no longer needs {listing(map(local_name, dropped))}",
    )
    return "; ".join(str(note) for note in notes if note)


def _in_other_contexts(old: Side, new: Side, id: str, seed: int) -> Iterator[Example | None]:
    """Looks for a difference under a variant, and in the results that need it inside a root()."""
    if (alone := with_one_change(old, new, id)) is None:
        return
    behind = {each for side in (old, alone) for each in graph.reached(side.graph.reverse(), [id])}
    variants = sorted({variant for each in behind for variant in old.settings.get(each, ())})
    for variant in variants[:_MOST_CONTEXTS]:
        witness = example_of(old.under(variant), alone.under(variant), [id], seed)
        yield witness and replace(witness, variants=(variant,))
    users = [
        name
        for name in sorted(graph.reached(old.graph, [id]))
        if (definition := old.quantities[name].definition)
        if any(part.operation in _CONTEXTS for part in subterms(definition.term))
    ]
    yield from (example_of(old, alone, [name], seed) for name in users[:_MOST_CONTEXTS])


def _varies(old: Side, new: Side, id: str) -> bool:
    first, second = old.quantities[id], new.quantities[id]
    if not (first.definition and second.definition):
        return True
    is_fixed = first.role in ("parameter", "table") and first.role == second.role
    return not is_fixed or first.definition.tree != second.definition.tree


def _stages(old: Side, new: Side, id: str) -> Iterator[tuple[Term, Term, list[str]]]:
    """The two terms, then with more and more of their operands' definitions put in."""
    a, b = (_term(side, old, id, is_rounded=False) for side in (old, new))
    opened: list[str] = []
    for _ in range(_ROUNDS):
        yield a, b, sorted(opened)
        own = _openable(old, id, a), _openable(new, id, b)
        names = _one_sided(old, new, id, a, b) or own[0] | own[1]
        a, b = _opened(a, old, old, names & own[0]), _opened(b, new, old, names & own[1])
        opened += names - set(opened)
        if not names or _is_large(a) or _is_large(b):
            return


def _is_large(term: Term) -> bool:
    return any(count > _MOST_PARTS for count, _ in enumerate(subterms(term)))


def _names(term: Term) -> set[str]:
    return {part.options[0] for part in subterms(term) if part.operation == "quantity"}


def _openable(side: Side, user: str, term: Term) -> set[str]:
    if term.operation == "quantity":
        return set() if why_not_put_in(side, term.options[0], user) else {term.options[0]}
    operands = () if term.operation in _CONTEXTS else term.operands
    return {id for operand in operands for id in _openable(side, user, operand)}


def _one_sided(old: Side, new: Side, user: str, a: Term, b: Term) -> set[str]:
    """Of the operands that only one term has, those that no other such operand needs."""
    found = [(old, _openable(old, user, a) - _names(b)), (new, _openable(new, user, b) - _names(a))]
    needed = {need for side, ids in found for id in ids for need in side.graph.predecessors(id)}
    names = found[0][1] | found[1][1]
    return names - needed or names


def _opened(term: Term, side: Side, old: Side, names: Collection[str]) -> Term:
    if term.operation == "quantity":
        id = term.options[0]
        return _term(side, old, id) if id in names else term
    if term.operation in _CONTEXTS:
        return term
    return replace(term, operands=tuple(_opened(t, side, old, names) for t in term.operands))


def _term(side: Side, old: Side, id: str, is_rounded: bool = True) -> Term:
    """Without spans, and with every quantity in the unit that it has on the old side."""

    def converted(term: Term, name: str, to_old: bool) -> Term:
        own = side.quantities[name]
        former = old.quantities.get(name, own)
        if not are_comparable(own, former):
            return term
        change = unit_change(own, former) if to_old else unit_change(former, own)
        return terms.converted(term, change)

    def in_old_units(term: Term) -> Term:
        if term.operation == "quantity":
            return converted(term, term.options[0], False)
        operands = tuple(map(in_old_units, term.operands))
        return replace(term, operands=operands) if operands else term

    quantity = side.quantities[id]
    assert quantity.definition
    term = plain(quantity.definition.term)
    if quantity.round_to and not is_rounded:
        formula = formula_term(quantity.definition).operands[0]
        is_limited = quantity.definition.condition is not None
        term = replace(term, operands=(term.operands[0], formula)) if is_limited else formula
    return converted(in_old_units(term), id, True)


def _means_the_same(old: Side, new: Side, id: str) -> bool:
    if id not in old.quantities or id not in new.quantities:
        return True
    first, second = old.quantities[id], new.quantities[id]
    return are_comparable(first, second) and first.choices == second.choices
