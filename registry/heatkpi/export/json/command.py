"""`export --to json`: the methods for readers, and the plan for another program."""

import json
from pathlib import Path
from typing import Any

from heatkpi.engine.results.outcome import citation, cited
from heatkpi.export.absence import guarded
from heatkpi.export.formats import Summary
from heatkpi.export.json.methods import method_data
from heatkpi.export.json.plans import plan_to_data
from heatkpi.export.json.schema import FORMAT, FORMAT_VERSION
from heatkpi.export.selection import Selection
from heatkpi.outputs.whole_files import check_target, whole_file
from heatkpi.wording import counted


def document(selection: Selection) -> dict[str, Any]:
    plan = selection.plan
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        **cited(plan),
        "inputs": list(selection.inputs),
        "optional": [id for id in selection.inputs if id in selection.optional],
        "results": [plan.steps[step].id for step in plan.targets],
        "lengths": dict(selection.lengths),
        "methods": {
            name: method_data(selection.catalogue, name) for name in selection.catalogue.methods
        },
        "plan": plan_to_data(guarded(plan)),
    }


def export(selection: Selection, path: Path) -> Summary:
    check_target(path, (".json",))
    data = document(selection)
    # ASCII reads the same in whatever encoding a program assumes.
    text = json.dumps(data, indent=1, allow_nan=False) + "\n"
    with whole_file(path) as draft:
        draft.write_text(text, "ascii", newline="\n")
    inputs, results = counted(len(data["inputs"]), "input"), counted(len(data["results"]), "result")
    lines = [
        f"Wrote {path}, with {inputs} and {results}.",
        "`heatkpi schema --of export` prints its JSON Schema.",
        "",
        citation(selection.plan),
    ]
    told = ("inputs", "results", "variants", "editions", "fingerprint")
    return Summary(lines, {"file": str(path)} | {key: data[key] for key in told})
