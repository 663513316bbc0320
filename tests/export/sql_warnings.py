"""Compares the warnings of a query with the engine's."""

from dataclasses import replace

import numpy as np
from export import databases
from export.oracle import engine_run

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.grid import per_case
from heatkpi.engine.plan import Operation, PlannedWarning
from heatkpi.engine.planning.slots import slots_behind
from heatkpi.engine.results import diagnosis
from heatkpi.engine.results.case_warnings import declared_warnings
from heatkpi.export.absence import guarded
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


def engine_warnings(selection, cases):
    """For each case, the lines of the results that lack no input or have a value all the same."""
    done, plan = engine_run(selection, cases), selection.plan
    safe, wanted = engine_run(selection, cases, guarded(plan)), {}
    for index in plan.targets:
        has_gap = per_case(np.isnan(safe.of_step(index)))
        is_kept = np.ones(len(cases), bool)
        for lacks in diagnosis.lacking_inputs(done, diagnosis.needed_for(done, [index])).values():
            is_kept &= ~(lacks & has_gap)
        wanted |= diagnosis.wanted(done, is_kept, [index])
    lines = [set() for _ in cases]
    for found in declared_warnings(done, trace.needed(done, wanted), np.ones(len(cases), bool)):
        for case in np.flatnonzero(found.cases):
            lines[case].update(f"{plan.steps[found.step].label}: {found.text}".split("\n"))
    return lines


def compared_warnings(connection, selection, cases):
    """Asserts that both give the same warnings, and returns them for each accepted case."""
    query = query_of(selection, with_warnings=True)
    rows, accepted = databases.answers(connection, query, cases), []
    expected = engine_warnings(query.fitted.selection, cases)
    for case, row, lines in zip(cases, rows, expected, strict=True):
        found = set(row["warnings"].split("\n")) if row["warnings"] is not None else set()
        assert found == (set() if row["refused"] else lines), case
        accepted += [] if row["refused"] else [found]
    return accepted
