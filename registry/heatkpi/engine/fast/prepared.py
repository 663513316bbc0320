"""Keeps what was worked out from the plans that ran last. It never keeps inputs or results."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from heatkpi.engine.arrays.grid import Grid
from heatkpi.engine.fast import passes
from heatkpi.engine.fast.compiled.library import may_compile
from heatkpi.engine.fast.layout import Layout, longest_last
from heatkpi.engine.fast.program import Program
from heatkpi.engine.fast.specialising import Form
from heatkpi.engine.fast.stages import Stage
from heatkpi.engine.plan import ROOT_SCAN_STEPS, SCAN, Plan
from heatkpi.engine.planning.slots import axes_of_slots
from heatkpi.errors import Error

# Each group costs some milliseconds, so a choice must decide on so large a share of the series.
LEAST_SHARE = 0.5
# A program is compiled when it reaches so many values, since more such work is then likely.
WORTH_COMPILING = 1_500_000
# With so many cases at a time, no block or tile has fewer than a compiled loop needs.
FEWEST_COMPILED = 32
_MOST_COMPILED = 5_000
_PLANS_KEPT = 16
_PROGRAMS_KEPT = 32


class Prepared:
    """`supplied` are the steps of the plan's supplied inputs. `choices` are some of these."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        # Each program has the number of values that it has computed.
        self._programs: dict[object, tuple[Program, int]] = {}
        self._is_worth_sorting: dict[int, bool] = {}
        self._read: dict[object, list[int]] = {}
        self._spans = {step.axes for step in plan.steps} | {each.along for each in plan.operations}
        self._spans |= {(*step.axes, SCAN) for step in plan.steps if step.origin == "unknown"}
        self.has_loops = any(each.name == "loop" for each in plan.operations)
        self.supplied = plan.supplied_steps
        self.choices = [step for step in self.supplied if step.choices and not step.axes]

    def width(self, lengths: Mapping[str, int]) -> int:
        """About how many values one case has in the largest array."""
        sizes = {**lengths, SCAN: ROOT_SCAN_STEPS // 4}
        return max(math.prod(sizes.get(axis, 1) for axis in axes) for axes in self._spans)

    def is_worth_sorting(self, choice: int) -> bool:
        """Whether the cases with one value of this input can leave out many series."""
        if choice not in self._is_worth_sorting:
            series = {slot for slot, axes in enumerate(axes_of_slots(self._plan)) if axes}
            share = passes.share_decided_by(self._plan, choice, series)
            self._is_worth_sorting[choice] = share >= LEAST_SHARE
        return self._is_worth_sorting[choice]

    def read(self, choices: Mapping[int, float]) -> list[int]:
        """The other inputs that matter to the cases with these choices. All are by their slots."""
        key = tuple((slot, repr(code)) for slot, code in choices.items())
        if (found := self._read.get(key)) is None:
            unread = passes.inputs_unread(self._plan, choices) | choices.keys()
            slots = dict.fromkeys(step.slot for step in self.supplied)
            found = self._read[key] = [slot for slot in slots if slot not in unread]
        return found

    def program(self, grid: Grid, forms: Mapping[int, Form], tile: int, values: int) -> Program:
        """For inputs of these forms, so many cases at a time, and so many values in all."""
        order, has_lanes = longest_last(grid, tile), tile >= FEWEST_COMPILED
        key = order, has_lanes, tuple(grid.lengths.items()), tuple(forms.items())
        program, done = self._programs.get(key, (None, 0))
        is_due = done < WORTH_COMPILING <= done + values
        if program is None or is_due:
            if len(self._programs) >= _PROGRAMS_KEPT:
                self._programs.clear()
            layout = Layout(Grid(grid.axes, dict(grid.lengths)), *order)
            if is_due and len(self._plan.operations) <= _MOST_COMPILED and may_compile():
                stages = (Stage.CALL, Stage.BLOCK, Stage.TILE) if has_lanes else (Stage.CALL,)
                # A system may forbid running a compiler. NumPy gives the same results.
                with suppress(Error, OSError):
                    program = Program(self._plan, layout, forms, stages)
            program = program or Program(self._plan, layout, forms)
        self._programs[key] = program, done + values
        return program


@dataclass(frozen=True)
class _Same:
    """A plan as a key. To hash its contents would take longer than a short run."""

    plan: Plan

    def __hash__(self) -> int:
        return id(self.plan)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.plan is self.plan


def prepared_for(plan: Plan) -> Prepared:
    return _prepared(_Same(plan))


@lru_cache(maxsize=_PLANS_KEPT)
def _prepared(key: _Same) -> Prepared:
    return Prepared(key.plan)
