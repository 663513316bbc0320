"""Keeps JSON data in the user's cache folder. Whatever goes wrong here only costs time."""

import json
import os
import stat
import sys
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path
from typing import Any

from heatkpi.resources import IMPORTED_AT, PACKAGE, data_folder

_MOST_ENTRIES = 500
_SUFFIX = ".heatkpi"
_LONGEST_UNPACKED = 20_000
# zlib begins its data with this letter, and JSON never does.
_PACKED = b"x"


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
                with suppress(OSError):
                    # `trim` removes first what was not used for longest.
                    os.utime(path)
                return json.loads(zlib.decompress(text) if text.startswith(_PACKED) else text)
    return None


def store(key: str, data: Any, shelf: str = "", most: int | None = _MOST_ENTRIES) -> None:
    """A shelf is a folder inside the cache, with its own limit. Without `most`, call `trim`."""
    text = json.dumps(data).encode()
    text = zlib.compress(text, 1) if len(text) > _LONGEST_UNPACKED else text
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


def trim(shelf: str, most: int, most_bytes: int = sys.maxsize) -> None:
    """Keep the entries that were used last, as far as both limits allow."""
    with suppress(OSError, RuntimeError, ValueError):
        entries = [(path.stat(), path) for path in (folder() / shelf).glob("*" + _SUFFIX)]
        entries.sort(key=lambda entry: -entry[0].st_mtime_ns)
        for count, (status, path) in enumerate(entries, 1):
            most_bytes -= status.st_size
            if count > most or most_bytes < 0:
                path.unlink(missing_ok=True)


def code_stamps() -> Iterator[bytes]:
    """Our own code and units are known by the times and sizes of their files."""
    for name, status in _code_files():
        yield f"{name} {status.st_mtime_ns} {status.st_size}".encode()


def has_code_changed() -> bool:
    """Whether our files were changed while this process ran, as by an upgrade under a notebook."""
    now = time.time_ns()
    return any(IMPORTED_AT < status.st_mtime_ns <= now for _name, status in _code_files())


def _code_files() -> Iterator[tuple[str, os.stat_result]]:
    folders = [str(PACKAGE), str(data_folder("units"))]
    for place in folders:
        with os.scandir(place) as entries:
            for entry in sorted(entries, key=lambda entry: entry.name):
                if entry.is_file():
                    yield entry.name, entry.stat()
                elif entry.name[0] != "_":
                    folders.append(entry.path)


def _seal(key: str, text: bytes) -> bytes:
    return digest([key.encode(), text]).encode()


def _is_private(status: os.stat_result) -> bool:
    if not stat.S_ISREG(status.st_mode):
        return False
    if sys.platform == "win32":
        return True
    return status.st_uid == os.getuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
