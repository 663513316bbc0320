"""heatkpi schema"""

import argparse

from heatkpi.export.json.schema import export_schema_text
from heatkpi.publish.starter import schema_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--of",
        choices=("formulas", "export"),
        default="formulas",
        help="of a formula file (default), or of what `export --to json` writes",
    )


def run(arguments: argparse.Namespace) -> int:
    print(export_schema_text() if arguments.of == "export" else schema_text(), end="")
    return 0
