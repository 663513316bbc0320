"""Computes the series of many cases place by place, each place as one row of cases.

A row fits into the processor's cache. At most places all cases take the same branch, so a select
only passes a row on, and no other branch is computed. Each value comes from the same operations
as in the plan, so the results are the same to the last bit.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.fast import folds, kernels, rows
from heatkpi.engine.fast.layout import CASE
from heatkpi.engine.fast.row_code import RowCode
from heatkpi.engine.fast.stages import Staged
from heatkpi.engine.fast.tasks import BySlot, Frame, into

# Python limits how deep calls and blocks may nest.
_DEEPEST = 40
# Each operation may need a row of memory.
_MOST_OPERATIONS = 400


class Part(NamedTuple):
    """The operations of one sweep along `axis`, or a single other operation if that is None."""

    axis: str | None
    slots: list[int]


def parts_of(
    staged: Staged, slots: Sequence[int], axis_of: Callable[[Staged, int], str | None]
) -> list[Part]:
    """Each operation runs as late as it can, so that it shares a sweep with its readers."""
    sweeps: dict[tuple[int, str | None], list[int]] = defaultdict(list)
    readers: dict[int, list[tuple[int, str | None, int]]] = defaultdict(list)
    for slot in reversed(slots):
        axis, is_total = axis_of(staged, slot), staged.operations[slot].name in folds.JOINS
        # The rank counts the sweeps that come later. Other operations run before those of theirs.
        ranks = (
            rank
            if axis is None or (axis == own and not is_total and depth < _DEEPEST)
            else rank + 1
            for rank, own, depth in readers[slot]
        )
        rank = max(ranks, default=0)
        while axis is not None and len(sweeps[rank, axis]) >= _MOST_OPERATIONS:
            rank += 1
        sweeps[rank, axis].append(slot)
        depth = max((d for r, own, d in readers[slot] if (r, own) == (rank, axis)), default=0)
        for operand in (reads := staged.reads(slot)):
            readers[operand].append((rank, axis, depth + (len(reads) + 1) // 2))
    parts = []
    for rank, axis in sorted(sweeps, key=lambda key: (-key[0], key[1] is not None, key[1])):
        own = sweeps[rank, axis][::-1]
        parts += (
            [Part(axis, own)] if axis is not None and own else [Part(None, [slot]) for slot in own]
        )
    return parts


def short_axis_of(staged: Staged, slot: int) -> str | None:
    """The axis along which an operation can be swept, if it has one."""
    operation, dims = staged.operations[slot], staged.dims[slot]
    if operation.name == "sum":
        dims = staged.dims[operation.operands[0]]
    elif not kernels.is_pointwise(operation) or len(operation.operands) > _DEEPEST:
        return None
    if len(dims) != 2 or CASE not in dims:
        return None
    (axis,) = dims - {CASE}
    if operation.name != "sum":
        return axis
    length = staged.layout.grid.lengths[axis]
    return axis if operation.along == (axis,) and folds.can_sum_in_stretches(length) else None


class Sweep:
    """A kernel that sets the values of the `outputs`, and gives that of the last one.

    Each output has the number of a frame's array. The value of a gate may be `Rows`.
    The `gates` among them are computed only at the places at which another operation reads them.
    """

    def __init__(
        self,
        staged: Staged,
        axis: str,
        slots: list[int],
        outputs: Mapping[int, int],
        gates: Collection[int],
    ) -> None:
        operations, length = staged.operations, staged.layout.grid.lengths[axis]
        sums = {s: operations[s].operands[0] for s in slots if operations[s].name == "sum"}
        series = [slot for slot in outputs if slot not in sums]
        code = RowCode(staged, axis, [s for s in slots if s not in sums], [*series, *sums.values()])
        order = folds.order_of_sum(length)
        with code.spares(1) as (spare,):
            for slot, terms in sums.items():
                levels = [f"t{slot}_{level}" for level in range(max(own for _, own, _ in order))]
                code.memory |= dict.fromkeys(levels)
                totals = code.once(f"[values[{slot}].reshape(-1), {', '.join(levels)}]")
                _print_sum(code, terms, totals, spare)
            for slot in series:
                _print_series(code, slot, length, slot in gates, spare)
        places = [(*(own[p] for own in code.by_place.values()), *step) for p, *step in order]
        function = compile(_source_of(code), "<sweep>", "exec")
        careful = {name: partial(into, kernel) for name, kernel in code.arithmetic.items()}
        scopes: list[dict[str, Any]] = [
            vars(rows) | code.constants | own for own in (code.arithmetic, careful)
        ]
        for scope in scopes:
            scope["places"] = places
            exec(function, scope)
        self._quick, self._careful = (scope["sweep"] for scope in scopes)
        self._conditions = code.conditions.intersection(outputs).difference(gates)
        self._outputs, self._last, self._rows = outputs, [*outputs][-1], len(code.memory)

    def __call__(self, frame: Frame, values: BySlot, _: Floats) -> Any:
        try:
            self._run(self._quick, frame, values)
        except FloatingPointError:
            self._run(self._careful, frame, values)
        for slot in self._conditions:
            values[slot] = values[slot].whole()
        return values[self._last]

    def _run(self, function: Callable[..., None], frame: Frame, values: BySlot) -> None:
        for slot, array in self._outputs.items():
            values[slot] = frame.arrays[array]
        function(frame, values, frame.room.rows("rows", self._rows, frame.cases))


def _print_sum(code: RowCode, terms: int, totals: str, spare: str) -> None:
    code.arithmetic["add"] = np.add
    held = code.once(f"[ZERO]*len({totals})")
    # A total that is still 0 has not been written to its row.
    code.write("top = joins[0] if joins else level")
    code.write(f"out = {spare} if joins and {held}[top] is not ZERO else {totals}[top]")
    code.write(f"row = {code.number(terms, 'out')}")
    code.write("for top in joins:")
    code.write(f" if (total := {held}[top]) is not ZERO:")
    code.write("  row = total if row is ZERO else add(total, row, total)")
    code.write(f"if row is not ZERO and row is not (out := {totals}[top]):")
    code.write(" out[...] = row; row = out")
    code.write(f"{held}[top] = row")
    code.at_end.append(f"if {held}[0] is ZERO: {totals}[0][...] = 0")


def _print_series(code: RowCode, slot: int, length: int, is_gate: bool, spare: str) -> None:
    if slot not in code.conditions:
        code.write(f"out = {code.once(f'values[{slot}].reshape({length}, -1)')}[p]")
        code.write(f"row = {code.number(slot, 'out')}")
        code.write("if row is not out: out[...] = row")
        return
    code.before.append(f"c{slot} = [None]*{length}; values[{slot}] = Rows(c{slot}, values[{slot}])")
    if is_gate and slot in code.shared:
        code.after.append(f"c{slot}[p] = {code.shared[slot]}")
    else:
        code.write(f"c{slot}[p] = {code.truth(slot, spare)}")


def _source_of(code: RowCode) -> str:
    unset = " = ".join([*code.shared.values(), "None"])
    lines = [
        f"{', '.join(code.memory)}, = memory",
        *code.before,
        f"for {', '.join(code.by_place)}, level, joins in places:",
        *(f" {line}" for line in (unset, *code.lines, *code.after)),
        *code.at_end,
    ]
    return "\n ".join(["def sweep(frame, values, memory):", *lines])
