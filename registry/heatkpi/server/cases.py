"""Checks a request's values against the limits, and makes a batch of them."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.batches.batch import Batch, PerCase, together
from heatkpi.engine.batches.named_inputs import by_label
from heatkpi.engine.batches.values import ValueReader
from heatkpi.engine.calculation import Calculation
from heatkpi.errors import Error, InputError, TextError
from heatkpi.model.objects import TRUTH, Catalogue, Quantity
from heatkpi.server import limits
from heatkpi.server.questions import Question

_NOT_ONE_CASE = TextError("a case has too many levels of lists", "Give one level per axis.")


def batch_of(question: Question, calculation: Calculation) -> Batch:
    quantities = _quantities(question, calculation)
    inputs, *rows = (
        _by_quantity(v, quantities) for v in (question.inputs, *(question.cases or ()))
    )
    texts = sum(_texts(raw, q) for values in (inputs, *rows) for q, raw in values.items())
    mend = 'Send numbers as numbers, with their unit once: {"value": [1, 2], "unit": "kW"}.'
    limits.check(texts, limits.TEXTS, "values that are no bare number or choice", mend)
    for quantity, raw in inputs.items():
        if cases := _case_shape(raw, quantity):
            _check_list_of_cases(cases, quantity, question)
    shared = calculation.read(question.inputs)
    if question.cases is None:
        return shared

    columns = {quantity.id: raw for quantity, raw in inputs.items()}
    notes, size = list(shared.notes), 0
    for quantity in {quantity: None for row in rows for quantity in row}:
        reader = ValueReader(quantity)
        values = _column(reader, rows, shared, calculation.catalogue)
        size += values.size
        limits.check(size, limits.CASE_VALUES, "values in all cases")
        columns[quantity.id] = PerCase(values, quantity.id, reader.faults)
        notes += reader.notes
    batch = calculation.read(columns)
    return replace(batch, shape=(len(rows),), notes=(*dict.fromkeys([*notes, *batch.notes]),))


def _texts(raw: Any, quantity: Quantity) -> int:
    """How many of the values are slow to read."""
    if isinstance(raw, list):
        return sum(_texts(item, quantity) for item in raw)
    if isinstance(raw, dict):
        _check_evenness(raw.get("value"), quantity)
        return 1 + sum(_texts(item, quantity) for key, item in raw.items() if key != "unit")
    if quantity.choices == TRUTH and isinstance(raw, bool):
        return 0
    is_plain = raw in quantity.choices if quantity.choices else isinstance(raw, float)
    return int(not (is_plain or raw is None))


def _check_evenness(value: Any, quantity: Quantity) -> None:
    try:
        np.ndim(value)
    except ValueError:
        mend = "Give every row the same number of values."
        raise InputError(f"{quantity.id}: its rows differ in length", mend) from None


def _quantities(question: Question, calculation: Calculation) -> dict[str, Quantity]:
    found, errors = {}, list[Error]()
    for name in question.names:
        try:
            found[name] = calculation.catalogue.quantity(calculation.id_of(name))
        except InputError as error:
            errors.append(error)
        # Finding what was meant is slow, and so many mistakes have one cause.
        if len(errors) == 10:
            break
    if errors:
        raise together(errors)
    return found


def _by_quantity(values: Any, quantities: dict[str, Quantity]) -> dict[Quantity, Any]:
    found = {}
    for name, raw in values.items():
        if quantities[name] in found:
            raise InputError(f"{quantities[name].id} is supplied twice", "Give it once.")
        found[quantities[name]] = raw
    return found


def _shape(raw: Any) -> tuple[int, ...]:
    """Of the array that a value would make. Of uneven rows, the deepest and longest counts."""
    if isinstance(raw, dict):
        return _shape(raw["value"] if "value" in raw else list(raw.values()))
    if not isinstance(raw, list):
        return ()
    inner = (_shape(item) for item in raw if isinstance(item, list | dict))
    return (len(raw), *max(inner, key=lambda shape: (len(shape), shape), default=()))


def _case_shape(raw: Any, quantity: Quantity) -> tuple[int, ...]:
    shape = _shape(raw)
    cut = max(0, len(shape) - len(quantity.axes))
    limits.check(math.prod(shape[cut:]), limits.SERIES_VALUES, "values in a series", "Shorten it.")
    is_malformed = isinstance(raw, dict) and "value" not in raw and not quantity.axes
    return () if is_malformed else shape[:cut]


def _check_list_of_cases(cases: tuple[int, ...], quantity: Quantity, question: Question) -> None:
    if question.cases is not None:
        mend = "Beside `cases`, `inputs` has the values that they all share."
        raise InputError(f"{quantity.id} has a value for each of several cases", mend)
    # A row beside a column would span a grid, of a size that no body limits.
    if len(cases) > 1:
        mend = "Give one level for the cases, and one per axis."
        raise InputError(f"{quantity.id} has too many levels of lists", mend)
    limits.check(cases[0], limits.CASES, "cases")


def _column(
    reader: ValueReader, rows: list[dict[Quantity, Any]], shared: Batch, catalogue: Catalogue
) -> Floats:
    """A single value of a case holds all along the axes, and never becomes a place on them."""
    id = reader.quantity.id
    otherwise = np.array(np.nan)
    if id in shared.values:
        otherwise = shared.values[id].reshape(shared.series.get(id, ()))
    raws = [row.get(reader.quantity) for row in rows]
    if otherwise.ndim == 0 and not any(isinstance(raw, list | dict) for raw in raws):
        is_stated = np.array([reader.quantity in row for row in rows])
        return np.where(is_stated, reader.read(raws), otherwise)
    read = [
        _of_one_case(reader, raw, case, catalogue) if reader.quantity in row else otherwise
        for case, (row, raw) in enumerate(zip(rows, raws, strict=True))
    ]
    if len(shapes := {values.shape for values in read if values.ndim}) > 1:
        mend = "Give it the same length in all, or send them in separate requests."
        raise InputError(f"{id} differs in length from case to case", mend)
    shape = min(shapes, default=())
    limits.check(len(rows) * math.prod(shape), limits.CASE_VALUES, "values in all cases")
    return np.stack([np.broadcast_to(values, shape) for values in read])


def _of_one_case(reader: ValueReader, raw: Any, case: int, catalogue: Catalogue) -> Floats:
    """A value that cannot be read spoils only its own case."""
    if _case_shape(raw, reader.quantity):
        reader.faults[(case,)] = _NOT_ONE_CASE
        return np.array(np.nan)
    try:
        return reader.read(by_label(raw, reader.quantity, catalogue), None, (case,))
    except TextError as error:
        reader.faults[(case,)] = error
        return np.array(np.nan)
