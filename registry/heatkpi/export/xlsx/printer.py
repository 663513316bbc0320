"""Prints a plan as the columns of a book: one for each step, and more for long formulas."""

from collections import ChainMap, Counter
from collections.abc import Iterable, Mapping, MutableMapping
from dataclasses import replace
from functools import partial

from heatkpi.engine.arrays.trace import unguarded
from heatkpi.engine.plan import Operation, Plan, PlannedWarning, Step
from heatkpi.engine.planning.slots import replaceable_slots, slots_behind, slots_in_roots
from heatkpi.export.xlsx import lookups, roots, series, single_values
from heatkpi.export.xlsx.book import Book, Column, Role
from heatkpi.export.xlsx.choices import Choices, converted, list_names
from heatkpi.export.xlsx.formulas import (
    FALSE,
    INPUTS_OK,
    NA,
    Formula,
    ask,
    call,
    exactly,
    settled,
    when,
)
from heatkpi.export.xlsx.workbench import Workbench
from heatkpi.ids import Id, local_name
from heatkpi.model.objects import TRUTH
from heatkpi.operations import ROOTS, Rules, Shape

_RULES = Rules(
    "the workbook export",
    single_values.RULES | series.RULES | lookups.RULES,
    single_values.elementary,
    elsewhere=["input", "unknown", *ROOTS, "previous", "state", "loop"],
)


def step_names(book: Book, plan: Plan, steps: Iterable[int]) -> dict[int, str]:
    """The names of the targets' own method go without it, and come first to the plain names."""
    home = Id(plan.steps[plan.targets[0]].id).method
    with_default = replaceable_slots(plan)
    wishes = {}
    for index in steps:
        step = plan.steps[index]
        words = [Id(step.id).seen_from(home) or "warning", *map(local_name, step.overlays)]
        wishes[index] = "_".join(dict.fromkeys(words)) + "_entered" * (step.slot in with_default)
    order = sorted(wishes, key=lambda i: (wishes[i] != local_name(plan.steps[i].id), i))
    names = {i: book.names.cell(wishes[i], is_series=bool(plan.steps[i].axes)) for i in order}
    for index in sorted(names):
        if plan.steps[index].choices not in ((), TRUTH):
            list_names(book, plan.steps[index].choices, names[index])
    return names


class Printer:
    def __init__(self, book: Book, plan: Plan) -> None:
        self._book, self._plan = book, plan
        self._in_roots = slots_in_roots(plan)
        ends = [*(plan.steps[i].slot for i in plan.targets), *(w.slot for w in plan.warnings)]
        needed = slots_behind(plan, ends)
        self._slots = sorted(needed - self._in_roots)
        self._steps = {step.slot: index for index, step in enumerate(plan.steps) if step.id}
        owners = {plan.operations[slot].step for slot in needed}
        inputs = (i for i, step in enumerate(plan.steps) if step.origin == "supplied")
        self.names = step_names(book, plan, {*owners, *inputs})
        self._choices = _wanted_choices(plan)
        self._uses = Counter(each for slot in needed for each in plan.operations[slot].operands)
        self._bench = Workbench(book, Step("", 0, "formula"), "")
        self._formulas: dict[int, Formula] = {}
        self._scans: dict[object, roots.Scan] = {}
        self._stopped: set[int] = set()

    def print(self, inputs: Mapping[str, Formula]) -> None:
        """`inputs` are #N/A where they are blank, and all of them once one is refused."""
        for slot in self._slots:
            operation = self._plan.operations[slot]
            if operation.name != "input":
                self._print(slot, self._formulas, self._bench)
            elif (id := self._plan.steps[operation.step].id) in inputs:
                self._formulas[slot] = inputs[id]
                self._stopped.add(slot)
            else:
                self._formulas[slot] = NA
        for warning in self._plan.warnings:
            self._warn(warning)

    def _warn(self, warning: PlannedWarning) -> None:
        step = replace(self._plan.steps[warning.step], title=warning.message)
        bench = replace(self._bench, step=step, name=self.names.get(warning.step, "warning"))
        holds = ask("IFERROR", bench.truth(self._formulas[warning.slot]), FALSE)
        if axes := self._book.ordered(holds.axes):
            holds = exactly(call("SUM", bench.span(bench.number(holds), axes, "warns")), ">", 0)
        self._book.add(Column("", (), "warning", step, holds, TRUTH, warning.slot))

    def _print(self, slot: int, formulas: MutableMapping[int, Formula], base: Workbench) -> None:
        operation = self._plan.operations[slot]
        step, name = self._plan.steps[operation.step], self.names[operation.step]
        bench = replace(base, step=step, name=name, choices=self._choices.get(slot, ()))
        if operation.name in ROOTS:
            formula = self._root(bench, operation)
        else:
            operands = (formulas[operand] for operand in operation.operands)
            formula = _RULES[operation.name](bench, operation, *operands)
        is_trial = formulas is not self._formulas
        formula = replace(formula, slot=None if is_trial else slot)
        if _is_stopped(operation, self._stopped) and not is_trial:
            self._stopped.add(slot)
        if slot not in self._steps:
            formulas[slot] = (
                bench.short(formula) if self._uses[slot] > 1 else bench.bounded(formula)
            )
        elif is_trial:
            formulas[slot] = bench.part(formula, "tried")
        else:
            formulas[slot] = self._named(self._steps[slot], formula)

    def _named(self, index: int, formula: Formula) -> Formula:
        step = self._plan.steps[index]
        role: Role = "result" if index in self._plan.targets else "step"
        formula = converted(self._book, formula, step.choices)
        if role == "result" and step.slot not in self._stopped:
            formula = when(INPUTS_OK, formula, NA)
            self._stopped.add(step.slot)
        axes = step.axes if formula.axes <= set(step.axes) else self._book.ordered(formula.axes)
        column = Column(self.names[index], axes, role, step, settled(formula), step.choices)
        column.slot = step.slot
        return self._book.add(column)

    def _root(self, bench: Workbench, operation: Operation) -> Formula:
        function = partial(self._tried, operation)
        key = (operation.operands, operation.options[1])
        if key not in self._scans:
            ends = (self._formulas[end] for end in operation.operands[2:])
            self._scans[key] = roots.scan(bench, operation, function, *ends)
        if operation.name == "crossings":
            return call("COUNT", self._scans[key].crossings)
        return roots.refined(bench, operation, function, self._scans[key])

    def _tried(self, root: Operation, bench: Workbench, trials: Formula) -> Formula:
        function, unknown = root.operands[:2]
        formulas = ChainMap({unknown: trials}, self._formulas)
        body = slots_behind(self._plan, [function], _unless_root) & self._in_roots
        for slot in sorted(body - {unknown}):
            self._print(slot, formulas, bench)
        return bench.number(formulas[function])


def _unless_root(operation: Operation) -> tuple[int, ...]:
    return () if operation.name in ROOTS else operation.operands


def _wanted_choices(plan: Plan) -> dict[int, Choices]:
    """So that the branches of a choice are written as its words, and not as their codes."""
    wanted = {step.slot: step.choices for step in plan.steps if step.choices}
    for slot in range(len(plan.operations) - 1, -1, -1):
        operation = plan.operations[slot]
        op = operation.op
        if slot in wanted and op.picks_from and op.shape in (Shape.POINTWISE, Shape.LIST):
            for operand in operation.operands[op.picks_from]:
                if plan.operations[operand].step == operation.step:
                    wanted[operand] = wanted[slot]
    return wanted


def _is_stopped(operation: Operation, stopped: set[int]) -> bool:
    """Whether it is sure to be #N/A throughout while an input is refused."""
    op, operands = operation.op, operation.operands
    if operation.name == "defined" or op.shape in (Shape.BINS, Shape.ROOT):
        return False
    if operation.name == "fallback":
        return True
    if operation.name == "stack":
        return stopped.issuperset(operands)
    if op.shape is Shape.LOOK_UP:
        operands = operands[:1]
    elif operation.name == "first":
        operands = operands[1:]
    elif op.shape is Shape.POINTWISE and operation.name != "net":
        operands = operands[: unguarded(operation)]
    return not stopped.isdisjoint(operands)
