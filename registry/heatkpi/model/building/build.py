"""Builds methods from their files: declarations first, then formulas in the graph's order."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache

from heatkpi.language import limits
from heatkpi.language.faults import Faults
from heatkpi.language.file_format import DefinitionEntry, VariantEntry
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.language.syntax import Expr, Pair, Table, current_names_in, names_in
from heatkpi.model import graph
from heatkpi.model.building import acceptances
from heatkpi.model.building.claims import read_claims
from heatkpi.model.building.clauses import with_texts
from heatkpi.model.building.definitions import Types
from heatkpi.model.building.drafts import Draft
from heatkpi.model.building.examples import read_erratum, read_example
from heatkpi.model.building.expressions import Expression, Reader
from heatkpi.model.building.instances import within_range
from heatkpi.model.building.loops import FormulasByVariant, report_loops, report_recurrences
from heatkpi.model.building.outlines import Outline, begun, count_characters, declare_members
from heatkpi.model.building.uses import UnbuiltError, stop_too_deep
from heatkpi.model.objects import (
    Acceptance,
    Catalogue,
    Change,
    Method,
    Role,
    Variant,
)

DraftFinder = Callable[[str], Draft | None]


def extended(
    catalogue: Catalogue,
    names: Iterable[str],
    find_draft: DraftFinder,
    known: Collection[str],
    faults: Faults,
) -> Catalogue:
    """The catalogue with these methods and all that they use. Raises with every fault found."""
    catalogue = _extended(catalogue, list(names), cache(find_draft), known, faults, ())
    faults.raise_if_any()
    return catalogue


def _extended(
    catalogue: Catalogue,
    names: list[str],
    find_draft: DraftFinder,
    known: Collection[str],
    faults: Faults,
    users: tuple[str, ...],
) -> Catalogue:
    """`users` are the methods that wait for these, each with an instance of the next."""
    while True:
        build = _Build(catalogue, find_draft, known, faults)
        try:
            return Catalogue({**catalogue.methods, **build.run(names)})
        except UnbuiltError as error:
            word, chain = error.word, (*users, error.user)
        if word.text == chain[-1]:
            message = f"the method {word.text} cannot have an instance of itself"
            faults.stop(word, message, "Name another method.")
        if word.text in chain or chain[-1] in users:
            loop = graph.loop_text([*dict.fromkeys(chain), word.text])
            message = f"the method {word.text} needs a method that has an instance of it: {loop}"
            faults.stop(word, message, "Move what both need into a third method.")
        if len(chain) > limits.NESTED_INSTANCES:
            stop_too_deep(word, faults)
        reports_before = faults.reports
        catalogue = _extended(catalogue, [word.text], find_draft, known, faults, chain)
        if faults.reports > reports_before:
            faults.raise_if_any()


@dataclass(frozen=True)
class _Setting:
    expression: Expression
    entry: DefinitionEntry
    reader: Reader


class _Build:
    def __init__(
        self, catalogue: Catalogue, find_draft: DraftFinder, known: Collection[str], faults: Faults
    ) -> None:
        self._catalogue = catalogue
        self._find_draft = find_draft
        self._known = known
        self._faults = faults
        self._work: dict[str, Outline] = {}
        self._types = Types(
            {id: q for method in catalogue.methods.values() for id, q in method.quantities.items()}
        )
        self._own: dict[str, _Setting] = {}
        self._variants: dict[str, dict[str, _Setting]] = {}
        self._conditions: dict[str, Expression] = {}
        self.waiting: list[Outline] = []

    def run(self, names: Iterable[str]) -> dict[str, Method]:
        for name in names:
            self.find(name)
        built: dict[str, Method] = {}
        # A claim or an example may be the first to name another method, hence the rounds.
        while self.waiting:
            built |= self.round()
        return built

    def find(self, name: str) -> Method | None:
        if name in self._catalogue.methods:
            return self._catalogue.methods[name]
        if name not in self._work and (draft := self._find_draft(name)):
            self._add(draft)
        return self._work[name].method if name in self._work else None

    def round(self) -> dict[str, Method]:
        current: list[Outline] = []
        while self.waiting:
            current.append(self.waiting.pop(0))
            self._read_definitions(current[-1])
        self._check_definitions(current)
        built = {work.method.name: self._finished(work) for work in current}
        if self._types.has_delays and not self._faults.reports:
            report_recurrences(self._types.quantities, built, self._cases(current), self._faults)
        return built

    def _add(self, draft: Draft) -> None:
        work = self._work[draft.name] = begun(draft, self.find, self._known, self._faults)
        self.waiting.append(work)
        declare_members(work, self._catalogue, self._find_draft)
        self._types.quantities |= work.method.quantities
        self._types.unknown |= {each.quantity.id for each in work.declared if not each.has_type}

    def _read_definitions(self, work: Outline) -> None:
        count_characters(work)
        for each in work.declared:
            quantity, entry = each.quantity, each.entry
            reader = work.reader(quantity.name, quantity.boundary)
            if entry is None or not (each.has_type or isinstance(entry.expr, Scalar)):
                continue
            if expression := reader.definition(quantity, entry, entry.default):
                self._own[quantity.id] = _Setting(expression, entry, reader)
            elif entry.expr and not entry.unit and not entry.choices:
                self._types.unknown.add(quantity.id)
            if entry.applies_when and (condition := reader.formula(entry.applies_when)):
                self._conditions[quantity.id] = condition
        for id, setting in (pair for use in work.instances for pair in use.settings.items()):
            quantity = self._types.quantities[id]
            reader = work.reader(quantity.name)
            if expression := reader.definition(quantity, setting, setting.to):
                self._own[id] = _Setting(expression, setting, reader)
                self._types.quantities[id] = replace(quantity, role=_bound_role(expression.tree))
        for name, variant in work.variants:
            settings = dict(self._settings(work, name.text, variant)) if variant else {}
            self._variants[f"{work.method.name}.{name.text}"] = settings

    def _settings(
        self, work: Outline, name: str, variant: VariantEntry
    ) -> Iterator[tuple[str, _Setting]]:
        for _, quantity, entry in work.reader(f"variant {name}").settings(variant.set):
            if quantity.id not in self._types.unknown:
                boundary = quantity.boundary if quantity.method == work.method.name else ""
                reader = work.reader(f"{quantity.name} in variant {name}", boundary)
                if expression := reader.definition(quantity, entry, entry.to):
                    yield quantity.id, _Setting(expression, entry, reader)

    def _settings_of(self, work: Outline) -> dict[str, dict[str, _Setting]]:
        return {id: self._variants[id] for id in work.method.variants if id in self._variants}

    def _cases(self, current: list[Outline]) -> FormulasByVariant:
        ids = (id for work in current for id in work.method.quantities if id in self._own)
        return {"": {id: self._whole(id, self._own[id]) for id in ids}} | {
            variant: {id: self._whole(id, setting) for id, setting in settings.items()}
            for work in current
            for variant, settings in self._settings_of(work).items()
        }

    def _whole(self, id: str, setting: _Setting) -> Expression:
        """A formula with its quantity's `applies_when`: all that the value is computed from."""
        formula = setting.expression
        condition = self._conditions.get(id) or self._types.quantities[id].applies_when
        return replace(formula, tree=Pair(formula.tree, condition.tree)) if condition else formula

    def _check_definitions(self, current: list[Outline]) -> None:
        types = self._types
        cases = self._cases(current)
        built = {id: q.definition for id, q in types.quantities.items() if q.definition}
        trees = {id: definition.whole_tree for id, definition in built.items()}
        trees |= {id: each.tree for id, each in cases[""].items()}
        report_loops(trees, cases, self._faults)
        types.note_delays(each.tree for own in cases.values() for each in own.values())
        # A binding may close a cycle through a `previous` inside its instance.
        types.has_delays |= any(use.settings for work in current for use in work.instances)
        needs = {id: definition.needs for id, definition in built.items()}
        needs |= {id: names_in(each.tree) for id, each in cases[""].items()}
        for id in graph.in_checking_order(needs, lambda id: current_names_in(trees[id])):
            if id in cases[""]:
                self._define(id, self._own[id])

    def _define(self, id: str, own: _Setting) -> None:
        types, is_bound = self._types, bool(self._types.quantities[id].original)
        condition = None
        if written := self._conditions.get(id):
            condition = types.applies_when(id, written, own.reader, own.entry.mixes)
        definition = types.define(
            id, own.expression, own.entry, own.reader, infer=not is_bound, condition=condition
        )
        if is_bound and definition:
            types.quantities[id] = within_range(types.quantities[id], definition)
        else:
            types.quantities[id] = replace(types.quantities[id], definition=definition)

    def _finished(self, work: Outline) -> Method:
        types, draft, faults = self._types, work.draft, self._faults
        quantities = {}
        for each in work.declared:
            quantity = types.quantities[each.quantity.id]
            own = self._own[quantity.id].entry if quantity.id in self._own else each.entry
            if own and own.warnings:
                reader = work.reader(quantity.name, quantity.boundary)
                warnings = types.warnings(own, reader, quantity)
                quantity = replace(quantity, warnings=(*quantity.warnings, *warnings))
            quantities[quantity.id] = quantity
        variants = [self._variant(work, name, entry) for name, entry in work.variants if entry]
        variants += [each for each in work.method.variants.values() if each.original]
        claim_entries = draft.section("claims", faults)
        claims = [
            claim
            for name, entry in claim_entries
            if entry
            for claim in read_claims(name, entry, work.reader(f"claim {name.text}"), types)
        ]
        examples = [
            read_example(name, entry, work.reader(f"example {name.text}"), types)
            for name, entry in draft.section("examples", faults)
            if entry
        ]
        claim_names = [name.text for name, _ in claim_entries]
        errata = [
            read_erratum(name, entry, work.reader(f"erratum {name.text}"), claim_names)
            for name, entry in draft.section("errata", faults)
            if entry
        ]
        method = replace(
            work.method,
            quantities=quantities,
            variants={variant.id: variant for variant in variants},
            claims={claim.id: claim for claim in claims},
            examples={example.id: example for example in examples},
            errata={erratum.id: erratum for erratum in errata},
            acceptances=tuple(self._acceptances(work)),
            uses=frozenset(work.uses - {draft.name}),
        )
        return with_texts(method, work)

    def _acceptances(self, work: Outline) -> Iterator[Acceptance]:
        """The more specific come later."""
        for use in work.instances:
            yield from use.copy.acceptances()
            for id, entry in use.settings.items():
                yield from acceptances.beside(entry, id, self._faults)
        yield from acceptances.listed(work.draft, work.reader("accept"))
        for each in work.declared:
            yield from acceptances.beside(each.entry, each.quantity.id, self._faults)
        for variant, settings in self._settings_of(work).items():
            for id, setting in settings.items():
                yield from acceptances.beside(setting.entry, id, self._faults, variant)

    def _variant(self, work: Outline, name: Scalar, entry: VariantEntry) -> Variant:
        id = f"{work.method.name}.{name.text}"
        changes = {}
        for changed, setting in self._variants[id].items():
            own, reader = setting.entry, setting.reader
            quantity = self._types.quantities[changed]
            warnings, condition = self._types.warnings(own, reader, quantity), quantity.applies_when
            if definition := self._types.define(
                changed, setting.expression, own, reader, infer=False, condition=condition
            ):
                ref, evidence = own.ref or entry.ref, own.evidence or entry.evidence
                definition = replace(definition, ref=text_of(ref), evidence=text_of(evidence))
                changes[changed] = Change(definition, warnings)
        texts = (entry.title, entry.description, entry.ref, entry.evidence)
        title, description, source, support = map(text_of, texts)
        return Variant(id, name.place, title, description, source, support, changes)


def _bound_role(tree: Expr) -> Role:
    if isinstance(tree, Table):
        return "table"
    return "formula" if names_in(tree) else "parameter"
