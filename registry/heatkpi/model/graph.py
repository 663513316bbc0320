"""The dependency graph. An edge runs from a quantity to the one that needs it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache

import networkx as nx

from heatkpi.model.objects import Catalogue, Definition
from heatkpi.model.terms import Term, subterms

Needs = Mapping[str, Sequence[str]]


def graph_of(needs: Needs) -> nx.DiGraph[str]:
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(needs)
    graph.add_edges_from((need, id) for id, own in needs.items() for need in own)
    return graph


def knots(graph: nx.DiGraph[str]) -> list[set[str]]:
    """The groups of quantities that need each other."""
    groups = nx.strongly_connected_components(graph)
    return [g for g in groups if len(g) > 1 or graph.has_edge(min(g), min(g))]


def loop_in(graph: nx.DiGraph[str], knot: Collection[str], start: str) -> list[str]:
    """A shortest loop through `start`, in which each quantity needs the next."""
    paths = nx.single_source_shortest_path(graph.subgraph(knot), start)
    last = min((id for id in paths if graph.has_edge(id, start)), key=lambda id: len(paths[id]))
    return [start, *reversed(paths[last])]


def loop_text(loop: Sequence[str]) -> str:
    return " -> ".join(loop if len(loop) <= 24 else [*loop[:12], "...", *loop[-12:]])


def in_order(graph: nx.DiGraph[str]) -> list[str]:
    """The quantities in dependency order, as far as loops allow."""
    return list(nx.dfs_postorder_nodes(graph.reverse(copy=False)))


def in_checking_order(needs: Needs, current: Callable[[str], Sequence[str]]) -> list[str]:
    """As `in_order`. Within a cycle, only the needs at the `current` place count."""
    graph = graph_of(needs)
    for knot in knots(graph):
        for id in knot:
            delayed = knot.intersection(needs[id]).difference(current(id))
            graph.remove_edges_from((need, id) for need in delayed)
    return in_order(graph)


def reached(graph: nx.DiGraph[str], sources: Iterable[str]) -> set[str]:
    """The sources and their descendants."""
    present = [id for id in sources if id in graph]
    return {id for layer in nx.bfs_layers(graph, present) for id in layer}


def dependencies(
    catalogue: Catalogue, variants: Sequence[str] = (), supplied: Collection[str] = ()
) -> nx.DiGraph[str]:
    """The graph under some variants. An input that is supplied does not need its default.

    A formula with reference(X) also needs what the reference system's formulas for X need.
    """
    definitions = _definitions(catalogue, variants, supplied)
    graph = graph_of(_needs(definitions))

    @cache
    def needs_under(overlay: tuple[str, ...]) -> list[tuple[set[str], Sequence[str]]]:
        """For each formula that the overlay sets, what follows from it and what it needs."""
        changes = [c for variant in overlay for c in catalogue.variant(variant).changes.items()]
        own = [(id, change.definition.needs) for id, change in changes if change.definition.needs]
        if not own:
            return []
        overlaid = graph_of(_needs(_definitions(catalogue, [*variants, *overlay], supplied)))
        return [(reached(overlaid, [id]), needs) for id, needs in own]

    for id, definition in definitions.items():
        for overlay, names in _overlays(definition.term) if definition else ():
            graph.add_edges_from(
                (need, id)
                for followers, needs in needs_under(overlay)
                if not followers.isdisjoint(names)
                for need in needs
            )
    return graph


def _definitions(
    catalogue: Catalogue, variants: Sequence[str], supplied: Collection[str]
) -> dict[str, Definition | None]:
    definitions = {
        id: None if quantity.role == "input" and id in supplied else quantity.definition
        for method in catalogue.methods.values()
        for id, quantity in method.quantities.items()
    }
    for variant in variants:
        changes = catalogue.variant(variant).changes
        definitions |= {id: change.definition for id, change in changes.items()}
    return definitions


def _needs(definitions: Mapping[str, Definition | None]) -> Needs:
    return {id: definition.needs if definition else () for id, definition in definitions.items()}


def _overlays(term: Term) -> Iterator[tuple[tuple[str, ...], list[str]]]:
    for outer in subterms(term):
        if outer.operation == "under":
            inner = subterms(outer)
            yield outer.options, [t.options[0] for t in inner if t.operation == "quantity"]
