"""Compares the warnings of a query with the engine's."""

from dataclasses import replace

from export import databases
from export.engine_warnings import engine_warnings, lacking_cases
from export.oracle import engine_run

from heatkpi.engine.plan import Operation, PlannedWarning
from heatkpi.engine.planning.slots import slots_behind
from heatkpi.export.fixed import fixed
from heatkpi.export.sql.printer import REFUSED
from heatkpi.export.sql.query import query_of


def with_probes(selection, count):
    """The last `count` results only, and warnings that tell where each quantity is needed."""
    selection = fixed(selection, "sql", REFUSED).selection
    plan = selection.plan
    operations = list(plan.operations)
    refused = {slot for slot, each in enumerate(operations) if each.name in REFUSED}
    warnings = [w for w in plan.warnings if refused.isdisjoint(slots_behind(plan, [w.slot]))]
    last = len(plan.steps) - 1

    def added(name, *operands, **more):
        operations.append(Operation(name, operands, last, **more))
        return len(operations) - 1

    one = added("constant", numbers=(1.0,))
    for index, step in enumerate(plan.steps):
        warnings.append(PlannedWarning(index, one, "needed"))
        for axis in step.axes:
            place = added("constant", numbers=(float(1 + index % selection.lengths[axis]),))
            is_there = added("equal", added("position", along=(axis,)), place)
            warnings.append(PlannedWarning(index, is_there, f"needed at one place of {axis}"))
    changed = {"operations": (*operations,), "warnings": (*warnings,)}
    return replace(selection, plan=replace(plan, targets=plan.targets[-count:], **changed))


def compared_warnings(connection, selection, cases):
    """Asserts that both give the same warnings, and returns them for each accepted case."""
    query = query_of(selection, with_warnings=True)
    rows, accepted = databases.answers(connection, query, cases), []
    done = engine_run(query.fitted.selection, cases)
    expected = engine_warnings(done, lacking_cases(done, len(cases)))
    for case, row, texts in zip(cases, rows, expected, strict=True):
        lines = {line for text in texts for line in text.split("\n")}
        found = set(row["warnings"].split("\n")) if row["warnings"] is not None else set()
        assert found == (set() if row["refused"] else lines), case
        accepted += [] if row["refused"] else [found]
    return accepted
