"""Builds methods from their files: declarations first, then formulas in the graph's order."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, partial

from heatkpi.errors import TextError
from heatkpi.ids import Id
from heatkpi.language import limits
from heatkpi.language.faults import Faults
from heatkpi.language.file_format import DefinitionEntry, InstanceEntry, VariantEntry
from heatkpi.language.nodes import Node, Scalar, comma_separated, text_of
from heatkpi.language.parser import RESERVED
from heatkpi.language.syntax import Expr, Pair, Table, current_names_in, names_in
from heatkpi.language.units import read_unit
from heatkpi.model import graph
from heatkpi.model.building import acceptances, structure
from heatkpi.model.building.claims import read_claims
from heatkpi.model.building.declarations import Declared, declare
from heatkpi.model.building.definitions import Types
from heatkpi.model.building.drafts import Draft
from heatkpi.model.building.examples import read_erratum, read_example
from heatkpi.model.building.expressions import Expression, Reader, characters_in
from heatkpi.model.building.functions import read_functions
from heatkpi.model.building.instances import within_range
from heatkpi.model.building.loops import Cases, report_loops, report_recurrences
from heatkpi.model.building.uses import Use, read_use
from heatkpi.model.objects import (
    Acceptance,
    Axis,
    Catalogue,
    Change,
    Flow,
    Method,
    OwnFunction,
    Quantity,
    Role,
    Variant,
)
from heatkpi.model.typecheck.names import Scope
from heatkpi.wording import quoted, suggest

DraftFinder = Callable[[str], Draft | None]

_TOO_DEEP = f"instances nest deeper than the limit of {limits.NESTED_INSTANCES}"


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


class _UnbuiltError(Exception):
    """An instance is a copy of a finished method, so that method must be built first."""

    def __init__(self, user: str, word: Scalar) -> None:
        self.user = user
        self.word = word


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
        except _UnbuiltError as error:
            word, chain = error.word, (*users, error.user)
        if word.text in chain or chain[-1] in users:
            loop = graph.loop_text([*dict.fromkeys(chain), word.text])
            message = f"the method {word.text} needs a method that has an instance of it: {loop}"
            faults.stop(word, message, "Move what both need into a third method.")
        if len(chain) > limits.NESTED_INSTANCES:
            faults.stop(word, _TOO_DEEP, "Use fewer levels of `uses`.")
        reports_before = faults.reports
        catalogue = _extended(catalogue, [word.text], find_draft, known, faults, chain)
        if faults.reports > reports_before:
            faults.raise_if_any()


@dataclass(frozen=True)
class _Setting:
    expression: Expression
    entry: DefinitionEntry
    reader: Reader


@dataclass
class _Work:
    """One method on its way."""

    draft: Draft
    method: Method
    declared: list[Declared] = field(default_factory=list)
    variants: list[tuple[Scalar, VariantEntry | None]] = field(default_factory=list)
    settings: dict[str, dict[str, _Setting]] = field(default_factory=dict)
    uses: set[str] = field(default_factory=set)
    instances: list[Use] = field(default_factory=list)
    characters: int = 0


class _Build:
    def __init__(
        self, catalogue: Catalogue, find_draft: DraftFinder, known: Collection[str], faults: Faults
    ) -> None:
        self._catalogue = catalogue
        self._find_draft = find_draft
        self._known = known
        self._faults = faults
        self._work: dict[str, _Work] = {}
        self._types = Types(
            {id: q for method in catalogue.methods.values() for id, q in method.quantities.items()}
        )
        self._own: dict[str, _Setting] = {}
        self._conditions: dict[str, Expression] = {}
        self.waiting: list[_Work] = []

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
            self._outline(draft)
        return self._work[name].method if name in self._work else None

    def round(self) -> dict[str, Method]:
        current: list[_Work] = []
        while self.waiting:
            current.append(self.waiting.pop(0))
            self._read_definitions(current[-1])
        self._check_definitions(current)
        built = {work.method.name: self._finished(work) for work in current}
        if self._types.has_delays and not self._faults.reports:
            report_recurrences(self._types.quantities, built, self._cases(current), self._faults)
        return built

    def _reader(self, work: _Work, subject: str, boundary: str = "") -> Reader:
        def find(name: str) -> Method | None:
            if method := self.find(name):
                work.uses.add(name)
            return method

        def spend(node: Node, characters: int) -> None:
            work.characters += characters
            if work.characters > limits.METHOD_CHARACTERS:
                message = f"the formulas exceed the limit of {limits.METHOD_CHARACTERS} characters"
                self._faults.stop(node, message, "Split the method.")

        scope = Scope(work.method, find, self._known, boundary)
        return Reader(scope, subject, self._faults, spend)

    def _outline(self, draft: Draft) -> None:
        """Declare all that formulas can name. Axes come first: another method may need them."""
        faults = self._faults
        components = structure.read_components(draft, faults)
        variants = draft.section("variants", faults)
        structure.within_limit([name for name, _ in variants], limits.VARIANTS, "variants", faults)
        method = replace(
            Method(draft.name, axes=structure.read_axes(draft, faults), components=components),
            units=structure.read_units(draft, faults),
            boundaries=structure.read_boundaries(draft, components, faults),
            variants={
                id: Variant(id, name.place)
                for name, _ in variants
                for id in [f"{draft.name}.{name.text}"]
            },
            amendments=tuple(file.place.file for file in draft.files if file.extends),
            **draft.header(faults),  # type: ignore[arg-type]
        )
        work = self._work[draft.name] = _Work(draft, method, variants=variants)
        self.waiting.append(work)
        copies = list(self._instances(work))
        method = work.method
        for name, entry in draft.section("quantities", faults):
            reader = self._reader(work, name.text)
            work.declared += declare(method, name, entry, reader.axis, faults)
            self._check_count(len(work.declared) + len(copies), name)
            if name.text in method.instances:
                faults.add(name, f"{name.text} is the name of an instance too", "Rename one.")
        work.declared += [Declared(quantity, None, True) for quantity in copies]
        quantities = {each.quantity.id: each.quantity for each in work.declared}
        self._types.quantities |= quantities
        self._types.unknown |= {each.quantity.id for each in work.declared if not each.has_type}
        work.method = replace(method, quantities=quantities)
        work.method = replace(work.method, flows=tuple(self._flows(work)), axes=self._axes(work))
        functions: dict[str, OwnFunction] = {}
        work.method = replace(work.method, functions=functions)
        read_functions(draft, partial(self._reader, work), functions, faults)

    def _check_count(self, quantities: int, name: Scalar) -> None:
        if quantities > limits.METHOD_QUANTITIES:
            message = f"more quantities than the limit of {limits.METHOD_QUANTITIES}"
            self._faults.stop(name, message, "Split the method.")

    def _instances(self, work: _Work) -> Iterator[Quantity]:
        """Add the instances with their axes and variants to the method. Give their quantities."""
        count = 0
        for name, entry in self._used_methods(work):
            reader = self._reader(work, f"instance {name.text}")
            use = read_use(name, entry, self._catalogue, reader)
            sources = use.copy.source.methods.values()
            originals = [q for source in sources for q in source.quantities.values()]
            self._check_count(count := count + len(originals), name)
            reader.spend(name, sum(len(q.definition.text) for q in originals if q.definition))
            if _nesting(self._catalogue, use.instance.method) >= limits.NESTED_INSTANCES:
                self._faults.stop(name, _TOO_DEEP, "Use fewer levels of `uses`.")
            method = work.method
            own_axes = {a.id: a for a in use.copy.axes() if Id(a.id).method == method.name}
            work.method = replace(
                method,
                axes={**method.axes, **{k: a for k, a in own_axes.items() if k not in method.axes}},
                variants={**method.variants, **{each.id: each for each in use.copy.variants()}},
                instances={**method.instances, name.text: use.instance},
            )
            work.instances.append(use)
            work.uses.add(use.instance.method)
            yield from use.copy.quantities()

    def _used_methods(self, work: _Work) -> list[tuple[Scalar, InstanceEntry]]:
        """The entries under `uses`. Without its instances, a method is not worth reading on."""
        reports_before = self._faults.reports
        entries = work.draft.section("uses", self._faults)
        for name, entry in entries:
            word = entry and entry.method
            if name.text == work.method.name or name.text in RESERVED:
                self._faults.add(name, f"an instance cannot be named {name.text}", "Rename it.")
            if not word:
                self._faults.raise_if_any()
            elif word.text in self._catalogue.methods:
                continue
            elif not self._find_draft(word.text):
                mend = suggest(word.text, self._known, "Load its folder too.")
                self._faults.add(word, f"there is no method {quoted(word.text)}", mend)
            else:
                raise _UnbuiltError(work.method.name, word)
        if self._faults.reports > reports_before:
            self._faults.raise_if_any()
        return entries

    def _axes(self, work: _Work) -> dict[str, Axis]:
        """The axes with their periods, which are quantities."""
        axes = dict(work.method.axes)
        for name, entry in (pair for file in work.draft.files for pair in file.axes):
            reader, id = self._reader(work, f"axis {name.text}"), f"{work.method.name}.{name.text}"
            period = entry and entry.period and reader.named(entry.period, reader.scope.quantity)
            if period and period.measure.dimension == read_unit("a").dimension:
                axes[id] = replace(axes[id], period=period.id)
            elif period:
                reader.report(name, TextError("its period is not in years", "Give it `unit: a`."))
        return axes

    def _flows(self, work: _Work) -> Iterator[Flow]:
        reader = self._reader(work, "a flow")
        counted: set[str] = set()
        for entry in (entry for file in work.draft.files for entry in file.flows):
            words = [word for word in (entry.from_, entry.to) if word]
            ends = structure.known(words, work.method.components, "component", self._faults)
            quantity = entry.quantity and reader.named(entry.quantity, reader.scope.quantity)
            if quantity and quantity.id in counted:
                error = TextError(f"{quantity.name} measures another flow too", "Rename one.")
                reader.report(entry.node, error)
            counted |= {quantity.id} if quantity else set()
            if len(ends) == 2:
                yield Flow(ends[0], ends[1], quantity.id if quantity else "", text_of(entry.title))

    def _count(self, work: _Work) -> None:
        """Before anything is parsed, so that too much is refused at once."""
        spend = self._reader(work, "").spend

        def count(entry: DefinitionEntry, either: Node | None, times: int = 1) -> None:
            nodes = (
                entry.expr,
                entry.value,
                entry.values,
                getattr(entry, "applies_when", None),
                either,
                *(w.when for w in entry.warnings),
            )
            spend(entry.node, times * sum(map(characters_in, nodes)))

        for each in work.declared:
            if each.entry:
                count(each.entry, each.entry.default)
        for keys, setting in (pair for _, v in work.variants if v for pair in v.set):
            families = (work.method.families.get(key.text, ()) for key in comma_separated(keys))
            if setting:
                count(setting, setting.to, sum(len(family) or 1 for family in families))
        for setting in (each for use in work.instances for each in use.settings.values()):
            count(setting, setting.to)
        for _, claim in (pair for file in work.draft.files for pair in file.claims):
            if claim:
                size = sum(map(characters_in, (claim.statement, *claim.when)))
                spend(claim.node, size * max(len(claim.boundaries), 1))

    def _read_definitions(self, work: _Work) -> None:
        self._count(work)
        for each in work.declared:
            quantity, entry = each.quantity, each.entry
            reader = self._reader(work, quantity.name, quantity.boundary)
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
            reader = self._reader(work, quantity.name)
            if expression := reader.definition(quantity, setting, setting.to):
                self._own[id] = _Setting(expression, setting, reader)
                self._types.quantities[id] = replace(quantity, role=_bound_role(expression.tree))
        for name, variant in work.variants:
            settings = dict(self._settings(work, name.text, variant)) if variant else {}
            work.settings[f"{work.method.name}.{name.text}"] = settings

    def _settings(
        self, work: _Work, name: str, variant: VariantEntry
    ) -> Iterator[tuple[str, _Setting]]:
        for _, quantity, entry in self._reader(work, f"variant {name}").settings(variant.set):
            if quantity.id not in self._types.unknown:
                boundary = quantity.boundary if quantity.method == work.method.name else ""
                reader = self._reader(work, f"{quantity.name} in variant {name}", boundary)
                if expression := reader.definition(quantity, entry, entry.to):
                    yield quantity.id, _Setting(expression, entry, reader)

    def _cases(self, current: list[_Work]) -> Cases:
        ids = (id for work in current for id in work.method.quantities if id in self._own)
        return {"": {id: self._whole(id, self._own[id]) for id in ids}} | {
            variant: {id: self._whole(id, setting) for id, setting in settings.items()}
            for work in current
            for variant, settings in work.settings.items()
        }

    def _whole(self, id: str, setting: _Setting) -> Expression:
        """A formula with its quantity's `applies_when`: all that the value is computed from."""
        formula = setting.expression
        condition = self._conditions.get(id) or self._types.quantities[id].applies_when
        return replace(formula, tree=Pair(formula.tree, condition.tree)) if condition else formula

    def _check_definitions(self, current: list[_Work]) -> None:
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

    def _finished(self, work: _Work) -> Method:
        types, draft, faults = self._types, work.draft, self._faults
        quantities = {}
        for each in work.declared:
            quantity = types.quantities[each.quantity.id]
            own = self._own[quantity.id].entry if quantity.id in self._own else each.entry
            if own and own.warnings:
                reader = self._reader(work, quantity.name, quantity.boundary)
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
            for claim in read_claims(name, entry, self._reader(work, f"claim {name.text}"), types)
        ]
        examples = [
            read_example(name, entry, self._reader(work, f"example {name.text}"), types)
            for name, entry in draft.section("examples", faults)
            if entry
        ]
        claim_names = [name.text for name, _ in claim_entries]
        errata = [
            read_erratum(name, entry, self._reader(work, f"erratum {name.text}"), claim_names)
            for name, entry in draft.section("errata", faults)
            if entry
        ]
        return replace(
            work.method,
            quantities=quantities,
            variants={variant.id: variant for variant in variants},
            claims={claim.id: claim for claim in claims},
            examples={example.id: example for example in examples},
            errata={erratum.id: erratum for erratum in errata},
            acceptances=tuple(self._acceptances(work)),
            uses=frozenset(work.uses - {draft.name}),
        )

    def _acceptances(self, work: _Work) -> Iterator[Acceptance]:
        """The more specific come later."""
        for use in work.instances:
            yield from use.copy.acceptances()
            for id, entry in use.settings.items():
                yield from acceptances.beside(entry, id, self._faults)
        yield from acceptances.listed(work.draft, self._reader(work, "accept"))
        for each in work.declared:
            yield from acceptances.beside(each.entry, each.quantity.id, self._faults)
        for variant, settings in work.settings.items():
            for id, setting in settings.items():
                yield from acceptances.beside(setting.entry, id, self._faults, variant)

    def _variant(self, work: _Work, name: Scalar, entry: VariantEntry) -> Variant:
        id = f"{work.method.name}.{name.text}"
        changes = {}
        for changed, setting in work.settings[id].items():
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


def _nesting(catalogue: Catalogue, name: str) -> int:
    """How many levels of instances a method holds."""
    used = {each.method for each in catalogue.methods[name].instances.values()}
    return max((1 + _nesting(catalogue, each) for each in used), default=0)
