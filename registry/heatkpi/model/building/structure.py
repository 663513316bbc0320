"""A method's units, axes, components and boundaries."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import networkx as nx

from heatkpi.language import limits
from heatkpi.language.faults import Faults
from heatkpi.language.file_format import AxisEntry, BoundaryEntry
from heatkpi.language.measures import OwnUnits
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.language.own_units import read_own_units
from heatkpi.model.building.drafts import Draft
from heatkpi.model.objects import BUILT_IN_GROUPS, Axis, Boundary, Component
from heatkpi.wording import one_line, quoted, suggest


def distinct(words: Iterable[Scalar], faults: Faults) -> tuple[str, ...]:
    seen: dict[str, None] = {}
    for word in words:
        if text_of(word) in seen:
            faults.add(word, f"{quoted(word.text)} stands twice in this list", "Remove one.")
        seen[text_of(word)] = None
    return tuple(seen)


def known(
    words: Iterable[Scalar], among: Collection[str], noun: str, faults: Faults
) -> tuple[str, ...]:
    """The words that are among the declared ones. Each other is a fault."""
    words = tuple(words)
    for word in words:
        if text_of(word) not in among and not faults.has_unread_file:
            faults.add(word, f"unknown {noun} {quoted(word.text)}", suggest(word.text, among))
    return tuple(text for text in distinct(words, faults) if text in among)


def read_number(word: Scalar | None, faults: Faults) -> str:
    """The source's number for a clause, a formula or a table. Documents add the brackets."""
    text = one_line(text_of(word))
    text = text[1:-1].strip() if text.startswith("(") and text.endswith(")") else text
    if word and not 0 < len(text) <= limits.SOURCE_NUMBER_CHARACTERS:
        mend = "Write the number alone, such as 4.2-2. Words about the source go under `ref`."
        faults.add(word, f"{quoted(word.text)} cannot be a `number`", mend)
    return text


def within_limit(names: list[Scalar], limit: int, noun: str, faults: Faults) -> None:
    if len(names) > limit:
        faults.stop(names[limit], f"more {noun} than the limit of {limit}", "Split the method.")


def read_units(draft: Draft, faults: Faults) -> OwnUnits:
    entries = {name.text: (name, word) for name, word in draft.section("units", faults) if word}
    units, errors = read_own_units({name: word.text for name, (_, word) in entries.items()})
    for name, error in errors.items():
        faults.add(entries[name][0], error.message, error.mend)
    return units


def read_axes(draft: Draft, faults: Faults) -> dict[str, Axis]:
    entries = draft.section("axes", faults)
    within_limit([name for name, _ in entries], limits.AXES, "axes", faults)
    axes = (_axis(f"{draft.name}.{name.text}", entry, faults) for name, entry in entries)
    return {axis.id: axis for axis in axes}


def _axis(id: str, entry: AxisEntry | None, faults: Faults) -> Axis:
    if entry is None:
        return Axis(id)
    labels = distinct(entry.labels, faults)
    length = _count(entry.length, faults)
    if entry.length and labels and length != len(labels):
        faults.add(entry.length, f"the axis has {len(labels)} labels", "Remove `length`.")
    return Axis(
        id,
        text_of(entry.title),
        text_of(entry.description),
        labels,
        len(labels) or length,
        _count(entry.max_length, faults),
        _count(entry.typical_length, faults),
    )


def _count(word: Scalar | None, faults: Faults) -> int | None:
    if word is None:
        return None
    text = word.text
    if text.isascii() and text.isdigit() and len(text) < 10 and 0 < int(text) <= limits.AXIS_LENGTH:
        return int(text)
    mend = f"Write a whole number from 1 to the limit of {limits.AXIS_LENGTH}."
    faults.add(word, f"{quoted(text)} cannot be a length", mend)
    return None


def read_components(draft: Draft, faults: Faults) -> dict[str, Component]:
    components = {}
    for name, entry in draft.section("components", faults):
        if name.text in BUILT_IN_GROUPS:
            faults.add(name, f"{name.text} has a meaning of its own in flow()", "Rename it.")
        texts = (text_of(entry.title), text_of(entry.description)) if entry else ()
        components[name.text] = Component(name.text, *texts)
    return components


def read_boundaries(
    draft: Draft, components: Collection[str], faults: Faults
) -> dict[str, Boundary]:
    entries = draft.section("boundaries", faults)
    keys = {name.text: name for name, _ in entries}
    within_limit(list(keys.values()), limits.BOUNDARIES, "boundaries", faults)
    boundaries = {
        name.text: _boundary(name.text, entry, keys, components, faults) for name, entry in entries
    }
    nesting: nx.DiGraph[str] = nx.DiGraph()
    nesting.add_nodes_from(boundaries)
    nesting.add_edges_from((b.name, inner) for b in boundaries.values() for inner in b.contains)
    if not nx.is_directed_acyclic_graph(nesting):
        loop = [edge[0] for edge in nx.find_cycle(nesting)]
        faults.add(
            keys[loop[0]],
            f"boundaries contain each other: {' -> '.join([*loop, loop[0]])}",
            "Only the outer one says `contains`.",
        )
    return {
        name: replace(boundary, encloses=frozenset(nx.descendants(nesting, name)))
        for name, boundary in boundaries.items()
    }


def _boundary(
    name: str,
    entry: BoundaryEntry | None,
    names: Collection[str],
    components: Collection[str],
    faults: Faults,
) -> Boundary:
    if entry is None:
        return Boundary(name)
    for group, _ in entry.groups:
        if group.text in components or group.text in BUILT_IN_GROUPS:
            faults.add(group, f"the name {group.text} is taken", "Rename the group.")
    return Boundary(
        name,
        text_of(entry.title),
        text_of(entry.description),
        text_of(entry.ref),
        known(entry.contains, names, "boundary", faults),
        inside=known(entry.inside, components, "component", faults),
        shared=known(entry.shared, components, "component", faults),
        groups={g.text: known(parts, components, "component", faults) for g, parts in entry.groups},
    )
