"""A short name for a set of formulas. Wording, layout and order of files do not enter it."""

import hashlib
import json
from collections.abc import Iterable

from heatkpi.language import syntax
from heatkpi.language.measures import Unit
from heatkpi.model.objects import Axis, Catalogue, Definition, Quantity
from heatkpi.model.terms import subterms

_DIGITS = 12


def fingerprint(
    catalogue: Catalogue, formulas: Iterable[tuple[Quantity, Definition | None, str]]
) -> str:
    """Each formula comes with its quantity and the variant that sets it. None is an input."""
    return digest(sorted({formula_line(catalogue, *formula) for formula in formulas}))


def formula_line(
    catalogue: Catalogue, quantity: Quantity, definition: Definition | None, variant: str
) -> bytes:
    """Fingerprints are cited, so what enters here must stay the same in every release."""
    facts: list[object] = [
        quantity.id,
        variant,
        _unit(quantity.measure.stored),
        quantity.choices,
        [_axis(catalogue.axis(id)) for id in _axes_in(quantity, definition)],
        definition and [_canonical(definition.whole_tree), quantity.round_to],
    ]
    if definition and definition.numeric_in is not None:
        operands = sorted([id, *_unit(unit)] for id, unit in definition.numeric_in)
        facts.append([_unit(quantity.measure), operands])
    return json.dumps(facts).encode()


def digest(lines: Iterable[bytes]) -> str:
    """The fingerprint of formulas, from their distinct lines in sorted order."""
    return hashlib.sha256(b"\n".join(lines)).hexdigest()[:_DIGITS]


def method_fingerprint(catalogue: Catalogue, name: str) -> str:
    """Of every formula and variant of a method, and of the methods that it uses."""
    methods = catalogue.used_by([name]).methods.values()
    own = [(q, q.definition, "") for method in methods for q in method.quantities.values()]
    changed = [
        (catalogue.quantity(id), change.definition, variant.id)
        for method in methods
        for variant in method.variants.values()
        for id, change in variant.changes.items()
    ]
    return fingerprint(catalogue, [*own, *changed])


def _axes_in(quantity: Quantity, definition: Definition | None) -> list[str]:
    along = (
        {axis for term in subterms(definition.term) for axis in term.along} if definition else set()
    )
    return [*quantity.axes, *sorted(along)]


def _axis(axis: Axis) -> list[object]:
    return [axis.id, axis.length, *axis.labels]


def _unit(unit: Unit) -> list[str]:
    dimension = (f"{name}{power}" for name, power in unit.dimension)
    return [str(unit.scale), str(unit.zero or ""), *dimension]


def _canonical(tree: syntax.Expr) -> list[object]:
    head: object
    match tree:
        case syntax.Number() | syntax.Value():
            return ["number", float(tree.value)]
        case syntax.Amount():
            return ["amount", float(tree.value), _unit(tree.unit)]
        case syntax.Apply():
            return _canonical(tree.body)
        case syntax.Parameter():
            raise ValueError("a parameter stands outside its function")
        case syntax.Name():
            return ["name", tree.text]
        case syntax.Text():
            return ["text", tree.text]
        case syntax.Constant():
            return [tree.name]
        case syntax.Unary():
            head = tree.operator
        case syntax.Chain():
            head = tree.operators
        case syntax.Power():
            head = "**"
        case syntax.Pair():
            head = "branch"
        case syntax.Call():
            head = [tree.function, *(key for key, _ in tree.keywords)]
        case syntax.Series():
            head = ["series", tree.axis]
        case syntax.Table():
            head = ["table", *tree.choices]
    return [head, *map(_canonical, syntax.children(tree))]
