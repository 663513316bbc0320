"""Makes mutants in memory. The loader reads and checks only the definitions that an edit is in."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from benchmarks.mutation_edits import Edit, formula_edits, unit_edits, value_edits

from heatkpi.errors import Error
from heatkpi.language import syntax
from heatkpi.language.faults import Faults
from heatkpi.language.folders import read_formulas
from heatkpi.language.nodes import Scalar
from heatkpi.model.building.build import _Build, extended
from heatkpi.model.building.drafts import by_method
from heatkpi.model.building.expressions import Expression
from heatkpi.model.notes import functions_in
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


@dataclass
class _Text:
    """One piece of YAML. After an edit of a declaration, the whole method is built again."""

    is_declaration: bool
    sites: dict[Site, None] = field(default_factory=dict)
    edits: dict[tuple[int, str], Edit] = field(default_factory=dict)


class Mutator:
    """`others` holds the methods that this one may use."""

    def __init__(self, name: str, folder: Path, others: Catalogue) -> None:
        faults = Faults()
        self._name, self._folder = name, folder
        self._others = Catalogue({key: m for key, m in others.methods.items() if key != name})
        self._drafts = by_method(read_formulas(folder, faults))
        self._known = [name, *self._others.methods]
        # The builder is private, but only it knows which text each definition came from.
        build = _Build(self._others, self._drafts.get, self._known, faults)
        build.find(name)
        built = build.round()
        faults.raise_if_any()
        self.original = Catalogue({**self._others.methods, **built}).used_by([name])
        self._declared = {each.quantity.id: each.quantity for each in build._work[name].declared}
        self._types, self._conditions = build._types, build._conditions
        self._settings = {Site(id): setting for id, setting in build._own.items()} | {
            Site(id, variant): setting
            for variant, settings in build._variants.items()
            for id, setting in settings.items()
        }

    def mutants(self) -> Iterator[Mutant]:
        texts: dict[Scalar, _Text] = {}
        for site in self._settings:
            for node, edits, is_declaration in self._texts_of(site):
                text = texts.setdefault(node, _Text(is_declaration))
                text.sites[site] = None
                # A function's quoted word may be known at only some of its uses.
                text.edits |= {(edit.start, edit.kind): edit for edit in edits}
        for text in texts.values():
            for edit in text.edits.values():
                yield self._mutant(edit, tuple(text.sites), is_declaration=text.is_declaration)

    def _texts_of(self, site: Site) -> Iterator[tuple[Scalar, Iterator[Edit], bool]]:
        """Each text that a definition is made from, its edits, and whether it is a declaration."""
        setting = self._settings[site]
        for cell in _cells(setting.expression):
            assert isinstance(cell.node, Scalar)
            own = self._types.quantities[site.id].choices
            if isinstance(cell.tree, syntax.Value) or cell.node.text.strip() in own:
                yield cell.node, value_edits(cell.node, own), False
            else:
                yield cell.node, self._edits(site, cell.node, cell.tree), False
        for _, unit in setting.entry.numeric_in or ():
            if unit:
                yield unit, unit_edits(unit, 0, len(unit.text)), False
        if step := getattr(setting.entry, "round_to", None):
            yield step, value_edits(step), True
        if condition := self._conditions.get(site.id):
            assert isinstance(condition.node, Scalar)
            yield condition.node, self._edits(site, condition.node, condition.tree), True
        tree = site.definition_in(self.original).whole_tree
        for function in functions_in(self.original, tree):
            # The function of another method is mutated in that method's run.
            if Path(function.source.place.file).is_relative_to(self._folder):
                yield function.source, self._edits(site, function.source, tree), True

    def _edits(self, site: Site, node: Scalar, tree: syntax.Expr) -> Iterator[Edit]:
        named = [self._types.quantities[id].choices for id in (*syntax.names_in(tree), site.id)]
        axes = [axis for method in self.original.methods.values() for axis in method.axes.values()]
        return formula_edits(node, [*named, *(axis.labels for axis in axes)])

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
        known = self._types.quantities
        # What an instance binds is held to its range, which only the builder does.
        if any(known[site.id].original and not site.variant for site in sites):
            return self.rebuilt()
        types = replace(self._types, quantities=dict(known), probes=dict(self._types.probes))
        types.unknown = set()
        for site in sites:
            id, setting, faults = site.id, self._settings[site], Faults()
            reader = replace(setting.reader, faults=faults, spend=lambda node, characters: None)
            if not site.variant:
                types.quantities[id] = self._declared[id]
            either = getattr(setting.entry, "to" if site.variant else "default")
            written = reader.definition(types.quantities[id], setting.entry, either)
            faults.raise_if_any()
            assert written is not None
            condition = known[id].applies_when
            definition = types.define(
                id, written, setting.entry, reader, infer=not site.variant, condition=condition
            )
            faults.raise_if_any()
            assert definition is not None
            now, before = types.quantities[id], known[id]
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
