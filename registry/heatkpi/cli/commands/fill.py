"""heatkpi fill"""

import argparse
from collections import Counter
from pathlib import Path

from heatkpi.cli import console
from heatkpi.cli.shared import add_format, library_of
from heatkpi.locales import DECIMAL_SIGNS, LANGUAGES
from heatkpi.publish.drafts.refreshing import Choices
from heatkpi.publish.drafts.report import FillReport
from heatkpi.publish.drafts.task import fill
from heatkpi.wording import printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("draft", type=Path, metavar="DRAFT.docx", help="with placeholders such as {{formula ID}}")
    add("--output", type=Path, metavar="FILE.docx", help="the file to write; may be the draft")
    add("--check", action="store_true", help="write nothing, and list what is not up to date")
    add("--overwrite", action="store_true", help="also replace what someone edited in the draft")
    add("--lang", choices=LANGUAGES, help="default: the language that the draft was filled in")
    add("--decimal", choices=DECIMAL_SIGNS, metavar="SIGN", help="the decimal sign: , or .")
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    choices = Choices(arguments.lang, arguments.decimal, arguments.check, arguments.overwrite)
    report = fill(library_of(arguments), arguments.draft, arguments.output, choices)
    for notice in report.notices:
        console.tell(f"notice: {notice}")
    if arguments.format == "json":
        console.print_json(report.to_dict())
    else:
        _print(report, arguments.output)
    return 0 if report.ok else 1


def _print(report: FillReport, output: Path | None) -> None:
    for entry in report.entries:
        if entry.state == "up to date":
            continue
        state = f"{entry.state}, and left as it is" if output and not entry.ok else entry.state
        what = f"{entry.kind} {entry.id}".strip()
        print(printable(f"{state}: {what} ({entry.where})"))
        for line in filter(None, [entry.remark, entry.mend and f"mend: {entry.mend}"]):
            print(f"  {printable(line)}")
    counts = Counter(entry.state for entry in report.entries)
    summary = (
        ", ".join(f"{number} {state}" for state, number in counts.items()) or "nothing to fill"
    )
    print(f"{output}: {summary}." if output else f"{summary.capitalize()}.")
