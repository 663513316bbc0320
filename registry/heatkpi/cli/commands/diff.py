"""heatkpi diff"""

import argparse
from pathlib import Path

from heatkpi.cli import console, diff_printing
from heatkpi.cli.shared import add_format
from heatkpi.publish.comment_table import check_path, write_comments
from heatkpi.review.diff.comparison import compare
from heatkpi.review.diff.spellings import read_sides


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("old", metavar="OLD", help="a folder, a file, REV, REV:PATH, METHOD or METHOD@VARIANT")
    add("new", metavar="NEW", help="the same, or just a variant of OLD")
    add("--seed", type=int, default=0, metavar="N", help="another seed draws other cases")
    add("--comments", type=Path, metavar="FILE.docx", help="write the changes as a comment table")
    add_format(parser, "csv")


def run(arguments: argparse.Namespace) -> int:
    if arguments.comments:
        check_path(arguments.comments)
    old, new = read_sides(arguments.old, arguments.new, arguments.formulas)
    diff = compare(old, new, arguments.seed)
    if arguments.comments:
        write_comments(diff, arguments.comments)
    if arguments.format == "json":
        console.print_json(diff.to_dict())
    elif arguments.format == "csv":
        console.print_csv(diff_printing.csv_rows(diff))
    else:
        diff_printing.print_diff(diff)
    if diff.products:
        diff_printing.tell_the_rest(diff.products)
    return 0 if diff.ok else 1
