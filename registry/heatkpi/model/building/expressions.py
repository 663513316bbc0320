"""Reads what stands under `expr`, `value`, `values`, `default` and `set` into resolved trees."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

from heatkpi.errors import TextError
from heatkpi.ids import local_name
from heatkpi.language import limits, syntax
from heatkpi.language.faults import Faults
from heatkpi.language.file_format import DefinitionEntry, SettingEntry
from heatkpi.language.measures import Unit
from heatkpi.language.nodes import Items, Node, Pairs, Scalar, comma_separated
from heatkpi.language.numbers import is_amount, read_amount
from heatkpi.language.parser import parse
from heatkpi.model.building.declarations import notice_bare_percent, number_in
from heatkpi.model.objects import TRUTH, Quantity
from heatkpi.model.ranges import is_outside, range_fault
from heatkpi.model.typecheck import numerical
from heatkpi.model.typecheck.names import Scope, UndeclaredError, resolve
from heatkpi.wording import counted, listing, quoted, suggest

Holds = Literal["formula", "value", "either"]
Found = TypeVar("Found")


@dataclass(frozen=True)
class Expression:
    """A tree with the node that it came from. A series or a table has `parts`."""

    tree: syntax.Expr
    node: Node
    parts: tuple[Expression, ...] = ()

    @property
    def text(self) -> str:
        if isinstance(self.tree, syntax.Table):
            cells = zip(self.tree.choices, self.parts, strict=True)
            return "{" + ", ".join(f"{choice}: {part.text}" for choice, part in cells) + "}"
        if isinstance(self.tree, syntax.Series):
            return "[" + ", ".join(part.text for part in self.parts) + "]"
        assert isinstance(self.node, Scalar)
        return self.node.text.replace("\n", " ").rstrip()


@dataclass(frozen=True)
class Reader:
    """Each method gives None after it has recorded a fault. `spend` counts towards a limit."""

    scope: Scope
    subject: str
    faults: Faults
    spend: Callable[[Node, int], None]

    def report(self, node: Node, error: TextError) -> None:
        if isinstance(error, UndeclaredError) and self.faults.has_unread_file:
            return
        also = None
        if error.defined_at and (function := self.scope.function(error.defined_at[0])):
            place = function.source.place_of(*error.defined_at[1])
            also = (place, f"the fault arises in the function {function.usage}")
        self.faults.add_error(node, error, self.subject, also)

    def named(self, word: Scalar, find: Callable[[str], Found]) -> Found | None:
        try:
            return find(word.text.strip())
        except TextError as error:
            self.report(word, error)
            return None

    def axis(self, word: Scalar) -> str | None:
        return self.named(word, self.scope.axis)

    def formula(self, word: Scalar, parameters: Collection[str] = ()) -> Expression | None:
        method = self.scope.method
        self.spend(word, word.text.count("flow") * len(method.flows))
        try:
            tree, errors = resolve(parse(word.text, method.arities), self.scope, parameters)
        except TextError as error:
            self.report(word, error)
            return None
        for fault in errors:
            self.report(word, fault)
        if errors:
            return None
        self.spend(word, sum(1 for node, _ in syntax.walk(tree) if node.defined_at))
        return Expression(tree, word)

    def numeric_in(self, entry: DefinitionEntry) -> dict[str, Unit] | None:
        """The unit in which the entry's formula takes each operand. None after a fault."""
        units: dict[str, Unit] = {}
        reports_before = self.faults.reports
        for name, word in entry.numeric_in or ():
            for each in comma_separated(name):
                if word and (quantity := self.named(each, self.scope.quantity)):
                    with self.faults.about(word, f"{self.subject}: {each.text} in `numeric_in`"):
                        unit = self.scope.unit(word.text)
                        units[quantity.id] = numerical.operand_unit(quantity, unit)
        return units if self.faults.reports == reports_before else None

    def settings(
        self, pairs: Iterable[tuple[Scalar, SettingEntry | None]]
    ) -> Iterator[tuple[Scalar, Quantity, SettingEntry]]:
        """Each quantity that the keys under a `set` cover, with its key and its entry."""
        named = [
            (key, entry, self.named(key, self.scope.family) or ())
            for keys, entry in pairs
            for key in comma_separated(keys)
        ]
        seen = set()
        # A name with its boundary comes last, so that it beats the same name without.
        for key, entry, family in sorted(named, key=lambda each: -len(each[2])):
            if family and family in seen:
                self.report(key, TextError(f"{key.text} is set twice", "Remove one."))
            seen.add(family)
            if entry and not (entry.to or entry.expr or entry.value or entry.values or entry.by):
                self.report(
                    key, TextError(f"{key.text} is set to nothing", "Add `expr` or `value`.")
                )
            elif entry:
                yield from ((key, quantity, entry) for quantity in family)

    def definition(
        self, quantity: Quantity, entry: DefinitionEntry, either: Node | None
    ) -> Expression | None:
        """`either` is a default, or what a variant sets."""
        offers: list[tuple[Node | None, Holds]] = [
            (entry.expr, "formula"),
            (entry.value, "value"),
            (entry.values, "either"),
        ]
        offered = [offer for offer in offers if offer[0]]
        if len(offered) > 1:
            mend = "Keep one of `expr`, `value` and `values`."
            return self._fault(entry.node, "it is defined in two ways", mend)
        if bool(entry.by) != bool(entry.values):
            mend = "`by` names a choice, and `values` has an entry for each of its words."
            return self._fault(entry.node, "a table needs both `by` and `values`", mend)
        node, holds = offered[0] if offered else (either, "either")
        if entry.numeric_in is not None and (node is None or holds == "value"):
            mend = "Put the formula under `expr`, or remove `numeric_in`."
            return self._fault(entry.node, "`numeric_in` is for a formula", mend)
        if node is None:
            return None
        if entry.numeric_in is not None and not quantity.choices:
            holds = "formula"
        keys = [self.named(word, self._choice) for word in entry.by]
        if None in keys:
            return None
        return self._table(quantity, [key for key in keys if key], node, holds)

    def _choice(self, name: str) -> Quantity:
        quantity = self.scope.quantity(name)
        if not quantity.choices:
            raise TextError(f"{name} has no choices", "`by` names a quantity with `choices`.")
        return quantity

    def _table(
        self, quantity: Quantity, keys: Sequence[Quantity], node: Node, holds: Holds
    ) -> Expression | None:
        if not keys:
            return self._series(quantity, quantity.axes, node, holds)
        cells = self._by_word(node, keys[0].choices, keys[0].name)
        # An entry that is no mapping holds whatever the remaining choices are.
        inner = [(keys[1:] if isinstance(cell, Pairs) else (), cell) for cell in cells]
        parts = _all([self._table(quantity, rest, cell, holds) for rest, cell in inner])
        if not parts:
            return None
        trees = tuple(part.tree for part in parts)
        return Expression(
            syntax.Table(syntax.Name(keys[0].id), keys[0].choices, trees), node, parts
        )

    def _series(
        self, quantity: Quantity, axes: Sequence[str], node: Node, holds: Holds
    ) -> Expression | None:
        if isinstance(node, Scalar):
            return self._cell(quantity, node, holds)
        if not axes:
            mend = "Give one value, or declare `axes`. Quote a formula that starts with a bracket."
            return self._fault(node, "several values stand where one is needed", mend)
        axis, name = self.scope.axis_of(axes[0]), local_name(axes[0])
        if isinstance(node, Pairs) and not axis.labels:
            return self._fault(node, f"the axis {name} has no labels", "Write a list.")
        cells = node.items if isinstance(node, Items) else self._by_word(node, axis.labels, name)
        if isinstance(node, Items) and len(cells) != (axis.length or max(len(cells), 1)):
            wanted = counted(axis.length, "place") if axis.length else "at least one place"
            message = f"the list has {counted(len(cells), 'value')}, but {name} has {wanted}"
            return self._fault(node, message, "Give one value for each place.")
        parts = _all([self._series(quantity, axes[1:], cell, holds) for cell in cells])
        if not parts or not self._is_regular(quantity, node, parts):
            return None
        return Expression(syntax.Series(axis.id, tuple(part.tree for part in parts)), node, parts)

    def _is_regular(self, quantity: Quantity, node: Node, parts: Sequence[Expression]) -> bool:
        if len({len(part.parts) for part in parts} - {0}) > 1:
            self._fault(node, "the rows differ in length", "Give each row every value.")
            return False
        values = [part.tree.value for part in parts if isinstance(part.tree, syntax.Value)]
        is_reversed = quantity.order == "descending"
        if quantity.order and values != sorted(set(values), reverse=is_reversed):
            self._fault(node, f"the values are not {quantity.order}", "Look for a misprint.")
            return False
        return True

    def _by_word(self, node: Node, words: Sequence[str], owner: str) -> list[Node]:
        """The entry for each word, in the words' order. A key may list several with commas."""
        if not isinstance(node, Pairs):
            self._fault(node, f"an entry for each {owner} is needed", f"Write {{{words[0]}: ...}}.")
            return []
        allowed = set(words)
        cells: dict[str, Node] = {}
        reports_before = self.faults.reports
        for key, cell in node.pairs:
            for word in [key.text] if key.text in allowed else key.text.split(","):
                word = word.strip().lower() if tuple(words) == TRUTH else word.strip()
                if word not in allowed:
                    self._fault(key, f"{owner} has no {quoted(word)}", suggest(word, words))
                elif cells.setdefault(word, cell) is not cell:
                    self._fault(key, f"{quoted(word)} stands twice", "Remove one.")
        if self.faults.reports > reports_before:
            return []
        if lacking := [word for word in words if word not in cells]:
            mend = "Add it. Write `undefined` where the source has no value."
            self._fault(node, f"there is no entry for {listing(lacking)}", mend)
            return []
        return [cells[word] for word in words]

    def _cell(self, quantity: Quantity, word: Scalar, holds: Holds) -> Expression | None:
        text = word.text.strip()
        if not text:
            return self._fault(word, "a value is missing", "Write it, or `undefined`.")
        if holds == "formula" or text == "undefined":
            return self.formula(word)
        if quantity.choices:
            text = text.lower() if quantity.choices == TRUTH else text
            if text in quantity.choices:
                return Expression(syntax.Text(text), word)
            is_word = not set(text) & set("()\"'.<>=") and text not in self.scope.method.families
            if holds == "value" or is_word:
                mend = suggest(text, quantity.choices)
                return self._fault(word, f"{quoted(text)} is not one of its choices", mend)
        elif is_amount(text):
            return self.named(word, lambda _: Expression(self._value(quantity, word), word))
        elif holds == "value":
            mend = "Write it like 0.25 or 2.4 kW. A formula goes under `expr`."
            return self._fault(word, f"{quoted(text)} is not a number", mend)
        return self.formula(word)

    def _value(self, quantity: Quantity, word: Scalar) -> syntax.Value:
        value = number_in(word, self._measure_for(quantity, word))
        if is_outside(value, quantity.range):
            raise TextError(*range_fault(value, quantity.range, quantity.measure))
        notice_bare_percent(word, quantity, self.faults)
        return syntax.Value(value)

    def _measure_for(self, quantity: Quantity, word: Scalar) -> Unit:
        """A value for another method's quantity may be in the own units of either method."""
        theirs = quantity.measure
        if not self.scope.method.units or theirs.own == self.scope.method.units:
            return theirs
        values = {}
        for measure in (replace(theirs, own=self.scope.method.units), theirs):
            with suppress(TextError):
                values[number_in(word, measure)] = measure
        if len(values) > 1:
            amount = read_amount(word.text)
            raise TextError(
                f"{amount.unit} has another size here than in the method of {quantity.name}",
                f"Write {amount.number}[{amount.unit}] for the size that it has here.",
            )
        return next(iter(values.values()), theirs)

    def _fault(self, node: Node, message: str, mend: str) -> Expression | None:
        self.report(node, TextError(message, mend))
        return None


def characters_in(node: Node | None) -> int:
    """The work of reading a node, in which a key with commas stands for several entries."""
    if isinstance(node, Items):
        return sum(map(characters_in, node.items))
    if isinstance(node, Pairs):
        return sum((key.text.count(",") + 1) * characters_in(cell) for key, cell in node.pairs)
    return max(len(node.text), limits.LEAST_CHARACTERS) if node else 0


def _all(parts: list[Expression | None]) -> tuple[Expression, ...]:
    """All the parts, or none if one of them has a fault."""
    sound = tuple(part for part in parts if part)
    return sound if len(sound) == len(parts) else ()
