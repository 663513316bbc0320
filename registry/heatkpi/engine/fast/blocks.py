"""Cuts a batch into blocks of cases, and runs each in the quickest way that fits its plan."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass

from heatkpi.engine.arrays import applying, trace
from heatkpi.engine.arrays.grid import BLOCK_CASES, Grid, Mask
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.batches.batch import Batch
from heatkpi.engine.fast.groups import groups_of
from heatkpi.engine.fast.layout import LONG_ROW
from heatkpi.engine.fast.prepared import Prepared, prepared_for
from heatkpi.engine.fast.program import borrowed_room, even_parts
from heatkpi.engine.fast.stream import Stream
from heatkpi.engine.fast.trace_filter import TraceFilter
from heatkpi.engine.plan import SCAN, Plan
from heatkpi.engine.results import diagnosis
from heatkpi.engine.results.case_warnings import Numbers

# With fewer values than this, preparing a program costs more than it saves.
FEWEST_VALUES = 4_000
# Series make a block wide. It then has fewer cases, but enough to outweigh Python's own work.
MOST_VALUES = 300_000
# A program works on about so many values at a time, which stay in the processor's caches.
TILE_VALUES = 140_000
_BEST_ROW = 6_000


@dataclass(frozen=True)
class Block:
    """`needed` traces at least the slots that have something new to tell.

    It takes the run, the accepted cases, and the steps whose defaults are known to be used.
    Unless `is_whole`, the run has only the values that this takes, and those of the targets.
    """

    cases: Numbers
    run: Run
    needed: Callable[[Run, Mask, Collection[int]], trace.Masks]
    is_whole: bool


def blocks_of(plan: Plan, batch: Batch, lengths: Mapping[str, int]) -> Iterator[Block]:
    prepared, grid = prepared_for(plan), Grid(plan.axes, lengths)
    width = prepared.width(lengths)
    if batch.size * width < FEWEST_VALUES:
        yield Block(range(batch.size), run(plan, batch.values, lengths), traced, True)
    elif SCAN in plan.axes or not applying.HAS_FLAGS:
        for part in even_parts(batch.size, most_whole_cases(plan, lengths)):
            inputs = batch.of_cases(slice(part.start, part.stop))
            yield Block(part, run(plan, inputs, lengths), traced, True)
    elif prepared.has_loops:
        trace_filter = TraceFilter(plan, grid, batch.partial)
        stream = Stream(plan, grid, batch.values, trace_filter.kept)
        for part in even_parts(batch.size, stream.most_cases):
            done = stream(batch.of_cases(slice(part.start, part.stop)))
            yield Block(part, done, trace_filter.needed, False)
    else:
        with borrowed_room() as room:
            yield from _by_programs(prepared, grid, batch, room)


def _by_programs(prepared: Prepared, grid: Grid, batch: Batch, room: Room) -> Iterator[Block]:
    width = prepared.width(grid.lengths)
    tile = max(1, min(BLOCK_CASES, TILE_VALUES // width))
    # A sweep holds few whole series, and takes less time per case if its rows are long.
    tile = max(tile, min(2 * tile, _BEST_ROW)) if tile >= LONG_ROW else tile
    for group in groups_of(prepared, batch, width, BLOCK_CASES, room):
        program = prepared.program(grid, group.forms, min(tile, len(group.cases)))
        most = min(BLOCK_CASES, MOST_VALUES // program.width)
        for part, done in program.runs(group, room, most, tile):
            cases = group.cases[part.start : part.stop]
            yield Block(cases, done, program.trace_filter.needed, False)


def traced(done: Run, accepted: Mask, defaults: Collection[int] = ()) -> trace.Masks:
    return trace.needed(done, diagnosis.wanted(done, accepted, done.plan.targets))


def most_whole_cases(plan: Plan, lengths: Mapping[str, int]) -> int:
    """How many cases may have the values of all their slots at once."""
    return max(1, min(BLOCK_CASES, MOST_VALUES // prepared_for(plan).width(lengths)))
