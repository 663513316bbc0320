"""The method's own warnings, as in engine/results/case_warnings.py."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from heatkpi.engine.plan import Plan, PlannedWarning, Step
from heatkpi.engine.planning.slots import slots_behind
from heatkpi.export.absence import Watched
from heatkpi.export.sql.columns import Columns
from heatkpi.export.sql.needs import all_of, any_of, anywhere, holds, needed
from heatkpi.export.sql.printer import REFUSED, print_plan
from heatkpi.export.sql.spelling import Names, string
from heatkpi.export.sql.values import TRUE, Value, made, test
from heatkpi.wording import listing, quoted

# The name of the column.
WARNINGS = "warnings"


@dataclass(frozen=True)
class Warnings:
    """The warnings that a query can give, and `notes` on those that it may miss.

    `bearing` are the slots that read a quantity with a warning, and `results` the results' slots
    among them.
    """

    given: tuple[PlannedWarning, ...] = ()
    notes: tuple[str, ...] = ()
    bearing: frozenset[int] = frozenset()
    results: tuple[int, ...] = ()

    @property
    def exist(self) -> bool:
        return bool(self.given or self.notes)


def warnings_of(plan: Plan) -> Warnings:
    results = [plan.steps[index].slot for index in plan.targets]
    read = slots_behind(plan, results)
    given, notes = [], []
    for warning in (each for each in plan.warnings if plan.steps[each.step].slot in read):
        behind = slots_behind(plan, [warning.slot])
        subject = f"The warning {quoted(warning.message)} of {plan.steps[warning.step].label}"
        if any(plan.operations[slot].name in REFUSED for slot in behind):
            notes.append(f"{subject} is left out, because its condition needs root() or a cycle.")
            continue
        given.append(warning)
        if ids := [s.id for s in plan.steps if s.origin == "missing" and s.slot in behind]:
            notes.append(
                f"{subject} also reads {listing(ids)}, for which the table has no column. "
                f"To check it, export with --given {' '.join(ids)}."
            )
    bearing = _with_readers(plan, (plan.steps[each.step].slot for each in given))
    starts = tuple(slot for slot in results if slot in bearing)
    return Warnings(tuple(given), tuple(dict.fromkeys(notes)), frozenset(bearing), starts)


def _with_readers(plan: Plan, slots: Iterable[int]) -> set[int]:
    found = set(slots)
    for slot, operation in enumerate(plan.operations):
        if not found.isdisjoint(operation.operands):
            found.add(slot)
    return found


def print_warnings(
    plan: Plan,
    warnings: Warnings,
    safe: Watched,
    printed: Mapping[int, Value],
    columns: Columns,
    names: Names,
    inputs: Mapping[str, Value],
) -> Value:
    """A text with a line for each warning. `printed` has the values of the slots of `safe`."""
    values = {slot: printed[own] for slot, own in safe.moved.items() if own in printed}
    # In the condition of a warning, defined(x) is false where x lacks an input. It has no guard.
    asking = (slot for slot, each in enumerate(plan.operations) if each.name == "defined")
    known = {slot: values[slot] for slot in values.keys() - _with_readers(plan, asking)}
    conditions = print_plan(plan, (w.slot for w in warnings.given), columns, names, inputs, known)
    starts = dict.fromkeys(warnings.results, TRUE)
    # The engine leaves out a result that lacks an input, and its warnings with it.
    for slot, lacks in safe.lacks.items():
        columns.owner = f"has {plan.steps[plan.operations[slot].step].label}"
        is_lost = all_of(test("{} IS NULL", values[slot]), holds(printed[lacks]))
        starts[slot] = columns.part(test("NOT {}", anywhere(columns, is_lost, is_lost.axes)))
    masks = needed(plan, columns, values, starts, warnings.bearing)
    lines: dict[str, list[Value]] = {}
    for warning in (each for each in warnings.given if plan.steps[each.step].slot in masks):
        step = plan.steps[warning.step]
        columns.owner = f"warning of {step.label}"
        fires = all_of(masks[step.slot], holds(conditions[warning.slot]))
        fires = all_of(fires, _is_by_formula(plan, step, values))
        text = f"{step.label}: {warning.message.rstrip('.')}"
        lines.setdefault(text, []).append(anywhere(columns, fires, fires.axes))
    arms = {text: any_of(*parts) for text, parts in lines.items()}
    if not arms:
        return Value("NULL::text")
    cells = ",\n    ".join(f"CASE WHEN {x.text} THEN {string(t)} END" for t, x in arms.items())
    return made(f"NULLIF(array_to_string(ARRAY[\n    {cells}\n  ], chr(10)), '')", [*arms.values()])


def _is_by_formula(plan: Plan, step: Step, values: Mapping[int, Value]) -> Value:
    """The warnings of a formula do not hold for a value that is supplied in its place."""
    operation = plan.operations[step.slot]
    if step.origin in ("formula", "table") and operation.name == "fallback":
        return test("{} IS NULL", values[operation.operands[0]])
    return TRUE
