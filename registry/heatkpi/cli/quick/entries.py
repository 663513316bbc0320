"""Makes the cache's entry for a command: its program, and how to read and show its values."""

from collections.abc import Sequence
from typing import Any

from heatkpi.cli.arguments import parse
from heatkpi.cli.result_tables import usual_digits
from heatkpi.cli.shared import case_of
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.calculation_cache import Calculations
from heatkpi.engine.codegen.as_data import statements_as_data
from heatkpi.engine.codegen.program import program_of
from heatkpi.engine.plan import Plan, PlannedWarning, Step
from heatkpi.engine.planning.cost import computed_values
from heatkpi.engine.results.outcome import citation, cited
from heatkpi.errors import Error, TextError
from heatkpi.language.measures import Conversion
from heatkpi.language.numbers import read_amount
from heatkpi.language.units import conversion, read_unit
from heatkpi.model.library import Library
from heatkpi.model.objects import TRUTH, Quantity
from heatkpi.model.ranges import quiet_range
from heatkpi.operations import ROOTS
from heatkpi.registry import Registry

Entry = dict[str, Any]

# A root and a loop set values as they go.
# For `first` and `previous`, only the engine knows which places count as needed.
_BEYOND_REACH = (*ROOTS, "state", "previous", "first")
# Beyond this, going value by value takes longer than loading NumPy.
_MOST_VALUES = 50_000


def entry_of(words: Sequence[str]) -> Entry | None:
    """Empty if no values could make this a plain command, and None if it has a fault."""
    try:
        _, arguments = parse(words)
        library = Library(arguments.formulas)
        names = [word.partition("=")[0].strip() for word in arguments.words if "=" in word]
        targets = case_of(arguments, Registry(library)).targets
        if library.notices or arguments.format == "csv" or {*targets} & {*library.names}:
            return {}
        calculation = Calculations(library).prepare(targets, names, arguments.variant)
        texts = (word.partition("=")[2] for word in arguments.words if "=" in word)
        entry = _entry(calculation, [*zip(map(calculation.id_of, names), texts, strict=True)])
    except (Error, TextError):
        return None
    return entry and entry | {"format": arguments.format, "digits": arguments.digits}


def _entry(calculation: Calculation, supplied: list[tuple[str, str]]) -> Entry:
    plan = calculation.plan(dict(supplied))
    if len(dict(supplied)) < len(supplied) or not _is_plain(plan):
        return {}
    program = program_of(plan, plan.fixed_lengths)
    steps = [step for step in plan.steps if step.slot in program.variables]
    name = {slot: variable.name for slot, variable in program.variables.items()}
    inputs = {step.id: name[step.slot] for step in steps if step.origin == "supplied"}
    quantity = calculation.catalogue.quantity
    return {
        "inputs": [_input(quantity(id), text) | {"name": inputs[id]} for id, text in supplied],
        "missing": [name[step.slot] for step in steps if step.origin == "missing"],
        "defaults": {name[step.slot]: step.id for step in steps if step.origin == "default"},
        "warnings": [
            _warning(plan, each)
            | {"step": name.get(plan.steps[each.step].slot), "test": name[each.slot]}
            for each in plan.warnings
        ],
        "results": [
            _result(plan.steps[n]) | {"name": name[plan.steps[n].slot]} for n in plan.targets
        ],
        "statements": statements_as_data(program),
        "citation": citation(plan),
        "cited": cited(plan),
    }


def _is_plain(plan: Plan) -> bool:
    lengths = {(each.axis, each.length) for each in plan.lengths}
    return (
        not (plan.notes or plan.unused)
        and sorted(axis for axis, _ in lengths) == sorted(plan.axes)
        and not any(plan.steps[step].axes for step in plan.targets)
        and not any(operation.name in _BEYOND_REACH for operation in plan.operations)
        and computed_values(plan, plan.fixed_lengths) <= _MOST_VALUES
    )


def _input(quantity: Quantity, text: str) -> Entry:
    """Between `low` and `high`, the engine has nothing to say about a value."""
    if quantity.choices:
        return {"choices": quantity.choices}
    unit = read_amount(text).unit
    held = quantity.measure.stored
    change = conversion(read_unit(unit, held.own), held) if unit else Conversion()
    low, high = quiet_range(quantity)
    return {
        "conversion": [str(part) for part in (change.factor, change.before, change.after)],
        "low": low,
        "high": high,
        "typical": quantity.typical,
    }


def _warning(plan: Plan, warning: PlannedWarning) -> Entry:
    """Only the engine knows which places of a series count."""
    step = plan.steps[warning.step]
    return {"label": step.label, "message": warning.message.rstrip("."), "is_plain": not step.axes}


def _result(step: Step) -> Entry:
    return {
        "id": step.id,
        "title": step.title,
        "unit": step.unit.text,
        "stored_unit": step.unit.stored.text,
        "digits": usual_digits(step),
        "choices": step.choices,
        "is_truth": step.choices == TRUTH,
    }
