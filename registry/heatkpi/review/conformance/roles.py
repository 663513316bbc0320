"""Decides which columns of a file are inputs, and which are answers."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from heatkpi.engine.arrays import series_kernels, trace
from heatkpi.engine.batches.batch import axis_lengths
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.plan import Plan, steps_behind
from heatkpi.engine.results import diagnosis
from heatkpi.engine.results.missing import missing_error
from heatkpi.errors import InputError
from heatkpi.review.conformance.comparison import aimed_at, answered, row_blocks, run_rows
from heatkpi.review.conformance.submission import Submission
from heatkpi.wording import listing


@dataclass(frozen=True)
class Roles:
    """`taken` are those of the `inputs` that are formulas which the others cannot compute."""

    inputs: list[str]
    answers: list[str]
    taken: list[str]


@dataclass(frozen=True)
class _Lack:
    """What a formula needs: `missing` has no column, and `present` has."""

    missing: frozenset[str]
    present: frozenset[str]
    reason: str


def roles_of(calculation: Calculation, file: Submission, given: Collection[str]) -> Roles:
    quantity = calculation.catalogue.quantity
    if absent := [id for id in given if id not in {*file.filled, *file.empty, *file.shared}]:
        message = f"{file.name} has no column for {listing(absent, 'or')}, which --given names"
        raise InputError(message, "Map its header with --column ID=HEADER.")
    inputs = [id for id in file.filled if id in given or quantity(id).role == "input"]
    answers = [id for id in file.filled if id not in inputs]
    taken: dict[str, _Lack] = {}
    while answers:
        failing = _not_computable(aimed_at(calculation, answers), file, [*inputs, *taken])
        if not failing:
            break
        taken |= failing
        answers = [id for id in answers if id not in failing]
    supplied = {*inputs, *taken, *file.shared}
    blank = [id for id in file.empty if quantity(id).role != "input" and id not in given]
    # A sheet that nobody has filled in yet: all that it has serves its empty columns.
    if not answers and (
        not taken or (blank and not aimed_at(calculation, blank).plan(supplied).unused)
    ):
        raise _no_answers(file, blank)
    unused = aimed_at(calculation, answers).plan(supplied).unused if answers else supplied
    if suspects := _suspects(taken, set(unused)):
        fault = "lacks a column" if answers else "has no answers, or lacks a column"
        raise InputError(
            f"{file.name} {fault}: {listing(suspects, most=4)} cannot be checked, as "
            + taken[suspects[-1]].reason
            + _others(file),
            "Add it as a column or as NAME=VALUE, or map its header with --column ID=HEADER. "
            f"For a column that is no answer, say so: --given {' '.join(suspects)}",
        )
    return Roles([*inputs, *taken], answers, list(taken))


def _suspects(taken: Mapping[str, _Lack], unused: set[str]) -> list[str]:
    """The columns that are more likely answers whose input was forgotten than inputs."""
    for id, lack in taken.items():
        if len(lack.missing) == 1:
            alike = [other for other in taken if taken[other].missing == lack.missing]
            # Several columns want the same one input, or the rest of its inputs stand idle.
            if len(alike) > 1 or (lack.present & unused and id not in unused):
                return alike
    return [id for id in taken if id in unused][-1:]


def _others(file: Submission) -> str:
    return f"\nheaders that name no quantity: {text}" if (text := file.other_headers) else ""


def _no_answers(file: Submission, blank: list[str]) -> InputError:
    if blank:
        message = f"{file.name} has no answers: nothing is filled in for {listing(blank, 'or', 4)}"
        return InputError(
            message, "Fill in what the other calculator gives, in one column at least."
        )
    return InputError(
        f"{file.name} has no answers: all its known columns are inputs{_others(file)}",
        "Head a column with the id of a result, or map it with --column ID=HEADER.",
    )


def _not_computable(
    calculation: Calculation, file: Submission, inputs: list[str]
) -> dict[str, _Lack]:
    """The first targets that need what has no column, each with what it lacks.

    Those that follow from them may be computable once they are supplied.
    """
    batch = file.batch(calculation, inputs)
    plan = calculation.plan(batch.values, batch.partial)
    lengths, _ = axis_lengths(plan, batch, calculation.catalogue)
    lacks: dict[int, set[int]] = {}
    for rows in row_blocks(plan, batch, lengths):
        done = run_rows(plan, batch, lengths, rows)
        for step in set(plan.targets) - set(diagnosis.computable(done, plan.targets)):
            where = answered(done, step, file.filled[plan.steps[step].id], rows)
            needed = trace.needed(done, {plan.steps[step].slot: where}) if where.any() else {}
            missing = {s for s in diagnosis.lacking_inputs(done, needed) if plan.is_left_out(s)}
            if missing or any(
                series_kernels.lacks_length(plan.operations[slot], done.grid) for slot in needed
            ):
                lacks.setdefault(step, set()).update(missing)
    # The steps of a recurrence are all behind each other, and the earliest counts as the first.
    first = [s for s in sorted(lacks) if min(steps_behind(plan, [s]) & lacks.keys()) == s]
    return {plan.steps[step].id: _lack(calculation, plan, step, lacks[step]) for step in first}


def _lack(calculation: Calculation, plan: Plan, step: int, missing: set[int]) -> _Lack:
    behind = (plan.steps[index] for index in steps_behind(plan, [step]))
    return _Lack(
        frozenset(plan.steps[index].id for index in missing),
        frozenset(each.id for each in behind if each.origin == "supplied"),
        missing_error(calculation.catalogue, plan, sorted(missing), []).message
        if missing
        else "its series are single values. Write each like [1, 2, 3]",
    )
