"""Refuses a plan whose loops or roots cannot be computed place by place."""

from collections.abc import Iterable

from heatkpi.engine.plan import Plan, Step, steps_behind
from heatkpi.engine.planning.loops import loop_axes
from heatkpi.engine.planning.slots import root_body
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.wording import listing


def check_loops(plan: Plan) -> None:
    """Loading a method checks each variant alone, so only several together can fail here."""
    for slot, axis in loop_axes(plan).items():
        if axis in (operation := plan.operations[slot]).along:
            raise InputError(
                f"with these variants together, {plan.steps[operation.step].id} is in a cycle "
                f"through previous(), so it cannot read the whole of {local_name(axis)}",
                "Leave one of the variants out.",
            )


def check_roots(plan: Plan, earlier: Iterable[tuple[str, int, int]]) -> None:
    """`earlier` has what previous() reads inside a root per place: the unknown, reader and step."""
    for root in (each for each in plan.operations if each.name == "root"):
        unknown = plan.steps[plan.operations[root.operands[1]].step]
        for slot in root_body(plan, root) if unknown.axes else ():
            if not set(unknown.axes).isdisjoint(plan.operations[slot].along):
                raise _coupled(unknown, plan.steps[plan.operations[slot].step])
    for id, reader, read in earlier:
        for step in map(plan.steps.__getitem__, steps_behind(plan, [read])):
            if step.id == id and step.origin != "unknown":
                raise _coupled(step, plan.steps[reader])


def _coupled(unknown: Step, reader: Step) -> InputError:
    return InputError(
        f"root() finds {unknown.id} for each place along {listing(map(local_name, unknown.axes))} "
        f"on its own, but {reader.id or 'this formula'} reads it at other places",
        "Use the unknown only at its own place. For the solution at the place before, "
        "apply previous() to the quantity that holds the root.",
    )
