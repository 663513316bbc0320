"""Checks methods. Units, kinds, tables and loops have been checked when they were loaded."""

from collections.abc import Iterable

from heatkpi.model.objects import Catalogue
from heatkpi.review.boundaries import boundary_findings
from heatkpi.review.claims import notices, try_claim
from heatkpi.review.examples import example_findings
from heatkpi.review.hazards import hazard_findings
from heatkpi.review.report import Report


def check(catalogue: Catalogue, names: Iterable[str], seed: int) -> Report:
    report = Report([], {}, {})
    for name in dict.fromkeys(names):
        method, own = catalogue.methods[name], catalogue.used_by([name])
        report.findings.extend(boundary_findings(own, method))
        for hazard in hazard_findings(catalogue, method, seed):
            (report.accepted if hazard.reason else report.findings).append(hazard)
        for id, example in method.examples.items():
            mismatches = list(example_findings(own, example))
            report.examples[id] = not mismatches
            report.findings.extend(mismatches)
        for id, claim in method.claims.items():
            report.claims[id], finding = try_claim(own, claim, seed)
            report.findings.extend([finding] if finding else [])
    report.notices.extend(notices() if report.claims else [])
    return report
