"""Puts hazards into words."""

from dataclasses import replace

import numpy as np

from heatkpi.engine.results import explanation
from heatkpi.errors import Place
from heatkpi.ids import local_name
from heatkpi.model.objects import Catalogue, Definition, Instance, Method, OwnFunction, Quantity
from heatkpi.model.ranges import amount_text, range_text
from heatkpi.review.hazards import symptoms
from heatkpi.review.hazards.candidates import Candidate, Hazard
from heatkpi.review.hazards.in_functions import DeadBranches, place_in, pointer
from heatkpi.review.hazards.observation import Observation
from heatkpi.review.hazards.witness import Shown
from heatkpi.review.report import Finding
from heatkpi.wording import listing

_DIGITS = 8
_LONGEST_FORMULA = 160
_WORDS = {
    "zero_divisor": (
        "has a divisor that can be 0",
        "Narrow an input's `range`, or give that case a branch in a Piecewise.",
    ),
    "gap": (
        "has a gap between the branches of its Piecewise",
        "Close it, or end with (undefined, True) if there is no value.",
    ),
    "jump": ("jumps at the edge of a branch", "Check the limit and both branches."),
    "class_gap": (
        "has a hole between its classes",
        "Let the limits meet, or add a class for all other cases.",
    ),
    "class_overlap": (
        "has class limits that overlap",
        "Let each class end where the next begins.",
    ),
    "out_of_range": (
        "can leave its range",
        "Mend the formula or the `range`, or narrow those of its inputs.",
    ),
    "dead_branch": ("has a dead branch", "Check the limits and the order of the branches."),
    "unused": ("is not used", "Use it or remove it."),
}


def _finding(hazard: Hazard, detail: str, place: Place, variants: tuple[str, ...] = ()) -> Finding:
    fault, mend = _WORDS[hazard.type]
    named = variants or ((hazard.variant,) if hazard.variant else ())
    where = f" in variant {listing(map(local_name, named))}" if named else ""
    mend += f" If it is meant, say why with `accept: {{{hazard.type}: <reason>}}`."
    message = f"{hazard.id}{where} {fault}: {detail}"
    return Finding(hazard.type, hazard.id, message, mend, place, variants=variants)


def _definition(catalogue: Catalogue, hazard: Hazard) -> Definition:
    if hazard.variant:
        return catalogue.variant(hazard.variant).changes[hazard.id].definition
    definition = catalogue.quantity(hazard.id).definition
    assert definition
    return definition


def unused(quantity: Quantity) -> Finding:
    detail = f"no formula, variant, claim or warning reads this {quantity.role}"
    return _finding(Hazard("unused", quantity.id), detail, quantity.place)


def unused_function(function: OwnFunction) -> Finding:
    message = (
        f"{function.id} is not used: no formula, variant, claim or warning calls this function"
    )
    mend = (
        "Call it or remove it. If it is there for other methods, say so in the section `accept`: "
        f"{{type: unused, quantities: [{local_name(function.id)}], reason: <reason>}}."
    )
    return Finding("unused", function.id, message, mend, function.source.place)


def unused_instance(method: Method, instance: Instance) -> Finding:
    id = f"{method.name}.{instance.name}"
    message = (
        f"{id} is not used: no formula, claim or example reads this instance of {instance.method}"
    )
    mend = (
        "Use it or remove it. If its own results are wanted, say so in the section `accept`: "
        f"{{type: unused, quantities: [{instance.name}], reason: <reason>}}."
    )
    return Finding("unused", id, message, mend, instance.place)


def dead(catalogue: Catalogue, hazard: Hazard, branches: DeadBranches) -> Finding:
    numbers = listing(sorted(branch + 1 for branch in branches.numbers), "or")
    owner, also = "its Piecewise", None
    if origin := branches.origin:
        owner = f"the Piecewise in the function {local_name(origin[0])}, in any call"
        also = place_in(catalogue, origin), "this is the Piecewise"
    detail = f"no input within the ranges reaches branch {numbers} of {owner}"
    variants = (hazard.variant,) if hazard.variant else ()
    finding = _finding(hazard, detail, _definition(catalogue, hazard).place, variants)
    return replace(finding, also=also)


def witnessed(catalogue: Catalogue, shown: Shown) -> Finding:
    candidate, quantity = shown.candidate, catalogue.quantity(shown.candidate.hazard.id)
    texts = [
        f"{id.removeprefix(quantity.method + '.')} = {explanation.shown(step, value, 15)}"
        for id, (step, value) in shown.inputs.items()
    ]
    detail = f"with {', '.join(texts)}" if texts else "with no input supplied"
    if candidate.target != quantity.id:
        detail = f"as {local_name(candidate.target)} reads it, {detail}"
    if shown.seen:
        detail += f", {_outcome(shown.seen, candidate, quantity)}"
    definition = _definition(catalogue, candidate.hazard)
    finding = _finding(candidate.hazard, detail, definition.place, shown.variants)
    inputs = {id: explanation.jsonable(step, value) for id, (step, value) in shown.inputs.items()}
    return replace(finding, inputs=inputs, also=pointer(catalogue, finding.type, definition))


def _outcome(seen: Observation, candidate: Candidate, quantity: Quantity) -> str:
    done = seen.run
    operation = done.plan.operations[candidate.slot]
    step = done.plan.steps[operation.step]
    if candidate.hazard.type == "out_of_range":
        value = done.values[candidate.slot][seen.leaves(candidate.slot, quantity.range)][0]
        allowed = range_text(quantity.range, quantity.measure)
        return f"it is {amount_text(value, step.unit, _DIGITS)}, and its range is {allowed}"
    if candidate.hazard.type == "jump":
        ends = (
            symptoms.result_with(done, candidate, side) for side in symptoms.sides(seen, candidate)
        )
        low, high = np.broadcast_arrays(*ends)
        place = np.argmax(np.nan_to_num(np.abs(high - low)))
        below, above = (
            explanation.shown(step, np.array(e.flat[place]), _DIGITS) for e in (low, high)
        )
        return f"it steps from {below} to {above} as {local_name(seen.cases.movers[0])} grows"
    if candidate.branches:
        return f"the branches {listing(branch + 1 for branch in candidate.branches)} both apply"
    if operation.name == "classify":
        limits = done.grid.at_end(done.values[operation.operands[1]], operation.along[0])
        row = limits.reshape(-1, limits.shape[-1])[0]
        labels = seen.space.ground.catalogue.axis(operation.along[0]).labels
        if candidate.hazard.type == "class_gap":
            return f"the value is below the limit of {labels[-1]}, and there is no `otherwise`"
        place = np.argmax(row[1:] - row[:-1])
        return f"the limit of {labels[place + 1]} is not below that of {labels[place]}"
    if candidate.hazard.type != "zero_divisor":
        return "no branch applies"
    numbers = explanation.with_numbers(done, step, _DIGITS)
    # A branch that is not taken would show values that are not among the inputs.
    has_branches = step.text.startswith(("{", "[")) or "Piecewise" in step.text
    is_legible = len(numbers) <= _LONGEST_FORMULA and not has_branches
    if not symptoms.shows(seen, candidate).all():
        return "the divisor is 0 but for binary noise, and the result means nothing"
    return f"it reads {numbers}" if is_legible else "it divides by 0"
