"""Flags and words that several commands have."""

import argparse
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from heatkpi.cli import console
from heatkpi.errors import InputError, TextError
from heatkpi.ids import Id
from heatkpi.inputs.case_file import is_case_file, read_assignment, read_case
from heatkpi.inputs.nesting import Groups
from heatkpi.language.units import read_unit
from heatkpi.model.library import Library
from heatkpi.outputs.csv_styles import STYLES
from heatkpi.outputs.overwriting import check_is_no_input
from heatkpi.registry import Registry


def library_of(arguments: argparse.Namespace) -> Library:
    library = Library(arguments.formulas)
    for flag in ("output", "plot", "report", "comments"):
        if path := getattr(arguments, flag, None):
            check_is_no_input(path, library.paths)
    for notice in library.notices:
        console.tell(f"notice: {notice}")
    return library


def add_format(parser: argparse.ArgumentParser, *more: str) -> None:
    choices = ("table", "json", *more)
    parser.add_argument("--format", choices=choices, default="table", help="default: table")
    if "csv" in more:
        add_csv_style(parser)


def add_csv_style(parser: argparse.ArgumentParser) -> None:
    help = (
        "for a double click in Excel: excel-en has 1.5 and commas, excel-de has 1,5 and semicolons"
    )
    parser.add_argument("--csv-style", choices=list(STYLES), default="plain", help=help)


def add_repeated(parser: argparse._ActionsContainer, flag: str, metavar: str, help: str) -> None:
    parser.add_argument(flag, action="append", default=[], metavar=metavar, help=help)


def add_seed(parser: argparse.ArgumentParser, help: str = "another seed draws other cases") -> None:
    parser.add_argument("--seed", type=int, default=0, metavar="N", help=help)


def add_given(parser: argparse.ArgumentParser, help: str) -> None:
    parser.add_argument("--given", nargs="+", action="extend", default=[], metavar="ID", help=help)


def add_case(
    parser: argparse.ArgumentParser, input_help: str = "one case, in YAML or JSON"
) -> None:
    """Targets, NAME=VALUE, --input and --variant."""
    parser.add_argument(
        "words", nargs="*", metavar="TARGET|NAME=VALUE", help="what to compute, and the inputs"
    )
    add_repeated(parser, "--input", "FILE", input_help)
    add_repeated(parser, "--variant", "NAME", "compute under a variant; repeat to stack")


@dataclass(frozen=True)
class Case:
    """`tables` are the --input files that hold many cases."""

    targets: list[str]
    inputs: dict[str, object]
    tables: list[Path]


def assignments(words: Iterable[str]) -> dict[str, object]:
    values: dict[str, object] = {}
    for name, value in map(read_assignment, words):
        if not name:
            raise InputError(
                "there is no name before =", "Write NAME=VALUE with no space at the =."
            )
        if name in values:
            raise InputError(f"{name} is supplied twice", "Give it once.")
        values[name] = value
    return values


def case_of(
    arguments: argparse.Namespace, registry: Registry, groups: Groups | None = None
) -> Case:
    """`groups` is for a command whose methods are not those of the registry."""
    words: list[str] = arguments.words
    _check_quoting(words, registry)
    direct = assignments(word for word in words if "=" in word)
    paths = [Path(name) for name in arguments.input]
    files = [path for path in paths if is_case_file(path)]
    if len(files) > 1:
        raise InputError("--input takes one YAML or JSON file", "Give more values as NAME=VALUE.")
    targets = [word for word in words if "=" not in word]
    groups = groups or Groups(lambda: map(registry.method, _methods_of(targets, registry)))
    from_file = read_case(files[0], groups) if files else {}
    return Case(
        targets,
        {name: value for name, value in from_file.items() if name not in direct} | direct,
        [path for path in paths if path not in files],
    )


def _methods_of(targets: Sequence[str], registry: Registry) -> Iterable[str]:
    """The targets' methods, or all if a target does not name its method."""
    named = {Id(target).method for target in targets}
    return named if named and named <= set(registry.methods) else registry.methods


def _check_quoting(words: Sequence[str], registry: Registry) -> None:
    """The shell splits GTY=1095 kWh/a in two, and the unit then looks like a target."""
    for before, word in pairwise(words):
        if before.find("=") < 1 or "=" in word or word in registry.methods:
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
