"""Copies a method into another, as an instance with its own quantities, axes and variants.

The copies are members of the using method, so nothing after the model needs to know of instances.
The methods that the copied method reads are copied with it.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.model import graph, terms
from heatkpi.model.objects import (
    Acceptance,
    Axis,
    Catalogue,
    Change,
    DeclaredWarning,
    Definition,
    Quantity,
    Variant,
)
from heatkpi.model.ranges import range_text
from heatkpi.model.terms import Term, subterms


@dataclass(frozen=True)
class Copy:
    """`ids` has the new id of each quantity and variant, and `axis_ids` that of each axis.

    `bound` has the original ids of the quantities that the using method sets.
    """

    source: Catalogue
    ids: Mapping[str, str]
    axis_ids: Mapping[str, str]
    bound: Collection[str] = ()

    @staticmethod
    def of(catalogue: Catalogue, used: str, prefix: str) -> "Copy":
        source = Catalogue({name: catalogue.methods[name] for name in _read_by(catalogue, used)})

        def renamed(old: list[str]) -> dict[str, str]:
            return {id: f"{prefix}.{Id(id).seen_from(used)}" for id in old}

        methods = source.methods.values()
        members = [id for method in methods for id in (*method.quantities, *method.variants)]
        return Copy(source, renamed(members), renamed([id for m in methods for id in m.axes]))

    def axes(self) -> Iterator[Axis]:
        for old, id in self.axis_ids.items():
            axis = self.source.axis(old)
            period, named_by = (self.ids.get(each, "") for each in (axis.period, axis.named_by))
            yield replace(axis, id=id, period=period, named_by=named_by)

    def quantities(self) -> Iterator[Quantity]:
        for quantity in (q for m in self.source.methods.values() for q in m.quantities.values()):
            id = self.ids[quantity.id]
            if quantity.id in self.bound:
                # As with a supplied value, the formula is dropped, with its rounding and warnings.
                warnings = quantity.lasting_warnings
                quantity = replace(quantity, definition=None, round_to=None, warnings=warnings)
            yield replace(
                quantity,
                id=id,
                name=local_name(id),
                original=quantity.id,
                boundary="",
                headers=(),
                differs_from=(),
                number="",
                also_called=(),
                axes=tuple(self.axis_ids[axis] for axis in quantity.axes),
                definition=quantity.definition and self._definition(quantity.definition),
                warnings=self._warnings(quantity.warnings),
            )

    def variants(self) -> Iterator[Variant]:
        overlays = set(self._overlays()) if self.bound else set()
        for variant in (v for m in self.source.methods.values() for v in m.variants.values()):
            changes = dict(self._giving_way(variant)) if variant.id in overlays else {}
            copied = {
                self.ids[id]: Change(self._definition(c.definition), self._warnings(c.warnings))
                for id, c in (changes | dict(variant.changes)).items()
            }
            yield replace(variant, id=self.ids[variant.id], changes=copied, original=variant.id)

    def acceptances(self) -> Iterator[Acceptance]:
        for each in (each for m in self.source.methods.values() for each in m.acceptances):
            variant = self.ids.get(each.variant, "")
            if each.quantity in self.ids:
                yield replace(each, quantity=self.ids[each.quantity], variant=variant)

    def _overlays(self) -> Iterator[str]:
        """The variants that reference() or under() applies in some formula."""
        for formula in (each for m in self.source.methods.values() for each in m.formulas):
            for term in subterms(formula.term):
                yield from term.options if term.operation == "under" else ()

    def _giving_way(self, variant: Variant) -> Iterator[tuple[str, Change]]:
        """A bound result is computed afresh in the reference system, as a supplied one is."""
        changed = graph.reached(graph.dependencies(self.source, [variant.id]), variant.changes)
        for quantity in map(self.source.quantity, self.bound):
            if quantity.id in changed and quantity.role != "input" and quantity.definition:
                yield quantity.id, Change(quantity.definition)

    def _warnings(self, warnings: tuple[DeclaredWarning, ...]) -> tuple[DeclaredWarning, ...]:
        return tuple(replace(each, when=self._definition(each.when)) for each in warnings)

    def _definition(self, old: Definition) -> Definition:
        units = old.numeric_in and tuple((self.ids[id], unit) for id, unit in old.numeric_in)
        return replace(
            old,
            tree=self._tree(old.tree),
            term=self._term(old.term),
            needs=tuple(self.ids[id] for id in old.needs),
            numeric_in=units,
            number="",
            condition=old.condition and self._definition(old.condition),
        )

    def _tree(self, tree: syntax.Expr) -> syntax.Expr:
        match tree:
            case syntax.Name():
                return replace(tree, text=self.ids[tree.text])
            case syntax.Text(text):
                return replace(tree, text=self.axis_ids.get(text) or self.ids.get(text, text))
            case syntax.Series():
                tree = replace(tree, axis=self.axis_ids[tree.axis])
        return syntax.mapped(tree, self._tree)

    def _term(self, term: Term) -> Term:
        if term.operation == "given" and term.options[0] in self.bound:
            return terms.TRUE
        ids = self.axis_ids if term.operation == "previous" else self.ids
        return replace(
            term,
            operands=tuple(map(self._term, term.operands)),
            options=tuple(ids.get(option, option) for option in term.options),
            along=tuple(self.axis_ids[axis] for axis in term.along),
        )


def _read_by(catalogue: Catalogue, name: str) -> list[str]:
    """The method, and those whose members its formulas name. Its own instances are in it."""
    found = [name]
    for method in (catalogue.methods[each] for each in found):
        ids = [id for variant in method.variants.values() for id in variant.changes]
        ids += [axis.period for axis in method.axes.values()]
        ids += [axis for quantity in method.quantities.values() for axis in quantity.axes]
        ids += [id for each in method.acceptances for id in (each.quantity, each.variant)]
        for formula in method.formulas:
            ids += formula.needs
            ids += [id for term in subterms(formula.term) for id in (*term.along, *term.options)]
        names = dict.fromkeys(Id(id).method for id in ids if Id(id).is_qualified)
        found += [each for each in names if each not in found]
    return found


def within_range(quantity: Quantity, definition: Definition) -> Quantity:
    """The bound quantity. Outside its range it is undefined with a warning, and gives no number."""
    allowed, value = quantity.allowed, definition.term
    ends = [
        (allowed.low, "greater" if allowed.low_is_open else "greater_equal"),
        (allowed.high, "less" if allowed.high_is_open else "less_equal"),
    ]
    checks = [
        Term(comparison, (terms.without_spans(value), terms.constant(end)))
        for end, comparison in ends
        if end is not None
    ]
    if not checks or isinstance(definition.tree, syntax.Value):
        return replace(quantity, definition=definition)
    inside = Term("and", tuple(checks)) if checks[1:] else checks[0]
    outside = replace(
        definition,
        text=f"not defined({quantity.name})",
        tree=syntax.Unary("not", syntax.Call("defined", (syntax.Name(quantity.id),))),
        term=Term("not", (inside,)),
    )
    limits = range_text(allowed, quantity.measure)
    message = f"the value that `set` gives is outside its range ({limits})"
    guarded = Term("select", (inside, value, terms.TRUE, terms.UNDEFINED))
    return replace(
        quantity,
        definition=replace(definition, term=guarded),
        warnings=(*quantity.warnings, DeclaredWarning(outside, message)),
    )
