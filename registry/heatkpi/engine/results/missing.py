"""Says which inputs are missing, and what could be given in their place."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

import networkx as nx

from heatkpi.engine.plan import Plan, Step, steps_behind
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.model.objects import Catalogue, Quantity
from heatkpi.wording import listing

_MOST_ALTERNATIVES = 2
_MOST_LISTED = 100
_TARGETS = -1


def missing_error(
    catalogue: Catalogue, plan: Plan, certain: Sequence[int], possible: Sequence[int]
) -> InputError:
    """`possible` steps lie in branches that the `certain` ones have yet to decide."""
    dominators = _dominators(plan)
    lines = dict(_line(catalogue, plan, dominators, step) for step in certain)
    later = dict(_line(catalogue, plan, dominators, step) for step in possible)
    text = [f"{'these inputs are' if len(lines) > 1 else 'this input is'} missing:"]
    text += _indented(list(lines.values()))
    if later := {id: line for id, line in later.items() if id not in lines}:
        text += ["and, depending on those values:", *_indented(list(later.values()))]
    text += _afresh_notes(plan, {*certain, *possible})
    mend = "Supply each by its name. A missing value is never 0."
    if any(catalogue.quantity(id).axes for id in lines):
        mend += " A series is a list, or a column of a file that --series reads."
    return InputError("\n".join(text), mend)


def stand_in(plan: Plan, step: int, supplied: Collection[str]) -> str:
    """The id to report for a missing input: a supplied one, if its absence is why it is needed."""
    own = plan.steps[step].id
    if own in supplied:
        return own
    above = (each.id for each in _replacements(plan, _dominators(plan), step, past_targets=True))
    return next((id for id in above if id in supplied), own)


def nearest_lacking(plan: Plan, idle: Collection[str]) -> list[str]:
    """For each of these supplied quantities, the missing inputs of the step that first reads it."""
    found: dict[str, None] = {}
    waiting = {index for index, step in enumerate(plan.steps) if step.id in idle}
    for index, step in enumerate(plan.steps):
        if step.id and (met := waiting.intersection(use.step for use in step.all_uses)):
            waiting -= met
            behind = (plan.steps[each] for each in sorted(steps_behind(plan, [index])))
            found |= {each.id: None for each in behind if each.origin == "missing"}
    return list(found)


def _indented(lines: list[str]) -> list[str]:
    rest = [f"and {len(lines) - _MOST_LISTED} more"] if len(lines) > _MOST_LISTED else []
    return [f"  {line}" for line in lines[:_MOST_LISTED] + rest]


def _needs(plan: Plan) -> nx.DiGraph[int]:
    needs: nx.DiGraph[int] = nx.DiGraph()
    needs.add_edges_from((_TARGETS, step) for step in (*plan.targets, *plan.extras))
    needs.add_edges_from(
        (i, use.step) for i, step in enumerate(plan.steps) for use in step.all_uses
    )
    return needs


def _dominators(plan: Plan) -> dict[int, int]:
    """For each step, the nearest one through which every use of it passes."""
    return dict(nx.immediate_dominators(_needs(plan), _TARGETS))


def _replacements(
    plan: Plan, dominators: dict[int, int], step: int, *, past_targets: bool = False
) -> Iterator[Step]:
    while (step := dominators.get(step, _TARGETS)) != _TARGETS:
        if step in plan.targets and not past_targets:
            return
        candidate = plan.steps[step]
        if candidate.id and not (candidate.set_by or candidate.overlays or candidate.is_in_root):
            yield candidate


def _line(
    catalogue: Catalogue, plan: Plan, dominators: dict[int, int], step: int
) -> tuple[str, str]:
    missing = plan.steps[step]
    others = list(islice(_replacements(plan, dominators, step), _MOST_ALTERNATIVES))
    if others and others[0].origin == "default" and len(others[0].uses) <= 2:
        # The input is what the user thinks of first, not what its default is computed from.
        missing, others = others[0], [missing]
    quantity = catalogue.quantity(missing.id)
    line = f"{quantity.id} ({_form(quantity)})" + (f": {quantity.title}" if quantity.title else "")
    if missing.origin == "supplied" and quantity.axes:
        line += "; the series has a gap"
    elif others:
        line += f"; or give {listing((other.id for other in others), 'or')}"
    return quantity.id, line


def _form(quantity: Quantity) -> str:
    if quantity.choices:
        return listing(quantity.choices, "or", 12)
    unit = "a plain number" if quantity.measure.text == "-" else quantity.measure.text
    along = f", along {listing(map(local_name, quantity.axes))}" if quantity.axes else ""
    return unit + along


def _afresh_notes(plan: Plan, missing: Collection[int]) -> Iterator[str]:
    needs = _needs(plan)
    for index, step in enumerate(plan.steps):
        if step.is_afresh and not nx.descendants(needs, index).isdisjoint(missing):
            yield (
                f"{step.label} is computed afresh: "
                f"the {step.id} that you supplied depends on what changes there"
            )


def names_to_ask_for(catalogue: Catalogue, plan: Plan) -> dict[str, str]:
    """For each input of a plan, the id by which it is reported if it is missing."""
    dominators = _dominators(plan)
    inputs = (index for index, step in enumerate(plan.steps) if step.origin == "missing")
    return {plan.steps[step].id: _line(catalogue, plan, dominators, step)[0] for step in inputs}
