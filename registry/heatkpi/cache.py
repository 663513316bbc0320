"""Keeps JSON data in the user's cache folder. Whatever goes wrong here only costs time."""

import json
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path
from typing import Any

from heatkpi.resources import PACKAGE

_MOST_ENTRIES = 500
_SUFFIX = ".heatkpi"


def digest(parts: Iterable[bytes]) -> str:
    summed = blake2b(digest_size=20)
    for part in parts:
        summed.update(len(part).to_bytes(8))
        summed.update(part)
    return summed.hexdigest()


def folder() -> Path:
    if own := os.environ.get("HEATKPI_CACHE"):
        return Path(own)
    variable = "LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME"
    usual = "Library/Caches" if sys.platform == "darwin" else ".cache"
    return Path(os.environ.get(variable) or Path.home() / usual, "heatkpi")


def stored(key: str, shelf: str = "") -> Any:
    """None unless the entry is whole, is this key's, and can only have come from this user."""
    with suppress(OSError, RuntimeError, ValueError):
        path = folder() / shelf / (key + _SUFFIX)
        if _is_private(path.lstat()):
            seal, _, text = path.read_bytes().partition(b"\n")
            if seal == _seal(key, text):
                return json.loads(text)
    return None


def store(key: str, data: Any, shelf: str = "", most: int | None = _MOST_ENTRIES) -> None:
    """A shelf is a folder inside the cache, with its own limit. Without `most`, call `trim`."""
    text = json.dumps(data).encode()
    with suppress(OSError, RuntimeError, ValueError):
        place = folder() / shelf
        for each in (folder(), place):
            each.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = place / f"{key}-{os.getpid()}{_SUFFIX}"
        with open(draft, "xb", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
            file.write(_seal(key, text) + b"\n" + text)
        os.replace(draft, place / (key + _SUFFIX))
    if most:
        trim(shelf, most)


def trim(shelf: str, most: int) -> None:
    with suppress(OSError, RuntimeError, ValueError):
        entries = sorted((folder() / shelf).glob("*" + _SUFFIX), key=os.path.getmtime)
        for old in entries[:-most]:
            old.unlink()


def code_stamps(folder: str = str(PACKAGE)) -> Iterator[bytes]:
    """Our own code is known by the times and sizes of its files, as Python knows it."""
    with os.scandir(folder) as entries:
        for entry in sorted(entries, key=lambda entry: entry.name):
            if entry.is_file():
                status = entry.stat()
                yield f"{entry.name} {status.st_mtime_ns} {status.st_size}".encode()
            elif entry.name[0] != "_":
                yield from code_stamps(entry.path)


def _seal(key: str, text: bytes) -> bytes:
    return digest([key.encode(), text]).encode()


def _is_private(status: os.stat_result) -> bool:
    if not stat.S_ISREG(status.st_mode):
        return False
    if sys.platform == "win32":
        return True
    return status.st_uid == os.getuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
