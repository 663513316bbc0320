"""previous() as the row above. engine/planning/loops.py describes a cycle in a plan."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.planning.loops import next_slot
from heatkpi.export.xlsx.book import Axes, Book, Column
from heatkpi.export.xlsx.choices import Choices, converted
from heatkpi.export.xlsx.formulas import Formula
from heatkpi.export.xlsx.workbench import Workbench

BEFORE = "before"


def shifted(bench: Workbench, operation: Operation, x: Formula, start: Formula) -> Formula:
    """`start` in the first row, and in the others the row above of `x`."""
    (axis,), bench = operation.along, replace(bench, choices=bench.choices or x.choices)
    above = converted(bench.book, bench.previous(x, axis), bench.choices)
    return bench.by_place(axis, [bench.wanted(start)], above)


@dataclass(frozen=True)
class OpenState:
    """The column of a state. It gets its formula once the value that it carries has a column."""

    column: Column
    bench: Workbench
    operation: Operation
    start: Formula

    def formula(self, carried: Formula) -> Formula:
        bench = replace(self.bench, choices=self.column.choices)
        return shifted(bench, self.operation, carried, self.start)


def carried_step(plan: Plan, state: int) -> int | None:
    """The step whose earlier value a state holds. None if it holds that of a longer formula."""
    slot = next_slot(plan, state)
    index = plan.operations[slot].step
    return index if plan.steps[index].slot == slot else None


def state_layout(
    book: Book, plan: Plan, state: int, operands: Iterable[Formula]
) -> tuple[Axes, Choices]:
    """Like the quantity that it carries, so that both stand on one sheet and hold the same words.

    Inside a root, a state also runs along the root's trials, which are no axes of the plan.
    """
    operation = plan.operations[state]
    trials = {axis for operand in operands for axis in operand.axes} - set(plan.axes)
    axes = book.ordered({*trials, *operation.along, *operation.options})
    if (index := carried_step(plan, state)) is None:
        return axes, ()
    step = plan.steps[index]
    return step.axes if set(step.axes) == set(axes) else axes, step.choices
