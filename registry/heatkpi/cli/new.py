"""heatkpi new, heatkpi schema"""

import argparse
from pathlib import Path

from heatkpi.cli import console
from heatkpi.errors import InputError
from heatkpi.model.library import Library
from heatkpi.publish.starter import schema_text, write_starter


def run_new(arguments: argparse.Namespace) -> int:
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


def run_schema(_: argparse.Namespace) -> int:
    print(schema_text(), end="")
    return 0
