"""Finds the other forms in which a reader may have an input, such as a total or monthly values."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from heatkpi.language import syntax
from heatkpi.model.objects import Quantity

Readers = Mapping[str, list[Quantity]]


def readers_of(quantities: Collection[Quantity]) -> Readers:
    readers: dict[str, list[Quantity]] = {}
    for quantity in quantities:
        for id in quantity.definition.needs if quantity.definition else ():
            readers.setdefault(id, []).append(quantity)
    return readers


def series_behind_defaults(quantities: Collection[Quantity], readers: Readers) -> dict[str, str]:
    """Each series that one input's default reads, and that input."""
    series = (q.id for q in quantities if q.axes and _is_required(q))
    owners = {id: [q for q in readers.get(id, ()) if q.role == "input"] for id in series}
    return {id: own[0].id for id, own in owners.items() if len(own) == 1 and not own[0].axes}


def computed_forms(
    quantities: Collection[Quantity], readers: Readers, supplied: Collection[str]
) -> dict[str, list[str]]:
    """Each formula that is another form of some inputs, and those inputs.

    `supplied` are the quantities that examples give as inputs, so readers may have them too.
    """
    by_id = {quantity.id: quantity for quantity in quantities}
    steps = [q for q in quantities if q.role == "formula" and q.id in readers and not q.choices]
    forms = {q.id: [*_replaced_by(q, by_id, readers, q.id in supplied)] for q in steps}
    # A form of a single input has further forms, as a power gives a load and that a yearly demand.
    single = {id: readers[id][0].id for id in forms if len(forms[id]) == len(readers[id]) == 1}
    forms |= {to: forms[id] for id, to in single.items() if to in supplied and forms.get(to) == []}
    return {id: inputs for id, inputs in forms.items() if inputs}


def _replaced_by(
    formula: Quantity, by_id: Mapping[str, Quantity], readers: Readers, is_supplied: bool
) -> Iterator[str]:
    """The inputs that no other formula reads, and the series that this one adds up."""
    assert formula.definition
    read = [by_id[id] for id in formula.definition.needs if id in by_id]
    inputs = [each for each in read if _is_required(each) and not each.choices]
    if not is_supplied:
        # Without an example, only a plain conversion or total of inputs counts.
        if any(each.role == "formula" for each in read):
            return
        inputs = [q for q in inputs if q.measure == formula.measure or _adds_up(formula, q)]
    # A series that many formulas read, such as the duration of a row, is only the weight in a sum.
    added = (each for each in read if _adds_up(formula, each))
    summand = min(added, key=lambda q: (q.role == "input", len(readers[q.id])), default=None)
    yield from (each.id for each in inputs if each is summand or len(readers[each.id]) == 1)
    if is_supplied and summand and summand.role == "formula" and _is_plain_total(formula):
        # A meter's reading stands for the powers from which the metered power is computed.
        assert summand.definition
        behind = (by_id[id] for id in summand.definition.needs if id in by_id)
        alike = (q for q in behind if q.measure == summand.measure != formula.measure)
        yield from (q.id for q in alike if _is_required(q) and q.axes and q not in inputs)


def _is_plain_total(formula: Quantity) -> bool:
    """It is a single number, and no mean, which would divide one sum by another."""
    assert formula.definition
    calls = (n for n, _ in syntax.walk(formula.definition.tree) if isinstance(n, syntax.Call))
    return not formula.axes and [call.function for call in calls] == ["sum"]


def _is_required(quantity: Quantity) -> bool:
    return quantity.role == "input" and not quantity.definition


def _adds_up(formula: Quantity, series: Quantity) -> bool:
    assert formula.definition
    return len(formula.axes) < len(series.axes) and any(
        isinstance(node, syntax.Call)
        and node.function == "sum"
        and series.id in syntax.names_in(node.arguments[0])
        for node, _ in syntax.walk(formula.definition.tree)
    )
