"""Gathers the causes of the rows that differ, and counts how often each cause occurs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from heatkpi.engine.arrays.grid import Mask
from heatkpi.ids import local_name
from heatkpi.model.objects import Variant
from heatkpi.review.conformance.comparison import Comparison
from heatkpi.review.conformance.report import Cause, CauseCount, Contradiction
from heatkpi.review.conformance.variants import Match


def causes_of(
    comparison: Comparison,
    agrees: Mask,
    lines: Sequence[int],
    matched: Mapping[int, list[Match]],
    contradicted: Mapping[int, list[Contradiction]],
) -> dict[int, Cause]:
    causes = {}
    for row in np.flatnonzero(comparison.is_accepted & ~agrees).tolist():
        best, *others = [list(match.names) for match in sorted(matched.get(row, []))] or [[]]
        warnings = [text for text, rows in comparison.warnings.items() if rows[row]]
        causes[lines[row]] = Cause(best, others, contradicted.get(row, []), warnings)
    return causes


def counts_of(
    causes: Mapping[int, Cause],
    comparison: Comparison,
    agrees: Mask,
    variants: Sequence[Variant],
    contradicted: Mapping[int, list[Contradiction]],
) -> list[CauseCount]:
    """Variants first, then contradictions and warnings, each with the most frequent first."""
    titles = {local_name(variant.id): variant.title for variant in variants}
    used = Counter(name for cause in causes.values() for name in cause.variants)
    counts = [CauseCount("variant", name, titles[name], n, None) for name, n in used.most_common()]

    differing = Counter(each.name for cause in causes.values() for each in cause.contradictions)
    agreeing = Counter(
        each.name for row, own in contradicted.items() if agrees[row] for each in own
    )
    for name, number in differing.most_common():
        counts.append(CauseCount("contradiction", name, "", number, agreeing[name]))

    warned = Counter(text for cause in causes.values() for text in cause.warnings)
    for text, number in warned.most_common():
        also = int(np.sum(comparison.warnings[text] & agrees))
        counts.append(CauseCount("warning", text, "", number, also))
    return counts
