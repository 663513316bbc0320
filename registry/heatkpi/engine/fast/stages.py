"""Sorts the operations of a specialised plan by how often they have to be done."""

import sys
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from enum import IntEnum

from heatkpi.engine.fast.layout import CASE, Layout
from heatkpi.engine.fast.own_points import MOST_POINTS
from heatkpi.engine.fast.specialising import Form, Specialised
from heatkpi.engine.plan import Operation

# The slot that says which combination of choices each case has.
COMBINATION = -1
# Operations that only programs have. TAKE gives each case the value of its combination.
# LINES and ON_LINES are the two halves of an `interp` whose points all cases share.
TAKE, LINES, ON_LINES = "take", "lines", "on_lines"
# POINTS and ON_POINTS are the two halves of an `interp` in which each case has its own points.
POINTS, ON_POINTS = "points", "on_points"


class Stage(IntEnum):
    """A value is computed once for each of these. A tile is a few cases with all their places."""

    PLAN = 0
    CALL = 1
    COMBINATION = 2
    BLOCK = 3
    TILE = 4


class Staged:
    """Only the operations that the `kept` slots of the plan need. `holders` has their values.

    The holders that are `gates` are needed only at the places at which some operation reads them.
    The plan's gates that are `false` wherever the trace reads them have no holder.
    If it `fuses_series`, compiled loops take the place of sweeps.
    """

    def __init__(
        self,
        special: Specialised,
        forms: Mapping[int, Form],
        layout: Layout,
        kept: Collection[int],
        gates: Collection[int],
        fuses_series: bool,
    ) -> None:
        self.layout, self.known, self.fuses_series = layout, special.known, fuses_series
        self.dims = special.dims | {COMBINATION: frozenset([CASE])}
        self.stages = dict.fromkeys(special.known, Stage.PLAN) | {COMBINATION: Stage.BLOCK}
        self.operations: dict[int, Operation] = {}
        self.inputs: list[int] = []
        self._points: dict[Operation, int] = {}
        self._taken: dict[int, int] = {}
        # A select drops a condition that is never true only behind one that has the same gaps.
        idle = {slot for slot in gates if special.is_never_true(special.stand_ins[slot])}
        live = {special.stand_ins[slot] for slot in kept if slot not in idle}
        for slot, operation in reversed(special.operations.items()):
            live.update(operation.operands if slot in live else ())
        self.false = {slot for slot in idle if special.stand_ins[slot] not in live}
        kept = set(kept) - self.false
        self._last = max(self.dims)
        self._readers = Counter(special.stand_ins[slot] for slot in kept)
        self._readers.update(
            s for n in live & special.operations.keys() for s in special.operations[n].operands
        )
        for slot, operation in special.operations.items():
            if slot in live and operation.name == "input":
                self.inputs.append(slot)
                by_case = Stage.COMBINATION if forms[slot].is_combined else Stage.BLOCK
                self.stages[slot] = by_case if CASE in self.dims[slot] else Stage.CALL
            elif slot in live:
                self._add(slot, operation)
        self.holders = {slot: self._by_case(special.stand_ins[slot]) for slot in kept}
        whole = {holder for slot, holder in self.holders.items() if slot not in gates}
        self.gates = set(self.holders.values()) - whole
        # The values that only a Max(..., 0) reads.
        self.clamped = {
            value
            for each in self.operations.values()
            if each.name == "max"
            for value, limit in (each.operands, each.operands[::-1])
            if self._readers[value] == 1 and limit in self.known and not self.known[limit].any()
        }

    def has_floats(self, slot: int) -> bool:
        """Whether the slot's value is sure to be held as floats, and never as booleans."""
        if slot in self.known:
            return bool(self.known[slot].dtype.kind == "f")
        made = self.operations.get(slot)
        return made is None or made.name in ("add", "subtract", "multiply", "divide", "net", "sum")

    def factors(self, slot: int) -> tuple[int, ...]:
        """The slot itself, or the two values of earlier stages whose product it is."""
        made, stage = self.operations.get(slot), self.stages[slot]
        if made and made.name == "multiply" and all(self.stages[s] < stage for s in made.operands):
            return made.operands
        return (slot,)

    def reads(self, slot: int) -> tuple[int, ...]:
        """A `net` seldom needs its terms. It does not keep a product that it can compute again."""
        operation = self.operations[slot]
        if operation.name != "net":
            return operation.operands
        total, *terms = operation.operands
        return total, *(each for term in terms for each in self.parts_of(term, slot))

    def parts_of(self, term: int, net: int) -> tuple[int, ...]:
        """What a `net` reads for one of its terms."""
        is_tiled = self.stages[term] is self.stages[net] is Stage.TILE
        return self.factors(term) if is_tiled and not self.layout.has_long_rows else (term,)

    def _add(self, slot: int, operation: Operation) -> None:
        stage = max(self.stages[each] for each in operation.operands)
        if stage >= Stage.BLOCK:
            operation = self._as_limit(slot, operation) or operation
            operation = replace(operation, operands=tuple(map(self._by_case, operation.operands)))
            if self._has_shared_points(operation):
                lines = self._new(replace(operation, name=LINES), operation.operands[2], stage)
                operation = Operation(ON_LINES, (lines,), operation.step)
            if self.has_own_points(operation) and not self.fuses_series:
                operation = self._on_points(slot, operation)
            if self._is_exception_to_lines(operation):
                operation = self._with_exception(operation)
            is_wide = len(self.dims[slot]) > 1 or bool(operation.along)
            stage = Stage.TILE if is_wide else max(self.stages[s] for s in operation.operands)
        self.operations[slot], self.stages[slot] = operation, stage

    def _as_limit(self, slot: int, select: Operation) -> Operation | None:
        """Min(x, limit) for some choices and x for the others is one Min, and likewise for Max.

        The other choices get the furthest float as their limit, which changes no x.
        """
        if select.name != "select" or len(select.operands) != 4 or self.dims[slot] != {CASE}:
            return None
        condition, limited, otherwise, x = select.operands
        made = self.operations.get(limited)
        if not (made and made.name in ("min", "max") and made.operands.count(x) == 1):
            return None
        limit = made.operands[1 - made.operands.index(x)]
        if (taken := self.operations.get(limit)) and taken.name == TAKE:
            limit = taken.operands[0]
        is_closed = otherwise in self.known and bool((self.known[otherwise] == 1).all())
        if not (is_closed and self.stages[limit] <= self.stages[condition] == Stage.COMBINATION):
            return None
        furthest = self._last = self._last + 1
        size = sys.float_info.max
        self.known[furthest] = self.layout.grid.single(size if made.name == "min" else -size)
        self.stages[furthest], self.dims[furthest] = Stage.PLAN, frozenset()
        limits = replace(select, operands=(condition, limit, otherwise, furthest))
        own = self._new(limits, slot, Stage.COMBINATION)
        return replace(made, operands=tuple(x if s == x else own for s in made.operands))

    def _by_case(self, slot: int) -> int:
        if self.stages[slot] is not Stage.COMBINATION:
            return slot
        if slot not in self._taken:
            stage = Stage.TILE if len(self.dims[slot]) > 1 else Stage.BLOCK
            self._taken[slot] = self._new(Operation(TAKE, (slot, COMBINATION), 0), slot, stage)
        return self._taken[slot]

    def _new(self, operation: Operation, like: int, stage: Stage) -> int:
        slot = self._last = self._last + 1
        self.operations[slot], self.stages[slot] = operation, stage
        self.dims[slot] = self.dims[like]
        return slot

    def _has_shared_points(self, operation: Operation) -> bool:
        """Whether only the y values differ by case, and x is a series inside each case."""
        if operation.name != "interp":
            return False
        x, xs, ys, where = (self.dims[each] for each in operation.operands)
        inner = self.layout.order[self.layout.dim(CASE) + 1 :]
        return (
            self.stages[operation.operands[2]] is Stage.BLOCK
            and ys == {CASE, *operation.along}
            and xs | where <= {*operation.along}
            and len(x) == 1
            and x <= {*inner}
        )

    def has_own_points(self, operation: Operation) -> bool:
        """Whether it reads a series of x from a short table, and the cases are innermost."""
        if operation.name != "interp" or self.layout.order[-1] != CASE:
            return False
        x, *table = (self.dims[each] - {CASE} for each in operation.operands)
        return (
            len(x) == 1
            and x != {*operation.along}
            and all(dims <= {*operation.along} for dims in table)
            and 1 < self.layout.grid.lengths.get(operation.along[0], 0) <= MOST_POINTS
        )

    def _on_points(self, slot: int, interp: Operation) -> Operation:
        x, xs, ys, where = interp.operands
        points = Operation(POINTS, (x, xs, where), 0, (), interp.options[2:], interp.along)
        if points not in self._points:
            self._points[points] = self._new(points, slot, Stage.TILE)
        return replace(interp, name=ON_POINTS, operands=(self._points[points], ys))

    def _is_exception_to_lines(self, operation: Operation) -> bool:
        """Whether a select puts one number in place of such an `interp`, alike in all cases."""
        if operation.name != "select" or len(operation.operands) != 4:
            return False
        condition, value, otherwise, lines = operation.operands
        made = self.operations.get(lines)
        return (
            made is not None
            and made.name == ON_LINES
            and len(self.operations[made.operands[0]].operands) == 4
            and self._readers[lines] == 1
            and self.dims[condition] <= self.dims[lines] - {CASE}
            and not self.dims[value]
            and otherwise in self.known
            and bool((self.known[otherwise] == 1).all())
        )

    def _with_exception(self, select: Operation) -> Operation:
        on_lines = self.operations.pop(select.operands[3])
        lines = self.operations.pop(slot := on_lines.operands[0])
        # It moves to the end, behind the operands that it gains.
        self.operations[slot] = replace(lines, operands=lines.operands + select.operands[:2])
        return on_lines


def number_at(plan: Specialised | Staged, slot: int) -> float | None:
    """The value of a slot, if it is one known number."""
    return float(plan.known[slot].item()) if slot in plan.known and not plan.dims[slot] else None
