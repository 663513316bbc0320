"""`check` and `docs` on all shipped methods: with an empty cache, and after one edit."""

import os
import shutil
import subprocess
import sys
import time
from itertools import count

from benchmarks.speed_timing import Figure

import heatkpi
from heatkpi.resources import data_folder

# The edit multiplies this formula by n/n, which changes its fingerprint and no result.
_METHOD, _FORMULA = "tsm", "eta_sol"
_MOST_SECONDS = 5


def _edit(folder, step):
    definition = heatkpi.load()[f"{_METHOD}.{_FORMULA}"].definition
    name = os.path.basename(definition.place.file)
    file, text = folder / name, (data_folder("formulas") / _METHOD / name).read_text("utf-8")
    old = f"expr: {definition.text}\n"
    assert text.count(old) == 1, f"{file} does not have the formula on one line"
    file.write_text(text.replace(old, f"expr: ({definition.text})*{step}/{step}\n"), "utf-8")


def _runs(bench, command, *options):
    """Times are by the clock, because the first run uses all cores."""
    folder = shutil.copytree(data_folder("formulas") / _METHOD, bench.folder / _METHOD)
    environment = {**os.environ, "HEATKPI_CACHE": str(bench.folder / "cache")}
    line = [sys.executable, "-m", "heatkpi", command, *heatkpi.load().methods, *options]
    steps = count(2)

    def unchanged():
        start = time.perf_counter()
        arguments = [*line, "--formulas", folder]
        subprocess.run(arguments, env=environment, capture_output=True, check=True)
        return time.perf_counter() - start

    def edited():
        _edit(folder, next(steps))
        return unchanged()

    first = unchanged()
    again, after_edit = bench.race(unchanged, edited, most_rounds=3)
    yield Figure(f"{command}, with no edit", again, "its first run", first)
    yield Figure(f"{command}, after one edit", after_edit, "its first run", first)
    work = f"{command}, after one edit"
    yield Figure(work, after_edit, "five seconds", _MOST_SECONDS, 1, is_cost=True)


def check(bench):
    yield from _runs(bench, "check")


def docs(bench):
    yield from _runs(bench, "docs", "--output", bench.folder / "site")
