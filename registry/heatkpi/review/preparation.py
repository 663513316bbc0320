"""Decides what a claim's trial samples, and how the sampler meets each condition `a == b`.

A condition only selects cases. It never replaces a default, a formula or a table.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from heatkpi.engine.arrays.run import run
from heatkpi.engine.plan import Plan
from heatkpi.engine.planning.inputs import asked_about, asked_about_in, gather_inputs, inputs_read
from heatkpi.engine.planning.origins import Request
from heatkpi.engine.planning.planner import make_plan
from heatkpi.engine.planning.slots import slots_behind
from heatkpi.model.objects import Catalogue, Claim, Definition, Equation
from heatkpi.model.terms import Term
from heatkpi.review.sampling import constants_of, variables_of
from heatkpi.review.trial import Solvable, Trial

_COMPUTED = ("formula", "table")


@dataclass(frozen=True)
class _Planning:
    catalogue: Catalogue
    claim: Claim
    supplied: Sequence[str]
    optional: Collection[str] = ()

    def plan(self, extras: Sequence[Definition]) -> Plan:
        ids = frozenset(self.supplied), frozenset(self.optional)
        return make_plan(self.catalogue, Request((), *ids, self.claim.variants, (), (*extras,)))

    def inputs(self, extras: Sequence[Definition]) -> list[str]:
        return inputs_read(self.plan(extras).steps)

    def numbers_behind(self, equation: Equation) -> list[str]:
        """The supplied numbers that can change the difference between its sides."""
        behind = self.inputs([equation.difference]) if equation.difference else []
        return [id for id in behind if not self.catalogue.quantity(id).choices]

    def pin(self, equation: Equation, taken: Collection[str]) -> tuple[str, Definition] | None:
        """Find a side of the equation that is supplied, and so can be set to the other's value."""
        for id, value in sorted(equation.pins, key=lambda pin: pin[0] in self.optional):
            is_free = id in self.supplied and id not in taken
            is_set = self.catalogue.change(id, self.claim.variants)
            if is_free and not is_set and id not in self.inputs([value]):
                return id, value
        return None


def value_of(claim: Claim, id: str) -> Definition:
    """A formula that is just this quantity."""
    return replace(claim.statement, text=id, term=Term("quantity", options=(id,)), needs=(id,))


def supplied_by(catalogue: Catalogue, claim: Claim) -> list[str]:
    """What the claim supplies: `vary`, the `x` of a trend, and parameters that must change."""
    ids = [id for id in claim.vary if catalogue.quantity(id).role != "input"]
    ids += [claim.trend.quantity] if claim.trend else []
    if claim.conditions:
        asked = asked_about(claim.conditions)
        ids += _parameters_at_odds(_Planning(catalogue, claim, ids + asked).plan(claim.conditions))
    return list(dict.fromkeys(ids))


def _parameters_at_odds(plan: Plan) -> Iterator[str]:
    """The parameters named in a condition that reads no input and is false, such as `k == 4`."""
    operations = plan.operations
    parts = [plan.steps[step].slot for step in plan.extras]
    for slot in parts:
        if operations[slot].name == "and" and operations[slot].step in plan.extras:
            parts += operations[slot].operands
        elif all(operations[each].name != "input" for each in slots_behind(plan, [slot])):
            own = slots_behind(plan, [slot], lambda o: o.operands if o.step in plan.extras else ())
            named = [s.id for s in plan.steps if s.origin == "parameter" and s.slot in own]
            if named and np.any(run(plan, {}, plan.fixed_lengths).values[slot] == 0):
                yield from named


def trial_of(
    catalogue: Catalogue,
    claim: Claim,
    *,
    own_values: bool = False,
    always_given: Collection[str] = (),
) -> Trial:
    """Prepare a claim for sampling. With `own_values`, a supplied quantity may be left out.

    The quantities in `always_given` are never left out.
    """
    stated = [claim.statement, *claim.conditions]
    growing = [claim.trend.quantity] if claim.trend else []
    chosen = supplied_by(catalogue, claim)
    always = [id for id in chosen if not (own_values and catalogue.quantity(id).definition)]
    planning = _Planning(catalogue, claim, [*always, *always_given])
    steps = planning.plan(stated).steps
    asked = asked_about(stated) + asked_about_in(catalogue, steps)
    inputs = gather_inputs(catalogue, [*inputs_read(steps), *chosen], asked, planning.supplied)
    planning = _Planning(catalogue, claim, [*inputs], {id for id in inputs if inputs[id]})

    # An equation moves other inputs to suit the x of a trend, and never those of x's own formula.
    solving = replace(planning, optional={*planning.optional} - {*growing})
    behind = [solving.numbers_behind(equation) for equation in claim.equations]
    dragged = _dragged(solving, behind)
    pins: dict[str, Definition] = {}
    sides: dict[str, Definition] = {}
    unsolved = []
    for equation, numbers in zip(claim.equations, behind, strict=True):
        # If several inputs can follow a trend, the way the equation is written must not pick one.
        is_open = len(dragged.intersection(numbers) - {*growing}) > 1
        pin = None if is_open else planning.pin(equation, [*pins, *growing])
        pins |= [pin] if pin else []
        computed = (p for p in equation.pins if catalogue.quantity(p[0]).role in _COMPUTED)
        sides |= [side] if (side := pin or next(computed, None)) else []
        # Where a pinned quantity is left out, its default must meet the equation.
        if equation.difference and (not pin or pin[0] in planning.optional):
            unsolved.append((equation.difference, numbers))
    movable = {
        difference: free
        for difference, numbers in unsolved
        if (free := tuple(id for id in numbers if id not in (*pins, *growing)))
    }
    names = {id: value_of(claim, id) for id in (*sides, *({*growing} - {*always}))}
    helpers = [*dict.fromkeys([*pins.values(), *sides.values()]), *movable, *names.values()]
    plan = planning.plan([*stated, *helpers])
    step = dict(zip(helpers, plan.extras[len(stated) :], strict=True))
    used = {id: inputs[id] for id in inputs if id not in plan.unused or id in growing}
    variables = variables_of(catalogue.quantity, used, constants_of(plan))
    return Trial(
        claim,
        plan,
        variables,
        {id: step[value] for id, value in pins.items()},
        tuple(Solvable(step[difference], free) for difference, free in movable.items()),
        tuple((step[names[id]], step[value]) for id, value in sides.items()),
        tuple(id for id in variables if id in dragged),
        next((step[names[id]] for id in growing if id in names), None),
    )


def _dragged(planning: _Planning, behind: Iterable[list[str]]) -> set[str]:
    """The inputs that change along a trend: its `x`, and all that equations tie to `x`."""
    if not (trend := planning.claim.trend):
        return set()
    ties = []
    for equation, numbers in zip(planning.claim.equations, behind, strict=True):
        named = {id for id, _ in equation.pins if id in planning.supplied}
        parts = [equation.difference] if equation.difference else [v for _, v in equation.pins]
        ties.append(({*named, *planning.inputs(parts)}, {*named, *numbers}))
    found = {trend.quantity}
    for _ in ties:
        found = found.union(*(movable for read, movable in ties if read & found))
    return found
