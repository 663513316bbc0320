"""Asks the examples and claims of `check` about a mutant, leaving out those that cannot notice."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from benchmarks.mutation_mutants import Site

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.run import Run, computed, run
from heatkpi.engine.batches.batch import axis_lengths
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.plan import Plan, Step
from heatkpi.engine.planning.emitter import Emitter
from heatkpi.engine.planning.origins import Context, Request
from heatkpi.engine.results import diagnosis
from heatkpi.model.objects import Catalogue, Claim, Example
from heatkpi.model.terms import Term
from heatkpi.review.claims import try_claim
from heatkpi.review.examples import example_findings
from heatkpi.review.preparation import trial_of

_SEED = 0


@dataclass(frozen=True)
class _Worked:
    """An example as the original runs it."""

    example: Example
    run: Run
    needed: trace.Masks
    steps: dict[Site, list[Step]]


class Catcher:
    """Leaving a check out can only lower the figure: each catch is a finding of the real code."""

    def __init__(self, original: Catalogue, name: str) -> None:
        self._original, self._method = original, original.methods[name]
        for example in self._method.examples.values():
            for finding in example_findings(original, example):
                raise SystemExit(f"It fails without a mutant: {finding.message}")
        worked = (_worked(original, example) for example in self._method.examples.values())
        self._worked = sorted(worked, key=_promise)
        self._sound: dict[str, bool] = {}

    def example(self, mutant: Catalogue, sites: tuple[Site, ...]) -> str | None:
        for worked in self._worked:
            if any(_reaches(worked, mutant, site) for site in sites) and any(
                example_findings(mutant, worked.example)
            ):
                return worked.example.id
        return None

    def claim(self, mutant: Catalogue, sites: tuple[Site, ...]) -> str | None:
        for claim, steps in self._claims:
            if steps.keys() & sites and try_claim(mutant, claim, _SEED)[1] and self._holds(claim):
                return claim.id
        return None

    @cached_property
    def _claims(self) -> list[tuple[Claim, dict[Site, list[Step]]]]:
        claims = self._method.claims.values()
        return [(claim, _steps(trial_of(self._original, claim).plan)) for claim in claims]

    def _holds(self, claim: Claim) -> bool:
        if claim.id not in self._sound:
            self._sound[claim.id] = try_claim(self._original, claim, _SEED)[1] is None
        return self._sound[claim.id]


def _worked(catalogue: Catalogue, example: Example) -> _Worked:
    targets = tuple(expectation.quantity for expectation in example.expectations)
    calculation = Calculation(catalogue, Request(targets, variants=example.variants), ())
    batch = calculation.read(example.inputs)
    plan = calculation.plan(batch.values, batch.partial)
    done = run(plan, batch.values, axis_lengths(plan, batch, catalogue)[0])
    needed = trace.needed(done, diagnosis.wanted(done, np.array([True]), plan.targets))
    return _Worked(example, done, needed, _steps(plan))


def _promise(worked: _Worked) -> tuple[bool, int]:
    """Exact examples before rounded ones, and short ones first."""
    return worked.example.origin != "computed", len(worked.run.plan.operations)


def _steps(plan: Plan) -> dict[Site, list[Step]]:
    steps: dict[Site, list[Step]] = {}
    for step in plan.steps:
        if step.origin not in ("supplied", "missing", "unknown"):
            steps.setdefault(Site(step.id, step.set_by), []).append(step)
    return steps


def _reaches(worked: _Worked, mutant: Catalogue, site: Site) -> bool:
    """Whether the mutated step may get another value where the example needs it."""
    term, done = site.definition_in(mutant).term, worked.run
    for step in worked.steps.get(site, ()):
        if worked.example.warns:
            return True
        if step.slot not in worked.needed:
            continue
        if step.is_in_root or {"root", "under", "given", "previous"} & set(_operations(term)):
            return True
        slots = {(used := done.plan.steps[use.step]).id: used.slot for use in step.uses}
        emitter = Emitter(lambda id, _, slots=slots: slots[id], lambda id, _: False)  # type: ignore[misc]
        emitter.operations += done.plan.operations
        slot, values = emitter.emit(term, Context()), list(done.values)
        with np.errstate(over="raise", divide="raise", invalid="ignore", under="ignore"):
            for operation in emitter.operations[len(values) :]:
                values.append(computed(operation, done.grid, values))
        before, after = values[step.slot], values[slot]
        is_same = (before == after) | (np.isnan(before) & np.isnan(after))
        if np.any(~is_same & worked.needed[step.slot]):
            return True
    return False


def _operations(term: Term) -> Iterator[str]:
    yield term.operation
    for operand in term.operands:
        yield from _operations(operand)
