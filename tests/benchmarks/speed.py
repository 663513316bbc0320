"""Measures heatkpi beside its peers, and prints each ratio with its target.

docs/contributing/speed.md has the method and the figures.
"""

import argparse
import os
import platform
import sys
import tempfile
from pathlib import Path

# Run as a script, it finds its neighbours as pytest does.
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import numpy as np
from benchmarks import (
    speed_collectors,
    speed_jobs,
    speed_processes,
    speed_ratings,
    speed_scaling,
    speed_series,
    speed_store,
)
from benchmarks.speed_timing import Bench, Figure, Unavailable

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
    "scale-docs": speed_scaling.docs,
}
_HEADS = ("row", "work", "heatkpi", "beside", "its figure", "ratio", "target", "")
_LINE = "{:<17}{:<39}{:>9}  {:<35}{:>10}{:>9}  {:<9}{}"


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"of {', '.join(ROWS)}; default all")
    parser.add_argument(
        "--peers",
        type=Path,
        default=Path(__file__).parent / "peers" / "installed",
        help="the folder into which OpenFisca and Publicodes are installed on first use",
    )
    parser.add_argument("--rounds", type=int, default=15, help="the best of so many is taken")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.rows if name not in ROWS]:
        parser.error(f"there is no row {unknown[0]}. Use {', '.join(ROWS)}")
    if arguments.rounds < 1:
        parser.error("--rounds must be 1 or more")
    return arguments


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text("utf-8").splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor())


def line_of(name: str, figure: Figure) -> str:
    target, verdict = "", ""
    if figure.target is not None:
        target = f"{'<=' if figure.is_cost else '>='} {figure.target:g}x"
        verdict = "met" if figure.is_met else "MISSED"
    ours, theirs = figure.shown(figure.ours), figure.shown(figure.theirs)
    ratio = f"{figure.ratio:.{0 if figure.ratio >= 100 else 2}f}x"
    return _LINE.format(name, figure.work, ours, figure.beside, theirs, ratio, target, verdict)


def main() -> int:
    """The status is 1 if something could not be measured. A missed target is only reported."""
    arguments, status = _arguments(), 0
    print(
        f"{_processor()}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, NumPy {np.__version__}\n"
    )
    print(_LINE.format(*_HEADS).rstrip())
    for name in arguments.rows or ROWS:
        with tempfile.TemporaryDirectory() as folder:
            bench = Bench(Path(folder), arguments.peers.resolve(), arguments.rounds)
            try:
                for figure in ROWS[name](bench):
                    print(line_of(name, figure).rstrip(), flush=True)
            except Unavailable as reason:
                print(f"{name:<17}not measured: {reason}", flush=True)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
