"""The method's own warnings, as in engine/results/case_warnings.py."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from heatkpi.engine.plan import Plan, PlannedWarning
from heatkpi.engine.planning.slots import slots_behind
from heatkpi.export.plan_writer import PlanWriter
from heatkpi.export.sql.columns import Columns
from heatkpi.export.sql.printer import REFUSED, print_plan
from heatkpi.export.sql.spelling import Names, string
from heatkpi.export.sql.values import Value, as_choice, made
from heatkpi.export.warning_flags import add_flags
from heatkpi.model.objects import TRUTH
from heatkpi.wording import listing, quoted

# The name of the column.
WARNINGS = "warnings"


@dataclass(frozen=True)
class Warnings:
    """The warnings that a query can give, and `notes` on those that it may miss."""

    given: tuple[PlannedWarning, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def exist(self) -> bool:
        return bool(self.given or self.notes)


def warnings_of(plan: Plan) -> Warnings:
    read = slots_behind(plan, (plan.steps[index].slot for index in plan.targets))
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
    return Warnings(tuple(given), tuple(dict.fromkeys(notes)))


def _with_readers(plan: Plan, slots: Iterable[int]) -> set[int]:
    found = set(slots)
    for slot, operation in enumerate(plan.operations):
        if not found.isdisjoint(operation.operands):
            found.add(slot)
    return found


def print_warnings(
    plan: Plan,
    warnings: Warnings,
    values: Mapping[int, Value],
    columns: Columns,
    names: Names,
    inputs: Mapping[str, Value],
) -> Value:
    """A text with a line for each warning. `values` are those that the results have printed."""
    # In the condition of a warning, defined(x) is false where x lacks an input. It has no guard.
    asking = (slot for slot, each in enumerate(plan.operations) if each.name == "defined")
    known = {slot: values[slot] for slot in values.keys() - _with_readers(plan, asking)}
    writer = PlanWriter(replace(plan, warnings=warnings.given))
    flags = add_flags(writer).warnings
    fires = print_plan(writer.plan(), (flag.slot for flag in flags), columns, names, inputs, known)
    arms = {flag.text: as_choice(fires[flag.slot], TRUTH) for flag in flags}
    if not arms:
        return Value("NULL::text")
    cells = ",\n    ".join(f"CASE WHEN {x.text} THEN {string(t)} END" for t, x in arms.items())
    return made(f"NULLIF(array_to_string(ARRAY[\n    {cells}\n  ], chr(10)), '')", [*arms.values()])
