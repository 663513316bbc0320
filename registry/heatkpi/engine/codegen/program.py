"""From a plan to a program: a statement for each quantity, and for a few of their parts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

from heatkpi.engine.codegen import layout, tree
from heatkpi.engine.codegen.expressions import Expressions
from heatkpi.engine.codegen.names import Names, wished_name
from heatkpi.engine.codegen.tree import Extent, Program, Residual, Statement, Variable
from heatkpi.engine.plan import SCAN, Operation, Plan
from heatkpi.engine.planning import slots
from heatkpi.engine.planning.places import refuse_place_by_place
from heatkpi.ids import Id
from heatkpi.operations import Shape


def program_of(plan: Plan, lengths: Mapping[str, int], *, with_warnings: bool = True) -> Program:
    """An axis that is not in `lengths` takes its length from the inputs."""
    refuse_place_by_place(plan, "exported code")
    return _Builder(plan, lengths, with_warnings).program()


class _Builder:
    def __init__(self, plan: Plan, lengths: Mapping[str, int], with_warnings: bool) -> None:
        self._plan, self._lengths = plan, lengths
        self._axes = slots.axes_of_slots(plan)
        ends = [plan.steps[step].slot for step in (*plan.targets, *plan.extras)]
        ends += [each.slot for each in plan.warnings if with_warnings]
        ends += [step.slot for step in plan.steps if step.origin == "supplied"]
        used = slots.slots_behind(plan, ends)
        self._stored = sorted(layout.stored_slots(plan, used, ends, self._axes))
        self._in_roots = slots.slots_in_roots(plan)
        self._names = Names()
        self._home = Id(plan.steps[plan.targets[0]].id).method if plan.targets else ""
        self._variables = self._named()
        self._extents = {
            axis: self._extent(axis) for axis in plan.axes if axis != SCAN and axis not in lengths
        }
        self._residuals: dict[tuple[int, ...], Residual] = {}
        self._write = Expressions(plan, self._variables, lengths, self._extents, self._residual)

    def program(self) -> Program:
        operations = self._plan.operations
        outer = [slot for slot in self._stored if slot not in self._in_roots]
        statements = tuple(dict.fromkeys(s for slot in outer for s in self._statements(slot)))
        return Program(
            tuple(self._variables[slot] for slot in outer if operations[slot].name == "input"),
            self._lengths,
            self._extents,
            statements,
            tuple(self._residuals.values()),
            self._variables,
        )

    def _named(self) -> dict[int, Variable]:
        """Targets and inputs get their names first, so that those are the plain ones."""
        plan, stored, found = self._plan, set(self._stored), dict[int, Variable]()
        replaceable = slots.replaceable_slots(plan)
        inputs = (index for index, step in enumerate(plan.steps) if step.origin == "supplied")
        for index in dict.fromkeys([*plan.targets, *inputs, *range(len(plan.steps))]):
            if (step := plan.steps[index]).slot in stored:
                suffix = "_given" if step.slot in replaceable else ""
                name = self._names.new(wished_name(step, self._home) + suffix)
                found[step.slot] = Variable(name, step.axes or self._ordered(step.slot), index)
        parts, asked = Counter[int](), dict[int, Variable]()
        for slot in (slot for slot in self._stored if slot not in found):
            operation = plan.operations[slot]
            if operation.name == "given":
                if (about := operation.operands[0]) not in asked:
                    own = found[about]
                    name = self._names.new("has_" + wished_name(plan.steps[own.step], self._home))
                    asked[about] = Variable(name, own.axes, own.step, is_part=True)
                found[slot] = asked[about]
            else:
                parts[operation.step] += 1
                found[slot] = self._part(slot, f"part{parts[operation.step]}")
        return found

    def _part(self, slot: int, suffix: str) -> Variable:
        step = self._plan.operations[slot].step
        name = self._names.new(f"{wished_name(self._plan.steps[step], self._home)}_{suffix}")
        return Variable(name, self._ordered(slot), step, is_part=True)

    def _ordered(self, slot: int) -> tuple[str, ...]:
        """The slot's axes. Those along which it is computed as a whole come last."""
        last = slots.whole_axes(self._plan.operations[slot])
        return (*(a for a in self._plan.axes if a in self._axes[slot] and a not in last), *last)

    def _extent(self, axis: str) -> Extent:
        name = Id(axis).seen_from(self._home)
        lists = (slots.list_length(o) for o in self._plan.operations if o.along == (axis,))
        fits = {n: self._names.new(f"{name}_has_{n}") for n in dict.fromkeys(lists) if n}
        return Extent(self._names.new(f"n_{name}"), self._names.new(f"known_{name}"), fits)

    def _statements(self, slot: int) -> Iterator[Statement]:
        operation, variable = self._plan.operations[slot], self._variables[slot]
        if operation.op.shape is Shape.FREE:
            return
        if last := slots.whole_axes(operation):
            is_in_place = variable.axes[-len(last) :] == last
            whole = variable if is_in_place else self._part(slot, "whole")
            yield self._statement(whole, operation, whole.axes[: -len(last)])
            if not is_in_place:
                loops, at = self._write.loops(variable.axes, {})
                yield Statement(
                    variable, loops, tree.Read(whole, (*map(at.__getitem__, whole.axes),))
                )
        elif self._is_plain_list(operation, variable):
            elements = [self._write.of(each, {}) for each in operation.operands]
            yield Statement(
                variable, (), tree.Many((*elements, *map(tree.Number, operation.numbers)))
            )
        else:
            yield self._statement(variable, operation, variable.axes)

    def _statement(
        self, variable: Variable, operation: Operation, axes: tuple[str, ...]
    ) -> Statement:
        loops, at = self._write.loops(axes, {})
        return Statement(variable, loops, self._write.spelt_out(operation, at))

    def _is_plain_list(self, operation: Operation, variable: Variable) -> bool:
        return (
            slots.list_length(operation) > 0
            and variable.axes == operation.along
            and operation.along[0] in self._lengths
            and not any(self._axes[slot] for slot in operation.operands)
        )

    def _residual(self, root: Operation) -> Residual:
        function, unknown = key = root.operands[:2]
        if key not in self._residuals:
            body = slots.slots_behind(self._plan, [function]) & self._in_roots
            inner = (s for slot in self._stored if slot in body for s in self._statements(slot))
            name = self._names.new(
                f"residual_of_{wished_name(self._plan.steps[root.step], self._home)}"
            )
            result = self._write.of(function, {})
            self._residuals[key] = Residual(name, self._variables[unknown], tuple(inner), result)
        return self._residuals[key]
