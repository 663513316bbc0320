"""One case from a YAML or JSON file, or from NAME=VALUE."""

import re
from collections.abc import Iterator
from pathlib import Path

from heatkpi.engine.batches.batch import Placed
from heatkpi.errors import FileError, InputError, TextError
from heatkpi.inputs.nesting import Groups
from heatkpi.language.faults import Faults
from heatkpi.language.nodes import Pairs, plain
from heatkpi.language.strict_yaml import read_file, read_text

_SUFFIXES = (".yaml", ".yml", ".json")
_SERIES = re.compile(r"\s*(?P<list>\[.*\])(?P<unit>[^\[\]]*)", re.DOTALL)


def is_case_file(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES


def read_case(path: Path, groups: Groups | None = None) -> dict[str, Placed]:
    """With `groups`, the inputs of an instance may stand under its name."""
    faults = Faults()
    node = read_file(path, faults, commas_are_plain=path.suffix.lower() == ".json")
    if node is not None and not isinstance(node, Pairs):
        faults.add(node, "an input file must map names to values", "Write `name: value` lines.")
    faults.raise_if_any()
    assert isinstance(node, Pairs)
    case: dict[str, Placed] = {}
    for name, value in _entries("", node, groups):
        if name in case:
            raise InputError(f"{value.place}: {name} is supplied twice", "Give it once.")
        case[name] = value
    return case


def _entries(prefix: str, node: Pairs, groups: Groups | None) -> Iterator[tuple[str, Placed]]:
    for key, value in node.pairs:
        name = prefix + key.text
        keys = (each.text for each, _ in value.pairs) if isinstance(value, Pairs) else ()
        if groups and isinstance(value, Pairs) and groups.is_group(name, keys):
            yield from _entries(f"{name}.", value, groups)
        else:
            yield name, Placed(_value(f"{key.place}: {name}", plain(value)), key.place)


def read_assignment(word: str) -> tuple[str, object]:
    name, _, text = word.partition("=")
    return name.strip(), _value(name, text)


def _value(subject: str, value: object) -> object:
    try:
        return series_or_value(value)
    except TextError as error:
        raise InputError(f"{subject}: {error.message}", error.mend) from None


def series_or_value(value: object) -> object:
    """A series may be one text, with its unit behind: [1, 2.5] kW."""
    series = _SERIES.fullmatch(value) if isinstance(value, str) else None
    if not series:
        return value
    faults = Faults()
    try:
        node = read_text(series["list"], "", faults)
        faults.raise_if_any()
    except FileError as error:
        raise TextError(error.faults[0].message, error.faults[0].mend) from None
    assert node is not None
    return {"value": plain(node), "unit": series["unit"].strip() or None}
