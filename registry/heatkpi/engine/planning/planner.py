"""Makes the plan for some targets, supplied quantities and variants."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import networkx as nx

from heatkpi.engine.plan import FixedLength, Plan, PlannedWarning, Step, Use
from heatkpi.engine.planning.emitter import Emitter, OpenLoop
from heatkpi.engine.planning.origins import Context, Request, Source, Sources
from heatkpi.engine.planning.places import check_loops, check_roots
from heatkpi.engine.planning.reads import Group, Node, Read, groups_in_order, reads_in
from heatkpi.errors import InputError
from heatkpi.gc_pause import gc_paused
from heatkpi.ids import Id, local_name
from heatkpi.language import limits
from heatkpi.model.fingerprint import fingerprint
from heatkpi.model.notes import notes_on
from heatkpi.model.objects import Catalogue, Definition, Quantity
from heatkpi.model.terms import Term


@gc_paused()
def make_plan(catalogue: Catalogue, request: Request) -> Plan:
    planner = _Planner(catalogue, request)
    plan = planner.plan()
    check_loops(plan)
    check_roots(plan, planner.past_unknowns)
    return plan


class _Planner:
    def __init__(self, catalogue: Catalogue, request: Request) -> None:
        self._catalogue = catalogue
        self._request = request
        self._sources = Sources(catalogue, request)
        self._emitter = Emitter(self._slot, self._given, self._sources.one_place_earlier)
        self._steps: list[Step] = []
        self._step_of: dict[Node, int] = {}
        self._shared: dict[object, int] = {}
        self._shared_loops: dict[object, list[int]] = {}
        self._inputs: dict[str, int] = {}
        self.past_unknowns: list[tuple[str, int, int]] = []

    def plan(self) -> Plan:
        request, top = self._request, Context(self._request.overlays)
        targets = [Node(id, top) for id in request.targets]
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

    def _reads_of(self, node: Node) -> list[Read]:
        definition = self._sources.of(*node).definition
        return list(reads_in(definition.term, node.context, self._sources)) if definition else []

    def _add(self, wanted: Iterable[Node]) -> None:
        """Give each of these a step, after all that it needs."""
        pending = [node for node in dict.fromkeys(wanted) if node not in self._step_of]
        needs: nx.DiGraph[Node] = nx.DiGraph()
        needs.add_nodes_from(pending)
        reads: dict[Node, list[Read]] = {}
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
        for group in groups_in_order(needs, reads, self._sources):
            if group.axis:
                self._add_loop(group, reads)
            else:
                (node,) = group.nodes
                self._step_of[node] = self._step(node, reads[node])
        for node, own in reads.items():
            self._note_past_unknowns(self._step_of[node], own)

    def _note_past_unknowns(self, step: int, reads: list[Read]) -> None:
        past = (read for read in reads if read.past_unknown and not read.only_if_given)
        self.past_unknowns += [(r.past_unknown, step, self._step_of[r.node]) for r in past]

    def _identity(self, node: Node, reads: list[Read], cycle: Mapping[Node, object]) -> object:
        """What decides a step's value. `cycle` has stand-ins for steps that are yet to come."""
        uses = (
            (self._step_of[r.node] if r.node in self._step_of else cycle[r.node], r.span)
            for r in reads
            if not r.only_if_given
        )
        asked = (self._sources.of(*read.node) for read in reads if read.only_if_given)
        return node.id, self._sources.of(*node), tuple(uses), tuple(asked)

    def _step(self, node: Node, reads: list[Read]) -> int:
        source = self._sources.of(*node)
        if source.origin in ("supplied", "missing"):
            return self._input(self._catalogue.quantity(node.id))
        # A quantity that an overlay does not reach is computed once, not once per context.
        identity = self._identity(node, reads, {})
        if identity not in self._shared:
            inputs = [self._steps[use.step] for use in self._uses(reads)]
            self._shared[identity] = self._new_step(node, reads, [node], inputs)
        return self._shared[identity]

    def _new_step(
        self, node: Node, reads: list[Read], cycle: Sequence[Node], inputs: Sequence[Step]
    ) -> int:
        """The value differs between contexts if one of the `cycle` or of the `inputs` does."""
        source, overlays = self._sources.of(*node), node.context.overlays
        sources = (self._sources.of(*each) for each in cycle if overlays)
        differs = any(each.is_afresh or each.set_by in overlays for each in sources)
        differs |= any(step.overlays for step in inputs)
        step = replace(
            _described(
                self._catalogue,
                self._catalogue.quantity(node.id),
                source,
                self._emit(node, source, reads),
            ),
            uses=self._uses(reads),
            overlays=overlays if differs else (),
            is_in_root=bool(node.context.unknown)
            and (source.origin == "unknown" or any(step.is_in_root for step in inputs)),
        )
        self._steps.append(step)
        return len(self._steps) - 1

    def _add_loop(self, group: Group, reads: Mapping[Node, list[Read]]) -> None:
        """Like a single step, a loop that an overlay does not reach is computed once."""
        nodes = sorted(group.nodes)
        places = {node: f"place {place}" for place, node in enumerate(nodes)}
        identity = tuple(self._identity(node, reads[node], places) for node in nodes)
        if identity not in self._shared_loops:
            self._emit_loop(group, reads)
            self._shared_loops[identity] = [self._step_of[node] for node in nodes]
        self._step_of.update(zip(nodes, self._shared_loops[identity], strict=True))

    def _emit_loop(self, group: Group, reads: Mapping[Node, list[Read]]) -> None:
        cycle = {node: node for node in group.nodes}
        holds_roots = not all(node.context.unknown for node in cycle)
        outside = self._steps_read_by(group.nodes, reads)
        # A root inside the loop has its own values to try, and they do not reach the states.
        around = [replace(s, is_in_root=False) if holds_roots else s for s in outside]
        slots = {step.slot for step in outside}

        def is_read_by(term: Term, context: Context) -> bool:
            found = reads_in(term, context, self._sources)
            return any(read.node in cycle and not read.only_if_given for read in found)

        slots = self._before_roots(slots) if holds_roots else slots
        self._emitter.loop = OpenLoop(group.axis, is_read_by, tuple(sorted(slots)))
        # A quantity that is read both inside and outside a root may be the same in both.
        shared: dict[object, int] = {}
        for node in group.nodes:
            if (identity := self._identity(node, reads[node], cycle)) not in shared:
                inputs = [*around, *(self._steps[use.step] for use in self._uses(reads[node]))]
                shared[identity] = self._new_step(node, reads[node], group.nodes, inputs)
            self._step_of[node] = shared[identity]
        self._emitter.close_loop()
        for node in group.nodes:
            index = self._shared[self._identity(node, reads[node], {})] = self._step_of[node]
            uses = self._uses(reads[node])
            self._steps[index] = replace(
                self._steps[index],
                uses=tuple(use for use in uses if use.step < index),
                later_uses=tuple(use for use in uses if use.step >= index),
            )

    def _steps_read_by(self, cycle: Sequence[Node], reads: Mapping[Node, list[Read]]) -> list[Step]:
        """The steps outside a cycle that it reads. Supplied inputs get their steps here."""
        found = []
        for node in cycle:
            asked = [read.node for read in reads[node] if read.only_if_given]
            supplied = (each for each in (*asked, node) if self._sources.of(*each).is_supplied)
            found += [self._input(self._catalogue.quantity(each.id)) for each in supplied]
            found += [use.step for use in self._uses(reads[node])]
        return [self._steps[step] for step in dict.fromkeys(found)]

    def _before_roots(self, slots: set[int]) -> set[int]:
        """A slot in a step that changes with a root's unknown gives way to its operands."""
        pending, seen, found = list(slots), set(slots), set()
        while pending:
            operation = self._emitter.operations[slot := pending.pop()]
            if self._steps[operation.step].is_in_root:
                pending += set(operation.operands) - seen
                seen.update(operation.operands)
            else:
                found.add(slot)
        return found

    def _emit(self, node: Node, source: Source, reads: list[Read]) -> int:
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
            self._steps.append(
                _described(self._catalogue, quantity, source, self._emitter.add("input"))
            )
        return self._inputs[quantity.id]

    def _add_asked_inputs(self, reads: list[Read]) -> None:
        for read in reads:
            if read.only_if_given and self._sources.of(*read.node).is_supplied:
                self._input(self._catalogue.quantity(read.node.id))

    def _unnamed(self, definition: Definition, context: Context) -> int:
        reads = list(reads_in(definition.term, context, self._sources))
        self._add(read.node for read in reads if not read.only_if_given)
        self._add_asked_inputs(reads)
        self._emitter.step = len(self._steps)
        slot = self._emitter.own_slot(definition.term, context)
        self._steps.append(Step("", slot, "formula", definition.text, self._uses(reads)))
        self._note_past_unknowns(len(self._steps) - 1, reads)
        return len(self._steps) - 1

    def _uses(self, reads: list[Read]) -> tuple[Use, ...]:
        """Inside a loop, the steps that are yet to come are left out."""
        known = (read for read in reads if read.node in self._step_of and not read.only_if_given)
        return tuple(Use(self._step_of[read.node], read.span) for read in known)

    def _slot(self, id: str, context: Context) -> int:
        return self._steps[self._step_of[Node(id, context)]].slot

    def _given(self, id: str, context: Context) -> int | bool:
        source = self._sources.of(id, context)
        if source.is_supplied:
            return self._steps[self._inputs[id]].slot
        return bool(source.set_by) or source.origin == "unknown"

    def _warnings(self, nodes: list[Node]) -> list[PlannedWarning]:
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

    def _beaten(self, nodes: list[Node]) -> dict[str, str]:
        """The supplied quantities that a variant replaces, with that variant."""
        return {
            node.id: source.set_by
            for node in nodes
            if node.id in self._request.supplied
            and ((source := self._sources.of(*node)).set_by or source.is_afresh)
        }

    def _notes(self, nodes: list[Node], beaten: dict[str, str]) -> Iterator[str]:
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


def _described(catalogue: Catalogue, quantity: Quantity, source: Source, slot: int) -> Step:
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
        notes=tuple(notes_on(catalogue, quantity, definition)) if definition else (),
        numeric_in=(definition and definition.numeric_in) or (),
    )
