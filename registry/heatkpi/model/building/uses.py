"""Reads the entries under `uses`."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NoReturn

from heatkpi.errors import TextError
from heatkpi.ids import Id, local_name
from heatkpi.language import limits
from heatkpi.language.faults import Faults
from heatkpi.language.file_format import InstanceEntry, SettingEntry
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.language.parser import RESERVED
from heatkpi.model.building.drafts import Draft
from heatkpi.model.building.expressions import Reader
from heatkpi.model.building.instances import Copy
from heatkpi.model.objects import Axis, Catalogue, Instance, Method
from heatkpi.wording import quoted, suggest


@dataclass(frozen=True)
class Use:
    """`settings` has the entries under `set`, by the ids of the instance's quantities."""

    instance: Instance
    copy: Copy
    settings: dict[str, SettingEntry]


class UnbuiltError(Exception):
    """An instance is a copy of a finished method, so the method `word` must be built first."""

    def __init__(self, user: str, word: Scalar) -> None:
        self.user = user
        self.word = word


def read_uses(
    draft: Draft,
    built: Catalogue,
    find_draft: Callable[[str], Draft | None],
    reader_of: Callable[[str], Reader],
) -> Iterator[tuple[Scalar, Use]]:
    """An instance is read when the ones before it have been added: it may share their axes."""
    reader = reader_of("uses")
    faults, reports_before = reader.faults, reader.faults.reports
    entries = draft.section("uses", faults)
    for name, entry in entries:
        if name.text == draft.name or name.text in RESERVED:
            faults.add(name, f"an instance cannot be named {name.text}", "Rename it.")
        if not (word := entry and entry.method):
            faults.raise_if_any()
        elif word.text in built.methods:
            if _nesting(built, word.text) >= limits.NESTED_INSTANCES:
                stop_too_deep(word, faults)
        elif find_draft(word.text):
            raise UnbuiltError(draft.name, word)
        else:
            mend = suggest(word.text, reader.scope.known, "Load its folder too.")
            faults.add(word, f"there is no method {quoted(word.text)}", mend)
    # Without its instances, most formulas of the method would be reported too.
    if faults.reports > reports_before:
        faults.raise_if_any()
    periods = {
        f"{draft.name}.{name.text}": text_of(axis.period)
        for name, axis in (pair for file in draft.files for pair in file.axes)
        if axis
    }
    for name, entry in entries:
        yield name, _use(name, entry, built, reader_of(f"instance {name.text}"), periods)


def with_instance(method: Method, use: Use) -> Method:
    """The method with an instance's axes and variants.

    A shared axis stays as it is, but if it has no period, it takes that of the instance.
    """
    axes = {}
    for axis in (each for each in use.copy.axes() if Id(each.id).method == method.name):
        known = method.axes.get(axis.id, axis)
        axes[axis.id] = replace(known, period=known.period or axis.period)
    return replace(
        method,
        axes={**method.axes, **axes},
        variants={**method.variants, **{each.id: each for each in use.copy.variants()}},
        instances={**method.instances, use.instance.name: use.instance},
    )


def stop_too_deep(word: Scalar, faults: Faults) -> NoReturn:
    message = f"instances nest deeper than the limit of {limits.NESTED_INSTANCES}"
    faults.stop(word, message, "Use fewer levels of `uses`.")


def _nesting(catalogue: Catalogue, name: str) -> int:
    """How many levels of instances a method holds."""
    used = {each.method for each in catalogue.methods[name].instances.values()}
    return max((1 + _nesting(catalogue, each) for each in used), default=0)


def _use(
    name: Scalar,
    entry: InstanceEntry,
    catalogue: Catalogue,
    reader: Reader,
    periods: Mapping[str, str],
) -> Use:
    """`periods` has what stands under `period` for each of the using method's own axes."""
    used = catalogue.methods[text_of(entry.method)]
    user = reader.scope.method.name
    copy = Copy.of(catalogue, used.name, f"{user}.{name.text}")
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
                # The rows of one axis stand for one period, so the instance's follows that one.
                own, shared = catalogue.axis(old).period, reader.scope.axis_of(new).period
                if own and (period := periods.get(new) or Id(shared).seen_from(user)):
                    settings.setdefault(
                        own, SettingEntry(word, True, to=replace(word, text=period))
                    )
    bound = {copy.ids[id]: setting for id, setting in settings.items()}
    texts = (text_of(entry.title), text_of(entry.description))
    return Use(
        Instance(name.text, used.name, *texts, tuple(bound), name.place),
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
