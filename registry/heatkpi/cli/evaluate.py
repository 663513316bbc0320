"""heatkpi eval"""

import argparse
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from heatkpi.cli import console, result_tables
from heatkpi.cli.loading import library_of
from heatkpi.engine.result import Result, citation
from heatkpi.errors import InputError, TextError
from heatkpi.inputs.case_file import read_assignment, read_case
from heatkpi.language.units import read_unit
from heatkpi.model.objects import local_name
from heatkpi.registry import Registry
from heatkpi.wording import listing


def run(arguments: argparse.Namespace) -> int:
    registry = Registry(library_of(arguments))
    words: list[str] = arguments.words
    _check_quoting(words, registry)
    if arguments.explain and arguments.format == "csv":
        raise InputError("an explanation has no rows for CSV", "Use --format table or json.")
    targets = [word for word in words if "=" not in word]
    inputs = _inputs(arguments, [word for word in words if "=" in word])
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
            for case in _explained(result):
                print(result.explain(case), end="\n\n")
        result_tables.print_results(registry, results, names, arguments.digits, targets)
        if not arguments.explain:
            print("", *map(citation, results), sep="\n")
    _tell_the_rest(results, names)
    return 1 if any(result.refused for result in results) else 0


def _joined(variants: Sequence[str]) -> str:
    return "+".join(local_name(name) or name for name in variants)


def _check_quoting(words: Sequence[str], registry: Registry) -> None:
    """The shell splits GTY=1095 kWh/a in two, and the unit then looks like a target."""
    for before, word in pairwise(words):
        if "=" not in before or "=" in word or word in registry.methods:
            continue
        try:
            read_unit(word.strip("'"))
        except TextError:
            if not word[:1].isdigit():
                continue
        if word not in registry:
            name, _, value = before.replace("'", "").partition("=")
            whole = f"{value} {word}".replace("'", "")
            raise InputError(
                f"{word} stands apart from {before}", f'Put quotes around it: {name}="{whole}"'
            )


def _inputs(arguments: argparse.Namespace, assignments: Sequence[str]) -> dict[str, object]:
    if len(arguments.input) > 1:
        raise InputError("--input takes one file", "Give further values as NAME=VALUE.")
    direct: dict[str, object] = {}
    for name, value in map(read_assignment, assignments):
        if name in direct:
            raise InputError(f"{name} is supplied twice", "Give it once.")
        direct[name] = value
    from_file = read_case(arguments.input[0]) if arguments.input else {}
    return {name: value for name, value in from_file.items() if name not in direct} | direct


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
