"""heatkpi list"""

import argparse

from heatkpi.cli import console
from heatkpi.cli.shared import add_format, library_of
from heatkpi.outputs.csv_styles import style_for
from heatkpi.publish import descriptions
from heatkpi.wording import one_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("method", nargs="?", metavar="METHOD", help="list its quantities")
    parser.add_argument("--search", metavar="WORDS", help="list the quantities that mention these")
    add_format(parser, "csv")


def run(arguments: argparse.Namespace) -> int:
    style = style_for(arguments.csv_style, arguments.format == "csv")
    library = library_of(arguments)
    names = [arguments.method] if arguments.method else library.names
    methods = [library.catalogue([name]).methods[name] for name in names]
    if arguments.method or arguments.search:
        key, columns = "quantities", ["id", "role", "unit", "title"]
        records = [
            descriptions.quantity_summary(quantity)
            for method in methods
            for quantity in descriptions.listed(method)
            if descriptions.matches(quantity, arguments.search or "")
        ]
    else:
        key, columns = "methods", ["method", "edition", "status", "title"]
        records = [descriptions.method_summary(method) for method in methods]
    rows = [columns, *([one_line(record[c]) for c in columns] for record in records)]
    if arguments.format == "json":
        console.print_json({key: records})
    elif arguments.format == "csv":
        console.print_csv(rows, style)
    elif records:
        console.print_table(rows)
        for instance in methods[0].instances.values() if arguments.method else ():
            console.tell(
                f"note: of {instance.name}, only the inputs are listed. "
                f"`heatkpi list {instance.method}` has its other quantities."
            )
    else:
        console.tell("No quantity mentions these words.")
    return 0
