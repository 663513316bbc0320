"""Loads the formulas that a command asks for."""

import argparse

from heatkpi.cli import console
from heatkpi.model.library import Library


def library_of(arguments: argparse.Namespace) -> Library:
    library = Library(arguments.formulas)
    for notice in library.notices:
        console.tell(f"notice: {notice}")
    return library
