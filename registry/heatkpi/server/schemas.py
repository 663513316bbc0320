"""The JSON Schemas in the OpenAPI description: of bodies, answers and each method's inputs."""

from collections.abc import Iterable
from typing import Any

from heatkpi.ids import local_name
from heatkpi.model.objects import TRUTH, Catalogue, Quantity
from heatkpi.model.ranges import range_text
from heatkpi.publish.descriptions import choice_titles, definition_text
from heatkpi.server import limits
from heatkpi.wording import listing, one_line

Schema = dict[str, Any]

_TEXT: Schema = {"type": "string"}


def ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _list(items: Schema, **more: Any) -> Schema:
    return {"type": "array", "items": items, **more}


def _map(values: Schema, **more: Any) -> Schema:
    return {"type": "object", "additionalProperties": values, **more}


def _record(properties: Schema, optional: Iterable[str] = ()) -> Schema:
    required = [key for key in properties if key not in optional]
    return {"type": "object", "properties": properties, "required": required}


def _texts(keys: str) -> Schema:
    return dict.fromkeys(keys.split(), _TEXT)


def _names(name: Schema, most: int, description: str) -> Schema:
    return {"anyOf": [name, _list(name, maxItems=most)], "description": description}


def single_value(quantity: Quantity) -> Schema:
    """A choice, or a bare number in the unit `x-unit`."""
    if quantity.choices == TRUTH:
        return {"type": "boolean"}
    if quantity.choices:
        titles = choice_titles(quantity)
        named = {"x-titles": titles} if titles else {}
        return {"type": "string", "enum": list(quantity.choices), **named}
    allowed = quantity.allowed
    ends = {
        "exclusiveMinimum" if allowed.low_is_open else "minimum": allowed.low,
        "exclusiveMaximum" if allowed.high_is_open else "maximum": allowed.high,
    }
    bounds = {key: end for key, end in ends.items() if end is not None}
    return {"type": "number", **bounds, "x-unit": quantity.unit}


def _input(quantity: Quantity) -> Schema:
    value = single_value(quantity)
    forms = [value] if quantity.choices else [value, ref("WithUnit")]
    for _ in range(1 + len(quantity.axes)):
        forms.append(_list({"anyOf": [*forms, {"type": "null"}]}))
    axes = [local_name(axis) for axis in quantity.axes]
    allowed = range_text(quantity.allowed, quantity.measure)
    default = quantity.definition and definition_text(quantity, quantity.definition)
    fraction = "; a percentage is its fraction" if quantity.measure.is_percent else ""
    titles = "; ".join(f"{word}: {title}" for word, title in choice_titles(quantity).items())
    sentences = [
        one_line(quantity.description),
        f"The choices are {titles}." if titles else "",
        "" if quantity.choices else f"Unit: {quantity.unit}{fraction}.",
        f"Range: {allowed}." if allowed else "",
        f"A series along {listing(axes)}." if axes else "",
        f"If absent: {default}." if default else "",
    ]
    return {
        "title": quantity.title or quantity.id,
        "description": " ".join(filter(None, sentences)),
        "anyOf": [*forms, {"type": "null"}],
        **({} if quantity.choices else {"x-unit": quantity.unit}),
        **({"x-axes": axes} if axes else {}),
    }


def _question(target: Schema, variant: Schema, inputs: Schema) -> Schema:
    properties = {
        "targets": _names(target, limits.NAMES, "Ids, or a method for all that the inputs allow."),
        "inputs": inputs | {"description": "One case. A list gives a value for each case."},
        "cases": _list(inputs, maxItems=limits.CASES, description="Cases that share `inputs`."),
        "variant": _names(variant, limits.VARIANTS, "Compute under these, stacked left to right."),
        "compare": _names(variant, limits.VARIANTS, "Compute again, with these variants on top."),
    }
    return {"type": "object", "properties": properties, "additionalProperties": False}


def schema_name(method: str, part: str) -> str:
    """OpenAPI allows only ASCII in it."""
    return f"{method.encode('ascii', 'backslashreplace').decode()}.{part}".replace("\\", "-")


def of_method(catalogue: Catalogue, name: str, inputs: Iterable[str]) -> dict[str, Schema]:
    method = catalogue.methods[name]
    results = [quantity.id for quantity in method.own_quantities if quantity.role == "formula"]

    def one_of(names: list[str]) -> Schema:
        """Other spellings work too, so the list only suggests."""
        return {"anyOf": [{"type": "string", "enum": names}, _TEXT]} if names else _TEXT

    return {
        schema_name(name, "Inputs"): _map(
            ref("Value"),
            description="Any other quantity can be supplied too, in place of its formula.",
            properties={id: _input(catalogue.quantity(id)) for id in inputs},
        ),
        schema_name(name, "Question"): _question(
            one_of(results), one_of(list(method.variants)), ref(schema_name(name, "Inputs"))
        ),
    }


_METHOD = _texts("method title source edition status")
_QUANTITY = _texts("id role unit display_unit title")
_SINGLE = {"type": ["number", "string", "boolean", "null"]}
_STEP = _texts("id label title origin variant formula numbers unit text ref evidence")
_EXPLAINED = {"case": {"type": "integer"}, "steps": _list(ref("Step")), "text": _TEXT}

COMMON: dict[str, Schema] = {
    "WithUnit": {
        "anyOf": [
            {"type": "string", "examples": ["1.1 MWh/a", "92 %"]},
            _record({"value": {}, "unit": _TEXT}, ["unit"]) | {"additionalProperties": False},
        ]
    },
    "Value": {
        "description": "A number, a text with a unit, a choice, null for absent, a list of these, "
        "an object with `value` and `unit`, or an object by the labels of an axis.",
        "type": [*_SINGLE["type"], "array", "object"],
    },
    "Question": _question(_TEXT, _TEXT, _map(ref("Value"))) | {"required": ["targets"]},
    "Result": {
        "description": "Null is undefined. Lists run along the cases first, then along the axes.",
        "anyOf": [_SINGLE, _list(ref("Result"))],
    },
    "Step": _record(_STEP | {"value": ref("Result"), "notes": _list(_TEXT)}, optional=["notes"]),
    "Evaluation": _record(
        {
            "results": _map(_record({"value": ref("Result"), "unit": _TEXT})),
            "warnings": _list(_TEXT),
            "refused": _map(_TEXT, description="Why a case has no results, by its number from 0."),
            "defaults": _list(_TEXT),
            "variants": _list(_TEXT),
            "editions": _map(_TEXT),
            "fingerprint": _TEXT,
            "explanation": _list(_record(_EXPLAINED)),
            "compare": ref("Evaluation"),
        },
        optional=("explanation", "compare"),
    ),
    "About": _record(_texts("heatkpi openapi") | {"limits": _map({"type": "integer"})}),
    "Methods": _record({"methods": _list(_record(_METHOD))}),
    "Method": _record(
        _METHOD
        | _texts("description fingerprint")
        | {"boundaries": _map({"type": "object"}), "axes": _map(_TEXT), "inputs": _list(_TEXT)}
        | dict.fromkeys(("variants", "claims", "errata"), _list({"type": "object"}))
        | dict.fromkeys(("functions", "instances"), _list({"type": "object"}))
        | {"units": _map(_TEXT)}
    ),
    "Quantities": _record({"quantities": _list(_record(_QUANTITY))}),
    "Quantity": _record(
        _QUANTITY
        | _texts("symbol description definition kind range boundary source ref evidence")
        | dict.fromkeys(("choices", "axes", "needs", "needed_by", "notes"), _list(_TEXT))
        | _texts("applies_when original")
        | {"choice_titles": _map(_TEXT), "numeric_in": _map(_TEXT) | {"type": ["object", "null"]}}
        | {"variants": _map(_TEXT), "schema": {"type": "object"}}
    ),
    "Inputs": _record(
        {
            "inputs": _list(
                _record(
                    _QUANTITY
                    | {"axes": _list(_TEXT), "default": _TEXT, "schema": {"type": "object"}}
                )
            )
        }
    ),
    "Error": _record({"error": _record(_texts("message mend"))}),
}
