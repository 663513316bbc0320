"""Compares a file's answers with the method's, as it stands and under each of its variants."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from heatkpi.engine.calculation import Calculation
from heatkpi.engine.calculation_cache import Calculations, Names, listed
from heatkpi.engine.results.outcome import citation
from heatkpi.ids import local_name
from heatkpi.inputs.options import TableOptions
from heatkpi.review.conformance.causes import causes_of, counts_of
from heatkpi.review.conformance.comparison import Comparison, Pair, aimed_at
from heatkpi.review.conformance.cross_checks import check_columns, contradictions
from heatkpi.review.conformance.divergences import divergences
from heatkpi.review.conformance.report import Alternative, Conformance, Contradiction, SourceTable
from heatkpi.review.conformance.roles import Roles, roles_of
from heatkpi.review.conformance.rounding import fitting_tol
from heatkpi.review.conformance.submission import Submission, read_submission
from heatkpi.review.conformance.tolerances import Tol, Tolerances, read_tolerances
from heatkpi.review.conformance.variants import Match, bearing_on, matches, pairs_of, under_each
from heatkpi.wording import listing

# A bare tolerance of ten points or more was most likely meant in points.
_WIDE_FRACTION = 0.1


@dataclass(frozen=True)
class Search:
    """How to look for the causes of the rows that differ."""

    match_tol: Tol = None
    pairs: bool = False
    cross_check: Names | None = None


def conform(
    calculations: Calculations,
    method: str,
    table: Any,
    shared: Mapping[str, Any],
    given: Names | None,
    tol: Tol,
    variant: Names | None,
    options: TableOptions,
    search: Search,
) -> Conformance:
    calculations.library.catalogue(listed([method]))
    names, checks = listed(given), listed(search.cross_check)
    whole = calculations.prepare(method, [*shared, *names, *checks, *options.columns], variant)
    tolerances = read_tolerances(tol, whole)
    closeness = read_tolerances(search.match_tol, whole).over(tolerances)
    file = read_submission(table, whole, shared, options)
    stated = [whole.id_of(name) for name in file.given]
    checks = tuple(dict.fromkeys(map(whole.id_of, checks)))
    check_columns(whole, file, checks)
    roles = roles_of(whole, file.without(checks), [*stated, *map(whole.id_of, names)])
    calculation = aimed_at(whole, roles.answers)
    comparison = file.compared(calculation, roles.inputs)
    plan, lines = comparison.plan, file.lines
    size, variants = len(lines), bearing_on(calculation, plan)
    pairs = pairs_of(variants) if search.pairs else []
    contradicted: dict[int, list[Contradiction]] = {}
    for id in checks:
        for row, found in contradictions(calculation, file, roles, id, tolerances):
            contradicted.setdefault(row, []).append(found)

    agrees = comparison.agrees(tolerances)
    agreeing = int(agrees.sum())
    fitting = fitting_tol(comparison, tolerances)
    alternatives = []
    matched: dict[int, list[Match]] = {}
    if agreeing < size:
        for (each,), other in under_each(zip(variants), calculation, file, roles.inputs):
            for row, match in matches((each,), other, closeness).items():
                matched.setdefault(row, []).append(match)
            count, own_fitting = other.agreeing(tolerances), fitting_tol(other, tolerances)
            if count > agreeing or (own_fitting and not fitting):
                name = local_name(each.id)
                alternatives.append(Alternative(name, each.title, each.ref, count, own_fitting))
    # A row that is within --match-tol anyway would match even a variant that changes nothing.
    is_open = comparison.is_accepted & ~agrees & ~comparison.agrees(closeness)
    matched = {row: found for row, found in matched.items() if is_open[row]}
    # A pair fits more rows by chance, so it is tried only where no single variant matches.
    rest = [row for row in np.flatnonzero(is_open).tolist() if row not in matched]
    if rest and pairs:
        for stack, other in under_each(pairs, calculation, file.of_rows(rest), roles.inputs):
            for place, match in matches(stack, other, closeness).items():
                matched.setdefault(rest[place], []).append(match)
    causes = causes_of(comparison, agrees, lines, matched, contradicted)
    path = Path(table) if isinstance(table, str | os.PathLike) else None
    differing: dict[int, list[str]] = {}
    for id, cases in comparison.differing(tolerances).items():
        for case in np.flatnonzero(cases).tolist():
            differing.setdefault(lines[case], []).append(id)
    return Conformance(
        cases=size,
        agreeing=agreeing,
        matching_variants=[each.name for each in alternatives if each.agreeing == size],
        divergences=list(divergences(comparison, tolerances, lines)),
        differing=dict(sorted(differing.items())),
        refused={lines[case]: reason for case, reason in comparison.refused.items()},
        fitting_tol=fitting,
        alternatives=sorted(alternatives, key=lambda each: -each.agreeing),
        answers=list(comparison.pairs),
        taken_as_inputs=[*stated, *roles.taken],
        warnings=list(
            dict.fromkeys(_warnings(calculation, file, roles, comparison, tolerances, checks))
        ),
        variants=list(plan.variants),
        editions=dict(plan.editions),
        fingerprint=plan.fingerprint,
        citation=citation(plan),
        causes=causes,
        cause_counts=counts_of(causes, comparison, agrees, variants, contradicted),
        _source=SourceTable(path, lines, file.rows.originals(file.table, with_numbers=True)),
    )


def _warnings(
    calculation: Calculation,
    file: Submission,
    roles: Roles,
    comparison: Comparison,
    tolerances: Tolerances,
    checks: tuple[str, ...],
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
    if idle := [
        id for id in tolerances.texts if id and id not in roles.answers and id not in checks
    ]:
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
