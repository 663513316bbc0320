"""Runs a list of operations, each into an array that was chosen for it beforehand."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.fast.conditions import Values, largest
from heatkpi.engine.fast.sparse_sum import SparseSum

BySlot = dict[int, Any]
# The key of the array that any kernel may use for a moment.
SCRATCH = "scratch"


@dataclass(slots=True)
class Frame:
    """`arrays` are those that the tasks write to. `earlier` has the values of earlier stages.

    If places of the innermost axis are left out, the `sparse_sum` adds along it.
    """

    room: Room
    arrays: Sequence[Floats]
    earlier: Mapping[int, Values]
    cases: int
    sparse_sum: SparseSum | None = None
    sizes: dict[int, float] = field(default_factory=dict)

    def size_of(self, slot: int) -> float:
        """The largest magnitude in a value of an earlier stage."""
        if (size := self.sizes.get(slot)) is None:
            size = self.sizes[slot] = largest(self.earlier[slot])
        return size

    def scratch(self, shape: tuple[int, ...]) -> Floats:
        return self.room.array(SCRATCH, shape)


# It gives a value of the array's shape, which need not lie in that array.
Kernel = Callable[[Frame, BySlot, Floats], Any]


# It writes the result for two arrays into the third.
Arithmetic = Callable[[Floats, Floats, Floats], object]


class Task(NamedTuple):
    """With `pair`, the kernel is an `Arithmetic` of those two. No later task reads `frees`."""

    slot: int
    kernel: Any
    pair: tuple[int, int] | None
    array: int
    frees: tuple[int, ...]


def into(arithmetic: Arithmetic, a: Floats, b: Floats, out: Floats) -> Floats:
    """An infinite result is undefined. It must be called in the state `raising`."""
    try:
        arithmetic(a, b, out)
    except FloatingPointError:
        out[np.isinf(out)] = np.nan
    return out


def perform(tasks: Sequence[Task], frame: Frame, values: BySlot) -> None:
    """It must be called in the state `raising`."""
    arrays = frame.arrays
    for slot, kernel, pair, array, frees in tasks:
        if pair:
            values[slot] = into(kernel, values[pair[0]], values[pair[1]], arrays[array])
        else:
            values[slot] = kernel(frame, values, arrays[array])
        for each in frees:
            del values[each]
