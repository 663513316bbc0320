"""What exported code must know besides its formulas: inputs, axes, results and warnings."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from heatkpi.engine.codegen.program import program_of
from heatkpi.engine.codegen.tree import Program, Statement
from heatkpi.engine.plan import Plan, Step
from heatkpi.engine.planning.slots import lists_behind
from heatkpi.engine.results.missing import names_to_ask_for
from heatkpi.engine.results.outcome import cited
from heatkpi.export.absence import guarded
from heatkpi.export.code.conditions import with_conditions
from heatkpi.export.selection import Selection
from heatkpi.model.objects import TRUTH, Range
from heatkpi.model.ranges import outermost, range_text

Record = dict[str, Any]


@dataclass(frozen=True)
class Interface:
    """In its records, `name` is a variable's. What would be empty or false is left out.

    `conditions` has, for each step with an `applies_when`, the step that says where it applies.
    """

    selection: Selection
    plan: Plan
    program: Program
    conditions: Mapping[int, int]

    @property
    def tables(self) -> dict[str, Any]:
        return {
            "METHOD": self.method,
            "INPUTS": self.inputs,
            "RESULTS": self.results,
            "AXES": self.axes,
            "STEPS": self.steps,
            "WARNINGS": list(self._warnings()),
            "UNUSED": self.unused,
        }

    @property
    def method(self) -> Record:
        return cited(self.plan)

    @cached_property
    def inputs(self) -> dict[str, Record]:
        selection, plan = self.selection, self.plan
        by_id = {plan.steps[each.step].id: each for each in self.program.inputs}
        defaults: dict[str, dict[str, int]] = {}
        lists_of = lists_behind(plan)
        for operation in plan.operations:
            if operation.name == "fallback":
                lists = lists_of(operation.operands[1:])
                own = defaults.setdefault(plan.steps[operation.step].id, {})
                own |= {axis: n for axis, n in lists.items() if axis in self.program.extents}
        asked = names_to_ask_for(selection.catalogue, selection.calculation.plan(selection.given))
        records = {}
        for id in dict.fromkeys([*(id for id in selection.inputs if id in by_id), *by_id]):
            quantity = selection.catalogue.quantity(id)
            records[id] = self._described(plan.steps[by_id[id].step]) | _bounds(quantity.allowed)
            records[id] |= _filled(
                range=range_text(quantity.allowed, quantity.measure),
                order=quantity.order,
                optional=id in selection.optional,
                has_default=id in defaults,
                default_lengths=defaults.get(id),
                asked_as=asked[id] if asked.get(id, id) != id and asked[id] in by_id else "",
            )
        return records

    @cached_property
    def results(self) -> dict[str, Record]:
        """The `optional` ones stand for a whole method, and are given if the inputs allow."""
        optional = self.selection.calculation.optional
        steps = (self.plan.steps[index] for index in self.plan.targets)
        return {s.id: self._described(s) | _filled(optional=s.id in optional) for s in steps}

    @cached_property
    def axes(self) -> dict[str, Record]:
        records: dict[str, Record] = {a: {"length": n} for a, n in self.program.lengths.items()}
        for axis, extent in self.program.extents.items():
            records[axis] = {"size": extent.size, "known_size": extent.known_size} | _filled(
                max_length=self.selection.catalogue.axis(axis).max_length,
                fits={name: length for length, name in extent.fits.items()},
            )
        return records

    @property
    def steps(self) -> dict[str, Record]:
        steps, added = self.plan.steps, set(self.conditions.values())
        applies = {own: self.name_of(steps[other]) for own, other in self.conditions.items()}
        return {
            self.name_of(step): {"step": index, "label": step.label}
            | _shape(step)
            | _filled(applies=applies.get(index))
            for index, step in enumerate(steps)
            if step.id and not step.is_in_root and step.slot in self.program.variables
            if index not in added
        }

    @property
    def unused(self) -> list[str]:
        """The other inputs of these methods. They change no result, so a case may have them."""
        methods = self.selection.catalogue.methods.values()
        quantities = (each for method in methods for each in method.quantities.values())
        return [q.id for q in quantities if q.role == "input" and q.id not in self.inputs]

    def range_of(self, id: str) -> str:
        """Of an input, as a program gives its values: a percentage as its fraction."""
        quantity = self.selection.catalogue.quantity(id)
        return range_text(quantity.allowed, quantity.measure.stored) if id in self.inputs else ""

    def name_of(self, step: Step) -> str:
        return self.program.variables[step.slot].name

    def comment(self, statement: Statement) -> str:
        """Title, unit, source and the notes on the formula. A part has none."""
        variable = statement.variable
        step = self.plan.steps[variable.step]
        if variable.is_part or statement.is_blank:
            return ""
        if variable.step in self.conditions.values():
            return step.title
        if not step.id:
            return f"Whether to warn: {step.text}"
        unit = "" if step.choices else f" [{step.unit.stored.text}]"
        source = replace(
            step, ref=step.ref or self.selection.catalogue.quantity(step.id).ref
        ).source
        title = f": {step.title}" if step.title else ""
        opening = f"{step.label}{title}{unit}" + (f" ({source})" if source else "")
        return ". ".join([opening, *(note.rstrip(".") for note in step.notes)])

    def _described(self, step: Step) -> Record:
        unit = {} if step.choices else {"unit": step.unit.stored.text}
        return {"name": self.name_of(step)} | _filled(title=step.title) | unit | _shape(step)

    def _warnings(self) -> Iterator[Record]:
        plan, variables = self.plan, self.program.variables
        for warning in plan.warnings:
            step = plan.steps[warning.step]
            if step.slot in variables and warning.slot in variables:
                operation = plan.operations[step.slot]
                # A formula's warning is no news where a supplied value stands in its place.
                is_replaced = operation.name == "fallback" and step.origin in ("formula", "table")
                yield _filled(
                    name=self.name_of(step),
                    label=step.label,
                    condition=variables[warning.slot].name,
                    unless=variables[operation.operands[0]].name if is_replaced else "",
                    message=warning.message.rstrip("."),
                )


def interface_of(selection: Selection, *, with_warnings: bool = True) -> Interface:
    plan, conditions = with_conditions(selection.plan) if with_warnings else (selection.plan, {})
    plan = guarded(plan)
    program = program_of(plan, _fixed_lengths(selection), with_warnings=with_warnings)
    return Interface(selection, plan, program, conditions)


def _fixed_lengths(selection: Selection) -> dict[str, int]:
    """A list in a default does not fix its axis, since a case may bring its own series."""
    plan = selection.plan
    binding = {*lists_behind(plan)(plan.steps[step].slot for step in plan.targets)}
    binding |= {each.axis for each in plan.lengths if not each.owner}
    listed = plan.fixed_lengths.keys() - binding
    return {axis: length for axis, length in selection.lengths.items() if axis not in listed}


def _bounds(allowed: Range) -> Record:
    ends = zip(("low", "high"), outermost(allowed), strict=True)
    return {key: end for key, end in ends if math.isfinite(end)}


def _shape(step: Step) -> Record:
    choices = [False, True] if step.choices == TRUTH else list(step.choices)
    return _filled(choices=choices, axes=list(step.axes))


def _filled(**fields: Any) -> Record:
    return {key: value for key, value in fields.items() if value}
