"""Computes a file's answers under the method's variants, and finds those that match each row."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from heatkpi.engine.calculation import Calculation
from heatkpi.engine.plan import Plan
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.model.objects import Variant
from heatkpi.review.conformance.comparison import Comparison
from heatkpi.review.conformance.submission import Submission
from heatkpi.review.conformance.tolerances import Tolerances

_MOST_PAIRS = 1000

Stack = tuple[Variant, ...]


@dataclass(frozen=True, order=True)
class Match:
    """Variants that reproduce a row. `distance` is the largest relative error that is left."""

    distance: float
    names: tuple[str, ...]


def bearing_on(calculation: Calculation, plan: Plan) -> list[Variant]:
    """The variants that change something behind the answers, and are not chosen already."""
    used = {step.id for step in plan.steps}
    return [
        variant
        for method in calculation.catalogue.methods.values()
        for variant in method.variants.values()
        if variant.id not in calculation.request.variants and not used.isdisjoint(variant.changes)
    ]


def pairs_of(variants: Sequence[Variant]) -> list[Stack]:
    """Two variants that set the same quantity are rival readings, and make no pair."""
    pairs: list[Stack] = [
        (a, b) for a, b in combinations(variants, 2) if a.changes.keys().isdisjoint(b.changes)
    ]
    if len(pairs) > _MOST_PAIRS:
        message = f"the variants make {len(pairs)} pairs, and the limit is {_MOST_PAIRS}"
        raise InputError(message, "Leave out --pairs, and name one of the two with --variant.")
    return pairs


def under_each(
    stacks: Iterable[Stack],
    calculation: Calculation,
    file: Submission,
    inputs: Sequence[str],
) -> Iterator[tuple[Stack, Comparison]]:
    """The comparison under each stack of variants, on top of the chosen ones."""
    request = calculation.request
    for stack in stacks:
        stacked = replace(request, variants=(*request.variants, *(each.id for each in stack)))
        try:
            yield stack, file.compared(replace(calculation, request=stacked), inputs)
        except InputError:
            # It cannot be computed from this file, so it is not what their tool does.
            continue


def matches(stack: Stack, comparison: Comparison, tolerances: Tolerances) -> dict[int, Match]:
    """The rows in which every answer agrees, by their place in the comparison."""
    names = tuple(local_name(each.id) for each in stack)
    distances = np.max([pair.distance for pair in comparison.pairs.values()], axis=0)
    rows = np.flatnonzero(comparison.agrees(tolerances)).tolist()
    return {row: Match(float(distances[row]), names) for row in rows}
