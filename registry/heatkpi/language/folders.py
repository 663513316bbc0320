"""Finds formula files and reads them into entries."""

import os
from collections.abc import Iterator
from pathlib import Path

from heatkpi.errors import Place
from heatkpi.language import limits
from heatkpi.language.faults import Faults
from heatkpi.language.file_format import FORMULA_FILE, FileEntry
from heatkpi.language.nodes import Node, Pairs, Scalar
from heatkpi.language.shapes import keys_of
from heatkpi.language.strict_yaml import read_file
from heatkpi.wording import quoted


def read_formulas(path: Path, faults: Faults) -> list[FileEntry]:
    """The formula files in a folder and below it, in the order of their names, or one file."""
    try:
        path.stat()
    except OSError as error:
        faults.add(Place(str(path)), *_why_missing(path, error))
        return []
    reports_before = faults.reports
    entries = []
    for file in _yaml_files(path, faults) if path.is_dir() else [path]:
        node = read_file(file, faults, most_nodes=limits.YAML_NODES)
        faults.has_unread_file |= node is None
        if file != path and is_other_yaml(node):
            faults.notices[f"{file} is not a formula file, and was left out"] = None
        elif node is not None and (entry := read_entry(node, faults)):
            entries.append(entry)
    if not entries and faults.reports == reports_before:
        faults.add(
            Place(str(path)),
            "this folder has no formula file",
            "A formula file ends in .yaml and has the key `method`. `heatkpi new` writes one.",
        )
    return entries


def is_other_yaml(node: Node | None) -> bool:
    """Whether it is a mapping with no key of a formula file, such as a file of inputs."""
    return isinstance(node, Pairs) and not keys_of(FileEntry).keys() & node.keys


def formula_files(path: Path) -> Iterator[Path]:
    """The files that `read_formulas` opens for this path."""
    return _yaml_files(path, Faults()) if os.path.isdir(path) else iter([path])


def _why_missing(path: Path, error: OSError) -> tuple[str, str]:
    # To Windows, the end of "my folder\" is a quote that belongs to the name.
    if '"' in str(path):
        return "there is no such folder", "Leave out the backslash before the closing quote."
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "there is no such folder", "Check the path."
    return f"cannot read the folder: {error.strerror}", "Check its path and rights."


def _yaml_files(folder: Path, faults: Faults) -> Iterator[Path]:
    def report(error: OSError) -> None:
        where = Place(str(error.filename))
        faults.add(where, f"cannot read the folder: {error.strerror}", "Check its rights.")

    for parent, folders, names in os.walk(folder, onerror=report):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if name.lower().endswith((".yaml", ".yml")) and not name.startswith((".", "~$")):
                yield Path(parent, name)


def read_entry(node: Node, faults: Faults) -> FileEntry | None:
    version = node.get("format") if isinstance(node, Pairs) else None
    if isinstance(version, Scalar) and version.text != "1":
        faults.add(
            version,
            f"this heatkpi reads format 1, not {quoted(version.text)}",
            "Install a newer heatkpi, or write `format: 1`.",
        )
        return None
    entry = FORMULA_FILE.read(node, "the file", faults)
    if not isinstance(entry, FileEntry) or not isinstance(node, Pairs):
        return None
    if entry.method and entry.extends:
        faults.add(entry.extends, "the file has both `method` and `extends`", "Keep one of them.")
    elif not {"method", "extends"} & set(node.keys):
        faults.add(node, "the file does not name its method", "Add `method: NAME` at the top.")
    return entry if entry.method or entry.extends else None
