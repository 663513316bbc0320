"""A method in full, as data. A key that does not apply is null or empty, and never left out."""

from typing import Any

from heatkpi.language import syntax
from heatkpi.language.measures import Unit
from heatkpi.model.fingerprint import method_fingerprint
from heatkpi.model.objects import (
    UNCONFIRMED,
    Catalogue,
    Claim,
    Clause,
    DeclaredWarning,
    Definition,
    Method,
    Quantity,
    Range,
    Variant,
    unconfirmed,
)
from heatkpi.model.unit_sizes import is_currency, size_of
from heatkpi.typeset.latex import latex
from heatkpi.typeset.mathml import mathml
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.tree import Math
from heatkpi.wording import one_line

Data = dict[str, Any]


def method_data(catalogue: Catalogue, name: str) -> Data:
    method, notation = catalogue.methods[name], Notation(catalogue, name)
    return _fields(method, "title description source edition status results") | {
        "fingerprint": method_fingerprint(catalogue, name),
        "clauses": [_clause(each) for each in method.clauses],
        "units": {unit.text: _own_unit(unit, method) for unit in method.units},
        "functions": {
            id: _fields(each, "title description ref number parameters")
            | {"text": one_line(each.source.text)}
            for id, each in method.functions.items()
        },
        "instances": {
            key: _fields(each, "method title description bound")
            for key, each in method.instances.items()
        },
        "axes": {
            id: _fields(axis, "title description labels length max_length")
            for id, axis in method.axes.items()
        },
        "components": {
            key: _fields(each, "title description") for key, each in method.components.items()
        },
        "flows": [
            {"from": flow.source, "to": flow.sink} | _fields(flow, "quantity title")
            for flow in method.flows
        ],
        "boundaries": {
            key: _fields(each, "title description ref contains inside shared")
            for key, each in method.boundaries.items()
        },
        "quantities": {id: _quantity(each, notation) for id, each in method.quantities.items()},
        "variants": {id: _variant(each, notation) for id, each in method.variants.items()},
        "claims": {id: _claim(each) for id, each in method.claims.items()},
        "errata": {
            id: _fields(each, "type title description ref quantities variant")
            | {"note": UNCONFIRMED}
            for id, each in method.errata.items()
        },
    }


def _fields(source: object, names: str) -> Data:
    values = {name: getattr(source, name) for name in names.split()}
    return {name: list(v) if isinstance(v, tuple) else v for name, v in values.items()}


def _clause(clause: Clause) -> Data:
    return _fields(clause, "title number text quantities") | {
        "names": dict(clause.names),
        "clauses": [_clause(each) for each in clause.clauses],
    }


def _own_unit(unit: Unit, method: Method) -> Data:
    if is_currency(unit):
        return {"is_currency": True, "number": None, "unit": ""}
    number, base = size_of(unit, method)
    return {"is_currency": False, "number": number, "unit": base.text}


def _typeset(math: Math, *, display: bool = False) -> Data:
    return {"latex": latex(math), "mathml": mathml(math, display=display)}


def _quantity(quantity: Quantity, notation: Notation) -> Data:
    definition = quantity.definition
    return _fields(quantity, "role title description unit kind choices axes order") | {
        "choice_titles": list(map(quantity.title_of, quantity.choices)),
        "display_unit": quantity.measure.text,
        "range": _range(quantity.allowed),
        **_fields(quantity, "number typical round_to boundary instance original"),
        **_source(quantity.ref, quantity.evidence),
        "symbol": _typeset(notation.symbol(quantity.id)),
        "definition": definition and _definition(quantity.id, definition, notation),
        "warnings": _warnings(quantity.warnings),
    }


def _range(allowed: Range) -> dict[str, float]:
    ends = {
        "above" if allowed.low_is_open else "min": allowed.low,
        "below" if allowed.high_is_open else "max": allowed.high,
    }
    return {key: end for key, end in ends.items() if end is not None}


def _source(ref: str, evidence: str) -> Data:
    note = UNCONFIRMED if unconfirmed([evidence]) else ""
    return {"ref": ref, "evidence": evidence, "note": note}


def _definition(id: str, definition: Definition, notation: Notation) -> Data:
    tree, condition, units = definition.tree, definition.condition, definition.numeric_in
    return {
        "text": one_line(definition.text),
        "value": tree.value if isinstance(tree, syntax.Value) else None,
        **_fields(definition, "number needs mixes crosses"),
        "numeric_in": None if units is None else {name: unit.text for name, unit in units},
        "applies_when": condition and one_line(condition.text),
        **_typeset(notation.equation(id, definition), display=True),
    }


def _warnings(warnings: tuple[DeclaredWarning, ...]) -> list[Data]:
    return [{"when": one_line(each.when.text), "message": each.message} for each in warnings]


def _variant(variant: Variant, notation: Notation) -> Data:
    changes = {
        id: {
            **_source(change.definition.ref, change.definition.evidence),
            "definition": _definition(id, change.definition, notation),
            "warnings": _warnings(change.warnings),
        }
        for id, change in variant.changes.items()
    }
    source = _source(variant.ref, variant.evidence)
    return _fields(variant, "title description original") | source | {"set": changes}


def _claim(claim: Claim) -> Data:
    return _fields(claim, "title description ref variants") | {
        "statement": one_line(claim.statement.text),
        "when": [one_line(condition.text) for condition in claim.conditions],
        "expect": "refuted" if claim.is_known_to_fail else "holds",
    }
