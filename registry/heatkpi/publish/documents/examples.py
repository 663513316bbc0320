"""The clauses on worked examples, with the results as they come out now."""

from collections.abc import Iterator, Sequence

import numpy as np

from heatkpi.engine.evaluator import Calculation
from heatkpi.engine.grid import Floats
from heatkpi.engine.outcome import Outcome
from heatkpi.engine.sources import Request
from heatkpi.errors import Error
from heatkpi.model.objects import Example, Expectation, Quantity, local_name
from heatkpi.publish.documents import phrases
from heatkpi.publish.documents.blocks import Block, Note, Paragraph, Section, Table, Text, listed
from heatkpi.publish.documents.phrases import in_unit, prose, sentence, sentences, shown, spoken
from heatkpi.review.examples import example_findings
from heatkpi.typeset.notation import Notation

# A quantity's values, as stated and as calculated, or just the one.
Results = tuple[Quantity, dict[str, Floats]]

_INPUT_DIGITS = 12
_LONGEST_IN_A_LINE = 6
_ORIGINS = {
    "printed": "The stated results are printed in the source",
    "published": "The stated results are published",
}


def example_section(notation: Notation, example: Example) -> Section:
    blocks = phrases.paragraphs(notation, example.description)
    faults = [finding.message for finding in example_findings(notation.catalogue, example)]
    targets = tuple(expectation.quantity for expectation in example.expectations)
    calculation = Calculation(notation.catalogue, Request(targets, variants=example.variants), ())
    try:
        outcome = calculation.outcome(calculation.read(example.inputs))
    except Error:
        outcome = None  # `faults` says why.
    if outcome:
        blocks += _worked(notation, example, outcome, bool(faults) or example.origin in _ORIGINS)
        warnings = (
            text for text in outcome.remarks.warnings if any(w in text for w in example.warns)
        )
        blocks += [Note("Warning", sentence(prose(notation, text))) for text in warnings]
    reasons = (fault.removeprefix(f"example {example.id}: ") for fault in faults)
    blocks += [Note("Fails", sentence(prose(notation, reason))) for reason in reasons]
    if source := sentences((example.ref,), (_ORIGINS.get(example.origin, ""),)):
        blocks.append(Note("Source", source))
    title = prose(notation, example.title) or (spoken(local_name(example.id)),)
    return Section(title, tuple(blocks), f"example:{example.id}")


def _worked(
    notation: Notation, example: Example, outcome: Outcome, shows_stated: bool
) -> Iterator[Block]:
    batch, quantity_of = outcome.batch, notation.catalogue.quantity
    inputs = [(quantity_of(id), values) for id, values in batch.values.items()]
    outputs = {step.id: values for step, values in outcome.outputs}
    results: list[Results] = []
    for expectation in example.expectations:
        quantity, values = quantity_of(expectation.quantity), outputs[expectation.quantity]
        stated = _stated(quantity, expectation, values) if shows_stated else None
        sides = {"value": values} if stated is None else {"stated": stated, "calculated": values}
        results.append((quantity, sides))

    def is_long(quantity: Quantity, values: Floats) -> bool:
        is_series = batch.size == 1 and len(quantity.axes) == 1
        return is_series and _LONGEST_IN_A_LINE < values.size <= phrases.MOST_PLACES

    common = [(notation.symbol(q.id), v[0]) for q, v in inputs if len(v) == 1 and not is_long(q, v)]
    if example.variants:
        yield Paragraph(("It is calculated ", *phrases.under(example.variants), "."))
    if common:
        yield Paragraph(("Given: ", *phrases.assignments(notation, common, _INPUT_DIGITS), "."))
    if batch.size != 1:
        varied = [(quantity, values) for quantity, values in inputs if len(values) > 1]
        yield from _rows(notation, "Case", _counting(batch.size), varied, results)
        return
    series = [(quantity, values) for quantity, values in inputs if is_long(quantity, values)]
    long = [(q, sides) for q, sides in results if is_long(q, outputs[q.id])]
    for id in dict.fromkeys(quantity.axes[0] for quantity, _ in (*series, *long)):
        places = notation.catalogue.axis(id).labels or _counting(outcome.lengths.get(id, 0))
        given = [each for each in series if each[0].axes == (id,) and each[1].size == len(places)]
        found = [each for each in long if each[0].axes == (id,)]
        if given or found:
            yield from _rows(notation, spoken(local_name(id)), places, given, found)
    if short := [(q, sides) for q, sides in results if not is_long(q, outputs[q.id])]:
        yield _one_case(notation, short)


def _counting(count: int) -> list[str]:
    return [str(number + 1) for number in range(count)]


def _rows(
    notation: Notation,
    name: str,
    keys: Sequence[str],
    inputs: Sequence[tuple[Quantity, Floats]],
    results: Sequence[Results],
) -> list[Block]:
    """A row for each case, or for each place of a series."""

    def column(quantity: Quantity, values: Floats, side: str) -> tuple[Text, list[Text]]:
        is_exact = side in ("", "stated")
        words = side if side in ("stated", "calculated") else ""
        head = listed([(notation.symbol(quantity.id), *in_unit(quantity)), (words,)])
        if values.size == len(keys):
            return head, phrases.column(quantity, values.ravel(), is_exact)
        rows = values.reshape(len(keys), *values.shape[values.ndim - len(quantity.axes) :])
        digits = _INPUT_DIGITS if is_exact else 5
        return head, [shown(quantity, row, digits, has_unit=False) for row in rows]

    columns = [column(quantity, values, "") for quantity, values in inputs]
    columns += [column(q, values, side) for q, sides in results for side, values in sides.items()]
    return phrases.from_columns([((name,), [(key,) for key in keys])], columns)


def _stated(quantity: Quantity, expectation: Expectation, values: Floats) -> Floats | None:
    """None if it has another shape than the result."""
    numbers = [
        quantity.choices.index(cell.value) if isinstance(cell.value, str) else cell.value
        for cell in expectation.cells
    ]
    stated = np.array(numbers, dtype=np.float64).reshape(expectation.shape)
    return np.broadcast_to(stated, values.shape) if stated.shape in ((), values.shape) else None


def _digits(sides: dict[str, Floats]) -> int:
    """Enough to compare a result with what is stated."""
    stated = sides["stated"].ravel().tolist() if "stated" in sides else []
    return 8 if any(f"{value:.5g}" != f"{value:.8g}" for value in stated) else 5


def _one_case(notation: Notation, results: Sequence[Results]) -> Table:
    has_stated = all("stated" in sides for _, sides in results)
    names = ("stated", "calculated") if has_stated else ("value",)
    rows = tuple(
        (
            (notation.symbol(quantity.id),),
            phrases.title_of(notation, quantity),
            *(
                shown(quantity, values, _digits(sides), has_unit=False)
                for values in list(sides.values())[-len(names) :]
            ),
            phrases.unit_of(quantity),
        )
        for quantity, sides in results
    )
    head = ("Symbol", "Result", *map(str.capitalize, names), "Unit")
    return Table(tuple((text,) for text in head), rows, f"ll{'r' * len(names)}l")
