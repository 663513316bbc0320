"""Puts the blocks in an order in which each comes after those that it reads.

Cells without a circular reference can still form blocks that need each other. That is a
recurrence if they read only the rows just above. Otherwise a series is split into its cells.
"""

from collections.abc import Iterable, Iterator

import networkx as nx

from heatkpi.importing.layout.blocks import Block, Layout
from heatkpi.importing.layout.tables import FARTHEST_BACK, swept
from heatkpi.importing.workbook.book import Area

# A range that moves with its formula is written out cell by cell up to this size.
LARGEST_MOVING_RANGE = 64


def in_order(layout: Layout) -> list[tuple[list[Block], bool]]:
    """Groups of blocks, each with whether it is a recurrence. It may change the layout."""
    pending = list(reversed(_knots(layout, layout.blocks())))
    ordered = []
    while pending:
        knot, is_cycle = pending.pop()
        if not is_cycle or _is_recurrence(layout, knot):
            ordered.append((knot, is_cycle))
            continue
        series = sorted((block for block in knot if block.axis), key=lambda b: len(b.cells))
        cells = [cell for block in knot for cell in block.cells.values() if cell in layout.forms]
        for block in series[: 1 + len(series) // 8]:
            layout.dissolve(block)
        pending += reversed(_knots(layout, dict.fromkeys(layout.owners[c][0] for c in cells)))
    # Inputs read nothing, and a series that was split may now read them directly.
    return sorted(ordered, key=lambda each: not each[0][0].is_input)


def _knots(layout: Layout, blocks: Iterable[Block]) -> list[tuple[list[Block], bool]]:
    graph: nx.DiGraph[Block] = nx.DiGraph()
    graph.add_nodes_from(blocks)
    known: dict[Area, Iterable[Block]] = {}
    for block in list(graph):
        for area in _areas(layout, block):
            if area not in known:
                found = (layout.in_series.get(cell) for cell in area.cells())
                known[area] = dict.fromkeys(each[0] for each in found if each and each[0] in graph)
            graph.add_edges_from((source, block) for source in known[area])
    groups = nx.condensation(graph)
    knots = (groups.nodes[node]["members"] for node in nx.topological_sort(groups))
    ordered = (sorted(knot, key=lambda block: block.first) for knot in knots)
    return [(knot, len(knot) > 1 or graph.has_edge(knot[0], knot[0])) for knot in ordered]


def _areas(layout: Layout, block: Block) -> Iterator[Area]:
    for form, cells in block.by_form(layout.forms).items():
        for reference in form.references:
            yield swept(reference, cells[min(cells)], cells[max(cells)])


def _is_recurrence(layout: Layout, knot: list[Block]) -> bool:
    if knot[0].axis is None or any(block.axis is not knot[0].axis for block in knot):
        return False
    same_row: nx.DiGraph[Block] = nx.DiGraph()
    members = set(knot)
    for block in knot:
        for form, cells in block.by_form(layout.forms).items():
            for reference in form.references:
                is_moving = all(edge.moves for edge in reference.ends(block.is_down))
                for place, cell in cells.items() if is_moving else [max(cells.items())]:
                    area = reference.area(cell)
                    for source, other in filter(None, map(layout.in_series.get, area.cells())):
                        if source not in members:
                            continue
                        is_near = is_moving and 0 <= place - other <= FARTHEST_BACK
                        if not is_near or area.size > LARGEST_MOVING_RANGE:
                            return False
                        if place == other:
                            same_row.add_edge(source, block)
    return nx.is_directed_acyclic_graph(same_row)
