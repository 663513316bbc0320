"""Searches a row or a column of keys, as the look-up functions do."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from itertools import pairwise

from heatkpi.importing.translating import logic, terms, values
from heatkpi.importing.translating.functions.branching import has_kind, reduced
from heatkpi.importing.translating.logic import bind, compared, piecewise, when
from heatkpi.importing.translating.scope import Scope, Stretch
from heatkpi.importing.translating.terms import FALSE, NOT_AVAILABLE, TRUE, Kind, Term, literal
from heatkpi.importing.workbook.book import Constant, Unsupported
from heatkpi.importing.workbook.nodes import Grid, Node, Reference


class Mode(Enum):
    PATTERN = auto()  # The first equal key. A text may have wildcards.
    EQUAL = auto()  # The same without wildcards, and an empty cell finds an empty cell.
    RISING = auto()  # The last key that is not larger, among ascending keys.
    FALLING = auto()  # The last key that is not smaller, among descending keys.
    BELOW = auto()  # The largest key that is not larger, in any order.
    ABOVE = auto()  # The smallest key that is not smaller, in any order.
    LAST = auto()  # The last number, which a search by order finds if it asks for a larger one.


Result = Callable[[Stretch], Term]


@dataclass(frozen=True)
class Search:
    """The first value of each stretch is the key. `from_end` takes the last of like keys."""

    scope: Scope
    keys: Node
    stretches: Sequence[Stretch]
    mode: Mode
    from_end: bool = False

    def find(self, goal: Term, result: Result, missing: Term | None = None) -> Term:
        missing = missing or terms.error(NOT_AVAILABLE)
        if self.mode is Mode.LAST:
            tests = [has_kind(each.values[0], Kind.NUMBER) for each in self.stretches]
            return _first_where(self.stretches, tests, result, missing, from_end=True)
        if self.mode is Mode.EQUAL:
            return self._first(goal, result, missing)
        goal = values.without_blank(goal)
        if self.mode is Mode.PATTERN:
            return self._first(goal, result, missing)
        return bind(goal, lambda leaf: self._nearest(leaf, result, missing))

    def _first(self, goal: Term, result: Result, missing: Term) -> Term:
        def is_equal(key: Term, wanted: Term) -> Term:
            if {key.kind, wanted.kind} <= {Kind.TEXT, Kind.NUMERAL}:
                same = values.fits if self.mode is Mode.PATTERN else _is_same_text
                return values.texts_match(wanted, key, same)
            if key.kind is not wanted.kind:
                return FALSE
            return TRUE if key.kind is Kind.BLANK else compared(wanted, "==", key)

        def test(key: Term) -> Term:
            found = values.paired(key, goal, is_equal)
            # An error among the keys is passed over.
            return when(logic.defined(key), found, FALSE)

        tests = [test(each.values[0]) for each in self.stretches]
        is_passed_on = (
            tests and goal.risks <= tests[0].risks and not self.stretches[0].values[0].risks
        )
        found = _first_where(self.stretches, tests, result, missing, from_end=self.from_end)
        return (
            found if is_passed_on or _is_plain_miss(missing, goal) else logic.checked(goal, found)
        )

    def _nearest(self, goal: Term, result: Result, missing: Term) -> Term:
        stored = self._stored_keys()
        is_text = goal.kind is not Kind.NUMBER
        if goal.kind is Kind.TRUTH or (is_text and self.mode is not Mode.RISING):
            if any(isinstance(key, str | bool) for key in stored):
                raise Unsupported("it searches texts or truth values by their order")
            return logic.checked(goal, missing)
        if is_text:
            return self._nearest_text(values.text(goal), stored, result, missing)
        if self.mode in (Mode.BELOW, Mode.ABOVE):
            return self._in_any_order(goal, result, missing)
        numbers = [key for key in stored if isinstance(key, float)]
        is_rising = self.mode is Mode.RISING
        if numbers != sorted(numbers, reverse=not is_rising):
            self._refuse_unsorted()
        found = missing
        for each in self.stretches:
            key, counts = _numbers_of(each)
            edge, x = (key, goal) if is_rising else (terms.negative(key), terms.negative(goal))
            if each.axis is None or counts is FALSE:
                found = when(when(counts, compared(x, ">=", edge), FALSE), result(each), found)
                continue
            self._keep_in_order(each, edge, counts, numbers)
            value = _looked_up(each, result(each), x, edge, counts)
            is_reached = reduced(
                "any", each.axis, when(counts, compared(x, ">=", edge), FALSE), TRUE
            )
            found = when(is_reached, value, found)
        return found if any(map(_has_numbers, self.stretches)) else logic.checked(goal, missing)

    def _keep_in_order(self, each: Stretch, edge: Term, counts: Term, stored: list[float]) -> None:
        """Excel gives some value for unsorted keys. The method refuses them, or warns."""
        assert each.axis
        names = [part for part in terms.parts_of([edge]) if part.op == "quantity" and part.axes]
        is_input = edge.op == "quantity" and edge.value.defaults and counts is TRUE
        if is_input and len(stored) == each.axis.length and all(a < b for a, b in pairwise(stored)):
            edge.value.is_ascending = True
            return
        if len(names) == 1 and (edge is names[0] or edge is terms.negative(names[0])):
            last = terms.along("maximum", each.axis, [edge, counts])
            probe = _looked_up(each, edge, last, edge, counts)
            has_keys = reduced("any", each.axis, counts, TRUE)
            is_unsorted = logic.joined(
                "and",
                [
                    has_keys,
                    logic.negation(terms.make("defined", [probe], kind=Kind.TRUTH, risks=())),
                ],
            )
            names[0].value.warnings[is_unsorted] = (
                "A look-up needs these values in order. They are not, so it finds nothing."
            )

    def _in_any_order(self, goal: Term, result: Result, missing: Term) -> Term:
        (each,) = self.stretches
        assert each.axis
        key, counts = _numbers_of(each)
        is_below = self.mode is Mode.BELOW
        near = when(counts, compared(key, "<=" if is_below else ">=", goal), FALSE)
        best = terms.along("maximum" if is_below else "minimum", each.axis, [key, near])
        is_best = when(near, compared(key, "==", best), FALSE)
        found = _first_where([each], [is_best], result, missing, from_end=self.from_end)
        return found if counts is not FALSE else logic.checked(goal, missing)

    def _nearest_text(
        self, goal: Term, stored: list[Constant], result: Result, missing: Term
    ) -> Term:
        """Which key a text finds is settled now, from the keys as they are stored."""
        texts = [key for key in stored if isinstance(key, str)]
        steps = {values.order_of(*pair) for pair in pairwise(texts)}
        if 1 in steps:
            self._refuse_unsorted()
        if 0 in steps or not self._has_fixed_keys():
            raise Unsupported("it searches texts by their order, and they are computed or repeated")

        def key_for(text: Constant) -> Term:
            if text in texts:
                return literal(text)
            reached = [key for key in texts if values.order_of(key, str(text)) <= 0]
            return literal(reached[-1]) if reached else terms.error(NOT_AVAILABLE)

        if not texts:
            return logic.checked(goal, missing)
        return self._first(values.per_option(goal, key_for), result, missing)

    def _has_fixed_keys(self) -> bool:
        if not isinstance(self.keys, Reference):
            return isinstance(self.keys, Grid)
        cells = self.keys.area(self.scope.own).cells()
        is_text = (c for c in cells if isinstance(self.scope.around.book.values.get(c), str))
        has_formulas = any(cell in self.scope.around.book.sources for cell in is_text)
        return not has_formulas and not self.scope.moves(self.keys)

    def _stored_keys(self) -> list[Constant]:
        if isinstance(self.keys, Grid):
            return [entry.value for row in self.keys.rows for entry in row]
        if not isinstance(self.keys, Reference):
            raise Unsupported("it searches computed values by their order")
        book = self.scope.around.book
        return [book.values.get(cell) for cell in self.keys.area(self.scope.own).cells()]

    def _refuse_unsorted(self) -> None:
        where = "its array"
        if isinstance(self.keys, Reference):
            area = self.keys.area(self.scope.own)
            self.scope.around.unsorted.setdefault(area, self.scope.own)
            where = self.scope.around.book.key(area)
        raise Unsupported(f"it looks up a value in {where}, which is not sorted")


def _is_same_text(one: str, other: str) -> bool:
    return one.lower() == other.lower()


def _is_plain_miss(missing: Term, goal: Term) -> bool:
    return missing.kind is Kind.ERROR and goal.errors <= missing.errors


def _has_numbers(each: Stretch) -> bool:
    return _numbers_of(each)[1] is not FALSE


def _numbers_of(each: Stretch) -> tuple[Term, Term]:
    """The keys that are numbers, and where they are."""
    key = each.values[0]
    as_numbers = bind(key, lambda x: x.args[0] if x.kind is Kind.BLANK else x)
    return values.only(as_numbers, Kind.NUMBER), each.where(has_kind(key, Kind.NUMBER))


def _looked_up(each: Stretch, value: Term, x: Term, edges: Term, counts: Term) -> Term:
    """It is meant only for the cases in which x has reached an edge."""
    axis = each.axis
    assert axis

    def pick(y: Term) -> Term:
        return terms.along("step", axis, [y, x, edges, counts], like=y, keeps=x.axes, risks=y.risks)

    return logic.picked(value, pick) if axis in value.axes else value


def _first_where(
    stretches: Sequence[Stretch],
    tests: Sequence[Term],
    result: Result,
    missing: Term,
    *,
    from_end: bool,
) -> Term:
    found = list(map(partial(_first_in, result, from_end), stretches, tests))
    return piecewise(reversed(found) if from_end else found, missing)


def _first_in(result: Result, from_end: bool, each: Stretch, test: Term) -> logic.Branch:
    """Whether a place of the stretch passes the test, and the result at the first one."""
    axis, value = each.axis, result(each)
    if axis is None or test is FALSE or test.kind is Kind.ERROR:
        return test, value
    where = taken = each.where(test)
    if from_end:
        place = terms.position(axis)
        taken = compared(place, "==", terms.along("maximum", axis, [place, where]))

    def pick(x: Term) -> Term:
        return terms.along("first", axis, [x, taken], like=x, risks=x.risks)

    return reduced("any", axis, where, TRUE), logic.picked(value, pick)
