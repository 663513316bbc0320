"""One case of a calculation report: its values, and its steps with numbers put in."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.plan import Step
from heatkpi.engine.planning.slots import asked_slots
from heatkpi.engine.results import case_warnings, diagnosis, explanation
from heatkpi.engine.results.outcome import Outcome, Scale
from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.language.syntax import Expr
from heatkpi.publish.documents import grids, phrases
from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Equation,
    Paragraph,
    Section,
    Strong,
    Table,
    Text,
    listed,
    plain_text,
)
from heatkpi.publish.documents.phrases import MOST_PLACES, in_unit, shown
from heatkpi.publish.documents.provisos import provisos
from heatkpi.typeset.amounts import amount
from heatkpi.typeset.notation import Notation, equated
from heatkpi.typeset.plain import plain
from heatkpi.typeset.steps import step_definition, step_symbol, with_symbols, with_values
from heatkpi.typeset.tree import Math

_DECLARED_DIGITS = 12


@dataclass(frozen=True)
class Working:
    """`taken` are the places in the plan of the steps that this case needed.

    `warned` are the results of which the method itself warns in this case. A step that does not
    apply to the case is not among the `taken`.
    """

    notation: Notation
    done: Run
    taken: Sequence[int]
    warnings: Sequence[str]
    scales: Mapping[str, Scale]
    warned: frozenset[str]

    @staticmethod
    def of(notation: Notation, outcome: Outcome, case: int) -> Working:
        inputs = {id: v[[case if len(v) > 1 else 0]] for id, v in outcome.batch.values.items()}
        done = run(outcome.plan, inputs, outcome.lengths)
        needed = diagnosis.needed_for(done, outcome.plan.targets)
        tally = case_warnings.Tally()
        accepted = np.array([True])
        tally.add(case_warnings.all_warnings(done, needed, accepted), range(case, case + 1))
        declared = case_warnings.declared_warnings(done, needed, accepted)
        fired = {each.step for each in declared if each.cases.any()}
        warned = frozenset(done.plan.steps[i].id for i in fired.intersection(done.plan.targets))
        warnings = list(tally.warnings(outcome.plan, outcome.batch))
        taken = [i for i in explanation.steps_taken(done, needed) if _applies(done, i)]
        # given(x) does not read x, and yet the result depends on its being there.
        asked = set(asked_slots(outcome.plan))
        seen = [
            index
            for index, step in enumerate(outcome.plan.steps)
            if step.slot in asked and not np.isnan(done.values[step.slot]).all()
        ]
        return Working(notation, done, sorted({*taken, *seen}), warnings, outcome.scales, warned)

    def step(self, index: int) -> Step:
        return self.done.plan.steps[index]

    @property
    def results(self) -> dict[str, Floats]:
        """By id, without those that do not apply to this case."""
        targets = (index for index in self.done.plan.targets if _applies(self.done, index))
        return {self.step(index).id: self.values(index) for index in targets}

    def values(self, index: int) -> Floats:
        return explanation.value_of(self.done, self.step(index))

    def entry(self, index: int) -> tuple[Expr | None, list[int]]:
        """The formula or the table's entry that this case took, and the choices that led to it."""
        step = self.step(index)
        definition = step_definition(self.notation.catalogue, step)
        tree, choices = definition.tree if definition else None, []
        while isinstance(tree, syntax.Table):
            choice = next(
                use.step for use in step.all_uses if self.step(use.step).id == tree.by.text
            )
            if (code := self.values(choice)).ndim or np.isnan(code):
                break
            choices.append(choice)
            tree = tree.cells[int(code)]
        return tree, choices

    def is_computed(self, index: int) -> bool:
        tree, _ = self.entry(index)
        nodes = [node for node, _ in syntax.walk(tree)] if tree else []
        is_declared = syntax.Value | syntax.Text | syntax.Constant | syntax.Series
        return not all(isinstance(node, is_declared) for node in nodes)


def _applies(done: Run, index: int) -> bool:
    return not diagnosis.does_not_apply(done, done.plan.steps[index].slot).all()


def sections(working: Working, told: Collection[str] = ()) -> list[Section]:
    """Steps whose labels are `told` stand earlier in the report."""
    taken = [index for index in working.taken if working.step(index).label not in told]
    computed = [index for index in taken if working.is_computed(index)]
    supplied = [index for index in taken if working.step(index).origin == "supplied"]
    stated = sorted(set(taken).difference(computed, supplied))
    defaults = [index for index in stated if working.step(index).origin == "default"]
    declared = [index for index in stated if working.step(index).origin != "default"]
    reached = {working.step(index).id for index in working.taken}
    parts: dict[str, list[Block]] = {
        "Inputs": _listed_values(working, [*supplied, *defaults]),
        "Values that the method fixes": _listed_values(working, declared),
        "Steps": [block for index in computed for block in _step(working, index, reached)],
        "Series": _series(working, taken),
    }
    return [Section((title,), tuple(blocks)) for title, blocks in parts.items() if blocks]


def _is_tabulated(working: Working, index: int) -> bool:
    values = working.values(index)
    return values.ndim <= 2 and 1 < values.size <= MOST_PLACES


def _title(working: Working, step: Step) -> Text:
    title = phrases.prose(working.notation, step.title) or (Code(local_name(step.id)),)
    instance = phrases.of_instance(working.notation, working.notation.catalogue.quantity(step.id))
    return listed([title, instance, _under(working, step)])


def _under(working: Working, step: Step) -> Text:
    """The variant that sets it is named with its origin."""
    ids = (
        each if Id(each).is_qualified else f"{working.notation.home}.{each}"
        for each in step.overlays
    )
    return phrases.under(id for id in ids if id != step.set_by)


def _origin(working: Working, index: int) -> Text:
    step = working.step(index)
    choices = [
        (step_symbol(working.notation, working.step(choice)), working.values(choice))
        for choice in working.entry(index)[1]
    ]
    parts: list[Text] = [
        (step.origin,) if step.origin in ("supplied", "default") else (),
        ("set by the variant ", *phrases.variant_name(step.set_by)) if step.set_by else (),
        ("for ", *phrases.assignments(working.notation, choices, 5)) if choices else (),
        phrases.origin(step.ref, step.evidence),
    ]
    return listed(parts, "; ")


def _listed_values(working: Working, indexes: Sequence[int]) -> list[Block]:
    def cells(index: int) -> tuple[Text, ...]:
        step, values = working.step(index), working.values(index)
        quantity = working.notation.catalogue.quantity(step.id)
        if _is_tabulated(working, index):
            value: Text = ("see Series",)
        else:
            digits = _DECLARED_DIGITS if values.size <= MOST_PLACES else 5
            value = phrases.stated(quantity, values, digits)
        symbol = step_symbol(working.notation, step)
        unit = phrases.unit_of(quantity)
        return (symbol,), _title(working, step), value, unit, _origin(working, index)

    head = (("Symbol",), ("Quantity",), ("Value",), ("Unit",), ("Origin",))
    catalogue = working.notation.catalogue
    declared = (id for method in catalogue.methods.values() for id in method.quantities)
    order = {id: place for place, id in enumerate(declared)}
    rows = tuple(map(cells, sorted(indexes, key=lambda index: order[working.step(index).id])))
    return [Table(head, rows, "llrll")] if rows else []


def _step(working: Working, index: int, reached: Collection[str]) -> Iterator[Block]:
    notation, plan, step = working.notation, working.done.plan, working.step(index)
    tree, values = working.entry(index)[0], working.values(index)
    quantity = notation.catalogue.quantity(step.id)

    def value_of(used: int) -> float | None:
        is_known = working.step(used).id in reached and not working.step(used).is_in_root
        return float(working.values(used)) if is_known else None

    heading = _title(working, replace(step, overlays=()))
    title = tuple(Strong(each) if isinstance(each, str) else each for each in heading)
    values_at = ("values under Series",) if _is_tabulated(working, index) else ()
    origin = listed([_under(working, step), _origin(working, index), values_at], "; ")
    yield Paragraph((*title, *((" (", *origin, ")") if plain_text(origin) else ()), ":"))
    is_list = isinstance(tree, syntax.Series)
    sides = [
        step_symbol(notation, step),
        with_symbols(notation, plan, index, tree),
        None if is_list else with_values(notation, plan, index, value_of, tree),
        None if values.ndim else amount(float(values), step.unit, step.choices),
    ]
    # With no number to put in, a side would only repeat the one before it.
    distinct: dict[str, Math] = {}
    for side in filter(None, sides):
        distinct.setdefault(plain(side).replace("×", "·"), side)
    yield Equation(equated(*distinct.values()))
    if definition := step_definition(notation.catalogue, step):
        yield from map(Paragraph, provisos(notation, quantity, definition))
    if values.ndim and not _is_tabulated(working, index):
        yield Paragraph(("This gives ", *shown(quantity, values), "."))
    if quantity.round_to:
        multiple = amount(quantity.round_to, step.unit, digits=_DECLARED_DIGITS)
        yield Paragraph(("It is rounded to a multiple of ", multiple, "."))


def _places(working: Working, axis: str, count: int) -> grids.Column:
    """The rows of a log have their times, so that a gap shows."""
    scale = working.scales.get(axis)
    if not scale or scale.values.dtype.kind != "M":
        return grids.places(working.notation.catalogue, axis, count)
    times = scale.texts(range(count))
    ending = next((end for end in (" 00:00:00", ":00") if all(t.endswith(end) for t in times)), "")
    return grids.counting("Start", count, [time.removesuffix(ending) for time in times])


def _series(working: Working, taken: Sequence[int]) -> list[Block]:
    catalogue = working.notation.catalogue
    columns: dict[str, list[grids.Column]] = {}
    matrices: list[Block] = []
    for index in (each for each in taken if _is_tabulated(working, each)):
        step, values = working.step(index), working.values(index)
        quantity = catalogue.quantity(step.id)
        head = (step_symbol(working.notation, step), *in_unit(quantity))
        is_exact = not working.is_computed(index) and grids.is_as_typed(values)
        if values.ndim == 1:
            cells = grids.column(quantity, values, is_exact)
            columns.setdefault(step.axes[0], []).append((head, cells))
        else:
            caption = (*_title(working, step), ", ", *head)
            matrices += grids.matrix(catalogue, step.axes, quantity, values, caption, is_exact)
    tables: list[Block] = []
    for id, own in columns.items():
        keys = [_places(working, id, len(own[0][1]))]
        caption = (phrases.axis_title(catalogue.axis(id)),)
        tables += grids.from_columns(keys, [[column] for column in own], caption)
    return [*tables, *matrices]
