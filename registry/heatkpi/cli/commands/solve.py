"""heatkpi solve"""

import argparse

from heatkpi.cli import console, file_flags
from heatkpi.cli.shared import add_case, add_format, case_of, library_of
from heatkpi.engine.calculation_cache import Calculations
from heatkpi.errors import InputError
from heatkpi.registry import Registry
from heatkpi.review.solving.answer import Answer
from heatkpi.review.solving.task import goal_among, solve

_CALL = "Give the goal a value: heatkpi solve TARGET=VALUE --for NAME NAME=VALUE ..."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_case(parser)
    parser.epilog = "The goal is the first NAME=VALUE, or else the one that the others lead to."
    parser.add_argument(
        "--for", dest="unknown", metavar="NAME", help="the unknown; default: the missing input"
    )
    add_format(parser)
    file_flags.add_table_flags(parser)
    file_flags.add_series_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    library = library_of(arguments)
    case = case_of(arguments, Registry(library))
    calculations, series = Calculations(library), file_flags.series_source(arguments)
    if case.tables:
        raise InputError(
            f"{case.tables[0]}: an input file must be YAML or JSON",
            "Convert it, or give a log with --series.",
        )
    if case.targets or not arguments.words:
        problem = f"{case.targets[0]} has no value" if case.targets else "there is no goal"
        raise InputError(problem, _CALL)
    names = [word.partition("=")[0].strip() for word in arguments.words]
    if any(name.endswith(("<", ">")) for name in names):
        raise InputError("a goal is one value, not a bound", "Solve for the bound: TARGET=VALUE.")

    def solved(target: str) -> Answer:
        inputs = dict(case.inputs)
        goal = inputs.pop(target)
        return solve(
            calculations, target, goal, inputs, arguments.unknown, arguments.variant, series
        )

    try:
        answer = solved(names[0])
    except InputError:
        target = goal_among(calculations, names, arguments.variant)
        if target is None or target == names[0]:
            raise
        answer = solved(target)

    if arguments.format == "json":
        console.print_json(answer.to_dict())
    else:
        print(answer)
    console.warn(answer.warnings)
    console.note_defaults(answer.defaults)
    return 0 if answer.solutions else 1
