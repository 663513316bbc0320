"""Follows a change to the results and the claims that it bears on."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from heatkpi.model import graph
from heatkpi.model.objects import Claim
from heatkpi.review.claims import try_claim
from heatkpi.review.diff.report import Change, ClaimShift
from heatkpi.review.diff.sides import Side, are_comparable, names_under, overlays_in, unit_change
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
    return [id for id in dict.fromkeys(ids) if id.partition(".")[2] in names]


def reached_by(old: Side, new: Side, change: Change) -> list[str]:
    """A quantity that was added or removed reaches others only by a change of their formulas."""
    if change.equivalent:
        return []
    if not any(detail.spreads for detail in change.details):
        return [change.id] if change.subject == "quantity" else []
    if change.subject == "axis":
        ids = [id for id, quantity in new.quantities.items() if change.id in quantity.axes]
    elif change.subject == "variant":
        settings = settings_changed(old, new, change)
        altered = set(downstream(old.under(change.id), new.under(change.id), settings))
        ids = [
            id
            for id, quantity in new.quantities.items()
            if altered & names_under(quantity.definition, change.id)
        ]
    else:
        ids = [change.id]
    return downstream(old, new, ids)


def claim_shifts(
    old: Side, new: Side, changes: Sequence[Change], seed: int
) -> Iterator[tuple[str, ClaimShift]]:
    """The old side's claims are tried on both, so that deleting one does not hide its failure."""
    for name in (name for name in old.catalogue.methods if name in new.catalogue.methods):
        claims = old.catalogue.methods[name].claims
        for id, claim in claims.items():
            is_repeat = claim.is_known_to_fail and id.rpartition(".")[0] in claims
            causes = () if is_repeat else _causes(old, new, claim, changes)
            later = claim if _carries_over(old, new, claim) else None
            later = later or new.catalogue.methods[name].claims.get(id)
            if not (causes and later):
                continue
            before, after = _tried(old, claim, seed), _tried(new, later, seed)
            is_mended = before.verdict == "refuted" and after.verdict in _HOLDS
            if is_mended or (before.verdict in _HOLDS and after.verdict not in _HOLDS):
                yield id, ClaimShift(before, after, causes)


def _tried(side: Side, claim: Claim, seed: int) -> ClaimResult:
    methods = [id.partition(".")[0] for id in (claim.id, *side.variants)]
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
        if any(detail.spreads for detail in change.details)
        if needs.intersection(change.reaches) or change.id in variants
    )


def _carries_over(old: Side, new: Side, claim: Claim) -> bool:
    """Whether the claim's unit-free form means on the new side what it meant on the old."""
    known = {id for method in new.catalogue.methods.values() for id in method.variants}
    pairs = [(old.quantities[id], new.quantities.get(id)) for id in _needs(claim)]
    return _variants(claim) <= known and all(
        b and are_comparable(a, b) and a.choices == b.choices and unit_change(a, b).is_identity
        for a, b in pairs
    )
