"""A method's examples, as the texts that a reader would type into the fields."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.batches.batch import Batch
from heatkpi.engine.batches.named_inputs import read_inputs
from heatkpi.errors import Error
from heatkpi.export.selection import Selection
from heatkpi.ids import local_name
from heatkpi.model.objects import Catalogue, Example, Method, Quantity
from heatkpi.publish.calculator.quantities import choice_labels
from heatkpi.publish.calculator.settings import Stack
from heatkpi.publish.calculator.variants import key_of
from heatkpi.typeset.amounts import unit_text
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.plain import plain
from heatkpi.wording import one_line

_GROUPS = {"printed": "Printed in the source", "published": "Published elsewhere"}
_OTHERS = "Worked examples"
_MOST_CASES = 100
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def _readable(catalogue: Catalogue, method: Method) -> dict[Example, Batch]:
    """One whose inputs cannot be read is a matter for `check`."""
    batches = {}
    for example in method.examples.values():
        with suppress(Error):
            batch = read_inputs(example.inputs, catalogue, ())
            if (batch.values or example.variants) and batch.size and not batch.refused:
                batches[example] = batch
    return batches


def example_records(
    notation: Notation, method: Method, settings: Mapping[Stack, Selection]
) -> list[dict[str, Any]]:
    catalogue = notation.catalogue
    batches = _readable(catalogue, method)
    usable = [e for e in batches if _fits(batches[e], settings.get(e.variants))]
    ranked = sorted(usable, key=lambda each: _merit(catalogue, each), reverse=True)
    ranks = {example: rank for rank, example in enumerate(ranked)}
    order = [*_GROUPS.values(), _OTHERS]
    fields = {id for setting in settings.values() for id in setting.inputs}
    records = [
        _record(notation, each, batches[each], fields) | {"rank": ranks[each]} for each in usable
    ]
    return sorted(records, key=lambda record: order.index(record["group"]))


def _fits(batch: Batch, setting: Selection | None) -> bool:
    """Whether each of its values that a step would read has a field."""
    if setting is None:
        return False
    computed = {step.id for step in setting.plan.steps if not step.set_by}
    return computed.difference(setting.inputs).isdisjoint(batch.values)


def _merit(catalogue: Catalogue, example: Example) -> tuple[bool, int]:
    """The best one to open with has no variant, and fills the form."""
    roles = [catalogue.quantity(id).role for id in example.inputs]
    return not example.variants, 2 * roles.count("input") - len(roles)


def _record(notation: Notation, example: Example, batch: Batch, fields: set[str]) -> dict[str, Any]:
    catalogue, count = notation.catalogue, min(batch.size, _MOST_CASES)
    texts = {
        id: [
            _field_text(catalogue.quantity(id), values[case % len(values)], id in batch.series)
            for case in range(count)
        ]
        for id, values in batch.values.items()
        if id in fields
    }
    varying = [id for id, own in texts.items() if len(set(own)) > 1]

    def title(case: int) -> str:
        quantities = (catalogue.quantity(id) for id in varying)
        said = [_setting_text(notation, q, texts[q.id][case]) for q in quantities if not q.axes]
        return f"{case + 1}: {', '.join(said)}" if said else str(case + 1)

    source = f"Source: {example.ref.rstrip('.')}." if example.ref else ""
    return {
        "id": example.id,
        "title": one_line(example.title) or local_name(example.id),
        "about": one_line(f"{example.description} {source}"),
        "group": _GROUPS.get(example.origin, _OTHERS),
        "variant": key_of(example.variants),
        "results": [expectation.quantity for expectation in example.expectations],
        "texts": [[id, own[0]] for id, own in texts.items() if id not in varying],
        "cases": [
            {"title": title(case), "texts": [[id, texts[id][case]] for id in varying]}
            for case in range(count if varying else 0)
        ],
    }


def _setting_text(notation: Notation, quantity: Quantity, text: str) -> str:
    if quantity.choices and text not in ("", "true", "false"):
        return choice_labels(quantity)[quantity.choices.index(text)]
    unit = "" if quantity.measure.text == "-" or not text else f" {unit_text(quantity.measure)}"
    return f"{plain(notation.symbol(quantity.id))} = {text or 'none'}{unit}"


def _field_text(quantity: Quantity, values: Floats, is_series: bool) -> str:
    if not is_series:
        return _cell(quantity, values.item())
    if values.size == 1:
        return f"[{_cell(quantity, values.item())}]"
    return _rows(quantity, values)


def _rows(quantity: Quantity, values: Floats) -> str:
    if values.ndim > 1:
        return ("\n" * (values.ndim - 1)).join(_rows(quantity, row) for row in values)
    parting = "; " if len(quantity.axes) == 1 else "\t"
    return parting.join(_cell(quantity, value) or "–" for value in values.tolist())


def _cell(quantity: Quantity, value: float) -> str:
    if math.isnan(value):
        return ""
    if quantity.choices:
        return quantity.choices[int(value)]
    number = Decimal(f"{value:.15g}").scaleb(2 if quantity.measure.is_percent else 0).normalize()
    text = f"{number:f}" if abs(number.adjusted()) < 12 else f"{number:e}"
    # 1.234 may be a thousand and more, and would be asked about.
    return f"{text}0" if _LIKE_THOUSANDS.fullmatch(text) else text
