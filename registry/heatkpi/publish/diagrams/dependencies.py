"""The part of the dependency graph around one quantity, as trees, whose lines never cross."""

from __future__ import annotations

from dataclasses import dataclass

import networkx as nx

# The second step back is drawn only while the graph keeps to about a screen.
_MOST_ROWS = 18


@dataclass(frozen=True)
class Branch:
    """A quantity, with those that it needs. `hidden` counts them instead where there is no room.

    `user` is the quantity that needs it.
    """

    id: str
    user: str
    needs: tuple[Branch, ...] = ()
    hidden: int = 0


def needs_of(graph: nx.DiGraph[str], id: str) -> tuple[Branch, ...]:
    """The direct dependencies of a quantity, and theirs as far as they fit, smallest first."""
    direct = list(graph.predecessors(id))
    rows, opened = len(direct), set()
    # In a recurrence a quantity needs itself, and what that needs is already drawn.
    further = (need for need in direct if need != id and graph.in_degree(need))
    for need in sorted(further, key=graph.in_degree):
        rows += graph.in_degree(need) - 1
        if rows <= _MOST_ROWS:
            opened.add(need)

    def closed(need: str, user: str) -> Branch:
        return Branch(need, user, hidden=0 if need == id else graph.in_degree(need))

    return tuple(
        Branch(need, id, tuple(closed(each, need) for each in graph.predecessors(need)))
        if need in opened
        else closed(need, id)
        for need in direct
    )
