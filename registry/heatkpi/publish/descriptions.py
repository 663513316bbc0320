"""Methods and quantities as plain data."""

from typing import Any

from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.model import graph
from heatkpi.model.fingerprint import method_fingerprint
from heatkpi.model.notes import notes_on
from heatkpi.model.objects import (
    UNCONFIRMED,
    Catalogue,
    Claim,
    Definition,
    Erratum,
    Instance,
    Method,
    OwnFunction,
    Quantity,
    Variant,
    unconfirmed,
)
from heatkpi.model.ranges import amount_text, range_text
from heatkpi.publish.originals import first_original
from heatkpi.wording import one_line

Record = dict[str, Any]


def method_summary(method: Method) -> Record:
    return {
        "method": method.name,
        "title": method.title,
        "source": method.source,
        "edition": method.edition,
        "status": method.status,
    }


def quantity_summary(quantity: Quantity) -> Record:
    return {
        "id": quantity.id,
        "role": quantity.role,
        "unit": "" if quantity.choices else quantity.measure.text,
        "title": quantity.title,
    }


def listed(method: Method) -> list[Quantity]:
    """Its own quantities, and the inputs of its instances. Their formulas are their methods'."""
    copies = (q for q in method.quantities.values() if q.original and q.role == "input")
    return [*method.own_quantities, *copies]


def choice_titles(quantity: Quantity) -> dict[str, str]:
    titles = {word: one_line(quantity.title_of(word)) for word in quantity.choices}
    return {word: title for word, title in titles.items() if title}


def matches(quantity: Quantity, words: str) -> bool:
    text = f"{quantity.id} {quantity.title} {quantity.description}".lower()
    return all(word in text for word in words.lower().split())


def describe_method(catalogue: Catalogue, method: Method) -> Record:
    from heatkpi.publish.documents.own_units import unit_meaning

    variants = (each for each in method.variants.values() if not each.original)
    return method_summary(method) | {
        "description": method.description,
        "fingerprint": method_fingerprint(catalogue, method.name),
        "boundaries": {
            name: {
                "title": each.title,
                "contains": list(each.contains),
                "inside": list(each.inside),
            }
            for name, each in method.boundaries.items()
        },
        "axes": {local_name(id): axis.title for id, axis in method.axes.items()},
        "units": {unit.text: unit_meaning(unit, method) for unit in method.units},
        "functions": [describe_function(each) for each in method.functions.values()],
        "instances": [describe_instance(method, each) for each in method.instances.values()],
        "variants": [describe_variant(catalogue, each) for each in variants],
        "claims": [describe_claim(claim) for claim in method.claims.values()],
        "errata": [describe_erratum(erratum) for erratum in method.errata.values()],
    }


def describe_function(function: OwnFunction) -> Record:
    return {
        "id": function.id,
        "title": function.title,
        "description": function.description,
        "of": list(function.parameters),
        "definition": f"{function.usage} = {one_line(function.source.text)}",
        "ref": function.ref,
    }


def describe_instance(method: Method, instance: Instance) -> Record:
    bound = (method.quantities[id] for id in instance.bound)
    copies = (id for id, variant in method.variants.items() if variant.original)
    return {
        "name": instance.name,
        "method": instance.method,
        "title": instance.title,
        "description": instance.description,
        "set": {q.id: definition_text(q, q.definition) for q in bound if q.definition},
        "variants": [id for id in copies if Id(id).parts[1] == instance.name],
    }


def describe_variant(catalogue: Catalogue, variant: Variant) -> Record:
    changes = {
        id: definition_text(catalogue.quantity(id), change.definition)
        for id, change in variant.changes.items()
    }
    return {
        "id": variant.id,
        "title": variant.title,
        "description": variant.description,
        "set": changes,
    }


def describe_claim(claim: Claim) -> Record:
    return {
        "id": claim.id,
        "title": claim.title,
        "statement": one_line(claim.statement.text),
        "when": [one_line(condition.text) for condition in claim.conditions],
        "variants": list(claim.variants),
        "premises": claim.premises,
        "expect": "refuted" if claim.is_known_to_fail else "holds",
    }


def describe_erratum(erratum: Erratum) -> Record:
    return {
        "id": erratum.id,
        "type": erratum.type,
        "title": erratum.title,
        "description": erratum.description,
        "ref": erratum.ref,
        "note": UNCONFIRMED,
    }


def definition_text(quantity: Quantity, definition: Definition) -> str:
    tree, keys = definition.tree, []
    if isinstance(tree, syntax.Value):
        return amount_text(tree.value, quantity.measure)
    while isinstance(tree, syntax.Table):
        keys.append(local_name(tree.by.text))
        tree = max(tree.cells, key=lambda cell: isinstance(cell, syntax.Table))
    return (f"by {' and '.join(keys)}: " if keys else "") + one_line(definition.text)


def describe_quantity(catalogue: Catalogue, quantity: Quantity) -> Record:
    """`catalogue` decides where users of the quantity are looked for."""
    id, definition, unit = quantity.id, quantity.definition, quantity.measure
    methods = catalogue.methods.values()
    dependencies = graph.dependencies(catalogue)
    is_ours = unconfirmed([quantity.evidence])
    units = definition.numeric_in if definition else None
    return quantity_summary(quantity) | {
        "symbol": quantity.symbol,
        "description": quantity.description,
        "definition": definition_text(quantity, definition) if definition else "",
        "numeric_in": None if units is None else {id: each.text for id, each in units},
        "applies_when": one_line(quantity.applies_when.text) if quantity.applies_when else "",
        "notes": list(notes_on(catalogue, quantity, definition)) if definition else [],
        "original": quantity.original,
        "kind": quantity.kind,
        "choices": list(quantity.choices),
        "choice_titles": choice_titles(quantity),
        "axes": [local_name(axis) for axis in quantity.axes],
        "range": range_text(quantity.range, unit),
        "typical": [amount_text(value, unit) for value in dict.fromkeys(quantity.typical or ())],
        "round_to": amount_text(quantity.round_to, unit) if quantity.round_to else "",
        "boundary": quantity.boundary,
        "source": catalogue.methods[first_original(catalogue, quantity).method].source,
        "ref": quantity.ref,
        "evidence": quantity.evidence,
        "note": UNCONFIRMED if is_ours else "",
        "mixes": definition.mixes if definition else "",
        "crosses": definition.crosses if definition else "",
        "warnings": [
            {"when": one_line(each.when.text), "message": each.message}
            for each in quantity.warnings
        ],
        "needs": list(definition.needs if definition else ()),
        "needed_by": list(dependencies.successors(id)),
        "variants": {
            variant.id: definition_text(quantity, variant.changes[id].definition)
            for method in methods
            for variant in method.variants.values()
            if id in variant.changes
        },
        "claims": [
            describe_claim(claim)
            for method in methods
            for claim in method.claims.values()
            if id in claim.statement.needs
        ],
        "errata": [
            describe_erratum(erratum)
            for method in methods
            for erratum in method.errata.values()
            if id in erratum.quantities
        ],
    }
