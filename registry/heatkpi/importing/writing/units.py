"""Decides whether a formula can keep its labelled units, and finds units that do not fit.

A workbook computes with bare numbers. So a formula stands without `numeric_in` only if heatkpi
would convert nothing in it.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import networkx as nx

from heatkpi.importing.translating import terms
from heatkpi.importing.translating.terms import Kind, Quantity, Term
from heatkpi.importing.workbook.labels import unit_in
from heatkpi.language.measures import ONE, Unit
from heatkpi.language.units import read_unit

_ALIKE = ("Min", "Max", "Abs")
_ROUNDING = ("round", "floor", "ceiling", "round_up", "round_down", "zero_if_none")
_PICKING = ("narrowed", "element", "first", "mean", "minimum", "maximum")
_SUMMING = ("sum_along", "cumsum", "negative")
_MOST_FACTORS = 64


@dataclass(frozen=True)
class _Measure:
    """`factors` are the products that some of its bare numbers make. One may be a conversion."""

    unit: Unit = ONE
    # How many temperatures it adds up: 1 for a temperature, 0 for a difference.
    weight: float = 0
    is_labelled: bool = True
    is_bare_number: bool = False
    is_zero: bool = False
    factors: frozenset[float] = frozenset([1.0])


_UNKNOWN = _Measure(is_labelled=False)


def settle_units(quantities: Sequence[Quantity]) -> dict[Quantity, str]:
    """Set `numeric_in` where it is needed. Gives the formulas whose units do not fit, and how."""
    misfits = {}
    for quantity in _in_order(quantities):
        if quantity.term:
            checker = _Checker()
            checker.check_result(quantity, quantity.term)
            if not checker.converts_nothing:
                take_bare_numbers(quantity)
            if checker.misfit:
                misfits[quantity] = checker.misfit
    return misfits


def _in_order(quantities: Sequence[Quantity]) -> list[Quantity]:
    """Each after those that it reads, as far as recurrences allow."""
    graph: nx.DiGraph[Quantity] = nx.DiGraph()
    graph.add_nodes_from(quantities)
    graph.add_edges_from((each, read) for each in quantities for read in _read_by(each))
    return list(nx.dfs_postorder_nodes(graph))


def _read_by(quantity: Quantity) -> list[Quantity]:
    parts = terms.parts_of([quantity.term] if quantity.term else [])
    return list(dict.fromkeys(part.value for part in parts if part.op == "quantity"))


def take_bare_numbers(quantity: Quantity) -> None:
    quantity.numeric_in = _read_by(quantity)
    # With numeric_in, a result in % would be 92 where the cell has 0.92.
    quantity.unit = "-" if quantity.unit == "%" else quantity.unit


def _measure_of(quantity: Quantity) -> _Measure:
    if not quantity.unit:
        return _UNKNOWN
    unit = read_unit(quantity.unit).stored
    if unit.is_temperature:
        return _Measure(read_unit("K" if unit.scale == 1 else "delta_degF"), weight=1)
    return _Measure(unit)


def _unit_for(measure: _Measure) -> str:
    """The unit of a result that has no label, if its formula leaves no doubt."""
    is_sure = measure.is_labelled and measure.factors == {1.0} and measure.unit.dimension
    if not is_sure or measure.weight not in (0, 1) or len(measure.unit.text) > 12:
        return ""
    text = "degC" if measure.weight else measure.unit.text
    return text if unit_in(text) == text else ""


class _Checker:
    def __init__(self) -> None:
        self.converts_nothing = True
        self.misfit = ""

    def check_result(self, quantity: Quantity, term: Term) -> None:
        found: dict[Term, _Measure] = {}
        for part in terms.parts_of([term]):
            found[part] = self._measure(part, [found[operand] for operand in part.args])
        if quantity.kind is Kind.NUMBER:
            if self.converts_nothing and not (quantity.unit or quantity.warnings):
                quantity.unit = _unit_for(found[term])
            own, given = self._of_quantity(quantity), found[term]
            self._alike([own, given], "its label says {}, but its formula gives {}")

    def _of_quantity(self, quantity: Quantity) -> _Measure:
        measure = _measure_of(quantity)
        is_scaled = not measure.unit.dimension and measure.unit.scale != 1
        self._unless(is_scaled or bool(measure.unit.kind.powers) or "F" in quantity.unit)
        return measure

    def _unless(self, is_converted: bool) -> None:
        self.converts_nothing &= not is_converted

    def _measure(self, term: Term, parts: list[_Measure]) -> _Measure:
        op = term.value if term.op == "call" else term.op
        if op == "quantity":
            return self._of_quantity(term.value)
        if op in ("literal", "undefined", "pi"):
            size = abs(term.value) if op == "literal" and term.kind is Kind.NUMBER else 0
            is_zero = not size and op != "pi"
            return _Measure(
                is_bare_number=True, is_zero=is_zero, factors=frozenset([1.0, size or 1])
            )
        if op == "sum":
            signs = [1, *(1 if sign == "+" else -1 for sign in term.value)]
            like = self._alike(
                [replace(p, weight=0) for p in parts], "it adds or subtracts {} and {}"
            )
            return replace(
                like, weight=sum(s * p.weight for s, p in zip(signs, parts, strict=True))
            )
        if op == "product":
            return self._product(parts, "*" + term.value)
        if op in ("power", "sqrt"):
            return self._power(parts, term.args[1] if op == "power" else terms.literal(0.5))
        if op in ("lookup", "step", "compare"):
            self._alike(parts[-2:] if op == "compare" else parts[1:3], "it compares {} with {}")
            return _UNKNOWN if op == "compare" else parts[0]
        if op in (*_ALIKE, "previous", "piecewise"):
            self._unless(op == "Abs" and parts[0].weight != 0)
            return self._alike(
                parts[1::2] if op == "piecewise" else parts, "it chooses between {} and {}"
            )
        if op in _PICKING or op in _SUMMING:
            self._unless(op in _SUMMING and parts[0].weight != 0)
            return parts[0]
        if term.kind is Kind.NUMBER and op not in ("position", "count"):
            self._unless(any(part.unit.dimension or part.unit.scale != 1 for part in parts))
        return parts[0] if op in _ROUNDING else _UNKNOWN

    def _product(self, parts: list[_Measure], signs: str) -> _Measure:
        self._unless(any(part.weight for part in parts))
        unit, factors = ONE, {1.0}
        for sign, part in zip(signs, parts, strict=True):
            power = 1 if sign == "*" else -1
            unit *= part.unit if power == 1 else part.unit ** Fraction(-1)
            if len(factors) < _MOST_FACTORS:
                factors = {a * b if power == 1 else a / b for a in factors for b in part.factors}
                factors = {each for each in factors if 1e-30 < each < 1e30} or {1.0}
        return _Measure(
            unit,
            is_labelled=all(part.is_labelled for part in parts),
            is_bare_number=all(part.is_bare_number for part in parts),
            factors=frozenset(factors),
        )

    def _power(self, parts: list[_Measure], exponent: Term) -> _Measure:
        base = parts[0]
        self._unless(
            base.weight != 0 or any(p.unit.dimension or p.unit.scale != 1 for p in parts[1:])
        )
        if exponent.is_literal and exponent.value in (-3, -2, -1, 0.5, 1, 2, 3, 4):
            factors = frozenset(
                each**exponent.value for each in base.factors if 1e-30 < each < 1e30
            )
            unit = base.unit ** Fraction(exponent.value)
            return replace(base, unit=unit, weight=0, is_zero=False, factors=factors)
        self._unless(bool(base.unit.dimension) or base.unit.scale != 1)
        if base.is_bare_number and exponent.is_literal and abs(exponent.value) < 13:
            sizes = {each**exponent.value for each in base.factors if 1e-9 < each < 1e9}
            return replace(base, is_zero=False, factors=frozenset(sizes))
        return _UNKNOWN

    def _alike(self, parts: Iterable[_Measure], wording: str) -> _Measure:
        bound = [part for part in parts if not part.is_zero]
        if not bound:
            return _Measure(is_bare_number=True, is_zero=True)
        like = max(
            bound, key=lambda p: (not p.is_bare_number, p.is_labelled, bool(p.unit.dimension))
        )
        for part in bound:
            is_same = (part.unit.dimension, part.unit.scale) == (
                like.unit.dimension,
                like.unit.scale,
            )
            self._unless(not is_same or part.weight != like.weight)
            if not (is_same or part.is_bare_number or like.is_bare_number):
                pair = sorted([like, part], key=bound.index)
                self.misfit = self.misfit or _misfit(pair[0], pair[1], wording)
        if not like.unit.dimension and not all(part.is_labelled for part in bound):
            return replace(like, is_labelled=False)
        return like


def _misfit(one: _Measure, other: _Measure, wording: str) -> str:
    units = (one.unit, other.unit)
    said = wording.format(
        *(u.text if u.dimension or u.scale != 1 else "a plain number" for u in units)
    )
    said = said.replace("degR", "delta_degF")
    ratio = other.unit * one.unit ** Fraction(-1)
    if ratio.dimension:
        # Labels often leave out "per year", and an operand without a label may have any unit.
        is_yearly = {name for name, _ in ratio.dimension} == {read_unit("a").dimension[0][0]}
        return said if one.is_labelled and other.is_labelled and not is_yearly else ""
    if not one.unit.dimension and not (one.is_labelled and other.is_labelled):
        return ""
    needed = float(ratio.scale)
    made = (theirs / mine for mine in one.factors for theirs in other.factors)
    if any(math.isclose(each, needed, rel_tol=0.005) for each in made):
        return ""
    return f"{said}, and no number in it makes up for the factor {max(needed, 1 / needed):.5g}"
