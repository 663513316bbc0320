"""A file is written whole or not at all, and never over an input."""

import os
import shutil
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from heatkpi.errors import InputError
from heatkpi.wording import listing

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".parquet")


def check_target(path: Path, suffixes: Collection[str], inputs: Iterable[Path] = ()) -> None:
    """To be called before the work, so that none is wasted."""
    if path.suffix.lower() not in suffixes:
        mend = f"Let its name end in {listing(suffixes, 'or')}."
        raise InputError(f"cannot tell the format of {path}", mend)
    # Path.exists raises for a folder without rights, or a name that is too long.
    if os.path.exists(path) and any(os.path.exists(i) and path.samefile(i) for i in inputs):
        raise InputError(f"{path} is an input, and is never written over", "Choose another name.")
    if os.path.isdir(path) or not os.path.isdir(path.parent):
        raise InputError(f"cannot write {path}", "Name a file in a folder that exists.")


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """On Windows a file from one of tempfile's folders stays private, even on a shared drive."""
    (folder := parent / f".heatkpi-{os.urandom(6).hex()}").mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` if all goes well.

    It lies in a folder of its own, in which a writer may keep parts.
    """
    target = Path(os.path.realpath(path))
    try:
        with scratch_folder(target.parent) as folder:
            yield (draft := folder / f"draft{path.suffix}")
            os.replace(draft, target)
    except OSError as error:
        raise InputError(
            f"cannot write {path}: {error.strerror or error}",
            "Close it in other programs, and check the folder's rights and free space.",
        ) from None


def write_texts(texts: Mapping[Path, str]) -> None:
    """Files that belong together. None takes its place before all are written."""
    for path in texts:
        check_target(path, [path.suffix.lower()])
    with ExitStack() as drafts:
        for path, text in texts.items():
            drafts.enter_context(whole_file(path)).write_text(text, "utf-8", newline="\n")
