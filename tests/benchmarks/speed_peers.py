"""Installs and starts the other programs. Each stays running, so that the sides can take turns.

A peer first prints its answers as one line of JSON. Then, for each line that it is sent, it does
the job again and prints the seconds that this took.
"""

import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from benchmarks.speed_timing import Unavailable

JOBS = Path(__file__).parent / "peers"
OPENFISCA = "openfisca-core==46.1.1"
PUBLICODES = "publicodes@1.10.3"


def program(name):
    if (path := shutil.which(name)) is None:
        raise Unavailable(f"it needs {name}")
    return path


def _install(package, folder, *commands):
    stamp = folder / "installed.txt"
    if stamp.exists() and stamp.read_text("utf-8") == package:
        return
    print(f"installing {package} into {folder}", file=sys.stderr)
    for command in commands:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise Unavailable(f"{package} could not be installed:\n{done.stderr[-1000:]}")
    stamp.write_text(package, "utf-8")


@contextmanager
def running(command):
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, encoding="utf-8") as process:

        def side():
            print(file=process.stdin, flush=True)
            return float(process.stdout.readline())

        if not (answers := process.stdout.readline()):
            raise RuntimeError(f"{command} gave no answers")
        yield SimpleNamespace(answers=json.loads(answers), side=side)


@contextmanager
def openfisca(bench, cases, manner):
    """It has an environment of its own, as it sets limits to the version of NumPy."""
    folder = bench.peers / "openfisca"
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    creating = [sys.executable, "-m", "venv", folder]
    _install(OPENFISCA, folder, creating, [python, "-m", "pip", "install", OPENFISCA])
    np.savez(file := bench.folder / "cases.npz", **cases)
    with running([python, JOBS / "openfisca_job.py", file, manner]) as peer:
        yield peer


@contextmanager
def publicodes(bench, cases):
    folder = bench.peers / "publicodes"
    _install(PUBLICODES, folder, [program("npm"), "install", "--prefix", folder, PUBLICODES])
    (file := bench.folder / "cases.json").write_text(json.dumps(cases), "utf-8")
    job = shutil.copy(JOBS / "publicodes_job.mjs", folder)
    with running([program("node"), job, file]) as peer:
        yield peer
