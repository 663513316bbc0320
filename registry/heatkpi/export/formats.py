"""The formats of `export`. Each has a module with `export(selection, path)`."""

import importlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatkpi.errors import InputError, UnknownNameError
from heatkpi.export.selection import Selection
from heatkpi.outputs.csv_styles import style_for
from heatkpi.outputs.overwriting import check_is_no_input
from heatkpi.wording import quoted, suggest

# Only the module of the format in use is imported.
FORMATS = {
    "xlsx": "heatkpi.export.xlsx.command",
    "python": "heatkpi.export.code.python",
    "js": "heatkpi.export.code.javascript",
    "c": "heatkpi.export.code.c",
    "fmu": "heatkpi.export.fmu.command",
    "sql": "heatkpi.export.sql.command",
    "json": "heatkpi.export.json.command",
    "vectors": "heatkpi.export.vectors.command",
}


@dataclass(frozen=True)
class Summary:
    """A description of a written file: `lines` for a reader, and `facts` for a program."""

    lines: Sequence[str]
    facts: Mapping[str, Any]


def export(
    selection: Selection,
    to: str,
    path: Path,
    csv_style: str = "plain",
    time_axis: str | None = None,
) -> Summary:
    if not isinstance(to, str) or to not in FORMATS:
        raise UnknownNameError(f"unknown format {quoted(str(to))}", suggest(str(to), FORMATS))
    if to != "vectors" and csv_style != "plain":
        raise InputError("--csv-style is for --to vectors only", "Leave it out.")
    options = {"csv_style": csv_style} if style_for(csv_style, path).is_for_excel else {}
    if time_axis is not None:
        if to != "fmu":
            raise InputError("--time-axis is for --to fmu only", "Leave it out.")
        options["time_axis"] = time_axis
    check_is_no_input(path, selection.formula_paths)
    written: Summary = importlib.import_module(FORMATS[to]).export(selection, path, **options)
    return written
