"""What is exported, whatever the format: results, the inputs that they need, and axis lengths."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Integral
from pathlib import Path

from heatkpi.engine.batches.batch import Batch, axis_lengths
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.calculation_cache import Calculations, Names, listed
from heatkpi.engine.plan import Plan
from heatkpi.engine.planning.inputs import (
    asked_about_in,
    gather_inputs,
    inputs_read,
    steps_for_targets,
)
from heatkpi.errors import InputError, UnknownNameError
from heatkpi.ids import Id, local_name
from heatkpi.model import graph
from heatkpi.model.objects import Catalogue
from heatkpi.wording import counted, listing, quoted, suggest


@dataclass(frozen=True)
class Selection:
    """`plan` has all `inputs` supplied, of which a case may leave out the `optional` ones.

    `lengths` has the axes whose length the method or the user has fixed. `seed` draws test vectors.
    No export may replace a formula file among the `formula_paths`.
    """

    calculation: Calculation
    plan: Plan
    inputs: tuple[str, ...]
    optional: frozenset[str]
    given: tuple[str, ...]
    lengths: Mapping[str, int]
    has_own_formulas: bool
    seed: int = 0
    formula_paths: tuple[Path, ...] = ()

    @property
    def catalogue(self) -> Catalogue:
        return self.calculation.catalogue


def selection_of(
    calculations: Calculations,
    targets: Names,
    given: Names | None = None,
    lengths: Mapping[str, int] | None = None,
    variant: Names | None = None,
    seed: int = 0,
) -> Selection:
    names = listed(given)
    calculation = calculations.prepare(targets, names, variant)
    supplied = tuple(dict.fromkeys(map(calculation.id_of, names)))
    calculation = _without_supplied_targets(calculation, supplied)
    catalogue, quantity = calculation.catalogue, calculation.catalogue.quantity
    steps = steps_for_targets(calculation.plan(supplied))
    asked = [id for id in asked_about_in(catalogue, steps) if quantity(id).role == "input"]
    wanted = gather_inputs(catalogue, [*inputs_read(steps), *supplied], asked, supplied)
    optional = frozenset(id for id, is_optional in wanted.items() if is_optional)
    plan = calculation.plan(wanted, optional)
    used = plan.supplied_ids
    if idle := [id for id in supplied if id not in used]:
        raise InputError(
            f"these results do not use a supplied {listing(idle, 'or')}",
            "Leave it out of --given.",
        )
    declared = (id for method in catalogue.methods.values() for id in method.quantities)
    inputs = tuple(id for id in declared if id in used)
    fixed = _lengths(catalogue, plan, lengths or {})
    is_own = not catalogue.methods.keys().isdisjoint(calculations.library.own)
    paths = calculations.library.paths
    return Selection(
        calculation, plan, inputs, optional & used, supplied, fixed, is_own, seed, paths
    )


def _without_supplied_targets(calculation: Calculation, supplied: tuple[str, ...]) -> Calculation:
    """Drop targets that are inputs, and for a whole method the steps behind a supplied one."""
    request, quantity = calculation.request, calculation.catalogue.quantity
    needs = graph.dependencies(calculation.catalogue, request.variants).reverse(copy=False)
    replaced = graph.reached(needs, supplied) & calculation.optional
    idle = [id for id in request.targets if id in supplied or quantity(id).role == "input"]
    targets = tuple(id for id in request.targets if id not in {*idle, *replaced})
    if named := [id for id in idle if id not in calculation.optional or not targets]:
        raise InputError(
            f"there is nothing to compute for {listing(named)}: it is an input here",
            "Name a result that follows from it.",
        )
    return replace(calculation, request=replace(request, targets=targets))


def _lengths(catalogue: Catalogue, plan: Plan, wanted: Mapping[str, int]) -> dict[str, int]:
    if not isinstance(wanted, Mapping):
        raise InputError("the lengths must be a mapping", 'Write {"axis": 12}.')
    fixed, _ = axis_lengths(plan, Batch((), {}), catalogue)
    lengths = dict(fixed)
    axes = [axis for axis in plan.axes if Id(axis).is_qualified]
    for name, length in wanted.items():
        matches = [axis for axis in axes if name in (axis, local_name(axis))]
        if not matches:
            mend = suggest(str(name), map(local_name, axes)) if axes else "Leave the length out."
            raise UnknownNameError(f"these results have no axis {quoted(str(name))}", mend)
        if isinstance(length, bool) or not isinstance(length, Integral) or length < 1:
            raise InputError(f"{name} cannot have {length!r} places", "Give a whole number from 1.")
        for axis in matches:
            if fixed.get(axis, length) != length:
                message = f"the method fixes the axis {name} at {counted(fixed[axis], 'place')}"
                raise InputError(message, _how_to_free(plan, axis))
            if (most := catalogue.axis(axis).max_length) and length > most:
                message = f"the axis {name} has at most {counted(most, 'place')}"
                raise InputError(message, "Give a smaller length.")
            lengths[axis] = int(length)
    return lengths


def _how_to_free(plan: Plan, axis: str) -> str:
    owners = [each.owner for each in plan.lengths if each.axis == axis]
    others = f", or supply {listing(owners)} with --given" if all(owners) else ""
    return f"Leave the length out{others}."
