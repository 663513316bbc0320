"""States a claim in exact terms for the provers, with the meaning that review/trial.py gives it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from heatkpi.engine.plan import Operation, Plan, steps_behind
from heatkpi.engine.planning.slots import asked_slots
from heatkpi.model.objects import Quantity
from heatkpi.review.proofs.printer import Cells, Place, Printer
from heatkpi.review.proofs.recurrences import State, states_of
from heatkpi.review.proofs.terms import Sign, Term, Terms
from heatkpi.review.proofs.values import Value, compared, provided
from heatkpi.review.rationals import exact
from heatkpi.review.sampling import Variable
from heatkpi.review.trial import GROWN, Trial


@dataclass(frozen=True)
class Question:
    """`places` has, for each place of the statement, whether it applies and whether it holds.

    `admissible` keeps the inputs in range and in order. `inputs` has the keys of a trial's cases.
    `depths` has the computed quantities, with the number of formulas between them and the claim.
    `states` are carried along the open axes. `admissible` holds at every place of those.
    """

    terms: Terms
    admissible: Term
    places: tuple[tuple[Term, Term], ...]
    inputs: Mapping[str, Cells]
    depths: Mapping[Term, int]
    states: tuple[State, ...] = ()

    @property
    def is_met(self) -> Term:
        t = self.terms
        return t.all(self.admissible, t.any(*(applies for applies, _ in self.places)))

    @property
    def fails(self) -> Term:
        t = self.terms
        failures = (t.all(applies, t.no(holds)) for applies, holds in self.places)
        return t.all(self.admissible, t.any(*failures))


def question_of(
    trial: Trial, lengths: Mapping[str, int], choices: Mapping[str, int] | None = None
) -> Question:
    """The axes that `lengths` leaves out may have any length. `choices` settles some inputs."""
    t, plan, trend = Terms(), trial.plan, trial.claim.trend
    printer = Printer(t, plan, lengths, opens_recurrences=True)
    inputs = {id: _unknowns(printer, each, id) for id, each in trial.variables.items()}
    for id, code in (choices or {}).items():
        inputs[id] = Cells((), {(): Value(t.number(code), inputs[id].at({}).defined)})
    ends = [dict(inputs)]
    depths: dict[Term, int] = {}
    admissible: list[Term] = []
    if trend:
        later = {id: _unknowns(printer, trial.variables[id], (id, GROWN)) for id in moving(trial)}
        ends.append(inputs | later)
        inputs[GROWN] = later[trend.quantity]
    runs, growing, states = [], [], list[State]()
    for end in ends:
        slots = printer.slots(end)
        if pinned := _pinned(trial, printer, slots, end):
            end |= pinned
            slots = printer.slots(end)
        if trend:
            own = trial.growing
            growing.append(end[trend.quantity] if own is None else slots[plan.steps[own].slot])
        slots, equations = _substituted(trial, printer, slots, end)
        admissible += equations
        depths |= _depths(plan, slots)
        states += states_of(printer, slots)
        runs.append([slots[plan.steps[step].slot] for step in plan.extras])
        for id, cells in end.items():
            admissible += _within_range(t, trial.variables[id].quantity, cells)
            admissible += _in_order(printer, trial.variables[id].quantity, cells)
    admissible += _grows(printer, *growing) if trend else ()
    conditions = [each for run in runs for each in run[1 : 1 + len(trial.claim.conditions)]]
    places = []
    for place in printer.places(runs[0][0].axes):
        sides = [run[0].at(place) for run in runs]
        met = [_is_met(printer, condition, place) for condition in conditions]
        if trend:
            holds = compared(t, trend.comparison, sides[1].number, sides[0].number)
        else:
            holds = t.as_truth(sides[0].number)
        places.append((t.all(*met, *(side.defined for side in sides)), holds))
    return Question(t, t.all(*admissible), tuple(places), inputs, depths, tuple(states))


def axes_of_extras(trial: Trial) -> list[tuple[str, ...]]:
    """The axes along which the statement runs, and then those of each condition."""
    plan = trial.plan
    printer = Printer(Terms(), plan, plan.fixed_lengths, opens_series=False)
    slots = printer.slots({id: _unknowns(printer, x, id) for id, x in trial.variables.items()})
    stated = plan.extras[: 1 + len(trial.claim.conditions)]
    return [slots[plan.steps[step].slot].axes for step in stated]


def _unknowns(printer: Printer, variable: Variable, name: object) -> Cells:
    t, quantity = printer.terms, variable.quantity
    axes, low = printer.open(quantity.axes), quantity.range.low
    sign = Sign.ANY if low is None or low < 0 else Sign(1 + (low > 0 or quantity.range.low_is_open))

    def value(place: Place) -> Value:
        key = ("input", name, *place.values())
        given = t.unknown("flag", key, axes) if variable.is_optional else t.true
        if not quantity.choices:
            return Value(t.unknown("real", key, axes, sign), given)
        code = t.number(len(quantity.choices) - 1)
        for other in reversed(range(len(quantity.choices) - 1)):
            code = t.choice(t.unknown("flag", (key, other), axes), t.number(other), code)
        return Value(code, given)

    return printer.cells(quantity.axes, value)


def _depths(plan: Plan, slots: list[Cells]) -> dict[Term, int]:
    """By the longest way, so that a quantity is deeper than all that use it."""
    depth, found = [0] * len(plan.steps), {}
    for index, step in reversed(list(enumerate(plan.steps))):
        for use in step.uses:
            depth[use.step] = max(depth[use.step], depth[index] + 1)
        for number, _ in slots[step.slot].values.values():
            if depth[index] and number.parts and not number.leaves:
                found[number] = depth[index]
    return found


def _ids_behind(trial: Trial, steps: list[int]) -> set[str]:
    """The inputs that these steps read, or ask about."""
    plan = trial.plan
    found = steps_behind(plan, steps)
    asked = asked_slots(plan)
    found |= {plan.operations[slot].step for slot in asked}
    return {plan.steps[step].id for step in found}


def moving(trial: Trial) -> list[str]:
    """The quantities that differ between the two ends of a trend, also through an equation."""
    return list(trial.moving)


def _grows(printer: Printer, low: Cells, high: Cells) -> Iterator[Term]:
    """It falls nowhere, and rises somewhere."""
    t, axes = printer.terms, list(dict.fromkeys([*low.axes, *high.axes]))

    def compares(name: str, place: Place) -> Term:
        a, b = low.at(place), high.at(place)
        return t.all(a.defined, b.defined, t.compare(name, a.number, b.number))

    yield printer.everywhere(axes, partial(compares, "<="))
    yield t.no(printer.everywhere(axes, lambda place: t.no(compares("<", place))))


def _pinned(
    trial: Trial, printer: Printer, slots: list[Cells], inputs: Mapping[str, Cells]
) -> dict[str, Cells]:
    """The values that conditions `x == ...` give to x, in those cases in which x is supplied."""
    t, steps, found = printer.terms, trial.plan.steps, {}
    has_places = bool(slots[steps[trial.plan.extras[0]].slot].axes)

    def if_given(own: Cells, value: Cells, place: Place) -> Value:
        return provided(t, value.at(place), own.at(place).defined)

    for id, step in trial.pins.items():
        axes, value = trial.variables[id].quantity.axes, slots[steps[step].slot]
        # A statement on an axis applies place by place, so the other places stay free.
        if not (axes and has_places) and _ids_behind(trial, [step]).isdisjoint(trial.pins):
            found[id] = printer.cells(axes, partial(if_given, inputs[id], value))
    return found


def _substituted(
    trial: Trial, printer: Printer, slots: list[Cells], inputs: Mapping[str, Cells]
) -> tuple[list[Cells], list[Term]]:
    """The slots with the other side of each condition `x == ...` in place of x, and the equations.

    It changes no case that meets the conditions, but sympy can then see an identity.
    """
    t, plan = printer.terms, trial.plan
    has_places = bool(slots[plan.steps[plan.extras[0]].slot].axes)
    operations, steps, known, equations = list(plan.operations), list(plan.steps), {}, []

    def agree(own: Cells, other: Cells, place: Place) -> Term:
        a, b = own.at(place), other.at(place)
        return t.all(a.defined, b.defined, t.compare("=", a.number, b.number))

    for name, value in trial.equal:
        index = plan.steps[name].uses[0].step
        step, other = plan.steps[index], slots[plan.steps[value].slot]
        own = slots[step.slot]
        if plan.operations[step.slot].name in ("state", "previous", "cumsum"):
            # Induction needs these as they are. The condition itself still ties them to the value.
            continue
        is_same = own.axes == other.axes and own.values == other.values
        if not (is_same or (step.axes and has_places)) and {*other.axes} <= {*own.axes}:
            equations.append(printer.everywhere(own.axes, partial(agree, own, other)))
            steps[index] = replace(step, id=f"{step.id} ==")
            operations[step.slot] = Operation("input", (), index)
            known[steps[index].id] = printer.cells(own.axes, other.at)
    if not known:
        return slots, []
    changed = replace(plan, operations=tuple(operations), steps=tuple(steps))
    return replace(printer, plan=changed).slots({**inputs, **known}), equations


def _within_range(t: Terms, quantity: Quantity, cells: Cells) -> Iterator[Term]:
    allowed = quantity.allowed
    for number, defined in cells.values.values():
        if allowed.low is not None:
            low = t.number(exact(allowed.low))
            yield t.implies(defined, t.compare("<" if allowed.low_is_open else "<=", low, number))
        if allowed.high is not None:
            high = t.number(exact(allowed.high))
            yield t.implies(defined, t.compare("<" if allowed.high_is_open else "<=", number, high))


def _in_order(printer: Printer, quantity: Quantity, cells: Cells) -> Iterator[Term]:
    t, name = printer.terms, "less" if quantity.order == "ascending" else "greater"
    for (first, a), (second, b) in pairwise(cells.values.items() if quantity.order else ()):
        if first[:-1] == second[:-1]:
            yield t.implies(t.all(a.defined, b.defined), compared(t, name, a.number, b.number))


def _is_met(printer: Printer, condition: Cells, place: Place) -> Term:
    """On an axis that the statement lacks, a condition must hold at every place."""
    t = printer.terms

    def holds(other: Place) -> Term:
        number, defined = condition.at({**place, **other})
        return t.all(defined, t.as_truth(number))

    return printer.everywhere([axis for axis in condition.axes if axis not in place], holds)
