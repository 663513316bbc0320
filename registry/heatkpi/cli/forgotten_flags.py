"""Hints that an unknown name may be due to a missing flag for the user's file."""

import argparse
import os
from collections.abc import Sequence

from heatkpi.errors import UnknownNameError
from heatkpi.ids import Id
from heatkpi.model.library import Library
from heatkpi.wording import quoted

_YAML = (".yaml", ".yml")


def with_flag_named(
    error: UnknownNameError, words: Sequence[str], arguments: argparse.Namespace
) -> UnknownNameError:
    for word in words:
        if error.message in (f"unknown method {quoted(word)}", f"unknown quantity {quoted(word)}"):
            return UnknownNameError(error.message, _mend(word, error, arguments))
    return error


def _mend(word: str, error: UnknownNameError, arguments: argparse.Namespace) -> str:
    is_yaml = word.lower().endswith(_YAML)
    if os.path.isfile(word) and "input" in arguments:
        or_formulas = ", or --formulas if it has formulas" * is_yaml
        return f"It is a file. Put --input before it{or_formulas}."
    owner = Id(word).method
    if arguments.formulas or owner in Library().names:
        return error.mend
    for path in (word, owner, *(owner + suffix for suffix in _YAML)):
        if os.path.isdir(path) or (os.path.isfile(path) and path.lower().endswith(_YAML)):
            return f'To load the formulas in {path}, write --formulas "{path}".'
    return f"{error.mend} A method of your own needs --formulas DIR."
