"""Measures heatkpi beside its peers, and prints the table of ratios and targets as Markdown.

docs/contributing/speed.md has the method and the figures.
"""

import argparse
import multiprocessing
import os
import platform
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import mock

# Run as a script, it finds its neighbours as pytest does.
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import numpy as np
from benchmarks import (
    speed_collectors,
    speed_import,
    speed_jobs,
    speed_processes,
    speed_ratings,
    speed_reruns,
    speed_scaling,
    speed_series,
    speed_store,
    speed_workbench,
)
from benchmarks.speed_timing import Bench, Figure, Unavailable, keep_freed_memory

from heatkpi.engine import threads
from heatkpi.engine.fast import prepared
from heatkpi.engine.fast.compiled import library

ROWS = {
    "categories": speed_jobs.categories,
    "text": speed_jobs.text,
    "one-case": speed_jobs.one_case,
    "odd-case": speed_jobs.odd_case,
    "process": speed_processes.whole_process,
    "keymark": speed_series.keymark,
    "minutes": speed_series.minutes,
    "store": speed_store.one_case,
    "store-cases": speed_store.many_cases,
    "store-root": speed_store.root,
    "us-ratings": speed_ratings.us_ratings,
    "collectors": speed_collectors.collectors,
    "c": speed_processes.exported_c,
    "scale-cases": speed_scaling.cases,
    "scale-rows": speed_scaling.rows,
    "scale-quantities": speed_scaling.quantities,
}
# Each of these takes minutes, and runs only if it is named.
SLOW_ROWS = {
    "scale-docs": speed_scaling.docs,
    "check-again": speed_reruns.check,
    "docs-again": speed_reruns.docs,
    "import": speed_import.workbooks,
    "workbench": speed_workbench.workbench,
}
# These run in each of the _WAYS. The other rows start no thread and compile nothing.
_IN_EACH_WAY = (
    *("categories", "text", "keymark", "minutes", "us-ratings", "collectors"),
    *("scale-cases", "scale-rows"),
)
# Each has its most threads, and whether the compiler is off.
_WAYS = {
    "one core": ("1", "off"),
    "all cores": ("", "off"),
    "compiled, one core": ("1", ""),
    "compiled, all cores": ("", ""),
}
_HEADS = ("row", "work", "heatkpi", "beside", "its figure", *_WAYS, "target", "")


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    rows = f"by default {', '.join(ROWS)}. There are also {', '.join(SLOW_ROWS)}"
    parser.add_argument("rows", nargs="*", metavar="ROW", help=rows)
    parser.add_argument(
        "--peers",
        type=Path,
        default=Path(__file__).parent / "peers" / "installed",
        help="the folder into which OpenFisca and Publicodes are installed on first use",
    )
    parser.add_argument("--rounds", type=int, default=15, help="the best of so many is taken")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.rows if name not in ROWS | SLOW_ROWS]:
        parser.error(f"there is no row {unknown[0]}. Use {', '.join(ROWS | SLOW_ROWS)}")
    if arguments.rounds < 1:
        parser.error("--rounds must be 1 or more")
    return arguments


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text("utf-8").splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor())


def _line(*cells: str) -> str:
    return "|" + "".join(f" {cell} |" if cell else " |" for cell in cells)


def _ratio(figure: Figure) -> str:
    return f"{figure.ratio:.{0 if figure.ratio >= 100 else 2}f}×"


def _row(name: str, figures: Sequence[Figure]) -> str:
    """The figures are the same one, measured in the first of the ways or in several."""
    first, target, verdict = figures[0], "", ""
    if first.target is not None:
        target = f"{'≤' if first.is_cost else '≥'} {first.target:g}×"
        met = (way for way, figure in zip(_WAYS, figures, strict=False) if figure.is_met)
        verdict = "met" if first.is_met else next((f"met: {way}" for way in met), "missed")
    ours, theirs = first.shown(first.ours), first.shown(first.theirs)
    ratios = [*map(_ratio, figures), *[""] * (len(_WAYS) - len(figures))]
    return _line(f"`{name}`", first.work, ours, first.beside, theirs, *ratios, target, verdict)


def _measured(name: str, arguments: argparse.Namespace, way: str) -> list[Figure]:
    settings = dict(zip((threads.VARIABLE, library.VARIABLE), _WAYS[way], strict=True))
    # The first call compiles, so that no round is spent on reaching that point.
    at_once = mock.patch.object(prepared, "WORTH_COMPILING", 1)
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, settings), at_once:
        bench = Bench(Path(folder), arguments.peers.resolve(), arguments.rounds)
        return list((ROWS | SLOW_ROWS)[name](bench))


def _in_each_way(name: str, arguments: argparse.Namespace) -> list[list[Figure]]:
    keep_freed_memory()
    ways = [way for way in _WAYS if library.may_compile() or "compiled" not in way]
    return [_measured(name, arguments, way) for way in (ways if name in _IN_EACH_WAY else ways[:1])]


def main() -> int:
    """The status is 1 if something could not be measured. A missed target is only reported."""
    arguments, status = _arguments(), 0
    print(
        f"{_processor()}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, NumPy {np.__version__}\n"
    )
    print(_line(*_HEADS), "|---" * len(_HEADS) + "|", sep="\n")
    for name in arguments.rows or ROWS:
        try:
            # What earlier rows leave in memory would change the times.
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                found = process.submit(_in_each_way, name, arguments).result()
        except Unavailable as reason:
            print(_line(f"`{name}`", f"not measured: {reason}"), flush=True)
            status = 1
            continue
        for figures in zip(*found, strict=True):
            print(_row(name, figures), flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())
