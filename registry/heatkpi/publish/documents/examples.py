"""The clauses on worked examples, with the results as they come out now."""

from collections.abc import Iterator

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

_INPUT_DIGITS = 12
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
    common = [(notation.symbol(id), v[0]) for id, v in batch.values.items() if len(v) == 1]
    given = phrases.assignments(notation, common, _INPUT_DIGITS)
    if opening := listed([phrases.under(example.variants), given], ": "):
        yield Paragraph(sentence(("Given " if example.variants else "Given: ", *opening)))
    outputs = {step.id: values for step, values in outcome.outputs}
    results: list[tuple[Quantity, dict[str, Floats]]] = []
    for expectation in example.expectations:
        quantity, values = quantity_of(expectation.quantity), outputs[expectation.quantity]
        stated = _stated(quantity, expectation, values) if shows_stated else None
        sides = {"value": values} if stated is None else {"stated": stated, "calculated": values}
        results.append((quantity, sides))
    if batch.size == 1:
        yield _one_case(notation, results)
        return

    def column(
        quantity: Quantity, values: Floats, side: str, digits: int
    ) -> tuple[Text, list[Text]]:
        head = listed([(notation.symbol(quantity.id), *in_unit(quantity)), (side,)])
        cases = values.reshape(batch.size, *values.shape[values.ndim - len(quantity.axes) :])
        if quantity.axes:
            return head, [shown(quantity, case, digits, has_unit=False) for case in cases]
        return head, phrases.column(quantity, cases, digits == _INPUT_DIGITS)

    varied = [
        column(quantity_of(id), values, "", _INPUT_DIGITS)
        for id, values in batch.values.items()
        if len(values) > 1
    ]
    computed = [
        column(quantity, values, side * (len(sides) > 1), _INPUT_DIGITS if side == "stated" else 5)
        for quantity, sides in results
        for side, values in sides.items()
    ]
    numbers: list[Text] = [(str(case + 1),) for case in range(batch.size)]
    yield from phrases.from_columns([(("Case",), numbers)], [*varied, *computed])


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


def _one_case(notation: Notation, results: list[tuple[Quantity, dict[str, Floats]]]) -> Table:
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
