"""A plan's steps for the page: what each reads, and its formula with places for numbers."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

from heatkpi.engine.plan import Plan, Step
from heatkpi.model.notes import functions_in
from heatkpi.model.objects import unconfirmed
from heatkpi.publish.calculator.quantities import without_blanks
from heatkpi.publish.calculator.settings import condition_reads, entry_of, reads_of
from heatkpi.publish.documents.blocks import Text, plain_text
from heatkpi.publish.documents.functions import function_equation
from heatkpi.publish.documents.phrases import EVIDENCE, under
from heatkpi.publish.documents.provisos import provisos
from heatkpi.typeset.breaking import fitted
from heatkpi.typeset.mathml import mathml
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.steps import (
    step_definition,
    step_formula,
    step_symbol,
    to_bare_number,
    with_slots,
)
from heatkpi.typeset.tree import Math

# In em. The page takes the first form that fits, as the numbers may be short or long.
_WIDTHS = (72, 40, 28, 19)
_SLOT = re.compile(r'<mrow data-step="(\d+)"')


class Formulas:
    """Typesets each formula once, though many plans have it."""

    def __init__(self, notation: Notation) -> None:
        self._notation = notation
        self._places: dict[Hashable, int] = {}
        self.records: list[dict[str, Any]] = []

    def step_records(self, plan: Plan) -> list[dict[str, Any]]:
        reads = reads_of(plan)
        checks: dict[int, list[int]] = {}
        for warning in plan.warnings:
            condition = plan.operations[warning.slot].step
            if not plan.steps[condition].id and plan.steps[warning.step].origin != "supplied":
                checks.setdefault(warning.step, []).append(condition)
        return [
            without_blanks(
                {
                    "id": step.id,
                    "isEntry": step.origin == "supplied",
                    "isAfresh": step.is_afresh,
                    "entry": entry_of(plan, index),
                    "reads": sorted(reads[index]) or None,
                    "checks": checks.get(index),
                    "conditionReads": condition_reads(plan, index),
                    "uses": [use.step for use in step.all_uses] or None,
                    "formula": self._place(plan, index) if step.id and step.text else None,
                }
                | self._overlaid(step)
            )
            for index, step in enumerate(plan.steps)
        ]

    def _overlaid(self, step: Step) -> dict[str, Any]:
        if not (step.id and step.overlays):
            return {}
        symbol = mathml(step_symbol(self._notation, step))
        return {"isOverlaid": True, "label": step.label, "symbol": symbol}

    def _place(self, plan: Plan, index: int) -> int:
        step = plan.steps[index]
        used = [plan.steps[use.step] for use in step.all_uses]
        key = (step.id, step.set_by, step.overlays, *((each.id, each.overlays) for each in used))
        if key not in self._places:
            self._places[key] = len(self.records)
            self.records.append(self._record(plan, index))
        return self._places[key]

    def _record(self, plan: Plan, index: int) -> dict[str, Any]:
        step = plan.steps[index]
        uses = [use.step for use in step.all_uses]
        origin: str = step.origin if step.origin == "default" or not step.ref else ""
        origin = plain_text(under([step.set_by])) if step.set_by else origin
        evidence = EVIDENCE.get(step.evidence, step.evidence)
        notes = (origin if origin != "formula" else "", step.ref, evidence)
        record: dict[str, Any] = {
            "source": "; ".join(filter(None, notes)),
            "unconfirmed": evidence if unconfirmed([step.evidence]) else "",
        }
        record["notes"] = [*map(_parts, self._notes(step))] or None
        bare = [to_bare_number(step, plan.steps[used]) for used in uses]
        if any(bare):
            record["bare"] = [
                how and [float(how.before), float(how.factor), float(how.after)] for how in bare
            ]
        if step.text.startswith(("{", "[")):
            # A whole table would bury its one cell that counts.
            record["keys"] = [uses.index(use) for use in dict.fromkeys(uses)]
        elif uses or (step.origin == "formula" and not step.set_by):

            def by_use(slot: re.Match[str]) -> str:
                return f'<mrow data-use="{uses.index(int(slot[1]))}"'

            record["symbols"] = _forms(step_formula(self._notation, step))
            numbers = _forms(with_slots(self._notation, plan, index))
            if numbers and _SLOT.search(numbers[0]):
                record["numbers"] = [_SLOT.sub(by_use, each) for each in numbers]
        return without_blanks(record)

    def _notes(self, step: Step) -> list[Text]:
        """What must stand with the formula, and the functions that it calls."""
        notation, catalogue = self._notation, self._notation.catalogue
        definition = step_definition(catalogue, step)
        if definition is None:
            return []
        called = functions_in(catalogue, definition.whole_tree)
        notes = provisos(notation, catalogue.quantity(step.id), definition)
        return [*notes, *(("with ", function_equation(notation, each)) for each in called)]


def _parts(text: Text) -> list[str | dict[str, str]]:
    """Words stay text, and only mathematics is markup."""
    return [
        {"math": mathml(part)} if isinstance(part, Math) else plain_text((part,)) for part in text
    ]


def _forms(math: Math | None) -> list[str] | None:
    """The formula broken for each width, if that makes a difference."""
    if math is None:
        return None
    return list(dict.fromkeys(mathml(fitted(math, width)) for width in _WIDTHS))
