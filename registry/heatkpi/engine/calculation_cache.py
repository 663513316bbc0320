"""Turns the names that a user gives into a calculation, and caches it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from heatkpi.engine.arrays.run import run
from heatkpi.engine.batches.batch import Batch, axis_lengths
from heatkpi.engine.batches.name_lookup import find_family, find_variants, is_name_in
from heatkpi.engine.batches.named_inputs import input_names
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.planning.origins import Request
from heatkpi.engine.results import diagnosis
from heatkpi.engine.results.missing import nearest_lacking
from heatkpi.engine.results.outcome import Outcome
from heatkpi.engine.results.result import Result
from heatkpi.errors import InputError, UnknownNameError
from heatkpi.ids import Id
from heatkpi.language import syntax
from heatkpi.model import graph
from heatkpi.model.library import Library
from heatkpi.model.objects import Catalogue, Quantity
from heatkpi.model.terms import APPLIES

Names = str | Iterable[str]


def listed(names: Names | None) -> tuple[str, ...]:
    if names is None:
        return ()
    items = tuple(names) if isinstance(names, Iterable) and not isinstance(names, str) else (names,)
    if not all(isinstance(item, str) for item in items):
        raise UnknownNameError(f"{names!r} is no name or list of names", "Give names as texts.")
    return tuple(map(str, items))


class Calculations:
    """A cache of the most recent calculations, with their plans."""

    def __init__(self, library: Library) -> None:
        self.library = library
        self._cached = lru_cache(maxsize=128)(self._calculation)

    def __reduce__(self) -> tuple[Any, ...]:
        return Calculations, (self.library,)

    def catalogue_for(self, names: Sequence[str], extra: Iterable[str] = ()) -> Catalogue:
        """Load only the named methods if every name is qualified, and otherwise all methods."""
        known = self.library.names
        owners = [Id(name).method for name in names]
        if not set(owners) <= set(known):
            for owner in owners:
                self.library.raise_if_left_out(owner)
            return self.library.catalogue()
        others = (Id(name).method for name in extra if Id(name).is_qualified)
        return self.library.catalogue([*owners, *(name for name in others if name in known)])

    def catalogue_to_search(self, names: Sequence[str]) -> Catalogue:
        """As `catalogue_for`, but bare names that the user's own methods have need no others."""
        library = self.library
        if library.own and not any(Id(name).method in library.names for name in names):
            for name in names:
                library.raise_if_left_out(Id(name).method)
            own = library.catalogue(library.own)
            if all(is_name_in(name, own, library.own) for name in names):
                return own
        return self.catalogue_for(names)

    def prepare(
        self,
        targets: Names,
        names: Iterable[Any] = (),
        variant: Names | None = None,
        overlay: Names | None = None,
    ) -> Calculation:
        """`names` are those of the inputs to come, which may belong to further methods."""
        owners = frozenset(
            f"{Id(str(name)).method}." for name in names if Id(str(name)).is_qualified
        )
        return self._cached(listed(targets), owners, listed(variant), listed(overlay))

    def sides(
        self, targets: Names, names: Iterable[Any], variant: Names | None, other: Names | None
    ) -> list[Calculation]:
        """The calculation, and then the one with the variant `other` on top, if there is one."""
        targets, names, variant, other = listed(targets), [*names], listed(variant), listed(other)
        overlays = [(), other] if other else [()]
        return [self.prepare(targets, names, variant, overlay) for overlay in overlays]

    def results(
        self, targets: Names, inputs: Any, variant: Names | None, other: Names | None = None
    ) -> list[Result]:
        sides = self.sides(targets, input_names(inputs), variant, other)
        if len(sides) == 1 and not sides[0].optional:
            return [sides[0].result(inputs)]
        batch = sides[0].read(inputs)
        return list(map(Result, outcomes([narrowed(side, batch) for side in sides], batch)))

    def _calculation(
        self,
        targets: tuple[str, ...],
        owners: frozenset[str],
        variant: tuple[str, ...],
        overlay: tuple[str, ...],
    ) -> Calculation:
        if not targets:
            raise InputError("there is no target", "Name a quantity or a method to compute.")
        everything = self.catalogue_to_search(targets)
        ids: dict[str, None] = {}
        named = set()
        for target in targets:
            if target in self.library.names:
                ids |= dict.fromkeys(_results_of(everything, target))
            else:
                family = find_family(target, everything, own=self.library.own)
                ids |= dict.fromkeys(family)
                named.update(family)
        home = tuple(dict.fromkeys(Id(id).method for id in ids))
        catalogue = self.catalogue_for(home, [*sorted(owners), *variant, *overlay])
        variants, overlays = (find_variants(v, catalogue, home) for v in (variant, overlay))
        request = Request(tuple(ids), variants=(*variants,), overlays=(*overlays,))
        return Calculation(catalogue, request, home, frozenset(ids.keys() - named))


def _results_of(catalogue: Catalogue, method: str) -> list[str]:
    quantities = catalogue.methods[method].quantities
    if not quantities:
        raise InputError(f"{method} has no quantities", "Declare some.")
    inputs = (
        id
        for each in catalogue.methods.values()
        for id, quantity in each.quantities.items()
        if quantity.role == "input"
    )
    # A formula of parameters alone would be a result whatever the inputs.
    varying = graph.reached(graph.dependencies(catalogue), inputs)
    formulas = [id for id, quantity in quantities.items() if _is_computed(quantity)]
    # The results of an instance are steps on the way, unless the method has none of its own.
    formulas = [id for id in formulas if not quantities[id].original] or formulas
    return [id for id in formulas if id in varying] or formulas or list(quantities)


def _is_computed(quantity: Quantity) -> bool:
    """A table that chooses between formulas, or between quantities, is a formula too."""
    if quantity.role != "table" or not quantity.definition:
        return quantity.role == "formula"
    cells = [quantity.definition.tree]
    while any(isinstance(cell, syntax.Table) for cell in cells):
        cells = [c for t in cells for c in (t.cells if isinstance(t, syntax.Table) else (t,))]
    formulas = (cell for cell in cells if not isinstance(cell, syntax.Name))
    return all(map(syntax.names_in, cells)) or any(map(syntax.names_in, formulas))


def narrowed(calculation: Calculation, batch: Batch) -> Calculation:
    """Reduce a whole method to the results that the inputs allow. If there are none, keep all."""
    if not calculation.optional:
        return calculation
    allowed = set(calculation.computable(batch)) - (batch.values.keys() - batch.partial)
    # Further rows of a file may be cases to which a result applies.
    absent, decisive = _inapplicable(calculation, batch) if batch.lines is None else (set(), set())
    # With no other result, the user is better told that these are undefined.
    allowed = allowed - absent or allowed
    request = calculation.request
    ids = tuple(id for id in request.targets if id in allowed or id not in calculation.optional)
    narrow = replace(
        calculation, request=replace(request, targets=ids or request.targets), optional=frozenset()
    )
    narrow = replace(narrow, decisive=frozenset(decisive)) if decisive else narrow
    if idle := narrow.unused(batch) - calculation.unused(batch):
        lacking = nearest_lacking(calculation.plan(batch.values, batch.partial), idle)
        return replace(narrow, lacking=tuple(lacking))
    return narrow


def _inapplicable(calculation: Calculation, batch: Batch) -> tuple[set[str], set[str]]:
    """The targets that `applies_when` leaves without any value, and the inputs that decide so."""
    plan = calculation.plan(batch.values, batch.partial)
    if not any(operation.options == (APPLIES,) for operation in plan.operations):
        return set(), set()
    done = run(plan, batch.values, axis_lengths(plan, batch, calculation.catalogue)[0])
    absent = {step.slot for step in plan.steps if diagnosis.does_not_apply(done, step.slot).all()}
    empty = [
        index
        for index in (plan.targets if absent else ())
        if np.isnan(done.of_step(index)).all()
        and not absent.isdisjoint(diagnosis.needed_for(done, [index]))
    ]
    read = diagnosis.needed_for(done, (i for i, s in enumerate(plan.steps) if s.slot in absent))
    decisive = {step.id for step in plan.supplied_steps if step.slot in read}
    return {plan.steps[index].id for index in empty}, decisive


def outcomes(sides: Sequence[Calculation], batch: Batch) -> list[Outcome]:
    """An input that one side uses is not reported as unused by another."""
    unused = set.intersection(*(side.unused(batch) for side in sides))
    return [side.outcome(batch, batch.values.keys() - unused) for side in sides]
