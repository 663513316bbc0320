"""A command whose output is closed or full, or which is terminated."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support import method

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and signals")

FORMULAS = "x: {{range: {{min: 0}}}}\ny: {{expr: {}*x}}"
EXAMPLE = "examples: {a: {inputs: {x: 1}, expect: {y: 5}}}"
# The signal comes twice, as from `timeout`, at a set step of the writing.
TERMINATED = """
import os, signal, sys
from heatkpi.cli import main
real, calls = os.replace, []
def replace(source, target):
    calls.append(source)
    if sys.argv[1] == "before" and len(calls) == 1:
        signal.raise_signal(signal.SIGTERM)
    real(source, target)
    signal.raise_signal(signal.SIGTERM)
os.replace = replace
sys.exit(main(sys.argv[2:]))
"""


@pytest.fixture(autouse=True)
def _files(cli):
    Path("old.yaml").write_text(method(FORMULAS.format(2), EXAMPLE), "utf-8")
    Path("new.yaml").write_text(method(FORMULAS.format(3)), "utf-8")
    Path("in.csv").write_text("x\n" + "1\n" * 5000 + "-1\n", "utf-8")


def run(line, **streams):
    return subprocess.run([sys.executable, "-m", "heatkpi", *line.split()], text=True, **streams)


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("check --formulas old.yaml", 1),
        ("diff old.yaml new.yaml", 1),
        ("eval demo.y --formulas old.yaml --input in.csv --format csv", 1),
        ("eval demo.y --formulas old.yaml", 2),
        ("schema", 0),
    ],
)
def test_a_command_keeps_its_status_when_nobody_reads_on(line, status):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        assert run(line, stdout=pipe, stderr=pipe).returncode == status


@pytest.mark.parametrize("line", ["--version", "schema", "new --help"])
def test_a_full_output_is_an_error(line):
    with open("/dev/full", "wb") as full:
        done = run(line, stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr.startswith("error: cannot write to standard output: No space left")
    assert len(done.stderr.splitlines()) == 2


def test_an_output_that_was_never_open_causes_no_traceback(cli, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        assert cli("diff old.yaml new.yaml").status == 1


@pytest.mark.parametrize(
    ("moment", "line"),
    [
        ("before", "eval demo.y --input in.csv --output out.csv"),
        ("after", "docs --to md --output pages"),
    ],
)
def test_a_terminated_command_leaves_the_old_files_and_no_others(cli, moment, line):
    def contents():
        return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}

    cli(f"{line} --formulas old.yaml")
    before = contents()
    command = [sys.executable, "-c", TERMINATED, moment, *line.split(), "--formulas", "new.yaml"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (-signal.SIGTERM, "")
    assert contents() == before
