"""Reads a method's own functions. Their units are checked at each use, and not here."""

from collections.abc import Callable
from dataclasses import replace

from heatkpi.ids import Id, local_name
from heatkpi.language import limits, syntax
from heatkpi.language.faults import Faults
from heatkpi.language.file_format import FunctionEntry
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.language.parser import RESERVED, parse
from heatkpi.model import graph
from heatkpi.model.building.drafts import Draft
from heatkpi.model.building.expressions import Reader
from heatkpi.model.building.structure import distinct, read_number, within_limit
from heatkpi.model.objects import OwnFunction


def read_functions(
    draft: Draft, reader_of: Callable[[str], Reader], found: dict[str, OwnFunction], faults: Faults
) -> None:
    """Add the functions to `found`, each after those that it calls.

    A function with a fault gives `undefined`, so that its uses report nothing more.
    """
    section = draft.section("functions", faults)
    within_limit([name for name, _ in section], limits.FUNCTIONS, "functions", faults)
    # Without a function's parameters, each of its calls would be reported too.
    if any(not (entry and entry.of) for _, entry in section):
        faults.raise_if_any()
    names = {f"{draft.name}.{name.text}": name for name, _ in section}
    entries: dict[str, FunctionEntry] = {
        f"{draft.name}.{name.text}": entry for name, entry in section if entry
    }
    found |= {id: _declared(id, names[id], entry, faults) for id, entry in entries.items()}
    arities = {local_name(id): len(function.parameters) for id, function in found.items()}
    calls = {id: _called(entry, draft.name, arities, faults) for id, entry in entries.items()}
    callers = graph.graph_of({id: own or () for id, own in calls.items()})
    broken = {id for id, own in calls.items() if own is None}
    for knot in graph.knots(callers):
        start = min(knot, key=lambda id: names[id].line)
        loop = [local_name(id) for id in graph.loop_in(callers, knot, start)]
        faults.add(
            found[start].source,
            f"the function {local_name(start)} calls itself: {graph.loop_text(loop)}",
            "Write it without recursion. For a series use previous(), and for an iteration root().",
        )
        broken |= knot
    for id in graph.in_order(callers):
        function, reader = found[id], reader_of(f"function {local_name(id)}")
        is_sound = id not in broken and broken.isdisjoint(calls[id] or ())
        if is_sound and (formula := reader.formula(function.source, function.parameters)):
            found[id] = replace(function, tree=formula.tree)
        else:
            broken.add(id)


def _declared(id: str, name: Scalar, entry: FunctionEntry, faults: Faults) -> OwnFunction:
    for word in (name, *entry.of):
        if word.text in RESERVED:
            message = f"{word.text} is a word of the formula language"
            faults.add(word, message, "Choose another name.")
    return OwnFunction(
        id,
        distinct(entry.of, faults),
        syntax.Constant("undefined"),
        entry.expr or name,
        text_of(entry.title),
        text_of(entry.description),
        text_of(entry.ref),
        read_number(entry.number, faults),
    )


def _called(
    entry: FunctionEntry, method: str, arities: dict[str, int], faults: Faults
) -> list[str] | None:
    """The ids of the method's functions that this one calls. None if it cannot be parsed."""
    if entry.expr:
        with faults.about(entry.expr):
            nodes = syntax.walk(parse(entry.expr.text, arities))
            called = (node.function for node, _ in nodes if isinstance(node, syntax.Call))
            own = (Id(name).seen_from(method) for name in called)
            return [f"{method}.{name}" for name in own if name in arities]
    return None
