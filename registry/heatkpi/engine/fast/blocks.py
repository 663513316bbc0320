"""Cuts a batch into blocks of cases, and runs each in the quickest way that fits its plan."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from heatkpi.engine.arrays import applying, trace
from heatkpi.engine.arrays.grid import BLOCK_CASES, Grid, Mask
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.batches.batch import Batch
from heatkpi.engine.fast.combinations import Group
from heatkpi.engine.fast.groups import groups_of
from heatkpi.engine.fast.layout import LONG_ROW
from heatkpi.engine.fast.prepared import FEWEST_COMPILED, prepared_for
from heatkpi.engine.fast.program import Program, even_parts
from heatkpi.engine.fast.rooms import MOST_KEPT, borrowed_room
from heatkpi.engine.fast.stream import Stream
from heatkpi.engine.fast.trace_filter import TraceFilter
from heatkpi.engine.plan import SCAN, Plan
from heatkpi.engine.results import diagnosis
from heatkpi.engine.results.case_warnings import Numbers
from heatkpi.engine.threads import Found, in_order

# With fewer values than this, preparing a program costs more than it saves.
FEWEST_VALUES = 4_000
# Series make a block wide. It then has fewer cases, but enough to outweigh Python's own work.
MOST_VALUES = 300_000
# A program works on about so many values at a time, which stay in the processor's caches.
TILE_VALUES = 140_000
_BEST_ROW = 6_000
# A block with very many arrays has fewer cases. Such arrays fit into no cache anyway, so it keeps
# _LONG_BLOCK cases while they take at most _MOST_HELD floats.
_LONG_BLOCK = 20_000
_MOST_HELD = 64_000_000
# A program reuses its few arrays, so its blocks may be so many times as long.
_JOINED_BLOCKS = 4
# Threads pay from so many blocks on, if each NumPy call has at least LONG_CALL values to work on.
FEWEST_SHARED = 4
LONG_CALL = 24_000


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


def run_blocks(
    plan: Plan,
    batch: Batch,
    lengths: Mapping[str, int],
    examine: Callable[[Block], Found],
    take: Callable[[Found], None],
) -> None:
    """Calls `take(examine(block))` for each block. `examine` may run in several threads at once.

    Neither the blocks nor the order in which `take` gets them depend on the number of threads.
    """
    prepared, grid = prepared_for(plan), Grid(plan.axes, lengths)
    width = prepared.width(lengths)
    if batch.size * width < FEWEST_VALUES:
        take(examine(Block(range(batch.size), run(plan, batch.values, lengths), traced, True)))
    elif SCAN in plan.axes or not applying.HAS_FLAGS:
        for part in even_parts(batch.size, most_whole_cases(plan, lengths)):
            inputs = batch.of_cases(slice(part.start, part.stop))
            take(examine(Block(part, run(plan, inputs, lengths), traced, True)))
    elif prepared.has_loops:
        trace_filter = TraceFilter(plan, grid, batch.partial)
        stream = Stream(plan, grid, batch.values, trace_filter.kept)
        for part in even_parts(batch.size, stream.most_cases):
            done = stream(batch.of_cases(slice(part.start, part.stop)))
            take(examine(Block(part, done, trace_filter.needed, False)))
    else:
        tile = max(1, min(BLOCK_CASES, TILE_VALUES // width))
        # A sweep holds few whole series, and takes less time per case if its rows are long.
        tile = max(tile, min(2 * tile, _BEST_ROW)) if tile >= LONG_ROW else tile
        with borrowed_room() as room:
            for group in groups_of(prepared, batch, width, BLOCK_CASES, room):
                size = len(group.cases)
                program = prepared.program(grid, group.forms, min(tile, size), size * width)
                _run_group(program, group, room, tile, examine, take)


def _run_group(
    program: Program,
    group: Group,
    room: Room,
    tile: int,
    examine: Callable[[Block], Found],
    take: Callable[[Found], None],
) -> None:
    shared = program.shared_by(group, room)
    arrays = max(program.arrays_held, 1)
    most = max(MOST_KEPT // 2 // arrays, min(_LONG_BLOCK, _MOST_HELD // arrays))
    most = min(most, MOST_VALUES // program.width, _JOINED_BLOCKS * BLOCK_CASES)
    most = max(most, FEWEST_COMPILED) if program.is_compiled else most
    parts = even_parts(len(group.cases), most)

    def examined(part: range, own: Room) -> Found:
        cases, done = (
            group.cases[part.start : part.stop],
            program.run(group, shared, part, own, tile),
        )
        return examine(Block(cases, done, program.trace_filter.needed, False))

    def examined_apart(part: range) -> Found:
        with borrowed_room() as own:
            return examined(part, own)

    if len(parts) >= FEWEST_SHARED and program.values_per_call(len(parts[0]), tile) >= LONG_CALL:
        in_order(examined_apart, parts, take)
    else:
        for part in parts:
            take(examined(part, room))


def traced(done: Run, accepted: Mask, defaults: Collection[int] = ()) -> trace.Masks:
    return trace.needed(done, diagnosis.wanted(done, accepted, done.plan.targets))


def most_whole_cases(plan: Plan, lengths: Mapping[str, int]) -> int:
    """How many cases may have the values of all their slots at once."""
    return max(1, min(BLOCK_CASES, MOST_VALUES // prepared_for(plan).width(lengths)))
