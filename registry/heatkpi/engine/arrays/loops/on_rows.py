"""Runs a cycle as NumPy calls on rows, each of which has all lanes at one place.

Most calls write into a row that exists already. A condition is held as booleans, so the loop
gives up if a value behind one is undefined. It also gives up if a number overflows.
"""

import itertools
import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from heatkpi.engine.arrays import kernels
from heatkpi.engine.arrays.grid import Floats, has_nan, last_equal
from heatkpi.engine.arrays.loops import noise
from heatkpi.engine.arrays.loops.lanes import LOOK_UPS, Lanes, function_of
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.arrays.series_kernels import Table
from heatkpi.engine.plan import NOISE, Operation
from heatkpi.engine.planning.cycles import Cycle

_LOGIC = {"and": "logical_and", "or": "logical_or", "not": "logical_not"}
# Each as a < b: whether the operands change places, and whether the answer is then negated.
_ORDERS = {
    "less": (False, False),
    "greater": (True, False),
    "greater_equal": (False, True),
    "less_equal": (True, True),
}


def _is_less(a: Floats, b: Floats) -> Any:
    """If a is less than b, the larger of their sizes is b or -a."""
    slack = np.maximum(b, -a)
    slack *= NOISE
    return b - a > slack


_SCOPE = {
    **{name: getattr(np, name) for name in ("where", "isinf", "square")},
    **{name: getattr(np, name) for name in (*_LOGIC.values(), *_ORDERS)},
    "is_less": _is_less,
    "last_equal": last_equal,
    "INF": math.inf,
    "NAN": np.array(math.nan),
    "ZERO": np.array(0.0),
}


def series_of(
    cycle: Cycle, lanes: Lanes, wanted: frozenset[int], room: Room
) -> tuple[dict[int, Floats], dict[int, Floats]] | None:
    """The series of the `wanted` slots of the cycle, and each state after the last place.

    Until it meets a sum that is only noise, the loop looks for such sums afterwards.
    """
    series = tuple(slot for slot, rows in lanes.inputs.items() if len(rows) > 1)
    code = _code(cycle, tuple(lanes.inputs), series, wanted, room.has_met_noise)
    given = lanes.inputs | dict(zip((s.slot for s in cycle.states), lanes.starts, strict=True))
    if any(has_nan(given[slot]) for slot in (code.defined | _switches(cycle)) & given.keys()):
        return None
    # A state is the row before that of its next value, so the two share an array.
    # If nothing reads them later, two rows take turns.
    rows = {
        slot: room.array(slot, (lanes.length + 1 if slot in code.whole else 2, lanes.count))
        for slot in code.stored
    }
    outputs = (own[1:] if s in code.whole else itertools.cycle(own) for s, own in rows.items())
    tables = (partial(_looked_up, table, lanes.shape) for table in lanes.tables.values())
    inputs = map(_as_argument, lanes.inputs.values())
    try:
        loop = function_of(code.source, _SCOPE | code.kernels)
        spare = room.array("spare", (code.spare, lanes.count))
        ends = loop(range(lanes.length), spare, *lanes.starts, *inputs, *tables, *outputs)
    except FloatingPointError:
        return None
    found = {slot: rows[slot][1:] for slot in code.whole if slot in cycle.operations}
    owners: set[int] = set()
    for state, start in zip(cycle.states, lanes.starts, strict=True):
        if state.next in code.whole:
            own = rows[state.next].copy() if state.next in owners else rows[state.next]
            owners.add(state.next)
            own[0], found[state.slot] = start, own[:-1]
    if any(has_nan(own) for slot, own in found.items() if slot in code.defined):
        return None
    if code.skips_net and noise.may_have_noise(cycle, lanes.inputs | found, room):
        room.has_met_noise = True
        return series_of(cycle, lanes, wanted, room)
    last = zip(cycle.states, ends, strict=True)
    return (
        {slot: lanes.on_grid(slot, own) for slot, own in found.items()},
        {state.slot: lanes.on_grid(state.slot, row[None].astype(float)) for state, row in last},
    )


def _as_argument(rows: Floats) -> Any:
    """NumPy is quickest with a whole row, or with an array that has no dimensions."""
    if rows.shape[1] > 1:
        return rows if len(rows) > 1 else rows[0]
    return np.nditer(rows, order="C") if len(rows) > 1 else rows.reshape(())


def _looked_up(table: Table, shape: tuple[int, ...], row: Floats) -> Floats:
    return table.at(row.reshape(shape)).ravel()


@dataclass(frozen=True)
class _Code:
    """The function takes `spare` rows, and a row at each place for each `stored` slot.

    Of those, the `whole` ones are read afterwards. The `defined` slots must have no NaN.
    """

    source: str
    kernels: dict[str, Any]
    spare: int
    stored: tuple[int, ...]
    whole: frozenset[int]
    defined: frozenset[int]
    skips_net: bool


@lru_cache(maxsize=64)
def _code(
    cycle: Cycle,
    inputs: tuple[int, ...],
    series: tuple[int, ...],
    wanted: frozenset[int],
    with_net: bool,
) -> _Code:
    # What must be defined is known only after printing, and it has to be stored for the test.
    defined = _Printer(cycle, (), (), ()).defined
    nets = [slot for slot, x in cycle.operations.items() if x.name == "net" and not with_net]
    read = wanted.union(defined, noise.series_needed(cycle) if nets else ())
    kept = read.intersection(cycle.operations).union(s.next for s in cycle.states if s.slot in read)
    switches = _switches(cycle)
    stored = tuple(sorted({*kept, *(s.next for s in cycle.states if s.slot not in switches)}))
    printer = _Printer(cycle, stored, set(inputs) - set(series), nets)
    states = [f"v{state.slot}" for state in cycle.states]
    nexts = (f"{'is' if s.slot in switches else 'row'}{s.next}" for s in cycle.states)
    given = (f"all_v{slot}" if slot in series else f"v{slot}" for slot in inputs)
    tables = (f"table{s}" for s, each in cycle.operations.items() if each.name in LOOK_UPS)
    moving = [*(f"v{slot}" for slot in series), *(f"row{slot}" for slot in stored)]
    arrays = [f"all_{name}" for name in moving]
    parameters = ["places", "spare", *states, *given, *tables, *arrays[len(series) :]]
    lines = [
        f"def loop({', '.join(parameters)}):",
        *(f"    {line}" for line in printer.before),
        f"    for {', '.join(['_', *moving])}, in zip({', '.join(['places', *arrays])}):",
        *(f"        {line}" for line in printer.lines),
        *(f"        row{slot}[...] = v{slot}" for slot in stored if slot not in cycle.operations),
        f"        {', '.join(states)} = {', '.join(nexts)}",
        f"    return [{', '.join(states)}]",
    ]
    return _Code(
        "\n".join(lines),
        printer.kernels,
        printer.spare,
        stored,
        kept,
        frozenset(defined),
        bool(nets),
    )


def _switches(cycle: Cycle) -> set[int]:
    """The states that are held as booleans."""
    conditions = {s for s, each in cycle.operations.items() if each.name in (*_LOGIC, *_ORDERS)}
    return {state.slot for state in cycle.states if state.next in conditions}


class _Printer:
    """`lines` are the body of the loop, and `before` set up what it needs.

    The `steady` inputs are the same at all places. A `skipped` slot is its first operand.
    """

    def __init__(
        self,
        cycle: Cycle,
        stored: Collection[int],
        steady: Collection[int],
        skipped: Collection[int],
    ) -> None:
        self._cycle, self._steady = cycle, steady
        self._numbers = {slot: f"v{slot}" for slot in (*cycle.inputs, *cycle.stand_ins)}
        self._truths: dict[int, str] = {}
        self._spare: list[str] = []
        self.spare = 0
        self.before: list[str] = []
        self.lines: list[str] = []
        self.kernels: dict[str, Any] = {}
        self.defined: set[int] = set()
        for slot in _switches(cycle):
            self.before.append(f"v{slot} = greater(v{slot}, ZERO)")
            self._truths[slot] = self._numbers.pop(slot)
        last = {each: slot for slot, own in cycle.operations.items() for each in own.operands}
        for slot, operation in cycle.operations.items():
            row = f"row{slot}" if slot in stored else ""
            if slot in skipped:
                self._numbers[slot] = self._number(operation.operands[0])
                self.lines += [f"{row}[...] = {self._numbers[slot]}"] if row else []
            else:
                done_with = [each for each in operation.operands if last[each] == slot]
                self._print(slot, operation, row, done_with)

    def _print(self, slot: int, operation: Operation, row: str, done_with: list[int]) -> None:
        kernel = None if operation.name in LOOK_UPS else kernels.KERNELS[operation.name]
        name, operands = operation.name, operation.operands
        if name == "power" and self._cycle.constants.get(operands[1]) == 2:
            kernel, name, operands = np.square, "square", operands[:1]
        if name in _LOGIC or name in _ORDERS:
            self.lines.append(f"is{slot} = {self._condition(operation)}")
            self._truths[slot] = f"is{slot}"
            del self._numbers[slot]
            self.lines += [f"{row}[...] = is{slot}"] if row else []
            return
        if name == "select":
            value = self._selected(operands)
        elif kernel is None:
            value = f"table{slot}({self._number(operands[0])})"
        else:
            self.kernels[f"do_{name}"] = kernel
            operand = self._as_row if name in ("min", "max") else self._number
            value = f"do_{name}({', '.join(map(operand, operands))})"
        if isinstance(kernel, np.ufunc):
            self._free(done_with)
            self._numbers[slot] = row = row or self._spare_row()
            self.lines += _in_place(name, value, row)
        else:
            self.lines.append(f"{row}[...] = {value}" if row else f"v{slot} = {value}")
            self._numbers[slot] = row or f"v{slot}"
            self._free(done_with)

    def _free(self, slots: list[int]) -> None:
        """Rows that are used again stay in the processor's nearest cache."""
        names = (self._numbers.get(slot, "") for slot in dict.fromkeys(slots))
        self._spare += [name for name in names if name.startswith("spare")]

    def _spare_row(self) -> str:
        return self._spare.pop() if self._spare else self._new_row("spare")

    def _new_row(self, kind: str) -> str:
        self.before.append(f"{kind}{self.spare} = spare[{self.spare}]")
        self.spare += 1
        return f"{kind}{self.spare - 1}"

    def _as_row(self, slot: int) -> str:
        """NumPy finds the least or the greatest of two rows sooner than of a row and a number."""
        if slot not in self._steady:
            return self._number(slot)
        row = self._new_row("steady")
        self.before.append(f"{row}[...] = v{slot}")
        return row

    def _number(self, slot: int) -> str:
        return self._numbers.get(slot) or f"{self._truths[slot]}.astype(float)"

    def _defined(self, slot: int) -> str:
        self.defined.update([slot] if slot in self._numbers else [])
        return self._number(slot)

    def _truth(self, slot: int) -> str:
        return self._truths.get(slot) or f"greater({self._defined(slot)}, ZERO)"

    def _condition(self, operation: Operation) -> str:
        if operation.name in _LOGIC:
            return f"{_LOGIC[operation.name]}({', '.join(map(self._truth, operation.operands))})"
        is_swapped, is_negated = _ORDERS[operation.name]
        a, b = operation.operands[:: -1 if is_swapped else 1]
        left, right = self._defined(a), self._defined(b)
        # Against a limit that stays the same, the noise can be put into that limit.
        if b in self._steady:
            right = self._fixed(f"last_equal({right}, -INF)")
        elif a in self._steady:
            left = self._fixed(f"last_equal({left}, INF)")
        else:
            return f"{'~' * is_negated}is_less({left}, {right})"
        return f"{'greater_equal' if is_negated else 'less'}({left}, {right})"

    def _fixed(self, value: str) -> str:
        name = f"limit{len(self.before)}"
        self.before.append(f"{name} = {value}")
        return name

    def _selected(self, operands: tuple[int, ...]) -> str:
        """It gives a new array, so that its value outlasts the rows of its branches."""
        branches, value = list(zip(operands[::2], operands[1::2], strict=True)), "NAN"
        if len(branches) > 1 and self._cycle.constants.get(branches[-1][0]) == 1:
            value = self._number(branches.pop()[1])
        for condition, branch in reversed(branches):
            self.lines.append(
                f"rest = where({self._truth(condition)}, {self._number(branch)}, {value})"
            )
            value = "rest"
        return value


def _in_place(name: str, call: str, row: str) -> Iterator[str]:
    # NumPy wants the keyword for these two. Elsewhere it only costs time.
    line = f"{call[:-1]}, {'out=' * (name in ('min', 'max'))}{row})"
    if name != "divide":
        yield line
        return
    # A division by 0 in a branch that is not taken is too common to give up for.
    yield from ("try:", f"    {line}", "except FloatingPointError:")
    yield f"    {row}[isinf({row})] = NAN"
