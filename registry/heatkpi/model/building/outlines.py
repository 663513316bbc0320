"""Declares all that a method's formulas can name, before any of them is read."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace

from heatkpi.errors import TextError
from heatkpi.ids import local_name
from heatkpi.language import limits
from heatkpi.language.faults import Faults
from heatkpi.language.file_format import DefinitionEntry, VariantEntry
from heatkpi.language.nodes import Node, Scalar, comma_separated, text_of
from heatkpi.language.units import read_unit
from heatkpi.model.building import structure
from heatkpi.model.building.declarations import Declared, declare
from heatkpi.model.building.drafts import Draft
from heatkpi.model.building.expressions import Reader, characters_in
from heatkpi.model.building.functions import read_functions
from heatkpi.model.building.uses import Use, read_uses, with_instance
from heatkpi.model.objects import (
    Axis,
    Catalogue,
    Flow,
    Method,
    OwnFunction,
    Variant,
)
from heatkpi.model.typecheck.names import Scope, UndeclaredError
from heatkpi.wording import quoted, suggest


@dataclass
class Outline:
    """One method while it is built. `find` gives another method, and `known` names them all."""

    draft: Draft
    method: Method
    variants: list[tuple[Scalar, VariantEntry | None]]
    find: Callable[[str], Method | None]
    known: Collection[str]
    faults: Faults
    declared: list[Declared] = field(default_factory=list)
    instances: list[Use] = field(default_factory=list)
    uses: set[str] = field(default_factory=set)
    characters: int = 0

    def reader(self, subject: str, boundary: str = "") -> Reader:
        scope = Scope(self.method, self._used, self.known, boundary)
        return Reader(scope, subject, self.faults, self.spend)

    def spend(self, node: Node, characters: int) -> None:
        self.characters += characters
        if self.characters > limits.METHOD_CHARACTERS:
            message = f"the formulas exceed the limit of {limits.METHOD_CHARACTERS} characters"
            self.faults.stop(node, message, "Split the method.")

    def _used(self, name: str) -> Method | None:
        if method := self.find(name):
            self.uses.add(name)
        return method


def begun(
    draft: Draft, find: Callable[[str], Method | None], known: Collection[str], faults: Faults
) -> Outline:
    """The part of the outline that needs no other method. Another method may need its axes."""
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
    return Outline(draft, method, variants, find, known, faults)


def declare_members(
    work: Outline, built: Catalogue, find_draft: Callable[[str], Draft | None]
) -> None:
    """Add the instances, quantities, flows and functions."""
    draft, faults = work.draft, work.faults
    copies: list[Declared] = []
    for name, use in read_uses(draft, built, find_draft, work.reader):
        quantities = list(use.copy.quantities())
        copies += [Declared(quantity, None, True) for quantity in quantities]
        _check_count(len(copies), name, faults)
        work.spend(name, sum(len(q.definition.text) for q in quantities if q.definition))
        work.method = with_instance(work.method, use)
        work.instances.append(use)
        work.uses.add(use.instance.method)
    for name, entry in draft.section("quantities", faults):
        work.declared += declare(work.method, name, entry, work.reader(name.text).axis, faults)
        _check_count(len(work.declared) + len(copies), name, faults)
        if name.text in work.method.instances:
            faults.add(name, f"{name.text} is the name of an instance too", "Rename one.")
    work.declared += copies
    work.method = replace(
        work.method, quantities={d.quantity.id: d.quantity for d in work.declared}
    )
    functions: dict[str, OwnFunction] = {}
    flows, axes = tuple(_flows(work)), _axes(work)
    work.method = replace(work.method, flows=flows, axes=axes, functions=functions)
    read_functions(draft, work.reader, functions, faults)


def _check_count(quantities: int, name: Scalar, faults: Faults) -> None:
    if quantities > limits.METHOD_QUANTITIES:
        message = f"more quantities than the limit of {limits.METHOD_QUANTITIES}"
        faults.stop(name, message, "Split the method.")


def _axes(work: Outline) -> dict[str, Axis]:
    """The axes with the quantities that they name."""
    axes = dict(work.method.axes)
    for name, entry in (pair for file in work.draft.files for pair in file.axes):
        reader, id = work.reader(f"axis {name.text}"), f"{work.method.name}.{name.text}"
        period = entry and entry.period and reader.named(entry.period, reader.scope.quantity)
        if period and period.measure.dimension == read_unit("a").dimension:
            axes[id] = replace(axes[id], period=period.id)
        elif period:
            reader.report(name, TextError("its period is not in years", "Give it `unit: a`."))
        if entry and entry.named_by:
            axes[id] = replace(axes[id], named_by=_naming(entry.named_by, id, work, reader))
    return axes


def _naming(word: Scalar, axis: str, work: Outline, reader: Reader) -> str:
    """It is looked up in this method alone, since a key for readers must not load another."""
    quantity = work.method.quantities.get(f"{work.method.name}.{text_of(word)}")
    if quantity and quantity.axes == (axis,):
        return quantity.id
    fitting = [local_name(id) for id, q in work.method.quantities.items() if q.axes == (axis,)]
    message = f"{quoted(word.text)} is no quantity that runs along this axis alone"
    reader.report(word, UndeclaredError(message, suggest(word.text, fitting, "Declare it.")))
    return ""


def _flows(work: Outline) -> Iterator[Flow]:
    reader = work.reader("a flow")
    counted: set[str] = set()
    for entry in (entry for file in work.draft.files for entry in file.flows):
        words = [word for word in (entry.from_, entry.to) if word]
        ends = structure.known(words, work.method.components, "component", work.faults)
        quantity = entry.quantity and reader.named(entry.quantity, reader.scope.quantity)
        if quantity and quantity.id in counted:
            error = TextError(f"{quantity.name} measures another flow too", "Rename one.")
            reader.report(entry.node, error)
        counted |= {quantity.id} if quantity else set()
        if len(ends) == 2:
            yield Flow(ends[0], ends[1], quantity.id if quantity else "", text_of(entry.title))


def count_characters(work: Outline) -> None:
    """Call it before any formula is parsed, so that too large a method is refused at once."""

    def count(entry: DefinitionEntry, either: Node | None, times: int = 1) -> None:
        nodes = (
            entry.expr,
            entry.value,
            entry.values,
            getattr(entry, "applies_when", None),
            either,
            *(w.when for w in entry.warnings),
        )
        work.spend(entry.node, times * sum(map(characters_in, nodes)))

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
            work.spend(claim.node, size * max(len(claim.boundaries), 1))
