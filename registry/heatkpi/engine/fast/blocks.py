"""Cuts a batch into blocks that stay in the processor's cache, and runs each."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.grid import BLOCK_CASES, Grid, Mask
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.batches.batch import Batch
from heatkpi.engine.batches.coded import Coded, Stored
from heatkpi.engine.fast.program import Program
from heatkpi.engine.fast.stream import Stream
from heatkpi.engine.fast.trace_filter import TraceFilter
from heatkpi.engine.plan import ROOT_SCAN_STEPS, SCAN, Plan
from heatkpi.engine.planning.loops import loops_of
from heatkpi.engine.results import diagnosis

# With fewer values than this, preparing a program costs more than it saves.
FEWEST_VALUES = 4_000
# Series make a block wide. It then has fewer cases, but enough to outweigh Python's own work.
MOST_VALUES = 300_000


@dataclass(frozen=True)
class Block:
    """`needed` traces at least the slots that have something new to tell.

    It takes the run, the accepted cases, and the steps whose defaults are known to be used.
    Unless `is_whole`, the run has only the values that this takes, and those of the targets.
    """

    cases: range
    run: Run
    needed: Callable[[Run, Mask, Collection[int]], trace.Masks]
    is_whole: bool


def blocks_of(
    plan: Plan, batch: Batch, lengths: Mapping[str, int], kept: Collection[int]
) -> Iterator[Block]:
    """The runs also have the values of the `kept` slots."""
    width = _width(plan, lengths)
    if batch.size * width < FEWEST_VALUES:
        yield Block(range(batch.size), run(plan, batch.values, lengths), traced, True)
        return
    parts = _parts(batch.size, min(BLOCK_CASES, MOST_VALUES // width))
    if SCAN in plan.axes:
        for part in parts:
            inputs = batch.of_cases(slice(part.start, part.stop))
            yield Block(part, run(plan, inputs, lengths), traced, True)
        return
    grid = Grid(plan.axes, lengths)
    trace_filter = TraceFilter(plan, grid, batch.partial)
    kept = {*kept, *trace_filter.kept}
    if loops_of(plan):
        stream = Stream(plan, grid, batch.values, kept)
        for part in _parts(batch.size, stream.most_cases):
            done = stream(batch.of_cases(slice(part.start, part.stop)))
            yield Block(part, done, trace_filter.needed, False)
        return
    program = Program(plan, _inputs(plan, batch), grid, kept, len(parts[0]))
    for part in parts:
        yield Block(part, program(slice(part.start, part.stop)), trace_filter.needed, False)


def traced(done: Run, accepted: Mask, defaults: Collection[int] = ()) -> trace.Masks:
    return trace.needed(done, diagnosis.wanted(done, accepted, done.plan.targets))


def most_whole_cases(plan: Plan, lengths: Mapping[str, int]) -> int:
    """How many cases may have the values of all their slots at once."""
    return max(1, min(BLOCK_CASES, MOST_VALUES // _width(plan, lengths)))


def _width(plan: Plan, lengths: Mapping[str, int]) -> int:
    """About how many values one case has in the largest array."""
    spans = {step.axes for step in plan.steps} | {each.along for each in plan.operations}
    spans |= {(*step.axes, SCAN) for step in plan.steps if step.origin == "unknown"}
    sizes = {**lengths, SCAN: ROOT_SCAN_STEPS // 4}
    return max(math.prod(sizes.get(axis, 1) for axis in axes) for axes in spans)


def _parts(size: int, most: int) -> list[range]:
    """Of even sizes. Each has several cases, if there are, since the size 1 stands for all."""
    count = max(1, min(size // 2, math.ceil(size / max(most, 1))))
    return [range(size * n // count, size * (n + 1) // count) for n in range(count)]


def _inputs(plan: Plan, batch: Batch) -> dict[str, Stored]:
    inputs = {}
    for step in plan.steps:
        if step.origin == "supplied":
            values = batch.stored[step.id]
            if step.choices and not step.axes and len(values) > 1 and not isinstance(values, Coded):
                values = Coded.of(values, len(step.choices))
            inputs[step.id] = values
    return inputs
