"""heatkpi sensitivity"""

import argparse
import math
from collections.abc import Sequence
from itertools import pairwise

from heatkpi.cli import console, file_flags
from heatkpi.cli.shared import add_case, add_format, add_seed, case_of, library_of
from heatkpi.engine.calculation_cache import Calculations
from heatkpi.errors import InputError
from heatkpi.language.measures import Unit
from heatkpi.language.units import read_unit
from heatkpi.model.objects import Quantity
from heatkpi.model.ranges import amount_text
from heatkpi.registry import Registry
from heatkpi.review.one_case import text_of
from heatkpi.review.sensitivity.report import Influence, Interval, Outcome
from heatkpi.review.sensitivity.task import sensitivity
from heatkpi.wording import figure

_HEADS = ("input", "value", "derivative", "elasticity", "uncertainty", "contribution", "")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_case(parser)
    parser.epilog = "Give an input a standard uncertainty as NAME=VALUE+-U, +/- or ±."
    add_seed(parser, "of the samples")
    parser.add_argument("--samples", type=int, metavar="N", help="default: 20000, or fewer if slow")
    add_format(parser)
    file_flags.add_table_flags(parser)
    file_flags.add_series_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    library = library_of(arguments)
    registry = Registry(library)
    _check_quoting(arguments.words)
    case = case_of(arguments, registry)
    if case.tables:
        raise InputError(
            f"{case.tables[0]}: an input file must be YAML or JSON",
            "Convert it, or give a log with --series.",
        )
    found = sensitivity(
        Calculations(library),
        case.targets,
        case.inputs,
        arguments.variant,
        arguments.seed,
        arguments.samples,
        file_flags.series_source(arguments),
    )
    if arguments.format == "json":
        console.print_json(found.to_dict())
    else:
        for outcome in found.results.values():
            _print_outcome(registry, outcome, f"{figure(100 * found.coverage)} % interval")
        if found.samples:
            print(
                "Each uncertainty is one standard deviation: normal, and independent of the others."
            )
            print(f"Monte Carlo drew {found.samples} samples with the seed {found.seed}.")
        print(found.citation)
    console.warn(found.warnings)
    return 0


def _check_quoting(words: Sequence[str]) -> None:
    for before, word in pairwise(words):
        if word.startswith(("±", "+-", "+/-")):
            mend = 'Put quotes around the whole value: NAME="1095 +- 50 kWh/a"'
            raise InputError(f"{word} stands apart from {before}", mend)


def _print_outcome(registry: Registry, outcome: Outcome, interval: str) -> None:
    target = registry[outcome.id]
    print(
        f"{outcome.id} = {text_of(target, outcome.value, 4)}  {target.title}".rstrip(), end="\n\n"
    )
    if outcome.influences:
        rows = [_row(target, registry[each.id], each) for each in outcome.influences]
        shown = [at for at in range(len(_HEADS)) if any(row[at] for row in rows)]
        table = [[row[at] for at in shown] for row in (_HEADS, *rows)]
        console.print_table(table, right=[n for n, at in enumerate(shown) if at and _HEADS[at]])
        print()
    ways = {"by derivatives": outcome.linear, "by Monte Carlo": outcome.monte_carlo}
    if lines := [[way, *_cells(target.measure, each)] for way, each in ways.items() if each]:
        console.print_table([["", "centre", "uncertainty", interval], *lines], right=(1, 2))
        print()
    if outcome.shares:
        shares = [[name, f"{figure(100 * share, 3)} %"] for name, share in outcome.shares.items()]
        console.print_table([["class", "of the samples"], *shares], right=(1,))
        print()


def _row(target: Quantity, source: Quantity, influence: Influence) -> list[str]:
    value, uncertainty, contribution = influence.value, "", ""
    if influence.uncertainty is not None:
        is_share = influence.uncertainty_is_relative
        size = influence.uncertainty
        uncertainty = f"{figure(100 * size, 3)} %" if is_share else _change(size, source.measure)
        contribution = _change(influence.contribution, target.measure)
    remarks = ["default"] * influence.is_default + [influence.shape] * (influence.shape != "smooth")
    return [
        source.id,
        "series" if value is None else amount_text(value, source.measure, 5),
        _derivative(target.measure, source.measure, influence),
        "-" if influence.elasticity is None else figure(influence.elasticity, 3),
        uncertainty,
        contribution,
        ", ".join(remarks),
    ]


def _difference_unit(unit: Unit) -> str:
    if unit.is_percent:
        return "points"
    if unit.is_temperature and unit.scale == read_unit("K").scale:
        return "K"
    return "" if unit.text == "-" else unit.text


def _change(amount: float | None, unit: Unit) -> str:
    if amount is None:
        return "none"
    size = figure(amount * (100 if unit.is_percent else 1), 3)
    return (
        "1 point" if unit.is_percent and size == "1" else f"{size} {_difference_unit(unit)}".strip()
    )


def _derivative(target: Unit, source: Unit, influence: Influence) -> str:
    if not influence.derivative:
        return "none" if influence.derivative is None else "0"
    is_scaled = influence.series == "scaled"
    per = "%" if is_scaled else _difference_unit(source).replace("points", "point")
    change = influence.derivative / (100 if is_scaled or source.is_percent else 1)
    return _change(change, target) + (f" per {per}" if per else "")


def _cells(unit: Unit, interval: Interval) -> list[str]:
    """With the digits that it takes to show the interval's width."""
    size, width = max(abs(interval.low), abs(interval.high)), interval.high - interval.low
    digits = min(12, max(4, 2 + math.ceil(math.log10(size / width)))) if width else 4
    centre, low, high = (
        amount_text(value, unit, digits) for value in (interval.centre, interval.low, interval.high)
    )
    return [centre, _change(interval.uncertainty, unit), f"{low} to {high}"]
