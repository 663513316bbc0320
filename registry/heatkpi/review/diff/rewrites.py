"""Decides whether a quantity's two formulas are the same, given the same operands."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from heatkpi.model import graph, terms
from heatkpi.model.objects import local_name
from heatkpi.model.terms import Term, subterms
from heatkpi.review.diff.examples import example_of
from heatkpi.review.diff.identity import SEALED, Operand, are_identical
from heatkpi.review.diff.normal_form import ordered, with_sums_split
from heatkpi.review.diff.report import Example, Kind
from heatkpi.review.diff.sides import Side, are_comparable, names_under, unit_change
from heatkpi.wording import listing

_ROUNDS, _MOST_PARTS = 6, 3000
_UNDECIDED = "neither a proof nor a case with a difference was found"


def verdict(old: Side, new: Side, id: str, seed: int) -> tuple[Kind, str, Example | None]:
    """`rewrite` needs a proof, and `real` a case in which the two differ."""
    kind, opened, witness = _as_they_stand(old, new, id, seed)
    if kind != "rewrite":
        return kind, _UNDECIDED * (kind == "undecided"), witness
    note = f"with the definition of {listing(map(local_name, opened))} put in" if opened else ""
    # What was put in no longer follows a variant that sets it.
    for variant in _variants_setting(old, new, opened, id):
        before, after = old.under(variant), new.under(variant)
        kind, _, witness = _as_they_stand(before, after, id, seed)
        if kind != "rewrite" and _is_asked_under(after, id, variant):
            note = f"the same as it stands, but a formula needs it under {local_name(variant)}"
            return kind, note, witness and replace(witness, variants=(variant,))
        note += f", but not under the variant {local_name(variant)}" * (kind != "rewrite")
    return "rewrite", note, None


def _variants_setting(old: Side, new: Side, ids: Collection[str], but_not: str) -> Iterator[str]:
    for name in (name for name in new.catalogue.methods if name in old.catalogue.methods):
        earlier = old.catalogue.methods[name].variants
        for id, variant in new.catalogue.methods[name].variants.items():
            changed = {*variant.changes, *earlier[id].changes} if id in earlier else set()
            if but_not not in changed and not changed.isdisjoint(ids):
                yield id


def _is_asked_under(side: Side, id: str, variant: str) -> bool:
    reached = graph.reached(side.graph, [id])
    return any(reached & names_under(q.definition, variant) for q in side.quantities.values())


def _as_they_stand(
    old: Side, new: Side, id: str, seed: int
) -> tuple[Kind, list[str], Example | None]:
    """With the operands whose definitions a proof had to put in."""
    if not are_comparable(old.quantities[id], new.quantities[id]):
        return "real", [], None
    stages = list(_stages(old, new, id))
    for a, b, opened in stages:
        names = _names(a) | _names(b)
        if all(_means_the_same(old, new, name) for name in {id, *names}):
            operands = {name: _operand(old, new, name) for name in names}
            if _are_the_same(a, b, operands):
                return "rewrite", opened, None
    # Operands that both formulas use are supplied, so that no other change takes the blame.
    a, b, _ = next((s for s in stages if not _one_sided(old, new, s[0], s[1])), stages[-1])
    shared = sorted(name for name in _names(a) & _names(b) if _varies(old, new, name))
    if witness := example_of(old.releasing(shared), new.releasing(shared), [id], seed, shared):
        return "real", [], witness
    return "undecided", [], None


def _are_the_same(a: Term, b: Term, operands: Mapping[str, Operand]) -> bool:
    split = with_sums_split(a, operands), with_sums_split(b, operands)
    pairs = dict.fromkeys([(a, b), split])
    return any(are_identical(ordered(x), ordered(y), operands) for x, y in pairs)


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
        names = _one_sided(old, new, a, b) or _defined(old, a) | _defined(new, b)
        a, b = _opened(a, old, old, names), _opened(b, new, old, names)
        opened += names - set(opened)
        if not names or _is_large(a) or _is_large(b):
            return


def _is_large(term: Term) -> bool:
    return any(count > _MOST_PARTS for count, _ in enumerate(subterms(term)))


def _names(term: Term) -> set[str]:
    return {part.options[0] for part in subterms(term) if part.operation == "quantity"}


def _defined(side: Side, term: Term) -> set[str]:
    return {id for id in _names(term) if side.quantities[id].role != "input"}


def _one_sided(old: Side, new: Side, a: Term, b: Term) -> set[str]:
    """Of the operands that only one term has, those that no other such operand needs."""
    found = [(old, _defined(old, a) - _names(b)), (new, _defined(new, b) - _names(a))]
    needed = {need for side, ids in found for id in ids for need in side.graph.predecessors(id)}
    names = found[0][1] | found[1][1]
    return names - needed or names


def _opened(term: Term, side: Side, old: Side, names: Collection[str]) -> Term:
    if term.operation == "quantity":
        id = term.options[0]
        return _term(side, old, id) if id in names and side.quantities[id].role != "input" else term
    if term.operation in SEALED:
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

    def plain(term: Term) -> Term:
        if term.operation == "constant" and math.isnan(term.number):
            return terms.UNDEFINED
        term = replace(term, operands=tuple(map(plain, term.operands)), span=None)
        return converted(term, term.options[0], False) if term.operation == "quantity" else term

    quantity = side.quantities[id]
    assert quantity.definition
    term = quantity.definition.term
    return converted(
        plain(term.operands[0] if quantity.round_to and not is_rounded else term), id, True
    )


def _means_the_same(old: Side, new: Side, id: str) -> bool:
    if id not in old.quantities or id not in new.quantities:
        return True
    first, second = old.quantities[id], new.quantities[id]
    return are_comparable(first, second) and first.choices == second.choices


def _operand(old: Side, new: Side, id: str) -> Operand:
    """A range binds only what is supplied, so a computed operand may be anything."""
    both = [side.quantities[id] for side in (old, new) if id in side.quantities]
    is_supplied = all(
        q.role == "input" and not (q.definition and q.definition.term.operation != "constant")
        for q in both
    )
    if not is_supplied or both[0].range != both[-1].range or both[0].unit != both[-1].unit:
        return Operand(choices=len(both[0].choices), axes=both[0].axes)
    return Operand(both[0].range, len(both[0].choices), both[0].axes, is_always_defined=True)
