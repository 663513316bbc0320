"""heatkpi solve"""

import argparse

from heatkpi.cli import console
from heatkpi.cli.shared import add_case, add_format, case_of, library_of
from heatkpi.errors import InputError
from heatkpi.registry import Registry
from heatkpi.wording import listing

_CALL = "Write the goal first: heatkpi solve TARGET=VALUE --for NAME NAME=VALUE ..."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_case(parser)
    parser.epilog = "The first NAME=VALUE is the goal, and the others are inputs."
    parser.add_argument(
        "--for", dest="unknown", metavar="NAME", help="the unknown; default: the missing input"
    )
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    registry = Registry(library_of(arguments))
    case = case_of(arguments, registry)
    if case.tables:
        raise InputError(f"{case.tables[0]}: an input file must be YAML or JSON", "Convert it.")
    if case.targets or not arguments.words:
        problem = f"{case.targets[0]} has no value" if case.targets else "there is no goal"
        raise InputError(problem, _CALL)
    inputs = dict(case.inputs)
    target = arguments.words[0].partition("=")[0].strip()
    if target.endswith(("<", ">")):
        raise InputError("a goal is one value, not a bound", "Solve for the bound: TARGET=VALUE.")
    goal = inputs.pop(target)
    answer = registry.solve(target, goal, inputs, arguments.unknown, arguments.variant)

    if arguments.format == "json":
        console.print_json(answer.to_dict())
    else:
        print(answer)
    console.warn(answer.warnings)
    if answer.defaults:
        console.tell(f"note: defaults were used for {listing(answer.defaults, most=12)}")
    return 0 if answer.solutions else 1
