"""Which inputs bear on a plan's results, and on those of one case."""

from collections.abc import Iterable, Iterator

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.plan import Step
from heatkpi.engine.results import diagnosis, explanation
from heatkpi.model.objects import Catalogue
from heatkpi.review.sampling import asked_about


def asked_about_in(catalogue: Catalogue, steps: Iterable[Step]) -> Iterator[str]:
    """The quantities that stand in a given() in these steps. A plan drops those not supplied."""
    for step in steps:
        if step.set_by:
            yield from asked_about(catalogue.variant(step.set_by).changes[step.id].definition)
        elif step.text and step.id and (own := catalogue.quantity(step.id).definition):
            yield from asked_about(own)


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
