"""One side of a comparison: methods, under some variants."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import networkx as nx
import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.plan import Plan
from heatkpi.engine.planning.origins import Request
from heatkpi.engine.planning.planner import make_plan
from heatkpi.errors import Error
from heatkpi.ids import Id
from heatkpi.language.measures import Conversion
from heatkpi.model import graph
from heatkpi.model.objects import Axis, Catalogue, Change, Definition, OwnFunction, Quantity
from heatkpi.model.terms import Term, subterms


@dataclass(frozen=True, eq=False)
class Side:
    """A name without its method is looked for in the `home` methods first."""

    label: str
    catalogue: Catalogue
    variants: tuple[str, ...]
    home: tuple[str, ...]

    @cached_property
    def quantities(self) -> Mapping[str, Quantity]:
        """Each with the definition that is in force under the variants."""
        methods = self.catalogue.methods.values()
        found = {id: each for method in methods for id, each in method.quantities.items()}
        for variant in self.variants:
            for id, change in self.catalogue.variant(variant).changes.items():
                role = "formula" if change.definition.needs else "parameter"
                found[id] = replace(found[id], role=role, definition=change.definition)  # type: ignore[arg-type]
        return found

    @cached_property
    def as_amended(self) -> Catalogue:
        """The methods as they would read if the variants were written into them."""

        def amended(quantity: Quantity) -> Quantity:
            if not (found := self.catalogue.change(quantity.id, self.variants)):
                return quantity
            definition, own = found[1].definition, quantity.definition
            number = definition.number or (own.number if own else "")
            return replace(
                self.quantities[quantity.id],
                definition=replace(definition, number=number),
                warnings=(*quantity.lasting_warnings, *found[1].warnings),
            )

        methods = {
            name: replace(
                method, quantities={id: amended(q) for id, q in method.quantities.items()}
            )
            for name, method in self.catalogue.methods.items()
        }
        return Catalogue(methods)

    @cached_property
    def example_spans(self) -> dict[str, tuple[float, float]]:
        """For each number that the worked examples give, the least and the largest value."""
        found: dict[str, list[float]] = {}
        for method in self.catalogue.methods.values():
            for example in method.examples.values():
                targets = tuple(each.quantity for each in example.expectations)
                with suppress(Error):
                    batch = Calculation(self.catalogue, Request(targets), ()).read(example.inputs)
                    for id, values in batch.values.items():
                        found.setdefault(id, []).extend(values[np.isfinite(values)].tolist())
        return {id: (min(values), max(values)) for id, values in found.items() if values}

    @cached_property
    def axes(self) -> dict[str, Axis]:
        methods = self.catalogue.methods.values()
        return {id: axis for method in methods for id, axis in method.axes.items()}

    @cached_property
    def functions(self) -> dict[str, OwnFunction]:
        methods = self.catalogue.methods.values()
        return {id: each for method in methods for id, each in method.functions.items()}

    @cached_property
    def graph(self) -> nx.DiGraph[str]:
        return graph.dependencies(self.catalogue, self.variants)

    @cached_property
    def settings(self) -> Mapping[str, Mapping[str, Change]]:
        """For each quantity that any variant sets, what each of those variants sets."""
        found: dict[str, dict[str, Change]] = {}
        for method in self.catalogue.methods.values():
            for variant in method.variants.values():
                for id, change in variant.changes.items():
                    found.setdefault(id, {})[variant.id] = change
        return found

    @cached_property
    def root_ends(self) -> Mapping[str, list[Term]]:
        """For each quantity that any root() solves for, the ends of the intervals searched."""
        found: dict[str, list[Term]] = {}
        for part in self._all_terms:
            if part.operation == "root":
                found.setdefault(part.options[0], []).extend(part.operands[1:])
        return found

    @cached_property
    def asked_about(self) -> set[str]:
        """The quantities that stand in any given()."""
        return {part.options[0] for part in self._all_terms if part.operation == "given"}

    @cached_property
    def supplied(self) -> set[str]:
        """The quantities that an example supplies, or that a file is meant to supply."""
        methods = self.catalogue.methods.values()
        return {
            *(id for method in methods for each in method.examples.values() for id in each.inputs),
            *(axis.period for method in methods for axis in method.axes.values()),
            *(id for id, quantity in self.quantities.items() if quantity.headers),
        }

    @cached_property
    def behind_warnings(self) -> set[str]:
        """The quantities that the condition of any warning may read, under any variants."""
        needs: nx.DiGraph[str] = nx.DiGraph()
        needs.add_nodes_from(self.quantities)
        for id, owner in self._owners:
            if owner.definition:
                needs.add_edges_from((id, need) for need in owner.definition.needs)
        read = [id for _, owner in self._owners for w in owner.warnings for id in w.when.needs]
        return graph.reached(needs, read)

    @cached_property
    def _owners(self) -> list[tuple[str, Quantity | Change]]:
        """All that can have a formula or a warning, each with the id of its quantity."""
        changes = [(id, change) for id, each in self.settings.items() for change in each.values()]
        # A formula that a variant replaces still runs outside reference() and under().
        return [*((id, self.catalogue.quantity(id)) for id in self.quantities), *changes]

    @cached_property
    def _all_terms(self) -> list[Term]:
        owners = [owner for _, owner in self._owners]
        formulas = [owner.definition for owner in owners if owner.definition]
        formulas += [warning.when for owner in owners for warning in owner.warnings]
        return [part for formula in formulas for part in subterms(formula.term)]

    def has_warnings(self, id: str) -> bool:
        """Whether the quantity may warn, by itself or under any variant."""
        changes = self.settings.get(id, {}).values()
        return bool(self.quantities[id].warnings) or any(each.warnings for each in changes)

    def setter(self, id: str) -> str:
        """The variant of this side that sets the quantity, or ""."""
        return found[0] if (found := self.catalogue.change(id, self.variants)) else ""

    def under(self, variant: str) -> Side:
        return replace(self, variants=(*self.variants, variant))

    def plan(
        self, targets: Iterable[str], supplied: Collection[str], partial: Collection[str] = ()
    ) -> Plan:
        ids = frozenset(supplied), frozenset(partial)
        return make_plan(self.catalogue, Request(tuple(targets), *ids, self.variants))

    def releasing(self, ids: Collection[str]) -> Side:
        """A copy whose variants do not set these quantities, so that they can be supplied."""
        methods = dict(self.catalogue.methods)
        for id in self.variants:
            method, variant = methods[Id(id).method], self.catalogue.variant(id)
            kept = {key: change for key, change in variant.changes.items() if key not in ids}
            variants = {**method.variants, id: replace(variant, changes=kept)}
            methods[method.name] = replace(method, variants=variants)
        return replace(self, catalogue=Catalogue(methods))


def with_one_change(old: Side, new: Side, *ids: str) -> Side | None:
    """The old side with these quantities of the new, unless their units or choices do not fit."""
    for key in old.quantities.keys() & new.quantities.keys():
        a, b = old.quantities[key], new.quantities[key]
        if not (are_comparable(a, b) and a.choices == b.choices and unit_change(a, b).is_identity):
            return None
    released = old.releasing(ids)
    methods = {**new.catalogue.methods, **released.catalogue.methods}
    for name, later in new.catalogue.methods.items():
        method = methods[name]
        taken = [key for key in later.quantities if key in ids or key not in method.quantities]
        methods[name] = replace(
            method,
            quantities={**method.quantities, **{key: new.quantities[key] for key in taken}},
            variants={**later.variants, **method.variants},
            axes={**later.axes, **method.axes},
            functions={**later.functions, **method.functions},
        )
    return replace(old, catalogue=Catalogue(methods))


def overlays_in(definition: Definition | None) -> set[str]:
    """The variants that a formula calls on, with reference() or under()."""
    parts = subterms(definition.term) if definition else ()
    return {id for part in parts if part.operation == "under" for id in part.options}


def names_under(definition: Definition | None, variant: str) -> set[str]:
    """The quantities that a formula asks for under that variant."""
    parts = subterms(definition.term) if definition else ()
    calls = [part for part in parts if part.operation == "under" and variant in part.options]
    return {t.options[0] for call in calls for t in subterms(call) if t.operation == "quantity"}


def are_comparable(one: Quantity, other: Quantity) -> bool:
    """Whether a value of the one can be expressed as a value of the other."""
    first, second = (
        (q.measure.dimension and sorted(q.measure.dimension), q.measure.is_temperature, q.axes)
        for q in (one, other)
    )
    return first == second and bool(one.choices) == bool(other.choices)


def unit_change(source: Quantity, target: Quantity) -> Conversion:
    return Conversion.between(source.measure.stored, target.measure.stored)


def carried(values: Floats, source: Quantity, target: Quantity) -> Floats:
    """In the target's unit, or its codes for choices. A choice that it lacks becomes -1."""
    if not source.choices:
        return np.asarray(unit_change(source, target).of(values))
    codes = [target.choices.index(c) if c in target.choices else -1 for c in source.choices]
    return np.array([*codes, np.nan])[np.fmin(values, len(codes)).astype(np.intp)]
