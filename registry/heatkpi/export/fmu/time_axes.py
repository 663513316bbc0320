"""Decides which axes are a simulation's time, and which results can follow it step by step."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from heatkpi.engine.plan import SCAN, Operation, Plan
from heatkpi.engine.planning.loops import loops_of
from heatkpi.engine.planning.slots import axes_of_slots, slots_behind, slots_in_roots
from heatkpi.errors import InputError, UnknownNameError
from heatkpi.export.fmu.stepping import REFUSED
from heatkpi.export.selection import Selection
from heatkpi.ids import Id, local_name
from heatkpi.inputs.originals import durations_on
from heatkpi.model.objects import Quantity
from heatkpi.wording import counted, listing, quoted, suggest


def time_axes_of(selection: Selection, named: str | None) -> tuple[str, ...]:
    """The axis that the user has `named`, or else those of open length that look like time."""
    catalogue = selection.catalogue
    axes = [axis for axis in selection.plan.axes if axis != SCAN]
    if named is None:
        return tuple(
            axis
            for axis in axes
            if axis not in selection.lengths
            if durations_on(axis, catalogue)
            or catalogue.axis(axis).period
            or Id(axis).last == "time"
        )
    matches = tuple(axis for axis in axes if named in (axis, local_name(axis)))
    if not matches:
        mend = suggest(str(named), map(local_name, axes)) if axes else "Leave out --time-axis."
        raise UnknownNameError(f"these results have no axis {quoted(str(named))}", mend)
    for axis in selection.lengths.keys() & matches:
        places = counted(selection.lengths[axis], "place")
        raise InputError(
            f"the axis {named} cannot be the simulation's time, because it is fixed at {places}",
            "Name an axis of open length, and give no --length for it.",
        )
    return matches


def durations_of(selection: Selection, time_axes: Iterable[str]) -> list[Quantity]:
    """The quantities that each step supplies with its own length."""
    planned = {step.id for step in selection.plan.steps}
    found = (each for axis in time_axes for each in durations_on(axis, selection.catalogue))
    return [q for q in found if q.id in planned and dict(q.measure.dimension) == {"[time]": 1}]


class Obstacles:
    """Finds what keeps a value of a plan from being computed step by step."""

    def __init__(self, plan: Plan, time_axes: Collection[str]) -> None:
        self._plan, self._time = plan, frozenset(time_axes)
        self._axes, self._in_roots = axes_of_slots(plan), slots_in_roots(plan)
        self._totals = self._find_totals()
        reasons = (self._own(slot, operation) for slot, operation in enumerate(plan.operations))
        self._reasons = {slot: reason for slot, reason in enumerate(reasons) if reason}

    @property
    def slots(self) -> Collection[int]:
        return self._reasons.keys()

    def reason(self, slot: int) -> str:
        """Why the slot cannot be computed step by step. It is empty if it can."""
        behind = self._reasons.keys() & slots_behind(self._plan, [slot]) if self._reasons else ()
        return self._reasons[min(behind)] if behind else ""

    def is_timed(self, slot: int) -> bool:
        """Whether the slot depends on the steps."""
        return slot in self._totals or bool(self._axes[slot] & self._time)

    def _find_totals(self) -> set[int]:
        """The slots that depend on all steps so far, and so change when a step is added."""
        totals: set[int] = set()
        states = [state for loop in loops_of(self._plan) for state in loop.states]
        while True:
            for slot, operation in enumerate(self._plan.operations):
                is_total = self._time.intersection(operation.along) - self._axes[slot]
                if operation.name != "loop" and (is_total or totals & {*operation.operands}):
                    totals.add(slot)
            carried = {state.slot for state in states if state.next in totals}
            if carried <= totals:
                return totals
            totals |= carried

    def _own(self, slot: int, operation: Operation) -> str:
        owner = self._plan.steps[operation.step].label or "its condition"
        along, axes = self._time.intersection(operation.along), self._axes[slot] & self._time
        if operation.name == "loop" or not (along or axes):
            return ""
        if along and operation.name in REFUSED:
            return f"{owner} {REFUSED[operation.name]}"
        if self._time.intersection(operation.along[1:]) and operation.name == "binned":
            return f"{owner} has the steps as its bins"
        if len(along | axes) > 1:
            return f"{owner} runs along two axes of time"
        if along and slot in self._in_roots:
            return f"{owner} goes through all steps for each value that root() tries"
        if self._totals.intersection(operation.operands) or (axes and slot in self._totals):
            return f"{owner} reads, in each step, a value that depends on all steps"
        return ""


def without_obstacles(
    selection: Selection, time_axes: Collection[str]
) -> tuple[Selection, dict[str, str]]:
    """Leaves out the results that cannot be had step by step, and gives the reason for each.

    Raises if such a result was asked for by name.
    """
    plan, calculation = selection.plan, selection.calculation
    obstacles = Obstacles(plan, time_axes)
    results = (plan.steps[index] for index in plan.targets)
    reasons = {
        step.id: f"{step.id} cannot be computed step by step, because {reason}"
        for step in results
        if (reason := obstacles.reason(step.slot))
    }
    targets = tuple(id for id in calculation.request.targets if id not in reasons)
    if named := [id for id in reasons if id not in calculation.optional or not targets]:
        flags = " ".join(dict.fromkeys(f"--length {local_name(axis)}=N" for axis in time_axes))
        raise InputError(
            "\n".join(reasons[id] for id in named),
            f"Leave out {listing(named)}, or supply the value in the way with --given. "
            f"With {flags}, the unit takes whole series as arrays instead.",
        )
    calculation = replace(calculation, request=replace(calculation.request, targets=targets))
    return replace(selection, calculation=calculation), reasons
