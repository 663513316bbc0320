"""Tells afterwards whether a loop that left out its `net` operations would have needed one."""

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.plan import NOISE
from heatkpi.engine.planning.cycles import Cycle

# The size of a result is at most this function of the sizes of its operands.
_SIZES: dict[str, Callable[[Iterable[float]], float]] = {
    **dict.fromkeys(("add", "subtract"), sum),
    "multiply": math.prod,
    **dict.fromkeys(("min", "max", "abs", "negative", "select", "choose"), max),
}


def _behind_terms(cycle: Cycle) -> list[int]:
    """The terms of the sums, and the slots from which their sizes follow, in order."""
    nets = (each for each in cycle.operations.values() if each.name == "net")
    found = {term for each in nets for term in each.operands[1:]}
    for slot, operation in reversed(list(cycle.operations.items())):
        if slot in found and operation.name in _SIZES:
            found.update(operation.operands)
    return sorted(found)


def _is_derived(cycle: Cycle, slot: int) -> bool:
    return slot in cycle.operations and cycle.operations[slot].name in _SIZES


def series_needed(cycle: Cycle) -> set[int]:
    """The slots whose series `may_have_noise` reads."""
    totals = {each.operands[0] for each in cycle.operations.values() if each.name == "net"}
    return totals.union(slot for slot in _behind_terms(cycle) if not _is_derived(cycle, slot))


def may_have_noise(cycle: Cycle, series: Mapping[int, Floats], room: Room) -> bool:
    """Whether a sum that is not 0 may be only the rounding noise of its terms."""
    sizes: dict[int, float] = {}
    for slot in sorted(_behind_terms(cycle), key=lambda slot: _is_derived(cycle, slot)):
        if _is_derived(cycle, slot):
            operation = cycle.operations[slot]
            size = _SIZES[operation.name](sizes[each] for each in operation.operands)
            sizes[slot] = math.inf if math.isnan(size) else size
        else:
            sizes[slot] = _largest(series[slot])
    for total, *terms in (x.operands for x in cycle.operations.values() if x.name == "net"):
        own = np.abs(series[total], out=room.array("sizes", series[total].shape))
        small = np.count_nonzero(own <= NOISE * max(sizes[term] for term in terms))
        if small and small > np.count_nonzero(own == 0):
            return True
    return False


def _largest(values: Floats) -> float:
    """In magnitude, of those that are defined."""
    found = max(values.max(), -values.min())
    return float(np.fmax.reduce(np.abs(values), None, initial=0) if math.isnan(found) else found)
