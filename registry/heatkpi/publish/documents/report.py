"""A calculation as a document for a product's technical file."""

from __future__ import annotations

import datetime
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.plan import Step
from heatkpi.engine.results.outcome import Outcome, citation
from heatkpi.ids import Id, local_name
from heatkpi.model.notes import functions_in
from heatkpi.model.objects import Catalogue, Definition, Quantity
from heatkpi.publish.citations import version
from heatkpi.publish.documents import grids, phrases, working
from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Document,
    Facts,
    Items,
    Paragraph,
    Section,
    Strong,
    Table,
    Text,
    listed,
)
from heatkpi.publish.documents.functions import functions_section
from heatkpi.publish.documents.method import provenance, unconfirmed
from heatkpi.publish.documents.numbering import numbered
from heatkpi.publish.documents.phrases import prose, sentence, spoken
from heatkpi.publish.documents.structure import conventions
from heatkpi.publish.documents.working import Working
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.steps import step_definition
from heatkpi.wording import one_line, share_text

if TYPE_CHECKING:
    from heatkpi.inputs.series import SeriesOutcome

_MOST_IN_A_CELL = 4
_ROUNDING = (
    "Computed values are shown to five significant digits, and were not rounded on the way unless "
    "a step says so."
)


def report_document(
    catalogue: Catalogue,
    sides: Sequence[Outcome],
    series: Sequence[SeriesOutcome] = (),
    files: Mapping[str, str] | None = None,
) -> Document:
    """A second side is under a compared variant. `files` has the digest of each input file."""
    first = sides[0]
    home = Id(first.outputs[0][0].id).method
    notation = Notation(catalogue, home)
    compared = sides[-1].plan.variants[len(first.plan.variants) :]
    sections: list[Section] = []
    workings: list[Working] = []
    for case in range(first.batch.size):
        reasons = [side.refused[case] for side in sides if case in side.refused]
        own = [Working.of(notation, side, case) for side in sides if case not in side.refused]
        own = [] if case in first.refused else own
        workings += own
        parts = list(_case(notation, sides, own, reasons, compared)) if own else []
        if series:
            parts[1:1] = _coverage(notation, series, compared)
        if not first.batch.shape:
            sections += parts
            continue
        refusal = Paragraph(sentence(("It was refused: ", *prose(notation, " ".join(reasons[:1])))))
        sections.append(Section(_case_title(first, case), tuple(parts) or (refusal,)))
    trees = (each.whole_tree for each in _definitions(catalogue, workings))
    called = {function: None for tree in trees for function in functions_in(catalogue, tree)}
    sections += [*functions_section(notation, called), _basis(notation, workings)]
    facts = _facts(notation, sides, compared, files or {})
    title = one_line(catalogue.methods[home].title) or home
    footer = "; ".join(citation(side.plan) for side in sides)
    return Document(title, "Calculation report", facts, numbered(sections), footer, False)


def _case_title(outcome: Outcome, case: int) -> Text:
    batch = outcome.batch
    line = f" (line {batch.lines[case]})" if batch.lines is not None else ""
    names = [str(cells[case]) for cells in batch.passed.values() if len(cells) == batch.size]
    return (f"Case {case + 1}{line}" + "".join(f": {name}" for name in names[:1]),)


def _facts(
    notation: Notation, sides: Sequence[Outcome], compared: Sequence[str], files: Mapping[str, str]
) -> Facts:
    catalogue, plan = notation.catalogue, sides[0].plan

    def variants(ids: Sequence[str]) -> Text:
        titled = (
            listed([(Code(id),), prose(notation, catalogue.variant(id).title)], ": ") for id in ids
        )
        return listed(titled, "; ")

    rows: list[tuple[str, Text]] = []
    for name in dict.fromkeys(name for side in sides for name, _ in side.plan.editions):
        rows += [("Method", (Code(name),)), *provenance(catalogue.methods[name])]
    rows += [("Variants", variants(plan.variants) or ("none",))]
    rows += [("Fingerprint", (Code(plan.fingerprint),))]
    if compared:
        fingerprint = ("; fingerprint ", Code(sides[-1].plan.fingerprint))
        rows.append(("Comparison", (*variants(compared), *fingerprint)))
    rows += [("Input file", (name, ", SHA-256 ", Code(digest))) for name, digest in files.items()]
    rows.append(("Made", (f"on {datetime.date.today()} with heatkpi {version()}",)))
    return Facts(tuple(rows))


def _side_names(compared: Sequence[str]) -> list[str]:
    other = " + ".join(spoken(local_name(id)) for id in compared)
    return ["System", other] if compared else ["Value"]


def _case(
    notation: Notation,
    sides: Sequence[Outcome],
    workings: Sequence[Working],
    reasons: Sequence[str],
    compared: Sequence[str],
) -> Iterator[Section]:
    first, *others = workings
    results = [each.results for each in workings]
    warned = {id for each in workings for id in each.warned}
    table = _results(notation, sides[0], results, _side_names(compared), warned)
    none = Paragraph(("None of the results applies to this case.",))
    yield Section(("Results",), (table if table.rows else none,))
    remarks = sides[0].remarks
    own = [*remarks.notes, *first.warnings] if sides[0].batch.shape else remarks.texts()
    warnings = [_capitalised(notation, text) for text in own]
    further = [*reasons, *(text for side in sides[1:] for text in side.remarks.notes)]
    further += [text for other in others for text in other.warnings]
    opening = ("Compared ", *phrases.under(compared), ": ")
    warnings += [(*opening, *prose(notation, text)) for text in further if text not in own]
    said: Block = (
        Items(tuple(map(sentence, warnings))) if warnings else Paragraph(("There are none.",))
    )
    yield Section(("Warnings",), (said,))
    yield from working.sections(first)
    told = {first.step(index).label for index in first.taken}
    for other in others:
        parts = tuple(working.sections(other, told)) or (Paragraph(("No step differs.",)),)
        yield Section(("What differs ", *phrases.under(compared)), parts)


def _capitalised(notation: Notation, remark: str) -> Text:
    """Only the words with which the engine opens a remark, since a name must keep its case."""
    first = re.match(r"([a-z]+),? [a-z]", remark)
    methods = notation.catalogue.methods.values()
    names = {name for m in methods for name in (m.name, *m.families, *map(local_name, m.axes))}
    match text := prose(notation, remark):
        case (str(words), *rest) if first and first[1] not in names:
            return (words[0].upper() + words[1:], *rest)
    return text


def _results(
    notation: Notation,
    outcome: Outcome,
    results: Sequence[Mapping[str, Floats]],
    names: Sequence[str],
    warned: Collection[str],
) -> Table:
    steps = {step.id: step for step, _ in outcome.outputs}

    def cells(id: str) -> Iterator[Text]:
        quantity = (
            _as_output(notation, steps[id]) if id in steps else notation.catalogue.quantity(id)
        )
        yield (notation.symbol(id),)
        # Readers take a class for the verdict, and may read no further.
        mark = (" ", Strong("(see Warnings)")) if quantity.choices and id in warned else ()
        title = [phrases.title_of(notation, quantity), phrases.of_instance(notation, quantity)]
        yield (*listed(title), *mark)
        for side in results:
            if id not in side:
                yield ("–",)
            elif side[id].ndim <= 2 and _MOST_IN_A_CELL < side[id].size <= phrases.MOST_PLACES:
                yield ("see Series",)
            else:
                yield phrases.stated(quantity, side[id])
        yield phrases.unit_of(quantity)

    ids = dict.fromkeys(id for side in results for id in side)
    head = ("Symbol", "Quantity", *names[: len(results)], "Unit")
    rows = tuple(tuple(cells(id)) for id in ids)
    return Table(tuple((text,) for text in head), rows, f"ll{'r' * len(results)}l")


def _as_output(notation: Notation, step: Step) -> Quantity:
    """In a part of a log, a sum per year is the amount in that part, and its step has that unit."""
    return replace(notation.catalogue.quantity(step.id), measure=step.unit)


def _coverage(
    notation: Notation, series: Sequence[SeriesOutcome], compared: Sequence[str]
) -> list[Section]:
    first = series[0]
    period = " of {} to {}".format(*first.period) if first.period else ""
    blocks: list[Block] = [Paragraph((f"The data cover {share_text(first.coverage)}{period}.",))]
    if first.amounts.ids:
        blocks.append(Paragraph((first.amounts.sentence,)))
    if first.groups:
        shares: list[Text] = [(share_text(group.coverage),) for group in first.groups.values()]
        columns: list[grids.Column] = [(("Coverage",), shares)]
        for side, name in zip(series, _side_names(compared), strict=True):
            columns += _group_columns(notation, side, name if compared else "")
        keys = grids.counting(first.by.capitalize(), len(first.groups), list(first.groups))
        caption = (f"Results by {first.by}",)
        blocks += grids.from_columns([keys], [[column] for column in columns], caption)
    return [Section(("Data",), tuple(blocks))]


def _group_columns(notation: Notation, series: SeriesOutcome, name: str) -> Iterator[grids.Column]:
    by_group = [{s.id: v for s, v in group.outcome.outputs} for group in series.groups.values()]
    for step, _ in next(iter(series.groups.values())).outcome.outputs:
        if not step.axes and all(step.id in group for group in by_group):
            quantity = _as_output(notation, step)
            values = np.array([group[step.id] for group in by_group])
            if quantity.applies_when and np.isnan(values).all():
                continue
            head = (notation.symbol(step.id), *phrases.in_unit(quantity))
            yield listed([head, (name,)]), grids.column(quantity, values)


def _definitions(catalogue: Catalogue, workings: Sequence[Working]) -> list[Definition]:
    steps = (each.step(index) for each in workings for index in each.taken)
    return [definition for step in steps if (definition := step_definition(catalogue, step))]


def _basis(notation: Notation, workings: Sequence[Working]) -> Section:
    catalogue = notation.catalogue
    steps = [each.step(index) for each in workings for index in each.taken]
    quantities = (catalogue.quantity(step.id) for step in steps)
    rules = conventions(quantities, _definitions(catalogue, workings))
    fingerprint = (
        "The fingerprint stands for the formulas and values of the method that were used. It "
        "changes if one of them does."
    )
    items = Items(((fingerprint,), (_ROUNDING,), *rules.items))
    return Section(("How to read this report",), (*unconfirmed({s.evidence for s in steps}), items))
