"""Finds the command, and lets it read its flags."""

import argparse
import importlib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from heatkpi.errors import InputError
from heatkpi.publish.citations import version
from heatkpi.wording import quoted, suggest

Command = Callable[[argparse.Namespace], int]

# Each has a module in `commands`, with `add_arguments` and `run`. Only the one in use is imported.
COMMANDS = {
    "eval": "compute results",
    "list": "list methods or quantities",
    "show": "describe a quantity or a method",
    "check": "check units, boundaries, examples and claims",
    "diff": "show what an amendment changes",
    "solve": "find the input that reaches a value or a class",
    "sensitivity": "rank inputs by influence, and carry uncertainties through",
    "docs": "write the documentation: a site, Word, PDF or Markdown",
    "fill": "fill a committee's Word draft with formulas, tables and values",
    "export": "write formulas or test cases for another calculator",
    "conform": "audit another calculator's results",
    "serve": "serve the HTTP API and the site",
    "template": "write an input sheet to fill in",
    "import": "turn an Excel workbook into a method, and audit it",
    "new": "write a method to start from",
    "schema": "print the JSON Schema of a formula file",
    "workbench": "write, check and publish methods in a browser",
    "lsp": "help an editor such as VS Code with formula files",
}

_EXAMPLE = """example:
  heatkpi new demo
  heatkpi eval demo.SPF Q_hp="12 MWh/a" W_hp=3000 --formulas demo

`heatkpi COMMAND --help` tells more."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message, f"`{self.prog} --help` shows how to call it.")


def parser_of(name: str) -> argparse.ArgumentParser:
    module = importlib.import_module(f"heatkpi.cli.commands.{name}")
    summary = COMMANDS[name]
    # An abbreviated flag would stop working as soon as a later flag began the same way.
    parser = _Parser(
        prog=f"heatkpi {name}",
        description=f"{summary[0].upper()}{summary[1:]}.",
        allow_abbrev=False,
    )
    module.add_arguments(parser)
    parser.add_argument(
        "--formulas",
        type=Path,
        action="append",
        default=[],
        metavar="DIR",
        help="also load the formula files in this folder",
    )
    parser.set_defaults(command=module.run)
    return parser


def _overview() -> str:
    lines = "".join(f"  {name:13}{summary}\n" for name, summary in COMMANDS.items())
    return f"usage: heatkpi COMMAND ...\n\ncommands:\n{lines}\n{_EXAMPLE}"


def parse(words: Sequence[str]) -> tuple[Command, argparse.Namespace]:
    name = words[0] if words else "--help"
    if name in ("-h", "--help", "help", "--version"):
        text = f"heatkpi {version()}" if name == "--version" else _overview()
        return _printing(text), argparse.Namespace()
    if name not in COMMANDS:
        mend = "Put the command first, and its flags after it." if name.startswith("-") else ""
        raise InputError(f"unknown command {quoted(name)}", mend or suggest(name, COMMANDS))
    parser = parser_of(name)
    arguments, unknown = parser.parse_known_intermixed_args(words[1:])
    if unknown:
        flags = [word.strip("[]") for word in parser.format_usage().split() if "--" in word]
        mend = suggest(unknown[0], flags, f"`{parser.prog} --help` shows how to call it.")
        raise InputError(f"{name} does not take {quoted(unknown[0])}", mend)
    return arguments.command, arguments


def _printing(text: str) -> Command:
    def command(_: argparse.Namespace) -> int:
        print(text)
        return 0

    return command
