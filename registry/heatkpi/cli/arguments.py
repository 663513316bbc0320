"""The commands and their flags."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from heatkpi.cli import browse, check, evaluate, new
from heatkpi.errors import InputError
from heatkpi.publish.citations import version
from heatkpi.wording import quoted, suggest

Command = Callable[[argparse.Namespace], int]

_EXAMPLE = """example:
  heatkpi new demo
  heatkpi eval demo.SPF Q_hp="12 MWh/a" W_hp=3000 --formulas demo

`heatkpi COMMAND --help` tells more."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message, f"`{self.prog} --help` shows how to call it.")


def _digits(text: str) -> int:
    if text not in map(str, range(1, 18)):
        raise argparse.ArgumentTypeError("it takes a whole number from 1 to 17")
    return int(text)


def _format(parser: _Parser, *more: str) -> None:
    choices = ("table", "json", *more)
    parser.add_argument("--format", choices=choices, default="table", help="default: table")


def _eval(parser: _Parser) -> None:
    add = parser.add_argument
    add("words", nargs="*", metavar="TARGET|NAME=VALUE", help="ids or methods, and inputs")
    add(
        "--input",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="one case, in YAML or JSON",
    )
    add(
        "--variant",
        action="append",
        default=[],
        metavar="NAME",
        help="compute under a variant; repeat to stack",
    )
    add(
        "--compare",
        action="append",
        default=[],
        metavar="NAME",
        help="show a variant's results beside these",
    )
    add("--explain", action="store_true", help="show every step")
    add("--digits", type=_digits, metavar="N", help="significant digits in the table")
    _format(parser, "csv")


def _list(parser: _Parser) -> None:
    parser.add_argument("method", nargs="?", metavar="METHOD", help="list its quantities")
    parser.add_argument("--search", metavar="WORDS", help="list the quantities that mention these")
    _format(parser, "csv")


def _show(parser: _Parser) -> None:
    parser.add_argument("id", metavar="ID", help="a quantity or a method")
    parser.add_argument("--cite", action="store_true", help="print how to cite it")
    _format(parser)


def _check(parser: _Parser) -> None:
    add = parser.add_argument
    add("methods", nargs="*", metavar="METHOD", help="default: those of --formulas, or else all")
    add("--seed", type=int, default=0, metavar="N", help="another seed draws other cases")
    _format(parser)


def _new(parser: _Parser) -> None:
    add = parser.add_argument
    add("name", nargs="?", default="my_method", metavar="NAME", help="default: my_method")
    add("--output", type=Path, metavar="DIR", help="default: --formulas, or else a folder NAME")
    _format(parser)


COMMANDS: dict[str, tuple[str, Callable[[_Parser], None], Command]] = {
    "eval": ("compute results", _eval, evaluate.run),
    "list": ("list methods or quantities", _list, browse.run_list),
    "show": ("describe a quantity or a method", _show, browse.run_show),
    "check": ("check units, boundaries, examples and claims", _check, check.run),
    "new": ("write a method to start from", _new, new.run_new),
    "schema": ("print the JSON Schema of a formula file", lambda parser: None, new.run_schema),
}


def parser_of(name: str) -> argparse.ArgumentParser:
    summary, add_arguments, _ = COMMANDS[name]
    # An abbreviated flag would stop working as soon as a later flag began the same way.
    parser = _Parser(
        prog=f"heatkpi {name}", description=summary.capitalize() + ".", allow_abbrev=False
    )
    add_arguments(parser)
    parser.add_argument(
        "--formulas",
        type=Path,
        action="append",
        default=[],
        metavar="DIR",
        help="also load the formula files in this folder",
    )
    return parser


def _overview() -> str:
    lines = "".join(f"  {name:8}{summary}\n" for name, (summary, _, _) in COMMANDS.items())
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
    return COMMANDS[name][2], arguments


def _printing(text: str) -> Command:
    def command(_: argparse.Namespace) -> int:
        print(text)
        return 0

    return command
