"""The symbols and formulas of a method."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial

from heatkpi.ids import Id, local_name
from heatkpi.language.measures import ONE, Unit
from heatkpi.language.syntax import Expr
from heatkpi.model.objects import TRUTH, Catalogue, Definition, Method, Quantity
from heatkpi.typeset.formulas import Setter
from heatkpi.typeset.plain import plain
from heatkpi.typeset.symbols import (
    INDICATOR,
    from_latex,
    from_name,
    marked,
    shortfall,
    usual_letter,
)
from heatkpi.typeset.tree import (
    EQUALS,
    Fenced,
    Fraction,
    Letter,
    Level,
    Math,
    Scripts,
    Sign,
    Symbol,
    Word,
    items_of,
    joined,
)

ANY_BOUNDARY = Letter("b")
_OPERATORS = set("+-−*/·×=<>")


class Notation:
    """As seen from the method `home`: the symbols of other methods carry their method's name."""

    def __init__(self, catalogue: Catalogue, home: str) -> None:
        self.catalogue = catalogue
        self.home = home
        self._stems: dict[str, dict[str, Math]] = {}

    def symbol(
        self, id: str, overlays: Iterable[str] = (), *, any_boundary: bool = False
    ) -> Symbol:
        """`overlays` are the variants under which it is taken, as by reference()."""
        quantity = self.catalogue.quantity(id)
        notes = [quantity.method] * (quantity.method != self.home)
        # A quantity of an instance has the symbol of its original, with the instance's name.
        while quantity.original:
            original = self.catalogue.quantity(quantity.original)
            notes += Id(quantity.name).parts[: -len(Id(original.id).parts) + 1]
            quantity = original
        if quantity.method not in self._stems:
            self._stems[quantity.method] = _distinct_stems(self.catalogue.methods[quantity.method])
        stem = self._stems[quantity.method][quantity.id]
        symbol = marked(stem, ANY_BOUNDARY) if any_boundary else _at_boundary(stem, quantity)
        notes += dict.fromkeys(map(overlay_mark, overlays))
        body = marked(symbol, above=Word(",".join(notes))) if notes else symbol
        return Symbol(id, body, any_boundary)

    def formula(self, tree: Expr, unit: Unit = ONE, *, boundary: str = "") -> Math:
        """`unit` is that of declared values. `boundary` is written as b, to stand for several."""
        symbol = partial(self._seen_from, boundary)
        return Setter(self.catalogue, symbol, unit, home=self.home).whole(tree)

    def symbols_in(self, tree: Expr, *, boundary: str = "") -> dict[Symbol, tuple[str, ...]]:
        """The symbols that `formula` shows, in order, each with its overlays."""
        found = {}

        def record(id: str, overlays: tuple[str, ...]) -> Symbol:
            found[symbol := self._seen_from(boundary, id, overlays)] = overlays
            return symbol

        Setter(self.catalogue, record).whole(tree)
        return found

    def _seen_from(self, boundary: str, id: str, overlays: tuple[str, ...]) -> Symbol:
        quantity = self.catalogue.quantity(id)
        is_own = quantity.method == self.home and quantity.boundary == boundary
        return self.symbol(id, overlays, any_boundary=is_own and is_per_boundary(quantity))

    def equation(self, id: str, definition: Definition | None = None) -> Math:
        """For an input without a default, its symbol alone."""
        quantity = self.catalogue.quantity(id)
        definition = definition or quantity.definition
        if definition is None:
            return self.symbol(id)
        return equated(self.symbol(id), self.formula(definition.tree, quantity.measure))


def equated(*sides: Math) -> Math:
    """A condition is bracketed, or a = b < c would read as a chain."""

    def is_condition(side: Math) -> bool:
        levels = (item.level for item in items_of(side) if isinstance(item, Sign))
        return any(level is not None and level <= Level.COMPARISON for level in levels)

    return joined((Fenced(side) if is_condition(side) else side for side in sides), EQUALS)


def overlay_mark(variant: str) -> str:
    name = Id(variant).last
    return "ref" if name == "reference" else name.replace("_", " ")


def is_per_boundary(quantity: Quantity) -> bool:
    return local_name(quantity.id) != quantity.name


def _at_boundary(stem: Math, quantity: Quantity) -> Math:
    if not is_per_boundary(quantity):
        return stem
    return marked(stem, Word(quantity.boundary.replace("_", " ")))


def _named(quantity: Quantity) -> Math:
    if quantity.choices:
        return from_name(quantity.name, INDICATOR if quantity.choices == TRUTH else None)
    return from_name(quantity.name, usual_letter(quantity.measure))


def _declared(quantity: Quantity) -> Math:
    symbol = from_latex(quantity.symbol)
    if symbol is None:
        return _named(quantity)
    # Q/A as the symbol of one quantity must not mix with the operators around it.
    words = (item.text for item in items_of(symbol) if isinstance(item, Word))
    has_fraction = any(isinstance(_base(item), Fraction) for item in items_of(symbol))
    is_compound = has_fraction or _OPERATORS & set("".join(words))
    return Fenced(symbol, "[", "]") if is_compound else symbol


def _base(math: Math) -> Math:
    return math.base if isinstance(math, Scripts) else math


def symbol_notices(method: Method) -> list[str]:
    """One for each declared symbol that documents do not show as it is written."""
    stems, notices = _distinct_stems(method), []
    for quantity in (each for each in method.own_quantities if each.symbol):
        fault = shortfall(quantity.symbol)
        if not fault and stems[quantity.id] != _declared(quantity):
            fault = "looks like another, so documents show the name in its place. Change either"
        if fault:
            notices.append(f"{quantity.place}: the symbol of {quantity.name} {fault}")
    return list(dict.fromkeys(notices))


def _distinct_stems(method: Method) -> dict[str, Math]:
    """Those that would look alike fall back on their names, and then on their names as typed."""
    quantities = method.own_quantities
    stems = {quantity.id: _declared(quantity) for quantity in quantities}
    fallbacks: list[Callable[[Quantity], Math]] = [_named, *[lambda q: Word(q.name)] * 2]
    for fallback in fallbacks:
        looks = {q.id: _look(_at_boundary(stems[q.id], q)) for q in quantities}
        counts = Counter(looks.values())
        alike = {q.name for q in quantities if counts[looks[q.id]] > 1}
        stems |= {q.id: fallback(q) for q in quantities if q.name in alike}
    return stems


def _look(symbol: Math) -> str:
    text = plain(symbol).replace(".", ",").replace(" ", "").replace("ϵ", "ε")
    return f"typed {text}" if isinstance(symbol, Word) and "_" in symbol.text else text
