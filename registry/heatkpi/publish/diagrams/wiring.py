"""Places the columns' components, and routes their wires at right angles."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise

from heatkpi.publish.diagrams.columns import Arrow, Columns, Link, Slot, Wire, pulls
from heatkpi.publish.diagrams.drawing import Point

# For each slot of a column, the height at which each wire meets it.
Ports = dict[tuple[Slot, Wire], float]


@dataclass(frozen=True)
class Route:
    """`points` run with the flow. `has_head` says that they end at a component."""

    points: tuple[Point, ...]
    arrows: tuple[Arrow, ...]
    has_head: bool


@dataclass(frozen=True)
class Wiring:
    """`boxes` has each component's x, y, width and height."""

    width: float
    height: float
    boxes: Mapping[str, tuple[float, float, float, float]]
    routes: tuple[Route, ...]


def wired(columns: Columns, sizes: Mapping[str, Point], pitch: float) -> Wiring:
    """`sizes` are the least that the labels need, and `pitch` is the distance between wires."""
    heights = [_heights(columns, n, sizes, pitch) for n in range(len(columns.slots))]
    middles = _middles(columns, heights, pitch)
    boxes, routes, x = {}, list[Route](), 0.0
    for n, slots in enumerate(columns.slots):
        names = [slot for slot in slots if isinstance(slot, str)]
        width = max(sizes[name][0] for name in names)
        for name in names:
            boxes[name] = (x, middles[n][name] - heights[n][name] / 2, width, heights[n][name])
        if n < len(columns.links):
            links = columns.links[n]
            here, there = middles[n : n + 2]
            starts = _ports([(k.left, k.wire, k.right) for k in links], here, there, pitch)
            ends = _ports([(k.right, k.wire, k.left) for k in links], there, here, pitch)
            tracks = _tracks(links, starts, ends)
            _part_overlaps(links, starts, ends, tracks, pitch)
            there |= {slot: y for (slot, wire), y in ends.items() if slot == wire}
            lead = pitch * (2 if any(wire.is_backward for wire in tracks) else 1)
            right = x + width + lead + pitch * (len(tracks) + 1)
            for link in links:
                left = x if link.left == link.wire else x + width
                track = x + width + lead + pitch * tracks.index(link.wire)
                start, end = starts[link.left, link.wire], ends[link.right, link.wire]
                routes.append(_route(link, (left, start), track, (right, end)))
            width = right - x
        x += width
    bottom = max(y + heights[n][s] / 2 for n, own in enumerate(middles) for s, y in own.items())
    return Wiring(x, bottom, boxes, tuple(routes))


def _route(link: Link, start: Point, track: float, end: Point) -> Route:
    points = (start, (track, start[1]), (track, end[1]), end)
    if link.wire.is_backward:
        return Route(points[::-1], link.arrows, link.left != link.wire)
    return Route(points, link.arrows, link.right != link.wire)


def _heights(
    columns: Columns, n: int, sizes: Mapping[str, Point], pitch: float
) -> dict[Slot, float]:
    """A component is high enough for the wires on either side."""
    before = columns.links[n - 1] if n else []
    after = columns.links[n] if n < len(columns.links) else []
    heights: dict[Slot, float] = {}
    for slot in columns.slots[n]:
        wires = max(
            len({link.wire for link in before if link.right == slot}),
            len({link.wire for link in after if link.left == slot}),
        )
        heights[slot] = max(sizes[slot][1], pitch * (wires + 1)) if isinstance(slot, str) else 0
    return heights


def _middles(
    columns: Columns, heights: Sequence[Mapping[Slot, float]], pitch: float
) -> list[dict[Slot, float]]:
    """Each slot as near to its neighbours as the order of its column allows."""
    offsets = [
        list(
            accumulate(
                ((own[a] + own[b]) / 2 + 1.5 * pitch for a, b in pairwise(slots)),
                initial=own[slots[0]] / 2,
            )
        )
        for slots, own in zip(columns.slots, heights, strict=True)
    ]
    needed = [own[-1] + heights[n][columns.slots[n][-1]] / 2 for n, own in enumerate(offsets)]
    middles = [
        {slot: y + (max(needed) - needed[n]) / 2 for slot, y in zip(slots, offsets[n], strict=True)}
        for n, slots in enumerate(columns.slots)
    ]
    for n in [*range(len(middles)), *reversed(range(len(middles)))] * 6:
        wanted = pulls(n, middles, columns.links)
        slots = columns.slots[n]
        shifts = _rising([wanted[slot] - y for slot, y in zip(slots, offsets[n], strict=True)])
        for slot, y, shift in zip(slots, offsets[n], shifts, strict=True):
            middles[n][slot] = round(y + min(max(shift, 0), max(needed) - needed[n]))
    return middles


def _rising(values: Sequence[float]) -> list[float]:
    """The nearest sequence that never falls.

    >>> _rising([1.0, 4.0, 2.0])
    [1.0, 3.0, 3.0]
    """
    pools: list[tuple[float, int]] = []
    for total in values:
        count = 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            earlier = pools.pop()
            total, count = total + earlier[0], count + earlier[1]
        pools.append((total, count))
    return [total / count for total, count in pools for _ in range(count)]


def _ports(
    ends: Sequence[tuple[Slot, Wire, Slot]],
    here: Mapping[Slot, float],
    there: Mapping[Slot, float],
    pitch: float,
) -> Ports:
    """Wires meet a slot in the order of their far ends."""
    wires: dict[Slot, dict[Wire, None]] = {}
    for slot, wire, _ in sorted(ends, key=lambda end: there[end[2]]):
        wires.setdefault(slot, {})[wire] = None
    return {
        (slot, wire): here[slot] + pitch * (i - (len(own) - 1) / 2)
        for slot, own in wires.items()
        for i, wire in enumerate(own)
    }


def _tracks(links: Sequence[Link], starts: Ports, ends: Ports) -> list[Wire]:
    """The order of the wires' upright parts, from left to right, with few crossings."""
    start = {link.wire: starts[link.left, link.wire] for link in links}
    stops = {wire: [y for (_, own), y in ends.items() if own == wire] for wire in start}
    spans = {wire: (min(y, *stops[wire]), max(y, *stops[wire])) for wire, y in start.items()}

    def cost(left: Wire, right: Wire) -> int:
        return (
            (spans[left][0] <= start[right] <= spans[left][1])
            + sum(spans[right][0] <= y <= spans[right][1] for y in stops[left])
            + sum(10 for y in stops[left] if abs(y - start[right]) < 4)
        )

    order: list[Wire] = []
    for wire in [*start] * 2:
        order = [other for other in order if other != wire]
        costs = [*accumulate((cost(o, wire) - cost(wire, o) for o in order), initial=0)]
        order.insert(costs.index(min(costs)), wire)
    return order


def _part_overlaps(
    links: Sequence[Link], starts: Ports, ends: Ports, tracks: Sequence[Wire], pitch: float
) -> None:
    """Two wires on one line would read as a flow that does not exist."""
    start = {link.wire: starts[link.left, link.wire] for link in links}
    for (slot, wire), y in ends.items():
        if slot == wire and abs(y - start[wire]) < pitch / 2:
            ends[slot, wire] = start[wire]
    for left, right in combinations(tracks, 2):
        for (slot, wire), y in ends.items():
            if wire == left and abs(y - start[right]) < pitch / 3:
                ends[slot, wire] = start[right] + pitch / 3 * (1 if y > start[right] else -1)
