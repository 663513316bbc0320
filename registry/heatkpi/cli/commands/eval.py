"""heatkpi eval"""

import argparse
import math
from collections.abc import Sequence
from typing import Any

from heatkpi.cli import console, result_tables
from heatkpi.cli.shared import add_case, add_format, add_repeated, case_of, library_of
from heatkpi.engine.result import Result, citation
from heatkpi.errors import InputError
from heatkpi.model.objects import local_name
from heatkpi.registry import Registry
from heatkpi.wording import listing


def _digits(text: str) -> int:
    if text not in map(str, range(1, 18)):
        raise argparse.ArgumentTypeError("it takes a whole number from 1 to 17")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_case(parser)
    add_repeated(parser, "--compare", "NAME", "show a variant's results beside these")
    parser.add_argument("--explain", action="store_true", help="show every step")
    parser.add_argument(
        "--digits", type=_digits, metavar="N", help="significant digits in the table"
    )
    add_format(parser, "csv")


def run(arguments: argparse.Namespace) -> int:
    registry = Registry(library_of(arguments))
    case = case_of(arguments, registry)
    if case.tables:
        raise InputError(f"{case.tables[0]}: an input file must be YAML or JSON", "Convert it.")
    if arguments.explain and arguments.format == "csv":
        raise InputError("an explanation has no rows for CSV", "Use --format table or json.")
    targets, inputs = case.targets, case.inputs
    if arguments.compare:
        results = list(registry.compare(targets, inputs, arguments.compare, arguments.variant))
    else:
        results = [registry.evaluate(targets, inputs, arguments.variant)]
    names = [_joined(arguments.variant) or "system", _joined(arguments.compare)][: len(results)]

    if arguments.format == "json":
        console.print_json(_as_data(results, arguments))
    elif arguments.format == "csv":
        console.print_csv(result_tables.csv_rows(results, names))
    else:
        for result in results if arguments.explain else ():
            for index in _explained(result):
                print(result.explain(index), end="\n\n")
        result_tables.print_results(registry, results, names, arguments.digits, targets)
        if not arguments.explain:
            print("", *map(citation, results), sep="\n")
    _tell_the_rest(results, names)
    return 1 if any(result.refused for result in results) else 0


def _joined(variants: Sequence[str]) -> str:
    return "+".join(local_name(name) or name for name in variants)


def _explained(result: Result) -> list[int]:
    return [case for case in range(math.prod(result.shape)) if case not in result.refused]


def _as_data(results: Sequence[Result], arguments: argparse.Namespace) -> dict[str, Any]:
    records = [result.to_dict() for result in results]
    for record, result in zip(records, results, strict=True):
        if arguments.explain:
            record["explanation"] = [
                {"case": case, "steps": result.steps(case)} for case in _explained(result)
            ]
    return records[0] | ({"compare": records[1]} if len(records) > 1 else {})


def _tell_the_rest(results: Sequence[Result], names: Sequence[str]) -> None:
    first = results[0]
    for warning in first.warnings:
        console.tell(f"warning: {warning}")
    for other, name in zip(results[1:], names[1:], strict=True):
        for warning in other.warnings:
            if warning not in first.warnings:
                names_it = warning.startswith("reference(") or f" under {name}" in warning
                console.tell(f"warning: {'' if names_it else f'under {name}, '}{warning}")
    if defaults := list(dict.fromkeys(id for result in results for id in result.defaults)):
        console.tell(f"note: defaults were used for {listing(defaults, most=12)}")
