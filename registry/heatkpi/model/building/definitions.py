"""Checks a formula, value or table against the quantity that it defines."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeVar

from heatkpi.errors import TextError
from heatkpi.language import syntax
from heatkpi.language.file_format import DefinitionEntry
from heatkpi.language.measures import NO_KIND, ONE, OPEN_KIND, Unit
from heatkpi.language.nodes import Scalar, text_of
from heatkpi.model import terms
from heatkpi.model.building.expressions import Expression, Reader
from heatkpi.model.building.structure import read_number
from heatkpi.model.degrees import Degrees, TemperatureError, units_in
from heatkpi.model.objects import TRUTH, DeclaredWarning, Definition, Quantity
from heatkpi.model.terms import Term
from heatkpi.model.typecheck import numerical, typed
from heatkpi.model.typecheck.checker import Checker
from heatkpi.model.typecheck.typed import Leeway, Typed
from heatkpi.wording import one_line

Outcome = TypeVar("Outcome")


@dataclass
class Types:
    """Every quantity as far as it is known. Checking a formula adds the kind that it infers."""

    quantities: dict[str, Quantity]
    unknown: set[str] = field(default_factory=set)
    probes: dict[str, float] = field(default_factory=dict)
    has_delays: bool = False

    def note_delays(self, trees: Iterable[syntax.Expr]) -> None:
        """In `previous(x, False)`, x is a condition. A cycle reads x before it is checked."""
        for node in (node for tree in trees for node, _ in syntax.walk(tree)):
            match node:
                case syntax.Call("previous", (x, start, *_)):
                    self.has_delays = True
                    is_truth = start in (syntax.Constant("True"), syntax.Constant("False"))
                    if is_truth and isinstance(x, syntax.Name):
                        own = self.quantities[x.text]
                        if own.role == "formula" and own.measure == ONE and not own.choices:
                            self.quantities[x.text] = replace(own, choices=TRUTH)

    def checked(
        self,
        expression: Expression,
        reader: Reader,
        mixes: Scalar | None,
        use: Callable[[Checker, syntax.Expr], Outcome],
        defines: Iterable[str] = (),
        numeric_in: Mapping[str, Unit] | None = None,
    ) -> Outcome | None:
        """Run `use` on one formula. None after a fault in it, or in a quantity that it needs."""
        ids = [*syntax.names_in(expression.tree), *defines]
        if self.unknown.intersection(ids):
            return None
        units = [self.quantities[id].measure for id in defines]
        units += units_in(expression.tree, self.quantities)
        has_fahrenheit = any(unit.degrees_at_freezing for unit in units)
        degrees = Degrees.of(expression.tree, self.quantities)
        checker = Checker(
            reader.scope,
            self.quantities.__getitem__,
            Leeway(bool(mixes), has_fahrenheit, degrees),
            self.probes,
            numeric_in or {},
        )
        try:
            if numeric_in is not None:
                numerical.check_operands(expression.tree, numeric_in, self.quantities)
            return use(checker, expression.tree)
        except TextError as error:
            if isinstance(error, TemperatureError):
                error.mend += f" {degrees.advice()}"
            reader.report(expression.node, error)
            return None

    def applies_when(
        self, id: str, expression: Expression, reader: Reader, mixes: Scalar | None
    ) -> Definition | None:
        def use(checker: Checker, tree: syntax.Expr) -> Term:
            holder = replace(self.quantities[id], choices=TRUTH)
            part = typed.condition(checker.check(tree))
            return typed.stored_in(part, holder, holder.axes, checker.leeway)

        term = self.checked(expression, reader, mixes, use)
        return definition_of(expression, term) if term else None

    def condition(self, word: Scalar, reader: Reader, mixes: Scalar | None) -> Definition | None:
        expression = reader.formula(word)
        part = expression and self.checked(
            expression, reader, mixes, lambda checker, tree: typed.condition(checker.check(tree))
        )
        return definition_of(expression, part.term) if expression and part else None

    def warnings(
        self, owner: DefinitionEntry, reader: Reader, quantity: Quantity
    ) -> tuple[DeclaredWarning, ...]:
        return tuple(
            DeclaredWarning(_where_it_applies(when, quantity), one_line(text_of(entry.message)))
            for entry in owner.warnings
            if entry.when
            and (when := self.condition(entry.when, reader, entry.mixes or owner.mixes))
        )

    def define(
        self,
        id: str,
        expression: Expression,
        entry: DefinitionEntry,
        reader: Reader,
        *,
        infer: bool,
        condition: Definition | None = None,
    ) -> Definition | None:
        """With `infer`, the quantity takes what it leaves undeclared from this definition.

        `condition` is the quantity's `applies_when`.
        """
        declared = self.quantities[id]
        parts: list[Typed] = []
        numeric_in = None if entry.numeric_in is None else reader.numeric_in(entry)
        if entry.numeric_in is not None and numeric_in is None:
            self.unknown |= {id} if infer else set()
            return None

        def cell(checker: Checker, tree: syntax.Expr, axes: tuple[str, ...]) -> Term:
            part = checker.check(tree)
            if infer and not expression.parts and not getattr(entry, "unit", None):
                self._infer_choices(id, part)
            if numeric_in is not None:
                return numerical.stored_in(part, self.quantities[id], axes, checker.leeway)
            parts.append(part)
            return typed.stored_in(part, self.quantities[id], axes, checker.leeway)

        def term_of(each: Expression, axes: tuple[str, ...]) -> Term | None:
            tree = each.tree
            if isinstance(tree, syntax.Value):
                return terms.constant(tree.value)
            if not each.parts:
                use = partial(cell, axes=axes)
                return self.checked(each, reader, entry.mixes, use, [id], numeric_in)
            if isinstance(tree, syntax.Series):
                axes = tuple(axis for axis in axes if axis != tree.axis)
            cells = tuple(term for part in each.parts if (term := term_of(part, axes)))
            if len(cells) < len(each.parts):
                return None
            if isinstance(tree, syntax.Series):
                return Term("stack", cells, along=(tree.axis,))
            assert isinstance(tree, syntax.Table)
            key = term_of_key(each, tree.by.text, axes)
            return key and Term("choose", (key, *cells))

        def term_of_key(table: Expression, key: str, axes: tuple[str, ...]) -> Term | None:
            if set(self.quantities[key].axes) <= set(axes):
                return Term("quantity", options=(key,))
            message = f"{self.quantities[key].name} runs along an axis that is not declared here"
            reader.report(table.node, TextError(message, "Declare the same `axes`."))
            return None

        term = term_of(expression, declared.axes)
        if infer and declared.role != "input":
            self._infer_kind(id, parts, expression, entry, reader)
        is_one_formula = (
            infer and declared.role == "formula" and len(parts) == 1 and not expression.parts
        )
        if is_one_formula and parts[0].literal is None and 1e-6 < abs(parts[0].probe) < 1e6:
            self.probes[id] = parts[0].probe
        if term is None:
            if infer and not declared.choices and not getattr(entry, "unit", None):
                self.unknown.add(id)
            return None
        if declared.round_to:
            term = Term("round", (term, terms.constant(declared.round_to)))
        definition = definition_of(expression, term)
        if numeric_in is not None:
            named = ((need, numeric_in[need]) for need in definition.needs if need in numeric_in)
            definition = replace(definition, numeric_in=tuple(named))
        return replace(
            limited_to(definition, condition),
            ref=text_of(entry.ref),
            number=read_number(entry.number, reader.faults),
            evidence=text_of(entry.evidence),
            mixes=text_of(entry.mixes),
            crosses=text_of(entry.crosses),
        )

    def _infer_choices(self, id: str, part: Typed) -> None:
        if part.choices and not self.quantities[id].choices:
            self.quantities[id] = replace(self.quantities[id], choices=part.choices)

    def _infer_kind(
        self,
        id: str,
        parts: list[Typed],
        expression: Expression,
        entry: DefinitionEntry,
        reader: Reader,
    ) -> None:
        quantity = self.quantities[id]
        if quantity.measure.kind.powers is not None or quantity.choices:
            return
        kinds = list(dict.fromkeys(p.unit.kind for p in parts if p.unit.kind != NO_KIND))
        stated = [kind for kind in kinds if kind.powers is not None]
        if len(stated) > 1 and not entry.mixes:
            message = f"its entries are of different kinds of energy: {stated[0]} and {stated[1]}"
            reader.report(
                expression.node, TextError(message, "Mend one, or add `mixes: <reason>`.")
            )
        if kinds:
            kind = stated[0] if len(stated) == 1 else OPEN_KIND
            self.quantities[id] = replace(quantity, measure=quantity.measure.with_kind(kind))


def definition_of(expression: Expression, term: Term) -> Definition:
    needs = syntax.names_in(expression.tree)
    return Definition(expression.text, expression.tree, term, needs, expression.node.place)


def limited_to(definition: Definition, condition: Definition | None) -> Definition:
    """The definition, undefined wherever the condition does not hold."""
    if condition is None:
        return definition
    operands = (terms.without_spans(condition.term), definition.term)
    term = Term("select", operands, options=(terms.APPLIES,))
    needs = tuple(dict.fromkeys([*definition.needs, *condition.needs]))
    return replace(definition, term=term, needs=needs, condition=condition)


def _where_it_applies(when: Definition, quantity: Quantity) -> Definition:
    """A warning is silent where its quantity does not apply, unless it reads only that value."""
    if quantity.applies_when is None or when.needs == (quantity.id,):
        return when
    applies = terms.without_spans(quantity.applies_when.term)
    return replace(when, term=Term("select", (applies, when.term, terms.TRUE, terms.FALSE)))
