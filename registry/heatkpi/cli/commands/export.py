"""heatkpi export"""

import argparse
from pathlib import Path

from heatkpi.cli import console
from heatkpi.cli.shared import (
    add_csv_style,
    add_format,
    add_given,
    add_repeated,
    add_seed,
    library_of,
)
from heatkpi.engine.calculation_cache import Calculations
from heatkpi.export.formats import FORMATS, export
from heatkpi.export.selection import selection_of


def _length(text: str) -> tuple[str, int]:
    axis, _, number = text.partition("=")
    if not (number.strip().isdecimal() and len(number) < 10):
        raise argparse.ArgumentTypeError("it takes an axis and a whole number, as in month=12")
    return axis.strip(), int(number)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("targets", nargs="+", metavar="TARGET", help="a quantity, or a whole method")
    add("--to", required=True, choices=list(FORMATS), help="the format; vectors are test cases")
    add("--output", required=True, type=Path, metavar="FILE", help="the file to write")
    add_given(parser, "these quantities will be supplied, in place of their formulas")
    add(
        "--length",
        type=_length,
        action="append",
        default=[],
        metavar="AXIS=N",
        help="the number of places along an axis",
    )
    add("--time-axis", metavar="AXIS", help="for fmu: the axis that is the simulation's time")
    add_repeated(parser, "--variant", "NAME", "compute under a variant; repeat to stack")
    add_seed(parser)
    add_format(parser)
    add_csv_style(parser)


def run(arguments: argparse.Namespace) -> int:
    selection = selection_of(
        Calculations(library_of(arguments)),
        arguments.targets,
        arguments.given,
        dict(arguments.length),
        arguments.variant,
        arguments.seed,
    )
    written = export(
        selection, arguments.to, arguments.output, arguments.csv_style, arguments.time_axis
    )
    if arguments.format == "json":
        console.print_json(written.facts)
    else:
        print("\n".join(written.lines))
    return 0
