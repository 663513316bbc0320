"""Compares a file's answers with the method's, as it stands and under each of its variants."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from heatkpi.engine.calculation import Calculation
from heatkpi.engine.calculation_cache import Calculations, Names, listed
from heatkpi.engine.results.outcome import citation
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.inputs.options import TableOptions
from heatkpi.model.objects import Variant
from heatkpi.review.conformance.comparison import Comparison, Pair, aimed_at, compare
from heatkpi.review.conformance.divergences import divergences
from heatkpi.review.conformance.report import Alternative, Conformance
from heatkpi.review.conformance.roles import Roles, roles_of
from heatkpi.review.conformance.rounding import fitting_tol
from heatkpi.review.conformance.submission import Submission, read_submission
from heatkpi.review.conformance.tolerances import Tol, Tolerances, read_tolerances
from heatkpi.wording import listing

# A bare tolerance of ten points or more was most likely meant in points.
_WIDE_FRACTION = 0.1


def conform(
    calculations: Calculations,
    method: str,
    table: Any,
    shared: Mapping[str, Any],
    given: Names | None,
    tol: Tol,
    variant: Names | None,
    options: TableOptions,
) -> Conformance:
    calculations.library.catalogue(listed([method]))
    names = listed(given)
    whole = calculations.prepare(method, [*shared, *names, *options.columns], variant)
    tolerances = read_tolerances(tol, whole)
    file = read_submission(table, whole, shared, options)
    stated = [whole.id_of(name) for name in file.given]
    roles = roles_of(whole, file, [*stated, *map(whole.id_of, names)])
    calculation = aimed_at(whole, roles.answers)
    comparison = _compared(calculation, file, roles)
    plan, size = comparison.plan, len(file.lines)

    agreeing = comparison.agreeing(tolerances)
    fitting = fitting_tol(comparison, tolerances)
    alternatives = []
    if agreeing < size:
        for each, other in _under_variants(calculation, file, roles, comparison):
            count, own_fitting = other.agreeing(tolerances), fitting_tol(other, tolerances)
            if count > agreeing or (own_fitting and not fitting):
                name = local_name(each.id)
                alternatives.append(Alternative(name, each.title, each.ref, count, own_fitting))
    differing: dict[int, list[str]] = {}
    for id, cases in comparison.differing(tolerances).items():
        for case in np.flatnonzero(cases).tolist():
            differing.setdefault(file.lines[case], []).append(id)
    return Conformance(
        cases=size,
        agreeing=agreeing,
        matching_variants=[each.name for each in alternatives if each.agreeing == size],
        divergences=list(divergences(comparison, tolerances, file.lines)),
        differing=dict(sorted(differing.items())),
        refused={file.lines[case]: reason for case, reason in comparison.refused.items()},
        fitting_tol=fitting,
        alternatives=sorted(alternatives, key=lambda each: -each.agreeing),
        answers=list(comparison.pairs),
        taken_as_inputs=[*stated, *roles.taken],
        warnings=list(dict.fromkeys(_warnings(calculation, file, roles, comparison, tolerances))),
        variants=list(plan.variants),
        editions=dict(plan.editions),
        fingerprint=plan.fingerprint,
        citation=citation(plan),
    )


def _compared(calculation: Calculation, file: Submission, roles: Roles) -> Comparison:
    answers = {id: file.filled[id] for id in roles.answers}
    return compare(calculation, file.batch(calculation, roles.inputs), answers)


def _under_variants(
    calculation: Calculation, file: Submission, roles: Roles, comparison: Comparison
) -> Iterator[tuple[Variant, Comparison]]:
    """Each variant that bears on the answers, on top of the chosen ones."""
    request, used = calculation.request, {step.id for step in comparison.plan.steps}
    for method in calculation.catalogue.methods.values():
        for variant in method.variants.values():
            if variant.id not in request.variants and not used.isdisjoint(variant.changes):
                stacked = replace(request, variants=(*request.variants, variant.id))
                try:
                    yield variant, _compared(replace(calculation, request=stacked), file, roles)
                except InputError:
                    # It cannot be computed from this file, so it is not what their tool does.
                    continue


def _warnings(
    calculation: Calculation,
    file: Submission,
    roles: Roles,
    comparison: Comparison,
    tolerances: Tolerances,
) -> Iterator[str]:
    yield from (*file.notes, *comparison.batch.notes, *comparison.plan.notes)
    if unused := calculation.plan([*roles.inputs, *file.shared], comparison.batch.partial).unused:
        yield f"no answer depends on {listing(unused)}"
    if others := file.other_headers:
        yield f"these headers name no quantity, so their columns are not checked: {others}"
    quantity = calculation.catalogue.quantity
    if empty := [id for id in file.empty if quantity(id).role != "input"]:
        yield f"empty, and so not checked: {listing(empty)}"
    for id, pair in comparison.pairs.items():
        if pair.answer.quantity.measure.is_percent:
            yield from _percent_warnings(id, pair, tolerances)
    if idle := [id for id in tolerances.texts if id and id not in roles.answers]:
        yield f"a tolerance is given, but no answer, for {listing(idle)}"


def _percent_warnings(id: str, pair: Pair, tolerances: Tolerances) -> Iterator[str]:
    """A bare number is the fraction, which a calculator's user may not expect."""
    text, allowed = tolerances.text_for(id), tolerances.of(pair.answer.quantity).absolute
    if allowed >= _WIDE_FRACTION and "%" not in text:
        yield (
            f"the tolerance {text} lets a percentage be off by {100 * allowed:g} points. "
            f"For {text} points, write {text}%"
        )
    if (theirs := pair.theirs) is not None and theirs.shape == pair.ours.shape:
        is_telling = np.abs(theirs * pair.ours) > 0
        ratios = theirs[is_telling] / pair.ours[is_telling]
        if len(ratios) and np.all((ratios > 50) & (ratios < 200)):
            yield (
                f"your {id} is about 100 times ours. If its column is in percent, end its "
                f"header with [%], or use --column {local_name(id)}=HEADER:%"
            )
