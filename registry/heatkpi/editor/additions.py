"""Adds an entry to a formula file from the fields of a form, and leaves all other text as it is."""

from collections.abc import Mapping
from typing import Any, ClassVar

import yaml

from heatkpi.editor.mentions import SECTIONS
from heatkpi.editor.workspace import Edit, Workspace
from heatkpi.errors import FileError, InputError
from heatkpi.language.nodes import Pairs, Scalar
from heatkpi.wording import quoted

_WIDTH = 96


class _Dumper(yaml.SafeDumper):
    """Our reader takes every scalar as text, so a number needs no quotes."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]


def addition(
    workspace: Workspace, file: str, section: str, name: str, fields: Mapping[str, object]
) -> Edit:
    """The edit that appends the entry to a section, such as `quantities` or `claims`.

    A field holds a text, a list or a mapping, and an empty one is left out. If the entry would
    bring a fault, that fault is raised, and the form can show it.
    """
    if section not in SECTIONS:
        raise InputError(f"a file has no section {quoted(section)}", "Name one that has entries.")
    entry = workspace.files[file].entry
    if entry is None or not isinstance(entry.node, Pairs):
        raise InputError(f"{file} cannot be read as it stands", "Mend its faults first.")
    lines = workspace.files[file].text.split("\n")
    data = {name.strip(): _filled(fields)}
    keys = [key for key, _ in entry.node.pairs]
    place = next((n for n, key in enumerate(keys) if key.text == section), None)
    if place is None:
        edit = _after(file, lines, len(lines), "\n" + _block({section: data}, keys[0].column))
    else:
        end = keys[place + 1].line if keys[place + 1 :] else len(lines)
        edit = _in_section(file, lines, entry.node.pairs[place][1], end, data)
    before, after = workspace.loaded(), workspace.edited([edit]).loaded()
    known = {fault.message for fault in before.faults}
    if new := [fault for fault in after.faults if fault.message not in known]:
        raise FileError(new)
    # Who fills in 92 beside the unit % does not mean 9200 %.
    for notice in after.notices:
        if f": {name.strip()}: " in notice and "is the fraction" in notice:
            raise InputError(notice.rpartition(": ")[2])
    return edit


def _in_section(file: str, lines: list[str], node: object, end: int, data: object) -> Edit:
    if isinstance(node, Pairs) and lines[node.line][node.column] == "{":
        text = _dumped(data, is_flow=True, width=10**6).strip()[1:-1] + ", " * bool(node.pairs)
        return Edit(file, node.line, node.column + 1, node.column + 1, text)
    if isinstance(node, Pairs):
        return _after(file, lines, end, _block(data, node.pairs[0][0].column))
    if isinstance(node, Scalar) and node.is_empty:
        return _after(file, lines, end, _block(data, 2))
    raise InputError(f"that section of {file} is no mapping", "Mend its faults first.")


def _after(file: str, lines: list[str], end: int, text: str) -> Edit:
    """Put lines after the last content before `end`. A comment there heads the next section."""
    last = max(n for n in range(end) if lines[n].strip() and not lines[n].startswith("#"))
    old = lines[last]
    line_end, column = ("\r\n", len(old) - 1) if old.endswith("\r") else ("\n", len(old))
    return Edit(file, last, column, column, ("\n" + text).replace("\n", line_end))


def _block(data: object, indent: int) -> str:
    lines = _dumped(data, is_flow=False, width=_WIDTH - indent).rstrip("\n").split("\n")
    return "\n".join(" " * indent * bool(line) + line for line in lines)


def _dumped(data: object, *, is_flow: bool, width: int) -> str:
    options = {"default_flow_style": is_flow, "allow_unicode": True, "sort_keys": False}
    return str(yaml.dump(data, Dumper=_Dumper, width=width, **options))  # type: ignore[call-overload]


def _filled(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): kept for key, each in value.items() if (kept := _filled(each))}
    if isinstance(value, list | tuple):
        return [kept for each in value if (kept := _filled(each))]
    return "" if value is None else str(value).strip()
