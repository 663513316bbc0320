"""Gives a claim its verdict."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.arrays.series_kernels import lacks_length
from heatkpi.engine.batches.batch import Batch, axis_lengths
from heatkpi.engine.results import explanation
from heatkpi.engine.results.diagnosis import needed_for
from heatkpi.errors import Error
from heatkpi.ids import Id, local_name
from heatkpi.model.objects import Catalogue, Claim
from heatkpi.operations import Op
from heatkpi.review.cancellation import STRICT
from heatkpi.review.case_inputs import supplied_for
from heatkpi.review.coverage import (
    further_trials,
    holds_beyond_ranges,
    stands_for,
    with_free_places,
)
from heatkpi.review.preparation import trial_of
from heatkpi.review.proofs.attempt import Proof, attempt, can_be_met
from heatkpi.review.report import ClaimResult, Counterexample, Finding
from heatkpi.review.search import glance, search
from heatkpi.review.shrinking import shrunk
from heatkpi.review.trial import Cases, Trial
from heatkpi.wording import counted, one_line

_DIGITS = 8


@dataclass(frozen=True)
class _Evidence:
    """`met` counts the cases that the evaluator ran, and found to meet the claim's conditions."""

    met: int
    refuting: Cases | None = None
    by: str = "hypothesis"
    proof: Proof | None = None


def try_claim(catalogue: Catalogue, claim: Claim, seed: int) -> tuple[ClaimResult, Finding | None]:
    text = one_line(claim.statement.text)
    untested = ClaimResult(text, "untested", "refuted" if claim.is_known_to_fail else "holds", 0)
    untested = replace(untested, premises=claim.premises)

    def finding(message: str, mend: str) -> Finding:
        return Finding(
            "claim", claim.id, f"claim {claim.id} {message}", mend, claim.statement.place
        )

    try:
        trial = trial_of(catalogue, claim)
        _check_usable(catalogue, trial)
    except Error as error:
        return untested, finding(f"cannot be tried: {error.message}", error.mend)
    trial, found = _in_all_cases(catalogue, trial, seed)
    result = replace(untested, verdict="tested", cases=found.met, by=found.by)
    if found.refuting:
        example = _counterexample(trial, shrunk(trial, found.refuting))
        mend = "Mend the formula or the claim. If the method is like that, add `expect: refuted`."
        refuted = None if claim.is_known_to_fail else finding(f"is refuted: {example.text}", mend)
        return replace(result, verdict="refuted", counterexample=example), refuted
    if not found.met:
        return untested, finding(
            "is untested: no case was found that meets its conditions with both sides defined",
            "Check `when` against the ranges. `typical` and `vary` help to reach a rare case.",
        )
    outcome = f"held in {counted(found.met, 'case')}"
    if (proof := found.proof) and proof.longest:
        result = replace(result, scope=proof.scope)
    elif proof:
        result = replace(result, verdict="proved", by=proof.by, scope=proof.scope)
        outcome = f"is proved {proof.scope}".strip()
    if claim.is_known_to_fail:
        return result, finding(
            f"is recorded as refuted, but {outcome}",
            "If the fault is mended, remove `expect: refuted` or the entry in `refuted_in`.",
        )
    return result, None


def _evidence(
    catalogue: Catalogue, trial: Trial, seed: int, *, may_be_empty: bool = False
) -> _Evidence:
    """The evaluator has the last word: a case that it refutes beats any proof."""
    found = glance(catalogue, trial, seed)
    if found.refuting:
        return _Evidence(found.met, found.refuting)
    answer = attempt(catalogue, replace(trial, may_be_empty=may_be_empty and not found.met))
    if isinstance(answer, Cases):
        return _Evidence(found.met + 1, answer, "z3")
    if not answer or answer.longest or not found.met or _hangs_on_noise(trial):
        found = search(catalogue, trial, seed)
    # A proof is empty unless the evaluator has seen a case to which it applies.
    if found.refuting or any(not answer or answer.covers(lengths) for lengths in found.met_at):
        return _Evidence(found.met, found.refuting, proof=answer)
    if case := can_be_met(catalogue, trial):
        return _Evidence(
            found.met + 1, case if trial.outcome(case).refuted.any() else None, "z3", answer
        )
    return _Evidence(found.met, proof=answer if may_be_empty and not found.met else None)


def _in_all_cases(catalogue: Catalogue, first: Trial, seed: int) -> tuple[Trial, _Evidence]:
    """The evidence from all trials of a claim, with the trial that refutes it if one does."""
    found = _evidence(catalogue, first, seed)
    if found.refuting:
        return first, found
    if not found.proof and (free := with_free_places(first)):
        more = _evidence(catalogue, free, seed)
        if more.refuting:
            return free, replace(more, met=found.met + more.met)
    others, is_whole = further_trials(catalogue, first)
    met, proof, trend = found.met, found.proof if is_whole else None, first.claim.trend
    extends = bool(others and proof and holds_beyond_ranges(catalogue, first, proof))
    # No trial has two ends of a trend that both lie outside the range of its x.
    if others and trend and catalogue.quantity(trend.quantity).definition and not extends:
        proof = None
    for other in others:
        is_covered = extends and stands_for(catalogue, first, other)
        is_settled = proof and (is_covered or not proof.covers(other.plan.fixed_lengths))
        # If the first trial was too hard for the provers, a wider one is no easier.
        if is_settled or (found.met and not found.proof):
            if proof and not proof.longest:
                tried = glance(catalogue, other, seed)
            else:
                tried = search(catalogue, other, seed, is_further=True)
            more = _Evidence(tried.met, tried.refuting, proof=proof)
        else:
            more = _evidence(catalogue, other, seed, may_be_empty=True)
        met += more.met
        if more.refuting:
            return other, replace(more, met=met)
        proof = proof and more.proof and proof.together_with(more.proof)
    return first, replace(found, met=met, proof=proof)


def _hangs_on_noise(trial: Trial) -> bool:
    """Whether it may be true and yet fail in floats, where `1 + exp(-x) > 1` ends at some x."""
    plan, trend = trial.plan, trial.claim.trend
    own = {each.name for each in plan.operations if each.step == plan.extras[0]}
    own |= {trend.comparison} if trend else set()
    return not own.isdisjoint((*STRICT, "not")) or any(
        _magnifies_noise(each.op) for each in plan.operations
    )


def _magnifies_noise(op: Op) -> bool:
    """Whether it can turn an overflow, an underflow or a last digit into a clear difference."""
    is_transcendental = op.elementary is not None and op.name not in ("sqrt", "log")
    return is_transcendental or op.stair is not None or op.name == "defined"


def _check_usable(catalogue: Catalogue, trial: Trial) -> None:
    trend = trial.claim.trend
    if trend and trend.quantity not in trial.plan.supplied_ids:
        raise Error(f"nothing in it depends on {trend.quantity}", "Name a quantity that it needs.")
    axis_lengths(trial.plan, Batch((), {}), catalogue)


def _counterexample(trial: Trial, case: Cases) -> Counterexample:
    """Each end of the case runs again on its own, as the evaluator would run it."""
    inputs = trial.outcome(case).inputs
    runs = [
        run(trial.plan, {id: array[[end]] for id, array in inputs.items()}, case.lengths)
        for end in range(2 if trial.claim.trend else 1)
    ]
    (values, texts), (later_values, later_texts) = (_supplied(trial, runs[i]) for i in (0, -1))
    statement = trial.plan.steps[trial.plan.extras[0]]
    opening = f"with {', '.join(texts.values())}" if texts else "as it stands"
    if not trial.claim.trend:
        numbers = explanation.with_numbers(runs[0], statement, _DIGITS)
        return Counterexample(values, f"{opening}, it reads {numbers}")
    changed = [id for id in later_values if later_values[id] != values.get(id)]
    dropped = [id for id in values if id not in later_values and id in trial.moving]
    # A slight fall needs more digits to be seen. A tie keeps the few.
    shown = [[_first_argument(each, digits) for each in runs] for digits in (_DIGITS, 12)]
    before, after = next((pair for pair in shown if pair[0] != pair[1]), shown[0])
    change = ", ".join(
        [*(later_texts[id] for id in changed), *(f"{local_name(id)} left out" for id in dropped)]
    )
    text = f"{opening}, it has {before}; with {change}, it has {after}"
    return Counterexample(values, text, {id: later_values.get(id) for id in changed + dropped})


def _first_argument(done: Run, digits: int) -> str:
    """A trend's result: `name = value` for one quantity, else the numbers in its formula."""
    statement = done.plan.steps[done.plan.extras[0]]
    if done.plan.operations[statement.slot].name == "copy" and len(statement.uses) == 1:
        step = done.plan.steps[statement.uses[0].step]
        value = explanation.shown(step, explanation.value_of(done, step), digits)
        return f"{local_name(step.id)} = {value}"
    text = explanation.with_numbers(done, statement, digits)
    return text[text.index("(") + 1 : text.rindex(",")]


def _supplied(trial: Trial, done: Run) -> tuple[dict[str, Any], dict[str, str]]:
    own_method, values, texts = Id(trial.claim.id).method + ".", {}, {}
    for step, value in supplied_for(done, trial.plan.extras):
        values[step.id] = explanation.jsonable(step, value)
        name = step.id.removeprefix(own_method)
        texts[step.id] = f"{name} = {explanation.shown(step, value, 15)}"
    for id, places in _bare_lengths(trial, done, values).items():
        values[id] = np.full(places, None).tolist()
        size = " by ".join(map(str, places))
        texts[id] = f"{id.removeprefix(own_method)} left empty, with length {size}"
    return values, texts


def _bare_lengths(trial: Trial, done: Run, given: Iterable[str]) -> dict[str, list[int]]:
    """Series that are left out, but without which an axis that is summed over has no length."""
    axes = {id: variable.quantity.axes for id, variable in trial.variables.items()}
    needed = (trial.plan.operations[slot] for slot in needed_for(done, trial.plan.extras))
    known = {*trial.plan.fixed_lengths, *(axis for id in given for axis in axes[id])}
    grid = replace(done.grid, lengths={axis: done.grid.lengths[axis] for axis in known})
    lacking = {axis for each in needed if lacks_length(each, grid) for axis in each.along} - known
    found = {}
    for id, own in axes.items():
        if trial.variables[id].is_optional and lacking.intersection(own):
            found[id] = [done.grid.lengths[axis] for axis in own]
            lacking -= {*own}
    return found
