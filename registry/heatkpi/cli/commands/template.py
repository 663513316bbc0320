"""heatkpi template"""

import argparse
from pathlib import Path

from heatkpi.cli import console
from heatkpi.cli.shared import add_format, add_given, add_repeated, library_of
from heatkpi.registry import Registry


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("targets", nargs="+", metavar="TARGET", help="ids or methods")
    add("--output", type=Path, required=True, metavar="FILE", help="ends in .xlsx, .csv or .tsv")
    add_given(parser, "enter these in place of their formulas")
    add_repeated(parser, "--variant", "NAME", "ask for the inputs of this variant")
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    registry = Registry(library_of(arguments))
    ids = registry.template(arguments.targets, arguments.output, arguments.given, arguments.variant)
    if arguments.format == "json":
        console.print_json({"file": str(arguments.output), "inputs": ids})
    else:
        print(arguments.output)
    words = [*arguments.targets, f'--input "{arguments.output}"']
    words += [f"--variant {name}" for name in arguments.variant]
    words += [f'--formulas "{path}"' for path in arguments.formulas]
    console.tell(f"Fill in a case per row, then run: heatkpi eval {' '.join(words)}")
    return 0
