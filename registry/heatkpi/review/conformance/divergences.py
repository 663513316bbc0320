"""Finds and describes the steps at which another calculator deviates from the method."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.plan import Step, steps_behind
from heatkpi.engine.results import explanation
from heatkpi.review.conformance.comparison import Comparison, Pair
from heatkpi.review.conformance.report import Divergence
from heatkpi.review.conformance.tolerances import Tolerances
from heatkpi.wording import quoted

_DIGITS = range(6, 18)


def divergences(
    comparison: Comparison, tolerances: Tolerances, lines: list[int]
) -> Iterator[Divergence]:
    """In the order of the calculation."""
    plan = comparison.plan
    differing = comparison.differing(tolerances)
    wrong = {s: cases for s in sorted(plan.targets) if (cases := differing[plan.steps[s].id]).any()}
    behind = {step: steps_behind(plan, [step]) for step in wrong}
    for step, cases in wrong.items():
        for other in behind[step] & wrong.keys() - {step}:
            is_cause = wrong[other]
            if step in behind[other]:
                # The two read each other through previous(). The one that errs first is the cause.
                own, others = (_first_wrong(comparison, tolerances, s) for s in (step, other))
                is_cause = is_cause & (others <= own if other < step else others < own)
            cases = cases & ~is_cause
        if cases.any():
            yield _divergence(comparison, tolerances, step, cases, lines)


def _first_wrong(comparison: Comparison, tolerances: Tolerances, index: int) -> Floats:
    """For a step of a recurrence: in each case, the first place of its loop at which it differs."""
    plan, step = comparison.plan, comparison.plan.steps[index]
    differs = comparison.pairs[step.id].differs_beyond(tolerances)
    if differs.ndim == 1:
        return np.zeros(len(differs))
    (axis,) = next(each.along for each in plan.operations[step.slot :] if each.name == "loop")
    along = np.moveaxis(differs, 1 + step.axes.index(axis), 1)
    return np.asarray(along.reshape(*along.shape[:2], -1).any(axis=2).argmax(axis=1), dtype=float)


def _divergence(
    comparison: Comparison, tolerances: Tolerances, index: int, cases: Mask, lines: list[int]
) -> Divergence:
    case, step = int(np.argmax(cases)), comparison.plan.steps[index]
    pair, done = comparison.pairs[step.id], comparison.run_of(case)
    theirs, ours = np.asarray(pair.answer.values[case]), np.asarray(pair.ours[case])
    place: tuple[int, ...] = ()
    if pair.theirs is not None and ours.ndim and case not in pair.answer.unreadable:
        place = tuple(np.argwhere(pair.differs_beyond(tolerances)[case])[0].tolist())
        theirs, ours = np.asarray(pair.theirs[case][place]), np.asarray(ours[place])
    their_text, our_text = _texts(step, pair, case, theirs, ours)
    alone = replace(done, plan=replace(done.plan, targets=(index,)))
    record = explanation.steps(alone)[-1]
    is_writable = np.isfinite(theirs) | np.isnan(theirs)
    return Divergence(
        id=step.id,
        title=step.title,
        ref=step.ref,
        cases=int(cases.sum()),
        line=lines[case],
        place=[number + 1 for number in place],
        theirs=pair.answer.unreadable.get(case)
        or (explanation.jsonable(step, theirs) if is_writable.all() else their_text),
        ours=explanation.jsonable(step, ours),
        unit=step.unit.stored.text,
        their_text=their_text,
        our_text=our_text,
        formula=record["formula"],
        numbers=record["numbers"],
        unseen=_unseen(done, index, comparison.pairs),
    )


def _texts(step: Step, pair: Pair, case: int, theirs: Floats, ours: Floats) -> tuple[str, str]:
    """With as many digits as it takes to see the difference."""
    if case in pair.answer.unreadable:
        return quoted(pair.answer.unreadable[case]), explanation.shown(step, ours, _DIGITS[0])
    if np.isnan(theirs).all():
        return "empty", explanation.shown(step, ours, _DIGITS[0])
    if pair.theirs is None:
        their_size, our_size = (" by ".join(map(str, each.shape)) for each in (theirs, ours))
        return f"a series of {their_size}", f"a series of {our_size}"
    for digits in _DIGITS:
        their_text, our_text = (explanation.shown(step, each, digits) for each in (theirs, ours))
        if their_text != our_text:
            break
    return their_text, our_text


def _unseen(done: Run, index: int, answered: Mapping[str, Pair]) -> list[str]:
    plan = done.plan
    seen = {plan.steps[step].slot for step in plan.targets}
    wanted = {plan.steps[index].slot: done.grid.single(True)}
    needed = trace.needed(done, wanted, stops_at=seen.__contains__)
    ids = (
        step.id
        for step in reversed(plan.steps)
        if step.slot in needed and step.origin in ("formula", "table") and step.id not in answered
    )
    return list(dict.fromkeys(ids))
