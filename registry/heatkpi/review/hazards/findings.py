"""Gathers the hazards of a method and its variants, each once, with the author's reasons."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import replace

import numpy as np

from heatkpi.ids import local_name
from heatkpi.model import graph
from heatkpi.model.objects import Catalogue, Method, Quantity
from heatkpi.review.hazards import messages
from heatkpi.review.hazards.candidates import Candidate, Hazard
from heatkpi.review.hazards.dead_branches import dead_branches
from heatkpi.review.hazards.in_functions import dead_in_every_call
from heatkpi.review.hazards.linear_forms import Knowledge, knowledge_of, narrowed
from heatkpi.review.hazards.ownership import (
    with_bare_bindings,
    written_acceptances,
    written_formulas,
    written_quantities,
    written_variants,
)
from heatkpi.review.hazards.search import witnesses
from heatkpi.review.hazards.search_space import Ground, SearchSpace
from heatkpi.review.hazards.unused import unused_functions, unused_instances, unused_quantities
from heatkpi.review.hazards.witness import Simplifier
from heatkpi.review.report import Finding

# For each formula with its variant, if one sets it, the dead branches of each of its Piecewise.
_Dead = dict[tuple[str, str], list[frozenset[int]]]


def searched_hazards(catalogue: Catalogue, method: Method, seed: int) -> dict[Hazard, Finding]:
    """The hazards that take a search. They depend only on the method and those that it uses."""
    own = with_bare_bindings(catalogue.used_by([method.name]), method)
    with np.errstate(all="ignore"):
        return dict(_searched(own, method, _reasons(catalogue, method), seed))


def _reasons(catalogue: Catalogue, method: Method) -> dict[Hazard, str]:
    accepted = written_acceptances(catalogue, method)
    return {Hazard(each.type, each.quantity, each.variant): each.reason for each in accepted}


def hazard_findings(
    catalogue: Catalogue,
    method: Method,
    seed: int,
    searched: Mapping[Hazard, Finding] | None = None,
) -> Iterator[Finding]:
    """Accepted findings have a `reason`. Any method of the catalogue may read a quantity.

    `searched` is what `searched_hazards` gave, if the caller has it.
    """
    reasons = _reasons(catalogue, method)
    found = dict(searched_hazards(catalogue, method, seed) if searched is None else searched)
    for quantity in unused_quantities(catalogue, method):
        found[Hazard("unused", quantity.id)] = messages.unused(quantity)
    order = {id: place for place, id in enumerate(method.quantities)}
    for hazard in sorted(found, key=lambda each: (order.get(each.id, len(order)), each)):
        yield replace(found[hazard], reason=reasons.get(hazard, ""))
    for function in unused_functions(catalogue, method):
        reason = reasons.get(Hazard("unused", function.id), "")
        yield replace(messages.unused_function(function), reason=reason)
    for instance in unused_instances(catalogue, method):
        ids = [id for id, each in method.quantities.items() if each.instance == instance.name]
        ids.append(f"{method.name}.{instance.name}")
        reason = next(filter(None, (reasons.get(Hazard("unused", id)) for id in ids)), "")
        yield replace(messages.unused_instance(method, instance), reason=reason)


def _searched(
    catalogue: Catalogue, method: Method, reasons: Mapping[Hazard, str], seed: int
) -> Iterator[tuple[Hazard, Finding]]:
    seen: set[Hazard] = set()
    dead: _Dead = {}
    simplifier = Simplifier()
    written = written_quantities(method)
    for variant in ("", *written_variants(method)):
        ground = Ground(catalogue, (variant,) if variant else ())
        # What one variant finds does not hang on how many numbers another has drawn.
        rng = np.random.default_rng([abs(seed), *variant.encode()])
        suspects: dict[str, None] = {}
        for space in ground.spaces(_reached(catalogue, written, variant)):
            known = knowledge_of(space)
            for formula, branches in dead_branches(space, known).items():
                # A plan that differs in its number of Piecewise proves nothing.
                before = dead.get(formula, branches)
                is_alike = len(before) == len(branches)
                dead[formula] = [*map(frozenset.intersection, before, branches)] if is_alike else []
            suspects |= {
                candidate.target: None for candidate in _open_candidates(space, known, method, seen)
            }
        for space in ground.spaces(list(suspects)):
            wanted = _open_candidates(space, knowledge_of(space), method, seen)
            for witness in witnesses(space, wanted, rng):
                hazard = witness.candidate.hazard
                # Accepted for this variant alone, it is still looked for under the next.
                if hazard._replace(variant=variant) in reasons:
                    hazard = hazard._replace(variant=variant)
                if hazard not in seen and (
                    shown := simplifier.shown(witness, is_brief=hazard in reasons)
                ):
                    seen.add(hazard)
                    yield hazard, messages.witnessed(catalogue, shown)
    formulas = {
        Hazard("dead_branch", id, variant): (definition, dead[id, variant])
        for id, variant, definition in written_formulas(method)
        if (id, variant) in dead
    }
    for hazard, unreached in dead_in_every_call(formulas, method.name):
        yield hazard, messages.dead(catalogue, hazard, unreached)


def _reached(catalogue: Catalogue, written: Mapping[str, Quantity], variant: str) -> list[str]:
    """The quantities whose values the variant can change, each after those that it needs."""
    changes = catalogue.variant(variant).changes if variant else {}
    needs = graph.dependencies(catalogue, [variant] if variant else [])
    reached = graph.reached(needs, changes) if variant else written
    return [
        id
        for id in graph.in_order(needs)
        if id in changes or (id in reached and id in written and written[id].definition)
    ]


def _open_candidates(
    space: SearchSpace, known: Knowledge, method: Method, seen: set[Hazard]
) -> list[Candidate]:
    written = written_quantities(method), written_variants(method)
    return [
        unsafe
        for candidate in space.candidates
        if candidate.hazard not in seen and _is_to_blame(candidate.hazard, space, *written)
        if (unsafe := narrowed(candidate, space, known))
    ]


def _is_to_blame(
    hazard: Hazard, space: SearchSpace, ids: Container[str], variants: Container[str]
) -> bool:
    """Whether the hazard belongs to this method, and not to one that it uses."""
    if hazard.variant:
        return hazard.variant in variants
    # A reference system lacks parts on purpose. It matters only where reference() reads it.
    is_reference = "reference" in map(local_name, space.ground.variants)
    return hazard.id in ids and not is_reference
