"""Counts what a plan will compute for one case, before any of it is done."""

import math
from collections.abc import Iterable, Mapping

from heatkpi.engine.plan import ROOT_SCAN_STEPS, Operation, Plan, Step
from heatkpi.engine.planning.loops import loops_of
from heatkpi.engine.planning.slots import axes_of_slots, root_body, slots_in_roots
from heatkpi.operations import Shape

# In a loop, each operation at each place takes as long as this many values of a whole series.
_VALUES_PER_CALL = 100
# About how often a root computes its function, and how many operations it adds each time.
_ROOT_PASSES, _ROOT_OPERATIONS = 70, 8


def computed_values(plan: Plan, lengths: Mapping[str, int]) -> int:
    """An upper bound, to which both time and memory are about proportional."""
    axes, in_roots = axes_of_slots(plan), slots_in_roots(plan)
    return _of_loops(plan, lengths, in_roots) + sum(
        _of_operation(operation, _size(axes[slot], lengths), lengths)
        * (ROOT_SCAN_STEPS + 1 if slot in in_roots else 1)
        for slot, operation in enumerate(plan.operations)
    )


def _of_loops(plan: Plan, lengths: Mapping[str, int], in_roots: set[int]) -> int:
    calls = 0
    for loop in loops_of(plan):
        roots = (
            plan.operations[slot] for slot in loop.body if plan.operations[slot].name == "root"
        )
        tried = sum(len(root_body(plan, root)) + _ROOT_OPERATIONS for root in roots)
        own = len(loop.states) + len(loop.body) + _ROOT_PASSES * tried
        calls += own * lengths.get(loop.axis, 1) * (_ROOT_PASSES if loop.slot in in_roots else 1)
    return calls * _VALUES_PER_CALL


def _of_operation(operation: Operation, own: int, lengths: Mapping[str, int]) -> int:
    """`own` is the size of its result."""
    match operation.op.shape:
        case Shape.FREE | Shape.POINTWISE | Shape.LIST | Shape.RUNNING:
            return own
        case Shape.REDUCTION | Shape.LOOK_UP | Shape.INDEX | Shape.ROOT | Shape.LOOP:
            return own * _size(operation.along, lengths)
        case Shape.BINS:
            rows, *bins = operation.along
            return own + sum(_size((rows, axis), lengths) for axis in bins)


def values_of(steps: Iterable[Step], lengths: Mapping[str, int]) -> int:
    return sum(_size(step.axes, lengths) for step in steps)


def _size(axes: Iterable[str], lengths: Mapping[str, int]) -> int:
    return math.prod(lengths.get(axis, 1) for axis in axes)
