"""A file is written whole or not at all, and never over an input."""

import os
import tempfile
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
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise InputError(f"{path} is an input, and is never written over", "Choose another name.")
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"cannot write {path}", "Name a file in a folder that exists.")


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` if all goes well.

    It lies in a folder of its own, in which a writer may keep parts.
    """
    target = path.resolve()
    try:
        with tempfile.TemporaryDirectory(prefix=".heatkpi-", dir=target.parent) as folder:
            draft = Path(folder, "draft" + path.suffix)
            yield draft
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
