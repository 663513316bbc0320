"""The clauses on worked examples, with the results as they come out now."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.planning.origins import Request
from heatkpi.engine.results.outcome import Outcome
from heatkpi.errors import Error
from heatkpi.ids import local_name
from heatkpi.model.objects import Example, Expectation, Method, Quantity
from heatkpi.publish.documents import givens, grids, phrases
from heatkpi.publish.documents.blocks import Block, Note, Paragraph, Section, Table, Text, listed
from heatkpi.publish.documents.givens import MOST_IN_A_LINE
from heatkpi.publish.documents.phrases import in_unit, prose, sentence, sentences, shown, spoken
from heatkpi.review.examples import example_findings
from heatkpi.typeset.notation import Notation

Inputs = Mapping[str, Floats]

_INPUT_DIGITS = 12
_ORIGINS = {
    "printed": "The stated results are printed in the source",
    "published": "The stated results are published",
}


@dataclass(frozen=True)
class _Result:
    """The first dimension of its values is the cases."""

    quantity: Quantity
    calculated: Floats
    stated: Floats | None
    tolerance: float

    @property
    def digits(self) -> int:
        """Enough to compare it with what is stated."""
        stated = [] if self.stated is None else self.stated.ravel().tolist()
        return 8 if any(f"{value:.5g}" != f"{value:.8g}" for value in stated) else 5


def example_sections(notation: Notation, method: Method) -> list[Section]:
    in_full: dict[str, Inputs] = {}
    return [_section(notation, example, in_full) for example in method.examples.values()]


def _section(notation: Notation, example: Example, in_full: dict[str, Inputs]) -> Section:
    """`in_full` has the inputs of the examples so far that list them all, and gains this one's."""
    blocks = phrases.paragraphs(notation, example.description)
    faults = [finding.message for finding in example_findings(notation.catalogue, example)]
    targets = tuple(expectation.quantity for expectation in example.expectations)
    calculation = Calculation(notation.catalogue, Request(targets, variants=example.variants), ())
    try:
        outcome = calculation.outcome(calculation.read(example.inputs))
    except Error:
        outcome = None  # `faults` says why.
    if outcome:
        shows_stated = bool(faults) or example.origin in _ORIGINS
        results = list(_results(notation, example, outcome, shows_stated))
        if example.variants:
            blocks.append(Paragraph(("It is calculated ", *phrases.under(example.variants), ".")))
        if outcome.batch.size == 1:
            inputs = {id: values[0] for id, values in outcome.batch.values.items()}
            if reference := _as_earlier(notation, inputs, in_full):
                blocks += [reference, *_one_case(notation, {}, results)]
            else:
                in_full[example.id] = inputs
                blocks += _one_case(notation, inputs, results)
        else:
            blocks += _cases(notation, outcome, results)
        warnings = (
            text for text in outcome.remarks.warnings if any(w in text for w in example.warns)
        )
        blocks += [Note("Warning", sentence(prose(notation, text))) for text in warnings]
    reasons = (fault.removeprefix(f"example {example.id}: ") for fault in faults)
    blocks += [Note("Fails", sentence(prose(notation, reason))) for reason in reasons]
    if source := sentences(phrases.origin(example.ref, ""), (_ORIGINS.get(example.origin, ""),)):
        blocks.append(Note("Source", source))
    title = prose(notation, example.title) or (spoken(local_name(example.id)),)
    return Section(title, tuple(blocks), f"example:{example.id}")


def _results(
    notation: Notation, example: Example, outcome: Outcome, shows_stated: bool
) -> Iterator[_Result]:
    outputs = {step.id: values for step, values in outcome.outputs}
    for expectation in example.expectations:
        quantity = notation.catalogue.quantity(expectation.quantity)
        values = outputs[quantity.id]
        stated = _stated(quantity, expectation, values) if shows_stated else None
        shape = (outcome.batch.size, *values.shape[values.ndim - len(quantity.axes) :])
        tolerance = max((cell.tolerance or 0 for cell in expectation.cells), default=0)
        yield _Result(
            quantity,
            values.reshape(shape),
            None if stated is None else stated.reshape(shape),
            tolerance,
        )


def _stated(quantity: Quantity, expectation: Expectation, values: Floats) -> Floats | None:
    """None if it has another shape than the result."""
    numbers = [
        quantity.choices.index(cell.value) if isinstance(cell.value, str) else cell.value
        for cell in expectation.cells
    ]
    stated = np.array(numbers, dtype=np.float64).reshape(expectation.shape)
    return np.broadcast_to(stated, values.shape) if stated.shape in ((), values.shape) else None


def _as_earlier(notation: Notation, inputs: Inputs, earlier: Mapping[str, Inputs]) -> Block | None:
    """Names only what differs from an earlier example, where that spares the reader a table."""
    if len(inputs) <= MOST_IN_A_LINE:
        return None

    def differences(theirs: Inputs) -> tuple[dict[str, Floats], list[str]]:
        changed = {
            id: values
            for id, values in inputs.items()
            if id not in theirs or not np.array_equal(values, theirs[id], equal_nan=True)
        }
        return changed, [id for id in theirs if id not in inputs]

    found = {id: differences(theirs) for id, theirs in earlier.items()}
    if not found:
        return None
    nearest = min(found, key=lambda id: sum(map(len, found[id])))
    changed, dropped = found[nearest]
    is_near = len(changed) + len(dropped) <= MOST_IN_A_LINE < len(inputs) - len(changed)
    if not is_near or givens.tabulated(notation, changed):
        return None
    without = listed(((notation.symbol(id),) for id in dropped), last=" and ")
    changes = givens.in_a_line(notation, changed, _INPUT_DIGITS)
    parts = [without and ("without ", *without), changes and ("with ", *changes)]
    but = listed(parts, " and ")
    opening = ("The inputs are those of ", phrases.clause_of("example", nearest))
    return Paragraph(sentence(listed([opening, but], ", but ")))


def _given(notation: Notation, inputs: Inputs) -> list[Block]:
    if len(inputs) > MOST_IN_A_LINE:
        return [givens.input_table(notation, inputs, _INPUT_DIGITS)]
    line = givens.in_a_line(notation, inputs, _INPUT_DIGITS)
    return [Paragraph(("Given: ", *line, "."))] if line else []


def _cases(notation: Notation, outcome: Outcome, results: Sequence[_Result]) -> list[Block]:
    inputs = outcome.batch.values
    common = {id: values[0] for id, values in inputs.items() if len(values) == 1}
    groups = [[givens.input_column(notation, id, v)] for id, v in inputs.items() if len(v) > 1]
    groups += [_columns(notation, result, slice(None)) for result in results]
    keys = [grids.counting("Case", outcome.batch.size)]
    return [*_given(notation, common), *grids.from_columns(keys, groups)]


def _one_case(notation: Notation, inputs: Inputs, results: Sequence[_Result]) -> Iterator[Block]:
    series = givens.tabulated(notation, inputs)
    in_tables = {id for own in series.values() for id in own}
    yield from _given(notation, {id: v for id, v in inputs.items() if id not in in_tables})
    groups = {
        axis: [[givens.input_column(notation, id, values)] for id, values in own.items()]
        for axis, own in series.items()
    }
    short = []
    for result in results:
        values, axes = result.calculated[0], result.quantity.axes
        is_long = values.size > MOST_IN_A_LINE or (values.size > 1 and axes[0] in series)
        if values.ndim == 1 and is_long and values.size <= phrases.MOST_PLACES:
            groups.setdefault(axes[0], []).append(_columns(notation, result, 0))
        else:
            short.append(result)
    for axis, own in groups.items():
        _, cells = own[0][0]
        yield from grids.from_columns([grids.places(notation.catalogue, axis, len(cells))], own)
    if short:
        yield _result_table(notation, short)


def _columns(notation: Notation, result: _Result, cases: int | slice) -> list[grids.Column]:
    """A row for each of several cases, or for each place of one case."""
    quantity = result.quantity

    def column(values: Floats, side: str) -> grids.Column:
        head = listed([(notation.symbol(quantity.id), *in_unit(quantity)), (side,)])
        if values.size == len(values):
            return head, grids.column(quantity, values.ravel(), side == "stated", result.digits)
        return head, [shown(quantity, row, result.digits, has_unit=False) for row in values]

    if result.stated is None:
        return [column(result.calculated[cases], "result")]
    return [column(result.stated[cases], "stated"), column(result.calculated[cases], "calculated")]


def _result_table(notation: Notation, results: Sequence[_Result]) -> Table:
    has_stated = any(result.stated is not None for result in results)

    def cells(result: _Result) -> Iterator[Text]:
        def text(values: Floats | None) -> Text:
            if values is None:
                return ("–",)
            return shown(result.quantity, values, result.digits, has_unit=False)

        yield (notation.symbol(result.quantity.id),)
        yield phrases.title_of(notation, result.quantity)
        yield from [text(result.stated)] * has_stated
        yield text(result.calculated)
        if has_stated:
            is_loose = result.tolerance and not result.quantity.choices
            yield ("±" + phrases.bare(result.quantity, result.tolerance) if is_loose else "–",)
        yield phrases.unit_of(result.quantity)

    names = ("Stated", "Calculated", "Tolerance") if has_stated else ("Value",)
    head = tuple((text,) for text in ("Symbol", "Result", *names, "Unit"))
    return Table(head, tuple(tuple(cells(each)) for each in results), f"ll{'r' * len(names)}l")
