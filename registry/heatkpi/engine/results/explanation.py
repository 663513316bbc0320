"""Explains the calculation of one case, step by step."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.plan import Step
from heatkpi.engine.results import diagnosis
from heatkpi.ids import local_name
from heatkpi.language.measures import ONE, Conversion
from heatkpi.language.syntax import Span
from heatkpi.model.objects import TRUTH, unconfirmed_steps
from heatkpi.model.ranges import amount_text
from heatkpi.wording import figure, one_line

_DIGITS = 5
_ELEMENTS_SHOWN = 8


def shown(step: Step, values: Floats, digits: int | None = None) -> str:
    """A value or a series, with its unit."""
    digits = digits or _DIGITS
    if values.ndim:
        unit = "" if step.choices or step.unit.text == "-" else f" {step.unit.text}"
        return _series(step, values, digits) + unit
    value = float(values)
    if math.isnan(value):
        return "undefined"
    return step.choices[int(value)] if step.choices else amount_text(value, step.unit, digits)


def _series(step: Step, values: Floats, digits: int) -> str:
    if not values.ndim:
        if step.choices or np.isnan(values):
            return shown(step, values)
        return figure(float(values) * (100 if step.unit.is_percent else 1), digits)
    if len(values) <= _ELEMENTS_SHOWN:
        return f"[{', '.join(_series(step, row, digits) for row in values)}]"
    first, second, last = (_series(step, values[index], digits) for index in (0, 1, -1))
    return f"[{first}, {second}, ... {len(values) - 3} more ..., {last}]"


def jsonable(step: Step, values: Floats) -> Any:
    words: list[Any] = [False, True] if step.choices == TRUTH else list(step.choices)

    def converted(value: Any) -> Any:
        if isinstance(value, list):
            return [converted(item) for item in value]
        return None if math.isnan(value) else words[int(value)] if words else value

    return converted(values.tolist())


def value_of(run: Run, step: Step) -> Floats:
    """In a run of one case."""
    return np.asarray(run.along_its_axes(run.plan.operations[step.slot].step)[0])


def as_operand(step: Step, used: Step, values: Floats) -> tuple[Step, Floats]:
    """`used` and its values as the formula of `step` takes them. They may be bare numbers."""
    if unit := dict(step.numeric_in).get(used.id):
        bare = Conversion.between(used.unit.stored, unit).of(values)
        return replace(used, unit=ONE), np.asarray(bare)
    return used, values


def with_numbers(run: Run, step: Step, digits: int | None = None) -> str:
    """A formula's text with values in place of names. A name without a value stays."""
    by_span: dict[Span, list[str]] = {}
    for use in step.all_uses:
        used = run.plan.steps[use.step]
        if use.span and used.origin != "missing":
            text = shown(*as_operand(step, used, value_of(run, used)), digits)
            is_plain = not (" " in text or text.startswith("-")) or text.endswith("]")
            text = f'"{text}"' if used.choices and text in used.choices else text
            by_span.setdefault(use.span, []).append(text if is_plain else f"({text})")
    text = step.text
    for (start, end), values in sorted(by_span.items(), reverse=True):
        put_in = values[0] if len(values) == 1 else f"({' + '.join(values)})"
        if text[start - 1 : start] + text[end : end + 1] == "()" and put_in.startswith("("):
            put_in = put_in[1:-1]
        text = text[:start] + put_in + text[end:]
    return one_line(text)


def steps(run: Run) -> list[dict[str, Any]]:
    needed = diagnosis.needed_for(run, run.plan.targets)
    return [_step(run, run.plan.steps[index], needed) for index in steps_taken(run, needed)]


def steps_taken(run: Run, needed: trace.Masks) -> list[int]:
    # Where a supplied value is there, its fallback only repeats it.
    return [
        index
        for index, step in enumerate(run.plan.steps)
        if step.slot in needed and not step.is_in_root and not _is_supplied_in_full(run, step)
    ]


def _is_supplied_in_full(run: Run, step: Step) -> bool:
    operation = run.plan.operations[step.slot]
    return operation.name == "fallback" and not np.isnan(run.values[operation.operands[0]]).any()


def _step(run: Run, step: Step, needed: trace.Masks) -> dict[str, Any]:
    values = value_of(run, step)
    formula = numbers = ""
    if step.text.startswith(("{", "[")):
        used = (run.plan.steps[index] for index in dict.fromkeys(use.step for use in step.all_uses))
        numbers = ", ".join(
            f"{local_name(each.id)} = {shown(each, value_of(run, each))}"
            for each in used
            if each.slot in needed
        )
    elif step.all_uses or (step.origin == "formula" and not step.set_by):
        formula, numbers = one_line(step.text), with_numbers(run, step)
    if diagnosis.does_not_apply(run, step.slot).all():
        formula = numbers = ""
    return {
        "id": step.id,
        "label": step.label,
        "title": step.title,
        "origin": step.origin,
        "variant": step.set_by,
        "formula": formula,
        "numbers": numbers,
        "value": jsonable(step, values),
        "unit": step.unit.stored.text,
        "text": shown(step, values),
        "ref": step.ref,
        "evidence": step.evidence,
        **({"notes": list(step.notes)} if step.notes else {}),
    }


def lines(records: list[dict[str, Any]]) -> Iterator[str]:
    for index, step in enumerate(records):
        origin = f"variant {local_name(step['variant'])}" if step["variant"] else step["origin"]
        notes = [origin if origin != "formula" else "", step["ref"], step["evidence"]]
        source = f" [{', '.join(filter(None, notes))}]" if any(notes) else ""
        if index:
            yield ""
        yield f"{step['title'] or step['id']}{source}"
        if step["formula"]:
            sides = dict.fromkeys([step["formula"], step["numbers"], step["text"]])
            for number, side in enumerate(sides):
                yield f"  {step['label'] if number == 0 else ' ' * len(step['label'])} = {side}"
        else:
            chosen_by = f"  for {step['numbers']}" if step["numbers"] else ""
            yield f"  {step['label']} = {step['text']}{chosen_by}"
        yield from (f"  {note}" for note in step.get("notes", ()))
    if notice := unconfirmed_steps(step["evidence"] for step in records):
        yield from ("", notice)
