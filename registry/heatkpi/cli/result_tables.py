"""Lays results out as tables. With two results, the second stands beside the first."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from heatkpi.cli import console
from heatkpi.engine.result import Result
from heatkpi.model.objects import Quantity, local_name
from heatkpi.model.ranges import amount_text
from heatkpi.registry import Registry

# Sources print whole percent, and a performance factor to a few decimals.
_PERCENT_DIGITS, _DIGITS = 3, 5
_MOST_ROWS = 100


@dataclass(frozen=True)
class _Column:
    head: str
    quantity: Quantity
    values: Any

    def text(self, value: Any, digits: int | None) -> str:
        if value is None:
            return "undefined"
        if not isinstance(value, float):
            return str(value).lower() if isinstance(value, bool) else str(value)
        unit = self.quantity.measure
        return amount_text(value, unit, digits or (_PERCENT_DIGITS if unit.is_percent else _DIGITS))


def _values(result: Result) -> dict[str, Any]:
    records = result.to_dict()["results"]
    return {id: np.array(record["value"], dtype=object) for id, record in records.items()}


def _head(id: str, index: int, names: Sequence[str]) -> str:
    return f"{id} ({names[index]})" if index else id


def print_results(
    registry: Registry,
    results: Sequence[Result],
    names: Sequence[str],
    digits: int | None,
    targets: Sequence[str],
) -> None:
    """The series of a whole method are only named: they would bury its KPIs."""
    values = [_values(result) for result in results]
    asked = {name for target in targets for name in (target, local_name(target))}
    singles: list[list[str]] = []
    tables: dict[tuple[tuple[str, ...], tuple[int, ...]], list[_Column]] = {}
    left_out = []
    for id in dict.fromkeys(id for own in values for id in own):
        quantity = registry[id]
        columns = {
            index: _Column(_head(id, index, names), quantity, own[id])
            for index, own in enumerate(values)
            if id in own
        }
        if not any(column.values.ndim for column in columns.values()):
            texts = {i: column.text(column.values.item(), digits) for i, column in columns.items()}
            cells = (texts.get(index, "lacks inputs") for index in range(len(results)))
            singles.append([id, *cells, quantity.title])
        elif quantity.axes and asked.isdisjoint([id, local_name(id), quantity.name]):
            left_out.append(id)
        else:
            for column in columns.values():
                tables.setdefault((quantity.axes, column.values.shape), []).append(column)
    if singles:
        head = [["", *names, ""]] if len(results) > 1 else []
        console.print_table([*head, *singles], right=range(1, 1 + len(results)))
    for number, ((axes, shape), group) in enumerate(tables.items()):
        if singles or number:
            print()
        _print_series(registry, axes, shape, group, digits)
    if left_out:
        print()
        console.print_wrapped(f"Series, shown if named as targets: {', '.join(left_out)}")


def _print_series(
    registry: Registry,
    axes: tuple[str, ...],
    shape: tuple[int, ...],
    columns: list[_Column],
    digits: int | None,
) -> None:
    """One row for each case and place, in as many blocks of columns as the console needs."""
    axes = axes if len(shape) >= len(axes) else ()
    labels = [registry.method(id.partition(".")[0]).axes[id].labels for id in axes]
    case_dims = len(shape) - len(axes)
    places = list(islice(np.ndindex(shape), _MOST_ROWS))
    margin = [["case", *(str(place[dim]) for place in places)] for dim in range(case_dims)]
    for dim, (axis, own) in enumerate(zip(axes, labels, strict=True), case_dims):
        texts = (own[place[dim]] if own else str(place[dim] + 1) for place in places)
        margin.append([local_name(axis), *texts])
    block = list(margin)
    for column in columns:
        cells = [column.head, *(column.text(column.values[place], digits) for place in places)]
        if len(block) > len(margin) and _width([*block, cells]) > console.width():
            _print_block(block)
            print()
            block = list(margin)
        block.append(cells)
    _print_block(block)
    if (rest := math.prod(shape) - len(places)) > 0:
        print(f"and {rest} more rows: --format csv or json has them all")


def _width(columns: Sequence[Sequence[str]]) -> int:
    return sum(max(map(len, column)) + 2 for column in columns)


def _print_block(columns: Sequence[Sequence[str]]) -> None:
    console.print_table(list(zip(*columns, strict=True)), right=range(len(columns)))


def csv_rows(results: Sequence[Result], names: Sequence[str]) -> Iterator[list[Any]]:
    """A row for each case. A series has a column for each place, counted from 1."""
    heads: list[str] = []
    blocks = []
    for index, result in enumerate(results):
        for id, values in _values(result).items():
            places = values.shape[len(result.shape) :]
            unit = "" if result.unit(id) == "-" else f" [{result.unit(id)}]"
            for place in np.ndindex(places):
                numbered = id + "".join(f"#{number + 1}" for number in place)
                heads.append(_head(numbered, index, names) + unit)
            blocks.append(values.reshape(math.prod(result.shape), math.prod(places)))
    yield heads
    yield from np.concatenate(blocks, axis=1).tolist()
