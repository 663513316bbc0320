"""What an FMU holds: its variables, its checks, and the program of one step."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from heatkpi.engine.codegen.program import program_of
from heatkpi.engine.plan import SCAN, Plan
from heatkpi.errors import InputError
from heatkpi.export.code.c_formulas import Formulas
from heatkpi.export.code.interface import Interface
from heatkpi.export.fixed import Fixed, fixed
from heatkpi.export.fmu.stepping import stepped
from heatkpi.export.fmu.time_axes import Obstacles, durations_of, time_axes_of, without_obstacles
from heatkpi.export.guessed_lengths import inputs_along, is_given_along
from heatkpi.export.plan_writer import PlanWriter
from heatkpi.export.selection import Selection
from heatkpi.export.warning_flags import Flags, add_flags
from heatkpi.ids import Id, local_name
from heatkpi.model.objects import Quantity
from heatkpi.wording import counted, listing

# An importing tool lists each number as a variable of its own.
_MOST_NUMBERS = 100_000

Role = Literal["parameter", "input", "duration", "output"]


@dataclass(frozen=True)
class Variable:
    """One quantity. `axes` has the length of each of its axes but time.

    `step` holds its value. `is_timed` is set if that depends on the simulation's steps.
    An input starts with the values in `start`, of which NaN is absent.
    """

    quantity: Quantity
    role: Role
    step: int
    axes: Mapping[str, int]
    is_timed: bool
    is_optional: bool = False
    start: tuple[float, ...] = ()

    @property
    def size(self) -> int:
        return math.prod(self.axes.values())


@dataclass(frozen=True)
class Check:
    """A message that applies if the value of `step` is 1.

    A `warning` is the method's own, about the quantity `id`. A `fault` refuses the step.
    `missing` refuses it too and `incomplete` does not, and both list the absent inputs.
    """

    kind: Literal["warning", "fault", "missing", "incomplete"]
    text: str
    step: int
    is_timed: bool
    id: str = ""


@dataclass(frozen=True)
class Unit:
    """`kept` is as in `Stepped`. `notes` say what was left out or assumed."""

    interface: Interface
    formulas: Formulas
    time_axes: tuple[str, ...]
    variables: tuple[Variable, ...]
    checks: tuple[Check, ...]
    kept: tuple[tuple[int, int], ...]
    left_out: Mapping[str, str]
    notes: tuple[str, ...]

    @property
    def offered(self) -> list[Variable]:
        """The variables that the importing tool sees. Their numbers are referenced in order."""
        return [each for each in self.variables if each.role != "duration"]

    @property
    def warnings(self) -> list[Check]:
        return [check for check in self.checks if check.kind == "warning"]

    def member(self, step: int) -> str:
        return self.interface.name_of(self.interface.plan.steps[step])


def unit_of(selection: Selection, time_axis: str | None = None) -> Unit:
    time_axes = time_axes_of(selection, time_axis)
    durations = [quantity.id for quantity in durations_of(selection, time_axes)]
    selection, left_out = without_obstacles(_replanned(selection, durations), time_axes)
    selection = _replanned(selection, durations) if left_out else selection
    time_axes = tuple(axis for axis in time_axes if axis in selection.plan.axes)
    lengths = {**selection.lengths, **dict.fromkeys(time_axes, 1)}
    try:
        sized = fixed(replace(selection, lengths=lengths), "fmu")
    except InputError as error:
        if time_axes:
            raise
        axes = (local_name(a) for a in selection.plan.axes if a not in (*lengths, SCAN))
        options = listing((f"--time-axis {axis}" for axis in axes), "or")
        mend = f"{error.mend} For the axis that is the simulation's time, add {options} instead."
        raise InputError(error.message, mend) from None
    notes = [*(f"Left out: {reason}." for reason in left_out.values()), *sized.notes]
    return _Builder(sized, time_axes, durations).unit(left_out, notes)


def _replanned(selection: Selection, durations: list[str]) -> Selection:
    """Each step supplies the `durations`. Inputs that only warnings read become optional ones."""
    calculation, plan = selection.calculation, selection.plan
    more = [step.id for step in plan.steps if step.origin == "missing"]
    optional = selection.optional.union(more).difference(durations)
    plan = calculation.plan(dict.fromkeys([*selection.inputs, *more, *durations]), optional)
    used = plan.supplied_ids
    methods = selection.catalogue.methods.values()
    return replace(
        selection,
        plan=plan,
        inputs=tuple(id for method in methods for id in method.quantities if id in used),
        optional=optional & used,
        lengths={axis: n for axis, n in selection.lengths.items() if axis in plan.axes},
    )


class _Builder:
    def __init__(self, sized: Fixed, time_axes: tuple[str, ...], durations: list[str]):
        selection, self._guessed = sized.selection, sized.guessed
        self._selection, self._time, self._durations = selection, time_axes, durations
        self._plan, self._writer = selection.plan, PlanWriter(selection.plan)
        supplied = {s.id: n for n, s in enumerate(self._plan.steps) if s.origin == "supplied"}
        self._inputs = {id: supplied[id] for id in selection.inputs}
        self._home = Id(self._plan.steps[self._plan.targets[0]].id).method

    def unit(self, left_out: Mapping[str, str], notes: list[str]) -> Unit:
        selection, writer = self._selection, self._writer
        unknown = {
            axis: writer.negation(self._is_given(axis, writer.yes)) for axis in self._guessed
        }
        flags = add_flags(writer, time_axes=self._time, unknown=unknown)
        results = dict(self._results(flags))
        found = [*self._faults(), *self._lacks(flags), *self._warnings(flags)]
        plan = writer.plan()
        obstacles, checks = Obstacles(plan, self._time), []
        for check in found:
            slot = plan.steps[check.step].slot
            if reason := obstacles.reason(slot):
                notes.append(f"Left out: a warning of {check.id}, because {reason}.")
            else:
                checks.append(replace(check, is_timed=obstacles.is_timed(slot)))
        variables = [self._input(id, step) for id, step in self._inputs.items()]
        for id, step in results.items():
            is_timed = obstacles.is_timed(plan.steps[step].slot)
            quantity = selection.catalogue.quantity(id)
            variables.append(Variable(quantity, "output", step, self._axes(step), is_timed))
        if (size := sum(each.size for each in variables)) > _MOST_NUMBERS:
            raise InputError(
                f"the FMU would have {size:,} variables, and the most is {_MOST_NUMBERS:,}",
                "Name fewer results, or give a smaller --length.",
            )
        ends = (*results.values(), *(check.step for check in checks))
        one = stepped(replace(plan, targets=ends, warnings=()), self._time, obstacles.slots)
        interface = Interface(selection, one.plan, program_of(one.plan, selection.lengths), {})
        formulas = Formulas(interface, first_added=len(self._plan.steps))
        parts = (*variables,), (*checks,), one.kept, left_out, (*notes,)
        return Unit(interface, formulas, self._time, *parts)

    def _results(self, flags: Flags) -> Iterator[tuple[str, int]]:
        """A result is undefined where it lacks an input, even if defined() hides that."""
        writer = self._writer
        for target, lacks in flags.lacking.items():
            writer.step, step = target, self._plan.steps[target]
            if step.id not in self._inputs or step.origin != "supplied":
                value = writer.add("select", writer.negation(lacks), step.slot)
                yield step.id, writer.new_step(f"{step.id}_out", "", step.axes, value)

    def _flag(self, name: str, slot: int) -> int:
        return self._writer.new_step(f"{self._home}.{name}", "", (), self._writer.at_all(slot))

    def _is_given(self, axis: str, where: int) -> int:
        steps = inputs_along(self._plan, axis)
        self._writer.step = steps[0]
        return is_given_along(self._writer, [self._plan.steps[i].slot for i in steps], where)

    def _faults(self) -> Iterator[Check]:
        writer, catalogue = self._writer, self._selection.catalogue
        for id, index in self._inputs.items():
            writer.step, step = index, self._plan.steps[index]
            if order := catalogue.quantity(id).order:
                start = writer.number(math.nan)
                before = writer.add("previous", step.slot, start, along=step.axes[-1:])
                comparison = "less_equal" if order == "ascending" else "greater_equal"
                turns = writer.equals(writer.add(comparison, step.slot, before), 1)
                yield Check("fault", f"{id} is not {order}", self._flag("turns", turns), True)
        for axis in self._guessed:
            # Otherwise defaults would fill a shorter series up to the examples' length.
            is_begun, length = self._is_given(axis, writer.yes), self._selection.lengths[axis]
            is_last = writer.equals(writer.add("position", along=[axis]), length)
            is_short = writer.both(is_begun, writer.negation(self._is_given(axis, is_last)))
            text = (
                f"no series along {axis} has a value at its last place, {length}. "
                f"For shorter ones, export again with --length {local_name(axis)}=N"
            )
            yield Check("fault", text, self._flag("is_short", is_short), True)
        for axis in self._time:
            if most := catalogue.axis(axis).max_length:
                count = writer.add("length", along=[axis])
                step_count = self._flag(
                    "is_full", writer.add("greater", count, writer.number(most))
                )
                text = f"{axis} has at most {counted(most, 'place')}, and each step is one"
                yield Check("fault", text, step_count, True)

    def _lacks(self, flags: Flags) -> Iterator[Check]:
        """A result that was asked for by name must have its inputs, as in the engine."""
        writer, some = self._writer, self._writer.no
        for target, lacks in flags.lacking.items():
            writer.step, id = target, self._plan.steps[target].id
            if id in self._selection.calculation.optional:
                some = writer.either(some, writer.at_all(lacks))
            else:
                yield Check("missing", f"{id} lacks an input", self._flag("lacks", lacks), True)
        text = "Some results are undefined, because they lack an input"
        yield Check("incomplete", text, self._flag("lacks", some), True)

    def _warnings(self, flags: Flags) -> Iterator[Check]:
        for flag in flags.warnings:
            step = self._flag(f"{local_name(flag.id)}_warns", flag.slot)
            yield Check("warning", flag.text, step, True, flag.id)

    def _axes(self, step: int) -> dict[str, int]:
        axes = self._writer.steps[step].axes
        return {axis: self._selection.lengths[axis] for axis in axes if axis not in self._time}

    def _input(self, id: str, step: int) -> Variable:
        quantity, axes = self._selection.catalogue.quantity(id), self._axes(step)
        is_timed = len(axes) < len(quantity.axes)
        role: Role = "parameter" if self._time and not is_timed else "input"
        role = "duration" if id in self._durations else role
        start = _start(self._plan, self._plan.steps[step].slot, axes)
        if axes.keys() & self._guessed:
            # A start value would pass for a series of the guessed length.
            start = (math.nan,) * len(start)
        return Variable(quantity, role, step, axes, is_timed, id in self._selection.optional, start)


def _start(plan: Plan, slot: int, axes: Mapping[str, int]) -> tuple[float, ...]:
    """The default, if it is plain numbers and setting these is the same as setting nothing."""
    defaults = set()
    for reader in (each for each in plan.operations if slot in each.operands):
        if reader.name == "state":
            continue
        default = plan.operations[reader.operands[-1]]
        is_plain = (reader.name, default.name) == ("fallback", "constant")
        is_plain &= plan.steps[reader.step].origin in ("default", "parameter")
        is_plain &= default.along in ((), tuple(axes)[-1:])
        is_plain &= all(map(math.isfinite, default.numbers))
        defaults.add(default.numbers if is_plain else (math.nan,))
    numbers = defaults.pop() if len(defaults) == 1 else (math.nan,)
    return numbers * (math.prod(axes.values()) // len(numbers))
