"""A select that computes each branch only on the stretch of places where some case takes it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask, both
from heatkpi.engine.fast.conditions import Values, as_floats, blend
from heatkpi.engine.fast.layout import cut
from heatkpi.engine.fast.tasks import BySlot, Frame, Task, perform

# A branch by its number, the first place and the end of its stretch, and where it is taken.
Stretch = tuple[int, int, int, Mask]


@dataclass(frozen=True)
class Branch:
    """`tasks` are the operations that only this branch needs. They write to `arrays`.

    The last of them gives `value`, and writes to `result` if it needs an array of its own.
    Of the other values that they read, `series` vary along the select's axis and `others` do not.
    """

    value: int
    tasks: Sequence[Task]
    arrays: tuple[int, ...]
    result: int | None
    series: tuple[int, ...]
    others: tuple[int, ...]


@dataclass(frozen=True)
class Branching:
    """The axis is the dimension `dim`, the outermost one. A `closed` select ends with True.

    Conditions that are `known` from the plan alone give the same stretches each time.
    """

    conditions: tuple[int, ...]
    branches: Sequence[Branch]
    dim: int
    closed: bool
    known: bool
    _found: dict[object, list[Stretch]] = field(default_factory=dict)

    def __call__(self, frame: Frame, values: BySlot, out: Floats) -> Floats:
        conditions, dim = [values[slot] for slot in self.conditions], self.dim
        # The places from `low` to `high` hold something that a later branch must not overwrite.
        low = high = 0
        if not self.closed or any(each.dtype != np.bool_ for each in conditions):
            out.fill(np.nan)
            high = out.shape[dim]
        for number, start, stop, taken in self._stretches(conditions, out.shape[dim]):
            first, end, own = max(start, low), min(stop, high), cut(dim, start, stop)
            into = out[own]
            if first >= end:
                value = self._value(self.branches[number], frame, values, own, into)
                if value is not into:
                    np.copyto(into, value)
            else:
                value = as_floats(self._value(self.branches[number], frame, values, own, None))
                for a, b in ((0, first - start), (end - start, stop - start)):
                    if a < b:
                        into[cut(dim, a, b)] = self._part(value, a, b)
                old, mask = out[cut(dim, first, end)], self._part(taken, first, end)
                value = self._part(value, first - start, end - start)
                blend(mask, value, old, old, frame.scratch(old.shape))
            low, high = (min(low, start), max(high, stop)) if high else (start, stop)
        return out

    def _part(self, array: Values, start: int, stop: int) -> Values:
        return array if array.shape[self.dim] == 1 else array[cut(self.dim, start, stop)]

    def _value(
        self,
        branch: Branch,
        frame: Frame,
        values: BySlot,
        places: tuple[slice, ...],
        into: Floats | None,
    ) -> Values:
        own = {slot: values[slot][places] for slot in branch.series}
        for slot in branch.others:
            own[slot] = values[slot]
        if branch.tasks:
            head = cut(self.dim, 0, places[-1].stop - places[-1].start)
            arrays = {each: frame.arrays[each][head] for each in branch.arrays}
            if into is not None and branch.result is not None:
                arrays[branch.result] = into
            perform(branch.tasks, frame, own, arrays)
        value: Values = own[branch.value]
        return value

    def _stretches(self, conditions: Sequence[Values], length: int) -> list[Stretch]:
        if not self.known:
            return list(_stretches(conditions, self.dim, length))
        key = length, *(each.tobytes() for each in conditions)
        if key not in self._found:
            self._found[key] = list(_stretches(conditions, self.dim, length))
        return self._found[key]


def _stretches(conditions: Sequence[Values], dim: int, length: int) -> Iterator[Stretch]:
    others = tuple(each for each in range(conditions[0].ndim) if each != dim)
    undecided = None
    for number, condition in enumerate(conditions):
        is_plain = condition.dtype == np.bool_
        taken = condition if is_plain else condition == 1
        if undecided is not None:
            taken = both(undecided, taken)
        places = np.logical_or.reduce(taken, axis=others).tobytes()
        if (start := places.find(1)) >= 0:
            yield number, start, places.rfind(1) + 1 if len(places) > 1 else length, taken
        if number + 1 < len(conditions):
            fails = ~condition if is_plain else condition == 0
            undecided = fails if undecided is None else both(undecided, fails)
