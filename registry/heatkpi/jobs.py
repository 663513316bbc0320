"""Does slow, independent pieces of work on all cores, and keeps their outcomes in the cache."""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextvars import Context
from dataclasses import dataclass
from functools import cache as remembered
from importlib import metadata
from typing import Any

from heatkpi import cache

# Each further process takes about two seconds to start, so less work than this stays in one.
_WORTH_SHARING = 6.0
_LIBRARIES = (
    *("heatkpi", "numpy", "sympy", "mpmath", "networkx", "hypothesis", "z3-solver", "pint"),
    *("babel", "markdown-it-py", "jinja2", "markupsafe", "typst"),
)
_SHELF = "outcomes"
_MOST_KEPT = 4000
_MOST_BYTES = 200_000_000


@dataclass(frozen=True)
class Job:
    """`key` is a digest of all that the outcome depends on, apart from the installed code.

    `work` must survive pickling. It gives JSON data, and whether that may be kept.
    `seconds` is a rough guess of how long it takes.
    """

    key: str
    work: Callable[[], tuple[Any, bool]]
    seconds: float


def outcomes(jobs: Sequence[Job], *, fresh: bool = False) -> Iterator[tuple[int, Any]]:
    """Each job's index and outcome, as they arrive. With `fresh`, no kept outcome is used."""
    if cache.has_code_changed():
        # The keys would name the new code, while this process runs the old.
        yield from (_done(*each)[:2] for each in enumerate(jobs))
        return
    keys = [cache.digest([_installed_code(), job.key.encode()]) for job in jobs]
    open_jobs = []
    for index, key in enumerate(keys):
        if not fresh and (kept := cache.stored(key, _SHELF)) is not None:
            yield index, kept
        else:
            open_jobs.append((index, jobs[index]))
    for index, outcome, may_be_kept in _run(open_jobs):
        if may_be_kept and not cache.has_code_changed():
            cache.store(keys[index], outcome, _SHELF, most=None)
        yield index, outcome
    if open_jobs:
        cache.trim(_SHELF, _MOST_KEPT, _MOST_BYTES)


def _run(jobs: list[tuple[int, Job]]) -> Iterator[tuple[int, Any, bool]]:
    seconds = [job.seconds for _, job in jobs]
    # Other cores can take over all but the longest job.
    if sum(seconds) - max(seconds, default=0) < _WORTH_SHARING or not _can_start_processes():
        yield from (_done(*each) for each in jobs)
        return
    from joblib import Parallel, cpu_count, delayed

    # The longest go first, so that no core waits for the last one.
    jobs = sorted(jobs, key=lambda each: -each[1].seconds)
    cores = min(cpu_count(), len(jobs))
    pool = Parallel(cores, return_as="generator_unordered", batch_size=1, max_nbytes=None)
    yield from pool(delayed(_done)(*each) for each in jobs)


def _done(index: int, job: Job) -> tuple[int, Any, bool]:
    # As in a new process, the work sees none of the caller's settings, such as the language.
    outcome, may_be_kept = Context().run(job.work)
    # It must have the types of a kept outcome, since it may enter the key of a later job.
    return index, json.loads(json.dumps(outcome)), may_be_kept


def _can_start_processes() -> bool:
    if sys.platform == "emscripten":
        return False
    from multiprocessing import current_process

    return not current_process().daemon


@remembered
def _installed_code() -> bytes:
    def version(name: str) -> str:
        try:
            return metadata.version(name)
        except metadata.PackageNotFoundError:
            return ""

    libraries = repr([sys.version, *map(version, _LIBRARIES)]).encode()
    return cache.digest([libraries, *cache.code_stamps()]).encode()
