"""The front door: the loaded methods, and all that can be asked of them."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from heatkpi.engine.batch import Batch
from heatkpi.engine.evaluator import Calculation, Evaluator
from heatkpi.engine.lookup import find_family, find_quantity, find_variants
from heatkpi.engine.named_inputs import input_names
from heatkpi.engine.result import Result
from heatkpi.engine.sources import Request
from heatkpi.errors import InputError, Notice, UnknownNameError
from heatkpi.model import graph
from heatkpi.model.fingerprint import method_fingerprint
from heatkpi.model.library import Library
from heatkpi.model.objects import Catalogue, Method, Quantity

if TYPE_CHECKING:
    import networkx as nx

    from heatkpi.review.report import Report

Names = str | Iterable[str]
Folder = str | os.PathLike[str]


def load(*folders: Folder) -> Registry:
    """The shipped methods, and those in the given folders or files."""
    if not all(isinstance(folder, str | os.PathLike) for folder in folders):
        raise InputError("load() takes paths", 'Write load("one/folder", "another").')
    library = Library(map(Path, folders))
    for notice in library.notices:
        warnings.warn(notice, Notice, stacklevel=2)
    return Registry(library)


def _listed(names: Names | None) -> tuple[str, ...]:
    if names is None:
        return ()
    items = tuple(names) if isinstance(names, Iterable) and not isinstance(names, str) else (names,)
    if not all(isinstance(item, str) for item in items):
        raise UnknownNameError(f"{names!r} is no name or list of names", "Give names as texts.")
    return tuple(map(str, items))


class Registry(Mapping[str, Quantity]):
    """A mapping from ids to quantities. `load` makes one."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self._calculation = lru_cache(maxsize=128)(self._new_calculation)

    def __reduce__(self) -> tuple[Any, ...]:
        return Registry, (self._library,)

    def __getitem__(self, id: str) -> Quantity:
        catalogue = self._catalogue_for(_listed([id]))
        try:
            return catalogue.quantity(find_quantity(id, catalogue))
        except InputError as error:
            raise UnknownNameError(error.message, error.mend) from None

    def __iter__(self) -> Iterator[str]:
        return (id for name in self.methods for id in self.method(name).quantities)

    def __len__(self) -> int:
        return sum(len(self.method(name).quantities) for name in self.methods)

    def __repr__(self) -> str:
        return f"<registry of {', '.join(self.methods)}>"

    @property
    def methods(self) -> tuple[str, ...]:
        """The names of the methods."""
        return self._library.names

    @property
    def notices(self) -> list[str]:
        """What there is to know about the loaded files, such as a replaced method."""
        return list(self._library.notices)

    def method(self, name: str) -> Method:
        return self._library.catalogue([name]).methods[name]

    def fingerprint(self, method: str) -> str:
        """Of all the method's formulas and variants. A result has its own, of those it used."""
        return method_fingerprint(self._library.catalogue([method]), method)

    def evaluate(self, targets: Names, inputs: Any = None, variant: Names | None = None) -> Result:
        """Compute the targets. A method as target stands for all that the inputs allow."""
        (result,) = self._results(targets, inputs, variant, [()])
        return result

    def compare(
        self, targets: Names, inputs: Any, other: Names, variant: Names | None = None
    ) -> tuple[Result, Result]:
        """The results as `evaluate` gives them, and those with the variant `other` on top.

        In the second, a supplied value that depends on what `other` changes is computed afresh.
        """
        first, second = self._results(targets, inputs, variant, [(), _listed(other)])
        return first, second

    def compile(self, targets: Names, supplied: Names, variant: Names | None = None) -> Evaluator:
        """A function from inputs to a Result, with its plan made in advance."""
        targets, names = _listed(targets), _listed(supplied)
        if methods := self._methods_among(targets):
            raise InputError(
                f"compile() takes quantities, and {methods[0]} is a method", "List ids."
            )
        calculation = self._prepared(targets, names, variant, ())
        calculation.require(map(calculation.id_of, names))
        return Evaluator(calculation)

    def inputs(
        self, targets: Names, supplied: Names = (), variant: Names | None = None
    ) -> list[str]:
        """The inputs that the targets may need beyond those supplied, optional ones too."""
        names = _listed(supplied)
        calculation = self._prepared(targets, names, variant, ())
        return calculation.inputs(map(calculation.id_of, names))

    def graph(self, variant: Names | None = None) -> nx.DiGraph[str]:
        """Nodes are ids, and an edge runs from a quantity to one that needs it."""
        catalogue = self._library.catalogue()
        return graph.dependencies(catalogue, find_variants(_listed(variant), catalogue, ()))

    def affected(self, changed: Names, variant: Names | None = None) -> list[str]:
        """The quantities that a change of these reaches, each after those that it needs."""
        catalogue = self._library.catalogue()
        ids = {id for name in _listed(changed) for id in find_family(name, catalogue)}
        dependencies = self.graph(variant)
        reached = graph.reached(dependencies, ids) - ids
        return [id for id in graph.in_order(dependencies) if id in reached]

    def check(self, methods: Names | None = None, seed: int = 0) -> Report:
        """Check boundaries, examples and claims: of the loaded folders, or else of all methods."""
        from heatkpi.review.check import check

        names = _listed(methods) or self._library.own or self.methods
        return check(self._library.catalogue(names), names, seed)

    def _catalogue_for(self, names: Sequence[str], extra: Iterable[Any] = ()) -> Catalogue:
        """Only the methods that are named, if every name says its method."""
        owners = [name.partition(".")[0] for name in names]
        if not set(owners) <= set(self.methods):
            return self._library.catalogue()
        others = (str(name).partition(".")[0] for name in extra if "." in str(name))
        return self._library.catalogue(
            [*owners, *(name for name in others if name in self.methods)]
        )

    def _methods_among(self, targets: Names) -> list[str]:
        return [name for name in _listed(targets) if name in self.methods]

    def _prepared(
        self, targets: Names, names: Iterable[Any], variant: Names | None, overlay: tuple[str, ...]
    ) -> Calculation:
        owners = frozenset(f"{str(name).partition('.')[0]}." for name in names if "." in str(name))
        return self._calculation(_listed(targets), owners, _listed(variant), overlay)

    def _new_calculation(
        self,
        targets: tuple[str, ...],
        owners: frozenset[str],
        variant: tuple[str, ...],
        overlay: tuple[str, ...],
    ) -> Calculation:
        if not targets:
            raise InputError("there is no target", "Name a quantity or a method to compute.")
        everything = self._catalogue_for(targets)
        ids = [id for target in targets for id in self._target_ids(target, everything)]
        home = tuple(dict.fromkeys(id.partition(".")[0] for id in ids))
        catalogue = self._catalogue_for(home, [*sorted(owners), *variant, *overlay])
        variants, overlays = (find_variants(v, catalogue, home) for v in (variant, overlay))
        request = Request(tuple(dict.fromkeys(ids)), variants=(*variants,), overlays=(*overlays,))
        return Calculation(catalogue, request, home)

    def _target_ids(self, target: str, catalogue: Catalogue) -> list[str]:
        if target not in self.methods:
            return find_family(target, catalogue)
        quantities = catalogue.methods[target].quantities
        inputs = (
            id
            for method in catalogue.methods.values()
            for id, quantity in method.quantities.items()
            if quantity.role == "input"
        )
        # A formula of parameters alone would be a result whatever the inputs.
        varying = graph.reached(graph.dependencies(catalogue), inputs)
        formulas = [id for id, quantity in quantities.items() if quantity.role == "formula"]
        return [id for id in formulas if id in varying] or formulas or list(quantities)

    def _results(
        self,
        targets: Names,
        inputs: Any,
        variant: Names | None,
        overlays: Sequence[tuple[str, ...]],
    ) -> list[Result]:
        targets, variant, names = _listed(targets), _listed(variant), input_names(inputs)
        calculations = [self._prepared(targets, names, variant, overlay) for overlay in overlays]
        batch = calculations[0].read(inputs)
        if methods := self._methods_among(targets):
            named = [name for name in targets if name not in methods]
            calculations = [_narrowed(each, named, batch) for each in calculations]
        unused = set.intersection(*(each.unused(batch) for each in calculations))
        return [each.evaluate(batch, batch.values.keys() - unused) for each in calculations]


def _narrowed(calculation: Calculation, named: Iterable[str], batch: Batch) -> Calculation:
    """Of a whole method, only the results that the inputs allow, unless they allow none."""
    kept = set(calculation.computable(batch)) - (batch.values.keys() - batch.partial)
    kept.update(id for name in named for id in find_family(name, calculation.catalogue))
    request = calculation.request
    ids = tuple(id for id in request.targets if id in kept) or request.targets
    return replace(calculation, request=replace(request, targets=ids))
