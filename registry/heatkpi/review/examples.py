"""Runs a method's worked examples."""

import math
from collections.abc import Iterator

import numpy as np

from heatkpi.engine.calculation import Calculation
from heatkpi.engine.planning.origins import Request
from heatkpi.errors import Error
from heatkpi.model.objects import Catalogue, Example, Expectation, Expected, Quantity
from heatkpi.model.ranges import amount_text
from heatkpi.review.report import Finding
from heatkpi.wording import quoted

_AGREEMENT = 1e-9
_MEND = "Find out which is wrong, the formula or the example. `eval --explain` shows each step."


def example_findings(catalogue: Catalogue, example: Example) -> Iterator[Finding]:
    def finding(message: str, mend: str = _MEND, cell: Expected | None = None) -> Finding:
        place = cell.place if cell else example.place
        return Finding("example", example.id, f"example {example.id}: {message}", mend, place)

    targets = tuple(expectation.quantity for expectation in example.expectations)
    calculation = Calculation(catalogue, Request(targets, variants=example.variants), ())
    try:
        result = calculation.evaluate(calculation.read(example.inputs))
    except Error as error:
        yield finding(error.message, error.mend or "Mend the example's inputs.")
        return
    for reason in dict.fromkeys(result.refused.values()):
        yield finding(f"a case is refused: {reason}", "Mend the example's inputs.")
    values = result.to_dict()["results"]
    for expectation in example.expectations if not result.refused else ():
        got = np.array(values[expectation.quantity]["value"], dtype=object)
        quantity = catalogue.quantity(expectation.quantity)
        for message, cell in _mismatches(quantity, expectation, got):
            yield finding(message, cell=cell)
    for words in example.warns:
        if not any(words in warning for warning in result.warnings):
            yield finding(f"no warning holds {quoted(words)}", "Check the warning's condition.")


def _mismatches(
    quantity: Quantity,
    expectation: Expectation,
    got: np.ndarray[tuple[int, ...], np.dtype[np.object_]],
) -> Iterator[tuple[str, Expected]]:
    cells = expectation.cells
    if expectation.shape and expectation.shape != got.shape:
        sizes = (" by ".join(map(str, shape)) or "1" for shape in (got.shape, expectation.shape))
        yield "{} has {} values, but {} are expected".format(quantity.id, *sizes), cells[0]
        return
    for index, value in enumerate(got.ravel().tolist()):
        cell = cells[index if expectation.shape else 0]
        value = str(value).lower() if isinstance(value, bool) else value
        if not _agrees(value, cell):
            shown = amount_text(value, quantity.measure, 10) if isinstance(value, float) else value
            expected = _expected_text(cell, quantity)
            yield f"{quantity.id} is {shown or 'undefined'}, but {expected} is expected", cell


def _expected_text(cell: Expected, quantity: Quantity) -> str:
    """In the unit of the result, so that 85 % is not set against 0.83."""
    if not isinstance(cell.value, float):
        return cell.text
    own = amount_text(cell.value, quantity.measure, 10)
    unit, written_unit = (text.partition(" ")[2] for text in (own, cell.text))
    if unit == written_unit or not (written_unit or quantity.measure.is_percent):
        return cell.text
    return f"{own} (written as {cell.text})"


def _agrees(value: float | str | None, cell: Expected) -> bool:
    if not (isinstance(value, float) and isinstance(cell.value, float)):
        return value == cell.value
    slack = (cell.tolerance or 0) * (1 + _AGREEMENT)
    return math.isclose(value, cell.value, rel_tol=_AGREEMENT, abs_tol=slack or 1e-12)
