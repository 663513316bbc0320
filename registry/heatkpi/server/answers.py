"""Answers questions, from several threads at once, with a bounded store of plans."""

import threading
from collections.abc import Sequence
from typing import Any

from heatkpi.engine.batches.batch import Batch, axis_lengths
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.calculation_cache import Calculations, narrowed, outcomes
from heatkpi.engine.planning import cost
from heatkpi.engine.results.result import Result
from heatkpi.model.library import Library
from heatkpi.server import limits
from heatkpi.server.cases import batch_of
from heatkpi.server.questions import Question

_PLANS_KEPT = 100


class Answers:
    def __init__(self, library: Library) -> None:
        self._calculations = Calculations(library)
        self._planned: set[object] = set()
        self._lock = threading.Lock()

    def evaluation(self, question: Question, explain: bool = False) -> dict[str, Any]:
        """What `eval --format json` prints."""
        sides = self._calculations.sides(
            question.targets, question.names, question.variant, question.compare
        )
        batch = batch_of(question, sides[0])
        if explain:
            limits.check(batch.size, limits.EXPLAINED_CASES, "cases to explain")
        for side in sides:
            self._count(side, frozenset(batch.values), batch.partial)
        _check_work(sides, batch)
        sides = [narrowed(side, batch) for side in sides]
        _check_answer(sides, batch, explain)
        first, *others = (_record(Result(each), batch, explain) for each in outcomes(sides, batch))
        return first | ({"compare": others[0]} if others else {})

    def inputs(self, question: Question) -> list[str]:
        """The ids that the targets may need, beyond those that the question names."""
        calculation = self._calculations.prepare(question.targets, question.names, question.variant)
        supplied = frozenset(map(calculation.id_of, question.names))
        self._count(calculation, supplied, frozenset())
        return calculation.inputs(supplied)

    def _count(self, calculation: Calculation, *supplied: frozenset[str]) -> None:
        """The engine would keep thousands of plans, and here strangers choose which."""
        with self._lock:
            self._planned.add((calculation, supplied))
            if len(self._planned) > _PLANS_KEPT:
                self._planned.clear()
                self._calculations = Calculations(self._calculations.library)


def _check_work(sides: Sequence[Calculation], batch: Batch) -> None:
    total = 0
    for side in sides:
        plan = side.plan(batch.values, batch.partial)
        total += cost.computed_values(plan, axis_lengths(plan, batch, side.catalogue)[0])
    mend = "Ask for fewer cases, shorter series or fewer results at a time."
    limits.check(total * max(batch.size, 1), limits.COMPUTED_VALUES, "computed values", mend)


def _check_answer(sides: Sequence[Calculation], batch: Batch, explain: bool) -> None:
    total = 0
    for side in sides:
        plan = side.plan(batch.values, batch.partial)
        shown = [*(plan.steps[step] for step in plan.targets), *(plan.steps if explain else ())]
        total += cost.values_of(shown, axis_lengths(plan, batch, side.catalogue)[0])
    mend = "Ask for fewer cases or fewer results at a time."
    limits.check(total * batch.size, limits.ANSWER_VALUES, "values in the answer", mend)


def _record(result: Result, batch: Batch, explain: bool) -> dict[str, Any]:
    record = result.to_dict()
    if explain:
        record["explanation"] = [
            {"case": case, "steps": result.steps(case), "text": result.explain(case)}
            for case in range(batch.size)
            if not batch.shape or case not in result.refused
        ]
    return record
