"""heatkpi check"""

import argparse
from pathlib import Path

from heatkpi.cli import console
from heatkpi.cli.progress import progress_bar
from heatkpi.cli.shared import add_format, add_seed, library_of
from heatkpi.errors import Fault
from heatkpi.model.objects import UNCONFIRMED
from heatkpi.outputs.overwriting import check_is_no_foreign_document
from heatkpi.outputs.whole_files import check_target
from heatkpi.publish.comment_table import SUFFIXES, write_comments
from heatkpi.review.check import check
from heatkpi.review.report import ClaimResult, Report
from heatkpi.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("methods", nargs="*", metavar="METHOD", help="default: those of --formulas, or else all")
    add_seed(parser)
    add("--comments", type=Path, metavar="FILE.docx", help="write the findings as a comment table")
    add("--fresh", action="store_true", help="try all again, and use no verdict of an earlier run")
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.comments:
        check_target(arguments.comments, SUFFIXES)
        check_is_no_foreign_document(arguments.comments)
    library = library_of(arguments)
    with progress_bar("checking") as progress:
        report = check(library, arguments.methods, arguments.seed, progress, fresh=arguments.fresh)
    for notice in report.notices:
        console.tell(f"notice: {notice}")
    if arguments.comments:
        write_comments(report, arguments.comments)
    if arguments.format == "json":
        console.print_json(report.to_dict())
    else:
        _print(report)
    return 0 if report.ok else 1


def _is_known(claim: ClaimResult) -> bool:
    return claim.verdict == claim.expected


def _print(report: Report) -> None:
    for id, claim in report.claims.items():
        verdict: str = "refuted, as recorded" if _is_known(claim) else claim.verdict
        verdict += f" by {claim.by}" if claim.verdict in ("proved", "tested") else ""
        console.print_wrapped(f"{id}: {claim.claimed}", f"{verdict:22}")
        if claim.scope:
            console.print_wrapped(claim.extent, " " * 24)
        if claim.counterexample and _is_known(claim):
            console.print_wrapped(claim.counterexample.text, " " * 24)
    if any(map(_is_known, report.claims.values())):
        console.print_wrapped(f"On recorded refutations: {UNCONFIRMED}")
    for word, findings in (("note", report.notes), ("finding", report.findings)):
        for each in findings:
            print("\n" + Fault(each.place, each.message, each.mend, also=each.also).render(word))
    passed, examples = sum(report.examples.values()), counted(len(report.examples), "example")
    print(
        f"\n{counted(len(report.claims), 'claim')} tried, {passed} of {examples} reproduced, "
        f"{counted(len(report.findings), 'finding')}"
        + (f", {counted(len(report.notes), 'note')}" if report.notes else "")
        + (f", {len(report.accepted)} accepted." if report.accepted else ".")
    )
