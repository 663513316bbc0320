"""Finds constants that look like a conversion between units which heatkpi converts by itself."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, islice
from typing import NamedTuple

from heatkpi.errors import Place, TextError
from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.language.measures import ONE, Unit
from heatkpi.language.syntax import Expr
from heatkpi.language.units import read_unit
from heatkpi.model.objects import Catalogue, Definition, Method, Quantity
from heatkpi.model.typecheck.checker import Checker
from heatkpi.model.typecheck.names import Scope
from heatkpi.model.typecheck.typed import Leeway
from heatkpi.review.hazards.in_functions import place_in
from heatkpi.review.hazards.ownership import written_acceptances, written_formulas
from heatkpi.review.report import Finding
from heatkpi.wording import listing, one_line

TYPE = "conversion_factor"

_TOLERANCE = 1e-3
# The constants of one product are tried in all combinations, and a name is followed this deep.
_MOST_CONSTANTS, _DEEPEST = 6, 4
_TRIGONOMETRY = ("sin", "cos", "tan", "asin", "acos", "atan", "atan2")
# A full turn, and the angle that the sun moves in one hour.
_USUAL_DEGREES = (360, 15)
_TO_RADIANS = (math.pi, math.tau, math.pi / 180, 180 / math.pi)
_PREFIXED = re.compile(r"[kMG]?(Wh|W|J)")


class _Constant(NamedTuple):
    """A factor of a product. `power` is 1, or -1 for a divisor."""

    node: Expr
    value: float
    power: int = 1


class _Suspect(NamedTuple):
    """Constants that together are the ratio between two units."""

    constants: Sequence[_Constant]
    units: tuple[Unit, Unit]
    is_factor: bool = True


def conversion_notes(catalogue: Catalogue, method: Method) -> Iterator[Finding]:
    """One note for each formula with such constants. An accepted note has a `reason`."""
    acceptances = (each for each in written_acceptances(catalogue, method) if each.type == TYPE)
    reasons = {(each.quantity, each.variant): each.reason for each in acceptances}
    scope = Scope(method, catalogue.methods.get, catalogue.methods)
    for id, variant, definition in written_formulas(method):
        quantity = catalogue.quantity(id)
        parts = [(definition, quantity.measure)] if definition.numeric_in is None else []
        parts += [(definition.condition, ONE)] if definition.condition else []
        for part, unit in parts:
            formula = _Formula(catalogue, scope, part.tree, unit)
            for call, constant in islice(formula.bare_degrees(), 1):
                note = _degree_note(catalogue, id, variant, part, call, constant)
                yield replace(note, reason=reasons.get((id, variant), ""))
            if suspects := list(formula.suspects()):
                # An acceptance at a parameter holds for all formulas that read it.
                nodes = (each.node for suspect in suspects for each in suspect.constants)
                named = [isinstance(n, syntax.Name) and reasons.get((n.text, "")) for n in nodes]
                reason = reasons.get((id, variant)) or (all(named) and named[0]) or ""
                yield replace(_note(catalogue, quantity, variant, part, suspects), reason=reason)


@dataclass(frozen=True)
class _Formula:
    catalogue: Catalogue
    scope: Scope
    tree: Expr
    result: Unit

    def suspects(self) -> Iterator[_Suspect]:
        products = [(node, own) for node in _products(self.tree) if (own := self._constants(node))]
        if products:
            own_units = [self._unit_of(node) for node, _ in products]
            pairs = list(_pairs([*self._units()], [*own_units, self._unit_of(self.tree)]))
            for (_, constants), unit in zip(products, own_units, strict=True):
                # A plain number of degrees does need its pi/180.
                has_angle = "[angle]" in dict(unit.dimension)
                yield from _matches(constants, [p for p in pairs if has_angle or not p[0].is_angle])
        yield from self._hundreds()

    def bare_degrees(self) -> Iterator[tuple[str, _Constant]]:
        """Each sin, cos or tan of a plain number that looks like degrees: 30, or 360*day/365."""
        for node, _ in syntax.walk(self.tree):
            if isinstance(node, syntax.Call) and node.function in _TRIGONOMETRY[:3]:
                angle = node.arguments[0]
                if not self._unit_of(angle).is_angle and (constant := self._degrees_in(angle)):
                    yield node.function, constant

    def _degrees_in(self, angle: Expr) -> _Constant | None:
        values = (self._value(node) for node, _ in syntax.walk(angle))
        if any(_is_near(abs(v), factor) for v in values if v for factor in _TO_RADIANS):
            return None
        if whole := self._value(angle):
            return _Constant(angle, whole) if abs(whole) > math.tau else None
        constants = (each for product in _products(angle) for each in self._constants(product))
        return next((c for c in constants if c.power > 0 and c.value in _USUAL_DEGREES), None)

    def _constants(self, product: Expr) -> list[_Constant]:
        factors = ((node, self._value(node), power) for node, power in _factors(product))
        found = [_Constant(node, abs(value), power) for node, value, power in factors if value]
        return [each for each in found if each.value != 1 and math.isfinite(each.value)]

    def _value(self, node: Expr, depth: int = _DEEPEST) -> float | None:
        """The value of a part that is made of plain numbers and of parameters without a unit."""
        match node:
            case syntax.Number(value) | syntax.Value(value):
                return float(value)
            case syntax.Unary("-", operand):
                return (own := self._value(operand, depth)) and -own
            case syntax.Constant("pi"):
                return math.pi
            case syntax.Name(id) if depth:
                named = self.catalogue.quantity(id)
                is_plain = (
                    not (named.measure.dimension or named.choices) and named.measure.scale == 1
                )
                if is_plain and named.definition and named.role != "input":
                    return self._value(named.definition.tree, depth - 1)
            case syntax.Power():
                base, exponent = self._value(node.base, depth), self._value(node.exponent, depth)
                with suppress(OverflowError, ValueError):
                    return math.pow(base, exponent) if base and exponent else None
            case _ if _is_product(node):
                total = 1.0
                for factor, power in _factors(node):
                    if not (own := self._value(factor, depth)):
                        return None
                    total = total * own if power > 0 else total / own
                return total
        return None

    def _units(self) -> Iterator[Unit]:
        yield self.result
        for node, _ in syntax.walk(self.tree):
            if (unit := self._declared(node)) is not None:
                yield unit
            elif isinstance(node, syntax.Call) and node.function in _TRIGONOMETRY:
                yield read_unit("rad")

    def _declared(self, node: Expr) -> Unit | None:
        if isinstance(node, syntax.Name):
            return self.catalogue.quantity(node.text).measure
        return node.unit if isinstance(node, syntax.Amount) else None

    def _unit_of(self, part: Expr) -> Unit:
        """The unit that a part has before it is converted. A list or a table has none."""
        if isinstance(part, syntax.Series | syntax.Table | syntax.Value):
            return ONE
        checker = Checker(self.scope, self.catalogue.quantity, Leeway(mixes_kinds=True), {})
        try:
            return checker.check(part).unit
        except TextError:
            return ONE

    def _hundreds(self) -> Iterator[_Suspect]:
        """A 100 that stands for 100 %, as in `100 - eta`, `eta < 100` or `Min(eta, 100)`."""
        for node, _ in syntax.walk(self.tree):
            is_limit = isinstance(node, syntax.Call) and node.function in ("Min", "Max")
            if is_limit or (isinstance(node, syntax.Chain) and not _is_product(node)):
                parts = syntax.children(node)
                units = [*map(self._declared, parts), self.result if node is self.tree else None]
                if percent := next((unit for unit in units if unit and unit.is_percent), None):
                    for part in (each for each in parts if self._value(each) == 100):
                        yield _Suspect([_Constant(part, 100.0)], (ONE, percent), is_factor=False)


def _is_product(node: Expr) -> bool:
    return isinstance(node, syntax.Chain) and node.operators[0] in "*/"


def _factors(node: Expr, power: int = 1) -> Iterator[tuple[Expr, int]]:
    """The factors of a product, also those in its brackets and in the functions that it calls."""
    if isinstance(node, syntax.Apply) or (
        isinstance(node, syntax.Unary) and node.operator != "not"
    ):
        yield from _factors(syntax.children(node)[0], power)
    elif isinstance(node, syntax.Chain) and _is_product(node):
        for operand, sign in zip(node.operands, ("*", *node.operators), strict=True):
            yield from _factors(operand, power if sign == "*" else -power)
    else:
        yield node, power


def _products(tree: Expr) -> Iterator[Expr]:
    """Those that are no factor of another."""
    pending = [tree]
    while pending:
        node = pending.pop()
        factors = [factor for factor, _ in _factors(node)]
        if len(factors) > 1:
            yield node
        pending += reversed([part for factor in factors for part in syntax.children(factor)])


def _parts(unit: Unit) -> Iterator[Unit]:
    """The units that a unit is made of. A kWh is made of kW and h."""
    for symbol, _ in unit.symbols:
        is_watt_hour = _PREFIXED.fullmatch(symbol) and symbol.endswith("Wh")
        for text in (symbol, symbol[:-1], "h") if is_watt_hour else (symbol,):
            with suppress(TextError):
                yield read_unit(text, unit.own)


def _pairs(declared: Sequence[Unit], computed: Sequence[Unit]) -> Iterator[tuple[Unit, Unit]]:
    """The pairs of a formula's units that convert into each other. The larger unit comes first."""
    known: dict[object, Unit] = {}
    for unit in (*declared, *(part for each in declared for part in _parts(each)), ONE, *computed):
        known.setdefault((unit.dimension, unit.scale), unit)
    # A note names the first pair that fits, so the units that the author wrote come first.
    pairs = list(combinations(reversed(known.values()), 2))[::-1]
    # A source's 3.413 is for W, though the author may have declared kW.
    for unit in known.values():
        if match := _PREFIXED.fullmatch(unit.text):
            others = [each for each in known.values() if not _is_decimal(each.scale / unit.scale)]
            relatives = (read_unit(prefix + match[1]) for prefix in ("", "k"))
            pairs += [(relative, other) for relative in relatives for other in others]
    for a, b in pairs:
        if a.dimension == b.dimension and not _is_near(float(a.scale / b.scale), 1):
            yield (a, b) if a.scale > b.scale else (b, a)


def _is_decimal(ratio: object) -> bool:
    return re.fullmatch(r"(1/)?10*", str(ratio)) is not None


def _is_near(value: float, ratio: float) -> bool:
    return abs(value / ratio - 1) <= _TOLERANCE


def _ratio(units: tuple[Unit, Unit]) -> float:
    return float(units[0].scale / units[1].scale)


def _matches(constants: list[_Constant], pairs: list[tuple[Unit, Unit]]) -> Iterator[_Suspect]:
    """The largest groups come first, so that /3600/1000 counts as one factor."""
    left, most = list(range(len(constants))), _MOST_CONSTANTS
    for size in range(len(left), 0, -1) if len(left) <= most else (1,):
        for group in combinations(list(left), size):
            own = [constants[at] for at in group]
            value = math.prod(each.value if each.power > 0 else 1 / each.value for each in own)
            if not (set(group) <= set(left) and 0 < value < math.inf):
                continue
            for pair in pairs:
                if _is_near(value, _ratio(pair)) or _is_near(value, 1 / _ratio(pair)):
                    left = [at for at in left if at not in group]
                    yield _Suspect(own, pair)
                    break


def _note(
    catalogue: Catalogue,
    quantity: Quantity,
    variant: str,
    definition: Definition,
    suspects: Sequence[_Suspect],
) -> Finding:
    names = [_written(suspect.constants, quantity.method) for suspect in suspects]
    facts = (
        f"{name} matches the ratio between {' and '.join(map(_unit_name, suspect.units))}"
        for name, suspect in zip(names, suspects, strict=True)
    )
    where = f" in variant {local_name(variant)}" if variant else ""
    message = (
        f"{quantity.id}{where} seems to hold a conversion factor: {listing(dict.fromkeys(facts))}. "
        "heatkpi converts these units by itself, so the formula would convert twice"
    )
    removed = dict.fromkeys(name for name, s in zip(names, suspects, strict=True) if s.is_factor)
    steps = [f"remove {listing(removed)}"] if removed else []
    steps += [] if all(each.is_factor for each in suspects) else ["write 100[%] for a whole"]
    mend = (
        f"Either {' and '.join(steps)}, or keep the formula as printed and give the units that it "
        f"is written for under `numeric_in`. If the number is no conversion, say why with "
        f"`accept: {{{TYPE}: <reason>}}`."
    )
    node = suspects[0].constants[0].node
    return Finding(
        TYPE,
        quantity.id,
        message,
        mend,
        _place_of(node, definition),
        variants=(variant,) if variant else (),
        also=_declaration_of(node, catalogue),
    )


def _degree_note(
    catalogue: Catalogue,
    id: str,
    variant: str,
    definition: Definition,
    call: str,
    constant: _Constant,
) -> Finding:
    where = f" in variant {local_name(variant)}" if variant else ""
    message = (
        f"{id}{where} seems to lack a unit: {_written([constant], Id(id).method)} looks like "
        f"degrees, but {call}() takes a plain number as radians"
    )
    mend = (
        f"Write {constant.value:.12g}[deg], or give the angle the unit deg. If radians are meant, "
        f"say why with `accept: {{{TYPE}: <reason>}}`."
    )
    place, also = _place_of(constant.node, definition), _declaration_of(constant.node, catalogue)
    return Finding(
        TYPE, id, message, mend, place, variants=(variant,) if variant else (), also=also
    )


def _unit_name(unit: Unit) -> str:
    return "a plain number" if unit.text == "-" else unit.text


def _written(constants: Sequence[_Constant], method: str) -> str:
    """The constants as one product, such as pi/180. A parameter is followed by its value."""

    def text(constant: _Constant) -> str:
        if isinstance(constant.node, syntax.Name):
            return f"{Id(constant.node.text).seen_from(method)} ({constant.value:.12g})"
        return "pi" if isinstance(constant.node, syntax.Constant) else f"{constant.value:.12g}"

    first, *others = constants
    return text(first) + "".join("/*"[each.power == first.power] + text(each) for each in others)


def _place_of(node: Expr, definition: Definition) -> Place:
    """The place of the node, if its formula stands on one line. Otherwise that of the formula."""
    place, (start, end) = definition.place, node.span
    column = place.line_text.find(one_line(definition.text), place.column - 1)
    if column < 0 or one_line(definition.text) != definition.text or start == end:
        return place
    return replace(place, column=column + start + 1, width=end - start)


def _declaration_of(node: Expr, catalogue: Catalogue) -> tuple[Place, str] | None:
    if node.defined_at:
        name = local_name(node.defined_at[0])
        return place_in(catalogue, node.defined_at), f"it stands in the function {name}"
    if isinstance(node, syntax.Name):
        named = catalogue.quantity(node.text)
        return (named.definition or named).place, f"{named.name} gets its value here"
    return None
