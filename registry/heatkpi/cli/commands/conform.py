"""heatkpi conform"""

import argparse
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from heatkpi.cli import console
from heatkpi.cli.file_flags import add_table_flags, table_options
from heatkpi.cli.shared import add_format, add_given, add_repeated, assignments, library_of
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.registry import Registry
from heatkpi.review.conformance.report import Alternative, Conformance, Divergence
from heatkpi.wording import counted, listing

_MOST_SHOWN = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("method", metavar="METHOD", help="the method that the calculator should follow")
    add("file", type=Path, metavar="FILE", help="its inputs and answers, a case per row")
    add("words", nargs="*", metavar="NAME=VALUE", help="an input that all rows share")
    add_repeated(parser, "--tol", "[ID=]TOL", "0.005, or 0.5%%; default: a relative 1e-9")
    add_given(parser, "these columns are inputs, though they have formulas")
    add_repeated(parser, "--variant", "NAME", "compare with a variant; repeat to stack")
    add_format(parser)
    add_table_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    registry = Registry(library_of(arguments))
    report = registry.conform(
        arguments.method,
        arguments.file,
        _shared([*arguments.words, *(word for word in arguments.given if "=" in word)]),
        given=[word for word in arguments.given if "=" not in word],
        tol=arguments.tol,
        variant=arguments.variant,
        **asdict(table_options(arguments)),
    )
    if arguments.format == "json":
        console.print_json(report.to_dict())
    else:
        _print(report)
    console.warn(report.warnings)
    return 0 if report.ok else 1


def _shared(words: Sequence[str]) -> dict[str, object]:
    if stray := [word for word in words if "=" not in word]:
        raise InputError(
            f"conform reads one file, and {stray[0]} is no NAME=VALUE",
            'Put quotes around a value with a space: NAME="5 kW".',
        )
    return assignments(words)


def _print(report: Conformance) -> None:
    verb = "agrees" if report.agreeing == 1 else "agree"
    print(f"{report.agreeing} of {counted(report.cases, 'case')} {verb}.")
    console.print_wrapped(listing(report.answers, most=12), "Answers checked: ")
    if report.taken_as_inputs:
        taken = listing(report.taken_as_inputs, most=len(report.taken_as_inputs))
        console.print_wrapped(taken, "Taken as inputs, and so not checked: ")
    for number, divergence in enumerate(report.divergences[:_MOST_SHOWN]):
        print()
        _print_divergence(divergence, "Apart from that" if number else "First to diverge")
    if rest := [each.id for each in report.divergences[_MOST_SHOWN:]]:
        print()
        console.print_wrapped(listing(rest, most=20), "These diverge too: ")
    if report.refused:
        print(f"\n{counted(len(report.refused), 'case')} could not be checked:")
        for line, reason in list(report.refused.items())[:_MOST_SHOWN]:
            console.print_wrapped(reason, f"  line {line}: ")
    if report.fitting_tol:
        print("\nEvery answer agrees to the digits that it is written to. That passes with")
        print(f"  {_flags(report.fitting_tol)}")
    for alternative in report.alternatives:
        print()
        console.print_wrapped(_verdict(alternative, report.cases))
        if alternative.fitting_tol:
            print(f"  --variant {alternative.name} {_flags(alternative.fitting_tol)}")
    print(f"\n{report.citation}")


def _print_divergence(step: Divergence, opening: str) -> None:
    about = ", ".join(filter(None, [step.title, step.ref]))
    console.print_wrapped(
        f"{opening}: {step.id}{f' ({about})' if about else ''}, in {counted(step.cases, 'case')}"
    )
    place = f", value {', '.join(map(str, step.place))}" if step.place else ""
    print(f"  line {step.line}{place}: yours is {step.their_text}, and ours is {step.our_text}")
    name = local_name(step.id)
    if step.formula:
        console.print_wrapped(step.formula, f"  {name} = ")
        console.print_wrapped(step.numbers, f"  {' ' * len(name)} = ")
    elif step.numbers:
        console.print_wrapped(step.numbers, "  for ")
    if step.unseen:
        names = listing(map(local_name, step.unseen), "or", 6)
        console.print_wrapped(f"The cause may lie earlier. A column for {names} would tell.", "  ")


def _verdict(variant: Alternative, cases: int) -> str:
    named = f"the variant {variant.name}" + (f" ({variant.title})" if variant.title else "")
    follows = f"{variant.ref}: under {named}" if variant.ref else f"{named}: under it"
    if variant.agreeing == cases:
        return f"Your tool follows {follows}, every answer agrees."
    if variant.fitting_tol:
        return f"Your tool seems to follow {follows}, every answer agrees to its written digits:"
    return f"Under {named}, {variant.agreeing} of the {cases} cases agree."


def _flags(tolerances: Sequence[str]) -> str:
    return " ".join(
        f"--tol {text}" if " " not in text else f'--tol "{text}"' for text in tolerances
    )
