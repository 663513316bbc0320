"""Lists the quantities that a formula reads, and orders quantities for planning."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import networkx as nx

from heatkpi.engine.planning.origins import Context, Sources
from heatkpi.errors import InputError
from heatkpi.language.syntax import Span
from heatkpi.model.building.loops import axis_of_cycle
from heatkpi.model.graph import loop_text
from heatkpi.model.terms import Term


class Node(NamedTuple):
    id: str
    context: Context


class Read(NamedTuple):
    """`delays` are the axes of the previous() calls around it.

    `past_unknown` names the unknown of a root per place, if such a call leads out of that root.
    """

    node: Node
    span: Span | None
    only_if_given: bool = False
    delays: tuple[str, ...] = ()
    past_unknown: str = ""


def reads_in(term: Term, context: Context, sources: Sources) -> Iterator[Read]:
    if term.operation in ("quantity", "given"):
        yield Read(Node(term.options[0], context), term.span, term.operation == "given")
    elif term.operation == "under":
        (inner,) = term.operands
        for read in reads_in(inner, context.inside(term), sources):
            yield read._replace(span=term.span) if inner.operation == "quantity" else read
    elif term.operation == "root":
        function, *ends = term.operands
        inside = context.inside(term)
        reads = [Read(Node(inside.unknown, inside), None), *reads_in(function, inside, sources)]
        yield from (read._replace(span=None) for read in reads)
        for end in ends:
            yield from reads_in(end, context, sources)
    elif term.operation == "previous":
        value, start = term.operands
        earlier = sources.one_place_earlier(term, context)
        left = context.unknown if earlier != context else ""
        for read in reads_in(value, earlier, sources):
            delays = (*read.delays, *term.along)
            yield read._replace(delays=delays, past_unknown=read.past_unknown or left)
        yield from reads_in(start, context, sources)
    else:
        for operand in term.operands:
            yield from reads_in(operand, context, sources)


class Group(NamedTuple):
    """One quantity, or those of a cycle along `axis` in the order in which they are computed."""

    nodes: Sequence[Node]
    axis: str = ""


def groups_in_order(
    needs: nx.DiGraph[Node], reads: Mapping[Node, Sequence[Read]], sources: Sources
) -> Iterator[Group]:
    """The groups in dependency order. An edge runs from a quantity to one that it needs."""
    order = {node: place for place, node in enumerate(nx.dfs_postorder_nodes(needs))}
    cycles: dict[Node, set[Node]] = {}
    if any(order[need] >= order[node] for node, need in needs.edges):
        cycles = {node: own for own in nx.strongly_connected_components(needs) for node in own}
    waiting: dict[int, list[Node]] = {}
    for node in order:
        if len(cycle := cycles.get(node, ())) < 2 and not needs.has_edge(node, node):
            yield Group([node])
            continue
        # In postorder, a cycle's last quantity comes after the cycle's dependencies.
        (nodes := waiting.setdefault(id(cycle), [])).append(node)
        if len(nodes) == len(cycle):
            yield _cycle(nodes, reads, sources)


def _cycle(nodes: list[Node], reads: Mapping[Node, Sequence[Read]], sources: Sources) -> Group:
    own = set(nodes)
    inner = [(n, r) for n in nodes for r in reads[n] if r.node in own and not r.only_if_given]
    terms = {n.id: found.term for n in nodes if (found := sources.of(*n).definition)}
    axis = axis_of_cycle(terms)
    current: nx.DiGraph[Node] = nx.DiGraph()
    current.add_nodes_from(nodes)
    current.add_edges_from((node, read.node) for node, read in inner if axis not in read.delays)
    if not nx.is_directed_acyclic_graph(current):
        loop = [edge[0].id for edge in nx.find_cycle(current, nodes[0] if not axis else None)]
        raise InputError(
            f"these variants together make a loop: {loop_text([*loop, loop[0]])}",
            "Leave one of the variants out.",
        )
    return Group(list(nx.dfs_postorder_nodes(current)), axis)
