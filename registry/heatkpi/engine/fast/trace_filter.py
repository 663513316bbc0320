"""Spares a run the trace, unless something behind a branch may have to be told."""

from collections.abc import Collection

from heatkpi.engine.arrays import series_kernels, trace
from heatkpi.engine.arrays.grid import Grid, Mask, has_nan, holds
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.fast import passes
from heatkpi.engine.plan import Plan
from heatkpi.engine.results import diagnosis


class TraceFilter:
    """What there is to tell of a case with defined results follows from the `deciding` slots,
    and from which of its inputs are absent. `kept` are all the slots that a block must keep.
    """

    def __init__(self, plan: Plan, grid: Grid, partial: Collection[str]) -> None:
        operations = plan.operations
        gaps = {
            step.slot
            for step in plan.steps
            if step.origin == "missing" or (step.origin == "supplied" and step.id in partial)
        }
        unmeasured = {
            slot for slot, each in enumerate(operations) if series_kernels.lacks_length(each, grid)
        }
        defaults = {step.slot: n for n, step in enumerate(plan.steps) if step.origin == "default"}
        warned = [(plan.steps[each.step].slot, each.slot) for each in plan.warnings]
        self._telling = {*gaps, *unmeasured, *defaults, *(slot for slot, _ in warned)}
        self._certain = self._telling & passes.needed_everywhere(plan)
        guarded = self._telling - self._certain
        self._gaps = guarded & gaps
        self._has_unmeasured = bool(guarded & unmeasured)
        self._defaults = {step for slot, step in defaults.items() if slot in guarded}
        self._conditions = [condition for slot, condition in warned if slot in guarded]
        self._ways = passes.leading_to(plan, guarded) if guarded else set()
        self.deciding = {
            *(condition for _, condition in warned),
            *passes.gates(plan, self._ways),
            *passes.gates(plan, (s for s in self._telling if operations[s].name == "fallback")),
        }
        self.kept = {
            *self.deciding,
            *(plan.steps[step].slot for step in plan.targets),
            *(slot for slot in self._telling if operations[slot].name == "input"),
        }

    def needed(self, done: Run, accepted: Mask, defaults: Collection[int]) -> trace.Masks:
        if not (wanted := diagnosis.wanted(done, accepted, done.plan.targets)):
            return {}
        certain = dict.fromkeys(self._certain, next(iter(wanted.values())))
        if not (
            self._has_unmeasured
            or self._defaults.difference(defaults)
            or any(has_nan(done.values[slot]) for slot in self._gaps)
            or any(holds(done.values[slot]).any() for slot in self._conditions)
        ):
            return certain
        starts = {slot: mask for slot, mask in wanted.items() if slot in self._ways}
        found = trace.needed(done, starts, stops_at=lambda slot: slot not in self._ways)
        return {slot: mask for slot, mask in found.items() if slot in self._telling} | certain
