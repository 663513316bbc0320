"""Tells in which cases a candidate shows its hazard."""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask, is_close, per_case
from heatkpi.engine.arrays.run import Run, computed_from
from heatkpi.operations import ROOTS
from heatkpi.review.cancellation import AGREEMENT
from heatkpi.review.hazards.candidates import Candidate, limits_of, pole_of
from heatkpi.review.hazards.observation import Observation

_LAST_BITS = 1e-15
_SMALLEST_JUMP = 1e-6
# A limit as small as in Abs(i) < 1e-6 guards a formula whose other branch is its limiting value.
_GUARDING_LIMIT, _SMALLEST_JUMP_AT_A_GUARD = 1e-4, 1e-2


def shows(seen: Observation, candidate: Candidate) -> Mask:
    found = per_case(
        _SYMPTOMS[candidate.hazard.type](seen, candidate) & seen.needed(candidate.slot)
    )
    return found & seen.reaches(candidate) if found.any() else np.zeros(len(seen.cases), np.bool_)


def divisor(done: Run, candidate: Candidate) -> int:
    return pole_of(done.plan.operations[candidate.slot])


def _operands(done: Run, candidate: Candidate) -> list[Floats]:
    return [done.values[slot] for slot in done.plan.operations[candidate.slot].operands]


def _zero_divisor(seen: Observation, candidate: Candidate) -> Mask:
    first, second = _operands(seen.run, candidate)
    if seen.run.plan.operations[candidate.slot].name == "power":
        return np.asarray((first == 0) & (second < 0))
    return np.asarray((second == 0) & ~np.isnan(first))


def passes_zero(seen: Observation, candidate: Candidate) -> Mask:
    """The cases in which a divisor changes sign, though no float makes it 0, as in x**2 - 2."""
    slot = divisor(seen.run, candidate)
    values = seen.run.values[slot]
    is_noise = (values != 0) & (np.abs(values) <= _LAST_BITS * seen.magnitudes[slot])
    is_quotient = seen.run.plan.operations[candidate.slot].name == "divide"
    # Behind a guard, such noise is what the guard is meant to keep out.
    if not (is_quotient and is_noise.any() and seen.needed(candidate.slot).all()):
        return np.zeros(len(seen.cases), np.bool_)
    below, above = (each.values[slot] for each in seen.neighbours)
    is_crossed = (below * above < 0) & (np.abs(below - above) > 1e6 * np.abs(values))
    is_defined = ~np.isnan(seen.run.values[candidate.slot])
    return per_case(is_noise & is_crossed & is_defined) & seen.reaches(candidate)


def _limits(done: Run, candidate: Candidate) -> Floats:
    return done.grid.at_end(
        _operands(done, candidate)[1], done.plan.operations[candidate.slot].along[0]
    )


def _gap(seen: Observation, candidate: Candidate) -> Mask:
    operands = _operands(seen.run, candidate)
    if seen.run.plan.operations[candidate.slot].name == "classify":
        lowest = _limits(seen.run, candidate).min(axis=-1)
        return np.asarray((operands[0] < lowest) & ~is_close(operands[0], lowest))
    return np.asarray(reduce(np.logical_and, (condition == 0 for condition in operands[::2])))


def _overlap(seen: Observation, candidate: Candidate) -> Mask:
    operands = _operands(seen.run, candidate)
    if not candidate.branches:
        limits = _limits(seen.run, candidate)
        better, worse = limits[..., :-1], limits[..., 1:]
        return np.asarray(((worse > better) | is_close(better, worse)).any(axis=-1))
    first, second = candidate.branches
    differ = np.abs(operands[2 * first + 1] - operands[2 * second + 1]) > 0
    return np.asarray(
        (branch_taken(seen.run, candidate) == first) & (operands[2 * second] == 1) & differ
    )


def sticks_out(seen: Observation, candidate: Candidate) -> bool:
    """Whether the earlier class reaches beyond the later. If not, they are a plain cascade."""
    plan, values = seen.run.plan, seen.run.values
    conditions = plan.operations[candidate.slot].operands[::2]
    first, second = (
        reduce(np.minimum, (values[slot] for slot in limits_of(plan, conditions[branch])))
        for branch in candidate.branches
    )
    return bool(np.any(per_case((first == 1) & (second == 0)) & seen.reaches(candidate)))


def _out_of_range(seen: Observation, candidate: Candidate) -> Mask:
    return seen.leaves(
        candidate.slot, seen.space.ground.catalogue.quantity(candidate.hazard.id).range
    )


def branch_taken(done: Run, candidate: Candidate) -> Floats:
    """The index of the branch that each case takes, or NaN if it takes none."""
    taken = np.array(np.nan)
    for number, condition in reversed(list(enumerate(_operands(done, candidate)[::2]))):
        taken = np.where(condition == 1, number, np.where(condition == 0, taken, np.nan))
    return taken


def _of_branch(taken: Floats, arrays: Sequence[Floats], slots: Sequence[int]) -> Floats:
    found = np.array(np.nan)
    for number, slot in enumerate(slots):
        found = np.where(taken == number, arrays[slot], found)
    return found


def sides(seen: Observation, candidate: Candidate) -> list[Floats]:
    """The values of the branches below and above an edge, on the edge itself."""
    slots = seen.run.plan.operations[candidate.slot].operands[1::2]
    taken = (branch_taken(each, candidate) for each in seen.neighbours)
    return [_of_branch(each, seen.run.values, slots) for each in taken]


def result_with(done: Run, candidate: Candidate, value: Floats) -> Floats:
    """The value of the candidate's quantity, if its Piecewise gave this."""
    operations, changed = done.plan.operations, {candidate.slot: value}
    last = done.plan.steps[operations[candidate.slot].step].slot
    for slot in range(candidate.slot + 1, last + 1):
        operation = operations[slot]
        if changed.keys() & operation.operands and operation.name not in ROOTS:
            operands = [changed.get(each, done.values[each]) for each in operation.operands]
            changed[slot] = computed_from(operation, done.grid, operands)
    return changed.get(last, done.values[last])


def _jump(seen: Observation, candidate: Candidate) -> Mask:
    done, nowhere = seen.run, seen.run.grid.single(False)
    if not (seen.cases.movers != "").any():
        return nowhere
    is_on_edge = is_at_guard = nowhere
    for edge in (each for each in candidate.edges if not each.level):
        assert edge.other is not None
        a, b = done.values[edge.slot], done.values[edge.other]
        # So small a distance tells the Piecewise's own edge from a jump in what it reads.
        is_on = np.abs(a - b) <= 1e-11 * np.maximum(
            *(seen.magnitudes[s] for s in (edge.slot, edge.other))
        )
        shape = done.values[candidate.slot].shape
        reduced = tuple(dim for dim in range(1, is_on.ndim) if shape[dim] == 1)
        is_guard = is_on & (a != 0) & (b != 0) & (np.abs(a) <= _GUARDING_LIMIT)
        is_on_edge = is_on_edge | is_on.any(axis=reduced, keepdims=True)
        is_at_guard = is_at_guard | is_guard.any(axis=reduced, keepdims=True)
    if not is_on_edge.any():
        return nowhere
    slots = done.plan.operations[candidate.slot].operands[1::2]
    taken = [branch_taken(each, candidate) for each in seen.neighbours]
    below, above = (_of_branch(each, done.values, slots) for each in taken)
    large = np.maximum(*(_of_branch(each, seen.magnitudes, slots) for each in taken))
    share = np.where(is_at_guard, _SMALLEST_JUMP_AT_A_GUARD, _SMALLEST_JUMP)
    least = np.maximum(share * np.maximum(np.abs(below), np.abs(above)), AGREEMENT * large)
    for slot in slots:
        least = np.maximum(least, _rounding_step(done, slot))
    jumps: Mask = is_on_edge & (np.abs(above - below) > least)
    if not jumps.any():
        return nowhere
    # The rest of the formula may close the step, as x*Piecewise((1, x > 0), (0, True)) does.
    own = done.values[candidate.slot]
    low, high = (
        result_with(done, candidate, np.where(jumps, each, own)) for each in (below, above)
    )
    result = done.plan.steps[done.plan.operations[candidate.slot].step].slot
    is_felt = per_case(np.abs(high - low) > AGREEMENT * seen.magnitudes[result])
    return np.asarray(jumps & done.grid.placed(is_felt & ~_guards_a_divisor(seen, candidate), ()))


def _guards_a_divisor(seen: Observation, candidate: Candidate) -> Mask:
    """The cases in which a divisor of the Piecewise falls to 0 at the edge."""
    operations, found = seen.run.plan.operations, np.array([False])
    for slot in range(candidate.slot - 1, -1, -1):
        if operations[slot].step != operations[candidate.slot].step:
            break
        if operations[slot].name == "divide":
            own = operations[slot].operands[1]
            on, below, above = (np.abs(run.values[own]) for run in (seen.run, *seen.neighbours))
            is_cancelled = on < 100 * AGREEMENT * seen.magnitudes[own]
            vanishes = 1000 * np.fmin(on, np.fmin(below, above)) < np.fmax(below, above)
            found = found | per_case(is_cancelled | vanishes)
    return found


def _rounding_step(done: Run, slot: int) -> Floats | float:
    """The step to which a value is rounded. Rounding explains a jump of up to half a step."""
    operation = done.plan.operations[slot]
    return 0.5001 * done.values[operation.operands[1]] if operation.name == "round" else 0.0


_SYMPTOMS: dict[str, Callable[[Observation, Candidate], Mask]] = {
    "zero_divisor": _zero_divisor,
    "gap": _gap,
    "class_gap": _gap,
    "class_overlap": _overlap,
    "out_of_range": _out_of_range,
    "jump": _jump,
}
