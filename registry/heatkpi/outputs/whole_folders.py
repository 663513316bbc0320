"""Writes a folder completely or not at all, and leaves other people's files in it unchanged.

A list in the folder says which files we wrote. One that was edited since is no longer ours.
"""

import hashlib
import json
import os
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from heatkpi.errors import InputError
from heatkpi.outputs.file_names import check_name
from heatkpi.outputs.whole_files import keep_permissions, scratch_folder
from heatkpi.wording import listing

RECORD = ".heatkpi-files.json"


class _Entry(NamedTuple):
    owner: str
    digest: str


def check_folder(path: Path) -> None:
    """Refuse a path that cannot be written. Call this before the work, so that none is wasted."""
    if not os.path.isdir(path):
        check_name(path)
    nearest = next((each for each in (path, *path.parents) if os.path.lexists(each)), Path())
    if not os.path.isdir(nearest):
        raise InputError(f"cannot write {path}: {nearest} is not a folder", "Name a folder.")


def write_folder(path: Path, files: Mapping[str, str | bytes], owner: str = "") -> None:
    """`files` maps paths with forward slashes to their content.

    Files that an earlier call wrote for the same `owner`, and this one does not, are removed.
    """
    check_folder(path)
    for name in files:
        check_name(path / name)
    folder = Path(os.path.realpath(path))
    contents = {n: data.encode() if isinstance(data, str) else data for n, data in files.items()}
    try:
        record = _record(folder)
        _refuse_to_overwrite(path, contents, record)
        stale = [n for n, e in record.items() if owner and e.owner == owner and n not in contents]
        kept = {name: entry for name, entry in record.items() if name not in stale}
        kept |= {name: _Entry(owner, _digest(data)) for name, data in contents.items()}
        # Most of a site stays the same from one build to the next.
        same = {n for n in contents if n in record and (folder / n).read_bytes() == contents[n]}
        contents = {name: data for name, data in contents.items() if name not in same}
        contents[RECORD] = json.dumps(kept, indent=0, sort_keys=True).encode()
        _exchange(folder, contents, stale)
    except OSError as error:
        raise InputError(
            f"cannot write {path}: {error.strerror or error}",
            "Close its files in other programs, and check the folder's rights and free space.",
        ) from None


def _digest(data: bytes) -> str:
    # git may change the line ends of a committed folder, which is no edit.
    return hashlib.sha256(data.replace(b"\r\n", b"\n")).hexdigest()[:20]


def _holds(file: Path, digest: str) -> bool:
    return file.is_file() and not file.is_symlink() and _digest(file.read_bytes()) == digest


def _record(folder: Path) -> dict[str, _Entry]:
    """The files that are still as we wrote them. A damaged list names none."""
    try:
        listed = json.loads((folder / RECORD).read_bytes())
        entries = {name: _Entry(*entry) for name, entry in listed.items()}
        return {
            name: entry
            for name, entry in entries.items()
            if (folder / name).resolve().is_relative_to(folder)
            and _holds(folder / name, entry.digest)
        }
    except (FileNotFoundError, ValueError, TypeError, AttributeError):
        return {}


def _refuse_to_overwrite(path: Path, contents: Mapping[str, bytes], ours: Collection[str]) -> None:
    theirs = [
        str(path / name)
        for name, data in contents.items()
        if name not in ours
        and os.path.lexists(path / name)
        and not _holds(path / name, _digest(data))
    ]
    if theirs:
        them = "them" if theirs[1:] else "it"
        raise InputError(
            f"{listing(theirs, most=3)} would be lost: heatkpi did not write {them}, "
            f"or someone has edited {them} since",
            f"Move {them} away, or choose another folder. Nothing was written.",
        )


def _exchange(folder: Path, contents: Mapping[str, bytes], stale: list[str]) -> None:
    """Every file is ready before the first one moves, and every move can be taken back."""
    nearest = next(each for each in (folder, *folder.parents) if each.is_dir())
    made: list[Path] = []
    moves: list[tuple[Path, Path]] = []

    def move(source: Path, target: Path) -> None:
        for parent in reversed([each for each in target.parents if not each.is_dir()]):
            made.append(parent)
            parent.mkdir()
        # Each step is noted before it is taken, because a signal may come right after it.
        moves.append((source, target))
        os.replace(source, target)

    with scratch_folder(nearest) as scratch:
        for number, (name, data) in enumerate(contents.items()):
            (draft := Path(scratch, f"new{number}")).write_bytes(data)
            keep_permissions(folder / name, draft)
        try:
            for number, name in enumerate([*stale, *contents]):
                if (folder / name).is_file():
                    move(folder / name, Path(scratch, f"old{number}"))
            for number, name in enumerate(contents):
                move(Path(scratch, f"new{number}"), folder / name)
        except BaseException:
            for source, target in reversed(moves):
                if not os.path.lexists(source):
                    os.replace(target, source)
            for parent in filter(os.path.isdir, reversed(made)):
                parent.rmdir()
            raise
    for name in stale:
        for parent in Path(name).parents[:-1]:
            with suppress(OSError):
                (folder / parent).rmdir()
