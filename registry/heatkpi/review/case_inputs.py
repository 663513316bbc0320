"""Finds which inputs the cases of a run have used, and which cases lack one."""

from collections.abc import Iterable
from functools import reduce

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.plan import Step
from heatkpi.engine.results import diagnosis, explanation


def lacks_an_input(done: Run, results: Iterable[int]) -> Mask:
    """The cases that leave out an input which these steps need."""
    lacking = diagnosis.lacking_inputs(done, diagnosis.needed_for(done, results))
    return reduce(np.logical_or, lacking.values(), np.array([False]))


def supplied_for(done: Run, results: Iterable[int]) -> list[tuple[Step, Floats]]:
    """In a run of one case, the values that these steps read or ask about with given()."""
    operations, needed = done.plan.operations, diagnosis.needed_for(done, results)
    asked = {operations[slot].operands[0] for slot in needed if operations[slot].name == "given"}
    values = (
        (step, explanation.value_of(done, step))
        for step in done.plan.steps
        if step.origin == "supplied" and (step.slot in needed or step.slot in asked)
    )
    return [(step, value) for step, value in values if not np.isnan(value).all()]
