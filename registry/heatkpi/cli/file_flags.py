"""The flags that say how to read a user's table or log."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING

from heatkpi.cli.shared import add_repeated
from heatkpi.errors import InputError
from heatkpi.inputs.options import SeriesOptions, TableOptions
from heatkpi.wording import quoted

if TYPE_CHECKING:
    from heatkpi.inputs.series import SeriesSource


_FLAGS = {"columns": "--column", "meters": "--meter", "start": "--from", "end": "--to"}


def add_table_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a table")
    add_repeated(
        group,
        "--column",
        "ID=HEADER[:UNIT]",
        "take an input from a column; #2 is the second, and + adds columns",
    )
    group.add_argument("--decimal", metavar="MARK", help="the decimal mark, . or ,")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")


def add_series_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a log, a bin table or a weather file")
    add = group.add_argument
    add(
        "--series",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="its rows run along an axis",
    )
    add_repeated(group, "--meter", "ID=HEADER[:UNIT]", "take an input from a cumulative counter")
    add("--time", metavar="HEADER", help="the time column; DATE+TIME joins two")
    add("--time-format", metavar="FORMAT", help="dmy, mdy, ymd, or a pattern such as %%d.%%m.%%Y")
    add("--time-zone", metavar="ZONE", help="of stamps that name none, such as Europe/Berlin")
    add("--stamp", choices=("start", "end"), help="which end of its row a stamp is; default: start")
    add("--max-gap", metavar="TIME", help="a longer step is a gap; default: 1.5 usual steps")
    add("--by", choices=("day", "month", "year"), help="also give the results for each of these")
    add("--from", dest="start", metavar="DATE", help="the first day that counts")
    add("--to", dest="end", metavar="DATE", help="the last day that counts")
    add("--tilt", type=float, metavar="DEGREES", help="of the collector plane, from the horizontal")
    add("--azimuth", type=float, metavar="DEGREES", help="of that plane; 90 is east and 180 south")


def _mapping(texts: Sequence[str], flag: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        name, _, header = text.partition("=")
        if not name.strip() or not header:
            raise InputError(f"{flag} cannot read {quoted(text)}", f"Write {flag} ID=HEADER.")
        if found.setdefault(name.strip(), header) != header:
            raise InputError(f"{name} is mapped twice", "To add two columns, write ID=ONE+OTHER.")
    return found


def table_options(arguments: argparse.Namespace) -> TableOptions:
    return TableOptions(_mapping(arguments.column, "--column"), arguments.decimal, arguments.sheet)


def series_options(arguments: argparse.Namespace) -> SeriesOptions:
    plain = {
        f.name: getattr(arguments, f.name)
        for f in fields(SeriesOptions)
        if f.name not in ("columns", "meters")
    }
    columns, meters = _mapping(arguments.column, "--column"), _mapping(arguments.meter, "--meter")
    return SeriesOptions(columns=columns, meters=meters, **plain)


def series_source(arguments: argparse.Namespace) -> SeriesSource | None:
    """The --series of a command that works on one case."""
    options = series_options(arguments)
    check_flags_have_a_file(options, has_table=False, has_series=bool(arguments.series))
    if len(arguments.series) > 1:
        raise InputError("one series file can be read at a time", "Join them first.")
    if not arguments.series:
        return None
    from heatkpi.inputs.series import SeriesSource

    return SeriesSource(arguments.series[0], options)


def check_flags_have_a_file(options: SeriesOptions, has_table: bool, has_series: bool) -> None:
    """A flag that is ignored in silence could make a wrong result look right."""
    of_tables = {field.name for field in fields(TableOptions)}
    for field in fields(options):
        is_for_tables = field.name in of_tables
        if getattr(options, field.name) not in (None, {}) and not (
            has_series or (has_table and is_for_tables)
        ):
            flag = _FLAGS.get(field.name, "--" + field.name.replace("_", "-"))
            files = "a table given with --input, or --series" if is_for_tables else "--series"
            raise InputError(f"{flag} needs {files}", "Add the file, or leave the flag out.")
