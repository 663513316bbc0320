"""Finds the rows in which two of a file's own results contradict each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from heatkpi.engine.calculation import Calculation
from heatkpi.engine.plan import steps_behind
from heatkpi.engine.results import explanation
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.review.conformance.comparison import aimed_at
from heatkpi.review.conformance.report import Contradiction
from heatkpi.review.conformance.roles import Roles
from heatkpi.review.conformance.submission import Submission
from heatkpi.review.conformance.tolerances import Tolerances
from heatkpi.wording import listing

_DIGITS = 4


def check_columns(calculation: Calculation, file: Submission, ids: Sequence[str]) -> None:
    for id in ids:
        quantity = calculation.catalogue.quantity(id)
        if id not in file.filled:
            message = f"{file.name} has no values for {id}, which --cross-check names"
            raise InputError(message, "Map its header with --column ID=HEADER.")
        if quantity.role == "input" or quantity.axes:
            message = f"--cross-check takes results with one value in each row, and {id} is none"
            raise InputError(message, "Leave it out of --cross-check.")


def contradictions(
    calculation: Calculation, file: Submission, roles: Roles, id: str, tolerances: Tolerances
) -> Iterator[tuple[int, Contradiction]]:
    """Each row in which the column `id` does not fit an answer, with its place in the file."""
    linked = _links(calculation, file, roles, id)
    with_ours = file.compared(aimed_at(calculation, [id]), roles.inputs).agrees(tolerances)
    for source, result in linked:
        found = file.compared(aimed_at(calculation, [result]), [*roles.inputs, source])
        pair, step = found.pairs[result], found.plan.steps[found.plan.targets[0]]
        has_both = ~np.isnan(file.filled[source].values) & ~np.isnan(pair.answer.values)
        for row in np.flatnonzero(found.differing(tolerances)[result] & has_both).tolist():
            theirs, implied = (
                explanation.shown(step, np.asarray(values[row]), _DIGITS)
                for values in (pair.answer.values, pair.ours)
            )
            text = f"Your {local_name(result)} is {theirs}, "
            text += f"but your {local_name(source)} gives {implied}."
            answer = source if result == id else result
            yield row, Contradiction(id, answer, bool(with_ours[row]), text)


def _links(
    calculation: Calculation, file: Submission, roles: Roles, id: str
) -> list[tuple[str, str]]:
    """The column with each answer that it is computed from, or that is computed from it."""
    plan = aimed_at(calculation, [id, *roles.answers]).plan([*roles.inputs, *file.shared])
    behind = {
        plan.steps[target].id: {plan.steps[step].id for step in steps_behind(plan, [target])}
        for target in plan.targets
    }
    answers = [each for each in roles.answers if not calculation.catalogue.quantity(each).axes]
    links = [(answer, id) for answer in answers if answer in behind[id]]
    links += [(id, answer) for answer in answers if id in behind[answer]]
    if not links:
        message = f"no formula links {id} to {listing(roles.answers, 'or')}"
        raise InputError(message, "Leave it out of --cross-check, and it is checked as an answer.")
    return links
