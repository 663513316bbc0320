"""The formats of `export`. Each has a module with `export(subject, path, seed)`."""

import importlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatkpi.export.subject import Subject

# Only the module of the format in use is imported.
FORMATS = {
    "xlsx": "heatkpi.export.xlsx.command",
    "python": "heatkpi.export.code.python",
    "js": "heatkpi.export.code.javascript",
    "c": "heatkpi.export.code.c",
    "sql": "heatkpi.export.sql.command",
    "json": "heatkpi.export.json.command",
    "vectors": "heatkpi.export.vectors.command",
}


@dataclass(frozen=True)
class Written:
    """What there is to say about a file: `lines` for a reader, and `facts` for a program."""

    lines: Sequence[str]
    facts: Mapping[str, Any]


def export(subject: Subject, to: str, path: Path, seed: int = 0) -> Written:
    written: Written = importlib.import_module(FORMATS[to]).export(subject, path, seed)
    return written
