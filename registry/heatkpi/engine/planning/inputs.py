"""Gathers the inputs of a plan: which quantities a case supplies, and which it may leave out."""

from collections.abc import Collection, Iterable

from heatkpi.engine.plan import Plan, Step, steps_behind
from heatkpi.model.objects import Catalogue, Definition
from heatkpi.model.terms import subterms


def steps_for_targets(plan: Plan) -> list[Step]:
    """The steps that the targets read, in order. Steps that serve only a warning are left out."""
    return [plan.steps[index] for index in sorted(steps_behind(plan, plan.targets))]


def inputs_read(steps: Iterable[Step]) -> list[str]:
    """The ids of the inputs and supplied quantities among these steps, in order."""
    origins = ("supplied", "missing", "default")
    return list(dict.fromkeys(step.id for step in steps if step.origin in origins))


def asked_about(definitions: Iterable[Definition]) -> list[str]:
    """The quantities that these formulas test with given()."""
    terms = (term for definition in definitions for term in subterms(definition.term))
    return [term.options[0] for term in terms if term.operation == "given"]


def asked_about_in(catalogue: Catalogue, steps: Iterable[Step]) -> list[str]:
    """The quantities in given() in these steps' formulas. A plan drops those not supplied."""
    found = []
    for step in steps:
        if step.set_by:
            found.append(catalogue.variant(step.set_by).changes[step.id].definition)
        elif step.text and step.id and (own := catalogue.quantity(step.id).definition):
            found.append(own)
    return asked_about(found)


def gather_inputs(
    catalogue: Catalogue, read: Iterable[str], asked: Collection[str], required: Iterable[str] = ()
) -> dict[str, bool]:
    """Map each quantity that is read or asked about to whether a case may leave it out.

    It may be left out if given() tests it or if it has a definition, unless it is `required`.
    """
    found = {id: catalogue.quantity(id).definition is not None for id in read}
    found |= dict.fromkeys(asked, True)
    return found | {id: False for id in required if id in found}
