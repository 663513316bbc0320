"""Runs exported Python in a process that can import the standard library alone."""

import json
import subprocess
import sys

from heatkpi.export.formats import export

_DRIVER = """
import importlib, json, sys
sys.path.insert(0, ".")

def answer(module, case):
    try:
        given = module.evaluate(case)
    except module.InputError as error:
        given = str(error)
    return module.report(case) | {"evaluate": given}

jobs = json.load(sys.stdin)
modules = [importlib.import_module(f"job{number}") for number in range(len(jobs))]
print(json.dumps([[answer(m, case) for case in cases] for m, cases in zip(modules, jobs)]))
"""


def reports(jobs, folder):
    """What `report` gives for each case, with the answer or the error of `evaluate` added."""
    for number, (selection, _) in enumerate(jobs):
        export(selection, "python", folder / f"job{number}.py")
    cases = json.dumps([cases for _, cases in jobs])
    command = [sys.executable, "-I", "-S", "-c", _DRIVER]
    done = subprocess.run(command, input=cases, capture_output=True, text=True, cwd=folder)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout, parse_constant=lambda word: None)


def results_of(all_reports):
    for told in (told for job in all_reports for told in job):
        is_refused = isinstance(told["evaluate"], str)
        assert (
            told["errors"] or told["missing"] if is_refused else told["evaluate"] == told["results"]
        )
    return [[told["results"] for told in job] for job in all_reports]


def run(jobs, folder):
    return results_of(reports(jobs, folder))
