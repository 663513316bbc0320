"""Checks methods. Units, kinds, tables and loops have been checked when they were loaded."""

from collections.abc import Callable, Sequence

from heatkpi.model.library import Library
from heatkpi.review.boundaries import boundary_findings
from heatkpi.review.claims import notices, try_claim
from heatkpi.review.conversion_factors import conversion_notes
from heatkpi.review.examples import example_findings
from heatkpi.review.hazards import hazard_findings
from heatkpi.review.report import Report
from heatkpi.typeset.notation import symbol_notices


def check(
    library: Library,
    methods: Sequence[str],
    seed: int,
    progress: Callable[[float], None] = lambda share: None,
) -> Report:
    """Without `methods`, those of the user's files, or else all."""
    names = tuple(dict.fromkeys(methods or library.own or library.names))
    catalogue = library.catalogue(names)
    report = Report([], {}, {}, methods=names, catalogue=catalogue)
    claims = sum(len(catalogue.methods[name].claims) for name in names)
    for name in names:
        method, own = catalogue.methods[name], catalogue.used_by([name])
        report.notices.extend(symbol_notices(method))
        report.findings.extend(boundary_findings(own, method))
        for hazard in hazard_findings(catalogue, method, seed):
            (report.accepted if hazard.reason else report.findings).append(hazard)
        for note in conversion_notes(own, method):
            (report.accepted if note.reason else report.notes).append(note)
        for id, example in method.examples.items():
            mismatches = list(example_findings(own, example))
            report.examples[id] = not mismatches
            report.findings.extend(mismatches)
        for id, claim in method.claims.items():
            report.claims[id], finding = try_claim(own, claim, seed)
            report.findings.extend([finding] if finding else [])
            progress(len(report.claims) / claims)
    report.notices.extend(notices() if report.claims else [])
    return report
