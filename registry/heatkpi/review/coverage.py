"""The cases of a claim that its first trial leaves out, and which a proof must cover too.

The first trial always supplies what the claim varies, within its range. But a user may leave such a
quantity to its own formula, which no range binds. And a default that is a list fixes the length of
an axis in a plan, though a user may supply a series of another length.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import reduce

from heatkpi.engine.batches.batch import Batch, axis_lengths
from heatkpi.engine.plan import Plan, steps_behind
from heatkpi.engine.planning.slots import asked_slots, list_length, lists_behind, slots_behind
from heatkpi.errors import Error
from heatkpi.model import terms
from heatkpi.model.objects import Catalogue, Range
from heatkpi.review.preparation import supplied_by, trial_of, value_of
from heatkpi.review.proofs.attempt import Proof, attempt
from heatkpi.review.proofs.question import axes_of_extras
from heatkpi.review.proofs.terms import TooLargeError
from heatkpi.review.trial import Trial

_MOST_TRIALS = 8


def further_trials(catalogue: Catalogue, first: Trial) -> tuple[list[Trial], bool]:
    """The other trials of the claim, and whether they have all the cases that `first` lacks."""
    found, is_whole = {_optional(first): first}, True
    pending = [(False, ids) for ids in _giving_way(first.plan)]
    pending += [(True, frozenset[str]())] * bool(_with_own_value(catalogue, first))
    for own_values, given in pending:
        if len(found) > _MOST_TRIALS:
            return list(found.values())[1:], False
        try:
            trial = trial_of(catalogue, first.claim, own_values=own_values, always_given=given)
            axis_lengths(trial.plan, Batch((), {}), catalogue)
        except Error:
            is_whole = False
            continue
        if found.setdefault(_optional(trial), trial) is trial:
            pending += [(own_values, given | ids) for ids in _giving_way(trial.plan)]
    is_whole &= not any(_hangs_on_other_cases(catalogue, each) for each in found.values())
    return list(found.values())[1:], is_whole


def with_free_places(trial: Trial) -> Trial | None:
    """The trial without its ways to meet equations, if a condition can hold at some places only.

    Those ways meet an equation at every place. But a statement on an axis must also hold at a place
    that meets the equation while the other places do not.
    """
    if not (trial.pins or trial.solved):
        return None
    try:
        statement, *conditions = axes_of_extras(trial)
    except TooLargeError:
        return None
    is_shared = any(axis in statement for own in conditions for axis in own)
    return replace(trial, pins={}, solved=()) if is_shared else None


def _optional(trial: Trial) -> frozenset[str]:
    return frozenset(id for id, variable in trial.variables.items() if variable.is_optional)


def _with_own_value(catalogue: Catalogue, first: Trial) -> list[str]:
    ids = supplied_by(catalogue, first.claim)
    return [id for id in ids if id in first.variables and catalogue.quantity(id).definition]


def _giving_way(plan: Plan) -> Iterator[frozenset[str]]:
    """Sets of quantities that free an axis of its length if they are all supplied."""
    operations, results = plan.operations, [plan.steps[step].slot for step in plan.extras]
    lists_of = lists_behind(plan)
    bound = {each.axis for each in plan.lengths if not each.owner} | {*lists_of(results)}
    defaults = [slot for slot, each in enumerate(operations) if each.name == "fallback"]
    outermost = slots_behind(plan, results, lambda o: () if o.name == "fallback" else o.operands)
    for axis in sorted(plan.fixed_lengths.keys() - bound):
        lists = {slot for slot, o in enumerate(operations) if list_length(o) and axis in o.along}
        near = [s for s in defaults if axis in lists_of(operations[s].operands)]
        far = [s for s in defaults if s in outermost and lists & slots_behind(plan, [s])]
        for slots in (near, far):
            yield frozenset(plan.steps[operations[slot].step].id for slot in slots)


def _hangs_on_other_cases(catalogue: Catalogue, trial: Trial) -> bool:
    """Whether a variant recomputes a supplied value only because some input may be left out."""
    afresh = {step.label for step in trial.plan.steps if step.is_afresh}
    if not afresh:
        return False
    steps = trial_of(catalogue, trial.claim, always_given=[*trial.variables]).plan.steps
    read = {step.id for step in steps if step.origin == "supplied"}
    afresh -= {step.label for step in steps if step.is_afresh}
    return any(step.label in afresh and step.id in read for step in trial.plan.steps)


def stands_for(catalogue: Catalogue, first: Trial, other: Trial) -> bool:
    """Whether it makes no difference in `other` if a value is supplied or is the quantity's own."""
    ids, plan = _optional(other).intersection(_with_own_value(catalogue, first)), other.plan
    asked = {plan.steps[plan.operations[slot].step].id for slot in asked_slots(plan)}
    computed = [step.id for step in plan.steps if step.id in ids and step.origin != "supplied"]
    is_moved = any(step.id in ids and (step.overlays or step.is_in_root) for step in plan.steps)
    is_alike = asked.isdisjoint(ids) and not is_moved and len(computed) == len({*computed})
    is_alike &= all(s.id in first.variables for s in first.plan.steps if s.id in other.variables)
    # In a trend, a formula may move where a supplied value stays.
    is_alike &= all(id in first.moving for id in other.moving if id in first.variables)
    staying = [i for i, s in enumerate(plan.steps) if s.id in ids and s.id not in first.moving]
    is_alike &= all(plan.steps[i].id not in other.moving for i in steps_behind(plan, staying))
    return bool(computed) and is_alike and not any(_giving_way(first.plan))


def holds_beyond_ranges(catalogue: Catalogue, first: Trial, proof: Proof) -> bool:
    """Whether the proof extends to each value that a supplied quantity can have of its own."""
    ids = _with_own_value(catalogue, first)
    bounded = [id for id in ids if catalogue.quantity(id).allowed != Range()]
    unordered = [id for id in ids if catalogue.quantity(id).order]
    # Only defined() can tell a formula that is undefined from one that has some value.
    undefined = ids if any(each.name == "defined" for each in first.plan.operations) else []

    def holds(unbounded: Collection[str]) -> bool:
        if not (unbounded or unordered or undefined):
            return True
        found = attempt(catalogue, _loosened(first, unbounded, unordered, undefined))
        return isinstance(found, Proof) and found.longest == proof.longest

    if holds(bounded):
        return True
    leaving = [id for id in bounded if not _keeps_to_range(catalogue, first, id)]
    return leaving != bounded and holds(leaving)


def _loosened(
    trial: Trial, unbounded: Collection[str], unordered: Collection[str], undefined: Collection[str]
) -> Trial:
    variables = dict(trial.variables)
    for id in unordered:
        variables[id] = replace(variables[id], quantity=replace(variables[id].quantity, order=""))
    for id in unbounded:
        own = variables[id].quantity
        free = replace(own, range=Range(), measure=replace(own.measure, zero=None))
        variables[id] = replace(variables[id], quantity=free)
    variables |= {id: replace(variables[id], is_optional=True) for id in undefined}
    return replace(trial, variables=variables)


def _keeps_to_range(catalogue: Catalogue, first: Trial, id: str) -> bool:
    """Whether the quantity's own value is proved to lie within its range."""
    allowed, value = catalogue.quantity(id).allowed, value_of(first.claim, id)
    ends = [
        ("greater", allowed.low, allowed.low_is_open),
        ("less", allowed.high, allowed.high_is_open),
    ]
    tests = [
        terms.Term(name if is_open else f"{name}_equal", (value.term, terms.constant(end)))
        for name, end, is_open in ends
        if end is not None
    ]
    statement = replace(value, term=reduce(lambda a, b: terms.Term("and", (a, b)), tests))
    others = tuple(other for other in first.variables if other != id)
    claim = replace(
        first.claim, statement=statement, trend=None, conditions=(), equations=(), vary=others
    )
    try:
        trials, is_whole = [trial_of(catalogue, claim, own_values=True)], True
        if any(_giving_way(trials[0].plan)):
            supplied = trial_of(catalogue, claim)
            wider, is_whole = further_trials(catalogue, supplied)
            trials = [supplied, *wider]
        axis_lengths(trials[0].plan, Batch((), {}), catalogue)
    except Error:
        return False
    if any(each.name == "state" for each in trials[0].plan.operations):
        # In a cycle, the formula that fills a gap reads the values that were supplied before it.
        return False
    proofs = (attempt(catalogue, trial) for trial in trials)
    return is_whole and all(isinstance(each, Proof) and not each.longest for each in proofs)
