"""heatkpi diff"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from heatkpi.cli import console, diff_printing, file_flags
from heatkpi.cli.shared import add_format, add_repeated, add_seed, case_of
from heatkpi.errors import InputError
from heatkpi.inputs.nesting import Groups
from heatkpi.inputs.options import SeriesOptions
from heatkpi.locales import LANGUAGES, localized
from heatkpi.model.library import Library
from heatkpi.model.objects import Method
from heatkpi.outputs.csv_styles import style_for
from heatkpi.outputs.overwriting import check_is_no_foreign_document
from heatkpi.outputs.whole_files import check_target
from heatkpi.publish.comment_table import SUFFIXES, write_comments
from heatkpi.publish.documents.blocks import Annex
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
    add = parser.add_argument_group("the annex in Word, for --redline and --comments").add_argument
    add(
        "--redline",
        type=Path,
        metavar="FILE.docx",
        help="write it with tracked changes",
    )
    add("--annex", metavar="LETTER", help="its letter; default for a redline: A")
    add("--informative", action="store_true", help="mark it as informative, not normative")
    add("--template", type=Path, metavar="FILE", help="the committee's .docx or .dotx")
    add("--lang", choices=LANGUAGES, help="its language; default: en")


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
    _check_redline_flags(arguments, bool(case.tables))
    # Beside a table, --decimal is the table's.
    sign = None if case.tables else options.decimal
    if sign and (arguments.redline or arguments.comments):
        options = replace(options, decimal=None)
    if len(case.tables) > 1:
        raise InputError("one table can be read at a time", "Join them first.")
    table = next(iter(case.tables), None)
    file_flags.check_flags_have_a_file(SeriesOptions(**vars(options)), bool(table), False)
    if arguments.comments:
        files = [arguments.old, arguments.new, *arguments.input, *arguments.formulas]
        check_target(arguments.comments, SUFFIXES, [*map(Path, files), *Library().paths])
        check_is_no_foreign_document(arguments.comments)
    annex = _annex(arguments.annex)
    if arguments.redline:
        _write_redline(arguments)
    language = (arguments.comments and arguments.lang) or "en"
    inputs = case.inputs or None
    diff = diff_of(*sides, arguments.formulas, arguments.seed, inputs, table, options, language)
    if arguments.comments:
        with localized(language, sign):
            write_comments(diff, arguments.comments, annex)
    if arguments.format == "json":
        console.print_json(diff.to_dict())
    elif arguments.format == "csv":
        console.print_csv(list(diff_printing.csv_rows(diff)), style, ("old", "new"))
    else:
        diff_printing.print_diff(diff)
    if diff.products:
        diff_printing.tell_the_rest(diff.products)
    return 0 if diff.ok else 1


def _check_redline_flags(arguments: argparse.Namespace, has_table: bool) -> None:
    if not arguments.redline:
        for flag in ("informative", "template", *(() if arguments.comments else ("annex", "lang"))):
            if getattr(arguments, flag) not in (None, False):
                mend = "Add --redline FILE.docx, or leave the flag out."
                raise InputError(f"--{flag} needs --redline", mend)
    elif has_table and arguments.decimal:
        # A sign that was meant for the document could make the table's 1.234 a thousand.
        raise InputError(
            "--decimal could be meant for the table or for the redline",
            "Run diff once with --input, and once with --redline.",
        )
    elif arguments.comments and arguments.comments.resolve() == arguments.redline.resolve():
        raise InputError("--comments and --redline name the same file", "Give each its own.")


def _annex(letter: str | None) -> Annex | None:
    if letter is None:
        return None
    from heatkpi.publish.documentation import annex_named

    return annex_named(letter)


def _write_redline(arguments: argparse.Namespace) -> None:
    from heatkpi.publish.redline.task import Look, write_redline

    look = Look(
        arguments.annex,
        arguments.informative,
        arguments.template,
        arguments.lang,
        arguments.decimal,
    )
    sides = arguments.old, arguments.new
    write_redline(*sides, arguments.formulas, arguments.redline, look, _notice)


def _notice(text: str) -> None:
    console.tell(f"notice: {text}")
