"""Reads examples and errata."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from heatkpi.errors import TextError
from heatkpi.ids import Id
from heatkpi.language.file_format import ErratumEntry, ExampleEntry, ExpectationEntry
from heatkpi.language.measures import Unit
from heatkpi.language.nodes import Items, Node, Pairs, Scalar, plain, text_of
from heatkpi.language.numbers import Amount, read_amount
from heatkpi.language.units import in_unit, read_unit
from heatkpi.model.building.definitions import Types
from heatkpi.model.building.expressions import Reader
from heatkpi.model.building.structure import known
from heatkpi.model.objects import TRUTH, Erratum, Example, Expectation, Expected, Method, Quantity
from heatkpi.wording import quoted, suggest


def read_example(name: Scalar, entry: ExampleEntry, reader: Reader, types: Types) -> Example:
    scope = reader.scope
    origin = text_of(entry.origin)
    inputs: dict[str, object] = {}
    for key, node in _flattened(entry.inputs, scope.method):
        if (quantity := reader.named(key, scope.quantity)) and node:
            if quantity.original and quantity.id in inputs:
                reader.report(key, TextError(f"{key.text} is supplied twice", "Give it once."))
            inputs[quantity.id] = plain(node)
    expectations = []
    for key, expected in entry.expect:
        quantity = reader.named(key, scope.quantity)
        if quantity and expected and expected.value and quantity.id not in types.unknown:
            if quantity.id in inputs:
                error = TextError(f"{key.text} is both supplied and expected", "Remove one.")
                reader.report(key, error)
            to_digits = origin in ("printed", "published")
            expectations.append(
                _expectation(types.quantities[quantity.id], expected, to_digits, reader)
            )
    if entry.is_sound and not entry.expect:
        reader.report(entry.node, TextError("it expects nothing", "Add a result under `expect`."))
    return Example(
        f"{scope.method.name}.{name.text}",
        name.place,
        inputs,
        tuple(expectations),
        text_of(entry.title),
        text_of(entry.description),
        text_of(entry.ref),
        origin,
        tuple(id for word in entry.variant if (id := reader.named(word, scope.variant))),
        tuple(text_of(word) for word in entry.warns),
    )


def _flattened(
    pairs: Iterable[tuple[Scalar, Node | None]], method: Method
) -> Iterator[tuple[Scalar, Node | None]]:
    """The inputs, with `lead.P: 8` in place of `lead: {P: 8}`."""
    for key, node in pairs:
        is_group = Id(key.text).parts[0] in method.instances and key.text not in method.families
        if is_group and isinstance(node, Pairs):
            inner = ((replace(k, text=f"{key.text}.{k.text}"), value) for k, value in node.pairs)
            yield from _flattened(inner, method)
        else:
            yield key, node


def _expectation(
    quantity: Quantity, entry: ExpectationEntry, to_digits: bool, reader: Reader
) -> Expectation:
    assert entry.value is not None
    level: list[Node] = [entry.value]
    shape = []
    while lists := [node for node in level if isinstance(node, Items)]:
        shape.append(len(lists[0].items))
        if len(lists) < len(level) or any(not 0 < len(n.items) == shape[-1] for n in lists):
            reader.report(entry.value, TextError("the rows are empty or uneven", "Fill them."))
        level = [item for node in lists for item in node.items]
    cells = []
    for node in level:
        with reader.faults.about(node, reader.subject):
            cells.append(_expected(quantity, node, entry, to_digits))
    return Expectation(quantity.id, tuple(shape), tuple(cells))


def _expected(quantity: Quantity, node: Node, entry: ExpectationEntry, to_digits: bool) -> Expected:
    if not isinstance(node, Scalar):
        raise TextError("a result must stand here", "Write it, or {value: ..., tol: ...}.")
    text = text_of(node)
    if text == "undefined":
        return Expected(None, None, text, node.place)
    if quantity.choices:
        text = text.lower() if quantity.choices == TRUTH else text
        if text not in quantity.choices:
            message = f"{quoted(text)} is not a choice of {quantity.name}"
            raise TextError(message, suggest(text, quantity.choices))
        return Expected(text, None, text, node.place)
    amount = _amount(text, text_of(entry.unit))
    value, tolerance = in_unit(amount, quantity.measure), None
    if entry.tol:
        tol = _amount(entry.tol.text, amount.unit)
        tolerance = _difference(Fraction(tol.number), tol.unit, quantity.measure)
    elif to_digits:
        tolerance = _difference(amount.half_digit, amount.unit, quantity.measure)
    return Expected(value, tolerance, f"{amount.number} {amount.unit}".strip(), node.place)


def _amount(text: str, unit: str) -> Amount:
    amount = read_amount(text, point_only=True)
    return amount if amount.unit else replace(amount, unit=unit)


def _difference(size: Fraction, unit: str, measure: Unit) -> float:
    given = read_unit(unit, measure.own) if unit else measure.stored
    if given.dimension != measure.dimension or size < 0:
        raise TextError("`tol` does not fit the result", "Give a positive amount in its unit.")
    return float(size * given.scale / measure.stored.scale)


def read_erratum(
    name: Scalar, entry: ErratumEntry, reader: Reader, claims: Collection[str]
) -> Erratum:
    scope = reader.scope
    families = (reader.named(word, scope.family) or () for word in entry.quantities)
    claim = known([entry.claim] if entry.claim else [], claims, "claim", reader.faults)
    return Erratum(
        f"{scope.method.name}.{name.text}",
        text_of(entry.type, "erratum"),
        text_of(entry.title),
        text_of(entry.description),
        text_of(entry.ref),
        tuple(quantity.id for family in families for quantity in family),
        (entry.variant and reader.named(entry.variant, scope.variant)) or "",
        "".join(f"{scope.method.name}.{each}" for each in claim),
    )
