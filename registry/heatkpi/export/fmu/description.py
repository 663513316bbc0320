"""The file modelDescription.xml of an FMU."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from heatkpi.engine.codegen.names import Names
from heatkpi.engine.results.outcome import citation, edition_text
from heatkpi.export.fmu.references import References, items_of, type_of
from heatkpi.export.fmu.unit import Unit, Variable
from heatkpi.ids import local_name
from heatkpi.language import measures
from heatkpi.model.objects import Quantity, unconfirmed_steps
from heatkpi.model.ranges import range_text
from heatkpi.wording import one_line

# For each dimension, FMI's base unit, and heatkpi's base unit as a multiple of that.
_SI = {
    "[mass]": ("kg", Fraction(1, 1000)),
    "[length]": ("m", Fraction(1)),
    "[time]": ("s", Fraction(1)),
    "[current]": ("A", Fraction(1)),
    "[temperature]": ("K", Fraction(1)),
    "[substance]": ("mol", Fraction(1)),
    "[luminosity]": ("cd", Fraction(1)),
    "[angle]": ("rad", Fraction(1)),
}
_STRUCTURED_NAME = re.compile(r"[A-Za-z_]\w*(\.[A-Za-z_]\w*)*(\[[\d,]+\])?", re.ASCII)
_ABILITIES = (
    "canHandleVariableCommunicationStepSize",
    "canNotUseMemoryManagementFunctions",
    "canGetAndSetFMUstate",
    "canSerializeFMUstate",
)


def description(unit: Unit, identifier: str, guid: str) -> bytes:
    plan, catalogue = unit.interface.plan, unit.interface.selection.catalogue
    methods = [catalogue.methods[name] for name, _ in plan.editions]
    sentences = [f"{method.title.rstrip('.') or method.name}." for method in methods]
    sentences += [f"{citation(plan)}.", unconfirmed_steps(step.evidence for step in plan.steps)]
    types, variables = Element("TypeDefinitions"), Element("ModelVariables")
    _Variables(unit, variables, types).add_all()
    is_structured = all(_STRUCTURED_NAME.fullmatch(each.attrib["name"]) for each in variables)
    root = _add(
        Element("file"),
        "fmiModelDescription",
        fmiVersion="2.0",
        modelName=identifier,
        guid=guid,
        description=" ".join(filter(None, [*sentences, *unit.notes])),
        version=edition_text(plan),
        generationTool="heatkpi",
        variableNamingConvention="structured" if is_structured else "flat",
    )
    abilities = dict.fromkeys(_ABILITIES, "true")
    simulation = _add(root, "CoSimulation", modelIdentifier=identifier, **abilities)
    _add(_add(simulation, "SourceFiles"), "File", name=f"{identifier}.c")
    root.extend(each for each in (_units(unit), types) if len(each))
    categories = _add(root, "LogCategories")
    _add(categories, "Category", name="logStatusWarning", description="The method's warnings")
    _add(categories, "Category", name="logStatusError", description="Why a call was refused")
    _add(root, "DefaultExperiment", startTime=0, stopTime=86400, stepSize=3600)
    root.append(variables)
    structure = _add(root, "ModelStructure")
    outputs = [n for n, each in enumerate(variables, 1) if each.get("causality") == "output"]
    for tag in ("Outputs", "InitialUnknowns"):
        unknowns = _add(structure, tag)
        for index in outputs:
            unknown = _add(unknowns, "Unknown", index=index)
            # Outputs change only with a step, so they close no algebraic loop in a simulator.
            if unit.time_axes and tag == "Outputs":
                unknown.attrib.update(dependencies="", dependenciesKind="")
    indent(root)
    return bytes(tostring(root, "UTF-8", xml_declaration=True)) + b"\n"


def _add(parent: Element, tag: str, **attributes: object) -> Element:
    """An attribute that is None or empty is left out. XML cannot hold control characters."""
    texts = {key: one_line(str(value)) for key, value in attributes.items() if value is not None}
    printable = {key: "".join(filter(str.isprintable, text)) for key, text in texts.items() if text}
    return SubElement(parent, tag, printable)


def _unit_name(measure: measures.Unit) -> str:
    return "1" if measure.stored.text == "-" else measure.text


def _units(unit: Unit) -> Element:
    found: dict[str, list[measures.Unit]] = {}
    for quantity in (each.quantity for each in unit.offered if not each.quantity.choices):
        found.setdefault(_unit_name(quantity.measure), []).append(quantity.measure)
    units = Element("UnitDefinitions")
    for name, uses in found.items():
        element, bases = _add(units, "Unit", name=name), [_in_si(each.stored) for each in uses]
        # Two methods may each declare a unit of this name.
        if bases[0] is not None and all(base == bases[0] for base in bases):
            _add(element, "BaseUnit", **bases[0])
        if any(each.is_percent for each in uses):
            _add(element, "DisplayUnit", name="%", factor=100)
    return units


def _in_si(measure: measures.Unit) -> dict[str, float] | None:
    """None if SI cannot express the unit. Money and the year are dimensions of their own."""
    if not all(name in _SI and power.denominator == 1 for name, power in measure.dimension):
        return None
    powers = {name: int(power) for name, power in measure.dimension}
    factor = measure.scale * math.prod(_SI[name][1] ** power for name, power in powers.items())
    offset = {"offset": float(measure.zero)} if measure.zero else {}
    return {_SI[name][0]: n for name, n in powers.items()} | {"factor": float(factor)} | offset


class _Variables:
    def __init__(self, unit: Unit, variables: Element, types: Element) -> None:
        self._unit, self._variables, self._types = unit, variables, types
        self._references, self._type_names = References(unit), Names()

    def add_all(self) -> None:
        references = self._references
        for variable in self._unit.offered:
            self._quantity(variable)
        about = "The value of a Real output that is undefined"
        own = self._scalar("undefined_as", references.undefined_as, about, "parameter", "tunable")
        _add(own, "Real", start="NaN")
        about = "How many of the method's warnings fire"
        _add(self._scalar("warnings", references.warning_count, about), "Integer")
        numbers = Counter[str]()
        for reference, warning in enumerate(self._unit.warnings, references.first_warning):
            numbers[warning.id] += 1
            name = f"warning.{warning.id}[{numbers[warning.id]}]"
            _add(self._scalar(name, reference, warning.text), "Boolean")

    def _scalar(
        self, name: str, reference: int, about: str, role: str = "output", changes: str = "discrete"
    ) -> Element:
        return _add(
            self._variables,
            "ScalarVariable",
            name=name,
            valueReference=reference,
            description=about,
            causality=role,
            variability=changes,
        )

    def _quantity(self, variable: Variable) -> None:
        quantity, first = variable.quantity, self._references.first[variable.step]
        tag, attributes = self._type(variable)
        changes = "continuous" if tag == "Real" else "discrete"
        changes = "fixed" if variable.role == "parameter" else changes
        places = product(*map(range, variable.axes.values()))
        for number, place in enumerate(places):
            name = quantity.id + (f"[{','.join(str(n + 1) for n in place)}]" if place else "")
            about = ", ".join(filter(None, self._remarks(variable, place)))
            scalar = self._scalar(name, first + number, about, variable.role, changes)
            start = _start(quantity, variable.start[number]) if variable.start else None
            _add(scalar, tag, **attributes, start=start)

    def _remarks(self, variable: Variable, place: tuple[int, ...]) -> Iterator[str]:
        quantity, catalogue = variable.quantity, self._unit.interface.selection.catalogue
        yield quantity.title
        for axis, index in zip(variable.axes, place, strict=True):
            labels = catalogue.axis(axis).labels
            yield f"{local_name(axis)} {labels[index] if labels else index + 1}"
        if type_of(quantity) == "condition":
            yield "0 is false, 1 is true and -1 is none"
        if variable.role != "output":
            yield range_text(quantity.allowed, quantity.measure.stored)
            yield "optional" * variable.is_optional

    def _type(self, variable: Variable) -> tuple[str, dict[str, object]]:
        quantity, measure = variable.quantity, variable.quantity.measure
        if type_of(quantity) == "condition":
            return "Integer", {"min": -1, "max": 1}
        if type_of(quantity) == "enumeration":
            name = self._type_names.new(f"{quantity.id}_choices")
            items = _add(_add(self._types, "SimpleType", name=name), "Enumeration")
            for code, choice in items_of(quantity).items():
                _add(items, "Item", name=choice, value=code, description=quantity.title_of(choice))
            return "Enumeration", {"declaredType": name}
        is_difference = (
            dict(measure.dimension) == {"[temperature]": 1} and not measure.is_temperature
        )
        attributes: dict[str, object] = {
            "unit": _unit_name(measure),
            "displayUnit": "%" * measure.is_percent,
            "relativeQuantity": "true" * is_difference,
        }
        # A range binds only a supplied value.
        if variable.role != "output":
            attributes |= {"min": quantity.allowed.low, "max": quantity.allowed.high}
        return "Real", attributes


def _start(quantity: Quantity, value: float) -> object:
    if quantity.choices:
        return list(items_of(quantity))[-1 if math.isnan(value) else int(value)]
    return "NaN" if math.isnan(value) else value
