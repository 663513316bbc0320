"""heatkpi new"""

import argparse
from pathlib import Path

from heatkpi.cli import console
from heatkpi.cli.shared import add_format
from heatkpi.errors import InputError
from heatkpi.model.library import Library
from heatkpi.publish.starter import write_starter


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("name", nargs="?", default="my_method", metavar="NAME", help="default: my_method")
    add("--output", type=Path, metavar="DIR", help="default: --formulas, or else a folder NAME")
    add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    name = arguments.name
    folder = arguments.output or next(iter(arguments.formulas), None)
    if folder is None:
        # `new plants/boiler` says both where and what.
        folder, name = Path(name), Path(name).name
    if name in Library().names:
        mend = f"Choose another name. To amend it, write a file with `extends: {name}`."
        raise InputError(f"{name} is a shipped method", mend)
    written = write_starter(name, folder)
    if arguments.format == "json":
        console.print_json({"method": name, "files": list(map(str, written))})
    else:
        print(*written, sep="\n")
    console.tell(f'Edit it, then run: heatkpi check --formulas "{folder}"')
    return 0
