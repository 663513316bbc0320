"""Refuses to overwrite an input, or a file that the user did not name and heatkpi did not write."""

import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path

from heatkpi.errors import InputError
from heatkpi.language.folders import formula_files


def check_is_no_input(path: Path, inputs: Iterable[Path]) -> None:
    """A folder among the inputs stands for its formula files. A link counts as its target."""
    # Path.exists raises for a folder without rights, or a name that is too long.
    if not os.path.exists(path):
        return
    files = (file for each in inputs for file in formula_files(each))
    if any(os.path.exists(file) and path.samefile(file) for file in files):
        raise InputError(f"{path} is an input, and is never written over", "Choose another name.")


def check_companion(path: Path, named: Path, is_ours: Callable[[str], bool]) -> None:
    """For a file that is written beside the `named` one. `is_ours` judges its first lines."""
    if os.path.lexists(path) and not is_ours(_first_lines(path)):
        raise InputError(
            f"{path} would be lost: it is written together with {named.name}, "
            "and heatkpi did not write the file that is there",
            "Move it away, or choose another name. Nothing was written.",
        )


def check_is_no_foreign_document(path: Path) -> None:
    """Refuse a Word file that somebody else wrote, or that was edited after we wrote it."""
    import zipfile

    if not os.path.isfile(path):
        return
    try:
        with zipfile.ZipFile(path) as document:
            about = document.read("docProps/core.xml")
    except KeyError:
        about = b""
    except (OSError, zipfile.BadZipFile):
        return
    people = re.findall(rb"<(?:\w+:)?(?:creator|lastModifiedBy)\b[^>/]*>([^<]+)", about)
    if set(people) != {b"heatkpi"}:
        raise InputError(
            f"{path} would be lost: heatkpi did not write it, or it was edited since",
            "Move it away, or choose another name. Nothing was written.",
        )


def _first_lines(path: Path) -> str:
    try:
        if path.is_file():
            with path.open(encoding="utf-8-sig", errors="replace") as file:
                return file.read(100_000)
    except OSError:
        pass
    return ""
