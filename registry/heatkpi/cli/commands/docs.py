"""heatkpi docs"""

import argparse
import os
from pathlib import Path

from heatkpi.cli import console
from heatkpi.cli.progress import progress_bar
from heatkpi.cli.shared import library_of
from heatkpi.engine.calculation_cache import Calculations
from heatkpi.errors import InputError
from heatkpi.locales import DECIMAL_SIGNS, LANGUAGES
from heatkpi.publish.documentation import FORMATS, write_docs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("methods", nargs="*", metavar="METHOD", help="default: those of --formulas, or else all")
    add("--output", required=True, type=Path, metavar="DIR", help="the folder to write into")
    add(
        "--to",
        choices=FORMATS,
        help="default: html, a site with calculators; docx with --annex or --template",
    )
    add("--annex", metavar="LETTER", help="write only what a standard would hold, as this annex")
    add("--informative", action="store_true", help="mark the annex as informative, not normative")
    add("--template", type=Path, metavar="FILE", help="a .docx or .dotx whose look to take")
    add("--lang", choices=LANGUAGES, default="en", help="the language; default: en")
    add(
        "--decimal",
        choices=DECIMAL_SIGNS,
        metavar="SIGN",
        help="the decimal sign, ',' or '.'; default: a point in English, and else a comma",
    )


def run(arguments: argparse.Namespace) -> int:
    _check_is_no_file_name(arguments.output)
    calculations = Calculations(library_of(arguments))
    notices: list[str] = []
    with progress_bar("writing") as progress:
        paths = write_docs(
            calculations,
            arguments.methods,
            arguments.output,
            arguments.to,
            progress,
            notices.append,
            annex=arguments.annex,
            informative=arguments.informative,
            template=arguments.template,
            lang=arguments.lang,
            decimal=arguments.decimal,
        )
    for notice in notices:
        console.tell(f"notice: {notice}")
    print(*paths, sep="\n")
    return 0


def _check_is_no_file_name(output: Path) -> None:
    """Other commands take a file there, and a folder named annex.docx would not open in Word."""
    if (to := output.suffix[1:].lower()) in FORMATS and not os.path.isdir(output):
        raise InputError(
            f"docs writes a folder, and {output.name} is named like a file",
            f'Write --to {to} --output "{output.with_suffix("")}".',
        )
