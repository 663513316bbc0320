"""heatkpi diff"""

import argparse
from collections.abc import Iterator
from pathlib import Path

from heatkpi.cli import console, diff_printing, file_flags
from heatkpi.cli.shared import add_format, add_repeated, add_seed, case_of
from heatkpi.errors import InputError
from heatkpi.inputs.nesting import Groups
from heatkpi.inputs.options import SeriesOptions
from heatkpi.model.library import Library
from heatkpi.model.objects import Method
from heatkpi.outputs.csv_styles import style_for
from heatkpi.outputs.overwriting import check_is_no_foreign_document
from heatkpi.outputs.whole_files import check_target
from heatkpi.publish.comment_table import SUFFIXES, write_comments
from heatkpi.registry import Registry
from heatkpi.review.diff.comparison import diff_of
from heatkpi.review.diff.spellings import read_sides
from heatkpi.wording import quoted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("old", metavar="OLD", help="a folder, a file, REV, REV:PATH, METHOD or METHOD@VARIANT")
    add("new", metavar="NEW", help="the same, or just a variant of OLD")
    add("words", nargs="*", default=[], metavar="NAME=VALUE", help="inputs that all products share")
    add_repeated(parser, "--input", "FILE", "products: one (YAML, JSON), or one per row")
    add_seed(parser)
    add("--comments", type=Path, metavar="FILE.docx", help="write the changes as a comment table")
    add_format(parser, "csv")
    file_flags.add_table_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    style = style_for(arguments.csv_style, arguments.format == "csv")
    if stray := [word for word in arguments.words if "=" not in word]:
        raise InputError(
            f"diff takes OLD, NEW and NAME=VALUE, but not {quoted(stray[0])}",
            'Put quotes around a value with a unit: NAME="5 kW".',
        )
    sides = arguments.old, arguments.new

    def methods() -> Iterator[Method]:
        for side in read_sides(*sides, arguments.formulas):
            yield from side.catalogue.methods.values()

    # Only stray words would make it look at the registry's methods, and there are none.
    case = case_of(arguments, Registry(Library()), Groups(methods))
    options = file_flags.table_options(arguments)
    if len(case.tables) > 1:
        raise InputError("one table can be read at a time", "Join them first.")
    table = next(iter(case.tables), None)
    file_flags.check_flags_have_a_file(SeriesOptions(**vars(options)), bool(table), False)
    if arguments.comments:
        inputs = [arguments.old, arguments.new, *arguments.input, *arguments.formulas]
        check_target(arguments.comments, SUFFIXES, [*map(Path, inputs), *Library().paths])
        check_is_no_foreign_document(arguments.comments)
    diff = diff_of(*sides, arguments.formulas, arguments.seed, case.inputs or None, table, options)
    if arguments.comments:
        write_comments(diff, arguments.comments)
    if arguments.format == "json":
        console.print_json(diff.to_dict())
    elif arguments.format == "csv":
        console.print_csv(list(diff_printing.csv_rows(diff)), style, ("old", "new"))
    else:
        diff_printing.print_diff(diff)
    if diff.products:
        diff_printing.tell_the_rest(diff.products)
    return 0 if diff.ok else 1
