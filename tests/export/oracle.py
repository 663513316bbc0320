"""What the engine says of an export's cases, and where the export says otherwise."""

from dataclasses import dataclass, replace

import numpy as np
from random_methods import LENGTHS, random_cases, random_method

from heatkpi.engine.arrays.run import run
from heatkpi.engine.batches.batch import Batch, axis_lengths
from heatkpi.engine.results import diagnosis
from heatkpi.engine.results.explanation import jsonable
from heatkpi.export.absence import guarded
from heatkpi.export.selection import selection_of
from heatkpi.export.vectors.cases import vectors_of
from heatkpi.export.xlsx.formulas import DOES_NOT_APPLY
from heatkpi.review.cancellation import AGREEMENT, magnitudes


def selection(registry, targets, given=None, lengths=None, variant=None):
    return selection_of(registry._calculations, targets, given, lengths, variant)


def with_vectors(registry, targets, given=None, variant=None, vectors=None):
    """A job with the test vectors, at the lengths that these have."""
    vectors = vectors or vectors_of(selection(registry, targets, given, None, variant))
    columns = vectors.inputs | vectors.results
    lengths = {
        axis: length
        for id, values in columns.items()
        for value in [value for value in values if value is not None][:1]
        for axis, length in zip(registry[id].axes, np.shape(value), strict=True)
    }
    cases = [{id: values[n] for id, values in vectors.inputs.items()} for n in range(len(vectors))]
    return selection(registry, targets, given, lengths, variant), cases


def random_job(seed, cases=25):
    registry = random_method(seed)
    is_open = "demo.row" in selection(registry, "demo").plan.axes
    own = selection(registry, "demo", lengths={"row": LENGTHS["row"]} if is_open else {})
    drawn = random_cases(seed, cases, with_instances=True)
    return own, [{id: case.get(id) for id in own.inputs} for case in drawn]


def with_open_axes(own, cases):
    """The same export without --length, and those cases whose series tell all its lengths."""
    opened = replace(own, lengths=dict(axis_lengths(own.plan, Batch((), {}), own.catalogue)[0]))
    axes = own.lengths.keys() - opened.lengths.keys()

    def told(case):
        series = (id for id, value in case.items() if isinstance(value, list))
        return {axis for id in series for axis in own.catalogue.quantity(id).axes}

    return opened, [case for case in cases if axes <= told(case)]


@dataclass(frozen=True)
class Expected:
    """Lists with an entry for each case. `lacking` has the inputs that the result misses."""

    values: list
    slack: list
    lacking: list
    if_lacking: list


def engine_run(selection, cases, plan=None):
    values = {}
    for id in selection.inputs:
        shape = [selection.lengths[axis] for axis in selection.catalogue.quantity(id).axes]
        batches = (selection.calculation.read({id: case.get(id)}) for case in cases)
        rows = (batch.values[id][0] if id in batch.values else np.nan for batch in batches)
        values[id] = np.array([np.broadcast_to(row, shape) for row in rows])
    return run(plan or selection.plan, values, selection.lengths)


def expectations(selection, cases):
    done, safe = engine_run(selection, cases), engine_run(selection, cases, guarded(selection.plan))
    large, found = magnitudes(done), {}
    for index in selection.plan.targets:
        step = selection.plan.steps[index]

        def by_case(values):
            return np.broadcast_to(values, (len(cases), *values.shape[1:]))

        lacking = diagnosis.lacking_inputs(done, diagnosis.needed_for(done, [index]))
        found[step.id] = Expected(
            jsonable(step, by_case(done.along_its_axes(index))),
            by_case(done.grid.taken(AGREEMENT * large[step.slot], step.axes)).tolist(),
            [
                {done.plan.steps[each].id for each, mask in lacking.items() if by_case(mask)[case]}
                for case in range(len(cases))
            ],
            jsonable(step, by_case(safe.along_its_axes(index))),
        )
    return found


def agrees(answer, value, slack, may_be_undefined=False):
    if isinstance(value, list):
        answers = [None] * len(value) if answer is None else answer
        return len(answers) == len(value) and all(
            agrees(*each, may_be_undefined) for each in zip(answers, value, slack, strict=True)
        )
    if answer == DOES_NOT_APPLY:
        return value is None
    if answer is None:
        return value is None or may_be_undefined
    if isinstance(value, float):
        return type(answer) in (int, float) and abs(answer - value) <= slack
    return type(answer) is type(value) and answer == value


def disagreements(selection, cases, expected, answers, may_leave_out=()):
    """A result that lacks an input is undefined, unless no value of that input could change it."""
    assert len(answers) == len(cases)
    named = [id for id in expected if id not in selection.calculation.optional]
    for number, (case, answer) in enumerate(zip(cases, answers, strict=True)):
        is_refused = any(expected[id].lacking[number] for id in named)
        for id, own in expected.items():
            lacks = bool(own.lacking[number])
            value = (own.if_lacking if lacks else own.values)[number]
            if id in may_leave_out and id not in answer:
                continue
            if not agrees(answer.get(id), value, own.slack[number], lacks or is_refused):
                given = {name: each for name, each in case.items() if each is not None}
                yield f"case {number}: {id} is {answer.get(id)!r}, not {value!r}, for {given}"
