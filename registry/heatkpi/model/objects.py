"""The immutable classes of a loaded method: quantities, axes, variants, claims and examples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from heatkpi.errors import Place
from heatkpi.ids import Id, local_name
from heatkpi.language.measures import ONE, OwnUnits, Unit
from heatkpi.language.nodes import Scalar
from heatkpi.language.syntax import Expr, Pair
from heatkpi.model.terms import Term
from heatkpi.wording import one_line

Role = Literal["input", "parameter", "table", "formula"]

# A condition is a choice between these, in this order, so that its code is 0 or 1.
TRUTH = ("false", "true")
# flow() reads these as the boundary's own components, the others, and all.
BUILT_IN_GROUPS = ("inside", "outside", "any")

UNCONFIRMED = "This is the registry's own reading. No author or committee has confirmed it."


def unconfirmed(evidences: Iterable[str]) -> list[str]:
    """The evidence marks that call for the notice UNCONFIRMED."""
    return sorted(set(evidences) - {"", "printed"})


def unconfirmed_steps(evidences: Iterable[str]) -> str:
    """The notice below steps with these marks. It is empty if they need none."""
    marks = unconfirmed(evidences)
    return f"Steps marked {' or '.join(marks)}: {UNCONFIRMED}" if marks else ""


@dataclass(frozen=True)
class Range:
    low: float | None = None
    high: float | None = None
    low_is_open: bool = False
    high_is_open: bool = False


@dataclass(frozen=True, eq=False)
class Definition:
    """A formula, a value or a table. `tree` is as written, with names resolved to ids.

    `numeric_in` is set for a numerical value equation, and has the unit of each operand.
    `condition` is the quantity's `applies_when`. `term` and `needs` include it, `tree` does not.
    """

    text: str
    tree: Expr
    term: Term
    needs: tuple[str, ...]
    place: Place
    ref: str = ""
    evidence: str = ""
    mixes: str = ""
    crosses: str = ""
    numeric_in: tuple[tuple[str, Unit], ...] | None = None
    condition: Definition | None = None
    number: str = ""

    @property
    def whole_tree(self) -> Expr:
        """The tree with its condition: all that the value is computed from."""
        return Pair(self.tree, self.condition.tree) if self.condition else self.tree


@dataclass(frozen=True, eq=False)
class DeclaredWarning:
    when: Definition
    message: str


@dataclass(frozen=True, eq=False, repr=False)
class Quantity:
    """One id of a method. For an input, `definition` is its default.

    A quantity of an instance is a copy of `original`. Its name is all of its id but the method.
    `differs_from` pairs the id of another KPI with a text. That KPI's method need not be loaded.
    """

    id: str
    name: str
    place: Place
    role: Role = "input"
    title: str = ""
    symbol: str = ""
    description: str = ""
    measure: Unit = ONE
    choices: tuple[str, ...] = ()
    axes: tuple[str, ...] = ()
    range: Range = Range()
    typical: tuple[float, float] | None = None
    order: str = ""
    headers: tuple[str, ...] = ()
    round_to: float | None = None
    boundary: str = ""
    ref: str = ""
    evidence: str = ""
    definition: Definition | None = None
    warnings: tuple[DeclaredWarning, ...] = ()
    choice_titles: tuple[str, ...] = ()
    original: str = ""
    differs_from: tuple[tuple[str, str], ...] = ()
    number: str = ""
    also_called: tuple[str, ...] = ()
    # The step to which the source prints it, in `unit` as `round_to` is.
    shown_to: float | None = None

    @property
    def method(self) -> str:
        return Id(self.id).method

    @property
    def instance(self) -> str:
        """The name of the instance that it belongs to. It is empty for a method's own quantity."""
        return Id(self.name).parts[0] if self.original else ""

    @property
    def applies_when(self) -> Definition | None:
        return self.definition and self.definition.condition

    @property
    def lasting_warnings(self) -> tuple[DeclaredWarning, ...]:
        """The warnings that read only its value, and so still hold if its formula is replaced."""
        return tuple(
            warning
            for warning in self.warnings
            if self.role in ("input", "parameter") or warning.when.needs == (self.id,)
        )

    def title_of(self, choice: str) -> str:
        """The title of one of its choices. It is empty if the method gives none."""
        return dict(zip(self.choices, self.choice_titles, strict=False)).get(choice, "")

    @property
    def unit(self) -> str:
        """The unit in which values are held: without a kind, and `-` for a percentage."""
        return self.measure.stored.text

    @property
    def allowed(self) -> Range:
        """The range that binds a supplied value. A temperature's ends at absolute zero."""
        unit = self.measure
        if unit.zero is None or self.range.low is not None:
            return self.range
        return replace(self.range, low=float(-unit.zero / unit.scale))

    @property
    def kind(self) -> str:
        return str(self.measure.kind) if self.measure.kind.powers else ""

    @property
    def expr(self) -> Any:
        """The sympy form, over symbols that are named by their ids. None for an input."""
        from heatkpi.language.algebra import to_sympy

        if self.definition is None or self.role == "input":
            return None
        return to_sympy(self.definition.tree)

    def __repr__(self) -> str:
        return f"<{self.role} {self.id}: {self.title}>"


@dataclass(frozen=True)
class Axis:
    id: str
    title: str = ""
    description: str = ""
    labels: tuple[str, ...] = ()
    length: int | None = None
    max_length: int | None = None
    typical_length: int | None = None
    period: str = ""
    named_by: str = ""


@dataclass(frozen=True, eq=False)
class OwnFunction:
    """A function that a method declares. `source` is its formula in the file."""

    id: str
    parameters: tuple[str, ...]
    tree: Expr
    source: Scalar
    title: str = ""
    description: str = ""
    ref: str = ""
    number: str = ""

    @property
    def usage(self) -> str:
        return f"{local_name(self.id)}({', '.join(self.parameters)})"


@dataclass(frozen=True)
class Instance:
    """One use of another method. `bound` has the ids of the quantities under `set`."""

    name: str
    method: str
    title: str = ""
    description: str = ""
    bound: tuple[str, ...] = ()
    place: Place = field(default=Place(""), compare=False)


@dataclass(frozen=True)
class Component:
    name: str
    title: str = ""
    description: str = ""


@dataclass(frozen=True)
class Flow:
    source: str
    sink: str
    quantity: str = ""
    title: str = ""


@dataclass(frozen=True, eq=False)
class Boundary:
    """`contains` is as declared, and `encloses` adds what those contain in turn."""

    name: str
    title: str = ""
    description: str = ""
    ref: str = ""
    contains: tuple[str, ...] = ()
    encloses: frozenset[str] = frozenset()
    inside: tuple[str, ...] = ()
    shared: tuple[str, ...] = ()
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Change:
    definition: Definition
    warnings: tuple[DeclaredWarning, ...] = ()


@dataclass(frozen=True, eq=False)
class Variant:
    id: str
    place: Place
    title: str = ""
    description: str = ""
    ref: str = ""
    evidence: str = ""
    changes: Mapping[str, Change] = field(default_factory=dict)
    # For the variant of an instance, the one that it is a copy of.
    original: str = ""


@dataclass(frozen=True, eq=False)
class Equation:
    """A condition `a == b`, in the forms that help to meet it.

    `pins` has, for each side that is one quantity, the value that it must take.
    """

    pins: tuple[tuple[str, Definition], ...]
    difference: Definition | None


@dataclass(frozen=True)
class Trend:
    """The statement is a number that must compare so with itself as `quantity` grows."""

    comparison: str
    quantity: str


@dataclass(frozen=True, eq=False)
class Claim:
    id: str
    statement: Definition
    title: str = ""
    description: str = ""
    ref: str = ""
    trend: Trend | None = None
    conditions: tuple[Definition, ...] = ()
    equations: tuple[Equation, ...] = ()
    vary: tuple[str, ...] = ()
    variants: tuple[str, ...] = ()
    is_known_to_fail: bool = False

    @property
    def premises(self) -> str:
        """The conditions that a verdict must name beside the statement. It may be empty."""
        texts = [one_line(each.text) for each in self.conditions]
        # An `or` within one condition must not seem to span the `and` between two.
        texts = [f"({t})" if texts[1:] and "or" in t.split() else t for t in texts]
        parts = [f"when {' and '.join(texts)}"] if texts else []
        parts += [f"for any {local_name(id)}" for id in self.vary]
        return ", ".join([*parts, *(f"in variant {local_name(id)}" for id in self.variants)])


@dataclass(frozen=True)
class Expected:
    """One result. `value` is None for undefined, and `tolerance` None for binary noise only."""

    value: float | str | None
    tolerance: float | None
    text: str
    place: Place


@dataclass(frozen=True)
class Expectation:
    quantity: str
    shape: tuple[int, ...]
    cells: tuple[Expected, ...]


@dataclass(frozen=True, eq=False)
class Example:
    id: str
    place: Place
    inputs: Mapping[str, object]
    expectations: tuple[Expectation, ...]
    title: str = ""
    description: str = ""
    ref: str = ""
    origin: str = ""
    variants: tuple[str, ...] = ()
    warns: tuple[str, ...] = ()


@dataclass(frozen=True)
class Erratum:
    id: str
    type: str
    title: str
    description: str = ""
    ref: str = ""
    quantities: tuple[str, ...] = ()
    variant: str = ""
    claim: str = ""


@dataclass(frozen=True)
class Acceptance:
    """Why a type of finding may stand: at a quantity's own formula, or under a variant.

    For the type `unused`, `quantity` may also be the id of a function or of an instance.
    """

    type: str
    quantity: str
    reason: str
    variant: str = ""


@dataclass(frozen=True)
class Clause:
    """A part of the author's outline. `text` is Markdown, and `names` has the id of each {name}.

    A name that exists per boundary and names none has the id at its first boundary.
    """

    title: str
    text: str = ""
    number: str = ""
    quantities: tuple[str, ...] = ()
    clauses: tuple[Clause, ...] = ()
    names: Mapping[str, str] = field(default_factory=dict)

    def walk(self) -> Iterator[Clause]:
        """This clause and all below it, in reading order."""
        yield self
        for clause in self.clauses:
            yield from clause.walk()


@dataclass(frozen=True, eq=False, repr=False)
class Method:
    """Boundaries, components and instances are keyed by name, everything else by id.

    The quantities, axes and variants include those of its instances.
    """

    name: str
    title: str = ""
    description: str = ""
    source: str = ""
    edition: str = ""
    status: str = ""
    axes: Mapping[str, Axis] = field(default_factory=dict)
    components: Mapping[str, Component] = field(default_factory=dict)
    flows: tuple[Flow, ...] = ()
    boundaries: Mapping[str, Boundary] = field(default_factory=dict)
    quantities: Mapping[str, Quantity] = field(default_factory=dict)
    variants: Mapping[str, Variant] = field(default_factory=dict)
    claims: Mapping[str, Claim] = field(default_factory=dict)
    examples: Mapping[str, Example] = field(default_factory=dict)
    errata: Mapping[str, Erratum] = field(default_factory=dict)
    acceptances: tuple[Acceptance, ...] = ()
    uses: frozenset[str] = frozenset()
    # The files that say `extends`. The method's source must not seem to vouch for them.
    amendments: tuple[str, ...] = ()
    units: OwnUnits = ()
    functions: Mapping[str, OwnFunction] = field(default_factory=dict)
    instances: Mapping[str, Instance] = field(default_factory=dict)
    clauses: tuple[Clause, ...] = ()
    results: tuple[str, ...] = ()
    # For each text that the author gave by language: the text in use, another language, its text.
    translations: tuple[tuple[str, str, str], ...] = ()
    # The places of those that lack the library's language, and are in their first instead.
    untranslated: tuple[Place, ...] = ()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A method that an earlier release pickled lacks the newer fields."""
        self.__dict__.update(vars(Method(state["name"])) | state)

    @cached_property
    def families(self) -> Mapping[str, tuple[Quantity, ...]]:
        """The quantities by bare name: several for one that exists per boundary."""
        families: dict[str, tuple[Quantity, ...]] = {}
        for quantity in self.quantities.values():
            families[quantity.name] = (*families.get(quantity.name, ()), quantity)
        return families

    @cached_property
    def own_quantities(self) -> tuple[Quantity, ...]:
        """Its quantities without those of its instances."""
        return tuple(quantity for quantity in self.quantities.values() if not quantity.original)

    @property
    def formulas(self) -> list[Definition]:
        """The definitions of its quantities and variants, and the conditions of their warnings."""
        changes = (c for variant in self.variants.values() for c in variant.changes.values())
        owners: list[Quantity | Change] = [*self.quantities.values(), *changes]
        conditions = [warning.when for each in owners for warning in each.warnings]
        return [*(each.definition for each in owners if each.definition), *conditions]

    @cached_property
    def arities(self) -> Mapping[str, int]:
        """The number of parameters of each of its own functions, by bare name."""
        return {local_name(id): len(each.parameters) for id, each in self.functions.items()}

    def variants_named(self, name: str) -> list[str]:
        """The ids of its instances' variants of that name, and then of its own."""
        found = [id for id in self.variants if Id(id).last == name]
        return sorted(found, key=lambda id: -len(Id(id).parts))

    def __repr__(self) -> str:
        return f"<method {self.name}: {self.title}>"


@dataclass(frozen=True, eq=False)
class Catalogue:
    """Methods, with every method that they use."""

    methods: Mapping[str, Method] = field(default_factory=dict)

    def quantity(self, id: str) -> Quantity:
        return self._owner(id).quantities[id]

    def variant(self, id: str) -> Variant:
        return self._owner(id).variants[id]

    def axis(self, id: str) -> Axis:
        return self._owner(id).axes[id]

    def function(self, id: str) -> OwnFunction:
        return self._owner(id).functions[id]

    def inner_names(self, quantity: Quantity) -> Iterator[str]:
        """Its names inside the instances that hold it: `store.V` and `V` for `plant.store.V`."""
        name = quantity.name
        while quantity.original:
            name = local_name(name)
            yield name
            quantity = self.quantity(quantity.original)
            if name != quantity.name:
                return

    def change(self, id: str, variants: Iterable[str]) -> tuple[str, Change] | None:
        """The last of the variants that sets a quantity, and what it sets."""
        for variant in reversed(tuple(variants)):
            if change := self.variant(variant).changes.get(id):
                return variant, change
        return None

    def used_by(self, names: Iterable[str]) -> Catalogue:
        """These methods and all that they use, and no others."""
        wanted = list(dict.fromkeys(names))
        for name in wanted:
            wanted += sorted(self.methods[name].uses - set(wanted))
        return Catalogue({name: self.methods[name] for name in wanted})

    def _owner(self, id: str) -> Method:
        return self.methods[Id(id).method]
