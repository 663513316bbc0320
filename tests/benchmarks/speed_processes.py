"""Jobs that are whole programs: the command line, and exported C."""

import json
import os
import shutil
import subprocess
import sys
import time

from benchmarks import speed_jobs
from benchmarks.speed_timing import Figure, check_agreement


def whole_process(bench):
    """A first run is one with an empty cache folder. Python's own byte code is there already."""
    (case,) = speed_jobs.one_by_one(speed_jobs.drawn(1))
    values = [f"{name}={value}" for name, value in case.items()]
    ours = ["-m", "heatkpi", "eval", speed_jobs.TARGET, *values]
    cache = bench.folder / "cache"
    environment = {**os.environ, "HEATKPI_CACHE": str(cache)}

    def python(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.run(command, env=environment, capture_output=True, check=True).stdout

    def side(*arguments, is_first=False):
        def seconds():
            if is_first:
                shutil.rmtree(cache, ignore_errors=True)
            start = time.perf_counter()
            python(*arguments)
            return time.perf_counter() - start

        return seconds

    expected = speed_jobs.evaluator()(case)[speed_jobs.TARGET]
    for run in ("a first run", "a second run"):
        results = json.loads(python(*ours, "--format", "json"))["results"]
        check_agreement(run, results[speed_jobs.TARGET]["value"], expected)
    first, libraries, second, numpy = bench.race(
        side(*ours, is_first=True),
        side("-c", "import numpy, sympy, pint, networkx"),
        side(*ours),
        side("-c", "import numpy"),
    )
    yield Figure("heatkpi eval, second run", second, "import numpy", numpy, 1)
    yield Figure(
        "heatkpi eval, first run", first, "import numpy, sympy, pint, networkx", libraries, 1
    )


def exported_c(bench):
    yield from ()
