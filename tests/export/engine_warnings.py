"""The declared warnings that the engine finds for an export's cases."""

import numpy as np

from heatkpi.engine.arrays import trace
from heatkpi.engine.arrays.run import run
from heatkpi.engine.results import case_warnings, diagnosis


def lacking_cases(done, count):
    """For each target of a run, the cases in which it lacks an input."""
    found = {}
    for target in done.plan.targets:
        found[target] = np.zeros(count, bool)
        for mask in diagnosis.lacking_inputs(done, diagnosis.needed_for(done, [target])).values():
            found[target] |= mask
    return found


def engine_warnings(done, lacking):
    """For each case, the texts of the warnings of the results that lack no input."""
    wanted = {}
    for target, lacks in lacking.items():
        wanted |= diagnosis.wanted(done, ~lacks, [target])
    found, everyone = [set() for _ in lacks], np.ones_like(lacks)
    for finding in case_warnings.declared_warnings(done, trace.needed(done, wanted), everyone):
        for number in np.flatnonzero(finding.cases):
            found[number].add(f"{done.plan.steps[finding.step].label}: {finding.text}")
    return found


def run_of(selection, cases):
    """The engine's run of these cases, whose series have their full length."""
    return run(selection.plan, arrays_of(selection, cases), selection.lengths)


def arrays_of(selection, cases):
    """The inputs as the plan holds them: a choice as its code, and NaN where absent."""

    def coded(value, choices):
        if isinstance(value, list):
            return [coded(each, choices) for each in value]
        is_word = choices and isinstance(value, str)
        return np.nan if value is None else choices.index(value) if is_word else float(value)

    arrays = {}
    for quantity in map(selection.catalogue.quantity, selection.inputs):
        shape = [selection.lengths[axis] for axis in quantity.axes]
        rows = (coded(case.get(quantity.id), quantity.choices) for case in cases)
        arrays[quantity.id] = np.array([np.broadcast_to(row, shape) for row in rows])
    return arrays
