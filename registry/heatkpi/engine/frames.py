"""Evaluates one partition of a Dask data frame.

No result may depend on where the parts were cut. So each row is one case, and the columns that
come back, and their types, follow from the headers alone.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from heatkpi.engine.batches.batch import PerCase, read_batch
from heatkpi.engine.batches.values import Index, ValueReader
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.results.columns import ResultColumn, columns_of
from heatkpi.errors import InputError, TextError, UnknownNameError
from heatkpi.extras import optional
from heatkpi.language.headers import split_bracket
from heatkpi.language.units import read_unit
from heatkpi.model.objects import TRUTH, Quantity
from heatkpi.wording import quoted

_REFUSED = "refused"

# For each place of a series, counted from 0, the header of its column and the unit in it.
_Places = dict[Index, tuple[str, str]]


def rated_frame(calculation: Calculation, frame: Any) -> Any:
    pandas = optional("pandas", "pandas")
    if not isinstance(frame, pandas.DataFrame):
        raise InputError(
            "evaluate_frame() takes a pandas frame",
            "For Dask, write frame.map_partitions(evaluator.evaluate_frame).",
        )
    found = _inputs(calculation, frame.columns)
    calculation.require(quantity.id for quantity in found)
    batch = read_batch({q: _per_case(q, places, frame) for q, places in found.items()})
    outcome = calculation.outcome(replace(batch, shape=(len(frame),), is_later_part=True))

    reasons = np.full(len(frame), None, dtype=object)
    reasons[list(outcome.refused)] = list(outcome.refused.values())
    refused = pandas.Series(reasons, frame.index, dtype="string")
    if _REFUSED in frame:
        refused = frame[_REFUSED].astype("string").fillna(refused)
    added = {each.name: _typed(each, pandas) for each in columns_of(outcome, by_case=True)}
    results = pandas.DataFrame(added | {_REFUSED: refused.array}, index=frame.index)
    kept = frame.loc[:, ~frame.columns.isin(results.columns)]
    return pandas.concat([kept, results], axis="columns")


def _inputs(calculation: Calculation, headers: Any) -> dict[Quantity, _Places]:
    found: dict[Quantity, _Places] = {}
    for header in (header for header in headers if isinstance(header, str)):
        bare, unit = split_bracket(header) or (header, "")
        name, *numbers = bare.split("#")
        try:
            quantity = calculation.catalogue.quantity(calculation.id_of(name))
        except UnknownNameError:
            continue
        is_place = all(number.isdecimal() and int(number) for number in numbers)
        if not is_place or len(numbers) not in (0, len(quantity.axes)):
            mend = f"Write {name}{'#1' * len(quantity.axes)}."
            raise InputError(f"the column {quoted(header)} is no place of {quantity.id}", mend)
        places, place = found.setdefault(quantity, {}), tuple(int(n) - 1 for n in numbers)
        if place in places or () in places or (places and not place):
            raise InputError(f"{quantity.id} is supplied twice", "Give it once.")
        places[place] = header, "" if quantity.choices else unit
    return found


def _per_case(quantity: Quantity, places: _Places, frame: Any) -> PerCase:
    lengths = tuple(max(along) + 1 for along in zip(*places, strict=True))
    if math.prod(lengths) != len(places):
        raise InputError(f"{quantity.id} lacks a column", "Number them from #1, without a gap.")
    values: Any = np.empty((len(frame), *lengths))
    faults: dict[Index, TextError] = {}
    for place, (header, unit) in places.items():
        reader = ValueReader(quantity, is_from_file=True)
        try:
            column = reader.read(
                frame[header], read_unit(unit, quantity.measure.own) if unit else None
            )
            if column.ndim > 1:
                raise TextError("its cells hold lists", "Give each place a column, from #1 on.")
        except TextError as error:
            raise InputError(f"column {quoted(header)}: {error.message}", error.mend) from None
        values[:, *place] = column
        faults |= {(*case, *place): fault for case, fault in reader.faults.items()}
    return PerCase(values, quantity.id, faults)


def _typed(column: ResultColumn, pandas: Any) -> Any:
    if (choices := column.step.choices) == TRUTH:
        return pandas.array(column.values, dtype="boolean")
    return pandas.Categorical(column.values, choices) if choices else column.values
