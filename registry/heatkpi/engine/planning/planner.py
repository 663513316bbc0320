"""Makes the plan for some targets, supplied quantities and variants."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import networkx as nx

from heatkpi.engine.plan import FixedLength, Plan, PlannedWarning, Step, Use
from heatkpi.engine.planning.emitter import Emitter
from heatkpi.engine.planning.origins import Context, Request, Source, Sources
from heatkpi.errors import InputError
from heatkpi.gc_pause import gc_paused
from heatkpi.ids import Id, local_name
from heatkpi.language import limits
from heatkpi.language.syntax import Span
from heatkpi.model.fingerprint import fingerprint
from heatkpi.model.graph import loop_text
from heatkpi.model.objects import Catalogue, Definition, Quantity
from heatkpi.model.terms import Term


class _Node(NamedTuple):
    id: str
    context: Context


class _Read(NamedTuple):
    node: _Node
    span: Span | None
    only_if_given: bool = False


@gc_paused()
def make_plan(catalogue: Catalogue, request: Request) -> Plan:
    return _Planner(catalogue, request).plan()


def _reads(term: Term, context: Context) -> Iterator[_Read]:
    if term.operation in ("quantity", "given"):
        yield _Read(_Node(term.options[0], context), term.span, term.operation == "given")
    elif term.operation == "under":
        (inner,) = term.operands
        for read in _reads(inner, context.inside(term)):
            yield read._replace(span=term.span) if inner.operation == "quantity" else read
    elif term.operation == "root":
        function, *ends = term.operands
        inside = context.inside(term)
        reads = [_Read(_Node(inside.unknown, inside), None), *_reads(function, inside)]
        yield from (read._replace(span=None) for read in reads)
        for end in ends:
            yield from _reads(end, context)
    else:
        for operand in term.operands:
            yield from _reads(operand, context)


class _Planner:
    def __init__(self, catalogue: Catalogue, request: Request) -> None:
        self._catalogue = catalogue
        self._request = request
        self._sources = Sources(catalogue, request)
        self._emitter = Emitter(self._slot, self._given)
        self._steps: list[Step] = []
        self._step_of: dict[_Node, int] = {}
        self._shared: dict[object, int] = {}
        self._inputs: dict[str, int] = {}

    def plan(self) -> Plan:
        request, top = self._request, Context(self._request.overlays)
        targets = [_Node(id, top) for id in request.targets]
        self._add(targets)
        extras = tuple(self._unnamed(definition, top) for definition in request.extras)
        needed = list(self._step_of)
        warnings = self._warnings(needed) if targets else []
        formulas = [
            (self._catalogue.quantity(node.id), *_cited(self._sources.of(*node))) for node in needed
        ]
        methods = dict.fromkeys(Id(node.id).method for node in needed)
        beaten = self._beaten(needed)
        return Plan(
            operations=tuple(self._emitter.operations),
            steps=tuple(self._steps),
            targets=tuple(self._step_of[node] for node in targets),
            extras=extras,
            warnings=(*warnings, *self._emitter.warnings),
            notes=tuple(self._notes(needed, beaten)),
            unused=tuple(sorted(request.supplied - self._inputs.keys() - beaten.keys())),
            axes=self._axes(),
            lengths=self._lengths(),
            variants=(*request.variants, *request.overlays),
            editions=tuple((name, self._catalogue.methods[name].edition) for name in methods),
            fingerprint=fingerprint(self._catalogue, formulas),
        )

    def _reads_of(self, node: _Node) -> list[_Read]:
        definition = self._sources.of(*node).definition
        return list(_reads(definition.term, node.context)) if definition else []

    def _add(self, wanted: Iterable[_Node]) -> None:
        """Give each of these a step, after all that it needs."""
        pending = [node for node in dict.fromkeys(wanted) if node not in self._step_of]
        needs: nx.DiGraph[_Node] = nx.DiGraph()
        needs.add_nodes_from(pending)
        reads: dict[_Node, list[_Read]] = {}
        while pending:
            if (node := pending.pop()) in reads:
                continue
            reads[node] = self._reads_of(node)
            new = [r.node for r in reads[node] if not (r.only_if_given or r.node in self._step_of)]
            needs.add_edges_from((node, need) for need in new)
            pending += new
            if len(reads) + len(self._step_of) > limits.STEPS:
                message = f"this needs more steps than the limit of {limits.STEPS}"
                raise InputError(message, "Ask for fewer results.")
        for node in nx.dfs_postorder_nodes(needs):
            if any(need not in self._step_of for need in needs[node]):
                loop = [edge[0].id for edge in nx.find_cycle(needs, node)]
                raise InputError(
                    f"these variants together make a loop: {loop_text([*loop, loop[0]])}",
                    "Leave one of the variants out.",
                )
            self._step_of[node] = self._step(node, reads[node])

    def _step(self, node: _Node, reads: list[_Read]) -> int:
        source, quantity = self._sources.of(*node), self._catalogue.quantity(node.id)
        if source.origin in ("supplied", "missing"):
            return self._input(quantity)
        uses = self._uses(reads)
        asked = [self._sources.of(*read.node) for read in reads if read.only_if_given]
        # A quantity that an overlay does not reach is computed once, not once per context.
        identity = (node.id, source, uses, tuple(asked))
        if identity not in self._shared:
            overlays = node.context.overlays
            inputs = [self._steps[use.step] for use in uses]
            differs = source.is_afresh or source.set_by in overlays
            differs |= any(step.overlays for step in inputs)
            step = replace(
                _described(quantity, source, self._emit(node, source, reads)),
                uses=uses,
                overlays=overlays if differs else (),
                is_in_root=bool(node.context.unknown)
                and (source.origin == "unknown" or any(step.is_in_root for step in inputs)),
            )
            self._shared[identity] = len(self._steps)
            self._steps.append(step)
        return self._shared[identity]

    def _emit(self, node: _Node, source: Source, reads: list[_Read]) -> int:
        self._add_asked_inputs(reads)
        supplied = self._input(self._catalogue.quantity(node.id)) if source.is_supplied else None
        self._emitter.step = len(self._steps)
        if source.definition is None:
            return self._emitter.add("unknown")
        slot = self._emitter.own_slot(source.definition.term, node.context)
        if supplied is None:
            return slot
        return self._emitter.add("fallback", self._steps[supplied].slot, slot)

    def _input(self, quantity: Quantity) -> int:
        if quantity.id not in self._inputs:
            self._inputs[quantity.id] = self._emitter.step = len(self._steps)
            source = Source("supplied" if quantity.id in self._request.supplied else "missing")
            self._steps.append(_described(quantity, source, self._emitter.add("input")))
        return self._inputs[quantity.id]

    def _add_asked_inputs(self, reads: list[_Read]) -> None:
        for read in reads:
            if read.only_if_given and self._sources.of(*read.node).is_supplied:
                self._input(self._catalogue.quantity(read.node.id))

    def _unnamed(self, definition: Definition, context: Context) -> int:
        reads = list(_reads(definition.term, context))
        self._add(read.node for read in reads if not read.only_if_given)
        self._add_asked_inputs(reads)
        self._emitter.step = len(self._steps)
        slot = self._emitter.own_slot(definition.term, context)
        self._steps.append(Step("", slot, "formula", definition.text, self._uses(reads)))
        return len(self._steps) - 1

    def _uses(self, reads: list[_Read]) -> tuple[Use, ...]:
        return tuple(Use(self._step_of[r.node], r.span) for r in reads if not r.only_if_given)

    def _slot(self, id: str, context: Context) -> int:
        return self._steps[self._step_of[_Node(id, context)]].slot

    def _given(self, id: str, context: Context) -> int | bool:
        source = self._sources.of(id, context)
        if source.is_supplied:
            return self._steps[self._inputs[id]].slot
        return bool(source.set_by) or source.origin == "unknown"

    def _warnings(self, nodes: list[_Node]) -> list[PlannedWarning]:
        warnings = []
        seen: set[int] = set()
        for node in sorted(nodes, key=lambda node: len(node.context.overlays)):
            step = self._step_of[node]
            if step not in seen and not self._steps[step].is_in_root:
                seen.add(step)
                for warning in self._sources.of(*node).warnings:
                    condition = self._unnamed(warning.when, Context(node.context.overlays))
                    slot = self._steps[condition].slot
                    warnings.append(PlannedWarning(step, slot, warning.message))
        return warnings

    def _beaten(self, nodes: list[_Node]) -> dict[str, str]:
        """The supplied quantities that a variant replaces, with that variant."""
        return {
            node.id: source.set_by
            for node in nodes
            if node.id in self._request.supplied
            and ((source := self._sources.of(*node)).set_by or source.is_afresh)
        }

    def _notes(self, nodes: list[_Node], beaten: dict[str, str]) -> Iterator[str]:
        request = self._request
        for node in nodes:
            if self._sources.hides_change(*node):
                variant = local_name(node.context.overlays[-1])
                opening = f"{node.id}: your value holds under {variant} too"
                yield f"{opening}, though its default would change"
        for id in dict.fromkeys(node.id for node in nodes if node.id in request.supplied):
            if found := self._catalogue.change(id, request.variants):
                yield f"{id}: the variant {local_name(found[0])} sets it, so your value is not used"
            elif (
                id not in beaten
                and self._catalogue.quantity(id).role != "input"
                and self._sources.is_changed_by_variants(id)
            ):
                yield f"{id}: your value is used as it is, though the variant would change it"

    def _axes(self) -> tuple[str, ...]:
        of_steps = (axis for step in self._steps for axis in step.axes)
        of_operations = (axis for each in self._emitter.operations for axis in each.along)
        return tuple(dict.fromkeys([*of_steps, *of_operations]))

    def _lengths(self) -> tuple[FixedLength, ...]:
        listed = [
            FixedLength(
                each.along[0], len(each.numbers or each.operands), self._steps[each.step].id
            )
            for each in self._emitter.operations
            if each.along and each.name in ("constant", "stack")
        ]
        declared = [
            FixedLength(axis, length, "")
            for axis in self._axes()
            if Id(axis).is_qualified and (length := self._catalogue.axis(axis).length)
        ]
        return tuple(dict.fromkeys([*declared, *listed]))


def _cited(source: Source) -> tuple[Definition | None, str]:
    return source.definition, source.set_by


def _described(quantity: Quantity, source: Source, slot: int) -> Step:
    definition = source.definition
    return Step(
        quantity.id,
        slot,
        source.origin,
        text=definition.text if definition else "",
        title=quantity.title,
        unit=quantity.measure,
        choices=quantity.choices,
        axes=quantity.axes,
        ref=definition.ref if definition else "",
        evidence=definition.evidence if definition else "",
        set_by=source.set_by,
        is_afresh=source.is_afresh,
    )
