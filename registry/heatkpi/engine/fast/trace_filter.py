"""Spares a run the trace, unless something behind a branch may have to be told."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from heatkpi.engine.arrays import series_kernels, trace
from heatkpi.engine.arrays.grid import Grid, Mask, both, has_any, has_nan, holds
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.fast import passes
from heatkpi.engine.plan import Operation, Plan
from heatkpi.engine.results import diagnosis

_MOST_COURSES = 256


@dataclass(frozen=True)
class Outline:
    """What is known before a plan runs: the values of the `fixed` slots, and which conditions are
    `never_true`. All other values of the `run` are NaN, in the shape that the trace expects.
    """

    run: Run
    fixed: Collection[int]
    never_true: Collection[int]

    def is_silent(self, condition: int) -> bool:
        is_false = condition in self.fixed and not holds(self.run.values[condition]).any()
        return is_false or condition in self.never_true


class TraceFilter:
    """What there is to tell of a case with defined results follows from the `deciding` slots,
    and from which of its inputs are absent. `kept` are all the slots that a block must keep.
    Of these, the `gates` are read only by the trace, and only at the places that it reaches.

    With an `outline`, it need not trace the branches that no case takes, or that all cases take.
    """

    def __init__(
        self, plan: Plan, grid: Grid, partial: Collection[str], outline: Outline | None = None
    ) -> None:
        self._plan, operations = plan, plan.operations
        gaps = {
            step.slot
            for step in plan.steps
            if step.origin == "missing" or (step.origin == "supplied" and step.id in partial)
        }
        unmeasured = {
            slot for slot, each in enumerate(operations) if series_kernels.lacks_length(each, grid)
        }
        defaults = {n: step.slot for n, step in enumerate(plan.steps) if step.origin == "default"}
        warned = [
            (plan.steps[each.step].slot, each.slot)
            for each in plan.warnings
            if not (outline and outline.is_silent(each.slot))
        ]
        telling = {*gaps, *unmeasured, *defaults.values(), *(slot for slot, _ in warned)}
        self._certain = dict.fromkeys(telling & passes.needed_everywhere(plan), grid.single(True))
        self._possible: Collection[int] = range(len(operations))
        if outline and (guarded := telling.difference(self._certain)):
            least, most = _bounds(outline, guarded, gaps)
            self._possible = most.keys() | self._certain.keys()
            telling.intersection_update(self._possible)
            for slot in guarded & least.keys() & most.keys():
                if not (most[slot] & ~least[slot]).any():
                    self._certain[slot] = most[slot]
        guarded = telling.difference(self._certain)
        self._gaps, self._unmeasured = telling & gaps, telling & unmeasured
        self._defaults = [(step, slot) for step, slot in defaults.items() if slot in telling]
        self._warned = [(slot, condition) for slot, condition in warned if slot in telling]
        self._numbers = {
            s.slot for s in plan.steps if operations[s.slot].name == "input" and not s.choices
        }
        self._used: dict[object, set[int]] = {}
        self._gates_to = lru_cache(maxsize=16)(self._find_gates)
        self._ways_to = lru_cache(maxsize=16)(self._find_ways)
        ways = self._ways_to(frozenset(guarded))
        behind = ways | guarded
        forks = (slot for slot in ways if _has_guarded_way(operations[slot], behind))
        self.deciding = {
            *(condition for slot, condition in warned if slot in telling),
            *(s for s in passes.gates(plan, forks) if s in self._possible or s in gaps),
            *passes.gates(plan, (s for s in telling if operations[s].name == "fallback")),
        }
        whole = {
            *(condition for slot, condition in warned if slot in telling),
            *(plan.steps[step].slot for step in plan.targets),
            *(slot for slot in telling if operations[slot].name == "input"),
        }
        self.kept, self.gates = self.deciding | whole, self.deciding - whole

    def needed(self, done: Run, accepted: Mask, defaults: Collection[int]) -> trace.Masks:
        if not (wanted := diagnosis.wanted(done, accepted, done.plan.targets)):
            return {}
        cases, values = next(iter(wanted.values())), done.values
        open_defaults = {slot for step, slot in self._defaults if step not in defaults}
        telling = {
            *self._unmeasured,
            *(slot for slot in self._gaps if has_nan(values[slot])),
            *(slot for slot, condition in self._warned if has_any(holds(values[condition]))),
        }
        guarded = frozenset(open_defaults - self._certain.keys())
        if (
            guarded
            and not telling
            and accepted[0]
            and guarded <= self._defaults_of_first(done, guarded)
        ):
            return {slot: self._certain.get(slot, cases) for slot in open_defaults}
        telling |= open_defaults
        certain = {s: both(self._certain[s], cases) for s in telling & self._certain.keys()}
        if not (sought := telling - certain.keys()):
            return certain
        ways = self._ways_to(frozenset(sought))
        starts = {slot: mask for slot, mask in wanted.items() if slot in ways}
        found = trace.needed(done, starts, within=ways | sought)
        return {slot: found[slot] for slot in sought & found.keys()} | certain

    def _defaults_of_first(self, done: Run, slots: frozenset[int]) -> set[int]:
        """Which of these defaults the first case uses. One such case spares the trace of all."""
        ways, operations = self._ways_to(slots), self._plan.operations
        first = {slot: done.of_first_case(slot) for slot in self._gates_to(slots)}
        course = (np.isnan(own) if s in self._numbers else own for s, own in first.items())
        key = slots, *(own.tobytes() for own in course)
        if (used := self._used.get(key)) is None:
            one = replace(done, values=[*map(done.of_first_case, range(len(operations)))])
            everywhere = np.array([True])
            wanted = diagnosis.wanted(one, everywhere, self._plan.targets)
            needed = trace.needed(one, wanted, within=ways | slots)
            needed = {slot: needed[slot] for slot in slots & needed.keys()}
            steps = diagnosis.defaults_used(one, needed, everywhere)
            if len(self._used) >= _MOST_COURSES:
                self._used.clear()
            used = self._used[key] = {self._plan.steps[step].slot for step in steps}
        return used

    def _find_gates(self, slots: frozenset[int]) -> list[int]:
        return sorted(self.deciding & passes.gates(self._plan, self._ways_to(slots) | slots))

    def _find_ways(self, slots: frozenset[int]) -> set[int]:
        return passes.leading_to(self._plan, slots, self._possible) if slots else set()


def _has_guarded_way(operation: Operation, behind: set[int]) -> bool:
    """Whether the operation's gates can keep the trace from one of these slots."""
    return not behind.isdisjoint(operation.operands[trace.unguarded(operation) :])


def _bounds(outline: Outline, slots: set[int], gaps: set[int]) -> tuple[trace.Masks, trace.Masks]:
    """Where each slot on the way to these is needed in every case, and where it may be in some."""
    plan, grid = outline.run.plan, outline.run.grid
    ways = passes.leading_to(plan, slots, range(len(plan.operations)))
    least, most = list(plan.operations), list(plan.operations)
    # The trace would misread an unknown value in a `first` or a `fallback`.
    for slot, operation in enumerate(plan.operations):
        if operation.name == "first":
            most[slot] = replace(operation, name="mean")
        elif operation.name == "fallback" and (supplied := operation.operands[0]) not in gaps:
            least[slot] = most[slot] = replace(operation, name="copy", operands=(supplied,))
        elif operation.name == "fallback" and supplied not in outline.fixed:
            least[slot] = replace(operation, name="given", operands=(supplied,))
    values = list(outline.run.values)
    for slot in outline.never_true:
        values[slot] = np.broadcast_to(0.0, values[slot].shape)
    surely = replace(outline.run, plan=replace(plan, operations=tuple(least)))
    perhaps = Run(replace(plan, operations=tuple(most)), grid, values)
    wanted = diagnosis.wanted(surely, np.array([True]), plan.targets)
    return (
        trace.needed(surely, wanted, within=ways | slots),
        trace.needed(perhaps, wanted, past_undecided=True, stops_at=lambda slot: slot not in ways),
    )
