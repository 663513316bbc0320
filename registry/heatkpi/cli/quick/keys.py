"""Names all that a cached program hangs on: the command less its values, and every file."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from heatkpi import cache
from heatkpi.errors import TextError
from heatkpi.language.limits import FILE_BYTES
from heatkpi.language.numbers import read_amount
from heatkpi.model import plugins
from heatkpi.resources import data_folder

_FLAGS = ("--variant", "--formulas", "--format", "--digits")
_DATA = (".yaml", ".yml", ".txt")


def key_of(words: Sequence[str]) -> str | None:
    """None for a command that is not a plain `eval`."""
    flags = [
        (flag, value)
        for flag, value in zip(words, [*words[1:], "-"], strict=False)
        if flag[:1] == "-"
    ]
    if words[:1] != ["eval"] or any(flag not in _FLAGS or "=" in value for flag, value in flags):
        return None
    offered = plugins.installed()
    folders = [data_folder("formulas"), data_folder("units")]
    folders += [Path(value) for flag, value in flags if flag == "--formulas"]
    folders += [plugin.folder for plugin in offered if plugin.folder]
    command = repr([*map(_without_value, words), *offered]).encode()
    try:
        contents = (part for folder in folders for part in _contents(folder))
        return cache.digest([command, *cache.code_stamps(), *contents])
    except (OSError, ValueError):
        return None


def _without_value(word: str) -> str:
    name, equals, value = word.partition("=")
    try:
        return f"{name}={read_amount(value).unit}" if equals else word
    except TextError:
        return f"{name}=?"


def _contents(folder: Path) -> Iterator[bytes]:
    yield os.fsencode(folder)
    for file in _data_files(folder) if folder.is_dir() else [str(folder)]:
        # The loader refuses a larger file, and so must come first.
        if not os.path.isfile(file) or os.path.getsize(file) > FILE_BYTES:
            raise ValueError(file)
        with open(file, "rb") as opened:
            yield from (os.fsencode(file), opened.read())


def _data_files(folder: Path) -> Iterator[str]:
    def fail(error: OSError) -> None:
        raise error

    for place, below, names in os.walk(folder, onerror=fail):
        below[:] = sorted(name for name in below if not name.startswith("."))
        yield from (os.path.join(place, n) for n in sorted(names) if n.lower().endswith(_DATA))
