"""heatkpi import"""

import argparse
from collections import defaultdict
from itertools import groupby
from pathlib import Path

from heatkpi.cli import console
from heatkpi.cli.shared import add_format
from heatkpi.importing.report import Imported
from heatkpi.importing.task import NEEDS, import_workbook
from heatkpi.outputs.overwriting import check_is_no_foreign_document
from heatkpi.outputs.whole_files import check_target
from heatkpi.wording import counted, listing, printable

_MOST_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("workbook", type=Path, metavar="BOOK.xlsx", help="an .xlsx or .xlsm file")
    add("--output", type=Path, required=True, metavar="DIR", help="the folder for the method")
    add("--method", metavar="NAME", help="default: the workbook's file name")
    add(
        "--target",
        nargs="+",
        action="extend",
        default=[],
        metavar="SHEET!CELL",
        help="take only what these cells need",
    )
    add("--comments", type=Path, metavar="FILE.docx", help="write the audit as a comment table")
    add("--overwrite", action="store_true", help="replace an earlier import, unless it was edited")
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.comments:
        check_target(arguments.comments, [".docx"])
        check_is_no_foreign_document(arguments.comments)
    imported = import_workbook(
        arguments.workbook,
        arguments.output,
        arguments.method,
        arguments.target,
        arguments.overwrite,
    )
    if arguments.comments:
        imported.write_comments(arguments.comments)
    if arguments.format == "json":
        console.print_json(imported.to_dict())
    else:
        _print_audit(imported)
        _print_left(imported)
        _print_summary(imported, arguments.output)
    return 0 if imported.ok else 1


def _print_audit(imported: Imported) -> None:
    order = list(dict.fromkeys(finding.type for finding in imported.audit))
    by_type = sorted(imported.audit, key=lambda finding: order.index(finding.type))
    for _, group in groupby(by_type, lambda finding: finding.type):
        findings = list(group)
        for each in findings[:_MOST_SHOWN]:
            console.print_wrapped(printable(f"{each.cell}: {each.message} {each.mend}"), "audit: ")
        if more := findings[_MOST_SHOWN:]:
            print(f"audit: {len(more)} more of this sort. --comments or --format json lists all.")
        print()


def _print_left(imported: Imported) -> None:
    by_reason = defaultdict(list)
    for cell, why in imported.left.items():
        by_reason[NEEDS if why.startswith(NEEDS) else why].append(cell)
    following = by_reason.pop(NEEDS, [])
    reasons = sorted(by_reason.items(), key=lambda item: -len(item[1]))
    for why, cells in reasons[: 2 * _MOST_SHOWN]:
        console.print_wrapped(printable(f"{listing(cells, most=4)}: {why}"), "left: ")
    if more := reasons[2 * _MOST_SHOWN :]:
        print(f"left: cells with {counted(len(more), 'further reason')}. --format json lists all.")
    if following:
        print(f"left: {counted(len(following), 'cell')} that cannot be computed without these")
    if imported.left:
        print()


def _print_summary(imported: Imported, folder: Path) -> None:
    if not imported.files:
        print("No formula can be imported, so nothing was written.")
        return
    quantities = f"{imported.quantities} {'quantity' if imported.quantities == 1 else 'quantities'}"
    print(f"Wrote the method {imported.method} to {folder}, with {quantities}.")
    print(
        f"{imported.agreeing} of {imported.formulas} formula cells agree with the stored results."
    )
    if imported.not_compared:
        print(f"{imported.not_compared} more have no stored result, and lead to cells that agree.")
    if imported.branches:
        reached = f"{imported.branches_reached} of {imported.branches}"
        print(f"That comparison reached {reached} branches of the method.")
