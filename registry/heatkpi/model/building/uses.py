"""Reads the entries under `uses`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from heatkpi.errors import TextError
from heatkpi.ids import local_name
from heatkpi.language.file_format import InstanceEntry, SettingEntry
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.model.building.expressions import Reader
from heatkpi.model.building.instances import Copy
from heatkpi.model.objects import Axis, Catalogue, Instance


@dataclass(frozen=True)
class Use:
    """`settings` has the entries under `set`, by the ids of the instance's quantities."""

    instance: Instance
    copy: Copy
    settings: dict[str, SettingEntry]


def read_use(name: Scalar, entry: InstanceEntry, catalogue: Catalogue, reader: Reader) -> Use:
    """The catalogue must hold the used method."""
    used = catalogue.methods[text_of(entry.method)]
    copy = Copy.of(catalogue, used.name, f"{reader.scope.method.name}.{name.text}")
    inner = replace(reader, scope=replace(reader.scope, method=used))
    settings = dict(_settings(entry, inner, copy))
    axis_ids = dict(copy.axis_ids)
    for key, word in entry.axes:
        old, new = inner.axis(key), word and reader.axis(word)
        if word and old in axis_ids and new:
            assert old is not None
            with reader.faults.about(word, reader.subject):
                _check_axis(catalogue.axis(old), reader.scope.axis_of(new))
                if new in axis_ids.values():
                    raise TextError("two of its axes become one", "Give each an axis of its own.")
                axis_ids[old] = new
    bound = {copy.ids[id]: setting for id, setting in settings.items()}
    texts = (text_of(entry.title), text_of(entry.description))
    return Use(
        Instance(name.text, used.name, *texts, tuple(bound)),
        replace(copy, axis_ids=axis_ids, bound=tuple(settings)),
        bound,
    )


def _settings(
    entry: InstanceEntry, reader: Reader, copy: Copy
) -> Iterator[tuple[str, SettingEntry]]:
    for key, quantity, setting in reader.settings(entry.set):
        if quantity.id in copy.ids:
            yield quantity.id, setting
        else:
            message = f"{reader.scope.method.name} does not read {quantity.id}"
            reader.report(key, TextError(message, "Remove it here."))


def _check_axis(old: Axis, new: Axis) -> None:
    """The formulas of the instance rely on the places and the length of their axis."""
    names = f"{local_name(new.id)} cannot take the place of {old.id}"
    if old.labels and new.labels != old.labels:
        raise TextError(f"{names}: its labels differ", f"Give it [{', '.join(old.labels)}].")
    if old.length and new.length != old.length:
        raise TextError(f"{names}: its length differs", f"Give it `length: {old.length}`.")
    if old.max_length and not 0 < (new.length or new.max_length or 0) <= old.max_length:
        raise TextError(f"{names}: it may be longer", f"Give it `max_length: {old.max_length}`.")
