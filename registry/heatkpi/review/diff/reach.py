"""Finds the results, claims and examples that a change affects."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from heatkpi.ids import Id, local_name
from heatkpi.model import graph
from heatkpi.model.objects import Claim, Example
from heatkpi.review.claims import try_claim
from heatkpi.review.diff.changes import example_text
from heatkpi.review.diff.report import BrokenExample, Change, ClaimShift
from heatkpi.review.diff.sides import Side, are_comparable, names_under, overlays_in, unit_change
from heatkpi.review.examples import example_findings
from heatkpi.review.report import ClaimResult

_HOLDS = ("proved", "tested")


def in_order(old: Side, new: Side, ids: Iterable[str]) -> list[str]:
    wanted = set(ids)
    order = dict.fromkeys([*graph.in_order(new.graph), *graph.in_order(old.graph)])
    return [id for id in order if id in wanted]


def downstream(old: Side, new: Side, ids: Sequence[str]) -> list[str]:
    return in_order(old, new, graph.reached(old.graph, ids) | graph.reached(new.graph, ids))


def settings_changed(old: Side, new: Side, change: Change) -> list[str]:
    """The quantities that an altered variant sets in another way."""
    names = {detail.what.partition(",")[0] for detail in change.details if detail.spreads}
    ids = [id for side in (old, new) for id in side.catalogue.variant(change.id).changes]
    return [id for id in dict.fromkeys(ids) if local_name(id) in names]


def reached_by(old: Side, new: Side, change: Change) -> list[str]:
    """The quantities whose values may differ through a change and its parts."""
    found = [_own_reach(old, new, replace(each, parts=())) for each in change.with_parts()]
    altered, spreading = ([id for each in found for id in each[i]] for i in (0, 1))
    if not (altered or spreading):
        return []
    return in_order(old, new, [*altered, *downstream(old, new, spreading)])


def _own_reach(old: Side, new: Side, change: Change) -> tuple[list[str], list[str]]:
    """The quantities that it alters by themselves, and those from which it spreads.

    A quantity that was added or removed reaches others only by a change of their formulas.
    """
    if change.equivalent:
        return [], []
    if not any(detail.spreads for detail in change.details):
        return [change.id] if change.subject == "quantity" else [], []
    if change.subject == "axis":
        ids = [id for id, quantity in new.quantities.items() if change.id in quantity.axes]
        periods = [side.axes[change.id].period for side in (old, new)]
        ids += periods if periods[0] != periods[1] else []
    elif change.subject == "variant":
        settings = settings_changed(old, new, change)
        altered = set(downstream(old.under(change.id), new.under(change.id), settings))
        ids = [
            id
            for id, quantity in new.quantities.items()
            if altered & names_under(quantity.definition, change.id)
        ]
    else:
        ids = [change.id] if change.subject == "quantity" else []
    return [], ids


def claim_shifts(
    old: Side, new: Side, changes: Sequence[Change], seed: int
) -> Iterator[tuple[str, ClaimShift]]:
    """The old side's claims are tried on both, so that deleting one does not hide its failure."""
    for name in (name for name in old.catalogue.methods if name in new.catalogue.methods):
        claims = old.catalogue.methods[name].claims
        for id, claim in claims.items():
            is_repeat = claim.is_known_to_fail and Id(id).parent in claims
            causes = () if is_repeat else _causes(old, new, claim, changes)
            later = claim if _carries_over(old, new, claim) else None
            later = later or new.catalogue.methods[name].claims.get(id)
            if not (causes and later):
                continue
            before, after = _tried(old, claim, seed), _tried(new, later, seed)
            is_mended = before.verdict == "refuted" and after.verdict in _HOLDS
            if is_mended or (before.verdict in _HOLDS and after.verdict not in _HOLDS):
                yield id, ClaimShift(before, after, causes)


def broken_examples(old: Side, new: Side) -> Iterator[tuple[str, BrokenExample]]:
    """The examples that fail on the new side, unless they failed on the old side too.

    The old side's examples are run on both sides, so that editing one does not hide its failure.
    """
    before, after = (
        {id: each for m in side.catalogue.methods.values() for id, each in m.examples.items()}
        for side in (old, new)
    )
    for id in dict.fromkeys([*before, *after]):
        first, second = before.get(id), after.get(id)
        faults = _faults(new, second) if second else []
        is_mended = bool(second and not faults)
        if first and not faults and not (second and example_text(first) == example_text(second)):
            faults = _faults(new, first) if _has_the_same_units(old, new, first) else []
        if faults and not (first and _faults(old, first)):
            example = first or second
            assert example
            yield id, BrokenExample(example.title, example.ref, tuple(faults), is_mended)


def _has_the_same_units(old: Side, new: Side, example: Example) -> bool:
    """Whether the example's numbers mean on the new side what they meant on the old."""
    ids = {*example.inputs, *(each.quantity for each in example.expectations)}
    pairs = [(old.quantities.get(id), new.quantities.get(id)) for id in ids]
    return all(are_comparable(a, b) and unit_change(a, b).is_identity for a, b in pairs if a and b)


def _faults(side: Side, example: Example) -> list[str]:
    known = {id for method in side.catalogue.methods.values() for id in method.variants}
    names = [*(each.quantity for each in example.expectations), *example.variants]
    if gone := [id for id in names if id not in side.quantities and id not in known]:
        return [f"{id} does not exist" for id in gone]
    stacked = replace(example, variants=(*side.variants, *example.variants))
    findings = example_findings(side.catalogue, stacked)
    return [each.message.removeprefix(f"example {example.id}: ") for each in findings]


def _tried(side: Side, claim: Claim, seed: int) -> ClaimResult:
    methods = [Id(id).method for id in (claim.id, *side.variants)]
    stacked = replace(claim, variants=(*side.variants, *claim.variants))
    return try_claim(side.catalogue.used_by(methods), stacked, seed)[0]


def _needs(claim: Claim) -> set[str]:
    return {
        *claim.vary,
        *(id for each in (claim.statement, *claim.conditions) for id in each.needs),
    }


def _variants(claim: Claim) -> set[str]:
    called = (id for each in (claim.statement, *claim.conditions) for id in overlays_in(each))
    return {*claim.variants, *called}


def _causes(old: Side, new: Side, claim: Claim, changes: Sequence[Change]) -> tuple[str, ...]:
    needs, variants = _needs(claim), _variants(claim)
    # A variant's formulas may need what the method's own do not.
    needs |= {
        need
        for variant in variants
        for setting in old.catalogue.variant(variant).changes.values()
        for need in setting.definition.needs
    }
    return tuple(
        change.id
        for change in changes
        if any(detail.spreads for detail in change.all_details)
        if needs.intersection(change.reaches) or any(c.id in variants for c in change.with_parts())
    )


def _carries_over(old: Side, new: Side, claim: Claim) -> bool:
    """Whether the claim's unit-free form means on the new side what it meant on the old."""
    known = {id for method in new.catalogue.methods.values() for id in method.variants}
    pairs = [(old.quantities[id], new.quantities.get(id)) for id in _needs(claim)]
    return _variants(claim) <= known and all(
        b and are_comparable(a, b) and a.choices == b.choices and unit_change(a, b).is_identity
        for a, b in pairs
    )
