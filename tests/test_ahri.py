"""The outside cases of the two AHRI methods, and what their formula files cannot test."""

import subprocess
import sys

import pytest
from support import shared


@pytest.mark.parametrize("name", ["ahri210240.json", "ahri550590.json"])
def test_the_outside_cases_pass(name):
    command = [sys.executable, shared("tools", "run-cases"), shared("next", name)]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
