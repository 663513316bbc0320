"""The clauses on worked examples, with the results as they come out now."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.planning.origins import Request
from heatkpi.engine.results.outcome import Outcome
from heatkpi.errors import Error
from heatkpi.ids import local_name
from heatkpi.locales import N_, _, colon, list_phrase, phrase
from heatkpi.model.objects import Example, Expectation, Method, Quantity
from heatkpi.publish.documents import givens, grids, phrases, standard_wording
from heatkpi.publish.documents.blocks import Block, Note, Paragraph, Section, Table, Text, listed
from heatkpi.publish.documents.givens import MOST_IN_A_LINE
from heatkpi.publish.documents.phrases import in_unit, prose, sentence, sentences, shown, spoken
from heatkpi.publish.documents.working import Working
from heatkpi.review.examples import example_findings
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.standard import is_standard
from heatkpi.typeset.steps import step_symbol
from heatkpi.typeset.tree import Symbol

Inputs = Mapping[str, Floats]

_INPUT_DIGITS = 12
_MOST_STEPS = 30
FROM_SOURCE = {
    "printed": N_("The stated results are printed in the source"),
    "published": N_("The stated results are published"),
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
    blocks = phrases.paragraphs(notation, example.description)
    faults = [finding.message for finding in example_findings(notation.catalogue, example)]
    if outcome := _outcome(notation, example):
        shows_stated = bool(faults) or example.origin in FROM_SOURCE
        results = list(_results(notation, example, outcome, shows_stated))
        if example.variants:
            under = phrases.under(example.variants)
            blocks.append(Paragraph(phrase(_("It is calculated {under}."), under=under)))
        blocks += without_captions(_values(notation, example, outcome, results, in_full))
        warnings = (
            text for text in outcome.remarks.warnings if any(w in text for w in example.warns)
        )
        blocks += [Note(_("Warning"), sentence(prose(notation, text))) for text in warnings]
    reasons = (fault.removeprefix(f"example {example.id}: ") for fault in faults)
    blocks += [Note(_("Fails"), sentence(prose(notation, reason))) for reason in reasons]
    origin = _(FROM_SOURCE[example.origin]) if example.origin in FROM_SOURCE else ""
    if source := sentences(phrases.origin(example.ref, ""), (origin,)):
        blocks.append(Note(_("Source"), source))
    title = prose(notation, example.title) or (spoken(local_name(example.id)),)
    return Section(title, tuple(blocks), f"example:{example.id}")


def calculated_blocks(
    notation: Notation, example: Example, in_full: dict[str, Inputs]
) -> list[Block]:
    """The inputs, and what the formulas give on the way to the results. Empty if they give none."""
    outcome = _outcome(notation, example)
    if not outcome or outcome.refused:
        return []
    results = list(_results(notation, example, outcome, shows_stated=False))
    if outcome.batch.size == 1:
        results = _with_steps(notation, outcome, results)
    return _values(notation, example, outcome, results, in_full)


def without_captions(blocks: Iterable[Block]) -> Iterator[Block]:
    """Such tables take no numbers. A matrix needs its caption, so that goes on a line above it."""
    for block in blocks:
        if isinstance(block, Table) and any(isinstance(each, Symbol) for each in block.caption):
            yield Paragraph(block.caption)
        yield replace(block, caption=()) if isinstance(block, Table) else block


def _outcome(notation: Notation, example: Example) -> Outcome | None:
    """None if it cannot be calculated. `example_findings` says why."""
    targets = tuple(expectation.quantity for expectation in example.expectations)
    calculation = Calculation(notation.catalogue, Request(targets, variants=example.variants), ())
    try:
        return calculation.outcome(calculation.read(example.inputs))
    except Error:
        return None


def _with_steps(notation: Notation, outcome: Outcome, results: list[_Result]) -> list[_Result]:
    """The results, after the single values that lead to them, unless those are many."""
    working = Working.of(notation, outcome, 0)
    found: dict[str, _Result] = {}
    for index in filter(working.is_computed, working.taken):
        step, values = working.step(index), working.values(index)
        if not step.axes and step_symbol(notation, step) == notation.symbol(step.id):
            found[step.id] = _Result(notation.catalogue.quantity(step.id), values[None], None, 0)
    if len(found) > _MOST_STEPS:
        return results
    return list((found | {each.quantity.id: each for each in results}).values())


def _values(
    notation: Notation,
    example: Example,
    outcome: Outcome,
    results: Sequence[_Result],
    in_full: dict[str, Inputs],
) -> list[Block]:
    """`in_full` has the inputs of the examples so far that list them all, and gains this one's."""
    if outcome.batch.size != 1:
        return _cases(notation, outcome, results)
    inputs = {id: values[0] for id, values in outcome.batch.values.items()}
    if reference := _as_earlier(notation, inputs, in_full):
        return [reference, *_one_case(notation, example, {}, results)]
    in_full[example.id] = inputs
    return list(_one_case(notation, example, inputs, results))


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
    without = list_phrase(notation.symbol(id) for id in dropped)
    changes = givens.in_a_line(notation, changed, _INPUT_DIGITS)
    if without and changes:
        message = _("The inputs are those of {example}, but without {symbols} and with {values}.")
    elif without:
        message = _("The inputs are those of {example}, but without {symbols}.")
    elif changes:
        message = _("The inputs are those of {example}, but with {values}.")
    else:
        message = _("The inputs are those of {example}.")
    earlier_one = phrases.clause_of("example", nearest)
    return Paragraph(phrase(message, example=earlier_one, symbols=without, values=changes))


def _given(notation: Notation, inputs: Inputs) -> list[Block]:
    if len(inputs) > MOST_IN_A_LINE:
        table = (_titled_inputs if is_standard() else givens.input_table)(
            notation, inputs, _INPUT_DIGITS
        )
        return [replace(table, caption=(_("Input values"),))]
    line = givens.in_a_line(notation, inputs, _INPUT_DIGITS)
    return [Paragraph(phrase(_("Given: {values}."), values=line))] if line else []


def _titled_inputs(notation: Notation, inputs: Inputs, digits: int) -> Table:
    """With the columns of the table of results. They fit a narrow page too."""
    rows = []
    for id, values in inputs.items():
        quantity = notation.catalogue.quantity(id)
        value = shown(quantity, values, digits, has_unit=False)
        title = standard_wording.title(notation, quantity)
        rows.append(((notation.symbol(id),), title, value, phrases.unit_of(quantity)))
    head = tuple((text,) for text in (_("Symbol"), _("Quantity"), _("Value"), _("Unit")))
    return Table(head, tuple(rows), "llrl")


def _cases(notation: Notation, outcome: Outcome, results: Sequence[_Result]) -> list[Block]:
    inputs = outcome.batch.values
    common = {id: values[0] for id, values in inputs.items() if len(values) == 1}
    groups = [[givens.input_column(notation, id, v)] for id, v in inputs.items() if len(v) > 1]
    groups += [_columns(notation, result, slice(None)) for result in results]
    keys = [grids.counting(_("Case"), outcome.batch.size)]
    return [*_given(notation, common), *grids.from_columns(keys, groups, (_("Results"),))]


def _one_case(
    notation: Notation, example: Example, inputs: Inputs, results: Sequence[_Result]
) -> Iterator[Block]:
    series = givens.tabulated(notation, inputs)
    matrices = {id: values for id, values in inputs.items() if _is_matrix(values)}
    in_tables = {*matrices, *(id for own in series.values() for id in own)}
    yield from _given(notation, {id: v for id, v in inputs.items() if id not in in_tables})
    for id, values in matrices.items():
        yield from _matrix(notation, example, id, values, _("Input"), is_exact=True)
    groups = {
        axis: [[givens.input_column(notation, id, values)] for id, values in own.items()]
        for axis, own in series.items()
    }
    short, wide = [], []
    for result in results:
        values, axes = result.calculated[0], result.quantity.axes
        is_long = values.size > MOST_IN_A_LINE or (values.size > 1 and axes[0] in series)
        if values.ndim == 1 and is_long and values.size <= phrases.MOST_PLACES:
            groups.setdefault(axes[0], []).append(_columns(notation, result, 0))
        elif _is_matrix(values):
            wide.append(result)
        else:
            short.append(result)
    for id, own in groups.items():
        axis, count = notation.catalogue.axis(id), len(own[0][0][1])
        keys = [grids.places(notation.catalogue, id, count)]
        naming = [
            group
            for group in own
            if axis.named_by and group[0][0][0] == notation.symbol(axis.named_by)
        ]
        keys += [] if naming else grids.place_names(notation, id, count, example.inputs)
        rest = [group for group in own if group not in naming]
        yield from grids.from_columns(keys, [*naming, *rest], (phrases.axis_title(axis),))
    for result in wide:
        id = result.quantity.id
        if result.stated is not None:
            yield from _matrix(notation, example, id, result.stated[0], _("Stated"), is_exact=True)
        yield from _matrix(
            notation, example, id, result.calculated[0], _("Calculated"), is_exact=False
        )
    if short:
        yield _result_table(notation, short)


def _is_matrix(values: Floats) -> bool:
    return values.ndim == 2 and min(values.shape) > 1 and max(values.shape) <= phrases.MOST_PLACES


def _matrix(
    notation: Notation, example: Example, id: str, values: Floats, side: str, *, is_exact: bool
) -> Iterator[Block]:
    quantity = notation.catalogue.quantity(id)
    names = grids.place_names(notation, quantity.axes[0], len(values), example.inputs)
    about = (side, colon(), notation.symbol(id), *in_unit(quantity))
    axes = quantity.axes
    yield from grids.matrix(notation.catalogue, axes, quantity, values, about, is_exact, names)


def _columns(notation: Notation, result: _Result, cases: int | slice) -> list[grids.Column]:
    """A row for each of several cases, or for each place of one case."""
    quantity = result.quantity

    def column(values: Floats, side: str, is_exact: bool = False) -> grids.Column:
        head = listed([(notation.symbol(quantity.id), *in_unit(quantity)), (side,)])
        if values.size == len(values):
            return head, grids.column(quantity, values.ravel(), is_exact, result.digits)
        return head, [shown(quantity, row, result.digits, has_unit=False) for row in values]

    if result.stated is None:
        return [column(result.calculated[cases], _("result"))]
    stated = column(result.stated[cases], _("stated"), is_exact=True)
    return [stated, column(result.calculated[cases], _("calculated"))]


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

    names = (_("Stated"), _("Calculated"), _("Tolerance")) if has_stated else (_("Value"),)
    head = tuple((text,) for text in (_("Symbol"), _("Result"), *names, _("Unit")))
    rows = tuple(tuple(cells(each)) for each in results)
    return Table(head, rows, f"ll{'r' * len(names)}l", (_("Results"),))
