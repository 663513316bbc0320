"""A file is written whole or not at all, and never over an input."""

import os
import shutil
import stat
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from heatkpi.errors import InputError
from heatkpi.outputs.file_names import check_name
from heatkpi.outputs.overwriting import check_is_no_input
from heatkpi.wording import listing

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".parquet")


def check_target(path: Path, suffixes: Collection[str], inputs: Iterable[Path] = ()) -> None:
    """Refuse a path that cannot be written. Call this before the work, so that none is wasted."""
    check_name(path)
    if path.suffix.lower() not in suffixes:
        mend = f"Let its name end in {listing(suffixes, 'or')}."
        raise InputError(f"cannot tell the format of {path}", mend)
    check_is_no_input(path, inputs)
    if os.path.isdir(path) or not os.path.isdir(path.parent):
        raise InputError(f"cannot write {path}", "Name a file in a folder that exists.")


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A folder for drafts, which is removed with all that it holds."""
    folder = parent / f".heatkpi-{os.urandom(6).hex()}"
    try:
        # Others must not read the draft of a private file. But on Windows, a file from a private
        # folder stays private after it is moved, even on a shared drive.
        folder.mkdir(0o777 if sys.platform == "win32" else 0o700)
        yield folder
    finally:
        try:
            shutil.rmtree(folder, ignore_errors=True)
        except KeyboardInterrupt:
            shutil.rmtree(folder, ignore_errors=True)
            raise


def keep_permissions(old: Path, new: Path) -> None:
    """Give `new` the mode, group and owner of the file that it will replace, as far as we may."""
    if sys.platform != "win32" and old.is_file():
        status = old.stat()
        with suppress(OSError):
            os.chown(new, -1, status.st_gid)
            os.chown(new, status.st_uid, -1)
        # Some file systems have no modes.
        with suppress(OSError):
            new.chmod(stat.S_IMODE(status.st_mode) & 0o777)


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` if all goes well.

    It lies in a folder of its own, in which a writer may keep parts.
    """
    target = Path(os.path.realpath(path))
    try:
        with scratch_folder(target.parent) as folder:
            yield (draft := folder / f"draft{path.suffix}")
            keep_permissions(target, draft)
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
