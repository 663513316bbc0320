"""How the sides of a benchmark are timed and compared."""

import ctypes
import gc
import platform
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from heatkpi.engine.threads import most_threads

# A side does its work once, and gives the seconds that it took.
Side = Callable[[], float]


GLIBC = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


class Unavailable(Exception):
    """A program or a file that a row needs is not there."""


@dataclass(frozen=True)
class Figure:
    """The ratio is how many times as fast we are, or with `is_cost` how much more we take."""

    work: str
    ours: float
    beside: str
    theirs: float
    target: float | None = None
    is_cost: bool = False
    is_memory: bool = False

    @property
    def ratio(self) -> float:
        return self.ours / self.theirs if self.is_cost else self.theirs / self.ours

    @property
    def is_met(self) -> bool:
        return self.ratio <= self.target if self.is_cost else self.ratio >= self.target

    def shown(self, amount: float) -> str:
        if self.is_memory:
            return f"{amount / 1e6:.1f} MB"
        units = ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns"))
        size, unit = next((each for each in units if amount >= each[0]), units[-1])
        return f"{amount / size:.3g} {unit}"


@dataclass(frozen=True)
class Bench:
    """`folder` is an empty one for the row's files."""

    folder: Path
    peers: Path
    rounds: int

    def race(self, *sides: Side, most_rounds: int | None = None) -> list[float]:
        """Each side's best time. They take turns, so that other work disturbs all alike."""
        rounds = min(self.rounds, most_rounds or self.rounds)
        times = [[side() for side in sides] for _ in range(rounds)]
        return np.min(times, axis=0).tolist()


def timed(work: Callable[[], object], per: int = 1) -> Side:
    """Processor time with one thread, if that clock is fine enough, and otherwise wall time.

    `per` is how many jobs `work` does.
    """
    is_fine = time.get_clock_info("process_time").implementation.startswith("clock_gettime")
    clock = time.process_time if is_fine and most_threads() == 1 else time.perf_counter

    def side() -> float:
        gc.collect()
        start = clock()
        work()
        return (clock() - start) / per

    return side


def keep_freed_memory() -> None:
    """Else it is chance whether a side with large arrays gets new pages, and takes far longer."""
    if GLIBC:
        GLIBC.mallopt(_M_MMAP_THRESHOLD, 32 * 2**20)
        GLIBC.mallopt(_M_TRIM_THRESHOLD, 2**30)


def with_new_memory(side: Side) -> Side:
    """Freed memory first goes back to the system, as it is for a program's first call."""

    def trimmed() -> float:
        GLIBC.malloc_trim(0)
        return side()

    return trimmed


def working_memory(work: Callable[[], object]) -> int:
    """The most bytes in use at once, beyond the inputs and what the work gives back."""
    tracemalloc.start()
    try:
        result = work()
        kept, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    del result
    return peak - kept


def check_agreement(peer: str, theirs: object, ours: object, tolerance: float = 1e-12) -> None:
    """A time counts only if the answers are the same."""
    np.testing.assert_allclose(theirs, ours, rtol=tolerance, err_msg=f"{peer} disagrees")
