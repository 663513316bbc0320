"""Rewrites a plan over a series of time steps as a plan for one step.

Each time axis gets the length 1. An operation along it joins the result for this one step with a
value that was kept from the steps before. So a step costs the same however many came before it.
"""

import math
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace

from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.loops import next_slot
from heatkpi.engine.planning.slots import axes_of_slots, slots_behind
from heatkpi.export.plan_writer import PlanWriter
from heatkpi.ids import Id
from heatkpi.operations import OPERATIONS, ROOTS, Rules, Shape

# The operations that cannot work along a time axis, each with the reason.
REFUSED = {
    "quantile": "takes a quantile, which needs the values of all steps",
    **dict.fromkeys(("interp", "lookup", "classify"), "uses the steps as a table"),
    **dict.fromkeys(("constant", "stack"), "has a written list with a value for each step"),
    "element": "picks one step by its place",
}


@dataclass(frozen=True)
class Stepped:
    """`kept` has pairs of steps: an input, which starts at 0, and its value for the next step."""

    plan: Plan
    kept: tuple[tuple[int, int], ...]


def stepped(plan: Plan, time_axes: Collection[str], obstacles: Collection[int]) -> Stepped:
    """No target may need a slot among the `obstacles`. The plan's steps keep their places."""
    return _Stepper(plan, time_axes, obstacles).stepped()


class _Stepper:
    def __init__(self, plan: Plan, time_axes: Collection[str], obstacles: Collection[int]) -> None:
        self._plan, self._time, self._obstacles = plan, frozenset(time_axes), obstacles
        self._axes = axes_of_slots(plan)
        self._writer = PlanWriter(replace(plan, operations=()))
        self._moved: list[int] = []
        # The step of each kept input by its slot, and the step of its next value.
        self._inputs: dict[int, int] = {}
        self._next: dict[int, int] = {}
        self._states: dict[int, int] = {}
        self._count: int | None = None

    def stepped(self) -> Stepped:
        writer = self._writer
        for slot, operation in enumerate(self._plan.operations):
            writer.step = operation.step
            own = replace(operation, operands=tuple(self._moved[s] for s in operation.operands))
            if slot in self._obstacles:
                own = Operation("constant", (), operation.step, (math.nan,))
            elif self._time.intersection(operation.along):
                value = _RULES[operation.name](self, slot, own)
                own = Operation("copy", (value,), operation.step)
            self._moved.append(writer.append(own, self._axes[slot]))
        for index, step in enumerate(self._plan.steps):
            writer.steps[index] = replace(step, slot=self._moved[step.slot])
        plan = writer.plan()
        kept = self._kept_for(plan, (plan.steps[step].slot for step in plan.targets))
        return Stepped(replace(plan, extras=tuple(new for _, new in kept)), kept)

    def _kept_for(self, plan: Plan, ends: Iterable[int]) -> tuple[tuple[int, int], ...]:
        """The kept values that these slots need, now or in a later step."""
        found: set[int] = set()
        while new := (slots_behind(plan, ends) & self._inputs.keys()) - found:
            found |= new
            ends = [plan.steps[self._next[slot]].slot for slot in new]
        return tuple((self._inputs[slot], self._next[slot]) for slot in sorted(found))

    def _old(self, axes: Iterable[str]) -> int:
        """The slot of a new value that is kept from the step before."""
        writer, owner = self._writer, self._plan.steps[self._writer.step]
        home = Id(self._plan.steps[self._plan.targets[0]].id).method
        step = writer.new_step(f"{owner.id or home + '.warning'}_kept", "", writer.ordered(axes))
        self._inputs[writer.steps[step].slot] = step
        return writer.steps[step].slot

    def _keep(self, old: int, value: int) -> int:
        step = self._writer.steps[self._inputs[old]]
        title = "This is kept for the next step"
        self._next[old] = self._writer.new_step(f"{step.id}_next", title, step.axes, value)
        return self._writer.steps[self._next[old]].slot

    def count(self, slot: int = 0, operation: Operation | None = None) -> int:
        """The number of steps, with this one."""
        if self._count is None:
            old = self._old(())
            self._count = self._keep(old, self._writer.add("add", old, self._writer.yes))
        return self._count

    def _grown(self, slot: int, term: int) -> int:
        """Kahan's sum. In a year of minutes, a plain one would gather more than binary noise."""
        add, old, error = self._writer.add, self._old(self._axes[slot]), self._old(self._axes[slot])
        corrected = add("subtract", term, error)
        total = self._keep(old, add("add", old, corrected))
        self._keep(error, add("subtract", add("subtract", total, old), corrected))
        return total

    def total(self, slot: int, operation: Operation) -> int:
        return self._grown(slot, self._writer.append(operation))

    def cumsum(self, slot: int, operation: Operation) -> int:
        old = self._old(self._axes[slot])
        return self._keep(old, self._writer.add("add", old, operation.operands[0]))

    def mean(self, slot: int, operation: Operation) -> int:
        writer, (values, where) = self._writer, operation.operands
        terms = writer.if_else(where, values, writer.no), where
        sums = (self._grown(slot, writer.add("sum", x, along=operation.along)) for x in terms)
        return writer.add("divide", *sums)

    def picked(self, slot: int, operation: Operation) -> int:
        """The minimum, the maximum or the first of the values at the places that count."""
        writer, where = self._writer, operation.operands[1]
        own, old = writer.append(operation), self._old(self._axes[slot])
        always = writer.equals(where, 1) == writer.yes
        if always:
            counts, had = writer.yes, self._has_begun()
        else:
            counts = writer.anywhere(writer.negation(writer.equals(where, 0)), operation.along)
            had = self._old(writer.axes[counts])
            self._keep(had, writer.add("or", had, counts))
        join = {"minimum": "min", "maximum": "max", "first": ""}[operation.name]
        joined = writer.if_else(counts, writer.add(join, old, own), old) if join else old
        return self._keep(old, writer.if_else(had, joined, own))

    def _has_begun(self) -> int:
        return self._writer.add("greater", self.count(), self._writer.yes)

    def previous(self, slot: int, operation: Operation) -> int:
        (value, start), old = operation.operands, self._old(self._axes[slot])
        self._keep(old, value)
        return self._writer.if_else(self._has_begun(), old, start)

    def state(self, slot: int, operation: Operation) -> int:
        old = self._states[slot] = self._old(self._axes[slot])
        return self._writer.if_else(self._has_begun(), old, operation.operands[0])

    def loop(self, slot: int, operation: Operation) -> int:
        for state in self._states.keys() & self._plan.operations[slot].operands[::2]:
            self._keep(self._states[state], self._moved[next_slot(self._plan, state)])
        return self._writer.no


_SPECIAL: dict[str, Callable[[_Stepper, int, Operation], int]] = {
    **dict.fromkeys(("sum", "binned"), _Stepper.total),
    **dict.fromkeys(("minimum", "maximum", "first"), _Stepper.picked),
    **dict.fromkeys(("position", "length"), _Stepper.count),
    "cumsum": _Stepper.cumsum,
    "mean": _Stepper.mean,
    "previous": _Stepper.previous,
    "state": _Stepper.state,
    "loop": _Stepper.loop,
}
# These never work along an axis of the method.
_APART = [name for name, op in OPERATIONS.items() if op.shape is Shape.POINTWISE]
_RULES = Rules(
    "the steps of an FMU", _SPECIAL, elsewhere=[*REFUSED, *_APART, *ROOTS, "input", "unknown"]
)
