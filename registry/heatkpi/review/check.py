"""Checks methods. Units, kinds, tables and loops have been checked when they were loaded."""

from collections.abc import Callable, Sequence
from typing import Any

from heatkpi.extras import install_command
from heatkpi.jobs import outcomes
from heatkpi.model.contents import Digests
from heatkpi.model.library import Library
from heatkpi.review import kept
from heatkpi.review.boundaries import boundary_findings
from heatkpi.review.conversion_factors import conversion_notes
from heatkpi.review.hazards import hazard_findings
from heatkpi.review.proofs import by_z3
from heatkpi.review.report import ClaimResult, Report
from heatkpi.typeset.notation import symbol_notices

WITHOUT_Z3 = (
    "Without z3, only identities are proved, and other claims are tested. "
    f"To install it, run: {install_command('prove')}"
)


def check(
    library: Library,
    methods: Sequence[str],
    seed: int,
    progress: Callable[[float], None] = lambda share: None,
    *,
    fresh: bool = False,
    on_verdict: Callable[[str, ClaimResult], None] = lambda id, result: None,
) -> Report:
    """Without `methods`, those of the user's files, or else all. `fresh` uses no kept outcome."""
    names = tuple(dict.fromkeys(methods or library.own or library.names))
    catalogue = library.catalogue(names)
    claims = [claim for name in names for claim in catalogue.methods[name].claims.values()]
    digests = Digests()
    jobs = kept.claim_jobs(catalogue, claims, seed, digests)
    jobs += [job for name in names for job in kept.method_jobs(catalogue, name, seed, digests)]
    tried: dict[str, kept.Tried] = {}
    of_methods: dict[int, Any] = {}
    for done, (index, data) in enumerate(outcomes(jobs, fresh=fresh), 1):
        if index < len(claims):
            claim = claims[index]
            tried[claim.id] = kept.read_verdict(claim, data)
            on_verdict(claim.id, tried[claim.id][0])
        else:
            of_methods[index - len(claims)] = data
        progress(done / len(jobs))
    report = Report([], {}, {}, methods=names, catalogue=catalogue)
    for place, name in enumerate(names):
        method, own = catalogue.methods[name], catalogue.used_by([name])
        report.notices.extend(symbol_notices(method))
        report.findings.extend(boundary_findings(own, method))
        searched = kept.read_hazards(of_methods[2 * place])
        for hazard in hazard_findings(catalogue, method, seed, searched):
            (report.accepted if hazard.reason else report.findings).append(hazard)
        for note in conversion_notes(own, method):
            (report.accepted if note.reason else report.notes).append(note)
        for id, mismatches in kept.read_examples(of_methods[2 * place + 1]).items():
            report.examples[id] = not mismatches
            report.findings.extend(mismatches)
        for id in method.claims:
            report.claims[id], finding = tried[id]
            report.findings.extend([finding] if finding else [])
    if report.claims and not by_z3.is_installed():
        report.notices.append(WITHOUT_Z3)
    return report
