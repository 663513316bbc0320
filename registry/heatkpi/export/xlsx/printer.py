"""Prints a plan as the columns of a book: one for each step, and more for long formulas."""

from collections import ChainMap, Counter
from collections.abc import Collection, Iterable, Mapping, MutableMapping
from dataclasses import replace
from functools import partial

from heatkpi.engine.arrays.trace import unguarded
from heatkpi.engine.plan import Operation, Plan, PlannedWarning, Step
from heatkpi.engine.planning.loops import loops_of
from heatkpi.engine.planning.slots import replaceable_slots, slots_behind, slots_in_roots
from heatkpi.export.xlsx import lookups, recurrences, roots, series, single_values
from heatkpi.export.xlsx.book import Book, Column, Role
from heatkpi.export.xlsx.choices import Choices, converted, list_names
from heatkpi.export.xlsx.formulas import (
    DOES_NOT_APPLY,
    FALSE,
    INPUTS_OK,
    NA,
    Formula,
    ask,
    call,
    exactly,
    settled,
    when,
    word,
)
from heatkpi.export.xlsx.workbench import Workbench
from heatkpi.ids import Id, local_name
from heatkpi.model.objects import TRUTH
from heatkpi.model.terms import APPLIES
from heatkpi.operations import ROOTS, Rules, Shape

_RULES = Rules(
    "the workbook export",
    single_values.RULES | series.RULES | lookups.RULES | {"previous": recurrences.shifted},
    single_values.elementary,
    elsewhere=["input", "unknown", *ROOTS, "state", "loop"],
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
        self._in_loops = {
            slot for loop in loops_of(plan) for slot in (*loop.body, *(s.slot for s in loop.states))
        }
        self._states: dict[int, recurrences.OpenState] = {}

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
        bench = replace(bench, is_chained=base.is_chained or slot in self._in_loops)
        is_trial = formulas is not self._formulas
        if _is_stopped(operation, self._stopped) and not is_trial:
            self._stopped.add(slot)
        if operation.name in ROOTS:
            formula = self._root(bench, operation)
        else:
            operands = [formulas[operand] for operand in operation.operands]
            if operation.name == "loop":
                self._close_states(operation, operands)
                return
            if operation.name == "state":
                formulas[slot] = self._open_state(bench, slot, operands, is_trial=is_trial)
                return
            if operation.options == (APPLIES,) and self._is_result(slot) and not is_trial:
                formulas[slot] = self._limited_result(bench, slot, *operands)
                return
            formula = _RULES[operation.name](bench, operation, *operands)
        formula = replace(formula, slot=None if is_trial else slot)
        if slot not in self._steps:
            formulas[slot] = (
                bench.short(formula) if self._uses[slot] > 1 else bench.bounded(formula)
            )
        elif is_trial:
            formulas[slot] = bench.part(formula, "tried")
        else:
            formulas[slot] = self._named(slot, formula)

    def _is_result(self, slot: int) -> bool:
        return self._steps.get(slot) in self._plan.targets

    def _named(self, slot: int, formula: Formula) -> Formula:
        column = self._column_of_step(slot, formula.axes)
        self._fill(column, formula)
        return self._book.add(column)

    def _column_of_step(self, slot: int, wanted: Collection[str]) -> Column:
        index = self._steps[slot]
        step = self._plan.steps[index]
        role: Role = "result" if self._is_result(slot) else "step"
        axes = step.axes if set(wanted) <= set(step.axes) else self._book.ordered(wanted)
        column = Column(self.names[index], axes, role, step, choices=step.choices, slot=slot)
        column.is_chained = slot in self._in_loops
        return column

    def _fill(self, column: Column, formula: Formula) -> None:
        formula = converted(self._book, formula, column.choices)
        if column.role == "result" and column.step.slot not in self._stopped:
            formula = when(INPUTS_OK, formula, NA)
            self._stopped.add(column.step.slot)
        column.formula = settled(formula)

    def _limited_result(
        self, bench: Workbench, slot: int, condition: Formula, value: Formula
    ) -> Formula:
        """Its cell says where it does not apply. Formulas get #N/A there, as MIN skips a text."""
        applies = bench.short(bench.truth(condition))
        shown = self._named(slot, when(applies, bench.wanted(value), word(DOES_NOT_APPLY)))
        read = replace(when(applies, shown, NA), slot=slot)
        return bench.part(read, "if_it_applies") if self._uses[slot] else read

    def _open_state(
        self, bench: Workbench, slot: int, operands: list[Formula], *, is_trial: bool
    ) -> Formula:
        axes, choices = recurrences.state_layout(self._book, self._plan, slot, operands)
        if slot in self._steps and not is_trial:
            column = self._column_of_step(slot, axes)
        else:
            carried = recurrences.carried_step(self._plan, slot)
            owner = self._plan.operations[slot].step if carried is None else carried
            name = f"{self.names[owner].removeprefix('_')}_{recurrences.BEFORE}"
            column = Column(self._book.names.cell(name, is_series=True), axes, "part", bench.step)
            column.choices, column.is_chained = choices, True
            if carried is not None and not is_trial:
                column.role, column.step = "before", self._plan.steps[carried]
            column.slot = None if is_trial else slot
        operation = self._plan.operations[slot]
        self._states[slot] = recurrences.OpenState(column, bench, operation, operands[0])
        return self._book.add(column)

    def _close_states(self, loop: Operation, operands: list[Formula]) -> None:
        for slot, carried in zip(loop.operands[::2], operands[1::2], strict=True):
            state = self._states.pop(slot)
            self._fill(state.column, state.formula(carried))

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
    if operation.name in ("defined", "state") or op.shape in (Shape.BINS, Shape.ROOT):
        return False
    if operation.name == "fallback":
        return True
    if operation.name in ("stack", "previous"):
        return stopped.issuperset(operands)
    if op.shape is Shape.LOOK_UP:
        operands = operands[:1]
    elif operation.name == "first":
        operands = operands[1:]
    elif op.shape is Shape.POINTWISE and operation.name != "net":
        operands = operands[: unguarded(operation)]
    return not stopped.isdisjoint(operands)
