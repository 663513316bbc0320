"""Computes from the exported file alone: its plan, with its own choices, ranges and lengths."""

import json
import operator

import numpy as np
from export.plan_reading import plan_from_data

from heatkpi.engine.arrays.run import run as run_plan
from heatkpi.engine.results.explanation import jsonable
from heatkpi.export.formats import export

# For each end of a range, its test, and the side on which noise is forgiven.
ENDS = {
    "min": (operator.ge, -1),
    "above": (operator.gt, 1),
    "max": (operator.le, 1),
    "below": (operator.lt, -1),
}


def run(jobs, folder):
    answers = []
    for number, (selection, cases) in enumerate(jobs):
        export(selection, "json", path := folder / f"{number}.json")
        answers.append(computed(json.loads(path.read_text("ascii")), cases))
    return answers


def computed(document, cases):
    plan = plan_from_data(document["plan"])
    quantities = {id: q for m in document["methods"].values() for id, q in m["quantities"].items()}

    def results(case):
        inputs, lengths = {}, dict(document["lengths"])
        for id in document["inputs"]:
            axes, values = quantities[id]["axes"], np.array(coded(case.get(id), quantities[id]))
            lengths |= zip(axes, values.shape, strict=False)
            inputs[id] = values.reshape(1, *(values.shape or [1] * len(axes)))
        if not all(is_allowed(values, quantities[id]) for id, values in inputs.items()):
            return dict.fromkeys(document["results"])
        done = run_plan(plan, inputs, lengths)
        return {
            id: jsonable(plan.steps[step], done.along_its_axes(step)[0])
            for id, step in zip(document["results"], plan.targets, strict=True)
        }

    return [results(case) for case in cases]


def coded(value, quantity):
    """An unknown choice becomes infinite, which no input may be."""
    if isinstance(value, list):
        return [coded(item, quantity) for item in value]
    if value is None:
        return np.nan
    if choices := quantity["choices"]:
        word = str(value).lower() if isinstance(value, bool) else value
        return float(choices.index(word)) if word in choices else np.inf
    return float(value)


def is_allowed(values, quantity):
    if quantity["order"]:
        rises = np.diff(values) * (1 if quantity["order"] == "ascending" else -1)
        if (rises <= 0).any():
            return False
    stated = values[~np.isnan(values)]
    return np.isfinite(stated).all() and all(
        ENDS[key][0](stated, end + ENDS[key][1] * abs(end) * 1e-12).all()
        for key, end in quantity["range"].items()
    )
