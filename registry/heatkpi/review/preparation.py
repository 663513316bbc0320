"""Decides what a claim's trial samples, and how each condition `a == b` is to be met."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from heatkpi.engine.plan import Plan, steps_behind
from heatkpi.engine.planner import make_plan
from heatkpi.engine.sources import Request
from heatkpi.model.objects import Catalogue, Claim, Definition, Equation, Quantity, Range
from heatkpi.review.case_inputs import asked_about_in
from heatkpi.review.sampling import asked_about, variable_of
from heatkpi.review.trial import Solvable, Trial

_PINNED_FIRST = ("input", "formula", "table", "parameter")


@dataclass(frozen=True)
class _Planning:
    catalogue: Catalogue
    claim: Claim
    trusts_ranges: bool

    @property
    def stated(self) -> list[Definition]:
        return [self.claim.statement, *self.claim.conditions]

    def plan(
        self, extras: Sequence[Definition], supplied: Iterable[str], optional: Iterable[str] = ()
    ) -> Plan:
        ids = frozenset(supplied), frozenset(optional)
        return make_plan(self.catalogue, Request((), *ids, self.claim.variants, (), (*extras,)))

    def inputs(self, extras: Sequence[Definition], supplied: Iterable[str]) -> list[str]:
        steps = self.plan(extras, supplied).steps
        origins = ("supplied", "missing", "default")
        return list(dict.fromkeys(step.id for step in steps if step.origin in origins))

    def pin(
        self, equation: Equation, supplied: Collection[str], taken: Collection[str]
    ) -> tuple[str, Definition] | None:
        """The side of an equation that can simply be given the other side's value."""
        quantity = self.catalogue.quantity
        for id, value in sorted(
            equation.pins, key=lambda p: _PINNED_FIRST.index(quantity(p[0]).role)
        ):
            own = quantity(id)
            behind_value = self.inputs([value], {*supplied, id})
            if id in taken or id in behind_value or self.catalogue.change(id, self.claim.variants):
                continue
            if own.role == "input" or own.definition is None or id in supplied:
                return id, value
            if is_bounded_formula(own) and not self.trusts_ranges:
                continue
            # A parameter gives way only if the other side cannot move.
            if own.role != "formula" and behind_value:
                continue
            # Supplying a formula must not set it at odds with inputs that the claim uses too.
            elsewhere = self.inputs(self.stated, {*supplied, id})
            if set(self.inputs([own.definition], supplied)).isdisjoint(elsewhere):
                return id, value
        return None


def is_bounded_formula(quantity: Quantity) -> bool:
    """Whether its formula may give values that could not be supplied."""
    return quantity.role == "formula" and (quantity.allowed != Range() or bool(quantity.order))


def without_trust(trial: Trial) -> Trial | None:
    """With no bounds on the formulas that conditions supply. None if there are none to lift."""
    lifted = {}
    for id in trial.pins.keys() & trial.variables.keys() - {*trial.claim.vary}:
        if is_bounded_formula(own := trial.variables[id].quantity):
            free = replace(own, range=Range(), order="", measure=replace(own.measure, zero=None))
            lifted[id] = replace(trial.variables[id], quantity=free)
    return replace(trial, variables={**trial.variables, **lifted}) if lifted else None


def trial_of(catalogue: Catalogue, claim: Claim, *, trusts_ranges: bool = True) -> Trial:
    """Unless it `trusts_ranges`, a formula with a range is solved for and never supplied."""
    planning = _Planning(catalogue, claim, trusts_ranges)
    growing = [claim.trend.quantity] if claim.trend else []
    always = [*claim.vary, *growing]
    pins: dict[str, Definition] = {}
    differences = []
    for equation in claim.equations:
        if pin := planning.pin(equation, always, [*pins, *growing]):
            pins[pin[0]] = pin[1]
            always.append(pin[0])
        elif equation.difference:
            differences.append(equation.difference)

    extras = [*planning.stated, *pins.values(), *differences]
    asked = [*asked_about_in(catalogue, planning.plan(extras, always).steps)]
    asked = [*(id for definition in extras for id in asked_about(definition)), *asked]
    ids = list(dict.fromkeys([*planning.inputs(extras, always), *always, *asked]))
    optional = {id for id in ids if id in asked or catalogue.quantity(id).definition} - {*always}
    plan = planning.plan(extras, ids, optional)
    constants = [number for operation in plan.operations for number in operation.numbers]
    variables = {
        id: variable_of(catalogue.quantity(id), id in optional, constants)
        for id in ids
        if id not in plan.unused or id in growing
    }
    helpers = plan.extras[len(planning.stated) :]
    solvable = []
    for step in helpers[len(pins) :]:
        behind = {plan.steps[index].id for index in steps_behind(plan, [step])} - {*pins, *growing}
        if movable := [
            id for id in variables if id in behind and not catalogue.quantity(id).choices
        ]:
            solvable.append(Solvable(step, tuple(movable)))
    return Trial(claim, plan, variables, dict(zip(pins, helpers, strict=False)), tuple(solvable))
