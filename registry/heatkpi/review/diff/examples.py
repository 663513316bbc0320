"""Finds a realistic input in round numbers for which the two sides differ widely."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import networkx as nx
import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.run import Run
from heatkpi.engine.results import explanation
from heatkpi.errors import InputError
from heatkpi.ids import Id, local_name
from heatkpi.review.case_inputs import supplied_for
from heatkpi.review.diff.report import Example, Shift
from heatkpi.review.diff.sides import Side, are_comparable, carried
from heatkpi.review.diff.trials import Trial, open_inputs, trial_of
from heatkpi.review.sampling import Values, Variable, draw_cases, significant
from heatkpi.review.shrinking import shrink

# Each round: the chance of an edge or an extreme value, and that an optional input is left out.
_ROUNDS = ((0.0, 1.0), (0.0, 0.5), (0.3, 0.5), (0.9, 0.3), (0.3, 0.1), (0.9, 0.3))
_CROWD, _LARGEST_CROWD_VALUES = 1500, 100_000
# How much of the largest difference must be left after the inputs have been made round.
_KEPT = 0.6
_FEW_INPUTS, _FURTHER_NUMBERS, _MOST_STARTS, _MOST_RESULTS = 8, 2, 3, 12


def example_for(old: Side, new: Side, reached: Sequence[str], seed: int) -> Example | None:
    """Find an example for the first changed formula, and the results that share its inputs."""
    ids = [
        id
        for id in reached
        if id in old.quantities and id in new.quantities
        if are_comparable(old.quantities[id], new.quantities[id])
    ]
    # The instances of a changed method would only repeat its figures.
    listed = set(ids)
    ids = [id for id in ids if new.quantities[id].original not in listed]
    for start in _starts(old, new, ids):
        try:
            cut = _shortcuts(old, new, start, set(reached))
            targets = _companions(old, new, start, ids, cut)
        except InputError:
            continue
        if example := example_of(old, new, targets, seed, cut):
            return example
    return None


def _starts(old: Side, new: Side, ids: Sequence[str]) -> Iterator[str]:
    telling = (id for id in ids if _is_telling(old, id) or _is_telling(new, id))
    yield from islice(telling, _MOST_STARTS)
    yield from ids[:1]


def _is_telling(side: Side, id: str) -> bool:
    """Whether it is one value, and follows from some number that a user gives."""
    quantity = side.quantities[id]
    if quantity.axes or quantity.role != "formula":
        return False
    behind = (side.quantities[each] for each in nx.ancestors(side.graph, id))
    return any(each.role == "input" and not each.choices for each in behind)


def _required(old: Side, new: Side, id: str, cut: Collection[str]) -> set[str]:
    found = (open_inputs(side, [id], cut) for side in (old, new))
    return {each for inputs in found for each, is_optional in inputs.items() if not is_optional}


def _shortcuts(old: Side, new: Side, start: str, reached: set[str]) -> list[str]:
    """Unchanged results to supply directly, if computing them would need many inputs."""
    if len(_required(old, new, start, ())) <= _FEW_INPUTS:
        return []
    operands = {need for id in reached & set(old.graph) for need in old.graph.predecessors(id)}
    return [
        id
        for id in sorted(operands - reached)
        if id in new.quantities and (quantity := old.quantities[id]).role == "formula"
        if not quantity.axes and (quantity.typical or quantity.range.high is not None)
    ]


def _companions(
    old: Side, new: Side, start: str, ids: Sequence[str], cut: Collection[str]
) -> list[str]:
    """Further results to show, if they need few more numeric inputs. Choices are not counted."""
    known = {**new.quantities, **old.quantities}
    given, found, spare = _required(old, new, start, cut), [start], _FURTHER_NUMBERS
    for id in [id for id in ids[ids.index(start) + 1 :] if not known[id].axes][:_MOST_RESULTS]:
        more = _required(old, new, id, cut) - given
        if (numbers := sum(not known[each].choices for each in more)) <= spare:
            given, found, spare = given | more, [*found, id], spare - numbers
    return found


def example_of(
    old: Side, new: Side, targets: Sequence[str], seed: int, cut: Collection[str] = ()
) -> Example | None:
    try:
        trial = trial_of(old, new, targets, cut)
    except InputError:
        return None
    if trial is None:
        return None
    rng = np.random.default_rng(abs(seed))
    size = max(2, min(_CROWD, _LARGEST_CROWD_VALUES // trial.places)) if trial.variables else 1
    lengths = {**trial.lengths[1], **trial.lengths[0]}

    def keep_in_step(id: str, values: Floats) -> Floats:
        """A required input uses as many random numbers as an optional one."""
        if not trial.variables[id].is_optional:
            rng.random(size)
        return values

    # The first round, which usually succeeds, stays near the worked examples.
    rounds = [(trial, *each) for each in _ROUNDS]
    if (homely := _near_examples(trial)) is not trial:
        rounds.insert(0, (homely, *_ROUNDS[0]))
    for tried, wildness, absence in rounds:
        chances = np.full(size, wildness)
        values = draw_cases(tried.variables, lengths, chances, absence, rng, keep_in_step)
        scores = trial.scores(values, size)
        if scores.any():
            case = {id: array[[int(np.argmax(scores))]] for id, array in values.items()}
            return _described(trial, _rounded(tried, case, _KEPT * float(scores.max())))
    return None


def _near_examples(trial: Trial) -> Trial:
    """An input without `typical` takes its usual values from the examples, not from its range."""
    vague = [
        id
        for id, each in trial.variables.items()
        if not (each.is_optional or each.quantity.typical or each.quantity.choices)
    ]
    spans = trial.sides[0].example_spans if vague else {}
    near = {id: replace(trial.variables[id], usual=spans[id]) for id in vague if id in spans}
    return replace(trial, variables={**trial.variables, **near}) if near else trial


def _rounded(trial: Trial, case: Values, goal: float) -> Values:
    passes = 2 if len(trial.variables) <= 2 * _FEW_INPUTS else 1
    variables = [*trial.variables.items()] * passes
    return shrink(case, variables, _candidates, lambda tried, n: trial.scores(tried, n) >= goal)


def _candidates(variable: Variable, value: Floats) -> Iterator[Floats | float]:
    """The default, then round values from the middle of the usual ones outwards."""
    if variable.is_optional:
        yield np.nan
    if variable.quantity.choices:
        yield from variable.simple_values()
    elif not value.ndim:
        low, high = variable.usual
        spread = np.geomspace if 0 < 10 * low < high else np.linspace
        points = spread(low, high, 41)[np.argsort(np.abs(np.arange(41) - 20), kind="stable")]
        for digits in (1, 2):
            rounds = dict.fromkeys(significant(points, digits).tolist())
            yield from (each for each in rounds if low <= each <= high)
    if not variable.quantity.choices:
        yield from (significant(value, digits) for digits in (1, 2, 3, 4, 6))


def _described(trial: Trial, case: Values) -> Example:
    old, new = (done for done, _ in trial.runs(case))
    inputs, texts = {}, {}
    for done in (new, old):
        for step, value in supplied_for(done, done.plan.targets):
            inputs[step.id] = _as_input(trial, step.id, explanation.jsonable(step, value), done)
            texts[step.id] = f"{local_name(step.id)} = {explanation.shown(step, value, 12)}"
    names = Counter(map(local_name, texts))
    for id in (id for id in texts if names[local_name(id)] > 1):
        texts[id] = f"{Id(id).method}.{texts[id]}"
    for word, own, other in (("old", old, new), ("new", new, old)):
        computed = {step.id for step in other.plan.steps} - other.plan.supplied_ids
        for id in texts.keys() & computed & own.plan.supplied_ids:
            texts[id] += f" on the {word} side only"
    shifts = {id: _shift(trial, index, old, new) for index, id in enumerate(trial.targets)}
    results = {id: shift for id, shift in shifts.items() if shift}
    # A value in a unit that has changed its size reads the same on both sides.
    telling = {id: s for id, s in results.items() if len(set(s.text.split(" -> "))) > 1}
    results = telling or results
    return Example(inputs, ", ".join(texts.values()), results)


def _as_input(trial: Trial, id: str, value: object, done: Run) -> object:
    """A bare number would mean two things if the unit has changed."""
    units = [side.quantities[id].unit for side in trial.sides if id in side.quantities]
    if len(set(units)) == 1:
        return value
    return {"value": value, "unit": units[done.plan is trial.plans[1]]}


def _shift(trial: Trial, index: int, old: Run, new: Run) -> Shift | None:
    steps = [done.plan.steps[done.plan.targets[index]] for done in (old, new)]
    a, b = explanation.value_of(old, steps[0]), explanation.value_of(new, steps[1])
    first, second = (side.quantities[steps[0].id] for side in trial.sides)
    if a.shape == b.shape and np.allclose(a, carried(b, second, first), 1e-12, 0, equal_nan=True):
        return None
    for digits in (4, 8, 15):
        texts = explanation.shown(steps[0], a, digits), explanation.shown(steps[1], b, digits)
        if texts[0] != texts[1]:
            break
    values = explanation.jsonable(steps[0], a), explanation.jsonable(steps[1], b)
    return Shift(*values, " -> ".join(texts))
