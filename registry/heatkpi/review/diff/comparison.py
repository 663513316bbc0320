"""Compares two sides from end to end."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from heatkpi.inputs.nesting import Groups
from heatkpi.inputs.options import TableOptions
from heatkpi.review.diff import reach
from heatkpi.review.diff.changes import changes_between
from heatkpi.review.diff.examples import example_for
from heatkpi.review.diff.functions import with_functions
from heatkpi.review.diff.instances import with_instances
from heatkpi.review.diff.own_units import with_units
from heatkpi.review.diff.report import EQUIVALENT, Change, Diff, Example
from heatkpi.review.diff.rows import products_from
from heatkpi.review.diff.sides import Side, with_one_change
from heatkpi.review.diff.spellings import read_sides

_MOST_EXAMPLES = 25
_ON_INPUTS_ONLY = ("range", "order", "unit", "headers", "period", "max_length")


def diff_of(
    old: str,
    new: str,
    formulas: Sequence[Path],
    seed: int,
    inputs: Any,
    table: Path | None,
    options: TableOptions,
    language: str = "en",
) -> Diff:
    """Products are compared if there are `inputs` or a `table`."""
    sides = read_sides(old, new, formulas, language)
    found = _compared(*sides, seed)
    if inputs is None and table is None:
        return found
    groups = Groups(lambda: (each for side in sides for each in side.catalogue.methods.values()))
    inputs = groups.flattened(inputs)
    return replace(found, products=products_from(*sides, found.affected, inputs, table, options))


def _compared(old: Side, new: Side, seed: int = 0) -> Diff:
    found = list(changes_between(old, new, seed))
    for with_causes in (with_units, with_functions, with_instances):
        found = with_causes(old, new, found)
    found.sort(key=lambda change: list(EQUIVALENT).index(change.kind))
    changes = [replace(each, reaches=tuple(reach.reached_by(old, new, each))) for each in found]
    # Each example costs a search, and nobody reads a hundred of them.
    shown = [each for each in changes if each.kind == "real" and _alters(each)][:_MOST_EXAMPLES]
    examples = {id(each): _example(old, new, each, changes, seed) for each in shown}
    changes = [replace(each, example=examples.get(id(each))) for each in changes]
    affected = reach.in_order(old, new, (key for each in changes for key in each.reaches))
    claims = dict(reach.claim_shifts(old, new, changes, seed))
    broken = dict(reach.broken_examples(old, new)) if changes else {}
    return Diff(old.label, new.label, changes, affected, claims, examples=broken, _sides=(old, new))


def _alters(change: Change) -> bool:
    """A range, say, does not: both sides compute the same wherever both accept a value."""
    return any(d.spreads and d.what not in _ON_INPUTS_ONLY for d in change.all_details)


def _example(
    old: Side, new: Side, change: Change, changes: Sequence[Change], seed: int
) -> Example | None:
    others = (each for each in changes if each is not change and _alters(each))
    is_mixed = any(set(each.reaches).intersection(change.reaches) for each in others)
    if is_mixed and change.subject in ("quantity", "function"):
        alone = with_one_change(old, new, *(each.id for each in change.with_parts()))
        if alone and (example := example_for(old, alone, change.reaches, seed)):
            return replace(example, scope="this change alone")
    if example := example_for(old, new, change.reaches, seed):
        return replace(example, scope="all changes together") if is_mixed else example
    if change.subject != "variant":
        return next((detail.witness for detail in change.all_details if detail.witness), None)
    before, after = old.under(change.id), new.under(change.id)
    inside = reach.downstream(before, after, reach.settings_changed(old, new, change))
    example = example_for(before, after, inside, seed)
    return example and replace(example, variants=(change.id,))
