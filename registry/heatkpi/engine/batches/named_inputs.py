"""Reads a mapping or a data frame of inputs, whose names need not include their method."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from heatkpi.engine.batches.batch import Batch, Placed, read_batch
from heatkpi.engine.batches.name_lookup import find_quantity
from heatkpi.engine.batches.pandas_frames import arrays_of, labels_of
from heatkpi.errors import Error, InputError, UnknownNameError
from heatkpi.language.headers import split_bracket
from heatkpi.model.objects import Catalogue, Quantity

# For a name, and whether it is a frame's header: its quantity, and the unit in the header.
KnownNames = dict[tuple[Any, bool], tuple[Quantity, str]]

_MOST_KNOWN = 20_000


def _is_frame(inputs: Any) -> bool:
    return hasattr(type(inputs), "columns")


def input_names(inputs: Any) -> list[Any]:
    if inputs is None:
        return []
    if hasattr(type(inputs), "collect"):
        raise InputError("a lazy frame has no values yet", "Call its collect() first.")
    if _is_frame(inputs):
        # The columns of an Arrow table are its arrays.
        columns = inputs.column_names if hasattr(type(inputs), "column_names") else inputs.columns
        return labels_of(columns) if hasattr(columns, "tolist") else list(columns)
    if hasattr(inputs, "keys"):
        return list(inputs.keys())
    raise InputError("the inputs must be a mapping or a frame", 'Write {"name": value, ...}.')


def by_name(inputs: Any) -> dict[Any, Any]:
    return {name: inputs[name] for name in input_names(inputs)}


def read_inputs(
    inputs: Any, catalogue: Catalogue, home: Sequence[str], known: KnownNames | None = None
) -> Batch:
    """`known` keeps the names that were found, for later calls with this catalogue and home."""
    known, names = {} if known is None else known, input_names(inputs)
    is_frame = _is_frame(inputs)
    arrays, keeper = arrays_of(inputs, names)
    supplied: dict[Quantity, object] = {}
    passed, units = {}, {}
    errors: list[Error] = []
    notes = []
    for name in names:
        raw = arrays[name] if name in arrays else inputs[name]
        try:
            if (found := known.get((name, is_frame))) is None:
                bare, unit = _name_and_unit(name) if is_frame else (name, "")
                quantity = catalogue.quantity(find_quantity(bare, catalogue, home))
                if len(known) >= _MOST_KNOWN:
                    known.clear()
                found = known[name, is_frame] = quantity, unit
            quantity, unit = found
            if quantity in supplied and not _replaces(raw, supplied[quantity]):
                raise InputError(f"{quantity.id} is supplied twice", "Give it once.")
            if quantity.axes:
                # A bare array has lost the labels of its rows.
                raw = by_label(inputs[name] if name in arrays else raw, quantity, catalogue)
            supplied[quantity] = raw
            if unit and not quantity.choices:
                units[quantity] = unit
        except InputError as error:
            # A frame may well have a column for the model's name.
            if isinstance(error, UnknownNameError) and is_frame:
                passed[name] = inputs[name]
                guess = f". {error.mend}" if error.mend.startswith("Did") else ""
                notes.append(f"the column {name!r} is no quantity, and is not used{guess}")
            elif isinstance(raw, Placed):
                errors.append(InputError(f"{raw.place}: {error.message}", error.mend))
            else:
                errors.append(error)
    with_units = {q: {"value": supplied[q], "unit": unit} for q, unit in units.items()}
    lasting = {q for q, raw in supplied.items() if type(raw) is np.ndarray} if keeper else ()
    batch = read_batch(supplied | with_units, errors, lasting)
    index = inputs.index if arrays and supplied else _shared_index(supplied)
    return replace(batch, notes=(*notes, *batch.notes), passed=passed, index=index, keeper=keeper)


def _replaces(later: object, earlier: object) -> bool:
    return isinstance(earlier, Placed) and not isinstance(later, Placed)


def _name_and_unit(header: Any) -> tuple[Any, str]:
    return (split_bracket(header) if isinstance(header, str) else None) or (header, "")


def by_label(raw: Any, quantity: Quantity, catalogue: Catalogue) -> object:
    """A mapping or a pandas series whose keys are an axis's labels, in that axis's order."""
    if isinstance(raw, Placed):
        return replace(raw, value=by_label(raw.value, quantity, catalogue))
    labels = catalogue.axis(quantity.axes[0]).labels if quantity.axes else ()
    if labels and hasattr(raw, "keys") and len(raw) and set(raw.keys()) <= set(labels):
        rows = [raw.get(label) for label in labels]
        return _filled(rows, replace(quantity, axes=quantity.axes[1:]), catalogue)
    return raw


def _filled(rows: list[Any], inner: Quantity, catalogue: Catalogue) -> list[Any]:
    """On further axes, a label that is left out or has a single value fills its whole row."""
    if not inner.axes:
        return rows
    rows = [by_label(row, inner, catalogue) for row in rows]
    bare = [row.get("value") if isinstance(row, Mapping) else row for row in rows]
    shapes = [np.shape(np.asarray(row, dtype=object)) for row in bare]
    whole = max(shapes, key=len)
    return [
        row if shape else np.full(whole, row, dtype=object).tolist()
        for row, shape in zip(rows, shapes, strict=True)
    ]


def _shared_index(supplied: Mapping[Quantity, object]) -> Any:
    """Check that the indexes agree: pandas aligns values by index, and heatkpi by position."""
    indexed: dict[str, Any] = {
        quantity.id: index
        for quantity, raw in supplied.items()
        if hasattr(index := getattr(raw, "index", None), "equals")
    }
    first: Any = next(iter(indexed.values()), None)
    for id, index in indexed.items():
        if len(index) == len(first) and not index.equals(first):
            raise InputError(
                f"{id} and {next(iter(indexed))} have different indexes",
                "Align them, or give their values with to_numpy().",
            )
    return first
