"""Runs a cycle as straight Python on floats, one lane after the other.

The code does not test for overflow, and its first version does not test for undefined values.
So the states that it gives are only a proposal, which the caller must check.
"""

import math
import struct
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any

import numpy as np

from heatkpi.engine.arrays import kernels
from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.loops.lanes import LOOK_UPS, Lanes, function_of
from heatkpi.engine.arrays.series_kernels import Table
from heatkpi.engine.codegen import elementary, runtime
from heatkpi.engine.plan import NOISE, Operation
from heatkpi.engine.planning.cycles import Cycle
from heatkpi.operations import COMPARISONS, ELEMENTARY, OPERATIONS, SIGNS, Rules, Shape

# Python's compiler refuses brackets that nest deep.
_DEEPEST = 20
# An operand that its template names only once is written out in place.
_IS_LESS = "({1} - {0} > NOISE * ({1} if {1} > -{0} else -{0}))"
_IF_ORDERED = "if {0} <= {1} or {0} > {1} else NAN"
_TEMPLATES = {
    "add": "{0} + {1}",
    "subtract": "{0} - {1}",
    "multiply": "{0} * {1}",
    "divide": "{0} / {1} if {1} else NAN",
    "negative": "-{0}",
    "abs": "abs({0})",
    **dict.fromkeys(("min", "and"), "{0} if {0} < {1} else {1} if {0} == {0} else NAN"),
    **dict.fromkeys(("max", "or"), "{0} if {0} > {1} else {1} if {0} == {0} else NAN"),
    "not": "1.0 - {0}",
    "less": f"1.0 if {_IS_LESS} else 0.0 {_IF_ORDERED}",
    "greater_equal": f"0.0 if {_IS_LESS} else 1.0 {_IF_ORDERED}",
    "defined": "1.0 if {0} == {0} else 0.0",
    "fallback": "{0} if {0} == {0} else {1}",
    "equal": "equal({0}, {1})",
    "not_equal": "unequal({0}, {1})",
    "floor": "round_down({0})",
    "ceiling": "round_up({0})",
    "round": "round_to({0}, {1})",
    "power": "power({0}, {1})",
}
_TEMPLATES["greater"] = _TEMPLATES["less"].format("{1}", "{0}")
_TEMPLATES["less_equal"] = _TEMPLATES["greater_equal"].format("{1}", "{0}")
# These take no account of undefined values or of noise, which most series do not have.
_HASTY = {
    "divide": "{0} / {1}",
    "min": "{0} if {0} < {1} else {1}",
    "max": "{0} if {0} > {1} else {1}",
    "and": "{0} and {1}",
    "or": "{0} or {1}",
    "not": "not {0}",
    **{name: f"{{0}} {SIGNS[name]} {{1}}" for name in COMPARISONS[:4]},
}
_RULES = Rules(
    "the loop on floats",
    _TEMPLATES,
    lambda op: op.elementary.helper + "({0})" if op.elementary else None,
    elsewhere=[
        *("copy", "given", "select", "choose", "net"),
        *(name for name, op in OPERATIONS.items() if op.shape is not Shape.POINTWISE),
    ],
)


def by_numpy(name: str) -> Callable[..., float]:
    """An operation on floats that gives NumPy's result to the last bit."""

    def function(*operands: float) -> float:
        if not all(map(math.isfinite, operands)):
            return math.nan
        with np.errstate(all="ignore"):
            return kernels.KERNELS[name](*(np.array([each]) for each in operands)).item()

    return function


# The standard library's differ from NumPy's in the last bit.
AS_IN_NUMPY = {
    "power": by_numpy("power"),
    # IEEE 754 fixes every bit of a square root.
    **{about.helper: by_numpy(name) for name, about in ELEMENTARY.items() if name != "sqrt"},
}


def proposals(cycle: Cycle, lanes: Lanes) -> Iterator[dict[int, Floats]]:
    """The series of each state: first from hasty code, and then from careful code."""
    series = tuple(slot for slot, rows in lanes.inputs.items() if len(rows) > 1)
    source = partial(_source, cycle, tuple(lanes.inputs), series)
    scope = vars(runtime) | elementary.functions()
    with suppress(ZeroDivisionError):
        yield _states(function_of(source(True), scope), cycle, lanes)
    if any(f"{name}(" in source(False) for name in AS_IN_NUMPY):
        scope |= AS_IN_NUMPY
    yield _states(function_of(source(False), scope), cycle, lanes)


def _states(loop: Callable[..., Any], cycle: Cycle, lanes: Lanes) -> dict[int, Floats]:
    found = np.empty((len(cycle.states), lanes.count, lanes.length))
    for lane in range(lanes.count):
        columns = (rows[:, min(lane, rows.shape[1] - 1)] for rows in lanes.inputs.values())
        inputs = (each.data if len(each) > 1 else each.item() for each in columns)
        place = np.unravel_index(lane, lanes.shape)
        tables = (_look_up(table, lanes.shape, place) for table in lanes.tables.values())
        starts = (each.item(lane) for each in lanes.starts)
        for own, values in zip(found, loop(lanes.length, *starts, *inputs, *tables), strict=True):
            struct.pack_into(f"{lanes.length}d", own[lane].data, 0, *values)
    pairs = zip(cycle.states, found, strict=True)
    return {state.slot: lanes.on_grid(state.slot, own.T) for state, own in pairs}


def _look_up(table: Table, shape: Sequence[int], lane: tuple[Any, ...]) -> Callable[..., float]:
    def own(array: Floats) -> Any:
        return np.broadcast_to(array, (*shape, array.shape[-1]))[lane].tolist()

    xs, on_point, held, start = map(own, (table.xs, table.on_point, table.held, table.start))
    left, width, rise = map(own, table.line) if table.line else ([], [], [])

    def value_at(x: float) -> Any:
        at = bisect_right(xs, x + NOISE * abs(x))
        if x <= on_point[at]:
            return held[at]
        if not left:
            return start[at] if x == x else math.nan
        y = (x - left[at]) / width[at] * rise[at] + start[at]
        return 0.0 if abs(y) <= NOISE * abs(start[at]) else y

    return value_at


@lru_cache(maxsize=64)
def _source(cycle: Cycle, inputs: tuple[int, ...], series: tuple[int, ...], is_hasty: bool) -> str:
    """The function takes the length, the starts, the inputs and the look-ups."""
    states = [f"v{state.slot}" for state in cycle.states]
    tables = (f"table{s}" for s, each in cycle.operations.items() if each.name in LOOK_UPS)
    given = (f"all_v{slot}" if slot in series else f"v{slot}" for slot in inputs)
    places = ", ".join(f"all_v{slot}" for slot in series) or "range(length)"
    lines = [
        f"def loop({', '.join(['length', *states, *given, *tables])}):",
        *(f"    all_{name} = []" for name in states),
        f"    for {''.join(f'v{slot}, ' for slot in series) or '_,'} in zip({places}):",
        *(f"        all_{name}.append({name})" for name in states),
        *(f"        {line}" for line in _body(cycle, is_hasty)),
        f"        {', '.join(states)} = {', '.join(f'v{each.next}' for each in cycle.states)}",
        f"    return [{', '.join(f'all_{name}' for name in states)}]",
    ]
    return "\n".join(lines)


def _body(cycle: Cycle, is_hasty: bool) -> Iterator[str]:
    operations = cycle.operations.items()
    templates = {slot: _template(slot, each, cycle, is_hasty) for slot, each in operations}
    reads = Counter({state.next: 2 for state in cycle.states})
    for slot, operation in cycle.operations.items():
        for place, operand in enumerate(operation.operands):
            reads[operand] += templates[slot].count(f"{{{place}}}")
    written: dict[int, str] = {}
    depths = Counter[int]()
    for slot, operation in cycle.operations.items():
        text = templates[slot].format(*(written.get(s, f"v{s}") for s in operation.operands))
        depth = len(operation.operands) + max(depths[each] for each in operation.operands)
        if operation.op.is_condition and is_hasty and reads[slot] > 1:
            # Python is quickest with floats throughout.
            text = f"1.0 if ({text}) else 0.0" if operation.name in _HASTY else text
        if reads[slot] == 1 and depth < _DEEPEST:
            written[slot], depths[slot] = f"({text})", depth
        else:
            yield f"v{slot} = {text}"


def _template(slot: int, operation: Operation, cycle: Cycle, is_hasty: bool) -> str:
    """The operation as a Python expression, with {0}, {1} and so on for its operands."""
    names = [f"{{{place}}}" for place in range(len(operation.operands))]
    last = cycle.constants.get(operation.operands[-1])
    match operation.name:
        case "interp" | "lookup":
            return f"table{slot}({{0}})"
        case "divide" if last:
            return "{0} / {1}"
        case "power" if last == 2:
            return "{0} * {0}"
        case "net":
            # Hasty code takes it that no term of a sum is larger than 1e9.
            is_noise = " or ".join(f"abs({{0}}) <= NOISE * abs({term})" for term in names[1:])
            is_plain = "{0} > 1e-3 or {0} < -1e-3 or not {0}" if is_hasty else "False"
            return f"{{0}} if {is_plain} else 0.0 if {is_noise} else {{0}}"
        case "choose":
            return f"pick({{0}}, ({', '.join(names[1:])},))"
        case "select" if is_hasty:
            branches = zip(names[::2], names[1::2], strict=True)
            return "".join(f"{value} if {test} else " for test, value in branches) + "NAN"
        case name if is_hasty and name in _HASTY:
            return _HASTY[name]
        case "select":
            branches = zip(names[::2], names[1::2], strict=True)
            tests = (
                f"{value} if {test} == 1.0 else NAN if {test} else " for test, value in branches
            )
            return "".join(tests) + "NAN"
    return _RULES[operation.name]
