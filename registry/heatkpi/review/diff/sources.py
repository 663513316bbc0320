"""Finds the formulas that a word stands for: a method, a folder or a git revision."""

import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from heatkpi.errors import Fault, FileError, InputError
from heatkpi.language.faults import Faults
from heatkpi.language.folders import read_formulas
from heatkpi.model.library import Library
from heatkpi.review.diff import revisions
from heatkpi.wording import listing


@dataclass(frozen=True)
class Source:
    """`names` are the methods that it is about, and `declared` those that it holds in full."""

    label: str
    library: Library
    names: tuple[str, ...]
    declared: frozenset[str] = frozenset()
    is_method: bool = False


def is_path(word: str) -> bool:
    return bool(word) and os.path.exists(word)


def overlap(one: Path, other: Path) -> bool:
    one, other = one.resolve(), other.resolve()
    return one.is_relative_to(other) or other.is_relative_to(one)


def _contents(paths: Sequence[Path]) -> tuple[set[str], set[str]]:
    """The methods that the files declare, and those that they extend."""
    files = [file for path in paths for file in read_formulas(path, Faults())]
    declared = {file.method.text for file in files if file.method}
    return declared, {file.extends.text for file in files if file.extends}


def _loaded(label: str, paths: Sequence[Path], beside: Sequence[Path]) -> Source:
    """A folder `beside` helps, unless it is another edition of the same methods."""
    declared, extended = _contents(paths)
    helping = [path for path in beside if declared.isdisjoint(_contents([path])[0])]
    library = Library([*helping, *paths])
    names = tuple(name for name in library.own if name in declared | extended)
    return Source(label, library, names, frozenset(declared))


def of_method(name: str, library: Library) -> Source:
    return Source(name, library, (name,), is_method=True)


def of_folder(word: str, formulas: Sequence[Path]) -> Source:
    path = Path(word)
    beside = [each for each in formulas if not overlap(each, path)]
    return _loaded(f"{'folder' if path.is_dir() else 'file'} {word}", [path], beside)


def revision_obstacle(word: str, formulas: Sequence[Path], other: Path | None) -> str:
    """Why the word is no git revision, or nothing if it is one."""
    places = [*formulas, *([other] if other else []), Path()]
    reasons = [revisions.obstacle(word.partition(":")[0], place) for place in places]
    return max(reasons, key=lambda reason: "no such" in reason) if all(reasons) else ""


def of_revision(word: str, formulas: Sequence[Path], other: Path | None) -> Source:
    """`other` is the folder on the other side, which is most likely what was kept in git."""
    revision, _, inner = word.partition(":")
    if inner:
        attempts = [[revisions.top_of(Path()) / inner], [Path(inner)]]
    elif formulas:
        attempts = [list(formulas)]
    else:
        attempts = [[path] for path in (other, Path("formulas"), Path()) if path]
    # On Windows, a virus scanner may still hold a copy open.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for paths in attempts:
            copies = {path: revisions.copied(revision, path, Path(folder)) for path in paths}
            if found := [copy for copy in copies.values() if copy]:
                beside = [p for p in formulas if not any(overlap(p, each) for each in paths)]
                try:
                    return _loaded(f"revision {word}", found, beside)
                except FileError as error:
                    raise FileError(_cited(f, folder, revision) for f in error.faults) from None
    where = inner or listing([path for paths in attempts for path in paths], "or")
    raise InputError(
        f"the git revision {revision} has no formula files in {where}",
        f"Name their folder, as in {revision}:FOLDER.",
    )


def _cited(fault: Fault, folder: str, revision: str) -> Fault:
    """With the file's name in the revision, since the copy is about to go."""

    def renamed(text: str) -> str:
        return text.replace(folder + os.sep, f"{revision}:").replace(folder, f"{revision}:")

    place = replace(fault.place, file=renamed(fault.place.file))
    return replace(fault, place=place, message=renamed(fault.message))
