"""Sorts components into columns, so that flows run from left to right and seldom cross."""

from __future__ import annotations

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from statistics import fmean

import networkx as nx


@dataclass(frozen=True)
class Arrow:
    source: str
    sink: str
    kind: str


@dataclass(frozen=True)
class Wire:
    """The arrows of one kind that leave a component to the right, or return to it from there."""

    root: str
    kind: str
    is_backward: bool


# A column holds components, and the wires that pass between them.
Slot = str | Wire


@dataclass(frozen=True)
class Link:
    """A wire's way from one column to the next, and the arrows that take it."""

    left: Slot
    right: Slot
    wire: Wire
    arrows: tuple[Arrow, ...]


@dataclass(frozen=True)
class Columns:
    """`links[n]` joins `slots[n]` to `slots[n + 1]`."""

    slots: list[list[Slot]]
    links: list[list[Link]]


def in_columns(components: Sequence[str], arrows: Sequence[Arrow]) -> Columns:
    column = _column_numbers(components, arrows)
    count = max(column.values()) + 1
    gaps: list[dict[tuple[Slot, Slot, Wire], list[Arrow]]] = [{} for _ in range(count - 1)]
    slots: list[list[Slot]] = [[c for c in components if column[c] == n] for n in range(count)]
    for arrow in arrows:
        root, end = sorted((arrow.source, arrow.sink), key=column.__getitem__)
        wire = Wire(root, arrow.kind, root != arrow.source)
        way: list[Slot] = [root, *[wire] * (column[end] - column[root] - 1), end]
        for n, (left, right) in enumerate(pairwise(way), column[root]):
            gaps[n].setdefault((left, right, wire), []).append(arrow)
            if right not in slots[n + 1]:
                slots[n + 1].append(right)
    links = [[Link(*key, tuple(own)) for key, own in gap.items()] for gap in gaps]
    return Columns(_untangled(slots, links), links)


def _column_numbers(components: Sequence[str], arrows: Sequence[Arrow]) -> dict[str, int]:
    """An arrow that would close a loop is the one that runs backward."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(components)
    for arrow in arrows:
        if not nx.has_path(graph, arrow.sink, arrow.source):
            graph.add_edge(arrow.source, arrow.sink)
    column = {c: n for n, group in enumerate(nx.topological_generations(graph)) for c in group}
    for name in components:
        if not graph.in_degree(name) and graph.out_degree(name):
            column[name] = min(column[sink] for sink in graph[name]) - 1
    return column


def _untangled(slots: list[list[Slot]], links: list[list[Link]]) -> list[list[Slot]]:
    """The best of several sweeps, each of which moves every slot towards its neighbours."""
    shuffler = random.Random(0)
    best, fewest = slots, _crossings(slots, links)
    # Counting crossings takes the square of the links, so large plants get fewer tries.
    for _ in range(min(60, 1 + 100_000 // (1 + sum(len(gap) ** 2 for gap in links)))):
        if not fewest:
            break
        trial = [shuffler.sample(column, len(column)) for column in slots]
        for n in [*range(len(trial)), *reversed(range(len(trial)))] * 2:
            places = [{s: (i + 0.5) / len(c) for i, s in enumerate(c)} for c in trial]
            trial[n].sort(key=pulls(n, places, links).__getitem__)
        if (crossings := _crossings(trial, links)) < fewest:
            best, fewest = trial, crossings
    return best


def pulls(
    n: int, places: Sequence[Mapping[Slot, float]], links: list[list[Link]]
) -> dict[Slot, float]:
    """For each slot of column `n`, the mean place of its neighbours."""
    near: dict[Slot, list[float]] = {slot: [] for slot in places[n]}
    for link in links[n - 1] if n else ():
        near[link.right].append(places[n - 1][link.left])
    for link in links[n] if n < len(links) else ():
        near[link.left].append(places[n + 1][link.right])
    return {slot: fmean(own or [places[n][slot]]) for slot, own in near.items()}


def _crossings(slots: list[list[Slot]], links: list[list[Link]]) -> int:
    places = [{slot: i for i, slot in enumerate(column)} for column in slots]
    return sum(
        (left[a.left] - left[b.left]) * (right[a.right] - right[b.right]) < 0
        for (left, right), gap in zip(pairwise(places), links, strict=True)
        for a, b in combinations(gap, 2)
    )
