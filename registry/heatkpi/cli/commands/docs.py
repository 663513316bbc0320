"""heatkpi docs"""

import argparse
from pathlib import Path

from heatkpi.cli.progress import progress_bar
from heatkpi.cli.shared import library_of
from heatkpi.engine.calculations import Calculations
from heatkpi.publish.documentation import FORMATS, write_docs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("methods", nargs="*", metavar="METHOD", help="default: those of --formulas, or else all")
    add("--output", required=True, type=Path, metavar="DIR", help="the folder to write into")
    add("--to", choices=FORMATS, default="html", help="default: html, a site with calculators")


def run(arguments: argparse.Namespace) -> int:
    calculations = Calculations(library_of(arguments))
    with progress_bar("writing") as progress:
        paths = write_docs(
            calculations, arguments.methods, arguments.output, arguments.to, progress
        )
    print(*paths, sep="\n")
    return 0
