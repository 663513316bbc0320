"""heatkpi template"""

import argparse
from pathlib import Path

from heatkpi.cli import console
from heatkpi.cli.shared import add_csv_style, add_format, add_given, add_repeated, library_of
from heatkpi.registry import Registry


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("targets", nargs="+", metavar="TARGET", help="ids or methods")
    add("--output", type=Path, required=True, metavar="FILE", help="ends in .xlsx, .csv or .tsv")
    add_given(parser, "enter these in place of their formulas")
    add_repeated(parser, "--variant", "NAME", "ask for the inputs of this variant")
    add_format(parser)
    add_csv_style(parser)


def run(arguments: argparse.Namespace) -> int:
    registry = Registry(library_of(arguments))
    ids = registry.template(
        arguments.targets,
        arguments.output,
        arguments.given,
        arguments.variant,
        csv_style=arguments.csv_style,
    )
    if arguments.format == "json":
        console.print_json({"file": str(arguments.output), "inputs": ids})
    else:
        print(arguments.output)
    words = [*arguments.targets, f'--input "{arguments.output}"']
    words += [f"--variant {name}" for name in arguments.variant]
    words += [f'--formulas "{path}"' for path in arguments.formulas]
    if arguments.output.suffix.lower() == ".csv" and arguments.csv_style == "plain":
        console.tell("note: for Excel, write .xlsx, or add --csv-style excel-en or excel-de")
    console.tell(f"Fill in a case per row, then run: heatkpi eval {' '.join(words)}")
    return 0
