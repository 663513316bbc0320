"""Jobs that are whole programs: the command line, and exported C."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack

import numpy as np
from benchmarks import speed_jobs, speed_peers
from benchmarks.speed_timing import Figure, check_agreement

_C_CASES = 1_000_000


def whole_process(bench):
    """A first run is one with an empty cache folder. Python's own byte code is there already.

    The case meets one of the method's warnings.
    """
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
    """Both sides are compiled apart from the loop that calls them, with the same flags."""
    folder, compiler = bench.folder, speed_peers.program("cc")
    export = ["export", speed_jobs.TARGET, "--given", "GTY", "--to", "c"]
    command = [sys.executable, "-m", "heatkpi", *export, "--output", folder / "exported.c"]
    subprocess.run(command, check=True, capture_output=True)
    cases = speed_jobs.drawn(_C_CASES)
    np.column_stack([cases[name] for name in speed_jobs.NAMES]).tofile(folder / "cases.bin")
    answers = speed_jobs.evaluator()(speed_jobs.as_text(cases))[speed_jobs.TARGET]
    with ExitStack() as stack:
        sides = []
        for source in (folder / "exported.c", speed_peers.JOBS / "by_hand.c"):
            program, loop = folder / source.stem, speed_peers.JOBS / "loop.c"
            flags = ["-std=c99", "-O2", "-I", folder, "-o", program]
            subprocess.run([compiler, *flags, loop, source, "-lm"], check=True)
            peer = stack.enter_context(speed_peers.running([program, folder / "cases.bin"]))
            check_agreement(source.name, peer.answers, answers)
            sides.append(peer.side)
        ours, by_hand = bench.race(*sides)
    yield Figure("exported C, one case", ours, "hand-written C", by_hand, 1.2, is_cost=True)
