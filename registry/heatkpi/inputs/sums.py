"""What a column's values say about how they add up: tariffs, signed heat and counters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.ids import local_name
from heatkpi.inputs.cells import Numbers
from heatkpi.inputs.counters import looks_like_counter, looks_like_daily_counter
from heatkpi.inputs.headers import Part, Source
from heatkpi.inputs.stamps import Times
from heatkpi.language.measures import Unit
from heatkpi.language.units import read_unit
from heatkpi.wording import counted, quoted


def is_energy(unit: Unit) -> bool:
    return unit.dimension == read_unit("kWh").dimension


def are_filled_by_turns(
    source: Source, columns: Sequence[Numbers], rows: Times, notes: dict[str, None]
) -> bool:
    """Whether no row fills more than one of several columns, as with a day and a night tariff."""
    if len(columns) < 2:
        return False
    if np.any(filled_cells(columns)[:, rows].sum(axis=0) > 1):
        return False
    notes[note_on_turns(source)] = None
    return True


def filled_cells(columns: Sequence[Numbers]) -> Mask:
    """For each column and row, whether the cell holds anything, readable or not."""
    is_filled: Mask = ~np.isnan([numbers.values for numbers in columns])
    for own, numbers in zip(is_filled, columns, strict=True):
        own[list(numbers.faults)] = True
    return is_filled


def note_on_turns(source: Source) -> str:
    return f"{source.label}: no row fills more than one of these, so the filled one is the sum"


def filled_one(columns: Sequence[Floats]) -> Floats:
    """The sum of columns that are filled by turns. A row that fills none stays missing."""
    return np.where(np.isnan(columns).all(axis=0), np.nan, np.nansum(columns, axis=0))


def doubts(
    source: Source, part: Part, numbers: Numbers, rows: Times, wall: Times | None = None
) -> Iterator[str]:
    """Warnings for a column of energies or powers whose `rows` are summed as they stand.

    `wall` has the times of these rows on the file's own clock, if the file has times.
    """
    quantity, values, heat = source.quantity, numbers.values[rows], read_unit("kW_th")
    if not is_energy(quantity.measure) and quantity.measure.dimension != heat.dimension:
        return
    column = f"the column {quoted(part.header)}"
    unit = part.unit or next(iter(numbers.own_units), None)
    # A mapped column without a unit may hold energies, whatever its quantity is.
    may_be_energy = is_energy(unit or quantity.measure) or (source.is_mapped and not unit)
    is_daily = may_be_energy and wall is not None and looks_like_daily_counter(values, wall)
    if is_daily or (may_be_energy and looks_like_counter(values)):
        course = "rises through each day and falls at midnight" if is_daily else "rises steadily"
        flag = f'--meter "{local_name(quantity.id)}={part.header}"'
        yield (
            f"{column} {course}, as a counter does, but its values are summed. "
            f"If they are a meter's readings, write {flag}"
        )
    is_signed_heat = quantity.measure.kind == heat.kind and quantity.allowed.low is None
    if is_signed_heat and (negative := int(np.sum(values < 0))):
        yield f"{column} has negative heat in {counted(negative, 'row')}, counted with its sign"
