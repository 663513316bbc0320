"""What stands beside the text: a quantity's formula, its place in the graph, and its calculator."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from heatkpi.editor.navigation import quantity_around
from heatkpi.editor.workspace import Workspace
from heatkpi.errors import Error, FileError, InputError
from heatkpi.ids import Id, local_name
from heatkpi.in_browser.editing import sound_library
from heatkpi.in_browser.page_words import told
from heatkpi.language.faults import Faults
from heatkpi.language.nodes import plain
from heatkpi.language.strict_yaml import read_text
from heatkpi.model import graph
from heatkpi.model.library import Library
from heatkpi.model.objects import Catalogue, Method, Quantity
from heatkpi.publish.diagrams.dependencies import Branch, needs_of
from heatkpi.publish.documents.phrases import choice_label
from heatkpi.publish.documents.quantities import quantity_blocks
from heatkpi.publish.site.markup import Printer
from heatkpi.registry import Registry
from heatkpi.typeset.notation import Notation
from heatkpi.wording import listing, one_line

Data = dict[str, Any]

# A column pasted from Excel has line ends, and a row has tabs. `1,5` has a decimal comma.
_BETWEEN_VALUES = re.compile(r" *(?:[;\t]|\r?\n|, ) *")
_MOST_USERS, _MOST_CASES = 12, 12

_registry = lru_cache(maxsize=1)(Registry)


def view(workspace: Workspace, file: str, line: int | None, id: str) -> Data | None:
    """The quantity whose entry holds the line. Elsewhere it is `id`, or else the main result.

    It is None if the files have no quantity yet.
    """
    library = sound_library(workspace)
    catalogue = library.catalogue(library.own)
    around = "" if line is None else quantity_around(workspace, file, line)
    quantity = _chosen(library, catalogue, around, id)
    if quantity is None:
        return None
    home = _home(library, quantity.id)
    method, notation = catalogue.methods[home], Notation(catalogue, home)
    printer = Printer(page=lambda id: f"#{id}")
    known = {id: q for each in catalogue.methods.values() for id, q in each.quantities.items()}
    needs = graph.graph_of(
        {id: q.definition.needs if q.definition else () for id, q in known.items()}
    )

    def node(id: str, branches: tuple[Branch, ...] = (), hidden: int = 0) -> Data:
        return {
            "id": id,
            "symbol": Printer().text((notation.symbol(id),)),
            "title": one_line(known[id].title),
            "role": known[id].role,
            "hidden": hidden,
            "needs": [node(each.id, each.needs, each.hidden) for each in branches],
        }

    users = list(needs.successors(quantity.id))
    family = catalogue.methods[quantity.method].families[quantity.name]
    return node(quantity.id, needs_of(needs, quantity.id)) | {
        "html": printer.content(quantity_blocks(notation, quantity.id)),
        "users": [*map(node, users[:_MOST_USERS])],
        "moreUsers": len(users[_MOST_USERS:]),
        "place": quantity.place,
        "boundaries": {each.id: each.boundary for each in family} if family[1:] else {},
        "variants": {id: one_line(v.title) or local_name(id) for id, v in method.variants.items()},
        "examples": _examples(method, known, quantity.id),
    }


def _chosen(library: Library, catalogue: Catalogue, around: str, id: str) -> Quantity | None:
    def family(id: str) -> tuple[Quantity, ...]:
        method = catalogue.methods.get(Id(id).method, Method(""))
        found = method.quantities.get(id)
        return (found,) if found else method.families.get(local_name(id), ())

    at_cursor, shown = family(around), family(id)
    if at_cursor and not (shown and shown[0] in at_cursor):
        return at_cursor[0]
    if shown:
        return shown[0]
    for method in (catalogue.methods[name] for name in library.own):
        formulas = [each.id for each in method.own_quantities if each.role == "formula"]
        if ids := [*method.results, *formulas[-1:], *method.quantities]:
            return catalogue.quantity(ids[0])
    return None


def _examples(method: Method, known: Mapping[str, Quantity], target: str) -> list[Data]:
    """Those that have a part in the quantity. The first fits best."""

    def behind(supplied: Collection[str]) -> set[str]:
        found, pending = set(), [target]
        while pending:
            if (id := pending.pop()) not in found and id in known:
                found.add(id)
                definition = known[id].definition
                is_given = id in supplied and id != target
                pending += definition.needs if definition and not is_given else ()
        return found

    ranked = []
    for id, each in method.examples.items():
        used, results = behind(each.inputs), [e.quantity for e in each.expectations]
        if target in results or not used.isdisjoint(each.inputs):
            lacking = sum(not known[need].definition for need in used - each.inputs.keys())
            has_lists = any(isinstance(value, list) for value in each.inputs.values())
            rank = (bool(each.variants), -1 if target in results else lacking, has_lists)
            title = one_line(each.title) or local_name(id)
            inputs = {key: field_text(value) for key, value in each.inputs.items()}
            data = {"id": id, "title": title, "inputs": inputs, "variants": each.variants}
            ranked.append((rank, data))
    return [data for _, data in sorted(ranked, key=lambda pair: pair[0])]


def field_text(value: object) -> str:
    """A supplied value as one would type it into a field of the calculator."""

    def nested(part: object) -> str:
        if isinstance(part, Mapping):
            return f"{{{', '.join(f'{key}: {nested(each)}' for key, each in part.items())}}}"
        if isinstance(part, list):
            return f"[{', '.join(map(nested, part))}]"
        if isinstance(part, bool | float):
            return str(part).lower().removesuffix(".0")
        return "null" if part is None else str(part)

    return "" if value is None else nested(value)


def calculate(
    workspace: Workspace,
    id: str,
    inputs: Mapping[str, str],
    variants: Sequence[str] = (),
    beside: Sequence[str] = (),
) -> Data:
    """The fields that the quantity needs, and its result or why it has none.

    `beside` are further results, such as the other side of a claim. The arguments may name
    quantities and variants that are not needed, or that no longer exist.
    """
    library = sound_library(workspace)
    registry, catalogue = _registry(library), library.catalogue(library.own)
    methods = catalogue.methods.values()
    variants = [each for each in variants if any(each in method.variants for method in methods)]
    dependencies = graph.dependencies(catalogue, variants)
    targets = [each for each in dict.fromkeys([id, *beside]) if each in dependencies]
    behind = graph.reached(dependencies.reverse(copy=False), targets)
    # A field that was emptied stays, since its user is about to type into it.
    offered = {key: text.strip() for key, text in inputs.items() if key in behind}
    if catalogue.quantity(id).role != "input" and not beside:
        offered.pop(id, None)
    typed = {key: text for key, text in offered.items() if text}
    wanted = {*offered, *registry.inputs(targets, list(typed), variants)}
    fields = [q for method in methods for q in method.quantities.values() if q.id in wanted]
    answer: Data = {"fields": [_field(each, Id(id).method) for each in fields]}
    try:
        values = {key: _value(catalogue.quantity(key), text) for key, text in typed.items()}
        result = registry.evaluate(targets, values, variants)
    except Error as error:
        return answer | _why_not(error, answer["fields"])
    shape = np.shape(result[id])
    count = shape[0] if len(shape) > len(catalogue.quantity(id).axes) else 1
    cases = [result.steps(n) for n in range(min(count, _MOST_CASES)) if n not in result.refused]
    notation = Notation(catalogue, _home(library, id))

    def shown(target: str) -> Data:
        texts = [step["text"] for steps in cases for step in steps if step["label"] == target]
        text = "; ".join(texts + ["…"] * (count > _MOST_CASES))
        return {"symbol": Printer().text((notation.symbol(target),)), "text": text}

    return answer | {
        "results": [*map(shown, targets)],
        "steps": [step for step in cases[0] if step["numbers"]] if cases else [],
        "warnings": [*result.refused.values(), *result.warnings],
    }


def _why_not(error: Error, fields: list[Data]) -> dict[str, str]:
    """The fields have the titles and units, so missing inputs need only be named."""
    head, *lines = error.message.partition("\nand, depending")[0].split("\n")
    ids = {line.split()[0] for line in lines if line.startswith("  ")}
    names = [each["name"] for each in fields if each["id"] in ids]
    if head.endswith("missing:") and names and "has a gap" not in error.message:
        return told(f"For a result, fill in {listing(names, most=5)}", "")
    return told(error.message, error.mend)


def _home(library: Library, id: str) -> str:
    """The method from whose point of view symbols are written."""
    return Id(id).method if Id(id).method in library.own else library.own[0]


def _field(quantity: Quantity, home: str) -> Data:
    return {
        "id": quantity.id,
        "name": Id(quantity.id).seen_from(home),
        "title": one_line(quantity.title),
        "unit": "" if quantity.measure.text == "-" else quantity.measure.text,
        "choices": {word: choice_label(quantity, word) for word in quantity.choices},
        "isSeries": bool(quantity.axes),
        "hasDefault": quantity.role == "input" and quantity.definition is not None,
        "otherwise": one_line(quantity.definition.text) if quantity.definition else "",
    }


def _value(quantity: Quantity, text: str) -> object:
    if text.startswith(("[", "{")):
        faults = Faults()
        node = read_text(text, local_name(quantity.id), faults)
        try:
            faults.raise_if_any()
        except FileError as error:
            fault = error.faults[0]
            raise InputError(f"{quantity.id}: {fault.message}", fault.mend) from None
        return plain(node) if node else None
    parts = _BETWEEN_VALUES.split(text) if quantity.axes else [text]
    return parts if parts[1:] else text
