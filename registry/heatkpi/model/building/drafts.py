"""Gathers the files of one method."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from heatkpi.language.faults import Faults
from heatkpi.language.file_format import FileEntry
from heatkpi.language.nodes import Pairs, Scalar, text_of

_HEADER = ("title", "description", "source", "edition", "status")


@dataclass(frozen=True)
class Draft:
    """A method as written: its own files first, then those that extend it."""

    name: str
    files: tuple[FileEntry, ...]

    def header(self, faults: Faults) -> dict[str, str]:
        found: dict[str, Scalar] = {}
        own_files = [file for file in self.files if file.method]
        for file in own_files:
            for key in _HEADER:
                value = getattr(file, key)
                if value and found.setdefault(key, value).text != value.text:
                    faults.add(
                        value,
                        f"{self.name} has another {key} at {found[key].place}",
                        f"State the {key} in one file only.",
                    )
        is_filled = any(isinstance(f.node, Pairs) and f.node.get("quantities") for f in own_files)
        if not is_filled and not faults.has_unread_file:
            faults.add(
                own_files[0].place,
                f"{self.name} lacks `quantities`",
                "Add the key `quantities`, with an entry for each input and formula.",
            )
        return {key: text_of(value) for key, value in found.items()}

    def section(self, key: str, faults: Faults) -> list[tuple[Scalar, Any]]:
        """The entries under one key in all files. A name may stand once."""
        entries: dict[str, tuple[Scalar, Any]] = {}
        for file in self.files:
            for name, entry in getattr(file, key):
                if name.text not in entries:
                    entries[name.text] = (name, entry)
                    continue
                faults.add(
                    name,
                    f"{self.name} has {name.text} among its {key} already, "
                    f"at {entries[name.text][0].place}",
                    "To propose a change, put it under `set` in a new variant."
                    if file.extends and key == "quantities"
                    else "Remove or rename one of the two.",
                )
        return list(entries.values())


def by_method(files: Iterable[FileEntry]) -> dict[str, Draft]:
    """Files grouped by the method that they declare or extend."""
    grouped: dict[str, list[FileEntry]] = {}
    for file in sorted(files, key=lambda file: file.method is None):
        grouped.setdefault(text_of(file.method or file.extends), []).append(file)
    return {name: Draft(name, tuple(entries)) for name, entries in grouped.items()}
