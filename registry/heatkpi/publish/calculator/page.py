"""The body of a method's calculator page, and the files that it loads."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from html import escape
from importlib.resources import files
from typing import Any

from heatkpi.engine.calculation_cache import Calculations
from heatkpi.errors import InputError
from heatkpi.export.code.javascript import expression
from heatkpi.export.selection import Selection
from heatkpi.model.fingerprint import method_fingerprint
from heatkpi.model.objects import UNCONFIRMED, Catalogue, Method
from heatkpi.publish.calculator.examples import example_records
from heatkpi.publish.calculator.quantities import axis_records, quantity_records, unit_records
from heatkpi.publish.calculator.settings import APPLIES_SIGN, settings_of
from heatkpi.publish.calculator.steps import Formulas
from heatkpi.publish.calculator.variants import program_name, setting_records
from heatkpi.typeset.notation import Notation

# They share one scope, and the last one starts the calculator.
_SCRIPTS = (
    "wording reading programs faults places choosing link address earlier fields form "
    "picker results remarks steps curve page"
)


@dataclass(frozen=True)
class CalculatorPage:
    """`body` is the HTML below the page's title. `files` are by path from the site's root.

    `examples` are the ids that `#example=` takes, and `results` those that `#show=` takes.
    """

    body: str
    files: Mapping[str, str]
    examples: frozenset[str] = frozenset()
    results: frozenset[str] = frozenset()


def shared_files() -> dict[str, str]:
    """The files that all calculators use, by path from the site's root."""
    script = "\n".join(_asset(f"{name}.js") for name in _SCRIPTS.split())
    return {
        "assets/calculator.js": f'(() => {{\n"use strict";\n\n{script}}})();\n',
        "assets/calculator.css": _asset("calculator.css"),
    }


def calculator_of(
    calculations: Calculations,
    name: str,
    root: str,
    folder: str,
    address: Callable[[str], str],
) -> CalculatorPage:
    """`root` leads from the page to the site's root, and `folder` from there to its scripts.

    `address` leads to a quantity's own page.
    """
    import jinja2

    catalogue = calculations.catalogue_for([name])
    method = catalogue.methods[name]
    try:
        parts, data = _parts(calculations, catalogue, method, address)
    except InputError as error:
        reason = escape(f"There is no calculator for this method: {error.message}.")
        return CalculatorPage(f'<p class="note">{reason}</p>\n', {})
    body = jinja2.Template(_asset("body.html"), autoescape=True).render(
        root=root,
        folder=folder,
        editions="; ".join(map(_edition, catalogue.used_by([name]).methods.values())),
        fingerprint=method_fingerprint(catalogue, name),
    )
    scripts = {
        f"{folder}{part}.js": f'heatkpiCalculator("{part}", {code});\n'
        for part, code in parts.items()
    }
    examples = frozenset(each["id"] for each in data["examples"])
    results = frozenset(each["id"] for each in data["quantities"] if each.get("isResult"))
    return CalculatorPage(body, scripts, examples, results)


def _parts(
    calculations: Calculations, catalogue: Catalogue, method: Method, address: Callable[[str], str]
) -> tuple[dict[str, str], dict[str, Any]]:
    """JavaScript expressions by name, which the page loads as it needs them, and its data."""
    notation = Notation(catalogue, method.name)
    settings = settings_of(calculations, method)
    formulas = Formulas(notation)
    parts = {
        program_name(place): _program(selection, formulas)
        for place, selection in enumerate(settings.values())
    }
    data = {
        "name": method.name,
        "fingerprint": method_fingerprint(catalogue, method.name),
        "unconfirmed": UNCONFIRMED,
        "main": method.results,
        "axes": axis_records(catalogue),
        "quantities": quantity_records(notation, method, settings, address),
        "units": unit_records(settings),
        "settings": setting_records(method, settings),
        "examples": example_records(notation, method, settings),
    }
    parts |= {"method": _json(data), "formulas": _json(formulas.records)}
    return parts, data


def _program(selection: Selection, formulas: Formulas) -> str:
    plan = selection.plan
    about = {
        "steps": formulas.step_records(plan),
        "targets": plan.targets,
        "appliesSign": APPLIES_SIGN,
        "lists": [[each.axis, each.owner, each.length] for each in plan.lengths if each.owner],
    }
    return f"{{...{_json(about)},\ncode: {expression(selection)}}}"


def _edition(method: Method) -> str:
    return (
        f"Method {method.name}, edition {method.edition}"
        if method.edition
        else f"Method {method.name}"
    )


def _json(data: object) -> str:
    return json.dumps(data, separators=(",", ":"))


def _asset(name: str) -> str:
    return (files("heatkpi.publish.calculator") / "assets" / name).read_text(encoding="utf-8")
