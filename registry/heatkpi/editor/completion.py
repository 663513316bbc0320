"""Offers the keys, names, units and words that may stand at the cursor."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from heatkpi.editor.cursor import Cursor, cursor_at
from heatkpi.editor.mentions import SECTIONS, sort_of_keys, sort_of_values
from heatkpi.editor.navigation import Names, text_under
from heatkpi.editor.workspace import Workspace
from heatkpi.language.file_format import FORMULA_FILE, FileEntry, QuantityEntry
from heatkpi.language.functions import FUNCTIONS
from heatkpi.language.parser import CONSTANTS
from heatkpi.language.shapes import ListOf, MapOf, Record, Shape, Words, keys_of
from heatkpi.language.units import kinds_of_energy

_USUAL_UNITS = """
- % kWh_th/a kWh_el/a kWh_fuel/a kWh_prim/a kW_th kW_el kWh/a MWh/a kWh MWh MJ kW W degC K h/a h d a
s min m m2 m3 l kg kg/a kg/s kg/kWh kg/m3 m3/h W/m2 W/m2K W/m2K2 W/K kWh/m2a kJ/kgK Pa bar deg EUR
EUR/a EUR/kWh ct/kWh degF Btu/h
"""
_NAME_SO_FAR = re.compile(r"((?:[A-Za-z_]\w*\.)*)(\w*)$", re.ASCII)
_UNIT_SO_FAR = re.compile(r"""["']?[^\s"'{,]*$""")
_CHOICE_SO_FAR = re.compile(r"""([A-Za-z_]\w*)\s*[=!]=\s*["']([^"']*)$""")


@dataclass(frozen=True)
class Offer:
    """`text` is what is put in, and `label` what the list shows."""

    label: str
    sort: str
    detail: str = ""
    text: str = ""


@dataclass(frozen=True)
class Completion:
    """An offer replaces the line's characters from `start` to the cursor. The editor filters."""

    start: int
    offers: tuple[Offer, ...] = ()


@dataclass(frozen=True)
class _Slot:
    """The key of an entry under which the cursor stands, and the shape that is wanted there."""

    entry: type
    key: str
    shape: Shape


def completion(workspace: Workspace, file: str, line: int, column: int) -> Completion:
    lines = workspace.files[file].text.split("\n")
    cursor = cursor_at(lines, line, column) if line < len(lines) else None
    slot = cursor and _slot_of(cursor)
    if not (cursor and slot):
        return Completion(column)
    typed, method, names = lines[line][:column], workspace.files[file].method, Names(workspace)
    so_far = _NAME_SO_FAR.search(typed)
    assert so_far
    shape, sort = slot.shape, sort_of_values(slot.entry, slot.key)
    if isinstance(shape, Record) and cursor.may_be_key:
        keys = keys_of(shape.entry).items()
        offers = [Offer(key, "key", each.description, f"{key}: ") for key, each in keys]
        return Completion(
            so_far.start(2), tuple(o for o in offers if o.label not in cursor.siblings)
        )
    if isinstance(shape, Record):
        sort = sort_of_values(shape.entry, shape.short)
    elif isinstance(shape, MapOf):
        sort = sort_of_keys(slot.entry, slot.key) * cursor.may_be_key
        shape = shape.key if cursor.may_be_key else shape
    if sort == "unit" and (unit := _UNIT_SO_FAR.search(typed)):
        return _units(workspace, method, unit.start(), unit[0][:1] in ("'", '"'))
    if sort.endswith("formula") and (choice := _CHOICE_SO_FAR.search(typed)):
        return Completion(choice.start(2), tuple(_choices(names, method, choice[1])))
    if isinstance(shape, Words) and shape.among:
        offers = [Offer(word, "word") for word in shape.among]
    elif slot.key == "kind":
        offers = [Offer(kind, "word", words) for kind, words in kinds_of_energy().items()]
    elif sort == "method":
        offers = [Offer(name, "method") for name in workspace.methods]
    else:
        offers = [*_names(names, method, sort, so_far[1].split(".")[:-1])]
        if sort == "value or formula" and len(cursor.keys) > 1:
            owners = (key for key in cursor.keys[1:] if key != slot.key)
            offers[:0] = (each for owner in owners for each in _choices(names, method, owner))
    return Completion(so_far.start(2), tuple(offers))


def _slot_of(cursor: Cursor) -> _Slot | None:
    slot = _Slot(FileEntry, "", FORMULA_FILE)
    for key in cursor.keys:
        shape = slot.shape
        if isinstance(shape, Record):
            if key not in keys_of(shape.entry):
                return None
            slot = _Slot(shape.entry, key, _unlisted(keys_of(shape.entry)[key].shape))
        elif isinstance(shape, MapOf):
            slot = _Slot(slot.entry, slot.key, _unlisted(shape.value))
    return slot


def _unlisted(shape: Shape) -> Shape:
    shape = shape.item if isinstance(shape, ListOf) else shape
    return getattr(shape, "record", shape)


def _names(names: Names, method: str, sort: str, prefixes: list[str]) -> Iterator[Offer]:
    in_formula = sort.endswith("formula")
    sorts = ["quantity", "function", "instance", "axis"] if in_formula else [sort]
    for prefix in prefixes:
        if prefix in names.declared(method, "quantity"):
            sorts = ["boundary"]
        else:
            method = names.method_behind(method, prefix)
    for each in (each for each in sorts if each in SECTIONS.values()):
        for name, declaration in names.declared(method, each).items():
            title, unit = (text_under(declaration, key) for key in ("title", "unit"))
            yield Offer(name, each, f"{title} ({unit})".strip() if unit else title)
    if in_formula and not prefixes:
        yield from (Offer(name, "function", each.usage) for name, each in FUNCTIONS.items())
        yield from (Offer(name, "word") for name in (*CONSTANTS, "pi"))


def _choices(names: Names, method: str, name: str) -> Iterator[Offer]:
    owner = names.declared(method, "quantity").get(name)
    if owner and isinstance(owner.entry, QuantityEntry):
        yield from (Offer(choice.text, "word") for choice in owner.entry.choices)


def units_for(workspace: Workspace, method: str) -> list[str]:
    """The method's own units come first, then those that it uses, then the usual ones."""
    own = (name.text for file in workspace.entries_of(method) for name, _ in file.units)
    used = (
        text_under(each, "unit") for each in workspace.declarations(method, "quantity").values()
    )
    return list(dict.fromkeys(filter(None, [*own, *used, *_USUAL_UNITS.split()])))


def _units(workspace: Workspace, method: str, start: int, is_quoted: bool) -> Completion:
    offers = (
        Offer(unit, "unit", text=f'"{unit}"' if unit[0] in "%-" and not is_quoted else "")
        for unit in units_for(workspace, method)
    )
    return Completion(start + is_quoted, tuple(offers))
