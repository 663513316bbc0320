"""From a plan to a program: a statement for each quantity, and for a few of their parts."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial

from heatkpi.engine.codegen import layout, tree
from heatkpi.engine.codegen.expressions import Expressions, Indices
from heatkpi.engine.codegen.names import Names, wished_name
from heatkpi.engine.codegen.tree import Extent, Line, Program, Residual, Statement, Sweep, Variable
from heatkpi.engine.plan import SCAN, Operation, Plan
from heatkpi.engine.planning import loops, slots
from heatkpi.ids import Id
from heatkpi.operations import Shape


def program_of(plan: Plan, lengths: Mapping[str, int], *, with_warnings: bool = True) -> Program:
    """An axis that is not in `lengths` takes its length from the inputs."""
    return _Builder(plan, lengths, with_warnings).program()


class _Builder:
    def __init__(self, plan: Plan, lengths: Mapping[str, int], with_warnings: bool) -> None:
        self._plan, self._lengths = plan, lengths
        self._axes = slots.axes_of_slots(plan)
        ends = [plan.steps[step].slot for step in (*plan.targets, *plan.extras)]
        ends += [each.slot for each in plan.warnings if with_warnings]
        ends += [step.slot for step in plan.supplied_steps]
        used = slots.slots_behind(plan, ends)
        self._stored = sorted(layout.stored_slots(plan, used, ends, self._axes))
        self._in_roots = slots.slots_in_roots(plan)
        self._loops = {each.slot: each for each in loops.loops_of(plan) if each.slot in used}
        self._one_place = self._axes_solved_along()
        self._places: dict[str, Variable] = {}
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
        outer = [slot for slot in (*self._stored, *self._loops) if slot not in self._in_roots]
        statements = self._lines(outer, {})
        return Program(
            tuple(self._variables[slot] for slot in outer if operations[slot].name == "input"),
            self._lengths,
            self._extents,
            statements,
            tuple(self._residuals.values()),
            self._variables,
            tuple(self._places.values()),
        )

    def _axes_solved_along(self) -> dict[int, frozenset[str]]:
        """A root is solved for one place at a time, so the slots inside it lack these axes."""
        roots = (each for each in self._plan.operations if each.name == "root")
        return {
            slot: self._axes[root.operands[1]]
            for root in roots
            if self._axes[root.operands[1]]
            for slot in (root.operands[1], *slots.root_body(self._plan, root))
        }

    def _named(self) -> dict[int, Variable]:
        """Targets and inputs get their names first, so that those are the plain ones."""
        plan, stored, found = self._plan, set(self._stored), dict[int, Variable]()
        replaceable = slots.replaceable_slots(plan)
        inputs = (index for index, step in enumerate(plan.steps) if step.origin == "supplied")
        for index in dict.fromkeys([*plan.targets, *inputs, *range(len(plan.steps))]):
            if (step := plan.steps[index]).slot in stored:
                suffix = "_given" if step.slot in replaceable else ""
                name = self._names.new(wished_name(step, self._home) + suffix)
                axes = (a for a in step.axes if a not in self._one_place.get(step.slot, ()))
                found[step.slot] = Variable(name, (*axes,) or self._ordered(step.slot), index)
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
        first = self._axes[slot].difference(last, self._one_place.get(slot, ()))
        return (*(axis for axis in self._plan.axes if axis in first), *last)

    def _extent(self, axis: str) -> Extent:
        name = Id(axis).seen_from(self._home)
        lists = (slots.list_length(o) for o in self._plan.operations if o.along == (axis,))
        fits = {n: self._names.new(f"{name}_has_{n}") for n in dict.fromkeys(lists) if n}
        return Extent(self._names.new(f"n_{name}"), self._names.new(f"known_{name}"), fits)

    def _lines(self, wanted: Collection[int], at: Indices) -> tuple[Line, ...]:
        """Sets these slots. The body of a loop waits for its closing operation."""
        order = sorted(slot for slot in wanted if slot in self._variables or slot in self._loops)
        bodies = {slot: self._body(self._loops[slot]) for slot in order if slot in self._loops}
        waiting = {slot for body in bodies.values() for slot in body}
        lines: list[Line] = []
        for slot in order:
            if slot in bodies:
                lines += self._swept(self._loops[slot].axis, bodies[slot], at)
            elif slot not in waiting:
                lines += _with_room(list(self._statements(slot, at, "")), self._blank)
        return tuple(dict.fromkeys(lines))

    def _body(self, loop: loops.Loop) -> list[int]:
        """The slots that a loop sets itself. A root inside it sets its own."""
        own = (*(state.slot for state in loop.states), *loop.body)
        is_in_root = loop.slot in self._in_roots
        return [s for s in own if s in self._variables and (s in self._in_roots) == is_in_root]

    def _swept(self, axis: str, body: list[int], at: Indices) -> list[Line]:
        (loop,), inside = self._write.loops([axis], at)
        lines = (line for slot in body for line in self._statements(slot, inside, axis))
        return _with_room([Sweep(loop, tuple(lines))], self._blank)

    def _blank(self, variable: Variable) -> Statement:
        own, _ = self._write.loops(variable.axes, {})
        return Statement(variable, own, tree.Number(math.nan), is_blank=True)

    def _statements(self, slot: int, at: Indices, swept: str) -> Iterator[Line]:
        """`swept` is the axis of the loop that the slot is in, if it is in one."""
        operation, variable = self._plan.operations[slot], self._variables[slot]
        setting = partial(self._setting, at=at, swept=swept)
        if operation.name == "state":
            operands = loops.next_slot(self._plan, slot), operation.operands[0]
            yield setting(variable, partial(self._write.shifted, operation, *operands))
        elif operation.op.shape is Shape.FREE:
            return
        elif operation.op.shape is Shape.ROOT and self._places_of(operation):
            yield from self._root_per_place(operation, variable, at)
        elif operation.name != "previous" and (last := slots.whole_axes(operation)):
            is_in_place = variable.axes[-len(last) :] == last
            whole = variable if is_in_place else self._part(slot, "whole")
            yield setting(whole, partial(self._write.spelt_out, operation), whole_axes=len(last))
            if not is_in_place:
                yield setting(variable, lambda at: tree.Read(whole, _place(whole.axes, at)))
        elif not swept and self._is_plain_list(operation, variable):
            elements = [self._write.of(each, at) for each in operation.operands]
            yield Statement(
                variable, (), tree.Many((*elements, *map(tree.Number, operation.numbers)))
            )
        else:
            yield setting(variable, partial(self._write.spelt_out, operation))

    def _setting(
        self,
        variable: Variable,
        value: Callable[[Indices], tree.Node],
        at: Indices,
        swept: str,
        whole_axes: int = 0,
    ) -> Line:
        """`value` gives a series along the variable's last `whole_axes` axes."""
        axes = variable.axes[: len(variable.axes) - whole_axes]
        own, inside = self._write.loops([axis for axis in axes if axis != swept], at)
        if not swept:
            return Statement(variable, own, value(inside))
        (line,) = _nested(own, [Statement(variable, (), value(inside), _place(axes, inside))])
        return line

    def _root_per_place(self, root: Operation, variable: Variable, at: Indices) -> list[Line]:
        own, inside = self._write.loops([axis for axis in variable.axes if axis not in at], at)
        places = self._places_of(root).items()
        lines: list[Line] = [Statement(v, (), tree.Count(inside[axis])) for axis, v in places]
        value = self._write.spelt_out(root, inside)
        return _nested(own, [*lines, Statement(variable, (), value, _place(variable.axes, inside))])

    def _places_of(self, root: Operation) -> dict[str, Variable]:
        """For each axis of the root's unknown, the variable that holds the current place."""
        axes = [axis for axis in self._plan.axes if axis in self._axes[root.operands[1]]]
        for axis in axes:
            if axis not in self._places:
                name = self._names.new(f"place_on_{Id(axis).seen_from(self._home)}")
                self._places[axis] = Variable(name, (), root.step, is_part=True)
        return {axis: self._places[axis] for axis in axes}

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
            at = self._places_of(root)
            name = self._names.new(
                f"residual_of_{wished_name(self._plan.steps[root.step], self._home)}"
            )
            inner = self._lines(slots.root_body(self._plan, root), at)
            result = self._write.of(function, at)
            self._residuals[key] = Residual(name, self._variables[unknown], inner, result)
        return self._residuals[key]


def _place(axes: Iterable[str], at: Indices) -> tuple[tree.Index, ...]:
    return tuple(at[axis] for axis in axes)


def _nested(around: Sequence[tree.Loop], lines: list[Line]) -> list[Line]:
    for loop in reversed(around):
        lines = [Sweep(loop, tuple(lines))]
    return lines


def _with_room(lines: list[Line], blank: Callable[[Variable], Statement]) -> list[Line]:
    """The lines, after those that make room for the series that they set place by place."""
    filled = dict.fromkeys(each.variable for each in tree.flattened(lines) if each.place)
    return [*map(blank, filled), *lines]
