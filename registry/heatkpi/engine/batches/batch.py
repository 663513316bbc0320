"""Checks the supplied values, and lines them up as cases."""

from __future__ import annotations

import math
import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import (
    BLOCK_CASES,
    Floats,
    Mask,
    extent,
    has_nan,
    is_close,
    is_searchable,
    least,
    per_case,
)
from heatkpi.engine.batches.coded import Coded, Stored, floats_of
from heatkpi.engine.batches.values import Index, ValueReader
from heatkpi.engine.plan import Plan
from heatkpi.engine.threads import in_order
from heatkpi.errors import Error, InputError, Place, TextError
from heatkpi.ids import local_name
from heatkpi.model.objects import Catalogue, Quantity
from heatkpi.model.ranges import (
    LARGEST_USUAL_RATIO,
    amount_text,
    is_outside,
    quiet_range,
    range_fault,
)
from heatkpi.wording import counted, listing

# Several arrays of so many values are checked in threads.
SHARED_VALUES = 1_000_000
_FLOAT = np.dtype(np.float64)
_quiet_range = lru_cache(maxsize=1024)(quiet_range)


class _Read(Mapping[str, Floats]):
    """The values as they were read. A coded column is converted to floats on first use."""

    def __init__(self, stored: Mapping[str, Stored], partial: frozenset[str]) -> None:
        self.stored, self.partial = stored, partial
        self._floats: dict[str, Floats] = {}

    def __getitem__(self, id: str) -> Floats:
        if id not in self._floats:
            self._floats[id] = floats_of(self.stored[id])
        return self._floats[id]

    def __contains__(self, id: object) -> bool:
        return id in self.stored

    def __iter__(self) -> Iterator[str]:
        return iter(self.stored)

    def __len__(self) -> int:
        return len(self.stored)


@dataclass(frozen=True)
class Batch:
    """`values` has the dimensions (case, *axes), with the size 1 where it does not vary.

    `shape` is that of the cases as the user gave them: () for a single one.
    `series` has the lengths of each value that was given along its axes. The cases of a file
    have `lines`, and `labels` that name each input's column. `is_later_part` marks all but the
    first batch of a long file, in which a missing input can only refuse its cases.
    `passed` are the columns that are no inputs, and `index` is that of a pandas input.
    The `unasked` values were not supplied by the user, so no warning says that they are unused.
    While the `keeper` lives, pandas does not overwrite the arrays of a frame that were not copied.
    """

    shape: tuple[int, ...]
    values: Mapping[str, Floats]
    series: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    refused: Mapping[int, Sequence[str]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    labels: Mapping[str, str] = field(default_factory=dict)
    lines: NDArray[np.int64] | None = None
    is_later_part: bool = False
    passed: Mapping[str, Any] = field(default_factory=dict)
    index: Any = None
    unasked: frozenset[str] = frozenset()
    keeper: object = None

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def partial(self) -> frozenset[str]:
        if isinstance(self.values, _Read):
            return self.values.partial
        return frozenset(id for id, values in self.values.items() if has_nan(values))

    @property
    def stored(self) -> Mapping[str, Stored]:
        """As `values`, but a column of choices may still be coded."""
        return self.values.stored if isinstance(self.values, _Read) else self.values

    def of_cases(self, cases: slice | NDArray[np.intp]) -> dict[str, Floats]:
        return {id: floats_of(v[cases] if len(v) > 1 else v) for id, v in self.stored.items()}


@dataclass(frozen=True)
class Placed:
    """A value from a file. Its faults name the place, and a value given directly replaces it."""

    value: object
    place: Place


@dataclass(frozen=True)
class PerCase:
    """A column of a file, read already. Its first dimension is the cases, whatever its axes."""

    values: Floats
    label: str
    faults: Mapping[Index, TextError] = field(default_factory=dict)


class _Column(NamedTuple):
    subject: str
    quantity: Quantity
    values: Stored
    cases: tuple[int, ...]
    faults: dict[Index, TextError]
    has_gaps: bool = False

    @property
    def lengths(self) -> tuple[int, ...]:
        return self.values.shape[len(self.cases) :]

    def errors(self) -> Iterator[tuple[Index, InputError]]:
        """The first fault of each case."""
        seen = set()
        for index, fault in sorted(self.faults.items(), key=lambda item: item[0]):
            case, place = index[: len(self.cases)], index[len(self.cases) :]
            if case not in seen:
                seen.add(case)
                where = f", value {', '.join(str(i + 1) for i in place)}" if place else ""
                yield case, InputError(f"{self.subject}{where}: {fault.message}", fault.mend)


def together(errors: Sequence[Error]) -> Error:
    return errors[0] if len(errors) == 1 else InputError("\n\n".join(map(str, errors)))


def read_batch(
    supplied: Mapping[Quantity, object],
    errors: Sequence[Error] = (),
    lasting: Collection[Quantity] = (),
) -> Batch:
    """Read the values. One error reports the earlier `errors` and all that affect every case.

    The arrays of the `lasting` quantities will not change, so they need no copy.
    """
    errors, columns, notes = list(errors), [], list[str]()
    for (quantity, raw), column in zip(
        supplied.items(), _quiet_columns(supplied, lasting), strict=True
    ):
        if column is not None:
            columns.append(column)
            continue
        reader = ValueReader(quantity, is_from_file=isinstance(raw, Placed))
        try:
            column = _checked(_column(raw, reader))
        except TextError as error:
            errors.append(InputError(f"{_subject(quantity, raw)}: {error.message}", error.mend))
            continue
        notes += [*reader.notes, *_doubts(column)]
        if not column.cases:
            errors += [error for _, error in column.errors()]
        if column.values.shape or not column.has_gaps:
            columns.append(column)
    if errors:
        raise together(errors)
    shape = _case_shape(columns)
    refused: dict[int, list[str]] = {}
    for column in (column for column in columns if column.faults):
        reasons = np.full(column.cases, None, dtype=object)
        for case, fault in column.errors():
            reasons[case] = f"{fault.message}. {fault.mend}"
        flat = np.broadcast_to(reasons, shape).ravel()
        for index in np.flatnonzero(flat).tolist():
            refused.setdefault(index, []).append(flat[index])
    stored = {column.quantity.id: _lined_up(column, shape) for column in columns}
    partial = frozenset(c.quantity.id for c in columns if c.has_gaps and len(stored[c.quantity.id]))
    return Batch(
        shape,
        _Read(stored, partial),
        {c.quantity.id: c.lengths for c in columns if c.quantity.axes and c.lengths},
        refused,
        tuple(notes),
        {column.quantity.id: column.subject for column in columns},
    )


def _subject(quantity: Quantity, raw: object) -> str:
    if isinstance(raw, PerCase):
        return raw.label
    return f"{raw.place}: {quantity.id}" if isinstance(raw, Placed) else quantity.id


def _quiet_columns(
    supplied: Mapping[Quantity, object], lasting: Collection[Quantity]
) -> list[_Column | None]:
    def read(item: tuple[Quantity, object]) -> _Column | None:
        return _quiet_column(*item, item[0] in lasting)

    if sum(type(raw) is np.ndarray and raw.size >= SHARED_VALUES for raw in supplied.values()) < 2:
        return [*map(read, supplied.items())]
    columns: list[_Column | None] = []
    in_order(read, [*supplied.items()], columns.append)
    return columns


def _quiet_column(quantity: Quantity, raw: object, is_lasting: bool) -> _Column | None:
    """The usual case, which needs no reader: bare numbers of which there is nothing to say."""
    if quantity.choices or quantity.order or (values := _plain_numbers(raw, is_lasting)) is None:
        return None
    if not values.size or 0 < values.ndim < len(quantity.axes):
        return None
    (low, high), has_gaps = _quiet_range(quantity), False
    if values.size <= BLOCK_CASES or not _is_plainly_within(low, high, values):
        smallest, largest, has_gaps = _extent(values)
        if not low <= smallest <= largest <= high:
            return None
        if quantity.axes and values.size > BLOCK_CASES and smallest == largest and not has_gaps:
            # The time step of a log is often such a series. A program reads it as one number.
            values = np.broadcast_to(smallest, values.shape)
    cases = values.shape[: max(0, values.ndim - len(quantity.axes))]
    return _Column(quantity.id, quantity, values, cases, {}, has_gaps)


def _is_plainly_within(low: float, high: float, values: Floats) -> bool:
    """A test in one pass over a long array. If it fails, the values may still be within."""
    if -low == high == sys.float_info.max:
        return math.isfinite(np.einsum("i->", values.ravel()))
    if low > 0 or not least(values[:: len(values) // 16 + 1]) >= 0:
        return False
    # As unsigned integers, the floats from 0 up are in their order, and all others are above them.
    bits = values.view(np.uint64)
    most = (bits.flat[bits.argmax()] if is_searchable(bits) else bits.max()).view(np.float64)
    return bool(most <= high and not np.signbit(most))


def _column(raw: object, reader: ValueReader) -> _Column:
    quantity = reader.quantity
    if isinstance(raw, PerCase):
        return _Column(raw.label, quantity, raw.values, raw.values.shape[:1], dict(raw.faults))
    given = raw.value if isinstance(raw, Placed) else raw
    values: Stored | None = None if quantity.choices else _plain_numbers(given)
    if values is None and not quantity.axes:
        values = reader.coded(given)
    if values is None:
        values = reader.read(given)
    cases = values.shape[: max(0, len(values.shape) - len(quantity.axes))]
    return _Column(_subject(quantity, raw), quantity, values, cases, reader.faults)


def _plain_numbers(given: Any, is_lasting: bool = False) -> Floats | None:
    """Bare float64 numbers need none of the reader's tests, which are slow on a pandas series."""
    if (kind := type(given)) is np.ndarray and given.dtype is _FLOAT:
        numbers: Floats = given
        return numbers if is_lasting or numbers.size > BLOCK_CASES else numbers.copy()
    if kind is float:
        return np.array(given)
    is_pandas = kind.__name__ == "Series" and kind.__module__.partition(".")[0] == "pandas"
    return _plain_numbers(given.values) if is_pandas and given.dtype is _FLOAT else None


def _checked(column: _Column) -> _Column:
    """Remove the values that cannot be used, and record a fault for each."""
    quantity, values, faults = column.quantity, column.values, column.faults
    if isinstance(values, Coded):
        return column._replace(has_gaps=has_nan(values.meanings))
    axes = [local_name(axis) for axis in quantity.axes]
    if 0 < len(column.lengths) != len(axes):
        raise TextError(f"it runs along {listing(axes)}", f"Give lists in a list, {axes[0]} first.")
    if 0 in column.lengths:
        raise TextError("the series is empty", "Give at least one value.")
    allowed, unit = quantity.allowed, quantity.measure
    low, high, has_gaps = _extent(values)
    if faults or any(math.isinf(end) or is_outside(end, allowed) for end in (low, high)):
        is_bad = np.isinf(values) | is_outside(values, allowed)
        for index in map(tuple, np.argwhere(is_bad).tolist()) if is_bad.any() else ():
            value = float(values[index])
            if math.isinf(value):
                faults[index] = TextError("the number is infinite or too large", "Check it.")
            else:
                faults[index] = TextError(*range_fault(value, allowed, unit))
        values = np.where(is_bad, np.nan, values)
        has_gaps = has_nan(values)
    if quantity.order and column.lengths:
        disorder = TextError(f"the series is not {quantity.order}", "Sort it; remove repeats.")
        for *case, place in np.argwhere(_is_out_of_order(values, quantity.order)).tolist():
            faults.setdefault((*case, place + 1), disorder)
    return column._replace(values=values, has_gaps=has_gaps)


def _extent(values: Floats) -> tuple[float, float, bool]:
    """The least and the greatest value, and whether any is absent."""
    if not values.size:
        return math.nan, math.nan, False
    if not values.ndim:
        return (only := float(values)), only, math.isnan(only)
    low, high = extent(values)
    if not math.isnan(low):
        return low, high, False
    return float(np.fmin.reduce(values, axis=None)), float(np.fmax.reduce(values, axis=None)), True


def _doubts(column: _Column) -> Iterator[str]:
    """Warn of likely typing errors that no range refuses, such as 92 for 92 %.

    `quiet_range` must leave out every value that this function warns of.
    """
    quantity = column.quantity
    if quantity.measure.is_percent and quantity.range.high is None:
        values = floats_of(column.values)
        large = values[values > LARGEST_USUAL_RATIO]
        if large.size:
            shown = amount_text(float(large[0]), quantity.measure)
            yield f"{quantity.id} is {shown}: a bare number is the fraction. Add % for percent"


def _is_out_of_order(values: Floats, order: str) -> Mask:
    before, after = values[..., :-1], values[..., 1:]
    return (after < before if order == "ascending" else after > before) | is_close(before, after)


def is_refused(values: Floats, quantity: Quantity) -> Mask:
    """For each case, whether its value is infinite, out of range or out of order."""
    refused = per_case(np.isinf(values) | is_outside(values, quantity.allowed))
    if quantity.order:
        refused = refused | per_case(_is_out_of_order(values, quantity.order))
    return refused


def _case_shape(columns: Sequence[_Column]) -> tuple[int, ...]:
    shapes = {column.cases for column in columns if column.cases}
    if len(shapes) <= 1:
        return next(iter(shapes), ())
    # NumPy would stretch a list of one beside a longer one, though it is more likely cut short.
    if len({shape for shape in shapes if len(shape) == 1}) <= 1:
        try:
            return np.broadcast_shapes(*shapes)
        except ValueError:
            pass
    sizes = (f"{c.quantity.id} has {' by '.join(map(str, c.cases))}" for c in columns if c.cases)
    raise InputError(
        f"the inputs differ in their number of cases: {listing(sizes)}",
        "Give each input one value per case, or a single value for all.",
    )


def _lined_up(column: _Column, shape: tuple[int, ...]) -> Stored:
    if column.cases == shape and len(shape) == 1 and not column.quantity.axes:
        return column.values
    values, lengths = floats_of(column.values), column.lengths or (1,) * len(column.quantity.axes)
    if not column.cases:
        return values.reshape((1, *lengths))
    if column.cases != shape:
        values = np.broadcast_to(values.reshape(column.cases + lengths), shape + lengths)
    return values.reshape((math.prod(shape), *lengths))


def axis_lengths(plan: Plan, batch: Batch, catalogue: Catalogue) -> tuple[dict[str, int], set[str]]:
    """The length of each axis that has one, and the unused inputs that served to give it."""
    found: dict[str, dict[str, int]] = {}
    for fixed in plan.lengths:
        owner = fixed.owner or "the axis itself"
        owner = f"the list that fills the gaps of {owner}" if owner in batch.series else owner
        found.setdefault(fixed.axis, {})[owner] = fixed.length
    used = plan.supplied_ids
    for id in batch.series.keys() & used:
        for axis, length in zip(catalogue.quantity(id).axes, batch.series[id], strict=True):
            found.setdefault(axis, {})[id] = length
    open_axes, helping = set(plan.axes) - found.keys(), set()
    for id in batch.series.keys() - used:
        for axis, length in zip(catalogue.quantity(id).axes, batch.series[id], strict=True):
            if axis in open_axes:
                found.setdefault(axis, {})[id] = length
                helping.add(id)
    return {axis: _agreed(catalogue, axis, owners) for axis, owners in found.items()}, helping


def _agreed(catalogue: Catalogue, axis: str, owners: Mapping[str, int]) -> int:
    length, *others = {*owners.values()}
    if others:
        raise InputError(
            f"series along {local_name(axis)} differ in length: {_lengths_text(owners)}",
            "Give them all the same length. A single value holds for every place.",
        )
    if (most := catalogue.axis(axis).max_length) and length > most:
        raise InputError(
            f"the axis {local_name(axis)} has at most {most} places, "
            f"but there are {_lengths_text(owners)}",
            "Shorten the series.",
        )
    return length


def _lengths_text(owners: Mapping[str, int]) -> str:
    by_length: dict[int, list[str]] = {}
    for owner in sorted(owners):
        by_length.setdefault(owners[owner], []).append(owner)
    groups = (f"{counted(n, 'value')} in {listing(ids, most=4)}" for n, ids in by_length.items())
    return "; ".join(groups)
