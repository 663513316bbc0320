"""The test cases for some results, with our own answers."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from numbers import Integral
from typing import Any

import numpy as np

from heatkpi.engine.arrays.run import run
from heatkpi.engine.plan import steps_behind
from heatkpi.engine.results.explanation import jsonable
from heatkpi.engine.results.outcome import citation
from heatkpi.errors import InputError
from heatkpi.export.selection import Selection
from heatkpi.export.vectors.files import Vectors as Vectors
from heatkpi.export.vectors.goals import goals_of
from heatkpi.export.vectors.search import search
from heatkpi.ids import Id, local_name
from heatkpi.review.conformance.comparison import aimed_at
from heatkpi.wording import listing

_USUAL_LENGTH = 4
_MOST_PLACES = 10_000


def vectors_of(selection: Selection, seed: int = 0) -> Vectors:
    if not isinstance(seed, Integral):
        raise InputError(f"the seed {seed!r} is no whole number", "Give one, such as 1.")
    plan, lengths = selection.plan, _all_lengths(selection)
    goals = goals_of(selection, lengths)
    found = search(selection, lengths, goals, int(seed))
    size = found.reached.shape[1]
    if not size:
        raise InputError(
            "no case was found that the method accepts and that gives a result",
            "Give the inputs `typical` values in the formula file, or try another --length.",
        )
    done = run(plan, found.values, lengths)

    def column(index: int) -> list[Any]:
        values = done.along_its_axes(index) + 0.0
        cells = np.broadcast_to(values, (size, *values.shape[1:]))
        step = plan.steps[index]
        return [
            None if np.isnan(cell).all() else jsonable(step, np.asarray(cell)) for cell in cells
        ]

    supplied = {step.id: i for i, step in enumerate(plan.steps) if step.origin == "supplied"}
    computed = _computed_steps(selection)
    quantities = [selection.catalogue.quantity(id) for id in (*selection.inputs, *computed)]
    reached = {
        text: np.flatnonzero(cases).tolist()
        for text, cases in zip(_distinct([g.text for g in goals]), found.reached, strict=True)
    }
    return Vectors(
        inputs={id: column(supplied[id]) for id in selection.inputs},
        results={id: column(index) for id, index in computed.items()},
        units={quantity.id: quantity.unit for quantity in quantities},
        reached={text: cases for text, cases in reached.items() if cases},
        unreached=[text for text, cases in reached.items() if not cases],
        given=list(_like_answers(selection)),
        variants=list(plan.variants),
        editions=dict(plan.editions),
        fingerprint=plan.fingerprint,
        citation=citation(plan),
        has_own_formulas=selection.has_own_formulas,
        titles={quantity.id: quantity.title for quantity in quantities},
        formula_paths=selection.formula_paths,
    )


def _like_answers(selection: Selection) -> Iterator[str]:
    """The supplied quantities that `conform` would mistake for answers to check."""
    quantity, inputs = selection.catalogue.quantity, set(selection.inputs)
    aimed = {
        id: aimed_at(selection.calculation, [id])
        for id in selection.given
        if quantity(id).role != "input"
    }
    lacking = {id: set(each.inputs(inputs - {id})) for id, each in aimed.items()}
    for id, calculation in aimed.items():
        try:
            calculation.require(inputs - {id})
        except InputError:
            if not any(lacking[id] & lacking[other] for other in aimed if other != id):
                continue
        yield id


def _distinct(texts: list[str]) -> list[str]:
    """Number repeated texts, since one formula may hold the same test twice."""
    counts: dict[str, int] = {}
    numbered = []
    for text in texts:
        counts[text] = counts.get(text, 0) + 1
        numbered.append(f"{text} ({counts[text]})" if counts[text] > 1 else text)
    return numbered


def _computed_steps(selection: Selection) -> dict[str, int]:
    """The targets and intermediate results, except values inside root() or under a variant."""
    plan, found = selection.plan, {}
    for index in sorted(steps_behind(plan, plan.targets)):
        step = plan.steps[index]
        is_computed = selection.catalogue.quantity(step.id).role in ("formula", "table")
        is_apart = step.overlays or step.is_in_root or step.id in selection.inputs
        if index in plan.targets or (is_computed and not is_apart):
            found[step.id] = index
    return found


def _all_lengths(selection: Selection) -> Mapping[str, int]:
    lengths = dict(selection.lengths)
    for id in selection.plan.axes:
        if Id(id).is_qualified and id not in lengths:
            axis = selection.catalogue.axis(id)
            lengths[id] = min(axis.typical_length or _USUAL_LENGTH, axis.max_length or _MOST_PLACES)
    for step in selection.plan.steps:
        if (places := math.prod(lengths[axis] for axis in step.axes)) > _MOST_PLACES:
            raise InputError(
                f"{step.id} would have {places} values in each test case, "
                f"and the limit is {_MOST_PLACES}",
                f"Shorten {listing(map(local_name, step.axes), 'or')} with --length.",
            )
    return lengths
