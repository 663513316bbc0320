"""Results as the columns of a table."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.plan import Step
from heatkpi.engine.results.outcome import Outcome
from heatkpi.language.measures import Unit
from heatkpi.model.objects import TRUTH


@dataclass(frozen=True)
class ResultColumn:
    name: str
    step: Step
    values: NDArray[Any]


def header_of(name: str, unit: Unit) -> str:
    """As --input reads it back. A percentage is written as its fraction, so it has no unit."""
    return name if unit.stored.text == "-" else f"{name} [{unit.stored.text}]"


def words_of(step: Step) -> list[Any]:
    """The labels of a choice, in the order of their codes. A number has none."""
    return [False, True] if step.choices == TRUTH else list(step.choices)


def decoded(step: Step, values: Floats) -> Any:
    """The words or booleans that a choice's codes stand for, with None for undefined."""
    words = words_of(step)
    codes = np.fmin(values, len(words)).astype(np.intp)
    if step.choices == TRUTH and values.ndim and not np.isnan(values).any():
        return codes == 1
    return np.array([*words, None], dtype=object)[codes]


def row_axis(outcome: Outcome) -> str:
    """The axis that rows run along: that of a single case whose series all have the same one."""
    axes = {step.axes for step, values in outcome.outputs if values.ndim}
    is_one = not outcome.batch.shape and len(axes) == 1 and len(min(axes)) == 1
    return min(axes)[0] if is_one else ""


def columns_of(outcome: Outcome, *, by_case: bool = False) -> list[ResultColumn]:
    """With a row for each case, a series has a column for each place: id#1, id#2 and so on."""
    axis, batch = "" if by_case else row_axis(outcome), outcome.batch
    columns = []
    for step, values in outcome.outputs:
        if axis:
            named = {step.id: np.broadcast_to(values, outcome.lengths[axis])}
        else:
            places = values.shape[len(batch.shape) :]
            names = (step.id + "".join(f"#{n + 1}" for n in place) for place in np.ndindex(places))
            named = dict(zip(names, values.reshape(batch.size, math.prod(places)).T, strict=True))
        for name, own in named.items():
            columns.append(ResultColumn(name, step, decoded(step, own) if step.choices else own))
    return columns


def as_polars(name: str, values: Any) -> Any:
    """A polars series, with null for NaN and None."""
    import polars as pl

    if isinstance(values, pl.Series):
        return values.alias(name)
    if isinstance(values, np.ndarray) and values.dtype != object:
        return pl.Series(name, values, nan_to_null=True)
    # A workbook's column may mix numbers, dates and texts. It then becomes text.
    types = {type(value) for value in values if value is not None}
    if len(types) > 1 and types != {int, float}:
        values = [None if v is None or v != v else str(v) for v in values]
    series = pl.Series(name, list(values), strict=False)
    return series.cast(pl.String) if series.dtype == pl.Null else series
