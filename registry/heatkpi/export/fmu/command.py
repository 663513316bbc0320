"""Writes an FMU as a zip file, and says what it holds."""

import hashlib
import uuid
from collections.abc import Iterable
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from heatkpi.engine.codegen.names import identifier
from heatkpi.engine.results.outcome import citation
from heatkpi.export.fmu.binaries import PLATFORMS, binaries
from heatkpi.export.fmu.description import description
from heatkpi.export.fmu.source import source
from heatkpi.export.fmu.unit import Unit, unit_of
from heatkpi.export.formats import Summary
from heatkpi.export.selection import Selection
from heatkpi.ids import local_name
from heatkpi.outputs.whole_files import check_target, whole_file
from heatkpi.wording import counted, listing


def export(
    selection: Selection,
    path: Path,
    time_axis: str | None = None,
    platforms: Iterable[str] = tuple(PLATFORMS),
) -> Summary:
    check_target(path, [".fmu"])
    unit, name = unit_of(selection, time_axis), identifier(path.stem)
    # The same export gets the same GUID, and any other export gets another.
    digest = hashlib.sha256(source(unit, "").encode() + description(unit, name, "")).digest()
    guid = f"{{{uuid.UUID(bytes=digest[:16])}}}"
    text = source(unit, guid)
    files = {
        "modelDescription.xml": description(unit, name, guid),
        f"sources/{name}.c": text.encode(),
        **binaries(text, name, platforms),
    }
    with whole_file(path) as draft, ZipFile(draft, "w") as archive:
        for member, data in files.items():
            entry = ZipInfo(member)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, ZIP_DEFLATED)
    return _summary(unit, path)


def _summary(unit: Unit, path: Path) -> Summary:
    parameters, inputs, durations, results = (
        [each.quantity.id for each in unit.variables if each.role == role]
        for role in ("parameter", "input", "duration", "output")
    )
    sizes = [counted(len(parameters), "parameter")] if parameters else []
    sizes += [counted(len(inputs), "input"), counted(len(results), "result")]
    time = "It has no time axis, so its results follow its inputs at once."
    if unit.time_axes:
        supplies = f", and supplies {listing(durations)}" if durations else ""
        axes = listing(dict.fromkeys(map(local_name, unit.time_axes)))
        time = f"Each step of a simulation is one place of the axis {axes}{supplies}."
    lines = [f"Wrote {path}, with {listing(sizes)}.", time, *unit.notes]
    facts = {
        "file": str(path),
        "parameters": parameters,
        "inputs": inputs,
        "results": results,
        "time_axes": list(unit.time_axes),
        "left_out": dict(unit.left_out),
        "notes": list(unit.notes),
    }
    return Summary([*lines, "", citation(unit.interface.plan)], facts | unit.interface.method)
