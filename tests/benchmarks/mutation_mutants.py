"""Makes mutants in memory. The loader reads and checks only the definitions that an edit is in."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from benchmarks.mutation_edits import Edit, formula_edits, value_edits

from heatkpi.errors import Error
from heatkpi.language import syntax
from heatkpi.language.faults import Faults
from heatkpi.language.folders import read_formulas
from heatkpi.language.nodes import Scalar
from heatkpi.model.building.build import _Build, extended
from heatkpi.model.building.definitions import Types
from heatkpi.model.building.drafts import by_method
from heatkpi.model.building.expressions import Expression
from heatkpi.model.objects import Catalogue, Definition


class Site(NamedTuple):
    """A definition: the quantity's own, or that which a variant gives it."""

    id: str
    variant: str = ""

    def definition_in(self, catalogue: Catalogue) -> Definition:
        if self.variant:
            return catalogue.variant(self.variant).changes[self.id].definition
        definition = catalogue.quantity(self.id).definition
        assert definition is not None
        return definition


@dataclass(frozen=True)
class Mutant:
    """A text that serves several boundaries has several `sites`. No `catalogue`: it cannot load."""

    edit: Edit
    new: str
    sites: tuple[Site, ...]
    catalogue: Catalogue | None


class Mutator:
    """`others` holds the methods that this one may use."""

    def __init__(self, name: str, folder: Path, others: Catalogue) -> None:
        faults = Faults()
        self._name = name
        self._others = Catalogue({key: m for key, m in others.methods.items() if key != name})
        self._drafts = by_method(read_formulas(folder, faults))
        self._known = [name, *self._others.methods]
        # The builder is private, but only it knows which text each definition came from.
        build = _Build(self._others, self._drafts.get, self._known, faults)
        build.find(name)
        built = build.round()
        faults.raise_if_any()
        self.original = Catalogue({**self._others.methods, **built}).used_by([name])
        work = build._work[name]
        self._declared = {each.quantity.id: each.quantity for each in work.declared}
        self._quantities, self._probes = build._types.quantities, build._types.probes
        self._settings = {Site(id): setting for id, setting in build._own.items()} | {
            Site(id, variant): setting
            for variant, settings in work.settings.items()
            for id, setting in settings.items()
        }

    def mutants(self) -> Iterator[Mutant]:
        sites: dict[Scalar, dict[Site, None]] = {}
        edits: dict[Scalar, list[Edit]] = {}
        roundings = set()
        for site, setting in self._settings.items():
            for cell in _cells(setting.written):
                assert isinstance(cell.node, Scalar)
                sites.setdefault(cell.node, {})[site] = None
                edits.setdefault(cell.node, list(self._edits(site, cell.node, cell.tree)))
            if step := getattr(setting.entry, "round_to", None):
                sites.setdefault(step, {})[site] = None
                edits[step] = list(value_edits(step))
                roundings.add(step)
        for node, own in edits.items():
            for edit in own:
                yield self._mutant(edit, tuple(sites[node]), is_declaration=node in roundings)

    def _edits(self, site: Site, node: Scalar, tree: syntax.Expr) -> Iterator[Edit]:
        own = self._quantities[site.id].choices
        if isinstance(tree, syntax.Value) or node.text.strip() in own:
            return value_edits(node, own)
        named = [self._quantities[id].choices for id in syntax.names_in(tree)]
        axes = [axis for method in self.original.methods.values() for axis in method.axes.values()]
        return formula_edits(node, [*named, own, *(axis.labels for axis in axes)])

    def _mutant(self, edit: Edit, sites: tuple[Site, ...], *, is_declaration: bool) -> Mutant:
        node, text = edit.node, edit.node.text
        for offer in edit.offers:
            node.text = edit.text_with(offer)
            try:
                catalogue = self.rebuilt() if is_declaration else self._patched(sites)
                return Mutant(edit, offer, sites, catalogue)
            except Error:
                continue
            finally:
                node.text = text
        return Mutant(edit, edit.offers[0], sites, None)

    def rebuilt(self) -> Catalogue:
        """The whole method, built from its text as that stands now."""
        whole = extended(self._others, [self._name], self._drafts.get, self._known, Faults())
        return whole.used_by([self._name])

    def _patched(self, sites: tuple[Site, ...]) -> Catalogue:
        method = self.original.methods[self._name]
        quantities, variants = dict(method.quantities), dict(method.variants)
        types = Types(dict(self._quantities), probes=dict(self._probes))
        for site in sites:
            id, setting, faults = site.id, self._settings[site], Faults()
            reader = replace(setting.reader, faults=faults, spend=lambda node, characters: None)
            if not site.variant:
                types.quantities[id] = self._declared[id]
            either = getattr(setting.entry, "to" if site.variant else "default")
            written = reader.definition(types.quantities[id], setting.entry, either)
            faults.raise_if_any()
            assert written is not None
            definition = types.define(id, written, setting.entry, reader, infer=not site.variant)
            faults.raise_if_any()
            assert definition is not None
            now, before = types.quantities[id], self._quantities[id]
            if (now.measure, now.choices) != (before.measure, before.choices):
                # Another inferred kind may upset any formula that uses this one.
                return self.rebuilt()
            if site.variant:
                variant = variants[site.variant]
                change = replace(variant.changes[id], definition=definition)
                variants[site.variant] = replace(variant, changes={**variant.changes, id: change})
            else:
                quantities[id] = replace(quantities[id], definition=definition)
        mutated = replace(method, quantities=quantities, variants=variants)
        return Catalogue({**self.original.methods, self._name: mutated})


def _cells(written: Expression) -> Iterator[Expression]:
    if not written.parts:
        yield written
    for part in written.parts:
        yield from _cells(part)
