"""Decides where a quantity's value comes from: a variant, the user, or its own definition."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from heatkpi.engine.plan import Origin
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.language import limits
from heatkpi.model import graph
from heatkpi.model.objects import Catalogue, DeclaredWarning, Definition
from heatkpi.model.terms import Term, subterms


@dataclass(frozen=True)
class Request:
    """What to plan. `partial` are the supplied quantities that are absent in some cases.

    `overlays` lie on top of `variants`, and make supplied values give way as reference() does.
    """

    targets: tuple[str, ...]
    supplied: frozenset[str] = frozenset()
    partial: frozenset[str] = frozenset()
    variants: tuple[str, ...] = ()
    overlays: tuple[str, ...] = ()
    extras: tuple[Definition, ...] = ()


class Context(NamedTuple):
    """What reference(), under() and root() have changed for the formulas inside them."""

    overlays: tuple[str, ...] = ()
    unknown: str = ""

    def inside(self, term: Term) -> Context:
        if term.operation == "root":
            if self.unknown:
                raise InputError("one root() needs another", "Supply the inner one's result.")
            return Context(self.overlays, term.options[0])
        overlays = (*(v for v in self.overlays if v not in term.options), *term.options)
        if len({local_name(variant) for variant in overlays}) > limits.NESTED_VARIANTS:
            raise InputError(
                f"variants nest deeper than the limit of {limits.NESTED_VARIANTS}",
                "Use fewer levels of under() and reference().",
            )
        return Context(overlays, self.unknown)


@dataclass(frozen=True)
class Source:
    """With both `is_supplied` and a definition, the definition fills the absent cases."""

    origin: Origin
    definition: Definition | None = None
    warnings: tuple[DeclaredWarning, ...] = ()
    set_by: str = ""
    is_supplied: bool = False
    is_afresh: bool = False


class Sources:
    def __init__(self, catalogue: Catalogue, request: Request) -> None:
        self._catalogue = catalogue
        self._request = request
        self.of = cache(self._source)
        self._changed_by = cache(self._reached)

    def _source(self, id: str, context: Context) -> Source:
        request, quantity = self._request, self._catalogue.quantity(id)
        if id == context.unknown:
            return Source("unknown")
        if found := self._catalogue.change(id, (*request.variants, *context.overlays)):
            variant, change = found
            warnings = (*quantity.lasting_warnings, *change.warnings)
            return Source("formula", change.definition, warnings, set_by=variant)
        is_supplied = id in request.supplied
        is_afresh = is_supplied and quantity.role != "input" and id in self._changed_by(context)
        is_supplied &= not is_afresh
        if is_supplied and (id not in request.partial or quantity.definition is None):
            return Source("supplied", warnings=quantity.lasting_warnings, is_supplied=True)
        if quantity.definition is None:
            return Source("missing", warnings=quantity.warnings)
        origin: Origin = "default" if quantity.role == "input" else quantity.role
        return Source(origin, quantity.definition, quantity.warnings, "", is_supplied, is_afresh)

    def one_place_earlier(self, previous: Term, context: Context) -> Context:
        """The context in which previous() reads. A root per place has left that place behind."""
        axes = self._catalogue.quantity(context.unknown).axes if context.unknown else ()
        return Context(context.overlays) if previous.along[0] in axes else context

    def is_changed_by_variants(self, id: str) -> bool:
        """Whether the chosen variants change what this quantity would be computed from."""
        return id in self._changed_by(Context(self._request.variants))

    def hides_change(self, id: str, context: Context) -> bool:
        """Whether a supplied input stands in for a default that the context would change."""
        default, source = self._catalogue.quantity(id).definition, self.of(id, context)
        if default is None or not source.is_supplied or not context.overlays:
            return False
        return not self._changed_by(Context(context.overlays)).isdisjoint(default.needs)

    def _reached(self, context: Context) -> set[str]:
        changed = [id for v in context.overlays for id in self._catalogue.variant(v).changes]
        if not (changed or context.unknown):
            return set()
        request = self._request
        variants = (*request.variants, *context.overlays)
        complete = request.supplied - request.partial
        needs = graph.dependencies(self._catalogue, variants, complete)
        found = graph.reached(needs, changed)
        if unknown := context.unknown:
            if self._catalogue.quantity(unknown).axes:
                # What follows from the root itself comes back only through previous().
                solved = [id for id in needs[unknown] if self._solves(id, unknown, variants)]
                needs.remove_nodes_from(solved)
            found |= graph.reached(needs, [unknown])
        return found

    def _solves(self, id: str, unknown: str, variants: tuple[str, ...]) -> bool:
        found = self._catalogue.change(id, variants)
        definition = (found[1] if found else self._catalogue.quantity(id)).definition
        terms = subterms(definition.term) if definition else ()
        return any(term.operation == "root" and term.options[0] == unknown for term in terms)
