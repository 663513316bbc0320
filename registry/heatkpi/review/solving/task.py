"""Runs `solve`: reads the question, searches, and confirms the answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from heatkpi.engine.batches.named_inputs import input_names
from heatkpi.engine.batches.values import ValueReader
from heatkpi.engine.calculation_cache import Calculations, Names
from heatkpi.engine.plan import steps_behind
from heatkpi.engine.results import diagnosis
from heatkpi.engine.results.result import Result
from heatkpi.errors import InputError, TextError
from heatkpi.ids import local_name
from heatkpi.model.objects import Quantity
from heatkpi.model.ranges import is_outside, range_fault
from heatkpi.review.one_case import Cited, OneCase, plain
from heatkpi.review.solving.answer import Answer, described
from heatkpi.review.solving.search import search, solution_of
from heatkpi.review.solving.stretches import Stretch
from heatkpi.wording import listing

if TYPE_CHECKING:
    from heatkpi.inputs.series import SeriesSource


def solve(
    calculations: Calculations,
    target: str,
    goal: Any,
    inputs: Any,
    unknown: str | None,
    variant: Names | None,
    series: SeriesSource | None = None,
) -> Answer:
    names = [
        *input_names(inputs),
        *([unknown] if unknown else []),
        *(series.names if series else ()),
    ]
    calculation = calculations.prepare([target], names, variant)
    if calculation.optional:
        raise InputError(f"{target} is a method, and a goal is for one quantity", "Name one.")
    wanted = calculation.catalogue.quantity(calculation.id_of(target))
    aim = _read_goal(wanted, goal)
    given = OneCase(
        calculation, series.batch(calculation, inputs) if series else calculation.read(inputs)
    )
    case = given.without([wanted.id])
    sought = case.quantity(_the_missing(case) if unknown is None else calculation.id_of(unknown))
    case = _with_unknown(case, wanted, sought)
    found = search(case, wanted, sought, aim)

    warnings = [
        f"{id} is {role}, so the value that you supplied is not used"
        for id, role in ((wanted.id, "the goal"), (sought.id, "the unknown"))
        if id in given.batch.values
    ]
    confirmed = {
        stretch: result
        for stretch in found.stretches
        if (result := _confirmed(case, sought, aim, stretch)) is not None
    }
    if doubtful := [each for each in found.stretches if each not in confirmed]:
        texts = (described(sought, solution_of(sought, each)) for each in doubtful)
        warnings.append(f"the evaluator does not confirm {listing(texts)}, which is left out")
    # With no solution this still raises for missing inputs, or tells why there is no value.
    results = list(confirmed.values()) or [case.having(sought.id, found.example).evaluate()]
    if not confirmed and is_outside(aim, wanted.range):
        message, mend = range_fault(aim, wanted.range, wanted.measure)
        warnings.append(f"the goal {message}. {mend.rstrip('.')}")
    warnings += [*found.notes, *_warnings_at(case, sought, confirmed, results)]
    return Answer(
        target=wanted.id,
        goal=plain(wanted, aim),
        unknown=sought.id,
        solutions=tuple(solution_of(sought, each) for each in confirmed),
        closest=found.closest,
        searched=found.searched,
        is_complete=found.is_complete and not doubtful,
        warnings=tuple(warnings),
        defaults=tuple(dict.fromkeys(id for result in results for id in result.defaults)),
        _cited=Cited.of(results[0]),
        _quantities=(wanted, sought),
    )


def goal_among(
    calculations: Calculations, names: Sequence[str], variant: Names | None
) -> str | None:
    """The first of these names that is computed, and that none of the others is computed from."""
    behind: dict[str, tuple[str, set[str]]] = {}
    for name in names:
        with suppress(InputError):
            calculation = calculations.prepare([name], names, variant)
            id, plan = calculation.id_of(name), calculation.plan(())
            ids = {plan.steps[index].id for index in steps_behind(plan, plan.targets)}
            behind[name] = id, ids - {id}
    needed = set().union(*(ids for _, ids in behind.values()))
    return next((name for name, (id, ids) in behind.items() if ids and id not in needed), None)


def _read_goal(target: Quantity, raw: Any) -> float:
    if target.axes:
        raise InputError(
            f"{target.id} is a series, and a goal is for a single value",
            "Aim at a quantity that sums it up.",
        )
    reader = ValueReader(target)
    try:
        value = reader.read(raw)
        for fault in reader.faults.values():
            raise fault
        if value.ndim or not np.isfinite(value):
            raise TextError("it must be one value", "Give one number or class.")
    except TextError as error:
        raise InputError(f"the goal for {target.id}: {error.message}", error.mend) from None
    return float(value)


def _the_missing(case: OneCase) -> str:
    plan = case.plan
    done = case.as_given
    lacking = {*diagnosis.lacking_inputs(done, diagnosis.needed_for(done, plan.targets))}
    lacking |= {step for step in diagnosis.always_needed(plan) if plan.is_left_out(step)}
    ids = list(dict.fromkeys(plan.steps[step].id for step in sorted(lacking)))
    if len(ids) == 1:
        return ids[0]
    problem = f"{listing(ids)} are all missing" if ids else "no input is missing"
    raise InputError(
        f"it is not clear what to solve for: {problem}",
        "Name the unknown with --for (in Python: unknown=), and supply the other inputs.",
    )


def _with_unknown(case: OneCase, target: Quantity, unknown: Quantity) -> OneCase:
    if unknown.id == target.id:
        raise InputError(f"{target.id} is both the goal and the unknown", "Solve for an input.")
    if unknown.axes:
        raise InputError(
            f"{unknown.id} is a series, and the unknown must be a single value",
            "Solve for a quantity that it is computed from, or one computed from it.",
        )
    case = case.having(unknown.id, 0.0)
    plan = case.plan
    behind = [plan.steps[index] for index in steps_behind(plan, plan.targets)]
    if not any(step.id == unknown.id and step.origin == "supplied" for step in behind):
        if setter := next((s.set_by for s in behind if s.id == unknown.id and s.set_by), ""):
            message = f"the variant {local_name(setter)} sets {unknown.id}"
            raise InputError(message, "Solve for something else, or leave the variant out.")
        raise InputError(
            f"{target.id} does not depend on {unknown.id} with these inputs",
            "Solve for something that it is computed from, and supply nothing between the two.",
        )
    case.calculation.require(case.batch.values)
    return case


def _confirmed(case: OneCase, unknown: Quantity, goal: float, stretch: Stretch) -> Result | None:
    """What `eval` gives for a solution, if that is the goal."""
    if is_outside(stretch.inside, unknown.range):
        return None
    result = case.having(unknown.id, stretch.inside).evaluate()
    ((id, value),) = result.items()
    if case.quantity(id).choices:
        return result if value == plain(case.quantity(id), goal) else None
    return result if abs(value - goal) <= stretch.slack else None


def _warnings_at(
    case: OneCase, unknown: Quantity, confirmed: Mapping[Stretch, Result], results: list[Result]
) -> list[str]:
    """One that does not hold for every solution, or for all of a stretch, says where it arose."""
    places: dict[str, list[Stretch]] = {text: [] for result in results for text in result.warnings}
    for stretch, result in confirmed.items():
        for text in result.warnings:
            places[text].append(stretch)
    told, general = [], {*case.batch.notes, *case.plan.notes}
    for text, stretches in places.items():
        is_of_case = text not in general and not text.startswith("supplied, but")
        is_partial = len(stretches) < len(confirmed) or any(s.low < s.high for s in stretches)
        points = (replace(each, low=each.inside, high=each.inside) for each in stretches)
        where = listing((described(unknown, solution_of(unknown, each)) for each in points), most=3)
        told.append(f"{text} (at {where})" if is_of_case and is_partial else text)
    return told
