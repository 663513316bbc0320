"""Runs exported JavaScript in node."""

import json
import subprocess

from export.runners.python import results_of
from support import program

from heatkpi.export.formats import export

_DRIVER = """
import { readFileSync } from "node:fs";

function answer(module, inputs) {
  try {
    return { ...module.report(inputs), evaluate: module.evaluate(inputs) };
  } catch (error) {
    if (!(error instanceof module.InputError)) throw error;
    return { ...module.report(inputs), evaluate: error.message };
  }
}

const answers = [];
for (const [number, cases] of JSON.parse(readFileSync(0, "utf8")).entries()) {
  const module = await import(`./job${number}.mjs`);
  answers.push(cases.map((inputs) => answer(module, inputs)));
}
console.log(JSON.stringify(answers));
"""


def reports(jobs, folder):
    """What `report` gives for each case, with the answer or the error of `evaluate` added."""
    node = program("node")
    for number, (selection, _) in enumerate(jobs):
        export(selection, "js", folder / f"job{number}.mjs")
    (folder / "driver.mjs").write_text(_DRIVER, "utf-8")
    cases = json.dumps([cases for _, cases in jobs])
    done = subprocess.run(
        [node, "driver.mjs"], input=cases, capture_output=True, encoding="utf-8", cwd=folder
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def run(jobs, folder):
    return results_of(reports(jobs, folder))
