"""Computes a written method with the reference evaluator, and compares it with the workbook."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.arrays.trace import needed
from heatkpi.engine.calculation_cache import Calculations
from heatkpi.engine.plan import Operation, Plan
from heatkpi.importing.layout.blocks import Axis
from heatkpi.importing.translating import logic
from heatkpi.importing.translating.storing import Stored
from heatkpi.importing.translating.terms import Kind, Quantity
from heatkpi.importing.workbook.book import Book, Cell, Constant, ErrorValue
from heatkpi.importing.writing.files import value_text
from heatkpi.importing.writing.printing import Printer, number_text
from heatkpi.model.library import Library
from heatkpi.wording import quoted

TOLERANCE = 1e-9
_TYPES = {Kind.NUMBER: float, Kind.TEXT: str, Kind.TRUTH: bool}


@dataclass
class Comparison:
    """`differing` says how each such cell differs. `expected` is the `expect` of the example."""

    differing: dict[Cell, str] = field(default_factory=dict)
    expected: dict[str, Any] = field(default_factory=dict)
    branches: int = 0
    branches_reached: int = 0


def compare(
    book: Book,
    library: Library,
    method: str,
    blocks: Sequence[Stored],
    axes: Sequence[Axis],
    printer: Printer,
) -> Comparison:
    ids = {q: f"{method}.{q.name}" for stored in blocks for q in stored.quantities}
    plan = Calculations(library).prepare(list(ids.values()), [], None).plan(frozenset())
    done = run(plan, {}, {f"{method}.{axis.name}": axis.length for axis in axes})
    steps = {plan.steps[index].id: index for index in plan.targets}
    comparison = Comparison()
    for stored in blocks:
        found = {q: _decoded(done, steps[ids[q]]) for q in stored.quantities}
        _compare_block(book, stored, found, printer, comparison)
    comparison.branches_reached, comparison.branches = _branches(done)
    return comparison


def _decoded(done: Run, step: int) -> list[float | str | None]:
    choices = done.plan.steps[step].choices
    numbers = np.ravel(done.along_its_axes(step)).tolist()
    return [None if math.isnan(x) else choices[int(x)] if choices else x for x in numbers]


def _compare_block(
    book: Book,
    stored: Stored,
    found: Mapping[Quantity, list[float | str | None]],
    printer: Printer,
    comparison: Comparison,
) -> None:
    block = stored.quantities[0].block
    last = logic.branches(stored.value)[-1][1]
    for place, cell in block.cells.items():
        if cell in book.sources and cell in book.values:
            own = ((q, each[place]) for q, each in found.items() if each[place] is not None)
            quantity, value = next(own, (None, last.value if last.is_literal else None))
            if not _agrees(quantity, value, book.values[cell], printer):
                comparison.differing[cell] = (
                    f"heatkpi computes {_said(value)}, but the workbook has stored "
                    f"{_said(book.values[cell])}"
                )
    cells = block.cells.values()
    if not comparison.differing and all(c in book.values or c not in book.sources for c in cells):
        for quantity, computed in found.items():
            comparison.expected[quantity.name] = _expectation(book, quantity, computed, printer)


def _agrees(quantity: Quantity | None, value: Constant, saved: Constant, printer: Printer) -> bool:
    if quantity and quantity.kind is Kind.TRUTH:
        value = value == "true"
    # LibreOffice stores TRUE as 1 unless its cell is formatted as a truth value, and the reverse.
    if isinstance(value, float | bool) and isinstance(saved, float | bool):
        return math.isclose(value, saved, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    if isinstance(value, str) and isinstance(saved, str):
        return value == (printer.words.get(saved) if quantity else saved)
    return value is None and isinstance(saved, ErrorValue)


def _said(value: Constant) -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, float):
        return f"{value:.12g}"
    return (
        value.text if isinstance(value, ErrorValue) else "no value" if value is None else str(value)
    )


def _expectation(
    book: Book, quantity: Quantity, computed: list[float | str | None], printer: Printer
) -> Any:
    texts, tolerance = [], 0.0
    for place, own in enumerate(computed):
        saved = book.values.get(quantity.block.cells[place], 0.0) if own is not None else None
        if saved is None or isinstance(saved, ErrorValue):
            texts.append("undefined")
            continue
        saved = _TYPES[quantity.kind](saved)
        texts.append(value_text(quantity, saved, printer))
        if isinstance(own, float) and not math.isclose(own, saved, rel_tol=TOLERANCE / 2):
            tolerance = TOLERANCE
    value = texts if quantity.axes else texts[0]
    if not tolerance:
        return value
    # What remains of a difference of equal numbers has no digit in common with Excel's.
    largest = max(abs(each) for each in computed if isinstance(each, float))
    return {"value": value, "tol": number_text(float(f"{tolerance * max(1, largest):.1e}"))}


def _is_piecewise(plan: Plan, operation: Operation) -> bool:
    """Whether it is a written Piecewise, other than one that asks if an input is filled."""
    if operation.name != "select" or operation.options not in (("numbers",), ("choices",)):
        return False
    test = plan.operations[operation.operands[0]]
    asked = plan.operations[test.operands[0]] if test.name == "defined" else None
    return not (asked and plan.steps[asked.step].origin == "default")


def _is_undefined(operation: Operation) -> bool:
    return operation.name == "constant" and all(map(math.isnan, operation.numbers))


def _branches(done: Run) -> tuple[int, int]:
    """How many of the method's branches and table entries the run took, and how many there are."""
    everywhere = {done.plan.steps[index].slot for index in done.plan.targets}
    masks = needed(done, {slot: np.ones(done.values[slot].shape, bool) for slot in everywhere})
    reached = count = 0
    for slot, operation in enumerate(done.plan.operations):
        tests = [done.values[each] for each in operation.operands[::2]]
        if operation.name == "choose":
            tests = [tests[0] == entry for entry in range(len(operation.operands) - 1)]
        elif not _is_piecewise(done.plan, operation):
            continue
        elif _is_undefined(done.plan.operations[operation.operands[-1]]):
            tests.pop()
        is_open = masks.get(slot, np.False_)
        for test in tests:
            reached += bool(np.any(is_open & (test == 1)))
            is_open = is_open & (test == 0)
        count += len(tests)
    return reached, count
