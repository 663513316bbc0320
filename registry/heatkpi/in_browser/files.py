"""Files that go in and out of the page. Their bytes travel as Base64."""

import base64
import io
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import chdir, contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

from heatkpi.errors import InputError
from heatkpi.language import limits
from heatkpi.language.encodings import decoded
from heatkpi.wording import quoted

MOST_FILES = 500
MOST_BYTES = 20_000_000


def encoded(data: bytes) -> str:
    return base64.b64encode(data).decode()


@contextmanager
def scratch(**folders: Mapping[str, str]) -> Iterator[None]:
    """Work in an empty folder that holds these folders of texts. Messages then have short paths."""
    with tempfile.TemporaryDirectory() as place, chdir(place):
        for folder, texts in folders.items():
            for name, text in texts.items():
                path = Path(folder, *_parts(name))
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(text.encode(errors="replace"))
        yield


def saved(upload: Mapping[str, str]) -> Path:
    """Put a file that the user chose into the scratch folder."""
    path = Path(_parts(upload["name"])[-1])
    path.write_bytes(base64.b64decode(upload["data"]))
    return path


def _parts(name: str) -> list[str]:
    parts = [part for part in name.replace("\\", "/").split("/") if part not in ("", ".")]
    if not parts or ".." in parts:
        raise InputError(f"{quoted(name)} cannot be a file's name", "Rename the file.")
    return parts


def read_files(uploads: list[Mapping[str, str]], is_folder: bool = False) -> dict[str, str]:
    """The texts of the YAML files among the uploads, and within zip files.

    Unless they come from an opened folder, the folders that all of them lie in are dropped.
    """
    found: dict[tuple[str, ...], str] = {}
    size = 0
    for name, data in (member for upload in uploads for member in _members(upload)):
        size += len(data)
        if len(data) > limits.FILE_BYTES or size > MOST_BYTES or len(found) >= MOST_FILES:
            most = f"{limits.FILE_BYTES // 10**6} MB each, {MOST_BYTES // 10**6} MB in all"
            message = f"with {name}, the files exceed the limits of {most} and {MOST_FILES} files"
            raise InputError(message, "Open only the files of one method.")
        text = decoded(data)
        if found.setdefault(tuple(_parts(name)), text) != text:
            raise InputError(f"two different files are named {name}", "Rename one of them.")
    if not found:
        mend = "A formula file ends in .yaml. A workbook ends in .xlsx or .xlsm."
        raise InputError("there is no formula file among these", mend)
    while not is_folder and len({path[0] for path in found}) == 1 and min(map(len, found)) > 1:
        found = {path[1:]: text for path, text in found.items()}
    return {"/".join(path): text for path, text in found.items()}


def _members(upload: Mapping[str, str]) -> Iterator[tuple[str, bytes]]:
    name, data = upload["name"], base64.b64decode(upload["data"])
    if not name.lower().endswith(".zip"):
        yield from [(name, data)] if _is_yaml(name) else []
        return
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for member in filter(_is_yaml, archive.namelist()):
                with archive.open(member) as file:
                    yield member, file.read(limits.FILE_BYTES + 1)
    except (zipfile.BadZipFile, RuntimeError, NotImplementedError, EOFError, zlib.error):
        mend = "Unpack it, and open the files in it."
        raise InputError(f"{name} is damaged, or has a password", mend) from None


def _is_yaml(name: str) -> bool:
    path = PurePosixPath(name.replace("\\", "/"))
    is_hidden = any(part.startswith((".", "~$")) and part != ".." for part in path.parts)
    return path.suffix.lower() in (".yaml", ".yml") and not is_hidden


def pack(folder: str, texts: Mapping[str, str]) -> str:
    """A zip file of the texts. They need not load, so that one can always take one's work away."""
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in texts.items():
            archive.writestr(f"{folder}/{name}", text.encode(errors="replace"))
    return encoded(stream.getvalue())


def import_workbook(upload: Mapping[str, str]) -> dict[str, Any]:
    """The method's texts, and what the import reported. `comments` is the audit as a Word file."""
    from heatkpi.importing import task

    with scratch():
        imported = task.import_workbook(saved(upload), Path("method"), None, (), False)
        texts = {path.name: decoded(path.read_bytes()) for path in imported.files}
        if not texts:
            cell, why = next(iter(imported.left.items()), ("the workbook", "it has no formula"))
            mend = "The manual lists the functions that can be imported."
            raise InputError(f"no formula can be imported. For {cell}: {why}", mend)
        imported.write_comments(comments := Path("audit.docx"))
        report = {key: value for key, value in imported.to_dict().items() if key != "cells"}
        return {
            "texts": {name: text for name, text in texts.items() if _is_yaml(name)},
            "report": report | {"comments": encoded(comments.read_bytes())},
        }
