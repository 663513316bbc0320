"""Finds the methods that other installed packages offer. None of their code is run.

Every start of the program comes through here, so this imports nothing heavy.
"""

import os
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

GROUP = "heatkpi.methods"


class Plugin(NamedTuple):
    """One entry point. It has either the `folder` of the method's files, or a `fault`."""

    method: str
    package: str
    folder: Path | None = None
    fault: str = ""


def installed() -> list[Plugin]:
    return [plugin for record in sorted(_records()) for plugin in _offered(Path(record))]


def _records() -> Iterator[str]:
    """The metadata folders that mention the group.

    Importing importlib.metadata to ask would cost ten times as much as this look.
    """
    seen = set()
    for place in sys.path:
        try:
            names = os.listdir(place or ".")
        except OSError:
            continue
        for name in names:
            stem, _, suffix = name.lower().rpartition(".")
            package = stem.partition("-")[0].replace(".", "_")
            # As with imports, the first on the path hides the others.
            if suffix in ("dist-info", "egg-info") and package not in seen:
                seen.add(package)
                if _mentions_the_group(record := os.path.join(place, name)):
                    yield record


def _mentions_the_group(record: str) -> bool:
    try:
        with open(os.path.join(record, "entry_points.txt"), "rb") as file:
            return f"[{GROUP}]".encode() in file.read()
    except OSError:
        return False


def _offered(record: Path) -> list[Plugin]:
    from importlib.metadata import Distribution

    package = record.stem.replace("-", " ", 1)
    try:
        entries = Distribution.at(record).entry_points.select(group=GROUP)
    except (ValueError, TypeError):
        return [Plugin("", package, fault="its entry_points.txt cannot be read")]
    return [_located(entry.name, entry.value, package) for entry in entries]


def _located(method: str, module: str, package: str) -> Plugin:
    top, *inner = parts = module.split(".")
    if not method.isidentifier():
        return Plugin(method, package, fault="the entry point's name is not that of a method")
    if all(part.isidentifier() for part in parts):
        for place in _places(top):
            if os.path.isdir(folder := Path(place, *inner)):
                return Plugin(method, package, folder)
    return Plugin(method, package, fault=f"its entry point {module!r} names no package folder")


def _places(top: str) -> list[str]:
    """Only a top-level package can be found without importing anything."""
    try:
        spec = find_spec(top)
    except (ImportError, ValueError):
        return []
    return list(spec.submodule_search_locations or ()) if spec else []
