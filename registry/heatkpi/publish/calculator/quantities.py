"""The data that the calculator page needs to label each quantity and to ask for its value."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from typing import Any

from heatkpi.engine.plan import Plan
from heatkpi.engine.planning.slots import asked_slots
from heatkpi.export.selection import Selection
from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.model.objects import TRUTH, Catalogue, Method, Quantity
from heatkpi.model.ranges import range_in_words
from heatkpi.publish.calculator.grouping import grouping
from heatkpi.publish.calculator.other_forms import (
    computed_forms,
    readers_of,
    series_behind_defaults,
)
from heatkpi.publish.calculator.settings import Stack
from heatkpi.publish.calculator.units import other_units, unit_key
from heatkpi.publish.documents.phrases import axis_title, choice_label
from heatkpi.publish.originals import first_original, scope_of
from heatkpi.typeset.amounts import unit_text
from heatkpi.typeset.mathml import mathml
from heatkpi.typeset.notation import Notation, is_per_boundary
from heatkpi.typeset.plain import plain
from heatkpi.wording import figure, one_line


def without_blanks(record: Mapping[str, Any]) -> dict[str, Any]:
    """Leaves out the keys with empty values, which keeps the page small."""
    return {k: v for k, v in record.items() if v is not None and v is not False and v != ""}


def quantity_records(
    notation: Notation,
    method: Method,
    settings: Mapping[Stack, Selection],
    address: Callable[[str], str],
) -> list[dict[str, Any]]:
    catalogue = notation.catalogue
    plans = [setting.plan for setting in settings.values()]
    planned = {step.id for plan in plans for step in plan.steps}
    fields = {step.id for plan in plans for step in plan.supplied_steps}
    results = set(settings[()].calculation.request.targets)
    methods = sorted(catalogue.methods.values(), key=lambda each: each is not method)
    quantities = [q for each in methods for q in each.quantities.values() if q.id in planned]
    readers = readers_of(quantities)
    stands_for = series_behind_defaults(quantities, readers)
    supplied = {id for example in method.examples.values() for id in example.inputs}
    forms = computed_forms(quantities, readers, supplied)
    optional = _optional(quantities, plans, stands_for)
    group_of, mentions = grouping(catalogue, method), _mentions(catalogue, method)
    return [
        _record(notation, quantity)
        | without_blanks(
            {
                "address": address(quantity.id),
                "group": group_of(quantity),
                "isField": quantity.id in fields,
                "isResult": quantity.id in results,
                "isBrief": quantity.id in method.results
                and not (quantity.shown_to or quantity.round_to),
                "isFinal": quantity.id not in readers,
                "mentions": mentions.get((quantity.method, quantity.name)),
                "isOptional": quantity.id in optional,
                "seriesFor": stands_for.get(quantity.id),
                "formOf": quantity.id in fields and forms.get(quantity.id),
            }
            | _default(quantity, planned, stands_for)
        )
        for quantity in quantities
    ]


def _mentions(catalogue: Catalogue, method: Method) -> Counter[tuple[str, str]]:
    """How many examples and claims mention each name. A method's chief results have the most."""
    claims = {Id(claim.id).parts[1]: claim.statement.needs for claim in method.claims.values()}
    examples = ([each.quantity for each in e.expectations] for e in method.examples.values())
    return Counter(
        name
        for ids in (*claims.values(), *examples)
        for name in {(each.method, each.name) for each in map(catalogue.quantity, ids)}
    )


def unit_records(settings: Mapping[Stack, Selection]) -> list[dict[str, Any]]:
    measures = {
        unit_key(measure := setting.catalogue.quantity(id).measure): measure
        for setting in settings.values()
        for id in setting.inputs
    }
    return [{"id": id, "others": [*other_units(each).items()]} for id, each in measures.items()]


def axis_records(catalogue: Catalogue) -> list[dict[str, Any]]:
    return [
        {
            "id": axis.id,
            "title": axis_title(axis),
            "labels": axis.labels,
            "length": axis.length,
            "namedBy": axis.named_by,
        }
        for method in catalogue.methods.values()
        for axis in method.axes.values()
    ]


def _unit(quantity: Quantity) -> str:
    return "" if quantity.measure.text == "-" else unit_text(quantity.measure)


def _title(catalogue: Catalogue, quantity: Quantity) -> str:
    """The members of a family share a title, so each adds its boundary."""
    original = first_original(catalogue, quantity)
    title, method = one_line(quantity.title), catalogue.methods[original.method]
    boundary = method.boundaries.get(original.boundary)
    if not (title and boundary and len(method.families[original.name]) > 1):
        return title or local_name(quantity.id)
    return f"{title} – {one_line(boundary.title) or boundary.name}"


def _record(notation: Notation, quantity: Quantity) -> dict[str, Any]:
    symbol, allowed = notation.symbol(quantity.id), quantity.range
    # Its author's texts name other quantities as seen from here.
    scope = scope_of(notation.catalogue, quantity)
    labels = choice_labels(quantity)
    return {
        "id": quantity.id,
        "role": quantity.role,
        "title": _title(notation.catalogue, quantity),
        "symbol": mathml(symbol),
        "plain": plain(symbol),
        "unit": _unit(quantity),
        "measure": unit_key(quantity.measure),
        "axes": quantity.axes,
        "limits": [allowed.low, allowed.high],
    } | without_blanks(
        {
            "family": is_per_boundary(quantity) and f"{quantity.method}.{quantity.name}",
            "familyTitle": is_per_boundary(quantity)
            and (one_line(quantity.title) or quantity.name),
            "scope": scope if scope != notation.home else None,
            "isUntitled": not one_line(quantity.title),
            "description": one_line(quantity.description),
            "choices": quantity.choices or None,
            "choiceLabels": labels if any(quantity.choice_titles) else None,
            "isTruth": quantity.choices == TRUTH,
            "isClass": quantity.role == "formula" and quantity.choices not in ((), TRUTH),
            "range": range_in_words(allowed, partial(_bare, quantity)),
            "shownTo": quantity.shown_to,
            "typical": quantity.typical,
            "isOrdered": bool(quantity.order),
        }
    )


def choice_labels(quantity: Quantity) -> list[str]:
    """Codes such as air_water give way to their titles. Yes, no and marks such as XL stay."""
    titles = [one_line(quantity.title_of(word)) for word in quantity.choices]
    are_telling = all(titles) and len(set(titles)) == len(titles) and quantity.choices != TRUTH
    if are_telling and all(word.islower() for word in quantity.choices):
        return titles
    return [choice_label(quantity, word) for word in quantity.choices]


def _bare(quantity: Quantity, value: float) -> str:
    """Without the unit, which stands beside the field."""
    return figure(value * (100 if quantity.measure.is_percent else 1), 12).replace("-", "−")


def _default(
    quantity: Quantity, planned: Collection[str], stands_for: Mapping[str, str]
) -> dict[str, Any]:
    if quantity.role != "input" or (definition := quantity.definition) is None:
        return {}
    match definition.tree:
        case syntax.Value(value) if not quantity.choices:
            return {"default": f"{_bare(quantity, value)} {_unit(quantity)}".strip()}
        case syntax.Text(text):
            return {"default": choice_labels(quantity)[quantity.choices.index(text)]}
        case syntax.Constant("True" | "False" as truth):
            return {"default": "yes" if truth == "True" else "no"}
    if series := [id for id in definition.needs if stands_for.get(id) == quantity.id]:
        return {"fromSeries": series}
    if needs := [id for id in definition.needs if id in planned]:
        return {"defaultNeeds": needs}
    return {"default": "the method's values" if quantity.axes else one_line(definition.text)}


def _optional(
    quantities: Collection[Quantity], plans: Iterable[Plan], stands_for: Mapping[str, str]
) -> set[str]:
    """The inputs to fold away. Of two ways to enter a value, the single number stays in view."""
    asked = {p.steps[p.operations[slot].step].id for p in plans for slot in asked_slots(p)}
    inputs = (quantity for quantity in quantities if quantity.role == "input")
    optional = {q.id for q in inputs if q.definition or q.id in asked or q.id in stands_for}
    return optional - set(stands_for.values())
