"""heatkpi conform"""

import argparse
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from heatkpi.cli import console
from heatkpi.cli.file_flags import add_table_flags, table_options
from heatkpi.cli.shared import (
    add_csv_style,
    add_format,
    add_given,
    add_repeated,
    assignments,
    library_of,
)
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.outputs.csv_styles import style_for
from heatkpi.outputs.whole_files import TABLE_SUFFIXES, check_target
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
    group = parser.add_argument_group("finding the cause of each row that differs")
    add = group.add_argument
    add("--rows", action="store_true", help="print the cause of every such row")
    add("--output", type=Path, metavar="FILE", help="write the table with each row's cause")
    add_csv_style(parser)
    add("--pairs", action="store_true", help="also try two variants together")
    add_repeated(group, "--match-tol", "[ID=]TOL", "how close a variant must come; default: --tol")
    add_repeated(group, "--cross-check", "ID", "a result to hold against the row's own answers")
    add_table_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.output:
        check_target(arguments.output, TABLE_SUFFIXES, [arguments.file])
    style_for(arguments.csv_style, arguments.output or False)
    registry = Registry(library_of(arguments))
    report = registry.conform(
        arguments.method,
        arguments.file,
        _shared([*arguments.words, *(word for word in arguments.given if "=" in word)]),
        given=[word for word in arguments.given if "=" not in word],
        tol=arguments.tol,
        variant=arguments.variant,
        match_tol=arguments.match_tol,
        pairs=arguments.pairs,
        cross_check=arguments.cross_check,
        **asdict(table_options(arguments)),
    )
    if arguments.output:
        report.write(arguments.output, csv_style=arguments.csv_style)
    if arguments.format == "json":
        console.print_json(report.to_dict())
    else:
        _print(report, arguments.rows)
    if arguments.output:
        console.tell(f"Wrote {counted(report.cases, 'row')} to {arguments.output}.")
    console.warn(report.warnings)
    return 0 if report.ok else 1


def _shared(words: Sequence[str]) -> dict[str, object]:
    if stray := [word for word in words if "=" not in word]:
        raise InputError(
            f"conform reads one file, and {stray[0]} is no NAME=VALUE",
            'Put quotes around a value with a space: NAME="5 kW".',
        )
    return assignments(words)


def _print(report: Conformance, all_rows: bool) -> None:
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
        for line, reason in list(report.refused.items())[: None if all_rows else _MOST_SHOWN]:
            console.print_wrapped(reason, f"  line {line}: ")
    if report.fitting_tol:
        print("\nEvery answer agrees to the digits that it is written to. That passes with")
        print(f"  {_flags(report.fitting_tol)}")
    for alternative in report.alternatives:
        print()
        console.print_wrapped(_verdict(alternative, report.cases))
        if alternative.fitting_tol:
            print(f"  --variant {alternative.name} {_flags(alternative.fitting_tol)}")
    if report.causes and (all_rows or (report.cause_counts and not report.matching_variants)):
        _print_cause_counts(report)
        _print_causes(report, all_rows)
    print(f"\n{report.citation}")


def _print_cause_counts(report: Conformance) -> None:
    causes = report.causes.values()
    matched = sum(bool(cause.variants) for cause in causes)
    named = sum(cause.is_named for cause in causes)
    print(f"\nRows that differ: {len(causes)}")
    print(f"  reproduced by a variant: {matched}")
    print(f"  not reproduced, but with a contradiction or a warning: {named - matched}")
    print(f"  with no cause found: {len(causes) - named}")
    if report.cause_counts:
        print("\n  rows  cause")
    for count in report.cause_counts:
        text = f"{count.kind} {count.name}" + (f": {count.title}" if count.title else "")
        if count.kind == "contradiction":
            text = count.name
        if count.agreeing_rows:
            text += f" (also in {count.agreeing_rows} of the rows that agree)"
        console.print_wrapped(text, f"{count.rows:6}  ")


def _print_causes(report: Conformance, all_rows: bool) -> None:
    print()
    shown = list(report.causes.items())[: None if all_rows else _MOST_SHOWN]
    for line, cause in shown:
        console.print_wrapped(str(cause), f"  line {line}: ")
    if len(shown) < len(report.causes):
        print("  For every row, add --rows or --output FILE.")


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
